//! Character encodings, their detection, and line ends.
//!
//! ```
//! use docarc_encoding::Encoding;
//!
//! let encoding: Encoding = "cp932".parse()?;
//! assert_eq!(encoding.decode_lossy(b"\x93\xfa\x96\x7b"), "日本");
//!
//! let error = encoding.encode("日本\ncafé").unwrap_err();
//! assert_eq!(error.to_string(), "windows-31j cannot hold 'é' (U+00E9) at line 2, column 4");
//! # Ok::<(), docarc_encoding::UnknownEncoding>(())
//! ```

mod bulk;
mod catalogue;
mod decode;
mod detect;
mod encode;
mod encoded_lines;
mod encoding;
mod hangul;
mod hz;
mod iso2022;
mod japanese;
mod line_end;
mod page;
#[rustfmt::skip]
mod pages;
mod pieces;
mod reverse;
mod trie;
mod unicode;

pub use detect::{Candidate, Detection, Detector, Evidence};
pub use encode::{EncodeError, EncodeOptions, Encoded, Substitute, Unencodable};
pub use encoding::{Encoding, UnknownEncoding};
pub use japanese::{JapaneseOptions, Overline, WaveDash, YenSign};
pub use line_end::LineEnd;
pub use pieces::{Piece, Pieces};
