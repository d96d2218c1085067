//! Numeric codes and limits that RTF and Word's own formats share.

use docarc_encoding::Encoding;
use docarc_model::{CharStyle, Color, Length, NumberFormat, Timestamp};

/// The space before or after a paragraph whose spacing is automatic, as a browser's is.
pub const AUTOMATIC_SPACING: Length = Length::from_points(14.0);

/// The greatest distance that Word takes, in twips: 22 inches.
pub const FARTHEST: i32 = 31_680;

/// A length in twips, within what Word takes.
pub fn twips(length: Length) -> i32 {
    length.twips().clamp(-FARTHEST, FARTHEST)
}

/// A font size in half points, within what Word takes. An unset one is 12 points.
pub fn half_points(style: &CharStyle) -> i32 {
    style.size.map_or(24, |size| size.half_points().clamp(2, 3276))
}

/// Each format's code and its name in WordprocessingML. A format's first row is the one that is written.
const NUMBER_FORMATS: &[(NumberFormat, u8, &str)] = &[
    (NumberFormat::Decimal, 0, "decimal"),
    (NumberFormat::UpperRoman, 1, "upperRoman"),
    (NumberFormat::LowerRoman, 2, "lowerRoman"),
    (NumberFormat::UpperLetter, 3, "upperLetter"),
    (NumberFormat::LowerLetter, 4, "lowerLetter"),
    (NumberFormat::Ordinal, 5, "ordinal"),
    (NumberFormat::Ideographic, 11, "japaneseCounting"),
    (NumberFormat::Ideographic, 10, "ideographDigital"),
    (NumberFormat::Ideographic, 33, "taiwaneseCounting"),
    (NumberFormat::Ideographic, 35, "taiwaneseCountingThousand"),
    (NumberFormat::Ideographic, 37, "chineseCounting"),
    (NumberFormat::Ideographic, 39, "chineseCountingThousand"),
    (NumberFormat::Aiueo, 20, "aiueoFullWidth"),
    (NumberFormat::Aiueo, 12, "aiueo"),
    (NumberFormat::Iroha, 21, "irohaFullWidth"),
    (NumberFormat::Iroha, 13, "iroha"),
    (NumberFormat::FullWidth, 14, "decimalFullWidth"),
    (NumberFormat::FullWidth, 19, "decimalFullWidth2"),
    (NumberFormat::Decimal, 15, "decimalHalfWidth"),
    (NumberFormat::Circled, 18, "decimalEnclosedCircle"),
    (NumberFormat::Circled, 28, "decimalEnclosedCircleChinese"),
    (NumberFormat::DecimalZero, 22, "decimalZero"),
    (NumberFormat::Bullet, 23, "bullet"),
    (NumberFormat::LowerCyrillic, 58, "russianLower"),
    (NumberFormat::UpperCyrillic, 59, "russianUpper"),
    (NumberFormat::None, 255, "none"),
];

/// The format that a code stands for, if the model has it.
pub fn number_format(code: i32) -> Option<NumberFormat> {
    NUMBER_FORMATS.iter().find(|row| i32::from(row.1) == code).map(|row| row.0)
}

/// The format that a WordprocessingML name stands for, if the model has it.
pub fn named_number_format(name: &str) -> Option<NumberFormat> {
    NUMBER_FORMATS.iter().find(|row| row.2 == name).map(|row| row.0)
}

/// A format's code and WordprocessingML name, if Word has it.
pub fn number_format_code(format: NumberFormat) -> Option<(u8, &'static str)> {
    NUMBER_FORMATS.iter().find(|row| row.0 == format).map(|row| (row.1, row.2))
}

/// The model's template for a label in which the characters 0 to 8 stand for the levels' numbers.
pub fn label_template(label: impl Iterator<Item = char>) -> String {
    let mut template = String::new();
    for character in label {
        match character {
            '\0'..='\u{8}' => template.extend(['%', char::from(character as u8 + b'1')]),
            '%' => template.push_str("%%"),
            _ => template.push(character),
        }
    }
    template
}

