//! Builds the block tree from a flat stream in which each paragraph has a table depth and
//! each row ends with the positions of its cells' edges. RTF and Word's binary format store tables so.

use docarc_codec::{LossKind, Report};
use docarc_model::{Alignment, Block, Blocks, Cell, CellStyleId, Direction, Length, Row, Table};

/// How a cell joins a neighbour.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Merge {
    /// It does not.
    #[default]
    None,
    /// It is the first of several.
    Start,
    /// It belongs to the one before or above.
    Continue,
}

/// What the end of a row says about one cell.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct CellShape {
    /// The position of its far edge.
    pub right: Length,
    /// Merging with the cell before.
    pub horizontal: Merge,
    /// Merging with the cell above.
    pub vertical: Merge,
    /// Its look.
    pub style: CellStyleId,
}

/// What the end of a row says about it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct RowShape {
    /// The position of the first cell's near edge.
    pub left: Length,
    /// Its cells.
    pub cells: Vec<CellShape>,
    /// The least height.
    pub height: Length,
    /// Whether it is repeated on each page.
    pub header: bool,
    /// The table's alignment. The first row's counts.
    pub alignment: Alignment,
    /// The table's direction. The first row's counts.
    pub direction: Direction,
    /// The table's relative width. The first row's counts.
    pub width_percent: Option<u16>,
}

#[derive(Default)]
struct OpenTable {
    rows: Vec<(RowShape, Vec<Vec<Block>>)>,
    cells: Vec<Vec<Block>>,
    content: Vec<Block>,
}

/// A story under construction. Depth 0 is outside any table.
#[derive(Default)]
pub struct Flow {
    blocks: Vec<Block>,
    tables: Vec<OpenTable>,
    too_deep: bool,
}

impl Flow {
    /// Adds a block at a depth, closing deeper tables and opening missing ones.
    pub fn push(&mut self, block: Block, depth: usize) {
        self.go_to(depth);
        let blocks = self.current();
        // Most cells hold one paragraph, and a vector would start with room for four.
        blocks.reserve_exact(usize::from(blocks.is_empty()));
        blocks.push(block);
    }

    /// As [`push`](Self::push), for a block of another story, whose tables may nest too deeply here.
    pub fn push_finished(&mut self, block: Block, depth: usize) {
        let fitted = fit_depth(vec![block], depth, &mut self.too_deep);
        fitted.into_iter().for_each(|block| self.push(block, depth));
    }

    /// Ends the cell at a depth of at least 1.
    pub fn end_cell(&mut self, depth: usize) {
        self.go_to(depth.max(1));
        if let Some(table) = self.tables.last_mut().filter(|_| depth <= Table::MAX_DEPTH) {
            table.cells.push(std::mem::take(&mut table.content));
        }
    }

    /// Ends the row at a depth of at least 1. A row without cells is dropped.
    pub fn end_row(&mut self, depth: usize, shape: RowShape) {
        if depth.max(1) <= self.tables.len() {
            self.go_to(depth.max(1));
            self.tables[depth.max(1) - 1].end_row(shape);
        }
    }

    /// Drops the open row at a depth if its cells hold nothing, and says whether it did.
    pub fn drop_empty_row(&mut self, depth: usize) -> bool {
        let is_empty = |table: &&mut OpenTable| !table.cells.iter().flatten().any(has_content);
        self.tables.get_mut(depth.wrapping_sub(1)).filter(is_empty).map(|table| table.cells.clear()).is_some()
    }

    /// How many cells have ended in the open row at this depth.
    pub fn cells_in_row(&self, depth: usize) -> usize {
        self.tables.get(depth.wrapping_sub(1)).map_or(0, |table| table.cells.len())
    }

    /// Whether a row at this depth has cells and has not ended.
    pub fn is_in_row(&self, depth: usize) -> bool {
        self.cells_in_row(depth) > 0
    }

    /// Whether nothing has been added.
    pub fn is_empty(&self) -> bool {
        self.blocks.is_empty() && self.tables.is_empty()
    }

    /// Closes all tables and gives the blocks.
    pub fn finish(mut self, report: &mut Report) -> Vec<Block> {
        self.go_to(0);
        if self.too_deep {
            report_too_deep(report);
        }
        self.blocks
    }

    fn current(&mut self) -> &mut Vec<Block> {
        self.tables.last_mut().map_or(&mut self.blocks, |table| &mut table.content)
    }

