//! A document as it is edited: positions in it, and changes to it.

mod change;
mod confinement;
mod difference;
mod edit;
mod fragment;
pub(crate) mod grid;
mod position;
mod runs;

use std::borrow::Cow;
use std::cell::{self, RefCell};
use std::collections::HashMap;
use std::ops::Range;

use docarc::encoding::Encoding;
use docarc_model::{Block, Blocks, Cell, Document, Numbering, Paragraph, Properties, Section, Table, TextOrigin};

pub(crate) use change::{Change, Shift};
pub(crate) use confinement::{Columns, Confinement};
pub(crate) use difference::Difference;
pub(crate) use edit::{Edit, Outcome as Edited};
pub(crate) use fragment::{Fragment, plain_text};
pub(crate) use position::{Path, Position, Selection};

/// How many blocks can be inserted before the rest of a long body has to move.
const GAP: usize = 512;
/// How many blocks on either side of a list item have their labels worked out with it.
const LABEL_REACH: usize = 100;

/// What belongs to a document as a whole and can be changed.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Settings {
    pub(crate) properties: Properties,
    pub(crate) section: Section,
    pub(crate) origin: Option<TextOrigin>,
    pub(crate) plain: bool,
}

/// A document in which the body and every cell hold a paragraph for the cursor to stand in.
///
/// Its tables of styles, lists, notes and attachments only grow, so that the ids in old changes stay good.
#[derive(Debug)]
pub(crate) struct Text {
    document: Document,
    /// Spare places in the body, which follow the last insertion.
    gap: Range<usize>,
    plain: bool,
    labels: RefCell<(Range<usize>, HashMap<Path, String>)>,
    pub(crate) confinement: Confinement,
    /// The words and characters, kept up to date once they have been asked for.
    tally: cell::Cell<Option<[u64; 2]>>,
}

impl Text {
    /// Takes a document as a reader gave it. In plain text, a last line end shows as an empty line.
    pub(crate) fn new(mut document: Document, plain: bool) -> Self {
        if plain {
            let origin = document.origin.get_or_insert_with(|| TextOrigin::new(Encoding::UTF_8));
            if !std::mem::replace(&mut origin.unterminated, true) {
                document.body.push(blank());
            }
        }
        make_enterable(&mut document.body);
        Self::resume(document, plain)
    }

    /// Takes a document as [`Self::whole`] gave it.
    pub(crate) fn resume(document: Document, plain: bool) -> Self {
        Self {
            document,
            gap: 0..0,
            plain,
            labels: RefCell::default(),
            confinement: Confinement::default(),
            tally: None.into(),
        }
    }

    /// Everything but the body, which may have a gap.
    pub(crate) fn tables(&self) -> &Document {
        &self.document
    }

    /// For adding to the tables.
    pub(crate) fn tables_mut(&mut self) -> &mut Document {
        &mut self.document
    }

    pub(crate) fn whole(&mut self) -> &Document {
        self.document.body.drain(std::mem::take(&mut self.gap));
        &self.document
    }

    /// Lends the document as writers should see it.
    pub(crate) fn export<T>(&mut self, write: impl FnOnce(&Document) -> T) -> T {
        self.whole();
        let Self { document, plain, .. } = self;
        let is_empty = |block: &Block| block.as_paragraph().is_some_and(Paragraph::is_empty);
        let ends_line = *plain && document.body.len() > 1 && document.body.last().is_some_and(is_empty);
        let last = ends_line.then(|| document.body.pop()).flatten();
        let terminate = |origin: &mut TextOrigin| std::mem::replace(&mut origin.unterminated, *plain && !ends_line);
        let unterminated = document.origin.as_mut().map(terminate);
        let result = write(&fragment::without_orphans(Cow::Borrowed(document)));
        document.body.extend(last);
        document.origin.iter_mut().zip(unterminated).for_each(|(origin, before)| origin.unterminated = before);
        result
    }

    pub(crate) fn is_plain(&self) -> bool {
        self.plain
    }

