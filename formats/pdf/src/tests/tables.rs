use docarc_model::{Block, Cell, CellStyleId, Direction, Row, Sides, Table, VerticalAlignment};

use super::{Sample, pt};

impl Sample {
    /// A cell without padding.
    pub(super) fn cell(&mut self, blocks: Vec<Block>) -> Cell {
        let mut style = self.document.styles[CellStyleId::DEFAULT];
        (style.padding, style.vertical_alignment) = (Some(Sides::default()), VerticalAlignment::Middle);
        let mut cell = Cell::new(blocks);
        cell.style = self.document.styles.intern_cell(style);
        cell
    }

    /// A row whose cells have so many lines each.
    fn row(&mut self, cells: &[(&str, usize)]) -> Row {
        Row::new(cells.iter().map(|&(prefix, count)| self.cell(self.numbered(prefix, count))).collect())
    }
}

#[test]
fn header_rows_repeat_and_never_stand_alone() {
    let mut sample = Sample::new();
    let mut rows = vec![sample.row(&[("h", 1)]), sample.row(&[("a", 12)]), sample.row(&[("b", 1)])];
    rows[0].header = true;
    sample.add_lines(9).add(Table::new(rows));
    assert_eq!(sample.texts()[1..], ["h1|a1|a2|a3|a4|a5|a6|a7|a8|a9", "h1|a10|a11|a12|b1"]);
}

#[test]
fn merged_and_nested_cells_are_cut_across_pages() {
    let mut sample = Sample::new();
    let inner = Table::new(vec![sample.row(&[("i", 8)])]);
    let mut first = sample.row(&[("tall", 12), ("a", 5)]);
    first.cells[0].row_span = 2;
    let second = Row::new(vec![sample.cell(vec![inner.into()])]);
    sample.add(Table::new(vec![first, second])).add_text("after");
    assert_eq!(["tall10", "i5", "tall11", "i6"].map(|word| sample.place(word).2), [1, 1, 2, 2]);
    assert_eq!((sample.place("i1").1, sample.place("after")), (50.0, (0.0, 30.0, 2)));
}

#[test]
fn columns_follow_their_widths_or_their_content() {
    let placed = |change: fn(&mut Table)| {
        let mut sample = Sample::new();
        let mut table = Table::new(vec![sample.row(&[("a", 3), ("b", 1)])]);
        change(&mut table);
        sample.add(table).place("b1")
    };
    assert_eq!(placed(|_| ()), (11.0, 10.0, 1));
    assert_eq!(placed(|table| table.width_percent = Some(100)).0, 50.0);
    assert_eq!(placed(|table| table.columns = vec![pt(300.0), pt(100.0)]).0, 75.0);
    assert_eq!(placed(|table| (table.columns, table.direction) = (vec![pt(30.0); 2], Direction::RightToLeft)).0, 40.0);
}
