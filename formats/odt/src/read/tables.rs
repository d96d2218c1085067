//! Tables.

use docarc_codec::LossKind;
use docarc_kit::flow::weight;
use docarc_model::{Alignment, Block, Cell, CellStyle, CellStyleId, Color, Length, Row, Sides, Table};
use docarc_package::{Element, Xml};

use super::pages::{Break, Breaks};
use super::paragraphs::direction;
use super::sheet::Family;
use super::values::{apply_sides, border, length, number_of, percent, relative_length};
use super::{Parser, Place};
use crate::vocabulary::VERTICAL_ALIGNMENTS;

struct Column {
    width: Length,
    share: f64,
    cell_style: Option<usize>,
}

impl<'a> Parser<'a> {
    pub(super) fn table(&mut self, xml: &mut Xml<'a>, element: &Element<'a>, blocks: &mut Vec<Block>) {
        if self.place.tables >= Table::MAX_DEPTH {
            docarc_kit::flow::report_too_deep(self.report);
            return self.blocks(xml, element, blocks, None);
        }
        let (style, mut breaks) = (self.sheet.style_of(Family::Table, element), Breaks::default());
        style.into_iter().for_each(|index| self.pages.apply_breaks(&self.sheet.styles[index], &mut breaks));
        let starts_page = self.begin_block(breaks, blocks) == Break::Page;

        let (mut table, mut columns) = (Table::default(), Vec::new());
        // Rows and columns may stand in groups, and the groups in others.
        let mut open = vec![(*element, false)];
        while let Some(&(parent, is_header)) = open.last() {
            match xml.child(&parent) {
                None => drop(open.pop()),
                Some(child) if child.name == "table-column" => self.column(&child, &mut columns),
                Some(child) if child.name == "table-row" => self.row(xml, &child, is_header, &columns, &mut table),
                Some(child) => open.push((child, is_header || child.name == "table-header-rows")),
            }
        }
        self.lay_out(style, &columns, &mut table);
        let first = table.rows.first_mut().and_then(|row| row.cells.first_mut()?.blocks.first_mut());
        if starts_page && let Some(Block::Paragraph(first)) = first {
            first.style = self.document.styles.change_paragraph(first.style, |style| style.page_break_before = true);
        }
        blocks.extend(table.rows.iter().any(|row| !row.cells.is_empty()).then(|| table.into()));
        self.end_block(breaks);
    }

    fn lay_out(&self, style: Option<usize>, columns: &[Column], table: &mut Table) {
        let property = |name| self.sheet.property(style, name);
        let width = property("width").and_then(length);
        let shares: f64 = columns.iter().map(|column| column.share).sum();
        let whole = width.unwrap_or(self.document.section.text_width());
        let width_of = |column: &Column| match column.width {
            Length::ZERO if shares > 0.0 => whole.scaled(column.share / shares),
            width => width.max(Length::ZERO),
        };
        table.columns = columns.iter().map(width_of).collect();
        table.width_percent = property("rel-width").and_then(percent).map(|share| (share * 100.0).round() as u16);
        table.width_percent = table.width_percent.filter(|&percent| percent > 0);
        table.direction = property("writing-mode").map(direction).unwrap_or_default();
        match property("align") {
            Some("center") => table.alignment = Alignment::Center,
            Some("right") => table.alignment = Alignment::End,
            _ => table.indent = property("margin-left").and_then(length).unwrap_or_default(),
        }
    }

    /// How many times an element stands, if its copies are within the limit.
    fn repeats(&mut self, element: &Element<'a>, name: &str, weight: impl FnOnce() -> u64) -> usize {
        let count = number_of::<u64>(element, name).unwrap_or(1);
        if count > 1 && self.expand((count - 1).saturating_mul(1 + weight())) { count as usize } else { 1 }
    }

    fn default_cell_style(&self, element: &Element<'a>) -> Option<usize> {
        self.sheet.find(Family::Cell, element.raw_attribute("default-cell-style-name")?)
    }

