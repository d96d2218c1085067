//! The style sheet and the font table.

use docarc_codec::{LossKind, Report};
use docarc_kit::fonts::{UNSET_FONT, UNSET_FONT_ALTERNATIVE};
use docarc_kit::style_sheet::StyleSheet;
use docarc_model::{CharStyle, Document, Font, FontClass, FontId, ParagraphStyle, ParagraphStyleId};
use rustc_hash::FxHashSet;

use super::characters::differences;
use super::fib::Fib;
use super::paragraphs::MOST_TABS;
use crate::bytes::{Put, clip, pad};
use crate::part::Part;

/// The first slots belong to `Normal`, the nine headings and other built-in styles.
const FIXED_SLOTS: u16 = 15;
const DEFAULT_CHARACTER_SLOT: u16 = 10;
const NO_BASE: u16 = 0xfff;
const USER_DEFINED: u16 = 0xffe;
/// Of each kind, so that both fit in the 4,093 slots.
const MOST_STYLES: usize = 2000;
const MOST_FONTS: usize = 0x7ff0;

/// Word expects the first three at these places.
const FIXED_FONTS: [(&str, FontClass); 5] = [
    ("Times New Roman", FontClass::Serif),
    ("Symbol", FontClass::Serif),
    ("Arial", FontClass::SansSerif),
    ("Courier New", FontClass::Monospace),
    (UNSET_FONT, FontClass::Serif),
];
const CODE_FONT_PLACE: u16 = 3;
const UNSET_FONT_PLACE: u16 = 4;

pub(super) struct Styles<'a> {
    pub(super) document: &'a Document,
    pub(super) sheet: &'a StyleSheet,
    /// For each named paragraph style, its place in the file.
    pub(super) slots: Vec<u16>,
    first_character_slot: u16,
    fonts: Vec<Font>,
    /// For each of the document's fonts, its place in the file.
    font_places: Vec<u16>,
}

impl<'a> Styles<'a> {
    pub(super) fn new(document: &'a Document, sheet: &'a StyleSheet) -> Self {
        let mut next = FIXED_SLOTS..;
        let slot = |name: &str| match name.to_lowercase().strip_prefix("heading ").map(str::as_bytes) {
            Some(&[digit @ b'1'..=b'9']) => (digit - b'0').into(),
            _ => next.next().unwrap_or(0),
        };
        let names = sheet.styles.iter().take(MOST_STYLES).skip(1).map(|style| style.name.as_str());
        let slots = [0].into_iter().chain(names.map(slot)).collect();

        let mut fonts: Vec<_> = FIXED_FONTS.map(|(family, class)| Font::new(family, class)).into();
        let place = |font: &Font| match FIXED_FONTS.iter().position(|fixed| fixed.0 == font.family) {
            None if fonts.len() < MOST_FONTS && !font.family.is_empty() => {
                fonts.push(font.clone());
                fonts.len() as u16 - 1
            }
            fixed => fixed.unwrap_or(0) as u16,
        };
        let font_places = document.styles.fonts().map(place).collect();
        Self { document, sheet, slots, first_character_slot: next.start, fonts, font_places }
    }

    /// The position of a paragraph's named style, or of `Normal` if the file has no room for it.
    pub(super) fn index_of(&self, style: ParagraphStyleId) -> usize {
        Some(self.sheet.index_of(style)).filter(|&index| index < MOST_STYLES).unwrap_or(0)
    }

    /// The slot and the formatting of characters' named style.
    pub(super) fn character_style(&self, style: &CharStyle) -> Option<(u16, &CharStyle)> {
        let index = self.sheet.char_index_of(style).filter(|&index| index < MOST_STYLES)?;
        Some((self.first_character_slot + index as u16, &self.sheet.char_styles[index].1))
    }

    pub(super) fn font_index(&self, font: Option<FontId>, is_code: bool) -> i32 {
        font.map_or(if is_code { CODE_FONT_PLACE } else { UNSET_FONT_PLACE }, |font| self.font_places[font.index()])
            .into()
    }

