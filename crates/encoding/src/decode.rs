//! Bytes to text.

use std::borrow::Cow;

use encoding_rs::DecoderResult;

use crate::catalogue::Kind;
use crate::unicode::{self, ByteOrder};
use crate::{Encoding, JapaneseOptions, bulk, hangul, hz, iso2022, japanese};

impl Encoding {
    /// The text of these bytes, with U+FFFD for each malformed sequence. A byte order mark stays, as U+FEFF.
    pub fn decode_lossy(self, bytes: &[u8]) -> Cow<'_, str> {
        self.decode_with(bytes, &JapaneseOptions::default()).0
    }

    /// Like [`decode_lossy`](Self::decode_lossy), with options. Also gives the number of malformed sequences.
    pub fn decode_with<'a>(self, bytes: &'a [u8], japanese: &JapaneseOptions) -> (Cow<'a, str>, usize) {
        let (text, malformed) = match self.as_is(bytes) {
            Some(text) => (Cow::Borrowed(text), 0),
            None => {
                let mut text = String::new();
                let malformed = self.decode_into(bytes, &mut text);
                (Cow::Owned(text), malformed)
            }
        };
        (japanese.reread(self, &text).map_or(text, Cow::Owned), malformed)
    }

    /// Like [`decode_with`](Self::decode_with), in pieces of whole lines, so that a long text need not be held at once.
    pub fn decode_pieces<'a>(
        self,
        mut bytes: &'a [u8],
        japanese: &'a JapaneseOptions,
    ) -> impl Iterator<Item = (Cow<'a, str>, usize)> {
        let divisible = self.extends_ascii();
        std::iter::from_fn(move || {
            let later = bytes.get(bulk::WORTHWHILE..).filter(|_| divisible);
            let end = later.and_then(|later| memchr::memchr(b'\n', later)).map(|at| bulk::WORTHWHILE + at + 1);
            let piece = bytes.split_off(..end.unwrap_or(bytes.len()))?;
            (!piece.is_empty()).then(|| self.decode_with(piece, japanese))
        })
    }

    /// Appends the text of these bytes, and gives the number of malformed sequences, each of which became U+FFFD.
    pub fn decode_into(self, bytes: &[u8], text: &mut String) -> usize {
        if bytes.len() >= bulk::WORTHWHILE && self.is_double_byte() {
            bulk::decode(self, bytes, text)
        } else {
            self.decode_directly(bytes, text)
        }
    }

    pub(crate) fn decode_directly(self, bytes: &[u8], text: &mut String) -> usize {
        match self.kind() {
            Kind::Utf8 => unicode::decode_utf8(bytes, text),
            Kind::Utf16(ByteOrder::Little) => decode_web(encoding_rs::UTF_16LE, bytes, text, String::push_str),
            Kind::Utf16(ByteOrder::Big) => decode_web(encoding_rs::UTF_16BE, bytes, text, String::push_str),
            Kind::Utf32(order) => unicode::decode_utf32(order, bytes, text),
            Kind::Web(web) if self == Self::EUC_KR => {
                let start = text.len();
                let malformed = decode_web(web, bytes, text, String::push_str);
                hangul::compose(text, start);
                malformed
            }
            Kind::Web(web) => match self.as_is(bytes) {
                Some(ascii) => {
                    text.push_str(ascii);
                    0
                }
                None => decode_web(web, bytes, text, String::push_str),
            },
            Kind::Jis(web) => decode_web(web, bytes, text, japanese::push_with_jis_signs),
            Kind::Page(page) => page.decode(bytes, text),
            Kind::Trie(trie) => trie.decode(bytes, text),
            Kind::Iso2022(profile) => iso2022::Decoder::new(profile).decode(bytes, text),
            Kind::Hz => hz::decode(bytes, text),
        }
    }

    /// The bytes themselves, when they are already the UTF-8 of their text.
    fn as_is(self, bytes: &[u8]) -> Option<&str> {
        let same = match self.kind() {
            Kind::Utf8 => true,
            Kind::Web(_) | Kind::Jis(_) => bytes.is_ascii(),
            _ => false,
        };
        same.then(|| simdutf8::basic::from_utf8(bytes).ok()).flatten()
    }
}

/// Decodes through a buffer: given the string itself, encoding_rs touches all its spare capacity at every call.
fn decode_web(
    web: &'static encoding_rs::Encoding,
    bytes: &[u8],
    text: &mut String,
    push: impl Fn(&mut String, &str),
) -> usize {
    if bytes.len() <= 64 {
        decode_through(web, bytes, text, push, &mut [0; 256])
    } else {
        text.reserve(bytes.len());
        decode_through(web, bytes, text, push, &mut [0; 8192])
    }
}

fn decode_through(
    web: &'static encoding_rs::Encoding,
    mut bytes: &[u8],
    text: &mut String,
    push: impl Fn(&mut String, &str),
    buffer: &mut [u8],
) -> usize {
    let mut decoder = web.new_decoder_without_bom_handling();
    let mut malformed = 0;
    loop {
        let (result, read, written) = decoder.decode_to_utf8_without_replacement(bytes, buffer, true);
        push(text, simdutf8::basic::from_utf8(&buffer[..written]).expect("a decoder writes UTF-8"));
        bytes = &bytes[read..];
        match result {
            DecoderResult::InputEmpty => return malformed,
            DecoderResult::OutputFull => {}
            DecoderResult::Malformed(..) => {
                text.push(char::REPLACEMENT_CHARACTER);
                malformed += 1;
            }
        }
    }
}
