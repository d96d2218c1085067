//! Single property modifiers (sprms), in which all formatting is stored. Word 6's are given Word 97's codes.

use docarc_model::Length;

use crate::bytes::{Get, take};

macro_rules! codes {
    ($($name:ident = $code:literal $(from $old:literal)?,)*) => {
        $(pub(crate) const $name: u16 = $code;)*

        /// Zero for a property that is not read.
        fn from_word6(old: u8) -> u16 {
            match old {
                $($($old => $name,)?)*
                _ => 0,
            }
        }
    };
}

// A name that ends in 80 has a richer successor, which follows it in files of Word 2000 and later.
codes! {
    C_DELETED = 0x0800 from 65,
    C_INSERTED = 0x0801 from 66,
    C_LOCATION = 0x6a03 from 68,
    C_DATA = 0x0806 from 71,
    C_SYMBOL = 0x6a09 from 74,
    C_OLE = 0x080a from 75,
    C_HIGHLIGHT = 0x2a0c,
    C_STYLE = 0x4a30 from 80,
    C_PLAIN = 0x2a33 from 83,
    C_BOLD = 0x0835 from 85,
    C_ITALIC = 0x0836 from 86,
    C_STRIKE = 0x0837 from 87,
    C_OUTLINE = 0x0838 from 88,
    C_SHADOW = 0x0839 from 89,
    C_SMALL_CAPS = 0x083a from 90,
    C_CAPS = 0x083b from 91,
    C_HIDDEN = 0x083c from 92,
    C_ONLY_FONT = 0x4a3d from 93,
    C_UNDERLINE = 0x2a3e from 94,
    C_SPACING = 0x8840 from 96,
    C_ONLY_LANGUAGE = 0x4a41 from 97,
    C_COLOR_80 = 0x2a42 from 98,
    C_SIZE = 0x4a43 from 99,
    C_RAISE = 0x4845 from 101,
    C_SCRIPT = 0x2a48 from 104,
    C_FONT = 0x4a4f,
    C_EAST_ASIAN_FONT = 0x4a50,
    C_OTHER_FONT = 0x4a51,
    C_DOUBLE_STRIKE = 0x2a53,
    C_IMPRINT = 0x0854,
    C_SPECIAL = 0x0855 from 117,
    C_EMBOSS = 0x0858,
    C_RIGHT_TO_LEFT = 0x085a,
    C_COMPLEX_BOLD = 0x085c,
    C_COMPLEX_ITALIC = 0x085d,
    C_COMPLEX_FONT = 0x4a5e,
    C_COMPLEX_LANGUAGE = 0x485f,
    C_COMPLEX_SIZE = 0x4a61,
    C_SHADING_80 = 0x4866,
    C_LANGUAGE_80 = 0x486d,
    C_COLOR = 0x6870,
    C_SHADING = 0xca71,
    C_LANGUAGE = 0x4873,
    C_UNDERLINE_COLOR = 0x6877,
    C_COMPLEX = 0x0882,

    P_STYLE = 0x4600 from 2,
    P_ALIGNMENT_80 = 0x2403 from 5,
    P_KEEP_TOGETHER = 0x2405 from 7,
    P_KEEP_WITH_NEXT = 0x2406 from 8,
    P_PAGE_BREAK = 0x2407 from 9,
    P_LIST_LEVEL = 0x260a,
    P_LIST = 0x460b,
    P_OLD_NUMBERING = 0xc63e from 12,
    P_OLD_LEVEL = 0x25ff from 13,
    P_TABS = 0xc60d from 15,
    P_END_INDENT_80 = 0x840e from 16,
    P_START_INDENT_80 = 0x840f from 17,
    P_NEST_80 = 0x4610 from 18,
    P_FIRST_INDENT_80 = 0x8411 from 19,
    P_LINE_SPACING = 0x6412 from 20,
    P_BEFORE = 0xa413 from 21,
    P_AFTER = 0xa414 from 22,
    P_NEARBY_TABS = 0xc615 from 23,
    P_IN_TABLE = 0x2416 from 24,
    P_ROW_END = 0x2417 from 25,
    P_FRAME_X = 0x8418 from 26,
    P_FRAME_Y = 0x8419 from 27,
    P_TOP_80 = 0x6424 from 38,
    P_LEFT_80 = 0x6425 from 39,
    P_BOTTOM_80 = 0x6426 from 40,
    P_RIGHT_80 = 0x6427 from 41,
    P_DROP_CAP = 0x442c from 46,
    P_SHADING_80 = 0x442d from 47,
    P_OUTLINE_LEVEL = 0x2640,
    P_RIGHT_TO_LEFT = 0x2441,
    P_HUGE_80 = 0x6645,
    P_HUGE = 0x6646,
    P_DEPTH = 0x6649,
    P_DEPTH_CHANGE = 0x664a,
    P_INNER_CELL_END = 0x244b,
    P_INNER_ROW_END = 0x244c,
    P_SHADING = 0xc64d,
    P_TOP = 0xc64e,
    P_RIGHT = 0xc651,
    P_AUTOMATIC_BEFORE = 0x245b,
    P_AUTOMATIC_AFTER = 0x245c,
    P_END_INDENT = 0x845d,
    P_START_INDENT = 0x845e,
    P_NEST = 0x465f,
    P_FIRST_INDENT = 0x8460,
    P_ALIGNMENT = 0x2461,
    P_TABLE_PROPERTIES = 0x646b,
    P_CONTEXTUAL_SPACING = 0x246d,

    T_ALIGNMENT_80 = 0x5400 from 182,
    T_LEFT = 0x9601 from 183,
    T_HALF_GAP = 0x9602 from 184,
    T_HEADER = 0x3404 from 186,
    T_BORDERS_80 = 0xd605 from 187,
    T_OLDEST_CELLS = 0xd606 from 188,
    T_HEIGHT = 0x9407 from 189,
    T_CELLS = 0xd608 from 190,
    T_SHADINGS_80 = 0xd609 from 191,
    T_RIGHT_TO_LEFT = 0x560b,
    T_SHADINGS_FROM_44 = 0xd60c,
    T_SHADINGS = 0xd612,
    T_BORDERS = 0xd613,
    T_WIDTH = 0xf614,
    T_SHADINGS_FROM_22 = 0xd616,
    T_TOP_COLORS = 0xd61a,
    T_RIGHT_COLORS = 0xd61d,
    T_SET_BORDERS_80 = 0xd620 from 193,
    T_INSERT = 0x7621 from 194,
    T_DELETE = 0x5622 from 195,
    T_SET_WIDTH = 0x7623 from 196,
    T_MERGE = 0x5624 from 197,
    T_SPLIT = 0x5625 from 198,
    T_SET_SHADING_80 = 0x7627 from 200,
    T_VERTICAL_MERGE = 0xd62b,
    T_VERTICAL_ALIGNMENT = 0xd62c,
    T_SET_SHADING = 0xd62d,
    T_SET_BORDERS = 0xd62f,
    T_SET_PADDING = 0xd632,
    T_PADDING = 0xd634,
    T_ALIGNMENT = 0x548a,

    S_START = 0x3009 from 142,
    S_TITLE_PAGE = 0x300a from 143,
    S_COLUMNS = 0x500b from 144,
    S_COLUMN_GAP = 0x900c from 145,
    S_NUMBER_FORMAT = 0x300e from 147,
    S_RESTART = 0x3011 from 150,
    S_OLD_HEADERS = 0x3014 from 153,
    S_HEADER_DISTANCE = 0xb017 from 156,
    S_FOOTER_DISTANCE = 0xb018 from 157,
    S_FIRST_NUMBER = 0x501c from 161,
    S_ORIENTATION = 0x301d from 162,
    S_WIDTH = 0xb01f from 164,
    S_HEIGHT = 0xb020 from 165,
    S_LEFT = 0xb021 from 166,
    S_RIGHT = 0xb022 from 167,
    S_TOP = 0x9023 from 168,
    S_BOTTOM = 0x9024 from 169,
    S_LINE_NUMBER_STEP = 0x5015 from 154,
    S_TOP_BORDER_80 = 0x702b,
    S_RIGHT_BORDER_80 = 0x702e,
    S_TOP_BORDER = 0xd234,
    S_RIGHT_BORDER = 0xd237,
    S_GUTTER = 0xb025 from 170,
    S_TEXT_FLOW = 0x5033,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Version {
    /// Word 6 and Word 95.
    Word6,
    /// Their Far East editions, which have more fonts for each character.
    Word6FarEast,
    /// Word 97 and later.
    Word97,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Sprm<'a> {
    pub(crate) code: u16,
    /// Without the size that a variable one starts with.
    pub(crate) operand: &'a [u8],
}

impl Sprm<'_> {
    pub(crate) fn byte(self) -> u8 {
        self.operand.u8_at(0)
    }

    pub(crate) fn flag(self) -> bool {
        self.byte() != 0
    }

    pub(crate) fn word(self) -> u16 {
        self.operand.u16_at(0)
    }

    pub(crate) fn twips(self) -> Length {
        Length::from_twips(self.operand.i16_at(0))
    }

    /// The modifier that a piece holds in two bytes. Its codes are mostly Word 6's in every version.
    pub(crate) fn from_piece(short: &[u8], version: Version) -> Sprm<'_> {
        let code = match (short.u8_at(0) >> 1, version) {
            (0x0c, Version::Word97) => P_LIST_LEVEL,
            (0x4d, Version::Word97) => C_HIGHLIGHT,
            (0x73, Version::Word97) => C_DOUBLE_STRIKE,
            (0x78, Version::Word97) => P_OUTLINE_LEVEL,
            (0x0d | 0x0f | 0x50, Version::Word97) => 0,
            (old, _) => from_word6(old),
        };
        Sprm { code, operand: short.after(1) }
    }
}

