//! Walks the tree without recursion, and works out each element's style.

mod boxes;

use docarc_codec::{Limits, LossKind, Report, Result};
use docarc_model::{CharStyle, CharStyleId, Document, Length, NoteId};
use rustc_hash::FxHashSet;

use super::head::Head;
use super::hints::write_hints;
use super::lists::{Lists, WordLists};
use super::notes::Targets;
use super::resources::Resources;
use super::story::Story;
use super::tables::OpenTable;
use crate::css::{Cascade, Display, Inherited, compute};
use crate::dom::{Kind, NodeRef};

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
        // Nearly every site has some, so as a loss it would leave a strict conversion nothing to take.
        if own.has_unsupported {
            self.report.warn("the page's CSS uses positioning, var() or calc(), which are passed over");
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
