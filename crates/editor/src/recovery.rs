//! Finds unsaved work, ours and other editors', and gives it back.

use std::io;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use docarc::{Error, Existing, ReadOptions, Registry, Report, Result, Source};
use docarc_guard::foreign::{Found, Places};
use docarc_guard::{Backup, StateFolder};
use docarc_model::Timestamp;
use docarc_store::Staged;

use crate::file::{self, PLAIN};
use crate::stored::{self, Restored, StoredPath};
use crate::text::Text;
use crate::view::View;

const DIFF_PATIENCE: Duration = Duration::from_secs(1);

#[derive(Debug)]
enum Keeper {
    /// It stays locked while this value lives.
    Own(Backup),
    Foreign(Found),
}

/// Work that was never saved.
#[derive(Debug)]
pub struct Unsaved {
    /// The name by which users ask for it.
    pub id: String,
    /// The file that it was meant for.
    pub path: Option<PathBuf>,
    /// The document's name, such as `untitled 2`.
    pub name: String,
    /// When it last changed.
    pub time: SystemTime,
    keeper: Keeper,
}

/// The content of unsaved work.
pub struct Content {
    pub(crate) text: Text,
    pub(crate) format: String,
    pub(crate) view: Option<View>,
    /// A text editor's exact bytes, which may be the source of a format such as HTML.
    bytes: Option<Vec<u8>>,
    /// What could not be read, or may be wrong.
    pub report: Report,
}

/// Lists unsaved work, the newest first. Backups with nothing to give are deleted; those of living editors are left out.
pub fn list(state: &StateFolder, places: &Places) -> Vec<Unsaved> {
    let backups = Backup::ids(state).into_iter().filter_map(|id| Backup::claim(state, &id).ok()?);
    let foreign = places.search().into_iter().filter(|found| !found.is_dismissed(state)).map(Unsaved::foreign);
    let mut all: Vec<_> =
        backups.filter_map(Unsaved::unless_needless).chain(foreign.filter(Unsaved::differs)).collect();
    all.sort_by(|one, other| (other.time, &one.id).cmp(&(one.time, &other.id)));
    all
}

/// Finds one piece of work by its id.
pub fn find(state: &StateFolder, places: &Places, id: &str) -> Result<Unsaved> {
    match Backup::claim(state, id) {
        Ok(Some(backup)) => Ok(Unsaved::own(backup).0),
        Ok(None) => Err(io::Error::other(format!("the backup {id} is in use by an editor that still runs")).into()),
        Err(_) => places.search().into_iter().find(|found| found.id() == id).map(Unsaved::foreign).ok_or_else(|| {
            Error::from(io::Error::new(io::ErrorKind::NotFound, format!("there is no backup {id}")))
                .with_hint("`docarc recover` lists the ids; repeat --in if that found it")
        }),
    }
}

impl Unsaved {
    fn own(backup: Backup) -> (Self, Option<Restored>) {
        let (files, time) = (backup.files(), backup.files().time());
        let mut restored = stored::restore(files, u64::MAX).ok();
        if let Some(Restored { text, status, needs_file: true, .. }) = &mut restored {
            // The file may soon be edited. If this fails, the backup is no worse than before.
            let _ =
                stored::encode_snapshot(text, status).map(|bytes| files.write_snapshot(files.next_number(), &bytes));
        }
        let identity = restored.as_ref().map(|restored| &restored.status.identity);
        let name = identity.map_or_else(|| "unreadable backup".into(), |identity| identity.name.clone());
        let path = identity.and_then(|identity| identity.path.as_ref()).map(StoredPath::get);
        (Self { id: backup.id().to_owned(), path, name, time, keeper: Keeper::Own(backup) }, restored)
    }

    fn unless_needless(backup: Backup) -> Option<Self> {
        let is_empty = backup.files().is_empty();
        let (unsaved, restored) = Self::own(backup);
        let is_needless = restored.map_or(is_empty, |mut restored| {
            let (text, identity) = (&mut restored.text, &restored.status.identity);
            let is_same = |path: &Path| equals_file(text, &identity.format, path).unwrap_or(false);
            restored.is_whole && (!restored.status.modified || unsaved.path.as_deref().is_some_and(is_same))
        });
        match unsaved.keeper {
            Keeper::Own(backup) if is_needless => backup.discard().ok().and(None),
            _ => Some(unsaved),
        }
    }

    fn foreign(found: Found) -> Self {
        let name = file::name_of(found.original.as_ref().unwrap_or(&found.file));
        Self { id: found.id(), path: found.original.clone(), name, time: found.time, keeper: Keeper::Foreign(found) }
    }

    fn differs(&self) -> bool {
        let (Keeper::Foreign(found), Some(path)) = (&self.keeper, &self.path) else { return true };
        let text = found.text().ok().flatten().filter(|_| path.is_file());
        !text.is_some_and(|text| std::fs::read(path).is_ok_and(|saved| saved == text.bytes))
    }

