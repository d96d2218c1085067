//! The tables that the file information block (FIB) points to, and the stories that the text is divided into.

use docarc_kit::headers::{HeaderKind, Pages};

/// A table, by its position in the FIB.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Part {
    OriginalStyles = 0,
    Styles = 1,
    FootnoteMarks = 2,
    FootnoteTexts = 3,
    CommentMarks = 4,
    CommentTexts = 5,
    Sections = 6,
    Headers = 11,
    CharacterPages = 12,
    ParagraphPages = 13,
    Fonts = 15,
    BodyFields = 16,
    HeaderFields = 17,
    FootnoteFields = 18,
    CommentFields = 19,
    BookmarkNames = 21,
    BookmarkStarts = 22,
    BookmarkEnds = 23,
    Settings = 31,
    AssociatedStrings = 32,
    Pieces = 33,
    CommentAuthors = 36,
    CommentRangeTags = 37,
    OldBodyDrawings = 38,
    OldHeaderDrawings = 39,
    BodyAnchors = 40,
    HeaderAnchors = 41,
    CommentRangeStarts = 42,
    CommentRangeEnds = 43,
    EndnoteMarks = 46,
    EndnoteTexts = 47,
    EndnoteFields = 48,
    Drawings = 50,
    BodyTextBoxes = 56,
    HeaderTextBoxes = 58,
    Lists = 73,
    ListOverrides = 74,
    CommentDates = 112,
}

/// A stretch of the text, by its position among them. Macros once stood at 3.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Story {
    Body = 0,
    Footnotes = 1,
    Headers = 2,
    Comments = 4,
    Endnotes = 5,
    BodyTextBoxes = 6,
    HeaderTextBoxes = 7,
}

/// The order in which each section stores its headers and footers.
pub(crate) const HEADER_KINDS: [HeaderKind; 6] = [
    HeaderKind::header(Pages::Even),
    HeaderKind::header(Pages::All),
    HeaderKind::footer(Pages::Even),
    HeaderKind::footer(Pages::All),
    HeaderKind::header(Pages::First),
    HeaderKind::footer(Pages::First),
];

/// So many separators of notes come before the headers. Word 6 stores only those that are used.
pub(crate) const NOTE_SEPARATORS: usize = 6;

/// Characters with a meaning of their own.
pub(crate) mod control {
    pub(crate) const OLD_PAGE_NUMBER: u8 = 0;
    pub(crate) const PICTURE: u8 = 1;
    pub(crate) const NOTE_NUMBER: u8 = 2;
    pub(crate) const COMMENT: u8 = 5;
    pub(crate) const CELL_END: u8 = 7;
    pub(crate) const DRAWING: u8 = 8;
    pub(crate) const LINE_BREAK: u8 = 11;
    /// At the end of a section, it is the section's mark.
    pub(crate) const PAGE_BREAK: u8 = 12;
    pub(crate) const PARAGRAPH_END: u8 = 13;
    pub(crate) const COLUMN_BREAK: u8 = 14;
    pub(crate) const FIELD_START: u8 = 19;
    pub(crate) const FIELD_RESULT: u8 = 20;
    pub(crate) const FIELD_END: u8 = 21;
    pub(crate) const HARD_HYPHEN: u8 = 30;
    pub(crate) const SOFT_HYPHEN: u8 = 31;
}
