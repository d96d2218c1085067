use std::fmt;

/// The result of anything that reads or writes an archive.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What went wrong, for callers that react to some failures and pass on the rest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The bytes are not a property list or an archive, or they are damaged.
    Malformed,
    /// The object has no value for the key.
    MissingKey,
    /// A key was written twice in one object.
    DuplicateKey,
    /// The value is of another type, or does not fit the type that was asked for.
    WrongType,
    /// The value cannot be written in the chosen form.
    Unsupported,
    /// One of the [`Limits`](crate::Limits) was reached.
    Limit,
    /// The caller's own code refused a value, or passed a handle that belongs elsewhere.
    Invalid,
}

/// A failure with its cause and its place: a byte offset, or the keys that lead to the value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    message: String,
    offset: Option<usize>,
    /// Innermost step first.
    path: Vec<String>,
}

const MAX_PATH_STEPS: usize = 24;

impl Error {
    /// An error for [`Encode`](crate::Encode) and [`Decode`](crate::Decode) implementations to return.
    #[cold]
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(Details { kind, message: message.into(), offset: None, path: Vec::new() }))
    }

    /// What went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The cause, without the place.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Where the damage is, in bytes from the start of the input.
    pub fn offset(&self) -> Option<usize> {
        self.0.offset
    }

    pub(crate) fn malformed(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Malformed, message)
    }

    pub(crate) fn at(mut self, offset: usize) -> Self {
        self.0.offset = Some(offset);
        self
    }

    /// Records a key or an index that was passed on the way to the failure.
    #[cold]
    pub(crate) fn under(mut self, step: impl fmt::Display) -> Self {
        match self.0.path.len() {
            ..MAX_PATH_STEPS => self.0.path.push(step.to_string().escape_debug().take(80).collect()),
            MAX_PATH_STEPS => self.0.path.push("…".into()),
            _ => {}
        }
        self
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.0.message)?;
        if !self.0.path.is_empty() {
            f.write_str(" at ")?;
            self.0.path.iter().rev().try_for_each(|step| write!(f, "/{step}"))?;
        }
        self.0.offset.map_or(Ok(()), |offset| write!(f, " at byte {offset}"))
    }
}

impl std::error::Error for Error {}

impl serde::ser::Error for Error {
    fn custom<T: fmt::Display>(message: T) -> Self {
        Self::new(ErrorKind::Invalid, message.to_string())
    }
}

impl serde::de::Error for Error {
    fn custom<T: fmt::Display>(message: T) -> Self {
        Self::new(ErrorKind::Invalid, message.to_string())
    }

    fn invalid_type(found: serde::de::Unexpected, wanted: &dyn serde::de::Expected) -> Self {
        Self::new(ErrorKind::WrongType, format!("expected {wanted}, found {found}"))
    }

    fn invalid_value(found: serde::de::Unexpected, wanted: &dyn serde::de::Expected) -> Self {
        Self::invalid_type(found, wanted)
    }

    fn missing_field(key: &'static str) -> Self {
        missing_key(key)
    }
}

pub(crate) fn missing_key(key: &str) -> Error {
    Error::new(ErrorKind::MissingKey, format!("the key {key:?} is missing"))
}
