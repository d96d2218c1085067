//! The automatic styles of one part: what differs from the named styles.

use std::collections::BTreeMap;
use std::rc::Rc;

use docarc_codec::Report;
use docarc_model::{CellStyleId, CharStyle, CharStyleId, Document, ListId, TabStop};
use docarc_package::XmlWriter;
use rustc_hash::FxHashMap;

use super::Writer;
use super::blocks::ParagraphKey;
use super::lists::{LevelIndents, write_list_style};
use super::named::{can_inherit, overlay};
use super::properties::{self, Attributes, write_paragraph_properties};

pub(super) type Name = Rc<str>;

/// A style family, the start of its automatic styles' names, and its properties element.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Family(&'static str, &'static str, &'static str);

impl Family {
    pub(super) const PARAGRAPH: Self = Self("paragraph", "P", "style:paragraph-properties");
    const TEXT: Self = Self("text", "T", "style:text-properties");
    pub(super) const TABLE: Self = Self("table", "ta", "style:table-properties");
    pub(super) const COLUMN: Self = Self("table-column", "co", "style:table-column-properties");
    pub(super) const ROW: Self = Self("table-row", "ro", "style:table-row-properties");
    pub(super) const CELL: Self = Self("table-cell", "ce", "style:table-cell-properties");
    pub(super) const GRAPHIC: Self = Self("graphic", "fr", "style:graphic-properties");
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Style {
    pub(super) parent: Option<String>,
    pub(super) master_page: Option<String>,
    pub(super) own: Attributes,
    pub(super) tab_stops: Option<Vec<TabStop>>,
    pub(super) text: Attributes,
}

/// The formatting that a paragraph gives its text: its named style's, or its mark's.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Base {
    Named(usize),
    Mark(CharStyleId),
}

pub(super) struct Automatic {
    /// Keeps the names of the two parts apart.
    prefix: &'static str,
    pub(super) xml: XmlWriter,
    names: FxHashMap<(Family, Style), Name>,
    counts: FxHashMap<Family, usize>,
    spans: FxHashMap<(Base, CharStyleId), Option<Name>>,
    pub(super) paragraphs: FxHashMap<ParagraphKey, Name>,
    pub(super) cells: FxHashMap<CellStyleId, Name>,
    pub(super) lists: BTreeMap<ListId, LevelIndents>,
}

impl Automatic {
    pub(super) fn new(prefix: &'static str) -> Self {
        let (xml, names, counts, spans, paragraphs, cells, lists) = Default::default();
        Self { prefix, xml, names, counts, spans, paragraphs, cells, lists }
    }

    pub(super) fn add(&mut self, family: Family, style: Style) -> Name {
        let named = self.names.entry((family, style)).or_insert_with_key(|(_, style)| {
            let count = self.counts.entry(family).or_default();
            *count += 1;
            let (name, xml) = (format!("{}{}{count}", self.prefix, family.1), &mut self.xml);
            xml.open_with("style:style", &[("style:name", &name), ("style:family", family.0)]);
            xml.optional("style:parent-style-name", style.parent.as_ref());
            xml.optional("style:master-page-name", style.master_page.as_ref());
            match family {
                Family::PARAGRAPH => write_paragraph_properties(&style.own, style.tab_stops.as_deref(), xml),
                _ => style.own.write(family.2, xml),
            }
            style.text.write("style:text-properties", xml);
            xml.close();
            name.into()
        });
        named.clone()
    }

    /// A style that has only properties of its own family.
    pub(super) fn add_plain(&mut self, family: Family, own: Attributes) -> Name {
        self.add(family, Style { own, ..Style::default() })
    }

    pub(super) fn list_name(&self, list: ListId) -> String {
        format!("{}L{}", self.prefix, list.index() + 1)
    }

    pub(super) fn finish(mut self, document: &Document, report: &mut Report) -> String {
        for (list, indents) in std::mem::take(&mut self.lists) {
            write_list_style(document, list, &self.list_name(list), &indents, &mut self.xml, report);
        }
        self.xml.finish(report)
    }
}

impl<'a> Writer<'a> {
    pub(super) fn base_chars(&self, base: Base) -> &'a CharStyle {
        match base {
            Base::Named(index) => &self.named.sheet.styles[index].chars,
            Base::Mark(id) => &self.document.styles[id],
        }
    }

    /// The text style that turns the paragraph's formatting into a run's, if it needs one.
    pub(super) fn span_style(&mut self, base: Base, id: CharStyleId) -> Option<Name> {
        if let Some(known) = self.automatic.spans.get(&(base, id)) {
            return known.clone();
        }
        let (styles, named) = (&self.document.styles, self.named);
        let (wanted, around) = (&styles[id], *self.base_chars(base));
        let with_parent = |index: usize| (index, overlay(around, &named.sheet.char_styles[index].1, named.normal()));
        let parent = named.sheet.char_index_of(wanted).map(with_parent).filter(|(_, base)| can_inherit(wanted, base));
        let inherited = properties::text(&parent.map_or(around, |parent| parent.1), styles);
        let own = properties::text(wanted, styles).beyond(&inherited);
        let parent = parent.map(|(index, _)| named.char_names[index].clone());
        let name = match own.is_empty() {
            true => parent.map(Name::from),
            false => Some(self.automatic.add(Family::TEXT, Style { parent, own, ..Style::default() })),
        };
        self.automatic.spans.insert((base, id), name.clone());
        name
    }
}
