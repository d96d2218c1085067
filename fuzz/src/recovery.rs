//! Reads unsaved work from a scratch folder.

use std::fs;
use std::time::SystemTime;

use docarc_guard::foreign::{Found, Program};
use docarc_guard::{StateFolder, checksum, journal};

use crate::parts;

/// A journal as it stands. Then a snapshot and records, which get the checksums that let them be replayed.
pub fn backup(data: &[u8]) {
    let _ = journal::read(data);
    let scratch = tempfile::tempdir().unwrap();
    let folder = scratch.path().join("backups/fuzzed");
    fs::create_dir_all(&folder).unwrap();
    let mut parts = parts(data);
    fs::write(folder.join("1.snapshot"), parts.next().unwrap_or_default()).unwrap();
    let mut journal = b"docarc journal 1\n".to_vec();
    for record in parts {
        journal.extend([&(record.len() as u32).to_le_bytes(), &checksum(record).to_le_bytes(), record].concat());
    }
    fs::write(folder.join("1.journal"), journal).unwrap();
    let unsaved = docarc_editor::recovery::find(&StateFolder::at(scratch.path()), &Default::default(), "fuzzed");
    if let Ok(mut content) = unsaved.unwrap().read() {
        let _ = content.text();
    }
}

/// A swap file of Vim's.
pub fn vim(data: &[u8]) {
    let scratch = tempfile::NamedTempFile::new().unwrap();
    fs::write(&scratch, data).unwrap();
    let file = scratch.path().to_owned();
    let _ = Found { program: Program::Vim, file, original: None, time: SystemTime::UNIX_EPOCH }.text();
}
