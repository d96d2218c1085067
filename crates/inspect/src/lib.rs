//! One object graph for every kind of Apple archive, read without its classes. Internal to docarc.
//!
//! [`Graph::read`] loads an archive, and a [`View`] shows a part of it. [`diff`] compares two graphs, and [`edit`]
//! changes property lists and keyed archives. Nothing recurses as deep as its input says.

mod diff;
pub mod edit;
mod extract;
mod graph;
mod load;
mod path;
mod show;
mod values;
mod view;
mod words;

use docarc_codec::{Error, ErrorKind, Limits, Source};

pub use diff::{Difference, diff};
pub use extract::Extracted;
pub use graph::{Damage, Graph, Id, Shape, Value};
pub use load::{Kind, Options};
pub use path::Path;
pub use values::{Rgba, varints};
pub use view::View;

/// What to tell the user if a source is a property list whose encoding has to be guessed.
pub fn encoding_warning(source: &Source) -> Option<String> {
    let Kind::Plist(form) = Kind::of(source)? else { return None };
    form.encoding_warning(&source.bytes)
}

/// The same limits, for the property list layer.
pub fn archive_limits(limits: &Limits) -> docarc_archive::Limits {
    let mut converted = docarc_archive::Limits::default();
    (converted.depth, converted.objects) = (limits.depth, limits.objects.try_into().unwrap_or(usize::MAX));
    converted
}

/// An error of the property list layer, with its offset as its place.
pub fn from_archive(error: docarc_archive::Error) -> Error {
    let kind = match error.kind() {
        docarc_archive::ErrorKind::Limit => ErrorKind::OverLimit,
        docarc_archive::ErrorKind::Unsupported => ErrorKind::Unsupported,
        _ => ErrorKind::Malformed,
    };
    error
        .offset()
        .into_iter()
        .fold(Error::new(kind, error.message()), |error, offset| error.at(format!("byte {offset}")))
}
