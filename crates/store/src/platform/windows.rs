//! The counterparts of `unix.rs` on Windows.

use std::ffi::{OsString, c_int};
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use crate::forks::{MacAttributes, TEXT_ENCODING};

pub(crate) const SYNC_NEEDS_WRITE_ACCESS: bool = true;

/// The path that a list or another program spells with these bytes.
pub fn path_from_bytes(bytes: &[u8]) -> PathBuf {
    String::from_utf8_lossy(bytes).into_owned().into()
}

/// A Mac that saves to a Windows share leaves its forks and attributes in NTFS streams.
pub(crate) fn mac_attributes(path: &Path) -> Option<MacAttributes> {
    let stream =
        |name: &str| fs::read(OsString::from_iter([path.as_os_str(), ":".as_ref(), name.as_ref()])).unwrap_or_default();
    Some(MacAttributes {
        text_encoding: stream(TEXT_ENCODING),
        resource_fork: stream("AFP_Resource"),
        finder: stream("AFP_AfpInfo").get(16..48).unwrap_or_default().to_vec(),
    })
}

/// A new file takes its access rights from its folder.
pub(crate) fn use_ordinary_permissions(_: &mut tempfile::Builder<'_, '_>, _: bool) {}

pub(crate) fn inherit_metadata(new: &File, old: &Path) -> io::Result<()> {
    new.set_permissions(fs::metadata(old)?.permissions())
}

/// Two names cannot be swapped in one step, so the caller renames twice.
pub(crate) fn exchange(_: &Path, _: &Path) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}

/// A folder cannot be opened to be synced.
pub(crate) fn sync_folder(_: &Path) {}

/// What the C runtime turns Ctrl-C into.
pub(crate) fn ending_signals() -> impl Iterator<Item = c_int> {
    std::iter::once(signal_hook::consts::SIGINT)
}
