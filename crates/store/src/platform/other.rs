//! The counterparts of `unix.rs` where only the standard library is at hand.

use std::fs::{self, File};
use std::io;
use std::path::Path;

pub(crate) fn attribute(_: &Path, _: &str) -> Option<String> {
    None
}

pub(crate) fn use_ordinary_permissions(_: &mut tempfile::Builder<'_, '_>, _: bool) {}

pub(crate) fn inherit_metadata(new: &File, old: &Path) -> io::Result<()> {
    new.set_permissions(fs::metadata(old)?.permissions())
}

pub(crate) fn exchange(_: &Path, _: &Path) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}

pub(crate) fn sync_folder(_: &Path) {}
