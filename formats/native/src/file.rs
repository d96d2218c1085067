//! A document as a file of its own.

use docarc_archive::plist::Plist;
use docarc_archive::{self as archive, Decoder, Encoder, Form, Object};
use docarc_codec::{
    Confidence, Error, ErrorKind, Limits, LossKind, Output, ReadOptions, Reader, Report, Result, Source, WriteOptions,
    Writer,
};
use docarc_model::Document;

use crate::reading::Reading;
use crate::{document, unknown};

const ROOT: &str = "root";

pub(crate) struct Native;

impl Reader for Native {
    fn recognize(&self, source: &Source) -> Confidence {
        if Form::detect(&source.bytes).is_none() {
            Confidence::No
        } else if holds_document(&source.bytes) {
            Confidence::Certain
        } else if source.has_extension(&["docarc"]) {
            Confidence::Likely
        } else {
            Confidence::No
        }
    }

    fn read(&self, source: &Source, options: &ReadOptions, report: &mut Report) -> Result<Document> {
        let limits = archive_limits(&options.limits);
        let (list, mut damage) = Plist::salvage(&source.bytes, &limits).map_err(convert)?;
        if let Some(warning) = Form::detect(&source.bytes).and_then(|form| form.encoding_warning(&source.bytes)) {
            // The run tables tell a stray byte from a letter of another encoding.
            match read_root(list.clone(), &limits, &mut Reading::new(false)) {
                Ok(_) => report.warn(warning),
                Err(_) => damage.push(crate::field::malformed(warning)),
            }
        }
        let mut reading = Reading::new(!damage.is_empty());
        let document = read_root(list, &limits, &mut reading).map_err(|error| match damage.first() {
            Some(cause) if error.kind() != archive::ErrorKind::Limit => convert(cause.clone()),
            _ => convert(error),
        })?;
        if let Some(first) = damage.first() {
            report.lose(LossKind::Damage, format!("what the archive held where it is damaged ({first})"));
        }
        if !document.unknown.is_empty() {
            report.warn("the document holds data from a later release of docarc, which only a .docarc file keeps");
        }
        report.merge(reading.report);
        Ok(document)
    }
}

impl Writer for Native {
    fn write(&self, document: &Document, _: &WriteOptions, output: &mut Output<'_>, _: &mut Report) -> Result<()> {
        output.write(&write_root(document).map_err(convert)?)
    }
}

fn holds_document(bytes: &[u8]) -> bool {
    let is_utf16 = bytes.iter().take(4).any(|&byte| byte == 0);
    if !is_utf16 && memchr::memmem::find(bytes, document::CLASS.as_bytes()).is_none() {
        return false;
    }
    let limits = archive::Limits::default();
    let decoder = Plist::salvage(bytes, &limits).and_then(|(list, _)| Decoder::from_plist(list, &limits));
    decoder.is_ok_and(|decoder| decoder.get(ROOT).is_ok_and(|root: Object| root.is_a(document::CLASS)))
}

fn read_root(list: Plist, limits: &archive::Limits, reading: &mut Reading) -> archive::Result<Document> {
    let decoder = Decoder::from_plist(list, limits)?;
    let top = decoder.top();
    let root = top.get(ROOT)?;
    reading.under(unknown::TOP, |reading| reading.keep(top.keep("")));
    document::read(root, reading)
}

fn write_root(document: &Document) -> archive::Result<Vec<u8>> {
    let mut encoder = Encoder::new();
    encoder.put_with(ROOT, |encoder| document::write(document, encoder))?;
    if let Some(kept) = unknown::top_level_keys(document) {
        encoder.put_kept(kept)?;
    }
    encoder.finish(Form::Binary)
}

fn archive_limits(limits: &Limits) -> archive::Limits {
    /// An archive's allowance is a factor on at least 1 MiB, in which an object counts as 16 bytes.
    const OBJECTS_PER_STEP: u64 = (1 << 20) / 16;
    /// Our own files share short strings, which can take this much.
    const LEAST_EXPANSION: u64 = 8;
    let narrow = |count: u64| usize::try_from(count).unwrap_or(usize::MAX);
    let mut converted = archive::Limits::default();
    converted.depth = limits.depth;
    converted.objects = narrow(limits.objects);
    converted.expansion = narrow((limits.expansion / OBJECTS_PER_STEP).max(LEAST_EXPANSION));
    converted
}

fn convert(error: archive::Error) -> Error {
    match error.kind() {
        archive::ErrorKind::Limit => Error::new(ErrorKind::OverLimit, error).with_hint(
            "the file may be damaged or hostile; the library's `Limits` can be raised for one that you trust",
        ),
        archive::ErrorKind::Unsupported => Error::unsupported(error).with_hint("use a later release of docarc"),
        _ => match error.offset() {
            Some(offset) => Error::malformed(error.message()).at(format_args!("byte {offset}")),
            None => Error::malformed(error),
        },
    }
}
