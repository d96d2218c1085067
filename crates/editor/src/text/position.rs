//! Places in a document, and steps between them.

use std::ops::Range;

use docarc_model::{Block, CharStyleId, Span};
use serde::{Deserialize, Serialize};
use unicode_segmentation::{GraphemeCursor, UnicodeSegmentation};

use super::Text;

/// A block's index in the body, and then a row, a cell and a block for each table that is entered.
/// Paths sort in reading order.
pub(crate) type Path = Vec<usize>;

/// A byte offset in a paragraph.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct Position {
    pub(crate) path: Path,
    pub(crate) offset: usize,
}

impl Position {
    pub(crate) fn new(path: &[usize], offset: usize) -> Self {
        Self { path: path.to_vec(), offset }
    }

    /// The path of the innermost table around it, with the row and the cell.
    pub(crate) fn cell(&self) -> Option<(&[usize], usize, usize)> {
        if let [table @ .., row, cell, _] = self.path.as_slice() { Some((table, *row, *cell)) } else { None }
    }
}

/// A range with a fixed end and a moving one. A cursor is an empty one.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Selection {
    pub(crate) anchor: Position,
    pub(crate) head: Position,
}

impl Selection {
    pub(crate) fn at(position: Position) -> Self {
        Self { anchor: position.clone(), head: position }
    }

    pub(crate) fn within(path: &[usize], range: Range<usize>) -> Self {
        Self { anchor: Position::new(path, range.start), head: Position::new(path, range.end) }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.anchor == self.head
    }

    pub(crate) fn start(&self) -> &Position {
        (&self.anchor).min(&self.head)
    }

    pub(crate) fn end(&self) -> &Position {
        (&self.anchor).max(&self.head)
    }

    /// The bytes that it covers in a paragraph that it touches. They go beyond the text if its end is selected too.
    pub(crate) fn bytes_in(&self, path: &[usize]) -> Range<usize> {
        let (start, end) = (self.start(), self.end());
        (if start.path == path { start.offset } else { 0 })..if end.path == path { end.offset } else { usize::MAX }
    }
}

/// The indexes below `count` that come after `from` in a direction, or all of them.
fn onward(from: Option<usize>, count: usize, forward: bool) -> impl Iterator<Item = usize> {
    let mut range = if forward { from.map_or(0, |at| at + 1)..count } else { 0..from.unwrap_or(count).min(count) };
    std::iter::from_fn(move || if forward { range.next() } else { range.next_back() })
}

impl Text {
    /// The number of blocks in the body, if the path is empty, or else in the cell that it names.
    fn count(&self, container: &[usize]) -> usize {
        let [table @ .., row, cell] = container else { return self.len() };
        self.table(table).and_then(|table| table.rows.get(*row)?.cells.get(*cell)).map_or(0, |cell| cell.blocks.len())
    }

    /// Extends a container's path to its next paragraph after a block. Without one, the path stays.
    fn enter_blocks(&self, path: &mut Path, after: Option<usize>, forward: bool) -> bool {
        let (count, is_body) = (self.count(path), path.is_empty());
        let next = |from: Option<usize>| {
            let index = onward(from, count, forward).next()?;
            if is_body { self.confinement.nearest(index, forward) } else { Some(index) }
        };
        std::iter::successors(next(after), |&index| next(Some(index))).any(|index| {
            path.push(index);
            let found = matches!(self.block(path), Some(Block::Paragraph(_))) || self.enter_cells(path, None, forward);
            path.truncate(path.len() - usize::from(!found));
            found
        })
    }

    /// Extends a table's path to the next paragraph after a cell.
    fn enter_cells(&self, path: &mut Path, after: Option<(usize, usize)>, forward: bool) -> bool {
        let Some(table) = self.table(path) else { return false };
        let later_rows = onward(after.map(|(row, _)| row), table.rows.len(), forward).map(|row| (row, None));
        after.map(|(row, cell)| (row, Some(cell))).into_iter().chain(later_rows).any(|(row, after)| {
            onward(after, table.rows.get(row).map_or(0, |row| row.cells.len()), forward).any(|cell| {
                path.extend([row, cell]);
                let found = self.enter_blocks(path, None, forward);
                path.truncate(path.len() - if found { 0 } else { 2 });
                found
            })
        })
    }

    /// Moves a block's path to the next or previous paragraph. At the document's edge, the path is spent.
    pub(crate) fn step(&self, path: &mut Path, forward: bool) -> bool {
        while let Some(index) = path.pop() {
            if self.enter_blocks(path, Some(index), forward) {
                return true;
            }
            let (Some(cell), Some(row)) = (path.pop(), path.pop()) else { break };
            if self.enter_cells(path, Some((row, cell)), forward) {
                return true;
            }
        }
        false
    }

    pub(crate) fn neighbour(&self, path: &[usize], forward: bool) -> Option<Path> {
        let mut path = path.to_vec();
        self.step(&mut path, forward).then_some(path)
    }

    pub(crate) fn start(&self) -> Position {
        let mut path = Path::new();
        self.enter_blocks(&mut path, None, true);
        Position { path, offset: 0 }
    }

    pub(crate) fn end(&self) -> Position {
        let mut path = Path::new();
        self.enter_blocks(&mut path, None, false);
        self.end_of(&path)
    }

    pub(crate) fn end_of(&self, path: &[usize]) -> Position {
        Position::new(path, self.paragraph(path).text().len())
    }

    pub(crate) fn all(&self) -> Selection {
        Selection { anchor: self.start(), head: self.end() }
    }

