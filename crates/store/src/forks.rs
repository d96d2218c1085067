//! Finds what a Mac keeps beside a file's data: the resource fork, the Finder's codes and the text encoding.

use std::ffi::{OsStr, OsString};
use std::fs;
use std::path::{Path, PathBuf};

use docarc_codec::{Limits, Source};
use docarc_forks::{Carrier, MacFile, ResourceFork};

use crate::load::read_file;
use crate::platform;

const TEXT_ENCODING: &str = "com.apple.TextEncoding";
/// Files that start so hold all that is read from them, and are spared the search.
const SELF_CONTAINED: [&[u8]; 5] = [b"PK\x03\x04", b"\xD0\xCF\x11\xE0", b"{\\rtf", b"bplist", b"rtfd"];
/// How many folders above a file are searched for the `__MACOSX` tree of an unpacked zip file.
const MOST_LEVELS: usize = 6;

pub(crate) fn gather(path: &Path, limits: &Limits, source: &mut Source) {
    if SELF_CONTAINED.iter().any(|signature| source.bytes.starts_with(signature)) {
        return;
    }
    if has_attributes(path) {
        source.text_encoding = platform::attribute(path, TEXT_ENCODING);
        source.resource_fork = binary_attribute(path, "com.apple.ResourceFork").unwrap_or_default().into();
        let finder = binary_attribute(path, "com.apple.FinderInfo").unwrap_or_default();
        let code = |at: usize| finder.get(at..)?.first_chunk().copied().filter(|&code| code != [0; 4]);
        (source.file_type, source.creator) = (code(0), code(4));
    }
    if !source.resource_fork.is_empty() {
        return;
    }
    // A link could lead anywhere, and a pipe would never end.
    let is_file = |path: &PathBuf| fs::symlink_metadata(path).is_ok_and(|found| found.is_file());
    for sidecar in sidecar_paths(path).iter().filter(|path| is_file(path)) {
        match read_file(sidecar, limits) {
            Ok(bytes) if adopt(&bytes, source) => return,
            Ok(_) => {}
            Err(error) => source.fork_damage = Some(error.in_file(sidecar.display()).to_string()),
        }
    }
}

fn sidecar_paths(path: &Path) -> Vec<PathBuf> {
    let Some(name) = path.file_name() else { return Vec::new() };
    let named = |before: &str, after: &str| OsString::from_iter([OsStr::new(before), name, OsStr::new(after)]);
    let beside = [named("._", ""), named("%", ""), named("", ".rsrc")].map(|name| path.with_file_name(name));
    let hidden = std::path::absolute(&beside[0]).unwrap_or_default();
    let roots = hidden.ancestors().skip(1).take(MOST_LEVELS);
    let in_trees = roots.filter_map(|root| Some(root.join("__MACOSX").join(hidden.strip_prefix(root).ok()?)));
    beside.into_iter().chain(in_trees).collect()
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

#[cfg(unix)]
fn has_attributes(path: &Path) -> bool {
    xattr::list_deref(path).is_ok_and(|mut names| names.any(|name| name.to_string_lossy().contains("com.apple.")))
}

/// macOS shows the native fork as an attribute, and Linux keeps a Mac's attributes under `user.`.
#[cfg(unix)]
fn binary_attribute(path: &Path, name: &str) -> Option<Vec<u8>> {
    let prefix = if cfg!(target_os = "macos") { "" } else { "user." };
    xattr::get_deref(path, format!("{prefix}{name}")).ok()?
}

#[cfg(not(unix))]
fn has_attributes(_: &Path) -> bool {
    false
}

#[cfg(not(unix))]
fn binary_attribute(_: &Path, _: &str) -> Option<Vec<u8>> {
    None
}
