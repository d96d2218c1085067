//! Fills and rules. Like ones are drawn as one path, which is smaller and shows no seams.

use std::collections::BTreeMap;

use docarc_model::{Border, BorderKind, Color};
use krilla::color::rgb;
use krilla::geom::{Path, PathBuilder};
use krilla::paint::{self, Fill, StrokeDash};
use krilla::surface::Surface;

use crate::flow::{Shape, Stroke, line_width};
use crate::geometry::Rect;

pub(super) fn solid(color: Color) -> Fill {
    Fill { paint: rgb::Color::new(color.red, color.green, color.blue).into(), ..Fill::default() }
}

pub(super) fn pen(color: Color, width: f32) -> paint::Stroke {
    paint::Stroke { paint: solid(color).paint, width, ..paint::Stroke::default() }
}

pub(super) fn path_of(rects: impl Iterator<Item = Rect>) -> Option<Path> {
    let mut path = PathBuilder::new();
    let valid = rects.filter_map(|rect| krilla::geom::Rect::from_xywh(rect.x, rect.y, rect.width, rect.height));
    valid.for_each(|rect| path.push_rect(rect));
    path.finish()
}

pub(super) fn fill(surface: &mut Surface<'_>, shapes: &[Shape]) {
    let fills = shapes
        .iter()
        .filter_map(|shape| if let Shape::Fill(rect, color) = *shape { Some((rect, color)) } else { None });
    surface.set_stroke(None);
    for like in fills.collect::<Vec<_>>().chunk_by(|one, other| one.1 == other.1) {
        if let Some(path) = path_of(like.iter().map(|&(rect, _)| rect)) {
            surface.set_fill(Some(solid(like[0].1)));
            surface.draw_path(&path);
        }
    }
}

/// Thicker rules are drawn later, so that they win where two cells meet.
pub(super) fn stroke(surface: &mut Surface<'_>, shapes: &[Shape]) {
    let mut paths = BTreeMap::<_, PathBuilder>::new();
    for &shape in shapes {
        let (rect, border, stroke) = match shape {
            Shape::Fill(..) => continue,
            Shape::Rule(rect, border) => (rect, border, None),
            Shape::Underline(rect, border, stroke) => (rect, border, Some(stroke)),
        };
        let width = line_width(border);
        let key = (width.to_bits(), border.color.unwrap_or(Color::BLACK).rgb(), dashes(border, stroke));
        let path = paths.entry(key).or_default();
        match (border.kind, stroke) {
            (_, Some(Stroke::Wave)) => wave(path, rect, width),
            (BorderKind::Double, _) => {
                let (x, y) = if rect.height == 0.0 { (0.0, width) } else { (width, 0.0) };
                [rect.moved(-x, -y), rect.moved(x, y)].into_iter().for_each(|rect| segment(path, rect));
            }
            _ => segment(path, rect),
        }
    }
    surface.set_fill(None);
    for ((width, color, dashes), path) in paths {
        let (Some(path), width) = (path.finish(), f32::from_bits(width)) else { continue };
        let array: Vec<_> = dashes.iter().map(|&length| f32::from(length) * width.max(0.6)).collect();
        let dash = (!array.is_empty()).then_some(StrokeDash { array, offset: 0.0 });
        surface.set_stroke(Some(paint::Stroke { dash, ..pen(Color::from_rgb(color), width) }));
        surface.draw_path(&path);
    }
}

fn dashes(border: Border, stroke: Option<Stroke>) -> &'static [u8] {
    match (border.kind, stroke) {
        (_, Some(Stroke::DashDot)) => &[5, 2, 1, 2],
        (_, Some(Stroke::DashDotDot)) => &[5, 2, 1, 2, 1, 2],
        (BorderKind::Dotted, _) => &[1, 2],
        (BorderKind::Dashed, _) => &[5, 3],
        _ => &[],
    }
}

fn segment(path: &mut PathBuilder, rect: Rect) {
    path.move_to(rect.x, rect.y);
    path.line_to(rect.right(), rect.bottom());
}

fn wave(path: &mut PathBuilder, rect: Rect, width: f32) {
    let count = (rect.width / (width * 4.0)).clamp(1.0, 2000.0) as u16;
    let step = rect.width / f32::from(count);
    path.move_to(rect.x, rect.y);
    for index in 0..count {
        let (x, swing) = (rect.x + f32::from(index) * step, if index % 2 == 0 { 2.5 } else { -2.5 });
        path.quad_to(x + step / 2.0, rect.y + swing * width, x + step, rect.y);
    }
}
