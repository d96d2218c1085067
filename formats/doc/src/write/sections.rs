//! The body's sections, with their page setup, headers and footers.

use docarc_kit::headers::{HeadersWritten, has_title_page};
use docarc_kit::word_codes::{self, twips};
use docarc_model::{Block, Length, Section, SectionStart};

use super::modifiers::Modifiers;
use super::{PlcBuilder, Writer};
use crate::bytes::{Put, pad};
use crate::part::{HEADER_KINDS, NOTE_SEPARATORS, Part, Story, control};
use crate::sprm;

impl Writer<'_> {
    pub(super) fn body(&mut self) {
        let document = self.document;
        let mut contents = document.body.split(|block| matches!(block, Block::SectionBreak(_))).peekable();
        for section in document.sections() {
            let blocks = contents.next().unwrap_or_default();
            self.section_starts.push(self.position());
            self.room = section.text_width().scaled(1.0 / f64::from(section.columns));
            self.blocks_until(
                blocks,
                0,
                if contents.peek().is_some() { control::PAGE_BREAK } else { control::PARAGRAPH_END },
            );
        }
        self.end_story(Story::Body, Part::BodyFields);
    }

    pub(super) fn headers(&mut self) {
        let (document, mut table) = (self.document, PlcBuilder::default());
        // Word's own separators of notes stay.
        (0..NOTE_SEPARATORS).for_each(|_| table.push(0, &[]));
        let mut written = HeadersWritten::new(document);
        for section in document.sections() {
            self.room = section.text_width();
            for kind in HEADER_KINDS {
                table.push(self.position() - self.story_start, &[]);
                if let Some(blocks) = written.advance(section, kind) {
                    self.blocks(blocks, 0);
                    self.empty_paragraph(0);
                }
            }
        }
        self.end_side_story(Story::Headers, table, Part::Headers, Part::HeaderFields);
    }

    /// Ends a story of several texts, whose starts are in a table, with the paragraph that belongs to none of them.
    pub(super) fn end_side_story(&mut self, story: Story, mut starts: PlcBuilder, table: Part, fields: Part) {
        let length = self.position() - self.story_start;
        if length > 0 {
            starts.push(length, &[]);
            self.fib.add(table, &starts.finish(length + 2));
            self.empty_paragraph(0);
            self.end_story(story, fields);
        }
    }

    /// Appends the sections' properties to the main stream.
    pub(super) fn sections(&mut self) {
        let (mut table, end) = (PlcBuilder::default(), self.fib.length(Story::Body));
        for (section, &start) in self.document.sections().zip(&self.section_starts) {
            pad(&mut self.main, 2);
            table.push(start, Vec::new().u16(0).size32(self.main.len()).u16(0).u32(u32::MAX));
            let modifiers = modifiers(section);
            self.main.u16(modifiers.len() as u16).bytes(&modifiers);
        }
        self.fib.add(Part::Sections, &table.finish(end));
    }
}

fn modifiers(section: &Section) -> Vec<u8> {
    let (paper, margins, mut out) = (section.paper_or_default(), section.margins_or_default(), Vec::new());
    let distance = |length: Option<Length>| length.map_or(720, twips).max(0);
    let start = match section.start {
        SectionStart::Continuous => 0,
        SectionStart::EvenPage => 3,
        SectionStart::OddPage => 4,
        _ => 2,
    };
    out.set(sprm::S_START, start).set(sprm::S_TITLE_PAGE, has_title_page(section));
    out.set(sprm::S_ORIENTATION, if paper.width > paper.height { 2 } else { 1 });
    out.set(sprm::S_WIDTH, twips(paper.width).max(144)).set(sprm::S_HEIGHT, twips(paper.height).max(144));
    for (code, length) in [
        (sprm::S_LEFT, Some(margins.left)),
        (sprm::S_RIGHT, Some(margins.right)),
        (sprm::S_TOP, Some(margins.top)),
        (sprm::S_BOTTOM, Some(margins.bottom)),
        (sprm::S_HEADER_DISTANCE, section.header_distance),
        (sprm::S_FOOTER_DISTANCE, section.footer_distance),
        (sprm::S_COLUMN_GAP, section.column_gap),
    ] {
        out.set(code, distance(length));
    }
    out.set(sprm::S_COLUMNS, section.columns.clamp(1, 44) - 1);
    out.set(
        sprm::S_NUMBER_FORMAT,
        word_codes::number_format_code(section.page_number_format).map_or(0, |(code, _)| code),
    );
    if let Some(number) = section.first_page_number {
        out.set(sprm::S_RESTART, 1).set(sprm::S_FIRST_NUMBER, number.clamp(0, 32766));
    }
    if section.vertical {
        out.set(sprm::S_TEXT_FLOW, 1);
    }
    out
}
