//! The disk: gathers a [`Source`](docarc_codec::Source) from a path, and saves results atomically. Internal to docarc.

mod forks;
mod keep;
mod load;
mod neighbours;
#[cfg_attr(unix, path = "platform/unix.rs")]
#[cfg_attr(not(unix), path = "platform/other.rs")]
mod platform;
mod save;

pub use forks::adopt_forks;
pub use keep::{leave_backup_copy, sync};
pub use load::{load, load_stream};
pub use save::{Existing, Staged};

use std::path::{Component, Path};

/// The folder that holds a path, which is `.` for a bare name.
fn folder_of(path: &Path) -> &Path {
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
