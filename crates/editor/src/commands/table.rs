//! Tables, their rows and their columns.

use docarc_model::{Block, Border, Cell, CellStyle, Paragraph, Row, Sides, Table};

use super::typing::replace_selections;
use super::{Command, Invocation, Outcome, Run, require, rich};
use crate::dialog::Dialog;
use crate::editor::Editor;
use crate::history::Kind;
use crate::text::grid::{self, Axis};
use crate::text::{Path, Position, Selection};

/// The most that Word can hold.
const MOST_COLUMNS: usize = 63;
const MOST_ROWS: usize = 1000;

const fn in_table(name: &'static str, title: &'static str, run: Run) -> Command {
    Command::view(name, title, run).when(|editor| {
        rich(editor).and(require(editor.view().cursor().cell().is_some(), "The cursor is not in a table."))
    })
}

pub(super) const COMMANDS: &[Command] = &[
    Command::format("insert-table", "Insert Table…", insert_table).takes(&["rows", "columns"]),
    in_table("row-above", "Add Row Above", |editor, _| add(editor, Axis::Rows, false)),
    in_table("row-below", "Add Row Below", |editor, _| add(editor, Axis::Rows, true)),
    in_table("column-before", "Add Column Before", |editor, _| add(editor, Axis::Columns, false)),
    in_table("column-after", "Add Column After", |editor, _| add(editor, Axis::Columns, true)),
    in_table("delete-row", "Delete Row", |editor, _| remove(editor, Axis::Rows)),
    in_table("delete-column", "Delete Column", |editor, _| remove(editor, Axis::Columns)),
    in_table("delete-table", "Delete Table", |editor, _| change(editor, |_, _, _| None)),
    in_table("text-above-table", "Add Paragraph Above Table", |editor, _| add_paragraph(editor, false)),
    in_table("text-below-table", "Add Paragraph Below Table", |editor, _| add_paragraph(editor, true)),
];

fn blank() -> Block {
    Paragraph::default().into()
}

fn insert_table(editor: &mut Editor, call: &Invocation) -> Outcome {
    let (Some(rows), Some(columns)) = (call.number("rows", 1, MOST_ROWS)?, call.number("columns", 1, MOST_COLUMNS)?)
    else {
        return editor.ask(
            Dialog::new("Insert Table")
                .text("rows", "Rows", "2")
                .text("columns", "Columns", "3")
                .confirm("Insert", call.clone()),
        );
    };
    let is_shallow = |selection: &Selection| selection.start().path.len() / 3 < Table::MAX_DEPTH;
    require(editor.view().selections.iter().all(is_shallow), "Tables cannot be nested any deeper.")?;
    let cells = rows * columns * editor.view().selections.len();
    require(cells <= MOST_ROWS * MOST_COLUMNS, "With a table at each cursor, that would be more than 63,000 cells.")?;
    replace_selections(editor, Kind::Other, |edit, at, style| {
        let (mut look, mut cell) = (CellStyle::default(), Cell::new(vec![blank()]));
        look.borders = Sides::all(Some(Border::THIN));
        cell.style = edit.tables_mut().styles.intern_cell(look);
        let path = if at.offset == 0 { at.path.clone() } else { edit.split(at, style).path };
        edit.replace_blocks(&path, 0, vec![Table::new(vec![Row::new(vec![cell; columns]); rows]).into()]);
        Position::new(&path, 0)
    })
}

fn cell_path(table: &[usize], row: usize, cell: usize) -> Path {
    [table, &[row, cell, 0]].concat()
}

/// Changes the cursor's table. `make` gives the row and cell for the cursor, or `None` to delete the table.
fn change(editor: &mut Editor, make: impl FnOnce(&mut Table, usize, usize) -> Option<(usize, usize)>) -> Outcome {
    let cursor = editor.view().cursor().clone();
    let Some((path, row, cell)) = cursor.cell() else { return Ok(()) };
    let mut table = editor.text().table(path).cloned().unwrap_or_default();
    let place = make(&mut table, row, cell).map(|(row, cell)| {
        let row = row.min(table.rows.len() - 1);
        cell_path(path, row, cell.min(table.rows[row].cells.len().saturating_sub(1)))
    });
    editor.edit(Kind::Other, |edit| {
        edit.replace_blocks(path, 1, vec![if place.is_some() { table.into() } else { blank() }]);
        edit.selections = vec![Selection::at(Position::new(place.as_deref().unwrap_or(path), 0))];
    })
}

fn add(editor: &mut Editor, axis: Axis, after: bool) -> Outcome {
    if axis == Axis::Columns
        && let Some(table) = editor.view().cursor().cell().and_then(|(path, ..)| editor.text().table(path))
    {
        let has_room =
            table.grid().all(|(_, slots)| slots.iter().all(|slot| slot.column + slot.columns < MOST_COLUMNS));
        require(has_room, "No column can be added beyond the 63 that Word can hold.")?;
    }
    change(editor, |table, row, cell| {
        let (first, last) = grid::extent(table, row, cell, axis);
        grid::insert(table, axis, if after { last } else { first }, after);
        Some(if axis == Axis::Rows {
            (if after { last + 1 } else { first }, cell)
        } else {
            (row, cell + usize::from(after))
        })
    })
}

fn remove(editor: &mut Editor, axis: Axis) -> Outcome {
    change(editor, |table, row, cell| {
        let (first, _) = grid::extent(table, row, cell, axis);
        grid::remove(table, axis, first).then_some((row, cell))
    })
}

fn add_paragraph(editor: &mut Editor, below: bool) -> Outcome {
    let mut path = editor.view().cursor().cell().map(|(table, ..)| table.to_vec()).unwrap_or_default();
    path.last_mut().into_iter().for_each(|index| *index += usize::from(below));
    editor.edit(Kind::Other, |edit| {
        edit.replace_blocks(&path, 0, vec![blank()]);
        edit.selections = vec![Selection::at(Position::new(&path, 0))];
    })
}

/// Selects the next or the previous cell's text. After the last cell comes a new row.
pub(super) fn next_cell(editor: &mut Editor, forward: bool) -> Outcome {
    let (text, cursor) = (editor.text(), editor.view().cursor().clone());
    let Some((table, row, cell)) = cursor.cell() else { return Ok(()) };
    let onward = std::iter::successors(Some(cursor.path.clone()), |path| text.neighbour(path, forward));
    let next = onward.take_while(|path| path.starts_with(table)).find(|path| path[table.len()..][..2] != [row, cell]);
    if let Some(path) = next {
        let head = text.end_of(&path);
        editor.select(Selection { anchor: Position::new(&path, 0), head });
    } else if forward {
        editor.run(&Invocation::new("row-below"))?;
        let row = editor.view().cursor().cell().map_or(row, |(_, row, _)| row);
        editor.select(Selection::at(editor.text().clamp(&Position::new(&cell_path(table, row, 0), 0))));
    }
    Ok(())
}
