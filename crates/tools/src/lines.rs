//! A document as numbered lines.

use docarc_model::{Block, Blocks, Document, HeaderSet, NoteKind, Paragraph};

/// A paragraph and its place.
#[derive(Clone, Copy, Debug)]
pub struct Line<'a> {
    /// Its number from 1, counted through all stories.
    pub number: usize,
    /// `body`, `footnote`, `endnote`, `comment`, `header` or `footer`.
    pub story: &'static str,
    /// The paragraph.
    pub paragraph: &'a Paragraph,
}

/// Every paragraph: the body's with its tables, then those of notes, then those of headers and footers.
pub fn lines(document: &Document) -> impl Iterator<Item = Line<'_>> {
    let notes = document.notes.iter().map(|note| (note_name(note.kind), note.blocks.as_slice()));
    let margins = document
        .sections()
        .flat_map(|section| margin_stories("header", &section.header).chain(margin_stories("footer", &section.footer)));
    let stories = std::iter::once(("body", document.body.as_slice())).chain(notes).chain(margins);
    let paragraphs =
        stories.flat_map(|(story, blocks)| Blocks::new(blocks).paragraphs().map(move |paragraph| (story, paragraph)));
    paragraphs.zip(1..).map(|((story, paragraph), number)| Line { number, story, paragraph })
}

fn note_name(kind: NoteKind) -> &'static str {
    match kind {
        NoteKind::Endnote => "endnote",
        NoteKind::Comment => "comment",
        _ => "footnote",
    }
}

fn margin_stories<'a>(name: &'static str, set: &'a HeaderSet) -> impl Iterator<Item = (&'static str, &'a [Block])> {
    let stories = [Some(set.default.as_slice()), set.first.as_deref(), set.even.as_deref()];
    stories.into_iter().flatten().map(move |blocks| (name, blocks))
}
