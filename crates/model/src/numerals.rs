//! Spells numbers in each [`NumberFormat`].

use crate::NumberFormat;

const LATIN: &str = "abcdefghijklmnopqrstuvwxyz";
const CYRILLIC: &str = "абвгдежзиклмнопрстуфхцчшщыэюя";
const GREEK: &str = "αβγδεζηθικλμνξοπρστυφχψω";
const AIUEO: &str = "アイウエオカキクケコサシスセソタチツテトナニヌネノハヒフヘホマミムメモヤユヨラリルレロワヲン";
const IROHA: &str = "イロハニホヘトチリヌルヲワカヨタレソツネナラムウヰノオクヤマケフコエテアサキユメミシヱヒモセスン";

impl NumberFormat {
    /// Spells a number. One that the format cannot spell comes out in digits.
    pub fn spell(self, number: i32) -> String {
        let count = usize::try_from(number).unwrap_or(0);
        match (self, number) {
            (Self::Bullet | Self::None, _) => String::new(),
            (Self::DecimalZero, 0..=9) => format!("0{number}"),
            (Self::LowerLetter, 1..=780) => letters(LATIN, count),
            (Self::LowerCyrillic, 1..=780) => letters(CYRILLIC, count),
            (Self::LowerGreek, 1..=780) => letters(GREEK, count),
            (Self::Aiueo, 1..=780) => letters(AIUEO, count),
            (Self::Iroha, 1..=780) => letters(IROHA, count),
            (Self::LowerRoman, 1..=3999) => roman(count),
            (Self::UpperLetter, _) => Self::LowerLetter.spell(number).to_uppercase(),
            (Self::UpperCyrillic, _) => Self::LowerCyrillic.spell(number).to_uppercase(),
            (Self::UpperRoman, _) => Self::LowerRoman.spell(number).to_uppercase(),
            (Self::Ordinal, 1..) => format!("{number}{}", ordinal_suffix(count)),
            (Self::FullWidth, 0..) => {
                number.to_string().chars().filter_map(|digit| char::from_u32(digit as u32 + 0xfee0)).collect()
            }
            (Self::Circled, 1..=20) => ('①'..).nth(count - 1).into_iter().collect(),
            (Self::Ideographic, 1..=9999) => ideographic(count),
            _ => itoa::Buffer::new().format(number).to_owned(),
        }
    }
}

/// Past the alphabet's end the letter is repeated, as word processors do.
fn letters(alphabet: &str, number: usize) -> String {
    let length = alphabet.chars().count();
    alphabet.chars().nth((number - 1) % length).into_iter().cycle().take(number.div_ceil(length)).collect()
}

fn roman(mut number: usize) -> String {
    let values = [1000, 900, 500, 400, 100, 90, 50, 40, 10, 9, 5, 4, 1];
    let mut spelled = String::new();
    for (value, numeral) in values.into_iter().zip("m cm d cd c xc l xl x ix v iv i".split(' ')) {
        spelled.extend(std::iter::repeat_n(numeral, number / value));
        number %= value;
    }
    spelled
}

fn ordinal_suffix(number: usize) -> &'static str {
    match (number % 100, number % 10) {
        (11..=13, _) => "th",
        (_, 1) => "st",
        (_, 2) => "nd",
        (_, 3) => "rd",
        _ => "th",
    }
}

fn ideographic(number: usize) -> String {
    let mut spelled = String::new();
    for (value, unit) in [(1000, "千"), (100, "百"), (10, "十"), (1, "")] {
        let digit = number / value % 10;
        if digit > 1 || (digit == 1 && value == 1) {
            spelled.extend("一二三四五六七八九".chars().nth(digit - 1));
        }
        if digit > 0 {
            spelled.push_str(unit);
        }
    }
    spelled
}

#[cfg(test)]
mod tests {
    use crate::NumberFormat::*;

    #[test]
    fn numbers_are_spelled() {
        let cases = [
            (UpperRoman, 1994, "MCMXCIV"),
            (LowerLetter, 28, "bb"),
            (LowerLetter, 0, "0"),
            (Ordinal, 112, "112th"),
            (Ideographic, 2011, "二千十一"),
            (FullWidth, 10, "１０"),
            (Circled, 20, "⑳"),
            (Iroha, 3, "ハ"),
            (UpperRoman, i32::MIN, "-2147483648"),
        ];
        for (format, number, expected) in cases {
            assert_eq!(format.spell(number), expected);
        }
    }
}
