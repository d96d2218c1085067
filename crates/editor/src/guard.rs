//! Keeps one document's backup up to date.

use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use docarc::{Error, Result};
use docarc_guard::journal::Journal;
use docarc_guard::{Backup, StateFolder};

use crate::stored::{self, Reference, Status, TableSizes};
use crate::text::{Change, Text};

/// A journal is compacted when it outgrows both this and a quarter of its snapshot.
const SMALL_JOURNAL: u64 = 256 << 10;
const RETRY_PAUSE: Duration = Duration::from_secs(3);

struct Writing {
    journal: Journal,
    tables: TableSizes,
    status: Status,
}

pub(crate) struct Guard {
    state: StateFolder,
    /// Made at the first edit.
    backup: Option<Backup>,
    writing: Option<Writing>,
    /// The large file that the text still equals, as it was when its tables had these sizes.
    reference: Option<(Reference, TableSizes)>,
    snapshot_size: u64,
    /// Works from the files alone, and gives the new snapshot's size.
    compaction: Option<JoinHandle<Result<u64>>>,
    failure: Option<(String, Instant)>,
}

impl Guard {
    pub(crate) fn new(state: StateFolder) -> Self {
        Self { state, backup: None, writing: None, reference: None, snapshot_size: 0, compaction: None, failure: None }
    }

    /// Lets the first edit refer to a file, so that it need not wait for a snapshot.
    pub(crate) fn refer_to(&mut self, reference: Reference, text: &Text) {
        self.reference = Some((reference, TableSizes::of(text)));
    }

    /// The file is about to change, or has.
    pub(crate) fn release_file(&mut self) {
        self.reference = None;
        self.finish_compaction();
    }

    /// Goes on with a backup that the text was restored from.
    pub(crate) fn adopt(&mut self, backup: Backup) {
        *self = Self { backup: Some(backup), ..Self::new(self.state.clone()) };
    }

    /// Why edits are not being backed up.
    pub(crate) fn failure(&self) -> Option<&str> {
        self.failure.as_ref().map(|(cause, _)| cause.as_str())
    }

    /// Stores changes that have been applied, and the status if it is new.
    pub(crate) fn record(&mut self, text: &mut Text, changes: Vec<Change>, status: Status) {
        if self.compaction.as_ref().is_some_and(JoinHandle::is_finished) {
            self.finish_compaction();
        }
        let is_news = match &self.writing {
            Some(writing) => !changes.is_empty() || writing.status != status,
            None => status.modified || self.failure.is_some(),
        };
        let may_try = self.failure.as_ref().is_none_or(|(_, time)| time.elapsed() >= RETRY_PAUSE);
        if is_news && may_try {
            let stored = self.append(text, changes, &status).unwrap_or(false);
            let outcome = if stored { Ok(()) } else { self.snapshot(text, status) };
            self.failure = outcome.err().map(|error| (error.to_string(), Instant::now()));
        }
    }

    fn append(&mut self, text: &Text, changes: Vec<Change>, status: &Status) -> Result<bool> {
        let reference = self.reference.take().filter(|_| !changes.is_empty());
        let is_provisional = reference.is_some();
        if let Some((reference, tables)) = reference {
            self.start(&stored::encode_reference(reference, status)?, tables, status.clone())?;
        }
        let Some(writing) = &mut self.writing else { return Ok(false) };
        let Some(record) = stored::encode_record(text, changes, writing.tables, (&writing.status, status))? else {
            return Ok(false);
        };
        writing.journal.append(&record)?;
        (writing.tables, writing.status) = (TableSizes::of(text), status.clone());
        if is_provisional || writing.journal.size() > SMALL_JOURNAL.max(self.snapshot_size / 4) {
            self.compact()?;
        }
        Ok(true)
    }

    fn snapshot(&mut self, text: &mut Text, status: Status) -> Result<()> {
        self.finish_compaction();
        self.writing = None;
        self.start(&stored::encode_snapshot(text, &status)?, TableSizes::of(text), status)
    }

    fn start(&mut self, snapshot: &[u8], tables: TableSizes, status: Status) -> Result<()> {
        let backup = match &mut self.backup {
            Some(backup) => backup,
            none => none.insert(Backup::create(&self.state)?),
        };
        let number = backup.files().next_number();
        backup.files().write_snapshot(number, snapshot)?;
        self.writing = Some(Writing { journal: backup.files().start_journal(number)?, tables, status });
        self.snapshot_size = snapshot.len() as u64;
        Ok(())
    }

    /// Starts a new journal, and folds the old ones into a snapshot in the background.
    pub(crate) fn compact(&mut self) -> Result<()> {
        let (Some(backup), Some(writing), None) = (&self.backup, &mut self.writing, &self.compaction) else {
            return Ok(());
        };
        let files = backup.files().clone();
        let number = files.next_number();
        // The new journal makes sense only after all of the old one.
        writing.journal.sync()?;
        writing.journal = files.start_journal(number)?;
        self.compaction = Some(thread::Builder::new().spawn(move || {
            let mut restored = stored::restore(&files, number)?;
            if !restored.is_whole {
                return Err(Error::malformed("the journal is damaged"));
            }
            let snapshot = stored::encode_snapshot(&mut restored.text, &restored.status)?;
            files.write_snapshot(number, &snapshot)?;
            Ok(snapshot.len() as u64)
        })?);
        Ok(())
    }

    /// After a failure the files are not trusted, and the next record is a snapshot.
    fn finish_compaction(&mut self) {
        match self.compaction.take().map(JoinHandle::join) {
            Some(Ok(Ok(size))) => self.snapshot_size = size,
            Some(_) => self.writing = None,
            None => {}
        }
    }

    /// Makes sure that the backup alone holds the document, and gives its id.
    pub(crate) fn secure(&mut self, text: &mut Text, status: Status) -> Result<Option<String>> {
        self.release_file();
        self.failure = None;
        self.record(text, Vec::new(), status);
        if let Some(cause) = self.failure() {
            return Err(std::io::Error::other(cause).into());
        }
        self.writing.iter().try_for_each(|writing| writing.journal.sync())?;
        Ok(self.backup.as_ref().map(|backup| backup.id().to_owned()))
    }

    /// Deletes the backup. Only the user's word leads here: a guard that is dropped leaves its files.
    pub(crate) fn discard(&mut self) {
        // A backup that stays by mistake is merely offered once more.
        let _ = std::mem::replace(self, Self::new(self.state.clone())).backup.map(Backup::discard);
    }
}
