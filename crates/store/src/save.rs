//! Atomic saves: a result is staged beside its target, and takes the target's name only when it is whole.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use docarc_codec::{Error, Output, Result};
use docarc_model::Bytes;
use tempfile::TempDir;

use crate::interrupt::Delay;
use crate::temporary::{LateFile, Temporary, builder};
use crate::{folder_of, is_package, name_as_text, platform, stays_inside};

/// What a save may overwrite.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Existing {
    /// Nothing.
    Keep,
    /// The target, but no file beside it that the writer named, such as a picture.
    ReplaceTarget,
    /// The target and the files beside it.
    ReplaceAll,
}

/// A written result that is not yet in its place. Dropping it leaves the disk as it was.
#[derive(Debug)]
pub struct Staged {
    /// The path as it was given, for messages.
    shown: PathBuf,
    target: PathBuf,
    content: Content,
    files: Vec<(String, Bytes)>,
}

#[derive(Debug)]
enum Content {
    File(Temporary),
    /// A single file, whose name was free a moment ago.
    NewFile(Temporary),
    Folder,
    /// For a device or a pipe, which cannot be replaced.
    Stream(Vec<u8>),
}

impl Staged {
    /// Lets `write` fill an output that is meant for `path`.
    pub fn write(path: &Path, write: impl FnOnce(&mut Output<'_>) -> Result<()>) -> Result<Self> {
        Self::stage(path, write).map_err(|error| error.in_file(path.display()))
    }

    fn stage(path: &Path, write: impl FnOnce(&mut Output<'_>) -> Result<()>) -> Result<Self> {
        let (shown, found) = (path.to_owned(), fs::symlink_metadata(path).ok());
        let (target, present) = match found {
            Some(found) if found.is_symlink() || found.is_dir() => (follow_links(path), fs::metadata(path).ok()),
            found => (path.components().collect(), found),
        };
        if present.as_ref().is_some_and(|present| !present.is_file() && !present.is_dir()) {
            let mut bytes = Vec::new();
            write(&mut Output::stream(&mut bytes))?;
            return Ok(Self { target: shown.clone(), shown, content: Content::Stream(bytes), files: Vec::new() });
        }
        let mut file = LateFile::beside(&target, present.as_ref().is_some_and(fs::Metadata::is_file));
        let mut output = Output::named(&mut file, name_as_text(path.file_name().unwrap_or_default()));
        write(&mut output)?;
        let (is_folder, files) = (output.is_folder(), output.into_files());
        if let Some((name, _)) = files.iter().find(|(name, _)| !stays_inside(Path::new(name))) {
            return Err(Error::malformed(format!("the file name {name:?} leads out of the output's folder")));
        }
        let content = match (is_folder, present.is_none() && files.is_empty()) {
            (true, _) => Content::Folder,
            (false, true) => Content::NewFile(file.finish()?),
            (false, false) => Content::File(file.finish()?),
        };
        Ok(Self { shown, target, content, files })
    }

    /// Puts the result in its place. A result that replaces another is synced first.
    pub fn commit(self, existing: Existing) -> Result<()> {
        let shown = self.shown.clone();
        self.put_in_place(existing).map_err(|error| error.in_file(shown.display()))
    }

    fn put_in_place(self, existing: Existing) -> Result<()> {
        let file = match self.content {
            Content::Stream(bytes) => return Ok(File::options().write(true).open(&self.target)?.write_all(&bytes)?),
            Content::NewFile(file) => match file.take_free_name(&self.target) {
                Ok(()) => return Ok(()),
                Err(file) => Some(file),
            },
            Content::File(file) => Some(file),
            Content::Folder => None,
        };
        let present = fs::symlink_metadata(&self.target).ok();
        match file {
            _ if present.is_some() && existing == Existing::Keep => Err(already_exists()),
            Some(_) if present.as_ref().is_some_and(fs::Metadata::is_dir) => {
                Err(io::Error::new(io::ErrorKind::IsADirectory, "a folder has this name").into())
            }
            Some(file) => {
                save_beside(folder_of(&self.shown), &self.files, existing == Existing::ReplaceAll)?;
                Ok(file.persist(&self.target, present.is_some())?)
            }
            None => save_folder(&self.target, &self.files, present.is_some()),
        }
    }
}

fn already_exists() -> Error {
    Error::from(io::Error::new(io::ErrorKind::AlreadyExists, "the file exists")).with_hint("--force overwrites it")
}

/// A save through a symbolic link changes the file and keeps the link, even if the file is yet to be made.
fn follow_links(path: &Path) -> PathBuf {
    const MOST_LINKS: usize = 40;
    let next = |path: &PathBuf| fs::read_link(path).ok().map(|link| folder_of(path).join(link));
    let first = path.components().collect();
    std::iter::successors(Some(first), next).take(MOST_LINKS).last().unwrap_or_default()
}

/// Checks every file before it writes one. A file that already has the right content is left alone.
fn save_beside(folder: &Path, files: &[(String, Bytes)], may_replace: bool) -> Result<()> {
    let mut wanted = Vec::new();
    for (name, content) in files {
        let path = folder.join(name);
        if path.ancestors().take_while(|part| *part != folder).any(Path::is_symlink) {
            return Err(Error::unsupported("a symbolic link stands in the way").in_file(path.display()));
        }
        match fs::read(&path) {
            Ok(present) if present == **content => {}
            Ok(_) if !may_replace => return Err(already_exists().in_file(path.display())),
            present => wanted.push((path, content, present.is_ok())),
        }
    }
    wanted.into_iter().try_for_each(|(path, content, replaces)| {
        fs::create_dir_all(folder_of(&path))?;
        let mut file = LateFile::beside(&path, false);
        file.write_all(content)?;
        Ok(file.finish()?.persist(&path, replaces)?)
    })
}

fn save_folder(target: &Path, files: &[(String, Bytes)], replaces: bool) -> Result<()> {
    // Any folder can hold a stray TXT.rtf, so only the name makes it safe to replace whole.
    let is_document = is_package(target) && target.extension().is_some_and(|name| name.eq_ignore_ascii_case("rtfd"));
    if target.is_dir() && !is_document && fs::read_dir(target)?.next().is_some() {
        let cause = "a folder that is not a document has this name";
        return Err(Error::from(io::Error::new(io::ErrorKind::AlreadyExists, cause)).with_hint("choose another name"));
    }
    let _delay = Delay::new()?;
    // Whatever is left in here at the end, the old version included, is removed with it.
    let scratch: TempDir = builder(true).tempdir_in(folder_of(target))?;
    let new = scratch.path().join("new");
    fs::create_dir(&new)?;
    if target.is_dir() {
        match File::open(&new) {
            Ok(folder) => platform::inherit_metadata(&folder, target)?,
            Err(_) => fs::set_permissions(&new, fs::metadata(target)?.permissions())?,
        }
    }
    for (name, content) in files {
        let path = new.join(name);
        fs::create_dir_all(folder_of(&path))?;
        let mut file = File::create_new(path)?;
        file.write_all(content)?;
        if replaces {
            file.sync_all()?;
        }
    }
    if !replaces {
        return Ok(fs::rename(&new, target)?);
    }
    platform::sync_folder(&new);
    if platform::exchange(&new, target).is_err() {
        let old = scratch.path().join("old");
        fs::rename(target, &old)?;
        if let Err(error) = fs::rename(&new, target) {
            fs::rename(&old, target).inspect_err(|_| drop(scratch.keep()))?;
            return Err(error.into());
        }
    }
    platform::sync_folder(folder_of(target));
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn names_in(folder: &Path) -> Vec<String> {
        let mut names: Vec<_> =
            fs::read_dir(folder).unwrap().map(|e| e.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    fn package(path: &Path, picture: &str) -> Result<()> {
        let staged = Staged::write(path, |output| {
            output.make_folder();
            ["TXT.rtf", picture].into_iter().for_each(|name| output.add_file(name.to_owned(), "content".into()));
            Ok(())
        });
        staged?.commit(Existing::ReplaceAll)
    }

    #[test]
    fn a_failed_or_refused_save_changes_nothing() {
        let scratch = tempfile::tempdir().unwrap();
        let path = scratch.path().join("a.txt");
        fs::write(&path, "old").unwrap();
        Staged::write(&path, |output| output.write(b"half").and(Err(Error::malformed("stop")))).unwrap_err();
        Staged::write(&path, |output| output.write(b"new")).unwrap().commit(Existing::Keep).unwrap_err();
        assert_eq!(fs::read(&path).unwrap(), b"old");
        assert_eq!(names_in(scratch.path()), ["a.txt"]);
    }

    #[test]
    fn a_name_that_is_taken_during_the_save_is_respected() {
        let scratch = tempfile::tempdir().unwrap();
        let path = scratch.path().join("a.txt");
        let [kept, replacing] = [(); 2].map(|()| Staged::write(&path, |output| output.write(b"ours")).unwrap());
        fs::write(&path, "theirs").unwrap();
        kept.commit(Existing::Keep).unwrap_err();
        assert_eq!(fs::read(&path).unwrap(), b"theirs");
        replacing.commit(Existing::ReplaceTarget).unwrap();
        assert_eq!((fs::read(&path).unwrap(), names_in(scratch.path()).len()), (b"ours".to_vec(), 1));
    }

    #[cfg(unix)]
    #[test]
    fn links_and_permissions_survive() {
        use std::os::unix::fs::{PermissionsExt, symlink};
        let scratch = tempfile::tempdir().unwrap();
        let (file, link) = (scratch.path().join("file"), scratch.path().join("link"));
        fs::write(&file, "old").unwrap();
        fs::set_permissions(&file, fs::Permissions::from_mode(0o640)).unwrap();
        symlink("file", &link).unwrap();
        Staged::write(&link, |output| output.write(b"new")).unwrap().commit(Existing::ReplaceTarget).unwrap();
        assert!(link.is_symlink());
        assert_eq!(fs::read(&file).unwrap(), b"new");
        assert_eq!(fs::metadata(&file).unwrap().permissions().mode() & 0o777, 0o640);
    }

    #[cfg(unix)]
    #[test]
    fn extended_attributes_survive_and_reach_a_backup_copy() {
        let scratch = tempfile::tempdir().unwrap();
        let (file, folder) = (scratch.path().join("a.txt"), scratch.path().join("a.rtfd"));
        fs::write(&file, "old").unwrap();
        package(&folder, "old.png").unwrap();
        [&file, &folder].iter().for_each(|path| xattr::set(path, "user.label", b"red").unwrap());
        let copies = [&file, &folder].map(|path| crate::leave_backup_copy(path).unwrap());
        Staged::write(&file, |output| output.write(b"new")).unwrap().commit(Existing::ReplaceTarget).unwrap();
        package(&folder, "new.png").unwrap();
        for path in [&file, &folder, &copies[0]] {
            assert_eq!(xattr::get(path, "user.label").unwrap().unwrap(), b"red");
        }
        assert_eq!(names_in(&copies[1]), ["TXT.rtf", "old.png"]);
    }

    #[test]
    fn a_package_replaces_only_a_package() {
        let scratch = tempfile::tempdir().unwrap();
        let path = scratch.path().join("a.rtfd");
        package(&path, "old.png").unwrap();
        package(&path, "new.png").unwrap();
        package(&path, "../escape.png").unwrap_err();
        assert_eq!(names_in(&path), ["TXT.rtf", "new.png"]);
        assert_eq!(names_in(scratch.path()), ["a.rtfd"]);
        fs::rename(&path, scratch.path().join("letters")).unwrap();
        package(&scratch.path().join("letters"), "other.png").unwrap_err();
        fs::rename(scratch.path().join("letters"), &path).unwrap();
        fs::remove_file(path.join("TXT.rtf")).unwrap();
        package(&path, "other.png").unwrap_err();
        assert_eq!(names_in(&path), ["new.png"]);
    }
}
