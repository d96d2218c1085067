//! Turns block boxes into paragraphs, lists, tables and notes.

use docarc_codec::Result;
use docarc_model::{Alignment, Block, Border, Color, Direction, Length, ListItem, ParagraphStyle, Sides, Table};

use super::{Frame, Role, Walker};
use crate::css::{Align, BoxStyle, Display, Inherited};
use crate::dom::NodeRef;
use crate::read::tables::OpenTable;

/// How far a list's label hangs out of the item.
const LABEL_WIDTH: Length = Length::from_points(18.0);

impl Walker<'_> {
    pub(super) fn open_block(&mut self, element: NodeRef<'_>, own: &BoxStyle) -> Role {
        let frame = self.frames.len() - 1;
        self.frames[frame].blocks_before = self.story.blocks.len();
        self.story.page_break |= own.break_before;
        self.frames[frame].break_after = own.break_after;
        if let Some(role) = self.open_table_part(element, own).or_else(|| self.open_aside(element)) {
            return role;
        }
        if matches!(element.name(), "html" | "body") {
            self.open_page(element, own);
            return Role::Block;
        }
        let style = &mut self.frames[frame].style;
        let margins = own.margin.map(|margin| margin.map_or(Length::ZERO, |margin| style.length(margin)));
        add_box(style, own, margins, self.document.background);
        self.story.space_before = self.story.space_before.max(margins[0]);
        let paragraph = &mut style.paragraph;
        match element.name().as_bytes() {
            &[b'h', digit @ b'1'..=b'6'] => {
                paragraph.heading = element.number("aria-level").map_or(digit - b'0', |level| level.clamp(1, 9) as u8);
            }
            b"blockquote" => paragraph.quote_depth = paragraph.quote_depth.saturating_add(1),
            b"pre" | b"xmp" | b"listing" | b"plaintext" => paragraph.preformatted = true,
            _ => {}
        }
        self.name_paragraph(element);
        self.frames[frame].margin_bottom = margins[2];
        match element.name() {
            "hr" => self.add_rule(own),
            "ol" | "ul" | "dir" | "menu" => {
                self.show_empty_item();
                self.lists.open(element);
                return Role::List;
            }
            _ if own.display == Display::ListItem => return self.open_item(element),
            _ if own.word_list.is_some() => self.word_list = own.word_list,
            _ => {}
        }
        Role::Block
    }

    fn open_page(&mut self, element: NodeRef<'_>, own: &BoxStyle) {
        self.document.background = own.background.or(self.document.background).filter(|&color| color != Color::WHITE);
        self.document.section.vertical |= own.vertical;
        self.document.section.columns = self.document.section.columns.max(own.columns);
        if element.name() == "html" {
            let style = &mut self.top_mut().style;
            style.root_size = style.em();
        }
    }

    fn open_item(&mut self, element: NodeRef<'_>) -> Role {
        self.show_empty_item();
        let frame = self.frames.len() - 1;
        let style = &mut self.frames[frame].style;
        let item = self.lists.item(element, &style.marker, &mut self.document);
        style.paragraph.list = Some(continuing(item));
        self.story.unused_item = Some(item);
        Role::Item
    }

    /// An item without text of its own still shows its label.
    fn show_empty_item(&mut self) {
        if let Some(item) = self.story.unused_item {
            self.story.started = self.document[item.list].level(item.level).format != docarc_model::NumberFormat::None;
            self.end_paragraph();
            self.story.unused_item = None;
        }
    }

    fn add_rule(&mut self, own: &BoxStyle) {
        let line = own.borders().bottom.or(own.borders().top).unwrap_or(Border::THIN);
        self.top_mut().style.paragraph.borders = Sides { bottom: Some(line), ..Sides::default() };
        self.story.started = true;
    }

    fn open_table_part(&mut self, element: NodeRef<'_>, own: &BoxStyle) -> Option<Role> {
        let frame = self.frames.len() - 1;
        if element.name() == "table" {
            self.show_empty_item();
            let style = &mut self.frames[frame].style;
            let table = (self.tables.len() < Table::MAX_DEPTH).then(|| OpenTable::new(element, style, own));
            if table.is_none() {
                docarc_kit::flow::report_too_deep(self.report);
            }
            style.room = table.as_ref().map_or(style.room, |table| table.room(style.room));
            self.tables.push(table);
            return Some(Role::Table);
        }
        let (table, style) = (self.tables.last_mut()?.as_mut()?, &self.frames[frame].style);
        match element.name() {
            "col" => table.add_columns(element, own.width.map_or(Length::ZERO, |width| style.length(width))),
            "tr" => table.start_row(element, style, own),
            "thead" | "tbody" | "tfoot" => {
                table.start_group(element, own);
                return Some(Role::RowGroup);
            }
            "td" | "th" => {
                table.start_cell(element, style, own, &mut self.document.styles);
                self.open_story();
                return Some(Role::Cell);
            }
            _ => return None,
        }
        Some(Role::Block)
    }

    fn open_aside(&mut self, element: NodeRef<'_>) -> Option<Role> {
        let role = match (self.targets.bodies.get(&element.id), element.name()) {
            (Some(&note), _) => Role::Note(note),
            (_, "header") if element.attribute("data-running").is_some() => Role::Header,
            (_, "footer") if element.attribute("data-running").is_some() => Role::Footer,
            _ => return None,
        };
        self.aside_depth += 1;
        self.open_story();
        Some(role)
    }

    fn open_story(&mut self) {
        self.outer_stories.push((std::mem::take(&mut self.story), std::mem::take(&mut self.lists)));
        let paragraph = &mut self.top_mut().style.paragraph;
        let outer = std::mem::take(paragraph);
        (paragraph.direction, paragraph.line_spacing) = (outer.direction, outer.line_spacing);
    }

    fn close_story(&mut self) -> Vec<Block> {
        let (outer, lists) = self.outer_stories.pop().unwrap_or_default();
        self.lists = lists;
        std::mem::replace(&mut self.story, outer).finish()
    }

    pub(super) fn leave(&mut self, element: NodeRef<'_>) -> Result<()> {
        match self.top().role {
            Role::Inline => {}
            Role::Quotation => self.text("”"),
            Role::WordLabel => self.in_label = false,
            role => self.close_block(element, role)?,
        }
        self.frames.pop();
        Ok(())
    }

    fn close_block(&mut self, element: NodeRef<'_>, role: Role) -> Result<()> {
        self.story.started |= !self.label.trim().is_empty();
        self.end_paragraph();
        (self.word_list, self.in_label) = (None, false);
        match role {
            Role::List => self.lists.close(),
            Role::Item => self.show_empty_item(),
            Role::RowGroup => self.tables.last_mut().into_iter().flatten().for_each(|table| table.end_group(element)),
            Role::Cell => {
                let blocks = self.close_story();
                if let Some(Some(table)) = self.tables.last_mut() {
                    table.end_cell(blocks);
                }
            }
            Role::Table => {
                if let Some(Some(table)) = self.tables.pop() {
                    self.expansion = self.expansion.saturating_add(table.expansion);
                    self.limits.check_expansion(self.expansion)?;
                    self.story.blocks.extend(table.finish(&mut self.document.styles).map(Block::from));
                    self.story.space_before = Length::ZERO;
                }
            }
            Role::Note(_) | Role::Header | Role::Footer => self.close_aside(role),
            _ => {}
        }
        let Frame { margin_bottom, break_after, blocks_before, .. } = *self.top();
        if self.story.blocks.len() > blocks_before {
            self.story.widen_space_after(margin_bottom, &mut self.document.styles);
        }
        self.story.page_break |= break_after;
        Ok(())
    }

    fn close_aside(&mut self, role: Role) {
        self.aside_depth -= 1;
        let mut blocks = self.close_story();
        match role {
            Role::Note(note) => {
                docarc_kit::notes::strip_leading_mark(&mut blocks, "");
                self.document.notes[note.index()].blocks = blocks;
            }
            Role::Header => self.document.section.header.default.append(&mut blocks),
            _ => self.document.section.footer.default.append(&mut blocks),
        }
    }

    /// Ends the open paragraph, if it shows anything.
    pub(in crate::read) fn end_paragraph(&mut self) {
        if !self.story.started {
            return;
        }
        let block = self.top().block;
        let mut paragraph = self.story.take_paragraph();
        let first = paragraph.spans().next().map(|span| span.style).filter(|_| paragraph.text().is_empty());
        paragraph.mark_style = first.unwrap_or_else(|| self.chars_of(block));
        let style = self.paragraph_style(block);
        paragraph.style = self.document.styles.intern_paragraph(style);
        self.story.blocks.push(paragraph.into());
    }

    fn paragraph_style(&mut self, block: usize) -> ParagraphStyle {
        let inherited = &self.frames[block].style;
        let mut style = inherited.paragraph;
        style.alignment = match (inherited.align, style.direction == Direction::RightToLeft) {
            (Align::Center, _) => Alignment::Center,
            (Align::Justify, _) => Alignment::Justify,
            (Align::End, _) | (Align::Right, false) | (Align::Left, true) => Alignment::End,
            _ => Alignment::Start,
        };
        style.space_before = std::mem::take(&mut self.story.space_before);
        style.page_break_before = std::mem::take(&mut self.story.page_break) && !self.story.blocks.is_empty();
        // Pages push boxes aside with margins and floats, which must not squeeze the text off the paper.
        let most = inherited.room.scaled(0.75);
        style.start_indent = style.start_indent.clamp(-LABEL_WIDTH - LABEL_WIDTH, most.max(Length::ZERO));
        style.first_line_indent = style.first_line_indent.max(-style.start_indent - LABEL_WIDTH - LABEL_WIDTH);
        if let Some(item) = self.story.unused_item.take() {
            style.list = Some(item);
            if !inherited.marker_inside {
                style.first_line_indent = -LABEL_WIDTH.min(style.start_indent.max(Length::ZERO));
            }
        } else if let Some(list) = self.word_list.take().filter(|_| !self.label.trim().is_empty()) {
            style.list = Some(self.word_lists.item(list, self.label.trim(), &mut self.document));
            // A fragment from the clipboard lacks the sheet that indents it.
            style.start_indent = style.start_indent.max(-style.first_line_indent);
        }
        self.label.clear();
        style
    }
}

