//! Finds what a Mac keeps beside a file's data: the resource fork, the Finder's codes and the text encoding.

use std::ffi::{OsStr, OsString};
use std::fs;
use std::path::{Path, PathBuf};

use docarc_codec::{Limits, Source};
use docarc_forks::{Carrier, MacFile, ResourceFork};

use crate::load::read_file;
use crate::{folder_of, platform};

pub(crate) const TEXT_ENCODING: &str = "com.apple.TextEncoding";
/// Files that start so hold all that is read from them, and are spared the search.
const SELF_CONTAINED: [&[u8]; 5] = [b"PK\x03\x04", b"\xD0\xCF\x11\xE0", b"{\\rtf", b"bplist", b"rtfd"];
/// How many folders above a file are searched for the `__MACOSX` tree of an unpacked zip file.
const MOST_LEVELS: usize = 6;

/// What the file system itself keeps of a Mac file. What it lacks is empty.
pub(crate) struct MacAttributes {
    pub(crate) text_encoding: Vec<u8>,
    pub(crate) resource_fork: Vec<u8>,
    pub(crate) finder: Vec<u8>,
}

/// Where `__MACOSX` trees mirror a folder. It remembers the last answer, as files come folder by folder.
#[derive(Debug, Default)]
pub(crate) struct Mirrors(Option<(PathBuf, Vec<PathBuf>)>);

impl Mirrors {
    fn of(&mut self, folder: &Path) -> &[PathBuf] {
        self.0.take_if(|(known, _)| known != folder);
        let search = || {
            let whole = std::path::absolute(folder).unwrap_or_default();
            let mirror = |root: &Path| Some(root.join("__MACOSX").join(whole.strip_prefix(root).ok()?));
            whole.ancestors().take(MOST_LEVELS).filter_map(mirror).filter(|mirror| mirror.is_dir()).collect()
        };
        &self.0.get_or_insert_with(|| (folder.to_owned(), search())).1
    }
}

pub(crate) fn gather(path: &Path, limits: &Limits, mirrors: &mut Mirrors, source: &mut Source) {
    if SELF_CONTAINED.iter().any(|signature| source.bytes.starts_with(signature)) {
        return;
    }
    if let Some(attributes) = platform::mac_attributes(path) {
        source.text_encoding = String::from_utf8(attributes.text_encoding).ok().filter(|name| !name.is_empty());
        source.resource_fork = attributes.resource_fork.into();
        let code = |at: usize| attributes.finder.get(at..)?.first_chunk().copied().filter(|&code| code != [0; 4]);
        (source.file_type, source.creator) = (code(0), code(4));
    }
    if !source.resource_fork.is_empty() {
        return;
    }
    // A link could lead anywhere, and a pipe would never end.
    let is_file = |path: &PathBuf| fs::symlink_metadata(path).is_ok_and(|found| found.is_file());
    for sidecar in sidecar_paths(path, mirrors).iter().filter(|path| is_file(path)) {
        match read_file(sidecar, limits) {
            Ok(bytes) if adopt(&bytes, source) => return,
            Ok(_) => {}
            Err(error) => source.fork_damage = Some(error.in_file(sidecar.display()).to_string()),
        }
    }
}

fn sidecar_paths(path: &Path, mirrors: &mut Mirrors) -> Vec<PathBuf> {
    let Some(name) = path.file_name() else { return Vec::new() };
    let named = |before: &str, after: &str| OsString::from_iter([OsStr::new(before), name, OsStr::new(after)]);
    let beside = [named("._", ""), named("%", ""), named("", ".rsrc")].map(|name| path.with_file_name(name));
    let mirrored = mirrors.of(folder_of(path)).iter().map(|mirror| mirror.join(named("._", "")));
    beside.into_iter().chain(mirrored).collect()
}

/// Whether a regular file is read as a part of the file beside it.
pub fn is_sidecar(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().as_encoded_bytes();
    let owners = [name.strip_prefix(b"._"), name.strip_prefix(b"%"), name.strip_suffix(b".rsrc")];
    owners.into_iter().flatten().any(|owner| path.with_file_name(crate::path_from_bytes(owner)).is_file())
        && read_file(path, &Limits::default()).is_ok_and(|bytes| adopt(&bytes, &mut Source::default()))
}

/// Takes what an AppleDouble file or a bare fork holds. Says whether the bytes are either.
fn adopt(bytes: &[u8], source: &mut Source) -> bool {
    if let Some(file) = MacFile::read(bytes).filter(|file| file.carrier == Carrier::AppleDouble) {
        adopt_forks(&file, source);
    } else if ResourceFork::detect(bytes) {
        source.resource_fork = bytes.into();
    } else {
        return false;
    }
    true
}

/// Gives a source everything of a Mac file but its name and data.
pub fn adopt_forks(file: &MacFile<'_>, source: &mut Source) {
    source.resource_fork = (*file.resource_fork).into();
    source.file_type = file.file_type.map(|code| code.0).or(source.file_type);
    source.creator = file.creator.map(|code| code.0).or(source.creator);
    let encoding = file.attribute(TEXT_ENCODING).map(|value| String::from_utf8_lossy(value).into_owned());
    source.text_encoding = source.text_encoding.take().or(encoding);
    if !file.damage.is_empty() {
        let places: Vec<_> = file.damage.iter().map(ToString::to_string).collect();
        source.fork_damage = Some(format!("{}: {}", file.carrier.name(), places.join(", ")));
    }
}
