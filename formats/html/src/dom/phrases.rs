//! Adds text and well-nested formatting straight to the tree, which is most of a long page.
//!
//! Where html5ever's tree builder has just put such content into an element, more of it can only follow it there,
//! and leaves the builder's state as it is.

use html5ever::{LocalName, local_name};

use super::shortcut::{Attributes, Simple};
use super::{Dom, Node, NodeId, ROOT};

/// Bounds how often text is tried again after an element turns out not to be closed.
pub(super) const DEEPEST: usize = 8;

/// Elements that the tree builder opens and closes without a look at any other.
pub(super) fn is_formatting(name: &LocalName) -> bool {
    matches!(
        *name,
        local_name!("font")
            | local_name!("span")
            | local_name!("b")
            | local_name!("i")
            | local_name!("u")
            | local_name!("s")
            | local_name!("em")
            | local_name!("strong")
            | local_name!("strike")
            | local_name!("small")
            | local_name!("big")
            | local_name!("sub")
            | local_name!("sup")
            | local_name!("code")
            | local_name!("tt")
    )
}

/// Elements in which the tree builder follows the rules for the body.
pub(super) fn holds_phrases(name: &LocalName) -> bool {
    is_formatting(name)
        || matches!(*name, local_name!("p") | local_name!("li") | local_name!("td") | local_name!("div"))
}

impl Dom {
    /// Takes text and whole elements off the front of `text`, and appends them to `parent`.
    pub(super) fn take_phrases<'a>(&mut self, parent: NodeId, text: &mut &'a str, attributes: &mut Attributes<'a>) {
        while let Some(rest) = self.phrase(parent, text, attributes) {
            *text = rest;
        }
    }

    fn phrase<'a>(&mut self, parent: NodeId, text: &'a str, attributes: &mut Attributes<'a>) -> Option<&'a str> {
        let sizes = (self.nodes.len(), self.attributes.len(), self.text.len());
        let rest = self.try_phrase(parent, text, attributes);
        if rest.is_none() && self.nodes.len() > sizes.0 {
            self.detach(sizes.0 as NodeId);
            self.nodes.truncate(sizes.0);
            self.attributes.truncate(sizes.1);
            self.text.truncate(sizes.2);
        }
        rest
    }

    fn try_phrase<'a>(
        &mut self,
        mut parent: NodeId,
        mut text: &'a str,
        attributes: &mut Attributes<'a>,
    ) -> Option<&'a str> {
        let mut depth = 0;
        loop {
            match Simple::take(&mut text, attributes)? {
                Simple::Text(plain) => self.insert_text(parent, ROOT, plain),
                Simple::Character(character) => self.insert_text(parent, ROOT, character.encode_utf8(&mut [0; 4])),
                Simple::Start { name, .. } => {
                    let is_void = matches!(name, local_name!("br") | local_name!("img"));
                    if !is_void && (!is_formatting(&name) || depth == DEEPEST) {
                        return None;
                    }
                    let (start, end) = self.store_attributes(attributes.drain(..));
                    let id = self.add(Node { name, start, end, ..Node::default() });
                    self.insert(parent, ROOT, id);
                    if !is_void {
                        (parent, depth) = (id, depth + 1);
                    }
                }
                Simple::End(name) if depth > 0 && self.node(parent).name == name => {
                    (parent, depth) = (self.node(parent).parent, depth - 1);
                }
                Simple::End(_) => return None,
            }
            if depth == 0 {
                return Some(text);
            }
        }
    }
}
