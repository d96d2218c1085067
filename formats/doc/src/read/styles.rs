//! The style sheet, and what each style inherits.

use std::rc::Rc;

use docarc_kit::style_sheet::apply_paragraph_name;

use super::Parser;
use super::characters::Characters;
use super::fib::File;
use super::paragraphs::Paragraphs;
use crate::bytes::{Get, take};
use crate::part::Part;
use crate::sprm;

/// Word itself allows eleven generations.
const LONGEST_CHAIN: usize = 32;

#[derive(Default)]
pub(super) struct Style<'a> {
    pub(super) name: String,
    pub(super) is_for_characters: bool,
    base: u16,
    paragraph: &'a [u8],
    pub(super) characters: &'a [u8],
}

/// A paragraph style with all that it inherits.
pub(super) struct Resolved<'a> {
    pub(super) paragraphs: Paragraphs<'a>,
    pub(super) characters: Characters,
}

pub(super) struct StyleSheet<'a> {
    styles: Vec<Style<'a>>,
    resolved: Vec<Option<Rc<Resolved<'a>>>>,
    defaults: Characters,
}

impl<'a> StyleSheet<'a> {
    pub(super) fn read(file: &File<'a>) -> Self {
        let mut rest = file.part(Part::Styles);
        let mut records = std::iter::from_fn(|| {
            let size = rest.split_off(..2)?.size16(0);
            Some(take(&mut rest, size))
        });
        let head = records.next().unwrap_or_default();
        let styles: Vec<_> = records.take(head.size16(0)).map(|record| style(record, head.size16(2), file)).collect();
        let fonts = [12, 14, 18].map(|at| (at == 12 || (at < head.len() && !file.is_old())).then(|| head.u16_at(at)));
        Self { resolved: vec![None; styles.len().max(1)], styles, defaults: Characters::new(fonts) }
    }

    pub(super) fn get(&self, index: u16) -> Option<&Style<'a>> {
        self.styles.get(usize::from(index))
    }

    /// A style's ancestors from the oldest, and then itself.
    pub(super) fn chain(&self, index: u16) -> Vec<u16> {
        let (mut chain, mut next) = (Vec::new(), index);
        while let Some(style) = self.get(next).filter(|_| chain.len() < LONGEST_CHAIN && !chain.contains(&next)) {
            chain.push(next);
            next = style.base;
        }
        chain.reverse();
        chain
    }
}

fn style<'a>(record: &'a [u8], fixed_size: usize, file: &File<'a>) -> Style<'a> {
    const NO_BASE: u16 = 0xfff;
    if record.is_empty() {
        return Style { base: NO_BASE, ..Style::default() };
    }
    let mut rest = record.after(fixed_size);
    let name = file.take_string(&mut rest);
    take(&mut rest, if file.is_old() { 1 } else { 2 });
    let mut next_list = || {
        let padding = (record.len() - rest.len()) % 2;
        let size = take(&mut rest, padding + 2).size16(padding);
        take(&mut rest, size)
    };
    let kind = record.u8_at(2) & 15;
    let (paragraph, characters) = match kind {
        1 => (next_list().after(2), next_list()),
        2 => (&[][..], next_list()),
        _ => Default::default(),
    };
    // Built-in styles bear their names in the language of the program that saved them.
    let name = match record.u16_at(0) & 0xfff {
        0 if kind == 1 => "Normal".to_owned(),
        level @ 1..=9 => format!("Heading {level}"),
        65 => String::new(),
        _ => name,
    };
    Style { name, is_for_characters: kind == 2, base: record.u16_at(2) >> 4, paragraph, characters }
}

impl<'a> Parser<'a> {
    pub(super) fn paragraph_style(&mut self, index: u16) -> Rc<Resolved<'a>> {
        let is_known = self.sheet.get(index).is_some_and(|style| !style.is_for_characters && !style.name.is_empty());
        let index = if is_known { index } else { 0 };
        if let Some(resolved) = &self.sheet.resolved[usize::from(index)] {
            return resolved.clone();
        }
        let (mut paragraphs, mut characters) = (Paragraphs::default(), self.sheet.defaults);
        for ancestor in self.sheet.chain(index) {
            let style = &self.sheet.styles[usize::from(ancestor)];
            self.work.spend(style.paragraph.len() + style.characters.len());
            paragraphs.apply_all(sprm::parse(style.paragraph, self.file.version), &self.lists);
            characters.apply_all(sprm::parse(style.characters, self.file.version));
        }
        let name = self.sheet.get(index).map_or("", |style| &style.name);
        apply_paragraph_name(&mut paragraphs.style, name, &mut self.document.styles);
        self.sheet.resolved[usize::from(index)].insert(Rc::new(Resolved { paragraphs, characters })).clone()
    }
}
