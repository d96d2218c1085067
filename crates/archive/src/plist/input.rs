//! The text of a property list, and where its values stand in it.

use std::borrow::Cow;

use docarc_encoding::{Detector, Encoding, LineEnd};

use super::Id;
use crate::{Error, ErrorKind, Result};

/// Where a value stands in the text.
#[derive(Clone, Copy, Default)]
pub(super) struct Place {
    pub(super) start: usize,
    pub(super) end: usize,
    /// The end of the semicolon that follows it, or else its own end.
    pub(super) after: usize,
}

/// The place of each value, if they are wanted.
pub(super) struct Places(pub(super) Option<Vec<Place>>);

impl Places {
    pub(super) fn record(&mut self, id: Id, start: usize, end: usize) {
        if let Some(places) = &mut self.0 {
            places.resize(places.len().max(id.index() + 1), Place::default());
            places[id.index()] = Place { start, end, after: end };
        }
    }

    pub(super) fn extend(&mut self, id: Id, after: usize) {
        if let Some(places) = &mut self.0 {
            places[id.index()].after = after;
        }
    }
}

/// The file as text, without its byte-order mark.
pub(super) struct Input<'a> {
    pub(super) text: Cow<'a, str>,
    encoding: Encoding,
    mark_len: usize,
    /// What each line feed of the text is in the file.
    line_end: LineEnd,
    damage: Option<Error>,
    /// Whether the file should have been UTF-8, and is sound in another encoding.
    is_guessed: bool,
}

impl<'a> Input<'a> {
    /// For XML and JSON, which are Unicode unless they say otherwise.
    pub(super) fn decode(bytes: &'a [u8]) -> Self {
        let input = Self::decode_roughly(bytes);
        let Some(offset) = input.damage.as_ref().and_then(Error::offset) else { return input };
        match Detector::new().detect(bytes).encoding {
            guess if guess.is_unicode() || input.encoding != Encoding::UTF_8 => input,
            guess => {
                let guessed = Self::decode_as(bytes, guess);
                if guessed.damage.is_none() && !has_stray_bytes_only(bytes) {
                    return Self { is_guessed: true, ..guessed };
                }
                let damage = Error::malformed(format!("the text is not UTF-8, and was read as {guess}")).at(offset);
                Self { damage: Some(damage), ..guessed }
            }
        }
    }

    /// The encoding in which [`decode`](Self::decode) reads a sound file that should have been UTF-8.
    pub(super) fn guessed_encoding(bytes: &'a [u8]) -> Option<Encoding> {
        let input = str::from_utf8(bytes).is_err().then(|| Self::decode(bytes))?;
        input.is_guessed.then_some(input.encoding)
    }

    /// Enough to tell the markup by, without the cost of a detection.
    pub(super) fn decode_roughly(bytes: &'a [u8]) -> Self {
        Self::decode_as(bytes, stated_encoding(bytes).unwrap_or(Encoding::UTF_8))
    }

    /// For forms that name no encoding and are older than UTF-8. A close call goes to the Mac's own.
    pub(super) fn decode_old(bytes: &'a [u8]) -> Self {
        let guess = || match Detector::new().detect(bytes) {
            found if found.close_call == Some(Encoding::MAC_ROMAN) => Encoding::MAC_ROMAN,
            found => found.encoding,
        };
        let stated = stated_encoding(bytes).or(str::from_utf8(bytes).is_ok().then_some(Encoding::UTF_8));
        Self::decode_as(bytes, stated.unwrap_or_else(guess))
    }

    fn decode_as(bytes: &'a [u8], encoding: Encoding) -> Self {
        let unmarked = bytes.strip_prefix(encoding.mark()).unwrap_or(bytes);
        let (mut text, malformed) = encoding.decode_with(unmarked, &Default::default());
        // Apple's files end their lines with LF, and a CR in them is data. In a file saved with other ends it is not.
        let line_end = match text.contains('\r') {
            true if !text.contains('\n') && text.contains("\r<") | text.contains(";\r") => LineEnd::Cr,
            true if text.contains('\n') && LineEnd::split(&text).all(|line| line.1 != Some(LineEnd::Lf)) => {
                LineEnd::CrLf
            }
            _ => LineEnd::Lf,
        };
        if line_end != LineEnd::Lf {
            text = text.replace(line_end.as_str(), "\n").into();
        }
        let mut input =
            Self { text, encoding, mark_len: bytes.len() - unmarked.len(), line_end, damage: None, is_guessed: false };
        if malformed > 0 {
            let offset = input.file_offset(input.text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0));
            input.damage = Some(Error::malformed(format!("the text is not {encoding}")).at(offset));
        }
        input
    }

    /// Other text in this file's encoding, with its mark and line ends. `None` if the encoding lacks a character.
    pub(super) fn encode(&self, text: &str) -> Option<Vec<u8>> {
        let text = text.replace('\n', self.line_end.as_str());
        Some([&self.encoding.mark()[..self.mark_len], &self.encoding.encode(&text).ok()?].concat())
    }

    /// The file's damage, with the error that ended the reading at this place in the text.
    /// That error is fatal if it is a limit's, or if nothing came before it.
    pub(super) fn damage_after(&self, read: Result<()>, text_offset: usize, has_values: bool) -> Result<Vec<Error>> {
        match read.map_err(|error| error.at(self.file_offset(text_offset))) {
            Err(error) if error.kind() == ErrorKind::Limit || !has_values => Err(error),
            read => Ok(self.damage.clone().into_iter().chain(read.err()).collect()),
        }
    }

    fn file_offset(&self, text_offset: usize) -> usize {
        let before = &self.text[..self.text.floor_char_boundary(text_offset)];
        self.encode(before).map_or(self.mark_len + before.len(), |bytes| bytes.len())
    }
}

/// Whether at least half of what is not ASCII is UTF-8, which other encodings rarely are by chance.
fn has_stray_bytes_only(bytes: &[u8]) -> bool {
    let sound = bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars()).filter(|letter| !letter.is_ascii());
    sound.count() >= bytes.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count()
}

fn stated_encoding(bytes: &[u8]) -> Option<Encoding> {
    Encoding::for_mark(bytes).or_else(|| match bytes {
        [_, 0, ..] => Some(Encoding::UTF_16LE),
        [0, _, ..] => Some(Encoding::UTF_16BE),
        _ => {
            let declaration = bytes.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
            let label = str::from_utf8(declaration).ok()?.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
            // A declaration that can be read as ASCII is not in UTF-16, whatever it says.
            Encoding::for_label(label).filter(|encoding| !encoding.is_unicode())
        }
    })
}
