//! Opens, converts and saves styled documents with their looks intact, and says what could not be kept.
//!
//! # Convert a file
//!
//! The input's format comes from its content, and the output's from its name. The save is atomic.
//!
//! ```
//! # let folder = tempfile::tempdir()?;
//! # let (letter, page) = (folder.path().join("letter.rtf"), folder.path().join("letter.html"));
//! # std::fs::write(&letter, r"{\rtf1 A {\b short} letter.\par}")?;
//! let report = docarc::convert(&letter, &page)?;
//! for loss in report.losses() {
//!     eprintln!("lost: {loss}");
//! }
//! assert!(std::fs::read_to_string(&page)?.contains("short</strong>"));
//! # Ok::<(), docarc::Error>(())
//! ```
//!
//! # Read, change and write in memory
//!
//! ```
//! use docarc::model::Paragraph;
//! use docarc::{ReadOptions, Registry, Source, WriteOptions};
//!
//! let registry = Registry::new();
//! let source = Source::new("note.rtf", r"{\rtf1 Caf\'e9 at {\i ten}.\par}");
//! let mut document = registry.read(&source, &ReadOptions::default())?.document;
//! document.body.push(Paragraph::plain("Bring the plans.").into());
//!
//! let (markdown, report) = registry.write(&document, "md", &WriteOptions::default())?;
//! assert_eq!(markdown, "Café at *ten*.\n\nBring the plans.\n".as_bytes());
//! assert!(report.losses().is_empty());
//! # Ok::<(), docarc::Error>(())
//! ```
//!
//! # Add a format of your own
//!
//! ```
//! use docarc::model::{Document, Paragraph};
//! use docarc::{Confidence, Format, ReadOptions, Reader, Registry, Report, Shape, Source, WriteOptions};
//!
//! /// Telegrams: `ZCZC`, then sentences that end in `STOP`.
//! struct Telegram;
//!
//! impl Reader for Telegram {
//!     fn recognize(&self, source: &Source) -> Confidence {
//!         if source.bytes.starts_with(b"ZCZC") { Confidence::Certain } else { Confidence::No }
//!     }
//!
//!     fn read(&self, source: &Source, _: &ReadOptions, _: &mut Report) -> docarc::Result<Document> {
//!         let text = str::from_utf8(&source.bytes).map_err(docarc::Error::malformed)?;
//!         let mut document = Document::new();
//!         for sentence in text.trim_start_matches("ZCZC").split_terminator("STOP") {
//!             document.body.push(Paragraph::plain(sentence.trim()).into());
//!         }
//!         Ok(document)
//!     }
//! }
//!
//! let mut registry = Registry::new();
//! registry.add(Format::new("telegram", "Telegram", &["tgm"], Shape::Text).with_reader(&Telegram));
//!
//! let opened = registry.read(&Source::new("", "ZCZC ARRIVED STOP ALL WELL STOP"), &ReadOptions::default())?;
//! assert_eq!(opened.format.name, "telegram");
//! let (text, _) = registry.write(&opened.document, "txt", &WriteOptions::default())?;
//! assert_eq!(text, b"ARRIVED\nALL WELL\n");
//! # Ok::<(), docarc::Error>(())
//! ```

mod carriers;
#[cfg(feature = "inspect")]
pub mod inspect;
mod long_text;
mod reading;
mod registry;
#[cfg(any(feature = "vintage", feature = "webarchive"))]
mod verbatim;
mod writing;

use std::path::Path;

pub use docarc_codec::{
    Choice, Confidence, CssMode, Error, ErrorKind, Format, HtmlOptions, Limits, Loss, LossKind, Neighbours, Output,
    PictureMode, ReadOptions, Reader, RecordOptions, Report, Result, Shape, Source, WriteOptions, Writer,
};
pub use docarc_codec::{LineNumbers, PageText, PdfOptions, Ruling, RulingKind};
pub use docarc_encoding as encoding;
pub use docarc_model as model;
pub use docarc_store::{Existing, load, load_stream};
pub use long_text::LongText;
pub use reading::Opened;
pub use registry::Registry;
#[cfg(any(feature = "vintage", feature = "webarchive"))]
pub use verbatim::Verbatim;
pub use writing::PendingSave;

/// Opens a document of any built-in format. [`Registry::open`] takes options.
pub fn open(path: impl AsRef<Path>) -> Result<Opened> {
    Registry::new().open(path, &ReadOptions::default())
}

/// Saves a document in the format that the path's extension names, replacing what is there.
/// [`Registry::prepare_save`] takes options, and shows the losses before anything is replaced.
pub fn save(document: &model::Document, path: impl AsRef<Path>) -> Result<Report> {
    let (registry, path) = (Registry::new(), path.as_ref());
    let format = registry.format_for_path(path)?.name;
    registry.prepare_save(document, path, format, &WriteOptions::default())?.commit(Existing::ReplaceTarget)
}

/// [`open`], then [`save`]. The report covers both.
pub fn convert(input: impl AsRef<Path>, output: impl AsRef<Path>) -> Result<Report> {
    let registry = Registry::new();
    if registry.format_for_path(&output).is_ok_and(|format| format.name == "txt")
        && let Some(mut text) = registry.open_long_text(&input, &ReadOptions::default())
    {
        return text.prepare_save(output, &WriteOptions::default())?.commit(Existing::ReplaceTarget);
    }
    let Opened { document, mut report, .. } = open(input)?;
    report.merge(save(&document, output)?);
    Ok(report)
}
