//! Everything that the editor stores, as keyed archives. `docs/recovery.md` lists the keys.
//!
//! Files written by any release must stay readable: add keys with defaults, and never change one's meaning.

mod record;
mod snapshot;

use std::path::{Path, PathBuf};

use docarc::{Error, Result};
use docarc_archive::{Decoder, Encoder, Form, Serde};
use docarc_guard::StateFolder;
use docarc_model::Document;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

pub(crate) use record::{TableSizes, encode_record};
pub(crate) use snapshot::{Reference, Restored, encode_reference, encode_snapshot, restore};

use crate::view::View;

const VERSION: u32 = 1;

fn encode(root: &impl Serialize, document: Option<&Document>) -> Result<Vec<u8>> {
    let write = || {
        let mut encoder = Encoder::new();
        encoder.put("version", &VERSION)?;
        encoder.put("root", &Serde(root))?;
        if let Some(document) = document {
            encoder.put_with("document", |encoder| docarc_native::encode(document, encoder))?;
        }
        encoder.finish(Form::Binary)
    };
    write().map_err(Error::malformed)
}

fn decode<T: DeserializeOwned>(bytes: &[u8]) -> Result<(T, Option<Document>)> {
    let decoder = Decoder::new(bytes).map_err(Error::malformed)?;
    if decoder.get::<u32>("version").map_err(Error::malformed)? > VERSION {
        return Err(Error::unsupported("this is from a later release of docarc"));
    }
    let Serde(root) = decoder.get("root").map_err(Error::malformed)?;
    Ok((root, decoder.top().get_with("document", docarc_native::decode).map_err(Error::malformed)?))
}

pub(crate) fn write(path: &Path, value: &impl Serialize) -> Result<()> {
    docarc_guard::write_private(path, &encode(value, None)?).map_err(|error| Error::from(error).in_file(path.display()))
}

/// What cannot be read counts as absent, since none of it is anyone's text.
pub(crate) fn read<T: DeserializeOwned>(path: &Path) -> Option<T> {
    decode(&std::fs::read(path).ok()?).ok().map(|(value, _)| value)
}

/// A path as text, and as bytes too if it is not Unicode.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct StoredPath {
    text: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    bytes: Option<Vec<u8>>,
}

impl StoredPath {
    pub(crate) fn new(path: &Path) -> Self {
        let bytes = path.to_str().is_none().then(|| path.as_os_str().as_encoded_bytes().to_vec());
        Self { text: path.to_string_lossy().into_owned(), bytes }
    }

    pub(crate) fn get(&self) -> PathBuf {
        self.bytes.as_deref().map_or_else(|| self.text.clone().into(), docarc_guard::path_from_bytes)
    }
}

/// Which document something is about.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Identity {
    pub(crate) name: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) path: Option<StoredPath>,
    pub(crate) format: String,
}

/// What a backup holds beside the document.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Status {
    pub(crate) identity: Identity,
    pub(crate) modified: bool,
    pub(crate) view: View,
}

#[derive(Debug, Default, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct Workspace {
    pub(crate) documents: Vec<WorkspaceDocument>,
    pub(crate) panes: Vec<WorkspacePane>,
    pub(crate) focus: usize,
    pub(crate) side_by_side: bool,
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct WorkspaceDocument {
    pub(crate) identity: Identity,
    /// The backup that holds its unsaved changes.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) backup: Option<String>,
    /// The encoding that it was read in.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) encoding: Option<String>,
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct WorkspacePane {
    pub(crate) document: usize,
    pub(crate) view: View,
}

#[derive(Debug, Default, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct Preferences {
    pub(crate) backup_copy: bool,
}

/// The files that were last closed, the latest first.
#[derive(Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Recent {
    files: Vec<StoredPath>,
}

impl Recent {
    const LONGEST: usize = 30;

    pub(crate) fn list(state: &StateFolder) -> Vec<PathBuf> {
        read::<Self>(&state.recent_files()).unwrap_or_default().files.iter().map(StoredPath::get).collect()
    }

    pub(crate) fn add(state: &StateFolder, path: &Path) -> Result<()> {
        let others = Self::list(state).into_iter().filter(|other| other != path);
        let paths = [path.to_owned()].into_iter().chain(others).take(Self::LONGEST);
        write(&state.recent_files(), &Self { files: paths.map(|path| StoredPath::new(&path)).collect() })
    }

    pub(crate) fn clear(state: &StateFolder) -> Result<()> {
        write(&state.recent_files(), &Self::default())
    }
}