/// The encoding of a font's character set. `None` for the default and symbol sets, and unknown ones.
pub fn charset_encoding(charset: i32) -> Option<Encoding> {
    const MAC_PAGES: [u32; 13] =
        [10000, 10001, 10003, 10008, 10002, 0, 10005, 10004, 10006, 10081, 10021, 10029, 10007];
    Encoding::for_code_page(match charset {
        0 => 1252,
        77..=89 => MAC_PAGES[(charset - 77) as usize],
        128 => 932,
        129 => 949,
        130 => 1361,
        134 => 936,
        136 => 950,
        161 => 1253,
        162 => 1254,
        163 => 1258,
        177 | 181 => 1255,
        178..=180 => 1256,
        186 => 1257,
        204 => 1251,
        222 => 874,
        238 => 1250,
        254 => 437,
        255 => 850,
        _ => return None,
    })
}

/// Word's sixteen colours, whose codes count from 1, with their names in WordprocessingML.
pub const PALETTE: [(Color, &str); 16] = [
    (Color::from_rgb(0x000000), "black"),
    (Color::from_rgb(0x0000ff), "blue"),
    (Color::from_rgb(0x00ffff), "cyan"),
    (Color::from_rgb(0x00ff00), "green"),
    (Color::from_rgb(0xff00ff), "magenta"),
    (Color::from_rgb(0xff0000), "red"),
    (Color::from_rgb(0xffff00), "yellow"),
    (Color::from_rgb(0xffffff), "white"),
    (Color::from_rgb(0x000080), "darkBlue"),
    (Color::from_rgb(0x008080), "darkCyan"),
    (Color::from_rgb(0x008000), "darkGreen"),
    (Color::from_rgb(0x800080), "darkMagenta"),
    (Color::from_rgb(0x800000), "darkRed"),
    (Color::from_rgb(0x808000), "darkYellow"),
    (Color::from_rgb(0x808080), "darkGray"),
    (Color::from_rgb(0xc0c0c0), "lightGray"),
];

/// The flat colour of a shading whose pattern covers a share (0 to 1) of its fill. Unset colours are black on white.
pub fn shading(pattern: Option<Color>, fill: Option<Color>, share: f64) -> Option<Color> {
    if share > 0.0 { Some(pattern.unwrap_or(Color::BLACK).over(fill.unwrap_or(Color::WHITE), share)) } else { fill }
}

/// A bookmark's name within Word's 40 characters. A longer one ends in a checksum, so that links still find it.
pub fn bookmark_name(name: &str) -> String {
    if name.encode_utf16().count() <= 40 {
        return name.to_owned();
    }
    let checksum = name.bytes().fold(0x811c_9dc5_u32, |sum, byte| (sum ^ u32::from(byte)).wrapping_mul(0x0100_0193));
    format!("{}_{checksum:08x}", &name[..name.floor_char_boundary(31)])
}

/// The moment in a packed date and time.
pub fn unpack_date(packed: u32) -> Option<Timestamp> {
    let bits = |from: u32, count: u32| (packed >> from & ((1 << count) - 1)).cast_signed();
    Timestamp::from_parts([1900 + bits(20, 9), bits(16, 4), bits(11, 5), bits(6, 5), bits(0, 6), 0])
}

/// A moment as a packed date and time, to the minute.
pub fn pack_date(moment: Timestamp) -> u32 {
    let [year, month, day, hour, minute, _] = moment.parts();
    ((year - 1900).clamp(0, 511) << 20 | month << 16 | day << 11 | hour << 6 | minute).cast_unsigned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn long_bookmark_names_stay_apart() {
        let [one, other] = ["1", "2"].map(|end| bookmark_name(&("x".repeat(50) + end)));
        assert!(one != other && one.len() == 40);
    }

    #[test]
    fn dates_unpack() {
        let moment = unpack_date(0x0782_eb1e).unwrap();
        assert_eq!(moment.to_string(), "2020-02-29T12:30:00Z");
        assert_eq!(pack_date(moment), 0x0782_eb1e);
    }
}
