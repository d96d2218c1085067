//! The block tree and its traversal.

use crate::{Paragraph, Section, Table};

/// One piece of a document's flow.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Block {
    /// Styled text.
    Paragraph(Paragraph),
    /// A table.
    Table(Box<Table>),
    /// Starts the section that it holds. It stands only at the top level of the body.
    SectionBreak(Box<Section>),
}

impl Block {
    /// The paragraph, if this is one.
    pub fn as_paragraph(&self) -> Option<&Paragraph> {
        if let Self::Paragraph(paragraph) = self { Some(paragraph) } else { None }
    }

    /// The table, if this is one.
    pub fn as_table(&self) -> Option<&Table> {
        if let Self::Table(table) = self { Some(table) } else { None }
    }
}

impl From<Paragraph> for Block {
    fn from(paragraph: Paragraph) -> Self {
        Self::Paragraph(paragraph)
    }
}

impl From<Table> for Block {
    fn from(table: Table) -> Self {
        Self::Table(Box::new(table))
    }
}

impl From<Section> for Block {
    fn from(section: Section) -> Self {
        Self::SectionBreak(Box::new(section))
    }
}

/// Visits blocks in reading order: a table, then the blocks in its cells. It enters neither notes nor headers.
#[derive(Clone, Debug)]
pub struct Blocks<'a> {
    current: std::slice::Iter<'a, Block>,
    waiting: Vec<&'a [Block]>,
}

impl<'a> Blocks<'a> {
    /// Starts at the first of these blocks.
    pub fn new(blocks: &'a [Block]) -> Self {
        Self { current: blocks.iter(), waiting: Vec::new() }
    }

    /// Only the paragraphs.
    pub fn paragraphs(self) -> impl Iterator<Item = &'a Paragraph> {
        self.filter_map(Block::as_paragraph)
    }
}

impl<'a> Iterator for Blocks<'a> {
    type Item = &'a Block;

    fn next(&mut self) -> Option<&'a Block> {
        loop {
            let Some(block) = self.current.next() else {
                self.current = self.waiting.pop()?.iter();
                continue;
            };
            if let Block::Table(table) = block {
                self.waiting.push(std::mem::take(&mut self.current).as_slice());
                let cells = table.rows.iter().flat_map(|row| &row.cells);
                self.waiting.extend(cells.rev().map(|cell| cell.blocks.as_slice()));
            }
            return Some(block);
        }
    }
}

/// Calls `visit` on every block, those in cells and in section breaks' headers included.
pub(crate) fn visit_mut(blocks: &mut [Block], visit: &mut impl FnMut(&mut Block)) {
    for block in blocks {
        visit(block);
        match block {
            Block::Paragraph(_) => {}
            Block::Table(table) => {
                let cells = table.rows.iter_mut().flat_map(|row| &mut row.cells);
                cells.for_each(|cell| visit_mut(&mut cell.blocks, visit));
            }
            Block::SectionBreak(section) => section.stories_mut().for_each(|story| visit_mut(story, visit)),
        }
    }
}
