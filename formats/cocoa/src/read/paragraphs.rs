//! `NSParagraphStyle`, with its tabs and lists.

use docarc_codec::{LossKind, Result};
use docarc_inspect::Id;
use docarc_model::{
    Alignment, Direction, Length, LineSpacing, List, ListItem, Paragraph, ParagraphStyle, ParagraphStyleId,
    TabAlignment, TabLeader, TabStop,
};

use super::Reading;
use crate::lists;

const MOST_TAB_STOPS: usize = 256;
const LONGEST_MARKER: usize = 64;
/// What `NSLineSpacing`, which is a distance, is added to: the line height of 12-point text.
const USUAL_LINE_HEIGHT: f64 = 14.0;

/// What a paragraph style says.
#[derive(Clone, Copy, Default)]
pub(super) struct Ruler {
    style: ParagraphStyleId,
    lists: Option<Id>,
    cells: Option<Id>,
}

/// A paragraph, and the array of the table cells that it is in, outermost first.
pub(super) type Placed = (Paragraph, Option<Id>);

impl Reading<'_> {
    pub(super) fn paragraph(&mut self, mut paragraph: Paragraph, attributes: Option<Id>) -> Result<Placed> {
        let Some(id) = attributes.and_then(|attributes| self.graph.get(attributes, "NSParagraphStyle")) else {
            return Ok((paragraph, None));
        };
        let ruler = match self.known.rulers.get(&id) {
            Some(&ruler) => ruler,
            None => self.ruler(id)?,
        };
        paragraph.style = ruler.style;
        if let Some(item) = ruler.lists.and_then(|lists| self.list_item(lists, &mut paragraph)) {
            paragraph.style = self.document.styles.change_paragraph(ruler.style, |style| style.list = Some(item));
        }
        Ok((paragraph, ruler.cells))
    }

    fn ruler(&mut self, id: Id) -> Result<Ruler> {
        let graph = self.graph;
        let number = |key| graph.number_at(id, key).unwrap_or_default();
        let mut style = ParagraphStyle::default();
        let is_reversed = number("NSWritingDirection") == 2.0;
        style.direction = if is_reversed { Direction::RightToLeft } else { Direction::LeftToRight };
        style.alignment = match (number("NSAlignment") as u8, is_reversed) {
            (0, true) | (1, false) => Alignment::End,
            (2, _) => Alignment::Center,
            (3, _) => Alignment::Justify,
            _ => Alignment::Start,
        };
        style.start_indent = Length::from_points(number("NSHeadIndent"));
        style.first_line_indent = Length::from_points(number("NSFirstLineHeadIndent") - number("NSHeadIndent"));
        style.end_indent = Length::from_points((-number("NSTailIndent")).max(0.0));
        if number("NSTailIndent") > 0.0 {
            self.report.lose(LossKind::Formatting, "line ends that are measured from the leading margin");
        }
        // A typedstream has a mask, and then a value for each of its bits, whose meanings are not known.
        if graph.get(id, "$1").is_some() {
            self.report.lose(LossKind::Formatting, "indents and spacing, which typedstreams store without names");
        }
        style.space_before = Length::from_points(number("NSParagraphSpacingBefore"));
        style.space_after = Length::from_points(number("NSParagraphSpacing"));
        style.heading = (number("NSHeaderLevel") as u8).min(9);
        style.line_spacing =
            match (number("NSMinLineHeight"), number("NSMaxLineHeight"), number("NSLineHeightMultiple")) {
                (least, most, _) if least > 0.0 && least == most => LineSpacing::Exact(Length::from_points(least)),
                (least, ..) if least > 0.0 => LineSpacing::AtLeast(Length::from_points(least)),
                (.., multiple) if multiple > 0.0 => LineSpacing::multiple(multiple),
                _ => LineSpacing::multiple(1.0 + number("NSLineSpacing") / USUAL_LINE_HEIGHT),
            };
        let tabs = graph.get(id, "NSTabStops").into_iter().flat_map(|tabs| graph.children(tabs)).take(MOST_TAB_STOPS);
        let tabs: Vec<TabStop> = tabs.filter_map(|tab| self.tab_stop(tab)).collect();
        self.spend(8 * tabs.len())?;
        style.tab_stops = self.document.styles.intern_tab_stops(&tabs);
        if number("NSDefaultTabInterval") > 0.0 {
            self.document.default_tab.get_or_insert(Length::from_points(number("NSDefaultTabInterval")));
        }
        let (lists, cells) = (graph.get(id, "NSTextLists"), graph.get(id, "NSTextBlocks"));
        let ruler = Ruler { style: self.document.styles.intern_paragraph(style), lists, cells };
        self.known.rulers.insert(id, ruler);
        Ok(ruler)
    }

    fn tab_stop(&self, tab: Id) -> Option<TabStop> {
        let graph = self.graph;
        let is_decimal =
            graph.get(tab, "NSTabOptions").and_then(|options| graph.get(options, "NSTabColumnTerminators")).is_some();
        let alignment =
            match ["NSType", "NSTextAlignment"].map(|key| graph.number_at(tab, key).unwrap_or_default() as u8) {
                [3, _] => TabAlignment::Decimal,
                _ if is_decimal => TabAlignment::Decimal,
                [1, _] | [_, 1] => TabAlignment::End,
                [2, _] | [_, 2] => TabAlignment::Center,
                _ => TabAlignment::Start,
            };
        Some(TabStop::new(Length::from_points(graph.number_at(tab, "NSLocation")?), alignment, TabLeader::None))
    }

    /// Cocoa types an item's marker into the text, between two tabs. That gives way to the model's label.
    fn list_item(&mut self, lists: Id, paragraph: &mut Paragraph) -> Option<ListItem> {
        let graph = self.graph;
        let own = graph.children(lists).next_back()?;
        let level = (graph.children(lists).len() - 1).min(usize::from(List::MAX_LEVELS) - 1) as u8;
        let (list, has_markers) = self.known.lists.entry(own).or_insert_with(|| {
            let levels = (0..).zip(graph.children(lists).take(level.into()).chain([own])).map(|(level, list)| {
                let marker = graph.string_at(list, "NSMarkerFormat").filter(|marker| marker.len() <= LONGEST_MARKER);
                let mut definition = lists::level_of(marker.unwrap_or("{disc}"), level);
                definition.start = graph.number_at(list, "NSStart").map_or(1, |start| start as i32);
                definition
            });
            (self.document.add_list(List::new(levels.collect())), false)
        });
        let marker = paragraph
            .text()
            .strip_prefix('\t')
            .and_then(|rest| rest.find('\t'))
            .filter(|&length| length <= LONGEST_MARKER);
        let mut item = ListItem::new(*list, level);
        item.continuation = *has_markers && marker.is_none();
        if let Some(length) = marker {
            *has_markers = true;
            paragraph.remove(0..length + 2);
        }
        Some(item)
    }
}
