//! SHA-256 sums, as `sha256sum` gives them.

use std::fmt::Write;
use std::fs::{self, File};
use std::io::Read;
use std::path::Path;

use docarc::{Limits, Source};
use sha2::{Digest, Sha256};

pub(super) fn of_bytes(bytes: &[u8]) -> String {
    hex(&Sha256::digest(bytes))
}

/// A package has the sum of the lines that `sha256sum` prints for its files, in the order of their names.
pub(super) fn of_source(source: &Source) -> String {
    let Some(members) = &source.members else { return of_bytes(&source.bytes) };
    let lines: String = members.iter().map(|(name, content)| [&of_bytes(content), "  ", name, "\n"].concat()).collect();
    of_bytes(lines.as_bytes())
}

/// `None` for what cannot be read again, such as a pipe.
pub(super) fn of_path(path: &Path) -> Option<String> {
    let found = fs::metadata(path).ok()?;
    if found.is_dir() {
        return docarc::load(path, &Limits::default()).ok().map(|source| of_source(&source));
    }
    let mut file = found.is_file().then(|| File::open(path).ok())??;
    let (mut sum, mut piece) = (Sha256::new(), [0; 1 << 16]);
    loop {
        match file.read(&mut piece).ok()? {
            0 => return Some(hex(&sum.finalize())),
            length => sum.update(&piece[..length]),
        }
    }
}

fn hex(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len() * 2);
    bytes.iter().for_each(|byte| _ = write!(text, "{byte:02x}"));
    text
}
