//! Sections, whose properties stand at their end.

use std::rc::Rc;

use docarc_codec::LossKind;
use docarc_kit::features::shows_something;
use docarc_kit::headers::{HeaderKind, HeadersRead, Pages};
use docarc_kit::word_codes;
use docarc_model::{Block, Section, Sides, Size};
use docarc_package::{Element, Xml};
use rustc_hash::FxHashMap;

use super::Reader;
use super::values::{is_on, number, twips, value};
use crate::names::{self, same, value_of};

#[derive(Default)]
pub(super) struct Sections {
    /// Each section, with how many of the body's blocks stand before its end.
    ended: Vec<(usize, Section)>,
    headers: HeadersRead,
    by_part: FxHashMap<String, Rc<Vec<Block>>>,
    pub(super) even_pages_differ: bool,
    /// Laid out as by Word 2013 or later.
    pub(super) is_modern: bool,
}

impl Reader<'_> {
    pub(super) fn end_section(&mut self, xml: &mut Xml<'_>, properties: &Element<'_>, end: usize) {
        if !self.story.is_body || self.story.table_depth > 0 {
            return;
        }
        let (mut section, mut title_page) = (Section::default(), false);
        while let Some(element) = xml.child(properties) {
            let length = |name: &str| twips(&element, &[name]).map(|length| length.max(-length));
            match element.name {
                "headerReference" | "footerReference" | "hdr" | "ftr" => self.read_header(xml, &element),
                "type" => section.start = value_of(names::SECTION_STARTS, value(&element)).unwrap_or_default(),
                "pgSz" => section.paper = length("w").zip(length("h")).map(|(width, height)| Size { width, height }),
                "pgMar" => {
                    let [top, right, bottom, left] =
                        ["top", "right", "bottom", "left"].map(|side| length(side).unwrap_or_default());
                    section.margins =
                        Some(Sides { top, right, bottom, left: left + length("gutter").unwrap_or_default() });
                    (section.header_distance, section.footer_distance) = (length("header"), length("footer"));
                }
                "cols" => {
                    section.columns = number(&element, "num").unwrap_or(1).clamp(1, 64) as u16;
                    section.column_gap = length("space").filter(|_| section.columns > 1);
                }
                "pgNumType" => {
                    section.first_page_number = number(&element, "start");
                    section.page_number_format =
                        element.raw_attribute("fmt").and_then(word_codes::named_number_format).unwrap_or_default();
                }
                "lnNumType" if number(&element, "countBy") > Some(0) => {
                    self.report.lose(LossKind::Layout, "line numbers");
                }
                "pgBorders" => {
                    let mut sides = std::iter::from_fn(|| xml.child(&element));
                    let is_drawn = sides.any(|side| !matches!(value(&side), "none" | "nil"));
                    self.report.lose_many(LossKind::Formatting, "page borders", is_drawn.into());
                }
                "titlePg" => title_page = is_on(&element),
                "textDirection" | "textFlow" => {
                    section.vertical = ["tbRl", "tbRlV", "rl"].iter().any(|flow| same(flow, value(&element)))
                }
                _ => {}
            }
        }
        let copied = self.sections.headers.copy_to(&mut section, self.sections.even_pages_differ, title_page);
        if self.may_expand(copied) {
            self.sections.ended.push((end, section));
        }
    }

    fn read_header(&mut self, xml: &mut Xml<'_>, element: &Element<'_>) {
        let shown = |blocks: Vec<Block>| Rc::new(if shows_something(&blocks) { blocks } else { Vec::new() });
        let part =
            element.raw_attribute("id").and_then(|id| self.relationships.get(id)).map(|found| found.target.clone());
        let story = match part {
            Some(part) if self.sections.by_part.contains_key(&part) => self.sections.by_part[&part].clone(),
            Some(part) => {
                let story = shown(self.read_part(Some(&part), Self::read_story).unwrap_or_default());
                self.sections.by_part.insert(part, story.clone());
                story
            }
            None => shown(self.read_story(xml, element)),
        };
        let pages = match element.raw_attribute("type") {
            Some("even") => Pages::Even,
            Some("first") => Pages::First,
            _ => Pages::All,
        };
        self.sections.headers.set(HeaderKind { is_footer: element.name.starts_with('f'), pages }, story);
    }

    /// Moves each section's properties from its end to its start.
    pub(super) fn assemble_sections(&mut self, mut body: Vec<Block>) {
        let mut ended = std::mem::take(&mut self.sections.ended).into_iter();
        let Some((mut start, first)) = ended.next() else { return self.document.body.append(&mut body) };
        self.document.section = first;
        let mut rest = body.split_off(start.min(body.len())).into_iter();
        for (end, section) in ended {
            body.push(section.into());
            body.extend(rest.by_ref().take(end.saturating_sub(start)));
            start = end;
        }
        body.extend(rest);
        if self.document.body.is_empty() { self.document.body = body } else { self.document.body.append(&mut body) }
    }
}
