//! What Linux and macOS offer beyond the standard library.

use std::fs::{self, File, Permissions};
use std::io;
use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
use std::path::Path;

use xattr::FileExt;

/// An extended attribute's text. Linux keeps other systems' attributes under `user.`.
pub(crate) fn attribute(path: &Path, name: &str) -> Option<String> {
    let name = if cfg!(target_os = "macos") { name.to_owned() } else { format!("user.{name}") };
    String::from_utf8(xattr::get_deref(path, name).ok()??).ok()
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
        let describes_old_content = name.to_string_lossy().ends_with("com.apple.TextEncoding");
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
