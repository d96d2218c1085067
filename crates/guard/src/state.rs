//! The user's folders: a private one for backups, locks and window state, and the one for settings.

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::{name_for, platform};

/// Where the editor keeps what outlives it. Nothing is made until something is stored.
#[derive(Clone, Debug)]
pub struct StateFolder(PathBuf);

impl StateFolder {
    /// The folder at a path.
    pub fn at(path: impl Into<PathBuf>) -> Self {
        Self(path.into())
    }

    /// `DOCARC_STATE_DIR`, or the platform's usual place.
    pub fn of_user() -> io::Result<Self> {
        let folder = user_folder("DOCARC_STATE_DIR", "LOCALAPPDATA", ("XDG_STATE_HOME", ".local/state"));
        folder.map(Self).ok_or_else(|| io::Error::other("there is no home folder for backups; set DOCARC_STATE_DIR"))
    }

    /// The saved workspace.
    pub fn workspace(&self) -> PathBuf {
        self.0.join("workspace")
    }

    /// The editor's preferences.
    pub fn preferences(&self) -> PathBuf {
        self.0.join("preferences")
    }

    /// The list of recent files.
    pub fn recent_files(&self) -> PathBuf {
        self.0.join("recent")
    }

    /// How a file was last shown.
    pub fn view_of(&self, file: &Path) -> PathBuf {
        self.0.join("views").join(name_for(file))
    }

    pub(crate) fn folder(&self, name: &str) -> PathBuf {
        self.0.join(name)
    }
}

/// `DOCARC_CONFIG_DIR`, or the platform's usual place for settings.
pub fn config_folder() -> Option<PathBuf> {
    user_folder("DOCARC_CONFIG_DIR", "APPDATA", ("XDG_CONFIG_HOME", ".config"))
}

/// The folder that the variable `own` names, or else docarc's in the platform's usual place.
fn user_folder(own: &str, windows: &str, (xdg, otherwise): (&str, &str)) -> Option<PathBuf> {
    let variable = |name| std::env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    let in_home = |folder| std::env::home_dir().map(|home| home.join(folder));
    let usual = || match std::env::consts::OS {
        "windows" => variable(windows),
        "macos" => in_home("Library/Application Support"),
        _ => variable(xdg).or_else(|| in_home(otherwise)),
    };
    variable(own).or_else(|| Some(usual()?.join("docarc")))
}

/// Replaces a file atomically and durably, for its owner's eyes only.
pub fn write_private(path: &Path, bytes: &[u8]) -> io::Result<()> {
    platform::create_private_folder(path.parent().ok_or(io::ErrorKind::InvalidInput)?)?;
    write_in_existing_folder(path, bytes)
}

pub(crate) fn write_in_existing_folder(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let folder = path.parent().ok_or(io::ErrorKind::InvalidInput)?;
    let mut file = tempfile::Builder::new().suffix(".part").tempfile_in(folder)?;
    file.as_file_mut().write_all(bytes)?;
    file.as_file().sync_all()?;
    file.persist(path)?;
    sync_folder(folder);
    Ok(())
}

/// Some file systems cannot sync a folder, and what is in it is then as safe as it can be.
pub(crate) fn sync_folder(folder: &Path) {
    let _ = File::open(folder).and_then(|folder| folder.sync_all());
}
