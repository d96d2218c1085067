//! The reader against ECMA-376 and Word's habits, and both writers by what they must keep.

mod cascade;
mod content;
mod package;
mod writing;

use docarc_codec::{Format, ReadOptions, Report, Result, Source};
use docarc_model::{CharStyle, Document, Numbering, ParagraphStyle};
use docarc_package::ZipBuilder;

fn try_read(format: Format, bytes: impl AsRef<[u8]>) -> Result<(Document, Report)> {
    let mut report = Report::new();
    let document =
        format.reader.unwrap().read(&Source::new("", bytes.as_ref()), &ReadOptions::default(), &mut report)?;
    document.validate().unwrap();
    Ok((document, report))
}

/// A DOCX with a body and further parts, each named by its kind of relationship, which is also its id.
fn docx(body: &str, parts: &[(&str, &str)]) -> Vec<u8> {
    let relate =
        |kind: &str| format!(r#"<Relationship Id="{kind}" Type="http://x/{kind}" Target="../word/{kind}.xml"/>"#);
    let relationships: String = parts.iter().map(|(kind, _)| relate(kind)).collect();
    let mut zip = ZipBuilder::new();
    zip.deflate("word/document.xml", format!("<w:document><w:body>{body}</w:body></w:document>").as_bytes()).unwrap();
    zip.deflate("word/_rels/document.xml.rels", format!("<Relationships>{relationships}</Relationships>").as_bytes())
        .unwrap();
    for (kind, content) in parts {
        zip.deflate(&format!("word/{kind}.xml"), format!("<root>{content}</root>").as_bytes()).unwrap();
    }
    zip.finish().unwrap()
}

fn read(body: &str, parts: &[(&str, &str)]) -> (Document, Report) {
    try_read(docarc_word::DOCX, docx(body, parts)).unwrap()
}

fn paragraph(properties: &str, content: &str) -> String {
    format!("<w:p><w:pPr>{properties}</w:pPr>{content}</w:p>")
}

fn run(properties: &str, text: &str) -> String {
    format!("<w:r><w:rPr>{properties}</w:rPr><w:t>{text}</w:t></w:r>")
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
