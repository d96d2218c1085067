//! Parsed declarations.

use std::cell::OnceCell;
use std::rc::Rc;

use docarc_model::{
    BorderKind, Color, Direction, Font, FontId, Ligatures, NumberFormat, Placement, TabStop, Underline,
    VerticalAlignment,
};

use super::values::Measure;

pub(crate) type Declarations = Rc<[Declaration]>;

/// The counters that CSS and the model share.
pub(crate) const COUNTER_STYLES: [(&str, NumberFormat); 12] = [
    ("decimal", NumberFormat::Decimal),
    ("decimal-leading-zero", NumberFormat::DecimalZero),
    ("lower-alpha", NumberFormat::LowerLetter),
    ("upper-alpha", NumberFormat::UpperLetter),
    ("lower-latin", NumberFormat::LowerLetter),
    ("upper-latin", NumberFormat::UpperLetter),
    ("lower-roman", NumberFormat::LowerRoman),
    ("upper-roman", NumberFormat::UpperRoman),
    ("lower-greek", NumberFormat::LowerGreek),
    ("cjk-ideographic", NumberFormat::Ideographic),
    ("katakana", NumberFormat::Aiueo),
    ("katakana-iroha", NumberFormat::Iroha),
];

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Display {
    #[default]
    Inline,
    Block,
    ListItem,
    None,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum WhiteSpace {
    #[default]
    Collapse,
    KeepLines,
    Keep,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Align {
    #[default]
    Start,
    End,
    Left,
    Right,
    Center,
    Justify,
}

/// How list items are labelled.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Marker {
    Counter(NumberFormat),
    /// The label, spelled out.
    Text(Rc<str>),
}

/// Sides count clockwise from the top. A logical side is left or right as in left-to-right text.
#[derive(Clone, Debug)]
pub(crate) enum Declaration {
    Display(Display),
    Visible(bool),
    /// Word's hidden text.
    Hidden,
    /// The font, whether it is for East Asian text, and its id once it has been used.
    Font(Option<Font>, bool, OnceCell<FontId>),
    FontSize(Measure),
    Bold(bool),
    Italic(bool),
    SmallCaps(bool),
    Uppercase(bool),
    Color(Option<Color>),
    InheritColor,
    Background(Option<Color>),
    Lines {
        under: bool,
        through: bool,
    },
    LineKind(Underline),
    LineColor(Option<Color>),
    Shadow(bool),
    Outline(bool),
    LetterSpacing(Measure),
    Ligatures(Ligatures),
    Script(docarc_model::Script),
    Raise(Measure),
    CellAlignment(VerticalAlignment),
    Align(Align),
    Direction(Direction),
    Vertical(bool),
    Columns(u16),
    Indent(Measure),
    LineHeight(Measure),
    LineHeightExact(bool),
    WhiteSpace(WhiteSpace),
    Margin {
        side: usize,
        logical: bool,
        width: Measure,
    },
    Padding {
        side: usize,
        logical: bool,
        width: Measure,
    },
    BorderKind(usize, Option<BorderKind>),
    BorderWidth(usize, Measure),
    BorderColor(usize, Option<Color>),
    Width(Measure),
    Height(Measure),
    Paper(Measure, Measure),
    Float(Placement),
    Marker(Marker),
    MarkerInside(bool),
    BreakBefore(bool),
    BreakAfter {
        page: bool,
        avoid: bool,
    },
    KeepTogether(bool),
    TabStops(Vec<TabStop>),
    /// Word's list number and level from 0.
    WordList(u32, u8),
    WordLabel,
    WordTabs(u8),
    WordSpaces,
    /// A place on the page, or a value that needs `var()` or `calc()`.
    Unsupported,
}
