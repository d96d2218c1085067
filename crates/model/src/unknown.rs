//! Archive data that this release does not understand, carried from a load to the next save.

use std::any::Any;
use std::fmt::Debug;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

/// The unknown keys and objects of a whole document. Only the format that put them here can look inside.
#[derive(Clone, Debug, Default)]
pub struct Unknown(Option<Arc<dyn Content>>);

trait Content: Any + Debug + Send + Sync + RefUnwindSafe {
    fn equals(&self, other: &dyn Any) -> bool;
}

impl<T: Any + Debug + Send + Sync + RefUnwindSafe + PartialEq> Content for T {
    fn equals(&self, other: &dyn Any) -> bool {
        other.downcast_ref() == Some(self)
    }
}

impl Unknown {
    /// Holds a format's own record of what it did not understand.
    pub fn new(content: impl Any + Debug + Send + Sync + RefUnwindSafe + PartialEq) -> Self {
        Self(Some(Arc::new(content)))
    }

    /// The record, if it is of this type.
    pub fn get<T: Any>(&self) -> Option<&T> {
        let content: &dyn Any = self.0.as_deref()?;
        content.downcast_ref()
    }

    /// Whether the document has none.
    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }
}

impl PartialEq for Unknown {
    fn eq(&self, other: &Self) -> bool {
        match (&self.0, &other.0) {
            (Some(own), Some(other)) => Arc::ptr_eq(own, other) || own.as_ref().equals(other.as_ref()),
            (own, other) => own.is_none() && other.is_none(),
        }
    }
}

/// Ties a block, row, cell or style to its share of the document's [`Unknown`], wherever edits move or copy it.
/// The default tag leads to nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct UnknownTag(u32);

impl UnknownTag {
    /// The tag of the share at a position.
    pub fn from_index(index: usize) -> Self {
        Self(u32::try_from(index).unwrap_or(u32::MAX).saturating_add(1))
    }

    /// The position of the share, if there is one.
    pub fn index(self) -> Option<usize> {
        (self.0 as usize).checked_sub(1)
    }
}
