//! Tables.

use std::ops::Range;

use docarc_codec::LossKind;
use docarc_kit::columns::Columns;
use docarc_model::{Alignment, Block, Cell, CellStyleId, Direction, Length, Row, Sides, Slot, Table};

use super::Writer;
use super::automatic::{Family, Name, Style};
use super::blocks::{Break, PAGE};
use super::properties::{Attributes, BORDERS, PADDINGS, border, fill, not_negative};
use crate::vocabulary::VERTICAL_ALIGNMENTS;

impl Writer<'_> {
    pub(super) fn table(&mut self, table: &Table, before: Break) {
        let columns = Columns::of(table, self.place.room);
        if self.place.in_comment || columns.widths.is_empty() {
            self.report.lose_many(LossKind::Structure, "tables in comments", self.place.in_comment.into());
            return table.rows.iter().flat_map(|row| &row.cells).for_each(|cell| self.story(&cell.blocks));
        }
        let (name, style) = (self.unique_name("Table"), self.table_style(table, columns.total(), before));
        self.xml.open_with("table:table", &[("table:name", &name), ("table:style-name", &style)]);
        for equal in columns.widths.chunk_by(PartialEq::eq) {
            let mut own = Attributes::default();
            own.set("style:column-width", equal[0].to_string());
            let style = self.automatic.add_plain(Family::COLUMN, own);
            self.xml.open("table:table-column").attribute("table:style-name", &style);
            self.count("table:number-columns-repeated", equal.len());
            self.xml.close();
        }
        let headers = table.rows.iter().take_while(|row| row.header).count();
        for (number, (row, slots)) in table.grid().enumerate() {
            if number == 0 && headers > 0 {
                self.xml.open("table:table-header-rows");
            }
            self.row(row, &slots, &columns);
            if number + 1 == headers {
                self.xml.close();
            }
        }
        self.xml.close();
    }

    fn table_style(&mut self, table: &Table, width: Length, before: Break) -> Name {
        let mut style = Style::default();
        style.own.set("style:width", width.to_string());
        if let Some(percent) = table.width_percent {
            style.own.set("style:rel-width", format!("{percent}%"));
        }
        match table.alignment {
            Alignment::Center => style.own.set("table:align", "center"),
            Alignment::End => style.own.set("table:align", "right"),
            _ => style.own.set("table:align", "left").set("fo:margin-left", table.indent.to_string()),
        };
        style.own.set("table:border-model", "collapsing");
        if table.direction == Direction::RightToLeft {
            style.own.set("style:writing-mode", "rl-tb");
        }
        // A paragraph in a cell cannot start a page, so the table does it for its first.
        let first = table.rows.first().and_then(|row| row.cells.first()?.blocks.first()).and_then(Block::as_paragraph);
        let starts_page = first.is_some_and(|first| self.document.styles[first.style].page_break_before);
        style.start_page(self.next_page.take(), if starts_page { PAGE } else { before });
        self.automatic.add(Family::TABLE, style)
    }

    fn row(&mut self, row: &Row, slots: &[Slot<'_>], columns: &Columns) {
        self.xml.open("table:table-row");
        if row.height > Length::ZERO {
            let mut own = Attributes::default();
            own.set("style:min-row-height", row.height.to_string());
            self.xml.attribute("table:style-name", &self.automatic.add_plain(Family::ROW, own));
        }
        let (filler, mut end) = (Cell::default(), 0);
        for slot in slots {
            end = slot.column + slot.columns;
            if slot.continued {
                self.covered(slot.columns);
            } else {
                self.cell(slot.cell.unwrap_or(&filler), columns, slot.column..end, slot.rows);
            }
        }
        if end < columns.widths.len() {
            self.cell(&filler, columns, end..columns.widths.len(), 1);
        }
        self.xml.close();
    }

    fn cell(&mut self, cell: &Cell, columns: &Columns, span: Range<usize>, rows: usize) {
        let style = self.cell_style(cell.style);
        self.xml.open_with("table:table-cell", &[("table:style-name", &style), ("office:value-type", "string")]);
        self.count("table:number-columns-spanned", span.len());
        self.count("table:number-rows-spanned", rows);
        let room = std::mem::replace(&mut self.place.room, columns.span(span.clone()));
        self.story(&cell.blocks);
        self.place.room = room;
        self.xml.close();
        self.covered(span.len() - 1);
    }

    fn covered(&mut self, columns: usize) {
        if columns > 0 {
            self.xml.open("table:covered-table-cell");
            self.count("table:number-columns-repeated", columns);
            self.xml.close();
        }
    }

    fn count(&mut self, attribute: &str, count: usize) {
        if count > 1 {
            self.xml.number(attribute, count);
        }
    }

    fn cell_style(&mut self, id: CellStyleId) -> Name {
        if let Some(known) = self.automatic.cells.get(&id) {
            return known.clone();
        }
        let (style, mut own) = (&self.document.styles[id], Attributes::default());
        let side = Length::from_points(5.4);
        own.sides(
            PADDINGS,
            style.padding.unwrap_or(Sides { left: side, right: side, ..Sides::default() }),
            not_negative,
        );
        own.sides(BORDERS, style.borders, border);
        own.set("fo:background-color", fill(style.background));
        own.set("style:vertical-align", VERTICAL_ALIGNMENTS.word(style.vertical_alignment).unwrap_or("top"));
        let name = self.automatic.add_plain(Family::CELL, own);
        self.automatic.cells.insert(id, name.clone());
        name
    }
}
