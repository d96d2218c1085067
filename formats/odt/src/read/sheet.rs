//! The styles as the file gives them. Their properties are parsed only when the text uses them.

use std::borrow::Cow;
use std::cell::Cell;

use docarc_model::{FontClass, Length, TabLeader, TabStop};
use docarc_package::{Element, Xml};
use rustc_hash::FxHashMap;

use super::values::{length_of, number_of};
use crate::vocabulary::{FONT_CLASSES, TAB_ALIGNMENTS};

/// Whose styles. The automatic styles of the two parts may have the same names.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Scope {
    #[default]
    Common,
    Pages,
    Content,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Family {
    Paragraph,
    Text,
    Table,
    Column,
    Row,
    Cell,
    Graphic,
    Section,
    List,
    Page,
}

/// How many columns, and the gap between them.
pub(super) type Columns = (u16, Option<Length>);

/// A style of any family, a list style or a page layout.
pub(super) struct Style<'a> {
    pub(super) element: Element<'a>,
    family: Family,
    pub(super) is_automatic: bool,
    pub(super) text: Option<Element<'a>>,
    /// The properties of the style's own family.
    pub(super) own: Option<Element<'a>>,
    pub(super) tab_stops: Option<Vec<TabStop>>,
    pub(super) has_drop_cap: bool,
    pub(super) columns: Option<Columns>,
    /// A list style's levels, or a page layout's header and footer.
    pub(super) parts: Vec<Part<'a>>,
}

#[derive(Clone, Copy)]
pub(super) struct Part<'a> {
    pub(super) element: Element<'a>,
    pub(super) own: Option<Element<'a>>,
    pub(super) text: Option<Element<'a>>,
    pub(super) label_alignment: Option<Element<'a>>,
}

#[derive(Default)]
pub(super) struct Sheet<'a> {
    pub(super) styles: Vec<Style<'a>>,
    /// The part that is being read.
    pub(super) scope: Scope,
    pub(super) numbers_lines: bool,
    pub(super) outline: Option<usize>,
    by_name: [FxHashMap<(Family, &'a str), usize>; 3],
    defaults: FxHashMap<Family, usize>,
    fonts: FxHashMap<Cow<'a, str>, Element<'a>>,
    /// What the use of outsized styles and fonts has cost, and the parser has not yet counted.
    pub(super) reuse: Cell<u64>,
}

impl<'a> Sheet<'a> {
    pub(super) fn read_fonts(&mut self, xml: &mut Xml<'a>, parent: &Element<'a>) {
        while let Some(face) = xml.child(parent) {
            self.fonts.extend(face.attribute("name").map(|name| (name, face)));
        }
    }

    /// The families and the class of a declared font.
    pub(super) fn font(&self, name: &str) -> Option<(Cow<'a, str>, FontClass)> {
        let face = self.fonts.get(name)?;
        self.count_reuse(face.attributes_size());
        let class = match face.raw_attribute("font-family-generic").and_then(|word| FONT_CLASSES.value(word)) {
            Some(FontClass::Monospace) if face.raw_attribute("font-pitch") == Some("variable") => None,
            class => class,
        };
        Some((face.attribute("font-family")?, class.unwrap_or_default()))
    }

    pub(super) fn read_styles(&mut self, xml: &mut Xml<'a>, parent: &Element<'a>, scope: Scope) {
        while let Some(element) = xml.child(parent) {
            if element.name == "linenumbering-configuration" {
                self.numbers_lines = element.raw_attribute("number-lines") != Some("false");
            }
            let Some(family) = family_of(&element) else { continue };
            let index = self.styles.len();
            self.styles.push(Style::read(xml, element, family, scope != Scope::Common));
            if element.name == "outline-style" {
                self.outline = Some(index);
            }
            if element.name == "default-style" {
                self.defaults.insert(family, index);
            } else if let Some(name) = element.raw_attribute("name") {
                self.by_name[scope as usize].insert((family, name), index);
            }
        }
    }

    pub(super) fn find(&self, family: Family, name: &str) -> Option<usize> {
        let scopes = [self.scope, Scope::Common, Scope::Content, Scope::Pages];
        scopes.into_iter().find_map(|scope| self.find_in(scope, family, name))
    }

    fn find_in(&self, scope: Scope, family: Family, name: &str) -> Option<usize> {
        let names: &FxHashMap<(Family, &str), usize> = &self.by_name[scope as usize];
        names.get(&(family, name)).copied()
    }

    /// The style that an element names.
    pub(super) fn style_of(&self, family: Family, element: &Element<'_>) -> Option<usize> {
        self.find(family, element.raw_attribute("style-name")?)
    }

    /// The family's default style, then the ancestors from the oldest, then the style. A cycle is gone round once.
    pub(super) fn lineage(&self, family: Family, style: Option<usize>) -> Vec<usize> {
        const LONGEST: usize = 64;
        let (mut lineage, mut next) = (Vec::new(), style);
        while let Some(index) = next.filter(|index| lineage.len() < LONGEST && !lineage.contains(index)) {
            lineage.push(index);
            let parent = self.styles[index].element.raw_attribute("parent-style-name");
            next =
                parent.and_then(|name| self.find_in(Scope::Common, family, name).or_else(|| self.find(family, name)));
        }
        lineage.extend(self.defaults.get(&family).filter(|_| family != Family::Text));
        lineage.reverse();
        self.count_reuse(lineage.iter().map(|&index| self.styles[index].size()).sum());
        lineage
    }

    /// Counts one more reading of this many bytes.
    fn count_reuse(&self, bytes: usize) {
        self.reuse.update(|count| count + docarc_kit::reuse::excess_of_definition(bytes) / 32);
    }

    /// One property of a style, which may be inherited.
    pub(super) fn property(&self, style: Option<usize>, name: &str) -> Option<&'a str> {
        let lineage = self.lineage(self.styles[style?].family, style);
        lineage.into_iter().rev().find_map(|index| self.styles[index].own?.raw_attribute(name))
    }

    pub(super) fn default_tab(&self) -> Option<Length> {
        let properties = self.styles[*self.defaults.get(&Family::Paragraph)?].own?;
        length_of(&properties, "tab-stop-distance").filter(|&distance| distance > Length::ZERO)
    }
}

