//! Character-to-code tables, built on first use by reading every code of an encoding.
//!
//! So whatever is written reads back the same. encoding_rs's encoders do not promise that: they fold `¥` into `\`,
//! and leave out JIS X 0212, the Hong Kong supplement and user-defined characters.

use std::collections::BTreeMap;
use std::sync::OnceLock;

use crate::catalogue::{ALL, Kind};
use crate::{Encoding, japanese, pages};

/// One to four bytes, the last in the lowest place.
#[derive(Clone, Copy)]
pub(crate) struct Code(pub(crate) u32);

impl Code {
    pub(crate) fn write(self, bytes: &mut Vec<u8>) {
        match self.0.to_be_bytes() {
            [0, 0, 0, last] => bytes.push(last),
            [0, 0, lead, last] => bytes.extend([lead, last]),
            [0, three @ ..] => bytes.extend(three),
            four => bytes.extend(four),
        }
    }
}

pub(crate) struct Reverse {
    /// One more than the code of each character of the basic plane, or 0.
    basic: Vec<u32>,
    supplementary: BTreeMap<char, Code>,
    /// Codes that stand for several characters, by their first one, longest first.
    sequences: BTreeMap<char, Vec<(String, Code)>>,
    /// Whether ASCII text is its own encoding.
    pub(crate) keeps_ascii: bool,
}

impl Reverse {
    pub(crate) fn of(encoding: Encoding) -> &'static Self {
        static TABLES: [OnceLock<Reverse>; ALL.len()] = [const { OnceLock::new() }; ALL.len()];
        TABLES[usize::from(encoding.0)].get_or_init(|| Self::build(encoding))
    }

    /// The code for the start of `text`, whose first character is `first`, and the length of text that it stands for.
    pub(crate) fn code_at(&self, first: char, text: &str) -> Option<(Code, usize)> {
        let mut sequences = self.sequences.get(&first).into_iter().flatten();
        match sequences.find(|(sequence, _)| text.starts_with(sequence)) {
            Some((sequence, code)) => Some((*code, sequence.len())),
            None => Some((self.code(first)?, first.len_utf8())),
        }
    }

    pub(crate) fn code(&self, character: char) -> Option<Code> {
        match self.basic.get(character as usize) {
            Some(cell) => cell.checked_sub(1).map(Code),
            None => self.supplementary.get(&character).copied(),
        }
    }

    fn build(encoding: Encoding) -> Self {
        let mut table = Self {
            basic: vec![0; 0x10000],
            supplementary: BTreeMap::new(),
            sequences: BTreeMap::new(),
            keeps_ascii: false,
        };
        let (mut bytes, mut text) = (Vec::new(), String::new());
        for code in codes(encoding).filter(|&code| is_written(encoding, code)).map(Code) {
            bytes.clear();
            text.clear();
            code.write(&mut bytes);
            if encoding.decode_into(&bytes, &mut text) == 0 {
                table.learn(encoding, &text, code, &bytes);
            }
        }
        table.add_other_spellings(encoding);
        table.keeps_ascii = (0..128).all(|byte| table.basic[byte] as usize == byte + 1);
        table
    }

    fn learn(&mut self, encoding: Encoding, text: &str, code: Code, bytes: &[u8]) {
        let Some(first) = text.chars().next() else { return };
        if first.len_utf8() < text.len() {
            let sequences = self.sequences.entry(first).or_default();
            sequences.push((text.to_owned(), code));
            sequences.sort_by_key(|(sequence, _)| std::cmp::Reverse(sequence.len()));
        } else if self.code(first).is_none() || is_preferred(encoding, text, bytes) {
            self.set(first, code);
        }
    }

    fn add_other_spellings(&mut self, encoding: Encoding) {
        if encoding.is_japanese() {
            for (one, other) in japanese::TWINS.into_iter().chain([('―', '—')]) {
                if let Some(code) = self.code(one).or(self.code(other)) {
                    [one, other].into_iter().for_each(|twin| self.set(twin, self.code(twin).unwrap_or(code)));
                }
            }
        } else if encoding == Encoding::WINDOWS_1258 {
            let letters: Vec<char> = pages::VIETNAMESE_SPELLINGS.chars().collect();
            for &[letter, base, mark] in letters.as_chunks().0 {
                if let (Some(base), Some(mark)) = (self.code(base), self.code(mark)) {
                    self.set(letter, Code(base.0 << 8 | mark.0));
                }
            }
        }
    }

    fn set(&mut self, character: char, code: Code) {
        match self.basic.get_mut(character as usize) {
            Some(cell) => *cell = code.0 + 1,
            None => drop(self.supplementary.insert(character, code)),
        }
    }
}

