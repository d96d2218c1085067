//! What Linux and macOS offer beyond the standard library.

use std::ffi::{OsStr, c_int};
use std::fs::{self, File, Permissions};
use std::io;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
use std::path::{Path, PathBuf};

use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
use xattr::FileExt;

use crate::forks::{MacAttributes, TEXT_ENCODING};

pub(crate) const SYNC_NEEDS_WRITE_ACCESS: bool = false;
/// macOS shows the native fork as an attribute, and Linux keeps a Mac's attributes under `user.`.
const NAMESPACE: &str = if cfg!(target_os = "macos") { "" } else { "user." };

/// The path that a list or another program spells with these bytes.
pub fn path_from_bytes(bytes: &[u8]) -> PathBuf {
    OsStr::from_bytes(bytes).into()
}

pub(crate) fn mac_attributes(path: &Path) -> Option<MacAttributes> {
    xattr::list_deref(path).ok()?.find(|name| name.to_string_lossy().contains("com.apple."))?;
    let value = |name: &str| xattr::get_deref(path, format!("{NAMESPACE}{name}")).ok().flatten().unwrap_or_default();
    Some(MacAttributes {
        text_encoding: value(TEXT_ENCODING),
        resource_fork: value("com.apple.ResourceFork"),
        finder: value("com.apple.FinderInfo"),
    })
}

/// Makes temporary files as open as ordinary new ones, which the umask narrows.
pub(crate) fn use_ordinary_permissions(builder: &mut tempfile::Builder<'_, '_>, folder: bool) {
    builder.permissions(Permissions::from_mode(if folder { 0o777 } else { 0o666 }));
}

/// Gives a new file the owner, permissions and extended attributes of the one that it replaces.
pub(crate) fn inherit_metadata(new: &File, old: &Path) -> io::Result<()> {
    let metadata = fs::metadata(old)?;
    // Only root may give a file away, and some attributes are the system's, so these are best efforts.
    let _ = fchown(new, Some(metadata.uid()), Some(metadata.gid()));
    for name in xattr::list(old).into_iter().flatten() {
        let describes_old_content = name.to_string_lossy().ends_with(TEXT_ENCODING);
        if let (false, Ok(Some(value))) = (describes_old_content, xattr::get(old, &name)) {
            let _ = new.set_xattr(&name, &value);
        }
    }
    new.set_permissions(metadata.permissions())
}

/// Swaps two names in one step.
#[cfg(any(target_os = "linux", target_os = "macos"))]
pub(crate) fn exchange(first: &Path, second: &Path) -> io::Result<()> {
    use rustix::fs::{CWD, RenameFlags, renameat_with};
    Ok(renameat_with(CWD, first, CWD, second, RenameFlags::EXCHANGE)?)
}

#[cfg(not(any(target_os = "linux", target_os = "macos")))]
pub(crate) fn exchange(_: &Path, _: &Path) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}

/// Makes a rename in a folder last. Some file systems cannot, and the save has then still succeeded.
pub(crate) fn sync_folder(folder: &Path) {
    let _ = File::open(folder).and_then(|folder| folder.sync_all());
}

/// The signals that ask the process to end. One that it was told to ignore, as by `nohup`, stays ignored.
pub(crate) fn ending_signals() -> impl Iterator<Item = c_int> {
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let listed = status.lines().find_map(|line| u64::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
    // Only Linux tells. Elsewhere `nohup` shows by taking the terminal away.
    let ignored = listed.unwrap_or_else(|| u64::from(!io::IsTerminal::is_terminal(&io::stdout())) << (SIGHUP - 1));
    [SIGINT, SIGTERM, SIGHUP].into_iter().filter(move |signal| ignored >> (signal - 1) & 1 == 0)
}
