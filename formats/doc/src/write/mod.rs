//! Writes Word 97.

mod characters;
mod fib;
mod lists;
mod marks;
mod modifiers;
mod pages;
mod paragraphs;
mod pictures;
mod runs;
mod sections;
mod styles;
mod tables;

use docarc_codec::{Error, Report, Result};
use docarc_kit::features::{Feature, report_lacking};
use docarc_kit::lists::with_plain_items;
use docarc_kit::style_sheet::StyleSheet;
use docarc_model::{AttachmentId, CharStyleId, Document, Length, ParagraphStyleId};
use docarc_package::ole;
use rustc_hash::FxHashMap;

use self::fib::{Fib, TEXT_START};
use self::pages::Pages;
use crate::bytes::{Put, pad};
use crate::container::MAIN_STREAM;
use crate::part::{Part, Story};
use crate::summary;

const LACKING: &[Feature] = &[
    Feature::Ligatures,
    Feature::BookmarkHierarchy,
    Feature::FloatingPictures,
    Feature::PageColor,
    Feature::UnknownData,
];

/// The class of a Word 97 document.
const CLASS: [u8; 16] = [6, 9, 2, 0, 0, 0, 0, 0, 0xc0, 0, 0, 0, 0, 0, 0, 0x46];
/// A piece's offset has thirty bits.
const LARGEST_STREAM: usize = 1 << 30;

struct Writer<'a> {
    document: &'a Document,
    styles: styles::Styles<'a>,
    /// The main stream, which ends with the text so far.
    main: Vec<u8>,
    data: Vec<u8>,
    fib: Fib,
    character_pages: Pages,
    paragraph_pages: Pages,
    /// By the paragraph's named style and the characters' style.
    character_modifiers: FxHashMap<(usize, CharStyleId), Vec<u8>>,
    paragraph_modifiers: FxHashMap<ParagraphStyleId, Vec<u8>>,
    /// Where each picture lies in the data stream, if it could be written.
    pictures: FxHashMap<AttachmentId, Option<usize>>,
    marks: marks::Marks<'a>,
    /// The position of the story that is being written, and its fields.
    story_start: usize,
    fields: PlcBuilder,
    section_starts: Vec<usize>,
    /// The named style of the paragraph that is being written.
    named_style: usize,
    /// The width in which tables stand.
    room: Length,
    report: &'a mut Report,
}

/// A table of positions, each with a record.
#[derive(Default)]
struct PlcBuilder {
    positions: Vec<u8>,
    records: Vec<u8>,
}

impl PlcBuilder {
    fn push(&mut self, position: usize, record: &[u8]) {
        self.positions.size32(position);
        self.records.bytes(record);
    }

    /// Nothing at all if the table is empty.
    fn finish(mut self, end: usize) -> Vec<u8> {
        if !self.positions.is_empty() {
            self.positions.size32(end).bytes(&self.records);
        }
        self.positions
    }
}

pub(crate) fn write(document: &Document, report: &mut Report) -> Result<Vec<u8>> {
    docarc_kit::reuse::check_pictures(document)?;
    report_lacking(document, LACKING, report);
    let document = &*with_plain_items(document);
    let sheet = StyleSheet::derive(document);
    let mut writer = Writer::new(document, &sheet, report);
    writer.styles.write(&mut writer.fib, writer.report);
    writer.body();
    writer.notes(Story::Footnotes);
    writer.headers();
    writer.notes(Story::Comments);
    writer.notes(Story::Endnotes);
    writer.finish()
}

impl<'a> Writer<'a> {
    fn new(document: &'a Document, sheet: &'a StyleSheet, report: &'a mut Report) -> Self {
        Self {
            document,
            styles: styles::Styles::new(document, sheet),
            main: vec![0; TEXT_START],
            data: Vec::new(),
            fib: Fib::default(),
            character_pages: Pages::for_characters(),
            paragraph_pages: Pages::for_paragraphs(),
            character_modifiers: FxHashMap::default(),
            paragraph_modifiers: FxHashMap::default(),
            pictures: FxHashMap::default(),
            marks: marks::Marks::new(document),
            story_start: 0,
            fields: PlcBuilder::default(),
            section_starts: Vec::new(),
            named_style: 0,
            room: document.section.text_width(),
            report,
        }
    }

    /// How many characters have been written.
    fn position(&self) -> usize {
        (self.main.len() - TEXT_START) / 2
    }

    fn end_story(&mut self, story: Story, fields: Part) {
        let length = self.position() - self.story_start;
        self.fib.set_length(story, length);
        self.fib.add(fields, &std::mem::take(&mut self.fields).finish(length));
        self.story_start = self.position();
    }

    fn finish(mut self) -> Result<Vec<u8>> {
        if self.position() > self.fib.length(Story::Body) {
            self.empty_paragraph(0);
        }
        let (length, text_end) = (self.position(), self.main.len());
        self.sections();
        self.marks.write(&mut self.fib, length, self.report);
        lists::write(&self.styles, &mut self.fib, self.report);
        self.styles.write_fonts(&mut self.fib);
        self.fib.add_settings(self.document);
        self.fib.add_piece(length);
        self.fib.add(Part::CharacterPages, &self.character_pages.finish(&mut self.main));
        self.fib.add(Part::ParagraphPages, &self.paragraph_pages.finish(&mut self.main));

        let properties = &self.document.properties;
        let mut table = self.fib.finish(&mut self.main, text_end, properties.read_only, !self.pictures.is_empty());
        // Some readers look for these streams only outside OLE's mini stream.
        for stream in [&mut self.main, &mut table, &mut self.data] {
            if stream.len() >= LARGEST_STREAM {
                return Err(
                    Error::over_limit("the size of a Word 97 file", LARGEST_STREAM).with_hint("write DOCX instead")
                );
            }
            pad(stream, if stream.len() < 4096 { 4096 } else { 1 });
        }
        let document_summary = summary::document_stream(properties, self.report);
        let summary = summary::summary_stream(properties);
        let mut streams = vec![
            (MAIN_STREAM, &self.main[..]),
            ("1Table", &table),
            (summary::SUMMARY_STREAM, &summary),
            (summary::DOCUMENT_STREAM, &document_summary),
            ("Data", &self.data),
        ];
        streams.retain(|(_, content)| !content.is_empty());
        ole::build(CLASS, &streams)
    }
}
