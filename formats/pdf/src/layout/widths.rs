//! The widths of a table's columns. Automatic ones follow their content, as in a browser.

use docarc_model::{Block, Inline, Length, OBJECT, Paragraph, Table};

use super::Typesetter;
use super::inline::{picture_size, words_for};
use super::paragraph::setting_of;
use super::table::padding;
use crate::geometry::{points, within};
use crate::text::{Kind, Role, Run, Setting, Shown};

/// A cell across more columns than these widens none, since each cell would visit them all.
const MOST_WIDENED_COLUMNS: usize = 256;

/// The widths that content has with every line break that is allowed, and with none.
#[derive(Clone, Copy, Default)]
pub(super) struct WidthRange {
    least: f32,
    pub(super) most: f32,
}

impl WidthRange {
    fn widen(&mut self, other: Self) {
        *self = Self { least: self.least.max(other.least), most: self.most.max(other.most) };
    }

    fn sum(ranges: &[Self]) -> Self {
        Self { least: ranges.iter().map(|range| range.least).sum(), most: ranges.iter().map(|range| range.most).sum() }
    }
}

impl Typesetter<'_> {
    /// `room` is what the table has; fixed columns may reach `overhang` beyond it.
    pub(super) fn column_widths(&mut self, table: &Table, room: f32, overhang: f32, setting: Setting) -> Vec<f32> {
        let mut ranges = self.column_ranges(table, setting);
        let total = WidthRange::sum(&ranges);
        let wanted =
            table.width_percent.filter(|&percent| percent > 0).map(|percent| room * f32::from(percent) / 100.0);
        let limit = if total.least == total.most { room + overhang } else { room };
        let target = wanted.unwrap_or(total.most).min(limit);
        if target > total.least && target < total.most {
            let share = (target - total.least) / (total.most - total.least);
            return ranges.iter().map(|range| range.least + (range.most - range.least) * share).collect();
        }
        if target <= total.least {
            if total.least < total.most {
                cap_widest(&mut ranges, target);
            }
            ranges.iter_mut().for_each(|range| range.most = range.least);
        }
        let scale = target / WidthRange::sum(&ranges).most.max(0.01);
        ranges.iter().map(|range| range.most * scale).collect()
    }

    fn column_ranges(&mut self, table: &Table, setting: Setting) -> Vec<WidthRange> {
        let given = |column: usize| {
            table.columns.get(column).filter(|&&width| width > Length::ZERO).map(|&width| points(width))
        };
        let fixed = |width| WidthRange { least: width, most: width };
        let count = table.column_count();
        let mut ranges: Vec<_> = (0..count).map(|column| fixed(given(column).unwrap_or(1.0))).collect();
        if (0..count).all(|column| given(column).is_some()) {
            return ranges;
        }
        let mut spanning = Vec::new();
        for slot in table.grid().flat_map(|(_, slots)| slots).filter(|slot| !slot.continued) {
            let Some(cell) = slot.cell.filter(|_| slot.columns > 1 || given(slot.column).is_none()) else { continue };
            let padding = padding(&self.document.styles[cell.style]);
            let (own, sides) = (self.width_range(&cell.blocks, setting), padding.left + padding.right + 1.0);
            let own = WidthRange { least: own.least + sides, most: own.most + sides };
            if slot.columns == 1 {
                ranges[slot.column].widen(own)
            } else if slot.columns <= MOST_WIDENED_COLUMNS {
                spanning.push((slot.column, slot.columns, own))
            }
        }
        for (first, count, own) in spanning {
            let have = WidthRange::sum(&ranges[first..first + count]);
            for range in &mut ranges[first..first + count] {
                let share = range.most / have.most;
                range.least += (own.least - have.least).max(0.0) * share;
                range.most = range.least.max(range.most + (own.most - have.most).max(0.0) * share);
            }
        }
        ranges
    }

    pub(super) fn width_range(&mut self, blocks: &[Block], setting: Setting) -> WidthRange {
        let mut range = WidthRange::default();
        for block in blocks {
            match block {
                Block::Paragraph(paragraph) => range.widen(self.paragraph_range(paragraph, setting)),
                Block::Table(table) => range.widen(WidthRange::sum(&self.column_ranges(table, setting))),
                _ => {}
            }
        }
        range
    }

    fn paragraph_range(&mut self, paragraph: &Paragraph, around: Setting) -> WidthRange {
        let style = &self.document.styles[paragraph.style];
        let shown = self.roughly_shown(paragraph, setting_of(style, around));
        let interval = self.tab_interval();
        let (mut range, mut line) = (WidthRange::default(), WidthRange::default());
        for piece in self.text.itemize(&shown, false) {
            if piece.may_start_line {
                line.least = 0.0;
            }
            match piece.kind {
                Kind::Break(_) => line = WidthRange::default(),
                Kind::Tab(_) => line.most = ((line.most + 0.1) / interval).ceil() * interval,
                Kind::Space(_) => line.most += piece.width,
                _ => {
                    line = WidthRange { least: line.least + piece.width, most: line.most + piece.width };
                    range.widen(line);
                }
            }
        }
        let indents: f32 = [style.start_indent, style.end_indent, style.first_line_indent]
            .map(|indent| within(indent, 200.0))
            .iter()
            .sum();
        WidthRange { least: range.least + indents, most: range.most + indents }
    }

    /// The paragraph's text, without counting its notes and fields.
    fn roughly_shown(&mut self, paragraph: &Paragraph, setting: Setting) -> Shown {
        let (document, mut shown) = (self.document, Shown::default());
        for span in paragraph.spans().filter(|span| !document.styles[span.style].hidden) {
            match span.inline {
                Some(Inline::Attachment(id)) => {
                    let look = self.text.look(span.style, Role::Text, setting);
                    if let Some(words) = words_for(&document[id]) {
                        shown.push(&format!("[{words}]"), look);
                    } else {
                        shown.text.push_str(OBJECT);
                        let picture = Some((id, picture_size(&document[id], setting)));
                        shown.runs.push(Run { end: shown.text.len(), look, picture });
                    }
                }
                Some(Inline::Note(_)) => self.push_text("00", span.style, setting, &mut shown),
                _ => self.push_text(span.text, span.style, setting, &mut shown),
            }
        }
        shown
    }
}

/// Where even the longest words do not fit, only the widest columns give way.
fn cap_widest(ranges: &mut [WidthRange], mut room: f32) {
    let mut widths: Vec<_> = ranges.iter().map(|range| range.least).collect();
    widths.sort_by(f32::total_cmp);
    for (index, &width) in widths.iter().enumerate() {
        let cap = room / (widths.len() - index) as f32;
        if width > cap {
            return ranges.iter_mut().for_each(|range| range.least = range.least.min(cap));
        }
        room -= width;
    }
}
