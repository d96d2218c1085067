//! Decoding and encoding for the formats that are text: plain text, HTML and Markdown.

use std::borrow::Cow;

use docarc_encoding::{Detector, EncodeError, EncodeOptions, Encoding, Evidence, LineEnd, Substitute};
use docarc_model::{Document, TextOrigin};

use crate::{Choice, Error, ErrorKind, LossKind, Output, ReadOptions, Report, Result, Source, WriteOptions};

/// A source's text, without its byte-order mark and with its own line ends.
#[derive(Debug)]
#[non_exhaustive]
pub struct Decoded<'a> {
    /// The text.
    pub text: Cow<'a, str>,
    /// How it was stored.
    pub origin: TextOrigin,
}

/// Decodes a source, or refuses it as binary.
///
/// The encoding is the option's, else the mark's, else the attribute's, else `declared`, else the detected one.
/// `declared` is what the format's own rules found in the source, as in HTML's `meta`.
pub fn decode<'a>(
    source: &'a Source,
    declared: Option<Encoding>,
    options: &ReadOptions,
    report: &mut Report,
) -> Result<Decoded<'a>> {
    let (mut origin, bytes) = find_encoding(source, declared, options, report)?;
    let (text, malformed) = origin.encoding.decode_with(bytes, &options.japanese);
    report_malformed(origin.encoding, malformed, report);
    origin.line_end = LineEnd::detect(&text).unwrap_or_default();
    Ok(Decoded { text, origin })
}

/// The first step of [`decode`]: an origin with the source's encoding and mark, and the bytes after the mark.
pub fn find_encoding<'a>(
    source: &'a Source,
    declared: Option<Encoding>,
    options: &ReadOptions,
    report: &mut Report,
) -> Result<(TextOrigin, &'a [u8])> {
    let encoding = match options.encoding {
        // A user who says `utf-16` means either byte order.
        Some(asked) => Encoding::for_mark(&source.bytes)
            .filter(|marked| asked.is_unicode() && marked.is_unicode() && marked.mark().len() == asked.mark().len())
            .unwrap_or(asked),
        None => detect(source, declared, options, report)?,
    };
    let bytes = source.bytes.strip_prefix(encoding.mark()).unwrap_or(&source.bytes);
    let mut origin = TextOrigin::new(encoding);
    origin.bom = bytes.len() < source.bytes.len();
    Ok((origin, bytes))
}

/// Reports byte sequences that became U+FFFD.
pub fn report_malformed(encoding: Encoding, count: usize, report: &mut Report) {
    report.lose_many(LossKind::Characters, format!("bytes that are not {encoding}"), count as u64);
}

fn detect(source: &Source, declared: Option<Encoding>, options: &ReadOptions, report: &mut Report) -> Result<Encoding> {
    if let (Some(declared), None) = (declared, &source.text_encoding) {
        return Ok(Encoding::for_mark(&source.bytes).unwrap_or(declared));
    }
    let detector = Detector::new().with_attribute(source.text_encoding.as_deref()).with_candidates(&options.candidates);
    let found = detector.detect(&source.bytes);
    if let Some(declared) = declared.filter(|_| !matches!(found.evidence, Evidence::Mark | Evidence::Attribute)) {
        return Ok(declared);
    }
    if found.binary {
        return Err(Error::unsupported("the content is binary data, not text or a known kind of document").with_hint(
            "if it is text after all, name its encoding with --input-encoding; --salvage looks for text in it",
        ));
    }
    if let Some(rival) = found.close_call {
        report.warn(format!("read as {}, but it may be {rival}; choose with --input-encoding", found.encoding));
    }
    Ok(found.encoding)
}

/// The encoding in which a document is to be written.
pub fn output_encoding(document: &Document, options: &WriteOptions) -> Encoding {
    match (options.encoding, &document.origin) {
        (Choice::Use(encoding), _) => encoding,
        (Choice::Keep, Some(origin)) => origin.encoding,
        _ => Encoding::UTF_8,
    }
}

/// The document's origin, if its own encoding was asked for. What was not asked for then follows the origin too.
pub fn kept_origin<'a>(document: &'a Document, options: &WriteOptions) -> Option<&'a TextOrigin> {
    let asked = |origin: &&TextOrigin| [Choice::Keep, Choice::Use(origin.encoding)].contains(&options.encoding);
    document.origin.as_ref().filter(asked)
}

