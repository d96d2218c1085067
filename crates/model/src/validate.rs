//! Checks the rules that writers rely on.

use std::fmt;

use crate::{Block, Document, Inline, List, Paragraph, Section, Table};

/// A rule of the model that a document breaks.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Invalid(String);

impl fmt::Display for Invalid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Invalid {}

type Checked = Result<(), Invalid>;

fn require(holds: bool, otherwise: &str) -> Checked {
    if holds { Ok(()) } else { Err(Invalid(otherwise.to_owned())) }
}

fn exists(what: &str, indexes: impl IntoIterator<Item = usize>, count: usize) -> Checked {
    match indexes.into_iter().find(|&index| index >= count) {
        Some(index) => Err(Invalid(format!("{what} {index} is used, but the document has only {count}"))),
        None => Ok(()),
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Story {
    Body,
    Aside,
}

impl Document {
    /// Checks that every id points to an entry, that tables nest at most [`Table::MAX_DEPTH`] deep,
    /// that only the body holds notes, and that section breaks stand at its top level.
    /// Writers may panic on a document that fails this.
    pub fn validate(&self) -> Result<(), Invalid> {
        self.check_styles()?;
        for list in &self.lists {
            require(list.levels.len() <= usize::from(List::MAX_LEVELS), "a list has more than nine levels")?;
            let label_styles = list.levels.iter().filter_map(|level| level.label_style);
            exists("character style", label_styles.map(|id| id.index()), self.styles.chars().len())?;
        }
        for (index, bookmark) in self.bookmarks.iter().enumerate() {
            let follows_parent = bookmark.parent.is_none_or(|parent| parent.index() < index);
            require(follows_parent, "a bookmark comes before its parent")?;
        }
        self.notes.iter().try_for_each(|note| self.check_blocks(&note.blocks, Story::Aside, 0))?;
        self.check_section(&self.section)?;
        self.check_blocks(&self.body, Story::Body, 0)
    }

    fn check_styles(&self) -> Checked {
        let styles = &self.styles;
        for style in styles.chars() {
            let names = [style.name, style.language, style.link].into_iter().flatten();
            exists("name", names.map(|id| id.index()), styles.names().len())?;
            let fonts = [style.font, style.east_asian_font, style.complex_font].into_iter().flatten();
            exists("font", fonts.map(|id| id.index()), styles.fonts().len())?;
            exists("ruby", style.ruby.map(|id| id.index()), self.rubies.len())?;
        }
        for style in styles.paragraphs() {
            let names = [style.name, style.code_language].into_iter().flatten();
            exists("name", names.map(|id| id.index()), styles.names().len())?;
            exists("set of tab stops", [style.tab_stops.index()], styles.tab_stops().len())?;
            exists("list", style.list.map(|item| item.list.index()), self.lists.len())?;
            require(style.list.is_none_or(|item| item.level < List::MAX_LEVELS), "a list level is past the ninth")?;
            require(style.heading <= 9, "a heading level is past the ninth")?;
        }
        Ok(())
    }

    fn check_section(&self, section: &Section) -> Checked {
        require(section.columns > 0, "a section has no columns")?;
        section.stories().try_for_each(|story| self.check_blocks(story, Story::Aside, 0))
    }

    fn check_blocks(&self, blocks: &[Block], story: Story, depth: usize) -> Checked {
        blocks.iter().try_for_each(|block| match block {
            Block::Paragraph(paragraph) => self.check_paragraph(paragraph, story),
            Block::Table(table) => {
                require(depth < Table::MAX_DEPTH, "tables are nested too deeply")?;
                table.rows.iter().flat_map(|row| &row.cells).try_for_each(|cell| {
                    require(cell.column_span > 0 && cell.row_span > 0, "a cell covers nothing")?;
                    exists("cell style", [cell.style.index()], self.styles.cells().len())?;
                    self.check_blocks(&cell.blocks, story, depth + 1)
                })
            }
            Block::SectionBreak(section) => {
                require(story == Story::Body && depth == 0, "a section break stands in a table, note or header")?;
                self.check_section(section)
            }
        })
    }

    fn check_paragraph(&self, paragraph: &Paragraph, story: Story) -> Checked {
        exists("paragraph style", [paragraph.style.index()], self.styles.paragraphs().len())?;
        let used = paragraph.runs.iter().map(|run| run.style).chain([paragraph.mark_style]);
        exists("character style", used.map(|id| id.index()), self.styles.chars().len())?;
        paragraph.runs.iter().filter_map(|run| run.inline).try_for_each(|inline| match inline {
            Inline::Attachment(id) => exists("attachment", [id.index()], self.attachments.len()),
            Inline::Note(id) | Inline::CommentStart(id) => {
                require(story == Story::Body, "a note stands in a note or header")?;
                exists("note", [id.index()], self.notes.len())
            }
            Inline::BookmarkStart(id) | Inline::BookmarkEnd(id) => {
                exists("bookmark", [id.index()], self.bookmarks.len())
            }
            Inline::Field(_) | Inline::ColumnBreak => Ok(()),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{CharStyleId, Note, NoteId, NoteKind};

    #[test]
    fn dangling_ids_and_notes_in_notes_are_named() {
        let mut marked = Paragraph::default();
        marked.push_inline(Inline::Note(NoteId::from_index(0)), CharStyleId::DEFAULT);
        let mut document = Document::new();
        document.body.push(marked.clone().into());
        assert_eq!(document.validate().unwrap_err().to_string(), "note 0 is used, but the document has only 0");
        document.add_note(Note::new(NoteKind::Footnote, vec![marked.into()]));
        assert_eq!(document.validate().unwrap_err().to_string(), "a note stands in a note or header");
    }
}
