//! Text to bytes.

use std::borrow::Cow;
use std::fmt;

use crate::catalogue::Kind;
use crate::reverse::Reverse;
use crate::{Encoding, JapaneseOptions, hz, iso2022, unicode};

/// Choices for [`Encoding::encode_with`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct EncodeOptions {
    /// What stands in for a character that the encoding cannot hold. Without it, such a character is an error.
    pub substitute: Option<Substitute>,
    /// How the yen sign and the overline are written.
    pub japanese: JapaneseOptions,
}

/// A stand-in for a character that an encoding cannot hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Substitute {
    /// `?`
    QuestionMark,
    /// `&#233;`, for HTML and XML.
    CharacterReference,
}

/// Encoded text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Encoded<'a> {
    /// The bytes, with no byte order mark added.
    pub bytes: Cow<'a, [u8]>,
    /// How many characters were replaced with a stand-in.
    pub substituted: usize,
}

/// A character that an encoding cannot hold, and its place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Unencodable {
    /// The character.
    pub character: char,
    /// Its byte offset in the text.
    pub offset: usize,
    /// Its line, from 1.
    pub line: usize,
    /// Its column in characters, from 1.
    pub column: usize,
}

/// Text that an encoding cannot hold.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct EncodeError {
    /// The encoding.
    pub encoding: Encoding,
    /// The first 10,000 such characters.
    pub characters: Vec<Unencodable>,
    /// How many there are in all.
    pub count: usize,
}

const MOST_LISTED: usize = 10_000;
const MOST_SHOWN: usize = 8;

/// Writes characters one by one, minding any shift state.
pub(crate) trait Encoder {
    /// Writes some of the start of `text`, whose first character is `first`, and gives its length.
    fn write(&mut self, first: char, text: &str, bytes: &mut Vec<u8>) -> Option<usize>;

    /// Returns to the initial state.
    fn finish(&mut self, _bytes: &mut Vec<u8>) {}
}

impl Encoding {
    /// The bytes of this text, with no byte order mark added, or the characters that the encoding cannot hold.
    pub fn encode(self, text: &str) -> Result<Cow<'_, [u8]>, EncodeError> {
        Ok(self.encode_with(text, &EncodeOptions::default())?.bytes)
    }

    /// Like [`encode`](Self::encode), with options. It cannot fail when a substitute is given.
    pub fn encode_with<'a>(self, text: &'a str, options: &EncodeOptions) -> Result<Encoded<'a>, EncodeError> {
        let whole = |bytes| Ok(Encoded { bytes, substituted: 0 });
        match self.kind() {
            Kind::Utf8 => whole(Cow::Borrowed(text.as_bytes())),
            Kind::Web(_) | Kind::Jis(_) if text.is_ascii() => whole(Cow::Borrowed(text.as_bytes())),
            Kind::Utf16(order) => whole(unicode::encode_utf16(order, text).into()),
            Kind::Utf32(order) => whole(unicode::encode_utf32(order, text).into()),
            Kind::Iso2022(profile) => self.run(iso2022::Writer::new(profile), text, options),
            Kind::Hz => self.run(hz::Writer::default(), text, options),
            _ => self.run(TableWriter { encoding: self, table: Reverse::of(self), options }, text, options),
        }
    }

    /// Whether the encoding can hold this character.
    pub fn can_encode(self, character: char) -> bool {
        match self.kind() {
            Kind::Utf8 | Kind::Utf16(_) | Kind::Utf32(_) => true,
            Kind::Web(_) | Kind::Jis(_) if character.is_ascii() => true,
            Kind::Iso2022(_) | Kind::Hz => self.encode(character.encode_utf8(&mut [0; 4])).is_ok(),
            _ => Reverse::of(self).code(character).is_some() || self.long_code(character).is_some(),
        }
    }

    /// GB18030's four-byte codes, which are too many for a table.
    fn long_code(self, character: char) -> Option<[u8; 4]> {
        if self != Self::GB18030 {
            return None;
        }
        let mut code = [0; 4];
        let mut encoder = encoding_rs::GB18030.new_encoder();
        let (_, _, written) =
            encoder.encode_from_utf8_without_replacement(character.encode_utf8(&mut [0; 4]), &mut code, true);
        (written == code.len()).then_some(code)
    }

    fn run(
        self,
        mut encoder: impl Encoder,
        text: &str,
        options: &EncodeOptions,
    ) -> Result<Encoded<'static>, EncodeError> {
        let mut bytes = Vec::with_capacity(text.len());
        let (mut at, mut count, mut offsets) = (0, 0, Vec::new());
        while let Some(first) = text[at..].chars().next() {
            at += encoder.write(first, &text[at..], &mut bytes).unwrap_or_else(|| {
                count += 1;
                match options.substitute {
                    Some(substitute) => substitute.write(first, &mut encoder, &mut bytes),
                    None if offsets.len() < MOST_LISTED => offsets.push(at),
                    None => {}
                }
                first.len_utf8()
            });
        }
        if !offsets.is_empty() {
            return Err(EncodeError { encoding: self, characters: locate(text, &offsets), count });
        }
        encoder.finish(&mut bytes);
        Ok(Encoded { bytes: bytes.into(), substituted: count })
    }
}

