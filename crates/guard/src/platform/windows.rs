//! The counterparts of `unix.rs` on Windows. A profile is private to its user already, and handles name no path.

use std::fs::{self, File, Metadata, OpenOptions};
use std::io;
use std::path::{Path, PathBuf};

pub(crate) fn create_private_folder(path: &Path) -> io::Result<()> {
    fs::create_dir_all(path)
}

pub(crate) fn private_options() -> OpenOptions {
    File::options()
}

pub(crate) fn path_from_bytes(bytes: &[u8]) -> PathBuf {
    String::from_utf8_lossy(bytes).into_owned().into()
}

pub(crate) fn host_name() -> String {
    std::env::var("COMPUTERNAME").unwrap_or_default()
}

pub(crate) fn is_ours(_: &Metadata) -> bool {
    true
}

pub(crate) fn is_running(_: u32, _: &str) -> bool {
    false
}

pub(crate) fn identity(_: &Metadata) -> Option<(u64, u64)> {
    None
}

/// An open file would keep others, and our own saves, from replacing it.
pub(crate) fn hold(_: &Path) -> Option<File> {
    None
}

pub(crate) fn present_path(_: &File) -> Option<PathBuf> {
    None
}

pub(crate) fn locker(_: &File) -> Option<String> {
    None
}
