//! A page's tree, as html5ever builds it, in a few flat arrays.

mod parse;
mod phrases;
mod shortcut;
mod sink;

use std::ops::Deref;

use html5ever::LocalName;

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

    #[inline]
    pub(crate) fn attributes(self) -> impl Iterator<Item = (&'a LocalName, &'a str)> {
        self.stored_attributes().iter().map(|(name, start, end)| (name, &self.dom.text[*start as usize..*end as usize]))
    }

    #[inline]
    fn stored_attributes(self) -> &'a [(LocalName, u32, u32)] {
        let node = self.node();
        if node.kind == Kind::Element { &self.dom.attributes[node.start as usize..node.end as usize] } else { &[] }
    }

    #[inline]
    pub(crate) fn attribute(self, name: &str) -> Option<&'a str> {
        let (_, start, end) = self.stored_attributes().iter().find(|(own, ..)| &**own == name)?;
        Some(&self.dom.text[*start as usize..*end as usize])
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

    fn store_attributes(
        &mut self,
        attributes: impl Iterator<Item = (LocalName, impl Deref<Target = str>)>,
    ) -> (u32, u32) {
        let first = self.attributes.len() as u32;
        for (name, value) in attributes {
            let (start, end) = self.store(&value);
            self.attributes.push((name, start, end));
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
