//! The disk: gathers a [`Source`](docarc_codec::Source) from a path, and saves results atomically. Internal to docarc.

mod forks;
pub mod interrupt;
mod keep;
mod load;
mod neighbours;
#[cfg_attr(unix, path = "platform/unix.rs")]
#[cfg_attr(windows, path = "platform/windows.rs")]
mod platform;
mod save;
mod temporary;

pub use forks::{adopt_forks, is_sidecar};
pub use keep::{leave_backup_copy, sync};
pub use load::{Loader, is_nib_folder, load, load_stream};
pub use neighbours::neighbours_in;
pub use platform::path_from_bytes;
pub use save::{Existing, Staged};

use std::borrow::Cow;
use std::ffi::OsStr;
use std::fmt::Write;
use std::path::{Component, Path};

/// A file name as text. Bytes that are not UTF-8 are spelled `%E9`, so that different names stay different.
pub fn name_as_text(name: &OsStr) -> Cow<'_, str> {
    if let Some(text) = name.to_str() {
        return text.into();
    }
    let mut text = String::new();
    for chunk in name.as_encoded_bytes().utf8_chunks() {
        text += chunk.valid();
        chunk.invalid().iter().for_each(|byte| _ = write!(text, "%{byte:02X}"));
    }
    text.into()
}

/// The folder that holds a path, which is `.` for a bare name.
pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Whether a relative path names something inside the folder that it is joined to.
fn stays_inside(relative: &Path) -> bool {
    relative.file_name().is_some() && relative.components().all(|part| matches!(part, Component::Normal(_)))
}

/// Whether a folder is one document, and not a collection of them.
fn is_package(folder: &Path) -> bool {
    folder.join("TXT.rtf").is_file()
}
