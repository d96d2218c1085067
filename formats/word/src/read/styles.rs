//! Named styles. Their properties are kept as XML, and applied in the order of inheritance when first used.

use std::rc::Rc;

use docarc_package::{Element, Xml};
use rustc_hash::FxHashMap;

use super::fragment;
use super::values::{is_true, number, value};
use crate::names::same;

/// The contents of a style's property elements.
#[derive(Default)]
pub(super) struct PropertySet {
    pub(super) paragraph: String,
    pub(super) run: String,
    pub(super) table: String,
    pub(super) cell: String,
}

impl PropertySet {
    fn take(&mut self, xml: &mut Xml<'_>, element: &Element<'_>) {
        let own = match element.name {
            "pPr" => &mut self.paragraph,
            "rPr" => &mut self.run,
            "tblPr" => &mut self.table,
            "tcPr" => &mut self.cell,
            _ => return,
        };
        own.push_str(xml.skip(element));
    }

    pub(super) fn size(&self) -> usize {
        self.paragraph.len() + self.run.len() + self.table.len() + self.cell.len()
    }
}

/// The parts of a table that a style can format, from the weakest. A cell's parts are a set of bits in this order.
pub(super) const TABLE_PARTS: [&str; 13] = [
    "wholeTable",
    "band1Vert",
    "band2Vert",
    "band1Horz",
    "band2Horz",
    "firstCol",
    "lastCol",
    "firstRow",
    "lastRow",
    "nwCell",
    "neCell",
    "swCell",
    "seCell",
];

#[derive(Default)]
pub(super) struct Style {
    pub(super) id: String,
    pub(super) name: String,
    based_on: String,
    pub(super) properties: PropertySet,
    /// With the positions in [`TABLE_PARTS`].
    pub(super) parts: Vec<(usize, PropertySet)>,
    /// For a numbering style, the instance that holds its levels.
    pub(super) list: Option<i32>,
    /// How many bytes applying it may parse.
    size: usize,
}

/// A style after its ancestors, from the root.
pub(super) type Chain = Rc<[Rc<Style>]>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Paragraph,
    Character,
    Table,
    Numbering,
}

#[derive(Default)]
pub(super) struct StyleTable {
    pub(super) defaults: PropertySet,
    by_id: [FxHashMap<String, Rc<Style>>; 4],
    default_ids: [String; 4],
}

impl StyleTable {
    /// Word itself stops at about a dozen. This also ends cycles.
    const LONGEST_CHAIN: usize = 24;

    pub(super) fn read(&mut self, xml: &mut Xml<'_>, root: &Element<'_>) {
        while let Some(element) = xml.child(root) {
            match element.name {
                "style" => self.read_style(xml, &element),
                "docDefaults" => {
                    while let Some(part) = xml.descendant(&element) {
                        self.defaults.take(xml, &part);
                    }
                }
                _ => {}
            }
        }
    }

    fn read_style(&mut self, xml: &mut Xml<'_>, element: &Element<'_>) {
        let kind = match element.raw_attribute("type") {
            Some("character") => Kind::Character,
            Some("table") => Kind::Table,
            Some("numbering" | "list") => Kind::Numbering,
            _ => Kind::Paragraph,
        };
        let mut style =
            Style { id: element.raw_attribute("styleId").unwrap_or_default().to_owned(), ..Style::default() };
        while let Some(child) = xml.child(element) {
            match child.name {
                "name" => style.name = child.attribute("val").unwrap_or_default().into_owned(),
                "basedOn" => style.based_on = value(&child).to_owned(),
                "tblStylePr" => {
                    let name = child.raw_attribute("type").unwrap_or_default();
                    let mut properties = PropertySet::default();
                    while let Some(part) = xml.child(&child) {
                        properties.take(xml, &part);
                    }
                    style
                        .parts
                        .extend(TABLE_PARTS.iter().position(|known| same(known, name)).map(|part| (part, properties)));
                }
                _ => style.properties.take(xml, &child),
            }
        }
        style.size = style.properties.size()
            + style.parts.iter().map(|(_, set)| size_of::<PropertySet>() + set.size()).sum::<usize>();
        if kind == Kind::Numbering {
            let mut xml = fragment(&style.properties.paragraph);
            let id =
                std::iter::from_fn(|| xml.descendant(&Element::TOP)).find(|part| matches!(part.name, "numId" | "ilfo"));
            style.list = id.and_then(|id| number(&id, "val"));
        }
        if style.id.is_empty() {
            style.id.clone_from(&style.name);
        }
        if element.raw_attribute("default").is_some_and(is_true) {
            self.default_ids[kind as usize].clone_from(&style.id);
        }
        self.by_id[kind as usize].insert(style.id.clone(), Rc::new(style));
    }

    /// A style that is not defined gives the default of its kind.
    pub(super) fn chain(&self, kind: Kind, id: &str) -> Chain {
        let styles = &self.by_id[kind as usize];
        let unmarked_default = || styles.get("Normal").filter(|_| kind == Kind::Paragraph);
        let mut next =
            styles.get(id).or_else(|| styles.get(&self.default_ids[kind as usize])).or_else(unmarked_default);
        let mut chain: Vec<Rc<Style>> = Vec::new();
        while let Some(style) =
            next.filter(|style| chain.len() < Self::LONGEST_CHAIN && !chain.iter().any(|seen| Rc::ptr_eq(seen, style)))
        {
            chain.push(style.clone());
            next = styles.get(&style.based_on).filter(|_| !style.based_on.is_empty());
        }
        chain.into_iter().rev().collect()
    }
}

/// How many bytes applying these styles may parse.
pub(super) fn chain_size(chain: &[Rc<Style>]) -> usize {
    chain.iter().map(|style| style.size).sum()
}

/// What a table style gives a cell that is in these parts of the table, from the weakest.
pub(super) fn table_properties(chain: &[Rc<Style>], parts: u16) -> impl Iterator<Item = &PropertySet> {
    let of_part =
        move |part| chain.iter().flat_map(|style| &style.parts).filter(move |own| own.0 == part).map(|own| &own.1);
    let wanted = (0..TABLE_PARTS.len()).filter(move |part| parts >> part & 1 == 1);
    chain.iter().map(|style| &style.properties).chain(wanted.flat_map(of_part))
}
