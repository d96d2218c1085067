//! The few words of a file on which its encoding is judged.

use std::collections::HashSet;

use crate::LineEnd;

/// How far past the first byte that is not ASCII words are sought.
const WINDOW: usize = 256 * 1024;
/// Past this many bytes, only words with a byte that has not been seen are taken.
const ENOUGH: usize = 4096;
const LONGEST_WORD: usize = 200;
const LONGEST_LEAD_IN: usize = 16;

pub(super) struct Word<'a> {
    pub(super) bytes: &'a [u8],
    /// Whether its last character may have been cut in two.
    pub(super) cut: bool,
    /// Whether a space and another word that is not ASCII follow it.
    pub(super) spaced: bool,
}

pub(super) struct Sample<'a> {
    /// Different words that are not ASCII.
    pub(super) words: Vec<Word<'a>>,
    /// The part of the file that they come from.
    pub(super) window: &'a [u8],
    pub(super) line_end: Option<LineEnd>,
}

impl<'a> Sample<'a> {
    pub(super) fn of(bytes: &'a [u8]) -> Self {
        let first = encoding_rs::Encoding::ascii_valid_up_to(bytes);
        let window = &bytes[first.saturating_sub(512)..bytes.len().min(first + WINDOW)];
        let (mut words, mut size) = (Vec::new(), 0);
        let (mut seen_words, mut seen_bytes) = (HashSet::new(), [false; 256]);
        // No encoding has these bytes inside a character.
        let mut next = 0;
        for whole in window.split(|&byte| byte < b'0') {
            next += whole.len() + 1;
            let Some(high) = whole.iter().position(|byte| !byte.is_ascii()) else { continue };
            let whole = &whole[high.saturating_sub(LONGEST_LEAD_IN)..];
            let word = &whole[..whole.len().min(LONGEST_WORD)];
            let wanted = size < ENOUGH || word.iter().any(|&byte| !byte.is_ascii() && !seen_bytes[usize::from(byte)]);
            if wanted && seen_words.insert(word) {
                word.iter().for_each(|&byte| seen_bytes[usize::from(byte)] = true);
                size += word.len();
                let at_edge = next > window.len() && first + WINDOW < bytes.len();
                let spaced = matches!(window[next - 1..], [b' ', 0x80..=0xFF, ..]);
                words.push(Word { bytes: word, cut: word.len() < whole.len() || at_edge, spaced });
            }
        }
        let line_end = memchr::memchr2(b'\n', b'\r', window).map(|at| match window[at..] {
            [b'\r', b'\n', ..] => LineEnd::CrLf,
            [b'\r', ..] => LineEnd::Cr,
            _ => LineEnd::Lf,
        });
        Self { words, window, line_end }
    }

    /// Some of the words in ASCII, which hint at the language.
    pub(super) fn ascii_words(&self) -> impl Iterator<Item = &'a str> {
        let words = self.window[..self.window.len().min(4096)].split(|&byte| byte < b'0');
        let plain = words.filter(|word| (2..20).contains(&word.len()) && word.iter().all(u8::is_ascii_alphabetic));
        plain.filter_map(|word| str::from_utf8(word).ok()).take(60)
    }

    pub(super) fn size(&self) -> usize {
        self.words.iter().map(|word| word.bytes.len()).sum()
    }
}

impl Word<'_> {
    pub(super) fn decode(&self, encoding: crate::Encoding, text: &mut String) {
        text.clear();
        encoding.decode_into(self.bytes, text);
        if self.cut && text.ends_with(char::REPLACEMENT_CHARACTER) {
            text.pop();
        }
    }
}
