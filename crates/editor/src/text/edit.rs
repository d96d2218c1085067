//! One undoable step in the making: the operations that commands are built from.

use std::collections::BTreeMap;
use std::ops::{Deref, Range};

use docarc_model::{Block, CharStyle, CharStyleId, Document, Inline, Paragraph, ParagraphStyle};

use super::change::next_sibling;
use super::{Change, Path, Position, Selection, Settings, Shift, Text, runs};

/// What an edit did.
#[derive(Debug, Default)]
pub(crate) struct Outcome {
    pub(crate) changes: Vec<Change>,
    /// In the order of `changes`, so they are applied from the last.
    pub(crate) inverses: Vec<Change>,
    pub(crate) shifts: Vec<Shift>,
}

/// Changes a text, and keeps the selections with what they select.
pub(crate) struct Edit<'a> {
    text: &'a mut Text,
    /// In reading order, so that a change finds those that it moves.
    pub(crate) selections: Vec<Selection>,
    primary: usize,
    outcome: Outcome,
    /// Why it must be taken back.
    pub(super) refusal: Option<String>,
    /// While columns are confined, the text that each changed paragraph had.
    pub(super) originals: BTreeMap<Path, String>,
}

impl Deref for Edit<'_> {
    type Target = Text;

    fn deref(&self) -> &Text {
        self.text
    }
}

impl<'a> Edit<'a> {
    pub(crate) fn new(text: &'a mut Text, mut selections: Vec<Selection>) -> Self {
        let primary = selections.last().map(|primary| primary.start().clone()).unwrap_or_default();
        selections.sort_by(|one, other| one.start().cmp(other.start()));
        let primary = selections.partition_point(|selection| *selection.start() <= primary).saturating_sub(1);
        Self { text, selections, primary, outcome: Outcome::default(), refusal: None, originals: BTreeMap::new() }
    }

