//! Gathers a file or a package.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};

use docarc_codec::{Error, Limits, Result, Source};
use docarc_model::Bytes;

use crate::neighbours::{Folder, neighbours_in};
use crate::{folder_of, forks, is_package};

/// Reads the file or package at a path.
pub fn load(path: &Path, limits: &Limits) -> Result<Source> {
    Loader::default().load(path, limits)
}

/// Reads a stream to its end. It has no name and no neighbours.
pub fn load_stream(stream: impl Read, limits: &Limits) -> Result<Source> {
    Ok(Source::new("", read_bounded(stream, 0, limits)?))
}

/// Reads many files in a row, and looks around each folder only once.
#[derive(Debug, Default)]
pub struct Loader {
    mirrors: forks::Mirrors,
}

impl Loader {
    /// Reads the file or package at a path.
    pub fn load(&mut self, path: &Path, limits: &Limits) -> Result<Source> {
        self.gather(path, limits).map_err(|error| error.in_file(path.display()))
    }

    fn gather(&mut self, path: &Path, limits: &Limits) -> Result<Source> {
        let bytes = match File::open(path).and_then(|file| Ok((file.metadata()?, file))) {
            Ok((found, file)) if !found.is_dir() => read_bounded(file, found.len(), limits)?,
            // Windows cannot open a folder.
            Err(error) if !path.is_dir() => return Err(error.into()),
            _ => return gather_folder(path, &path.file_name().unwrap_or_default().to_string_lossy(), limits),
        };
        Ok(self.surround(path, bytes, limits))
    }

    /// A file's content, or a part of it, with the file's name, forks and neighbours.
    pub fn surround(&mut self, path: &Path, bytes: Vec<u8>, limits: &Limits) -> Source {
        let mut source = Source::new(path.file_name().unwrap_or_default().to_string_lossy(), bytes);
        forks::gather(path, limits, &mut self.mirrors, &mut source);
        source.neighbours = Some(neighbours_in(folder_of(path), *limits));
        source
    }
}

fn gather_folder(path: &Path, name: &str, limits: &Limits) -> Result<Source> {
    if is_package(path) {
        return Ok(Source::folder(name, read_package(path, limits)?));
    }
    let Some(archive) = nib_archive(path) else {
        let hint = "name the documents in it, or convert them all with --out-dir; an RTFD package would hold TXT.rtf";
        return Err(Error::unsupported("this is a folder, not a document").with_hint(hint));
    };
    Ok(Source::new(name, read_file(&archive, limits)?))
}

/// Whether a folder is a nib, which stands for the archive in it.
pub fn is_nib_folder(folder: &Path) -> bool {
    nib_archive(folder).is_some()
}

fn nib_archive(folder: &Path) -> Option<PathBuf> {
    let inside = Folder::new(folder, Limits::default());
    ["keyedobjects.nib", "objects.nib", "data.nib"].iter().find_map(|name| inside.confine(&folder.join(name)))
}

pub(crate) fn read_file(path: &Path, limits: &Limits) -> Result<Vec<u8>> {
    let file = File::open(path)?;
    let size = file.metadata()?.len();
    read_bounded(file, size, limits)
}

fn read_bounded(stream: impl Read, expected: u64, limits: &Limits) -> Result<Vec<u8>> {
    limits.check_input(expected)?;
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(usize::try_from(expected).unwrap_or(usize::MAX)).map_err(std::io::Error::from)?;
    stream.take(limits.input_bytes.saturating_add(1)).read_to_end(&mut bytes)?;
    limits.check_input(bytes.len() as u64)?;
    Ok(bytes)
}

/// A symbolic link counts only if it leads to a file in the package.
fn read_package(root: &Path, limits: &Limits) -> Result<BTreeMap<String, Bytes>> {
    let inside = Folder::new(root, *limits);
    let (mut members, mut total) = (BTreeMap::new(), 0);
    let mut folders = vec![(root.to_owned(), String::new())];
    while let Some((folder, prefix)) = folders.pop() {
        for entry in fs::read_dir(folder)? {
            let entry = entry?;
            let name = format!("{prefix}{}", entry.file_name().to_string_lossy());
            if entry.file_type()?.is_dir() {
                folders.push((entry.path(), name + "/"));
            } else if let Some(file) = inside.confine(&entry.path()) {
                let bytes = read_file(&file, limits).map_err(|error| error.at(&name))?;
                total += bytes.len() as u64;
                limits.check_input(total)?;
                members.insert(name, bytes.into());
            }
        }
    }
    Ok(members)
}

#[cfg(test)]
mod tests {
    use docarc_codec::ErrorKind;

    use super::*;

    #[test]
    fn an_endless_stream_meets_the_limit() {
        let mut limits = Limits::default();
        limits.input_bytes = 100;
        assert_eq!(load_stream(std::io::repeat(0), &limits).unwrap_err().kind(), ErrorKind::OverLimit);
    }

    #[test]
    fn a_nib_folder_gives_its_archive() {
        let scratch = tempfile::tempdir().unwrap();
        fs::write(scratch.path().join("keyedobjects.nib"), "archive").unwrap();
        assert_eq!(load(scratch.path(), &Limits::default()).unwrap().bytes, "archive".into());
    }

    #[cfg(unix)]
    #[test]
    fn nothing_outside_the_folder_is_read() {
        let scratch = tempfile::tempdir().unwrap();
        let (secret, package) = (scratch.path().join("secret"), scratch.path().join("a.rtfd"));
        fs::create_dir(&package).unwrap();
        fs::write(&secret, "secret").unwrap();
        fs::write(package.join("TXT.rtf"), "text").unwrap();
        std::os::unix::fs::symlink(&secret, package.join("out")).unwrap();
        std::os::unix::fs::symlink("TXT.rtf", package.join("in")).unwrap();

        let members = load(&package, &Limits::default()).unwrap().members.unwrap();
        assert_eq!(members.keys().collect::<Vec<_>>(), ["TXT.rtf", "in"]);
        let file = load(&package.join("TXT.rtf"), &Limits::default()).unwrap();
        assert_eq!(file.neighbour("./in"), Some("text".into()));
        for path in ["out", "../secret", secret.to_str().unwrap()] {
            assert_eq!(file.neighbour(path), None, "{path}");
        }
    }
}
