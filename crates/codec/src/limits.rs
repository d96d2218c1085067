//! Bounds on what an input may cost.

use crate::{Error, Result};

/// Bounds on what an input may cost. Going past one is an [`ErrorKind::OverLimit`](crate::ErrorKind::OverLimit).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The size of a file, or of all the files in a package. Default: 4 GiB.
    pub input_bytes: u64,
    /// The size of everything that is inflated from one input. Default: 2 GiB.
    pub inflated_bytes: u64,
    /// How many times its own size a zip file may inflate to. Up to 256 MiB four times as much is allowed, and up to
    /// 16 MiB anything. Default: 100.
    pub inflation: u64,
    /// How deep groups, elements and objects nest. Default: 1,024.
    pub depth: usize,
    /// How many objects, elements or cells an input holds. Default: 50 million.
    pub objects: u64,
    /// How many objects shared references and repeat counts may add to those that the input spells out.
    /// Default: 1 million.
    pub expansion: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            input_bytes: 4 << 30,
            inflated_bytes: 2 << 30,
            inflation: 100,
            depth: 1024,
            objects: 50_000_000,
            expansion: 1_000_000,
        }
    }
}

impl Limits {
    /// Fails if an input of this size is too large.
    pub fn check_input(&self, bytes: u64) -> Result<()> {
        check(bytes, self.input_bytes, "the input's size in bytes")
    }

    /// Fails if this much inflated data is too much.
    pub fn check_inflated(&self, bytes: u64) -> Result<()> {
        check(bytes, self.inflated_bytes, "the inflated size in bytes")
    }

    /// Fails if this nesting is too deep.
    #[inline]
    pub fn check_depth(&self, depth: usize) -> Result<()> {
        check(depth as u64, self.depth as u64, "the depth of nesting")
    }

    /// Fails if these are too many objects.
    #[inline]
    pub fn check_objects(&self, count: u64) -> Result<()> {
        check(count, self.objects, "the number of objects")
    }

    /// Fails if references or repeat counts have added too many objects.
    pub fn check_expansion(&self, count: u64) -> Result<()> {
        check(count, self.expansion, "the expansion of references and repeat counts")
    }
}

#[inline]
fn check(amount: u64, limit: u64, what: &str) -> Result<()> {
    if amount > limit { Err(Error::over_limit(what, limit)) } else { Ok(()) }
}
