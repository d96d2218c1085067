//! Table rows. A row's definition is not scoped by braces, and may come before its cells or after them.

use docarc_kit::flow::{CellShape, Merge, RowShape};
use docarc_model::{Alignment, Border, CellStyle, Direction, Length, Sides, Styles, Table, VerticalAlignment};

use super::Parser;
use super::borders::{self, Side};
use super::characters::Shading;
use super::header::Header;

/// Blanks after a row's last cell make no cell. More than these do, so that no later row scans them again.
const MOST_STRAY_BLANKS: usize = 256;

/// The latest row definition at each depth.
#[derive(Default)]
pub(super) struct Rows {
    by_depth: Vec<RowDefinition>,
    defining: usize,
}

impl Rows {
    fn at(&mut self, depth: usize) -> &mut RowDefinition {
        let index = depth.clamp(1, Table::MAX_DEPTH + 1) - 1;
        if self.by_depth.len() <= index {
            self.by_depth.resize_with(index + 1, RowDefinition::default);
        }
        &mut self.by_depth[index]
    }
}

#[derive(Default)]
struct RowDefinition {
    shape: RowShape,
    cells: Vec<CellDefinition>,
    next: CellDefinition,
    borders: Sides<Option<Border>>,
    between_rows: Option<Border>,
    between_cells: Option<Border>,
    padding: Sides<Option<Length>>,
    gap: Length,
    width: (i32, i32),
    target: BorderTarget,
}

#[derive(Default)]
struct CellDefinition {
    shape: CellShape,
    style: CellStyle,
    /// The sides for which the row's borders do not apply.
    own_borders: Sides<bool>,
    padding: Sides<Option<Length>>,
    shading: Shading,
}

#[derive(Clone, Copy, Default)]
enum BorderTarget {
    #[default]
    None,
    Cell(Side),
    Row(Side),
    BetweenRows,
    BetweenCells,
}

impl RowDefinition {
    /// Word allows 63.
    const MOST_CELLS: usize = 4096;

    fn apply(&mut self, word: &[u8], value: Option<i32>, header: &mut Header) -> bool {
        let (cell, length) = (&mut self.next, Length::from_twips(value.unwrap_or(0)));
        match word {
            b"cellx" if self.cells.len() < Self::MOST_CELLS => {
                cell.shape.right = length;
                self.cells.push(std::mem::take(cell));
            }
            b"trleft" => self.shape.left = length,
            b"trgaph" => self.gap = length,
            b"trrh" => self.shape.height = length.max(-length),
            b"trhdr" => self.shape.header = value != Some(0),
            b"trqc" => self.shape.alignment = Alignment::Center,
            b"trqr" => self.shape.alignment = Alignment::End,
            b"rtlrow" => self.shape.direction = Direction::RightToLeft,
            b"trftsWidth" => self.width.0 = value.unwrap_or(0),
            b"trwWidth" => self.width.1 = value.unwrap_or(0),
            b"trpaddt" | b"trpaddr" | b"trpaddb" | b"trpaddl" => {
                *Side::of(word).in_sides(&mut self.padding) = Some(length)
            }
            // Word has always had these two the wrong way round, and all but Apple follow it.
            b"clpadl" if !header.cocoa => cell.padding.top = Some(length),
            b"clpadt" if !header.cocoa => cell.padding.left = Some(length),
            b"clpadt" | b"clpadr" | b"clpadb" | b"clpadl" => *Side::of(word).in_sides(&mut cell.padding) = Some(length),
            b"clmgf" => cell.shape.horizontal = Merge::Start,
            b"clmrg" => cell.shape.horizontal = Merge::Continue,
            b"clvmgf" => cell.shape.vertical = Merge::Start,
            b"clvmrg" => cell.shape.vertical = Merge::Continue,
            b"clvertalc" => cell.style.vertical_alignment = VerticalAlignment::Middle,
            b"clvertalb" => cell.style.vertical_alignment = VerticalAlignment::Bottom,
            b"clcbpat" => cell.shading.fill = header.fill(value),
            b"clcfpat" => cell.shading.pattern = header.fill(value),
            b"clshdng" => cell.shading.set_share(value),
            b"clbrdrt" | b"clbrdrr" | b"clbrdrb" | b"clbrdrl" => {
                *Side::of(word).in_sides(&mut cell.own_borders) = true;
                self.target = BorderTarget::Cell(Side::of(word));
            }
            b"trbrdrt" | b"trbrdrr" | b"trbrdrb" | b"trbrdrl" => self.target = BorderTarget::Row(Side::of(word)),
            b"trbrdrh" => self.target = BorderTarget::BetweenRows,
            b"trbrdrv" => self.target = BorderTarget::BetweenCells,
            b"cldglu" | b"cldgll" => self.target = BorderTarget::None,
            _ if word.starts_with(b"brdr") => {
                let border = match self.target {
                    BorderTarget::None => return true,
                    BorderTarget::Cell(side) => side.in_sides(&mut cell.style.borders),
                    BorderTarget::Row(side) => side.in_sides(&mut self.borders),
                    BorderTarget::BetweenRows => &mut self.between_rows,
                    BorderTarget::BetweenCells => &mut self.between_cells,
                };
                borders::describe(border, word, value, header);
            }
            _ => return false,
        }
        true
    }

