//! The tables in which a document interns its formatting.

use std::hash::Hash;
use std::ops::Index;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::{
    CellStyle, CellStyleId, CharStyle, CharStyleId, Font, FontId, NameId, ParagraphStyle, ParagraphStyleId, TabStop,
    TabStopsId,
};

/// Distinct values in the order of their first use.
#[derive(Clone, Debug)]
struct Interner<T>(IndexSet<T, FxBuildHasher>);

impl<T: Hash + Eq> Interner<T> {
    fn of(values: impl IntoIterator<Item = T>) -> Self {
        Self(values.into_iter().collect())
    }
}

/// Order counts, because ids are positions.
impl<T: PartialEq> PartialEq for Interner<T> {
    fn eq(&self, other: &Self) -> bool {
        self.0.iter().eq(&other.0)
    }
}

/// Every distinct style of a document. Equal values get equal ids, and entries are never removed.
/// Look one up by indexing: `styles[id]`.
#[derive(Clone, Debug, PartialEq)]
pub struct Styles {
    chars: Interner<CharStyle>,
    paragraphs: Interner<ParagraphStyle>,
    cells: Interner<CellStyle>,
    tab_stops: Interner<Box<[TabStop]>>,
    fonts: Interner<Font>,
    names: Interner<Box<str>>,
}

impl Default for Styles {
    fn default() -> Self {
        Self {
            chars: Interner::of([CharStyle::default()]),
            paragraphs: Interner::of([ParagraphStyle::default()]),
            cells: Interner::of([CellStyle::default()]),
            tab_stops: Interner::of([Box::default()]),
            fonts: Interner::of([]),
            names: Interner::of([]),
        }
    }
}

macro_rules! tables {
    ($($table:ident: $id:ident => $value:ty, $intern:ident($how:tt);)*) => {$(
        impl Styles {
            tables!(@intern $how $table $id $value, $intern);

            /// Every entry, in the order of the ids.
            pub fn $table(&self) -> impl ExactSizeIterator<Item = &$value> {
                self.$table.0.iter().map(|value| -> &$value { value })
            }
        }

        impl Index<$id> for Styles {
            type Output = $value;

            #[inline]
            fn index(&self, id: $id) -> &$value {
                &self.$table.0[id.index()]
            }
        }
    )*};
    (@intern owned $table:ident $id:ident $value:ty, $intern:ident) => {
        /// The id of this value, which is added if it is new.
        pub fn $intern(&mut self, value: $value) -> $id {
            $id::from_index(self.$table.0.insert_full(value).0)
        }
    };
    (@intern borrowed $table:ident $id:ident $value:ty, $intern:ident) => {
        /// The id of this value, which is added if it is new.
        pub fn $intern(&mut self, value: &$value) -> $id {
            let known = self.$table.0.get_index_of(value);
            $id::from_index(known.unwrap_or_else(|| self.$table.0.insert_full(value.into()).0))
        }
    };
}

tables! {
    chars: CharStyleId => CharStyle, intern_char(owned);
    paragraphs: ParagraphStyleId => ParagraphStyle, intern_paragraph(owned);
    cells: CellStyleId => CellStyle, intern_cell(owned);
    fonts: FontId => Font, intern_font(owned);
    tab_stops: TabStopsId => [TabStop], intern_tab_stops(borrowed);
    names: NameId => str, intern_name(borrowed);
}

impl Styles {
    /// The id of a character style with some changes.
    pub fn change_char(&mut self, id: CharStyleId, change: impl FnOnce(&mut CharStyle)) -> CharStyleId {
        let mut style = self[id];
        change(&mut style);
        self.intern_char(style)
    }

    /// The id of a paragraph style with some changes.
    pub fn change_paragraph(
        &mut self,
        id: ParagraphStyleId,
        change: impl FnOnce(&mut ParagraphStyle),
    ) -> ParagraphStyleId {
        let mut style = self[id];
        change(&mut style);
        self.intern_paragraph(style)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn equal_values_share_an_id() {
        let mut styles = Styles::default();
        let bold = styles.change_char(CharStyleId::DEFAULT, |style| style.bold = true);
        assert!(styles[bold].bold);
        assert_eq!(styles.change_char(bold, |style| style.bold = false), CharStyleId::DEFAULT);
        assert_eq!(styles.intern_name("de"), styles.intern_name("de"));
        assert_eq!(styles.intern_tab_stops(&[]), TabStopsId::DEFAULT);
    }
}
