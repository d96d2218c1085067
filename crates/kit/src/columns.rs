//! The widths of a table's columns, for writers.

use std::ops::Range;

use docarc_model::{Length, Table};

/// Each column's width, and that of any span in constant time.
pub struct Columns {
    /// As [`Table::column_widths`] gives them.
    pub widths: Vec<Length>,
    /// In hundredths of a point, which a `Length` could not hold for the widest tables.
    edges: Vec<i64>,
}

impl Columns {
    /// Those of a table that has `room` to stand in.
    pub fn of(table: &Table, room: Length) -> Self {
        let (widths, mut edges) = (table.column_widths(room), vec![0]);
        widths.iter().for_each(|width| edges.push(edges[edges.len() - 1] + i64::from(width.centipoints())));
        Self { widths, edges }
    }

    /// The width of some neighbouring columns.
    pub fn span(&self, columns: Range<usize>) -> Length {
        Length::from_centipoints((self.edges[columns.end] - self.edges[columns.start]).try_into().unwrap_or(i32::MAX))
    }

    /// The width of all.
    pub fn total(&self) -> Length {
        self.span(0..self.widths.len())
    }
}
