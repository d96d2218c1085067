//! Paragraphs, headings and code, and the lists and quotations that hold them.

use docarc_codec::{LossKind, Result};
use docarc_html::shapes::{continues_code, is_rule};
use docarc_model::{Alignment, Block, Label, ListItem, NumberFormat, Paragraph, ParagraphStyle};

use super::MarkdownWriter;
use super::escape::{block_marker, longest_backtick_run, push_text};
use super::inline::Place;

const MOST_QUOTES: u8 = 16;

#[derive(Clone, Copy)]
struct OpenItem {
    level: u8,
    /// The width of its marker, by which its content is indented.
    width: usize,
    /// For a numbered list: the next number, and the sign after it.
    count: Option<(i32, char)>,
}

/// What stands at the start of each line.
#[derive(Default)]
pub(super) struct Nesting {
    in_note: bool,
    /// How many quotations hold the lists, and how many are inside the innermost item.
    quotes: u8,
    inner_quotes: u8,
    items: Vec<OpenItem>,
    /// What the next line has in place of the note's and the innermost item's indent.
    note_label: String,
    marker: String,
    pub(super) started: bool,
}

impl Nesting {
    pub(super) fn in_note(number: usize) -> Self {
        Self { in_note: true, note_label: format!("[^{number}]: "), ..Self::default() }
    }

    fn push_prefix(&mut self, out: &mut String) {
        if self.in_note {
            out.push_str(if self.note_label.is_empty() { "    " } else { &self.note_label });
        }
        out.extend(std::iter::repeat_n("> ", self.quotes.into()));
        let indent: usize = self.items.iter().map(|item| item.width).sum();
        out.extend(std::iter::repeat_n(' ', indent - self.marker.len()));
        out.push_str(&self.marker);
        out.extend(std::iter::repeat_n("> ", self.inner_quotes.into()));
        self.note_label.clear();
        self.marker.clear();
    }
}

impl MarkdownWriter<'_, '_> {
    pub(super) fn blocks(&mut self, mut blocks: &[Block]) -> Result<()> {
        while let Some(block) = blocks.first() {
            let mut taken = 1;
            match block {
                Block::Paragraph(paragraph) if self.document.styles[paragraph.style].preformatted => {
                    taken = self.code(blocks)?
                }
                Block::Paragraph(paragraph) => self.paragraph(paragraph),
                Block::Table(table) => self.table(table)?,
                _ => {}
            }
            blocks = &blocks[taken..];
            self.flush_if_full()?;
        }
        Ok(())
    }

    pub(super) fn push_line(&mut self, line: &str) {
        self.nesting.push_prefix(&mut self.out);
        if line.is_empty() {
            self.out.truncate(self.out.trim_end_matches(' ').len());
        }
        self.out.extend([line, "\n"]);
        self.nesting.started = true;
    }

    /// Moves into the containers of the next block, with a blank line where one is needed.
    pub(super) fn start_block(&mut self, quotes: u8, item: Option<ListItem>, label: Option<&Label>) {
        let (nesting, quotes) = (&mut self.nesting, quotes.min(MOST_QUOTES));
        let continues = item.is_some() && label.is_none() && !nesting.items.is_empty() && quotes >= nesting.quotes;
        if !continues && (quotes != nesting.quotes || label.is_none()) {
            nesting.items.clear();
        }
        let in_list = !nesting.items.is_empty();
        let mut sibling = None;
        while let Some(open) =
            nesting.items.pop_if(|open| item.is_some_and(|item| open.level >= item.level + u8::from(continues)))
        {
            sibling = Some(open);
        }
        let opened = item.zip(label).map(|(item, label)| self.open_item(item, label, sibling));
        let nesting = &mut self.nesting;
        let (outer, inner) = if continues { (nesting.quotes, quotes - nesting.quotes) } else { (quotes, 0) };
        (nesting.quotes, nesting.inner_quotes) = (nesting.quotes.min(outer), nesting.inner_quotes.min(inner));
        let tight = in_list && opened.as_ref().is_some_and(|(_, _, follows_tightly)| *follows_tightly);
        if nesting.started && !tight {
            self.push_line("");
        }
        (self.nesting.quotes, self.nesting.inner_quotes) = (outer, inner);
        if let Some((open, marker, _)) = opened {
            self.nesting.items.push(open);
            self.nesting.marker = marker;
        }
    }

    /// The item, its marker, and whether it can follow the line before without a blank one.
    fn open_item(&mut self, item: ListItem, label: &Label, sibling: Option<OpenItem>) -> (OpenItem, String, bool) {
        let format = self.document[item.list].level(item.level).format;
        let before = sibling.map(|sibling| sibling.count);
        if format == NumberFormat::Bullet {
            let same_list = before.is_none_or(|count| count.is_none());
            return (
                OpenItem { level: item.level, width: 2, count: None },
                "- ".to_owned(),
                same_list || item.level > 0,
            );
        }
        let number = label.number.clamp(0, 999_999_998);
        if label.text.trim_matches(['(', ')', '.', ' ']) != number.to_string() {
            self.inlines.losses.lose(LossKind::Formatting, "list labels, which became plain numbers");
        }
        // Renderers count on from the first number. Only another sign starts another list.
        let (sign, follows) = match before.flatten() {
            Some((next, sign)) if next == number => (sign, true),
            Some((_, '.')) => (')', false),
            _ => ('.', number == 1 && item.level > 0),
        };
        let marker = format!("{number}{sign} ");
        (OpenItem { level: item.level, width: marker.len(), count: Some((number + 1, sign)) }, marker, follows)
    }

