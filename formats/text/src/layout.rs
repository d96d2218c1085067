//! Turns blocks into lines.

use docarc_codec::{LossKind, Report, Result};
use docarc_encoding::LineEnd;
use docarc_kit::features::Feature;
use docarc_model::{Block, Blocks, Cell, Document, Inline, NoteId, NoteKind, Numbering, Paragraph, Section, Table};

const PIECE: usize = 64 * 1024;
/// The most tabs that stand for covered or earlier columns, so that a small table cannot make a huge text.
const MOST_PADDING: usize = 64;

/// How lines are ended.
#[derive(Clone, Copy)]
pub(crate) struct LineEnds {
    pub(crate) usual: LineEnd,
    /// Whether a paragraph's own line end counts.
    pub(crate) mixed: bool,
    pub(crate) omit_last: bool,
}

/// Hands the document's text to `emit` in pieces of whole lines, and reports what is left out.
pub(crate) fn lay_out(
    document: &Document,
    ends: LineEnds,
    emit: &mut dyn FnMut(&str) -> Result<()>,
    report: &mut Report,
) -> Result<()> {
    let mut layout = Layout {
        document,
        ends,
        emit,
        report,
        text: String::new(),
        pending: None,
        previous: None,
        blank: true,
        numbering: Numbering::new(&document.lists),
        notes: Vec::new(),
        note_numbers: vec![None; document.notes.len()],
        numbered_notes: 0,
    };
    layout.blocks(&document.body, 0)?;
    layout.notes()?;
    layout.finish()
}

struct Layout<'a> {
    document: &'a Document,
    ends: LineEnds,
    emit: &'a mut dyn FnMut(&str) -> Result<()>,
    report: &'a mut Report,
    text: String,
    /// The end of the current line, which waits because the next cell or the end of the file may take its place.
    pending: Option<LineEnd>,
    previous: Option<LineEnd>,
    /// Whether nothing stands on the current line.
    blank: bool,
    numbering: Numbering<'a>,
    /// The notes in the order of their marks.
    notes: Vec<NoteId>,
    note_numbers: Vec<Option<usize>>,
    numbered_notes: usize,
}

