//! Gives unchanged lines the bytes that they had, stray bytes, duplicate codes and escapes included.

use std::borrow::Cow;
use std::collections::HashMap;

use docarc_codec::text::TextSink;
use docarc_codec::{Choice, Output, Report, Result, WriteOptions};
use docarc_encoding::{Encoding, LineEnd};
use docarc_model::{Document, TextOrigin};

/// The file that a document came from, without its byte-order mark.
pub(crate) struct Original<'a> {
    bytes: &'a [u8],
    encoding: Encoding,
    options: &'a WriteOptions,
}

impl<'a> Original<'a> {
    pub(crate) fn of(origin: &'a TextOrigin, options: &'a WriteOptions) -> Option<Self> {
        let bytes: &[u8] = origin.original.as_ref()?;
        let bytes = bytes.strip_prefix(origin.encoding.mark()).unwrap_or(bytes);
        Some(Self { bytes, encoding: origin.encoding, options })
    }

    /// The bytes of `text`, or `None` if old and new lines cannot stand together, as when they share a shift state.
    pub(crate) fn restore(&self, text: &str, report: &mut Report) -> Result<Option<Cow<'a, [u8]>>> {
        let old_text = self.decode(self.bytes);
        if old_text == text {
            return Ok(Some(self.bytes.into()));
        }
        let old_lines: Vec<&str> = LineEnd::split(&old_text).map(|(line, _)| line).collect();
        let old_bytes = split_lines(self.bytes, self.encoding);
        let matches = match_lines(&old_lines, text);

        // The unchanged lines stay in as empty ones, so that an error has the right line numbers.
        let mut changed = String::new();
        for ((line, _), found) in LineEnd::split(text).zip(&matches) {
            changed.extend([if found.is_some() { "" } else { line }, "\n"]);
        }
        let mut losses = Report::new();
        let changed = self.encode(&changed, &mut losses)?;
        let ends = [LineEnd::Lf, LineEnd::Cr, LineEnd::CrLf];
        let ends = ends.map(|end| (end, self.encoding.line_end_bytes(end)));

        let (mut bytes, mut expected) = (Vec::with_capacity(self.bytes.len()), String::with_capacity(text.len()));
        for (((line, end), found), new) in LineEnd::split(text).zip(matches).zip(split_lines(&changed, self.encoding)) {
            bytes.extend_from_slice(found.and_then(|index| old_bytes.get(index).copied()).unwrap_or(new));
            expected.push_str(&if found.is_some() { line.into() } else { self.decode(new) });
            if let Some((end, encoded)) = ends.iter().find(|known| Some(known.0) == end) {
                bytes.extend_from_slice(encoded);
                expected.push_str(end.as_str());
            }
        }
        let header = self.encoding.header();
        if self.bytes.starts_with(header) && !bytes.starts_with(header) {
            bytes.splice(..0, header.iter().copied());
        }
        if self.decode(&bytes) != expected {
            return Ok(None);
        }
        report.merge(losses);
        Ok(Some(bytes.into()))
    }

    fn decode<'b>(&self, bytes: &'b [u8]) -> Cow<'b, str> {
        self.encoding.decode_with(bytes, &self.options.japanese).0
    }

    fn encode(&self, text: &str, report: &mut Report) -> Result<Vec<u8>> {
        let mut options = self.options.clone();
        (options.encoding, options.bom) = (Choice::Use(self.encoding), Choice::Use(false));
        let mut bytes = Vec::new();
        let mut output = Output::stream(&mut bytes);
        let mut sink = TextSink::new(&Document::new(), &options, &mut output)?;
        sink.write_exactly(text)?;
        sink.finish(report)?;
        Ok(bytes)
    }
}

/// For each line of `text`, the old line with the same text that is nearest to where it would be expected.
fn match_lines(old: &[&str], text: &str) -> Vec<Option<usize>> {
    let mut places: Option<HashMap<&str, Vec<usize>>> = None;
    let index = || {
        let mut places: HashMap<_, Vec<_>> = HashMap::new();
        old.iter().enumerate().for_each(|(at, line)| places.entry(*line).or_default().push(at));
        places
    };
    let mut next = 0;
    let find = |(line, _)| {
        let found = if old.get(next) == Some(&line) {
            next
        } else {
            let same = places.get_or_insert_with(index).get(line)?;
            let after = same.partition_point(|&at| at < next);
            let around = same[after.saturating_sub(1)..].iter().take(2);
            *around.rev().min_by_key(|at| at.abs_diff(next))?
        };
        next = found + 1;
        Some(found)
    };
    LineEnd::split(text).map(find).collect()
}

/// The same lines, byte for byte, with other ends.
pub(crate) fn with_line_end(bytes: &[u8], encoding: Encoding, end: LineEnd) -> Vec<u8> {
    split_lines(bytes, encoding).join(&*encoding.line_end_bytes(end))
}

/// Each line's bytes without its end.
fn split_lines(bytes: &[u8], encoding: Encoding) -> Vec<&[u8]> {
    let mut start = 0;
    let ends = encoding.line_ends(bytes).chain(std::iter::once(bytes.len()..bytes.len()));
    ends.map(|end| &bytes[std::mem::replace(&mut start, end.end)..end.start]).collect()
}
