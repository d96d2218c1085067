//! RTF and RTFD, as Word, WordPad, TextEdit and NeXT write them. Internal to docarc.

mod lexer;
mod read;
mod rtfd;
pub mod wrapper;
mod write;

use docarc_codec::{
    Confidence, Format, Output, ReadOptions, Reader, Report, Result, Shape, Source, WriteOptions, Writer,
};
use docarc_model::Document;

/// Rich Text Format.
pub const RTF: Format =
    Format::new("rtf", "Rich Text Format", &["rtf"], Shape::Text).with_reader(&Rtf).with_writer(&Rtf);

/// RTF with attachments, as a folder, flat or zipped.
pub const RTFD: Format = Format::new("rtfd", "RTF with attachments (Apple)", &["rtfd"], Shape::Package)
    .with_reader(&rtfd::Rtfd)
    .with_writer(&rtfd::Rtfd);

struct Rtf;

impl Reader for Rtf {
    fn recognize(&self, source: &Source) -> Confidence {
        if read::has_signature(&source.bytes) { Confidence::Certain } else { Confidence::No }
    }

    fn read(&self, source: &Source, options: &ReadOptions, report: &mut Report) -> Result<Document> {
        // A package's text file finds its attachments beside it; no other RTF has a reason to look there.
        let in_package = source.name.eq_ignore_ascii_case(rtfd::TEXT_FILE);
        let find = |name: &str| source.neighbour(name);
        read::read(&source.bytes, if in_package { Some(&find) } else { None }, options, report)
    }
}

impl Writer for Rtf {
    fn write(&self, document: &Document, _: &WriteOptions, output: &mut Output<'_>, report: &mut Report) -> Result<()> {
        write::write(document, None, output, report)
    }
}
