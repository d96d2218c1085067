//! The state of one save.

use std::collections::HashSet;

use docarc_archive::{Encoder, Kept, Result};
use docarc_model::{Document, UnknownTag};

use crate::field::Field;
use crate::unknown::{Share, Shares, Step};

pub(crate) struct Writing<'d> {
    /// The blocks of unknown classes that have been written.
    pub(crate) foreign_blocks: HashSet<UnknownTag>,
    /// Room for a run table.
    pub(crate) buffer: Vec<u8>,
    shares: Option<&'d Shares>,
    share: Option<&'d Share>,
    path: Vec<Step>,
    /// Where in `path` the nearest tagged object is.
    path_start: usize,
}

impl<'d> Writing<'d> {
    pub(crate) fn new(document: &'d Document) -> Self {
        let shares = document.unknown.get::<Shares>();
        let share = shares.map(|shares| &shares.document);
        Self { foreign_blocks: HashSet::new(), buffer: Vec::new(), shares, share, path: Vec::new(), path_start: 0 }
    }

    /// Writes a key, unless it has its default value.
    pub(crate) fn key<T: Field>(
        &mut self,
        encoder: &mut Encoder,
        key: &'static str,
        value: &T,
        default: &T,
    ) -> Result<()> {
        self.under(Step::Key(key), |writing| {
            if value == default && !(T::IS_OBJECT && writing.kept().is_some()) {
                return Ok(());
            }
            encoder.put_with(key, |encoder| value.write(encoder, writing))
        })
    }

    pub(crate) fn under<T>(&mut self, step: Step, write: impl FnOnce(&mut Self) -> T) -> T {
        self.path.push(step);
        let written = write(self);
        self.path.pop();
        written
    }

    /// Writes an object that carries a tag.
    pub(crate) fn tagged<T>(&mut self, tag: UnknownTag, write: impl FnOnce(&mut Self) -> T) -> T {
        let outer = (self.share, self.path_start);
        self.share = self.shares.and_then(|shares| shares.tagged.get(tag.index()?));
        self.path_start = self.path.len();
        let written = write(self);
        (self.share, self.path_start) = outer;
        written
    }

    /// What was kept for the object at the present place.
    pub(crate) fn kept(&self) -> Option<&'d Kept> {
        self.share?.get(&self.path[self.path_start..])
    }
}
