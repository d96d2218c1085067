//! The piece table, which says where each stretch of the text lies in the file.

use std::ops::Range;

use docarc_codec::{LossKind, Report};
use docarc_kit::scan;

use super::fib::File;
use super::pages::Formatting;
use crate::bytes::{Get, Plc, take};
use crate::part::control::{CELL_END, PAGE_BREAK, PARAGRAPH_END};
use crate::part::{Part, Story};
use crate::sprm::{self, Sprm, Version};

/// Text that lies in one stretch of the file.
#[derive(Clone, Copy)]
pub(super) struct Piece<'a> {
    /// The position of its first character in the text.
    pub(super) start: usize,
    /// The position of its first byte in the main stream.
    pub(super) offset: usize,
    pub(super) bytes: &'a [u8],
    /// Whether each character takes two bytes.
    pub(super) wide: bool,
    /// The formatting that a fast save has added.
    pub(super) modifier: &'a [u8],
}

impl Piece<'_> {
    #[inline]
    pub(super) fn end(&self) -> usize {
        self.start + (self.bytes.len() >> u8::from(self.wide))
    }

    /// The part that lies in a range, which must not start after the piece ends.
    #[inline]
    fn clipped(self, range: Range<usize>) -> Self {
        let (start, shift) = (range.start.max(self.start), u8::from(self.wide));
        let skipped = (start - self.start) << shift;
        let bytes = self.bytes.part(skipped, range.end.saturating_sub(start) << shift);
        Self { start, offset: self.offset + skipped, bytes, ..self }
    }

    #[inline]
    pub(super) fn first_unit(&self) -> u16 {
        if self.wide { self.bytes.u16_at(0) } else { self.bytes.u8_at(0).into() }
    }

    /// Takes up to so many characters off the front.
    #[inline]
    pub(super) fn take(&mut self, count: usize) -> Self {
        let mut taken = *self;
        taken.bytes = take(&mut self.bytes, count.saturating_mul(1 + usize::from(self.wide)));
        (self.start, self.offset) = (taken.end(), self.offset + taken.bytes.len());
        taken
    }

    /// How many characters come before the first control character other than a tab.
    #[inline]
    pub(super) fn ordinary_length(&self) -> usize {
        let is_control = |unit: u16| (unit < 0x20) & (unit != 9);
        let found = if self.wide {
            scan::position(self.bytes.as_chunks().0, |unit| is_control(u16::from_le_bytes(unit)))
        } else {
            scan::position(self.bytes, |byte| is_control(byte.into()))
        };
        found.unwrap_or(self.end() - self.start)
    }
}

pub(super) struct Pieces<'a> {
    pieces: Vec<Piece<'a>>,
    modifiers: Vec<&'a [u8]>,
    version: Version,
}

impl<'a> Pieces<'a> {
    pub(super) fn read(file: &File<'a>, report: &mut Report) -> Self {
        let mut text = Self { pieces: Vec::new(), modifiers: Vec::new(), version: file.version };
        let mut rest = file.part(Part::Pieces);
        while rest.u8_at(0) == 1 {
            let size = take(&mut rest, 3).size16(1);
            text.modifiers.push(take(&mut rest, size));
        }
        let table = Plc::new(if rest.u8_at(0) == 2 { rest.part(5, rest.size32(1)) } else { &[] }, 8);
        for (range, record) in table.iter() {
            let (offset, wide) = match record.u32_at(2) {
                _ if file.is_old() => (record.size32(2), file.has_wide_characters()),
                packed if packed & 1 << 30 != 0 => ((packed & !(3 << 30)) as usize / 2, false),
                _ => (record.size32(2), true),
            };
            text.add(file, range, Piece { start: 0, offset, bytes: &[], wide, modifier: record.after(6) });
        }
        if text.pieces.is_empty() {
            text.add_whole(file);
            let is_missing = file.locate(Part::Pieces).1 > 0;
            report.lose_many(LossKind::Damage, "the table that puts the text in order", is_missing.into());
        }
        let body = file.story(Story::Body);
        let found: usize = text.pieces.iter().map(|piece| piece.end().min(body.end).saturating_sub(piece.start)).sum();
        report.lose_many(LossKind::Damage, "text that is missing from the file", (found < body.end).into());
        text
    }

