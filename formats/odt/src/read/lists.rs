//! Lists and the numbering of headings.

use docarc_codec::LossKind;
use docarc_kit::fonts::bullet_in_unicode;
use docarc_kit::lists::label_style;
use docarc_model::{
    Block, CharStyle, CharStyleId, Length, List, ListId, ListItem, ListLevel, NumberFormat, ParagraphStyle,
};
use docarc_package::{Element, Xml};
use rustc_hash::FxHashMap;

use super::Parser;
use super::paragraphs::Look;
use super::sheet::{Family, Part};
use super::values::{is_true, length_of, number_of};
use crate::vocabulary::NUMBER_FORMATS;

const LEVELS: usize = List::MAX_LEVELS as usize;

/// A sequence is a list of the file with all the lists that continue it.
#[derive(Default)]
pub(super) struct Lists<'a> {
    sequences: usize,
    by_id: FxHashMap<&'a str, usize>,
    last_by_style: FxHashMap<Option<usize>, usize>,
    /// The model's list for a sequence in a list style.
    made: FxHashMap<(usize, Option<usize>), ListId>,
    definitions: FxHashMap<Option<usize>, Definition>,
}

impl Lists<'_> {
    /// The sequence of numbered headings.
    const OUTLINE: usize = 0;

    fn begin_sequence(&mut self) -> usize {
        self.sequences += 1;
        self.sequences
    }
}

/// The list item that is being read.
#[derive(Clone, Copy)]
pub(super) struct Item {
    sequence: usize,
    style: Option<usize>,
    level: u8,
    /// Whether the next paragraph gets the label.
    has_label: bool,
    restart: Option<i32>,
}

struct Definition {
    list: List,
    layouts: [Layout; LEVELS],
}

#[derive(Clone, Copy, Default)]
struct Layout {
    start: Length,
    first_line: Length,
    /// In the older mode, the indents add to the paragraph's own.
    adds: bool,
    label: CharStyle,
}

impl<'a> Parser<'a> {
    pub(super) fn list(
        &mut self,
        xml: &mut Xml<'a>,
        element: &Element<'a>,
        blocks: &mut Vec<Block>,
        outer: Option<&mut Item>,
    ) {
        let own_style = self.sheet.style_of(Family::List, element);
        let (sequence, style, level) = match outer {
            Some(outer) => {
                outer.has_label = false;
                let keeps_style = own_style.is_none() || own_style == outer.style;
                let sequence = if keeps_style { outer.sequence } else { self.lists.begin_sequence() };
                (sequence, own_style.or(outer.style), outer.level.saturating_add(1))
            }
            None => (self.sequence_of(element, own_style), own_style, 0),
        };
        self.report.lose_many(LossKind::Structure, "list levels past the ninth", (level == List::MAX_LEVELS).into());
        while let Some(entry) = xml.child(element) {
            let overriding = entry.raw_attribute("style-override").and_then(|name| self.sheet.find(Family::List, name));
            let (has_label, restart) = (entry.name == "list-item", number_of(&entry, "start-value"));
            let mut item = Item { sequence, style: overriding.or(style), level, has_label, restart };
            self.blocks(xml, &entry, blocks, Some(&mut item));
        }
    }

    fn sequence_of(&mut self, element: &Element<'a>, style: Option<usize>) -> usize {
        let lists = &mut self.lists;
        let named = element.raw_attribute("continue-list").and_then(|id| lists.by_id.get(id));
        let previous = lists.last_by_style.get(&style).filter(|_| is_true(element, "continue-numbering"));
        let sequence = named.or(previous).copied().unwrap_or_else(|| lists.begin_sequence());
        lists.by_id.extend(element.raw_attribute("id").map(|id| (id, sequence)));
        lists.last_by_style.insert(style, sequence);
        sequence
    }

