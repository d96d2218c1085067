//! How a text file was stored, so that it can be stored that way again.

use docarc_encoding::{Encoding, LineEnd};

use crate::Bytes;

/// The encoding and line ends of the file that a document came from.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TextOrigin {
    /// The file's encoding.
    pub encoding: Encoding,
    /// Whether it began with a byte-order mark.
    pub bom: bool,
    /// Its usual line end: the commonest, or in a long file the commonest near its start.
    pub line_end: LineEnd,
    /// Whether its last line had no line end.
    pub unterminated: bool,
    /// The file itself, kept where encoding its text again might give other bytes.
    pub original: Option<Bytes>,
}

impl TextOrigin {
    /// A file in this encoding, with LF after every line.
    pub fn new(encoding: Encoding) -> Self {
        Self { encoding, bom: false, line_end: LineEnd::Lf, unterminated: false, original: None }
    }
}
