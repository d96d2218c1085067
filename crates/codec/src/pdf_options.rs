//! What callers can ask of the PDF writer.

use std::path::PathBuf;

use docarc_model::{Color, Length, Sides, Size, Timestamp};

/// How to print to PDF.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct PdfOptions {
    /// The paper, in place of the document's. A landscape section stays landscape.
    pub paper: Option<Size>,
    /// The margins, in place of the document's.
    pub margins: Option<Sides<Length>>,
    /// What stands above the text.
    pub header: PageText,
    /// What stands below the text.
    pub footer: PageText,
    /// What is numbered in the left margin.
    pub line_numbers: Option<LineNumbers>,
    /// The pattern on the paper.
    pub ruling: Option<Ruling>,
    /// Shows spaces, tabs and line ends.
    pub invisibles: bool,
    /// Leaves out the colours of the text and of the page.
    pub black_text: bool,
    /// Shrinks plain text until its longest line fits, but not below this percentage of its size.
    pub shrink_to: Option<u8>,
    /// The local date and time, for fields. Without it they keep their last value.
    pub now: Option<Timestamp>,
    /// The document's file, for fields. It is not opened.
    pub source: Option<PathBuf>,
    /// Folders of fonts that are preferred to the system's.
    pub font_folders: Vec<PathBuf>,
    /// Uses no font outside `font_folders`, so that every machine gives the same bytes.
    pub ignore_system_fonts: bool,
}

/// A header or a footer.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum PageText {
    /// The document's own.
    #[default]
    Own,
    /// None at all.
    Omit,
    /// The document's own, or this where it has none: `centre`, `left|right` or `left|centre|right`,
    /// with fields such as `{page}`, `{pages}`, `{date}` and `{title}`.
    OwnOr(String),
}

/// What gets a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LineNumbers {
    /// Each printed line.
    Lines,
    /// Each paragraph, which in plain text is each line of the file.
    Paragraphs,
}

/// Ruled paper. Lines of text keep to its rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Ruling {
    /// The pattern.
    pub kind: RulingKind,
    /// The colour of the rules.
    pub color: Color,
    /// Their thickness.
    pub width: Length,
    /// A cell is as wide as this character in the document's commonest font. `None` is a full-width character.
    pub character: Option<char>,
}

impl Ruling {
    /// A pattern of thin, pale blue rules.
    pub const fn new(kind: RulingKind) -> Self {
        Self { kind, color: Color::from_rgb(0x9d_c3e6), width: Length::from_points(0.4), character: None }
    }
}

/// A pattern of rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RulingKind {
    /// Letter paper: a rule under each line.
    Lines,
    /// Section paper: a grid.
    Grid,
    /// Japanese manuscript paper: rows of cells, with gaps between the rows.
    Manuscript,
}
