//! Footnotes, endnotes and comments. DOCX keeps them in parts of their own, and Word 2003 where they are marked.

use docarc_model::{CharStyleId, Note, NoteId, NoteKind, Script};
use rustc_hash::FxHashMap;

use super::{Values, Writer};
use crate::Dialect;

#[derive(Default)]
pub(super) struct Notes<'a> {
    /// The notes that have been marked, with their ids in the file.
    marked: Vec<(usize, &'a Note)>,
    open_ranges: FxHashMap<NoteId, usize>,
    ids_used: usize,
    /// The note whose first paragraph comes next.
    opening: Option<&'a Note>,
}

/// The names of a kind's part, root element, element, reference and own mark.
fn names(kind: NoteKind) -> [&'static str; 5] {
    match kind {
        NoteKind::Comment => ["comments", "w:comments", "w:comment", "w:commentReference", "w:annotationRef"],
        NoteKind::Endnote => ["endnotes", "w:endnotes", "w:endnote", "w:endnoteReference", "w:endnoteRef"],
        _ => ["footnotes", "w:footnotes", "w:footnote", "w:footnoteReference", "w:footnoteRef"],
    }
}

const SEPARATORS: [(i32, &str, &str); 2] =
    [(-1, "separator", "w:separator"), (0, "continuationSeparator", "w:continuationSeparator")];

impl<'a> Writer<'a> {
    /// Word 2003 numbers comments and bookmarks together.
    fn next_note_id(&mut self) -> usize {
        self.notes.ids_used += 1;
        self.notes.ids_used + self.dialect.pick(0, self.document.bookmarks.len())
    }

    pub(super) fn start_comment(&mut self, note: NoteId) {
        if self.ranges.has_start(note)
            && self.document[note].kind == NoteKind::Comment
            && !self.notes.open_ranges.contains_key(&note)
        {
            let id = self.next_note_id();
            self.notes.open_ranges.insert(note, id);
            self.open_marker("w:commentRangeStart", "Word.Comment.Start", id);
            self.xml.close();
        }
    }

    pub(super) fn note(&mut self, id: NoteId, style: CharStyleId, named: usize) {
        let (note, range) = (&self.document[id], self.notes.open_ranges.remove(&id));
        let (number, is_comment) = (range.unwrap_or_else(|| self.next_note_id()), note.kind == NoteKind::Comment);
        if range.is_some() {
            self.open_marker("w:commentRangeEnd", "Word.Comment.End", number);
            self.xml.close();
        }
        let mut style = self.document.styles[style];
        style.script = if is_comment { style.script } else { Script::Super };
        let properties = self.make_run_properties(named, &style, false);
        self.xml.open("w:r").raw(&properties);
        let own_mark = (!note.mark.is_empty() && !is_comment).then_some("on");
        let [_, _, element, reference, _] = names(note.kind);
        if self.dialect == Dialect::Docx {
            self.xml.open(reference).optional("w:customMarkFollows", own_mark).number("w:id", number);
            self.notes.marked.push((number, note));
        } else if is_comment {
            self.open_marker(element, "Word.Comment", number);
            self.xml
                .attribute("aml:author", &note.author)
                .optional("aml:createdate", note.date.map(|date| date.to_string()));
            self.element("aml:content", |writer| writer.note_content(note));
        } else {
            self.xml.open(element).optional("w:suppressRef", own_mark);
            self.note_content(note);
        }
        self.xml.close();
        self.text(own_mark.map_or("", |_| &note.mark));
        self.xml.close();
    }

    fn note_content(&mut self, note: &'a Note) {
        self.notes.opening = Some(note);
        self.story(&note.blocks);
    }

    /// A note repeats its mark at its start.
    pub(super) fn opening_note_mark(&mut self) {
        let Some(note) = self.notes.opening.take() else { return };
        let [.., own_mark] = names(note.kind);
        if note.kind == NoteKind::Comment {
            self.xml.open("w:r").empty(own_mark, &[]).close();
            return;
        }
        self.xml.open("w:r").open("w:rPr").value("w:vertAlign", "superscript").close();
        if note.mark.is_empty() {
            self.xml.empty(own_mark, &[]);
        }
        self.text(&note.mark);
        self.xml.close().open("w:r");
        self.text(" ");
        self.xml.close();
    }

    fn has_notes(&self, kind: NoteKind) -> bool {
        self.notes.marked.iter().any(|(_, note)| note.kind == kind)
    }

    pub(super) fn note_parts(&mut self) {
        for kind in [NoteKind::Footnote, NoteKind::Endnote, NoteKind::Comment] {
            let [part, root, ..] = names(kind);
            if self.has_notes(kind) {
                self.part(part, part, root, |writer| writer.notes_of_kind(kind));
            }
        }
    }

    fn notes_of_kind(&mut self, kind: NoteKind) {
        let [_, _, element, ..] = names(kind);
        for (id, name, line) in SEPARATORS.into_iter().filter(|_| kind != NoteKind::Comment) {
            self.xml
                .open_with(element, &[("w:type", name)])
                .number("w:id", id)
                .open("w:p")
                .open("w:r")
                .empty(line, &[])
                .close()
                .close()
                .close();
        }
        for (id, note) in self.notes.marked.clone().into_iter().filter(|(_, note)| note.kind == kind) {
            self.xml.open(element).number("w:id", id);
            if kind == NoteKind::Comment {
                self.xml.attribute("w:author", &note.author).optional("w:date", note.date.map(|date| date.to_string()));
            }
            self.note_content(note);
            self.xml.close();
        }
    }

    /// The settings name the separators.
    pub(super) fn note_settings(&mut self) {
        for (kind, settings) in [(NoteKind::Footnote, "w:footnotePr"), (NoteKind::Endnote, "w:endnotePr")] {
            if self.has_notes(kind) {
                self.xml.open(settings);
                for (id, ..) in SEPARATORS {
                    self.xml.open(names(kind)[2]).number("w:id", id).close();
                }
                self.xml.close();
            }
        }
    }
}