/// Takes text with LF line ends in pieces, and writes it in the encoding and with the line ends that were asked for.
///
/// Characters that the encoding lacks make [`finish`](Self::finish) fail, so that one error lists them all.
pub struct TextSink<'a, 'stream> {
    output: &'a mut Output<'stream>,
    encoding: Encoding,
    line_end: LineEnd,
    options: EncodeOptions,
    substituted: usize,
    /// How many whole lines, and characters after them, came before the next piece.
    written: (usize, usize),
    unencodable: Option<EncodeError>,
}

impl<'a, 'stream> TextSink<'a, 'stream> {
    /// Starts the output, with a byte-order mark if one is wanted.
    pub fn new(document: &Document, options: &WriteOptions, output: &'a mut Output<'stream>) -> Result<Self> {
        let encoding = output_encoding(document, options);
        let kept = kept_origin(document, options);
        if resolve(options.bom, document.origin.as_ref(), kept, |origin| origin.bom) {
            output.write(encoding.mark())?;
        }
        let line_end = resolve(options.line_end, document.origin.as_ref(), kept, |origin| origin.line_end);
        let mut encode = EncodeOptions::default();
        encode.substitute = options.substitute.then_some(Substitute::QuestionMark);
        encode.japanese = options.japanese.clone();
        Ok(Self { output, encoding, line_end, options: encode, substituted: 0, written: (0, 0), unencodable: None })
    }

    /// The line end that [`write`](Self::write) puts for LF.
    pub fn line_end(&self) -> LineEnd {
        self.line_end
    }

    /// Writes whole lines. Pieces of some 64 KiB keep memory low and calls few.
    pub fn write(&mut self, text: &str) -> Result<()> {
        match self.line_end {
            LineEnd::Lf => self.write_exactly(text),
            end => self.write_exactly(&text.replace('\n', end.as_str())),
        }
    }

    /// Writes whole lines with the line ends that they have.
    pub fn write_exactly(&mut self, text: &str) -> Result<()> {
        match self.encoding.encode_with(text, &self.options) {
            Ok(encoded) if self.unencodable.is_none() => {
                self.substituted += encoded.substituted;
                let rest = encoded.bytes.strip_prefix(self.encoding.header()).filter(|_| self.written != (0, 0));
                self.output.write(rest.unwrap_or(&encoded.bytes))?;
            }
            Ok(_) => {}
            Err(error) => self.remember(error),
        }
        if !self.encoding.is_unicode() {
            for (line, end) in LineEnd::split(text) {
                let (lines, columns) = self.written;
                self.written = if end.is_some() { (lines + 1, 0) } else { (lines, columns + line.chars().count()) };
            }
        }
        Ok(())
    }

    /// Writes bytes that are already in the encoding.
    pub fn write_encoded(&mut self, bytes: &[u8]) -> Result<()> {
        self.output.write(bytes)
    }

    /// Ends the output, and reports the characters that were replaced.
    pub fn finish(self, report: &mut Report) -> Result<()> {
        if let Some(error) = self.unencodable {
            return Err(Error::new(ErrorKind::Unencodable, error).with_hint(
                "choose an encoding that has them, such as utf-8, or pass --substitute to write ? for them",
            ));
        }
        let what = format!("characters that {} lacks", self.encoding);
        report.lose_many(LossKind::Characters, what, self.substituted as u64);
        Ok(())
    }

    fn remember(&mut self, mut error: EncodeError) {
        const ENOUGH_TO_SHOW: usize = 100;
        for place in &mut error.characters {
            place.column += if place.line == 1 { self.written.1 } else { 0 };
            place.line += self.written.0;
        }
        if let Some(earlier) = &mut self.unencodable {
            earlier.count += error.count;
            earlier.characters.append(&mut error.characters);
            earlier.characters.truncate(ENOUGH_TO_SHOW);
        } else {
            self.unencodable = Some(error);
        }
    }
}

fn resolve<T: Default>(
    choice: Choice<T>,
    origin: Option<&TextOrigin>,
    kept: Option<&TextOrigin>,
    part: impl Fn(&TextOrigin) -> T,
) -> T {
    match choice {
        Choice::Use(value) => value,
        Choice::Keep => origin.map(part).unwrap_or_default(),
        Choice::Default => kept.map(part).unwrap_or_default(),
    }
}