    /// Adds a piece for each stretch of the file that the text lies in, so that it need not be copied.
    fn add(&mut self, file: &File<'a>, range: Range<usize>, mut piece: Piece<'a>) {
        if self.pieces.last().is_some_and(|last| last.end() > range.start) {
            return;
        }
        let shift = u8::from(piece.wide);
        piece.start = range.start;
        loop {
            let length = range.end.saturating_sub(piece.start) << shift;
            let mut bytes = file.main.unbroken(piece.offset).part(0, length);
            let cuts_character = piece.wide && (bytes.len() % 2 == 1 || matches!(bytes.last(), Some(0xd8..=0xdb)));
            if file.is_old() || cuts_character {
                bytes = file.main.part(piece.offset, length);
            }
            piece.bytes = &bytes[..bytes.len() >> shift << shift];
            if piece.bytes.is_empty() {
                return;
            }
            self.pieces.push(piece);
            (piece.start, piece.offset) = (piece.end(), piece.offset + piece.bytes.len());
        }
    }

    /// Without a piece table, the text is one stretch.
    fn add_whole(&mut self, file: &File<'a>) {
        let (bytes, length) = (file.text_bytes(), file.story(Story::HeaderTextBoxes).end);
        let wide = if file.is_old() { file.has_wide_characters() } else { bytes.len() >= 2 * length };
        self.add(file, 0..length, Piece { start: 0, offset: bytes.start, bytes: &[], wide, modifier: &[] });
    }

    /// The first stretch of a range that the file holds.
    #[inline]
    pub(super) fn first_in(&self, range: Range<usize>) -> Option<Piece<'a>> {
        let piece = self.pieces.get(self.pieces.partition_point(|piece| piece.end() <= range.start))?;
        Some(piece.clipped(range)).filter(|piece| !piece.bytes.is_empty())
    }

    /// The character that ends the first paragraph of a range: its mark, or else the last one.
    /// A page break is a mark if the paragraph's formatting ends with it.
    pub(super) fn paragraph_end(&self, mut range: Range<usize>, paragraphs: &mut Formatting<'_>) -> Option<Piece<'a>> {
        let mut last = None;
        while let Some(piece) = self.first_in(range.clone()) {
            let is_mark = |&at: &usize| {
                (!piece.wide || (at % 2 == 0 && piece.bytes.u8_at(at + 1) == 0))
                    && (piece.bytes[at] != PAGE_BREAK
                        || paragraphs.at(piece.offset + at).1 == 1 + usize::from(piece.wide))
            };
            if let Some(at) = memchr::memchr3_iter(PARAGRAPH_END, CELL_END, PAGE_BREAK, piece.bytes).find(is_mark) {
                let position = piece.start + (at >> u8::from(piece.wide));
                return Some(piece.clipped(position..position + 1));
            }
            range.start = piece.end();
            last = Some(piece.clipped(piece.end() - 1..piece.end()));
        }
        last
    }

    /// The list of modifiers that a piece points to, which is empty if it holds its only one itself.
    pub(super) fn modifier_list(&self, modifier: &[u8]) -> &'a [u8] {
        let listed = self.modifiers.get(modifier.size16(0) >> 1).filter(|_| modifier.u8_at(0) & 1 != 0);
        listed.copied().unwrap_or_default()
    }

    /// What a fast save has added to a piece's formatting.
    pub(super) fn modifiers(&self, modifier: &'a [u8]) -> impl Iterator<Item = Sprm<'a>> + Clone + use<'a> {
        let single = (modifier.u8_at(0) & 1 == 0).then(|| Sprm::from_piece(modifier, self.version));
        single.into_iter().chain(sprm::parse(self.modifier_list(modifier), self.version))
    }
}
