//! Notices what others do to an open file.

use std::fs::{self, File, Metadata};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use crate::platform;

/// What has become of a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Disk {
    /// Nothing.
    Same,
    /// It was written or replaced.
    Changed,
    /// It is now here.
    Moved(PathBuf),
    /// It was deleted.
    Vanished,
}

#[derive(Debug, PartialEq)]
struct Stamp {
    identity: Option<(u64, u64)>,
    size: u64,
    time: Option<SystemTime>,
}

impl Stamp {
    /// A package's stamp covers its members.
    fn of(path: &Path) -> Option<Self> {
        let own = fs::metadata(path).ok()?;
        let members = own.is_dir().then(|| fs::read_dir(path).ok()).flatten().into_iter().flatten().flatten();
        let all: Vec<Metadata> = members.filter_map(|member| member.metadata().ok()).chain([own.clone()]).collect();
        let time = all.iter().filter_map(|each| each.modified().ok()).max();
        Some(Self { identity: platform::identity(&own), size: all.iter().map(Metadata::len).sum(), time })
    }
}

/// A file as it was at one moment.
#[derive(Debug)]
pub struct Watch {
    stamp: Option<Stamp>,
    handle: Option<File>,
}

impl Watch {
    /// Notes how a file is now. It need not exist.
    pub fn new(path: &Path) -> Self {
        Self { stamp: Stamp::of(path), handle: platform::hold(path) }
    }

    /// Whether there was a file.
    pub fn existed(&self) -> bool {
        self.stamp.is_some()
    }

    /// Compares the file with how it was.
    pub fn check(&self, path: &Path) -> Disk {
        match (Stamp::of(path), &self.stamp) {
            (now, then) if now == *then => Disk::Same,
            (None, Some(then)) => {
                let is_it = |path: &PathBuf| Stamp::of(path).is_some_and(|found| found.identity == then.identity);
                self.handle.as_ref().and_then(platform::present_path).filter(is_it).map_or(Disk::Vanished, Disk::Moved)
            }
            _ => Disk::Changed,
        }
    }
}
