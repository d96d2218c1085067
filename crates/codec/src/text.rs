//! Decoding and encoding for the formats that are text: plain text, HTML and Markdown.

use std::borrow::Cow;

use docarc_encoding::{EncodeOptions, Encoding, LineEnd, Substitute};
use docarc_model::{Document, TextOrigin};

use crate::{Choice, Error, ErrorKind, LossKind, Output, ReadOptions, Report, Result, Source, WriteOptions};

/// A source's text, without its byte-order mark and with its own line ends.
#[derive(Debug)]
pub struct Decoded<'a> {
    /// The text.
    pub text: Cow<'a, str>,
    /// How it was stored.
    pub origin: TextOrigin,
}

/// Decodes a source. `declared` is the encoding that the format's own rules found in it, as in HTML's `meta`.
pub fn decode<'a>(
    source: &'a Source,
    declared: Option<Encoding>,
    options: &ReadOptions,
    report: &mut Report,
) -> Result<Decoded<'a>> {
    let encoding = options.encoding.or(Encoding::for_mark(&source.bytes)).or(declared).unwrap_or(Encoding::UTF_8);
    let bytes = source.bytes.strip_prefix(encoding.mark()).unwrap_or(&source.bytes);
    let (text, malformed) = encoding.decode_with(bytes, &options.japanese);
    report.lose_many(LossKind::Characters, format!("bytes that are not {encoding}"), malformed as u64);
    let mut origin = TextOrigin::new(encoding);
    origin.bom = bytes.len() < source.bytes.len();
    origin.line_end = LineEnd::detect(&text).unwrap_or_default();
    Ok(Decoded { text, origin })
}

/// The encoding in which a document is to be written.
pub fn output_encoding(document: &Document, options: &WriteOptions) -> Encoding {
    match (options.encoding, &document.origin) {
        (Choice::Use(encoding), _) => encoding,
        (Choice::Keep, Some(origin)) => origin.encoding,
        _ => Encoding::UTF_8,
    }
}

/// Takes text with LF line ends in pieces, and writes it in the encoding and with the line ends that were asked for.
pub struct TextSink<'a, 'stream> {
    output: &'a mut Output<'stream>,
    encoding: Encoding,
    line_end: LineEnd,
    options: EncodeOptions,
    substituted: usize,
}

impl<'a, 'stream> TextSink<'a, 'stream> {
    /// Starts the output, with a byte-order mark if one is wanted.
    pub fn new(document: &Document, options: &WriteOptions, output: &'a mut Output<'stream>) -> Result<Self> {
        let encoding = output_encoding(document, options);
        if options.bom == Choice::Use(true) {
            output.write(encoding.mark())?;
        }
        let line_end = if let Choice::Use(line_end) = options.line_end { line_end } else { LineEnd::Lf };
        let mut encode = EncodeOptions::default();
        encode.substitute = options.substitute.then_some(Substitute::QuestionMark);
        Ok(Self { output, encoding, line_end, options: encode, substituted: 0 })
    }

    /// Writes whole lines. Pieces of some 64 KiB keep memory low and calls few.
    pub fn write(&mut self, text: &str) -> Result<()> {
        let text: Cow<'_, str> =
            if self.line_end == LineEnd::Lf { text.into() } else { text.replace('\n', self.line_end.as_str()).into() };
        let encoded = self.encoding.encode_with(&text, &self.options);
        let encoded = encoded.map_err(|error| Error::new(ErrorKind::Unencodable, error))?;
        self.substituted += encoded.substituted;
        self.output.write(&encoded.bytes)
    }

    /// Ends the output, and reports the characters that were replaced.
    pub fn finish(self, report: &mut Report) -> Result<()> {
        let what = format!("characters that {} lacks", self.encoding);
        report.lose_many(LossKind::Characters, what, self.substituted as u64);
        Ok(())
    }
}
