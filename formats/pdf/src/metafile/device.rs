//! The state in which Windows draws, which both kinds of metafile change.

use docarc_encoding::Encoding;
use docarc_model::{Color, FontClass};
use krilla::geom::{PathBuilder, Transform};
use rustc_hash::FxHashMap;

use super::{Drawing, Lettering, Mark, Pen, Record, Words};

pub(super) type Point = [f32; 2];
/// As Windows and PDF order it: `x' = a x + c y + e`, `y' = b x + d y + f`.
pub(super) type Matrix = [f32; 6];
pub(super) const IDENTITY: Matrix = [1.0, 0.0, 0.0, 1.0, 0.0, 0.0];

#[derive(Clone, Copy)]
pub(super) enum Object {
    Pen(Option<Pen>),
    Brush(Option<Color>),
    Font(Font),
    Other,
}

#[derive(Clone, Copy)]
pub(super) struct Font {
    lettering: Lettering,
    /// In tenths of a degree.
    angle: f32,
    pub(super) encoding: Option<Encoding>,
    pub(super) is_symbolic: bool,
}

/// An origin and an extent.
#[derive(Clone, Copy)]
pub(super) struct Area {
    pub(super) origin: Point,
    pub(super) extent: Point,
}

#[derive(Clone, Copy)]
pub(super) struct State {
    pub(super) pen: Option<Pen>,
    pub(super) brush: Option<Color>,
    pub(super) font: Font,
    pub(super) text_color: Color,
    pub(super) text_align: u32,
    pub(super) winding: bool,
    /// How pens and brushes mix with what is below.
    pub(super) mix: u32,
    pub(super) position: Point,
    pub(super) world: Matrix,
    pub(super) window: Area,
    pub(super) viewport: Area,
    /// The device's units for one logical unit, in a mapping mode that ignores extents.
    pub(super) fixed_scale: Option<Point>,
}

pub(super) struct Device {
    pub(super) state: State,
    saved: Vec<State>,
    pub(super) objects: FxHashMap<u32, Object>,
    /// The part of the device that the picture shows, and the size in points at which it is shown.
    frame: Area,
    size: Point,
    pub(super) path: PathBuilder,
    /// Whether figures gather in `path` instead of being drawn.
    pub(super) in_path: bool,
    pub(super) drawing: Drawing,
}

impl Object {
    pub(super) fn pen(style: u32, width: f32, color: Color) -> Self {
        Self::Pen((style & 15 != 5).then_some(Pen { color, width, is_dashed: matches!(style & 15, 1..=4) }))
    }

    /// Hatching becomes a tint.
    pub(super) fn brush(style: u32, color: Color) -> Self {
        Self::Brush((style != 1).then(|| if style == 0 { color } else { color.over(Color::WHITE, 0.25) }))
    }

    /// From a LOGFONT whose numbers are `width` bytes wide.
    pub(super) fn font(record: Record<'_>, width: usize, family: &str) -> Option<Self> {
        let (height, flags) = (record.number(0, width)?, record.bytes(5 * width, 4)?);
        let symbols = docarc_kit::fonts::symbol_encoding(family);
        let lettering = Lettering {
            // A positive height is that of the whole line.
            size: if height > 0.0 { height * 0.87 } else { -height },
            class: if symbols.is_some() {
                FontClass::Serif
            } else {
                docarc_kit::fonts::font(family, FontClass::Unknown).class
            },
            bold: record.number(4 * width, width)? >= 600.0,
            italic: flags[0] != 0,
        };
        let encoding = symbols.or_else(|| docarc_kit::word_codes::charset_encoding(flags[3].into()));
        Some(Self::Font(Font {
            lettering,
            angle: record.number(2 * width, width)?,
            encoding,
            is_symbolic: symbols.is_some(),
        }))
    }
}

impl Device {
    pub(super) fn new(frame: Area, size: Point) -> Self {
        let unit = Area { origin: [0.0; 2], extent: [1.0; 2] };
        let state = State {
            pen: Some(Pen { color: Color::BLACK, width: 0.0, is_dashed: false }),
            brush: Some(Color::WHITE),
            font: Font { lettering: Lettering::default(), angle: 0.0, encoding: None, is_symbolic: false },
            text_color: Color::BLACK,
            text_align: 0,
            winding: false,
            mix: 13,
            position: [0.0; 2],
            world: IDENTITY,
            window: unit,
            viewport: unit,
            fixed_scale: None,
        };
        let (saved, objects, path, drawing) = Default::default();
        Self { state, saved, objects, frame, size, path, in_path: false, drawing }
    }

