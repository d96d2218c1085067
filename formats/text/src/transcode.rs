//! Plain text to plain text without a document in between, and so in bounded memory.

use std::io::Read;

use docarc_codec::text::{self, TextSink};
use docarc_codec::{Choice, Output, ReadOptions, Report, Result, WriteOptions};
use docarc_encoding::LineEnd;
use docarc_model::{Document, TextOrigin};

use crate::restore;

/// Writes what reading and writing the text would. `input` starts after any byte-order mark.
pub fn transcode(
    input: &mut dyn Read,
    origin: &TextOrigin,
    (reading, writing): (&ReadOptions, &WriteOptions),
    output: &mut Output<'_>,
    report: &mut Report,
) -> Result<()> {
    let mut described = Document::new();
    described.origin = Some(origin.clone());
    let keeps_bytes = text::kept_origin(&described, writing).is_some();
    let mut sink = TextSink::new(&described, writing, output)?;
    let new_end = match writing.line_end {
        Choice::Use(end) => Some(end),
        Choice::Default if !keeps_bytes => Some(sink.line_end()),
        _ => None,
    };
    let mut pieces = origin.encoding.read_pieces(input, &reading.japanese);
    let (mut changed, mut is_within_line) = (String::new(), false);
    while let Some(piece) = pieces.next_piece()? {
        text::report_malformed(origin.encoding, piece.malformed, report);
        match new_end {
            None if keeps_bytes => sink.write_encoded(piece.bytes)?,
            Some(end) if keeps_bytes => {
                sink.write_encoded(&restore::with_line_end(piece.bytes, origin.encoding, end))?
            }
            None => sink.write_exactly(piece.text)?,
            Some(end) => sink.write_exactly(with_line_end(piece.text, end, &mut changed))?,
        }
        if !piece.text.is_empty() {
            is_within_line = !piece.text.ends_with(['\n', '\r']);
        }
    }
    if is_within_line && !keeps_bytes {
        sink.write("\n")?;
    }
    sink.finish(report)
}

fn with_line_end<'a>(text: &'a str, end: LineEnd, changed: &'a mut String) -> &'a str {
    if end == LineEnd::Lf && memchr::memchr(b'\r', text.as_bytes()).is_none() {
        return text;
    }
    changed.clear();
    for (line, own_end) in LineEnd::split(text) {
        changed.push_str(line);
        changed.push_str(own_end.map_or("", |_| end.as_str()));
    }
    changed
}
