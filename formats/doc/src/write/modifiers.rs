//! Appends property modifiers.

use crate::bytes::Put;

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