    pub(crate) fn settings(&self) -> Settings {
        let Document { properties, section, origin, .. } = &self.document;
        Settings { properties: properties.clone(), section: section.clone(), origin: origin.clone(), plain: self.plain }
    }

    /// The number of blocks in the body.
    pub(crate) fn len(&self) -> usize {
        self.document.body.len() - self.gap.len()
    }

    fn slot(&self, index: usize) -> usize {
        if index < self.gap.start { index } else { index.saturating_add(self.gap.len()) }
    }

    pub(crate) fn block(&self, path: &[usize]) -> Option<&Block> {
        let (first, rest) = path.split_first()?;
        rest.chunks(3).try_fold(self.document.body.get(self.slot(*first))?, |block, step| {
            block.as_table()?.rows.get(step[0])?.cells.get(*step.get(1)?)?.blocks.get(*step.get(2)?)
        })
    }

    fn block_mut(&mut self, path: &[usize]) -> Option<&mut Block> {
        let (first, rest) = path.split_first()?;
        let slot = self.slot(*first);
        rest.chunks(3).try_fold(self.document.body.get_mut(slot)?, |block, step| {
            cell_mut(block, step[0], *step.get(1)?)?.blocks.get_mut(*step.get(2)?)
        })
    }

    fn paragraph_mut(&mut self, path: &[usize]) -> Option<&mut Paragraph> {
        if let Block::Paragraph(paragraph) = self.block_mut(path)? { Some(paragraph) } else { None }
    }

    /// The paragraph at a position's path. Anything else reads as an empty one.
    pub(crate) fn paragraph(&self, path: &[usize]) -> &Paragraph {
        static EMPTY: std::sync::LazyLock<Paragraph> = std::sync::LazyLock::new(Paragraph::default);
        self.block(path).and_then(Block::as_paragraph).unwrap_or(&EMPTY)
    }

    pub(crate) fn table(&self, path: &[usize]) -> Option<&Table> {
        self.block(path)?.as_table()
    }

    /// Replaces `count` blocks from a path on, and gives them.
    fn splice(&mut self, path: &[usize], count: usize, blocks: Vec<Block>) -> Option<Vec<Block>> {
        match *path {
            [at] => (at.checked_add(count)? <= self.len()).then(|| self.splice_body(at, count, blocks)),
            [ref table @ .., row, cell, at] => {
                let siblings = &mut cell_mut(self.block_mut(table)?, row, cell)?.blocks;
                (at.checked_add(count)? <= siblings.len()).then(|| siblings.splice(at..at + count, blocks).collect())
            }
            _ => None,
        }
    }

    fn splice_body(&mut self, at: usize, count: usize, blocks: Vec<Block>) -> Vec<Block> {
        let (body, size) = (&mut self.document.body, self.gap.len());
        if at < self.gap.start {
            body[at..self.gap.end].rotate_right(size);
        } else {
            body[self.gap.start..at + size].rotate_left(size);
        }
        let mut end = at + size + count;
        let removed = body[at + size..end].iter_mut().map(|block| std::mem::replace(block, blank())).collect();
        if end - at < blocks.len() || end - at > blocks.len() + 4 * GAP {
            body.splice(at..end, std::iter::repeat_with(blank).take(blocks.len() + GAP));
            end = at + blocks.len() + GAP;
        }
        self.gap = at + blocks.len()..end;
        body[at..].iter_mut().zip(blocks).for_each(|(place, block)| *place = block);
        removed
    }

    /// Visits the paragraphs of the body's first blocks, hidden or not.
    pub(crate) fn visit(&self, blocks: usize, visit: &mut impl FnMut(&[usize], &Paragraph)) {
        let mut path = vec![0];
        for index in 0..blocks.min(self.len()) {
            path[0] = index;
            visit_block(&self.document.body[self.slot(index)], &mut path, visit);
        }
    }

