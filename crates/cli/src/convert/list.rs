//! Reads the list of `--files-from`, whichever system made it.

use std::path::{Path, PathBuf};

use docarc::encoding::{Detector, Encoding};
use docarc::{Limits, Result};
use docarc_store::{is_sidecar, path_from_bytes};

use crate::input;

/// How many names are looked up to judge an encoding.
const SAMPLE: usize = 16;

pub(super) fn read(list: &Path) -> Result<Vec<PathBuf>> {
    let mut paths = parse(&input::load(list, &Limits::default())?.bytes, |path| path.symlink_metadata().is_ok());
    paths.retain(|path| !is_sidecar(path));
    // In a list, this is a file's name.
    paths.iter_mut().filter(|path| input::is_standard(path)).for_each(|path| *path = "./-".into());
    Ok(paths)
}

/// Names are too short for their encoding to be detected, but the right one gives names that exist.
fn parse(bytes: &[u8], exists: impl Fn(&Path) -> bool) -> Vec<PathBuf> {
    let decode = |encoding: Encoding, bytes| split(encoding.decode_lossy(bytes).as_bytes());
    if let Some(encoding) = Encoding::for_mark(bytes) {
        return decode(encoding, &bytes[encoding.mark().len()..]);
    }
    if split(bytes).is_empty() {
        return Vec::new();
    }
    let likely = std::iter::once_with(|| Detector::new().detect(bytes).candidates).flatten().map(|c| c.encoding);
    let decoded = likely.chain(Encoding::all().iter().copied()).map(|encoding| decode(encoding, bytes));
    let mut best = (-1.0, Vec::new());
    for paths in std::iter::once(split(bytes)).chain(decoded) {
        let share = share_that_exists(&paths, &exists);
        if share >= 1.0 {
            return paths;
        }
        // UTF-16 that is split at its NULs gives single letters, and `/` among them.
        let letters = paths.iter().filter(|path| path.to_string_lossy().chars().count() == 1).count();
        if share > best.0 && !(bytes.contains(&0) && letters * 2 > paths.len()) {
            best = (share, paths);
        }
    }
    best.1
}

/// Names beyond ASCII tell the most.
fn share_that_exists(paths: &[PathBuf], exists: impl Fn(&Path) -> bool) -> f64 {
    let is_telling = |path: &&PathBuf| path.as_os_str().as_encoded_bytes().iter().any(|b| !matches!(b, b' '..=b'~'));
    let sample: Vec<_> = paths.iter().filter(is_telling).take(SAMPLE).chain(paths.iter().take(SAMPLE)).collect();
    let found = sample.iter().filter(|path| exists(path)).count();
    found as f64 / sample.len().max(1) as f64
}

/// At NULs if there are any, so that a name can hold line ends.
fn split(bytes: &[u8]) -> Vec<PathBuf> {
    let ends: &[u8] = if bytes.contains(&0) { b"\0" } else { b"\r\n" };
    bytes.split(|byte| ends.contains(byte)).filter(|name| !name.is_empty()).map(path_from_bytes).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn assert_names(list: &[u8], wanted: &[&str]) {
        let exists = |path: &Path| ["/", "a", "/x/a b", "/x/café", "庭", "two\nlines"].map(Path::new).contains(&path);
        assert_eq!(parse(list, exists), wanted.iter().map(Path::new).collect::<Vec<_>>());
    }

    #[test]
    fn any_line_end_or_nul_separates() {
        assert_names(b"a\r\n\r\n/x/a b\rmissing\n", &["a", "/x/a b", "missing"]);
        assert_names(b"two\nlines\0a\0", &["two\nlines", "a"]);
        assert_names(b"a\0a\0", &["a", "a"]);
        assert_names(b"", &[]);
    }

    #[test]
    fn the_encoding_is_the_one_whose_names_exist() {
        assert_names(b"\xEF\xBB\xBFa\n", &["a"]);
        assert_names(b"/x/caf\xE9\r\nmissing\r\n", &["/x/café", "missing"]);
        assert_names(b"/x/caf\x8E\r", &["/x/café"]);
        assert_names(b"a\n\x92\xEB\n", &["a", "庭"]);
    }

    #[test]
    fn wide_text_is_not_split_at_its_nuls() {
        for (text, names) in
            [("/x/café\r\n庭\r\n", ["/x/café", "庭"]), ("/no/such\n/nor/this\n", ["/no/such", "/nor/this"])]
        {
            let little: Vec<_> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
            assert_names(&little, &names);
            assert_names(&[b"\xFF\xFE", &*little].concat(), &names);
            assert_names(&text.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>(), &names);
        }
    }
}
