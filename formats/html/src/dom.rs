//! A page's tree, as html5ever builds it, in a few flat arrays.

use std::borrow::Cow;
use std::cell::{Cell, RefCell};

use docarc_codec::{Error, Limits, LossKind, Report, Result};
use html5ever::interface::{ElementFlags, NodeOrText, QuirksMode, TreeSink};
use html5ever::tendril::StrTendril;
use html5ever::tokenizer::{BufferQueue, TagKind, Token, TokenSink, TokenSinkResult, Tokenizer, TokenizerOpts};
use html5ever::tree_builder::{TreeBuilder, TreeBuilderOpts};
use html5ever::{Attribute, ExpandedName, LocalName, Namespace, QualName, TokenizerResult, local_name, ns};

/// A position in the tree's array. The root is nobody's child or sibling, so its id also stands for "none".
pub(crate) type NodeId = u32;
const ROOT: NodeId = 0;

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Kind {
    #[default]
    Element,
    Text,
    Comment,
}

#[derive(Default)]
struct Node {
    kind: Kind,
    name: LocalName,
    parent: NodeId,
    first: NodeId,
    last: NodeId,
    previous: NodeId,
    next: NodeId,
    depth: u16,
    /// The place among the parent's elements, from 1.
    position: u32,
    /// A range of the text, or for an element of the attributes.
    start: u32,
    end: u32,
}

#[derive(Default)]
pub(crate) struct Dom {
    nodes: Vec<Node>,
    attributes: Vec<(LocalName, u32, u32)>,
    text: String,
}

/// A node with the tree that it stands in.
#[derive(Clone, Copy)]
pub(crate) struct NodeRef<'a> {
    dom: &'a Dom,
    pub(crate) id: NodeId,
}

impl<'a> NodeRef<'a> {
    fn node(self) -> &'a Node {
        &self.dom.nodes[self.id as usize]
    }

    fn at(self, id: NodeId) -> Option<Self> {
        (id != ROOT).then_some(Self { id, ..self })
    }

    pub(crate) fn kind(self) -> Kind {
        self.node().kind
    }

    pub(crate) fn atom(self) -> &'a LocalName {
        &self.node().name
    }

    /// Empty unless it is an element.
    pub(crate) fn name(self) -> &'a str {
        self.atom()
    }

    pub(crate) fn position(self) -> u32 {
        self.node().position
    }

    pub(crate) fn parent(self) -> Option<Self> {
        self.at(self.node().parent)
    }

    pub(crate) fn first_child(self) -> Option<Self> {
        self.at(self.node().first)
    }

    pub(crate) fn next(self) -> Option<Self> {
        self.at(self.node().next)
    }

    pub(crate) fn following(self) -> impl Iterator<Item = Self> {
        std::iter::successors(self.next(), |node| node.next())
    }

    pub(crate) fn previous_element(self) -> Option<Self> {
        let previous = |node: &Self| node.at(node.node().previous);
        std::iter::successors(previous(&self), previous).find(|node| node.kind() == Kind::Element)
    }

    pub(crate) fn children(self) -> impl Iterator<Item = Self> {
        std::iter::successors(self.first_child(), |node| node.next())
    }

    pub(crate) fn descendants(self) -> impl Iterator<Item = Self> {
        std::iter::successors(self.first_child(), move |node| {
            let within = std::iter::successors(Some(*node), |node| node.parent()).take_while(|node| node.id != self.id);
            node.first_child().or_else(|| within.into_iter().find_map(Self::next))
        })
    }

    /// The content of a text or comment.
    pub(crate) fn text(self) -> &'a str {
        let node = self.node();
        if node.kind == Kind::Element { "" } else { &self.dom.text[node.start as usize..node.end as usize] }
    }

    /// All the text inside, as it stands.
    pub(crate) fn inner_text(self) -> String {
        self.descendants().filter(|node| node.kind() == Kind::Text).map(Self::text).collect()
    }

    pub(crate) fn attributes(self) -> impl Iterator<Item = (&'a LocalName, &'a str)> {
        let node = self.node();
        let range = if node.kind == Kind::Element { node.start as usize..node.end as usize } else { 0..0 };
        self.dom.attributes[range]
            .iter()
            .map(|(name, start, end)| (name, &self.dom.text[*start as usize..*end as usize]))
    }

    pub(crate) fn attribute(self, name: &str) -> Option<&'a str> {
        self.attributes().find(|(own, _)| &***own == name).map(|(_, value)| value)
    }

    /// Whether an attribute holds this word.
    pub(crate) fn has_word(self, attribute: &str, word: &str) -> bool {
        self.attribute(attribute)
            .is_some_and(|all| all.split_ascii_whitespace().any(|own| own.eq_ignore_ascii_case(word)))
    }

    /// The digits that open an attribute's value.
    pub(crate) fn number(self, attribute: &str) -> Option<i32> {
        let value = self.attribute(attribute)?.trim();
        let end = value.find(|letter: char| !letter.is_ascii_digit() && letter != '-').unwrap_or(value.len());
        value[..end].parse().ok()
    }
}

