//! What tables tie to positions in the text: bookmarks, notes and comments.

use std::collections::BTreeMap;
use std::ops::Range;

use docarc_codec::Result;
use docarc_kit::notes::{mark_style, strip_leading_mark};
use docarc_kit::word_codes;
use docarc_model::{Bookmark, BookmarkId, CharStyleId, Inline, Note, NoteId, NoteKind};
use rustc_hash::FxHashMap;

use super::Parser;
use super::characters::Run;
use super::fib::File;
use super::pieces::Piece;
use super::runs::Buffers;
use super::story::OpenStory;
use crate::bytes::{Get, clip};
use crate::part::{Part, Story};

/// The character that stands for a note.
pub(super) struct NoteMark {
    note: Note,
    story: Story,
    text: Range<usize>,
    is_numbered: bool,
    /// Set once the start of a comment's range has been placed.
    id: Option<NoteId>,
}

/// In the order in which they are placed at one position.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Marker {
    BookmarkEnd(usize),
    BookmarkStart(usize),
    /// With the position of the comment's mark.
    CommentStart(usize),
    /// Only makes a run stop before a note's mark.
    Note,
}

#[derive(Default)]
pub(super) struct Marks {
    markers: BTreeMap<usize, Vec<Marker>>,
    notes: BTreeMap<usize, NoteMark>,
    bookmarks: Vec<(String, Option<BookmarkId>)>,
}

impl Marks {
    pub(super) fn read(file: &File<'_>) -> Self {
        let mut marks = Self::default();
        let ranges = ranges(file, Part::BookmarkStarts, Part::BookmarkEnds);
        for (index, ((name, _), range)) in file.strings(Part::BookmarkNames).into_iter().zip(ranges).enumerate() {
            marks.add(range.start, Marker::BookmarkStart(index));
            if !range.is_empty() {
                marks.add(range.end, Marker::BookmarkEnd(index));
            }
            marks.bookmarks.push((name, None));
        }
        marks.read_notes(file, NoteKind::Footnote, Story::Footnotes, Part::FootnoteMarks, Part::FootnoteTexts);
        marks.read_notes(file, NoteKind::Endnote, Story::Endnotes, Part::EndnoteMarks, Part::EndnoteTexts);
        marks.read_comments(file);
        marks
    }

    fn add(&mut self, position: usize, marker: Marker) {
        self.markers.entry(position).or_default().push(marker);
    }

    fn add_note(&mut self, position: usize, mark: NoteMark) {
        self.notes.insert(position, mark);
        self.add(position, Marker::Note);
    }

    fn read_notes(&mut self, file: &File<'_>, kind: NoteKind, story: Story, marks: Part, texts: Part) {
        for ((place, record), (text, _)) in file.plc(marks, 2).iter().zip(file.plc(texts, 0).iter()) {
            let (note, is_numbered) = (Note::new(kind, Vec::new()), record.u16_at(0) != 0);
            self.add_note(place.start, NoteMark { note, story, text, is_numbered, id: None });
        }
    }

    fn read_comments(&mut self, file: &File<'_>) {
        let mut rest = file.part(Part::CommentAuthors);
        let authors: Vec<_> = std::iter::from_fn(|| (!rest.is_empty()).then(|| file.take_string(&mut rest))).collect();
        let tags = file.strings(Part::CommentRangeTags).into_iter().map(|(_, extra)| extra.u32_at(2));
        let ranges: FxHashMap<_, _> =
            tags.zip(ranges(file, Part::CommentRangeStarts, Part::CommentRangeEnds)).collect();
        let initials = if file.is_old() { 10 } else { 20 };
        let comments = file.plc(Part::CommentMarks, initials + 10).iter().zip(file.plc(Part::CommentTexts, 0).iter());
        for (index, ((place, record), (text, _))) in comments.enumerate() {
            let mut note = Note::new(NoteKind::Comment, Vec::new());
            note.author = authors.get(record.size16(initials)).map_or("", |author| clip(author, 255)).to_owned();
            note.date = word_codes::unpack_date(file.part(Part::CommentDates).u32_at(18 * index));
            if let Some(range) = ranges.get(&record.u32_at(initials + 6)).filter(|range| range.start < place.start) {
                self.add(range.start, Marker::CommentStart(place.start));
            }
            self.add_note(place.start, NoteMark { note, story: Story::Comments, text, is_numbered: true, id: None });
        }
    }

    #[inline]
    pub(super) fn take_note(&mut self, position: usize) -> Option<NoteMark> {
        if self.notes.is_empty() { None } else { self.notes.remove(&position) }
    }
}

fn ranges<'a>(file: &File<'a>, starts: Part, ends: Part) -> impl Iterator<Item = Range<usize>> + use<'a> {
    let ends = file.part(ends);
    file.plc(starts, 4).iter().map(|(place, record)| place.start..ends.size32(4 * record.size16(0)))
}

impl<'a> Parser<'a> {
    /// Places the markers at a position, and gives the position of the next ones.
    #[inline]
    pub(super) fn place_markers(&mut self, story: &mut OpenStory, position: usize, style: CharStyleId) -> usize {
        if self.marks.markers.is_empty() {
            return usize::MAX;
        }
        let mut markers = self.marks.markers.remove(&position).unwrap_or_default();
        markers.sort_unstable();
        let inlines = markers.iter().filter_map(|marker| self.marker_inline(marker, story.kind));
        inlines.for_each(|inline| story.paragraph.push_inline(inline, style));
        self.marks.markers.range(position..).next().map_or(usize::MAX, |(&next, _)| next)
    }

    fn marker_inline(&mut self, marker: &Marker, story: Story) -> Option<Inline> {
        match *marker {
            Marker::BookmarkStart(index) => {
                let (name, id) = &mut self.marks.bookmarks[index];
                // Word's own note of where the last edit was.
                let name = Some(std::mem::take(name)).filter(|name| !name.is_empty() && name != "_GoBack")?;
                Some(Inline::BookmarkStart(*id.insert(self.document.add_bookmark(Bookmark::new(name)))))
            }
            Marker::BookmarkEnd(index) => self.marks.bookmarks[index].1.map(Inline::BookmarkEnd),
            Marker::CommentStart(position) => {
                let mark = self.marks.notes.get_mut(&position).filter(|_| story == Story::Body)?;
                Some(Inline::CommentStart(*mark.id.insert(self.document.add_note(mark.note.clone()))))
            }
            Marker::Note => None,
        }
    }

    pub(super) fn read_note(
        &mut self,
        story: &mut OpenStory,
        mark: NoteMark,
        shown: Piece<'a>,
        run: &Run,
    ) -> Result<()> {
        if story.kind != Story::Body {
            return Ok(());
        }
        let mut note = mark.note;
        note.blocks = self.read_story(mark.story, mark.text)?;
        if !mark.is_numbered {
            note.mark = self.decode(&shown, run, &mut Buffers::default()).replace(char::is_control, "");
        }
        strip_leading_mark(&mut note.blocks, &note.mark);
        let id = mark.id.unwrap_or_else(|| self.document.add_note(Note::default()));
        self.document.notes[id.index()] = note;
        let style = mark_style(run.style, &mut self.document.styles);
        story.paragraph.push_inline(Inline::Note(id), style);
        Ok(())
    }
}
