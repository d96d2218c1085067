//! Pictures and attached files.

use std::fmt;
use std::ops::Deref;
use std::sync::Arc;

use crate::{Sides, Size};

/// Immutable bytes that are shared, not copied, by `clone`.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Bytes(Arc<Vec<u8>>);

impl Deref for Bytes {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        &self.0
    }
}

impl AsRef<[u8]> for Bytes {
    fn as_ref(&self) -> &[u8] {
        self
    }
}

impl From<Vec<u8>> for Bytes {
    fn from(bytes: Vec<u8>) -> Self {
        Self(Arc::new(bytes))
    }
}

impl From<&[u8]> for Bytes {
    fn from(bytes: &[u8]) -> Self {
        bytes.to_vec().into()
    }
}

impl From<&str> for Bytes {
    fn from(text: &str) -> Self {
        text.as_bytes().into()
    }
}

impl fmt::Debug for Bytes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "<{} bytes>", self.len())
    }
}

/// A file that stands in the text. A picture is one kind.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Attachment {
    /// The name that the source gave it. It may be empty or hostile, so never use it as a path.
    pub name: String,
    /// Such as `image/png`.
    pub media_type: String,
    /// The content. Empty where the document only points to it.
    pub data: Bytes,
    /// Where content that the document does not hold is found. docarc never fetches it.
    pub url: Option<String>,
    /// The size at which it is shown, after cropping. `None` is its natural size.
    pub size: Option<Size>,
    /// What is cut off each side.
    pub crop: Crop,
    /// Words for those who cannot see it.
    pub alt_text: String,
    /// How text flows around it.
    pub placement: Placement,
}

/// How much is cut off each side of a picture, in 100,000ths of its width or height.
pub type Crop = Sides<i32>;

impl Attachment {
    /// An attachment in the line, at its natural size.
    pub fn new(name: impl Into<String>, media_type: impl Into<String>, data: impl Into<Bytes>) -> Self {
        Self { name: name.into(), media_type: media_type.into(), data: data.into(), ..Self::default() }
    }

    /// Whether it is a picture of any kind.
    pub fn is_picture(&self) -> bool {
        self.media_type.starts_with("image/")
    }
}

/// How text flows around an attachment.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Placement {
    /// It stands in the line like a character.
    #[default]
    Inline,
    /// It floats at the left, with text beside it.
    Left,
    /// It floats at the right, with text beside it.
    Right,
}
