//! How surprising a word is in each language.
//!
//! `languages.bin` is a row of records. Each has an 8-byte name, the numbers of letters and of classes (16 bits,
//! little-endian), the sorted letters (16 bits, a class, and the cost within the class), a row of costs after each
//! class, and a row of costs for a word of one letter. In an alphabet each letter has a class of its own.

use super::token::{BIT, Cost, Token};

const BOUNDARY: usize = 0;
const FOREIGN: usize = 1;
// Classes that only the wide languages have.
const HAN: usize = 4;
const HANGUL: usize = 7;

#[derive(Clone, Copy)]
pub(super) struct Language {
    pub(super) name: &'static str,
    letters: &'static [[u8; 4]],
    classes: usize,
    costs: &'static [u8],
}

impl Language {
    pub(super) fn all() -> impl Iterator<Item = Self> {
        let mut rest: &[u8] = include_bytes!("../../tables/languages.bin");
        std::iter::from_fn(move || {
            let head = rest.split_off(..12)?;
            let number = |at: usize| usize::from(u16::from_le_bytes([head[at], head[at + 1]]));
            let name = str::from_utf8(&head[..8]).ok()?.trim_end_matches('\0');
            let (letters, classes) = (rest.split_off(..4 * number(8))?.as_chunks().0, number(10));
            Some(Self { name, letters, classes, costs: rest.split_off(..(classes + 1) * classes)? })
        })
    }

    /// Chinese, Japanese or Korean.
    pub(super) fn is_wide(&self) -> bool {
        self.letters.len() > 1000
    }

    pub(super) fn is_latin(&self) -> bool {
        self.letter('a') != self.letter('b')
    }

    /// Whether its words run on without spaces.
    pub(super) fn is_unspaced(&self) -> bool {
        self.is_wide() && self.name != "ko"
    }

    pub(super) fn knows(&self, character: char) -> bool {
        self.letter(character).is_some()
    }

    pub(super) fn cost(&self, word: &[Token]) -> Cost {
        let (mut total, mut before, mut class) = (0, BOUNDARY, BOUNDARY);
        for token in word {
            let (next, own) = self.classify(token);
            total += own + token.context + self.step(before, class, next);
            (before, class) = (class, next);
        }
        total + self.step(before, class, BOUNDARY)
    }

    fn step(&self, before: usize, class: usize, next: usize) -> Cost {
        let cost = |row: usize, column: usize| Cost::from(self.costs[row * self.classes + column]);
        if before == BOUNDARY && class != BOUNDARY && next == BOUNDARY {
            cost(self.classes, class) - cost(BOUNDARY, class)
        } else {
            cost(class, next)
        }
    }

    fn classify(&self, token: &Token) -> (usize, Cost) {
        match (self.letter(token.folded), token.sign) {
            (Some(known), _) => known,
            (None, Some(cost)) if self.is_wide() && !token.folded.is_ascii() => (BOUNDARY, token.wide_cost(cost)),
            (None, Some(cost)) => (BOUNDARY, cost + token.placement),
            (None, None) => match token.folded {
                // Ideographs stand where Korean syllables do, though software messages have none.
                '\u{4E00}'..='\u{FAFF}' if self.name == "ko" => (HANGUL, 17 * BIT),
                '\u{4E00}'..='\u{9FFF}' | '\u{F900}'..='\u{FAFF}' if self.is_wide() => (HAN, 18 * BIT),
                '\u{3400}'..='\u{4DBF}' | '\u{20000}'.. if self.is_wide() => (HAN, 21 * BIT),
                // Vowel points, which few texts have, but those have many.
                '\u{5B0}'..='\u{5C2}' if self.name == "he" => (BOUNDARY, 5 * BIT),
                _ => (FOREIGN, 9 * BIT),
            },
        }
    }

    fn letter(&self, character: char) -> Option<(usize, Cost)> {
        let unit = u16::try_from(character).ok()?;
        let at = self.letters.binary_search_by_key(&unit, |entry| u16::from_le_bytes([entry[0], entry[1]])).ok()?;
        Some((usize::from(self.letters[at][2]), Cost::from(self.letters[at][3])))
    }
}
