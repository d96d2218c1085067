//! The lines that are shown, and the columns that may change.
//!
//! Steps through a text pass over hidden lines, so commands never meet them. An edit that strays anyway is taken back.

use std::ops::Range;
use std::sync::Arc;

use docarc_model::Paragraph;
use docarc_tools::{column_offset, display_width};

use super::{Change, Edit, Path, Position, Selection, Text};

#[derive(Clone, Debug, Default)]
pub(crate) struct Confinement {
    /// Stretches of the body's blocks, in order and never touching. `None` is all of them.
    shown: Option<Arc<Vec<Range<usize>>>>,
    pub(crate) columns: Option<Columns>,
}

/// Display columns of a paragraph, from 0.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Columns {
    pub(crate) start: usize,
    pub(crate) end: usize,
    pub(crate) tab: usize,
}

impl Columns {
    fn bytes(self, text: &str) -> Range<usize> {
        column_offset(text, self.start, self.tab)..column_offset(text, self.end, self.tab)
    }

    pub(super) fn refusal(self) -> String {
        format!(
            "Edits are confined to columns {} to {}. View > Confine to Columns ends that.",
            self.start + 1,
            self.end
        )
    }
}

impl Confinement {
    pub(crate) fn hides_lines(&self) -> bool {
        self.shown.is_some()
    }

    pub(crate) fn shown_count(&self) -> Option<usize> {
        Some(self.shown.as_ref()?.iter().map(Range::len).sum())
    }

    /// Shows only these blocks, which are in order and hold a paragraph.
    pub(crate) fn show_only(&mut self, blocks: impl Iterator<Item = usize>) {
        let mut shown: Vec<Range<usize>> = Vec::new();
        for block in blocks {
            match shown.last_mut() {
                Some(last) if block <= last.end => last.end = block + 1,
                _ => shown.push(block..block + 1),
            }
        }
        self.shown = Some(Arc::new(shown));
    }

    pub(crate) fn show_all(&mut self) {
        self.shown = None;
    }

    pub(crate) fn reveal(&mut self, block: usize) {
        self.follow(block..block + 1, 1);
    }

    /// The first block that is shown from this one on, in a direction.
    pub(crate) fn nearest(&self, block: usize, forward: bool) -> Option<usize> {
        let Some(shown) = &self.shown else { return Some(block) };
        match forward {
            true => shown.get(shown.partition_point(|stretch| stretch.end <= block)).map(|next| next.start.max(block)),
            false => shown[..shown.partition_point(|stretch| stretch.start <= block)]
                .last()
                .map(|previous| block.min(previous.end - 1)),
        }
    }

    pub(crate) fn shows(&self, blocks: Range<usize>) -> bool {
        self.shown.as_ref().is_none_or(|shown| {
            let stretch = shown.get(shown.partition_point(|stretch| stretch.end < blocks.end));
            stretch.is_some_and(|stretch| stretch.start <= blocks.start)
        })
    }

    /// Follows a replacement of the body's blocks. The new ones are shown.
    pub(super) fn follow(&mut self, old: Range<usize>, inserted: usize) {
        let is_same = old.len() == inserted && self.shows(old.clone());
        let Some(shown) = self.shown.as_mut().filter(|_| !is_same).map(Arc::make_mut) else { return };
        let first = shown.partition_point(|stretch| stretch.end < old.start);
        let last = shown.partition_point(|stretch| stretch.start <= old.end);
        let moved = |block: usize| block - old.len() + inserted;
        let touched = &shown[first..last];
        let merged = touched.first().map_or(old.start, |stretch| stretch.start.min(old.start))
            ..moved(touched.last().map_or(old.end, |stretch| stretch.end.max(old.end)));
        shown[last..].iter_mut().for_each(|stretch| *stretch = moved(stretch.start)..moved(stretch.end));
        shown.splice(first..last, Some(merged).filter(|merged| !merged.is_empty()));
    }
}

impl Text {
    /// The bytes of a paragraph that may change.
    pub(crate) fn open_bytes(&self, path: &[usize]) -> Range<usize> {
        let text = self.paragraph(path).text();
        self.confinement.columns.map_or(0..text.len(), |columns| columns.bytes(text))
    }

