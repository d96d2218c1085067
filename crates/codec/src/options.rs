//! What callers can ask of readers and writers.

use std::num::NonZeroUsize;

use docarc_encoding::{Encoding, JapaneseOptions, LineEnd};

use crate::{Limits, PdfOptions};

/// How to read.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The format's name. `None` tells it from the content.
    pub format: Option<String>,
    /// The encoding of text, HTML and Markdown, and of RTF that names none. `None` detects it.
    pub encoding: Option<Encoding>,
    /// The encodings among which detection chooses. Empty for all.
    pub candidates: Vec<Encoding>,
    /// How the characters on which Japanese tables disagree are read.
    pub japanese: JapaneseOptions,
    /// In an Apple archive, the path of the text to read, as `docarc inspect` shows it. `None` joins all the texts.
    pub archive_path: Option<String>,
    /// Bounds on what the input may cost.
    pub limits: Limits,
    /// Recovers the text of a file that no reader can open, with a loss, instead of failing.
    pub salvage: bool,
    /// Reads an Electric Pencil file as the pages that it printed, starting from these print values, as in `L60 J1`.
    pub print: Option<String>,
    /// Reads the input as mainframe records that are laid out so.
    pub records: Option<RecordOptions>,
}

/// How a mainframe's records are laid out.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct RecordOptions {
    /// The length of every record in bytes. `None` tells fixed and variable records from the content.
    pub length: Option<NonZeroUsize>,
    /// The codes that start and end kanji. The default is `1A 70` and `1A 71`.
    pub shift_codes: Option<(Vec<u8>, Vec<u8>)>,
    /// Leaves out the line numbers.
    pub strip_line_numbers: bool,
}

/// How to write.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct WriteOptions {
    /// The encoding of text, HTML and Markdown. The default is UTF-8.
    pub encoding: Choice<Encoding>,
    /// Their line ends. The default is LF, unless the source's own encoding is asked for.
    pub line_end: Choice<LineEnd>,
    /// Whether they start with a byte-order mark. The default is no, unless the source's own encoding is asked for.
    pub bom: Choice<bool>,
    /// Replaces characters that the encoding lacks, with a loss, instead of failing.
    pub substitute: bool,
    /// How the characters on which Japanese tables disagree are written.
    pub japanese: JapaneseOptions,
    /// Where HTML and Markdown put pictures.
    pub pictures: PictureMode,
    /// More options for HTML.
    pub html: HtmlOptions,
    /// More options for PDF.
    pub pdf: PdfOptions,
    /// Writes a package such as RTFD as one file, not a folder. A stream always gets that form.
    pub flat: bool,
    /// In a verbatim conversion from Electric Pencil, writes tabs for the spaces before tab stops.
    pub compress_spaces: bool,
}

/// A setting that can follow the source.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Choice<T> {
    /// docarc's default.
    #[default]
    Default,
    /// As the document's source had it.
    Keep,
    /// This value.
    Use(T),
}

/// Where HTML and Markdown put pictures.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum PictureMode {
    /// HTML embeds them. Markdown writes files, or embeds them where it goes to a stream.
    #[default]
    Automatic,
    /// In the document, as `data:` URLs.
    Embed,
    /// In a folder `NAME_files` beside the document.
    Files,
}

/// How to write HTML.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct HtmlOptions {
    /// Where formatting goes.
    pub css: CssMode,
    /// Writes well-formed XML.
    pub xhtml: bool,
    /// Keeps every space and tab as it is, under `white-space: pre-wrap`.
    pub keep_white_space: bool,
}

/// Where HTML's formatting goes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum CssMode {
    /// In one style sheet in the head.
    #[default]
    Embedded,
    /// In `style` attributes, as mail needs it.
    Inline,
    /// Nowhere: only semantic elements are written.
    None,
}
