//! Changes property lists and keyed archives. What an edit does not touch keeps its place, number and text.

mod change;
mod editor;
mod literal;
mod objects;
mod source_code;

use docarc_archive::Form;
use docarc_archive::plist::Plist;
use docarc_codec::{Error, Limits, Result, Source};

pub use literal::{Literal, Type};
pub use source_code::{Notation, spell};

use crate::{Kind, Path, archive_limits, from_archive};

/// What to do at a path.
#[derive(Clone, Copy, Debug)]
pub enum Change<'a> {
    /// Replaces the value. A new key is added; the index past the last, or `+`, appends.
    Set(&'a Literal),
    /// Adds a key that must be new, or an item before the one with this index.
    Insert(&'a Literal),
    /// Adds an item to the array at the path.
    Append(&'a Literal),
    /// Takes the key or the item out.
    Remove,
}

/// Reads a property list in any form. Damage is an error, because what is missing could not be written back.
pub fn read(source: &Source, limits: &Limits) -> Result<(Plist, Form)> {
    let Some(Kind::Plist(form)) = Kind::of(source) else {
        return Err(Error::unsupported("this is no property list or keyed archive")
            .with_hint("`docarc inspect` shows other kinds of archive"));
    };
    let (list, damage) = Plist::salvage_as(&source.bytes, form, &archive_limits(limits)).map_err(from_archive)?;
    match damage.into_iter().next() {
        Some(error) => Err(from_archive(error).with_hint("`docarc inspect` shows what can be read")),
        None => Ok((list, form)),
    }
}

/// The file's bytes after a change. With `raw`, the path goes through the stored table, as `plutil`'s paths do.
pub fn apply(source: &Source, path: &Path, change: Change, options: &crate::Options) -> Result<Vec<u8>> {
    change::apply(source, path, change, options, 0)
}

/// The stored value at a path, in which no reference is followed.
pub fn find_stored(list: &Plist, path: &Path) -> Result<docarc_archive::plist::Id> {
    let (graph, ids) = crate::Graph::of_plist(list, &crate::Options { raw: true, ..Default::default() })?;
    let found = graph.find(path)?;
    list.ids()
        .find(|id| ids[id.index()] == found)
        .ok_or_else(|| Error::unsupported(format!("{path} is not stored as it is shown")))
}
