//! Appends one document to another, translating its ids.

use std::collections::{HashMap, HashSet};

use crate::{
    AttachmentId, Block, BookmarkId, CellStyle, CellStyleId, CharStyleId, Document, Inline, ListId, NameId, NoteId,
    ParagraphStyleId, RubyId, Section, SectionStart, UnknownTag,
};

/// What each id of the appended document becomes.
struct Translation {
    chars: Vec<CharStyleId>,
    paragraphs: Vec<ParagraphStyleId>,
    cells: Vec<CellStyleId>,
    first_note: usize,
    first_attachment: usize,
    first_bookmark: usize,
}

impl Document {
    /// Appends another document's content. It starts a section if its page setup or headers differ.
    /// Bookmarks whose names are taken get new ones, and links follow them.
    /// This document's properties, window attributes and unknown data stay; the other's fill only an empty document.
    pub fn append(&mut self, mut other: Document) {
        if *self == Self::default() {
            *self = other;
            return;
        }
        let renamed_links = self.rename_clashing_bookmarks(&mut other);
        let translation = self.import_styles(&other, &renamed_links);
        other.visit_blocks_mut(|block, _| translation.apply(block));
        let levels = other.lists.iter_mut().flat_map(|list| &mut list.levels);
        levels.flat_map(|level| &mut level.label_style).for_each(|id| *id = translation.chars[id.index()]);
        other.bookmarks.iter_mut().flat_map(|bookmark| &mut bookmark.parent).for_each(|id| translation.bookmark(id));

        other.section.unknown = UnknownTag::default();
        if other.section != Section::default() && self.sections().last() != Some(&other.section) {
            self.body.push(Section { start: SectionStart::NewPage, ..other.section }.into());
        }
        self.body.append(&mut other.body);
        self.lists.append(&mut other.lists);
        self.notes.append(&mut other.notes);
        self.attachments.append(&mut other.attachments);
        self.bookmarks.append(&mut other.bookmarks);
        self.rubies.append(&mut other.rubies);
        if let Some(origin) = &mut self.origin {
            origin.unterminated = other.origin.is_some_and(|last| last.unterminated);
        }
    }

    /// Gives the old and new link target of each renamed bookmark.
    fn rename_clashing_bookmarks(&self, other: &mut Document) -> HashMap<String, String> {
        let taken: HashSet<&str> = self.bookmarks.iter().map(|bookmark| bookmark.name.as_str()).collect();
        let mut renamed = HashMap::new();
        for bookmark in other.bookmarks.iter_mut().filter(|bookmark| taken.contains(bookmark.name.as_str())) {
            let name = format!("{}_{}", bookmark.name, self.bookmarks.len() + 1);
            renamed.insert(format!("#{}", bookmark.name), format!("#{name}"));
            bookmark.name = name;
        }
        renamed
    }

    fn import_styles(&mut self, other: &Document, renamed_links: &HashMap<String, String>) -> Translation {
        let (from, to) = (&other.styles, &mut self.styles);
        let names: Vec<NameId> =
            from.names().map(|name| to.intern_name(renamed_links.get(name).map_or(name, String::as_str))).collect();
        let fonts: Vec<_> = from.fonts().map(|font| to.intern_font(font.clone())).collect();
        let tab_stops: Vec<_> = from.tab_stops().map(|stops| to.intern_tab_stops(stops)).collect();
        let chars = from.chars().copied().map(|mut style| {
            let used_names = [&mut style.name, &mut style.language, &mut style.link];
            used_names.into_iter().flatten().for_each(|id| *id = names[id.index()]);
            let used_fonts = [&mut style.font, &mut style.east_asian_font, &mut style.complex_font];
            used_fonts.into_iter().flatten().for_each(|id| *id = fonts[id.index()]);
            style.ruby = style.ruby.map(|id| RubyId::from_index(self.rubies.len() + id.index()));
            style.unknown = UnknownTag::default();
            to.intern_char(style)
        });
        let chars = chars.collect();
        let paragraphs = from.paragraphs().copied().map(|mut style| {
            [&mut style.name, &mut style.code_language].into_iter().flatten().for_each(|id| *id = names[id.index()]);
            style.tab_stops = tab_stops[style.tab_stops.index()];
            if let Some(item) = &mut style.list {
                item.list = ListId::from_index(self.lists.len() + item.list.index());
            }
            style.unknown = UnknownTag::default();
            to.intern_paragraph(style)
        });
        Translation {
            chars,
            paragraphs: paragraphs.collect(),
            cells: from
                .cells()
                .map(|style| to.intern_cell(CellStyle { unknown: UnknownTag::default(), ..*style }))
                .collect(),
            first_note: self.notes.len(),
            first_attachment: self.attachments.len(),
            first_bookmark: self.bookmarks.len(),
        }
    }
}

