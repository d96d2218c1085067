//! What the paper has besides the text: headers, footers, rules and line numbers.

use docarc_codec::LineNumbers;
use docarc_model::CharStyleId;
use krilla::surface::Surface;
use rustc_hash::FxHashMap;

use super::{Origin, Painter};
use crate::flow::Line;
use crate::geometry::Rect;
use crate::layout::{Band, Part, Sheet, Variant};
use crate::pages::{Placed, take_start};
use crate::text::Role;

const NUMBER_GAP: f32 = 10.0;

#[derive(Default)]
pub(super) struct Margins<'a> {
    /// By variant and side, with the part that they belong to.
    bands: FxHashMap<(Variant, usize), (usize, Band<'a>)>,
    lines_counted: usize,
}

impl<'a> Painter<'_, 'a> {
    pub(super) fn band(
        &mut self,
        surface: &mut Surface<'_>,
        page: usize,
        (index, part): (usize, &Part<'a>),
        (variant, side): (Variant, usize),
        margins: &mut Margins<'a>,
    ) {
        let known = margins.bands.remove(&(variant, side)).filter(|(own, band)| *own == index && band.is_constant);
        let sheet = &part.sheet;
        let band = known.map_or_else(|| self.setter.band(part.section, sheet, variant, side), |(_, band)| band);
        let (placed, (height, _)) = take_start(&band.flow, sheet.band_room(side));
        let y = if side == 0 { sheet.band_distances[0] } else { sheet.height - sheet.band_distances[1] - height };
        self.draw(surface, &placed, Origin { page, x: sheet.margins.left, y, vertical: false });
        margins.bands.insert((variant, side), (index, band));
    }

    pub(super) fn ruling(&mut self, surface: &mut Surface<'_>, sheet: &Sheet, variant: Variant, origin: Origin) {
        let Some(rules) = self.setter.rules else { return };
        let mut shapes = Vec::new();
        for x in (0..sheet.column_count()).map(|column| sheet.column_start(column)) {
            rules.draw(Rect { x, y: 0.0, width: sheet.column_width(), height: sheet.depth(variant) }, &mut shapes);
        }
        self.draw(surface, &shapes.into_iter().map(Placed::Shape).collect::<Vec<_>>(), origin);
    }

    pub(super) fn line_numbers(
        &mut self,
        surface: &mut Surface<'_>,
        placed: &[Placed<'_>],
        origin: Origin,
        margins: &mut Margins<'a>,
    ) {
        let Some(numbered) = self.setter.options.line_numbers else { return };
        let look = self.setter.text.look(CharStyleId::DEFAULT, Role::LineNumber, self.setter.setting());
        let mut numbers = Vec::new();
        for placed in placed {
            let &Placed::Line(x, y, line) = placed else { continue };
            if line.counted.is_some_and(|starts_paragraph| starts_paragraph || numbered == LineNumbers::Lines) {
                margins.lines_counted += 1;
                let (pieces, width) = self.setter.text.phrase(&margins.lines_counted.to_string(), look);
                let mut items = Vec::new();
                self.setter.text.place_phrase(pieces, -NUMBER_GAP - width, 0.0, &mut items);
                numbers.push((x, y + line.baseline, Line { items: items.into(), ..Line::default() }));
            }
        }
        self.draw(surface, &numbers.iter().map(|(x, y, line)| Placed::Line(*x, *y, line)).collect::<Vec<_>>(), origin);
    }
}