    pub(super) fn numbered_paragraph(&mut self, xml: &mut Xml<'a>, element: &Element<'a>, blocks: &mut Vec<Block>) {
        let id = element.raw_attribute("list-id").unwrap_or_default();
        let sequence = self.lists.by_id.get(id).copied().unwrap_or_else(|| self.lists.begin_sequence());
        self.lists.by_id.insert(id, sequence);
        let level = number_of::<u8>(element, "level").unwrap_or(1).saturating_sub(1);
        let (style, restart) = (self.sheet.style_of(Family::List, element), number_of(element, "start-value"));
        self.blocks(xml, element, blocks, Some(&mut Item { sequence, style, level, has_label: true, restart }));
    }

    /// Numbers a heading that stands in no list, if the outline style labels its level.
    pub(super) fn join_outline(&mut self, heading: &Element<'a>, look: &Look, style: &mut ParagraphStyle) {
        let (outline, level) = (self.sheet.outline, style.heading - 1);
        if outline.is_none() || look.list_style.is_some_and(|own| own != outline) || is_true(heading, "is-list-header")
        {
            return;
        }
        if !self.definition(outline).list.level(level).template.trim().is_empty() {
            let restart = number_of(heading, "start-value").filter(|_| is_true(heading, "restart-numbering"));
            let mut item = Item { sequence: Lists::OUTLINE, style: outline, level, has_label: true, restart };
            self.join_list(&mut item, look, style);
        }
    }

    pub(super) fn join_list(&mut self, item: &mut Item, look: &Look, style: &mut ParagraphStyle) {
        let own_style = look.list_style.flatten();
        let (list_style, level) = (item.style.or(own_style), item.level.min(List::MAX_LEVELS - 1));
        let layout = self.definition(list_style).layouts[usize::from(level)];
        let beats = if list_style == own_style { look.beats_own_list } else { look.beats_any_list };
        let combine = |own: Length, of_level: Length, beats: bool| match (layout.adds, beats) {
            (true, _) => own + of_level,
            (false, true) => own,
            (false, false) => of_level,
        };
        style.start_indent = combine(style.start_indent, layout.start, beats[0]);
        style.first_line_indent = combine(style.first_line_indent, layout.first_line, beats[1]);

        let has_label = std::mem::take(&mut item.has_label);
        let key = (item.sequence, list_style);
        if !has_label {
            style.first_line_indent = style.first_line_indent.max(Length::ZERO);
        } else if !self.lists.made.contains_key(&key) {
            self.make_list(key, look.chars);
        }
        // A header before the first item continues nothing, and is only indented.
        style.list = self.lists.made.get(&key).map(|&list| {
            let mut place = ListItem::new(list, level);
            (place.continuation, place.restart) = (!has_label, item.restart.take());
            place
        });
    }

    fn make_list(&mut self, key: (usize, Option<usize>), mark: CharStyleId) {
        let definition = self.definition(key.1);
        let (mut list, layouts) = (definition.list.clone(), definition.layouts);
        let mark = self.document.styles[mark];
        for (level, layout) in list.levels.iter_mut().zip(&layouts) {
            level.label_style = label_style(&mark, &layout.label, &mut self.document.styles);
        }
        self.expand(1 + list.levels.iter().map(|level| level.template.len() as u64 / 64).sum::<u64>());
        let list = if self.failure.is_some() { List::default() } else { list };
        self.lists.made.insert(key, self.document.add_list(list));
    }

    fn definition(&mut self, style: Option<usize>) -> &Definition {
        if !self.lists.definitions.contains_key(&style) {
            let definition = self.define(style);
            self.lists.definitions.insert(style, definition);
        }
        &self.lists.definitions[&style]
    }

