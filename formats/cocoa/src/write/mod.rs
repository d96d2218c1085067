//! Writes a document as one `NSAttributedString` in a binary keyed archive.

mod characters;
mod paragraphs;

use docarc_archive::{Encoded, Encoder, Form, Result};
use docarc_codec::{LossKind, Output, Report, WriteOptions, Writer};
use docarc_kit::features::{Feature, report_lacking};
use docarc_model::{
    AttachmentId, Block, CellStyle, CharStyleId, Document, Inline, LINE_BREAK, NoteId, Numbering, OBJECT, Paragraph,
    Table,
};
use rustc_hash::FxHashMap;

const LACKING: &[Feature] = &[
    Feature::Caps,
    Feature::Ruby,
    Feature::HiddenText,
    Feature::ParagraphBoxes,
    Feature::Footnotes,
    Feature::Endnotes,
    Feature::Comments,
    Feature::Fields,
    Feature::Bookmarks,
    Feature::FloatingPictures,
    Feature::Crops,
    Feature::Headers,
    Feature::Sections,
    Feature::Columns,
    Feature::VerticalText,
    Feature::PageColor,
    Feature::Properties,
    Feature::CustomProperties,
    Feature::UnknownData,
];

pub(crate) struct Keyed;

impl Writer for Keyed {
    fn write(
        &self,
        document: &Document,
        _: &WriteOptions,
        output: &mut Output<'_>,
        report: &mut Report,
    ) -> docarc_codec::Result<()> {
        report_lacking(document, LACKING, report);
        let writing = Writing {
            document,
            report,
            encoder: Encoder::new(),
            numbering: Numbering::new(&document.lists),
            text: String::new(),
            runs: Vec::new(),
            dictionaries: Vec::new(),
            known: Known::default(),
            cells: Vec::new(),
            lists: Vec::new(),
            notes: Vec::new(),
        };
        output.write(&writing.finish().map_err(docarc_inspect::from_archive)?)
    }
}

/// What has been encoded, and is shared from then on.
#[derive(Default)]
struct Known {
    /// By the character style, the index of the paragraph style, and the attachment.
    dictionaries: FxHashMap<(CharStyleId, usize, Option<AttachmentId>), usize>,
    characters: FxHashMap<CharStyleId, Vec<(&'static str, Encoded)>>,
    rulers: Vec<Encoded>,
    /// Those outside lists and tables.
    plain_rulers: FxHashMap<docarc_model::ParagraphStyleId, usize>,
    /// By the address of their content.
    files: FxHashMap<usize, Encoded>,
    notes: FxHashMap<NoteId, usize>,
}

struct Writing<'a> {
    document: &'a Document,
    report: &'a mut Report,
    encoder: Encoder<'static>,
    numbering: Numbering<'a>,
    text: String,
    /// Lengths in UTF-16 units, and indexes into `dictionaries`.
    runs: Vec<[usize; 2]>,
    dictionaries: Vec<Encoded>,
    known: Known,
    /// The cells and lists that are open, outermost first.
    cells: Vec<Encoded>,
    lists: Vec<(docarc_model::ListId, Encoded)>,
    notes: Vec<NoteId>,
}

