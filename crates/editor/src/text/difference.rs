//! Puts in paragraphs that were worked out elsewhere, with as little change as moves no cursor needlessly.

use docarc_model::{Block, LINE_BREAK, Paragraph, Span};

use super::{Change, Edit, Position, Selection, runs};

/// The runs in which two paragraphs differ.
#[derive(Debug)]
pub(crate) struct Difference {
    start: usize,
    remove: usize,
    insert: Paragraph,
}

/// The units that two lists of runs share at their start. `shared` gives the bytes that two texts do.
fn shared_units<'a>(pairs: impl Iterator<Item = (Span<'a>, Span<'a>)>, shared: fn(&str, &str) -> usize) -> usize {
    let mut units = 0;
    for (one, other) in pairs {
        if one != other {
            let are_alike = one.style == other.style && one.inline.or(other.inline).is_none();
            return units + if are_alike { shared(one.text, other.text) } else { 0 };
        }
        units += runs::units_of(one);
    }
    units
}

fn shared_bytes(pairs: impl Iterator<Item = (char, char)>) -> usize {
    pairs.take_while(|(one, other)| one == other).map(|(one, _)| one.len_utf8()).sum()
}

impl Difference {
    pub(crate) fn between(old: &Paragraph, new: &Paragraph) -> Option<Self> {
        if old.spans().eq(new.spans()) {
            return None;
        }
        let start =
            shared_units(old.spans().zip(new.spans()), |one, other| shared_bytes(one.chars().zip(other.chars())));
        let (old, new) = (runs::split(old, start)?.1, runs::split(new, start)?.1);
        let [old_spans, new_spans] = [&old, &new].map(|rest| rest.spans().collect::<Vec<_>>().into_iter().rev());
        let end = shared_units(old_spans.zip(new_spans), |one, other| {
            shared_bytes(one.chars().rev().zip(other.chars().rev()))
        });
        let insert = runs::content(&runs::split(&new, runs::units(&new) - end)?.0);
        Some(Self { start, remove: runs::units(&old) - end, insert })
    }
}

impl Edit<'_> {
    /// Applies differences, each to the result of the one before. In plain text, line breaks then start paragraphs.
    pub(crate) fn patch(&mut self, path: &[usize], differences: impl IntoIterator<Item = Difference>) {
        for Difference { start, remove, insert } in differences {
            self.apply(Change::Runs { path: path.to_vec(), start, remove, insert });
        }
        if self.is_plain() && self.paragraph(path).text().contains(LINE_BREAK) {
            self.break_lines(path);
        }
    }

    fn break_lines(&mut self, path: &[usize]) {
        let paragraph = self.paragraph(path);
        let breaks = paragraph.text().match_indices(LINE_BREAK).map(|(at, _)| at + 1);
        let starts: Vec<_> = [0].into_iter().chain(breaks).collect();
        let ends = starts[1..].iter().map(|next| next - 1).chain([paragraph.text().len()]);
        let lines = starts.iter().zip(ends).map(|(&start, end)| paragraph.slice(start..end).into()).collect();
        self.replace_lines(path, 1, lines, |_, _, old| {
            let line = starts.partition_point(|&start| start <= old.offset) - 1;
            let mut new = Position::new(path, old.offset - starts[line]);
            new.path[path.len() - 1] += line;
            new
        });
    }

    /// Puts paragraphs in place of `count` others. A cursor keeps its line, and a selection covers the new ones.
    pub(crate) fn set_lines(&mut self, path: &[usize], count: usize, lines: Vec<Block>) {
        if lines.len() == count && lines.iter().eq(self.siblings(path, count)) {
            return;
        }
        let mut last = path.to_vec();
        last[path.len() - 1] += lines.len().saturating_sub(1);
        self.replace_lines(path, count, lines, |edit, selection, old| match selection.is_empty() {
            true => Position::new(old.path.as_slice().min(&last), old.offset),
            false if old == selection.start() => Position::new(path, 0),
            false => edit.end_of(&last),
        });
    }

    /// `place` says where the ends of selections go that were in the old paragraphs.
    fn replace_lines(
        &mut self,
        path: &[usize],
        count: usize,
        lines: Vec<Block>,
        place: impl Fn(&Self, &Selection, &Position) -> Position,
    ) {
        let mut beyond = path.to_vec();
        beyond[path.len() - 1] += count;
        let is_inside = |position: &Position| (path..beyond.as_slice()).contains(&position.path.as_slice());
        let first = self.selections.partition_point(|selection| selection.end().path.as_slice() < path);
        let touched = self.selections[first..].iter().take_while(|selection| selection.start().path < beyond);
        let touched: Vec<_> = touched.cloned().collect();
        self.replace_blocks(path, count, lines);
        for (old, index) in touched.iter().zip(first..) {
            if is_inside(&old.anchor) {
                self.selections[index].anchor = place(self, old, &old.anchor);
            }
            if is_inside(&old.head) {
                self.selections[index].head = place(self, old, &old.head);
            }
        }
    }
}
