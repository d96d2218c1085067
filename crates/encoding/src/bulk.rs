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
    let (mut buffers, mut malformed) = ([[0; BUFFER + 4]; 2], 0);
    text.reserve(bytes.len() + bytes.len() / 2);
    while !bytes.is_empty() {
        // Each look-up waits for the one before it, so two stretches side by side take little longer than one.
        let lanes = [(); 2].map(|()| take_characters(&mut bytes, BUFFER / 4));
        let progress = table.fill(lanes, &mut buffers);
        for ((lane, buffer), (mut read, mut written)) in lanes.into_iter().zip(&mut buffers).zip(progress) {
            loop {
                text.push_str(simdutf8::basic::from_utf8(&buffer[..written]).expect("the table holds UTF-8"));
                let mut rest = &lane[read..];
                if rest.is_empty() {
                    break;
                }
                let [(length, filled)] = table.fill([rest], std::array::from_mut(buffer));
                (read, written) = (read + length, filled);
                if length == 0 {
                    let rare = take_characters(&mut rest, 0);
                    malformed += encoding.decode_directly(rare, text);
                    read += rare.len();
                }
            }
        }
    }
    malformed
}

/// Takes at least so many bytes, up to one that no encoding has inside a character.
fn take_characters<'a>(bytes: &mut &'a [u8], least: usize) -> &'a [u8] {
    let end = bytes.iter().skip(least).position(|&byte| byte < b'0').map_or(bytes.len(), |at| least + at + 1);
    bytes.split_off(..end).unwrap_or_default()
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

    /// Decodes until one lane meets a rare code or its last byte, and gives the numbers of bytes read and written.
    fn fill<const N: usize>(&self, lanes: [&[u8]; N], buffers: &mut [[u8; BUFFER + 4]; N]) -> [(usize, usize); N] {
        let mut progress = [(0, 0); N];
        loop {
            for lane in 0..N {
                let (read, written) = progress[lane];
                let Some(&[first, second]) = lanes[lane].get(read..read + 2) else { return progress };
                let cell = self.cells[usize::from(first) << 8 | usize::from(second)];
                if cell[3] == 0 || written >= BUFFER {
                    return progress;
                }
                buffers[lane][written..written + 4].copy_from_slice(&cell);
                progress[lane] = (read + usize::from(self.widths[usize::from(first)]), written + usize::from(cell[3]));
            }
        }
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
