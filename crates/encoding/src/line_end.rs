//! The three ways to end a line.

use std::fmt;

/// The characters that end a line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum LineEnd {
    /// Line feed, as on Unix.
    #[default]
    Lf,
    /// Carriage return, as on the classic Mac.
    Cr,
    /// Both, as on Windows.
    CrLf,
}

impl LineEnd {
    const ALL: [Self; 3] = [Self::Lf, Self::Cr, Self::CrLf];

    /// The characters themselves.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Lf => "\n",
            Self::Cr => "\r",
            Self::CrLf => "\r\n",
        }
    }

    /// `lf`, `cr` or `crlf`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Lf => "lf",
            Self::Cr => "cr",
            Self::CrLf => "crlf",
        }
    }

    /// The line end with this [`name`](Self::name), in either case.
    pub fn for_name(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|end| end.name().eq_ignore_ascii_case(name))
    }

    /// The commonest line end of a text, if it has any.
    pub fn detect(text: &str) -> Option<Self> {
        let mut counts = [0_usize; 3];
        for end in Self::split(text).filter_map(|(_, end)| end) {
            counts[end as usize] += 1;
        }
        Self::ALL.into_iter().rev().filter(|&end| counts[end as usize] > 0).max_by_key(|&end| counts[end as usize])
    }

    /// Each line with its end. Only the last can lack one, and then it is not empty.
    pub fn split(mut text: &str) -> impl Iterator<Item = (&str, Option<Self>)> {
        std::iter::from_fn(move || {
            let Some(at) = memchr::memchr2(b'\n', b'\r', text.as_bytes()) else {
                return (!text.is_empty()).then(|| (std::mem::take(&mut text), None));
            };
            let end = match text.as_bytes()[at..] {
                [b'\r', b'\n', ..] => Self::CrLf,
                [b'\r', ..] => Self::Cr,
                _ => Self::Lf,
            };
            let line = &text[..at];
            text = &text[at + end.as_str().len()..];
            Some((line, Some(end)))
        })
    }
}

impl fmt::Display for LineEnd {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}
