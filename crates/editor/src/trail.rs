//! Places to come back to. They follow edits, and outlive their document's closing.

use std::path::PathBuf;

use docarc::ReadOptions;

use crate::buffer::{Buffer, BufferId};
use crate::commands::Refusal;
use crate::editor::Editor;
use crate::text::{Selection, Shift};

const LONGEST_TRAIL: usize = 100;
/// Beyond this many steps, places stay where they are, so that a huge edit is not slowed by a long list.
const MOST_MAPPINGS: usize = 20_000_000;

/// A selection in a document that may or may not be open.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Place {
    pub(crate) buffer: Option<BufferId>,
    pub(crate) file: Option<PathBuf>,
    pub(crate) selection: Selection,
}

impl Buffer {
    pub(crate) fn place(&self, selection: Selection) -> Place {
        Place { buffer: Some(self.id), file: self.path().map(PathBuf::from), selection }
    }
}

/// Where jumps started, and where going back did.
#[derive(Debug, Default)]
pub(crate) struct Trail {
    pub(crate) back: Vec<Place>,
    pub(crate) forward: Vec<Place>,
}

impl Editor {
    fn here(&self) -> Place {
        self.buffer().place(self.view().primary().clone())
    }

    /// Notes the present place, before a jump.
    pub(crate) fn leave_trace(&mut self) {
        let (here, Trail { back, forward }) = (self.here(), &mut self.trail);
        if back.last() != Some(&here) {
            back.push(here);
        }
        back.drain(..back.len().saturating_sub(LONGEST_TRAIL));
        forward.clear();
    }

    pub(crate) fn jump(&mut self, selection: Selection) {
        self.leave_trace();
        self.select(selection);
    }

    pub(crate) fn index_at(&self, place: &Place) -> Option<usize> {
        self.buffers.iter().position(|buffer| Some(buffer.id) == place.buffer)
    }

    /// Goes to a place. Its file is opened and its line shown, if need be.
    pub(crate) fn visit(&mut self, place: &Place) -> Result<(), Refusal> {
        match (self.index_at(place), &place.file) {
            (Some(index), _) => self.show(index),
            (None, Some(file)) if file.exists() => {
                self.open(file, &ReadOptions::default())?;
                let id = self.buffer().id;
                self.places_mut().filter(|other| other.file == place.file).for_each(|other| other.buffer = Some(id));
            }
            (None, _) => return Err("That document is gone.".into()),
        }
        let (text, block) = (&mut self.buffer_mut().text, place.selection.start().path[0]);
        if block < text.len() {
            text.confinement.reveal(block);
        }
        let [anchor, head] = [&place.selection.anchor, &place.selection.head].map(|end| text.clamp(end));
        self.select(Selection { anchor, head });
        Ok(())
    }

    pub(crate) fn retrace(&mut self, back: bool) -> Result<(), Refusal> {
        let here = self.here();
        let from = if back { &mut self.trail.back } else { &mut self.trail.forward };
        let place = std::iter::from_fn(|| from.pop()).find(|place| *place != here);
        self.visit(&place.ok_or("There is no other place to go to.")?)?;
        if back { &mut self.trail.forward } else { &mut self.trail.back }.push(here);
        Ok(())
    }

    fn places_mut(&mut self) -> impl Iterator<Item = &mut Place> {
        let hits = self.results.iter_mut().flat_map(|results| &mut results.hits).map(|hit| &mut hit.place);
        self.trail.back.iter_mut().chain(&mut self.trail.forward).chain(hits)
    }

    /// Keeps the places in the focused document with their text.
    pub(crate) fn move_places(&mut self, shifts: &[Shift]) {
        let id = Some(self.buffer().id);
        let places = self.places_mut().filter(|place| place.buffer == id);
        for Place { selection, .. } in places.take(MOST_MAPPINGS / shifts.len().max(1)) {
            shifts.iter().for_each(|shift| shift.map_inside(selection));
        }
    }
}
