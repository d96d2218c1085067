//! Users, processes and inodes on Linux and macOS.

use std::ffi::OsStr;
use std::fs::{self, DirBuilder, File, Metadata, OpenOptions};
use std::io;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{DirBuilderExt, MetadataExt, OpenOptionsExt};
use std::path::{Path, PathBuf};

use rustix::process::{Pid, getuid, test_kill_process};

pub(crate) fn create_private_folder(path: &Path) -> io::Result<()> {
    DirBuilder::new().recursive(true).mode(0o700).create(path)
}

pub(crate) fn private_options() -> OpenOptions {
    let mut options = File::options();
    options.mode(0o600);
    options
}

pub(crate) fn path_from_bytes(bytes: &[u8]) -> PathBuf {
    OsStr::from_bytes(bytes).into()
}

pub(crate) fn host_name() -> String {
    rustix::system::uname().nodename().to_string_lossy().into_owned()
}

pub(crate) fn is_ours(metadata: &Metadata) -> bool {
    metadata.uid() == getuid().as_raw()
}

/// Whether a process runs. Numbers are used again, so its name must hold `program` where the system tells names.
pub(crate) fn is_running(process: u32, program: &str) -> bool {
    if cfg!(target_os = "linux") {
        let status = fs::read_to_string(format!("/proc/{process}/stat")).unwrap_or_default();
        return status
            .rsplit_once(") ")
            .is_some_and(|(name, state)| name.to_lowercase().contains(program) && !state.starts_with('Z'));
    }
    let process = i32::try_from(process).ok().and_then(Pid::from_raw);
    process.is_some_and(|process| test_kill_process(process) != Err(rustix::io::Errno::SRCH))
}

pub(crate) fn identity(metadata: &Metadata) -> Option<(u64, u64)> {
    Some((metadata.dev(), metadata.ino()))
}

/// Opens a document, to hold on to it while others may move or replace it.
pub(crate) fn hold(path: &Path) -> Option<File> {
    fs::metadata(path).ok().filter(|found| found.is_file() || found.is_dir()).and_then(|_| File::open(path).ok())
}

#[cfg(target_os = "macos")]
pub(crate) fn present_path(file: &File) -> Option<PathBuf> {
    rustix::fs::getpath(file).ok().map(|path| path_from_bytes(path.as_bytes()))
}

#[cfg(not(target_os = "macos"))]
pub(crate) fn present_path(file: &File) -> Option<PathBuf> {
    fs::read_link(format!("/proc/self/fd/{}", std::os::fd::AsRawFd::as_raw_fd(file))).ok()
}

/// Who has locked a file, where the system tells.
pub(crate) fn locker(file: &File) -> Option<String> {
    let inode = format!(":{}", file.metadata().ok()?.ino());
    let locks = fs::read_to_string("/proc/locks").ok()?;
    let process = locks.lines().find_map(|line| {
        let mut fields = line.split_whitespace().skip(4);
        fields.next().filter(|_| fields.next().is_some_and(|place| place.ends_with(&inode)))
    })?;
    let user = fs::metadata(format!("/proc/{process}")).ok()?.uid().to_string();
    let accounts = fs::read_to_string("/etc/passwd").unwrap_or_default();
    let account = accounts.lines().find(|account| account.split(':').nth(2) == Some(&user));
    let name = account.and_then(|account| account.split(':').next()).unwrap_or(&user);
    Some(format!("{name} (process {process})"))
}
