//! A flow while it is being set: the space, breaks and floating pictures that reach from one block to the next.

use crate::flow::{Break, Content, Flow, Item, Line, Mark, Node};
use crate::text::Setting;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Story {
    #[default]
    Body,
    Note,
    /// A header or footer.
    Band,
}

/// Where blocks are set.
#[derive(Clone, Copy, Default)]
pub(super) struct Place {
    pub(super) width: f32,
    /// The most that a line can be tall.
    pub(super) height: f32,
    /// How far indents and tables may reach out at the left and the right.
    pub(super) outside: [f32; 2],
    pub(super) setting: Setting,
    pub(super) story: Story,
    pub(super) in_table: bool,
    /// On ruled paper, the distance between the rules.
    pub(super) pitch: Option<f32>,
}

impl Place {
    pub(super) fn is_main_text(&self) -> bool {
        self.story == Story::Body && !self.in_table
    }
}

/// The room that a floating picture still takes.
#[derive(Clone, Copy, Default)]
pub(super) struct Float {
    pub(super) width: f32,
    pub(super) height: f32,
}

#[derive(Default)]
pub(super) struct Galley<'a> {
    pub(super) place: Place,
    pub(super) nodes: Vec<Node<'a>>,
    /// The space before the next node.
    pub(super) gap: f32,
    pub(super) pending_break: Option<Break>,
    /// At the left and at the right.
    pub(super) floats: [Float; 2],
    /// What the next line is marked with.
    pub(super) marks: Vec<Mark>,
    /// What the next paragraph starts with.
    pub(super) note_mark: Option<String>,
}

impl<'a> Galley<'a> {
    pub(super) fn new(place: Place) -> Self {
        Self { place, ..Self::default() }
    }

    /// Of the space after one paragraph and before the next, the larger counts.
    pub(super) fn add_space(&mut self, space: f32) {
        let space = self.place.pitch.map_or(space, |pitch| (space / pitch).round() * pitch);
        self.gap = self.gap.max(space.min(self.place.height));
    }

    pub(super) fn add_break(&mut self, kind: Break) {
        if self.place.is_main_text() {
            (self.pending_break, self.gap) = (Some(kind), 0.0);
        }
    }

    /// The widths that floating pictures take from the next line, at the left and the right.
    pub(super) fn beside_floats(&self) -> [f32; 2] {
        self.floats.map(|float| if float.height > self.gap { float.width } else { 0.0 })
    }

    pub(super) fn push(&mut self, content: Content<'a>, keeps_with_next: bool) {
        let height = if let Content::Line(line) = &content { line.height } else { 0.0 };
        let gap = std::mem::take(&mut self.gap);
        self.floats.iter_mut().for_each(|float| float.height = (float.height - gap - height).max(0.0));
        let keeps_with_next = keeps_with_next || self.floats.iter().any(|float| float.height > 0.0);
        if self.nodes.capacity() == 0 {
            // Most cells have one line.
            self.nodes.reserve_exact(1);
        }
        self.nodes.push(Node { gap, break_before: self.pending_break.take(), keeps_with_next, content });
    }

    /// Moves below the floating pictures.
    pub(super) fn clear_floats(&mut self) {
        let height = self.floats[0].height.max(self.floats[1].height);
        if height > 0.0 {
            let waiting = (std::mem::take(&mut self.gap), self.pending_break.take());
            self.push(Content::Line(Line { height, ..Line::default() }), false);
            (self.gap, self.pending_break) = waiting;
        }
    }

    pub(super) fn finish(mut self) -> Flow<'a> {
        self.clear_floats();
        if !self.marks.is_empty() {
            let (items, tail) = (self.marks.drain(..).map(Item::Mark).collect(), std::mem::take(&mut self.gap));
            self.pending_break = None;
            self.push(Content::Line(Line { items, ..Line::default() }), false);
            self.gap = tail;
        }
        Flow { nodes: self.nodes, tail: self.gap }
    }
}
