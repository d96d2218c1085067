//! Adds and removes rows and columns, around merged cells too.

use docarc_model::{Cell, Length, Paragraph, Row, Table};

/// Rows or columns. The value indexes pairs of the two.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Axis {
    Rows,
    Columns,
}

struct Placed {
    at: [usize; 2],
    span: [usize; 2],
    cell: Cell,
}

impl Placed {
    fn covers(&self, axis: usize, line: usize) -> bool {
        (self.at[axis]..self.at[axis] + self.span[axis]).contains(&line)
    }
}

fn place(table: &Table) -> Vec<Placed> {
    let slots = table.grid().enumerate().flat_map(|(row, (_, slots))| slots.into_iter().map(move |slot| (row, slot)));
    let own = slots.filter(|(_, slot)| !slot.continued);
    own.filter_map(|(row, slot)| {
        Some(Placed { at: [row, slot.column], span: [slot.rows, slot.columns], cell: slot.cell?.clone() })
    })
    .collect()
}

fn refill(table: &mut Table, mut cells: Vec<Placed>) {
    cells.sort_by_key(|placed| placed.at);
    table.rows.iter_mut().for_each(|row| row.cells.clear());
    for Placed { at, span, mut cell } in cells {
        cell.row_span = span[0].try_into().unwrap_or(u32::MAX);
        cell.column_span = span[1].try_into().unwrap_or(u16::MAX);
        table.rows[at[0]].cells.push(cell);
    }
}

/// The first row or column that a cell covers, and the last.
pub(crate) fn extent(table: &Table, row: usize, cell: usize, axis: Axis) -> (usize, usize) {
    let slots = table.grid().nth(row).map(|(_, slots)| slots).unwrap_or_default();
    let slot = slots.iter().filter(|slot| slot.cell.is_some() && !slot.continued).nth(cell);
    slot.map_or((0, 0), |slot| match axis {
        Axis::Rows => (row, row + slot.rows - 1),
        Axis::Columns => (slot.column, slot.column + slot.columns - 1),
    })
}

/// An empty cell that looks like another.
fn blank_like(cell: &Cell) -> Cell {
    let model = cell.blocks.iter().find_map(|block| block.as_paragraph()).cloned().unwrap_or_default();
    let mut paragraph = Paragraph::new(model.style);
    paragraph.mark_style =
        model.spans().next().filter(|span| span.inline.is_none()).map_or(model.mark_style, |span| span.style);
    let mut blank = Cell::new(vec![paragraph.into()]);
    blank.style = cell.style;
    blank
}

/// Adds a row or column that looks like the one beside it. The table keeps its width.
pub(crate) fn insert(table: &mut Table, axis: Axis, beside: usize, after: bool) {
    let (along, at) = (axis as usize, beside + usize::from(after));
    let (mut cells, mut added) = (place(table), Vec::new());
    for placed in &mut cells {
        if placed.at[along] < at && placed.covers(along, at) {
            placed.span[along] += 1;
            continue;
        }
        if placed.covers(along, beside) {
            let mut new = Placed { cell: blank_like(&placed.cell), ..*placed };
            (new.at[along], new.span[along]) = (at, 1);
            added.push(new);
        }
        placed.at[along] += usize::from(placed.at[along] >= at);
    }
    if axis == Axis::Rows {
        table.rows.insert(at, Row::default());
    } else if let Some(&width) = table.columns.get(beside) {
        let total = table.columns.iter().map(|width| width.points()).sum::<f64>();
        table.columns.insert(at, width);
        if width > Length::ZERO {
            table.columns.iter_mut().for_each(|each| *each = each.scaled(total / (total + width.points())));
        }
    }
    cells.append(&mut added);
    refill(table, cells);
}

/// Removes a row or column, and says whether any cell is left.
pub(crate) fn remove(table: &mut Table, axis: Axis, line: usize) -> bool {
    let (along, mut cells) = (axis as usize, place(table));
    for placed in &mut cells {
        placed.span[along] -= usize::from(placed.covers(along, line));
        placed.at[along] -= usize::from(placed.at[along] > line);
    }
    cells.retain(|placed| placed.span[along] > 0);
    if axis == Axis::Rows {
        table.rows.remove(line);
    } else if line < table.columns.len() {
        table.columns.remove(line);
    }
    let any_left = !cells.is_empty();
    refill(table, cells);
    any_left
}
