//! Turns a range of the text into paragraphs and tables.

use std::ops::Range;

use docarc_codec::{LossKind, Report, Result};
use docarc_kit::flow::Flow;
use docarc_model::{Block, CharStyleId, Paragraph};

use super::Parser;
use super::fields::OpenField;
use super::old_lists::OldLists;
use super::paragraphs::Format;
use crate::part::{Story, control};

pub(super) struct OpenStory {
    pub(super) kind: Story,
    pub(super) flow: Flow,
    pub(super) paragraph: Paragraph,
    pub(super) fields: Vec<OpenField>,
    /// The content of text boxes, which follows the paragraph that they are anchored in.
    pub(super) floating: Vec<Block>,
    /// How many bytes the finished paragraphs hold.
    pub(super) progress: usize,
    old_lists: OldLists,
    /// Whether a page break has ended the paragraph before.
    starts_page: bool,
    /// The depths, rising, of the open tables in which a row has ended.
    tables_with_rows: Vec<usize>,
}

impl OpenStory {
    pub(super) fn new(kind: Story) -> Self {
        Self {
            kind,
            flow: Flow::default(),
            paragraph: Paragraph::default(),
            fields: Vec::new(),
            floating: Vec::new(),
            progress: 0,
            old_lists: OldLists::default(),
            starts_page: false,
            tables_with_rows: Vec::new(),
        }
    }

    fn push(&mut self, paragraph: Paragraph, depth: usize) {
        self.progress += paragraph.text().len();
        self.flow.push(paragraph.into(), depth);
        self.floating.drain(..).for_each(|block| self.flow.push_finished(block, depth));
    }

    pub(super) fn finish(mut self, report: &mut Report) -> Vec<Block> {
        if !self.paragraph.is_empty() || !self.floating.is_empty() {
            let paragraph = self.paragraph.take();
            self.push(paragraph, 0);
        }
        for field in self.fields.iter().filter(|field| !field.swallowed().is_empty()) {
            report.lose(LossKind::Damage, "the formatting of text in a field that never ends");
            field.swallowed().lines().for_each(|line| self.flow.push(Paragraph::plain(line).into(), 0));
        }
        self.flow.finish(report)
    }
}

impl<'a> Parser<'a> {
    /// Reads a note, a header or a text box. The range counts from the start of its story.
    pub(super) fn read_story(&mut self, kind: Story, range: Range<usize>) -> Result<Vec<Block>> {
        let mut range = self.file.within(kind, range);
        // Headers and text boxes end in a second paragraph mark, which is no part of them.
        let unit_at = |position: usize| self.pieces.first_in(position..position + 1).map(|piece| piece.first_unit());
        let is_mark = |position| unit_at(position) == Some(control::PARAGRAPH_END.into());
        let is_guarded = matches!(kind, Story::Headers | Story::BodyTextBoxes | Story::HeaderTextBoxes);
        if is_guarded && range.len() > 1 && is_mark(range.end - 1) && is_mark(range.end - 2) {
            range.end -= 1;
        }
        let mut story = OpenStory::new(kind);
        self.read_paragraphs(&mut story, range)?;
        Ok(story.finish(self.report))
    }

    pub(super) fn read_paragraphs(&mut self, story: &mut OpenStory, mut range: Range<usize>) -> Result<()> {
        let first = range.start;
        while let Some(mark) = self.pieces.paragraph_end(range.clone(), &mut self.paragraph_pages) {
            self.work.spend_text(1);
            self.work.check()?;
            let format = self.format_at(&mark);
            let ending = u8::try_from(mark.first_unit()).unwrap_or(u8::MAX);
            let is_mark = matches!(ending, control::PARAGRAPH_END | control::CELL_END | control::PAGE_BREAK);
            self.read_runs(story, range.start..mark.start + usize::from(!is_mark), format.named_style)?;
            let (run, _) = self.run_at(&mark, format.named_style);
            if is_mark {
                self.place_markers(story, range.start.max(mark.start), run.style);
            }
            range.start = mark.end();

            let depth = format.place.depth.max((ending == control::CELL_END).into());
            story.tables_with_rows.truncate(story.tables_with_rows.partition_point(|&open| open <= depth));
            let ends_cell = ending == control::CELL_END || (format.place.ends_inner_cell && depth > 1);
            let is_deleted = !self.accepts(&run);
            if format.place.ends_row && (ends_cell || story.paragraph.text().is_empty()) {
                self.end_row(story, &format, range.clone(), is_deleted);
            } else if ends_cell {
                self.end_paragraph(story, &format, run.style, depth);
                story.flow.end_cell(depth);
            } else if format.place.drop_cap {
                self.report.lose(LossKind::Layout, "drop caps, which became large letters");
            } else if !is_deleted && !story.take_into_instruction("\n") {
                // A break on its own is no paragraph, unless it is all that its section holds.
                let is_break = ending == control::PAGE_BREAK;
                if !is_break || !story.paragraph.is_empty() || (mark.start == first && range.is_empty()) {
                    self.end_paragraph(story, &format, run.style, depth);
                }
                story.starts_page = is_break && !range.is_empty();
            }
        }
        Ok(())
    }

    fn end_paragraph(&mut self, story: &mut OpenStory, format: &Format<'a>, mark: CharStyleId, depth: usize) {
        let mut paragraph = story.paragraph.take();
        (paragraph.style, paragraph.mark_style) = (format.style, mark);
        let place = &format.place;
        let is_heading = self.document.styles[format.style].heading > 0;
        let old_item = self.old_list_item(&mut story.old_lists, place, is_heading);
        let item = old_item.or_else(|| self.list_item(place.list, place.level, mark));
        // Headings are often tied to a list that shows nothing.
        let item = item.filter(|item| !is_heading || !self.document[item.list].level(item.level).template.is_empty());
        let starts_page = std::mem::take(&mut story.starts_page);
        if item.is_some() || starts_page {
            paragraph.style = self.document.styles.change_paragraph(format.style, |style| {
                (style.list, style.page_break_before) = (item, style.page_break_before || starts_page);
            });
        }
        self.report.lose_many(LossKind::Layout, "the positions of frames", place.framed.into());
        story.push(paragraph, depth);
    }

    fn end_row(&mut self, story: &mut OpenStory, format: &Format<'a>, rest: Range<usize>, is_deleted: bool) {
        let (Some(row), depth) = (&format.row, format.place.depth) else { return };
        if is_deleted && story.flow.drop_empty_row(depth) {
            return;
        }
        let next = self.pieces.paragraph_end(rest, &mut self.paragraph_pages);
        let is_last = next.is_none_or(|mark| self.format_at(&mark).place.depth < depth);
        let is_first = story.tables_with_rows.last() != Some(&depth);
        story.tables_with_rows.extend(is_first.then_some(depth));
        let shape = row.shape(is_first, is_last, &mut self.document.styles);
        self.work.spend(shape.cells.len());
        story.flow.end_row(depth, shape);
    }
}
