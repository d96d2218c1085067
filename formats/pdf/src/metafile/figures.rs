//! Lines, curves and shapes.

use std::f32::consts::{FRAC_PI_2, TAU};

use super::device::{Device, Point};
use super::{Mark, Pen};

/// How the ends of an arc are joined.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Closure {
    Open,
    Chord,
    Pie,
}

impl Device {
    /// Draws the path, unless figures are being gathered in it.
    pub(super) fn paint(&mut self, fills: bool, strokes: bool) {
        const COPY: u32 = 13;
        const MASK: u32 = 9;
        const NOTHING: u32 = 11;
        if self.in_path {
            return;
        }
        let Some(path) = std::mem::take(&mut self.path).finish() else { return };
        let fill = self.state.brush.filter(|_| fills);
        let pen = self
            .state
            .pen
            .filter(|_| strokes)
            .map(|pen| Pen { width: self.distance([pen.width, 0.0]).max(0.25), ..pen });
        match self.state.mix {
            _ if fill.is_none() && pen.is_none() => {}
            COPY | MASK => self.drawing.marks.push(Mark::Figure { path, fill, winding: self.state.winding, pen }),
            other => self.drawing.is_partial |= other != NOTHING,
        }
    }

    fn start(&mut self, point: Point) {
        let [x, y] = self.map(point);
        self.path.move_to(x, y);
    }

    /// Straight pieces, or curves of three points each.
    fn extend(&mut self, points: &[Point], curved: bool) {
        for piece in points.chunks_exact(if curved { 3 } else { 1 }) {
            let [x, y] = self.map(piece[piece.len() - 1]);
            if curved {
                let (one, two) = (self.map(piece[0]), self.map(piece[1]));
                self.path.cubic_to(one[0], one[1], two[0], two[1], x, y);
            } else {
                self.path.line_to(x, y);
            }
        }
    }

    pub(super) fn move_to(&mut self, point: Point) {
        self.state.position = point;
        if self.in_path {
            self.start(point);
        }
    }

    pub(super) fn line_to(&mut self, points: &[Point], curved: bool) {
        if !self.in_path {
            self.start(self.state.position);
        }
        self.extend(points, curved);
        self.state.position = points.last().copied().unwrap_or(self.state.position);
        self.paint(false, true);
    }

    pub(super) fn figures<'p>(&mut self, figures: impl IntoIterator<Item = &'p [Point]>, curved: bool, closed: bool) {
        for (&first, rest) in figures.into_iter().filter_map(<[Point]>::split_first) {
            self.start(first);
            self.extend(rest, curved);
            if closed {
                self.path.close();
            }
        }
        self.paint(closed, true);
    }

    /// Figures of so many points each.
    pub(super) fn polygons(&mut self, mut points: &[Point], counts: impl Iterator<Item = usize>, closed: bool) {
        self.figures(counts.map_while(|count| points.split_off(..count)), false, closed);
    }

    pub(super) fn rectangle(&mut self, [left, top]: Point, [right, bottom]: Point) {
        self.figures([&[[left, top], [right, top], [right, bottom], [left, bottom]][..]], false, true);
    }

    pub(super) fn rounded_rectangle(&mut self, one: Point, other: Point, corner: Point) {
        let radii = [0, 1].map(|axis| corner[axis].abs().min((other[axis] - one[axis]).abs()) / 2.0);
        let [left, top] = [0, 1].map(|axis| one[axis].min(other[axis]) + radii[axis]);
        let [right, bottom] = [0, 1].map(|axis| one[axis].max(other[axis]) - radii[axis]);
        let centres = [[right, bottom], [left, bottom], [left, top], [right, top]].into_iter().zip(0_u8..);
        let outline =
            centres.flat_map(|(centre, quarter)| along(centre, radii, f32::from(quarter) * FRAC_PI_2, FRAC_PI_2));
        self.figures([&outline.collect::<Vec<_>>()[..]], false, true);
    }

    /// Part of the ellipse in a box, counterclockwise between the rays through two points.
    pub(super) fn arc(&mut self, [one, other]: [Point; 2], ends: [Point; 2], closure: Closure) {
        let centre = [0, 1].map(|axis| f32::midpoint(one[axis], other[axis]));
        let radii = [0, 1].map(|axis| (other[axis] - one[axis]).abs() / 2.0);
        let [from, to] = ends.map(|[x, y]| ((y - centre[1]) * radii[0]).atan2((x - centre[0]) * radii[1]));
        let sweep = TAU - (to - from).rem_euclid(TAU);
        let outline = along(centre, radii, from, -sweep).chain((closure == Closure::Pie).then_some(centre));
        self.figures([&outline.collect::<Vec<_>>()[..]], false, closure != Closure::Open);
    }
}

/// Points on an ellipse, so near each other that the eye sees a curve.
fn along(centre: Point, radii: Point, from: f32, sweep: f32) -> impl Iterator<Item = Point> {
    let steps = (sweep.abs() / TAU * 72.0).ceil().max(1.0) as u8;
    (0..=steps).map(move |step| {
        let (sine, cosine) = (from + sweep * f32::from(step) / f32::from(steps)).sin_cos();
        [centre[0] + radii[0] * cosine, centre[1] + radii[1] * sine]
    })
}
