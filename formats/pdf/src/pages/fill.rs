//! Takes from a flow as much as fits a height. It changes nothing, so a page can be tried at several heights.

use super::rows::{self, RowCursor};
use crate::flow::{Break, Content, Flow, Item, Line, Mark, Shape};
use crate::geometry::TOLERANCE;

/// A place in a flow.
#[derive(Clone, Default)]
pub(super) struct Cursor {
    node: usize,
    /// Where a table goes on.
    rows: Option<Box<RowCursor>>,
}

/// Something at its place.
#[derive(Clone, Copy)]
pub(crate) enum Placed<'f> {
    /// With its left end and its top.
    Line(f32, f32, &'f Line),
    Shape(Shape),
}

impl Placed<'_> {
    pub(crate) fn moved(self, right: f32, down: f32) -> Self {
        match self {
            Self::Line(x, y, line) => Self::Line(x + right, y + down, line),
            Self::Shape(shape) => Self::Shape(shape.moved(right, down)),
        }
    }

    pub(crate) fn marks(&self) -> impl Iterator<Item = Mark> {
        let items = if let Self::Line(_, _, line) = self { &line.items[..] } else { &[] };
        items.iter().filter_map(|item| if let Item::Mark(mark) = item { Some(*mark) } else { None })
    }
}

/// The room to fill.
#[derive(Clone, Copy)]
pub(super) struct Room {
    pub(super) height: f32,
    /// Takes something even if it does not fit, because no later page would have more room.
    pub(super) must_take: bool,
}

pub(super) struct Filled {
    pub(super) height: f32,
    /// Where the flow goes on, unless it has ended.
    pub(super) rest: Option<Cursor>,
    /// The break at which it stopped.
    pub(super) stop: Option<Break>,
}

/// The height of a flow in a room, and whether some of it is left over.
pub(crate) fn measure(flow: &Flow<'_>, height: f32) -> (f32, bool) {
    let (_, filled) = take_start(flow, height);
    (filled.0, filled.1)
}

/// As much of a flow's start as fits, with its height and whether some is left over.
pub(crate) fn take_start<'f>(flow: &'f Flow<'_>, height: f32) -> (Vec<Placed<'f>>, (f32, bool)) {
    let mut placed = Vec::new();
    let filled = fill(flow, &Cursor::default(), Room { height, must_take: true }, &mut placed);
    (placed, (filled.with_tail(flow, height), filled.rest.is_some()))
}

impl Filled {
    pub(super) fn with_tail(&self, flow: &Flow<'_>, room: f32) -> f32 {
        if self.rest.is_some() { self.height } else { (self.height + flow.tail).min(room).max(self.height) }
    }
}

/// Adds to `out` from the origin down. `None` if nothing fits, which cannot be where something must be taken.
pub(super) fn try_fill<'f>(flow: &'f Flow<'_>, from: &Cursor, room: Room, out: &mut Vec<Placed<'f>>) -> Option<Filled> {
    let before = |node, height, stop| Some(Filled { height, rest: Some(Cursor { node, rows: None }), stop });
    let (start, mut y) = (out.len(), 0.0);
    let mut last_allowed = None;
    for (index, node) in flow.nodes.iter().enumerate().skip(from.node) {
        let is_first = index == from.node;
        if !is_first && node.break_before.is_some() {
            return before(index, y, node.break_before);
        }
        if !is_first && !flow.nodes[index - 1].keeps_with_next {
            last_allowed = Some((index, out.len(), y));
        }
        let resumed = from.rows.as_deref().filter(|_| is_first);
        let has_no_gap = resumed.is_some() || (is_first && index > 0 && node.break_before.is_none());
        let (top, must_take) = (if has_no_gap { y } else { y + node.gap }, is_first && room.must_take);
        match &node.content {
            Content::Line(line) if must_take || top + line.reach <= room.height + TOLERANCE => {
                let top = if must_take { top.min(room.height - line.reach).max(0.0) } else { top };
                out.push(Placed::Line(0.0, top, line));
                y = top + line.height;
                continue;
            }
            Content::Line(_) => {}
            Content::Grid(grid) => {
                let first = out.len();
                if let Some(part) = rows::fill(grid, resumed, Room { height: room.height - top, must_take }, out) {
                    shift(&mut out[first..], 0.0, top);
                    y = top + part.height;
                    let Some(rest) = part.rest else { continue };
                    return Some(Filled {
                        height: y,
                        rest: Some(Cursor { node: index, rows: Some(Box::new(rest)) }),
                        stop: part.stop,
                    });
                }
            }
        }
        let forced = room.must_take.then_some((index, out.len(), y));
        let Some((index, length, y)) = last_allowed.or(forced) else {
            out.truncate(start);
            return None;
        };
        out.truncate(length);
        return before(index, y, None);
    }
    Some(Filled { height: y, rest: None, stop: None })
}

/// As [`try_fill`], but taking nothing is a result too.
pub(super) fn fill<'f>(flow: &'f Flow<'_>, from: &Cursor, room: Room, out: &mut Vec<Placed<'f>>) -> Filled {
    try_fill(flow, from, room, out).unwrap_or_else(|| Filled { height: 0.0, rest: Some(from.clone()), stop: None })
}

pub(super) fn shift(placed: &mut [Placed<'_>], right: f32, down: f32) {
    placed.iter_mut().for_each(|placed| *placed = placed.moved(right, down));
}
