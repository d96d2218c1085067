//! OpenDocument text, zipped and flat, and its forerunner from OpenOffice.org 1. Internal to docarc.

mod crop;
mod read;
mod vocabulary;
mod write;

use docarc_codec::{
    Confidence, Format, Output, ReadOptions, Reader, Report, Result, Shape, Source, WriteOptions, Writer,
};
use docarc_model::Document;

/// OpenDocument text in a zip package.
pub const FORMAT: Format = Format::new("odt", "OpenDocument text", &["odt", "ott", "sxw", "stw"], Shape::Binary)
    .with_reader(&Form::Package)
    .with_writer(&Form::Package);

/// OpenDocument text in one XML file.
pub const FLAT: Format = Format::new("fodt", "OpenDocument text, flat XML", &["fodt"], Shape::Text)
    .with_reader(&Form::Flat)
    .with_writer(&Form::Flat);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    Package,
    Flat,
}

impl Reader for Form {
    fn recognize(&self, source: &Source) -> Confidence {
        match self {
            Self::Package => read::recognize_package(&source.bytes),
            Self::Flat => read::recognize_flat(&source.bytes),
        }
    }

    fn read(&self, source: &Source, options: &ReadOptions, report: &mut Report) -> Result<Document> {
        read::read(source, &options.limits, report)
    }
}

impl Writer for Form {
    fn write(&self, document: &Document, _: &WriteOptions, output: &mut Output<'_>, report: &mut Report) -> Result<()> {
        write::write(document, *self, output, report)
    }
}
