//! `docarc replace`

use std::collections::HashSet;
use std::ffi::OsString;
use std::fmt::Write;
use std::io::Read;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use docarc::encoding::Encoding;
use docarc::model::{Block, Document, LINE_BREAK, OBJECT};
use docarc::{Choice, Error, Existing, Limits, LossKind, Opened, ReadOptions, Registry, Report, Result, WriteOptions};
use docarc_tools::{Replacement, TextList};

use super::Matching;
use crate::Status;
use crate::files::{self, File, FileOptions};
use crate::input::{self, InputOptions};
use crate::terminal::{self, counted};

const USAGE: &str = "docarc replace [OPTIONS] PATTERN TEXT PATH...
       docarc replace [OPTIONS] --list FILE PATH...";

#[derive(clap::Args)]
#[command(override_usage = USAGE, after_help = "Exit status: 0 done, 1 a file failed, 2 wrong usage, 3 a file was refused.")]
pub(crate) struct Arguments {
    /// A Ruby-style expression, its replacement with \1 or \k<name>, then documents and folders
    #[arg(required = true, value_name = "OPERAND")]
    operands: Vec<OsString>,
    /// Change the files [default: only show what would change]
    #[arg(long)]
    write: bool,
    /// Keep a copy of each changed file, as NAME~.EXT
    #[arg(long)]
    backup: bool,
    /// Rewrite a file even if that loses something
    #[arg(long)]
    force: bool,
    /// Make the replacements in this file in order; each line is a pattern, a tab and its replacement
    #[arg(long, value_name = "FILE")]
    list: Option<PathBuf>,
    /// The encoding of the list [default: detected]
    #[arg(long, value_name = "ENCODING", requires = "list")]
    list_encoding: Option<Encoding>,
    #[command(flatten)]
    matching: Matching,
    #[command(flatten)]
    files: FileOptions,
    #[command(flatten)]
    input: InputOptions,
}

pub(crate) fn run(arguments: &Arguments) -> Status {
    Replacer::new(arguments).map_or_else(|error| terminal::wrong_usage(&error), |replacer| replacer.run())
}

struct Replacer<'a> {
    arguments: &'a Arguments,
    registry: Registry,
    options: ReadOptions,
    replacements: Vec<Replacement>,
    paths: Vec<PathBuf>,
}

/// A file in which something matched.
struct Changed {
    name: String,
    count: usize,
    diff: String,
    report: Report,
    refused: bool,
}

impl<'a> Replacer<'a> {
    fn new(arguments: &'a Arguments) -> Result<Self> {
        let (registry, matching) = (Registry::new(), arguments.matching.options());
        let (replacements, paths) = match (&arguments.list, arguments.operands.as_slice()) {
            (Some(list), paths) => {
                let entries = Replacement::list(read_list(list, arguments)?.lines(), matching);
                (entries.map_err(|error| error.in_file(input::shown_name(list)))?, paths)
            }
            (None, [pattern, text, paths @ ..]) if !paths.is_empty() => {
                let both = pattern.to_str().zip(text.to_str());
                let (pattern, text) = both.ok_or_else(|| Error::malformed("the pattern and text must be UTF-8"))?;
                (vec![Replacement::new(pattern, text, matching)?], paths)
            }
            _ => return Err(Error::unsupported("name a pattern, its replacement and at least one file or folder")),
        };
        let paths: Vec<_> = paths.iter().map(PathBuf::from).collect();
        if arguments.write && paths.iter().any(|path| input::is_standard(path)) {
            return Err(Error::unsupported("standard input cannot be rewritten").with_hint("name a file"));
        }
        Ok(Self { arguments, options: arguments.input.resolve(&registry)?, registry, replacements, paths })
    }

    fn run(&self) -> Status {
        let (mut files, errors) = self.arguments.files.list(&self.paths);
        let mut status = errors.iter().map(terminal::fail).max().unwrap_or(Status::Done);
        // No file is changed twice, and neither the list nor a backup is changed for lying in a folder.
        let real = |path: &Path| path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let mut seen: HashSet<_> = self.arguments.list.iter().map(|list| real(list)).collect();
        files.retain(|file| (file.named || !is_backup(&file.path)) && seen.insert(real(&file.path)));
        let (mut count, mut changed_files, mut diffs) = (0, 0, String::new());
        let take = |result: Result<Option<Changed>>| {
            match result {
                Ok(None) => {}
                Ok(Some(changed)) => {
                    status = status.max(self.announce(&changed));
                    if !changed.refused {
                        (count, changed_files) = (count + changed.count, changed_files + 1);
                    }
                    diffs.push_str(&changed.diff);
                }
                Err(error) => status = status.max(terminal::fail(&error)),
            }
            ControlFlow::Continue(())
        };
        self.arguments.files.for_each(&files, |file| self.replace_in(file), take);
        status = status.max(terminal::print(&diffs));
        let total = format!("{} in {}", counted(count as u64, "replacement"), counted(changed_files, "file"));
        if self.arguments.write {
            terminal::say(&format!("made {total}"), None);
        } else {
            terminal::say(&format!("would make {total}"), (count > 0).then_some("pass --write to change the files"));
        }
        status
    }

