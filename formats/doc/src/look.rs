//! Colours, shadings, borders and underlines, from and to their records.

use docarc_kit::word_codes::{self, PALETTE};
use docarc_model::{Alignment, Border, BorderKind, Color, Length, Sides, Underline};

use crate::bytes::Get;

const AUTOMATIC: [u8; 4] = [0, 0, 0, 0xff];

/// A kind's first row is the one that is written.
const UNDERLINES: [(Underline, u8); 17] = [
    (Underline::None, 0),
    (Underline::Single, 1),
    (Underline::Words, 2),
    (Underline::Double, 3),
    (Underline::Dotted, 4),
    (Underline::Thick, 6),
    (Underline::Dashed, 7),
    (Underline::DashDot, 9),
    (Underline::DashDotDot, 10),
    (Underline::Wave, 11),
    (Underline::Dotted, 20),
    (Underline::Dashed, 23),
    (Underline::DashDot, 25),
    (Underline::DashDotDot, 26),
    (Underline::Wave, 27),
    (Underline::Dashed, 39),
    (Underline::Wave, 43),
];

pub(crate) fn underline(code: u8) -> Underline {
    UNDERLINES.iter().find(|row| row.1 == code).map_or(Underline::Single, |row| row.0)
}

pub(crate) fn underline_code(kind: Underline) -> u8 {
    UNDERLINES.iter().find(|row| row.0 == kind).map_or(1, |row| row.1)
}

pub(crate) fn alignment(code: u8) -> Alignment {
    match code {
        0 => Alignment::Start,
        1 => Alignment::Center,
        2 => Alignment::End,
        _ => Alignment::Justify,
    }
}

pub(crate) fn alignment_code(alignment: Alignment) -> u8 {
    (0..4).find(|&code| self::alignment(code) == alignment).unwrap_or(0)
}

/// Word 97 counts alignment from the left even in right-to-left text.
pub(crate) fn mirrored(alignment: Alignment) -> Alignment {
    match alignment {
        Alignment::Start => Alignment::End,
        Alignment::End => Alignment::Start,
        other => other,
    }
}

/// The sides in the order in which Word stores them.
pub(crate) fn in_order<T>(sides: Sides<T>) -> [T; 4] {
    [sides.top, sides.left, sides.bottom, sides.right]
}

pub(crate) fn from_order<T>([top, left, bottom, right]: [T; 4]) -> Sides<T> {
    Sides { top, right, bottom, left }
}

pub(crate) fn palette_color(index: u8) -> Option<Color> {
    PALETTE.get(usize::from(index).wrapping_sub(1)).map(|row| row.0)
}

/// The nearest of the sixteen colours, for readers that know no others.
pub(crate) fn palette_index(color: Option<Color>) -> u8 {
    let Some(color) = color else { return 0 };
    let distance = |other: Color| {
        let pairs = [(color.red, other.red), (color.green, other.green), (color.blue, other.blue)];
        pairs.iter().map(|&(one, other)| u32::from(one.abs_diff(other)).pow(2)).sum::<u32>()
    };
    (1..).zip(PALETTE).min_by_key(|(_, row)| distance(row.0)).map_or(0, |(index, _)| index)
}

pub(crate) fn color(record: &[u8]) -> Option<Color> {
    match *record {
        [red, green, blue, flags, ..] if flags != 0xff => Some(Color { red, green, blue }),
        _ => None,
    }
}

pub(crate) fn color_record(color: Option<Color>) -> [u8; 4] {
    color.map_or(AUTOMATIC, |color| [color.red, color.green, color.blue, 0])
}

