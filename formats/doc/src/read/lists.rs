//! Word 97's lists: definitions, and the overrides through which paragraphs use them.

use docarc_codec::LossKind;
use docarc_kit::lists::label_style;
use docarc_kit::{fonts, word_codes};
use docarc_model::{CharStyleId, List, ListId, ListItem, ListLevel, NumberFormat};
use rustc_hash::FxHashMap;

use super::Parser;
use super::characters::Characters;
use super::fib::File;
use crate::bytes::{Get, take, utf16};
use crate::part::Part;
use crate::sprm::{self, Sprm, Version};

const LEVELS: usize = List::MAX_LEVELS as usize;
const LONGEST_LABEL: usize = 255;

#[derive(Clone, Copy)]
struct Level<'a> {
    head: &'a [u8],
    paragraph: &'a [u8],
    characters: &'a [u8],
    label: &'a [u8],
    start: i32,
}

impl<'a> Level<'a> {
    fn take(rest: &mut &'a [u8]) -> Option<Self> {
        let head = rest.split_off(..28)?;
        let (paragraph, characters) = (take(rest, head.size8(25)), take(rest, head.size8(24)));
        let length = take(rest, 2).size16(0);
        Some(Self { head, paragraph, characters, label: take(rest, 2 * length), start: head.i32_at(0) })
    }
}

struct Override<'a> {
    definition: u32,
    levels: Vec<Level<'a>>,
    /// Whether it changes anything.
    is_own: bool,
    /// A bit for each level that starts again at its first use.
    restarts: u16,
}

/// The last number on each level.
#[derive(Clone, Copy, Default)]
struct Counters([Option<i32>; LEVELS]);

impl Counters {
    fn next(&self, depth: usize, start: i32) -> i32 {
        self.0[depth].map_or(start, |last| last.saturating_add(1))
    }

    fn set(&mut self, depth: usize, number: i32, levels: &[Level<'_>]) {
        self.0.iter_mut().zip(levels).take(depth).for_each(|(outer, level)| *outer = outer.or(Some(level.start)));
        self.0[depth..].fill(None);
        self.0[depth] = Some(number);
    }
}

#[derive(Default)]
pub(super) struct Lists<'a> {
    overrides: Vec<Override<'a>>,
    /// Word counts by definition, whichever override an item uses.
    counters: FxHashMap<u32, Counters>,
    /// The model's lists by definition, and by override too where that changes anything, with their own counts.
    made: FxHashMap<(u32, u16), (ListId, Counters)>,
}

impl<'a> Lists<'a> {
    pub(super) fn read(file: &File<'a>) -> Self {
        let definitions = definitions(file);
        let mut rest = file.part(Part::ListOverrides);
        let count = take(&mut rest, 4).size16(0);
        let heads = take(&mut rest, 16 * count);
        let read = |head: &[u8]| {
            let definition = head.u32_at(0);
            let levels = definitions.get(&definition).cloned().unwrap_or_default();
            let mut entry = Override { definition, levels, is_own: false, restarts: 0 };
            take(&mut rest, 4);
            (0..head.u8_at(12)).for_each(|_| entry.take_change(&mut rest));
            entry
        };
        Self { overrides: heads.chunks(16).map(read).collect(), ..Self::default() }
    }

    pub(super) fn paragraph_modifiers(&self, list: u16, level: u8) -> impl Iterator<Item = Sprm<'a>> + use<'a> {
        let entry = self.overrides.get(usize::from(list).wrapping_sub(1));
        let level = entry.and_then(|entry| entry.levels.get(usize::from(level)));
        sprm::parse(level.map_or(&[], |level| level.paragraph), Version::Word97)
    }
}

/// The levels of all definitions follow the table, and are not counted in its size.
fn definitions<'a>(file: &File<'a>) -> FxHashMap<u32, Vec<Level<'a>>> {
    let (mut rest, size) = file.locate(Part::Lists);
    let count = if size == 0 { 0 } else { take(&mut rest, 2).size16(0) };
    let heads = take(&mut rest, 28 * count);
    let read = |head: &[u8]| {
        let count = if head.u8_at(26) & 1 == 0 { LEVELS } else { 1 };
        (head.u32_at(0), std::iter::from_fn(|| Level::take(&mut rest)).take(count).collect())
    };
    heads.chunks(28).map(read).collect()
}

impl<'a> Override<'a> {
    fn take_change(&mut self, rest: &mut &'a [u8]) {
        let head = take(rest, 8);
        let (depth, restarts, replaces) = (head.size8(4) & 15, head.u8_at(4) & 0x10 != 0, head.u8_at(4) & 0x20 != 0);
        let replacement = if replaces { Level::take(rest) } else { None };
        if let Some(level) = self.levels.get_mut(depth).filter(|_| restarts || replaces) {
            *level = replacement.unwrap_or(Level { start: head.i32_at(0), ..*level });
            self.restarts |= u16::from(restarts) << depth;
            self.is_own = true;
        }
    }
}

impl Parser<'_> {
    /// Counts an item, if its list is defined.
    pub(super) fn list_item(&mut self, list: u16, level: u8, mark: CharStyleId) -> Option<ListItem> {
        let index = usize::from(list).checked_sub(1)?;
        let entry = self.lists.overrides.get(index).filter(|_| level < List::MAX_LEVELS)?;
        let depth = usize::from(level).min(entry.levels.len().checked_sub(1)?);
        let key = (entry.definition, if entry.is_own { list } else { 0 });
        if !self.lists.made.contains_key(&key) {
            let levels = entry.levels.clone().iter().map(|level| self.list_level(level, mark)).collect();
            self.lists.made.insert(key, (self.document.add_list(List::new(levels)), Counters::default()));
        }

        let entry = &mut self.lists.overrides[index];
        let (id, own) = self.lists.made.get_mut(&key)?;
        let shared = self.lists.counters.entry(entry.definition).or_default();
        let level = entry.levels[depth];
        let number = if entry.restarts >> depth & 1 != 0 { level.start } else { shared.next(depth, level.start) };
        entry.restarts &= !(1 << depth);
        let format = word_codes::number_format(level.head.u8_at(4).into());
        let mut item = ListItem::new(*id, depth as u8);
        item.restart =
            Some(number).filter(|_| number != own.next(depth, level.start) && format != Some(NumberFormat::Bullet));
        shared.set(depth, number, &entry.levels);
        own.set(depth, number, &entry.levels);
        self.report.lose_many(
            LossKind::Formatting,
            "unusual list numbers, which became digits",
            format.is_none().into(),
        );
        Some(item)
    }

    fn list_level(&mut self, level: &Level<'_>, mark: CharStyleId) -> ListLevel {
        let mut characters = Characters::default();
        characters.apply_all(sprm::parse(level.characters, Version::Word97));
        let label = utf16(level.label).take(LONGEST_LABEL);
        let mut made = match word_codes::number_format(level.head.u8_at(4).into()).unwrap_or_default() {
            NumberFormat::Bullet => {
                let family = characters.fonts[0].map_or("", |font| self.fonts.family(font));
                let bullet: String = label.filter(|&character| character >= ' ').collect();
                ListLevel::bullet(&fonts::bullet_in_unicode(&bullet, family))
            }
            format => ListLevel::new(format, word_codes::label_template(label)),
        };
        (made.start, made.legal) = (level.start, level.head.u8_at(5) & 4 != 0);
        let mark = self.document.styles[mark];
        made.label_style = label_style(&mark, &characters.look(), &mut self.document.styles);
        made
    }
}
