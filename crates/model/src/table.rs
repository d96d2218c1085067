//! Tables. As in HTML, a row lists only the cells that begin in it.

use crate::{Alignment, Block, Border, CellStyleId, Color, Direction, Length, Sides, UnknownTag};

/// Rows of cells on a grid of columns.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Table {
    /// The rows from the top.
    pub rows: Vec<Row>,
    /// The widths of the grid's columns. A zero or missing width is automatic.
    pub columns: Vec<Length>,
    /// The width as a percentage of the room. The columns' widths are then proportions.
    pub width_percent: Option<u16>,
    /// Where the table sits between the margins.
    pub alignment: Alignment,
    /// The distance of its edge from the start margin.
    pub indent: Length,
    /// The order of the columns.
    pub direction: Direction,
    /// Its data from a later release.
    pub unknown: UnknownTag,
}

/// One row of a table. It may be shorter than the grid.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Row {
    /// The cells that begin in this row.
    pub cells: Vec<Cell>,
    /// The least height, or zero.
    pub height: Length,
    /// Heads the table, and is repeated on each page.
    pub header: bool,
    /// Its data from a later release.
    pub unknown: UnknownTag,
}

impl Row {
    /// A row of these cells.
    pub fn new(cells: Vec<Cell>) -> Self {
        Self { cells, ..Self::default() }
    }
}

/// One cell, which may cover several columns and rows.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Cell {
    /// The content. It may be empty, or end in a table.
    pub blocks: Vec<Block>,
    /// How many columns it covers; at least 1.
    pub column_span: u16,
    /// How many rows it covers; at least 1.
    pub row_span: u32,
    /// Its borders and fill.
    pub style: CellStyleId,
    /// Its data from a later release.
    pub unknown: UnknownTag,
}

impl Cell {
    /// A single cell with this content.
    pub fn new(blocks: Vec<Block>) -> Self {
        Self { blocks, column_span: 1, row_span: 1, style: CellStyleId::DEFAULT, unknown: UnknownTag::default() }
    }
}

impl Default for Cell {
    fn default() -> Self {
        Self::new(Vec::new())
    }
}

/// The resolved look of a cell, the table's own borders included.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct CellStyle {
    /// The lines around it.
    pub borders: Sides<Option<Border>>,
    /// The fill.
    pub background: Option<Color>,
    /// The space between borders and content.
    pub padding: Option<Sides<Length>>,
    /// Where the content sits.
    pub vertical_alignment: VerticalAlignment,
    /// Its data from a later release.
    pub unknown: UnknownTag,
}

/// Where content sits in a cell that is taller.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the names say it")]
pub enum VerticalAlignment {
    #[default]
    Top,
    Middle,
    Bottom,
}

/// What stands at a place of the grid.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Slot<'a> {
    /// The cell, or `None` for a gap between a short row's end and a cell from above.
    pub cell: Option<&'a Cell>,
    /// Whether the cell began in an earlier row, where its content belongs.
    pub continued: bool,
    /// The first column.
    pub column: usize,
    /// How many columns. Fewer than the cell asks for where it would overlap a cell from above.
    pub columns: usize,
    /// How many rows from this one on, within the table.
    pub rows: usize,
}

impl Table {
    /// How deep tables may nest. Code may recurse into cells, because readers flatten anything deeper.
    pub const MAX_DEPTH: usize = 32;

    /// A table of these rows, with automatic widths.
    pub fn new(rows: Vec<Row>) -> Self {
        Self { rows, ..Self::default() }
    }

    /// Each row with its slots from the first column on, without overlaps or holes.
    pub fn grid(&self) -> impl Iterator<Item = (&Row, Vec<Slot<'_>>)> {
        let mut from_above: Vec<Slot<'_>> = Vec::new();
        self.rows.iter().enumerate().map(move |(number, row)| {
            let slots = lay_out(row, &from_above, self.rows.len() - number);
            from_above.clear();
            let tall = slots.iter().filter(|slot| slot.rows > 1);
            from_above.extend(tall.map(|slot| Slot { continued: true, rows: slot.rows - 1, ..*slot }));
            (row, slots)
        })
    }

    /// How many columns the cells cover.
    pub fn column_count(&self) -> usize {
        let ends = self.grid().filter_map(|(_, slots)| slots.last().map(|slot| slot.column + slot.columns));
        ends.max().unwrap_or(0)
    }

    /// A width for every column, for formats that need one, when the table has `room` to stand in.
    pub fn column_widths(&self, room: Length) -> Vec<Length> {
        let narrowest = Length::from_points(18.0);
        let given = |column| self.columns.get(column).copied().filter(|width| *width > Length::ZERO);
        let count = self.column_count();
        let target = room.scaled(f64::from(self.width_percent.unwrap_or(100)) / 100.0);
        let known = (0..count).filter_map(given).fold(Length::ZERO, |sum, width| sum + width);
        let automatic = (0..count).filter(|&column| given(column).is_none()).count();
        let share = (target - known).scaled(1.0 / automatic.max(1) as f64).max(narrowest);
        let proportional = self.width_percent.is_some() && automatic == 0;
        let factor = if proportional { target.points() / known.points() } else { 1.0 };
        let least = Length::from_twips(1);
        (0..count).map(|column| given(column).map_or(share, |width| width.scaled(factor).max(least))).collect()
    }
}

fn lay_out<'a>(row: &'a Row, from_above: &[Slot<'a>], rows_left: usize) -> Vec<Slot<'a>> {
    let mut slots = Vec::with_capacity(row.cells.len() + from_above.len());
    let (mut cells, mut above) = (row.cells.iter(), from_above.iter().peekable());
    let mut column = 0;
    loop {
        let free = above.peek().map(|slot| slot.column - column);
        let slot = if let Some(slot) = above.next_if(|_| free == Some(0)) {
            *slot
        } else if let Some(cell) = cells.next() {
            let columns = usize::from(cell.column_span).clamp(1, free.unwrap_or(usize::MAX));
            let rows = (cell.row_span as usize).clamp(1, rows_left);
            Slot { cell: Some(cell), continued: false, column, columns, rows }
        } else if let Some(columns) = free {
            Slot { cell: None, continued: false, column, columns, rows: 1 }
        } else {
            return slots;
        };
        column += slot.columns;
        slots.push(slot);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cell(column_span: u16, row_span: u32) -> Cell {
        Cell { column_span, row_span, ..Cell::default() }
    }

    #[test]
    fn the_grid_has_no_overlaps_or_holes() {
        let rows = [vec![cell(1, 1), cell(1, 1), cell(1, 9)], vec![cell(3, 1)], vec![cell(1, 1)]];
        let table = Table::new(rows.into_iter().map(Row::new).collect());
        let describe = |slot: &Slot<'_>| (slot.column, slot.columns, slot.rows, slot.cell.is_some(), slot.continued);
        let grid: Vec<Vec<_>> = table.grid().map(|(_, slots)| slots.iter().map(describe).collect()).collect();
        assert_eq!(grid[0][2], (2, 1, 3, true, false));
        assert_eq!(grid[1], [(0, 2, 1, true, false), (2, 1, 2, true, true)]);
        assert_eq!(grid[2], [(0, 1, 1, true, false), (1, 1, 1, false, false), (2, 1, 1, true, true)]);
    }

    #[test]
    fn automatic_columns_share_what_is_left() {
        let mut table = Table::new(vec![Row::new(vec![cell(3, 1)])]);
        table.columns = vec![Length::from_points(100.0)];
        assert_eq!(table.column_widths(Length::from_points(400.0)), [100.0, 150.0, 150.0].map(Length::from_points));
    }
}
