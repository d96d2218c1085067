//! Bookmarks, notes and comments.

use docarc_codec::{LossKind, Report};
use docarc_model::{CharStyleId, Document, Inline, Note, NoteId, NoteKind};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::fib::Fib;
use super::modifiers::Modifiers;
use super::runs::SPECIAL;
use super::{PlcBuilder, Writer};
use crate::bytes::{Put, clip};
use crate::part::{Part, Story, control};
use crate::sprm;

const LONGEST_NAME: usize = 39;
const MOST_RANGES: usize = 0x3ffb;

/// A stretch of the text, with the position of its bookmark or the number of its comment.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Stretch {
    start: usize,
    end: usize,
    owner: usize,
}

pub(super) struct Marks<'a> {
    /// Unique, and short enough.
    bookmark_names: Vec<String>,
    /// The first bookmark of each name that the document has.
    by_old_name: FxHashMap<&'a str, usize>,
    bookmarks: Vec<Option<Stretch>>,
    comment_starts: FxHashMap<NoteId, usize>,
    comment_ranges: Vec<Stretch>,
    authors: IndexSet<&'a str, FxBuildHasher>,
    /// Each mark in the body, with its position.
    notes: Vec<(usize, NoteId)>,
    /// The note whose text is about to start with its mark.
    pub(super) opening: Option<&'a Note>,
}

impl<'a> Marks<'a> {
    pub(super) fn new(document: &'a Document) -> Self {
        let (mut taken, mut by_old_name, mut spare) = (FxHashSet::default(), FxHashMap::default(), 0);
        let mut bookmark_names = Vec::new();
        for (index, bookmark) in document.bookmarks.iter().enumerate() {
            let mut name = clip(&bookmark.name, LONGEST_NAME).to_owned();
            while name.is_empty() || !taken.insert(name.to_lowercase()) {
                spare += 1;
                name = format!("{}_{spare}", clip(&bookmark.name, LONGEST_NAME - 11));
            }
            by_old_name.entry(bookmark.name.as_str()).or_insert(index);
            bookmark_names.push(name);
        }
        let (comment_starts, comment_ranges, authors, notes, opening) = Default::default();
        let bookmarks = vec![None; bookmark_names.len()];
        Self { bookmark_names, by_old_name, bookmarks, comment_starts, comment_ranges, authors, notes, opening }
    }

    pub(super) fn new_name(&self, bookmark: &str) -> Option<&str> {
        self.by_old_name.get(bookmark).map(|&index| self.bookmark_names[index].as_str())
    }

    pub(super) fn place(&mut self, marker: Inline, position: usize) {
        match marker {
            Inline::BookmarkStart(id) => {
                self.bookmarks[id.index()].get_or_insert(Stretch { start: position, end: position, owner: id.index() });
            }
            Inline::BookmarkEnd(id) => self.bookmarks[id.index()].iter_mut().for_each(|stretch| stretch.end = position),
            Inline::CommentStart(id) => _ = self.comment_starts.insert(id, position),
            _ => {}
        }
    }

    fn comment_record(&mut self, id: NoteId, note: &'a Note, position: usize) -> Vec<u8> {
        let initials: String = note.author.split_whitespace().filter_map(|word| word.chars().next()).collect();
        let mut record = Vec::new();
        record.string(clip(&initials, 9)).resize(20, 0);
        let author = self.authors.insert_full(clip(&note.author, 55)).0;
        let start = self.comment_starts.remove(&id).filter(|_| self.comment_ranges.len() < MOST_RANGES);
        let owner = self.comment_ranges.len() + 1;
        self.comment_ranges.extend(start.map(|start| Stretch { start, end: position, owner }));
        record.u16(author as u16).zeros(4).u32(start.map_or(u32::MAX, |_| owner as u32));
        record
    }

