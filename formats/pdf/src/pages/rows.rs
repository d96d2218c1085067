//! Takes from a table the rows that fit. Where a row is cut, each cell is cut by itself.

use docarc_model::{Sides, VerticalAlignment};

use super::fill::{Cursor, Placed, Room, try_fill};
use crate::flow::{Break, Grid, GridCell, Shape};
use crate::geometry::{Rect, TOLERANCE};

/// Where a table goes on.
#[derive(Clone)]
pub(super) struct RowCursor {
    row: usize,
    /// Whether that row is cut, so that its cells are among `open`.
    is_cut: bool,
    /// The cells that go on, by row and index, with what is left of their content.
    open: Vec<([usize; 2], Option<Cursor>)>,
}

pub(super) struct Part {
    pub(super) height: f32,
    pub(super) rest: Option<RowCursor>,
    pub(super) stop: Option<Break>,
}

/// A cell whose top is placed, but not yet its bottom.
struct Open<'f> {
    cell: &'f GridCell<'f>,
    address: [usize; 2],
    top: f32,
    /// The lowest that its content and padding reach.
    bottom: f32,
    content: Vec<Placed<'f>>,
    rest: Option<Cursor>,
    took_nothing: bool,
}

/// `None` if not even a part of a row fits.
pub(super) fn fill<'f>(
    grid: &'f Grid<'_>,
    from: Option<&RowCursor>,
    room: Room,
    out: &mut Vec<Placed<'f>>,
) -> Option<Part> {
    let start = out.len();
    let (mut y, mut first_body_row) = (0.0, from.map_or(0, |from| from.row));
    if grid.headers > 0 && from.is_none_or(|from| from.row >= grid.headers) {
        let head_room = Room { height: if room.must_take { room.height / 2.0 } else { room.height }, must_take: false };
        match fill_rows(grid, 0..grid.headers, None, 0.0, head_room, out) {
            Some(Part { height, rest: None, .. }) => (y, first_body_row) = (height, first_body_row.max(grid.headers)),
            // Header rows that would take most of each page are shown only once.
            _ => out.truncate(start),
        }
    }
    let part = fill_rows(grid, first_body_row..grid.rows.len(), from, y, room, out);
    if part.is_none() {
        out.truncate(start);
    }
    part
}

fn fill_rows<'f>(
    grid: &'f Grid<'_>,
    rows: std::ops::Range<usize>,
    from: Option<&RowCursor>,
    mut y: f32,
    room: Room,
    out: &mut Vec<Placed<'f>>,
) -> Option<Part> {
    let resumed = from.iter().flat_map(|from| &from.open);
    let mut open: Vec<_> = resumed.map(|(address, rest)| Open::new(grid, *address, rest.as_ref(), y, room)).collect();
    for number in rows.clone() {
        let (row, is_first) = (&grid.rows[number], number == rows.start);
        let own_room = Room { must_take: room.must_take && is_first, ..room };
        let from_above = open.len();
        let was_cut = is_first && from.is_some_and(|from| from.is_cut);
        if !was_cut {
            let start = Cursor::default();
            open.extend((0..row.cells.len()).map(|index| Open::new(grid, [number, index], Some(&start), y, own_room)));
        }
        let ending = || open.iter().filter(|open| open.cell.last_row == number);
        let least = if was_cut { y } else { y + row.least_height };
        let bottom = ending().fold(least.min(room.height).max(y), |bottom, open| open.bottom.max(bottom));
        let is_stuck = ending().any(|open| open.took_nothing) || least > room.height + TOLERANCE;
        let stop = (row.starts_page && !is_first).then_some(Break::Page);
        if stop.is_some() || (is_stuck && !own_room.must_take) {
            open.truncate(from_above);
            return (!is_first).then(|| cut(open, number, false, y, stop, out));
        }
        if ending().any(|open| open.rest.is_some()) {
            return Some(cut(open, number, true, bottom, None, out));
        }
        y = bottom;
        open.extract_if(.., |open| open.cell.last_row == number).for_each(|open| open.close(y, out));
    }
    Some(Part { height: y, rest: None, stop: None })
}

/// Ends the page's part of the table in or before a row.
fn cut<'f>(
    open: Vec<Open<'f>>,
    row: usize,
    is_cut: bool,
    y: f32,
    stop: Option<Break>,
    out: &mut Vec<Placed<'f>>,
) -> Part {
    let height = open.iter().fold(y, |bottom, open| open.bottom.max(bottom));
    let going_on = open.iter().filter(|open| open.shows_on_next_page());
    let rest = RowCursor { row, is_cut, open: going_on.map(|open| (open.address, open.rest.clone())).collect() };
    open.into_iter().for_each(|open| open.close(height, out));
    Part { height, rest: Some(rest), stop }
}

impl<'f> Open<'f> {
    fn new(grid: &'f Grid<'_>, address: [usize; 2], from: Option<&Cursor>, top: f32, room: Room) -> Self {
        let cell = &grid.rows[address[0]].cells[address[1]];
        let insets = cell.inset.top + cell.inset.bottom;
        let mut open = Self { cell, address, top, bottom: top, content: Vec::new(), rest: None, took_nothing: false };
        let Some(from) = from else { return open };
        let inner = Room { height: room.height - top - insets, ..room };
        let has_room = room.must_take || inner.height > -TOLERANCE;
        match has_room.then(|| try_fill(&cell.flow, from, inner, &mut open.content)).flatten() {
            Some(filled) => {
                (open.bottom, open.rest) = (top + insets + filled.with_tail(&cell.flow, inner.height), filled.rest)
            }
            None => (open.rest, open.took_nothing) = (Some(from.clone()), true),
        }
        open
    }

    fn shows_on_next_page(&self) -> bool {
        let style = self.cell.style;
        self.rest.is_some() || style.background.is_some() || style.borders != Sides::default()
    }

    fn close(self, bottom: f32, out: &mut Vec<Placed<'f>>) {
        let GridCell { x, width, inset, style, .. } = *self.cell;
        let rect = Rect { x, y: self.top, width, height: bottom - self.top };
        out.extend(Shape::of_box(rect, style.background, style.borders).map(Placed::Shape));
        let share = match style.vertical_alignment {
            _ if self.rest.is_some() => 0.0,
            VerticalAlignment::Middle => 0.5,
            VerticalAlignment::Bottom => 1.0,
            _ => 0.0,
        };
        let y = self.top + inset.top + (bottom - self.bottom) * share;
        out.extend(self.content.into_iter().map(|placed| placed.moved(x + inset.left, y)));
    }
}
