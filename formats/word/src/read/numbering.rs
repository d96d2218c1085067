//! List definitions and their instances.

use std::rc::Rc;

use docarc_codec::LossKind;
use docarc_kit::lists::label_style;
use docarc_kit::{fonts, word_codes};
use docarc_model::{List, ListId, ListItem, ListLevel, NumberFormat, ParagraphStyleId};
use docarc_package::{Element, Xml};
use rustc_hash::FxHashMap;

use super::Reader;
use super::formats::Resolved;
use super::run_properties::RunFormat;
use super::styles::{Kind, StyleTable};
use super::values::{either, is_on, number, value};

const LEVELS: usize = List::MAX_LEVELS as usize;

struct Level {
    level: ListLevel,
    unknown_format: bool,
    /// The paragraph style that puts paragraphs on this level.
    style: String,
    paragraph: Rc<str>,
    run: String,
}

type Levels = [Option<Rc<Level>>; LEVELS];

#[derive(Default)]
struct Definition {
    levels: Levels,
    /// The numbering style that holds the levels instead.
    link: String,
}

#[derive(Default)]
struct Instance {
    definition: i32,
    levels: Levels,
    starts: [Option<i32>; LEVELS],
}

#[derive(Default)]
pub(super) struct Numbering {
    definitions: FxHashMap<i32, Definition>,
    instances: FxHashMap<i32, Instance>,
    /// The list in which each definition is counting. All its instances count on in it, until one starts again.
    by_definition: FxHashMap<i32, ListId>,
    by_instance: FxHashMap<i32, ListId>,
}

impl Numbering {
    pub(super) fn read(&mut self, xml: &mut Xml<'_>, root: &Element<'_>) {
        while let Some(element) = xml.child(root) {
            let id = |names: &[&str]| either(&element, names).and_then(|id| id.parse().ok()).unwrap_or(0);
            match element.name {
                "abstractNum" | "listDef" => {
                    let mut definition = Definition::default();
                    while let Some(child) = xml.child(&element) {
                        match child.name {
                            "lvl" => read_level(xml, &child, &mut definition.levels),
                            "numStyleLink" | "listStyleLink" => definition.link = value(&child).to_owned(),
                            _ => {}
                        }
                    }
                    self.definitions.insert(id(&["abstractNumId", "listDefId"]), definition);
                }
                "num" | "list" => _ = self.instances.insert(id(&["numId", "ilfo"]), read_instance(xml, &element)),
                _ => {}
            }
        }
    }

    /// The id of an instance's definition, past a link to a numbering style.
    fn definition_id(&self, instance: &Instance, styles: &StyleTable) -> i32 {
        let linked = || {
            let link = Some(&self.definitions.get(&instance.definition)?.link).filter(|link| !link.is_empty())?;
            Some(self.instances.get(&styles.chain(Kind::Numbering, link).last()?.list?)?.definition)
        };
        linked().unwrap_or(instance.definition)
    }

    fn levels(&self, instance: &Instance, styles: &StyleTable) -> Levels {
        let inherited = self.definitions.get(&self.definition_id(instance, styles));
        std::array::from_fn(|depth| instance.levels[depth].clone().or_else(|| inherited?.levels[depth].clone()))
    }

    /// The level that a paragraph is on, and that level's paragraph properties. Instance 0 means no list.
    pub(super) fn level(
        &self,
        instance: i32,
        depth: Option<i32>,
        style: &str,
        styles: &StyleTable,
    ) -> Option<(u8, Rc<str>)> {
        let levels = self.levels(self.instances.get(&instance).filter(|_| instance != 0)?, styles);
        let of_style = || {
            levels
                .iter()
                .position(|level| level.as_ref().is_some_and(|level| level.style == style && !style.is_empty()))
        };
        let depth = depth.map_or_else(|| of_style().or(Some(0)), |depth| usize::try_from(depth).ok())?;
        Some((depth as u8, levels.get(depth)?.as_ref()?.paragraph.clone()))
    }
}

fn read_instance(xml: &mut Xml<'_>, element: &Element<'_>) -> Instance {
    let (mut instance, mut depth) = (Instance::default(), 0);
    while let Some(part) = xml.descendant(element) {
        match part.name {
            "abstractNumId" | "ilst" => instance.definition = number(&part, "val").unwrap_or(0),
            "lvlOverride" => depth = number(&part, "ilvl").unwrap_or(0) as usize,
            "startOverride" if depth < LEVELS => instance.starts[depth] = number(&part, "val").or(Some(1)),
            "lvl" => read_level(xml, &part, &mut instance.levels),
            _ => {}
        }
    }
    instance
}