/// The flat colour of a shading in its short or its long form.
pub(crate) fn shading(record: &[u8]) -> Option<Color> {
    const COARSE: [u16; 14] = [0, 1000, 50, 100, 200, 250, 300, 400, 500, 600, 700, 750, 800, 900];
    const FINE: [u16; 28] = [
        25, 75, 125, 150, 175, 225, 275, 325, 350, 375, 425, 450, 475, 525, 550, 575, 625, 650, 675, 725, 775, 825,
        850, 875, 925, 950, 975, 970,
    ];
    let (ink, fill, pattern) = if record.len() < 10 {
        let bits = record.u16_at(0);
        (palette_color(bits as u8 & 31), palette_color((bits >> 5) as u8 & 31), usize::from(bits >> 10))
    } else {
        (color(record), color(record.after(4)), record.size16(8))
    };
    let per_mille = match pattern {
        0..14 => COARSE[pattern],
        14..35 => 333,
        35..63 => FINE[pattern - 35],
        _ => return None,
    };
    word_codes::shading(ink, fill, f64::from(per_mille) / 1000.0)
}

pub(crate) fn short_shading_record(fill: Option<Color>) -> u16 {
    u16::from(palette_index(fill)) << 5
}

pub(crate) fn shading_record(fill: Option<Color>) -> Vec<u8> {
    [&AUTOMATIC[..], &color_record(fill), &[0, 0]].concat()
}

/// A border in the form of Word 6, Word 97 or Word 2000, which differ in length.
pub(crate) fn border(record: &[u8]) -> Option<Border> {
    let (eighths, kind, color) = match *record {
        [_, _] => return word6_border(record.u16_at(0)),
        [eighths, kind, index, _] => (eighths, kind, palette_color(index)),
        _ => (record.u8_at(4), record.u8_at(5), color(record)),
    };
    let kind = match kind {
        0 | 0xff => return None,
        3 | 10..=19 | 21 => BorderKind::Double,
        6 => BorderKind::Dotted,
        7..=9 | 22 | 23 => BorderKind::Dashed,
        _ => BorderKind::Solid,
    };
    Some(Border::new(kind, Length::from_points(f64::from(eighths.max(2)) / 8.0), color))
}

fn word6_border(bits: u16) -> Option<Border> {
    let (kind, steps) = match (bits & 7, bits >> 3 & 3) {
        _ if bits == u16::MAX => return None,
        (6, _) => (BorderKind::Dotted, 1),
        (7, _) => (BorderKind::Dashed, 1),
        (_, 0) => return None,
        (steps, 2) => (BorderKind::Solid, 2 * steps),
        (steps, 3) => (BorderKind::Double, steps),
        (steps, _) => (BorderKind::Solid, steps),
    };
    Some(Border::new(kind, Length::from_twips(15 * i32::from(steps.max(1))), palette_color((bits >> 6) as u8 & 31)))
}

pub(crate) fn short_border_record(border: Option<Border>) -> [u8; 4] {
    let Some(border) = border else { return [0; 4] };
    let kind = match border.kind {
        BorderKind::Double => 3,
        BorderKind::Dotted => 6,
        BorderKind::Dashed => 7,
        _ => 1,
    };
    [(border.width.points() * 8.0).round().clamp(2.0, 96.0) as u8, kind, palette_index(border.color), 0]
}

pub(crate) fn border_record(border: Option<Border>) -> Vec<u8> {
    let [eighths, kind, ..] = short_border_record(border);
    [color_record(border.and_then(|border| border.color)), [eighths, kind, 0, 0]].concat()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pattern_is_mixed_with_its_fill() {
        assert_eq!(shading(&(8_u16 << 10).to_le_bytes()), Color::from_hex("7f7f7f"));
        assert_eq!(shading(&[0, 0, 0, 255, 1, 2, 3, 0, 0, 0]), Color::from_hex("010203"));
        assert_eq!(shading(&[0xff, 0xff]), None);
    }

    #[test]
    fn the_three_forms_of_a_border_agree() {
        let red = Some(Border::new(BorderKind::Double, Length::from_points(1.5), Color::from_hex("ff0000")));
        assert_eq!(border(&(2_u16 | 3 << 3 | 6 << 6).to_le_bytes()), red);
        assert_eq!(border(&[12, 3, 6, 0]), red);
        assert_eq!(border(&[255, 0, 0, 0, 12, 3, 0, 0]), red);
    }
}
