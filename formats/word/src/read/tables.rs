//! Tables: rows and cells are read first, and given their borders once the table's extent is known.

use docarc_kit::flow::{GridBuilder, Merge};
use docarc_model::{Block, Cell, CellStyle, Length, Sides, Table};
use docarc_package::{Element, Xml};
use rustc_hash::FxHashMap;

use super::Reader;
use super::formats::value_in;
use super::styles::{Chain, Kind, chain_size, table_properties};
use super::table_properties::{
    BoxFormat, CellFormat, FIRST_COLUMN, FIRST_ROW, LAST_COLUMN, LAST_ROW, NO_COLUMN_BANDS, NO_ROW_BANDS, RowFormat,
    TableFormat,
};
use super::values::twips;

struct OpenTable {
    style: Chain,
    format: TableFormat,
    columns: Vec<Length>,
    /// Known only if the style treats the last row apart.
    row_count: Option<usize>,
    rows: Vec<OpenRow>,
    /// What the style gives the cells of each set of parts.
    looks: FxHashMap<u16, BoxFormat>,
}

struct OpenRow {
    format: RowFormat,
    /// The table's look, with this row's exceptions.
    look: BoxFormat,
    cells: Vec<(CellFormat, Vec<Block>)>,
    next_column: usize,
}

impl OpenTable {
    /// The parts of the table that a cell is in, as bits in the order of `TABLE_PARTS`.
    fn parts(&self, column: usize, columns: usize) -> u16 {
        let (used, row) = (self.format.parts.unwrap_or(FIRST_ROW | FIRST_COLUMN | NO_COLUMN_BANDS), self.rows.len());
        let uses = |part: u16| used & part != 0;
        let (top, bottom) = (uses(FIRST_ROW) && row == 0, uses(LAST_ROW) && self.row_count == Some(row + 1));
        let (left, right) =
            (uses(FIRST_COLUMN) && column == 0, uses(LAST_COLUMN) && column + columns >= self.columns.len());
        let band =
            |position: usize, has_head: bool, size: usize| position.saturating_sub(has_head.into()) / size.max(1) % 2;
        let row_band =
            (!uses(NO_ROW_BANDS) && !top && !bottom).then(|| band(row, uses(FIRST_ROW), self.format.band_sizes[0]));
        let column_band = (!uses(NO_COLUMN_BANDS) && !left && !right)
            .then(|| band(column, uses(FIRST_COLUMN), self.format.band_sizes[1]));
        let bands = [column_band == Some(0), column_band == Some(1), row_band == Some(0), row_band == Some(1)];
        let corners = [top && left, top && right, bottom && left, bottom && right];
        let all = [true].into_iter().chain(bands).chain([left, right, top, bottom]).chain(corners);
        all.enumerate().fold(0, |bits, (position, is_in)| bits | u16::from(is_in) << position)
    }
}