    /// The paragraphs that pass a test, hidden or not.
    pub(crate) fn paths_where(&self, test: impl Fn(&Paragraph) -> bool) -> Vec<Path> {
        let mut paths = Vec::new();
        self.visit(self.len(), &mut |path, paragraph| paths.extend(test(paragraph).then(|| path.to_vec())));
        paths
    }

    /// So many blocks from a path on, as far as there are any.
    pub(crate) fn siblings(&self, path: &[usize], count: usize) -> impl Iterator<Item = &Block> {
        let mut next = path.to_vec();
        (0..count).map_while(move |_| {
            let block = self.block(&next)?;
            *next.last_mut()? += 1;
            Some(block)
        })
    }

    fn tally_of(&self, path: &[usize], count: usize) -> [u64; 2] {
        let paragraphs =
            self.siblings(path, count).flat_map(|block| Blocks::new(std::slice::from_ref(block)).paragraphs());
        let counts = self.document.counts_of(paragraphs);
        [counts.words, counts.characters]
    }

    /// The body's words, and its characters with the line ends between paragraphs.
    pub(crate) fn tally(&self) -> [u64; 2] {
        let [words, characters] = self.tally.get().unwrap_or_else(|| self.tally_of(&[0], self.len()));
        self.tally.set(Some([words, characters]));
        [words, characters.saturating_sub(1)]
    }

    /// The words and characters of selections, unless they have more than so many bytes.
    pub(crate) fn count_selected(&self, selections: &[Selection], mut budget: usize) -> Option<[u64; 2]> {
        let mut slices = Vec::new();
        for (path, range) in selections.iter().flat_map(|selection| self.parts(selection)) {
            budget = budget.checked_sub(range.len() + 32)?;
            slices.push(self.paragraph(&path).slice(range));
        }
        let counts = self.document.counts_of(&slices);
        Some([counts.words, counts.characters - selections.len() as u64])
    }

    /// The label of a list item, such as `2.`.
    pub(crate) fn label(&self, path: &[usize]) -> Option<String> {
        let (known, labels) = &mut *self.labels.borrow_mut();
        if !known.contains(&path[0]) {
            *known = path[0].saturating_sub(LABEL_REACH)..path[0] + LABEL_REACH;
            labels.clear();
            let mut numbering = Numbering::new(&self.document.lists);
            self.visit(known.end, &mut |at, paragraph| {
                let item = self.document.styles[paragraph.style].list;
                if let Some(label) = item.and_then(|item| numbering.next_label(item)).filter(|_| known.contains(&at[0]))
                {
                    labels.insert(at.to_vec(), label.text);
                }
            });
        }
        labels.get(path).cloned()
    }
}

fn visit_block(block: &Block, path: &mut Path, visit: &mut impl FnMut(&[usize], &Paragraph)) {
    block.as_paragraph().into_iter().for_each(|paragraph| visit(path, paragraph));
    for (row, content) in block.as_table().iter().flat_map(|table| table.rows.iter().enumerate()) {
        for (cell, content) in content.cells.iter().enumerate() {
            for (index, block) in content.blocks.iter().enumerate() {
                path.extend([row, cell, index]);
                visit_block(block, path, visit);
                path.truncate(path.len() - 3);
            }
        }
    }
}

fn blank() -> Block {
    Paragraph::default().into()
}

fn cell_mut(block: &mut Block, row: usize, cell: usize) -> Option<&mut Cell> {
    if let Block::Table(table) = block { table.rows.get_mut(row)?.cells.get_mut(cell) } else { None }
}

fn make_enterable(blocks: &mut Vec<Block>) {
    let mut enterable = false;
    for block in blocks.iter_mut() {
        enterable |= matches!(block, Block::Paragraph(_));
        if let Block::Table(table) = block {
            for cell in table.rows.iter_mut().flat_map(|row| &mut row.cells) {
                make_enterable(&mut cell.blocks);
                enterable = true;
            }
        }
    }
    if !enterable {
        blocks.push(blank());
    }
}