    pub(super) fn write(&self, fib: &mut Fib, report: &mut Report) {
        let normal = &self.sheet.styles[0];
        let normal_values = self.character_values(&normal.chars);
        let mut records = vec![Vec::new(); self.first_character_slot.into()];
        let mut names = Names::default();
        records[usize::from(DEFAULT_CHARACTER_SLOT)] =
            record(65, NO_BASE, DEFAULT_CHARACTER_SLOT, &names.unique("Default Paragraph Font"), &[Vec::new()]);
        for (style, &slot) in self.sheet.styles.iter().zip(&self.slots) {
            let (base, paragraph, values) = match slot {
                0 => (NO_BASE, ParagraphStyle::default(), self.default_values()),
                _ => (0, normal.paragraph, normal_values),
            };
            let mut lists = [slot.to_le_bytes().to_vec(), Vec::new()];
            self.paragraph_differences(&style.paragraph, &paragraph, &mut lists[0]);
            differences(&self.character_values(&style.chars), &values, &mut lists[1]);
            let (identity, next) = if slot < FIXED_SLOTS { (slot, 0) } else { (USER_DEFINED, slot) };
            records[usize::from(slot)] = record(identity, base, next, &names.unique(&style.name), &lists);
        }
        for (slot, (name, style)) in (self.first_character_slot..).zip(self.sheet.char_styles.iter().take(MOST_STYLES))
        {
            let mut list = Vec::new();
            differences(&self.character_values(style), &normal_values, &mut list);
            records.push(record(USER_DEFINED, DEFAULT_CHARACTER_SLOT, slot, &names.unique(name), &[list]));
        }

        let mut sheet = Vec::new();
        sheet.u16(18).u16(records.len() as u16).u16(10).u16(1).u16(91).u16(FIXED_SLOTS).u16(0);
        sheet.u16(UNSET_FONT_PLACE).u16(UNSET_FONT_PLACE).u16(UNSET_FONT_PLACE);
        records.iter().for_each(|record| _ = sheet.u16(record.len() as u16).bytes(record));
        fib.add(Part::Styles, &sheet);
        self.report_excess(report);
    }

    fn report_excess(&self, report: &mut Report) {
        let styles =
            [self.sheet.styles.len(), self.sheet.char_styles.len()].map(|count| count.saturating_sub(MOST_STYLES));
        report.lose_many(LossKind::Structure, "the names of styles past Word's limit", (styles[0] + styles[1]) as u64);
        report.lose_many(LossKind::Formatting, "fonts past Word's limit", (self.fonts.len() == MOST_FONTS).into());
        let crowded = self.document.styles.tab_stops().filter(|stops| stops.len() > MOST_TABS).count();
        report.lose_many(LossKind::Formatting, "tab stops past the fiftieth", crowded as u64);
    }

    pub(super) fn write_fonts(&self, fib: &mut Fib) {
        let mut table = Vec::new();
        table.size32(self.fonts.len());
        for font in &self.fonts {
            let (family, pitch) = match font.class {
                FontClass::Serif => (1, 2),
                FontClass::SansSerif => (2, 2),
                FontClass::Monospace => (3, 1),
                FontClass::Script => (4, 2),
                FontClass::Decorative => (5, 2),
                _ => (0, 0),
            };
            let character_set = if docarc_kit::fonts::symbol_encoding(&font.family).is_some() { 2 } else { 0 };
            let (mut record, has_alternative) = (Vec::new(), font.family == UNSET_FONT);
            record
                .u8(family << 4 | 4 | pitch)
                .u16(400)
                .u8(character_set)
                .u8(if has_alternative { UNSET_FONT.len() as u8 + 1 } else { 0 })
                .zeros(34)
                .utf16(clip(&font.family, 64))
                .u16(0);
            if has_alternative {
                record.utf16(UNSET_FONT_ALTERNATIVE).u16(0);
            }
            table.u8(record.len() as u8).bytes(&record);
        }
        fib.add(Part::Fonts, &table);
    }
}

/// Names must differ in more than case, even between kinds of style.
#[derive(Default)]
struct Names(FxHashSet<String>);

impl Names {
    fn unique(&mut self, name: &str) -> String {
        // A comma would start an alias.
        let mut name = clip(name, 240).replace(|character: char| character == ',' || character.is_control(), " ");
        while !self.0.insert(name.to_lowercase()) {
            name = format!("{name} {}", self.0.len());
        }
        name
    }
}

/// A paragraph style has two lists of modifiers, and a character style one.
fn record(identity: u16, base: u16, next: u16, name: &str, lists: &[Vec<u8>]) -> Vec<u8> {
    let count = lists.len() as u16;
    let mut rest = Vec::new();
    rest.string(name).u16(0);
    lists.iter().for_each(|list| pad(rest.u16(list.len() as u16).bytes(list), 2));
    let mut record = Vec::new();
    record
        .u16(identity)
        .u16(base << 4 | (3 - count))
        .u16(next << 4 | count)
        .u16(10 + rest.len() as u16)
        .u16(0)
        .bytes(&rest);
    record
}
