//! Tests of the HTML format through its public interface.

mod reading;
mod writing;

use docarc_codec::{Output, ReadOptions, Report, Result, Source, WriteOptions};
use docarc_html::FORMAT;
use docarc_model::{CharStyle, Document, Numbering, ParagraphStyle};

fn try_read(source: &Source) -> Result<(Document, Report)> {
    let mut report = Report::new();
    let document = FORMAT.reader.unwrap().read(source, &ReadOptions::default(), &mut report)?;
    document.validate().unwrap();
    Ok((document, report))
}

fn read(page: &str) -> Document {
    try_read(&Source::new("page.html", page)).unwrap().0
}

fn write_bytes(document: &Document, options: &WriteOptions) -> Vec<u8> {
    let mut bytes = Vec::new();
    FORMAT.writer.unwrap().write(document, options, &mut Output::stream(&mut bytes), &mut Report::new()).unwrap();
    bytes
}

fn write(document: &Document) -> String {
    String::from_utf8(write_bytes(document, &WriteOptions::default())).unwrap()
}

/// Each paragraph's text, after its label.
fn lines(document: &Document) -> Vec<String> {
    let mut numbering = Numbering::new(&document.lists);
    let line = |paragraph: &docarc_model::Paragraph| {
        let label = document.styles[paragraph.style].list.and_then(|item| numbering.next_label(item));
        label.map_or(String::new(), |label| label.text + " ") + paragraph.text()
    };
    document.paragraphs().map(line).collect()
}

/// The formatting of the first run that holds a text.
fn look(document: &Document, text: &str) -> (CharStyle, ParagraphStyle) {
    let mut runs = document.paragraphs().flat_map(|paragraph| paragraph.spans().map(|span| (span, paragraph.style)));
    let (span, paragraph) = runs.find(|(span, _)| span.text.contains(text)).unwrap();
    (document.styles[span.style], document.styles[paragraph])
}
