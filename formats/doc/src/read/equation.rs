//! The text of an object of Equation Editor or MathType (MTEF 2 to 5), in a line as `(a+b)/c^2`.

use super::Parser;
use crate::bytes::{Get, take, to_nul};

const DEEPEST: usize = 64;
const NUDGED: u8 = 8;

impl Parser<'_> {
    pub(super) fn equation(&mut self, number: u32) -> Option<String> {
        let ole = self.container.ole.as_ref()?;
        let stream = ole.read(ole.find(self.objects.remove(&number)?, "Equation Native")?);
        self.work.spend(stream.len());
        text(stream.after(stream.size16(0))).filter(|text| !text.is_empty())
    }
}

fn text(mut rest: &[u8]) -> Option<String> {
    let version = take(&mut rest, 5).u8_at(0);
    let mut equation = Equation { rest, version };
    if version >= 5 {
        equation.skip_name();
        equation.skip(1);
    }
    Some(equation.list(0)?.concat())
}

struct Equation<'a> {
    rest: &'a [u8],
    version: u8,
}

impl Equation<'_> {
    fn byte(&mut self) -> u8 {
        take(&mut self.rest, 1).u8_at(0)
    }

    fn skip(&mut self, count: usize) {
        take(&mut self.rest, count);
    }

    fn skip_name(&mut self) {
        self.skip(to_nul(self.rest).len() + 1);
    }

    /// The text of each object up to the end of a list. `None` if a record is not understood.
    fn list(&mut self, depth: usize) -> Option<Vec<String>> {
        if depth > DEEPEST {
            return None;
        }
        let mut objects = Vec::new();
        loop {
            let tag = self.byte();
            let (kind, options) = match self.version {
                ..5 => (tag & 15, tag >> 4),
                _ => (tag, if matches!(tag, 1..=6) { self.byte() } else { 0 }),
            };
            if matches!(kind, 1..=6) && options & NUDGED != 0 && take(&mut self.rest, 2) == [128, 128] {
                self.skip(4);
            }
            match kind {
                0 => return Some(objects),
                1..=5 => objects.push(self.object(kind, options, depth + 1)?),
                _ => self.skip_record(kind)?,
            }
        }
    }

    fn object(&mut self, kind: u8, options: u8, depth: usize) -> Option<String> {
        match kind {
            1 => {
                self.skip(if options & 4 == 0 { 0 } else { 2 });
                if options & 1 == 0 { Some(self.list(depth)?.concat()) } else { Some(String::new()) }
            }
            2 => self.character(options, depth),
            3 => self.template(depth),
            4 => {
                self.skip(2);
                Some(self.list(depth)?.join("; "))
            }
            _ => {
                let head = take(&mut self.rest, 5);
                self.skip((head.size8(3) + 1).div_ceil(4) + (head.size8(4) + 1).div_ceil(4));
                let cells = self.list(depth)?;
                Some(cells.chunks(head.size8(4).max(1)).map(|row| row.join(", ")).collect::<Vec<_>>().join("; "))
            }
        }
    }

    fn character(&mut self, options: u8, depth: usize) -> Option<String> {
        self.skip(1);
        let (size, extra, has_accents) = match self.version {
            ..3 => (1, 0, options & 2 != 0),
            3 | 4 => (2, 0, options & 2 != 0),
            _ => (if options & 0x20 == 0 { 2 } else { 0 }, (options >> 2 & 1) + (options >> 3 & 2), options & 1 != 0),
        };
        let stored = take(&mut self.rest, size);
        self.skip(extra.into());
        if has_accents {
            self.list(depth)?;
        }
        // Private codes are spaces and parts of large brackets.
        let shown = char::from_u32(stored.u16_at(0).max(stored.u8_at(0).into()).into());
        Some(
            shown
                .filter(|shown| !shown.is_control() && !('\u{e000}'..='\u{f8ff}').contains(shown))
                .into_iter()
                .collect(),
        )
    }

    fn template(&mut self, depth: usize) -> Option<String> {
        let (selector, variation) = (self.byte(), self.byte());
        self.skip(if self.version >= 5 && variation & 0x80 != 0 { 2 } else { 1 });
        let slots = self.list(depth)?;
        let slot = |index: usize| slots.get(index).map_or("", String::as_str);
        let marked = |mark: &str, index: usize| match slot(index) {
            "" => String::new(),
            word if word.chars().all(char::is_alphanumeric) => format!("{mark}{word}"),
            phrase => format!("{mark}({phrase})"),
        };
        Some(match (self.version >= 5, selector) {
            (false, 0..=12) | (true, 0..=9) => [slot(1), slot(0), slot(2)].concat(),
            (false, 13) | (true, 10) => marked("", 1) + &marked("√", 0),
            (false, 14 | 41) | (true, 11) => marked("", 0) + &marked("/", 1),
            (false, 15 | 44) | (true, 27..=29) => marked("_", 0) + &marked("^", 1),
            (false, 21..=26 | 29..=38) | (true, 15..=22) => {
                [slots.get(3..).unwrap_or_default().concat(), marked("_", 1), marked("^", 2), marked(" ", 0)].concat()
            }
            _ => slots.concat(),
        })
    }

    /// Passes over a record that holds no text.
    fn skip_record(&mut self, kind: u8) -> Option<()> {
        let first = self.rest.size8(0);
        match kind {
            6 | 15 => self.skip(1),
            7 => self.skip(1 + 3 * first),
            8 if self.version >= 5 => self.skip(2),
            8 | 17 | 19 => {
                self.skip(if kind == 8 { 2 } else { (kind == 17).into() });
                self.skip_name();
            }
            9 => self.skip(match first {
                100 => 4,
                101 => 3,
                _ => 2,
            }),
            10..=14 => {}
            16 => {
                self.skip(if first & 1 == 0 { 7 } else { 9 });
                if first & 4 != 0 {
                    self.skip_name();
                }
            }
            18 => self.skip_preferences(),
            100.. => self.skip(if first == 255 { 3 + self.rest.size16(1) } else { 1 + first }),
            _ => return None,
        }
        Some(())
    }

    fn skip_preferences(&mut self) {
        self.skip(1);
        // Sizes and spaces are strings of nibbles, each of which ends in 15.
        for _ in 0..2 {
            let mut left = self.byte();
            while left > 0 && !self.rest.is_empty() {
                let pair = self.byte();
                left = left.saturating_sub(u8::from(pair >> 4 == 15) + u8::from(pair & 15 == 15));
            }
        }
        for _ in 0..self.byte() {
            let has_font = self.byte() != 0;
            self.skip(has_font.into());
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_fraction_is_spelled_in_a_line() {
        let line = |text: &str| {
            let characters = text.bytes().flat_map(|letter| [2, 131, letter, 0]);
            [1].into_iter().chain(characters).chain([0]).collect::<Vec<_>>()
        };
        let bytes = [&[3, 1, 1, 3, 10, 10, 1, 3, 14, 0, 0][..], &line("a+b"), &line("c"), &[0, 0, 0]].concat();
        assert_eq!(super::text(&bytes).unwrap(), "(a+b)/c");
        assert_eq!(super::text(&[&[3, 1, 1, 3, 10][..], &[1; 5000]].concat()), None);
    }
}
