//! Where the keys and classes of later releases wait between a load and a save.
//!
//! Blocks, rows, cells and styles move about, so each carries a tag that leads to its [`Share`]. Every other object has
//! a fixed path from the nearest of those, or from the document, since the document's tables only grow.

use std::collections::BTreeMap;

use docarc_archive::Kept;
use docarc_model::Document;

/// One step of the path to an object.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Step {
    Key(&'static str),
    Index(usize),
}

/// The path of the archive's top-level keys.
pub(crate) const TOP: Step = Step::Key("$top");

/// What was kept for one object and the untagged objects in it, by their paths.
pub(crate) type Share = BTreeMap<Vec<Step>, Kept>;

/// The content of [`Document::unknown`].
#[derive(Debug, Default, PartialEq)]
pub(crate) struct Shares {
    pub(crate) document: Share,
    pub(crate) tagged: Vec<Share>,
}

impl Shares {
    pub(crate) fn is_empty(&self) -> bool {
        self.tagged.iter().chain([&self.document]).flat_map(Share::values).all(Kept::is_empty)
    }
}

pub(crate) fn top_level_keys(document: &Document) -> Option<&Kept> {
    document.unknown.get::<Shares>()?.document.get([TOP].as_slice())
}