impl Translation {
    fn bookmark(&self, id: &mut BookmarkId) {
        *id = BookmarkId::from_index(self.first_bookmark + id.index());
    }

    fn inline(&self, inline: &mut Inline) {
        match inline {
            Inline::Attachment(id) => *id = AttachmentId::from_index(self.first_attachment + id.index()),
            Inline::Note(id) | Inline::CommentStart(id) => *id = NoteId::from_index(self.first_note + id.index()),
            Inline::BookmarkStart(id) | Inline::BookmarkEnd(id) => self.bookmark(id),
            Inline::Field(_) | Inline::ColumnBreak => {}
        }
    }

    /// Unknown data is tied to its own document's numbering, so the tags are cleared.
    fn apply(&self, block: &mut Block) {
        match block {
            Block::Paragraph(paragraph) => {
                paragraph.unknown = UnknownTag::default();
                paragraph.style = self.paragraphs[paragraph.style.index()];
                paragraph.mark_style = self.chars[paragraph.mark_style.index()];
                for run in &mut paragraph.runs {
                    run.style = self.chars[run.style.index()];
                    run.inline.iter_mut().for_each(|inline| self.inline(inline));
                }
            }
            Block::Table(table) => {
                table.unknown = UnknownTag::default();
                for row in &mut table.rows {
                    row.unknown = UnknownTag::default();
                    for cell in &mut row.cells {
                        cell.unknown = UnknownTag::default();
                        cell.style = self.cells[cell.style.index()];
                    }
                }
            }
            Block::SectionBreak(section) => section.unknown = UnknownTag::default(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Bookmark, Note, NoteKind, Paragraph};

    fn with_note_and_link(text: &str) -> Document {
        let mut document = Document::new();
        document.styles.intern_name(text);
        let target = document.styles.intern_name("#top");
        let link = document.styles.change_char(CharStyleId::DEFAULT, |style| style.link = Some(target));
        let note = document.add_note(Note::new(NoteKind::Footnote, vec![Paragraph::plain(text).into()]));
        let top = document.add_bookmark(Bookmark::new("top"));
        let mut paragraph = Paragraph::default();
        paragraph.push_inline(Inline::BookmarkStart(top), link);
        paragraph.push_inline(Inline::Note(note), link);
        document.body.push(paragraph.into());
        document
    }

    #[test]
    fn appended_notes_and_links_keep_their_targets() {
        let mut joined = with_note_and_link("first");
        joined.append(with_note_and_link("second"));
        joined.validate().unwrap();
        let spans: Vec<_> = joined.paragraphs().last().unwrap().spans().collect();
        let (Some(Inline::BookmarkStart(top)), Some(Inline::Note(note))) = (spans[0].inline, spans[1].inline) else {
            panic!("the inlines changed kind");
        };
        assert_eq!(joined[note].blocks[0].as_paragraph().unwrap().text(), "second");
        assert_eq!(joined[top].name, "top_2");
        assert_eq!(&joined.styles[joined.styles[spans[1].style].link.unwrap()], "#top_2");
    }
}
