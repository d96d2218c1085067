//! Lists, from elements and from Word's list paragraphs.

use docarc_model::{Document, List, ListId, ListItem, ListLevel, NumberFormat};
use rustc_hash::FxHashMap;

use super::labels;
use crate::css::Marker;
use crate::dom::NodeRef;

const LEVELS: usize = List::MAX_LEVELS as usize;

/// A list of the model, and the counters that [`docarc_model::Numbering`] will have for it.
#[derive(Clone, Copy, Default)]
struct Counted {
    list: Option<ListId>,
    defined: [bool; LEVELS],
    counters: [Option<i32>; LEVELS],
}

impl Counted {
    fn label(&self, label: &str, level: usize, document: &Document) -> (ListLevel, i32) {
        let format = |level: usize| Some(document[self.list?].level(level as u8).format);
        let spell = |level: usize| Some(format(level)?.spell(self.counters[level]?));
        let outer: Vec<_> = (0..level).map(|level| spell(level).unwrap_or_default()).collect();
        let next = self.counters[level].map_or(1, |last| last.saturating_add(1));
        labels::infer(label, &outer, format(level).map(|format| (format, next)))
    }

    /// Makes an item that shows this number. A level that is defined otherwise takes another list.
    fn item(&mut self, level: usize, mut definition: ListLevel, number: i32, document: &mut Document) -> ListItem {
        let mut list = *self.list.get_or_insert_with(|| document.add_list(List::default()));
        let known = document[list].level(level as u8);
        if self.defined[level] && (known.format, &known.template) != (definition.format, &definition.template) {
            let mut copy = document[list].clone();
            for (outer, counter) in copy.levels.iter_mut().zip(&self.counters).take(level) {
                outer.start = counter.unwrap_or(outer.start);
            }
            list = document.add_list(copy);
            (self.list, self.defined[level], self.counters) = (Some(list), false, [None; LEVELS]);
        }
        let levels = &mut document.lists[list.index()].levels;
        let counts = !matches!(definition.format, NumberFormat::Bullet | NumberFormat::None);
        if !std::mem::replace(&mut self.defined[level], true) {
            levels.resize_with(levels.len().max(level + 1), || ListLevel::bullet("•"));
            definition.start = if counts { number } else { 1 };
            levels[level] = definition;
        }
        let follows = self.counters[level].map_or(levels[level].start, |last| last.saturating_add(1));
        self.counters[level..].fill(None);
        self.counters[level] = Some(number);
        for (counter, outer) in self.counters[..level].iter_mut().zip(levels) {
            counter.get_or_insert(outer.start);
        }
        let mut item = ListItem::new(list, level as u8);
        item.restart = Some(number).filter(|_| counts && number != follows);
        item
    }
}

struct OpenList {
    counted: Counted,
    next: i32,
    step: i32,
}

/// The lists that are open in one story.
#[derive(Default)]
pub(super) struct Lists {
    open: Vec<OpenList>,
    /// For an `li` outside any list.
    stray: Counted,
}

impl Lists {
    pub(super) fn open(&mut self, element: NodeRef<'_>) {
        let reversed = element.attribute("reversed").is_some();
        let first = if reversed { element.children().filter(|child| child.name() == "li").count() as i32 } else { 1 };
        let counted = self.open.last().map(|outer| outer.counted).unwrap_or_default();
        self.open.push(OpenList {
            counted,
            next: element.number("start").unwrap_or(first),
            step: if reversed { -1 } else { 1 },
        });
    }

    pub(super) fn close(&mut self) {
        if let Some((inner, outer)) = self.open.pop().zip(self.open.last_mut())
            && outer.counted.list == inner.counted.list
        {
            outer.counted = inner.counted;
        }
    }

    pub(super) fn item(&mut self, element: NodeRef<'_>, marker: &Marker, document: &mut Document) -> ListItem {
        let level = self.open.len().clamp(1, LEVELS) - 1;
        let (counted, number) = match self.open.last_mut() {
            Some(list) => {
                let number = element.number("value").unwrap_or(list.next);
                list.next = number.saturating_add(list.step);
                (&mut list.counted, number)
            }
            None => (&mut self.stray, 1),
        };
        let (definition, number) = match marker {
            Marker::Text(label) => counted.label(label, level, document),
            Marker::Counter(NumberFormat::Bullet) => (ListLevel::bullet("•"), number),
            Marker::Counter(NumberFormat::None) => (ListLevel::new(NumberFormat::None, ""), number),
            Marker::Counter(format) => (ListLevel::numbered(*format, level as u8), number),
        };
        counted.item(level, definition, number, document)
    }
}

/// Word's lists, by their numbers.
#[derive(Default)]
pub(super) struct WordLists(FxHashMap<u32, Counted>);

impl WordLists {
    pub(super) fn item(&mut self, (list, level): (u32, u8), label: &str, document: &mut Document) -> ListItem {
        let (counted, level) = (self.0.entry(list).or_default(), usize::from(level).min(LEVELS - 1));
        let (definition, number) = counted.label(label, level, document);
        counted.item(level, definition, number, document)
    }
}
