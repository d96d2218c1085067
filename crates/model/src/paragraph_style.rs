//! How paragraphs look.

use docarc_encoding::LineEnd;

use crate::{Border, Color, Length, ListItem, NameId, Sides, TabStopsId, UnknownTag};

/// The resolved formatting of a paragraph. Indents include whatever a list or quotation adds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct ParagraphStyle {
    /// The named style that this came from. `None` is the format's normal style.
    pub name: Option<NameId>,
    /// The heading level, 1 to 9, or 0 for other paragraphs.
    pub heading: u8,
    /// How many block quotations hold the paragraph.
    pub quote_depth: u8,
    /// One line of a code block, or of other text whose spaces matter.
    pub preformatted: bool,
    /// The code block's programming language.
    pub code_language: Option<NameId>,
    /// Where lines sit between the indents.
    pub alignment: Alignment,
    /// The base writing direction.
    pub direction: Direction,
    /// The indent on the side where lines start.
    pub start_indent: Length,
    /// The indent on the side where lines end.
    pub end_indent: Length,
    /// Added to the start indent on the first line. Negative for a hanging indent or a list label.
    pub first_line_indent: Length,
    /// Space above.
    pub space_before: Length,
    /// Space below.
    pub space_after: Length,
    /// Leaves out the space towards a neighbour with the same named style.
    pub contextual_spacing: bool,
    /// The distance between lines.
    pub line_spacing: LineSpacing,
    /// Tab stops, measured from the margin.
    pub tab_stops: TabStopsId,
    /// The paragraph's place in a list.
    pub list: Option<ListItem>,
    /// Stays on the page of the next paragraph.
    pub keep_with_next: bool,
    /// Is not split between pages.
    pub keep_together: bool,
    /// Starts a page.
    pub page_break_before: bool,
    /// The fill behind the whole paragraph.
    pub background: Option<Color>,
    /// Lines around it. An empty paragraph with only a bottom border is a horizontal rule.
    pub borders: Sides<Option<Border>>,
    /// In plain text with mixed line ends, this line's, where it is not the file's usual one.
    pub line_end: Option<LineEnd>,
    /// Its data from a later release.
    pub unknown: UnknownTag,
}

/// Where content sits on its line, relative to the writing direction.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Alignment {
    /// Left in left-to-right text.
    #[default]
    Start,
    /// Centred.
    Center,
    /// Right in left-to-right text.
    End,
    /// Flush with both sides.
    Justify,
}

/// A writing direction.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the names say it")]
pub enum Direction {
    #[default]
    LeftToRight,
    RightToLeft,
}

/// The distance from one line to the next.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LineSpacing {
    /// The font's own.
    #[default]
    Single,
    /// A percentage of the font's own.
    Percent(u16),
    /// This much, or more where the content is taller.
    AtLeast(Length),
    /// This much, whatever the content.
    Exact(Length),
}

impl LineSpacing {
    /// A multiple of the font's own spacing. One, or nonsense, gives `Single`.
    pub fn multiple(factor: f64) -> Self {
        match (factor * 100.0).round() as u16 {
            0 | 100 => Self::Single,
            percent => Self::Percent(percent),
        }
    }
}

/// A place that a tab character moves to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct TabStop {
    /// The distance from the margin.
    pub position: Length,
    /// Which part of the following text stands there.
    pub alignment: TabAlignment,
    /// What fills the gap.
    pub leader: TabLeader,
}

impl TabStop {
    /// A tab stop from its parts.
    pub const fn new(position: Length, alignment: TabAlignment, leader: TabLeader) -> Self {
        Self { position, alignment, leader }
    }
}

/// Which part of the text stands at a tab stop.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the names say it")]
pub enum TabAlignment {
    #[default]
    Start,
    Center,
    End,
    Decimal,
}

/// What fills the gap before a tab stop.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the names say it")]
pub enum TabLeader {
    #[default]
    None,
    Dots,
    Dashes,
    Line,
}
