//! An open document: its text, history, file and backup.

use std::path::Path;

use docarc::{ReadOptions, Report};
use docarc_guard::{Disk, Holder, StateFolder};

use crate::dialog::Dialog;
use crate::file::{self, File, Loaded};
use crate::guard::Guard;
use crate::history::{History, Revision};
use crate::stored::{Identity, Status, StoredPath};
use crate::text::{Change, Position, Text};
use crate::view::View;

/// Every record of a journal holds them, so a very long list would slow each keystroke.
const STORED_SELECTIONS: usize = 100;

pub(crate) type BufferId = u64;

pub(crate) struct Buffer {
    pub(crate) id: BufferId,
    /// Changes when the text is read anew, after which its old style ids mean nothing.
    pub(crate) reading: u64,
    pub(crate) name: String,
    pub(crate) text: Text,
    pub(crate) format: String,
    pub(crate) history: History,
    /// The revision that the file holds, if it holds any.
    pub(crate) saved: Option<Revision>,
    pub(crate) file: Option<File>,
    pub(crate) read_options: ReadOptions,
    /// What the reader skipped, and the next save would drop for good.
    pub(crate) skipped: Report,
    /// The losses that the user has agreed to.
    pub(crate) accepted: Vec<String>,
    pub(crate) locked: bool,
    pub(crate) guard: Guard,
    /// How it was last shown, for the next pane that shows it.
    pub(crate) view: View,
    /// A dialog that blocks this document alone.
    pub(crate) sheet: Option<Dialog>,
    /// The revision at which lines were first hidden.
    pub(crate) narrowed_at: Revision,
    /// The language to colour it as, if not the one that its name says.
    pub(crate) syntax: Option<String>,
    pub(crate) last_edit: Option<Position>,
}

impl Buffer {
    pub(crate) fn new(id: BufferId, name: String, loaded: Loaded, file: Option<File>, state: &StateFolder) -> Self {
        let Loaded { text, format, report, reference } = loaded;
        let mut guard = Guard::new(state.clone());
        reference.into_iter().for_each(|reference| guard.refer_to(reference, &text));
        Self {
            id,
            reading: 0,
            name,
            locked: text.tables().properties.read_only || file.as_ref().is_some_and(File::is_write_protected),
            view: View::new(&text),
            text,
            format,
            history: History::default(),
            saved: Some(0),
            file,
            read_options: ReadOptions::default(),
            skipped: report,
            accepted: Vec::new(),
            guard,
            sheet: None,
            narrowed_at: 0,
            syntax: None,
            last_edit: None,
        }
    }

    pub(crate) fn is_modified(&self) -> bool {
        self.saved != Some(self.history.revision())
    }

    /// Whether it is an untitled document that nobody has touched.
    pub(crate) fn is_spare(&self) -> bool {
        self.file.is_none() && self.history.is_empty() && !self.is_modified() && self.sheet.is_none()
    }

    pub(crate) fn path(&self) -> Option<&Path> {
        self.file.as_ref().map(|file| file.path.as_path())
    }

    /// The other editor that has the file.
    pub(crate) fn holder(&self) -> Option<&Holder> {
        self.file.as_ref()?.lock.as_ref().err()
    }

    pub(crate) fn identity(&self) -> Identity {
        Identity { name: self.name.clone(), path: self.path().map(StoredPath::new), format: self.format.clone() }
    }

    pub(crate) fn status(&self) -> Status {
        let selections = self.view.selections.rchunks(STORED_SELECTIONS).next().unwrap_or_default().to_vec();
        Status { identity: self.identity(), modified: self.is_modified(), view: View { selections, ..self.view } }
    }

    /// Brings the backup up to date, after these changes or none.
    pub(crate) fn back_up(&mut self, changes: Vec<Change>) {
        let status = self.status();
        self.guard.record(&mut self.text, changes, status);
    }

    pub(crate) fn set_file(&mut self, file: File) {
        self.name = file::name_of(&file.path);
        self.file = Some(file);
    }

    /// Looks at the disk, follows a file that was moved, and gives what is news.
    pub(crate) fn check_file(&mut self, state: &StateFolder) -> Option<Disk> {
        let file = self.file.as_mut()?;
        let disk = file.watch.check(&file.path);
        if disk == file.disk {
            return None;
        }
        file.disk = disk.clone();
        self.guard.release_file();
        match &disk {
            Disk::Moved(path) => {
                // The old locks go first, as one of them is on the same file.
                let watch = self.file.take()?.watch;
                self.set_file(File { watch, ..File::new(state, path) });
            }
            // The text on the screen may now be the only copy.
            Disk::Vanished => self.saved = None,
            Disk::Changed if !self.history.is_empty() => self.saved = None,
            Disk::Changed | Disk::Same => {}
        }
        self.back_up(Vec::new());
        Some(disk)
    }
}
