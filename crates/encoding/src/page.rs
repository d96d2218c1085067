//! Encodings of one byte for each character.

/// The character of each byte, or U+FFFD.
pub(crate) struct Page([char; 256]);

impl Page {
    /// `tail` holds the characters of the last bytes; the bytes before them stand for themselves.
    pub(crate) const fn new(tail: &str) -> Self {
        let tail = tail.as_bytes();
        let mut cells = ['\0'; 256];
        let (mut cell, mut end) = (256, tail.len());
        while cell > 0 {
            cell -= 1;
            let mut point = cell as u32;
            if end > 0 {
                let mut shift = 0;
                point = 0;
                end -= 1;
                while tail[end] & 0xC0 == 0x80 {
                    point |= (tail[end] as u32 & 0x3F) << shift;
                    shift += 6;
                    end -= 1;
                }
                point |= (tail[end] as u32 & (0x7F >> tail[end].leading_ones())) << shift;
            }
            cells[cell] = char::from_u32(point).expect("a string holds only characters");
        }
        Self(cells)
    }

    pub(crate) fn decode(&self, bytes: &[u8], text: &mut String) -> usize {
        let mut malformed = 0;
        text.extend(bytes.iter().map(|&byte| {
            let character = self.0[usize::from(byte)];
            malformed += usize::from(character == char::REPLACEMENT_CHARACTER);
            character
        }));
        malformed
    }
}
