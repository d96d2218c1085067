//! Shares a page between the body and the footnotes that it calls.

use std::collections::VecDeque;

use docarc_model::{Border, NoteId};

use super::fill::{Cursor, Placed, Room, fill, measure, shift, try_fill};
use crate::flow::{Flow, Mark, Shape};
use crate::geometry::{Rect, TOLERANCE};

/// The space for the rule between the body and the notes.
const SEPARATOR: f32 = 8.0;
/// A note that is cut leaves about two lines on the page of its call.
const LEAST_PART: f32 = 30.0;

pub(super) struct Footnotes<'f> {
    flows: &'f [Flow<'f>],
    is_called: Vec<bool>,
    /// What is called but not yet on a page.
    waiting: VecDeque<(&'f Flow<'f>, Cursor)>,
}

impl<'f> Footnotes<'f> {
    pub(super) fn new(flows: &'f [Flow<'f>]) -> Self {
        Self { flows, is_called: vec![false; flows.len()], waiting: VecDeque::new() }
    }

    pub(super) fn are_waiting(&self) -> bool {
        !self.waiting.is_empty()
    }

    /// The height that notes from earlier pages need, as far as it is within `depth`.
    pub(super) fn carried(&self, depth: f32) -> f32 {
        let mut height = if self.are_waiting() { SEPARATOR } else { 0.0 };
        for (flow, cursor) in &self.waiting {
            let filled = fill(flow, cursor, Room { height: depth - height, must_take: false }, &mut Vec::new());
            if filled.rest.is_some() {
                return depth;
            }
            height += filled.with_tail(flow, depth);
        }
        height.min(depth)
    }

    /// The height to which a body must shrink for its notes, if it has any.
    pub(super) fn room_for_body(&self, body: &[Placed<'_>], depth: f32, carried: f32) -> Option<f32> {
        let mut calls: Vec<_> = self.calls(body).collect();
        calls.sort_by(|one, other| one.0.total_cmp(&other.0));
        let mut taken = carried.max(SEPARATOR);
        for &(bottom, id) in &calls {
            let room = depth - taken - bottom;
            let (height, is_cut) = measure(&self.flows[id.index()], depth);
            if is_cut || height > room {
                let line_stays = room >= LEAST_PART;
                return Some(if line_stays { bottom } else { (depth - taken).min(bottom - 10.0 * TOLERANCE) });
            }
            taken += height;
        }
        (!calls.is_empty()).then_some(depth - taken)
    }

    /// Each note that is called for the first time, with the bottom of the line that calls it.
    fn calls(&self, body: &[Placed<'_>]) -> impl Iterator<Item = (f32, NoteId)> {
        let body = if self.flows.is_empty() { &[] } else { body };
        body.iter().flat_map(move |placed| {
            let bottom = if let Placed::Line(_, y, line) = placed { y + line.reach } else { 0.0 };
            placed.marks().filter_map(move |mark| match mark {
                Mark::FootnoteCall(id) if !self.is_called[id.index()] => Some((bottom, id)),
                _ => None,
            })
        })
    }

    /// Puts at the page's foot what fits below a body that is `used` tall.
    pub(super) fn place(&mut self, page: &mut Vec<Placed<'f>>, used: f32, depth: f32, width: f32) {
        for (_, id) in self.calls(page).collect::<Vec<_>>() {
            if !std::mem::replace(&mut self.is_called[id.index()], true) {
                self.waiting.push_back((&self.flows[id.index()], Cursor::default()));
            }
        }
        let (start, room, mut y) = (page.len(), depth - used - SEPARATOR, 0.0);
        while let Some((flow, cursor)) = self.waiting.front_mut() {
            let (first, own) = (page.len(), Room { height: room - y, must_take: page.is_empty() });
            // Rather than leave its page, a note is cut anywhere.
            let anywhere = Room { must_take: own.height >= LEAST_PART, ..own };
            let Some(filled) = try_fill(flow, cursor, own, page).or_else(|| try_fill(flow, cursor, anywhere, page))
            else {
                break;
            };
            shift(&mut page[first..], 0.0, y);
            y += filled.with_tail(flow, own.height);
            if let Some(rest) = filled.rest {
                *cursor = rest;
                break;
            }
            self.waiting.pop_front();
        }
        if page.len() > start {
            let top = (depth - y).max(used + SEPARATOR);
            shift(&mut page[start..], 0.0, top);
            let rule = Rect { x: 0.0, y: top - SEPARATOR / 2.0, width: width * 0.3, height: 0.0 };
            page.push(Placed::Shape(Shape::Rule(rule, Border::THIN)));
        }
    }
}
