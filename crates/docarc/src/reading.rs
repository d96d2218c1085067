//! From a source to a document.

use std::path::Path;

use docarc_codec::{Error, Format, ReadOptions, Report, Result, Source};
use docarc_model::Document;

use crate::Registry;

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
}

impl Registry {
    /// Opens a file or a package.
    pub fn open(&self, path: impl AsRef<Path>, options: &ReadOptions) -> Result<Opened> {
        let path = path.as_ref();
        self.read(&docarc_store::load(path, &options.limits)?, options).map_err(|error| error.in_file(path.display()))
    }

    /// Reads an input that is already in memory.
    pub fn read(&self, source: &Source, options: &ReadOptions) -> Result<Opened> {
        options.limits.check_input(source.bytes.len() as u64)?;
        let format = *match &options.format {
            Some(name) => self.format(name)?,
            // Only text has an encoding, so naming one says what an unrecognised file is.
            None => match self.detect(source) {
                Some(format) => format,
                None if options.encoding.is_some() => self.format("txt")?,
                None => return Err(unrecognised()),
            },
        };
        let reader = format.reader.ok_or_else(|| Error::unsupported(format!("{} cannot be read", format.name)))?;
        if source.members.is_some() && format.shape != docarc_codec::Shape::Package {
            return Err(Error::unsupported(format!("a folder cannot be read as {}", format.name)));
        }
        let mut report = Report::new();
        let document = reader.read(source, options, &mut report)?;
        Ok(Opened { document, format, report })
    }
}

fn unrecognised() -> Error {
    Error::unsupported("this is binary data, and not a document in a format that docarc knows")
        .with_hint("`docarc formats` lists the formats; if it is text, name its encoding with --input-encoding")
}
