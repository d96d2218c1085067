//! Safari's web archives: a property list that holds a page, its resources and its frames.

mod archive;
mod inline;
mod markup;
#[doc(hidden)]
pub mod plists;
mod read;
mod write;

use docarc_codec::{
    Confidence, Format, Output, ReadOptions, Reader, Report, Result, Shape, Source, WriteOptions, Writer,
};
use docarc_model::Document;
pub use inline::inline_page;

/// A web archive.
pub const FORMAT: Format = Format::new("webarchive", "Web archive (Apple)", &["webarchive"], Shape::Binary)
    .with_reader(&WebArchive)
    .with_writer(&WebArchive);

struct WebArchive;

impl Reader for WebArchive {
    fn recognize(&self, source: &Source) -> Confidence {
        plists::recognize(source, &[archive::MAIN], FORMAT.extensions)
    }

    fn read(&self, source: &Source, options: &ReadOptions, report: &mut Report) -> Result<Document> {
        let list = plists::open(&source.bytes, &options.limits, report)?;
        read::read(&archive::Archive::open(&list, report)?, options, report)
    }
}

impl Writer for WebArchive {
    fn write(
        &self,
        document: &Document,
        options: &WriteOptions,
        output: &mut Output<'_>,
        report: &mut Report,
    ) -> Result<()> {
        output.write(&write::write(document, options, report)?)
    }
}

#[cfg(test)]
mod tests;