fn continuing(mut item: ListItem) -> ListItem {
    (item.continuation, item.restart) = (true, None);
    item
}

/// Gives the paragraphs inside a box its indents, fill and borders.
fn add_box(style: &mut Inherited, own: &BoxStyle, margins: [Length; 4], page: Option<Color>) {
    let paragraph = &mut style.paragraph;
    let sides = if paragraph.direction == Direction::RightToLeft { [1, 3] } else { [3, 1] };
    let [start, end] = sides.map(|side| margins[side] + own.padding[side].unwrap_or_default());
    paragraph.start_indent = paragraph.start_indent + start;
    paragraph.end_indent = (paragraph.end_indent + end)
        .min(style.room.scaled(0.75) - paragraph.start_indent.max(Length::ZERO))
        .max(end.min(Length::ZERO));
    if let Some(fill) = own.background {
        paragraph.background = Some(fill).filter(|&fill| fill != page.unwrap_or(Color::WHITE));
    }
    // A line above or below a box of many paragraphs is not one around each.
    let (outer, borders) = (paragraph.borders, own.borders());
    let framed = outer.left.is_some() && outer.top.is_some() && paragraph.heading == 0;
    let kept = Sides { left: outer.left.filter(|_| paragraph.quote_depth > 0), ..Sides::default() };
    paragraph.borders = match borders != Sides::default() {
        true => borders,
        false if framed => outer,
        false => kept,
    };
}