    pub(super) fn write(&mut self, fib: &mut Fib, text_length: usize, report: &mut Report) {
        let mut bookmarks: Vec<_> = self.bookmarks.iter().flatten().copied().collect();
        report.lose_many(
            LossKind::Structure,
            "bookmarks past Word's limit",
            bookmarks.len().saturating_sub(MOST_RANGES) as u64,
        );
        bookmarks.truncate(MOST_RANGES);
        write_ranges(&mut bookmarks, text_length, [Part::BookmarkStarts, Part::BookmarkEnds], fib);
        let names = bookmarks.iter().map(|stretch| (self.bookmark_names[stretch.owner].as_str(), Vec::new()));
        fib.add_strings(Part::BookmarkNames, 0, names);

        write_ranges(
            &mut self.comment_ranges,
            fib.length(Story::Body),
            [Part::CommentRangeStarts, Part::CommentRangeEnds],
            fib,
        );
        let tag = |stretch: &Stretch| ("", Vec::new().u16(0x100).size32(stretch.owner).u32(u32::MAX).clone());
        fib.add_strings(Part::CommentRangeTags, 10, self.comment_ranges.iter().map(tag));
        let mut authors = Vec::new();
        self.authors.iter().for_each(|author| _ = authors.string(author));
        fib.add(Part::CommentAuthors, &authors);
    }
}

/// Sorts the stretches by their starts, and writes the tables of their starts and of their ends.
fn write_ranges(stretches: &mut [Stretch], text_length: usize, parts: [Part; 2], fib: &mut Fib) {
    stretches.sort_unstable();
    let mut by_end: Vec<_> = (0..stretches.len()).collect();
    by_end.sort_by_key(|&index| stretches[index].end);
    let (mut starts, mut ends, mut ranks) = (PlcBuilder::default(), PlcBuilder::default(), vec![0; stretches.len()]);
    for (rank, &index) in (0_u32..).zip(&by_end) {
        ends.push(stretches[index].end, &[]);
        ranks[index] = rank;
    }
    stretches.iter().zip(ranks).for_each(|(stretch, rank)| starts.push(stretch.start, &rank.to_le_bytes()));
    parts.into_iter().zip([starts, ends]).for_each(|(part, table)| fib.add(part, &table.finish(text_length + 1)));
}

impl Writer<'_> {
    pub(super) fn note_mark(&mut self, id: NoteId, style: CharStyleId) {
        self.marks.notes.push((self.position(), id));
        self.show_mark(&self.document[id], style);
    }

    fn show_mark(&mut self, note: &Note, style: CharStyleId) {
        let mut raised = Vec::new();
        raised.set(sprm::C_SCRIPT, 1);
        match note.kind {
            NoteKind::Comment => self.control(control::COMMENT, style, SPECIAL),
            _ if is_numbered(note) => self.control(control::NOTE_NUMBER, style, raised.bytes(SPECIAL)),
            _ => self.text(&note.mark, style, &raised),
        }
    }

    /// At the start of a note's text, repeats its mark.
    pub(super) fn open_note(&mut self, style: CharStyleId) {
        if let Some(note) = self.marks.opening.take() {
            self.show_mark(note, style);
            self.text(if note.kind == NoteKind::Comment { "" } else { " " }, style, &[]);
        }
    }

    pub(super) fn notes(&mut self, story: Story) {
        let (kind, [marks_part, texts_part, fields_part]) = match story {
            Story::Comments => (NoteKind::Comment, [Part::CommentMarks, Part::CommentTexts, Part::CommentFields]),
            Story::Endnotes => (NoteKind::Endnote, [Part::EndnoteMarks, Part::EndnoteTexts, Part::EndnoteFields]),
            _ => (NoteKind::Footnote, [Part::FootnoteMarks, Part::FootnoteTexts, Part::FootnoteFields]),
        };
        let (document, mut marks, mut starts) = (self.document, PlcBuilder::default(), PlcBuilder::default());
        for (position, id) in self.marks.notes.clone().into_iter().filter(|&(_, id)| document[id].kind == kind) {
            let note = &document[id];
            if kind == NoteKind::Comment {
                marks.push(position, &self.marks.comment_record(id, note, position));
                self.report.lose_many(LossKind::Metadata, "the dates of comments", note.date.is_some().into());
            } else {
                marks.push(position, &[is_numbered(note).into(), 0]);
            }
            starts.push(self.position() - self.story_start, &[]);
            self.marks.opening = Some(note);
            self.blocks(&note.blocks, 0);
        }
        self.fib.add(marks_part, &marks.finish(self.fib.length(Story::Body)));
        self.end_side_story(story, starts, texts_part, fields_part);
    }
}

fn is_numbered(note: &Note) -> bool {
    note.mark.chars().all(char::is_control)
}
