//! Packs character or paragraph formatting into pages (FKPs).

use super::PlcBuilder;
use super::fib::TEXT_START;
use crate::bytes::{Put, pad};

const PAGE: usize = 512;
/// The longest list of modifiers that fits in a page, with the paragraph's style.
pub(super) const LONGEST_LIST: usize = 480;

pub(super) struct Pages {
    /// One for characters; a paragraph's entry also has room for its height.
    entry_size: usize,
    most_entries: usize,
    /// Each finished page with the offset of its first character.
    finished: Vec<(usize, [u8; PAGE])>,
    page: [u8; PAGE],
    start: usize,
    /// Where each stretch ends in the stream, and where its modifiers lie in the page.
    entries: Vec<(usize, usize)>,
    /// Modifiers fill the page from its end down to here.
    free_end: usize,
    stored: Vec<u8>,
}

impl Pages {
    pub(super) fn for_characters() -> Self {
        Self::new(1, 0x65)
    }

    pub(super) fn for_paragraphs() -> Self {
        Self::new(13, 0x1d)
    }

    fn new(entry_size: usize, most_entries: usize) -> Self {
        let (finished, entries, stored) = Default::default();
        Self {
            entry_size,
            most_entries,
            finished,
            page: [0; PAGE],
            start: TEXT_START,
            entries,
            free_end: PAGE - 1,
            stored,
        }
    }

    /// Formats the text from the end of the last stretch up to an offset.
    pub(super) fn push(&mut self, end: usize, modifiers: &[u8]) {
        let is_paragraph = self.entry_size > 1;
        self.stored.clear();
        match modifiers.len() {
            0 => &mut self.stored,
            size if !is_paragraph => self.stored.u8(size as u8),
            size if size % 2 == 1 => self.stored.u8(size.div_ceil(2) as u8),
            size => self.stored.u8(0).u8((size / 2) as u8),
        }
        .bytes(modifiers);
        let is_stored_at = |at: usize| {
            if at == 0 {
                modifiers.is_empty()
            } else {
                !modifiers.is_empty() && self.page[at..].starts_with(&self.stored)
            }
        };
        let mut known = self.entries.iter().rev().map(|entry| entry.1).find(|&at| is_stored_at(at));
        if let Some(last) = self.entries.last_mut().filter(|last| !is_paragraph && known == Some(last.1)) {
            last.0 = end;
            return;
        }
        let needed = (self.entries.len() + 1) * (4 + self.entry_size)
            + 4
            + if known.is_some() { 0 } else { self.stored.len() + 1 };
        if needed > self.free_end || self.entries.len() == self.most_entries {
            self.end_page();
            known = None;
        }
        let at = known.or(modifiers.is_empty().then_some(0)).unwrap_or_else(|| {
            self.free_end = (self.free_end - self.stored.len()) & !1;
            self.page[self.free_end..][..self.stored.len()].copy_from_slice(&self.stored);
            self.free_end
        });
        self.entries.push((end, at));
    }

    fn end_page(&mut self) {
        let (mut page, start, count) = (std::mem::replace(&mut self.page, [0; PAGE]), self.start, self.entries.len());
        page[..4].copy_from_slice(&(start as u32).to_le_bytes());
        for (index, (end, at)) in self.entries.drain(..).enumerate() {
            page[4 * index + 4..][..4].copy_from_slice(&(end as u32).to_le_bytes());
            page[4 * (count + 1) + index * self.entry_size] = (at / 2) as u8;
            self.start = end;
        }
        page[PAGE - 1] = count as u8;
        self.finished.push((start, page));
        self.free_end = PAGE - 1;
    }

    /// Appends the pages to the main stream, and gives the table that lists them.
    pub(super) fn finish(&mut self, main: &mut Vec<u8>) -> Vec<u8> {
        self.end_page();
        pad(main, PAGE);
        let mut table = PlcBuilder::default();
        for (start, page) in &self.finished {
            table.push(*start, &((main.len() / PAGE) as u32).to_le_bytes());
            main.bytes(page);
        }
        table.finish(self.start)
    }
}
