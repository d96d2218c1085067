//! The contract between docarc and its formats.
//!
//! A [`Reader`] turns a [`Source`] into a document, and a [`Writer`] turns a document into an [`Output`].
//! Both tell a [`Report`] what they could not carry. Neither touches the disk, the clock or the network.

mod error;
mod format;
mod limits;
mod options;
mod output;
mod pdf_options;
mod report;
mod source;
pub mod text;

pub use error::{Error, ErrorKind, Result};
pub use format::{Confidence, Format, Reader, Shape, Writer};
pub use limits::Limits;
pub use options::{Choice, CssMode, HtmlOptions, PictureMode, ReadOptions, RecordOptions, WriteOptions};
pub use output::Output;
pub use pdf_options::{LineNumbers, PageText, PdfOptions, Ruling, RulingKind};
pub use report::{Loss, LossKind, Report};
pub use source::{Neighbours, Source};
