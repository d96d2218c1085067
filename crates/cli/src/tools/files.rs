//! Finds the documents in folders, and works on them in parallel.

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;
use std::{fs, io, thread};

use docarc::{Error, ErrorKind, Opened, ReadOptions, Registry, Result};

use crate::input;

#[derive(clap::Args)]
#[command(next_help_heading = "Files")]
pub(crate) struct FileOptions {
    /// Take only files whose name matches, as in '*.docx'
    #[arg(long, value_name = "GLOB")]
    include: Vec<String>,
    /// Skip files whose name matches
    #[arg(long, value_name = "GLOB")]
    exclude: Vec<String>,
    /// Skip folders whose name matches
    #[arg(long, value_name = "GLOB")]
    exclude_dir: Vec<String>,
    /// Work on this many files at once [default: one for each core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
}

pub(super) struct File {
    pub(super) path: PathBuf,
    /// The user named it, and not just its folder.
    pub(super) named: bool,
}

impl File {
    /// `None` for what lies in a folder and is no document.
    pub(super) fn open(&self, registry: &Registry, options: &ReadOptions) -> Result<Option<Opened>> {
        match input::open(registry, &self.path, options) {
            Err(error) if !self.named && error.kind() == ErrorKind::Unsupported => Ok(None),
            opened => opened.map(Some),
        }
    }
}

/// Whether a path is a folder of documents, which a package is not.
pub(crate) fn is_folder(path: &Path) -> bool {
    !input::is_standard(path) && path.is_dir() && !is_package(path)
}

fn is_package(folder: &Path) -> bool {
    // A stray TXT.rtf must not make a package of its folder, which a rewrite would then replace whole.
    folder.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("rtfd"))
        && folder.join("TXT.rtf").is_file()
}

/// Something in a folder.
pub(crate) struct Member {
    pub(crate) name: Box<OsStr>,
    pub(crate) kind: Kind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    File,
    Package,
    Folder,
    /// A link, which could lead anywhere, or a pipe or device, which might never end.
    Special,
}

impl FileOptions {
    /// The files in order, and an error for each folder that cannot be listed.
    pub(super) fn list(&self, paths: &[PathBuf]) -> (Vec<File>, Vec<Error>) {
        let (mut files, mut errors) = (Vec::new(), Vec::new());
        let named = paths.iter().rev().map(|path| (File { path: path.clone(), named: true }, is_folder(path)));
        let mut waiting: Vec<_> = named.filter(|(file, is_folder)| *is_folder || self.wants(&file.path)).collect();
        while let Some((file, is_folder)) = waiting.pop() {
            if !is_folder {
                files.push(file);
                continue;
            }
            let found = |member: Member| {
                (File { path: file.path.join(&*member.name), named: false }, member.kind == Kind::Folder)
            };
            match self.members(&file.path) {
                Ok(members) => waiting.extend(members.into_iter().rev().filter(|m| m.kind != Kind::Special).map(found)),
                Err(error) => errors.push(error),
            }
        }
        (files, errors)
    }

    /// Whether a file's name passes `--include` and `--exclude`.
    pub(crate) fn wants(&self, file: &Path) -> bool {
        let is_included = self.include.is_empty() || is_among(&self.include, file);
        input::is_standard(file) || is_included && !is_among(&self.exclude, file)
    }

    /// What is wanted of a folder, by name. Hidden files and the sidecars that hold a Mac's forks are left out.
    pub(crate) fn members(&self, folder: &Path) -> Result<Vec<Member>> {
        let list =
            || fs::read_dir(folder)?.filter_map(|entry| entry.and_then(|e| self.member(&e)).transpose()).collect();
        let listed: io::Result<Vec<_>> = list();
        let mut members = listed.map_err(|error| Error::from(error).in_file(folder.display()))?;
        members.sort_unstable_by(|first, second| first.name.cmp(&second.name));
        Ok(members)
    }

    fn member(&self, entry: &fs::DirEntry) -> io::Result<Option<Member>> {
        let (name, path, found) = (entry.file_name(), entry.path(), entry.file_type()?);
        if name.as_encoded_bytes().starts_with(b".") || name == "__MACOSX" {
            return Ok(None);
        }
        let (kind, is_wanted) = match (found.is_file(), found.is_dir()) {
            (true, _) => (Kind::File, self.wants(&path) && !docarc_store::is_sidecar(&path)),
            (_, true) if is_package(&path) => (Kind::Package, self.wants(&path)),
            (_, true) => (Kind::Folder, !is_among(&self.exclude_dir, &path)),
            _ => (Kind::Special, self.wants(&path)),
        };
        Ok(is_wanted.then(|| Member { name: name.into(), kind }))
    }