    pub(super) fn save(&mut self) {
        self.saved.push(self.state);
    }

    /// A negative level counts back from the last.
    pub(super) fn restore(&mut self, level: f32) {
        let index = if level < 0.0 { self.saved.len() as f32 + level } else { level - 1.0 }.max(0.0) as usize;
        self.state = self.saved.get(index).copied().unwrap_or(self.state);
        self.saved.truncate(index);
    }

    pub(super) fn select(&mut self, object: Option<Object>) {
        match object {
            Some(Object::Pen(pen)) => self.state.pen = pen,
            Some(Object::Brush(brush)) => self.state.brush = brush,
            Some(Object::Font(font)) => self.state.font = font,
            _ => {}
        }
    }

    /// From logical units to points.
    pub(super) fn map(&self, [x, y]: Point) -> Point {
        let State { world: [a, b, c, d, e, f], window, viewport, fixed_scale, .. } = self.state;
        let page = [a * x + c * y + e, b * x + d * y + f];
        [0, 1].map(|axis| {
            let scale = fixed_scale.map_or(viewport.extent[axis] / window.extent[axis], |scale| scale[axis]);
            let device = (page[axis] - window.origin[axis]) * scale + viewport.origin[axis];
            let point = (device - self.frame.origin[axis]) * self.size[axis] / self.frame.extent[axis];
            if point.is_finite() { point.clamp(-30_000.0, 30_000.0) } else { 0.0 }
        })
    }

    pub(super) fn distance(&self, vector: Point) -> f32 {
        let (from, to) =
            (self.map(self.state.position), self.map([0, 1].map(|axis| self.state.position[axis] + vector[axis])));
        (to[0] - from[0]).hypot(to[1] - from[1])
    }

    pub(super) fn text(&mut self, text: String, at: Point, advances: Vec<f32>) {
        let State { font, text_align, position, .. } = self.state;
        let moves_on = text_align & 1 == 1;
        let at = if moves_on { position } else { at };
        let ([x, y], (sine, cosine)) = (self.map(at), (font.angle / 10.0).to_radians().sin_cos());
        let share = match text_align & 6 {
            6 => 0.5,
            2 => 1.0,
            _ => 0.0,
        };
        let height = match text_align & 24 {
            24 => 0.0,
            8 => -1.0,
            _ => 1.0,
        };
        let size = if font.lettering.size == 0.0 { 12.0 } else { self.distance([0.0, font.lettering.size]) };
        let fit = advances.iter().filter(|_| advances.len() == text.chars().count());
        self.drawing.marks.push(Mark::Words(Words {
            transform: Transform::from_row(cosine, -sine, sine, cosine, x, y),
            anchor: [share, height],
            advances: fit.map(|&advance| self.distance([advance, 0.0]).copysign(advance)).collect(),
            lettering: Lettering { size: size.clamp(0.1, 2000.0), ..font.lettering },
            color: self.state.text_color,
            text,
        }));
        if moves_on {
            self.state.position[0] += advances.iter().sum::<f32>();
        }
    }

    /// Copies a device-independent bitmap, or without one, fills the place.
    pub(super) fn blit(&mut self, dib: &[u8], [x, y]: Point, [width, height]: Point, operation: u32) {
        if dib.is_empty() {
            let color = match operation {
                0x00f0_0021 => self.state.brush,
                0x0000_0042 => Some(Color::BLACK),
                0x00ff_0062 => Some(Color::WHITE),
                _ => None,
            };
            let before = self.state;
            (self.state.brush, self.state.pen) = (color, None);
            self.rectangle([x, y], [x + width, y + height]);
            self.state = before;
            return;
        }
        let [corner, right, below] = [[x, y], [x + width, y], [x, y + height]].map(|point| self.map(point));
        let [across, down] = [right, below].map(|point| [point[0] - corner[0], point[1] - corner[1]]);
        let place = Transform::from_row(across[0], across[1], down[0], down[1], corner[0], corner[1]);
        match docarc_picture::bmp_from_dib(dib) {
            Some(bmp) => self.drawing.marks.push(Mark::Bitmap(bmp, place, operation)),
            None => self.drawing.is_partial = true,
        }
    }
}
