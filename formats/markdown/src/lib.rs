//! Reads and writes Markdown: CommonMark with GitHub's tables, strikethrough, footnotes and task lists.

mod front_matter;
mod nesting;
mod read;
mod write;

use docarc_codec::{
    Confidence, Format, Output, ReadOptions, Reader, Report, Result, Shape, Source, WriteOptions, Writer,
};
use docarc_model::Document;

/// Markdown.
pub const FORMAT: Format = Format::new("md", "Markdown", &["md", "markdown", "mdown", "mkd"], Shape::Text)
    .with_reader(&Markdown)
    .with_writer(&Markdown);

struct Markdown;

impl Reader for Markdown {
    /// Any text is Markdown, so only the name tells.
    fn recognize(&self, source: &Source) -> Confidence {
        let named = source.members.is_none() && source.has_extension(FORMAT.extensions);
        if named { Confidence::Possible } else { Confidence::No }
    }

    fn read(&self, source: &Source, options: &ReadOptions, report: &mut Report) -> Result<Document> {
        read::read(source, options, report)
    }
}

impl Writer for Markdown {
    fn write(
        &self,
        document: &Document,
        options: &WriteOptions,
        output: &mut Output<'_>,
        report: &mut Report,
    ) -> Result<()> {
        write::write(document, options, output, report)
    }
}