impl Writing<'_> {
    fn finish(mut self) -> Result<Vec<u8>> {
        let document = self.document;
        self.blocks(&document.body, &mut String::new())?;
        for (index, note) in self.notes.clone().into_iter().enumerate() {
            self.blocks(&document[note].blocks, &mut format!("[{}] ", index + 1))?;
        }
        let mut info = Vec::new();
        for mut number in self.runs.into_flattened() {
            while number >= 0x80 {
                info.push(number as u8 | 0x80);
                number >>= 7;
            }
            info.push(number as u8);
        }
        let string = |encoder: &mut Encoder| {
            encoder.put("NSString", &self.text)?;
            match self.dictionaries[..] {
                [] => Ok(()),
                [only] => encoder.put("NSAttributes", &only),
                _ => {
                    encoder.put("NSAttributes", &self.dictionaries)?;
                    let data = |encoder: &mut Encoder| encoder.put_bytes("NS.data", &info);
                    encoder.put_with("NSAttributeInfo", |encoder| encoder.object(&["NSMutableData", "NSData"], data))
                }
            }
        };
        self.encoder.put_with("root", |encoder| encoder.object(&["NSAttributedString"], string))?;
        self.encoder.finish(Form::Binary)
    }

    /// `prefix` goes before the first paragraph's text.
    fn blocks(&mut self, blocks: &[Block], prefix: &mut String) -> Result<()> {
        blocks.iter().try_for_each(|block| match block {
            Block::Paragraph(paragraph) => self.paragraph(paragraph, &std::mem::take(prefix)),
            Block::Table(table) => self.table(table, prefix),
            _ => Ok(()),
        })
    }

    fn table(&mut self, table: &Table, prefix: &mut String) -> Result<()> {
        self.report.lose(LossKind::Formatting, "borders and sizes of tables");
        let owner = self
            .encoder
            .object(&["NSTextTable", "NSTextBlock"], |encoder| encoder.put("NSNumCols", &table.column_count()))?;
        for (row, (_, slots)) in table.grid().enumerate() {
            for (slot, cell) in slots.iter().filter(|slot| !slot.continued).filter_map(|slot| Some((slot, slot.cell?)))
            {
                let CellStyle { background, .. } = self.document.styles[cell.style];
                let fill = background.map(|color| characters::color(&mut self.encoder, color)).transpose()?;
                let block = self.encoder.object(&["NSTextTableBlock", "NSTextBlock"], |encoder| {
                    encoder.put("NSTable", &owner)?;
                    let place = [
                        ("NSRowNum", row),
                        ("NSColNum", slot.column),
                        ("NSRowSpan", slot.rows),
                        ("NSColSpan", slot.columns),
                    ];
                    place.iter().try_for_each(|(key, value)| encoder.put(key, value))?;
                    fill.iter().try_for_each(|fill| encoder.put("NSBackgroundColor", fill))
                })?;
                self.cells.push(block);
                let empty = [Paragraph::default().into()];
                self.blocks(if cell.blocks.is_empty() { &empty } else { &cell.blocks }, prefix)?;
                self.cells.pop();
            }
        }
        Ok(())
    }

    fn paragraph(&mut self, paragraph: &Paragraph, prefix: &str) -> Result<()> {
        let style = &self.document.styles[paragraph.style];
        let label = style.list.and_then(|item| self.numbering.next_label(item));
        self.open_lists(style.list, label.as_ref().map(|label| label.number))?;
        let ruler = self.ruler(paragraph.style)?;
        let marker = label.map(|label| format!("\t{}\t", label.text)).unwrap_or_default();
        let page_break = if style.page_break_before && marker.is_empty() { "\u{c}" } else { "" };
        // Cocoa finds an item's marker only at the paragraph's very start.
        let is_lost = style.page_break_before && !marker.is_empty();
        self.report.lose_many(LossKind::Layout, "page breaks before list items", is_lost.into());
        self.run(&[page_break, &marker, prefix].concat(), paragraph.mark_style, ruler, None)?;
        for span in paragraph.spans().filter(|span| !self.document.styles[span.style].hidden) {
            match span.inline {
                Some(Inline::Attachment(id)) if self.document[id].data.is_empty() => {
                    self.report.lose(LossKind::Attachment, "pictures that the document only points to");
                }
                Some(Inline::Attachment(id)) => self.run(OBJECT, span.style, ruler, Some(id))?,
                Some(Inline::Note(id)) => {
                    let number = *self.known.notes.entry(id).or_insert_with(|| {
                        self.notes.push(id);
                        self.notes.len()
                    });
                    self.run(&format!("[{number}]"), span.style, ruler, None)?;
                }
                _ if span.text.contains([LINE_BREAK, '\r', '\u{2029}']) => {
                    self.run(&span.text.replace([LINE_BREAK, '\r', '\u{2029}'], "\u{2028}"), span.style, ruler, None)?;
                }
                _ => self.run(span.text, span.style, ruler, None)?,
            }
        }
        self.run("\n", paragraph.mark_style, ruler, None)
    }

    fn run(&mut self, text: &str, style: CharStyleId, ruler: usize, attachment: Option<AttachmentId>) -> Result<()> {
        if text.is_empty() {
            return Ok(());
        }
        let index = match self.known.dictionaries.get(&(style, ruler, attachment)) {
            Some(&index) => index,
            None => {
                let mut entries = self.char_attributes(style)?;
                entries.push(("NSParagraphStyle", self.known.rulers[ruler]));
                entries
                    .extend(attachment.map(|id| self.attachment(id)).transpose()?.map(|file| ("NSAttachment", file)));
                self.known.dictionaries.insert((style, ruler, attachment), self.dictionaries.len());
                self.dictionaries.push(self.encoder.dictionary(entries)?);
                self.dictionaries.len() - 1
            }
        };
        self.text.push_str(text);
        match (self.runs.last_mut(), text.encode_utf16().count()) {
            (Some([length, last]), units) if *last == index => *length += units,
            (_, units) => self.runs.push([units, index]),
        }
        Ok(())
    }
}
