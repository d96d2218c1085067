//! Master pages, columns and breaks, which become sections.

use docarc_codec::LossKind;
use docarc_kit::flow::weight;
use docarc_model::{Block, Color, HeaderSet, Length, NumberFormat, Section, SectionStart, Sides, Size};
use docarc_package::{Element, Xml};
use rustc_hash::FxHashMap;

use super::sheet::{Columns, Family, Part, Scope, Style};
use super::values::{apply_sides, border, length_of, number_of, relative_length};
use super::{Parser, Place};
use crate::vocabulary::NUMBER_FORMATS;

const BORDERS: [&str; 5] = ["border", "border-top", "border-right", "border-bottom", "border-left"];

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Break {
    #[default]
    None,
    Column,
    Page,
}

/// What a paragraph's or table's style says about pages.
#[derive(Clone, Copy, Default)]
pub(super) struct Breaks {
    before: Break,
    after: Break,
    master: Option<usize>,
    page_number: Option<i32>,
}

#[derive(Default)]
pub(super) struct Pages<'a> {
    /// Each master page with its content, which is parsed only if the page is used.
    masters: Vec<(Element<'a>, &'a str)>,
    by_name: FxHashMap<&'a str, usize>,
    resolved: FxHashMap<usize, Section>,
    /// The master page and the columns of the last block.
    current: Option<(usize, Option<Columns>)>,
    /// The columns of the `text:section` that is being read.
    pub(super) section_columns: Option<Columns>,
    waiting: Break,
}

impl<'a> Pages<'a> {
    pub(super) fn read_masters(&mut self, xml: &mut Xml<'a>, parent: &Element<'a>) {
        while let Some(master) = xml.child(parent) {
            if master.name == "master-page" {
                self.by_name.extend(master.raw_attribute("name").map(|name| (name, self.masters.len())));
                self.masters.push((master, xml.skip(&master)));
            }
        }
    }

    pub(super) fn apply_breaks(&self, style: &Style<'_>, breaks: &mut Breaks) {
        if let Some(name) = style.element.raw_attribute("master-page-name") {
            breaks.master = self.by_name.get(name).copied();
        }
        let Some(properties) = style.own else { return };
        let kind = |word| match word {
            "page" | "even-page" | "odd-page" => Break::Page,
            "column" => Break::Column,
            _ => Break::None,
        };
        breaks.before = properties.raw_attribute("break-before").map_or(breaks.before, kind);
        breaks.after = properties.raw_attribute("break-after").map_or(breaks.after, kind);
        breaks.page_number = number_of(&properties, "page-number").filter(|&number| number > 0);
    }

    /// The master page that takes over after one page of this one.
    fn next(&self, master: usize) -> Option<usize> {
        let name = self.masters.get(master)?.0.raw_attribute("next-style-name")?;
        self.by_name.get(name).copied().filter(|&next| next != master)
    }
}

impl<'a> Parser<'a> {
    /// Begins a section if the next block needs one, and otherwise gives the break that stands before the block.
    pub(super) fn begin_block(&mut self, breaks: Breaks, blocks: &mut Vec<Block>) -> Break {
        if self.place.nested {
            return Break::None;
        }
        let waiting = std::mem::take(&mut self.pages.waiting);
        let before = if breaks.before == Break::None { waiting } else { breaks.before };
        let (last, columns) = (self.pages.current, self.pages.section_columns);
        let standard = || self.pages.by_name.get("Standard").copied().unwrap_or(0);
        let master = breaks.master.or(last.map(|last| last.0)).unwrap_or_else(standard);
        self.pages.current = Some((master, columns));
        if last == self.pages.current {
            match breaks.master {
                None => return before,
                Some(_) if breaks.page_number.is_none() && self.pages.next(master).is_none() => return Break::Page,
                Some(_) => {}
            }
        }
        let mut section = self.master_section(master);
        section.first_page_number = breaks.page_number.filter(|_| breaks.master.is_some());
        (section.columns, section.column_gap) = columns.unwrap_or((section.columns, section.column_gap));
        if last.is_none() {
            self.document.section = section;
            return Break::None;
        }
        if breaks.master.is_none() {
            (section.header.first, section.footer.first) = (None, None);
            section.start = if before == Break::Page { SectionStart::NewPage } else { SectionStart::Continuous };
        }
        blocks.push(section.into());
        Break::None
    }

    pub(super) fn end_block(&mut self, breaks: Breaks) {
        if !self.place.nested {
            self.pages.waiting = breaks.after;
        }
    }

