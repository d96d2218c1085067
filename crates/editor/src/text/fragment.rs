//! Pieces of documents, for the clipboard.

use std::borrow::Cow;
use std::collections::BTreeSet;

use docarc_model::{
    AttachmentId, Block, Blocks, Bookmark, BookmarkId, Document, Inline, NoteId, OBJECT, Paragraph, Table,
};

use super::{Difference, Edit, Position, Selection, Text};

/// Blocks with the tables that they point into.
#[derive(Clone, Debug)]
pub(crate) struct Fragment(Document);

/// Replaces or drops each inline of a block that is a paragraph.
fn map_inlines(block: &mut Block, mut map: impl FnMut(Inline) -> Option<Inline>) {
    let Block::Paragraph(paragraph) = block else { return };
    if paragraph.spans().any(|span| span.inline.is_some()) {
        for mut span in paragraph.take().spans() {
            let mapped = span.inline.map(&mut map);
            span.inline = mapped.flatten();
            if mapped != Some(None) {
                paragraph.push_span(span);
            }
        }
    }
}

fn inlines(blocks: &[Block]) -> impl Iterator<Item = Inline> {
    Blocks::new(blocks).paragraphs().flat_map(Paragraph::spans).filter_map(|span| span.inline)
}

/// Leaves out the attachments, notes and bookmarks that were deleted from the text, and that only undo still needs.
pub(super) fn without_orphans(mut document: Cow<'_, Document>) -> Cow<'_, Document> {
    // A later release's data is tied to places in these tables.
    if !document.unknown.is_empty() {
        return document;
    }
    drop_unplaced_bookmarks(&mut document);
    if document.notes.len() + document.attachments.len() == 0 {
        return document;
    }
    let note = |inline| if let Inline::Note(id) = inline { Some(id.index()) } else { None };
    let attachment = |inline| if let Inline::Attachment(id) = inline { Some(id.index()) } else { None };
    let sorted = |indexes: BTreeSet<usize>| Vec::from_iter(indexes);
    let notes = sorted(inlines(&document.body).filter_map(note).collect());
    let stories = notes.iter().map(|&index| document.notes[index].blocks.as_slice());
    let stories =
        stories.chain([document.body.as_slice()]).chain(document.sections().flat_map(|section| section.stories()));
    let attachments = sorted(stories.flat_map(inlines).filter_map(attachment).collect());
    if (notes.len(), attachments.len()) != (document.notes.len(), document.attachments.len()) {
        let document = document.to_mut();
        document.notes = notes.iter().map(|&index| document.notes[index].clone()).collect();
        document.attachments = attachments.iter().map(|&index| document.attachments[index].clone()).collect();
        let note = |id: NoteId| notes.binary_search(&id.index()).ok().map(NoteId::from_index);
        let renumber = |inline| match inline {
            Inline::Note(id) => note(id).map(Inline::Note),
            Inline::CommentStart(id) => note(id).map(Inline::CommentStart),
            Inline::Attachment(id) => {
                attachments.binary_search(&id.index()).ok().map(AttachmentId::from_index).map(Inline::Attachment)
            }
            other => Some(other),
        };
        document.visit_blocks_mut(|block, _| map_inlines(block, renumber));
    }
    document
}

/// The children of a bookmark that is gone move up.
fn drop_unplaced_bookmarks(document: &mut Cow<'_, Document>) {
    let mut is_placed = vec![false; document.bookmarks.len()];
    if !is_placed.is_empty() {
        for inline in document.stories().flat_map(inlines) {
            if let Inline::BookmarkStart(id) = inline {
                is_placed[id.index()] = true;
            }
        }
    }
    if !is_placed.contains(&false) {
        return;
    }
    let document = document.to_mut();
    // For each old bookmark, its new id, or else that of its nearest ancestor.
    let mut ids: Vec<Option<BookmarkId>> = Vec::new();
    for (old, &is_placed) in std::mem::take(&mut document.bookmarks).into_iter().zip(&is_placed) {
        let mut new = Bookmark::new(old.name);
        new.parent = old.parent.and_then(|parent| ids[parent.index()]);
        ids.push(if is_placed { Some(document.add_bookmark(new)) } else { new.parent });
    }
    let new_id = |id: BookmarkId| ids[id.index()].filter(|_| is_placed[id.index()]);
    let renumber = |inline| match inline {
        Inline::BookmarkStart(id) => new_id(id).map(Inline::BookmarkStart),
        Inline::BookmarkEnd(id) => new_id(id).map(Inline::BookmarkEnd),
        other => Some(other),
    };
    document.visit_blocks_mut(|block, _| map_inlines(block, renumber));
}

/// Blocks as text: a line for each paragraph or row, and a tab between cells.
pub(crate) fn plain_text(blocks: &[Block]) -> String {
    let mut lines = Vec::new();
    for block in blocks {
        lines.extend(block.as_paragraph().map(|paragraph| paragraph.text().replace(OBJECT, "")));
        for row in block.as_table().iter().flat_map(|table| &table.rows) {
            lines.push(row.cells.iter().map(|cell| plain_text(&cell.blocks)).collect::<Vec<_>>().join("\t"));
        }
    }
    lines.join("\n")
}

fn table_depth(blocks: &[Block]) -> usize {
    let cells = blocks.iter().filter_map(Block::as_table).flat_map(|table| &table.rows).flat_map(|row| &row.cells);
    cells.map(|cell| 1 + table_depth(&cell.blocks)).max().unwrap_or(0)
}

impl Text {
    /// A document with a copy of the tables, and nothing else.
    pub(crate) fn copy_tables(&self) -> Document {
        let (from, mut copy) = (&self.document, Document::new());
        (copy.styles, copy.lists, copy.rubies) = (from.styles.clone(), from.lists.clone(), from.rubies.clone());
        (copy.notes, copy.attachments) = (from.notes.clone(), from.attachments.clone());
        copy.bookmarks = from.bookmarks.clone();
        copy
    }

    /// The selected blocks. Of a table that is partly selected, they are the selected paragraphs.
    pub(crate) fn selected_blocks(&self, selection: &Selection) -> Vec<Block> {
        let (start, end) = (selection.start(), selection.end());
        let is_all = start.path[0] != end.path[0] && (start, end) == (&self.start(), &self.end());
        let (mut blocks, mut whole_table) = (Vec::new(), None);
        for (path, range) in self.parts(selection) {
            if path.len() == 1 || !(is_all || (start.path[0] < path[0] && path[0] < end.path[0])) {
                blocks.push(self.paragraph(&path).slice(range).into());
            } else if whole_table.replace(path[0]) != Some(path[0]) {
                blocks.extend(self.block(&path[..1]).cloned());
            }
        }
        blocks
    }

    /// Copies selections, each in paragraphs of its own. Bookmarks stay behind.
    pub(crate) fn copy(&self, selections: &[Selection]) -> Fragment {
        let mut copy = self.copy_tables();
        for (index, selection) in selections.iter().enumerate() {
            copy.body.append(&mut self.selected_blocks(selection));
            // A selection that ends with its line needs no other line end before the next.
            let ends_line = selection.end().offset == 0 && selection.anchor.path != selection.head.path;
            copy.body.pop_if(|last| ends_line && index + 1 < selections.len() && last.as_paragraph().is_some());
        }
        copy.bookmarks.clear();
        let unless_bookmark =
            |inline| Some(inline).filter(|_| !matches!(inline, Inline::BookmarkStart(_) | Inline::BookmarkEnd(_)));
        copy.visit_blocks_mut(|block, _| map_inlines(block, unless_bookmark));
        Fragment(without_orphans(Cow::Owned(copy)).into_owned())
    }
}

impl Fragment {
    pub(crate) fn text(&self) -> String {
        plain_text(&self.0.body)
    }

    /// Its paragraphs, if they are all that it holds.
    pub(crate) fn lines(&self) -> Option<Vec<&Paragraph>> {
        let has_objects = self.0.notes.len() + self.0.attachments.len() > 0;
        self.0.body.iter().map(|block| block.as_paragraph().filter(|_| !has_objects)).collect()
    }
}

impl Edit<'_> {
    /// Replaces or drops each inline of a paragraph.
    pub(crate) fn map_inlines(&mut self, path: &[usize], map: impl FnMut(Inline) -> Option<Inline>) {
        let mut block = self.paragraph(path).clone().into();
        map_inlines(&mut block, map);
        self.patch(path, block.as_paragraph().and_then(|new| Difference::between(self.paragraph(path), new)));
    }

    /// Inserts a fragment with its formatting, and gives its end. Back in its own document, it joins its old lists.
    pub(crate) fn paste(&mut self, at: &Position, fragment: &Fragment, is_own: bool) -> Position {
        let mut copy = fragment.0.clone();
        if at.path.len() / 3 + table_depth(&copy.body) > Table::MAX_DEPTH {
            return self.insert_text(at, &fragment.text(), self.paragraph(&at.path).mark_style);
        }
        let tables = self.tables_mut();
        if is_own {
            let (notes, attachments) = (tables.notes.len(), tables.attachments.len());
            let renumber = |inline| match inline {
                Inline::Note(id) => Inline::Note(NoteId::from_index(notes + id.index())),
                Inline::CommentStart(id) => Inline::CommentStart(NoteId::from_index(notes + id.index())),
                Inline::Attachment(id) => Inline::Attachment(AttachmentId::from_index(attachments + id.index())),
                other => other,
            };
            copy.visit_blocks_mut(|block, _| map_inlines(block, |inline| Some(renumber(inline))));
            tables.notes.append(&mut copy.notes);
            tables.attachments.append(&mut copy.attachments);
            return self.insert_blocks(at, copy.body);
        }
        let (body, origin) = (std::mem::take(&mut tables.body), tables.origin.take());
        tables.append(copy);
        tables.origin = origin;
        let blocks = std::mem::replace(&mut tables.body, body);
        self.insert_blocks(at, blocks)
    }
}