    /// The program that left it: `docarc`, `vim` and so on.
    pub fn source(&self) -> &'static str {
        match &self.keeper {
            Keeper::Own(_) => "docarc",
            Keeper::Foreign(found) => found.program.name(),
        }
    }

    /// The file that holds it, if it is another editor's.
    pub fn foreign_file(&self) -> Option<&Path> {
        if let Keeper::Foreign(found) = &self.keeper { Some(&found.file) } else { None }
    }

    /// The time in RFC 3339's form.
    pub fn timestamp(&self) -> String {
        let seconds = self.time.duration_since(SystemTime::UNIX_EPOCH).unwrap_or_default().as_secs();
        i64::try_from(seconds).ok().and_then(Timestamp::from_unix).map(|time| time.to_string()).unwrap_or_default()
    }

    /// Reads it.
    pub fn read(&self) -> Result<Content> {
        let backup = match &self.keeper {
            Keeper::Own(backup) => backup,
            Keeper::Foreign(found) => return read_foreign(found).map_err(|error| error.in_file(found.file.display())),
        };
        let restored =
            stored::restore(backup.files(), u64::MAX).map_err(|error| error.at(format!("backup {}", self.id)))?;
        let (Restored { text, status, is_whole, .. }, mut report) = (restored, Report::new());
        if !is_whole {
            report.warn("the journal's end is damaged, so the last edits may be missing");
        }
        Ok(Content { text, format: status.identity.format, view: Some(status.view), bytes: None, report })
    }

    /// The changes to the file's text, as a unified diff. It is empty if only formatting changed.
    pub fn diff(&self, content: &mut Content) -> Result<String> {
        let options = file::read_options(content.format == PLAIN);
        let saved = match self.path.as_ref().filter(|path| path.exists()) {
            Some(path) => Registry::new()
                .open(path, &options)
                .and_then(|opened| as_text(&mut Text::new(opened.document, opened.format.name == PLAIN))),
            None => Ok(String::new()),
        };
        let (saved, unsaved) = (saved.unwrap_or_default(), content.text()?);
        let name = self.path.as_ref().map_or_else(|| self.name.clone(), |path| path.display().to_string());
        let diff = similar::TextDiff::configure().timeout(DIFF_PATIENCE).diff_lines(&saved, &unsaved);
        Ok(diff.unified_diff().header(&name, &format!("{name} (unsaved)")).to_string())
    }

    /// Deletes our own backup. Another editor's file stays, and is no longer listed.
    pub fn discard(self, state: &StateFolder) -> Result<()> {
        Ok(match self.keeper {
            Keeper::Own(backup) => backup.discard(),
            Keeper::Foreign(found) => found.dismiss(state),
        }?)
    }

    pub(crate) fn into_backup(self) -> Option<Backup> {
        if let Keeper::Own(backup) = self.keeper { Some(backup) } else { None }
    }

    /// The format for a file of this name: the work's own if the name is of its kind, else what the extension says.
    pub fn format_for(&self, content: &Content, target: &Path) -> String {
        let is_same_kind = self.path.as_ref().is_some_and(|path| path.extension() == target.extension());
        let named = Registry::new().format_for_path(target).ok().filter(|_| !is_same_kind).map(|format| format.name);
        named.unwrap_or(&content.format).to_owned()
    }

    /// Writes it to a file, and gives what that lost.
    pub fn restore(&self, content: &mut Content, target: &Path, format: &str, existing: Existing) -> Result<Report> {
        let (registry, mut report) = (Registry::new(), content.report.clone());
        let save =
            |document: &_| registry.prepare_save(document, target, format, &file::write_options())?.commit(existing);
        match &content.bytes {
            Some(bytes) if format == PLAIN => Staged::write(target, |output| output.write(bytes))?.commit(existing)?,
            Some(bytes) => report.merge(save(
                &registry.read(&Source::new(&self.name, bytes.clone()), &ReadOptions::default())?.document,
            )?),
            None => report.merge(content.text.export(save)?),
        }
        if target.is_file() || target.is_dir() {
            docarc_store::sync(target)?;
        }
        Ok(report)
    }
}

impl Content {
    /// Its text, in UTF-8 with LF.
    pub fn text(&mut self) -> Result<String> {
        as_text(&mut self.text)
    }
}

pub(crate) fn as_text(text: &mut Text) -> Result<String> {
    let mut options = docarc::WriteOptions::default();
    options.line_end = docarc::Choice::Use(docarc::encoding::LineEnd::Lf);
    let (bytes, _) = text.export(|document| Registry::new().write(document, PLAIN, &options))?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

fn read_foreign(found: &Found) -> Result<Content> {
    let recovered = found.text()?;
    let mut options = file::read_options(recovered.is_some());
    let source = match &recovered {
        Some(recovered) => Source::new("", recovered.bytes.clone()),
        None => docarc::load(&found.file, &options.limits)?,
    };
    let mut opened = Registry::new().read(&source, &options).or_else(|error| {
        // What a text editor held is text, whatever it looks like.
        options.encoding = Some(docarc::encoding::Encoding::UTF_8);
        if recovered.is_some() { Registry::new().read(&source, &options) } else { Err(error) }
    })?;
    recovered.iter().flat_map(|recovered| &recovered.warnings).for_each(|warning| opened.report.warn(warning));
    let (format, bytes) = (opened.format.name.to_owned(), recovered.map(|recovered| recovered.bytes));
    Ok(Content { text: Text::new(opened.document, format == PLAIN), format, view: None, bytes, report: opened.report })
}

/// Whether saving would lose nothing and change nothing.
fn equals_file(text: &mut Text, format: &str, path: &Path) -> Result<bool> {
    let (registry, options) = (Registry::new(), file::write_options());
    let loses_formatting = file::loses_formatting(text, format);
    let (unsaved, report) = text.export(|document| registry.write(document, format, &options))?;
    let saved = match path.is_file() {
        true => std::fs::read(path)?,
        false if path.is_dir() => registry.write(&docarc::open(path)?.document, format, &options)?.0,
        false => return Ok(false),
    };
    Ok(unsaved == saved && report.losses().is_empty() && !loses_formatting)
}
