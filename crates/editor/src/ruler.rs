//! The ruler: its marks, and what the mouse does with them.

use docarc_model::{Length, TabAlignment, TabStop};

use crate::commands::Invocation;
use crate::editor::Editor;
use crate::layout::{Layout, POINTS_PER_COLUMN, columns};
use crate::text::Text;
use crate::view::View;

/// Each kind of tab stop with its name and its mark, in the order in which clicks go through them.
pub(crate) const ALIGNMENTS: [(TabAlignment, &str, char); 4] = [
    (TabAlignment::Start, "left", 'L'),
    (TabAlignment::Center, "center", 'C'),
    (TabAlignment::End, "right", 'R'),
    (TabAlignment::Decimal, "decimal", 'D'),
];

#[derive(Clone, Copy, Debug)]
pub(crate) enum Mark {
    FirstLine,
    Left,
    Right,
    Stop(TabStop),
}

fn kind(stop: TabStop) -> usize {
    ALIGNMENTS.iter().position(|(alignment, ..)| *alignment == stop.alignment).unwrap_or(0)
}

impl Mark {
    pub(crate) fn sign(self) -> char {
        match self {
            Self::FirstLine => '▽',
            Self::Left => '▲',
            Self::Right => '◀',
            Self::Stop(stop) => ALIGNMENTS[kind(stop)].2,
        }
    }
}

/// The marks of the cursor's paragraph with their columns, from the back to the front, and the column that is 0.
pub(crate) fn marks(text: &Text, view: &View, layout: &Layout<'_>) -> (usize, Vec<(usize, Mark)>) {
    if text.is_plain() {
        return (0, Vec::new());
    }
    let (styles, span) = (&text.tables().styles, layout.span_at(view.cursor()));
    let style = &styles[text.paragraph(&view.cursor().path).style];
    let indents = [
        (span.len().saturating_sub(1 + columns(style.end_indent)), Mark::Right),
        (columns(style.start_indent + style.first_line_indent), Mark::FirstLine),
        (columns(style.start_indent), Mark::Left),
    ];
    let stops = styles[style.tab_stops].iter().map(|stop| (columns(stop.position), Mark::Stop(*stop)));
    (span.start, indents.into_iter().chain(stops).collect())
}

impl Editor {
    /// What a drag from one column of the screen to another comes to. `None` is a drop outside the ruler.
    pub(crate) fn ruler_gesture(&self, from: usize, to: Option<usize>) -> Option<Invocation> {
        let (text, view) = (self.text(), self.view());
        let (origin, marks) = marks(text, view, &self.layout());
        let column = |x: usize| (x + view.left).saturating_sub(self.panes[self.focus].area.x + origin);
        let (from, to) = (column(from), to.map(column));
        if text.is_plain() {
            return Some(Invocation::new("tab-width").with("columns", to?));
        }
        let style = &text.tables().styles[text.paragraph(&view.cursor().path).style];
        let points = |column: usize| column as f64 * POINTS_PER_COLUMN;
        let set = |position: f64| Invocation::new("set-tab-stop").with("position", position);
        let clear = |position: Length| Invocation::new("clear-tab-stop").with("position", position.points());
        let indent = |parameter, points: f64| Invocation::new("spacing").with(parameter, points);
        Some(match (marks.into_iter().rfind(|(at, _)| *at == from).map(|(_, mark)| mark), to) {
            (Some(Mark::Stop(stop)), None) => clear(stop.position),
            (Some(Mark::Stop(stop)), Some(to)) if to == from => match ALIGNMENTS.get(kind(stop) + 1) {
                Some((_, name, _)) => set(stop.position.points()).with("alignment", name),
                None => clear(stop.position),
            },
            (Some(Mark::Stop(stop)), Some(to)) => set(points(to)).with("from", stop.position.points()),
            (None, to) => set(points(to?)),
            (Some(Mark::Left), to) => indent("left", points(to?)),
            (Some(Mark::FirstLine), to) => indent("first", points(to?) - style.start_indent.points()),
            (Some(Mark::Right), to) => {
                indent("right", (style.end_indent.points() + points(from) - points(to?)).max(0.0))
            }
        })
    }
}
