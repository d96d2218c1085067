//! The file information block, and the table stream that it describes.

use docarc_kit::headers::HeadersWritten;
use docarc_kit::word_codes::FARTHEST;
use docarc_model::Document;

use crate::bytes::{Put, pad};
use crate::part::{Part, Story};

pub(super) const TEXT_START: usize = 0x800;
/// How many tables Word 97 has.
const PARTS: usize = 93;
const ENGLISH: u16 = 0x409;

pub(super) struct Fib {
    table: Vec<u8>,
    /// The offset and size of each table.
    parts: [(usize, usize); PARTS],
    lengths: [usize; 8],
}

impl Default for Fib {
    fn default() -> Self {
        Self { table: Vec::new(), parts: [(0, 0); PARTS], lengths: [0; 8] }
    }
}

impl Fib {
    pub(super) fn add(&mut self, part: Part, bytes: &[u8]) {
        pad(&mut self.table, 2);
        self.parts[part as usize] = (self.table.len(), bytes.len());
        self.table.bytes(bytes);
    }

    /// Adds bytes that follow the last table and do not count towards its size.
    pub(super) fn append(&mut self, bytes: &[u8]) {
        self.table.bytes(bytes);
    }

    pub(super) fn add_strings<'a>(
        &mut self,
        part: Part,
        extra_size: u16,
        strings: impl ExactSizeIterator<Item = (&'a str, Vec<u8>)>,
    ) {
        if strings.len() > 0 {
            let mut table = Vec::new();
            table.u16(0xffff).u16(strings.len() as u16).u16(extra_size);
            strings.for_each(|(string, extra)| _ = table.string(string).bytes(&extra));
            self.add(part, &table);
        }
    }

    pub(super) fn length(&self, story: Story) -> usize {
        self.lengths[story as usize]
    }

    pub(super) fn set_length(&mut self, story: Story, length: usize) {
        self.lengths[story as usize] = length;
    }

    /// All the text is one piece of UTF-16.
    pub(super) fn add_piece(&mut self, length: usize) {
        self.add(Part::Pieces, Vec::new().u8(2).u32(16).u32(0).size32(length).u16(0).size32(TEXT_START).u16(0));
    }

    pub(super) fn add_settings(&mut self, document: &Document) {
        const WIDOW_CONTROL: u16 = 2;
        const FOOTNOTES_AT_THE_FOOT: u16 = 0x20;
        const COUNT_FROM_ONE: u16 = 1 << 2;
        const ENDNOTES_AT_THE_END: u16 = 3;
        const PAGE_VIEW_AT_FULL_SIZE: u16 = 1 | 100 << 3;
        const ALL_OUTLINE_LEVELS: u16 = 9 << 1;
        const LOWER_ROMAN: u16 = 2;
        let tab = document.default_tab.map_or(720, |tab| tab.twips().clamp(1, FARTHEST) as u16);
        let has_even_pages = HeadersWritten::new(document).has_even_pages();
        let mut settings = [0; 250];
        for (at, value) in [
            (0, u16::from(has_even_pages) | WIDOW_CONTROL | FOOTNOTES_AT_THE_FOOT),
            (2, COUNT_FROM_ONE),
            (10, tab),
            (52, COUNT_FROM_ONE),
            (54, ENDNOTES_AT_THE_END),
            (82, PAGE_VIEW_AT_FULL_SIZE),
            (410, ALL_OUTLINE_LEVELS),
            (494, LOWER_ROMAN),
        ] {
            settings[at / 2] = value;
        }
        self.add(Part::Settings, settings.map(u16::to_le_bytes).as_flattened());
        self.add_strings(Part::AssociatedStrings, 0, std::iter::repeat_n(("", Vec::new()), 18));
    }

    /// Writes the block over the start of the main stream, and gives the table stream.
    pub(super) fn finish(mut self, main: &mut [u8], text_end: usize, read_only: bool, has_pictures: bool) -> Vec<u8> {
        const UNICODE_AND_SECOND_TABLE: u16 = 0x1200;
        self.parts[Part::OriginalStyles as usize] = self.parts[Part::Styles as usize];
        let flags = UNICODE_AND_SECOND_TABLE | u16::from(read_only) << 10 | u16::from(has_pictures) << 3;
        let mut block = Vec::new();
        block.u16(0xa5ec).u16(0xc1).u16(0).u16(ENGLISH).u16(0).u16(flags).u16(0xbf).zeros(10);
        block.size32(TEXT_START).size32(text_end);
        block.u16(14).zeros(26).u16(ENGLISH);
        block.u16(22).size32(main.len()).zeros(8);
        self.lengths.iter().for_each(|&length| _ = block.size32(length));
        block.zeros(44).u16(PARTS as u16);
        self.parts.iter().for_each(|&(offset, size)| _ = block.size32(offset).size32(size));
        main[..block.len()].copy_from_slice(&block);
        self.table
    }
}
