//! Where other editors leave their files.

use std::fs;
use std::path::{Path, PathBuf};

use super::{Found, is_package, recognize};
use crate::{platform, resolve};

const IN_HOME: &[&str] = &[
    "",
    "tmp",
    ".vim/swap",
    ".vim/tmp",
    ".cache/vim/swap",
    ".local/state/vim/swap",
    ".local/state/nvim/swap",
    ".local/share/nvim/swap",
    ".emacs.d/auto-save",
    ".emacs.d/auto-saves",
    "Library/Application Support/Jedit X/backups",
    "Library/Autosave Information",
    "Library/Containers/com.apple.TextEdit/Data/Library/Autosave Information",
];
const APPLICATION_DATA: &[&str] = &[".config", "Library/Application Support", "AppData/Roaming"];
const VS_CODES: &[&str] = &["Code", "Code - Insiders", "Code - OSS", "VSCodium"];

#[derive(Clone, Debug)]
struct Place {
    folder: PathBuf,
    depth: usize,
    /// Holds other users' files too.
    shared: bool,
}

/// The folders to search. The default is none.
#[derive(Clone, Debug, Default)]
pub struct Places(Vec<Place>);

impl Places {
    /// The current folder, and the folders that the editors use unless they are told otherwise.
    pub fn usual() -> Self {
        let mut places = Self::default();
        places.add(Path::new("."));
        if let Some(home) = std::env::home_dir() {
            IN_HOME.iter().for_each(|folder| places.add(&home.join(folder)));
            for data in APPLICATION_DATA {
                let folders = VS_CODES.iter().map(|name| home.join(data).join(name).join("Backups"));
                places.0.extend(folders.map(|folder| Place { folder, depth: 2, shared: false }));
            }
        }
        let lasting = std::env::var_os("TMPDIR").is_none().then(|| "/var/tmp".into());
        let temporary = lasting.into_iter().chain([std::env::temp_dir()]);
        places.0.extend(temporary.map(|folder| Place { folder, depth: 0, shared: true }));
        places
    }

    /// Adds one folder, without those in it.
    pub fn add(&mut self, folder: &Path) {
        self.0.push(Place { folder: folder.to_owned(), depth: 0, shared: false });
    }

    /// Adds a folder with all that is below it. Symbolic links are not followed.
    pub fn add_tree(&mut self, folder: &Path) {
        self.0.push(Place { folder: folder.to_owned(), depth: usize::MAX, shared: false });
    }

    /// Finds the work of editors that no longer run.
    pub fn search(&self) -> Vec<Found> {
        let mut waiting: Vec<_> =
            self.0.iter().map(|place| Place { folder: resolve(&place.folder), ..place.clone() }).collect();
        let mut found = Vec::new();
        while let Some(Place { folder, depth, shared }) = waiting.pop() {
            for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
                let (path, Ok(kind)) = (entry.path(), entry.file_type()) else { continue };
                if kind.is_dir() && depth > 0 && !is_package(&path) {
                    waiting.push(Place { folder: path, depth: depth - 1, shared });
                } else if !kind.is_symlink() {
                    let is_ours = |_: &Found| !shared || entry.metadata().is_ok_and(|file| platform::is_ours(&file));
                    found.extend(recognize(&path).filter(is_ours));
                }
            }
        }
        found.sort_by(|one, other| one.file.cmp(&other.file));
        found.dedup_by(|one, other| one.file == other.file);
        found
    }
}