    /// A master page that hands over to another is that one's first page, or its other side if they take turns.
    fn master_section(&mut self, master: usize) -> Section {
        let own = self.page(master);
        let Some(next) = self.pages.next(master) else { return own };
        let other = self.page(next);
        if self.pages.next(next) == Some(master) {
            let mut section = own;
            (section.header.even, section.footer.even) = (Some(other.header.default), Some(other.footer.default));
            return section;
        }
        let mut section = other;
        let first = |set: HeaderSet| Some(set.first.unwrap_or(set.default));
        (section.header.first, section.footer.first) = (first(own.header), first(own.footer));
        section
    }

    fn page(&mut self, master: usize) -> Section {
        if let Some(known) = self.pages.resolved.get(&master) {
            let cost = known.stories().map(weight).sum();
            return if self.expand(cost) { self.pages.resolved[&master].clone() } else { Section::default() };
        }
        let mut section = Section::default();
        let Some(&(element, content)) = self.pages.masters.get(master) else { return section };
        let scope = std::mem::replace(&mut self.sheet.scope, Scope::Pages);
        self.headers(content, &mut section);
        let name = element.raw_attribute("page-layout-name").or_else(|| element.raw_attribute("page-master-name"));
        if let Some(layout) = name.and_then(|name| self.sheet.find(Family::Page, name)) {
            apply_layout(&self.sheet.styles[layout], &mut section);
            let mut sides = BORDERS.iter().filter_map(|name| self.sheet.property(Some(layout), name));
            self.report.lose_many(
                LossKind::Formatting,
                "page borders",
                sides.any(|side| border(side).is_some()).into(),
            );
            let fill = self.sheet.property(Some(layout), "background-color").and_then(Color::from_hex);
            self.document.background = self.document.background.or(fill.filter(|&fill| fill != Color::WHITE));
        }
        self.sheet.scope = scope;
        self.pages.resolved.insert(master, section.clone());
        section
    }

    fn headers(&mut self, content: &'a str, section: &mut Section) {
        let mut xml = Xml::new(content, &self.limits);
        while let Ok(part) = xml.root() {
            let (kind, pages) = part.name.split_once('-').unwrap_or((part.name, ""));
            let set = match kind {
                _ if part.raw_attribute("display") == Some("false") => continue,
                "header" => &mut section.header,
                "footer" => &mut section.footer,
                _ => continue,
            };
            let blocks = self.story(&mut xml, &part, Place { aside: true, ..Place::default() });
            match pages {
                "first" => set.first = Some(blocks),
                "left" => set.even = Some(blocks),
                _ => set.default = blocks,
            }
        }
    }
}

fn apply_layout(layout: &Style<'_>, section: &mut Section) {
    let Some(properties) = layout.own else { return };
    let side = |name| length_of(&properties, name).filter(|&side| side > Length::ZERO);
    section.paper = side("page-width").zip(side("page-height")).map(|(width, height)| Size { width, height });
    (section.columns, section.column_gap) = layout.columns.unwrap_or((1, None));
    section.vertical = matches!(properties.raw_attribute("writing-mode"), Some("tb-rl" | "tb"));
    let format = properties.raw_attribute("num-format").and_then(|word| NUMBER_FORMATS.value(word));
    section.page_number_format = format.filter(|&format| format != NumberFormat::None).unwrap_or_default();
    if !properties.attributes().any(|(_, name, _)| name.starts_with("margin")) {
        return;
    }
    let mut margins = Sides::default();
    apply_sides(&properties, "margin", &mut margins, relative_length);
    // The file's margins end at the header and the footer; the model's end at the body.
    let part = |name| layout.parts.iter().find(|part| part.element.name == name);
    if !section.header.default.is_empty() {
        section.header_distance = Some(margins.top);
        margins.top = margins.top + band_height(part("header-style"), "margin-bottom");
    }
    if !section.footer.default.is_empty() {
        section.footer_distance = Some(margins.bottom);
        margins.bottom = margins.bottom + band_height(part("footer-style"), "margin-top");
    }
    section.margins = Some(margins);
}

/// The room that a header or footer of one line takes, with its distance from the body.
fn band_height(part: Option<&Part<'_>>, gap: &str) -> Length {
    let of = |name| length_of(&part?.own?, name);
    let is_dynamic = part.and_then(|part| part.own?.raw_attribute("dynamic-spacing")) == Some("true");
    let one_line = Length::from_points(14.0) + of(gap).unwrap_or_default();
    of("height")
        .unwrap_or_else(|| of("min-height").unwrap_or_default().max(if is_dynamic { Length::ZERO } else { one_line }))
}
