//! A whole document in a backup, and the way from there through the journals.

use docarc::encoding::Encoding;
use docarc::{Error, ErrorKind, ReadOptions, Registry, Result};
use docarc_guard::{Generations, checksum, journal};
use serde::{Deserialize, Serialize};

use super::{Status, StoredPath, record};
use crate::file::PLAIN;
use crate::text::Text;

/// A large file that stands in for a snapshot for the few seconds that it takes to write a real one.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Reference {
    pub(crate) path: StoredPath,
    pub(crate) format: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) encoding: Option<String>,
    pub(crate) checksum: u32,
}

#[derive(Serialize, Deserialize)]
struct Snapshot {
    status: Status,
    plain: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    reference: Option<Reference>,
}

pub(crate) fn encode_snapshot(text: &mut Text, status: &Status) -> Result<Vec<u8>> {
    super::encode(&Snapshot { status: status.clone(), plain: text.is_plain(), reference: None }, Some(text.whole()))
}

pub(crate) fn encode_reference(reference: Reference, status: &Status) -> Result<Vec<u8>> {
    super::encode(
        &Snapshot { status: status.clone(), plain: reference.format == PLAIN, reference: Some(reference) },
        None,
    )
}

impl Reference {
    fn read(&self, plain: bool) -> Result<Text> {
        let (path, mut options) = (self.path.get(), ReadOptions::default());
        options.format = Some(self.format.clone());
        options.encoding = self.encoding.as_deref().and_then(Encoding::for_label);
        let source = docarc::load(&path, &options.limits)?;
        if checksum(&source.bytes) != self.checksum {
            return Err(
                Error::malformed("the file has changed since these edits were made to it").in_file(path.display())
            );
        }
        Ok(Text::new(Registry::new().read(&source, &options)?.document, plain))
    }
}

/// A document as its backup has it.
pub(crate) struct Restored {
    pub(crate) text: Text,
    pub(crate) status: Status,
    /// Whether no damaged tail had to be left out.
    pub(crate) is_whole: bool,
    /// Whether it took a file outside the backup.
    pub(crate) needs_file: bool,
}

/// Replays a backup's files with numbers below `end`.
pub(crate) fn restore(files: &Generations, end: u64) -> Result<Restored> {
    let (snapshot, journals) = files.read(end)?;
    let (Snapshot { mut status, plain, reference }, document) = super::decode(&snapshot)?;
    drop(snapshot);
    let needs_file = document.is_none();
    let mut text = match (document, reference) {
        (Some(document), _) => Text::resume(document, plain),
        (None, Some(reference)) => reference.read(plain)?,
        (None, None) => return Err(Error::malformed("the snapshot holds no document")),
    };
    let mut is_whole = true;
    for bytes in journals.iter() {
        let records;
        (records, is_whole) = journal::read(bytes)?;
        match records.into_iter().try_for_each(|record| record::replay(record, &mut text, &mut status)) {
            Err(error) if error.kind() == ErrorKind::Unsupported => return Err(error),
            replayed => is_whole &= replayed.is_ok(),
        }
        if !is_whole {
            break;
        }
    }
    text.whole().validate().map_err(Error::malformed)?;
    if text.start().path.is_empty() {
        return Err(Error::malformed("the backup holds no paragraph"));
    }
    Ok(Restored { text, status, is_whole, needs_file })
}
