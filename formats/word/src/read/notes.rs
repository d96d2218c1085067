//! Footnotes, endnotes and comments. DOCX keeps them in parts of their own, and Word 2003 where they are marked.

use std::rc::Rc;

use docarc_codec::LossKind;
use docarc_kit::notes::{mark_style, strip_leading_mark};
use docarc_model::{CharStyleId, Inline, Note, NoteId, NoteKind, Timestamp};
use docarc_package::{Element, Xml};
use rustc_hash::FxHashMap;

use super::package::Relationships;
use super::values::{either, is_true};
use super::{Reader, fragment};

/// A note that is read when the text reaches it, so that its lists and pictures come in order.
struct Waiting {
    note: Note,
    content: String,
    relationships: Rc<Relationships>,
}

#[derive(Default)]
pub(super) struct Notes {
    waiting: FxHashMap<(NoteKind, String), Rc<Waiting>>,
    /// The comments whose ranges have begun, by the file's ids.
    ranges: FxHashMap<String, NoteId>,
    /// The next text is the last note's own mark.
    pub(super) awaits_mark: bool,
    in_note: bool,
}

fn describe(element: &Element<'_>) -> Note {
    let mut note = Note::default();
    if element.name.starts_with("endnote") {
        note.kind = NoteKind::Endnote;
    } else if !element.name.starts_with("footnote") {
        note.kind = NoteKind::Comment;
        note.author = element.attribute("author").unwrap_or_default().into_owned();
        note.date = either(element, &["date", "createdate"]).and_then(Timestamp::parse);
    }
    note
}

fn id_of(element: &Element<'_>) -> String {
    element.raw_attribute("id").unwrap_or_default().to_owned()
}

impl Reader<'_> {
    pub(super) fn set_notes_aside(&mut self, xml: &mut Xml<'_>, root: &Element<'_>) {
        while let Some(element) = xml.child(root) {
            let (note, content) = (describe(&element), xml.skip(&element).to_owned());
            let key = (note.kind, id_of(&element));
            self.notes
                .waiting
                .insert(key, Rc::new(Waiting { note, content, relationships: self.relationships.clone() }));
        }
    }

    pub(super) fn start_comment(&mut self, element: &Element<'_>) {
        if self.story.is_body {
            let id = self.document.add_note(Note::new(NoteKind::Comment, Vec::new()));
            self.notes.ranges.insert(id_of(element), id);
            self.emit_inline(Inline::CommentStart(id), CharStyleId::DEFAULT);
        }
    }

    pub(super) fn note_reference(&mut self, reference: &Element<'_>, style: CharStyleId) {
        let waiting = self.notes.waiting.get(&(describe(reference).kind, id_of(reference))).cloned();
        let Some(waiting) = waiting.filter(|_| !self.notes.in_note) else {
            return self.report.lose(LossKind::Structure, "marks of notes that are missing, or that stand in a note");
        };
        // Every reference gets a copy, and a fair file has one reference to each.
        if !self.may_expand(waiting.content.len() as u64 / 1024) {
            return;
        }
        let outer = std::mem::replace(&mut self.relationships, waiting.relationships.clone());
        self.read_note(&mut fragment(&waiting.content), &Element::TOP, waiting.note.clone(), reference, style);
        self.relationships = outer;
    }

    pub(super) fn inline_note(&mut self, xml: &mut Xml<'_>, element: &Element<'_>, style: CharStyleId) {
        self.read_note(xml, element, describe(element), element, style);
    }

    fn read_note(
        &mut self,
        xml: &mut Xml<'_>,
        content: &Element<'_>,
        mut note: Note,
        mark: &Element<'_>,
        style: CharStyleId,
    ) {
        let was_in_note = std::mem::replace(&mut self.notes.in_note, true);
        note.blocks = self.read_story(xml, content);
        self.notes.in_note = was_in_note;
        strip_leading_mark(&mut note.blocks, "");
        if !self.story.is_body {
            self.report.lose(LossKind::Structure, "notes outside the body, which became paragraphs");
            return self.story.floating.append(&mut note.blocks);
        }
        let range = if note.kind == NoteKind::Comment { self.notes.ranges.remove(&id_of(mark)) } else { None };
        let id = range.unwrap_or_else(|| self.document.add_note(Note::default()));
        self.document.notes[id.index()] = note;
        self.notes.awaits_mark = either(mark, &["customMarkFollows", "suppressRef"]).is_some_and(is_true);
        let style = mark_style(style, &mut self.document.styles);
        self.emit_inline(Inline::Note(id), style);
    }

    /// Gives the last note the text that follows its reference as its mark, and returns what is left of that text.
    pub(super) fn take_note_mark<'t>(&mut self, text: &'t str) -> &'t str {
        const LONGEST_MARK: usize = 12;
        self.notes.awaits_mark = false;
        let Some(note) = self.document.notes.last_mut().filter(|_| text.len() <= LONGEST_MARK) else { return text };
        text.clone_into(&mut note.mark);
        strip_leading_mark(&mut note.blocks, text);
        ""
    }
}
