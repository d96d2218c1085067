//! DOCX and Word 2003 XML, two spellings of one language. Internal to docarc.

mod names;
mod read;
mod write;

use docarc_codec::{
    Confidence, Format, Output, ReadOptions, Reader, Report, Result, Shape, Source, WriteOptions, Writer,
};
use docarc_model::Document;

/// Office Open XML documents, transitional and strict.
pub const DOCX: Format = Format::new("docx", "Word document", &["docx", "docm", "dotx", "dotm"], Shape::Binary)
    .with_reader(&Dialect::Docx)
    .with_writer(&Dialect::Docx);

/// Word 2003 XML. The reader also takes the single-file XML of later versions.
pub const WORDML: Format = Format::new("wordml", "Word 2003 XML", &["xml"], Shape::Text)
    .with_reader(&Dialect::WordMl)
    .with_writer(&Dialect::WordMl);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Dialect {
    Docx,
    WordMl,
}

impl Reader for Dialect {
    fn recognize(&self, source: &Source) -> Confidence {
        let is_own = match self {
            Self::Docx => read::is_office_package(&source.bytes),
            Self::WordMl => read::is_word_xml(&source.bytes),
        };
        if is_own { Confidence::Certain } else { Confidence::No }
    }

    fn read(&self, source: &Source, options: &ReadOptions, report: &mut Report) -> Result<Document> {
        match self {
            Self::Docx => read::read_zipped(&source.bytes, &options.limits, report),
            Self::WordMl => read::read_xml(&source.bytes, &options.limits, report),
        }
    }
}

impl Writer for Dialect {
    fn write(&self, document: &Document, _: &WriteOptions, output: &mut Output<'_>, report: &mut Report) -> Result<()> {
        write::write(document, *self, output, report)
    }
}
