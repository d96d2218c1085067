//! Tables under construction.

use docarc_model::{
    Alignment, Block, Border, BorderKind, Cell, CellStyle, Color, Direction, Length, Row, Sides, Styles, Table,
    VerticalAlignment,
};

use crate::css::{BoxStyle, Inherited, Measure};
use crate::dom::NodeRef;

const MOST_COLUMN_SPAN: i32 = 1000;

/// What a table, a group of rows or a row gives its cells.
#[derive(Clone, Copy, Default)]
struct Look {
    background: Option<Color>,
    alignment: Option<VerticalAlignment>,
    borders: Sides<Option<Border>>,
}

impl Look {
    fn within(self, own: &BoxStyle) -> Self {
        let (background, alignment) = (own.background.or(self.background), own.cell_alignment.or(self.alignment));
        Self { background, alignment, borders: own.borders() }
    }
}

pub(super) struct OpenTable {
    table: Table,
    width: Option<Length>,
    /// The line and padding that the `border` and `cellpadding` attributes give every cell.
    rule: Option<Border>,
    padding: Option<Length>,
    look: Look,
    group_look: Look,
    row_look: Look,
    in_head: bool,
    group_start: usize,
    /// Rows of `tfoot`, which stand last wherever they were written.
    foot: Vec<Row>,
    /// The width that each cell asks for, in order.
    cell_widths: Vec<Length>,
    /// How many places of the grid spans have added.
    pub(super) expansion: u64,
}

impl OpenTable {
    pub(super) fn new(element: NodeRef<'_>, style: &Inherited, own: &BoxStyle) -> Self {
        let mut table = Table::default();
        table.direction = style.paragraph.direction;
        let [start, end] = if table.direction == Direction::RightToLeft { [1, 3] } else { [3, 1] };
        table.alignment = match [start, end].map(|side| own.margin[side] == Some(Measure::Auto)) {
            [true, true] => Alignment::Center,
            [true, false] => Alignment::End,
            _ if element
                .parent()
                .is_some_and(|parent| parent.name() == "center" || parent.has_word("align", "center")) =>
            {
                Alignment::Center
            }
            _ => Alignment::Start,
        };
        table.indent =
            style.paragraph.start_indent + own.margin[start].map_or(Length::ZERO, |margin| style.length(margin));
        if let Some(Measure::Share(share)) = own.width {
            table.width_percent = Some((share * 100.0).round().clamp(1.0, 100.0) as u16);
        }
        let ruled = element.attribute("border").is_some() && element.number("border") != Some(0);
        let look = Look::default().within(own);
        Self {
            width: own.width.filter(|_| table.width_percent.is_none()).map(|width| style.length(width)),
            table,
            rule: ruled.then_some(Border::new(BorderKind::Solid, Length::from_points(0.75), None)),
            padding: element
                .number("cellpadding")
                .map(|pixels| Length::from_points(f64::from(pixels.clamp(0, 200)) * 0.75)),
            look,
            group_look: look,
            row_look: look,
            in_head: false,
            group_start: 0,
            foot: Vec::new(),
            cell_widths: Vec::new(),
            expansion: 0,
        }
    }

    /// The width that its cells' percentages refer to.
    pub(super) fn room(&self, around: Length) -> Length {
        self.width.unwrap_or(around.scaled(f64::from(self.table.width_percent.unwrap_or(100)) / 100.0))
    }

    pub(super) fn add_columns(&mut self, element: NodeRef<'_>, width: Length) {
        let count = element.number("span").unwrap_or(1).clamp(1, MOST_COLUMN_SPAN) as usize;
        if self.table.columns.len() < MOST_COLUMN_SPAN as usize {
            self.table.columns.extend(std::iter::repeat_n(width.max(Length::ZERO), count));
        }
    }

    pub(super) fn start_group(&mut self, element: NodeRef<'_>, own: &BoxStyle) {
        (self.in_head, self.group_look) = (element.name() == "thead", self.look.within(own));
        self.group_start = self.table.rows.len();
    }

    /// Cells reach no further than their group of rows.
    pub(super) fn end_group(&mut self, element: NodeRef<'_>) {
        let rows = &mut self.table.rows[self.group_start..];
        for (below, row) in rows.iter_mut().rev().enumerate() {
            for cell in &mut row.cells {
                cell.row_span = cell.row_span.min(below as u32 + 1);
                self.expansion += u64::from(cell.row_span) * u64::from(cell.column_span) - 1;
            }
        }
        if element.name() == "tfoot" {
            let cells: usize = rows.iter().map(|row| row.cells.len()).sum();
            self.cell_widths.truncate(self.cell_widths.len() - cells);
            self.foot.extend(self.table.rows.drain(self.group_start..));
        }
        self.group_start = self.table.rows.len();
    }

