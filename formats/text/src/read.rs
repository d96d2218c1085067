//! Reads each line as a paragraph.

use std::borrow::Cow;

use docarc_codec::text::{self, Decoded};
use docarc_codec::{Confidence, Error, ReadOptions, Reader, Report, Result, Source};
use docarc_encoding::LineEnd;
use docarc_model::{Document, Paragraph};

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
        let Decoded { text, mut origin, malformed, .. } = text::decode(source, None, options, report)?;
        let lines = memchr::memchr_iter(origin.line_end.as_str().as_bytes()[0], text.as_bytes()).count();
        options.limits.check_objects(lines as u64)?;

        let mut document = Document::new();
        document.body.reserve_exact(lines + 1);
        for (line, end) in LineEnd::split(&text) {
            let mut paragraph = Paragraph::plain(line);
            if end.is_some_and(|end| end != origin.line_end) {
                paragraph.style = document.styles.change_paragraph(paragraph.style, |style| style.line_end = end);
            }
            origin.unterminated = end.is_none();
            document.body.push(paragraph.into());
        }
        options.limits.check_objects(document.body.len() as u64)?;

        let one_spelling = malformed == 0 && (origin.encoding.is_unicode() || matches!(text, Cow::Borrowed(_)));
        origin.original = (!one_spelling).then(|| source.bytes.clone());
        document.origin = Some(origin);
        Ok(document)
    }
}