impl Reader<'_> {
    pub(super) fn read_table(&mut self, xml: &mut Xml<'_>, element: &Element<'_>, blocks: &mut Vec<Block>) {
        if self.story.table_depth >= Table::MAX_DEPTH {
            docarc_kit::flow::report_too_deep(self.report);
            return self.read_blocks(xml, element, blocks);
        }
        if !self.story.paragraph.text().is_empty() {
            self.finish_story(blocks);
        }
        let mut ahead = xml.look_ahead();
        let properties =
            ahead.child(&Element::TOP).filter(|first| first.name == "tblPr").map_or("", |first| ahead.skip(&first));
        let style = self.styles.chain(Kind::Table, value_in(properties, "tblStyle").unwrap_or_default());
        self.count_reuse(chain_size(&style));
        let mut format = TableFormat::default();
        for layer in style.iter().map(|style| style.properties.table.as_str()).chain([properties]) {
            self.apply_table_properties(layer, &mut format);
        }
        let has_parts = style.iter().any(|style| !style.parts.is_empty());
        let rows_ahead = || std::iter::from_fn(|| ahead.child(&Element::TOP)).filter(|row| row.name == "tr").count();
        let row_count = (has_parts && format.parts.is_some_and(|used| used & LAST_ROW != 0)).then(rows_ahead);
        let mut table =
            OpenTable { style, format, columns: Vec::new(), row_count, rows: Vec::new(), looks: FxHashMap::default() };

        let outer_context = self.story.context;
        self.story.table_depth += 1;
        self.read_rows(xml, element, &mut table);
        (self.story.table_depth, self.story.context) = (self.story.table_depth - 1, outer_context);
        if !table.rows.is_empty() {
            blocks.push(self.build_table(table).into());
        }
    }

    fn read_rows(&mut self, xml: &mut Xml<'_>, parent: &Element<'_>, table: &mut OpenTable) {
        while let Some(element) = xml.child(parent) {
            match element.name {
                "tblGrid" => {
                    let columns = std::iter::from_fn(|| xml.child(&element)).filter(|column| column.name == "gridCol");
                    table.columns =
                        columns.map(|column| twips(&column, &["w"]).unwrap_or_default().max(Length::ZERO)).collect();
                }
                "tr" => {
                    let mut row = OpenRow {
                        format: RowFormat::default(),
                        look: table.format.look,
                        cells: Vec::new(),
                        next_column: 0,
                    };
                    self.read_cells(xml, &element, table, &mut row);
                    if !row.format.deleted && !row.cells.is_empty() {
                        table.rows.push(row);
                    }
                }
                _ => {
                    if let Some(content) = self.content_of_container(xml, &element) {
                        self.nested(|reader| reader.read_rows(xml, &content, table));
                    }
                }
            }
        }
    }

    fn read_cells(&mut self, xml: &mut Xml<'_>, parent: &Element<'_>, table: &mut OpenTable, row: &mut OpenRow) {
        while let Some(element) = xml.child(parent).filter(|_| !row.format.deleted) {
            match element.name {
                "trPr" => {
                    row.format = self.read_row_properties(xml, &element);
                    row.next_column = row.format.columns_before.into();
                }
                "tblPrEx" => {
                    let mut format = table.format;
                    self.apply_table_properties(xml.skip(&element), &mut format);
                    row.look = format.look;
                }
                "tc" => self.nested(|reader| reader.read_cell(xml, &element, table, row)),
                _ => {
                    if let Some(content) = self.content_of_container(xml, &element) {
                        self.nested(|reader| reader.read_cells(xml, &content, table, row));
                    }
                }
            }
        }
    }

    fn read_cell(&mut self, xml: &mut Xml<'_>, element: &Element<'_>, table: &mut OpenTable, row: &mut OpenRow) {
        let mut child = xml.child(element);
        let properties = child.take_if(|first| first.name == "tcPr").map_or("", |first| xml.skip(&first));
        let mut format = CellFormat::default();
        self.apply_cell_properties(properties, &mut format);
        format.columns = format.columns.max(1);
        let parts = table.parts(row.next_column, format.columns.into());
        let styled = *table.looks.entry(parts).or_insert_with(|| {
            let mut styled = CellFormat::default();
            table_properties(&table.style, parts).for_each(|set| self.apply_cell_properties(&set.cell, &mut styled));
            styled.look
        });
        format.look = format.look.over(&styled);
        row.next_column += usize::from(format.columns);

        self.story.context = self.formats.table_context(&table.style, parts);
        let mut blocks = Vec::with_capacity(1);
        while let Some(content) = child.take().or_else(|| xml.child(element)) {
            self.read_block(xml, &content, &mut blocks);
        }
        self.finish_story(&mut blocks);
        match row.cells.last_mut() {
            Some((first, content)) if format.horizontal == Merge::Continue => {
                first.columns = first.columns.saturating_add(format.columns);
                content.extend(
                    blocks.into_iter().filter(|block| block.as_paragraph().is_none_or(|text| !text.is_empty())),
                );
            }
            _ => row.cells.push((format, blocks)),
        }
    }

    fn build_table(&mut self, open: OpenTable) -> Table {
        let (mut table, mut builder, format) = (Table::default(), GridBuilder::default(), open.format);
        (table.width_percent, table.alignment, table.direction) =
            (format.width_percent, format.alignment, format.direction);
        // Before Word 2013 the indent is that of the first cell's text.
        table.indent =
            format.indent - format.look.padding.left.filter(|_| !self.sections.is_modern).unwrap_or_default();
        table.columns = open.columns;
        if table.columns.iter().all(|&width| width == Length::ZERO) {
            let widest = open.rows.iter().max_by_key(|row| row.cells.len()).into_iter().flat_map(|row| &row.cells);
            table.columns = widest.map(|(cell, _)| cell.width).collect();
        }
        let row_count = open.rows.len();
        for (number, row) in open.rows.into_iter().enumerate() {
            if row.format.columns_before > 0 {
                let mut filler = Cell::default();
                filler.column_span = row.format.columns_before;
                builder.push(filler, false);
            }
            let cell_count = row.cells.len();
            for (position, (format, blocks)) in row.cells.into_iter().enumerate() {
                let at_edge = Sides {
                    top: number == 0,
                    right: position + 1 == cell_count,
                    bottom: number + 1 == row_count,
                    left: position == 0,
                };
                let mut cell = Cell::new(blocks);
                (cell.column_span, cell.style) =
                    (format.columns, self.document.styles.intern_cell(cell_style(&format.look, &row.look, at_edge)));
                builder.push(cell, format.vertical == Merge::Continue);
            }
            let built = builder.end_row();
            (built.height, built.header) = (row.format.height, row.format.header);
        }
        table.rows = builder.finish();
        table
    }
}

fn each_side<T: Copy>(own: Sides<Option<T>>, under: Sides<Option<T>>) -> Sides<Option<T>> {
    Sides {
        top: own.top.or(under.top),
        right: own.right.or(under.right),
        bottom: own.bottom.or(under.bottom),
        left: own.left.or(under.left),
    }
}

impl BoxFormat {
    fn over(&self, under: &Self) -> Self {
        Self {
            borders: each_side(self.borders, under.borders),
            between_rows: self.between_rows.or(under.between_rows),
            between_columns: self.between_columns.or(under.between_columns),
            padding: each_side(self.padding, under.padding),
            fill: self.fill.or(under.fill),
            vertical_alignment: self.vertical_alignment.or(under.vertical_alignment),
        }
    }
}

fn cell_style(cell: &BoxFormat, table: &BoxFormat, at_edge: Sides<bool>) -> CellStyle {
    let (all, mut style) = (cell.over(table), CellStyle::default());
    let line = |own: Option<_>, is_edge: bool, outer, inner| own.or(if is_edge { outer } else { inner }).flatten();
    style.borders = Sides {
        top: line(cell.borders.top, at_edge.top, table.borders.top, table.between_rows),
        right: line(cell.borders.right, at_edge.right, table.borders.right, table.between_columns),
        bottom: line(cell.borders.bottom, at_edge.bottom, table.borders.bottom, table.between_rows),
        left: line(cell.borders.left, at_edge.left, table.borders.left, table.between_columns),
    };
    let Sides { top, right, bottom, left } = all.padding;
    let [top, right, bottom, left] = [top, right, bottom, left].map(Option::unwrap_or_default);
    style.padding = (all.padding != Sides::default()).then_some(Sides { top, right, bottom, left });
    (style.background, style.vertical_alignment) = (all.fill.flatten(), all.vertical_alignment.unwrap_or_default());
    style
}
