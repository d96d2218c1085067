//! Keeps two editors from changing one file. The system frees a lock when its holder ends, however it ends.

use std::fs::{self, File, TryLockError};
use std::io::Write;
use std::path::{Path, PathBuf};

use crate::{StateFolder, name_for, platform};

/// Who has a file, in words.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Holder(pub String);

/// The right to edit a file.
///
/// A lock in the state folder covers the name, which outlasts saves and needs no file. A lock on the file itself is
/// seen by other users too.
#[derive(Debug)]
pub struct FileLock {
    name: Option<(PathBuf, File)>,
    content: Option<File>,
}

impl FileLock {
    /// Locks a resolved path. Where the system has no locks, editing goes on without.
    pub fn acquire(state: &StateFolder, path: &Path) -> Result<Self, Holder> {
        let mut lock = Self { name: lock_name(state.folder("locks").join(name_for(path)))?, content: None };
        lock.renew(path)?;
        Ok(lock)
    }

    /// Locks the file that a save has put in the place of the old one.
    pub fn renew(&mut self, path: &Path) -> Result<(), Holder> {
        self.content = None;
        let Some(file) = platform::hold(path) else { return Ok(()) };
        if let Err(TryLockError::WouldBlock) = file.try_lock() {
            return Err(Holder(platform::locker(&file).unwrap_or_else(|| "another user or program".into())));
        }
        self.content = Some(file);
        Ok(())
    }
}

fn lock_name(path: PathBuf) -> Result<Option<(PathBuf, File)>, Holder> {
    let open = || {
        platform::create_private_folder(path.parent()?).ok()?;
        platform::private_options().read(true).write(true).create(true).open(&path).ok()
    };
    let Some(mut file) = open() else { return Ok(None) };
    if let Err(TryLockError::WouldBlock) = file.try_lock() {
        let holder = fs::read_to_string(&path).ok().filter(|holder| !holder.is_empty());
        return Err(Holder(holder.unwrap_or_else(|| "another editor".into())));
    }
    let user = ["USER", "LOGNAME", "USERNAME"].into_iter().find_map(|name| std::env::var(name).ok());
    let holder = format!("{}@{} (process {})", user.unwrap_or_default(), platform::host_name(), std::process::id());
    // The lock holds without the holder's name.
    let _ = file.set_len(0).and_then(|()| file.write_all(holder.trim_start_matches('@').as_bytes()));
    Ok(Some((path, file)))
}

impl Drop for FileLock {
    fn drop(&mut self) {
        if let Some((path, _)) = &self.name {
            let _ = fs::remove_file(path);
        }
    }
}
