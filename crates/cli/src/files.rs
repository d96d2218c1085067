//! The choice of files, and their opening.

use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::thread;

use docarc::{Error, ErrorKind, Opened, ReadOptions, Registry, Result};
use docarc_tools::FileFilter;
pub(crate) use docarc_tools::{File, Member, MemberKind as Kind, is_folder, worker};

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

/// `None` for what lies in a folder and is no document.
pub(crate) fn open(file: &File, registry: &Registry, options: &ReadOptions) -> Result<Option<Opened>> {
    match input::open(registry, &file.path, options) {
        Err(error) if !file.named && error.kind() == ErrorKind::Unsupported => Ok(None),
        opened => opened.map(Some),
    }
}

impl FileOptions {
    fn filter(&self) -> FileFilter {
        let mut filter = FileFilter::default();
        (filter.include, filter.exclude) = (self.include.clone(), self.exclude.clone());
        filter.exclude_folders.clone_from(&self.exclude_dir);
        filter
    }

    pub(crate) fn list(&self, paths: &[PathBuf]) -> (Vec<File>, Vec<Error>) {
        self.filter().list(paths)
    }

    pub(crate) fn wants(&self, file: &Path) -> bool {
        self.filter().wants(file)
    }

    pub(crate) fn members(&self, folder: &Path) -> Result<Vec<Member>> {
        self.filter().members(folder)
    }

    /// How many files to work on at once.
    pub(crate) fn threads(&self) -> usize {
        self.jobs.or_else(|| thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get)
    }

    /// Runs `work` on the files in parallel, and gives `take` the results in the files' order until it breaks.
    pub(crate) fn for_each<T: Send>(
        &self,
        files: &[File],
        work: impl Fn(&File) -> Result<T> + Sync,
        take: impl FnMut(Result<T>) -> ControlFlow<()>,
    ) {
        docarc_tools::in_parallel(files, self.threads(), |file| guarded(&file.path, || work(file)), take);
    }
}

/// A fault of docarc's own in one file must not stop the rest.
pub(crate) fn guarded<T>(path: &Path, work: impl FnOnce() -> Result<T>) -> Result<T> {
    let result = catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| {
        Err(Error::unsupported("docarc failed on this file")
            .with_hint("this is a bug in docarc; please report it, with the file if you can"))
    });
    result.map_err(|error| error.in_file(input::shown_name(path)))
}
