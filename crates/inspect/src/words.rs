//! The keys that the JSON form and paths keep for themselves. The list is closed.

pub(crate) const ARCHIVE: &str = "$archive";
const RESERVED: [&str; 9] = ["archive", "class", "data", "date", "entries", "real", "ref", "uid", "value"];

/// Whether an archive's own key needs another `$` in front.
pub(crate) fn needs_escape(key: &str) -> bool {
    key.starts_with('$') && RESERVED.contains(&key.trim_start_matches('$'))
}
