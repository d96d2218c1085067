//! Changes of case, width and kana.

use docarc_model::Paragraph;
use unicode_normalization::char::{compose, decompose_canonical};
use unicode_segmentation::UnicodeSegmentation;

use crate::edit::{self, Edit};

/// The full-width forms of U+FF61 to U+FF9F.
const KATAKANA: [char; 63] = [
    '。', '「', '」', '、', '・', 'ヲ', 'ァ', 'ィ', 'ゥ', 'ェ', 'ォ', 'ャ', 'ュ', 'ョ', 'ッ', 'ー', 'ア', 'イ', 'ウ',
    'エ', 'オ', 'カ', 'キ', 'ク', 'ケ', 'コ', 'サ', 'シ', 'ス', 'セ', 'ソ', 'タ', 'チ', 'ツ', 'テ', 'ト', 'ナ', 'ニ',
    'ヌ', 'ネ', 'ノ', 'ハ', 'ヒ', 'フ', 'ヘ', 'ホ', 'マ', 'ミ', 'ム', 'メ', 'モ', 'ヤ', 'ユ', 'ヨ', 'ラ', 'リ', 'ル',
    'レ', 'ロ', 'ワ', 'ン', '゛', '゜',
];
const FIRST_HALF_KATAKANA: u32 = 0xff61;
/// The combining and half-width forms of the two voicing marks.
const VOICING: [(char, char); 2] = [('\u{3099}', 'ﾞ'), ('\u{309a}', 'ﾟ')];
const FULL_WIDTH_OFFSET: u32 = 0xfee0;
const KATAKANA_OFFSET: u32 = 0x60;

/// Characters whose width changes together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names say it")]
pub enum Class {
    Letters,
    Digits,
    Symbols,
    Spaces,
    /// With Japanese punctuation.
    Katakana,
}

impl Class {
    /// Every class.
    pub const ALL: [Self; 5] = [Self::Letters, Self::Digits, Self::Symbols, Self::Spaces, Self::Katakana];

    fn of_half_width(character: char) -> Option<Self> {
        Some(match character {
            'a'..='z' | 'A'..='Z' => Self::Letters,
            '0'..='9' => Self::Digits,
            ' ' => Self::Spaces,
            '!'..='~' => Self::Symbols,
            '｡'..='ﾟ' => Self::Katakana,
            _ => return None,
        })
    }
}

/// A change that goes character by character.
#[derive(Clone, Copy, Debug)]
#[expect(missing_docs, reason = "the names say it")]
pub enum Conversion<'a> {
    Upper,
    Lower,
    Capitalize,
    FullWidth(&'a [Class]),
    HalfWidth(&'a [Class]),
    Hiragana,
    Katakana,
}

impl Conversion<'_> {
    /// Converts a paragraph. Each character keeps its formatting.
    pub fn apply(self, paragraph: &mut Paragraph) {
        let edits = self.edits(paragraph.text());
        edit::apply(paragraph, edits);
    }

    pub(crate) fn convert(self, text: &str) -> String {
        let mut paragraph = Paragraph::plain(text);
        self.apply(&mut paragraph);
        paragraph.text().to_owned()
    }

    fn edits(self, text: &str) -> Vec<Edit> {
        let (mut edits, mut new) = (Vec::new(), String::new());
        for (start, word) in text.split_word_bound_indices() {
            let mut characters = word.char_indices();
            while let Some((at, character)) = characters.next() {
                let rest = characters.as_str();
                new.clear();
                match self {
                    Self::Upper => new.extend(character.to_uppercase()),
                    Self::Capitalize if at == 0 => push_title_case(character, &mut new),
                    Self::Lower | Self::Capitalize if character == 'Σ' && at > 0 && rest.is_empty() => new.push('ς'),
                    Self::Lower | Self::Capitalize => new.extend(character.to_lowercase()),
                    Self::FullWidth(classes) if is_among(character, classes) => {
                        let wide = widen(character);
                        let mark = VOICING.iter().find(|(_, half)| rest.starts_with(*half));
                        // ワ and ヲ have voiced forms too, but no legacy encoding holds them.
                        let voiced = mark.and_then(|(mark, _)| compose(wide, *mark)).filter(|&kana| kana <= 'ヴ');
                        new.push(voiced.inspect(|_| _ = characters.next()).unwrap_or(wide));
                    }
                    Self::FullWidth(_) => continue,
                    Self::HalfWidth(classes) => {
                        decompose_canonical(character, |part| new.push(narrow(part)));
                        let is_hiragana_mark = matches!(character, '\u{3099}' | '\u{309a}')
                            && text[..start + at].ends_with(|base| matches!(base, 'ぁ'..='ゖ'));
                        if character < '\u{3000}' || is_hiragana_mark || !new.chars().all(|c| is_among(c, classes)) {
                            continue;
                        }
                    }
                    Self::Hiragana => new.push(to_hiragana(character)),
                    Self::Katakana => new.push(to_katakana(character)),
                }
                let range = start + at..start + characters.offset();
                if text[range.clone()] != new {
                    edits.push(Edit::new(range, &new));
                }
            }
        }
        edits
    }
}

