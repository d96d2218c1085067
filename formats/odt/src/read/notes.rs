//! Footnotes, endnotes, comments and bookmarks.

use std::borrow::Cow;

use docarc_codec::LossKind;
use docarc_kit::notes::strip_leading_mark;
use docarc_model::{Block, Bookmark, BookmarkId, CharStyleId, Inline, Note, NoteId, NoteKind, Script, Timestamp};
use docarc_package::{Element, Xml};
use rustc_hash::{FxHashMap, FxHashSet};

use super::inline::Line;
use super::{Parser, Place};

/// The ranges that have begun, by the file's name for each.
#[derive(Default)]
pub(super) struct Marks<'a> {
    bookmarks: FxHashMap<Cow<'a, str>, BookmarkId>,
    comments: FxHashMap<&'a str, NoteId>,
    unended: FxHashSet<NoteId>,
}

impl<'a> Parser<'a> {
    pub(super) fn note(&mut self, xml: &mut Xml<'a>, element: &Element<'a>, style: CharStyleId, line: &mut Line) {
        let is_endnote = element.raw_attribute("note-class").unwrap_or(element.name) == "endnote";
        let mut note = Note::new(if is_endnote { NoteKind::Endnote } else { NoteKind::Footnote }, Vec::new());
        while let Some(part) = xml.child(element) {
            if part.name.ends_with("-citation") {
                note.mark = part.attribute("label").unwrap_or_default().into_owned();
            } else {
                note.blocks.append(&mut self.story(xml, &part, Place { aside: true, ..self.place }));
            }
        }
        strip_leading_mark(&mut note.blocks, "");
        if let Some(id) = self.keep_note(note, line) {
            let style =
                self.document.styles.change_char(style, |style| (style.script, style.name) = (Script::Normal, None));
            line.paragraph.push_inline(Inline::Note(id), style);
            line.after_space = false;
        }
    }

    pub(super) fn comment(&mut self, xml: &mut Xml<'a>, element: &Element<'a>, style: CharStyleId, line: &mut Line) {
        let mut note = Note::new(NoteKind::Comment, Vec::new());
        note.author = element.attribute("author").unwrap_or_default().into_owned();
        let outer = self.place;
        (self.place.aside, self.place.nested) = (true, true);
        while let Some(part) = xml.child(element) {
            match part.name {
                "creator" => note.author = xml.text(&part).into_owned(),
                "date" => note.date = Timestamp::parse(&xml.text(&part)),
                _ => self.block(xml, &part, &mut note.blocks, None),
            }
        }
        self.place = outer;
        let Some(id) = self.keep_note(note, line) else { return };
        let Some(name) = element.raw_attribute("name") else {
            return line.paragraph.push_inline(Inline::Note(id), style);
        };
        self.marks.comments.insert(name, id);
        self.marks.unended.insert(id);
        line.paragraph.push_inline(Inline::CommentStart(id), style);
    }

    fn keep_note(&mut self, mut note: Note, line: &mut Line) -> Option<NoteId> {
        if self.place.aside {
            self.report.lose(LossKind::Structure, "notes outside the body, which became paragraphs");
            line.floating.append(&mut note.blocks);
            return None;
        }
        Some(self.document.add_note(note))
    }

    pub(super) fn comment_end(&mut self, element: &Element<'a>, style: CharStyleId, line: &mut Line) {
        let name = element.raw_attribute("name").filter(|_| !self.place.aside);
        if let Some(id) = name.and_then(|name| self.marks.comments.remove(name)) {
            self.marks.unended.remove(&id);
            line.paragraph.push_inline(Inline::Note(id), style);
        }
    }

    /// A comment that has a name but no end is about the place where it stands.
    pub(super) fn close_comments(&mut self) {
        let unended = &self.marks.unended;
        if unended.is_empty() {
            return;
        }
        self.document.visit_blocks_mut(|block, _| {
            let Block::Paragraph(paragraph) = block else { return };
            for span in paragraph.take().spans() {
                match span.inline {
                    Some(Inline::CommentStart(id)) if unended.contains(&id) => {
                        paragraph.push_inline(Inline::Note(id), span.style);
                    }
                    _ => paragraph.push_span(span),
                }
            }
        });
    }

    pub(super) fn bookmark(&mut self, element: &Element<'a>, style: CharStyleId, line: &mut Line) {
        let Some(name) = element.attribute("name") else { return };
        let id = self.document.add_bookmark(Bookmark::new(&*name));
        if element.name.ends_with("-start") {
            self.marks.bookmarks.insert(name, id);
        }
        line.paragraph.push_inline(Inline::BookmarkStart(id), style);
    }

    pub(super) fn bookmark_end(&mut self, element: &Element<'a>, style: CharStyleId, line: &mut Line) {
        if let Some(id) = element.attribute("name").and_then(|name| self.marks.bookmarks.remove(&name)) {
            line.paragraph.push_inline(Inline::BookmarkEnd(id), style);
        }
    }
}