    fn define(&mut self, style: Option<usize>) -> Definition {
        let is_outline = style.is_some() && style == self.sheet.outline;
        let missing = if is_outline { ListLevel::new(NumberFormat::None, "") } else { ListLevel::bullet("•") };
        let mut levels = vec![missing; LEVELS];
        let step = Length::from_points(18.0);
        let usual = |at: usize| Layout { start: step.scaled(at as f64 + 2.0), first_line: -step, ..Layout::default() };
        let mut layouts: [Layout; LEVELS] = std::array::from_fn(usual);
        let parts = style.map(|index| self.sheet.styles[index].parts.clone()).unwrap_or_default();
        let mut numbered: Vec<_> = parts.iter().filter_map(|part| Some((level_index(part)?, part))).collect();
        numbered.sort_by_key(|&(at, _)| at);
        for (at, part) in numbered {
            let is_picture = part.element.name == "list-level-style-image";
            self.report.lose_many(LossKind::Formatting, "pictures as bullets", is_picture.into());
            layouts[at] = self.layout(part);
            let family = layouts[at].label.font.map_or("", |font| &self.document.styles[font].family);
            levels[at] = level(&part.element, &levels[..at], family);
        }
        Definition { list: List::new(levels), layouts }
    }

    fn layout(&mut self, part: &Part<'a>) -> Layout {
        let mut label = CharStyle::default();
        if let Some(index) = self.sheet.style_of(Family::Text, &part.element) {
            self.apply_text_style(index, &mut label);
        }
        if let Some(properties) = part.text {
            self.apply_text_properties(&properties, &mut label);
        }
        let of = |element: Option<Element<'_>>, name| element.and_then(|e| length_of(&e, name)).unwrap_or_default();
        let (aligned, width) = (part.label_alignment, of(part.own, "min-label-width"));
        let (start, first_line) = match aligned {
            Some(_) => (of(aligned, "margin-left"), of(aligned, "text-indent")),
            None => (of(part.own, "space-before") + width, -width),
        };
        Layout { start, first_line, adds: aligned.is_none(), label }
    }
}

fn level_index(part: &Part<'_>) -> Option<usize> {
    number_of::<usize>(&part.element, "level")?.checked_sub(1).filter(|&at| at < LEVELS)
}

fn level(element: &Element<'_>, outer: &[ListLevel], family: &str) -> ListLevel {
    match element.name {
        "list-level-style-image" => return ListLevel::bullet("•"),
        "list-level-style-bullet" => {
            return ListLevel::bullet(&bullet_in_unicode(
                &element.attribute("bullet-char").unwrap_or("•".into()),
                family,
            ));
        }
        _ => {}
    }
    let format = NUMBER_FORMATS.value(&element.attribute("num-format").unwrap_or_default()).unwrap_or_default();
    let is_counted = |format| !matches!(format, NumberFormat::None | NumberFormat::Bullet);
    let template = element.attribute("num-list-format").map(|whole| extended_template(&whole)).unwrap_or_else(|| {
        let affix = |name| element.attribute(name).unwrap_or_default().replace('%', "%%");
        let shown = number_of::<usize>(element, "display-levels").unwrap_or(1).clamp(1, outer.len() + 1);
        let formats = outer.iter().map(|level| level.format).chain([format]).enumerate().skip(outer.len() + 1 - shown);
        let numbers: Vec<_> =
            formats.filter(|level| is_counted(level.1)).map(|(at, _)| format!("%{}", at + 1)).collect();
        [affix("num-prefix"), numbers.join("."), affix("num-suffix")].concat()
    });
    let own_number = format!("%{}", outer.len() + 1);
    let mut level =
        ListLevel::new(format, if is_counted(format) { template } else { template.replace(&own_number, "") });
    (level.start, level.legal) = (number_of(element, "start-value").unwrap_or(1), is_true(element, "is-legal"));
    level
}

/// LibreOffice spells a whole label as `%1%.%2%)`.
fn extended_template(mut rest: &str) -> String {
    let mut template = String::new();
    while let Some((literal, after)) = rest.split_once('%') {
        template.extend([literal, "%"]);
        let is_number = matches!(after.as_bytes(), [b'1'..=b'9', b'%', ..]);
        template.push_str(if is_number { &after[..1] } else { "%" });
        rest = if is_number { &after[2..] } else { after };
    }
    template + rest
}
