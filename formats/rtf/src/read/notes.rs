//! Footnotes, endnotes and comments.

use docarc_codec::LossKind;
use docarc_kit::notes::{mark_style, strip_leading_mark};
use docarc_kit::word_codes;
use docarc_model::{Blocks, Inline, Note, NoteId, NoteKind, Paragraph};
use rustc_hash::FxHashMap;

use super::Parser;
use super::state::Closing;

#[derive(Default)]
pub(super) struct Notes {
    open: Vec<OpenNote>,
    /// Whether `\chftn` has asked for a number since the last note.
    numbered: bool,
    author: String,
    /// The comments whose ranges have begun, by the file's name for each.
    ranges: FxHashMap<String, NoteId>,
}

struct OpenNote {
    note: Note,
    numbered: bool,
    range: Option<NoteId>,
}

impl Parser<'_> {
    pub(super) fn begin_note(&mut self, is_comment: bool) {
        let mut note = Note::default();
        if is_comment {
            (note.kind, note.author) = (NoteKind::Comment, std::mem::take(&mut self.notes.author));
        }
        let numbered = is_comment || std::mem::take(&mut self.notes.numbered);
        self.notes.open.push(OpenNote { note, numbered, range: None });
        self.begin_story(Closing::Note);
        self.state.chars = self.header.plain;
    }

    pub(super) fn note_word(&mut self, word: &[u8]) {
        match self.notes.open.last_mut() {
            Some(open) if word == b"ftnalt" => open.note.kind = NoteKind::Endnote,
            Some(open) => open.numbered = true,
            None => self.notes.numbered |= word == b"chftn",
        }
    }

    pub(super) fn comment_part(&mut self, word: &[u8]) -> bool {
        match word {
            b"atnauthor" => self.notes.author = self.consume_text().trim().to_owned(),
            b"atrfstart" if self.outer_stories.is_empty() => {
                let name = self.consume_text().trim().to_owned();
                if self.accepts_content() {
                    let id = self.document.add_note(Note::new(NoteKind::Comment, Vec::new()));
                    self.notes.ranges.insert(name, id);
                    self.emit_inline(Inline::CommentStart(id));
                }
            }
            b"atnref" | b"atndate" => {
                let text = self.consume_text();
                match self.notes.open.last_mut() {
                    Some(open) if word == b"atnref" => open.range = self.notes.ranges.remove(text.trim()),
                    Some(open) => {
                        open.note.date =
                            text.trim().parse().ok().and_then(|date: i64| word_codes::unpack_date(date as u32));
                    }
                    None => {}
                }
            }
            _ => return false,
        }
        true
    }

    pub(super) fn end_note(&mut self) {
        let blocks = self.end_story();
        let Some(OpenNote { mut note, numbered, range }) = self.notes.open.pop() else { return };
        note.blocks = blocks;
        if let Some(&outer) = self.outer_states.last() {
            self.state = outer;
        }
        if !self.accepts_content() {
            return;
        }
        if !self.outer_stories.is_empty() {
            self.report.lose(LossKind::Structure, "notes outside the body, which became paragraphs");
            return self.story.floating.append(&mut note.blocks);
        }
        if !numbered {
            note.mark = self.take_typed_mark(&note);
        }
        strip_leading_mark(&mut note.blocks, &note.mark);
        let id = match range {
            Some(id) => {
                self.document.notes[id.index()] = note;
                id
            }
            None => self.document.add_note(note),
        };
        let style = self.char_style();
        let style = mark_style(style, &mut self.document.styles);
        self.content().push_inline(Inline::Note(id), style);
    }

    /// A mark that is not a number is typed before the note, and again at its start.
    fn take_typed_mark(&mut self, note: &Note) -> String {
        const LONGEST_MARK: usize = 8;
        let start = Blocks::new(&note.blocks).paragraphs().next().map_or("", Paragraph::text).trim_start();
        let first_run = start.split([' ', '\t']).next().unwrap_or_default();
        let text = self.story.paragraph.text();
        let ends = (1..=first_run.len().min(LONGEST_MARK)).rev().filter_map(|end| first_run.get(..end));
        let is_mark = |mark: &&str| mark.len() == first_run.len() || !mark.contains(char::is_alphabetic);
        let mark = ends.filter(is_mark).find(|mark| text.ends_with(mark)).unwrap_or_default().to_owned();
        self.story.paragraph.truncate(text.len() - mark.len());
        mark
    }
}
