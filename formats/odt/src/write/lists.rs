//! Nests list items, and defines their list styles.

use docarc_codec::{LossKind, Report};
use docarc_model::{Document, LabelPart, Length, List, ListId, ListItem, ListLevel, NumberFormat, ParagraphStyle};
use docarc_package::XmlWriter;
use rustc_hash::FxHashMap;

use super::Writer;
use super::properties;
use crate::vocabulary::NUMBER_FORMATS;

/// The start and first-line indents of the first item on each level.
pub(super) type LevelIndents = [Option<(Length, Length)>; List::MAX_LEVELS as usize];

/// The `xml:id` of each list's latest piece, which the next piece continues.
pub(super) type Begun = FxHashMap<ListId, String>;

/// The list elements that are open in a story. Each has an open item.
#[derive(Default)]
pub(super) struct OpenList {
    list: Option<ListId>,
    depth: u8,
}

impl Writer<'_> {
    /// Opens and closes lists and items, so that a paragraph of this style can follow.
    pub(super) fn enter_list(&mut self, open: &mut OpenList, style: &ParagraphStyle) {
        let Some(item) = style.list else { return self.leave_list(open, 0) };
        let depth = item.level + 1;
        self.leave_list(open, if open.list == Some(item.list) { depth } else { 0 });
        let indents = &mut self.automatic.lists.entry(item.list).or_default()[usize::from(item.level)];
        if !item.continuation {
            indents.get_or_insert((style.start_indent, style.first_line_indent));
        }
        if open.depth == depth {
            if item.continuation {
                return;
            }
            self.xml.close();
        }
        while open.depth < depth {
            self.xml.open("text:list");
            if open.depth == 0 {
                self.name_list(item.list);
            }
            open.depth += 1;
            if open.depth < depth {
                self.xml.open("text:list-item");
            }
        }
        open.list = Some(item.list);
        // A header is an item that takes no label.
        let is_header = item.continuation && !self.document[item.list].level(item.level).template.trim().is_empty();
        self.xml.open(if is_header { "text:list-header" } else { "text:list-item" });
        if let Some(number) = item.restart.filter(|_| !item.continuation) {
            self.xml.number("text:start-value", number.max(0));
        }
    }

    pub(super) fn leave_list(&mut self, open: &mut OpenList, depth: u8) {
        while open.depth > depth {
            self.xml.close().close();
            open.depth -= 1;
        }
    }

    fn name_list(&mut self, list: ListId) {
        let id = self.unique_name("list");
        self.xml.attribute("xml:id", &id).attribute("text:style-name", &self.automatic.list_name(list));
        self.xml.optional("text:continue-list", self.lists.insert(list, id));
    }

    pub(super) fn level_indents(&self, item: ListItem) -> Option<(Length, Length)> {
        self.automatic.lists.get(&item.list)?[usize::from(item.level)]
    }
}

pub(super) fn write_list_style(
    document: &Document,
    list: ListId,
    name: &str,
    indents: &LevelIndents,
    xml: &mut XmlWriter,
    report: &mut Report,
) {
    xml.open("text:list-style").attribute("style:name", name);
    for (depth, used) in (0..List::MAX_LEVELS).zip(indents) {
        let level = document[list].level(depth);
        let is_exact = open_level(&document[list], depth, xml);
        report.lose_many(LossKind::Formatting, "the spelling of list labels", (!is_exact && used.is_some()).into());
        let step = Length::from_points(18.0);
        let (start, first_line) = used.unwrap_or((step.scaled(f64::from(depth) * 2.0 + 2.0), -step));
        let (start, first_line) = (start.to_string(), first_line.to_string());
        xml.open("style:list-level-properties").attribute("text:list-level-position-and-space-mode", "label-alignment");
        let follower = if level.template.is_empty() && first_line == "0pt" { "nothing" } else { "listtab" };
        let alignment =
            [("text:label-followed-by", follower), ("fo:text-indent", &first_line), ("fo:margin-left", &start)];
        xml.empty("style:list-level-label-alignment", &alignment).close();
        if let Some(label) = level.label_style {
            let [label, plain] =
                [label, Default::default()].map(|id| properties::text(&document.styles[id], &document.styles));
            label.beyond(&plain).write("style:text-properties", xml);
        }
        xml.close();
    }
    xml.close();
}

/// Says whether the label is exactly the level's.
fn open_level(list: &List, depth: u8, xml: &mut XmlWriter) -> bool {
    let level = list.level(depth);
    let Label { prefix, numbers, suffix, is_regular } = Label::of(level);
    let mut marks = prefix.chars();
    let bullet = marks.next().filter(|&mark| level.format == NumberFormat::Bullet && numbers.is_empty() && mark >= ' ');
    if let Some(bullet) = bullet {
        xml.open("text:list-level-style-bullet").number("text:level", depth + 1);
        xml.attribute("text:bullet-char", bullet.encode_utf8(&mut [0; 4]));
        xml.optional("style:num-suffix", Some(marks.as_str()).filter(|rest| !rest.is_empty()));
        return true;
    }
    let format = NUMBER_FORMATS.word(level.format).filter(|_| !numbers.is_empty()).unwrap_or_default();
    xml.open("text:list-level-style-number").number("text:level", depth + 1);
    xml.optional("style:num-prefix", Some(prefix).filter(|prefix| !prefix.is_empty()));
    xml.optional("style:num-suffix", Some(suffix).filter(|suffix| !suffix.is_empty()));
    xml.attribute("style:num-format", format);
    xml.optional("style:num-letter-sync", matches!(format, "a" | "A").then_some("true"));
    xml.number("text:start-value", level.start.max(0));
    let outermost = numbers.iter().copied().min().unwrap_or(depth).min(depth);
    xml.number("text:display-levels", depth - outermost + 1);
    let is_respelled = level.legal && (outermost..depth).any(|outer| list.level(outer).format != NumberFormat::Decimal);
    numbers.is_empty() || (is_regular && !is_respelled && numbers.iter().copied().eq(outermost..=depth))
}

/// A template as OpenDocument has it: numbers joined by full stops, between a prefix and a suffix.
struct Label {
    prefix: String,
    numbers: Vec<u8>,
    suffix: String,
    is_regular: bool,
}

impl Label {
    fn of(level: &ListLevel) -> Self {
        let mut label = Self { prefix: String::new(), numbers: Vec::new(), suffix: String::new(), is_regular: true };
        for part in level.template_parts() {
            match part {
                LabelPart::Literal(literal) if label.numbers.is_empty() => label.prefix.push(literal),
                LabelPart::Literal(literal) => label.suffix.push(literal),
                LabelPart::Number(number) => {
                    label.is_regular &= label.numbers.is_empty() || label.suffix == ".";
                    label.suffix.clear();
                    label.numbers.push(number);
                }
            }
        }
        label
    }
}
