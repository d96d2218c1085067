//! Walks the tree without recursion, and turns boxes into paragraphs and tables.

use docarc_codec::{Limits, LossKind, Report, Result};
use docarc_model::{
    Alignment, Block, Border, CharStyle, CharStyleId, Color, Direction, Document, Length, ListItem, NoteId,
    ParagraphStyle, Sides, Table,
};
use rustc_hash::FxHashSet;

use super::head::Head;
use super::hints::write_hints;
use super::lists::{Lists, WordLists};
use super::notes::Targets;
use super::resources::Resources;
use super::story::Story;
use super::tables::OpenTable;
use crate::css::{Align, BoxStyle, Cascade, Display, Inherited, compute};
use crate::dom::{Kind, NodeRef};

/// How far a list's label hangs out of the item.
const LABEL_WIDTH: Length = Length::from_points(18.0);

/// What is to be done when an element ends.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Inline,
    Quotation,
    WordLabel,
    Block,
    List,
    Item,
    Table,
    RowGroup,
    Cell,
    Note(NoteId),
    Header,
    Footer,
}

/// An open element.
pub(super) struct Frame {
    pub(super) style: Inherited,
    /// `style.chars`, once it has been interned.
    chars: Option<CharStyleId>,
    pub(super) role: Role,
    /// The frame of the block that holds this element's text.
    block: usize,
    margin_bottom: Length,
    break_after: bool,
    /// How many blocks the story had when it began.
    blocks_before: usize,
}

pub(super) struct Walker<'a> {
    pub(super) document: Document,
    pub(super) report: &'a mut Report,
    pub(super) resources: Resources<'a>,
    pub(super) targets: Targets,
    pub(super) story: Story,
    /// The notes whose marks have been placed.
    pub(super) placed_notes: FxHashSet<NoteId>,
    /// How many notes and headers are open.
    pub(super) aside_depth: usize,
    /// The label of Word's list paragraph, and whether text goes into it.
    pub(super) label: String,
    pub(super) in_label: bool,
    pub(super) word_list: Option<(u32, u8)>,
    word_lists: WordLists,
    limits: &'a Limits,
    cascade: Cascade,
    frames: Vec<Frame>,
    lists: Lists,
    outer_stories: Vec<(Story, Lists)>,
    /// `None` for those that are nested too deeply.
    tables: Vec<Option<OpenTable>>,
    expansion: u64,
    hints: String,
}

impl<'a> Walker<'a> {
    pub(super) fn new(page: &super::Page<'a>, root: NodeRef<'_>, limits: &'a Limits, report: &'a mut Report) -> Self {
        let (mut document, mut cascade, mut resources) = (Document::new(), Cascade::default(), Resources::new(page));
        Head { cascade: &mut cascade, resources: &mut resources, report }.read(root, page.default_style, &mut document);
        let style = Inherited { room: document.section.text_width(), ..Inherited::default() };
        Self {
            targets: Targets::find(root, &mut document),
            document,
            report,
            resources,
            story: Story::default(),
            placed_notes: FxHashSet::default(),
            aside_depth: 0,
            label: String::new(),
            in_label: false,
            word_list: None,
            word_lists: WordLists::default(),
            limits,
            cascade,
            frames: vec![Frame::new(style, 0)],
            lists: Lists::default(),
            outer_stories: Vec::new(),
            tables: Vec::new(),
            expansion: 0,
            hints: String::new(),
        }
    }

    pub(super) fn read(mut self, root: NodeRef<'_>) -> Result<Document> {
        let mut next = root.first_child();
        while let Some(mut node) = next {
            match node.kind() {
                Kind::Text => self.text(node.text()),
                Kind::Comment => node = self.condition(node),
                Kind::Element if self.enter(node) => {
                    if let Some(child) = node.first_child() {
                        next = Some(child);
                        continue;
                    }
                    self.leave(node)?;
                }
                Kind::Element => {}
            }
            while let (None, Some(parent)) = (node.next(), node.parent()) {
                self.leave(parent)?;
                node = parent;
            }
            next = node.next();
        }
        Ok(self.finish())
    }

    fn finish(mut self) -> Document {
        self.end_paragraph();
        self.document.body = self.story.finish();
        // A note whose mark is hidden, or stands in another note, stays as text.
        for (index, note) in self.document.notes.iter_mut().enumerate() {
            if !self.placed_notes.contains(&NoteId::from_index(index)) {
                self.document.body.append(&mut note.blocks);
            }
        }
        let exhausted = self.cascade.is_exhausted();
        self.report.lose_many(LossKind::Formatting, "style rules that take too long to match", exhausted.into());
        self.document
    }

    pub(super) fn top(&self) -> &Frame {
        &self.frames[self.frames.len() - 1]
    }

    pub(super) fn top_mut(&mut self) -> &mut Frame {
        let last = self.frames.len() - 1;
        &mut self.frames[last]
    }

    /// The style of text in the innermost element.
    pub(super) fn chars(&mut self) -> CharStyleId {
        self.chars_of(self.frames.len() - 1)
    }

    pub(super) fn parent_chars(&mut self) -> CharStyleId {
        self.chars_of(self.frames.len() - 2)
    }

    pub(super) fn restyle_parent(&mut self, change: impl FnOnce(&mut CharStyle)) {
        let parent = self.frames.len() - 2;
        change(&mut self.frames[parent].style.chars);
        self.frames[parent].chars = None;
    }

    pub(super) fn block_mut(&mut self) -> &mut Frame {
        let block = self.top().block;
        &mut self.frames[block]
    }

    fn chars_of(&mut self, frame: usize) -> CharStyleId {
        let frame = &mut self.frames[frame];
        *frame.chars.get_or_insert_with(|| self.document.styles.intern_char(frame.style.chars))
    }

    /// Opens an element, unless nothing inside it is to be read.
    fn enter(&mut self, element: NodeRef<'_>) -> bool {
        self.frames.push(Frame::new(self.top().style.clone(), self.top().block));
        let depth = self.frames.len() - 1;
        let style = &mut self.frames[depth].style;
        self.hints.clear();
        write_hints(element, &mut self.hints);
        let declarations = self.cascade.select(element, &self.hints, &mut style.ancestors);
        let mut own = compute(declarations, style, &mut self.document.styles);
        if !self.targets.bodies.is_empty() && self.targets.bodies.contains_key(&element.id) {
            own.display = Display::Block;
        }
        // Pages hide their body until a script has run.
        if matches!(element.name(), "html" | "body") {
            (own.display, style.visible) = (Display::Block, true);
        }
        if own.display == Display::None || self.replace(element, &own) {
            self.frames.pop();
            return false;
        }
        self.mark_up(element, &own);
        let is_table_part =
            matches!(element.name(), "table" | "thead" | "tbody" | "tfoot" | "tr" | "td" | "th" | "col");
        if own.display != Display::Inline || is_table_part {
            self.end_paragraph();
            self.frames[depth].block = depth;
            self.frames[depth].role = self.open_block(element, &own);
        }
        self.add_bookmark(element);
        true
    }

    fn open_block(&mut self, element: NodeRef<'_>, own: &BoxStyle) -> Role {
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
            self.report.lose_many(LossKind::Structure, "tables nested more than 32 deep", table.is_none().into());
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

    fn leave(&mut self, element: NodeRef<'_>) -> Result<()> {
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
    pub(super) fn end_paragraph(&mut self) {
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

impl Frame {
    fn new(style: Inherited, block: usize) -> Self {
        Self {
            style,
            chars: None,
            role: Role::Inline,
            block,
            margin_bottom: Length::ZERO,
            break_after: false,
            blocks_before: 0,
        }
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
