//! The characters of a paragraph.

use std::ops::Range;

use docarc_codec::{LossKind, Result};
use docarc_encoding::Encoding;
use docarc_kit::fonts;
use docarc_model::{CharStyleId, Field, Inline};

use super::Parser;
use super::characters::Run;
use super::pieces::Piece;
use super::story::OpenStory;
use crate::bytes::utf16;
use crate::part::control;

/// Room for decoding, which is used again and again.
#[derive(Default)]
pub(super) struct Buffers {
    bytes: Vec<u8>,
    text: String,
}

impl<'a> Parser<'a> {
    pub(super) fn read_runs(&mut self, story: &mut OpenStory, mut range: Range<usize>, style: u16) -> Result<()> {
        while let Some(mut piece) = self.pieces.first_in(range.clone()) {
            range.start = piece.end();
            self.work.spend_text(piece.end() - piece.start);
            while !piece.bytes.is_empty() {
                let (run, length) = self.run_at(&piece, style);
                self.read_run(story, piece.take(length), &run)?;
            }
        }
        Ok(())
    }

    fn read_run(&mut self, story: &mut OpenStory, mut rest: Piece<'a>, run: &Run) -> Result<()> {
        self.work.check()?;
        let is_kept = self.accepts(run);
        while !rest.bytes.is_empty() {
            let next_marker = self.place_markers(story, rest.start, run.style);
            if is_kept && let Some(mark) = self.marks.take_note(rest.start) {
                self.read_note(story, mark, rest.take(1), run)?;
                continue;
            }
            let mut ahead = rest;
            match ahead.take(next_marker - rest.start).ordinary_length() {
                0 => self.read_control(story, rest.take(1), run)?,
                length if is_kept => {
                    let mut buffers = std::mem::take(&mut self.buffers);
                    let text = self.decode(&rest.take(length), run, &mut buffers);
                    self.emit(story, text, run.style);
                    self.buffers = buffers;
                }
                length => drop(rest.take(length)),
            }
        }
        Ok(())
    }

    /// Whether a run stays when tracked changes are accepted.
    #[inline]
    pub(super) fn accepts(&mut self, run: &Run) -> bool {
        if run.role.deleted || run.role.inserted {
            self.report.lose(LossKind::TrackedChanges, "tracked changes, which were accepted");
        }
        !run.role.deleted
    }

    fn read_control(&mut self, story: &mut OpenStory, character: Piece<'a>, run: &Run) -> Result<()> {
        match character.first_unit() as u8 {
            control::FIELD_START => story.begin_field(run),
            control::FIELD_RESULT => self.begin_result(story, run),
            control::FIELD_END => self.end_field(story),
            _ if run.role.deleted => {}
            control::LINE_BREAK => self.emit(story, "\n", run.style),
            control::PAGE_BREAK => self.emit(story, "\u{c}", run.style),
            control::HARD_HYPHEN => self.emit(story, "\u{2011}", run.style),
            control::SOFT_HYPHEN => self.emit(story, "\u{ad}", run.style),
            control::COLUMN_BREAK => self.emit_inline(story, Inline::ColumnBreak, run.style),
            _ if !run.role.special => {}
            control::OLD_PAGE_NUMBER if self.file.is_old() => {
                self.emit_inline(story, Inline::Field(Field::PageNumber), run.style);
            }
            control::PICTURE if run.role.is_data => story.set_field_data(run.role.location),
            _ if story.is_in_instruction() => {}
            control::PICTURE => self.read_inline_picture(story, run)?,
            control::DRAWING => self.read_drawing(story, character.start, run.style)?,
            _ => {}
        }
        Ok(())
    }

    #[inline]
    pub(super) fn decode<'b>(&mut self, piece: &Piece<'b>, run: &Run, buffers: &'b mut Buffers) -> &'b str {
        let Buffers { bytes, text } = buffers;
        text.clear();
        bytes.clear();
        let pairs = piece.bytes.as_chunks::<2>().0;
        if let Some((font, code)) = run.role.symbol {
            (piece.start..piece.end()).for_each(|_| fonts::push_symbol(code.into(), self.fonts.family(font), text));
        } else if let Some(font) = run.symbol_font.filter(|_| !piece.wide || !self.file.is_old()) {
            let push = |code: u32| fonts::push_symbol(code, self.fonts.family(font), text);
            if piece.wide {
                utf16(piece.bytes).map(u32::from).for_each(push)
            } else {
                piece.bytes.iter().copied().map(u32::from).for_each(push)
            }
        } else if !piece.wide {
            if piece.bytes.is_ascii() {
                return str::from_utf8(piece.bytes).unwrap_or_default();
            }
            self.count_malformed(run.encoding.decode_into(piece.bytes, text));
        } else if pairs.iter().fold(0, |all, &pair| all | u16::from_le_bytes(pair)) < 0x80 {
            bytes.extend(pairs.iter().map(|pair| pair[0]));
            return str::from_utf8(bytes).unwrap_or_default();
        } else if self.file.is_old() {
            // Far East editions give every character two bytes, the lead byte last. A low one marks a Western character.
            let kind = |pair: &[u8; 2]| match pair[1] {
                0 => (run.encoding, 1),
                1..0x80 => (Encoding::WINDOWS_1252, 1),
                _ => (run.wide_encoding, 0),
            };
            for group in pairs.chunk_by(|one, next| kind(one) == kind(next)) {
                let (encoding, skipped) = kind(&group[0]);
                bytes.clear();
                bytes.extend(group.iter().flat_map(|&[trail, lead]| [lead, trail].into_iter().skip(skipped)));
                self.count_malformed(encoding.decode_into(bytes, text));
            }
        } else {
            text.extend(utf16(piece.bytes));
        }
        text
    }

    fn count_malformed(&mut self, count: usize) {
        self.report.lose_many(LossKind::Characters, "characters that are not in their code page", count as u64);
    }

    #[inline]
    pub(super) fn emit(&mut self, story: &mut OpenStory, text: &str, style: CharStyleId) {
        if story.fields.is_empty() {
            story.paragraph.push_text(text, style);
        } else if !story.take_into_instruction(text) && !story.take_into_value(text, style) {
            let style = self.linked(story, style);
            story.paragraph.push_text(text, style);
        }
    }

    pub(super) fn emit_inline(&mut self, story: &mut OpenStory, inline: Inline, style: CharStyleId) {
        if !story.is_in_instruction() {
            let style = self.linked(story, style);
            story.paragraph.push_inline(inline, style);
        }
    }
}
