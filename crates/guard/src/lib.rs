//! The crash guard's files. It stores bytes and knows no documents. Internal to docarc; see `docs/recovery.md`.

mod backup;
pub mod foreign;
pub mod journal;
mod lock;
#[cfg_attr(unix, path = "platform/unix.rs")]
#[cfg_attr(windows, path = "platform/windows.rs")]
mod platform;
mod state;
mod watch;

pub use backup::{Backup, Generations};
pub use lock::{FileLock, Holder};
pub use state::{StateFolder, config_folder, write_private};
pub use watch::{Disk, Watch};

use std::path::{Path, PathBuf};

/// The checksum that journals use.
pub fn checksum(bytes: &[u8]) -> u32 {
    crc32fast::hash(bytes)
}

/// A name for a path, the same in every release: its 64-bit FNV-1a hash.
fn name_for(path: &Path) -> String {
    let step = |hash: u64, byte: &u8| (hash ^ u64::from(*byte)).wrapping_mul(0x100_0000_01b3);
    format!("{:016x}", path.as_os_str().as_encoded_bytes().iter().fold(0xcbf2_9ce4_8422_2325, step))
}

/// The one absolute spelling of a path, even if the file is yet to be made.
pub fn resolve(path: &Path) -> PathBuf {
    let absolute = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let in_folder = || Some(absolute.parent()?.canonicalize().ok()?.join(absolute.file_name()?));
    absolute.canonicalize().ok().or_else(in_folder).unwrap_or(absolute)
}

/// The path whose encoded bytes these are.
pub fn path_from_bytes(bytes: &[u8]) -> PathBuf {
    platform::path_from_bytes(bytes)
}
