//! Finds footnotes, endnotes and comments as our pages, Word's, LibreOffice's and pandoc's mark them.

use docarc_model::{Document, Note, NoteId, NoteKind, Timestamp};
use html5ever::local_name;
use rustc_hash::{FxHashMap, FxHashSet};

use super::resources::decoded;
use crate::dom::{NodeId, NodeRef};

/// What the links within a page lead to.
#[derive(Default)]
pub(super) struct Targets {
    /// The names that links point to.
    pub(super) linked: FxHashSet<String>,
    /// The elements that are notes' marks.
    pub(super) marks: FxHashMap<NodeId, NoteId>,
    /// The elements that hold notes' texts.
    pub(super) bodies: FxHashMap<NodeId, NoteId>,
}

impl Targets {
    pub(super) fn find(root: NodeRef<'_>, document: &mut Document) -> Self {
        let (mut targets, mut marks) = (Self::default(), Vec::new());
        for link in root.descendants().filter(|node| *node.atom() == local_name!("a")) {
            let Some(name) = link.attribute("href").and_then(|href| href.strip_prefix('#')) else { continue };
            match note_of(link, name) {
                Some((id, kind)) => marks.push((link.id, id, kind)),
                None if is_back_link(link) => {}
                None => drop(targets.linked.insert(decoded(name))),
            }
        }
        if marks.is_empty() {
            return targets;
        }
        let holders = root.descendants().filter(|node| matches!(node.name(), "li" | "div" | "aside" | "p" | "section"));
        let by_id: FxHashMap<_, _> = holders.filter_map(|node| Some((node.attribute("id")?, node))).collect();
        for (mark, id, kind) in marks {
            let Some(body) = by_id.get(id) else { continue };
            let note = *targets.bodies.entry(body.id).or_insert_with(|| {
                let mut note = Note::new(kind, Vec::new());
                note.mark = body.attribute("data-mark").unwrap_or("").to_owned();
                note.author = body.attribute("data-author").unwrap_or("").to_owned();
                note.date = body.attribute("data-date").and_then(Timestamp::parse);
                document.add_note(note)
            });
            targets.marks.insert(mark, note);
        }
        targets
    }
}

/// If the link is a note's mark, the id of the element with the note's text.
fn note_of<'a>(link: NodeRef<'_>, name: &'a str) -> Option<(&'a str, NoteKind)> {
    let numbered =
        |prefix| name.strip_prefix(prefix).is_some_and(|rest| rest.starts_with(|next: char| next.is_ascii_digit()));
    let marked = link.has_word("role", "doc-noteref")
        || link.has_word("epub:type", "noteref")
        || link.attribute("data-footnote-ref").is_some()
        || ["footnote-ref", "footnoteRef"].iter().any(|class| link.has_word("class", class));
    let id = match () {
        () if numbered("_ftn") || numbered("_edn") => &name[1..],
        () if numbered("sdfootnote") || numbered("sdendnote") => name.strip_suffix("sym")?,
        () => marked.then_some(name)?,
    };
    let kind = match () {
        () if id.starts_with("edn") || id.contains("endnote") => NoteKind::Endnote,
        () if id.starts_with("comment") => NoteKind::Comment,
        () => NoteKind::Footnote,
    };
    Some((id, kind))
}

pub(super) fn is_back_link(link: NodeRef<'_>) -> bool {
    let href = link.attribute("href").unwrap_or("");
    link.has_word("role", "doc-backlink")
        || link.attribute("data-footnote-backref").is_some()
        || ["footnote-back", "footnote-backref", "sdfootnotesym", "sdendnotesym"]
            .iter()
            .any(|class| link.has_word("class", class))
        || href.starts_with("#_ftnref")
        || href.starts_with("#_ednref")
}
