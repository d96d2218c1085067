//! An input, gathered from wherever it was kept.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use docarc_model::Bytes;

/// Gives a document the files beside it, such as a page's pictures.
pub trait Neighbours: Send + Sync {
    /// The file at a relative path with `/` separators, unless it is missing or outside the document's folder.
    fn read(&self, relative_path: &str) -> Option<Bytes>;
}

/// Files held in memory, by their paths.
impl Neighbours for BTreeMap<String, Bytes> {
    fn read(&self, relative_path: &str) -> Option<Bytes> {
        self.get(relative_path).cloned()
    }
}

/// Everything that a reader may look at.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Source {
    /// The file's name without its folder, or empty.
    pub name: String,
    /// The file's content. Empty for a folder.
    pub bytes: Bytes,
    /// For a folder, its files by their relative paths with `/` separators.
    pub members: Option<BTreeMap<String, Bytes>>,
    /// The value of the file's `com.apple.TextEncoding` attribute.
    pub text_encoding: Option<String>,
    /// Its Mac resource fork, or nothing.
    pub resource_fork: Bytes,
    /// The Finder's file type, such as `TEXT`.
    pub file_type: Option<[u8; 4]>,
    /// The Finder's code for the program that made it.
    pub creator: Option<[u8; 4]>,
    /// What was wrong with the file that carried the resource fork. It is reported as a loss.
    pub fork_damage: Option<String>,
    /// The files beside it.
    pub neighbours: Option<Arc<dyn Neighbours>>,
}

impl Source {
    /// A file with this name and content.
    pub fn new(name: impl Into<String>, bytes: impl Into<Bytes>) -> Self {
        Self { name: name.into(), bytes: bytes.into(), ..Self::default() }
    }

    /// A folder with this name and these files.
    pub fn folder(name: impl Into<String>, members: BTreeMap<String, Bytes>) -> Self {
        Self { name: name.into(), members: Some(members), ..Self::default() }
    }

    /// Whether the name ends in a dot and one of these, in any case.
    pub fn has_extension(&self, extensions: &[&str]) -> bool {
        let own = self.name.rsplit_once('.').map(|(_, extension)| extension);
        own.is_some_and(|own| extensions.iter().any(|extension| extension.eq_ignore_ascii_case(own)))
    }

    /// A file beside this one. See [`Neighbours::read`].
    pub fn neighbour(&self, relative_path: &str) -> Option<Bytes> {
        self.neighbours.as_ref()?.read(relative_path)
    }
}

impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Source").field("name", &self.name).field("bytes", &self.bytes).finish_non_exhaustive()
    }
}
