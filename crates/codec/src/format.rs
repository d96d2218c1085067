//! A row of the format table, and the traits behind it.

use std::fmt;

use docarc_model::Document;

use crate::{Output, ReadOptions, Report, Result, Source, WriteOptions};

/// How sure a reader is that an input is its own. The surest reader gets it; the file's name breaks ties.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Confidence {
    /// It is not.
    No,
    /// It could be, as any text could be Markdown.
    Possible,
    /// The content looks like it.
    Likely,
    /// The content has the format's signature.
    Certain,
}

/// Reads one format.
pub trait Reader: Sync {
    /// Judges an input by its content, quickly: every reader is asked about every input.
    fn recognize(&self, source: &Source) -> Confidence;

    /// Reads what can be read, and reports the rest. The result must pass [`Document::validate`].
    fn read(&self, source: &Source, options: &ReadOptions, report: &mut Report) -> Result<Document>;
}

/// Writes one format.
pub trait Writer: Sync {
    /// Writes a valid document, and reports what the format cannot express. Equal documents give equal bytes.
    fn write(
        &self,
        document: &Document,
        options: &WriteOptions,
        output: &mut Output<'_>,
        report: &mut Report,
    ) -> Result<()>;
}

/// What a format's files are made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shape {
    /// Characters that a terminal can show.
    Text,
    /// Bytes.
    Binary,
    /// A folder, or its flat form in bytes.
    Package,
}

/// A format: its names, and its reader and writer.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Format {
    /// The name for `-f` and `-t`.
    pub name: &'static str,
    /// A few words for people.
    pub description: &'static str,
    /// File extensions in lower case, without the dot. The first is given to new files.
    pub extensions: &'static [&'static str],
    /// What its files are made of.
    pub shape: Shape,
    /// Its reader, if it can be read.
    pub reader: Option<&'static dyn Reader>,
    /// Its writer, if it can be written.
    pub writer: Option<&'static dyn Writer>,
}

impl Format {
    /// A format that has no reader or writer yet.
    pub const fn new(
        name: &'static str,
        description: &'static str,
        extensions: &'static [&'static str],
        shape: Shape,
    ) -> Self {
        Self { name, description, extensions, shape, reader: None, writer: None }
    }

    /// Gives it a reader.
    #[must_use]
    pub const fn with_reader(self, reader: &'static dyn Reader) -> Self {
        Self { reader: Some(reader), ..self }
    }

    /// Gives it a writer.
    #[must_use]
    pub const fn with_writer(self, writer: &'static dyn Writer) -> Self {
        Self { writer: Some(writer), ..self }
    }
}

impl fmt::Debug for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Format").field("name", &self.name).finish_non_exhaustive()
    }
}
