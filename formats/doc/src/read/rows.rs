//! The properties of a table's row, which the mark at its end holds.

use docarc_kit::flow::{CellShape, Merge, RowShape};
use docarc_model::{Border, CellStyle, Color, Direction, Length, Styles, VerticalAlignment};

use crate::bytes::Get;
use crate::look;
use crate::sprm::{self, Sprm};

const MOST_CELLS: usize = 64;

#[derive(Clone, Copy, Default)]
struct CellDefinition {
    width: Length,
    /// Not zero in merged cells. Writers disagree on which code marks the first of them.
    merge_code: u8,
    vertical: Merge,
    alignment: VerticalAlignment,
    /// `None` leaves a side to the table.
    borders: [Option<Option<Border>>; 4],
    padding: [Option<Length>; 4],
    background: Option<Color>,
}

#[derive(Default)]
pub(super) struct RowDefinition {
    /// All but the cells.
    shape: RowShape,
    cells: Vec<CellDefinition>,
    half_gap: Length,
    /// The four sides, then between rows and between columns.
    borders: [Option<Border>; 6],
    padding: [Option<Length>; 4],
}

impl RowDefinition {
    pub(super) fn new(sprms: &[Sprm<'_>], is_old: bool) -> Self {
        let mut row = Self::default();
        sprms.iter().for_each(|&sprm| row.apply(sprm, is_old));
        row
    }

    fn apply(&mut self, sprm: Sprm<'_>, is_old: bool) {
        let (shape, operand) = (&mut self.shape, sprm.operand);
        match sprm.code {
            sprm::T_ALIGNMENT_80 | sprm::T_ALIGNMENT => shape.alignment = look::alignment(sprm.byte() % 3),
            sprm::T_LEFT => shape.left = sprm.twips() - self.half_gap,
            sprm::T_HALF_GAP => self.half_gap = sprm.twips(),
            sprm::T_HEADER => shape.header = sprm.flag(),
            sprm::T_HEIGHT => shape.height = Length::from_twips(operand.i16_at(0).abs()),
            sprm::T_RIGHT_TO_LEFT if sprm.flag() => shape.direction = Direction::RightToLeft,
            sprm::T_WIDTH => shape.width_percent = Some(operand.u16_at(1) / 50).filter(|&p| p > 0 && sprm.byte() == 2),
            sprm::T_BORDERS_80 | sprm::T_BORDERS => {
                let size = operand.len() / 6;
                self.borders = std::array::from_fn(|side| look::border(operand.part(side * size, size)));
            }
            sprm::T_PADDING => set_padding(&mut self.padding, operand),
            sprm::T_CELLS => self.define_cells(operand, is_old),
            sprm::T_INSERT => {
                let cell = CellDefinition { width: Length::from_twips(operand.i16_at(2)), ..CellDefinition::default() };
                let at = operand.size8(0).min(self.cells.len());
                self.cells.splice(at..at, std::iter::repeat_n(cell, operand.size8(1).min(MOST_CELLS)));
                self.cells.truncate(MOST_CELLS);
            }
            sprm::T_DELETE => drop(self.cells.drain(self.range(operand))),
            sprm::T_SHADINGS_80 => self.shade(0, operand, 2),
            sprm::T_SHADINGS => self.shade(0, operand, 10),
            sprm::T_SHADINGS_FROM_22 => self.shade(22, operand, 10),
            sprm::T_SHADINGS_FROM_44 => self.shade(44, operand, 10),
            sprm::T_TOP_COLORS..=sprm::T_RIGHT_COLORS => {
                for (cell, record) in self.cells.iter_mut().zip(operand.chunks(4)) {
                    if let Some(Some(border)) = &mut cell.borders[usize::from(sprm.code - sprm::T_TOP_COLORS)] {
                        border.color = look::color(record);
                    }
                }
            }
            sprm::T_VERTICAL_MERGE => {
                self.cells
                    .get_mut(operand.size8(0))
                    .into_iter()
                    .for_each(|cell| cell.vertical = merge(operand.u8_at(1)));
            }
            _ => {
                let range = self.range(operand);
                self.cells[range].iter_mut().enumerate().for_each(|(index, cell)| cell.apply(sprm, index == 0));
            }
        }
    }

    fn range(&self, operand: &[u8]) -> std::ops::Range<usize> {
        let end = operand.size8(1).min(self.cells.len());
        operand.size8(0).min(end)..end
    }

    fn define_cells(&mut self, operand: &[u8], is_old: bool) {
        let count = operand.size8(0).min(operand.len() / 2);
        let edge = |index: usize| Length::from_twips(operand.i16_at(1 + 2 * index));
        let border_size = if is_old { 2 } else { 4 };
        let cell = |index: usize| {
            let record = operand.part(3 + 2 * count + index * 5 * border_size, 5 * border_size);
            let flags = record.u16_at(0) & if is_old { 3 } else { u16::MAX };
            let border = |side: usize| record.part((side + 1) * border_size, border_size);
            CellDefinition {
                width: edge(index + 1) - edge(index),
                merge_code: flags as u8 & 3,
                vertical: merge((flags >> 5) as u8 & 3),
                alignment: vertical_alignment((flags >> 7) as u8 & 3),
                borders: std::array::from_fn(|side| own_border(border(side))),
                ..CellDefinition::default()
            }
        };
        (self.shape.left, self.cells) = (edge(0), (0..count).map(cell).collect());
    }

    fn shade(&mut self, first: usize, records: &[u8], size: usize) {
        let cells = self.cells.iter_mut().skip(first);
        cells.zip(records.chunks(size)).for_each(|(cell, record)| cell.background = look::shading(record));
    }

    /// The table's outer borders apply only to its first and last rows.
    pub(super) fn shape(&self, is_first: bool, is_last: bool, styles: &mut Styles) -> RowShape {
        let mut shape = self.shape.clone();
        let (mut right, mut opening_code) = (shape.left, 0);
        for (index, cell) in self.cells.iter().enumerate() {
            let is_outer = [is_first, index == 0, is_last, index + 1 == self.cells.len()];
            let border = |side: usize| {
                cell.borders[side].unwrap_or(self.borders[if is_outer[side] { side } else { 4 + side % 2 }])
            };
            let usual_padding = [Length::ZERO, self.half_gap];
            let padding = |side: usize| cell.padding[side].or(self.padding[side]).unwrap_or(usual_padding[side % 2]);
            let mut style = CellStyle::default();
            style.borders = look::from_order(std::array::from_fn(border));
            style.padding = Some(look::from_order(std::array::from_fn(padding)));
            (style.background, style.vertical_alignment) = (cell.background, cell.alignment);

            let is_merged = cell.merge_code != 0 && opening_code != 0 && cell.merge_code != opening_code;
            if !is_merged {
                opening_code = cell.merge_code;
            }
            // A cell without width is hidden in its neighbour.
            let continues = is_merged || (cell.width <= Length::ZERO && right > shape.left);
            right = right + if continues { cell.width.max(Length::from_centipoints(1)) } else { cell.width };
            let horizontal = if continues { Merge::Continue } else { Merge::None };
            shape.cells.push(CellShape {
                right,
                horizontal,
                vertical: cell.vertical,
                style: styles.intern_cell(style),
            });
        }
        shape
    }
}

impl CellDefinition {
    /// Applies a modifier for a range of cells.
    fn apply(&mut self, sprm: Sprm<'_>, is_first: bool) {
        let operand = sprm.operand;
        match sprm.code {
            sprm::T_SET_WIDTH => self.width = Length::from_twips(operand.i16_at(2)),
            sprm::T_MERGE => self.merge_code = if is_first { 1 } else { 2 },
            sprm::T_SPLIT => self.merge_code = 0,
            sprm::T_VERTICAL_ALIGNMENT => self.alignment = vertical_alignment(operand.u8_at(2)),
            sprm::T_SET_SHADING_80 | sprm::T_SET_SHADING => self.background = look::shading(operand.after(2)),
            sprm::T_SET_PADDING => set_padding(&mut self.padding, operand),
            sprm::T_SET_BORDERS_80 | sprm::T_SET_BORDERS => {
                chosen_sides(operand).for_each(|side| self.borders[side] = own_border(operand.after(3)));
            }
            _ => {}
        }
    }
}

fn chosen_sides(operand: &[u8]) -> impl Iterator<Item = usize> {
    (0..4).filter(|side| operand.u8_at(2) >> side & 1 != 0)
}

fn set_padding(padding: &mut [Option<Length>; 4], operand: &[u8]) {
    chosen_sides(operand).for_each(|side| padding[side] = Some(Length::from_twips(operand.i16_at(4).max(0))));
}

/// A cell takes the table's border away with a record whose last bytes are all ones.
fn own_border(record: &[u8]) -> Option<Option<Border>> {
    look::border(record).map(Some).or(record.ends_with(&[0xff, 0xff]).then_some(None))
}

fn merge(code: u8) -> Merge {
    match code {
        1 => Merge::Continue,
        3 => Merge::Start,
        _ => Merge::None,
    }
}

fn vertical_alignment(code: u8) -> VerticalAlignment {
    match code {
        1 => VerticalAlignment::Middle,
        2 => VerticalAlignment::Bottom,
        _ => VerticalAlignment::Top,
    }
}