    /// As [`Self::parts`], within the columns that may change.
    pub(crate) fn open_parts<'a>(&'a self, selection: &'a Selection) -> impl Iterator<Item = (Path, Range<usize>)> {
        self.parts(selection).map(|(path, range)| {
            let open = self.open_bytes(&path);
            (path, range.start.clamp(open.start, open.end)..range.end.clamp(open.start, open.end))
        })
    }
}

impl Edit<'_> {
    /// Notes whether a change strays, and what a paragraph was before its first change.
    pub(super) fn watch(&mut self, change: &Change) {
        if change.in_body().is_some_and(|(blocks, _)| !self.confinement.shows(blocks)) {
            self.refusal = Some("That would change hidden lines. View > Show All Lines brings them back.".into());
        }
        match (self.confinement.columns, change) {
            (Some(_), Change::Runs { path, .. }) if !self.originals.contains_key(path) => {
                let original = self.paragraph(path).text().to_owned();
                self.originals.insert(path.clone(), original);
            }
            (Some(columns), Change::Split { .. } | Change::Join { .. } | Change::Blocks { .. }) => {
                self.refusal = Some(columns.refusal());
            }
            _ => {}
        }
    }

    /// Brings the text after the columns back to its place, by adding or removing spaces before it.
    pub(super) fn keep_columns(&mut self) {
        let Some(columns) = self.confinement.columns.filter(|_| self.refusal.is_none()) else { return };
        for (path, original) in std::mem::take(&mut self.originals) {
            let (old, new) = (columns.bytes(&original), self.paragraph(&path).text());
            let (tail, start) = (&original[old.end..], columns.bytes(new).start);
            let keeps_head = new[..start].trim_end_matches(' ') == original[..old.start].trim_end_matches(' ');
            let Some(rest) = new.strip_suffix(tail).filter(|rest| keeps_head && rest.len() >= start) else {
                return self.refusal = Some(columns.refusal());
            };
            let width = if tail.is_empty() { columns.end } else { display_width(&original[..old.end], columns.tab) };
            let excess = column_offset(rest, width, columns.tab)..rest.len();
            if !rest[excess.clone()].bytes().all(|byte| byte == b' ') {
                return self.refusal = Some(format!("There is no room before column {}.", columns.end + 1));
            }
            let lack = if tail.is_empty() { 0 } else { width - display_width(&rest[..excess.start], columns.tab) };
            let mut padding = Paragraph::default();
            padding.push_text(&" ".repeat(lack), self.style_at(&Selection::at(Position::new(&path, excess.start))).0);
            self.replace(&path, excess, &padding);
        }
    }

    /// Deletes what is shown and open of a selection. `false` if that is all of it.
    pub(super) fn delete_confined(&mut self, selection: &Selection) -> bool {
        let (start, end) = (selection.start(), selection.end());
        if let Some(columns) = self.confinement.columns.filter(|_| start.path != end.path) {
            let parts: Vec<_> = self.open_parts(selection).filter(|(_, range)| !range.is_empty()).collect();
            if parts.is_empty() {
                self.refusal = Some(columns.refusal());
            }
            parts.into_iter().for_each(|(path, range)| _ = self.replace(&path, range, &Paragraph::default()));
            return true;
        }
        let blocks = start.path[0]..end.path[0] + 1;
        let Some(shown) = self.confinement.shown.clone().filter(|_| !self.confinement.shows(blocks.clone())) else {
            return false;
        };
        let touched = shown.iter().map(|stretch| stretch.start.max(blocks.start)..stretch.end.min(blocks.end));
        for stretch in touched.filter(|stretch| !stretch.is_empty()).rev() {
            let is_cut = stretch.start == blocks.start && *start != Position::new(&[blocks.start], 0);
            if stretch.end == blocks.end {
                self.delete(&Selection { anchor: self.clamp(&Position::new(&[stretch.start], 0)), head: end.clone() });
            } else if is_cut {
                let last = self.neighbour(&[stretch.end], false).map_or(start.clone(), |path| self.end_of(&path));
                self.delete(&Selection { anchor: start.clone(), head: last });
            } else {
                self.replace_blocks(&[stretch.start], stretch.len(), Vec::new());
            }
        }
        true
    }
}
