//! Where each value of a graph is shown. A shared one is shown where it is nearest the top, and pointed to elsewhere.

use docarc_codec::{Error, Result};

use crate::graph::{Edge, Graph, Id};
use crate::path::push_step;

/// What lies deeper than this continues in a section of its own. jq reads 128 levels of objects.
pub(crate) const SECTION_DEPTH: usize = 48;
/// Longer strings and data are shown once, like objects.
const LONGEST_REPEATED: usize = 256;

#[derive(Clone, Copy)]
struct Home {
    parent: Id,
    position: u32,
    depth: u32,
}

const UNPLACED: u32 = u32::MAX;

/// How a mention of a value is shown.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Mention {
    /// In full, with its children to follow.
    Open,
    /// In full. It has no children.
    Plain,
    /// As a pointer to its place.
    Pointer,
    /// Without its children, which are deeper than was asked for.
    Cut,
}

/// One step of a walk.
#[derive(Clone, Copy)]
pub(crate) enum Event {
    Value {
        parent: Id,
        edge: Edge,
        position: usize,
        depth: usize,
        is_last: bool,
        mention: Mention,
    },
    /// Follows the children of a value that was [`Mention::Open`].
    Close {
        id: Id,
        depth: usize,
    },
}

/// A value of a graph, with everything that it leads to, ready to be shown.
pub struct View<'a> {
    pub(crate) graph: &'a Graph,
    /// The path of the top value, or empty for the root.
    prefix: String,
    max_depth: usize,
    homes: Vec<Home>,
    /// The values that have a place of their own, nearest first.
    pub(crate) order: Vec<Id>,
    /// The first values of the further sections, in the order of their ids.
    pub(crate) sections: Vec<Id>,
}

impl<'a> View<'a> {
    /// A view of the value at a path, down to a depth.
    pub fn new(graph: &'a Graph, path: &crate::Path, max_depth: Option<usize>) -> Result<Self> {
        let prefix = if path.0.is_empty() { String::new() } else { path.to_string() };
        Ok(Self { prefix, ..Self::of(graph, graph.find(path)?, max_depth.unwrap_or(usize::MAX)) })
    }

    fn of(graph: &'a Graph, top: Id, max_depth: usize) -> Self {
        let mut homes = vec![Home { parent: top, position: UNPLACED, depth: 0 }; graph.count()];
        homes[top.index()].position = 0;
        let (mut order, mut sections, mut next) = (vec![top], Vec::new(), 0);
        while let Some(&parent) = order.get(next) {
            next += 1;
            let depth = homes[parent.index()].depth;
            if depth as usize >= max_depth || graph.edges(parent).is_empty() {
                continue;
            }
            if depth > 0 && (depth as usize).is_multiple_of(SECTION_DEPTH) {
                sections.push(parent);
            }
            for (position, child) in (0..).zip(graph.children(parent)) {
                if homes[child.index()].position == UNPLACED {
                    homes[child.index()] = Home { parent, position, depth: depth + 1 };
                    order.push(child);
                }
            }
        }
        sections.sort_unstable();
        Self { graph, prefix: String::new(), max_depth, homes, order, sections }
    }

    /// The value that the view starts at.
    pub fn top(&self) -> Id {
        self.order[0]
    }

    /// Every value once, in the order in which the tree shows them, but nothing inside those that `is_whole` picks.
    pub fn values(&self, is_whole: impl Fn(Id) -> bool) -> Vec<Id> {
        let (mut values, mut pending) = (Vec::with_capacity(self.order.len()), vec![self.top()]);
        while let Some(id) = pending.pop() {
            values.push(id);
            if !is_whole(id) {
                let children = self.graph.children(id).enumerate().rev();
                pending.extend(
                    children.filter(|&(position, child)| self.is_home(id, position, child)).map(|(_, child)| child),
                );
            }
        }
        values
    }