    /// Only the first `cells` are resolved, because one long definition can serve any number of short rows.
    fn resolve(&self, cells: usize, styles: &mut Styles) -> RowShape {
        const FIFTIETHS_OF_A_PERCENT: i32 = 2;
        let mut shape = self.shape.clone();
        if let (FIFTIETHS_OF_A_PERCENT, width @ 50..) = self.width {
            shape.width_percent = u16::try_from(width / 50).ok();
        }
        shape.cells.extend(self.cells.iter().take(cells).enumerate().map(|(position, cell)| {
            let mut style = cell.style;
            let inherited = Sides {
                top: self.between_rows.and(self.borders.top),
                bottom: self.between_rows.and(self.borders.bottom),
                left: if position == 0 { self.borders.left } else { self.between_cells },
                right: if position + 1 == self.cells.len() { self.borders.right } else { self.between_cells },
            };
            let mut padding = Sides { left: self.gap, right: self.gap, ..Sides::default() };
            for side in [Side::Top, Side::Right, Side::Bottom, Side::Left] {
                if !side.pick(cell.own_borders) {
                    *side.in_sides(&mut style.borders) = side.pick(inherited);
                }
                *side.in_sides(&mut padding) =
                    side.pick(cell.padding).or(side.pick(self.padding)).unwrap_or(side.pick(padding));
            }
            (style.padding, style.background) = (Some(padding), cell.shading.color());
            CellShape { style: styles.intern_cell(style), ..cell.shape }
        }));
        shape
    }
}

impl Parser<'_> {
    pub(super) fn table_word(&mut self, word: &[u8], value: Option<i32>) -> bool {
        let depth = if word.starts_with(b"nest") { self.state.paragraph.depth().max(2) } else { 1 };
        match word {
            b"cell" | b"nestcell" => {
                self.end_paragraph(depth);
                self.story.flow.end_cell(depth);
            }
            b"row" | b"nestrow" => {
                let text = self.story.paragraph.text();
                if text.len() > MOST_STRAY_BLANKS || !text.trim().is_empty() {
                    self.end_paragraph(depth);
                    self.story.flow.end_cell(depth);
                }
                // Paragraphs after the last cell mark become one more cell.
                let cells = self.story.flow.cells_in_row(depth) + 1;
                let shape = self.story.rows.at(depth).resolve(cells, &mut self.document.styles);
                self.story.flow.end_row(depth, shape);
            }
            b"trowd" => {
                // Word defines an inner row in a group of its own, and Apple after its depth.
                let depth = self.state.paragraph.depth();
                let depth = if self.state.in_nested_row {
                    depth.max(2)
                } else if self.header.cocoa {
                    depth
                } else {
                    1
                };
                self.story.rows.defining = depth;
                *self.story.rows.at(depth) = RowDefinition::default();
                self.state.paragraph.end_border();
            }
            [b'c', b'l' | b'e', ..] | [b't', b'r', ..] | [b'b', b'r', ..] | b"rtlrow" => {
                if word.starts_with(b"clbrdr") || word.starts_with(b"trbrdr") {
                    self.state.paragraph.end_border();
                }
                let depth = self.story.rows.defining;
                return self.story.rows.at(depth).apply(word, value, &mut self.header);
            }
            _ => return false,
        }
        true
    }
}
