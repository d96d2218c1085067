//! Scripts without a screen.

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Once;

use docarc::{Error, ReadOptions};
use docarc_guard::{StateFolder, config_folder};
use docarc_script::FaultKind;

use super::calls;
use crate::config::text_file::TextFile;
use crate::config::{Config, SCRIPT_MEMORY};
use crate::editor::Editor;
use crate::interrupt::Interrupt;

/// What a script has to say on its way.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Notice<'a> {
    /// A line of its output.
    Printed(&'a str),
    /// Something that was lost, guessed or not saved.
    Warning(&'a str),
}

/// Why a run ended early, in words.
#[derive(Debug)]
#[non_exhaustive]
pub enum Stop {
    /// It failed on these documents.
    Failed(String),
    /// The script cannot run on any.
    Unreadable(String),
    /// The user stopped it.
    Interrupted(String),
}

impl std::fmt::Display for Stop {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let (Self::Failed(message) | Self::Unreadable(message) | Self::Interrupted(message)) = self;
        f.write_str(message)
    }
}

impl std::error::Error for Stop {}

/// A script, and how to run it over documents. It reads no settings, and leaves no journal and no window state.
#[derive(Debug)]
#[non_exhaustive]
pub struct Batch {
    name: String,
    source: String,
    /// About the reading of its file. Only the first run tells it.
    doubt: Option<String>,
    told: Once,
    /// The script's map `args`.
    pub arguments: BTreeMap<String, String>,
    /// The memory that it may take, in MiB.
    pub memory: usize,
    /// How the documents are read.
    pub options: ReadOptions,
    /// Whether to save what it changed, if it ends well.
    pub write: bool,
    /// Whether such a save may lose something.
    pub force: bool,
    /// Stops it.
    pub interrupt: Interrupt,
}

impl Batch {
    /// A script from its text. Messages call it by the name.
    pub fn new(name: &str, source: &str) -> Self {
        Self {
            name: name.into(),
            source: source.into(),
            doubt: None,
            told: Once::new(),
            arguments: BTreeMap::new(),
            memory: SCRIPT_MEMORY,
            options: ReadOptions::default(),
            write: false,
            force: false,
            interrupt: Interrupt::default(),
        }
    }

    /// A script in any encoding, from a file, from the user's folder of scripts, or for `-` from standard input.
    pub fn open(path: &Path) -> docarc::Result<Self> {
        let (name, file) = match path == "-" {
            true => ("standard input".into(), TextFile::read(io::stdin())),
            false => {
                let config = Config::for_scripts(config_folder(), SCRIPT_MEMORY);
                let path = if path.exists() { path.to_owned() } else { config.find_script(path) };
                (path.display().to_string(), TextFile::open(&path))
            }
        };
        file.map(|file| Self { doubt: file.doubt, ..Self::new(&name, &file.text) })
            .map_err(|error| Error::from(error).in_file(name))
    }

    /// Runs it once, with these files open and the first in front. Without any, it has an untitled document.
    pub fn run(&self, files: &[PathBuf], report: fn(Notice<'_>)) -> Result<(), Stop> {
        if let Some(doubt) = &self.doubt {
            self.told.call_once(|| report(Notice::Warning(&format!("{}: warning: {doubt}", self.name))));
        }
        let mut editor = Editor::new(StateFolder::of_user().map_err(|error| Stop::Unreadable(error.to_string()))?);
        (editor.control.reporter, editor.interrupt) = (Some(report), self.interrupt.clone());
        editor.control.config = Config::for_scripts(config_folder(), self.memory);
        editor.view_mut().options.wrap = crate::view::Wrap::None;
        files.iter().try_for_each(|path| self.load(&mut editor, path, report))?;
        editor.show(0);
        editor.message.clear();

        let mut script = editor.script(&self.name, &self.source);
        script.arguments.clone_from(&self.arguments);
        let place = if let [only] = files { format!("{}: ", only.display()) } else { String::new() };
        editor.run_script(&script).map_err(|fault| match fault.kind {
            FaultKind::Syntax => Stop::Unreadable(fault.to_string()),
            FaultKind::Interrupted => Stop::Interrupted(format!("{place}{fault}")),
            _ => Stop::Failed(format!("{place}{fault}")),
        })?;
        self.finish(&mut editor, report)
    }

    fn load(&self, editor: &mut Editor, path: &Path, report: fn(Notice<'_>)) -> Result<(), Stop> {
        let failed = |error: Error| Stop::Failed(error.to_string());
        path.metadata().map_err(|error| failed(Error::from(error).in_file(path.display())))?;
        editor.open(path, &self.options).map_err(failed)?;
        let skipped = &editor.buffer().skipped;
        let warnings = skipped.warnings().iter().map(|warning| format!("warning: {warning}"));
        for line in warnings.chain(skipped.losses().iter().map(|loss| format!("not read: {loss}"))) {
            report(Notice::Warning(&format!("{}: {line}", path.display())));
        }
        Ok(())
    }

    fn finish(&self, editor: &mut Editor, report: fn(Notice<'_>)) -> Result<(), Stop> {
        let mut failures = Vec::new();
        for index in 0..editor.buffers.len() {
            let buffer = &editor.buffers[index];
            if !buffer.is_modified() || buffer.file.is_none() {
                continue;
            }
            let name = buffer.name.clone();
            if !self.write {
                report(Notice::Warning(&format!("{name}: changed, but not saved; pass --write, or call doc.save()")));
                continue;
            }
            editor.show(index);
            if let Err(cause) = calls::save(editor, self.force) {
                let cause =
                    cause.replace("pass #{lose: true}", "pass --force").replace("pass #{", "call doc.save with #{");
                failures.push(format!("{name}: not saved: {cause}"));
            }
        }
        if failures.is_empty() { Ok(()) } else { Err(Stop::Failed(failures.join("; "))) }
    }
}
