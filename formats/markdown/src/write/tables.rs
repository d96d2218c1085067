//! Pipe tables.

use docarc_codec::{LossKind, Result};
use docarc_model::{Alignment, Block, Cell, Slot, Table};

use super::MarkdownWriter;
use super::blocks::prepend_label;
use super::inline::Place;

/// Short rows are filled up only in tables this narrow, and merged cells only so far, to keep the output in proportion.
const MOST_FILLED_COLUMNS: usize = 64;

impl MarkdownWriter<'_, '_> {
    pub(super) fn table(&mut self, table: &Table) -> Result<()> {
        let cells = || table.rows.iter().flat_map(|row| &row.cells);
        let holds_table = |cell: &Cell| cell.blocks.iter().any(|block| block.as_table().is_some());
        // A table that frames or lays out other blocks gives way to them.
        if cells().nth(1).is_none() || cells().any(holds_table) {
            return cells().try_for_each(|cell| self.blocks(&cell.blocks));
        }
        let columns = table.column_count();
        self.start_block(0, None, None);
        for (number, (_, slots)) in table.grid().enumerate() {
            let filled = number == 0 || columns <= MOST_FILLED_COLUMNS;
            self.row(&slots, if filled { columns } else { 0 }, if number == 0 { Place::Heading } else { Place::Cell });
            if number == 0 {
                self.push_line(&self.delimiter_row(table, columns));
            }
            self.flush_if_full()?;
        }
        Ok(())
    }

    fn row(&mut self, slots: &[Slot<'_>], columns: usize, place: Place) {
        let mut line = String::from("|");
        for slot in slots {
            line.push(' ');
            if let Some(cell) = slot.cell.filter(|_| !slot.continued) {
                self.cell(cell, place, &mut line);
            }
            line.push_str(if line.ends_with(' ') { "|" } else { " |" });
            line.extend(std::iter::repeat_n(" |", slot.columns.min(MOST_FILLED_COLUMNS) - 1));
        }
        let covered = slots.iter().map(|slot| slot.columns.min(MOST_FILLED_COLUMNS)).sum();
        line.extend(std::iter::repeat_n(" |", columns.max(1).saturating_sub(covered)));
        self.push_line(&line);
    }

    fn cell(&mut self, cell: &Cell, place: Place, line: &mut String) {
        let start = line.len();
        for paragraph in cell.blocks.iter().filter_map(Block::as_paragraph) {
            let style = &self.document.styles[paragraph.style];
            self.content.clear();
            self.inlines.write(paragraph, place, &mut self.content);
            if let Some(label) = style.list.and_then(|item| self.numbering.next_label(item)) {
                prepend_label(&mut self.content, &label);
            }
            if self.content.is_empty() {
                continue;
            }
            if style.list.is_some() || style.heading > 0 || style.preformatted {
                self.inlines.losses.lose(LossKind::Structure, "lists, headings and code in cells, which became lines");
            }
            line.push_str(if line.len() > start { "<br>" } else { "" });
            line.push_str(&self.content.replace('|', "\\|"));
        }
    }

    /// Each column is aligned as its cell in the second row is, since heads are often centred.
    fn delimiter_row(&self, table: &Table, columns: usize) -> String {
        let mut cells = vec![" --- |"; columns];
        for slot in table.grid().take(2).last().map(|(_, slots)| slots).unwrap_or_default() {
            let first = slot.cell.filter(|_| slot.columns == 1).and_then(|cell| cell.blocks.first()?.as_paragraph());
            match first.map(|paragraph| self.document.styles[paragraph.style].alignment) {
                Some(Alignment::Center) => cells[slot.column] = " :-: |",
                Some(Alignment::End) => cells[slot.column] = " --: |",
                _ => {}
            }
        }
        format!("|{}", cells.concat())
    }
}
