//! The reader on files that are built byte by byte and on one from LibreOffice, and the writer.

mod bad_input;
mod built;
mod reading;
mod writing;

use docarc_codec::{Output, ReadOptions, Report, Result, Source, WriteOptions};
use docarc_model::{CharStyle, Document, Numbering, Paragraph};

const REPORT: &[u8] = include_bytes!("../../../../corpus/report.doc");

fn try_read(bytes: &[u8]) -> Result<(Document, Report)> {
    let mut report = Report::new();
    let reader = docarc_doc::FORMAT.reader.unwrap();
    let document = reader.read(&Source::new("", bytes), &ReadOptions::default(), &mut report)?;
    assert_eq!(document.validate(), Ok(()));
    Ok((document, report))
}

fn read(bytes: &[u8]) -> Document {
    try_read(bytes).unwrap().0
}

fn write(document: &Document) -> (Vec<u8>, Report) {
    let (mut bytes, mut report) = (Vec::new(), Report::new());
    let writer = docarc_doc::FORMAT.writer.unwrap();
    writer.write(document, &WriteOptions::default(), &mut Output::stream(&mut bytes), &mut report).unwrap();
    (bytes, report)
}

fn texts(document: &Document) -> Vec<&str> {
    document.paragraphs().map(Paragraph::text).collect()
}

fn labels(document: &Document) -> Vec<String> {
    let mut numbering = Numbering::new(&document.lists);
    let items = document.paragraphs().filter_map(|paragraph| document.styles[paragraph.style].list);
    items.filter_map(|item| Some(numbering.next_label(item)?.text)).collect()
}

#[track_caller]
fn style_of(document: &Document, text: &str) -> CharStyle {
    document.styles[document.paragraphs().flat_map(Paragraph::spans).find(|span| span.text == text).unwrap().style]
}
