//! Reads each line as a paragraph.

use std::borrow::Cow;

use docarc_codec::text;
use docarc_codec::{Confidence, Error, Limits, ReadOptions, Reader, Report, Result, Source};
use docarc_encoding::LineEnd;
use docarc_model::{Document, Paragraph, TextOrigin};

pub(crate) struct TextReader;

impl Reader for TextReader {
    fn recognize(&self, source: &Source) -> Confidence {
        if source.members.is_some() { Confidence::No } else { Confidence::Possible }
    }

    fn read(&self, source: &Source, options: &ReadOptions, report: &mut Report) -> Result<Document> {
        if source.members.is_some() {
            return Err(Error::unsupported("a folder is not plain text"));
        }
        // A small PDF can be all printable, and still is no one's text.
        if source.bytes.starts_with(b"%PDF-") && options.encoding.is_none() {
            return Err(
                Error::unsupported("PDF cannot be read").with_hint("convert the document that it was made from")
            );
        }
        options.limits.check_input(source.bytes.len() as u64)?;
        let (mut origin, bytes) = text::find_encoding(source, None, options, report)?;
        let mut document = Document::new();
        for (piece, malformed) in origin.encoding.decode_pieces(bytes, &options.japanese) {
            text::report_malformed(origin.encoding, malformed, report);
            let one_spelling = malformed == 0 && (origin.encoding.is_unicode() || matches!(piece, Cow::Borrowed(_)));
            if !one_spelling {
                origin.original = Some(source.bytes.clone());
            }
            add_lines(&piece, &mut document, &mut origin, &options.limits)?;
        }
        document.origin = Some(origin);
        Ok(document)
    }
}

fn add_lines(text: &str, document: &mut Document, origin: &mut TextOrigin, limits: &Limits) -> Result<()> {
    if document.body.is_empty() {
        origin.line_end = LineEnd::detect(text).unwrap_or_default();
    }
    for (line, end) in LineEnd::split(text) {
        let mut paragraph = Paragraph::plain(line);
        if end.is_some_and(|end| end != origin.line_end) {
            paragraph.style = document.styles.change_paragraph(paragraph.style, |style| style.line_end = end);
        }
        origin.unterminated = end.is_none();
        document.body.push(paragraph.into());
        limits.check_objects(document.body.len() as u64)?;
    }
    Ok(())
}