/// The modifiers in a list of them, up to one that is cut off.
pub(crate) fn parse(mut rest: &[u8], version: Version) -> impl Iterator<Item = Sprm<'_>> + Clone {
    std::iter::from_fn(move || {
        let (code, size) = if version == Version::Word97 {
            let code = u16::from_le_bytes(*take(&mut rest, 2).first_chunk()?);
            (code, [Some(1), Some(1), Some(2), Some(4), Some(2), Some(2), None, Some(3)][usize::from(code >> 13)])
        } else {
            match (*rest.split_off_first()?, version) {
                (old @ 111..=113, Version::Word6FarEast) => {
                    ([C_FONT, C_EAST_ASIAN_FONT, C_OTHER_FONT][usize::from(old - 111)], Some(2))
                }
                (old, _) => (from_word6(old), word6_size(old)),
            }
        };
        let size = size.unwrap_or_else(|| take_size(code, &mut rest));
        Some(Sprm { code, operand: rest.split_off(..size)? })
    })
}

fn take_size(code: u16, rest: &mut &[u8]) -> usize {
    if matches!(code, T_CELLS | T_OLDEST_CELLS) {
        return take(rest, 2).size16(0).saturating_sub(1);
    }
    match take(rest, 1).size8(0) {
        255 if code == P_NEARBY_TABS => {
            let removed = 1 + 4 * rest.size8(0);
            removed + 1 + 3 * rest.size8(removed)
        }
        size => size,
    }
}

