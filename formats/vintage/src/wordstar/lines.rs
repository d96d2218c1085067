//! Cuts a file into lines, and a line into its codes.

use crate::END_OF_FILE;

/// From version 5, a file starts with a sequence of 128 bytes and type 0.
pub(super) const HEADER: [u8; 4] = [SEQUENCE, 0x7D, 0, 0];
pub(super) const SOFT_RETURN: u8 = 0x8D;
pub(super) const SOFT_SPACE: u8 = 0xA0;
const SEQUENCE: u8 = 0x1D;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Code<'a> {
    /// With its high bit.
    Byte(u8),
    /// A character of the code page.
    Extended(u8),
    /// A symmetrical sequence's type and content.
    Sequence(u8, &'a [u8]),
    /// The start of a sequence that does not end as it should.
    Broken,
}

impl<'a> Code<'a> {
    pub(super) fn take(rest: &mut &'a [u8]) -> Option<Self> {
        let (code, length) = match **rest {
            [0x1B, character, 0x1C, ..] => (Self::Extended(character), 3),
            [SEQUENCE, low, high, kind, ..] => {
                let length = usize::from(u16::from_le_bytes([low, high])) + 3;
                match rest.get(4..length).and_then(|inner| inner.strip_suffix(&[low, high, SEQUENCE])) {
                    Some(content) => (Self::Sequence(kind, content), length),
                    None => (Self::Broken, 4),
                }
            }
            [byte, ..] => (Self::Byte(byte), 1),
            [] => return None,
        };
        *rest = &rest[length..];
        Some(code)
    }
}

pub(super) struct Line<'a> {
    pub(super) bytes: &'a [u8],
    /// Whether the program broke the line, so that the paragraph goes on.
    pub(super) is_soft: bool,
}

/// The next line. After the last, `rest` starts with the end mark or is empty.
pub(super) fn take_line<'a>(rest: &mut &'a [u8]) -> Option<Line<'a>> {
    let start = *rest;
    while rest.first().is_some_and(|&byte| byte != END_OF_FILE) {
        let bytes = &start[..start.len() - rest.len()];
        if matches!(Code::take(rest), Some(Code::Byte(b'\n' | 0x8A))) {
            return Some(match bytes {
                [bytes @ .., end @ (b'\r' | SOFT_RETURN)] => Line { bytes, is_soft: *end == SOFT_RETURN },
                _ => Line { bytes, is_soft: false },
            });
        }
    }
    (rest.len() < start.len()).then(|| Line { bytes: &start[..start.len() - rest.len()], is_soft: false })
}