    fn column(&mut self, element: &Element<'a>, columns: &mut Vec<Column>) {
        let style = self.sheet.style_of(Family::Column, element);
        let width = self.sheet.property(style, "column-width").and_then(length).unwrap_or_default();
        let share = self.sheet.property(style, "rel-column-width").and_then(|s| s.trim_end_matches('*').parse().ok());
        let (share, cell_style) = (share.unwrap_or(0.0), self.default_cell_style(element));
        let count = self.repeats(element, "number-columns-repeated", || 0);
        columns.extend((0..count).map(|_| Column { width, share, cell_style }));
    }

    fn row(
        &mut self,
        xml: &mut Xml<'a>,
        element: &Element<'a>,
        is_header: bool,
        columns: &[Column],
        table: &mut Table,
    ) {
        let style = self.sheet.style_of(Family::Row, element);
        let property = |name| self.sheet.property(style, name);
        let fill = property("background-color").and_then(Color::from_hex);
        let mut row = Row::new(Vec::with_capacity(columns.len().min(16)));
        row.height = property("min-row-height").or_else(|| property("row-height")).and_then(length).unwrap_or_default();
        row.header = is_header;
        let (row_style, mut column) = (self.default_cell_style(element), 0_usize);
        while let Some(child) = xml.child(element) {
            let mut count = number_of(&child, "number-columns-repeated").unwrap_or(1);
            if child.name == "table-cell" {
                let inherited = row_style.or(columns.get(column).and_then(|column| column.cell_style));
                let cell = self.cell(xml, &child, inherited, fill);
                count = self.repeats(&child, "number-columns-repeated", || weight(&cell.blocks));
                row.cells.extend(std::iter::repeat_n(cell, count));
            } else if !xml.text(&child).trim().is_empty() {
                self.report.lose(LossKind::Text, "text that merged cells cover");
            }
            column = column.saturating_add(count);
        }
        let cells = || row.cells.iter().map(|cell| 1 + weight(&cell.blocks)).sum();
        let count = self.repeats(element, "number-rows-repeated", cells);
        table.rows.extend(std::iter::repeat_n(row, count));
    }

    fn cell(
        &mut self,
        xml: &mut Xml<'a>,
        element: &Element<'a>,
        inherited: Option<usize>,
        fill: Option<Color>,
    ) -> Cell {
        let mut cell = Cell::new(self.story(xml, element, Place { tables: self.place.tables + 1, ..self.place }));
        cell.blocks.shrink_to_fit();
        cell.column_span = number_of(element, "number-columns-spanned").unwrap_or(1).max(1);
        cell.row_span = number_of(element, "number-rows-spanned").unwrap_or(1).max(1);
        let style = self.sheet.style_of(Family::Cell, element).or(inherited);
        cell.style = style.map(|index| self.cell_style(index)).unwrap_or_default();
        if fill.is_some() {
            let mut style = self.document.styles[cell.style];
            style.background = style.background.or(fill);
            cell.style = self.document.styles.intern_cell(style);
        }
        cell
    }

    fn cell_style(&mut self, index: usize) -> CellStyleId {
        if let Some(&known) = self.cells.get(&index) {
            return known;
        }
        let (mut style, mut padding) = (CellStyle::default(), Sides::default());
        let lineage = self.sheet.lineage(Family::Cell, Some(index));
        for properties in lineage.into_iter().filter_map(|index| self.sheet.styles[index].own) {
            apply_sides(&properties, "border", &mut style.borders, |value, _| border(value));
            apply_sides(&properties, "padding", &mut padding, relative_length);
            style.background = properties.raw_attribute("background-color").map_or(style.background, Color::from_hex);
            let alignment = properties.raw_attribute("vertical-align").and_then(|word| VERTICAL_ALIGNMENTS.value(word));
            style.vertical_alignment = alignment.unwrap_or(style.vertical_alignment);
        }
        style.padding = Some(padding);
        let id = self.document.styles.intern_cell(style);
        self.cells.insert(index, id);
        id
    }
}
