//! Conversions that keep a file's own markup, and so do not go through the model.

use std::path::Path;

use docarc_codec::{Error, Format, ReadOptions, Report, Result, Source, WriteOptions};
use docarc_store::Staged;

use crate::{PendingSave, Registry, carriers};

/// The result of [`Registry::convert_verbatim`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Verbatim {
    /// The converted file.
    pub bytes: Vec<u8>,
    /// The format that the input was read as.
    pub format: Format,
    /// What was left out.
    pub report: Report,
}

impl Verbatim {
    /// Writes the result beside `path`, ready to take its place.
    pub fn prepare_save(self, path: impl AsRef<Path>) -> Result<PendingSave> {
        let staged = Staged::write(path.as_ref(), |output| output.write(&self.bytes))?;
        Ok(PendingSave { staged, report: self.report })
    }
}

impl Registry {
    /// Converts a file's own markup: `webarchive` to `html` gives the page itself with its resources inlined, and
    /// `pencil` to `txt` and back changes only line ends, tabs and padding. Other pairs are unsupported.
    #[cfg_attr(not(feature = "vintage"), expect(unused_variables, reason = "only Pencil has options"))]
    pub fn convert_verbatim(
        &self,
        source: &Source,
        to: &str,
        reading: &ReadOptions,
        writing: &WriteOptions,
    ) -> Result<Verbatim> {
        reading.limits.check_input(source.bytes.len() as u64)?;
        let mut report = Report::new();
        let source = carriers::unwrap(self, source, reading, &mut report)?.source;
        let format = self.choose(&source, reading)?;
        let bytes = match (format.name, self.format(to)?.name) {
            #[cfg(feature = "webarchive")]
            ("webarchive", "html") => docarc_webarchive::inline_page(&source, reading, &mut report)?.into_bytes(),
            #[cfg(feature = "vintage")]
            ("pencil", "txt") => docarc_vintage::pencil_to_ascii(&source.bytes, writing, &mut report),
            #[cfg(feature = "vintage")]
            ("txt", "pencil") => docarc_vintage::ascii_to_pencil(&source.bytes, &mut report)?,
            (from, to) => {
                return Err(Error::unsupported(format!("{from} cannot become {to} verbatim"))
                    .with_hint("--verbatim converts webarchive to html, pencil to txt, and txt to pencil"));
            }
        };
        Ok(Verbatim { bytes, format, report })
    }
}
