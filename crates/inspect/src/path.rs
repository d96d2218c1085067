//! Paths: keys and indexes after slashes, as in `/root/items/0`. A backslash takes the next character as it is.

use std::fmt;

use docarc_codec::{Error, Result};

use crate::graph::{Graph, Id, Value};
use crate::words;

/// The way from an archive's top to one value.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Path(pub(crate) Vec<String>);

impl Path {
    /// Reads a path. Its first slash may be left out; `/` alone is the top.
    pub fn parse(text: &str) -> Self {
        Self::split(text.strip_prefix('/').unwrap_or(text), '/')
    }

    /// Reads a key path as `plutil` takes it, with dots between the steps.
    pub fn parse_dotted(text: &str) -> Self {
        Self::split(text, '.')
    }

    fn split(text: &str, separator: char) -> Self {
        let mut steps = Vec::from_iter((!text.is_empty()).then(String::new));
        let mut characters = text.chars();
        while let (Some(character), Some(step)) = (characters.next(), steps.last_mut()) {
            match character {
                '\\' => step.extend(characters.next()),
                _ if character == separator => steps.push(String::new()),
                _ => step.push(character),
            }
        }
        Self(steps)
    }
}

impl fmt::Display for Path {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::new();
        self.0.iter().for_each(|step| push_step(&mut text, step));
        // The lone slash is the top, so a lone empty key ends in a backslash.
        f.write_str(match &*text {
            "" => "/",
            "/" => "/\\",
            text => text,
        })
    }
}

pub(crate) fn push_step(path: &mut String, step: &str) {
    path.push('/');
    for character in step.chars() {
        path.extend(matches!(character, '/' | '\\').then_some('\\').into_iter().chain([character]));
    }
}

impl Graph {
    /// The value at a path. The step `$archive`, into an archive inside data, may be left out.
    pub fn find(&self, path: &Path) -> Result<Id> {
        path.0.iter().enumerate().try_fold(self.root, |id, (depth, step)| {
            let id = if step == words::ARCHIVE { id } else { self.opened(id).unwrap_or(id) };
            let position = self.position(id, step).ok_or_else(|| self.no_such_step(id, path, depth))?;
            Ok(self.edges(id)[position].value)
        })
    }

    /// The top of the archive that a data value holds.
    pub fn opened(&self, id: Id) -> Option<Id> {
        self.data(id).and_then(|_| self.children(id).next())
    }

    /// Which child a step names. A negative index counts from the end.
    pub(crate) fn position(&self, id: Id, step: &str) -> Option<usize> {
        let count = self.edges(id).len();
        if self.fields(id).next().is_some() {
            let key = if step.starts_with("$$") && words::needs_escape(step) { &step[1..] } else { step };
            return self.fields(id).position(|(own, _)| own == key);
        }
        let index: isize = step.parse().ok()?;
        let position = if index < 0 { count.checked_add_signed(index)? } else { index.cast_unsigned() };
        (position < count).then_some(position)
    }

    pub(crate) fn no_such_step(&self, id: Id, path: &Path, depth: usize) -> Error {
        const LISTED: usize = 12;
        let (place, count) = (Path(path.0[..depth].to_vec()), self.edges(id).len());
        let keys: Vec<_> =
            self.fields(id).take(LISTED).map(|(key, _)| key.chars().take(40).collect::<String>()).collect();
        let hint = match self.value(id) {
            _ if !keys.is_empty() => {
                format!("its keys are {}{}", keys.join(", "), if count > LISTED { ", …" } else { "" })
            }
            Value::Container(_) if count == 0 => "it is empty".into(),
            Value::Container(_) => format!("its indexes are 0 to {}", count - 1),
            _ => "it is a plain value, which has no parts".into(),
        };
        Error::unsupported(format!("{place} has no {:?}", path.0[depth])).with_hint(hint)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_key_survives_being_written_in_a_path() {
        for steps in [&["a/b", "c\\", "", "0"][..], &[""], &[]] {
            let path = Path(steps.iter().map(|&step| step.into()).collect());
            assert_eq!(Path::parse(&path.to_string()), path);
        }
        assert_eq!(Path::parse_dotted(r"com\.example.0"), Path::parse("com.example/0"));
    }
}
