//! The text of a property list, and where its values stand in it.

use std::borrow::Cow;

use encoding_rs::MACINTOSH;

use super::Id;
use crate::Error;

const UTF8_MARK: &[u8] = b"\xEF\xBB\xBF";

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

#[derive(Clone, Copy)]
enum Encoding {
    Utf8,
    Utf16 { big_endian: bool },
    Latin1,
    MacRoman,
}

/// The file as text, without its byte-order mark.
pub(super) struct Input<'a> {
    pub(super) text: Cow<'a, str>,
    encoding: Encoding,
    mark_len: usize,
    pub(super) damage: Option<Error>,
}

impl<'a> Input<'a> {
    pub(super) fn decode(bytes: &'a [u8]) -> Self {
        match bytes {
            [0xFF, 0xFE, rest @ ..] => Self::utf16(rest, 2, false),
            [0xFE, 0xFF, rest @ ..] => Self::utf16(rest, 2, true),
            [_, 0, ..] => Self::utf16(bytes, 0, false),
            [0, _, ..] => Self::utf16(bytes, 0, true),
            _ if declares_latin1(bytes) => {
                let text = bytes.iter().map(|&byte| char::from(byte)).collect();
                Self { text, encoding: Encoding::Latin1, mark_len: 0, damage: None }
            }
            _ => Self::utf8(bytes, if bytes.starts_with(UTF8_MARK) { UTF8_MARK.len() } else { 0 }),
        }
    }

    /// As [`decode`](Self::decode), for forms that name no encoding and are older than UTF-8.
    pub(super) fn decode_old(bytes: &'a [u8]) -> Self {
        match Self::decode(bytes) {
            Self { encoding: Encoding::Utf8, mark_len: 0, damage: Some(_), .. } => {
                let text = MACINTOSH.decode_without_bom_handling(bytes).0;
                Self { text, encoding: Encoding::MacRoman, mark_len: 0, damage: None }
            }
            input => input,
        }
    }

    /// Other text in this file's encoding, with its mark. `None` if the encoding lacks a character.
    pub(super) fn encode(&self, text: &str) -> Option<Vec<u8>> {
        let marked = (self.mark_len > 0).then_some("\u{FEFF}").into_iter().chain([text]);
        match self.encoding {
            Encoding::Utf8 => Some(marked.collect::<String>().into_bytes()),
            Encoding::Utf16 { big_endian } => {
                let bytes = if big_endian { u16::to_be_bytes } else { u16::to_le_bytes };
                Some(marked.flat_map(str::encode_utf16).flat_map(bytes).collect())
            }
            Encoding::Latin1 => text.chars().map(|character| character.try_into().ok()).collect(),
            Encoding::MacRoman => {
                let (bytes, _, lacks_some) = MACINTOSH.encode(text);
                (!lacks_some).then(|| bytes.into_owned())
            }
        }
    }

    fn utf8(bytes: &'a [u8], mark_len: usize) -> Self {
        let bytes = &bytes[mark_len..];
        let (text, damage) = match std::str::from_utf8(bytes) {
            Ok(text) => (text.into(), None),
            Err(error) => {
                let damage = Error::malformed("the text is not UTF-8").at(mark_len + error.valid_up_to());
                (String::from_utf8_lossy(bytes), Some(damage))
            }
        };
        Self { text, encoding: Encoding::Utf8, mark_len, damage }
    }

    fn utf16(bytes: &[u8], mark_len: usize, big_endian: bool) -> Self {
        let unit = if big_endian { u16::from_be_bytes } else { u16::from_le_bytes };
        let (mut offset, mut damage) = (mark_len, None);
        let characters = char::decode_utf16(bytes.as_chunks().0.iter().map(|&pair| unit(pair))).map(|decoded| {
            let character = decoded.unwrap_or_else(|_| {
                damage.get_or_insert_with(|| Error::malformed("the text is not UTF-16").at(offset));
                char::REPLACEMENT_CHARACTER
            });
            offset += 2 * character.len_utf16();
            character
        });
        Self { text: characters.collect(), encoding: Encoding::Utf16 { big_endian }, mark_len, damage }
    }

    pub(super) fn file_offset(&self, text_offset: usize) -> usize {
        let before = &self.text[..self.text.floor_char_boundary(text_offset)];
        self.mark_len
            + match self.encoding {
                Encoding::Utf8 => before.len(),
                Encoding::Utf16 { .. } => 2 * before.encode_utf16().count(),
                Encoding::Latin1 | Encoding::MacRoman => before.chars().count(),
            }
    }
}

fn declares_latin1(bytes: &[u8]) -> bool {
    let declaration = bytes.strip_prefix(b"<?xml").and_then(|rest| rest.split(|&byte| byte == b'>').next());
    let mut quoted = declaration.unwrap_or_default().split(|byte| b"\"'".contains(byte));
    quoted.any(|name| name.eq_ignore_ascii_case(b"iso-8859-1"))
}