impl Layout<'_> {
    /// `column` is the number of tabs that put a new line under the cell that these blocks are in.
    fn blocks(&mut self, blocks: &[Block], column: usize) -> Result<()> {
        blocks.iter().try_for_each(|block| match block {
            Block::Paragraph(paragraph) => self.paragraph(paragraph, column),
            Block::Table(table) => self.table(table, column),
            _ => Ok(()),
        })
    }

    fn paragraph(&mut self, paragraph: &Paragraph, column: usize) -> Result<()> {
        let styles = &self.document.styles;
        let style = &styles[paragraph.style];
        let hidden = styles[paragraph.mark_style].hidden && paragraph.spans().all(|span| styles[span.style].hidden);
        if !hidden {
            self.start_line(column)?;
            if let Some(label) = style.list.and_then(|item| self.numbering.next_label(item))
                && !label.text.is_empty()
            {
                self.push_text(&label.text, column)?;
                self.push("\t");
            }
        }
        let mut last_ruby = None;
        for span in paragraph.spans() {
            let look = &styles[span.style];
            match span.inline {
                _ if look.hidden => {
                    self.report.lose_many(LossKind::Text, "hidden text", u64::from(!span.text.is_empty()))
                }
                Some(Inline::Attachment(id)) => {
                    let what = if self.document[id].is_picture() { "pictures" } else { "attached files" };
                    self.report.lose(LossKind::Attachment, what);
                }
                Some(Inline::Note(id)) => self.note_mark(id)?,
                Some(Inline::ColumnBreak) if !self.blank => self.push_text("\n", column)?,
                _ => self.push_text(span.text, column)?,
            }
            if std::mem::replace(&mut last_ruby, look.ruby) != look.ruby && look.ruby.is_some() {
                self.report.lose(LossKind::Text, "ruby guides");
            }
        }
        if !hidden {
            self.pending = Some(style.line_end.filter(|_| self.ends.mixed).unwrap_or(self.ends.usual));
        }
        Ok(())
    }

    fn table(&mut self, table: &Table, column: usize) -> Result<()> {
        let cells = || table.rows.iter().flat_map(|row| &row.cells);
        let covered: usize = cells().map(|cell| (cell.row_span as usize).min(table.rows.len())).sum();
        if covered > MOST_PADDING * (cells().count() + table.rows.len()) {
            let mut rows = table.rows.iter();
            return rows.try_for_each(|row| self.row(row.cells.iter().map(|cell| (Some(cell), 1)), column));
        }
        table.grid().try_for_each(|(_, slots)| {
            self.row(slots.iter().map(|slot| (slot.cell.filter(|_| !slot.continued), slot.columns)), column)
        })
    }

    /// Writes cells with their widths in columns.
    fn row<'c>(&mut self, cells: impl Iterator<Item = (Option<&'c Cell>, usize)>, mut column: usize) -> Result<()> {
        self.start_line(column)?;
        let mut tabs = 0;
        for (cell, columns) in cells {
            self.pending = None;
            self.push_tabs(tabs);
            column += tabs;
            self.blocks(cell.map_or(&[], |cell| &cell.blocks), column)?;
            tabs = columns;
        }
        self.pending = Some(self.ends.usual);
        Ok(())
    }

    fn note_mark(&mut self, id: NoteId) -> Result<()> {
        let note = &self.document[id];
        if note.kind == NoteKind::Comment {
            self.report.lose(LossKind::Structure, "comments");
            return Ok(());
        }
        let number = *self.note_numbers[id.index()].get_or_insert_with(|| {
            self.notes.push(id);
            self.numbered_notes += usize::from(note.mark.is_empty());
            self.numbered_notes
        });
        let mut digits = itoa::Buffer::new();
        self.push("[");
        self.push_text(if note.mark.is_empty() { digits.format(number) } else { &note.mark }, 0)?;
        self.push("]");
        Ok(())
    }

    fn notes(&mut self) -> Result<()> {
        for (index, id) in std::mem::take(&mut self.notes).into_iter().enumerate() {
            if index == 0 && !self.blank {
                self.start_line(0)?;
                self.pending = Some(self.ends.usual);
            }
            self.start_line(0)?;
            self.note_mark(id)?;
            let blocks = &self.document[id].blocks;
            // Word's notes begin with the space that follows their mark.
            if Blocks::new(blocks).paragraphs().next().is_some_and(|first| !first.text().starts_with([' ', '\t'])) {
                self.push(" ");
            }
            self.blocks(blocks, 0)?;
            self.pending = Some(self.ends.usual);
        }
        Ok(())
    }

    fn finish(mut self) -> Result<()> {
        let has_content = |story: &&[Block]| Blocks::new(story).paragraphs().any(|one| !one.text().trim().is_empty());
        let dropped = self.document.sections().flat_map(Section::stories).filter(has_content).count();
        Feature::Headers.lose(dropped as u64, self.report);
        Feature::UnknownData.lose((!self.document.unknown.is_empty()).into(), self.report);
        if !self.ends.omit_last {
            self.start_line(0)?;
        }
        (self.emit)(&self.text)
    }

    fn start_line(&mut self, column: usize) -> Result<()> {
        let Some(mut end) = self.pending.take() else { return Ok(()) };
        // CR and then LF would be read as one line end.
        if self.blank && self.previous == Some(LineEnd::Cr) && end == LineEnd::Lf {
            end = LineEnd::CrLf;
        }
        self.text.push_str(end.as_str());
        (self.previous, self.blank) = (Some(end), true);
        if self.text.len() >= PIECE {
            (self.emit)(&self.text)?;
            self.text.clear();
        }
        self.push_tabs(column);
        Ok(())
    }

    fn push_text(&mut self, text: &str, column: usize) -> Result<()> {
        for (line, end) in LineEnd::split(text) {
            self.push(line);
            if end.is_some() {
                self.pending = Some(self.ends.usual);
                self.start_line(column)?;
            }
        }
        Ok(())
    }

    fn push_tabs(&mut self, count: usize) {
        (0..count.min(MOST_PADDING)).for_each(|_| self.push("\t"));
    }

    fn push(&mut self, text: &str) {
        self.text.push_str(text);
        self.blank &= text.is_empty();
    }
}
