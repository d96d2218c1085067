//! Ruled paper.

use docarc_codec::{Ruling, RulingKind};
use docarc_model::{Border, BorderKind, CharStyleId, Paragraph};

use super::Typesetter;
use crate::flow::Shape;
use crate::geometry::{Rect, TOLERANCE};
use crate::text::Role;

#[derive(Clone, Copy)]
pub(crate) struct Rules {
    ruling: Ruling,
    /// The size of the commonest font.
    size: f32,
    cell_width: f32,
    /// From one line to the next.
    pub(super) pitch: f32,
}

impl Typesetter<'_> {
    pub(super) fn measure_rules(&mut self, ruling: Ruling) -> Rules {
        let mut amounts = vec![0; self.document.styles.chars().len()];
        self.document
            .paragraphs()
            .flat_map(Paragraph::spans)
            .for_each(|span| amounts[span.style.index()] += span.text.len());
        let commonest = (0..amounts.len()).rev().max_by_key(|&index| amounts[index]).unwrap_or(0);
        let look = self.text.look(CharStyleId::from_index(commonest), Role::Text, self.setting());
        let size = self.text.looks[look].full_size.max(4.0);
        let measured = ruling.character.map(|character| self.text.phrase(&character.to_string(), look).1);
        let pitch = size * if ruling.kind == RulingKind::Grid { 1.5 } else { 1.75 };
        Rules { ruling, size, cell_width: measured.filter(|&width| width >= 2.0).unwrap_or(size), pitch }
    }
}

impl Rules {
    pub(super) fn whole_cells(&self, width: f32) -> f32 {
        let cells = ((width + TOLERANCE) / self.cell_width).floor();
        if self.ruling.kind == RulingKind::Lines || cells < 1.0 { width } else { cells * self.cell_width }
    }

    /// How far the baseline is above the rule, so that the commonest font is centred.
    pub(super) fn baseline_height(&self) -> f32 {
        if self.ruling.kind == RulingKind::Lines { self.size * 0.3 } else { self.pitch / 2.0 - self.size * 0.38 }
    }

    /// The pattern of one column.
    pub(crate) fn draw(&self, column: Rect, shapes: &mut Vec<Shape>) {
        let border = Border::new(BorderKind::Solid, self.ruling.width, Some(self.ruling.color));
        let mut rule = |x, y, width, height| {
            shapes.push(Shape::Rule(Rect { x, y, width, height }.moved(column.x, column.y), border))
        };
        let (width, lines) = (self.whole_cells(column.width), ((column.height + TOLERANCE) / self.pitch) as u16);
        let sides = (0..=(width / self.cell_width).round() as u16).map(|cell| f32::from(cell) * self.cell_width);
        let tops = (0..lines).map(|line| f32::from(line) * self.pitch);
        let depth = f32::from(lines) * self.pitch;
        match self.ruling.kind {
            RulingKind::Grid => {
                tops.chain([depth]).for_each(|y| rule(0.0, y, width, 0.0));
                sides.for_each(|x| rule(x, 0.0, 0.0, depth));
            }
            RulingKind::Manuscript => {
                let height = self.size * 1.1;
                for y in tops.map(|top| top + (self.pitch - height) / 2.0) {
                    [y, y + height].into_iter().for_each(|y| rule(0.0, y, width, 0.0));
                    sides.clone().for_each(|x| rule(x, y, 0.0, height));
                }
                [0.0, depth].into_iter().for_each(|y| rule(0.0, y, width, 0.0));
                [0.0, width].into_iter().for_each(|x| rule(x, 0.0, 0.0, depth));
            }
            _ => tops.for_each(|top| rule(0.0, top + self.pitch, width, 0.0)),
        }
    }
}
