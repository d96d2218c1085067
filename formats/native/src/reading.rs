//! The state of one load.

use docarc_archive::{Error, ErrorKind, Item, Kept, Object, Result};
use docarc_codec::Report;
use docarc_model::{CellStyleId, CharStyleId, FontId, NameId, ParagraphStyleId, TabStopsId, UnknownTag};

use crate::unknown::{Share, Shares, Step};

/// The id that each entry of the file's style tables got. They differ from the positions if two entries are equal.
#[derive(Default)]
pub(crate) struct Ids {
    pub(crate) names: Vec<NameId>,
    pub(crate) fonts: Vec<FontId>,
    pub(crate) tab_stops: Vec<TabStopsId>,
    pub(crate) chars: Vec<CharStyleId>,
    pub(crate) paragraphs: Vec<ParagraphStyleId>,
    pub(crate) cells: Vec<CellStyleId>,
}

#[derive(Default)]
pub(crate) struct Reading {
    pub(crate) ids: Ids,
    pub(crate) report: Report,
    /// The property list has holes, so a value that cannot be read is passed over.
    pub(crate) is_damaged: bool,
    pub(crate) attachment_count: usize,
    /// How many lists of blocks enclose the present place.
    pub(crate) block_depth: usize,
    path: Vec<Step>,
    /// Where in `path` the nearest tagged object is.
    path_start: usize,
    share: Share,
    tagged: Vec<Share>,
}

impl Reading {
    pub(crate) fn new(is_damaged: bool) -> Self {
        Self { is_damaged, ..Self::default() }
    }

    /// Reads the value of a key. `None` means that the default applies.
    ///
    /// A word or a shape that this release does not know stays unread, so it is kept like an unknown key. So does a
    /// value of the wrong type in an object that is not of `class`.
    pub(crate) fn key<'a, T>(
        &mut self,
        object: &Object<'a>,
        class: &str,
        key: &'static str,
        read: impl FnOnce(Item<'a>, &mut Self) -> Result<T>,
    ) -> Result<Option<T>> {
        let error = match object.get_with(key, |item| self.under(Step::Key(key), |reading| read(item, reading))) {
            Ok(value) => return Ok(value),
            Err(error) => error,
        };
        match error.kind() {
            ErrorKind::Unsupported => object.leave(key),
            ErrorKind::WrongType if !self.is_damaged && !object.is_a(class) => object.leave(key),
            _ => self.forgive(error)?,
        }
        Ok(None)
    }

    /// Passes over an error that damage explains.
    pub(crate) fn forgive(&self, error: Error) -> Result<()> {
        if self.is_damaged && error.kind() != ErrorKind::Limit { Ok(()) } else { Err(error) }
    }

    pub(crate) fn under<T>(&mut self, step: Step, read: impl FnOnce(&mut Self) -> T) -> T {
        self.path.push(step);
        let value = read(self);
        self.path.pop();
        value
    }

    /// Reads an object that carries a tag.
    pub(crate) fn tagged<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<(T, UnknownTag)> {
        let outer_start = std::mem::replace(&mut self.path_start, self.path.len());
        let (value, share) = self.apart(read);
        self.path_start = outer_start;
        let value = value?;
        if share.is_empty() {
            return Ok((value, UnknownTag::default()));
        }
        self.tagged.push(share);
        Ok((value, UnknownTag::from_index(self.tagged.len() - 1)))
    }

    /// Reads a value, and hands over what was kept meanwhile.
    pub(crate) fn apart<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> (T, Share) {
        let outer = std::mem::take(&mut self.share);
        let value = read(self);
        (value, std::mem::replace(&mut self.share, outer))
    }

    pub(crate) fn adopt(&mut self, share: Share) {
        self.share.extend(share);
    }

    /// Stores what the object at the present place has that was not read.
    pub(crate) fn keep(&mut self, kept: Kept) {
        if !kept.is_empty() || kept.is_referred_to() {
            self.share.insert(self.path[self.path_start..].to_vec(), kept);
        }
    }

    pub(crate) fn take_shares(&mut self) -> Shares {
        Shares { document: std::mem::take(&mut self.share), tagged: std::mem::take(&mut self.tagged) }
    }
}