    /// The nearest position that exists and is shown.
    pub(crate) fn clamp(&self, position: &Position) -> Position {
        let wanted = &position.path;
        if let Some(&hidden) = wanted.first().filter(|&&block| self.confinement.nearest(block, true) != Some(block)) {
            return self.neighbour(&[hidden], true).map_or_else(|| self.end(), |path| Position { path, offset: 0 });
        }
        let mut depths = (0..wanted.len()).step_by(3).rev().map(|index| index + 1);
        let Some(depth) = depths.find(|&depth| self.block(&wanted[..depth]).is_some()) else { return self.end() };
        let mut path = wanted[..depth].to_vec();
        if let Some(Block::Paragraph(paragraph)) = self.block(&path) {
            return Position { path, offset: paragraph.text().floor_char_boundary(position.offset) };
        }
        let found = self.enter_cells(&mut path, None, depth == wanted.len()) || self.step(&mut path, true);
        if found { Position { path, offset: 0 } } else { self.end() }
    }

    /// The paragraphs that a selection touches, each with its selected bytes.
    pub(crate) fn parts<'a>(&'a self, selection: &'a Selection) -> impl Iterator<Item = (Path, Range<usize>)> + 'a {
        let (start, end) = (selection.start(), selection.end());
        let next = |path: &Path| self.neighbour(path, true).filter(|next| *next <= end.path);
        std::iter::successors(Some(start.path.clone()), next).map(|path| {
            let from = if path == start.path { start.offset } else { 0 };
            let to = if path == end.path { end.offset } else { self.paragraph(&path).text().len() };
            (path, from..to)
        })
    }

    /// The paragraphs that selections touch. One that a selection only just reaches does not count.
    pub(crate) fn lines_of(&self, selections: &[Selection]) -> Vec<Path> {
        let mut paths = Vec::new();
        for selection in selections {
            let (start, end) = (selection.start(), selection.end());
            let is_only_reached = |path: &Path| end.offset == 0 && *path == end.path && *path != start.path;
            paths.extend(self.parts(selection).map(|(path, _)| path).filter(|path| !is_only_reached(path)));
        }
        paths.sort();
        paths.dedup();
        paths
    }

    fn across_paragraphs(&self, from: &Position, forward: bool) -> Position {
        match self.neighbour(&from.path, forward) {
            Some(path) if forward => Position { path, offset: 0 },
            Some(path) => self.end_of(&path),
            None => from.clone(),
        }
    }

    /// One character on, as readers count them.
    pub(crate) fn next_character(&self, from: &Position, forward: bool) -> Position {
        let text = self.paragraph(&from.path).text();
        let mut cursor = GraphemeCursor::new(from.offset, text.len(), true);
        match if forward { cursor.next_boundary(text, 0) } else { cursor.prev_boundary(text, 0) } {
            Ok(Some(offset)) => Position::new(&from.path, offset),
            _ => self.across_paragraphs(from, forward),
        }
    }

    /// The far end of the next word.
    pub(crate) fn next_word(&self, from: &Position, forward: bool) -> Position {
        let (before, after) = self.paragraph(&from.path).text().split_at(from.offset);
        let is_word = |(_, word): &(usize, &str)| !word.trim().is_empty();
        let offset = match forward {
            true if after.is_empty() => return self.across_paragraphs(from, true),
            false if before.is_empty() => return self.across_paragraphs(from, false),
            true => {
                let word = after.split_word_bound_indices().find(is_word);
                before.len() + word.map_or(after.len(), |(at, word)| at + word.len())
            }
            false => before.split_word_bound_indices().rfind(is_word).map_or(0, |(at, _)| at),
        };
        Position::new(&from.path, offset)
    }

    pub(crate) fn word_at(&self, position: &Position) -> Selection {
        let words = self.paragraph(&position.path).text().split_word_bound_indices();
        let word = words.take_while(|(at, _)| *at <= position.offset).last();
        Selection::within(&position.path, word.map_or(0..0, |(at, word)| at..at + word.len()))
    }

    /// The word that a cursor is in or ends.
    pub(crate) fn word_around(&self, cursor: &Position) -> Selection {
        let is_at_end = !self.paragraph(&cursor.path).text()[cursor.offset..].starts_with(char::is_alphanumeric);
        self.word_at(&Position::new(&cursor.path, cursor.offset.saturating_sub(is_at_end.into())))
    }

    /// The start of the paragraph that directly follows, or else this one's end.
    pub(crate) fn after_line(&self, path: &[usize]) -> Position {
        let next = self.neighbour(path, true).filter(|next| *next == super::change::next_sibling(path));
        next.map_or_else(|| self.end_of(path), |path| Position { path, offset: 0 })
    }

    /// The runs of a paragraph that have text, each with its place.
    pub(crate) fn runs(&self, path: &[usize]) -> impl Iterator<Item = (Range<usize>, Span<'_>)> {
        let mut end = 0;
        self.paragraph(path).spans().filter(|span| !span.text.is_empty()).map(move |span| {
            end += span.text.len();
            (end - span.text.len()..end, span)
        })
    }

    /// The style at a selection or before a cursor, and whether the place is inside its run and not at an edge.
    pub(crate) fn style_at(&self, selection: &Selection) -> (CharStyleId, bool) {
        let start = selection.start();
        let reach = start.offset + usize::from(!selection.is_empty());
        match self.runs(&start.path).find(|(range, _)| range.end >= reach) {
            Some((range, span)) => {
                let is_inside = !selection.is_empty() || (range.start < start.offset && start.offset < range.end);
                (span.style, is_inside)
            }
            None => (self.paragraph(&start.path).mark_style, false),
        }
    }
}
