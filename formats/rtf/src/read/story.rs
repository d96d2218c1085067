//! Gathers text into paragraphs, and paragraphs into the body, a note or a header.

use docarc_codec::LossKind;
use docarc_kit::flow::Flow;
use docarc_model::{Block, CharStyleId, Field, Inline, Paragraph};

use super::Parser;
use super::paragraphs::ParagraphState;
use super::rows::Rows;
use super::state::{Closing, Sink};
use super::text::special_character;

#[derive(Default)]
pub(super) struct Story {
    pub(super) flow: Flow,
    pub(super) paragraph: Paragraph,
    pub(super) rows: Rows,
    /// The label that the file spells out for this paragraph.
    pub(super) label: Option<String>,
    /// The content of text boxes, which follows the paragraph that they are anchored in.
    pub(super) floating: Vec<Block>,
    /// The formatting in force at the last text, for a last paragraph that no mark ends.
    last_formatting: Option<ParagraphState>,
}

impl Parser<'_> {
    /// The current character style.
    #[inline]
    pub(super) fn char_style(&mut self) -> CharStyleId {
        let (chars, styles) = (&mut self.state.chars, &mut self.document.styles);
        *chars.id.get_or_insert_with(|| {
            chars.style.link = self.state.link;
            styles.intern_char(chars.style)
        })
    }

    /// Whether content goes into the text, and not into a field's instruction or a deletion.
    #[inline]
    pub(super) fn accepts_content(&mut self) -> bool {
        let chars = &self.state.chars;
        if chars.deleted || chars.revised {
            self.report.lose(LossKind::TrackedChanges, "tracked changes, which were accepted");
        }
        self.state.sink == Sink::Story && !chars.deleted
    }

    #[inline]
    pub(super) fn emit(&mut self, text: &str) {
        if text.is_empty() {
            return;
        }
        let style = self.char_style();
        if self.accepts_content() {
            return self.content().push_text(text, style);
        }
        match self.state.sink {
            Sink::Instruction(field) => self.fields[field as usize].instruction.push_str(text),
            Sink::Value(field) => self.fields[field as usize].push_value(text, style),
            Sink::Label => self.story.label.get_or_insert_default().push_str(text),
            Sink::Story | Sink::Nowhere => {}
        }
    }

    pub(super) fn emit_inline(&mut self, inline: Inline) {
        if self.accepts_content() {
            let style = self.char_style();
            self.content().push_inline(inline, style);
        }
    }

    /// The paragraph, for adding to.
    #[inline]
    pub(super) fn content(&mut self) -> &mut Paragraph {
        if self.story.paragraph.is_empty() {
            self.story.last_formatting = Some(self.state.paragraph);
        }
        &mut self.story.paragraph
    }

    pub(super) fn content_word(&mut self, word: &[u8]) -> bool {
        match word {
            b"par" => self.paragraph_mark(),
            b"sect" if self.outer_stories.is_empty() => self.end_section(false),
            b"column" => self.emit_inline(Inline::ColumnBreak),
            b"chpgn" => self.emit_inline(Inline::Field(Field::PageNumber)),
            b"chdate" | b"chdpl" | b"chdpa" => self.emit_inline(Inline::Field(Field::Date)),
            b"chtime" => self.emit_inline(Inline::Field(Field::Time)),
            b"chftn" | b"ftnalt" => self.note_word(word),
            _ => return special_character(word).map(|character| self.emit(character)).is_some(),
        }
        true
    }

    pub(super) fn paragraph_mark(&mut self) {
        if self.accepts_content() {
            // Some writers mark only the first paragraph of a row as being in it.
            let depth = self.state.paragraph.depth().max(self.story.flow.is_in_row(1).into());
            self.end_paragraph(depth);
        }
    }

    pub(super) fn end_paragraph(&mut self, depth: usize) {
        let mut style = self.state.paragraph.resolve();
        let label = self.story.label.take();
        let mark = self.char_style();
        let mut paragraph = self.story.paragraph.take();
        paragraph.mark_style = self.unlinked(mark);
        if !self.join_list(&mut style, label.as_deref())
            && let Some(label) = label
        {
            // Without a definition, the label is all that is known of the list.
            let mut labelled = Paragraph::default();
            labelled.mark_style = paragraph.mark_style;
            labelled.push_text(&label, paragraph.spans().next().map_or(mark, |span| span.style));
            labelled.append(&paragraph);
            paragraph = labelled;
        }
        paragraph.style = self.document.styles.intern_paragraph(style);
        self.report.lose_many(LossKind::Layout, "the positions of frames", self.state.paragraph.positioned.into());
        self.story.flow.push(paragraph.into(), depth);
        self.place_floating(depth);
    }

    fn unlinked(&mut self, style: CharStyleId) -> CharStyleId {
        if self.state.link.is_none() {
            style
        } else {
            self.document.styles.change_char(style, |style| style.link = None)
        }
    }

    fn place_floating(&mut self, depth: usize) {
        for block in std::mem::take(&mut self.story.floating) {
            self.story.flow.push_finished(block, depth);
        }
    }

    /// Ends the text of a story or section, and gives its blocks.
    pub(super) fn finish_flow(&mut self) -> Vec<Block> {
        if !self.story.paragraph.is_empty() {
            let current = self.state.paragraph;
            self.state.paragraph = self.story.last_formatting.unwrap_or(current);
            self.end_paragraph(self.story.flow.is_in_row(1).into());
            self.state.paragraph = current;
        }
        self.place_floating(0);
        std::mem::take(&mut self.story.flow).finish(self.report)
    }

    /// Starts a note, header or text box, which lasts to the end of the current group.
    pub(super) fn begin_story(&mut self, closing: Closing) {
        self.outer_stories.push(std::mem::take(&mut self.story));
        self.state.paragraph = ParagraphState::default();
        (self.state.closing, self.state.sink, self.state.link, self.state.chars.id) =
            (closing, Sink::Story, None, None);
    }

    pub(super) fn end_story(&mut self) -> Vec<Block> {
        let blocks = self.finish_flow();
        self.story = self.outer_stories.pop().unwrap_or_default();
        blocks
    }
}