    /// Makes an edit, unless it strays from the lines and columns that may change.
    pub(crate) fn confined(
        text: &'a mut Text,
        selections: Vec<Selection>,
        make: impl FnOnce(&mut Edit<'_>),
    ) -> Result<(Outcome, Vec<Selection>), String> {
        let confinement = text.confinement.clone();
        let mut edit = Self::new(text, selections);
        make(&mut edit);
        edit.keep_columns();
        let Some(refusal) = edit.refusal.take() else { return Ok(edit.finish()) };
        edit.outcome.inverses.into_iter().rev().for_each(|inverse| _ = edit.text.apply(inverse));
        edit.text.confinement = confinement;
        Err(refusal)
    }

    pub(crate) fn finish(mut self) -> (Outcome, Vec<Selection>) {
        self.selections
            .get_mut(self.primary..)
            .filter(|rest| !rest.is_empty())
            .into_iter()
            .for_each(|rest| rest.rotate_left(1));
        (self.outcome, self.selections)
    }

    pub(crate) fn tables_mut(&mut self) -> &mut Document {
        self.text.tables_mut()
    }

    pub(crate) fn apply(&mut self, change: Change) {
        self.watch(&change);
        let applied = self.text.apply(change.clone());
        debug_assert!(applied.is_some(), "{change:?} does not fit the text");
        let Some((inverse, shift)) = applied else { return };
        let reach = shift.reach();
        let first = self.selections.partition_point(|selection| selection.end().path[..] < [reach.start][..]);
        for selection in self.selections[first..].iter_mut().take_while(|next| next.start().path[..] < [reach.end][..])
        {
            shift.map(&mut selection.anchor);
            shift.map(&mut selection.head);
        }
        self.outcome.changes.push(change);
        self.outcome.inverses.push(inverse);
        self.outcome.shifts.push(shift);
    }

    /// Acts on each selection from the last, and puts the cursor where the action says.
    pub(crate) fn for_each(&mut self, mut act: impl FnMut(&mut Self, &Selection) -> Option<Position>) {
        for index in (0..self.selections.len()).rev() {
            let Selection { anchor, head } = &self.selections[index];
            let selection = Selection { anchor: self.clamp(anchor), head: self.clamp(head) };
            if let Some(cursor) = act(self, &selection) {
                self.selections[index] = Selection::at(cursor);
            }
        }
    }

    /// A field that is edited inside becomes text.
    fn loosen_field(&mut self, path: &[usize], offset: usize) {
        let around = |range: &Range<usize>| range.start < offset && offset < range.end;
        let field = self.runs(path).find(|(range, span)| around(range) && span.inline.is_some());
        if let Some((range, span)) = field {
            let mut insert = Paragraph::default();
            insert.push_text(span.text, span.style);
            let start = runs::units_before(self.paragraph(path), range.start, true);
            self.apply(Change::Runs { path: path.to_vec(), start, remove: 1, insert });
        }
    }

    /// Replaces bytes of a paragraph with what `make` makes of their runs.
    pub(crate) fn rewrite(
        &mut self,
        path: &[usize],
        range: Range<usize>,
        make: impl FnOnce(&Paragraph, &mut Document) -> Paragraph,
    ) {
        [range.start, range.end].into_iter().for_each(|offset| self.loosen_field(path, offset));
        let paragraph = self.paragraph(path);
        let start = runs::units_before(paragraph, range.start, !range.is_empty());
        let remove = runs::units_before(paragraph, range.end, false).saturating_sub(start);
        let old = runs::split(paragraph, start).and_then(|(_, rest)| runs::split(&rest, remove));
        let old = old.map(|(old, _)| runs::content(&old)).unwrap_or_default();
        let insert = runs::content(&make(&old, self.text.tables_mut()));
        if insert != old {
            self.apply(Change::Runs { path: path.to_vec(), start, remove, insert });
        }
    }

    /// Replaces bytes of a paragraph, and gives the end of the new runs. Bookmarks and comments keep their markers.
    pub(crate) fn replace(&mut self, path: &[usize], range: Range<usize>, content: &Paragraph) -> Position {
        let end = Position::new(path, range.start + content.text().len());
        self.rewrite(path, range, |old, _| {
            let mut new = content.clone();
            let is_marker =
                |inline| matches!(inline, Inline::BookmarkStart(_) | Inline::BookmarkEnd(_) | Inline::CommentStart(_));
            old.spans().filter(|span| span.inline.is_some_and(is_marker)).for_each(|span| new.push_span(span));
            new
        });
        end
    }

    pub(crate) fn replace_blocks(&mut self, path: &[usize], remove: usize, insert: Vec<Block>) {
        if remove > 0 || !insert.is_empty() {
            self.apply(Change::Blocks { path: path.to_vec(), remove, insert });
        }
    }

    /// Deletes a selection, and gives its place. A table that is only partly selected keeps its cells.
    pub(crate) fn delete(&mut self, selection: &Selection) -> Position {
        let (start, mut end) = (selection.start().clone(), selection.end().clone());
        if self.delete_confined(selection) {
            return self.clamp(&start);
        }
        if start.path.len().max(end.path.len()) > 1
            && !self.confinement.hides_lines()
            && start.path[0] != end.path[0]
            && (&start, &end) == (&self.start(), &self.end())
        {
            self.replace_blocks(&[0], self.len(), vec![Paragraph::default().into()]);
            return self.start();
        }
        let shared = start.path.iter().zip(&end.path).take_while(|(one, other)| one == other).count();
        let depth = shared / 3 * 3;
        let between = end.path[depth].saturating_sub(start.path[depth] + 1);
        self.replace_blocks(&next_sibling(&start.path[..=depth]), between, Vec::new());
        end.path[depth] -= between;
        let rest = Selection { anchor: start.clone(), head: end.clone() };
        for (path, range) in self.parts(&rest).collect::<Vec<_>>() {
            self.replace(&path, range, &Paragraph::default());
        }
        if next_sibling(&start.path) == end.path {
            self.join(&start.path);
        }
        start
    }

    /// A paragraph that was emptied gives way to the next one's formatting.
    fn join(&mut self, path: &[usize]) {
        let second = self.paragraph(&next_sibling(path));
        if self.paragraph(path).text().is_empty() && !second.text().is_empty() {
            self.set_look(path, runs::shell(second));
        }
        self.apply(Change::Join { path: path.to_vec() });
    }

    /// Starts a new paragraph, and gives its start.
    pub(crate) fn split(&mut self, at: &Position, style: CharStyleId) -> Position {
        self.loosen_field(&at.path, at.offset);
        let paragraph = self.paragraph(&at.path);
        let is_at_end = at.offset == paragraph.text().len();
        let (mut look, units) = (runs::shell(paragraph), runs::units_before(paragraph, at.offset, is_at_end));
        if is_at_end {
            look.mark_style = style;
        }
        look.style = self.tables_mut().styles.change_paragraph(look.style, |style| {
            style.page_break_before = false;
            style.list.iter_mut().for_each(|item| item.restart = None);
        });
        self.apply(Change::Split { path: at.path.clone(), at: units, look });
        Position { path: next_sibling(&at.path), offset: 0 }
    }

    /// Inserts text in which each line end starts a paragraph, and gives its end.
    pub(crate) fn insert_text(&mut self, at: &Position, text: &str, style: CharStyleId) -> Position {
        let mut look = Paragraph::new(self.paragraph(&at.path).style);
        look.mark_style = style;
        let text = text.replace("\r\n", "\n");
        let lines = text.split(['\n', '\r']).map(|line| {
            let mut paragraph = look.clone();
            paragraph.push_text(line, style);
            paragraph.into()
        });
        self.insert_blocks(at, lines.collect())
    }

    /// The first and the last block merge with the text around them, if they are paragraphs.
    pub(crate) fn insert_blocks(&mut self, at: &Position, mut blocks: Vec<Block>) -> Position {
        let here = at.offset..at.offset;
        let last = match blocks.pop() {
            Some(Block::Paragraph(only)) if blocks.is_empty() => return self.replace(&at.path, here, &only),
            Some(Block::Paragraph(last)) => last,
            other => {
                blocks.extend(other);
                Paragraph::default()
            }
        };
        let was_empty = self.paragraph(&at.path).text().is_empty();
        let second = self.split(at, last.mark_style);
        if was_empty && !last.is_empty() {
            self.set_look(&second.path, runs::shell(&last));
        }
        let mut end = self.replace(&second.path, 0..0, &last);
        if let Some(Block::Paragraph(first)) = blocks.first() {
            self.replace(&at.path, here, first);
            if at.offset == 0 {
                self.set_look(&at.path, runs::shell(first));
            }
            blocks.remove(0);
        }
        end.path.last_mut().into_iter().for_each(|index| *index += blocks.len());
        self.replace_blocks(&second.path, 0, blocks);
        end
    }

    fn set_look(&mut self, path: &[usize], look: Paragraph) {
        if look != runs::shell(self.paragraph(path)) {
            self.apply(Change::Look { path: path.to_vec(), look });
        }
    }

    /// Changes the characters of a selection, and the marks of the paragraphs that it covers whole.
    pub(crate) fn restyle(&mut self, selection: &Selection, change: &impl Fn(&mut CharStyle)) {
        for (path, range) in self.parts(selection).collect::<Vec<_>>() {
            if range.len() == self.paragraph(&path).text().len() {
                let mut look = runs::shell(self.paragraph(&path));
                look.mark_style = self.tables_mut().styles.change_char(look.mark_style, |style| {
                    change(style);
                    style.link = None;
                });
                self.set_look(&path, look);
            }
            self.rewrite(&path, range, |old, tables| {
                let mut new = old.clone();
                new.restyle(|id| tables.styles.change_char(id, change));
                new
            });
        }
    }

    /// Gives a selection one reading guide, or none if that is empty.
    pub(crate) fn set_ruby(&mut self, base: &Selection, guide: &str) {
        let ruby = (!guide.is_empty()).then(|| self.tables_mut().add_ruby(guide.to_owned()));
        for (path, range) in self.parts(base).collect::<Vec<_>>() {
            self.rewrite(&path, range, |old, tables| {
                let mut new = old.clone();
                new.restyle(|id| tables.styles.change_char(id, |style| style.ruby = ruby));
                new
            });
        }
    }

    pub(crate) fn restyle_paragraph(&mut self, path: &[usize], change: impl FnOnce(&mut ParagraphStyle)) {
        let mut look = runs::shell(self.paragraph(path));
        look.style = self.tables_mut().styles.change_paragraph(look.style, change);
        self.set_look(path, look);
    }

    pub(crate) fn selected_paragraphs(&self) -> Vec<Path> {
        self.lines_of(&self.selections)
    }

    pub(crate) fn change_settings(&mut self, change: impl FnOnce(&mut Settings)) {
        let mut settings = self.settings();
        change(&mut settings);
        if settings != self.settings() {
            self.apply(Change::Settings(Box::new(settings)));
        }
    }
}
