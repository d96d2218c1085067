//! Which bookmarks and comments cover text, for writers that must know before they reach the other end.

use docarc_model::{Blocks, BookmarkId, Document, Inline, NoteId};

/// Which bookmarks and comments have both their ends in the text.
#[derive(Debug)]
pub struct Ranges {
    bookmark_ends: Vec<bool>,
    /// For each note: whether its start, and its mark, stand in the text.
    comments: Vec<(bool, bool)>,
}

impl Ranges {
    /// Looks through every story.
    pub fn of(document: &Document) -> Self {
        let mut ranges = Self {
            bookmark_ends: vec![false; document.bookmarks.len()],
            comments: vec![(false, false); document.notes.len()],
        };
        if document.bookmarks.is_empty() && document.notes.is_empty() {
            return ranges;
        }
        let paragraphs = document.stories().flat_map(|story| Blocks::new(story).paragraphs());
        for inline in paragraphs.flat_map(|paragraph| paragraph.spans()).filter_map(|span| span.inline) {
            match inline {
                Inline::BookmarkEnd(id) => ranges.bookmark_ends[id.index()] = true,
                Inline::CommentStart(id) => ranges.comments[id.index()].0 = true,
                Inline::Note(id) => ranges.comments[id.index()].1 = true,
                _ => {}
            }
        }
        ranges
    }

    /// Whether a bookmark has an end, and is not just a place.
    pub fn has_end(&self, bookmark: BookmarkId) -> bool {
        self.bookmark_ends[bookmark.index()]
    }

    /// Whether a comment has a start as well as a mark.
    pub fn has_start(&self, comment: NoteId) -> bool {
        self.comments[comment.index()] == (true, true)
    }
}
