//! Builds small files from their parts, without the writer.

use docarc_package::ole;

pub(crate) const TEXT: usize = 0x800;

pub(crate) fn longs(numbers: &[usize]) -> Vec<u8> {
    numbers.iter().flat_map(|&number| (number as u32).to_le_bytes()).collect()
}

pub(crate) fn wide(text: &str) -> Vec<u8> {
    text.encode_utf16().flat_map(u16::to_le_bytes).collect()
}

pub(crate) struct Built {
    is_old: bool,
    pub(crate) main: Vec<u8>,
    pub(crate) data: Vec<u8>,
}

impl Built {
    pub(crate) fn word97(text: &[u8]) -> Self {
        Self::new(false, &[0xec, 0xa5, 0xc1], text).set(0x98, &[93]).set(0x4c, &longs(&[text.len()]))
    }

    pub(crate) fn word6(text: &[u8]) -> Self {
        Self::new(true, &[0xdc, 0xa5, 101], text).set(0x34, &longs(&[text.len()]))
    }

    fn new(is_old: bool, start: &[u8], text: &[u8]) -> Self {
        let built = Self { is_old, main: [&[0; TEXT], text].concat(), data: Vec::new() };
        built.set(0, start).set(24, &longs(&[TEXT, TEXT + text.len()]))
    }

    pub(crate) fn set(mut self, at: usize, bytes: &[u8]) -> Self {
        self.main[at..][..bytes.len()].copy_from_slice(bytes);
        self
    }

    /// Adds the table at a position of the header.
    pub(crate) fn part(mut self, index: usize, bytes: &[u8]) -> Self {
        let (at, place) = (if self.is_old { 0x58 } else { 0x9a } + 8 * index, [self.main.len(), bytes.len()]);
        self.main.extend(bytes);
        self.set(at, &longs(&place))
    }

    /// Each stretch is a length in bytes with its modifiers.
    pub(crate) fn characters(self, stretches: &[(usize, &[u8])]) -> Self {
        self.page(12, 1, stretches, |list| [&[list.len() as u8], list].concat())
    }

    /// The modifiers follow a style's number.
    pub(crate) fn paragraphs(self, stretches: &[(usize, &[u8])]) -> Self {
        let (entry, prefix) = if self.is_old { (7, &[][..]) } else { (13, &[0][..]) };
        self.page(13, entry, stretches, |list| [prefix, &[list.len().div_ceil(2) as u8], list, &[0]].concat())
    }

    fn page(
        mut self,
        part: usize,
        entry: usize,
        stretches: &[(usize, &[u8])],
        store: impl Fn(&[u8]) -> Vec<u8>,
    ) -> Self {
        let (mut page, mut end, mut free) = ([0; 512], TEXT, 510);
        page[..4].copy_from_slice(&longs(&[TEXT]));
        page[511] = stretches.len() as u8;
        for (index, (length, list)) in stretches.iter().enumerate() {
            let stored = store(list);
            (end, free) = (end + length, (free - stored.len()) & !1);
            page[4 * index + 4..][..4].copy_from_slice(&longs(&[end]));
            page[4 * (stretches.len() + 1) + entry * index] = (free / 2) as u8;
            page[free..][..stored.len()].copy_from_slice(&stored);
        }
        self.main.resize(self.main.len().next_multiple_of(512), 0);
        let table = longs(&[TEXT, end, self.main.len() / 512]);
        self.main.extend(page);
        let size = if self.is_old { 10 } else { 12 };
        self.part(part, &table[..size])
    }

    /// Each piece is its first position, its stored offset and its modifier.
    pub(crate) fn pieces(self, lists: &[u8], pieces: &[(usize, usize, u16)], length: usize) -> Self {
        let starts: Vec<_> = pieces.iter().map(|piece| piece.0).chain([length]).collect();
        let records =
            pieces.iter().flat_map(|piece| [&[0, 0], &longs(&[piece.1])[..], &piece.2.to_le_bytes()].concat());
        let table: Vec<_> = longs(&starts).into_iter().chain(records).collect();
        let at = if self.is_old { 0x34 } else { 0x4c };
        self.set(at, &longs(&[length])).part(33, &[lists, &[2], &longs(&[table.len()]), &table].concat())
    }

    pub(crate) fn file(&self) -> Vec<u8> {
        ole::build([0; 16], &[("WordDocument", &self.main), ("0Table", &self.main), ("Data", &self.data)]).unwrap()
    }
}

/// The stored offset of Word 97's text of single bytes.
pub(crate) fn narrow(offset: usize) -> usize {
    1 << 30 | (2 * (TEXT + offset))
}