impl Substitute {
    fn write(self, character: char, encoder: &mut impl Encoder, bytes: &mut Vec<u8>) {
        let mut write = |ascii: char| encoder.write(ascii, ascii.encode_utf8(&mut [0; 4]), bytes);
        if self == Self::QuestionMark {
            write('?');
            return;
        }
        let point = u32::from(character);
        let places = (0..=point.checked_ilog10().unwrap_or(0)).rev();
        let digits = places.filter_map(|place| char::from_digit(point / 10_u32.pow(place) % 10, 10));
        for ascii in "&#".chars().chain(digits).chain([';']) {
            write(ascii);
        }
    }
}

struct TableWriter<'a> {
    encoding: Encoding,
    table: &'static Reverse,
    options: &'a EncodeOptions,
}

impl Encoder for TableWriter<'_> {
    fn write(&mut self, first: char, text: &str, bytes: &mut Vec<u8>) -> Option<usize> {
        if first.is_ascii() && self.table.keeps_ascii {
            let length = encoding_rs::Encoding::ascii_valid_up_to(text.as_bytes());
            bytes.extend_from_slice(&text.as_bytes()[..length]);
            return Some(length);
        }
        if let Some(byte) = self.options.japanese.byte_for(first).filter(|_| self.encoding.is_shift_jis()) {
            bytes.push(byte);
        } else if let Some((code, length)) = self.table.code_at(first, text) {
            code.write(bytes);
            return Some(length);
        } else {
            bytes.extend(self.encoding.long_code(first)?);
        }
        Some(first.len_utf8())
    }
}

/// The characters at these rising offsets.
fn locate(text: &str, offsets: &[usize]) -> Vec<Unencodable> {
    let mut found = Vec::with_capacity(offsets.len());
    let (mut line, mut column, mut previous) = (1, 1, '\0');
    for (offset, character) in text.char_indices() {
        match offsets.get(found.len()) {
            Some(&wanted) if wanted == offset => found.push(Unencodable { character, offset, line, column }),
            Some(_) => {}
            None => break,
        }
        match character {
            '\n' if previous == '\r' => {}
            '\n' | '\r' => (line, column) = (line + 1, 1),
            _ => column += 1,
        }
        previous = character;
    }
    found
}

impl fmt::Display for Unencodable {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { character, line, column, .. } = *self;
        write!(formatter, "{character:?} (U+{:04X}) at line {line}, column {column}", u32::from(character))
    }
}

impl fmt::Display for EncodeError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} cannot hold", self.encoding)?;
        for (index, character) in self.characters.iter().take(MOST_SHOWN).enumerate() {
            write!(formatter, "{} {character}", if index == 0 { "" } else { ";" })?;
        }
        match self.count.saturating_sub(MOST_SHOWN) {
            0 => Ok(()),
            more => write!(formatter, "; and {more} more"),
        }
    }
}

impl std::error::Error for EncodeError {}
