//! A faster way through long texts in double-byte encodings: one table look-up for each character, with no branch on
//! its kind. The table is built on first use from the encoding's own decoder, which still handles the rare codes.

use std::sync::OnceLock;

use crate::catalogue::ALL;
use crate::{Encoding, hangul};

/// The length from which building the table pays.
pub(crate) const WORTHWHILE: usize = 512 * 1024;
const BUFFER: usize = 16 * 1024;

struct Table {
    /// How many bytes a code has, by its first.
    widths: [u8; 256],
    /// By the next two bytes: up to three bytes of UTF-8, and then their number, which is 0 for a rare code.
    cells: Box<[[u8; 4]; 0x10000]>,
}

pub(crate) fn decode(encoding: Encoding, mut bytes: &[u8], text: &mut String) -> usize {
    static TABLES: [OnceLock<Table>; ALL.len()] = [const { OnceLock::new() }; ALL.len()];
    let table = TABLES[usize::from(encoding.0)].get_or_init(|| Table::build(encoding));
    let (mut buffer, mut malformed) = ([0; BUFFER + 4], 0);
    text.reserve(bytes.len() + bytes.len() / 2);
    while !bytes.is_empty() {
        let (mut read, written) = table.fill(bytes, &mut buffer);
        text.push_str(simdutf8::basic::from_utf8(&buffer[..written]).expect("the table holds UTF-8"));
        if read == 0 {
            // No encoding has these bytes inside a character.
            read = bytes.iter().position(|&byte| byte < b'0').map_or(bytes.len(), |at| at + 1);
            malformed += encoding.decode_directly(&bytes[..read], text);
        }
        bytes = &bytes[read..];
    }
    malformed
}

impl Table {
    fn build(encoding: Encoding) -> Self {
        let mut text = String::new();
        let mut cell = |code: &[u8]| {
            text.clear();
            let mut cell = [0; 4];
            if encoding.decode_directly(code, &mut text) == 0 && text.len() < 4 && !text.contains(hangul::FILLER) {
                cell[..text.len()].copy_from_slice(text.as_bytes());
                cell[3] = text.len() as u8;
            }
            cell
        };
        let (mut widths, mut cells) = ([1; 256], Vec::with_capacity(0x10000));
        for first in 0..=255 {
            match cell(&[first]) {
                [.., 0] => {
                    widths[usize::from(first)] = 2;
                    cells.extend((0..=255).map(|second| cell(&[first, second])));
                }
                alone => cells.extend([alone; 256]),
            }
        }
        Self { widths, cells: cells.try_into().expect("each pair of bytes has a cell") }
    }

    /// Decodes up to a rare code or the last byte, and gives the numbers of bytes read and written.
    fn fill(&self, bytes: &[u8], buffer: &mut [u8; BUFFER + 4]) -> (usize, usize) {
        let (mut read, mut written) = (0, 0);
        while written < BUFFER && read + 1 < bytes.len() {
            let first = usize::from(bytes[read]);
            let cell = self.cells[first << 8 | usize::from(bytes[read + 1])];
            if cell[3] == 0 {
                break;
            }
            buffer[written..written + 4].copy_from_slice(&cell);
            written += usize::from(cell[3]);
            read += usize::from(self.widths[first]);
        }
        (read, written)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_table_agrees_with_the_decoder() {
        let pairs = (0x8000..=0xFFFF_u16).flat_map(|pair| [pair.to_be_bytes(), *b"a "]);
        let mut bytes: Vec<u8> = pairs.flatten().collect();
        bytes.extend(b"\xA4\xD4\xA4\xB6\xA4\xD0\xA4\xD4 \x94\x39\xFC\x36 \x8F\xAB\xB1\x8E\xA2\xA1\xA1\xE0");
        for &encoding in ALL.iter().filter(|encoding| encoding.is_double_byte()) {
            let (mut fast, mut slow) = (String::new(), String::new());
            assert_eq!(decode(encoding, &bytes, &mut fast), encoding.decode_directly(&bytes, &mut slow));
            assert!(fast == slow, "{encoding}");
        }
    }
}