fn push_title_case(character: char, text: &mut String) {
    let mut capitals = character.to_uppercase();
    text.extend(capitals.next());
    text.extend(capitals.flat_map(char::to_lowercase));
}

fn is_among(half_width: char, classes: &[Class]) -> bool {
    Class::of_half_width(half_width).is_some_and(|class| classes.contains(&class))
}

fn character(code: u32) -> char {
    char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER)
}

fn widen(half: char) -> char {
    match half {
        ' ' => '\u{3000}',
        '!'..='~' => character(u32::from(half) + FULL_WIDTH_OFFSET),
        '｡'..='ﾟ' => KATAKANA[(u32::from(half) - FIRST_HALF_KATAKANA) as usize],
        _ => half,
    }
}

fn narrow(full: char) -> char {
    match full {
        '\u{3000}' => ' ',
        '！'..='～' => character(u32::from(full) - FULL_WIDTH_OFFSET),
        '\u{3099}' => 'ﾞ',
        '\u{309a}' => 'ﾟ',
        '、'..='ー' => {
            let code = (FIRST_HALF_KATAKANA..).zip(KATAKANA).find(|(_, kana)| *kana == full);
            code.map_or(full, |(code, _)| character(code))
        }
        _ => full,
    }
}

pub(crate) fn to_hiragana(kana: char) -> char {
    if matches!(kana, 'ァ'..='ヴ' | 'ヽ' | 'ヾ') { character(u32::from(kana) - KATAKANA_OFFSET) } else { kana }
}

fn to_katakana(kana: char) -> char {
    if matches!(kana, 'ぁ'..='ゔ' | 'ゝ' | 'ゞ') { character(u32::from(kana) + KATAKANA_OFFSET) } else { kana }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::edit::notation::parse;

    #[test]
    fn each_character_keeps_its_look() {
        let cases = [
            (Conversion::Upper, "stra*ß*e|@", "STRA*SS*E|@"),
            (Conversion::Lower, "ΣΟ*ΦΟΣ* A", "σο*φος* a"),
            (Conversion::Capitalize, "it's *a* ﬁNE day", "It's *A* Fine Day"),
            (Conversion::FullWidth(&Class::ALL), "ｶﾞ*ﾊﾟ*ｱﾞa 1#", "ガ*パ*ア゛ａ　１#"),
            (Conversion::HalfWidth(&[Class::Katakana, Class::Digits]), "ガ*１*Ａがヰé", "ｶﾞ*1*Ａがヰé"),
            (Conversion::Hiragana, "三ヶ*ヴ*ァ", "三ヶ*ゔ*ぁ"),
        ];
        for (conversion, before, after) in cases {
            let mut paragraph = parse(before);
            conversion.apply(&mut paragraph);
            assert_eq!(paragraph, parse(after), "{before}");
        }
    }
}
