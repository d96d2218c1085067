//! The reader against the specification and real writers' habits, and the writer against another parser.

mod encodings;
mod formatting;
mod package;
mod structure;
mod writing;

use docarc_codec::{Format, Output, ReadOptions, Report, Source, WriteOptions};
use docarc_model::{CharStyle, Document, Numbering, ParagraphStyle};

fn read_source(format: Format, source: &Source) -> (Document, Report) {
    let mut report = Report::new();
    let document = format.reader.unwrap().read(source, &ReadOptions::default(), &mut report).unwrap();
    document.validate().unwrap();
    (document, report)
}

fn read_bytes(rtf: impl AsRef<[u8]>) -> (Document, Report) {
    read_source(docarc_rtf::RTF, &Source::new("", rtf.as_ref()))
}

/// Reads what stands between `{\rtf1` and the last brace.
fn read(body: &str) -> Document {
    read_bytes(format!(r"{{\rtf1{body}}}")).0
}

fn write(format: Format, document: &Document) -> (Vec<u8>, Report) {
    let (mut bytes, mut report) = (Vec::new(), Report::new());
    format
        .writer
        .unwrap()
        .write(document, &WriteOptions::default(), &mut Output::stream(&mut bytes), &mut report)
        .unwrap();
    (bytes, report)
}

fn texts(document: &Document) -> Vec<&str> {
    document.paragraphs().map(|paragraph| paragraph.text()).collect()
}

fn style_of(document: &Document, text: &str) -> CharStyle {
    let mut spans = document.paragraphs().flat_map(|paragraph| paragraph.spans());
    document.styles[spans.find(|span| span.text.contains(text)).unwrap().style]
}

fn paragraph_styles(document: &Document) -> Vec<ParagraphStyle> {
    document.paragraphs().map(|paragraph| document.styles[paragraph.style]).collect()
}

fn labels(document: &Document) -> Vec<String> {
    let mut numbering = Numbering::new(&document.lists);
    let label = |style: ParagraphStyle| style.list.and_then(|item| numbering.next_label(item)).map(|label| label.text);
    paragraph_styles(document).into_iter().map(label).map(Option::unwrap_or_default).collect()
}
