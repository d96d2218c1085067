//! The Electric Pencil II: ASCII records that end in LF or FF, with print commands on lines that start with a period.

mod convert;
mod line;
mod print;
mod read;
mod script;
mod values;
mod write;

pub use convert::{ascii_to_pencil, pencil_to_ascii};
use docarc_codec::{
    Confidence, Error, LossKind, Output, ReadOptions, Reader, Report, Result, Source, WriteOptions, Writer,
};
use docarc_model::{CharStyleId, Document, Length, Sides, Size};
use values::{Commands, Values};

use crate::{END_OF_FILE, SECTOR};

const FORM_FEED: u8 = 0x0C;
/// Six lines to the inch, in points.
const LINE_HEIGHT: f64 = 12.0;

pub(crate) struct Pencil;

impl Reader for Pencil {
    fn recognize(&self, source: &Source) -> Confidence {
        let bytes = &source.bytes[..];
        if source.has_extension(crate::PENCIL.extensions) {
            // HP's printer files have the same extension.
            return if bytes.contains(&0x1B) { Confidence::No } else { Confidence::Possible };
        }
        if !bytes.len().is_multiple_of(SECTOR) || bytes.last() != Some(&END_OF_FILE) {
            return Confidence::No;
        }
        // Other CP/M text has CR before each LF.
        let is_own = |&byte: &u8| matches!(byte, b' '..=b'~' | b'\n' | b'\t' | FORM_FEED | END_OF_FILE);
        let sets_values = |line: &[u8]| match line {
            [b'.', rest @ ..] => !rest.is_empty() && !Values::DEFAULT.clone().apply(rest).is_rejected,
            _ => false,
        };
        let is_pencil = bytes.iter().all(is_own) && bytes.split(|&byte| byte == b'\n').take(2).any(sets_values);
        if is_pencil { Confidence::Likely } else { Confidence::No }
    }

    fn read(&self, source: &Source, options: &ReadOptions, report: &mut Report) -> Result<Document> {
        let text = content(&source.bytes, report);
        options.limits.check_objects(memchr::memchr2_iter(b'\n', FORM_FEED, &text).count() as u64)?;
        let Some(typed) = &options.print else { return Ok(read::read(&script::parse(&text, Values::DEFAULT), report)) };
        let mut values = Values::DEFAULT;
        let Commands { is_rejected: false, page_number, .. } = values.apply(typed.as_bytes()) else {
            return Err(Error::unsupported(format!("{typed:?} are not print values"))
                .with_hint("use M0-100, L25-125, I0-100, G1-72, S1-5, A2-20, H8-50, J0-1, F0-1, N1-255 and P0-255"));
        };
        print::print(&script::parse(&text, values), page_number.unwrap_or(1), &options.limits, report)
    }
}

impl Writer for Pencil {
    fn write(
        &self,
        document: &Document,
        options: &WriteOptions,
        output: &mut Output<'_>,
        report: &mut Report,
    ) -> Result<()> {
        output.write(&padded(write::write(document, options, report)?))
    }
}

/// The text before the end mark, in ASCII with LF line ends. The TRS-80's version has CR, and a zero at the end.
fn content(bytes: &[u8], report: &mut Report) -> Vec<u8> {
    let (text, rest) = bytes.split_at(memchr::memchr2(END_OF_FILE, 0, bytes).unwrap_or(bytes.len()));
    // The rest of the last sector holds whatever was in memory.
    let goes_on = rest.iter().skip(SECTOR).any(|byte| ![END_OF_FILE, 0].contains(byte));
    report.lose_many(LossKind::Damage, "data after the end mark", goes_on.into());
    let mut clean = Vec::with_capacity(text.len());
    for (at, &byte) in text.iter().enumerate() {
        match byte {
            b'\r' if text.get(at + 1) == Some(&b'\n') => {}
            b'\r' => clean.push(b'\n'),
            b' '..=b'~' | b'\n' | b'\t' | FORM_FEED => clean.push(byte),
            _ => {
                report.lose(LossKind::Characters, "bytes that are not printable ASCII");
                clean.extend(Some(byte & 0x7F).filter(|low| (b' '..=b'~').contains(low)));
            }
        }
    }
    clean
}

fn padded(mut text: Vec<u8>) -> Vec<u8> {
    text.resize((text.len() + 1).next_multiple_of(SECTOR), END_OF_FILE);
    text
}

/// Type with the spacing of `H`. The default of 12 characters to the inch is Courier's own at 10 points.
fn type_style(document: &mut Document, values: &Values) -> CharStyleId {
    let plain = crate::typewriter(document, 10.0);
    document.styles.change_char(plain, |style| style.kerning = values.width(1) - Values::DEFAULT.width(1))
}

/// Paper of at least US Letter's width and of the form's height, with the text in its middle.
fn set_paper(document: &mut Document, text_width: Length, values: &Values, edge: Length) {
    let width = Length::from_points(612.0).max(text_width + Length::from_points(36.0));
    let height = Length::from_points((values.page_length + values.page_spacing) as f64 * LINE_HEIGHT);
    // A point to spare keeps a full line from wrapping.
    let side = (width - text_width).scaled(0.5);
    document.section.paper = Some(Size { width, height });
    document.section.margins =
        Some(Sides { top: edge, bottom: edge, left: side, right: side - Length::from_points(1.0) });
}

#[cfg(test)]
mod tests;
