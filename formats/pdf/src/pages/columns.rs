//! Fills the body of a page from the columns of one or more sections.

use docarc_model::SectionStart;

use super::fill::{Cursor, Filled, Placed, Room, fill, shift};
use crate::flow::Break;
use crate::layout::Part;

/// A place in the book.
#[derive(Clone, Default)]
pub(super) struct Position {
    pub(super) part: usize,
    /// `None` at the part's start.
    pub(super) cursor: Option<Cursor>,
}

pub(super) struct Body<'f> {
    pub(super) placed: Vec<Placed<'f>>,
    pub(super) height: f32,
    pub(super) next: Position,
}

pub(super) fn body<'f>(parts: &'f [Part<'_>], from: &Position, room: Room) -> Body<'f> {
    let mut body = Body { placed: Vec::new(), height: 0.0, next: from.clone() };
    let mut top = 0.0;
    while let Some(part) = parts.get(body.next.part) {
        let (start, cursor) = (body.placed.len(), body.next.cursor.take().unwrap_or_default());
        let own = Room { height: room.height - top, must_take: room.must_take && start == 0 };
        let runs_on = parts.get(body.next.part + 1).is_some_and(|next| shares_page(part, next));
        let mut filled = columns(part, &cursor, own, &mut body.placed);
        if runs_on && filled.rest.is_none() && part.sheet.column_count() > 1 {
            body.placed.truncate(start);
            filled = columns(part, &cursor, balanced(part, &cursor, own), &mut body.placed);
        }
        let indent =
            if part.sheet.vertical { 0.0 } else { part.sheet.margins.left - parts[from.part].sheet.margins.left };
        shift(&mut body.placed[start..], indent, top);
        body.height = top + filled.height;
        top += filled.with_tail(&part.flow, own.height);
        body.next.part += usize::from(filled.rest.is_none());
        body.next.cursor = filled.rest;
        if body.next.cursor.is_some() || !runs_on {
            break;
        }
    }
    body
}

fn shares_page(part: &Part<'_>, next: &Part<'_>) -> bool {
    let paper = |part: &Part<'_>| (part.sheet.width, part.sheet.height, part.sheet.vertical);
    let breaks = part.ends_page || next.flow.nodes.first().is_some_and(|node| node.break_before == Some(Break::Page));
    next.section.start == SectionStart::Continuous && paper(part) == paper(next) && !breaks
}

fn columns<'f>(part: &'f Part<'_>, from: &Cursor, room: Room, out: &mut Vec<Placed<'f>>) -> Filled {
    let mut all = Filled { height: 0.0, rest: Some(from.clone()), stop: None };
    for column in 0..part.sheet.column_count() {
        let Some(cursor) = all.rest.as_ref().filter(|_| all.stop != Some(Break::Page)) else { break };
        let start = out.len();
        let filled = fill(&part.flow, cursor, room, out);
        shift(&mut out[start..], part.sheet.column_start(column), 0.0);
        all = Filled { height: all.height.max(filled.height), ..filled };
    }
    all
}

/// The least room in which the rest of a section fits its columns.
fn balanced(part: &Part<'_>, from: &Cursor, mut room: Room) -> Room {
    let (mut too_low, mut scratch) = (0.0, Vec::new());
    while room.height - too_low > 1.0 {
        let tried = Room { height: (too_low + room.height) / 2.0, must_take: false };
        scratch.clear();
        if columns(part, from, tried, &mut scratch).rest.is_none() { room = tried } else { too_low = tried.height }
    }
    room
}
