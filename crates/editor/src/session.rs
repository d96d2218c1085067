//! The editor's life: opening files, resuming a workspace, watching the disk, and ending.

use std::path::{Path, PathBuf};

use docarc::encoding::Encoding;
use docarc::{ReadOptions, Result};
use docarc_guard::Disk;
use docarc_guard::foreign::Places;

use crate::buffer::Buffer;
use crate::editor::{Editor, Pane};
use crate::file::{self, File, Loaded};
use crate::recovery::{self, Unsaved};
use crate::stored::{self, StoredPath, Workspace, WorkspaceDocument, WorkspacePane};
use crate::{Invocation, commands};

impl Editor {
    /// Opens files, resumes a saved workspace, and offers whatever can be recovered, also from `places`.
    /// If a file cannot be opened, nothing else has happened.
    pub fn start(&mut self, files: &[PathBuf], options: &ReadOptions, places: Places) -> Result<()> {
        files.iter().try_for_each(|path| self.open(path, options))?;
        self.resume();
        if let Some(first) = files.first().and_then(|path| self.find_open(path)) {
            self.show(first);
        }
        self.places = places;
        self.panel = commands::recovery_dialog(self);
        Ok(())
    }

    fn find_open(&self, path: &Path) -> Option<usize> {
        let real_path = docarc_guard::resolve(path);
        self.buffers.iter().position(|buffer| buffer.file.as_ref().is_some_and(|file| file.real_path == real_path))
    }

    /// Opens a file, or shows it if it is open.
    pub fn open(&mut self, path: &Path, options: &ReadOptions) -> Result<()> {
        if let Some(index) = self.find_open(path) {
            self.show(index);
            return Ok(());
        }
        // The watch comes first, so that a change during the reading is noticed.
        let file = File::new(&self.state, path);
        let (loaded, view) = (Loaded::read(&file.path, options)?, stored::read(&self.state.view_of(&file.real_path)));
        let mut buffer = Buffer::new(self.next_id(), file::name_of(path), loaded, Some(file), &self.state);
        buffer.read_options = options.clone();
        view.filter(|_| self.control.reporter.is_none()).into_iter().for_each(|view| buffer.view = view);
        let losses: Vec<_> = buffer.skipped.losses().iter().map(ToString::to_string).collect();
        self.message = match buffer.holder() {
            Some(holder) => format!("Read-only: {} is editing this file.", holder.0),
            None if losses.is_empty() => buffer.skipped.warnings().join("; "),
            None => format!("Not read: {}", losses.join("; ")),
        };
        self.add_over_spare(buffer);
        Ok(())
    }

    /// Gives a document another text, and starts its history anew.
    fn replace_text(&mut self, index: usize, loaded: Loaded) {
        self.note_views();
        let old = &mut self.buffers[index];
        old.guard.discard();
        let mut new = Buffer::new(old.id, old.name.clone(), loaded, old.file.take(), &self.state);
        (new.reading, new.view, new.read_options) = (old.reading + 1, old.view.clone(), old.read_options.clone());
        *old = new;
        for Pane { view, .. } in self.panes.iter_mut().filter(|pane| pane.buffer == old.id) {
            view.pending = None;
            view.fit(&old.text);
        }
    }

    /// Reads a document's file again.
    pub(crate) fn reload(&mut self, index: usize, options: ReadOptions) -> Result<()> {
        let Some(file) = &mut self.buffers[index].file else { return Ok(()) };
        let watch = docarc_guard::Watch::new(&file.path);
        let loaded = Loaded::read(&file.path, &options)?;
        file.refresh();
        file.watch = watch;
        self.buffers[index].read_options = options;
        self.replace_text(index, loaded);
        Ok(())
    }

    /// Opens unsaved work as a modified document. No file changes until it is saved.
    pub(crate) fn recover(&mut self, unsaved: Unsaved) -> Result<()> {
        let content = unsaved.read()?;
        let options = file::read_options(content.format == file::PLAIN);
        let is_opened = unsaved.path.as_ref().is_some_and(|path| self.open(path, &options).is_ok());
        let mut loaded = Loaded { text: content.text, format: content.format, report: content.report, reference: None };
        self.message = loaded.report.warnings().join("; ");
        if is_opened && !self.buffer().is_modified() && self.buffer().holder().is_none() {
            loaded.report.merge(self.buffer().skipped.clone());
            self.replace_text(self.current(), loaded);
        } else {
            let is_taken = self.buffers.iter().any(|buffer| buffer.name == unsaved.name && !buffer.is_spare());
            let name = if is_taken { format!("recovered {}", unsaved.name) } else { unsaved.name.clone() };
            let buffer = Buffer::new(self.next_id(), name, loaded, None, &self.state);
            self.add_over_spare(buffer);
        }
        let current = self.current();
        let buffer = &mut self.buffers[current];
        (buffer.saved, buffer.locked) = (None, false);
        content.view.into_iter().for_each(|view| buffer.view = view);
        let is_foreign = unsaved.foreign_file().is_some();
        if is_foreign {
            buffer.back_up(Vec::new());
            if buffer.guard.failure().is_none() {
                unsaved.discard(&self.state)?;
            }
        } else {
            unsaved.into_backup().into_iter().for_each(|backup| buffer.guard.adopt(backup));
            buffer.back_up(Vec::new());
        }
        self.show_in(self.focus, current);
        Ok(())
    }