    /// The value that holds this one where it is shown, and its place there.
    pub(crate) fn home(&self, id: Id) -> Option<(Id, usize)> {
        let Home { parent, position, depth } = self.homes[id.index()];
        (depth > 0).then_some((parent, position as usize))
    }

    fn is_home(&self, parent: Id, position: usize, id: Id) -> bool {
        self.home(id) == Some((parent, position))
    }

    /// The section that a value begins.
    pub(crate) fn section(&self, id: Id) -> Option<usize> {
        self.sections.binary_search(&id).ok()
    }

    /// The section in which a value is shown, if it is not the first, and the parents and positions that lead to it.
    pub(crate) fn steps(&self, mut id: Id) -> (Option<usize>, Vec<(Id, usize)>) {
        let mut steps = Vec::new();
        while let (None, Some(home)) = (self.section(id), self.home(id)) {
            steps.push(home);
            id = home.0;
        }
        steps.reverse();
        (self.section(id), steps)
    }

    /// The path of a value. In a further section it starts with `@` and the section's number.
    pub fn path(&self, id: Id) -> String {
        let (section, steps) = self.steps(id);
        let mut path = section.map_or_else(|| self.prefix.clone(), |section| format!("@{section}"));
        steps.into_iter().for_each(|(parent, position)| self.graph.push_step(&mut path, parent, position));
        if path.is_empty() { "/".into() } else { path }
    }

    fn mention(&self, id: Id, is_home: bool) -> Mention {
        let has_children = !self.graph.edges(id).is_empty();
        if !is_home && (has_children || self.graph.byte_len(id) > LONGEST_REPEATED) {
            Mention::Pointer
        } else if !has_children {
            Mention::Plain
        } else if self.homes[id.index()].depth as usize >= self.max_depth {
            Mention::Cut
        } else {
            Mention::Open
        }
    }

    /// Walks one section. `visit` answers whether it wants the children of a value that is open.
    pub(crate) fn walk(&self, top: Id, mut visit: impl FnMut(Event) -> Result<bool>) -> Result<()> {
        let mention = self.mention(top, true);
        let wanted =
            visit(Event::Value { parent: top, edge: Edge::item(top), position: 0, depth: 0, is_last: true, mention })?;
        let mut open = Vec::from_iter((wanted && mention == Mention::Open).then_some((top, 0)));
        while let Some(&(parent, position)) = open.last() {
            let (edges, depth) = (self.graph.edges(parent), open.len());
            let Some(&edge) = edges.get(position) else {
                open.pop();
                visit(Event::Close { id: parent, depth: depth - 1 })?;
                continue;
            };
            open[depth - 1].1 += 1;
            let mention = match self.mention(edge.value, self.is_home(parent, position, edge.value)) {
                Mention::Open if depth >= SECTION_DEPTH => Mention::Pointer,
                mention => mention,
            };
            let is_last = position + 1 == edges.len();
            if visit(Event::Value { parent, edge, position, depth, is_last, mention })? && mention == Mention::Open {
                open.push((edge.value, 0));
            }
        }
        Ok(())
    }
}

impl Graph {
    /// Long keys and short values are repeated wherever they are used, so an output can still outgrow its input.
    #[inline]
    pub(crate) fn check_output(&self, bytes: usize) -> Result<()> {
        let limit = self.weight().saturating_mul(16).saturating_add(32 << 20);
        if bytes <= limit { Ok(()) } else { Err(too_long(limit)) }
    }

    pub(crate) fn push_step(&self, path: &mut String, parent: Id, position: usize) {
        match self.name(self.edges(parent)[position].key) {
            Some(key) if key.starts_with("$$") && crate::words::needs_escape(key) => {
                push_step(path, &format!("${key}"))
            }
            Some(key) => push_step(path, key),
            None => push_step(path, itoa::Buffer::new().format(position)),
        }
    }
}

#[cold]
fn too_long(limit: usize) -> Error {
    Error::over_limit("the size of the output, in which shared keys and values are repeated,", format!("{limit} bytes"))
        .with_hint("show a part with --path or --depth")
}
