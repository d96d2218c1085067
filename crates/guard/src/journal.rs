//! An append-only file of checksummed records.

use std::fs::File;
use std::io::{self, Write};
use std::path::Path;
use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError, SyncSender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use crate::{checksum, platform, state};

const SIGNATURE: &[u8] = b"docarc journal ";
const HEADER: &[u8] = b"docarc journal 1\n";
/// The pause between syncs, which leaves the disk most of a second for each.
const SYNC_PAUSE: Duration = Duration::from_millis(200);

/// A journal that is being written. A thread syncs it, so that typing never waits for the disk.
#[derive(Debug)]
pub struct Journal {
    file: Arc<File>,
    length: u64,
    wake: SyncSender<()>,
    /// Dropping it cuts the thread's pause short.
    _alive: SyncSender<()>,
    syncer: JoinHandle<io::Result<()>>,
}

impl Journal {
    /// Starts a new file.
    pub(crate) fn create(path: &Path) -> io::Result<Self> {
        let file = Arc::new(platform::private_options().append(true).create_new(true).open(path)?);
        (&*file).write_all(HEADER)?;
        let ((wake, woken), (alive, ended)) = (mpsc::sync_channel(1), mpsc::sync_channel::<()>(0));
        let (shared, folder) = (Arc::clone(&file), path.parent().map(Path::to_owned));
        let syncer = thread::Builder::new().spawn(move || {
            folder.iter().for_each(|folder| state::sync_folder(folder));
            for () in woken {
                shared.sync_data()?;
                if ended.recv_timeout(SYNC_PAUSE) == Err(RecvTimeoutError::Disconnected) {
                    return shared.sync_data();
                }
            }
            Ok(())
        })?;
        Ok(Self { file, length: 0, wake, _alive: alive, syncer })
    }

    /// Hands a record to the system, from where it survives the end of this process.
    /// After an error the file may end in half a record, and is of no further use.
    pub fn append(&mut self, record: &[u8]) -> io::Result<()> {
        let length = u32::try_from(record.len()).map_err(|_| io::ErrorKind::FileTooLarge)?;
        (&*self.file).write_all(&[&length.to_le_bytes(), &checksum(record).to_le_bytes(), record].concat())?;
        self.length += u64::from(length);
        // A full channel means that a sync is due anyway.
        let _ = self.wake.try_send(());
        if self.syncer.is_finished() { Err(io::Error::other("the journal could not be synced")) } else { Ok(()) }
    }

    /// The bytes of the records so far.
    pub fn size(&self) -> u64 {
        self.length
    }

    /// Waits until every record is on the disk.
    pub fn sync(&self) -> io::Result<()> {
        self.file.sync_data()
    }
}

/// The whole records at the start of a journal, and whether nothing else follows them.
pub fn read(bytes: &[u8]) -> io::Result<(Vec<&[u8]>, bool)> {
    let Some(mut rest) = bytes.strip_prefix(HEADER) else {
        return match bytes.strip_prefix(SIGNATURE) {
            Some([b'2'..=b'9', ..] | [b'1', b'0'..=b'9', ..]) => {
                Err(io::Error::new(io::ErrorKind::Unsupported, "the journal is from a later release"))
            }
            _ => Ok((Vec::new(), HEADER.starts_with(bytes))),
        };
    };
    let records = std::iter::from_fn(|| next_record(&mut rest)).collect();
    Ok((records, rest.is_empty()))
}

fn next_record<'a>(bytes: &mut &'a [u8]) -> Option<&'a [u8]> {
    let (length, rest) = bytes.split_first_chunk()?;
    let (sum, rest) = rest.split_first_chunk()?;
    let (record, rest) = rest.split_at_checked(u32::from_le_bytes(*length) as usize)?;
    // Zeros would pass for an empty record, whose checksum is zero.
    (!record.is_empty() && checksum(record) == u32::from_le_bytes(*sum)).then(|| {
        *bytes = rest;
        record
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn damage_costs_only_what_follows_it() {
        let scratch = tempfile::tempdir().unwrap();
        let path = scratch.path().join("journal");
        let mut journal = Journal::create(&path).unwrap();
        [b"one", b"two"].iter().for_each(|record| journal.append(*record).unwrap());
        let mut bytes = std::fs::read(path).unwrap();
        assert_eq!(read(&bytes).unwrap(), (vec![&b"one"[..], b"two"], true));
        bytes.extend([0; 64]);
        assert_eq!(read(&bytes).unwrap(), (vec![&b"one"[..], b"two"], false));
        bytes[HEADER.len() + 20] ^= 1;
        assert_eq!(read(&bytes).unwrap(), (vec![&b"one"[..]], false));
        read(b"docarc journal 2\n").unwrap_err();
    }
}