    /// Stores all documents and panes for the next start. Unsaved text stays in its backups.
    pub(crate) fn suspend(&mut self) -> Result<()> {
        self.note_views();
        let mut documents = Vec::new();
        for buffer in &mut self.buffers {
            let status = buffer.status();
            let backup = if status.modified { buffer.guard.secure(&mut buffer.text, status)? } else { None };
            let encoding = buffer.read_options.encoding.map(|encoding| encoding.name().to_owned());
            documents.push(WorkspaceDocument { identity: buffer.identity(), backup, encoding });
        }
        let panes = self
            .panes
            .iter()
            .map(|pane| WorkspacePane { document: self.index_of(pane.buffer), view: pane.view.clone() });
        let workspace =
            Workspace { documents, panes: panes.collect(), focus: self.focus, side_by_side: self.side_by_side };
        stored::write(&self.state.workspace(), &workspace)?;
        self.end(Buffer::is_modified);
        Ok(())
    }

    /// Quits, and deletes the backups that are not to be kept.
    pub(crate) fn end(&mut self, keep_backup: impl Fn(&Buffer) -> bool) {
        self.note_views();
        self.buffers.iter().for_each(|buffer| self.remember_view(buffer));
        self.buffers.iter_mut().filter(|buffer| !keep_backup(buffer)).for_each(|buffer| buffer.guard.discard());
        self.has_quit = true;
    }

    fn resume_document(&mut self, document: &WorkspaceDocument) -> Result<()> {
        let backup = document.backup.as_ref().and_then(|id| recovery::find(&self.state, &Places::default(), id).ok());
        let mut options = file::read_options(document.identity.format == file::PLAIN);
        options.encoding = document.encoding.as_deref().and_then(Encoding::for_label);
        match (backup, document.identity.path.as_ref().map(StoredPath::get)) {
            (Some(backup), _) => self.recover(backup),
            (None, Some(path)) => self.open(&path, &options),
            (None, None) if self.buffer().is_spare() => Ok(()),
            (None, None) => {
                self.add_untitled(&document.identity.format);
                Ok(())
            }
        }
    }

    fn resume(&mut self) {
        // Of two editors that start at once, the one that removes the workspace has it.
        let path = self.state.workspace();
        let Some(workspace) = stored::read::<Workspace>(&path).filter(|_| std::fs::remove_file(&path).is_ok()) else {
            return;
        };
        let (mut ids, mut failures) = (Vec::new(), Vec::new());
        for document in &workspace.documents {
            failures.extend(self.resume_document(document).err().map(|error| error.to_string()));
            ids.push(self.buffer().id);
        }
        let area = self.panes[0].area;
        let panes = workspace.panes.into_iter().filter_map(|WorkspacePane { document, mut view }| {
            let buffer = &self.buffers[self.index_of(*ids.get(document)?)];
            view.fit(&buffer.text);
            Some(Pane { buffer: buffer.id, view, area })
        });
        let panes: Vec<_> = panes.collect();
        if !panes.is_empty() {
            (self.focus, self.side_by_side) = (workspace.focus.min(panes.len() - 1), workspace.side_by_side);
            self.panes = panes;
        }
        self.say(if failures.is_empty() { "Resumed the saved workspace.".into() } else { failures.join("; ") });
    }

    /// Looks at the disk, and backs up how the documents are shown. It never interrupts typing with a dialog.
    pub fn tick(&mut self) {
        self.watch_settings();
        self.note_views();
        for index in 0..self.buffers.len() {
            let buffer = &mut self.buffers[index];
            let name = buffer.name.clone();
            if let Some(file) = buffer.file.as_mut().filter(|file| file.lock.is_err()) {
                file.lock = docarc_guard::FileLock::acquire(&self.state, &file.real_path);
                if file.lock.is_ok() {
                    self.message = format!("The other editor has closed {name}. You can edit it now.");
                }
            }
            let news = buffer.check_file(&self.state);
            buffer.back_up(Vec::new());
            let (may_reload, options) = (!buffer.is_modified() && buffer.sheet.is_none(), buffer.read_options.clone());
            let message = match news {
                Some(Disk::Changed) if may_reload && self.reload(index, options).is_ok() => {
                    "changed on disk, and was read again.".into()
                }
                Some(Disk::Changed) => "changed on disk. File > Revert reads it again.".into(),
                Some(Disk::Vanished) => "was deleted on disk. Save to keep it.".into(),
                Some(Disk::Moved(path)) => format!("was moved to {}.", path.display()),
                Some(Disk::Same) | None => continue,
            };
            self.say(format!("{name} {message}"));
        }
    }

    /// Runs the command that was waiting for a save, if there is one.
    pub(crate) fn go_on(&mut self, invocation: &Invocation) -> Result<(), commands::Refusal> {
        let Some(name) = invocation.get("then") else { return Ok(()) };
        self.run(&Invocation::new(name).carrying(invocation, &["discard"]))
    }
}