    fn go_to(&mut self, depth: usize) {
        self.too_deep |= depth > Table::MAX_DEPTH;
        let depth = depth.min(Table::MAX_DEPTH);
        while self.tables.len() > depth {
            let Some(mut open) = self.tables.pop() else { break };
            // Paragraphs that no cell mark follows were never in the table.
            let stray = std::mem::take(&mut open.content);
            open.end_row(open.rows.last().map(|(shape, _)| shape.clone()).unwrap_or_default());
            let table = (!open.rows.is_empty()).then(|| build_table(open.rows).into());
            self.current().extend(table.into_iter().chain(stray));
        }
        self.tables.resize_with(depth, OpenTable::default);
    }
}

/// Reports a table that gave way to its paragraphs.
pub fn report_too_deep(report: &mut Report) {
    report.lose(LossKind::Structure, format!("tables nested more than {} deep", Table::MAX_DEPTH));
}

/// Blocks that are to stand inside `depth` tables. Tables that would then nest too deeply give way to their paragraphs,
/// which sets `flattened`.
pub fn fit_depth(blocks: Vec<Block>, depth: usize, flattened: &mut bool) -> Vec<Block> {
    let fit = |block: Block| match block {
        Block::Table(table) if depth >= Table::MAX_DEPTH => {
            *flattened = true;
            Blocks::new(&[Block::Table(table)]).paragraphs().cloned().map(Block::from).collect()
        }
        Block::Table(mut table) => {
            let cells = table.rows.iter_mut().flat_map(|row| &mut row.cells);
            cells.for_each(|cell| cell.blocks = fit_depth(std::mem::take(&mut cell.blocks), depth + 1, flattened));
            vec![Block::Table(table)]
        }
        other => vec![other],
    };
    blocks.into_iter().flat_map(fit).collect()
}

/// What a copy of these blocks counts for against `Limits::expansion`: one for each block, run and 64 bytes of text.
pub fn weight(blocks: &[Block]) -> u64 {
    let of = |block: &Block| block.as_paragraph().map_or(1, |text| 1 + text.spans().len() + text.text().len() / 64);
    Blocks::new(blocks).map(of).sum::<usize>() as u64
}

impl OpenTable {
    fn end_row(&mut self, mut shape: RowShape) {
        if !self.cells.is_empty() && self.content.iter().any(has_content) {
            self.cells.push(std::mem::take(&mut self.content));
        }
        if !self.cells.is_empty() {
            self.content.clear();
            shape.fit(&mut self.cells);
            self.rows.push((shape, std::mem::take(&mut self.cells)));
        }
    }
}

fn has_content(block: &Block) -> bool {
    block.as_paragraph().is_none_or(|paragraph| !paragraph.is_empty())
}

impl RowShape {
    /// Gives every cell a shape, and the shapes rising edges.
    fn fit(&mut self, cells: &mut Vec<Vec<Block>>) {
        while cells.len() > self.cells.len().max(1) && cells.last().is_some_and(|last| !last.iter().any(has_content)) {
            cells.pop();
        }
        self.cells.resize(cells.len(), CellShape::default());
        let mut edge = self.left;
        for cell in &mut self.cells {
            edge = if cell.right > edge { cell.right } else { edge + Length::from_points(72.0) };
            cell.right = edge;
        }
    }
}

/// The edges of all rows. Those that differ by rounding count as one, unless they bound a cell.
fn grid_edges(rows: &[(RowShape, Vec<Vec<Block>>)]) -> Vec<Length> {
    let mut all = Vec::new();
    let mut tolerance = Length::from_points(0.75);
    for (shape, _) in rows {
        let mut before = shape.left;
        all.push(before);
        for cell in &shape.cells {
            tolerance = tolerance.min(cell.right - before);
            before = cell.right;
            all.push(before);
        }
    }
    all.sort_unstable();
    all.dedup_by(|later, kept| *later - *kept < tolerance || later == kept);
    all
}

fn build_table(rows: Vec<(RowShape, Vec<Vec<Block>>)>) -> Table {
    let edges = grid_edges(&rows);
    let column_at = |edge: Length| edges.partition_point(|&known| known <= edge).saturating_sub(1);
    let span = |from: usize, to: usize| u16::try_from(to.saturating_sub(from)).unwrap_or(u16::MAX).max(1);
    let mut table = Table::default();
    table.columns = edges.windows(2).map(|pair| pair[1] - pair[0]).collect();
    let first = &rows[0].0;
    (table.alignment, table.direction, table.width_percent) = (first.alignment, first.direction, first.width_percent);
    table.indent = edges[0];

    let mut builder = GridBuilder::default();
    for (shape, contents) in rows {
        let mut column = column_at(shape.left);
        if column > 0 {
            let mut filler = Cell::default();
            filler.column_span = span(0, column);
            builder.push(filler, false);
        }
        let mut cells = shape.cells.iter().zip(contents).peekable();
        while let Some((first, blocks)) = cells.next() {
            let (mut cell, mut right) = (Cell::new(blocks), first.right);
            while let Some((next, blocks)) = cells.next_if(|(next, _)| next.horizontal == Merge::Continue) {
                cell.blocks.extend(blocks.into_iter().filter(has_content));
                right = next.right;
            }
            (cell.style, cell.column_span) = (first.style, span(column, column_at(right)));
            column = column_at(right);
            builder.push(cell, first.vertical == Merge::Continue);
        }
        let row = builder.end_row();
        (row.height, row.header) = (shape.height, shape.header);
    }
    table.rows = builder.finish();
    table
}

