//! Puts paragraphs into lists.

use docarc_codec::LossKind;
use docarc_kit::lists::label_style;
use docarc_model::{CharStyle, Length, List, ListId, ListItem, ListLevel, NumberFormat, ParagraphStyle};
use rustc_hash::FxHashMap;

use super::Parser;
use super::paragraphs::ParagraphState;

#[derive(Clone)]
pub(super) struct Level {
    pub(super) level: ListLevel,
    pub(super) left: Option<Length>,
    pub(super) first_line: Option<Length>,
    /// What the level adds to the paragraph mark's formatting.
    pub(super) look: CharStyle,
    pub(super) unknown_format: bool,
}

#[derive(Default)]
pub(super) struct Override {
    pub(super) definition: i32,
    /// For each level, a new start or a whole new definition.
    pub(super) levels: Vec<(Option<i32>, Option<Level>)>,
}

pub(super) struct OldNumbering {
    pub(super) level: ListLevel,
    pub(super) depth: u8,
    pub(super) indent: Length,
}

#[derive(Default)]
pub(super) struct Lists {
    pub(super) definitions: FxHashMap<i32, Vec<Level>>,
    pub(super) overrides: FxHashMap<i32, Override>,
    pub(super) old: Vec<OldNumbering>,
    /// By definition, and by override too where that changes anything. The others share their definition's count.
    made: FxHashMap<(i32, Option<i32>), ListId>,
    /// The list that Word 6's numbering is in, and the paragraph-numbering definition last seen.
    old_list: Option<(ListId, u32)>,
}

impl Parser<'_> {
    /// Makes the paragraph an item, if its list is defined. `label` is what the file spells out before it.
    pub(super) fn join_list(&mut self, style: &mut ParagraphStyle, label: Option<&str>) -> bool {
        let state = &self.state.paragraph;
        if state.list.is_some() || state.old_numbering.is_some() {
            style.list = self.table_item(style, label).or_else(|| self.old_item(style, label));
        }
        style.list.is_some()
    }

    fn table_item(&mut self, style: &mut ParagraphStyle, label: Option<&str>) -> Option<ListItem> {
        let (state, lists) = (&self.state.paragraph, &mut self.lists);
        let entry = lists.overrides.get(&state.list?)?;
        let base = lists.definitions.get(&entry.definition).filter(|levels| !levels.is_empty())?;
        let level_at = |depth: usize| entry.levels.get(depth).and_then(|own| own.1.as_ref()).or(base.get(depth));
        let depth = usize::from(state.list_level).min(base.len() - 1);
        let level = level_at(depth)?;

        let is_own = entry.levels.iter().any(|(start, level)| start.is_some() || level.is_some());
        let document = &mut self.document;
        let list = *lists.made.entry((entry.definition, state.list.filter(|_| is_own))).or_insert_with(|| {
            let levels = (0..base.len()).filter_map(|depth| {
                let defined = level_at(depth)?;
                let mut level = defined.level.clone();
                level.start = entry.levels.get(depth).and_then(|own| own.0).unwrap_or(level.start);
                level.label_style = label_style(&self.state.chars.style, &defined.look, &mut document.styles);
                Some(level)
            });
            let list = List::new(levels.collect());
            document.add_list(list)
        });
        self.report.lose_many(
            LossKind::Formatting,
            "unusual list numbers, which became digits",
            level.unknown_format.into(),
        );

        let mut item = ListItem::new(list, depth as u8);
        if state.left.is_none() {
            style.start_indent = level.left.unwrap_or(style.start_indent);
            style.first_line_indent = state.first_line.or(level.first_line).unwrap_or_default();
        }
        if self.header.cocoa {
            // Apple shows only the labels that are spelled out.
            item.continuation = label.is_none();
            if label.is_some_and(|label| label.starts_with('\t')) {
                ParagraphState::hang_at_first_tab(style, &document.styles);
            }
        }
        Some(item)
    }

    /// Word 6 repeats the definition in each paragraph, and only the spelled-out label tells where a list starts again.
    fn old_item(&mut self, style: &mut ParagraphStyle, label: Option<&str>) -> Option<ListItem> {
        let position = self.state.paragraph.old_numbering?;
        let OldNumbering { level, depth, indent } = &self.lists.old[position as usize];
        let shown = label.map(|label| label.trim_matches(|character: char| !character.is_alphanumeric()));
        let is_first =
            *depth == 0 && level.format != NumberFormat::Bullet && shown == Some(&level.format.spell(level.start));
        let continued = self.lists.old_list.filter(|&(list, last)| {
            let defined = self.document[list].levels.get(usize::from(*depth));
            !is_first && (last == position || *depth > 0 || defined == Some(level))
        });
        let list = continued.map_or_else(|| self.document.add_list(List::default()), |(list, _)| list);
        let levels = &mut self.document.lists[list.index()].levels;
        while levels.len() <= usize::from(*depth) {
            levels.push(ListLevel::numbered(NumberFormat::Decimal, levels.len() as u8));
        }
        levels[usize::from(*depth)].clone_from(level);
        self.lists.old_list = Some((list, position));
        if style.first_line_indent == Length::ZERO && style.start_indent >= *indent {
            style.first_line_indent = -*indent;
        }
        Some(ListItem::new(list, *depth))
    }
}
