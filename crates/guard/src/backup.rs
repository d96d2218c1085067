//! One document's backup: a locked folder of numbered snapshots and journals.
//!
//! Journal N holds the edits after snapshot N. So the document is the newest snapshot with all journals from its
//! number on, whether or not a compaction came to its end.

use std::fs::{self, File, TryLockError};
use std::io;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use crate::journal::Journal;
use crate::state::{sync_folder, write_in_existing_folder};
use crate::{StateFolder, name_for, platform};

/// A backup that this process holds. Dropping it leaves the files for others to recover.
#[derive(Debug)]
pub struct Backup {
    id: String,
    files: Generations,
    _lock: File,
}

impl Backup {
    /// Makes an empty backup under a name of its own.
    pub fn create(state: &StateFolder) -> io::Result<Self> {
        let backups = state.folder("backups");
        platform::create_private_folder(&backups)?;
        // It gets a listed name only once it is locked, or another editor might take it for abandoned.
        let unlisted = tempfile::Builder::new().prefix(".").rand_bytes(16).tempdir_in(&backups)?;
        let (id, staged) = (name_for(unlisted.path())[..10].to_owned(), unlisted.path().join("new"));
        platform::create_private_folder(&staged)?;
        let lock = open_lock(&staged)?;
        lock.lock()?;
        let folder = backups.join(&id);
        fs::rename(staged, &folder)?;
        sync_folder(&backups);
        Ok(Self { id, files: Generations(folder), _lock: lock })
    }

    /// The ids of all backups, those of living editors included.
    pub fn ids(state: &StateFolder) -> Vec<String> {
        let entries = fs::read_dir(state.folder("backups")).into_iter().flatten().flatten();
        entries.filter_map(|entry| entry.file_name().into_string().ok()).filter(|id| is_id(id)).collect()
    }

    /// Takes hold of a backup, unless a living process has it.
    pub fn claim(state: &StateFolder, id: &str) -> io::Result<Option<Self>> {
        if !is_id(id) {
            return Err(io::ErrorKind::NotFound.into());
        }
        let folder = state.folder("backups").join(id);
        let lock = open_lock(&folder)?;
        // A child process that is being started holds copies of its parent's locks for a moment.
        for pause in [0, 2, 10] {
            std::thread::sleep(Duration::from_millis(pause));
            match lock.try_lock() {
                Ok(()) => return Ok(Some(Self { id: id.to_owned(), files: Generations(folder), _lock: lock })),
                Err(TryLockError::WouldBlock) => {}
                Err(TryLockError::Error(error)) => return Err(error),
            }
        }
        Ok(None)
    }

    /// The name by which users ask for it.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// Its snapshots and journals.
    pub fn files(&self) -> &Generations {
        &self.files
    }

    /// Deletes it. The name goes first, so that half a backup is never offered.
    pub fn discard(self) -> io::Result<()> {
        let unlisted = self.files.0.with_file_name(format!(".{}", self.id));
        fs::rename(&self.files.0, &unlisted)?;
        fs::remove_dir_all(unlisted)
    }
}

fn is_id(name: &str) -> bool {
    !name.is_empty() && name.bytes().all(|byte| byte.is_ascii_alphanumeric())
}

fn open_lock(folder: &Path) -> io::Result<File> {
    platform::private_options().append(true).read(true).create(true).open(folder.join("lock"))
}

/// The numbered files of a backup.
#[derive(Clone, Debug)]
pub struct Generations(PathBuf);

impl Generations {
    fn path(&self, number: u64, kind: &str) -> PathBuf {
        self.0.join(format!("{number}.{kind}"))
    }

    fn numbers(&self, kind: &str) -> impl Iterator<Item = u64> {
        let entries = fs::read_dir(&self.0).into_iter().flatten().flatten();
        entries.filter_map(move |entry| entry.file_name().to_str()?.strip_suffix(kind)?.strip_suffix('.')?.parse().ok())
    }

    /// A number above all that are in use.
    pub fn next_number(&self) -> u64 {
        self.numbers("snapshot").chain(self.numbers("journal")).max().unwrap_or(0).saturating_add(1)
    }

    /// Whether its editor ended before it had stored anything.
    pub fn is_empty(&self) -> bool {
        fs::read_dir(&self.0).is_ok() && self.next_number() == 1
    }

    /// When it last changed.
    pub fn time(&self) -> SystemTime {
        let paths = ["snapshot", "journal"].map(|kind| self.numbers(kind).map(move |number| self.path(number, kind)));
        let times = paths.into_iter().flatten().filter_map(|path| fs::metadata(path).ok()?.modified().ok());
        times.max().unwrap_or(SystemTime::UNIX_EPOCH)
    }

    /// Stores a snapshot, and then removes the files that it replaces. A discarded backup stays discarded.
    pub fn write_snapshot(&self, number: u64, bytes: &[u8]) -> io::Result<()> {
        write_in_existing_folder(&self.path(number, "snapshot"), bytes)?;
        for kind in ["snapshot", "journal"] {
            let older: Vec<_> = self.numbers(kind).filter(|&other| other < number).collect();
            older.into_iter().try_for_each(|older| fs::remove_file(self.path(older, kind)))?;
        }
        Ok(())
    }

    /// Starts the journal that follows a snapshot, which may be yet to be written.
    pub fn start_journal(&self, number: u64) -> io::Result<Journal> {
        Journal::create(&self.path(number, "journal"))
    }

    /// The newest snapshot and the journals that follow it, of those with numbers below `end`.
    pub fn read(&self, end: u64) -> io::Result<(Vec<u8>, Vec<Vec<u8>>)> {
        let newest = self.numbers("snapshot").filter(|&number| number < end).max();
        let first = newest.ok_or_else(|| io::Error::new(io::ErrorKind::NotFound, "the backup has no snapshot"))?;
        let journals = (first..end).map(|number| self.path(number, "journal")).take_while(|path| path.exists());
        Ok((fs::read(self.path(first, "snapshot"))?, journals.map(fs::read).collect::<io::Result<_>>()?))
    }
}
