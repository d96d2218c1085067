//! Finds the documents in folders.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::{fs, io};

use docarc_codec::{Error, Result};

use crate::glob::glob_matches;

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

fn is_among(globs: &[String], path: &Path) -> bool {
    globs.iter().any(|glob| glob_matches(glob, &path.file_name().unwrap_or_default().to_string_lossy()))
}