impl Dom {
    pub(crate) fn parse(mut text: &str, limits: &Limits, report: &mut Report) -> Result<Self> {
        // Small pieces bound both the parser's copy of the input and the work between checks of the limits.
        const PIECE: usize = 4096;
        const MOST_TEXT: usize = 3 << 30;
        let sink = Sink::default();
        sink.dom.borrow_mut().add(Node::default());
        let builder = TreeBuilder::new(sink, TreeBuilderOpts { scripting_enabled: false, ..Default::default() });
        let guard = Guard { builder, deepest_inline: limits.depth / 2, tokens: 0.into(), skipped: 0.into() };
        let (tokenizer, queue) = (Tokenizer::new(guard, TokenizerOpts::default()), BufferQueue::default());
        while !text.is_empty() {
            let (piece, rest) = text.split_at(text.floor_char_boundary(PIECE));
            text = rest;
            queue.push_back(StrTendril::from_slice(piece));
            while !matches!(tokenizer.feed(&queue), TokenizerResult::Done) {}
            let sink = &tokenizer.sink.builder.sink;
            let dom = sink.dom.borrow();
            limits.check_depth(sink.deepest.get().into())?;
            limits.check_objects(dom.nodes.len() as u64)?;
            limits.check_expansion((dom.nodes.len() as u64).saturating_sub(tokenizer.sink.tokens.get()))?;
            if dom.text.len().saturating_add(rest.len()) > MOST_TEXT {
                return Err(Error::over_limit("the size of a page's text in bytes", MOST_TEXT));
            }
        }
        tokenizer.end();
        report.lose_many(LossKind::Formatting, "formatting that is nested too deeply", tokenizer.sink.skipped.get());
        let mut dom = tokenizer.sink.builder.sink.dom.take();
        dom.number_elements();
        Ok(dom)
    }

    pub(crate) fn root(&self) -> NodeRef<'_> {
        NodeRef { dom: self, id: ROOT }
    }

    fn number_elements(&mut self) {
        for parent in 0..self.nodes.len() {
            let (mut child, mut count) = (self.nodes[parent].first, 0);
            while child != ROOT {
                let node = self.node(child);
                count += u32::from(node.kind == Kind::Element);
                (node.position, child) = (count, node.next);
            }
        }
    }

    fn node(&mut self, id: NodeId) -> &mut Node {
        &mut self.nodes[id as usize]
    }

    fn add(&mut self, node: Node) -> NodeId {
        self.nodes.push(node);
        self.nodes.len() as NodeId - 1
    }

    fn store(&mut self, text: &str) -> (u32, u32) {
        let start = self.text.len() as u32;
        self.text.push_str(text);
        (start, self.text.len() as u32)
    }

    fn store_attributes(&mut self, attributes: Vec<Attribute>) -> (u32, u32) {
        let first = self.attributes.len() as u32;
        for attribute in attributes {
            let (start, end) = self.store(&attribute.value);
            self.attributes.push((attribute.name.local, start, end));
        }
        (first, self.attributes.len() as u32)
    }

    fn detach(&mut self, id: NodeId) {
        let Node { parent, previous, next, .. } = *self.node(id);
        if previous != ROOT {
            self.node(previous).next = next;
        } else if self.node(parent).first == id {
            self.node(parent).first = next;
        }
        if next != ROOT {
            self.node(next).previous = previous;
        } else if self.node(parent).last == id {
            self.node(parent).last = previous;
        }
        let node = self.node(id);
        (node.parent, node.previous, node.next) = (ROOT, ROOT, ROOT);
    }

    /// Puts a node before `next`, or last. Gives its depth.
    fn insert(&mut self, parent: NodeId, next: NodeId, id: NodeId) -> u16 {
        self.detach(id);
        let link = if next == ROOT { &mut self.node(parent).last } else { &mut self.node(next).previous };
        let previous = std::mem::replace(link, id);
        *(if previous == ROOT { &mut self.node(parent).first } else { &mut self.node(previous).next }) = id;
        let depth = self.node(parent).depth.saturating_add(1);
        let node = self.node(id);
        (node.parent, node.previous, node.next, node.depth) = (parent, previous, next, depth);
        depth
    }

    fn insert_text(&mut self, parent: NodeId, next: NodeId, text: &str) {
        let (start, end) = self.store(text);
        let previous = if next == ROOT { self.node(parent).last } else { self.node(next).previous };
        let previous = self.node(previous);
        if previous.kind == Kind::Text && previous.end == start {
            previous.end = end;
        } else {
            let id = self.add(Node { kind: Kind::Text, start, end, ..Node::default() });
            self.insert(parent, next, id);
        }
    }
}

/// Stands between the tokenizer and the tree builder, whose work per tag grows with the depth.
struct Guard {
    builder: TreeBuilder<Handle, Sink>,
    deepest_inline: usize,
    tokens: Cell<u64>,
    skipped: Cell<u64>,
}

impl TokenSink for Guard {
    type Handle = Handle;

