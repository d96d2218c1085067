//! Other editors' unsaved work. Their files are only ever read.

mod places;
mod vim;

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

pub use places::Places;

use crate::{StateFolder, name_for, path_from_bytes, platform, write_private};

/// The editor that left a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names say it")]
pub enum Program {
    Vim,
    Emacs,
    Nano,
    VsCode,
    JeditX,
    TextEdit,
}

impl Program {
    /// The name that `docarc recover` shows.
    pub fn name(self) -> &'static str {
        match self {
            Self::Vim => "vim",
            Self::Emacs => "emacs",
            Self::Nano => "nano",
            Self::VsCode => "vscode",
            Self::JeditX => "jedit-x",
            Self::TextEdit => "textedit",
        }
    }
}

/// A file with unsaved work.
#[derive(Clone, Debug)]
pub struct Found {
    /// Who wrote it.
    pub program: Program,
    /// The file itself.
    pub file: PathBuf,
    /// The file that was being edited, if it had a name.
    pub original: Option<PathBuf>,
    /// When it was written.
    pub time: SystemTime,
}

/// The text of a file as its editor would have saved it.
#[derive(Debug)]
pub struct Recovered {
    /// The content.
    pub bytes: Vec<u8>,
    /// What may be wrong with it.
    pub warnings: Vec<String>,
}

impl Found {
    /// A name for it that stays the same from run to run.
    pub fn id(&self) -> String {
        name_for(&self.file)[..10].to_owned()
    }

    /// The text, or `None` if the file is a document to be opened as any other.
    pub fn text(&self) -> io::Result<Option<Recovered>> {
        if matches!(self.program, Program::JeditX | Program::TextEdit) {
            return Ok(None);
        }
        let mut bytes = fs::read(&self.file)?;
        if self.program == Program::Vim {
            return vim::recover(&bytes, self.original.as_deref()).map(Some);
        }
        if self.program == Program::VsCode {
            bytes.drain(..bytes.iter().position(|&byte| byte == b'\n').map_or(0, |end| end + 1));
        }
        Ok(Some(Recovered { bytes, warnings: Vec::new() }))
    }

    fn dismissal(&self, state: &StateFolder) -> PathBuf {
        let seconds = self.time.duration_since(SystemTime::UNIX_EPOCH).unwrap_or_default().as_secs();
        state.folder("dismissed").join(format!("{}-{seconds}", self.id()))
    }

    /// Stops offering it until it changes.
    pub fn dismiss(&self, state: &StateFolder) -> io::Result<()> {
        write_private(&self.dismissal(state), b"")
    }

    /// Whether the user has seen enough of it.
    pub fn is_dismissed(&self, state: &StateFolder) -> bool {
        self.dismissal(state).exists()
    }
}

/// Says whose unsaved work a file is, unless that editor still runs.
fn recognize(file: &Path) -> Option<Found> {
    let name = file.file_name()?.to_string_lossy();
    let folder = |up: usize| file.ancestors().nth(up).and_then(Path::file_name).unwrap_or_default();
    let is_document = !name.starts_with('.') && !name.ends_with(".plist");
    let (program, original) = if folder(1) == "backups" && folder(2) == "Jedit X" && is_document {
        (Program::JeditX, None)
    } else if folder(1) == "Autosave Information" && is_document && is_textedit_type(file) {
        (Program::TextEdit, None)
    } else if folder(3) == "Backups" && !name.starts_with('.') {
        (Program::VsCode, vs_code_original(file)?)
    } else if vim::is_swap_name(&name) {
        (Program::Vim, vim::abandoned_original(&start_of(file)?, file)?)
    } else if let Some(inner) = name.strip_prefix('#').and_then(|rest| rest.strip_suffix('#')) {
        (Program::Emacs, emacs_original(file, inner)?)
    } else {
        let unnumbered = name.trim_end_matches(|letter: char| letter.is_ascii_digit()).trim_end_matches('.');
        let inner = unnumbered.strip_suffix(".save").filter(|inner| !inner.is_empty())?;
        start_of(file).filter(|start| !start.contains(&0))?;
        let is_unnamed = inner.strip_prefix("nano.").is_some_and(|process| process.parse::<u32>().is_ok());
        (Program::Nano, (!is_unnamed).then(|| file.with_file_name(inner)))
    };
    let metadata = fs::metadata(file).ok().filter(|found| found.is_file() || is_package(file))?;
    Some(Found { program, file: file.to_owned(), original, time: metadata.modified().ok()? })
}

fn is_package(folder: &Path) -> bool {
    folder.join("TXT.rtf").is_file()
}

/// Other programs share the autosave folder.
fn is_textedit_type(file: &Path) -> bool {
    let types = ["rtf", "rtfd", "txt", "html", "doc", "docx", "odt", "xml", "webarchive"];
    file.extension().is_some_and(|extension| types.iter().any(|known| extension.eq_ignore_ascii_case(known)))
}

fn start_of(file: &Path) -> Option<Vec<u8>> {
    let mut start = Vec::new();
    // Opening a pipe would wait for ever.
    File::open(Some(file).filter(|file| file.is_file())?).ok()?.take(8192).read_to_end(&mut start).ok()?;
    Some(start)
}

/// The first line is the file's address, and then perhaps a space and JSON.
fn vs_code_original(file: &Path) -> Option<Option<PathBuf>> {
    let lock = fs::read_to_string(file.ancestors().nth(4)?.join("code.lock")).unwrap_or_default();
    if lock.trim().parse().is_ok_and(|process| platform::is_running(process, "cod")) {
        return None;
    }
    let start = start_of(file)?;
    let address = start.split(|byte| b" \n".contains(byte)).next()?;
    address.strip_prefix(file.parent()?.file_name()?.as_encoded_bytes())?.strip_prefix(b":")?;
    Some(address.strip_prefix(b"file://").map(|path| {
        let path: Vec<u8> = percent_encoding::percent_decode(path).collect();
        let has_drive = path.get(2) == Some(&b':');
        path_from_bytes(&path[usize::from(has_drive)..])
    }))
}

/// In a central folder, the name is the whole path with `!` for each slash. The lock is a link to `user@host.pid:boot`.
fn emacs_original(file: &Path, inner: &str) -> Option<Option<PathBuf>> {
    if inner.starts_with(['%', '*']) {
        return Some(None);
    }
    let original = match inner.starts_with('!') {
        true => inner.split("!!").map(|part| part.replace('!', "/")).collect::<Vec<_>>().join("!").into(),
        false => file.with_file_name(Some(inner).filter(|inner| !inner.is_empty())?),
    };
    let lock = fs::read_link(original.with_file_name(format!(".#{}", original.file_name()?.display())));
    let lock = lock.unwrap_or_default();
    let process = lock.to_str().and_then(|lock| lock.split(':').next()?.rsplit('.').next()?.parse().ok());
    (!process.is_some_and(|process| platform::is_running(process, "emacs"))).then_some(Some(original))
}
