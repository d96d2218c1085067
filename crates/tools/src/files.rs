//! Finds the documents in folders, and works on them in parallel.

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;
use std::{fs, io, thread};

use docarc_codec::{Error, Result};

/// Stands for standard input, which is neither a folder nor filtered.
const STANDARD_INPUT: &str = "-";

/// Which files to take, by names with `*`, `?` and `[a-z]`. Exclusion wins.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct FileFilter {
    /// If there are any, a file must match one.
    pub include: Vec<String>,
    /// Files to skip.
    pub exclude: Vec<String>,
    /// Folders to skip.
    pub exclude_folders: Vec<String>,
}

/// A file or package to work on.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct File {
    /// Where it is.
    pub path: PathBuf,
    /// The user named it, and not just its folder.
    pub named: bool,
}

/// Whether a path is a folder of documents, which a package is not.
pub fn is_folder(path: &Path) -> bool {
    path.as_os_str() != STANDARD_INPUT && path.is_dir() && !is_package(path)
}

fn is_package(folder: &Path) -> bool {
    // A stray TXT.rtf must not make a package of its folder, which a rewrite would then replace whole.
    folder.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("rtfd"))
        && folder.join("TXT.rtf").is_file()
}

/// Something in a folder.
#[derive(Debug)]
pub struct Member {
    /// Its name.
    pub name: Box<OsStr>,
    /// What it is.
    pub kind: MemberKind,
}

/// What something in a folder is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names say it")]
pub enum MemberKind {
    File,
    Package,
    Folder,
    /// A link, which could lead anywhere, or a pipe or device, which might never end.
    Special,
}

impl FileFilter {
    /// The files in order, and an error for each folder that cannot be listed.
    pub fn list(&self, paths: &[PathBuf]) -> (Vec<File>, Vec<Error>) {
        let (mut files, mut errors) = (Vec::new(), Vec::new());
        let named = paths.iter().rev().map(|path| (File { path: path.clone(), named: true }, is_folder(path)));
        let mut waiting: Vec<_> = named.filter(|(file, is_folder)| *is_folder || self.wants(&file.path)).collect();
        while let Some((file, is_folder)) = waiting.pop() {
            if !is_folder {
                files.push(file);
                continue;
            }
            let found = |member: Member| {
                (File { path: file.path.join(&*member.name), named: false }, member.kind == MemberKind::Folder)
            };
            match self.members(&file.path) {
                Ok(members) => {
                    waiting.extend(members.into_iter().rev().filter(|m| m.kind != MemberKind::Special).map(found))
                }
                Err(error) => errors.push(error),
            }
        }
        (files, errors)
    }

    /// Whether a file's name passes the filter.
    pub fn wants(&self, file: &Path) -> bool {
        let is_included = self.include.is_empty() || is_among(&self.include, file);
        file.as_os_str() == STANDARD_INPUT || is_included && !is_among(&self.exclude, file)
    }

    /// What is wanted of a folder, by name. Hidden files and the sidecars that hold a Mac's forks are left out.
    pub fn members(&self, folder: &Path) -> Result<Vec<Member>> {
        let list =
            || fs::read_dir(folder)?.filter_map(|entry| entry.and_then(|e| self.member(&e)).transpose()).collect();
        let listed: io::Result<Vec<_>> = list();
        let mut members = listed.map_err(|error| Error::from(error).in_file(folder.display()))?;
        members.sort_unstable_by(|first, second| first.name.cmp(&second.name));
        Ok(members)
    }

    fn member(&self, entry: &fs::DirEntry) -> io::Result<Option<Member>> {
        let (name, path, found) = (entry.file_name(), entry.path(), entry.file_type()?);
        // Word hides a `~$` file beside each document that is open.
        if [".", "~$"].iter().any(|start| name.as_encoded_bytes().starts_with(start.as_bytes())) || name == "__MACOSX" {
            return Ok(None);
        }
        let (kind, is_wanted) = match (found.is_file(), found.is_dir()) {
            (true, _) => (MemberKind::File, self.wants(&path) && !docarc_store::is_sidecar(&path)),
            (_, true) if is_package(&path) => (MemberKind::Package, self.wants(&path)),
            (_, true) => (MemberKind::Folder, !is_among(&self.exclude_folders, &path)),
            _ => (MemberKind::Special, self.wants(&path)),
        };
        Ok(is_wanted.then(|| Member { name: name.into(), kind }))
    }
}

/// A thread with as much stack as the main one, for deeply nested documents.
pub fn worker() -> thread::Builder {
    thread::Builder::new().stack_size(8 << 20)
}

/// Runs `work` on so many threads, and gives `take` the results in the files' order until it breaks.
pub fn in_parallel<T: Send>(
    files: &[File],
    threads: usize,
    work: impl Fn(&File) -> T + Sync,
    mut take: impl FnMut(T) -> ControlFlow<()>,
) {
    let next = AtomicUsize::new(0);
    let work_on_next = || {
        let number = next.fetch_add(1, Ordering::Relaxed);
        files.get(number).map(|file| (number, work(file)))
    };
    thread::scope(|scope| {
        let (sender, receiver) = mpsc::channel();
        for _ in 1..threads.min(files.len()) {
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
