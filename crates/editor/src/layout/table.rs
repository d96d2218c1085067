//! Lays out tables, one row at a time.

use std::ops::Range;
use std::rc::Rc;

use docarc_model::{Block, CharStyle, Table};

use super::atoms::look_of;
use super::{Frame, Layout, Line, Piece, columns};
use crate::screen::Look;

/// A border, padding on both sides, and room for a wide character.
const NARROWEST: usize = 5;
/// Columns beyond these share the last one's place, so that a table's size bounds the work and its spans do not.
const MOST_COLUMNS: usize = 1024;
/// By the arms that a junction has: up 1, down 2, left 4, right 8.
const JUNCTIONS: [char; 16] = [' ', '│', '│', '│', '─', '┘', '┐', '┤', '─', '└', '┌', '├', '─', '┴', '┬', '┼'];

struct Place {
    /// From its left border to its right one.
    edges: Range<usize>,
    /// Its index in the row, if it starts in it.
    cell: Option<usize>,
    continued: bool,
}

/// Where the cells of each row stand.
pub(super) struct Grid(Vec<Vec<Place>>);

impl Layout<'_> {
    fn grid(&self, path: &[usize], table: &Table, frame: &Frame) -> Rc<Grid> {
        Rc::clone(self.grids.borrow_mut().entry(path.to_vec()).or_insert_with(|| {
            let widths = table.column_widths(self.text.tables().section.text_width());
            let wanted: Vec<_> =
                widths.into_iter().take(MOST_COLUMNS).map(|width| columns(width).max(NARROWEST)).collect();
            let (least, total) = (NARROWEST * wanted.len(), wanted.iter().sum::<usize>());
            let spare = frame.span.len().saturating_sub(1).min(total).saturating_sub(least);
            let mut edges = vec![frame.span.start];
            for width in wanted {
                edges.push(edges[edges.len() - 1] + NARROWEST + (width - NARROWEST) * spare / (total - least).max(1));
            }
            let rows = table.grid().map(|(_, slots)| {
                let mut cells = 0..;
                let places = slots.iter().map(|slot| {
                    let first = slot.column.min(edges.len() - 2);
                    let cell = slot.cell.filter(|_| !slot.continued).and_then(|_| cells.next());
                    Place {
                        edges: edges[first]..edges[(first + slot.columns).min(edges.len() - 1)],
                        cell,
                        continued: slot.continued,
                    }
                });
                places.collect()
            });
            Rc::new(Grid(rows.collect()))
        }))
    }

    fn blocks(&self, container: &[usize], blocks: &[Block], frame: &Frame) -> Vec<Line> {
        let mut lines = Vec::new();
        for (index, block) in blocks.iter().enumerate() {
            let path = [container, &[index]].concat();
            match block {
                Block::Paragraph(paragraph) => self.paragraph(&path, 0..paragraph.text().len(), frame, &mut lines),
                Block::Table(table) => (0..table.rows.len()).for_each(|row| self.row(&path, row, frame, &mut lines)),
                _ => {}
            }
        }
        lines
    }

    /// Adds a row with the border above it, and below the last. A tall cell's text stands in its first row.
    pub(super) fn row(&self, path: &[usize], index: usize, frame: &Frame, lines: &mut Vec<Line>) {
        let Some(table) = self.text.table(path).filter(|table| index < table.rows.len()) else { return };
        let grid = self.grid(path, table, frame);
        let places = &grid.0[index];
        lines.push(border(index.checked_sub(1).map_or(&[], |above| &grid.0[above]), places));
        let contents = places.iter().filter_map(|place| {
            let cell = &table.rows[index].cells[place.cell?];
            let fill = self.text.tables().styles[cell.style].background.or(frame.fill);
            let inner = Frame { span: place.edges.start + 2..place.edges.end, fill, wraps: true };
            Some((place, fill, self.blocks(&[path, &[index, place.cell?]].concat(), &cell.blocks, &inner)))
        });
        let contents: Vec<_> = contents.collect();
        let first = lines.len();
        lines.resize(first + contents.iter().map(|(.., lines)| lines.len()).max().unwrap_or(1), Line::default());
        for (place, fill, content) in contents {
            let last = content.iter().flat_map(|line| &line.pieces).last().map(|piece| piece.path.clone());
            let mut content = content.into_iter();
            for line in &mut lines[first..] {
                line.fill(place.edges.start + 1..place.edges.end, ' ', look_of(&CharStyle::default(), fill));
                let mut own = content.next().unwrap_or_default();
                if own.pieces.is_empty() {
                    own.pieces.extend(last.clone().map(|path| Piece {
                        path,
                        span: place.edges.clone(),
                        glyphs: Vec::new(),
                    }));
                }
                line.decoration.append(&mut own.decoration);
                line.pieces.append(&mut own.pieces);
            }
        }
        for line in &mut lines[first..] {
            places
                .iter()
                .flat_map(|place| [place.edges.start, place.edges.end])
                .for_each(|x| line.decorate(x, "│", Look::FAINT));
        }
        if index + 1 == table.rows.len() {
            lines.push(border(places, &[]));
        }
    }
}

fn border(above: &[Place], below: &[Place]) -> Line {
    let end = above.iter().chain(below).map(|place| place.edges.end).max().unwrap_or(0);
    let (mut arms, mut is_ruled) = (vec![0; end + 1], vec![false; end + 1]);
    for (places, arm) in [(above, 1), (below, 2)] {
        for place in places {
            arms[place.edges.start] |= arm;
            arms[place.edges.end] |= arm;
            is_ruled[place.edges.clone()].fill(!(place.continued && arm == 2));
        }
    }
    let mut line = Line::default();
    for x in 0..=end {
        let junction = arms[x] | (usize::from(x > 0 && is_ruled[x - 1]) * 4) | (usize::from(is_ruled[x]) * 8);
        if junction != 0 {
            line.fill(x..x + 1, JUNCTIONS[junction], Look::FAINT);
        }
    }
    line
}
