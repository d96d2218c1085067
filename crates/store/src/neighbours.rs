//! The files beside a document.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock};

use docarc_codec::{Limits, Neighbours};
use docarc_model::Bytes;

use crate::load::read_file;

/// The files in a folder, for a document that is to be read as if it lay there.
pub fn neighbours_in(folder: &Path, limits: Limits) -> Arc<dyn Neighbours> {
    Arc::new(Folder::new(folder, limits))
}

/// A folder that no path or link leads out of.
pub(crate) struct Folder {
    path: PathBuf,
    real_path: OnceLock<Option<PathBuf>>,
    limits: Limits,
    /// A page that shows one picture many times holds it once.
    known: Mutex<HashMap<PathBuf, Bytes>>,
}

impl Folder {
    pub(crate) fn new(path: &Path, limits: Limits) -> Self {
        Self { path: path.to_owned(), real_path: OnceLock::new(), limits, known: Mutex::default() }
    }

    /// The real path, if it is that of a regular file in the folder.
    pub(crate) fn confine(&self, path: &Path) -> Option<PathBuf> {
        let root = self.real_path.get_or_init(|| self.path.canonicalize().ok()).as_ref()?;
        path.canonicalize().ok().filter(|real| real.starts_with(root) && real.is_file())
    }
}

impl Neighbours for Folder {
    fn read(&self, relative_path: &str) -> Option<Bytes> {
        let path = self.confine(&self.path.join(relative_path))?;
        let mut known = self.known.lock().ok()?;
        if let Some(bytes) = known.get(&path) {
            return Some(bytes.clone());
        }
        let bytes = Bytes::from(read_file(&path, &self.limits).ok()?);
        known.insert(path, bytes.clone());
        Some(bytes)
    }
}
