//! The RTF writer. Its output is ASCII, apart from the placeholders in a package's text.

mod characters;
mod header;
mod lists;
mod markup;
mod palette;
mod paragraphs;
mod pictures;
mod runs;
mod sections;
mod tables;

use docarc_codec::{Output, Report, Result};
use docarc_kit::features::{Feature, report_lacking};
use docarc_kit::headers::HeadersWritten;
use docarc_kit::lists::with_plain_items;
use docarc_kit::ranges::Ranges;
use docarc_kit::style_sheet::StyleSheet;
use docarc_model::{Block, Document, Length, Numbering, Paragraph};

use crate::rtfd::Attached;
use markup::Markup;
use palette::Palette;

const LACKING: &[Feature] = &[Feature::BookmarkHierarchy, Feature::UnknownData];

/// With `attached`, attachments become files of a package. Without, pictures are embedded.
pub(crate) fn write(
    document: &Document,
    attached: Option<&mut Attached>,
    output: &mut Output<'_>,
    report: &mut Report,
) -> Result<()> {
    if attached.is_none() {
        docarc_kit::reuse::check_pictures(document)?;
    }
    report_lacking(document, LACKING, report);
    let document = &*with_plain_items(document);
    let (palette, sheet) = (Palette::of(document), StyleSheet::derive(document));
    let mut writer = Writer {
        document,
        char_words: characters::for_every_style(document, &palette, &sheet),
        palette: &palette,
        sheet: &sheet,
        attached,
        report,
        out: Markup::default(),
        numbering: Numbering::new(&document.lists),
        room: document.section.text_width(),
        note_mark: None,
        ranges: Ranges::of(document),
        headers: HeadersWritten::new(document),
    };
    writer.header();
    writer.section(&document.section);
    for (position, block) in document.body.iter().enumerate() {
        writer.block(block, document.body.get(position + 1), 0);
        if writer.out.len() >= 1 << 16 {
            writer.out.drain_into(output)?;
        }
    }
    writer.out.raw("}\n").drain_into(output)
}

struct Writer<'a> {
    document: &'a Document,
    palette: &'a Palette,
    sheet: &'a StyleSheet,
    /// The control words of each character style.
    char_words: Vec<Markup>,
    attached: Option<&'a mut Attached>,
    report: &'a mut Report,
    out: Markup,
    numbering: Numbering<'a>,
    /// The width that a table may take.
    room: Length,
    /// What the next paragraph starts with, because it opens a note.
    note_mark: Option<Markup>,
    ranges: Ranges,
    headers: HeadersWritten,
}

impl Writer<'_> {
    fn block(&mut self, block: &Block, next: Option<&Block>, depth: usize) {
        match block {
            // A section's mark ends its last paragraph too.
            Block::Paragraph(paragraph) if matches!(next, Some(Block::SectionBreak(_))) => {
                self.paragraph(paragraph, depth, "")
            }
            Block::Paragraph(paragraph) => self.paragraph(paragraph, depth, r"\par"),
            Block::Table(table) => {
                self.table(table, depth + 1);
                // Only a paragraph keeps two tables apart.
                if matches!(next, Some(Block::Table(_))) {
                    self.paragraph(&Paragraph::default(), depth, r"\par");
                }
            }
            Block::SectionBreak(section) => {
                self.out.raw("\\sect\n");
                self.section(section);
            }
            _ => {}
        }
    }

    /// The content of a cell, note or header, whose last paragraph ends in `last_mark`.
    fn story(&mut self, blocks: &[Block], depth: usize, last_mark: &str) {
        let (last, rest) = match blocks {
            [rest @ .., Block::Paragraph(last)] => (last, rest),
            _ => (&Paragraph::default(), blocks),
        };
        rest.iter().enumerate().for_each(|(position, block)| self.block(block, blocks.get(position + 1), depth));
        self.paragraph(last, depth, last_mark);
    }
}
