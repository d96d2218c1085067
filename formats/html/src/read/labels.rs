//! Works a list's definition out from labels that are spelled out, as Word's pages and ours have them.

use std::sync::LazyLock;

use docarc_model::{ListLevel, NumberFormat};
use rustc_hash::FxHashMap;

const FORMATS: [NumberFormat; 13] = [
    NumberFormat::LowerLetter,
    NumberFormat::UpperLetter,
    NumberFormat::LowerRoman,
    NumberFormat::UpperRoman,
    NumberFormat::Ordinal,
    NumberFormat::FullWidth,
    NumberFormat::Circled,
    NumberFormat::Ideographic,
    NumberFormat::Aiueo,
    NumberFormat::Iroha,
    NumberFormat::LowerCyrillic,
    NumberFormat::UpperCyrillic,
    NumberFormat::LowerGreek,
];

/// The first numbers in each format. The lowest wins, so that "i" is one and "c" is three.
static SPELLINGS: LazyLock<FxHashMap<String, (NumberFormat, i32)>> = LazyLock::new(|| {
    let numbers = (1..=50).flat_map(|number| FORMATS.map(|format| (format, number)));
    numbers.rev().map(|(format, number)| (format.spell(number), (format, number))).collect()
});

/// A level that gives this label, and the item's number. `outer` has the outer levels' present numbers as they are
/// spelled, and `expected` is what would follow from the item before.
pub(super) fn infer(label: &str, outer: &[String], expected: Option<(NumberFormat, i32)>) -> (ListLevel, i32) {
    let mut pieces = split(label);
    let own = pieces.iter().enumerate().rev().find_map(|(at, piece)| Some((at, number_in(piece, expected)?)));
    // A bare letter is a bullet, like Word's "o", unless it starts or continues a count.
    let counts = |&(_, found): &(usize, (NumberFormat, i32))| {
        pieces.len() > 1 || found.1 == 1 || Some(found) == expected || !label.chars().all(char::is_alphabetic)
    };
    let Some((at, (format, number))) = own.filter(counts) else {
        return (ListLevel::bullet(if label == "o" { "◦" } else { label }), 1);
    };
    pieces[at] = format!("%{}", outer.len() + 1);
    let mut levels = outer.iter().enumerate().rev().peekable();
    for piece in pieces[..at].iter_mut().rev() {
        if let Some((level, _)) = levels.next_if(|(_, spelled)| *spelled == piece) {
            *piece = format!("%{}", level + 1);
        }
    }
    (ListLevel::new(format, pieces.concat()), number)
}

/// Words, numbers and what stands between them, escaped for a template.
fn split(label: &str) -> Vec<String> {
    let class = |letter: char| (letter.is_alphanumeric(), letter.is_ascii(), "第章条節项項".contains(letter));
    let letters: Vec<char> = label.chars().take(64).collect();
    let pieces = letters.chunk_by(|one, other| class(*one) == class(*other));
    pieces.map(|piece| piece.iter().collect::<String>().replace('%', "%%")).collect()
}

fn number_in(word: &str, expected: Option<(NumberFormat, i32)>) -> Option<(NumberFormat, i32)> {
    if !word.starts_with(char::is_alphanumeric) {
        return None;
    }
    if let Some(expected) = expected.filter(|(format, number)| format.spell(*number) == word) {
        return Some(expected);
    }
    if let Ok(number) = word.parse() {
        let padded = word.len() == 2 && word.starts_with('0');
        return Some((if padded { NumberFormat::DecimalZero } else { NumberFormat::Decimal }, number));
    }
    SPELLINGS.get(word).copied()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn labels_give_their_definitions() {
        let read = |label, outer: &[&str], expected| {
            let (level, number) = infer(label, &outer.iter().map(|&text| text.into()).collect::<Vec<_>>(), expected);
            (level.format, level.template, number)
        };
        assert_eq!(read("2.3)", &["2"], None), (NumberFormat::Decimal, "%1.%2)".into(), 3));
        assert_eq!(read("i.", &[], None), (NumberFormat::LowerRoman, "%1.".into(), 1));
        assert_eq!(read("i.", &[], Some((NumberFormat::LowerLetter, 9))), (NumberFormat::LowerLetter, "%1.".into(), 9));
        assert_eq!(read("Article IV:", &[], None), (NumberFormat::UpperRoman, "Article %1:".into(), 4));
        assert_eq!(read("o", &[], None).0, NumberFormat::Bullet);
    }
}