/// Turns Word's vertical merges, in which every row lists the covered cell, into row spans.
#[derive(Default)]
pub struct GridBuilder {
    rows: Vec<Row>,
    cells: Vec<Cell>,
    column: usize,
    /// For the row above and this one: each first column, with the row and position of the cell that owns it.
    above: Vec<(usize, usize, usize)>,
    here: Vec<(usize, usize, usize)>,
}

impl GridBuilder {
    /// Adds the next cell. One that continues a cell of the same columns above joins it, content and all.
    pub fn push(&mut self, cell: Cell, continues_above: bool) {
        let column = self.column;
        self.column += usize::from(cell.column_span);
        if continues_above && let Ok(at) = self.above.binary_search_by_key(&column, |owner| owner.0) {
            let (_, row, position) = self.above[at];
            let owner = &mut self.rows[row].cells[position];
            if owner.column_span == cell.column_span {
                owner.row_span += 1;
                owner.blocks.extend(cell.blocks.into_iter().filter(has_content));
                return self.here.push(self.above[at]);
            }
        }
        self.here.push((column, self.rows.len(), self.cells.len()));
        self.cells.push(cell);
    }

    /// Ends the row, and gives it for its properties to be set.
    pub fn end_row(&mut self) -> &mut Row {
        std::mem::swap(&mut self.above, &mut self.here);
        self.here.clear();
        self.column = 0;
        self.rows.push_mut(Row::new(std::mem::take(&mut self.cells)))
    }

    /// The rows.
    pub fn finish(self) -> Vec<Row> {
        self.rows
    }
}

#[cfg(test)]
mod tests {
    use docarc_model::Paragraph;

    use super::*;

    fn add_row(flow: &mut Flow, depth: usize, cells: &[(&str, i32, Merge)]) {
        let mut shape = RowShape::default();
        for &(text, right, vertical) in cells {
            flow.push(Paragraph::plain(text).into(), depth);
            flow.end_cell(depth);
            shape.cells.push(CellShape { right: Length::from_twips(right), vertical, ..CellShape::default() });
        }
        flow.end_row(depth, shape);
    }

    #[test]
    fn edges_become_spans() {
        let mut flow = Flow::default();
        add_row(&mut flow, 1, &[("tall", 1000, Merge::Start), ("wide", 3000, Merge::None)]);
        add_row(&mut flow, 1, &[("", 1002, Merge::Continue), ("a", 2000, Merge::None), ("b", 3000, Merge::None)]);
        let blocks = flow.finish(&mut Report::new());
        let table = blocks[0].as_table().unwrap();
        let spans = |row: &Row| row.cells.iter().map(|cell| (cell.column_span, cell.row_span)).collect::<Vec<_>>();
        assert_eq!(table.rows.iter().map(spans).collect::<Vec<_>>(), [[(1, 2), (2, 1)], [(1, 1), (1, 1)]]);
        assert_eq!(table.columns, [Length::from_twips(1000); 3]);
    }

    #[test]
    fn a_table_that_is_moved_too_deep_is_reported() {
        let (mut inner, mut outer, mut report) = (Flow::default(), Flow::default(), Report::new());
        add_row(&mut inner, 1, &[("boxed", 1000, Merge::None)]);
        outer.push_finished(inner.finish(&mut report).remove(0), Table::MAX_DEPTH);
        outer.finish(&mut report);
        assert_eq!(report.count(LossKind::Structure), 1);
    }

    #[test]
    fn tables_past_the_deepest_keep_their_text() {
        let (mut flow, mut report) = (Flow::default(), Report::new());
        add_row(&mut flow, 5000, &[("deep", 1000, Merge::None)]);
        let blocks = flow.finish(&mut report);
        assert_eq!(docarc_model::Blocks::new(&blocks).paragraphs().map(Paragraph::text).collect::<Vec<_>>(), ["deep"]);
        assert_eq!(report.count(LossKind::Structure), 1);
    }
}
