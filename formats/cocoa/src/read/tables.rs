//! Tables. Cocoa has no tree: each paragraph names the cells that it is in.

use docarc_codec::LossKind;
use docarc_inspect::Id;
use docarc_model::{Block, Cell, CellStyle, Row, Table};

use super::Reading;
use super::paragraphs::Placed;

/// Rows that cells from above cover wholly have no paragraph. Only so many in a row are put back.
const MOST_COVERED_ROWS: usize = 16;
/// The keys of a cell that say no more than its place.
const PLACE_KEYS: usize = 5;

impl Reading<'_> {
    /// The recursion is bounded by the model's deepest table.
    pub(super) fn blocks(&mut self, placed: &mut [Placed], depth: usize) -> Vec<Block> {
        let graph = self.graph;
        let cell = |(_, cells): &Placed| graph.child((*cells)?, depth).filter(|_| depth + 1 < Table::MAX_DEPTH);
        let table = |placed: &Placed| graph.get(cell(placed)?, "NSTable");
        let mut blocks = Vec::new();
        for group in placed.chunk_by_mut(|left, right| table(left) == table(right)) {
            if table(&group[0]).is_none() {
                self.report.lose_many(
                    LossKind::Formatting,
                    "boxes around paragraphs",
                    group.iter().filter_map(cell).count() as u64,
                );
                blocks.extend(group.iter_mut().map(|(paragraph, _)| std::mem::take(paragraph).into()));
                continue;
            }
            let (mut rows, mut last_row) = (Vec::<Row>::new(), None);
            for content in group.chunk_by_mut(|left, right| cell(left) == cell(right)) {
                let Some(id) = cell(&content[0]) else { continue };
                let row = graph.number_at(id, "NSRowNum").unwrap_or_default() as usize;
                let begun = last_row.replace(row).map_or(1, |last| row.abs_diff(last).min(MOST_COVERED_ROWS));
                rows.resize_with(rows.len() + begun, Row::default);
                let cell = self.cell(id, content, depth);
                if let Some(row) = rows.last_mut() {
                    row.cells.push(cell);
                }
            }
            blocks.push(Table::new(rows).into());
        }
        blocks
    }

    fn cell(&mut self, id: Id, content: &mut [Placed], depth: usize) -> Cell {
        let mut cell = Cell::new(self.blocks(content, depth + 1));
        let span = |key| self.graph.number_at(id, key).unwrap_or(1.0);
        (cell.column_span, cell.row_span) =
            ((span("NSColSpan") as u16).clamp(1, 256), (span("NSRowSpan") as u32).max(1));
        let mut style = CellStyle::default();
        style.background = self.graph.get(id, "NSBackgroundColor").and_then(|color| self.color(color));
        if self.graph.children(id).len() > PLACE_KEYS + usize::from(style.background.is_some()) {
            self.report.lose(LossKind::Formatting, "borders and sizes of table cells");
        }
        cell.style = self.document.styles.intern_cell(style);
        cell
    }
}
