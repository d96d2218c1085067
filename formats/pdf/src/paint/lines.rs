//! Draws a line: its backgrounds, underlines and links, and then its words and pictures.

use docarc_model::{Border, BorderKind, Color, Length, Strike, Underline};
use krilla::surface::Surface;

use super::{Origin, Painter};
use crate::flow::{Item, Line, Shape, Stroke, Text};
use crate::geometry::Rect;
use crate::text::Look;

impl Painter<'_, '_> {
    pub(super) fn decorate(&mut self, line: &Line, x: f32, top: f32, origin: Origin, shapes: &mut Vec<Shape>) {
        let (set, baseline) = (&self.setter.text, top + line.baseline);
        let has_one_look = |one: &Item, other: &Item| match (one, other) {
            (Item::Text(one), Item::Text(other)) => one.look == other.look && set.looks[one.look].role.is_in_line(),
            _ => false,
        };
        for items in line.items.chunk_by(has_one_look) {
            match (items[0], items[items.len() - 1]) {
                (Item::Shape(shape), _) => shapes.push(shape.moved(x, baseline)),
                (Item::Picture(rect, _, look), _) => {
                    self.navigation.link(&set.looks[look], rect.moved(x, baseline), origin)
                }
                (Item::Text(first), Item::Text(last)) => {
                    let look = &set.looks[first.look];
                    let [ascent, descent] = look.extent(look.face);
                    let (y, bottom) = ((baseline - ascent).max(top), (baseline + descent).min(top + line.height));
                    let rect = Rect { x: x + first.x, y, width: last.x + last.width - first.x, height: bottom - y };
                    shapes.extend(look.style.background.map(|color| Shape::Fill(rect, color)));
                    self.navigation.link(look, rect, origin);
                    let level = Rect { y: baseline - look.rise, height: 0.0, ..rect };
                    strike(look, level, shapes);
                    if look.style.underline != Underline::Words {
                        underline(look, level, shapes);
                        continue;
                    }
                    let is_word = |text: &Text| text.word.is_some_and(|word| !set.words[word].text.starts_with(' '));
                    for word in items.iter().filter_map(text_of).filter(is_word) {
                        underline(look, Rect { x: x + word.x, width: word.width, ..level }, shapes);
                    }
                }
                _ => {}
            }
        }
    }

    pub(super) fn line(&mut self, surface: &mut Surface<'_>, line: &Line, x: f32, baseline: f32, origin: Origin) {
        let document = self.setter.document;
        for &item in &line.items {
            let (text, count) = match item {
                Item::Text(text) => (text, 1),
                Item::Leader(mark, count) => (mark, count),
                Item::Picture(rect, id, _) => {
                    self.picture(surface, &document[id], rect.moved(x, baseline), origin.vertical);
                    continue;
                }
                Item::Shape(_) | Item::Mark(_) => continue,
            };
            let Some(word) = text.word else { continue };
            for index in 0..count {
                let at = [x + text.x + f32::from(index) * text.width, baseline - text.rise];
                self.pen.write(surface, &self.setter.text, word, text.look, at);
            }
        }
        self.pen.lift(surface, &self.setter.text);
    }
}

fn text_of(item: &Item) -> Option<Text> {
    if let Item::Text(text) = item { Some(*text) } else { None }
}

fn rule(kind: BorderKind, width: f32, color: Color) -> Border {
    Border::new(kind, Length::from_points(width.into()), Some(color))
}

fn underline(look: &Look, baseline: Rect, shapes: &mut Vec<Shape>) {
    let metrics = look.face.metrics();
    let (width, color) = (metrics.underline_width * look.size, look.style.underline_color.unwrap_or(look.color));
    // In vertical writing the line is at the right, which is above.
    let depth = if look.is_vertical() { -0.95 } else { metrics.underline_depth };
    let place = baseline.moved(0.0, depth * look.size);
    let special = |stroke| Shape::Underline(place, rule(BorderKind::Solid, width, color), stroke);
    shapes.push(match look.style.underline {
        Underline::None => return,
        Underline::Double => Shape::Rule(place.moved(0.0, width / 2.0), rule(BorderKind::Double, width * 0.7, color)),
        Underline::Thick => Shape::Rule(place, rule(BorderKind::Solid, width * 2.0, color)),
        Underline::Dotted => Shape::Rule(place, rule(BorderKind::Dotted, width, color)),
        Underline::Dashed => Shape::Rule(place, rule(BorderKind::Dashed, width, color)),
        Underline::DashDot => special(Stroke::DashDot),
        Underline::DashDotDot => special(Stroke::DashDotDot),
        Underline::Wave => special(Stroke::Wave),
        _ => Shape::Rule(place, rule(BorderKind::Solid, width, color)),
    });
}

fn strike(look: &Look, baseline: Rect, shapes: &mut Vec<Shape>) {
    let (kind, weight) = match look.style.strike {
        Strike::None => return,
        Strike::Double => (BorderKind::Double, 0.8),
        _ => (BorderKind::Solid, 1.0),
    };
    let metrics = look.face.metrics();
    let border = rule(kind, metrics.underline_width * look.size * weight, look.color);
    shapes.push(Shape::Rule(baseline.moved(0.0, -metrics.strike_height * look.size), border));
}
