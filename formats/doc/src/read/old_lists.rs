//! Word 6's numbering, in which each paragraph describes its own label.

use docarc_kit::{fonts, word_codes};
use docarc_model::{List, ListId, ListItem, ListLevel, NumberFormat};

use super::Parser;
use super::paragraphs::Place;
use crate::bytes::{Get, utf16};

const NUMBERED: u8 = 10;
const BULLETED: u8 = 11;
const PAUSED: u8 = 12;
/// The list by which Word 97 says that a paragraph is still numbered in the old way.
const OLD_LIST: u16 = 2047;

#[derive(Default)]
pub(super) struct OldLists {
    /// Numbered headings count through the whole story.
    headings: Option<ListId>,
    /// Other lists end at the first paragraph that is not in them.
    current: Option<ListId>,
}

impl Parser<'_> {
    pub(super) fn old_list_item(
        &mut self,
        lists: &mut OldLists,
        place: &Place<'_>,
        is_heading: bool,
    ) -> Option<ListItem> {
        let is_old = self.file.is_old() || place.list == OLD_LIST;
        let kind = if place.old_level == 0 && place.list == OLD_LIST { NUMBERED } else { place.old_level };
        if !is_old || place.old_numbering.is_empty() || !(1..PAUSED).contains(&kind) {
            lists.current = lists.current.filter(|_| kind == PAUSED);
            return None;
        }
        let depth = if kind < NUMBERED { kind - 1 } else { 0 };
        let level = self.old_level(place.old_numbering, depth, kind == BULLETED);
        let slot = if is_heading && kind < NUMBERED { &mut lists.headings } else { &mut lists.current };
        let continued = slot.filter(|&list| kind < NUMBERED || *self.document[list].level(0) == level);
        let list = *slot.insert(continued.unwrap_or_else(|| self.document.add_list(List::default())));
        let levels = &mut self.document.lists[list.index()].levels;
        levels.extend((levels.len() as u8..=depth).map(|depth| ListLevel::numbered(NumberFormat::Decimal, depth)));
        levels[usize::from(depth)] = level;
        Some(ListItem::new(list, depth))
    }

    fn old_level(&self, record: &[u8], depth: u8, is_bullet: bool) -> ListLevel {
        let (font, stored) = (record.u16_at(6), record.after(20));
        let family = self.fonts.family(font);
        let text = |from: usize, to: usize| -> String {
            let length = to.saturating_sub(from);
            let text = if !self.file.is_old() {
                utf16(stored.part(2 * from, 2 * length)).collect()
            } else if fonts::symbol_encoding(family).is_some() {
                stored.part(from, length).iter().copied().map(char::from).collect()
            } else {
                self.fonts
                    .encoding(font)
                    .unwrap_or(self.file.encoding)
                    .decode_lossy(stored.part(from, length))
                    .into_owned()
            };
            text.replace(|character| character < ' ', "")
        };
        let format = word_codes::number_format(record.u8_at(0).into()).unwrap_or_default();
        if is_bullet || format == NumberFormat::Bullet {
            let bullet = fonts::bullet_in_unicode(&text(0, 1), family);
            return ListLevel::bullet(if bullet.is_empty() { "•" } else { &bullet });
        }
        let shows_outer_levels = record.u8_at(3) & 4 != 0;
        let numbers =
            (if shows_outer_levels { 0 } else { depth }..=depth).flat_map(|shown| ['.', shown.into()]).skip(1);
        let (before, after) = (text(0, record.size8(1)), text(record.size8(1), record.size8(2)));
        let label = before.chars().chain(numbers).chain(after.chars());
        let mut level = ListLevel::new(format, word_codes::label_template(label));
        level.start = record.u16_at(10).into();
        level
    }
}