    pub(super) fn start_row(&mut self, element: NodeRef<'_>, style: &Inherited, own: &BoxStyle) {
        let mut row = Row::default();
        let only_heads = || element.children().all(|child| child.name() != "td");
        row.header = self.in_head || (self.table.rows.is_empty() && only_heads());
        row.height = own.height.map_or(Length::ZERO, |height| style.length(height).max(Length::ZERO));
        self.row_look = self.group_look.within(own);
        self.table.rows.push(row);
    }

    pub(super) fn start_cell(&mut self, element: NodeRef<'_>, style: &Inherited, own: &BoxStyle, styles: &mut Styles) {
        let (look, row) = (self.row_look.within(own), self.row_look.borders);
        let mut cell_style = CellStyle::default();
        cell_style.background = look.background;
        cell_style.vertical_alignment = look.alignment.unwrap_or(VerticalAlignment::Middle);
        cell_style.borders = Sides {
            top: look.borders.top.or(row.top).or(self.rule),
            right: look.borders.right.or(self.rule),
            bottom: look.borders.bottom.or(row.bottom).or(self.rule),
            left: look.borders.left.or(self.rule),
        };
        if self.padding.is_some() || own.padding.iter().any(Option::is_some) {
            let [top, right, bottom, left] = own.padding.map(|side| side.or(self.padding).unwrap_or_default());
            cell_style.padding = Some(Sides { top, right, bottom, left });
        }
        let mut cell = Cell::default();
        cell.style = styles.intern_cell(cell_style);
        cell.column_span = element.number("colspan").unwrap_or(1).clamp(1, MOST_COLUMN_SPAN) as u16;
        cell.row_span =
            element.number("rowspan").map_or(1, |rows| if rows == 0 { u32::MAX } else { rows.max(1) as u32 });
        if let Some(row) = self.table.rows.last_mut() {
            row.cells.push(cell);
            self.cell_widths.push(own.width.map_or(Length::ZERO, |width| style.length(width)));
        }
    }

    pub(super) fn end_cell(&mut self, blocks: Vec<Block>) {
        if let Some(cell) = self.table.rows.last_mut().and_then(|row| row.cells.last_mut()) {
            cell.blocks = blocks;
        }
    }

    /// `None` for a table without cells.
    pub(super) fn finish(mut self, styles: &mut Styles) -> Option<Table> {
        self.table.rows.append(&mut self.foot);
        let count = Some(self.table.column_count()).filter(|&count| count > 0)?;
        let mut columns = std::mem::take(&mut self.table.columns);
        columns.resize(count, Length::ZERO);
        let mut widths = self.cell_widths.iter().copied();
        let mut framed = Vec::new();
        for (number, (_, slots)) in self.table.grid().enumerate() {
            for slot in slots.iter().filter(|slot| !slot.continued && slot.cell.is_some()) {
                let width = widths.next().unwrap_or_default();
                if slot.columns == 1 && columns[slot.column] == Length::ZERO {
                    columns[slot.column] = width.max(Length::ZERO);
                }
                let (right, bottom) =
                    (slot.column + slot.columns == count, number + slot.rows == self.table.rows.len());
                framed.push(Sides { top: number == 0, right, bottom, left: slot.column == 0 });
            }
        }
        if let Some(width) = self.width {
            share_out(width, &mut columns);
        }
        if columns.iter().any(|&width| width > Length::ZERO) {
            self.table.columns = columns;
        }
        if self.look.borders != Sides::default() {
            self.draw_frame(&framed, styles);
        }
        Some(self.table)
    }

    /// The model has no border for a table, so the cells at its edges take it.
    fn draw_frame(&mut self, at_edge: &[Sides<bool>], styles: &mut Styles) {
        let frame = self.look.borders;
        for (cell, at_edge) in self.table.rows.iter_mut().flat_map(|row| &mut row.cells).zip(at_edge) {
            let mut style = styles[cell.style];
            let own = style.borders;
            style.borders = Sides {
                top: own.top.or(frame.top.filter(|_| at_edge.top)),
                right: own.right.or(frame.right.filter(|_| at_edge.right)),
                bottom: own.bottom.or(frame.bottom.filter(|_| at_edge.bottom)),
                left: own.left.or(frame.left.filter(|_| at_edge.left)),
            };
            cell.style = styles.intern_cell(style);
        }
    }
}

/// Gives the automatic columns what the others leave of a width.
fn share_out(width: Length, columns: &mut [Length]) {
    let left = columns.iter().fold(width, |left, &column| left - column);
    let automatic = columns.iter().filter(|&&column| column == Length::ZERO).count();
    let share = left.scaled(1.0 / automatic.max(1) as f64).max(Length::ZERO);
    columns.iter_mut().filter(|column| **column == Length::ZERO).for_each(|column| *column = share);
}
