//! The document and the tables that its text points into.

use std::ops::Index;

use crate::block::visit_mut;
use crate::{
    Attachment, AttachmentId, Block, Blocks, BookmarkId, Color, Length, List, ListId, NoteId, Paragraph, Properties,
    RubyId, Section, Styles, TextOrigin, Timestamp, Unknown, Window,
};

/// A styled document. Look up what an id points to by indexing: `document[note_id]`.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Document {
    /// The main text.
    pub body: Vec<Block>,
    /// The first section. Each [`Block::SectionBreak`] starts another.
    pub section: Section,
    /// The interned formatting.
    pub styles: Styles,
    /// The lists that paragraphs belong to.
    pub lists: Vec<List>,
    /// Footnotes, endnotes and comments. They are numbered in the order of their marks.
    pub notes: Vec<Note>,
    /// Pictures and attached files.
    pub attachments: Vec<Attachment>,
    /// Named places. Their positions are markers in the text, so they follow edits.
    pub bookmarks: Vec<Bookmark>,
    /// The texts of reading guides.
    pub rubies: Vec<String>,
    /// The distance between automatic tab stops.
    pub default_tab: Option<Length>,
    /// The colour of the page.
    pub background: Option<Color>,
    /// Title, author and the like.
    pub properties: Properties,
    /// How an editor last showed it.
    pub window: Window,
    /// How it was stored, if it came from a text file.
    pub origin: Option<TextOrigin>,
    /// Data from a later release.
    pub unknown: Unknown,
}

/// A footnote, endnote or comment. Its text does not repeat its mark, and holds no other note.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Note {
    /// Which of them it is.
    pub kind: NoteKind,
    /// The content.
    pub blocks: Vec<Block>,
    /// A mark such as `*` that stands in place of a number, or empty.
    pub mark: String,
    /// Who wrote a comment.
    pub author: String,
    /// When a comment was written.
    pub date: Option<Timestamp>,
}

impl Note {
    /// A numbered or anonymous note.
    pub fn new(kind: NoteKind, blocks: Vec<Block>) -> Self {
        Self { kind, blocks, ..Self::default() }
    }
}

/// A kind of note.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the names say it")]
pub enum NoteKind {
    #[default]
    Footnote,
    Endnote,
    Comment,
}

/// A named place or range.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bookmark {
    /// The name, which links use as `#name`.
    pub name: String,
    /// The earlier bookmark under which this one is listed.
    pub parent: Option<BookmarkId>,
}

impl Bookmark {
    /// A bookmark at the top of the hierarchy.
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), parent: None }
    }
}

macro_rules! tables {
    ($($table:ident: $id:ident => $value:ty, $add:ident;)*) => {$(
        impl Document {
            /// Adds an entry, and gives the id by which the text points to it.
            pub fn $add(&mut self, value: $value) -> $id {
                self.$table.push(value);
                $id::from_index(self.$table.len() - 1)
            }
        }

        impl Index<$id> for Document {
            type Output = $value;

            fn index(&self, id: $id) -> &$value {
                &self.$table[id.index()]
            }
        }
    )*};
}

tables! {
    lists: ListId => List, add_list;
    notes: NoteId => Note, add_note;
    attachments: AttachmentId => Attachment, add_attachment;
    bookmarks: BookmarkId => Bookmark, add_bookmark;
    rubies: RubyId => String, add_ruby;
}

impl Document {
    /// An empty document.
    pub fn new() -> Self {
        Self::default()
    }

    /// The body's paragraphs in reading order, those in tables included.
    pub fn paragraphs(&self) -> impl Iterator<Item = &Paragraph> {
        Blocks::new(&self.body).paragraphs()
    }

    /// Every section in order.
    pub fn sections(&self) -> impl Iterator<Item = &Section> {
        let later = self.body.iter().filter_map(|block| match block {
            Block::SectionBreak(section) => Some(&**section),
            _ => None,
        });
        std::iter::once(&self.section).chain(later)
    }

    /// Every separate flow of text: the body, then the notes, then headers and footers.
    pub fn stories(&self) -> impl Iterator<Item = &[Block]> {
        let notes = self.notes.iter().map(|note| note.blocks.as_slice());
        std::iter::once(self.body.as_slice()).chain(notes).chain(self.sections().flat_map(Section::stories))
    }

    /// Calls `visit` on every block of every story, those in tables included.
    pub fn visit_blocks_mut(&mut self, mut visit: impl FnMut(&mut Block, &mut Styles)) {
        let notes = self.notes.iter_mut().map(|note| &mut note.blocks);
        for story in std::iter::once(&mut self.body).chain(notes).chain(self.section.stories_mut()) {
            visit_mut(story, &mut |block| visit(block, &mut self.styles));
        }
    }
}
