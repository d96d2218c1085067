//! The font table.

use docarc_encoding::Encoding;
use docarc_kit::{fonts, word_codes};
use docarc_model::{Font, FontClass, FontId, Styles};

use super::fib::File;
use crate::bytes::{Get, take, to_nul, utf16_to_nul};
use crate::part::Part;

struct Entry {
    font: Font,
    /// `None` for the Western character set, which old files also give to fonts for other languages.
    encoding: Option<Encoding>,
    id: Option<FontId>,
}

pub(super) struct Fonts {
    entries: Vec<Entry>,
    /// Tells the edition of a Far East file where neither a run's fonts nor its language do.
    pub(super) double_byte: Encoding,
}

pub(super) fn is_double_byte(encoding: &Encoding) -> bool {
    matches!(encoding.code_page(), Some(932 | 936 | 949 | 950 | 1361 | 10001..=10003 | 10008))
}

impl Fonts {
    pub(super) fn read(file: &File<'_>) -> Self {
        let mut rest = file.part(Part::Fonts).after(if file.is_old() { 2 } else { 4 });
        let next = || {
            let size = *rest.split_off_first()?;
            Some(entry(take(&mut rest, size.into()), file))
        };
        let entries: Vec<_> = std::iter::from_fn(next).take(usize::from(u16::MAX)).collect();
        let double_byte = entries.iter().filter_map(|entry| entry.encoding).find(is_double_byte);
        Self { entries, double_byte: double_byte.unwrap_or(Encoding::SHIFT_JIS_WINDOWS) }
    }

    pub(super) fn family(&self, index: u16) -> &str {
        self.entries.get(usize::from(index)).map_or("", |entry| &entry.font.family)
    }

    pub(super) fn encoding(&self, index: u16) -> Option<Encoding> {
        self.entries.get(usize::from(index))?.encoding
    }

    pub(super) fn id(&mut self, index: u16, styles: &mut Styles) -> Option<FontId> {
        let entry = self.entries.get_mut(usize::from(index)).filter(|entry| !entry.font.family.is_empty())?;
        Some(*entry.id.get_or_insert_with(|| styles.intern_font(entry.font.clone())))
    }
}

fn entry(record: &[u8], file: &File<'_>) -> Entry {
    let encoding =
        Some(record.u8_at(3)).filter(|&set| set != 0).and_then(|set| word_codes::charset_encoding(set.into()));
    let family = if file.is_old() {
        encoding.unwrap_or(file.encoding).decode_lossy(to_nul(record.after(5))).into_owned()
    } else {
        utf16_to_nul(record.after(39))
    };
    let class = match record.u8_at(0) >> 4 & 7 {
        1 => FontClass::Serif,
        2 => FontClass::SansSerif,
        // Far East sans-serif fonts are of this family too.
        3 if !encoding.as_ref().is_some_and(is_double_byte) => FontClass::Monospace,
        4 => FontClass::Script,
        5 => FontClass::Decorative,
        _ => FontClass::Unknown,
    };
    Entry { font: fonts::font(&family, class), encoding, id: None }
}
