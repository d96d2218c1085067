//! Carries out the tree builder's instructions.

use std::borrow::Cow;
use std::cell::{Cell, RefCell};

use html5ever::interface::{ElementFlags, NodeOrText, QuirksMode, TreeSink};
use html5ever::tendril::StrTendril;
use html5ever::{Attribute, ExpandedName, LocalName, Namespace, QualName, local_name, ns};

use super::phrases::holds_phrases;
use super::{Dom, Kind, Node, NodeId, ROOT};

#[derive(Clone)]
pub(super) struct Handle {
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
pub(super) struct Sink {
    pub(super) dom: RefCell<Dom>,
    /// The depth of the latest element, and of the deepest.
    pub(super) depth: Cell<u16>,
    pub(super) deepest: Cell<u16>,
    /// The element that the latest text or element was appended to, if it holds phrases.
    pub(super) phrase_parent: Cell<Option<NodeId>>,
}

impl Sink {
    fn insert(&self, parent: NodeId, next: NodeId, child: NodeOrText<Handle>) {
        let mut dom = self.dom.borrow_mut();
        self.phrase_parent.set(None);
        match child {
            NodeOrText::AppendText(text) => dom.insert_text(parent, next, &text),
            NodeOrText::AppendNode(node) => {
                self.depth.set(dom.insert(parent, next, node.id));
                self.deepest.update(|deepest| deepest.max(self.depth.get()));
            }
        }
    }
}

fn pairs(attributes: Vec<Attribute>) -> impl Iterator<Item = (LocalName, StrTendril)> {
    attributes.into_iter().map(|attribute| (attribute.name.local, attribute.value))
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
        let (start, end) = dom.store_attributes(pairs(attributes));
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
        self.phrase_parent.set((parent.namespace == ns!(html) && holds_phrases(&parent.name)).then_some(parent.id));
    }

    fn append_before_sibling(&self, sibling: &Handle, child: NodeOrText<Handle>) {
        let parent = self.dom.borrow_mut().node(sibling.id).parent;
        self.insert(parent, sibling.id, child);
    }

    fn append_based_on_parent_node(&self, element: &Handle, previous: &Handle, child: NodeOrText<Handle>) {
        let attached = self.dom.borrow_mut().node(element.id).parent != ROOT;
        if attached { self.append_before_sibling(element, child) } else { self.insert(previous.id, ROOT, child) }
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
            let range = dom.store_attributes(pairs(attributes));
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
