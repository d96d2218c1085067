//! Distances in points, from the top left.

use docarc_model::Length;

/// Rounding must not push out what fits exactly.
pub(crate) const TOLERANCE: f32 = 0.02;
/// The longest side that PDF allows a page.
pub(crate) const LARGEST_PAGE: f32 = 14_400.0;

pub(crate) fn points(length: Length) -> f32 {
    length.points() as f32
}

/// A length that cannot be negative, nor more than `most`.
pub(crate) fn within(length: Length, most: f32) -> f32 {
    points(length).min(most).max(0.0)
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Rect {
    pub(crate) x: f32,
    pub(crate) y: f32,
    pub(crate) width: f32,
    pub(crate) height: f32,
}

impl Rect {
    pub(crate) fn moved(self, x: f32, y: f32) -> Self {
        Self { x: self.x + x, y: self.y + y, ..self }
    }

    pub(crate) fn right(self) -> f32 {
        self.x + self.width
    }

    pub(crate) fn bottom(self) -> f32 {
        self.y + self.height
    }
}
