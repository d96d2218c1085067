//! Small handles into a document's tables. An id means nothing outside its document.

macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident,)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(std::num::NonZeroU32);

        impl $name {
            /// The id of the entry at a position in its table.
            #[inline]
            pub const fn from_index(index: usize) -> Self {
                let index = if index > u32::MAX as usize { u32::MAX } else { index as u32 };
                Self(std::num::NonZeroU32::MIN.saturating_add(index))
            }

            /// The entry's position in its table.
            #[inline]
            pub const fn index(self) -> usize {
                (self.0.get() - 1) as usize
            }
        }
    )*};
}

ids! {
    /// A [`CharStyle`](crate::CharStyle) in [`Styles`](crate::Styles).
    CharStyleId,
    /// A [`ParagraphStyle`](crate::ParagraphStyle) in [`Styles`](crate::Styles).
    ParagraphStyleId,
    /// A [`CellStyle`](crate::CellStyle) in [`Styles`](crate::Styles).
    CellStyleId,
    /// A set of [`TabStop`](crate::TabStop)s in [`Styles`](crate::Styles).
    TabStopsId,
    /// A [`Font`](crate::Font) in [`Styles`](crate::Styles).
    FontId,
    /// A string in [`Styles`](crate::Styles): a style's name, a language tag or a link target.
    NameId,
    /// An entry of [`Document::rubies`](crate::Document::rubies).
    RubyId,
    /// An entry of [`Document::lists`](crate::Document::lists).
    ListId,
    /// An entry of [`Document::notes`](crate::Document::notes).
    NoteId,
    /// An entry of [`Document::attachments`](crate::Document::attachments).
    AttachmentId,
    /// An entry of [`Document::bookmarks`](crate::Document::bookmarks).
    BookmarkId,
}

macro_rules! with_default {
    ($($name:ident),*) => {$(
        impl $name {
            /// The default value, which every document holds first.
            pub const DEFAULT: Self = Self::from_index(0);
        }

        impl Default for $name {
            fn default() -> Self {
                Self::DEFAULT
            }
        }
    )*};
}

with_default!(CharStyleId, ParagraphStyleId, CellStyleId, TabStopsId);