    /// The label of a paragraph, and its place in a list unless the label can only be text.
    fn list_place(&mut self, style: &ParagraphStyle) -> (Option<ListItem>, Option<Label>) {
        let label = style.list.and_then(|item| self.numbering.next_label(item));
        let listed = |item: &ListItem| match self.document[item.list].level(item.level).format {
            NumberFormat::None => false,
            NumberFormat::Bullet => true,
            _ => style.heading == 0 || item.continuation,
        };
        (style.list.filter(listed), label)
    }

    fn paragraph(&mut self, paragraph: &Paragraph) {
        let style = &self.document.styles[paragraph.style];
        let (item, mut label) = self.list_place(style);
        if style.heading > 0 || memchr::memmem::find(paragraph.text().as_bytes(), b"\n\n").is_none() {
            return self.part(paragraph, style, item, &mut label);
        }
        // Two line breaks in a row look like a new paragraph, and are far neater as one.
        let mut part = Paragraph::new(paragraph.style);
        for span in paragraph.spans() {
            if span.inline.is_some() {
                part.push_span(span);
                continue;
            }
            for (number, text) in span.text.split("\n\n").enumerate() {
                if number > 0 {
                    self.part(&part.take(), style, item, &mut label);
                }
                part.push_text(text, span.style);
            }
        }
        self.part(&part, style, item, &mut label);
    }

    /// The first part that shows anything takes the label.
    fn part(
        &mut self,
        paragraph: &Paragraph,
        style: &ParagraphStyle,
        item: Option<ListItem>,
        label: &mut Option<Label>,
    ) {
        let mut content = std::mem::take(&mut self.content);
        content.clear();
        self.inlines.write(paragraph, if style.heading > 0 { Place::Heading } else { Place::Body }, &mut content);
        if content.is_empty() && is_rule(style) {
            self.start_block(style.quote_depth, item, None);
            // At the top, dashes would open front matter.
            self.push_line(if self.nesting.started { "---" } else { "***" });
        } else if !content.is_empty() {
            let is_aligned = matches!(style.alignment, Alignment::Center | Alignment::End);
            self.inlines.losses.lose_many(LossKind::Formatting, "paragraph alignment", is_aligned.into());
            let label = label.take();
            if let Some(label) = label.as_ref().filter(|_| item.is_none()) {
                prepend_label(&mut content, label);
            }
            self.start_block(style.quote_depth, item, label.as_ref().filter(|_| item.is_some()));
            if style.heading > 0 { self.heading(style.heading, &mut content) } else { self.lines(&content) }
        }
        self.content = content;
    }

    fn heading(&mut self, level: u8, content: &mut String) {
        let unclosed = content.trim_end_matches('#');
        if unclosed.len() < content.len() && (unclosed.is_empty() || unclosed.ends_with([' ', '\t'])) {
            content.insert(unclosed.len(), '\\');
        }
        content.insert_str(0, &"###### "[6 - usize::from(level.min(6))..]);
        self.push_line(content);
    }

    fn lines(&mut self, content: &str) {
        let mut start = 0;
        for end in memchr::memchr_iter(b'\n', content.as_bytes()).chain([content.len()]) {
            let line = content[start..end].trim_start_matches([' ', '\t']);
            start = end + 1;
            let task = [("☐ ", "[ ] "), ("☒ ", "[x] ")]
                .into_iter()
                .find_map(|(sign, task)| Some((task, line.strip_prefix(sign)?)));
            match (task.filter(|_| !self.nesting.marker.is_empty()), block_marker(line)) {
                (Some((task, rest)), _) => self.push_line(&[task, rest].concat()),
                (_, Some(at)) => self.push_line(&[&line[..at], "\\", &line[at..]].concat()),
                _ => self.push_line(line),
            }
        }
    }

    /// Writes the code block that `blocks` starts with. Gives the number of its paragraphs.
    fn code(&mut self, blocks: &[Block]) -> Result<usize> {
        let styles = &self.document.styles;
        let paragraphs = || blocks.iter().map_while(Block::as_paragraph);
        let all_styles = || paragraphs().map(|paragraph| &styles[paragraph.style]);
        let same_block = |(before, next): &(&ParagraphStyle, &ParagraphStyle)| continues_code(before, next);
        let count = 1 + all_styles().zip(all_styles().skip(1)).take_while(same_block).count();
        let mut code = String::new();
        for paragraph in paragraphs().take(count) {
            for span in paragraph.spans().filter(|span| !styles[span.style].hidden) {
                match span.inline {
                    None | Some(docarc_model::Inline::Field(_)) => code.push_str(span.text),
                    Some(_) if span.text.is_empty() => {}
                    Some(_) => self.inlines.losses.lose(LossKind::Structure, "pictures and notes in code blocks"),
                }
            }
            code.push('\n');
        }
        code.retain(|letter| !letter.is_control() || matches!(letter, '\t' | '\n'));
        let Some(first) = all_styles().next() else { return Ok(count) };
        let (item, label) = self.list_place(first);
        self.start_block(first.quote_depth, item, label.as_ref().filter(|_| item.is_some()));
        let fence = "`".repeat(longest_backtick_run(&code).max(2) + 1);
        let language = first.code_language.map_or("", |language| &styles[language]);
        self.push_line(
            &(fence.clone() + &language.replace(|letter: char| letter.is_control() || "`\\& ".contains(letter), "")),
        );
        for line in code.lines() {
            self.push_line(line);
            self.flush_if_full()?;
        }
        self.push_line(&fence);
        Ok(count)
    }
}

pub(super) fn prepend_label(content: &mut String, label: &Label) {
    if !label.text.trim().is_empty() {
        let mut text = String::new();
        push_text(&mut text, label.text.trim(), false, " ");
        content.insert_str(0, &(text + " "));
    }
}
