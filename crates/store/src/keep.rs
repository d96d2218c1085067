//! What an editor's save adds to a conversion's: a backup copy before it, and a sync after it.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use docarc_codec::{Error, Limits, Result};

use crate::interrupt::Delay;
use crate::{Existing, Staged, folder_of, platform};

/// Copies `notes.txt` to `notes~.txt`, which is as private as the file. Packages are copied whole.
pub fn leave_backup_copy(path: &Path) -> Result<PathBuf> {
    let mut name = path.file_stem().unwrap_or_default().to_owned();
    name.push("~");
    path.extension().into_iter().for_each(|extension| name.extend([".".as_ref(), extension]));
    let copy = path.with_file_name(name);
    let copied = if path.is_dir() { copy_package(path, &copy) } else { copy_file(path, &copy) };
    copied.map_err(|error| error.in_file(copy.display())).map(|()| copy)
}

fn copy_file(path: &Path, copy: &Path) -> Result<()> {
    let _delay = Delay::new()?;
    let mut file = tempfile::Builder::new().prefix(".docarc-").suffix(".part").tempfile_in(folder_of(copy))?;
    std::io::copy(&mut File::open(path)?, file.as_file_mut())?;
    platform::inherit_metadata(file.as_file(), path)?;
    file.as_file().sync_all()?;
    file.persist(copy).map(drop).map_err(|failure| Error::from(failure.error))
}

fn copy_package(path: &Path, copy: &Path) -> Result<()> {
    let members = crate::load(path, &Limits::default())?.members.unwrap_or_default();
    // An existing folder passes its permissions on to the one that replaces it.
    fs::create_dir_all(copy)?;
    fs::set_permissions(copy, fs::metadata(path)?.permissions())?;
    let staged = Staged::write(copy, |output| {
        output.make_folder();
        members.into_iter().for_each(|(name, content)| output.add_file(name, content));
        Ok(())
    });
    staged?.commit(Existing::ReplaceTarget)
}

/// Waits until a new file or package is on the disk. A save does so by itself only when it replaces something.
pub fn sync(path: &Path) -> Result<()> {
    if path.is_dir() {
        fs::read_dir(path)?.try_for_each(|member| sync(&member?.path()))?;
    } else {
        File::options().read(true).write(platform::SYNC_NEEDS_WRITE_ACCESS).open(path)?.sync_all()?;
    }
    platform::sync_folder(folder_of(path));
    Ok(())
}