/// Every byte string that may be one code of the encoding, shortest first.
fn codes(encoding: Encoding) -> impl Iterator<Item = u32> {
    let stands_alone = |lead: &u32| encoding.decode_into(&[*lead as u8], &mut String::new()) == 0;
    let leads: Vec<u32> = (0x81..=0xFE).filter(|lead| encoding.is_double_byte() && !stands_alone(lead)).collect();
    let pairs = leads.into_iter().flat_map(|lead| (0x31..=0xFE).map(move |last| lead << 8 | last));
    let prefix = match encoding {
        Encoding::EUC_JP | Encoding::EUC_JIS_2004 => Some(0x8F),
        Encoding::EUC_TW => Some(0x8EA2),
        _ => None,
    };
    let longer = prefix.into_iter().flat_map(|prefix| (0xA1A1..=0xFEFE).map(move |pair| prefix << 16 | pair));
    (0..=0xFF).chain(pairs).chain(longer.filter(|code| code & 0xFF >= 0xA1))
}

/// The narrow encodings are read as their supersets, since files are often mislabelled, but written strictly.
pub(crate) fn is_written(encoding: Encoding, code: u32) -> bool {
    let euc = code < 0x80 || (code >= 0xA1A1 && code & 0xFF >= 0xA1);
    match encoding {
        Encoding::SHIFT_JIS => matches!(code, 0..0x80 | 0xA1..0x8500 | 0x889F..0xEB00),
        Encoding::EUC_JP => !matches!(code, 0xADA1..=0xADFE | 0xF9A1..=0xFCFE),
        Encoding::EUC_KR => euc,
        Encoding::GB2312 => euc && is_gb2312(code),
        Encoding::GB18030 => code != 0x80,
        Encoding::BIG5 => matches!(code, 0..0x80 | 0xA140..=0xC67E | 0xC940..=0xF9FE),
        _ => true,
    }
}

fn is_gb2312(code: u32) -> bool {
    matches!(code, 0..0x80 | 0xA1A1..=0xA1FE | 0xA2B1..=0xA2E2 | 0xA2E5..=0xA2EE | 0xA2F1..=0xA2FC)
        || matches!(code, 0xA3A1..=0xA4F3 | 0xA5A1..=0xA5F6 | 0xA6A1..=0xA6B8 | 0xA6C1..=0xA6D8 | 0xA7A1..=0xA7C1)
        || matches!(code, 0xA7D1..=0xA7F1 | 0xA8A1..=0xA8BA | 0xA8C5..=0xA8E9 | 0xA9A4..=0xA9EF)
        || matches!(code, 0xB0A1..=0xD7F9 | 0xD8A1..=0xF7FE)
}

/// Of two codes for one character, the one that browsers and Windows write wins; failing that, the first.
fn is_preferred(encoding: Encoding, text: &str, bytes: &[u8]) -> bool {
    match encoding.kind() {
        Kind::Web(web) => web.encode(text).0 == bytes,
        // Johab's earlier codes for a lone letter are syllables made of fillers, which few programs read.
        _ => encoding == Encoding::JOHAB,
    }
}
