//! Why a document could not be read or written.

use std::{fmt, io};

/// A result whose failure is docarc's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// The kinds of failure, which call for different remedies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input breaks its format's rules, and nothing of it can be read.
    Malformed,
    /// The input, or what was asked for, is beyond docarc.
    Unsupported,
    /// The input needs a password.
    Encrypted,
    /// The input is past one of the [`Limits`](crate::Limits).
    OverLimit,
    /// The text has characters that the output's encoding lacks.
    Unencodable,
    /// The disk or a stream failed.
    Io,
}

/// A failure with its file, place and cause, and what to do next.
#[derive(Debug)]
pub struct Error(Box<Details>);

#[derive(Debug)]
struct Details {
    kind: ErrorKind,
    cause: String,
    file: Option<String>,
    place: Option<String>,
    hint: Option<String>,
    io: Option<io::Error>,
}

impl Error {
    /// An error of any kind.
    #[cold]
    pub fn new(kind: ErrorKind, cause: impl fmt::Display) -> Self {
        Self(Box::new(Details { kind, cause: cause.to_string(), file: None, place: None, hint: None, io: None }))
    }

    /// The input breaks its format's rules.
    pub fn malformed(cause: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Malformed, cause)
    }

    /// The input or the request is beyond docarc.
    pub fn unsupported(cause: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Unsupported, cause)
    }

    /// The input needs a password.
    pub fn encrypted() -> Self {
        Self::new(ErrorKind::Encrypted, "the document is encrypted")
            .with_hint("open it with its password in the program that made it, and save a copy without one")
    }

    /// There is more of `what` than the limit allows.
    pub fn over_limit(what: &str, limit: impl fmt::Display) -> Self {
        Self::new(ErrorKind::OverLimit, format!("{what} is over the limit of {limit}")).with_hint(
            "the file may be damaged or hostile; the library's `Limits` can be raised for one that you trust",
        )
    }

    /// Names the place, such as `byte 512`. A place that is already named is taken to lie inside this one.
    #[must_use]
    pub fn at(mut self, place: impl fmt::Display) -> Self {
        self.0.place = Some(self.0.place.take().map_or(place.to_string(), |inner| format!("{place}, {inner}")));
        self
    }

    /// Names the file, unless one is named.
    #[must_use]
    pub fn in_file(mut self, file: impl fmt::Display) -> Self {
        self.0.file.get_or_insert_with(|| file.to_string());
        self
    }

    /// Says what to do next.
    #[must_use]
    pub fn with_hint(mut self, hint: impl fmt::Display) -> Self {
        self.0.hint = Some(hint.to_string());
        self
    }

    /// The kind of failure.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// What to do next, if anything is known to help.
    pub fn hint(&self) -> Option<&str> {
        self.0.hint.as_deref()
    }

    /// The system's error behind [`ErrorKind::Io`].
    pub fn io_error(&self) -> Option<&io::Error> {
        self.0.io.as_ref()
    }
}

/// As `file: place: cause`, without the hint.
impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        [&self.0.file, &self.0.place].into_iter().flatten().try_for_each(|part| write!(f, "{part}: "))?;
        f.write_str(&self.0.cause)
    }
}

impl std::error::Error for Error {}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        let mut wrapped = Self::new(ErrorKind::Io, &error);
        wrapped.0.io = Some(error);
        wrapped
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn context_reads_from_the_outside_in() {
        let error = Error::malformed("no root").at("byte 3").at("content.xml").in_file("a.odt").in_file("other");
        assert_eq!(error.to_string(), "a.odt: content.xml, byte 3: no root");
    }
}
