//! Works out list labels while walking a document.

use crate::{LabelPart, List, ListItem, NumberFormat};

const LEVELS: usize = List::MAX_LEVELS as usize;

/// An item's label.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Label {
    /// What is shown, such as `2.a)` or `•`.
    pub text: String,
    /// The item's number on its own level.
    pub number: i32,
}

/// The counters of a document's lists. Feed it the items in reading order.
#[derive(Clone, Debug)]
pub struct Numbering<'a> {
    lists: &'a [List],
    counters: Vec<[Option<i32>; LEVELS]>,
}

impl<'a> Numbering<'a> {
    /// Counters at the start of these lists.
    pub fn new(lists: &'a [List]) -> Self {
        Self { lists, counters: vec![[None; LEVELS]; lists.len()] }
    }

    /// Counts an item and gives its label. A continuation has none.
    pub fn next_label(&mut self, item: ListItem) -> Option<Label> {
        let list = self.lists.get(item.list.index()).filter(|_| !item.continuation)?;
        let counters = &mut self.counters[item.list.index()];
        let depth = item.level.min(List::MAX_LEVELS - 1);
        let level = list.level(depth);
        let next = counters[usize::from(depth)].map_or(level.start, |last| last.saturating_add(1));
        let number = item.restart.unwrap_or(next);
        counters[usize::from(depth)..].fill(None);
        counters[usize::from(depth)] = Some(number);
        // An outer level that was skipped counts as begun, as in Word.
        for outer in 0..depth {
            counters[usize::from(outer)].get_or_insert(list.level(outer).start);
        }

        let mut text = String::new();
        for part in level.template_parts() {
            match part {
                LabelPart::Literal(literal) => text.push(literal),
                LabelPart::Number(shown) => {
                    let own = list.level(shown);
                    let format = if level.legal && shown < depth { NumberFormat::Decimal } else { own.format };
                    text.push_str(&format.spell(counters[usize::from(shown)].unwrap_or(own.start)));
                }
            }
        }
        Some(Label { text, number })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{ListId, ListLevel};

    #[test]
    fn inner_levels_restart_after_an_outer_item() {
        let levels =
            vec![ListLevel::numbered(NumberFormat::UpperRoman, 0), ListLevel::new(NumberFormat::LowerLetter, "%1.%2)")];
        let lists = [List::new(levels)];
        let mut numbering = Numbering::new(&lists);
        let mut label = |level| numbering.next_label(ListItem::new(ListId::from_index(0), level)).unwrap().text;
        assert_eq!([0, 1, 1, 2, 0, 1].map(&mut label), ["I.", "I.a)", "I.b)", "•", "II.", "II.a)"]);
    }
}
