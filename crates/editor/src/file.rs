//! A document's tie to its file.

use std::path::{Path, PathBuf};

use docarc::{Choice, LossKind, ReadOptions, Registry, Report, Result, WriteOptions};
use docarc_guard::{Disk, FileLock, Holder, StateFolder, Watch, checksum};
use docarc_model::{Block, CharStyleId, Document, ParagraphStyle};

use crate::stored::{Reference, StoredPath};
use crate::text::Text;

pub(crate) const PLAIN: &str = "txt";
pub(crate) const RICH: &str = "rtf";
/// From this size on, a snapshot at the first keystroke would be felt.
const LARGE: usize = 256 << 10;

pub(crate) struct File {
    /// The name that was given, which may be a symbolic link.
    pub(crate) path: PathBuf,
    /// Where the content is.
    pub(crate) real_path: PathBuf,
    pub(crate) lock: Result<FileLock, Holder>,
    pub(crate) watch: Watch,
    /// What the last look at the disk found.
    pub(crate) disk: Disk,
}

impl File {
    pub(crate) fn new(state: &StateFolder, path: &Path) -> Self {
        let real_path = docarc_guard::resolve(path);
        let path = std::path::absolute(path).unwrap_or_else(|_| real_path.clone());
        Self { lock: FileLock::acquire(state, &real_path), watch: Watch::new(&path), disk: Disk::Same, path, real_path }
    }

    /// Takes the file as it is now for ours.
    pub(crate) fn refresh(&mut self) {
        (self.watch, self.disk) = (Watch::new(&self.path), Disk::Same);
        if let Ok(lock) = &mut self.lock {
            // The lock on the name still holds.
            let _ = lock.renew(&self.real_path);
        }
    }

    pub(crate) fn is_write_protected(&self) -> bool {
        self.path.metadata().is_ok_and(|metadata| metadata.permissions().readonly())
    }
}

/// What a file held.
pub(crate) struct Loaded {
    pub(crate) text: Text,
    pub(crate) format: String,
    pub(crate) report: Report,
    pub(crate) reference: Option<Reference>,
}

impl Loaded {
    pub(crate) fn empty(format: &str) -> Self {
        let text = Text::new(Document::new(), format == PLAIN);
        Self { text, format: format.to_owned(), report: Report::new(), reference: None }
    }

    /// Reads a file. One that does not exist yet is empty, in the format that its name asks for.
    pub(crate) fn read(path: &Path, options: &ReadOptions) -> Result<Self> {
        let registry = Registry::new();
        if path.try_exists().is_ok_and(|exists| !exists) {
            let named = options.format.as_ref().map(|name| registry.format(name)).transpose()?;
            return Ok(Self::empty(named.or(registry.format_for_path(path).ok()).map_or(PLAIN, |format| format.name)));
        }
        if !path.is_file() && !path.is_dir() && path.exists() {
            return Err(docarc::Error::unsupported("a device or a pipe cannot be edited").in_file(path.display()));
        }
        let source = docarc::load(path, &options.limits)?;
        let mut opened = registry.read(&source, options).map_err(|error| error.in_file(path.display()))?;
        if let Some(carrier) = opened.carrier {
            opened.report.lose(LossKind::Metadata, format!("the {carrier} wrapping, with any resource fork"));
        }
        let format = opened.format.name.to_owned();
        let reference = (source.bytes.len() >= LARGE).then(|| Reference {
            path: StoredPath::new(path),
            format: format.clone(),
            encoding: options.encoding.map(|encoding| encoding.name().to_owned()),
            checksum: checksum(&source.bytes),
        });
        Ok(Self { text: Text::new(opened.document, format == PLAIN), format, report: opened.report, reference })
    }
}

pub(crate) fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}

/// Plain text is read as that whatever it looks like, as it may be the source of a format such as HTML.
pub(crate) fn read_options(is_plain: bool) -> ReadOptions {
    let mut options = ReadOptions::default();
    options.format = is_plain.then(|| PLAIN.to_owned());
    options
}

/// A file is stored the way that it was found.
pub(crate) fn write_options() -> WriteOptions {
    let mut options = WriteOptions::default();
    (options.encoding, options.line_end, options.bom) = (Choice::Keep, Choice::Keep, Choice::Keep);
    options
}

/// The text writer does not count formatting as a loss, but someone who has just applied it would.
pub(crate) fn loses_formatting(text: &Text, format: &str) -> bool {
    let is_plain = |block: &Block| {
        block.as_paragraph().is_some_and(|paragraph| {
            let mut style = text.tables().styles[paragraph.style];
            style.line_end = None;
            style == ParagraphStyle::default() && paragraph.spans().all(|span| span.style == CharStyleId::DEFAULT)
        })
    };
    format == PLAIN && !text.is_plain() && !(0..text.len()).filter_map(|index| text.block(&[index])).all(is_plain)
}
