//! From a source to a document.

use std::path::Path;

use docarc_codec::{Error, ErrorKind, Format, LossKind, ReadOptions, Report, Result, Source};
use docarc_forks::ResourceFork;
use docarc_model::Document;

use crate::{Registry, carriers};

/// A document as it was read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Opened {
    /// The document.
    pub document: Document,
    /// The format that it was read as.
    pub format: Format,
    /// What the reader passed over.
    pub report: Report,
    /// What the file was packed in, such as `BinHex`. No save writes that again.
    pub carrier: Option<&'static str>,
}

impl Registry {
    /// Opens a file or a package.
    pub fn open(&self, path: impl AsRef<Path>, options: &ReadOptions) -> Result<Opened> {
        let path = path.as_ref();
        self.read(&docarc_store::load(path, &options.limits)?, options).map_err(|error| error.in_file(path.display()))
    }

    /// Reads an input that is already in memory. One in AppleSingle, MacBinary or BinHex is taken out first.
    pub fn read(&self, source: &Source, options: &ReadOptions) -> Result<Opened> {
        options.limits.check_input(source.bytes.len() as u64)?;
        let mut report = Report::new();
        let unwrapped = carriers::unwrap(self, source, options, &mut report)?;
        let (source, carrier) = (&*unwrapped.source, unwrapped.carrier);
        let read = match self.read_bare(source, options) {
            Ok(opened) if unwrapped.lacks_data_fork() && opened.format.name != "clipping" => Err(only_a_fork()),
            Err(error) if options.salvage && matches!(error.kind(), ErrorKind::Malformed | ErrorKind::Unsupported) => {
                self.format("salvage").and_then(|salvage| read_as(*salvage, source, options))
            }
            read => read,
        };
        let opened = read.map_err(|error| match (&source.fork_damage, carrier) {
            (Some(damage), _) => error.at(damage),
            (None, Some(carrier)) => error.at(format_args!("in {carrier}")),
            (None, None) => error,
        })?;
        if source.bytes.is_empty() && opened.format.name == "txt" {
            explain_emptiness(source, &mut report);
        }
        report.merge(opened.report);
        Ok(Opened { report, carrier, ..opened })
    }

    fn read_bare(&self, source: &Source, options: &ReadOptions) -> Result<Opened> {
        let format = self.choose(source, options)?;
        if options.print.is_some() && format.name != "pencil" {
            return Err(Error::unsupported(format!("only Electric Pencil files are printed, not {}", format.name))
                .with_hint("convert it with -t pencil first, or pass -f pencil if it is one"));
        }
        read_as(format, source, options)
    }

    pub(crate) fn choose(&self, source: &Source, options: &ReadOptions) -> Result<Format> {
        Ok(*match &options.format {
            Some(name) => self.format(name)?,
            None if options.records.is_some() => self.format("records")?,
            // Only text has an encoding, so naming one says what an unrecognised file is.
            None => match self.detect(source) {
                Some(format) => format,
                None if options.encoding.is_some() => self.format("txt")?,
                None => return Err(unrecognised()),
            },
        })
    }
}

fn read_as(format: Format, source: &Source, options: &ReadOptions) -> Result<Opened> {
    let reader = format.reader.ok_or_else(|| Error::unsupported(format!("{} cannot be read", format.name)))?;
    if source.members.is_some() && format.shape != docarc_codec::Shape::Package {
        return Err(Error::unsupported(format!("a folder cannot be read as {}", format.name)));
    }
    let mut report = Report::new();
    let document = reader.read(source, options, &mut report)?;
    docarc_kit::reuse::check_text(&document, &options.limits)?;
    docarc_kit::reuse::check_spans(&document, &options.limits)?;
    Ok(Opened { document, format, report, carrier: None })
}

fn explain_emptiness(source: &Source, report: &mut Report) {
    if !ResourceFork::read(&source.resource_fork).resources.is_empty() {
        report.lose(LossKind::Object, "the resource fork, which is all that the file holds");
    } else if !source.name.is_empty() && !source.name.contains('.') {
        report.warn("the file is empty; if it came from a Mac, it may have lost its resource fork on the way");
    }
}

fn only_a_fork() -> Error {
    Error::unsupported("this is a Mac file's resource fork or Finder information, without its text")
        .with_hint("open the file that it belongs to, or look inside with `docarc inspect`")
}

fn unrecognised() -> Error {
    Error::unsupported("this is binary data, and not a document in a format that docarc knows")
        .with_hint("`docarc formats` lists the formats; if it is text, name its encoding with --input-encoding")
}