    fn announce(&self, changed: &Changed) -> Status {
        if !changed.refused && self.arguments.write {
            terminal::say_report(&changed.name, &changed.report);
        } else if !changed.report.losses().is_empty() {
            let verdict = if self.arguments.write { "not written, as it" } else { "rewriting it" };
            let losses = terminal::summarize_losses(&changed.report);
            let hint = changed.refused.then_some("pass --force to rewrite it all the same, and --backup for a copy");
            terminal::say(&format!("{}: {verdict} would lose: {losses}", changed.name), hint);
        }
        if changed.refused && self.arguments.write { Status::StrictLoss } else { Status::Done }
    }

    fn replace_in(&self, file: &File) -> Result<Option<Changed>> {
        let Some(mut opened) = files::open(file, &self.registry, &self.options)? else { return Ok(None) };
        let texts = |document| docarc_tools::lines(document).map(|line| line.paragraph.text().to_owned()).collect();
        let before: Vec<_> = if self.arguments.write { Vec::new() } else { texts(&opened.document) };
        let count = self.replace_all(&mut opened.document)?;
        if count == 0 {
            return Ok(None);
        }
        let (path, format, name) = (&file.path, opened.format.name, input::shown_name(&file.path));
        let mut options = WriteOptions::default();
        (options.encoding, options.japanese) = (Choice::Keep, self.arguments.input.japanese());
        options.flat = !path.is_dir();
        let mut report = losses_of_reading(&opened, path);
        let is_refused = |report: &Report| !report.losses().is_empty() && !self.arguments.force;
        if !self.arguments.write {
            report.merge(self.registry.write(&opened.document, format, &options)?.1);
            let diff = diff(&name, &before, &opened.document);
            return Ok(Some(Changed { name, count, diff, refused: is_refused(&report), report }));
        }
        let pending = self.registry.prepare_save(&opened.document, path, format, &options)?;
        report.merge(pending.report().clone());
        if !is_refused(&report) {
            if self.arguments.backup {
                docarc_store::leave_backup_copy(path)?;
            }
            pending.commit(Existing::ReplaceTarget)?;
        }
        Ok(Some(Changed { name, count, diff: String::new(), refused: is_refused(&report), report }))
    }

    fn replace_all(&self, document: &mut Document) -> Result<usize> {
        let mut total = Ok(0);
        document.visit_blocks_mut(|block, _| {
            if let (Block::Paragraph(paragraph), Ok(count)) = (block, &total) {
                total = self.replacements.iter().try_fold(*count, |count, entry| Ok(count + entry.apply(paragraph)?));
            }
        });
        total
    }
}

/// A list that was read wrongly would put wrong text in every file, so a guess is told and a close call writes nothing.
fn read_list(path: &Path, arguments: &Arguments) -> Result<TextList> {
    let (name, hint) = (input::shown_name(path), "name its encoding with --list-encoding");
    let list = TextList::decode(&input::load(path, &Limits::default())?, arguments.list_encoding);
    let list = list.map_err(|error| error.in_file(&name).with_hint(hint))?;
    match (list.guessed, list.rival) {
        (Some(guessed), Some(rival)) if arguments.write => {
            return Err(Error::unsupported(format!("the list may be {guessed} or {rival}"))
                .in_file(name)
                .with_hint(hint));
        }
        (Some(guessed), _) => terminal::say(&format!("{name}: warning: read as {guessed}; if not, {hint}"), None),
        (None, _) => {}
    }
    Ok(list)
}

fn is_backup(path: &Path) -> bool {
    [path.file_stem(), path.file_name()].into_iter().flatten().any(|name| name.as_encoded_bytes().ends_with(b"~"))
}

/// The reader's losses, and what else the file holds that its document does not.
fn losses_of_reading(opened: &Opened, path: &Path) -> Report {
    let mut report = opened.report.clone();
    if let Some(carrier) = opened.carrier {
        report.lose(LossKind::Metadata, format!("the {carrier} that it is packed in"));
    }
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let is_variant = ["dot", "dotx", "dotm", "docm", "ott"].contains(&&*extension);
    match opened.format.name {
        "html" | "md" => report.lose(LossKind::Structure, "its own markup, which -f txt would keep"),
        "docx" | "odt" | "doc" if is_variant => report.lose(LossKind::Metadata, format!("its being a .{extension}")),
        "docx" | "odt" if is_flat(path) => report.lose(LossKind::Structure, "its flat XML form"),
        "txt" | "rtf" | "rtfd" | "docx" | "odt" | "doc" | "wordml" | "docarc" => {}
        _ => report.lose(LossKind::Structure, "whatever the file holds around its text"),
    }
    report
}

fn is_flat(path: &Path) -> bool {
    let mut start = [0; 2];
    std::fs::File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok() && start != *b"PK"
}

fn diff(name: &str, before: &[String], document: &Document) -> String {
    let name = terminal::escape(name);
    let mut diff = format!("--- {name}\n+++ {name}\n");
    for (old, line) in before.iter().zip(docarc_tools::lines(document)) {
        let new = line.paragraph.text();
        if old != new {
            let _ = writeln!(diff, "@@ line {} @@", line.number);
            for (sign, text) in [("-", old.as_str()), ("+", new)] {
                text.replace(OBJECT, "").split(LINE_BREAK).for_each(|row| diff.extend([sign, row, "\n"]));
            }
        }
    }
    diff
}
