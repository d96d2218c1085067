//! Appends property modifiers.

use docarc_model::Length;

use crate::bytes::Put;

/// Word refuses distances of more than 22 inches.
pub(super) const FARTHEST: i32 = 31680;

pub(super) fn twips(length: Length) -> i32 {
    length.twips().clamp(-FARTHEST, FARTHEST)
}

pub(super) trait Modifiers: Put {
    /// A modifier with a number, whose size follows from its code.
    fn set(&mut self, code: u16, value: impl Into<i32>) -> &mut Self {
        let size = [1, 1, 2, 4, 2, 2, 0, 3][usize::from(code >> 13)];
        self.u16(code).bytes(&value.into().to_le_bytes()[..size])
    }

    /// A modifier with a record, after its size if that is variable.
    fn set_record(&mut self, code: u16, record: &[u8]) -> &mut Self {
        self.u16(code);
        if code >> 13 == 6 {
            self.u8(record.len() as u8);
        }
        self.bytes(record)
    }
}

impl Modifiers for Vec<u8> {}
