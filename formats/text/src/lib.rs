//! Plain text for docarc.
//!
//! A file that is written in its own encoding comes back byte for byte, and after an edit its untouched lines do.

mod layout;
mod read;
mod restore;
mod transcode;
mod write;

use docarc_codec::{Format, Shape};
pub use transcode::transcode;

/// Plain text, which is also what a file of no other format is read as.
pub const FORMAT: Format = Format::new("txt", "Plain text", &["txt", "text"], Shape::Text)
    .with_reader(&read::TextReader)
    .with_writer(&write::TextWriter);
