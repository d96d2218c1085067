//! Gathers text into paragraphs by CSS's rules for white space and margins.

use docarc_model::{Block, CharStyleId, Inline, Length, ListItem, Paragraph, Styles};

/// A flow of blocks: the body, a cell, a note or a header.
#[derive(Default)]
pub(super) struct Story {
    pub(super) blocks: Vec<Block>,
    pub(super) open: Paragraph,
    /// Whether the open paragraph shows anything. Until then it may hold bookmarks, which wait for text.
    pub(super) started: bool,
    /// Whether collapsible white space would show here.
    mid_line: bool,
    /// White space and a line break count only if something follows them.
    space: Option<CharStyleId>,
    line_break: Option<CharStyleId>,
    /// What the next paragraph takes over from the boxes that were opened before it.
    pub(super) space_before: Length,
    pub(super) page_break: bool,
    pub(super) unused_item: Option<ListItem>,
}

impl Story {
    fn settle(&mut self) {
        if let Some(style) = self.line_break.take() {
            self.open.push_text("\n", style);
        }
        if let Some(style) = self.space.take() {
            self.open.push_text(" ", style);
        }
        (self.started, self.mid_line) = (true, true);
    }

    pub(super) fn push_text(&mut self, text: &str, style: CharStyleId) {
        if !text.is_empty() {
            self.settle();
            self.open.push_text(text, style);
        }
    }

    pub(super) fn push_object(&mut self, inline: Inline, style: CharStyleId) {
        self.settle();
        self.open.push_inline(inline, style);
    }

    pub(super) fn push_field(&mut self, field: docarc_model::Field, value: &str, style: CharStyleId) {
        self.settle();
        self.open.push_field(field, value, style);
    }

    pub(super) fn push_break(&mut self, style: CharStyleId) {
        self.space = None;
        self.settle();
        (self.line_break, self.mid_line) = (Some(style), false);
    }

    pub(super) fn push_page_break(&mut self, style: CharStyleId) {
        self.space = None;
        self.push_text("\u{c}", style);
        self.mid_line = false;
    }

    pub(super) fn ignores_space(&self) -> bool {
        !self.mid_line || self.space.is_some()
    }

    /// Adds text in which each stretch of white space counts as one space.
    pub(super) fn push_collapsing(&mut self, mut text: &str, style: CharStyleId) {
        while !text.is_empty() {
            let rest = text.trim_ascii_start();
            if rest.len() < text.len() && !self.ignores_space() {
                self.space = Some(style);
            }
            let (words, after) = rest.split_at(single_spaced_length(rest.as_bytes()));
            self.push_text(words, style);
            text = after;
        }
    }

    /// Takes the open paragraph, and starts another.
    pub(super) fn take_paragraph(&mut self) -> Paragraph {
        (self.started, self.mid_line, self.space, self.line_break) = (false, false, None, None);
        let mut paragraph = self.open.take();
        // Word and hand-written pages keep an empty paragraph open with a no-break space.
        if paragraph.text() == "\u{a0}" {
            paragraph.remove(0..paragraph.text().len());
        }
        paragraph
    }

    /// A box's bottom margin collapses with that of its last paragraph.
    pub(super) fn widen_space_after(&mut self, margin: Length, styles: &mut Styles) {
        match self.blocks.last_mut() {
            Some(Block::Paragraph(last)) if styles[last.style].space_after < margin => {
                last.style = styles.change_paragraph(last.style, |style| style.space_after = margin);
            }
            Some(Block::Table(_)) => self.space_before = self.space_before.max(margin),
            _ => {}
        }
    }

    pub(super) fn finish(mut self) -> Vec<Block> {
        if let Some(Block::Paragraph(last)) = self.blocks.last_mut() {
            last.append(&self.open);
        } else if !self.open.is_empty() {
            self.blocks.push(self.open.into());
        }
        self.blocks.shrink_to_fit();
        self.blocks
    }
}

/// How far the text goes with nothing but single spaces between its words.
fn single_spaced_length(bytes: &[u8]) -> usize {
    // Without a branch for each space, whose places no processor can predict.
    let odd = |(&byte, &next): (&u8, &u8)| (byte < b' ') | ((byte == b' ') & (next <= b' '));
    let is_plain = |block: &[u8; 17]| !block[..16].iter().zip(&block[1..]).fold(false, |any, pair| any | odd(pair));
    let mut from = 0;
    loop {
        while bytes[from..].first_chunk().is_some_and(is_plain) {
            from += 16;
        }
        match bytes[from..].iter().zip(bytes.get(from + 1..).unwrap_or(&[])).position(odd) {
            Some(found) if bytes[from + found].is_ascii_whitespace() => return from + found,
            Some(found) => from += found + 1,
            None => return bytes.trim_ascii_end().len(),
        }
    }
}
