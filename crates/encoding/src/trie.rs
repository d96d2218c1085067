//! Multi-byte encodings that are read from a generated table, in place.
//!
//! A table is a row of little-endian 16-bit words: the root's cell, the number of nodes, the place of each node and
//! of each string, and then those records. A node is its first byte, its length and a cell for each byte. A string is
//! its length and its UTF-16 units. A cell is a character, `D800 + n` for a string, `DC00 + n` for a node, or `FFFF`.

pub(crate) struct Trie(&'static [u8]);

pub(crate) static MAC_JAPANESE: Trie = Trie(include_bytes!("../tables/mac_japanese.trie"));
pub(crate) static SHIFT_JIS_2004: Trie = Trie(include_bytes!("../tables/shift_jis_2004.trie"));
pub(crate) static EUC_JIS_2004: Trie = Trie(include_bytes!("../tables/euc_jis_2004.trie"));
pub(crate) static JOHAB: Trie = Trie(include_bytes!("../tables/johab.trie"));
pub(crate) static EUC_TW: Trie = Trie(include_bytes!("../tables/euc_tw.trie"));

const FIRST_STRING: usize = 0xD800;
const FIRST_NODE: usize = 0xDC00;
const NODES: std::ops::Range<usize> = FIRST_NODE..0xE000;
const NOTHING: usize = 0xFFFF;

impl Trie {
    pub(crate) fn decode(&self, mut bytes: &[u8], text: &mut String) -> usize {
        let mut malformed = 0;
        while !bytes.is_empty() {
            let (mut cell, mut length) = (self.word(0), 0);
            while NODES.contains(&cell) && length < bytes.len() {
                cell = self.step(cell, bytes[length]);
                length += 1;
            }
            if cell == NOTHING || NODES.contains(&cell) {
                // An ASCII byte that fails to finish a code is a character of its own.
                length -= usize::from(length > 1 && bytes[length - 1].is_ascii());
                text.push(char::REPLACEMENT_CHARACTER);
                malformed += 1;
            } else if let Some(character) = char::from_u32(cell as u32) {
                text.push(character);
            } else {
                let at = self.word(2 + self.word(1) + cell - FIRST_STRING);
                text.extend(char::decode_utf16((1..=self.word(at)).map(|unit| self.word(at + unit) as u16)).flatten());
            }
            bytes = &bytes[length..];
        }
        malformed
    }

    fn step(&self, node: usize, byte: u8) -> usize {
        let at = self.word(2 + node - FIRST_NODE);
        match usize::from(byte).checked_sub(self.word(at)) {
            Some(index) if index < self.word(at + 1) => self.word(at + 2 + index),
            _ => NOTHING,
        }
    }

    fn word(&self, at: usize) -> usize {
        usize::from(u16::from_le_bytes(self.0.as_chunks().0[at]))
    }
}
