//! Lays documents and pictures out as PDF, in the tests' own font.

use docarc::model::{Document, Inline, Paragraph};
use docarc::{ErrorKind, Registry, Source, WriteOptions};

use crate::documents;

fn print(document: &Document) {
    let mut options = WriteOptions::default();
    options.pdf.font_folders = vec![concat!(env!("CARGO_MANIFEST_DIR"), "/../formats/pdf/tests/fonts").into()];
    options.pdf.ignore_system_fonts = true;
    match Registry::new().write(document, "pdf", &options) {
        Ok((pdf, _)) => assert!(pdf.starts_with(b"%PDF-")),
        Err(error) => assert_eq!(error.kind(), ErrorKind::OverLimit, "{error}"),
    }
}

/// A document in any format.
pub fn document(data: &[u8]) {
    if let Ok(opened) = Registry::new().read(&Source::new("", data), &documents::options(data, None)) {
        print(&opened.document);
    }
}

/// A WMF or an EMF, whose records are played.
pub fn picture(data: &[u8]) {
    let (mut document, mut paragraph) = (Document::new(), Paragraph::plain(""));
    let picture = document.add_attachment(docarc_picture::attachment("drawing.wmf", data));
    paragraph.push_inline(Inline::Attachment(picture), Default::default());
    document.body = vec![paragraph.into()];
    print(&document);
}