    fn process_token(&self, token: Token, line: u64) -> TokenSinkResult<Handle> {
        self.tokens.update(|count| count + 1);
        if let Token::TagToken(tag) = &token
            && tag.kind == TagKind::StartTag
        {
            // Old pages open `font` on every line and never close it.
            let too_deep = usize::from(self.builder.sink.depth.get()) > self.deepest_inline;
            if too_deep && matches!(&*tag.name, "font" | "span" | "b" | "i" | "u" | "em" | "strong" | "small" | "big") {
                self.skipped.update(|count| count + 1);
                return TokenSinkResult::Continue;
            }
            // In XHTML these are empty. Read as HTML, they would swallow the page.
            if tag.self_closing && matches!(&*tag.name, "title" | "script" | "style" | "textarea" | "iframe") {
                return TokenSinkResult::Continue;
            }
        }
        self.builder.process_token(token, line)
    }

    fn end(&self) {
        self.builder.end();
    }

    fn adjusted_current_node_present_but_not_in_html_namespace(&self) -> bool {
        self.builder.adjusted_current_node_present_but_not_in_html_namespace()
    }
}

#[derive(Clone)]
struct Handle {
    id: NodeId,
    namespace: Namespace,
    name: LocalName,
}

impl Handle {
    fn unnamed(id: NodeId) -> Self {
        Self { id, namespace: ns!(), name: local_name!("") }
    }
}

#[derive(Default)]
struct Sink {
    dom: RefCell<Dom>,
    /// The depth of the latest element, and of the deepest.
    depth: Cell<u16>,
    deepest: Cell<u16>,
}

impl Sink {
    fn insert(&self, parent: NodeId, next: NodeId, child: NodeOrText<Handle>) {
        let mut dom = self.dom.borrow_mut();
        match child {
            NodeOrText::AppendText(text) => dom.insert_text(parent, next, &text),
            NodeOrText::AppendNode(node) => {
                self.depth.set(dom.insert(parent, next, node.id));
                self.deepest.update(|deepest| deepest.max(self.depth.get()));
            }
        }
    }
}

impl TreeSink for Sink {
    type Handle = Handle;
    type Output = ();
    type ElemName<'a> = ExpandedName<'a>;

    fn finish(self) {}

    fn parse_error(&self, _: Cow<'static, str>) {}

    fn set_quirks_mode(&self, _: QuirksMode) {}

    fn append_doctype_to_document(&self, _: StrTendril, _: StrTendril, _: StrTendril) {}

    fn get_document(&self) -> Handle {
        Handle::unnamed(ROOT)
    }

    fn elem_name<'a>(&'a self, target: &'a Handle) -> ExpandedName<'a> {
        ExpandedName { ns: &target.namespace, local: &target.name }
    }

    fn create_element(&self, name: QualName, attributes: Vec<Attribute>, _: ElementFlags) -> Handle {
        let mut dom = self.dom.borrow_mut();
        let (start, end) = dom.store_attributes(attributes);
        let id = dom.add(Node { name: name.local.clone(), start, end, ..Node::default() });
        Handle { id, namespace: name.ns, name: name.local }
    }

    fn create_comment(&self, text: StrTendril) -> Handle {
        let mut dom = self.dom.borrow_mut();
        // Only Word's short conditions matter.
        let (start, end) = dom.store(if text.len() < 64 { &text } else { "" });
        Handle::unnamed(dom.add(Node { kind: Kind::Comment, start, end, ..Node::default() }))
    }

    fn create_pi(&self, _: StrTendril, data: StrTendril) -> Handle {
        self.create_comment(data)
    }

    fn append(&self, parent: &Handle, child: NodeOrText<Handle>) {
        self.insert(parent.id, ROOT, child);
    }

    fn append_before_sibling(&self, sibling: &Handle, child: NodeOrText<Handle>) {
        let parent = self.dom.borrow_mut().node(sibling.id).parent;
        self.insert(parent, sibling.id, child);
    }

    fn append_based_on_parent_node(&self, element: &Handle, previous: &Handle, child: NodeOrText<Handle>) {
        let attached = self.dom.borrow_mut().node(element.id).parent != ROOT;
        if attached { self.append_before_sibling(element, child) } else { self.append(previous, child) }
    }

    fn get_template_contents(&self, target: &Handle) -> Handle {
        target.clone()
    }

    fn same_node(&self, one: &Handle, other: &Handle) -> bool {
        one.id == other.id
    }

    fn add_attrs_if_missing(&self, target: &Handle, attributes: Vec<Attribute>) {
        let mut dom = self.dom.borrow_mut();
        if dom.node(target.id).start == dom.node(target.id).end {
            let range = dom.store_attributes(attributes);
            let node = dom.node(target.id);
            (node.start, node.end) = range;
        }
    }

    fn remove_from_parent(&self, target: &Handle) {
        self.dom.borrow_mut().detach(target.id);
    }

    fn reparent_children(&self, node: &Handle, new_parent: &Handle) {
        let mut dom = self.dom.borrow_mut();
        while let child @ 1.. = dom.node(node.id).first {
            dom.insert(new_parent.id, ROOT, child);
        }
    }
}
