//! Sets the cells of a table. The rows get their heights when they are put on pages.

use docarc_model::{Alignment, Block, Cell, CellStyle, Direction, Row, Sides, Table};

use super::Typesetter;
use super::galley::{Galley, Place};
use crate::flow::{Break, Content, Grid, GridCell, GridRow, thickness};
use crate::geometry::{points, within};
use crate::text::{Setting, is_dark};

impl<'a> Typesetter<'a> {
    pub(super) fn table(&mut self, table: &'a Table, galley: &mut Galley<'a>) {
        let place = galley.place;
        let edges = self.column_edges(table, place);
        if edges.len() < 2 {
            return;
        }
        let mut rows = Vec::with_capacity(table.rows.len());
        for (number, (row, slots)) in table.grid().enumerate() {
            let mut cells = Vec::with_capacity(row.cells.len());
            for (slot, cell) in slots.iter().filter(|slot| !slot.continued).filter_map(|slot| Some((slot, slot.cell?)))
            {
                let [one, other] = [edges[slot.column], edges[slot.column + slot.columns]];
                cells.push(self.cell(cell, one.min(other), (other - one).abs(), number + slot.rows - 1, place));
            }
            let starts_page = place.is_main_text() && self.starts_page(row);
            rows.push(GridRow { least_height: within(row.height, place.height), starts_page, cells });
        }
        galley.clear_floats();
        if rows.first().is_some_and(|row| row.starts_page) {
            galley.add_break(Break::Page);
        }
        let headers = table.rows.iter().take_while(|row| row.header).count();
        let is_apart = rows[..headers].iter().flat_map(|row| &row.cells).all(|cell| cell.last_row < headers);
        let headers = if is_apart && headers < rows.len() { headers } else { 0 };
        galley.push(Content::Grid(Box::new(Grid { rows, headers })), false);
    }

    /// From the first column's start to the last one's end, which in a right-to-left table is at the left.
    fn column_edges(&mut self, table: &Table, place: Place) -> Vec<f32> {
        let right_to_left = table.direction == Direction::RightToLeft;
        let [before, after] = if right_to_left { [place.outside[1], place.outside[0]] } else { place.outside };
        let is_indented = !matches!(table.alignment, Alignment::Center | Alignment::End);
        let indent = if is_indented { points(table.indent).min(place.width * 0.75).max(-before) } else { 0.0 };
        let overhang = if is_indented {
            after
        } else if table.alignment == Alignment::End {
            before
        } else {
            2.0 * before.min(after)
        };
        let widths =
            self.column_widths(table, place.width - indent.max(0.0), overhang - indent.min(0.0), place.setting);
        let slack = place.width - widths.iter().sum::<f32>();
        let start = match table.alignment {
            Alignment::Center => slack / 2.0,
            Alignment::End => slack,
            _ => indent,
        };
        let edges = [start].into_iter().chain(widths).scan(0.0, |edge, width| {
            *edge += width;
            Some(if right_to_left { place.width - *edge } else { *edge })
        });
        edges.collect()
    }

    fn starts_page(&self, row: &Row) -> bool {
        let first = row.cells.first().and_then(|cell| cell.blocks.first()).and_then(Block::as_paragraph);
        first.is_some_and(|paragraph| self.document.styles[paragraph.style].page_break_before)
    }

    fn cell(&mut self, cell: &'a Cell, x: f32, width: f32, last_row: usize, around: Place) -> GridCell<'a> {
        let style = &self.document.styles[cell.style];
        let (padding, borders) = (padding(style), style.borders);
        let beside = |padding: f32, border| padding.max(thickness(border) / 2.0).min(width / 3.0);
        let above = |padding: f32, border| padding.min(around.height / 8.0) + thickness(border) / 2.0;
        let inset = Sides {
            top: above(padding.top, borders.top),
            right: beside(padding.right, borders.right),
            bottom: above(padding.bottom, borders.bottom),
            left: beside(padding.left, borders.left),
        };
        let mut galley = Galley::new(Place {
            width: (width - inset.left - inset.right).max(1.0),
            height: (around.height - inset.top - inset.bottom).max(1.0),
            outside: [inset.left, inset.right],
            setting: Setting { on_dark: style.background.map_or(around.setting.on_dark, is_dark), ..around.setting },
            in_table: true,
            pitch: None,
            ..around
        });
        let blocks = match &cell.blocks[..] {
            // Word's cells must end in a paragraph, which takes no room after a table.
            [.., Block::Table(_), Block::Paragraph(last)] if last.is_empty() => &cell.blocks[..cell.blocks.len() - 1],
            all => all,
        };
        self.blocks(blocks, &mut galley);
        GridCell { x, width, last_row, inset, style, flow: galley.finish() }
    }
}

/// Word's, where the cell names none.
pub(super) fn padding(style: &CellStyle) -> Sides<f32> {
    let Some(Sides { top, right, bottom, left }) = style.padding else {
        return Sides { top: 0.0, right: 5.4, bottom: 0.0, left: 5.4 };
    };
    let [top, right, bottom, left] = [top, right, bottom, left].map(|side| within(side, 500.0));
    Sides { top, right, bottom, left }
}
