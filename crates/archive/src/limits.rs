use crate::{Error, ErrorKind, Result};

/// Bounds on the work that an archive can ask for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// How deeply values may nest when they are encoded or decoded as a tree. Default: 1,024.
    ///
    /// Property lists and [`Graph`](crate::Graph)s are handled without recursion, at any depth.
    pub depth: usize,
    /// How many values a property list may hold. Default: 50 million.
    pub objects: usize,
    /// How many times its own size an archive may become when shared values are copied out. Default: 32.
    ///
    /// An archive under 1 MiB counts as 1 MiB.
    pub expansion: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self { depth: 1024, objects: 50_000_000, expansion: 32 }
    }
}

/// What one value counts for, in bytes, apart from its text or data.
pub(crate) const VALUE_WEIGHT: usize = 16;

impl Limits {
    pub(crate) fn budget(&self, weight: usize) -> usize {
        weight.max(1 << 20).saturating_mul(self.expansion)
    }

    pub(crate) fn check_depth(&self, depth: usize) -> Result<()> {
        if depth <= self.depth {
            return Ok(());
        }
        Err(Error::new(ErrorKind::Limit, format!("values nest more than {} deep, or form a cycle", self.depth)))
    }

    pub(crate) fn check_objects(&self, count: usize) -> Result<()> {
        if count <= self.objects {
            return Ok(());
        }
        Err(Error::new(ErrorKind::Limit, format!("there are more than {} objects", self.objects)))
    }

    #[cold]
    pub(crate) fn over_expansion(&self) -> Error {
        let message = format!("shared references expand to more than {} times the archive's size", self.expansion);
        Error::new(ErrorKind::Limit, message)
    }
}
