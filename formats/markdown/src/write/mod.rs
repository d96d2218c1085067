//! Turns a document into Markdown.

mod blocks;
mod emphasis;
mod escape;
mod inline;
mod tables;

use docarc_codec::text::TextSink;
use docarc_codec::{Output, PictureMode, Report, Result, WriteOptions};
use docarc_html::AttachmentLinks;
use docarc_kit::features::{Feature, report_lacking};
use docarc_model::{Document, Numbering};

use self::blocks::Nesting;
use self::inline::Inlines;

const PIECE: usize = 64 << 10;

/// Markdown plainly has no body font, indents or pages, so those are no loss. These carry meaning.
const LACKING: &[Feature] = &[
    Feature::Fonts,
    Feature::Colors,
    Feature::Effects,
    Feature::Caps,
    Feature::Underlines,
    Feature::HiddenText,
    Feature::MergedCells,
    Feature::NestedTables,
    Feature::Comments,
    Feature::Crops,
    Feature::Headers,
    Feature::ParagraphBoxes,
    Feature::CellFills,
    Feature::UnknownData,
];

struct MarkdownWriter<'a, 'stream> {
    document: &'a Document,
    sink: TextSink<'a, 'stream>,
    out: String,
    inlines: Inlines<'a>,
    numbering: Numbering<'a>,
    nesting: Nesting,
    /// The content of the block in hand.
    content: String,
}

pub(crate) fn write(
    document: &Document,
    options: &WriteOptions,
    output: &mut Output<'_>,
    report: &mut Report,
) -> Result<()> {
    let mut writer = MarkdownWriter {
        document,
        inlines: Inlines::new(
            document,
            AttachmentLinks::new(document, output, options.pictures != PictureMode::Embed)?,
        ),
        sink: TextSink::new(document, options, output)?,
        out: String::new(),
        numbering: Numbering::new(&document.lists),
        nesting: Nesting::default(),
        content: String::new(),
    };
    // Most files have an author and dates that nobody chose. They alone do not earn a block at the top.
    let properties = &document.properties;
    let described = !(properties.title.is_empty() && properties.keywords.is_empty() && properties.custom.is_empty());
    if described {
        crate::front_matter::write(properties, &mut writer.out);
        writer.nesting.started = true;
    }
    writer.blocks(&document.body)?;
    writer.notes()?;
    let MarkdownWriter { mut sink, out, inlines: Inlines { attachments, losses, .. }, .. } = writer;
    sink.write(&out)?;
    sink.finish(report)?;
    attachments.finish(output, report);
    report.merge(losses);
    report_lacking(document, &[LACKING, if described { &[] } else { &[Feature::Properties] }].concat(), report);
    Ok(())
}

impl MarkdownWriter<'_, '_> {
    fn notes(&mut self) -> Result<()> {
        for (number, id) in std::mem::take(&mut self.inlines.notes).into_iter().enumerate() {
            self.out.push('\n');
            self.nesting = Nesting::in_note(number + 1);
            self.blocks(&self.document[id].blocks)?;
            if !self.nesting.started {
                self.push_line("");
            }
        }
        Ok(())
    }

    fn flush_if_full(&mut self) -> Result<()> {
        if self.out.len() >= PIECE {
            self.sink.write(&self.out)?;
            self.out.clear();
        }
        Ok(())
    }
}