fn family_of(element: &Element<'_>) -> Option<Family> {
    Some(match element.name {
        "list-style" | "outline-style" => Family::List,
        "page-layout" | "page-master" => Family::Page,
        "style" | "default-style" => match element.raw_attribute("family")? {
            "paragraph" => Family::Paragraph,
            "text" => Family::Text,
            "table" => Family::Table,
            "table-column" => Family::Column,
            "table-row" => Family::Row,
            "table-cell" => Family::Cell,
            "graphic" | "graphics" => Family::Graphic,
            "section" => Family::Section,
            _ => return None,
        },
        _ => return None,
    })
}

impl<'a> Style<'a> {
    fn read(xml: &mut Xml<'a>, element: Element<'a>, family: Family, is_automatic: bool) -> Self {
        let (text, own, tab_stops, columns, parts) = Default::default();
        let mut style =
            Self { element, family, is_automatic, text, own, tab_stops, has_drop_cap: false, columns, parts };
        while let Some(child) = xml.child(&element) {
            match (child.name, family) {
                ("text-properties", _) => style.text = Some(child),
                // OpenOffice.org 1 has one element for all properties.
                ("properties", _) => {
                    style.text = Some(child);
                    style.read_own(xml, child);
                }
                ("paragraph-properties", Family::Paragraph)
                | ("table-properties" | "table-column-properties" | "table-row-properties", _)
                | ("table-cell-properties" | "section-properties" | "page-layout-properties", _)
                | ("graphic-properties", Family::Graphic) => style.read_own(xml, child),
                (_, Family::List | Family::Page) if style.parts.len() < 16 => style.parts.push(Part::read(xml, child)),
                _ => {}
            }
        }
        style
    }

    fn read_own(&mut self, xml: &mut Xml<'a>, properties: Element<'a>) {
        self.own = Some(properties);
        while let Some(child) = xml.child(&properties) {
            match child.name {
                "tab-stops" => {
                    const MOST: usize = 256;
                    let stops = std::iter::from_fn(|| xml.child(&child)).filter_map(|stop| tab_stop(&stop));
                    self.tab_stops = Some(stops.take(MOST).collect());
                }
                "drop-cap" => self.has_drop_cap = number_of(&child, "lines").is_some_and(|lines: u32| lines > 1),
                "columns" => {
                    let first_gap = xml.descendant(&child).and_then(|column| length_of(&column, "end-indent"));
                    let gap = length_of(&child, "column-gap").or(first_gap.map(|half| half + half));
                    self.columns = number_of(&child, "column-count").filter(|&count| count > 1).map(|n| (n, gap));
                }
                _ => {}
            }
        }
    }

    fn size(&self) -> usize {
        [Some(self.element), self.text, self.own].iter().flatten().map(Element::attributes_size).sum()
    }

    /// The name that users see, unless it is an automatic or default style.
    pub(super) fn display_name(&self) -> Option<Cow<'a, str>> {
        let encoded = || self.element.attribute("name").map(|name| name.replace("_20_", " ").into());
        if self.is_automatic { None } else { self.element.attribute("display-name").or_else(encoded) }
    }
}

impl<'a> Part<'a> {
    fn read(xml: &mut Xml<'a>, element: Element<'a>) -> Self {
        let mut part = Self { element, own: None, text: None, label_alignment: None };
        while let Some(inner) = xml.descendant(&element) {
            match inner.name {
                "list-level-properties" | "header-footer-properties" => part.own = Some(inner),
                "properties" => (part.own, part.text) = (Some(inner), Some(inner)),
                "text-properties" => part.text = Some(inner),
                "list-level-label-alignment" => part.label_alignment = Some(inner),
                _ => {}
            }
        }
        part
    }
}

fn tab_stop(stop: &Element<'_>) -> Option<TabStop> {
    let mark = stop.raw_attribute("leader-text").or_else(|| stop.raw_attribute("leader-char"));
    let leader = match (mark, stop.raw_attribute("leader-style")) {
        (Some(" "), _) | (None, None | Some("none")) => TabLeader::None,
        (Some("-"), _) | (None, Some("dash" | "long-dash")) => TabLeader::Dashes,
        (Some("_"), _) | (None, Some("solid")) => TabLeader::Line,
        _ => TabLeader::Dots,
    };
    let alignment = stop.raw_attribute("type").and_then(|word| TAB_ALIGNMENTS.value(word));
    Some(TabStop::new(length_of(stop, "position")?, alignment.unwrap_or_default(), leader))
}
