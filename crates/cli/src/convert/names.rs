//! Gives no two inputs one output name, even on a disk where case and Unicode normalisation do not count.

use std::collections::{HashMap, HashSet};
use std::ffi::{OsStr, OsString};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;

use docarc_store::name_as_text;
use unicode_normalization::UnicodeNormalization;

/// The longest stem that leaves room for a number, and for an extension or `_files`, in a name of 255 bytes.
const LONGEST_STEM: usize = 232;
const LONGEST_NAME: usize = 255;

/// A path as such a disk sees it. Should two hashes ever meet, an output merely gets its second name.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Key(u64);

impl Key {
    pub(super) fn of(real_path: &Path) -> Self {
        real_path.iter().fold(Self::default(), Self::join)
    }

    pub(super) fn join(self, name: &OsStr) -> Self {
        let (name, mut hasher) = (name_as_text(name), DefaultHasher::new());
        let folded = if name.is_ascii() { name.to_ascii_lowercase() } else { name.to_lowercase().nfc().collect() };
        (self.0, folded).hash(&mut hasher);
        Self(hasher.finish())
    }
}

pub(super) struct OutputNames {
    extension: &'static str,
    /// Whether `a.md` may come with a folder `a_files`.
    has_companions: bool,
    taken: HashSet<Key>,
    /// The last number that a much-used name has had, so that thousands of `index.html` take no quadratic time.
    numbers: HashMap<Key, usize>,
}

impl OutputNames {
    pub(super) fn new(extension: &'static str, has_companions: bool) -> Self {
        Self { extension, has_companions, taken: HashSet::new(), numbers: HashMap::new() }
    }

    /// Keeps outputs away from a name. Says whether it was free.
    pub(super) fn reserve(&mut self, path: Key) -> bool {
        self.taken.insert(path)
    }

    /// `a.md` for the first `a`, then `a.rtf.md`, then `a.rtf-2.md`.
    pub(super) fn choose(&mut self, folder: Key, input: &OsStr) -> OsString {
        let stem = Path::new(input).file_stem().unwrap_or(input);
        if let Some(name) = self.claim(folder, stem, "").or_else(|| self.claim(folder, input, "")) {
            return name;
        }
        loop {
            let number = self.numbers.entry(folder.join(input)).or_insert(1);
            *number += 1;
            let suffix = format!("-{number}");
            if let Some(name) = self.claim(folder, input, &suffix) {
                return name;
            }
        }
    }

    fn claim(&mut self, folder: Key, stem: &OsStr, suffix: &str) -> Option<OsString> {
        let text = name_as_text(stem);
        let is_too_long = stem.len() + suffix.len() + 1 + self.extension.len() > LONGEST_NAME
            || self.has_companions && text.len() + suffix.len() + "_files".len() > LONGEST_NAME;
        let stem = if is_too_long { text[..text.floor_char_boundary(LONGEST_STEM)].as_ref() } else { stem };
        let ending_in = |ending: &str| OsString::from_iter([stem, suffix.as_ref(), ending.as_ref()]);
        let mut name = ending_in(".");
        name.push(self.extension);
        let is_blocked = self.has_companions && self.taken.contains(&folder.join(&ending_in("_files")));
        (!is_blocked && self.reserve(folder.join(&name))).then_some(name)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn chosen(inputs: &[&str]) -> Vec<OsString> {
        let mut names = OutputNames::new("md", true);
        names.reserve(Key::default().join("page_files".as_ref()));
        inputs.iter().map(|input| names.choose(Key::default(), input.as_ref())).collect()
    }

    #[test]
    fn names_stay_apart_on_any_disk() {
        assert_eq!(chosen(&["a.doc", "A.rtf", "a.rtf", "a.rtf"]), ["a.md", "A.rtf.md", "a.rtf-2.md", "a.rtf-3.md"]);
        assert_eq!(chosen(&["É.doc", "e\u{301}.rtf", "page.html"]), ["É.md", "e\u{301}.rtf.md", "page.html.md"]);
    }

    #[test]
    fn long_names_are_cut_to_fit() {
        let (long, cut) = ("é".repeat(127), "é".repeat(116));
        assert_eq!(chosen(&[&long, &format!("{long}x")]), [&*format!("{cut}.md"), &*format!("{cut}-2.md")]);
    }
}
