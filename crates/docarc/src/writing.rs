//! From a document to bytes or a file.

use std::path::Path;

use docarc_codec::{Error, Output, Report, Result, WriteOptions};
use docarc_model::Document;
use docarc_store::{Existing, Staged};

use crate::Registry;

/// A save whose result is written but not yet in its place. Dropping it leaves the disk as it was.
#[derive(Debug)]
#[must_use = "nothing is saved until `commit`"]
pub struct PendingSave {
    pub(crate) staged: Staged,
    pub(crate) report: Report,
}

impl PendingSave {
    /// What the save would lose.
    pub fn report(&self) -> &Report {
        &self.report
    }

    /// Puts the result in its place in one step.
    pub fn commit(self, existing: Existing) -> Result<Report> {
        self.staged.commit(existing).map(|()| self.report)
    }
}

impl Registry {
    /// Writes a document to memory. A package comes out in its flat form.
    pub fn write(&self, document: &Document, format: &str, options: &WriteOptions) -> Result<(Vec<u8>, Report)> {
        let (mut bytes, mut report) = (Vec::new(), Report::new());
        self.write_output(document, format, options, &mut Output::stream(&mut bytes), &mut report)?;
        Ok((bytes, report))
    }

    /// Writes a document beside `path`, ready to take its place.
    pub fn prepare_save(
        &self,
        document: &Document,
        path: impl AsRef<Path>,
        format: &str,
        options: &WriteOptions,
    ) -> Result<PendingSave> {
        let mut report = Report::new();
        let write = |output: &mut Output<'_>| self.write_output(document, format, options, output, &mut report);
        Ok(PendingSave { staged: Staged::write(path.as_ref(), write)?, report })
    }

    fn write_output(
        &self,
        document: &Document,
        format: &str,
        options: &WriteOptions,
        output: &mut Output<'_>,
        report: &mut Report,
    ) -> Result<()> {
        let format = self.format(format)?;
        let writer = format.writer.ok_or_else(|| Error::unsupported(format!("{} cannot be written", format.name)))?;
        document.validate().map_err(|fault| Error::malformed(format!("the document is inconsistent: {fault}")))?;
        writer.write(document, options, output, report)
    }
}