/// `None` if the operand gives its own size.
fn word6_size(old: u8) -> Option<usize> {
    Some(match old {
        0 | 52 | 83 | 163 => 0,
        4..=11 | 13 | 14 | 24 | 25 | 29 | 37 | 44 | 50 | 51 | 53..=58 | 65..=67 | 71 | 75 | 85..=92 | 94 | 98 => 1,
        100 | 102 | 104 | 117..=119 | 131 | 132 | 138 | 139 | 142 | 143 | 146 | 147 | 150..=153 | 158 | 159 => 1,
        162 | 185 | 186 => 1,
        2 | 16..=19 | 21 | 22 | 26..=28 | 30..=36 | 38..=43 | 45..=49 | 69 | 72 | 80 | 93 | 96 | 97 | 99 | 101 => 2,
        107 | 109 | 110 | 121..=124 | 140 | 141 | 144 | 145 | 148 | 149 | 154..=157 | 160 | 161 | 164..=171 => 2,
        182..=184 | 189 | 195 | 197 | 198 => 2,
        73 | 95 | 136 | 137 => 3,
        20 | 70 | 192 | 194 | 196 | 200 => 4,
        193 | 199 => 5,
        187 => 12,
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn codes(bytes: &[u8], version: Version) -> Vec<(u16, usize)> {
        parse(bytes, version).map(|sprm| (sprm.code, sprm.operand.len())).collect()
    }

    #[test]
    fn both_versions_give_the_same_codes() {
        let expected = [(C_BOLD, 1), (T_CELLS, 2), (C_SIZE, 2)];
        assert_eq!(codes(&[0x35, 8, 1, 8, 0xd6, 3, 0, 0, 0, 0x43, 0x4a, 24, 0, 0x43], Version::Word97), expected);
        assert_eq!(codes(&[85, 1, 190, 3, 0, 0, 0, 99, 24, 0, 99, 1], Version::Word6), expected);
    }

    #[test]
    fn a_long_change_of_tabs_is_measured_by_its_counts() {
        let bytes = [0x15, 0xc6, 255, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0x35, 8, 1];
        assert_eq!(codes(&bytes, Version::Word97), [(P_NEARBY_TABS, 9), (C_BOLD, 1)]);
    }
}
