//! Archive data that this release does not understand, carried from a load to the next save.

/// The unknown keys and objects of a whole document.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Unknown {}

impl Unknown {
    /// Whether the document has none.
    pub fn is_empty(&self) -> bool {
        true
    }
}

/// Ties a block, row or cell to its share of the document's [`Unknown`], wherever edits move it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct UnknownTag(u32);
