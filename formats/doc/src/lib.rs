//! Word's binary format: Word 6 to 2003 are read, and Word 97 is written. Internal to docarc.

mod bytes;
mod container;
mod look;
mod part;
mod read;
mod sprm;
mod summary;
mod write;

use docarc_codec::{
    Confidence, Format, Output, ReadOptions, Reader, Report, Result, Shape, Source, WriteOptions, Writer,
};
use docarc_model::Document;

/// Word's binary documents and templates.
pub const FORMAT: Format = Format::new("doc", "Word 97-2003; also reads Word 6 and 95", &["doc", "dot"], Shape::Binary)
    .with_reader(&Doc)
    .with_writer(&Doc);

struct Doc;

impl Reader for Doc {
    fn recognize(&self, source: &Source) -> Confidence {
        container::recognize(&source.bytes)
    }

    fn read(&self, source: &Source, options: &ReadOptions, report: &mut Report) -> Result<Document> {
        read::read(&container::open(&source.bytes, report)?, options, report)
    }
}

impl Writer for Doc {
    fn write(&self, document: &Document, _: &WriteOptions, output: &mut Output<'_>, report: &mut Report) -> Result<()> {
        output.write(&write::write(document, report)?)
    }
}
