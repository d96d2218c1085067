//! The writer of both dialects. Elements follow the order of the schemas, on which Word insists.

mod docx;
mod notes;
mod numbering;
mod paragraph_properties;
mod pictures;
mod properties;
mod run_properties;
mod runs;
mod sections;
mod styles;
mod tables;
mod wordml;

use std::borrow::Cow;

use docarc_codec::{Output, Report, Result};
use docarc_kit::features::{Feature, report_lacking};
use docarc_kit::headers::HeadersWritten;
use docarc_kit::lists::with_plain_items;
use docarc_kit::ranges::Ranges;
use docarc_kit::style_sheet::StyleSheet;
use docarc_kit::word_codes;
use docarc_model::{Block, CharStyleId, Document, Length, Paragraph, Section};
use docarc_package::XmlWriter;
use rustc_hash::FxHashMap;

use crate::Dialect;

const LACKING: &[Feature] = &[Feature::Ligatures, Feature::BookmarkHierarchy, Feature::UnknownData];

pub(crate) fn write(document: &Document, dialect: Dialect, output: &mut Output<'_>, report: &mut Report) -> Result<()> {
    report_lacking(document, LACKING, report);
    let document = &*with_plain_items(document);
    let sheet = StyleSheet::derive(document);
    let writer = Writer {
        document,
        dialect,
        sheet: &sheet,
        style_ids: styles::Ids::of(&sheet),
        report,
        xml: XmlWriter::document(),
        parts: docx::Parts::default(),
        paragraph_properties: vec![None; document.styles.paragraphs().len()],
        run_properties: FxHashMap::default(),
        ranges: Ranges::of(document),
        bookmarks: vec![runs::Progress::Unwritten; document.bookmarks.len()],
        notes: notes::Notes::default(),
        headers: HeadersWritten::new(document),
        room: document.section.text_width(),
        picture_count: 0,
    };
    match dialect {
        Dialect::Docx => writer.write_package(output),
        Dialect::WordMl => writer.write_single_file(output),
    }
}

struct Writer<'a> {
    document: &'a Document,
    dialect: Dialect,
    sheet: &'a StyleSheet,
    style_ids: styles::Ids,
    report: &'a mut Report,
    /// The part that is being written.
    xml: XmlWriter,
    parts: docx::Parts,
    /// The XML of each paragraph style, and of each character style within each named style, once it has been needed.
    paragraph_properties: Vec<Option<String>>,
    run_properties: FxHashMap<(usize, CharStyleId), String>,
    ranges: Ranges,
    bookmarks: Vec<runs::Progress>,
    notes: notes::Notes<'a>,
    headers: HeadersWritten,
    /// The width that a table may take.
    room: Length,
    picture_count: usize,
}

impl Dialect {
    fn pick<T>(self, docx: T, wordml: T) -> T {
        if self == Self::Docx { docx } else { wordml }
    }

    /// A keyword as this dialect spells it: `dotDash` or `dot-dash`.
    fn spell(self, keyword: &str) -> Cow<'_, str> {
        if self == Self::Docx {
            return keyword.into();
        }
        let letters = keyword
            .chars()
            .flat_map(|letter| letter.is_uppercase().then_some('-').into_iter().chain(letter.to_lowercase()));
        letters.collect::<String>().into()
    }
}

/// The elements that hold one value.
trait Values {
    fn value(&mut self, name: &'static str, value: &str) -> &mut Self;
    fn count(&mut self, name: &'static str, value: impl Into<i64>) -> &mut Self;
    /// Switches something on or off, if it is not so already.
    fn switch(&mut self, name: &'static str, wanted: bool, inherited: bool) -> &mut Self;
    fn twips(&mut self, attribute: &str, length: Length) -> &mut Self;
}

impl Values for XmlWriter {
    fn value(&mut self, name: &'static str, value: &str) -> &mut Self {
        self.open(name).attribute("w:val", value).close()
    }

    fn count(&mut self, name: &'static str, value: impl Into<i64>) -> &mut Self {
        self.open(name).number("w:val", value.into()).close()
    }

    fn switch(&mut self, name: &'static str, wanted: bool, inherited: bool) -> &mut Self {
        // `off` is the one spelling that both dialects allow.
        if wanted == inherited { self } else { self.open(name).optional("w:val", (!wanted).then_some("off")).close() }
    }

    fn twips(&mut self, attribute: &str, length: Length) -> &mut Self {
        self.number(attribute, word_codes::twips(length))
    }
}

impl<'a> Writer<'a> {
    /// `flush` is given the XML in pieces.
    fn body(&mut self, flush: &mut dyn FnMut(&[u8]) -> Result<()>) -> Result<()> {
        let (body, mut section) = (&self.document.body, &self.document.section);
        self.xml.open("w:body");
        let mut is_closed = false;
        for (position, block) in body.iter().enumerate() {
            let next = body.get(position + 1);
            match block {
                // A section's properties stand in its last paragraph.
                Block::Paragraph(paragraph)
                    if matches!(next, Some(Block::SectionBreak(_))) && !paragraph.is_empty() =>
                {
                    self.paragraph(paragraph, Some(section));
                    is_closed = true;
                }
                Block::SectionBreak(next_section) => {
                    if !std::mem::take(&mut is_closed) {
                        self.paragraph(&Paragraph::default(), Some(section));
                    }
                    (section, self.room) = (next_section, next_section.text_width());
                }
                _ => self.block(block, next),
            }
            if self.xml.pending() >= 1 << 16 {
                self.xml.drain(&mut *flush)?;
            }
        }
        if !matches!(body.last(), Some(Block::Paragraph(_))) {
            self.xml.empty("w:p", &[]);
        }
        self.section_properties(section);
        self.xml.close();
        Ok(())
    }

    fn block(&mut self, block: &'a Block, next: Option<&Block>) {
        match block {
            Block::Paragraph(paragraph) => self.paragraph(paragraph, None),
            Block::Table(table) => {
                self.table(table);
                // Only a paragraph keeps two tables apart.
                if matches!(next, Some(Block::Table(_))) {
                    self.xml.empty("w:p", &[]);
                }
            }
            _ => {}
        }
    }

    /// The content of a cell, note or header, which must end in a paragraph.
    fn story(&mut self, blocks: &'a [Block]) {
        blocks.iter().enumerate().for_each(|(position, block)| self.block(block, blocks.get(position + 1)));
        if !matches!(blocks.last(), Some(Block::Paragraph(_))) {
            self.paragraph(&Paragraph::default(), None);
        }
    }

    fn paragraph(&mut self, paragraph: &Paragraph, ends: Option<&'a Section>) {
        self.xml.open("w:p").open("w:pPr");
        self.write_paragraph_properties(paragraph.style);
        let named = self.sheet.index_of(paragraph.style);
        self.write_run_properties(named, paragraph.mark_style);
        if let Some(section) = ends {
            self.section_properties(section);
        }
        self.xml.close();
        self.opening_note_mark();
        self.runs(paragraph, named);
        self.xml.close();
    }
}
