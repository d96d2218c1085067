//! Text that is set in lines and tables, but not yet cut into pages.

use docarc_model::{AttachmentId, BookmarkId, Border, CellStyle, Color, NoteId, Sides};

use crate::geometry::Rect;
use crate::text::{LookId, WordId};

#[derive(Default)]
pub(crate) struct Flow<'a> {
    pub(crate) nodes: Vec<Node<'a>>,
    /// The space after the last node.
    pub(crate) tail: f32,
}

pub(crate) struct Node<'a> {
    /// The space above, which a page that begins here by itself leaves out.
    pub(crate) gap: f32,
    pub(crate) break_before: Option<Break>,
    pub(crate) keeps_with_next: bool,
    pub(crate) content: Content<'a>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Break {
    Column,
    Page,
}

pub(crate) enum Content<'a> {
    Line(Line),
    Grid(Box<Grid<'a>>),
}

#[derive(Default)]
pub(crate) struct Line {
    pub(crate) height: f32,
    pub(crate) baseline: f32,
    /// The room that it needs, with the pictures that float from it.
    pub(crate) reach: f32,
    /// For a line that line numbers count: whether it starts its paragraph.
    pub(crate) counted: Option<bool>,
    /// Their places are measured from the baseline.
    pub(crate) items: Box<[Item]>,
}

#[derive(Clone, Copy)]
pub(crate) enum Item {
    Text(Text),
    /// A mark that is repeated across a tab.
    Leader(Text, u16),
    Picture(Rect, AttachmentId, LookId),
    Shape(Shape),
    Mark(Mark),
}

#[derive(Clone, Copy)]
pub(crate) struct Text {
    pub(crate) x: f32,
    pub(crate) rise: f32,
    pub(crate) width: f32,
    /// None for a tab, which shows only its underline and background.
    pub(crate) word: Option<WordId>,
    pub(crate) look: LookId,
}

#[derive(Clone, Copy)]
pub(crate) enum Shape {
    Fill(Rect, Color),
    /// From the rectangle's top left to its bottom right.
    Rule(Rect, Border),
    /// A rule in a pattern that borders lack.
    Underline(Rect, Border, Stroke),
}

#[derive(Clone, Copy)]
pub(crate) enum Stroke {
    DashDot,
    DashDotDot,
    Wave,
}

impl Shape {
    pub(crate) fn moved(self, x: f32, y: f32) -> Self {
        match self {
            Self::Fill(rect, color) => Self::Fill(rect.moved(x, y), color),
            Self::Rule(rect, border) => Self::Rule(rect.moved(x, y), border),
            Self::Underline(rect, border, stroke) => Self::Underline(rect.moved(x, y), border, stroke),
        }
    }

    /// The fill and the borders of a box. Borders are centred on its edges.
    pub(crate) fn of_box(
        rect: Rect,
        fill: Option<Color>,
        borders: Sides<Option<Border>>,
    ) -> impl Iterator<Item = Self> {
        let [left, right] = [borders.left, borders.right].map(|side| thickness(side) / 2.0);
        let across = Rect { x: rect.x - left, width: rect.width + left + right, height: 0.0, ..rect };
        let down = Rect { width: 0.0, ..rect };
        let edges = [
            (borders.top, across),
            (borders.bottom, across.moved(0.0, rect.height)),
            (borders.left, down),
            (borders.right, down.moved(rect.width, 0.0)),
        ];
        let rules = edges.into_iter().filter_map(|(border, edge)| Some(Self::Rule(edge, border?)));
        fill.map(|color| Self::Fill(rect, color)).into_iter().chain(rules)
    }
}

/// The width of each of a border's lines.
pub(crate) fn line_width(border: Border) -> f32 {
    crate::geometry::points(border.width).clamp(0.25, 12.0)
}

pub(crate) fn thickness(border: Option<Border>) -> f32 {
    border.map_or(0.0, |border| {
        line_width(border) * if border.kind == docarc_model::BorderKind::Double { 3.0 } else { 1.0 }
    })
}

/// Something whose page must be known.
#[derive(Clone, Copy)]
pub(crate) enum Mark {
    Bookmark(BookmarkId),
    /// An index into the book's headings.
    Heading(usize),
    FootnoteCall(NoteId),
    NoteStart(NoteId),
    /// The so-manyth page number in the body or the notes.
    PageField(usize),
}

/// A table.
pub(crate) struct Grid<'a> {
    pub(crate) rows: Vec<GridRow<'a>>,
    /// How many rows are repeated on each page.
    pub(crate) headers: usize,
}

pub(crate) struct GridRow<'a> {
    pub(crate) least_height: f32,
    pub(crate) starts_page: bool,
    /// The cells that begin in it.
    pub(crate) cells: Vec<GridCell<'a>>,
}

pub(crate) struct GridCell<'a> {
    pub(crate) x: f32,
    pub(crate) width: f32,
    pub(crate) last_row: usize,
    /// From its edges to its content.
    pub(crate) inset: Sides<f32>,
    pub(crate) style: &'a CellStyle,
    pub(crate) flow: Flow<'a>,
}