fn read_level(xml: &mut Xml<'_>, element: &Element<'_>, levels: &mut Levels) {
    let mut level = ListLevel::new(NumberFormat::Decimal, "");
    level.start = 0;
    let mut own =
        Level { level, unknown_format: false, style: String::new(), paragraph: "".into(), run: String::new() };
    while let Some(part) = xml.descendant(element) {
        match part.name {
            "start" => own.level.start = number(&part, "val").unwrap_or(0),
            "numFmt" | "nfc" => {
                let format = number(&part, "val")
                    .map_or_else(|| word_codes::named_number_format(value(&part)), word_codes::number_format);
                (own.level.format, own.unknown_format) = (format.unwrap_or_default(), format.is_none());
            }
            "lvlText" => own.level.template = template(&part.attribute("val").unwrap_or_default()),
            "isLgl" => own.level.legal = is_on(&part),
            "pStyle" => own.style = value(&part).to_owned(),
            "pPr" => own.paragraph = xml.skip(&part).into(),
            "rPr" => own.run = xml.skip(&part).to_owned(),
            _ => {}
        }
    }
    if let Some(slot) = levels.get_mut(number(element, "ilvl").unwrap_or(0) as usize) {
        *slot = Some(Rc::new(own));
    }
}

/// Word has no escape for a percent sign: one that no digit follows is itself.
fn template(text: &str) -> String {
    let mut pieces = text.split('%');
    let first = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(first, |all, piece| {
        all + if piece.starts_with(|digit| matches!(digit, '1'..='9')) { "%" } else { "%%" } + piece
    })
}

impl Reader<'_> {
    /// The paragraph's style with its place in a list. That depends on the paragraphs before, so it is not remembered.
    pub(super) fn style_with_list(&mut self, resolved: &Resolved) -> ParagraphStyleId {
        let item =
            resolved.list.and_then(|(instance, depth)| Some(ListItem::new(self.list_of(instance, resolved)?, depth)));
        item.map_or(resolved.style, |item| {
            self.document.styles.change_paragraph(resolved.style, |style| style.list = Some(item))
        })
    }

    fn list_of(&mut self, id: i32, first_item: &Resolved) -> Option<ListId> {
        let instance = self.numbering.instances.get(&id)?;
        let definition = self.numbering.definition_id(instance, &self.styles);
        let redefines = instance.levels.iter().any(Option::is_some);
        let is_own = redefines || instance.starts.iter().any(Option::is_some);
        let known =
            if is_own { self.numbering.by_instance.get(&id) } else { self.numbering.by_definition.get(&definition) };
        if let Some(&list) = known {
            return Some(list);
        }
        let (levels, starts) = (self.numbering.levels(instance, &self.styles), instance.starts);
        let count = levels.iter().rposition(Option::is_some)? + 1;
        let levels = (0..count).map(|depth| match &levels[depth] {
            Some(level) => self.make_level(level, starts[depth], first_item),
            None => ListLevel::new(NumberFormat::None, ""),
        });
        let list = List::new(levels.collect());
        let list = self.document.add_list(list);
        self.numbering.by_instance.insert(id, list);
        if !redefines {
            self.numbering.by_definition.insert(definition, list);
        }
        Some(list)
    }

    fn make_level(&mut self, defined: &Level, start: Option<i32>, first_item: &Resolved) -> ListLevel {
        self.count_reuse(defined.run.len() + defined.level.template.len());
        let (mut level, mut look) = (defined.level.clone(), RunFormat::unset());
        self.apply_run_properties(&defined.run, &mut look);
        let styles = &mut self.document.styles;
        level.start = start.unwrap_or(level.start);
        if level.format == NumberFormat::Bullet {
            level.template =
                fonts::bullet_in_unicode(&level.template, look.style.font.map_or("", |font| &styles[font].family));
        }
        let mark = styles[first_item.mark];
        level.label_style = label_style(&mark, &look.style, styles);
        self.report.lose_many(
            LossKind::Formatting,
            "unusual list numbers, which became digits",
            defined.unknown_format.into(),
        );
        level
    }
}