    /// How many files to work on at once.
    pub(crate) fn threads(&self) -> usize {
        self.jobs.or_else(|| thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get)
    }

    /// Runs `work` on the files in parallel, and gives `take` the results in the files' order until it breaks.
    pub(super) fn for_each<T: Send>(
        &self,
        files: &[File],
        work: impl Fn(&File) -> Result<T> + Sync,
        mut take: impl FnMut(Result<T>) -> ControlFlow<()>,
    ) {
        let next = AtomicUsize::new(0);
        let work_on_next = || {
            let number = next.fetch_add(1, Ordering::Relaxed);
            files.get(number).map(|file| (number, guarded(&file.path, || work(file))))
        };
        thread::scope(|scope| {
            let (sender, receiver) = mpsc::channel();
            for _ in 1..self.threads().min(files.len()) {
                let sender = sender.clone();
                let run = move || std::iter::from_fn(work_on_next).try_for_each(|done| sender.send(done).ok());
                // If the system gives fewer threads, the others do the work.
                let _ = worker().spawn_scoped(scope, run);
            }
            drop(sender);
            let (mut early, mut due) = (BTreeMap::new(), 0);
            while let Some((number, result)) =
                receiver.try_recv().ok().or_else(work_on_next).or_else(|| receiver.recv().ok())
            {
                early.insert(number, result);
                while let Some(result) = early.remove(&due) {
                    due += 1;
                    if take(result).is_break() {
                        return;
                    }
                }
            }
        });
    }
}

/// A thread with as much stack as the main one, for deeply nested documents.
pub(crate) fn worker() -> thread::Builder {
    thread::Builder::new().stack_size(8 << 20)
}

/// A fault of docarc's own in one file must not stop the rest.
pub(crate) fn guarded<T>(path: &Path, work: impl FnOnce() -> Result<T>) -> Result<T> {
    let result = catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| {
        Err(Error::unsupported("docarc failed on this file")
            .with_hint("this is a bug in docarc; please report it, with the file if you can"))
    });
    result.map_err(|error| error.in_file(input::shown_name(path)))
}

fn is_among(globs: &[String], path: &Path) -> bool {
    globs.iter().any(|glob| glob_matches(glob, &path.file_name().unwrap_or_default().to_string_lossy()))
}

/// Matches `*`, `?` and `[...]` as a shell does.
fn glob_matches(glob: &str, name: &str) -> bool {
    let (glob, name): (Vec<_>, Vec<_>) = (glob.chars().collect(), name.chars().collect());
    let (mut in_glob, mut in_name, mut last_star) = (0, 0, None);
    while in_name < name.len() {
        if glob.get(in_glob) == Some(&'*') {
            in_glob += 1;
            last_star = Some((in_glob, in_name));
        } else if let Some(length) = match_one(&glob[in_glob..], name[in_name]) {
            (in_glob, in_name) = (in_glob + length, in_name + 1);
        } else if let Some((after_star, taken)) = last_star {
            (in_glob, in_name) = (after_star, taken + 1);
            last_star = Some((in_glob, in_name));
        } else {
            return false;
        }
    }
    glob[in_glob..].iter().all(|&sign| sign == '*')
}

/// The length of the glob's first element, if that matches the character.
fn match_one(glob: &[char], character: char) -> Option<usize> {
    let first = *glob.first()?;
    let Some(end) = (2..glob.len()).find(|&at| first == '[' && glob[at] == ']') else {
        return (first == '?' || first == character).then_some(1);
    };
    let negated = matches!(glob[1], '!' | '^');
    let (mut set, mut is_member) = (&glob[1 + usize::from(negated)..end], false);
    while let [low, rest @ ..] = set {
        let (high, rest) = if let ['-', high, rest @ ..] = rest { (high, rest) } else { (low, rest) };
        is_member |= (*low..=*high).contains(&character);
        set = rest;
    }
    (is_member != negated).then_some(end + 1)
}

#[cfg(test)]
mod tests {
    use super::glob_matches;

    #[test]
    fn globs_match_whole_names() {
        assert!(["*.rtf", "a?.r*f", "[a-c][!x].*", "*"].iter().all(|glob| glob_matches(glob, "aé.rtf")));
        assert!(!["*.rt", "?.rtf", "[b-c]*", "[", ""].iter().any(|glob| glob_matches(glob, "aé.rtf")));
    }
}
