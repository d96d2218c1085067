//! Blocks, and paragraph formatting.

use docarc_kit::word_codes::{FARTHEST, twips};
use docarc_model::{
    Block, CharStyleId, Direction, LineSpacing, Paragraph, ParagraphStyle, TabAlignment, TabLeader, TabStop,
};

use super::Writer;
use super::lists::MOST_LISTS;
use super::modifiers::Modifiers;
use super::pages::LONGEST_LIST;
use super::styles::Styles;
use crate::bytes::Put;
use crate::part::control;
use crate::{look, sprm};

/// So many tab stops can be removed and as many added in one modifier.
pub(super) const MOST_TABS: usize = 50;

impl<'a> Writer<'a> {
    /// Writes blocks so that a paragraph ends them. In a table, that paragraph ends the cell.
    pub(super) fn blocks(&mut self, blocks: &'a [Block], depth: usize) {
        self.blocks_until(blocks, depth, if depth == 1 { control::CELL_END } else { control::PARAGRAPH_END });
    }

    pub(super) fn blocks_until(&mut self, blocks: &'a [Block], depth: usize, last_mark: u8) {
        let mut follows_table = false;
        for (index, block) in blocks.iter().enumerate() {
            match block {
                Block::Paragraph(paragraph) if index + 1 == blocks.len() => {
                    return self.paragraph(paragraph, depth, Some(last_mark));
                }
                Block::Paragraph(paragraph) => self.paragraph(paragraph, depth, None),
                Block::Table(table) => {
                    // Neighbouring tables would be one, and a note starts with a paragraph that holds its mark.
                    if follows_table || self.marks.opening.is_some() {
                        self.empty_paragraph(depth);
                    }
                    self.table(table, depth + 1);
                }
                _ => {}
            }
            follows_table = block.as_table().is_some();
        }
        self.paragraph(&Paragraph::default(), depth, Some(last_mark));
    }

    pub(super) fn empty_paragraph(&mut self, depth: usize) {
        self.paragraph(&Paragraph::default(), depth, None);
    }

    pub(super) fn paragraph(&mut self, paragraph: &Paragraph, depth: usize, last_mark: Option<u8>) {
        self.named_style = self.styles.index_of(paragraph.style);
        self.open_note(paragraph.mark_style);
        self.runs(paragraph);
        self.control(last_mark.unwrap_or(control::PARAGRAPH_END), paragraph.mark_style, &[]);
        let mut modifiers = self
            .paragraph_modifiers
            .entry(paragraph.style)
            .or_insert_with(|| {
                let (style, mut out) = (&self.document.styles[paragraph.style], Vec::new());
                self.styles.paragraph_differences(
                    style,
                    &self.styles.sheet.styles[self.named_style].paragraph,
                    &mut out,
                );
                out
            })
            .clone();
        if depth > 0 {
            modifiers.set(sprm::P_IN_TABLE, 1).set(sprm::P_DEPTH, depth as i32);
        }
        if depth > 1 && last_mark.is_some() {
            modifiers.set(sprm::P_INNER_CELL_END, 1);
        }
        self.format_paragraph(&modifiers);
    }

    /// Writes the mark that ends a row, and holds its properties.
    pub(super) fn row_end(&mut self, depth: usize, properties: &[u8]) {
        let mut modifiers = Vec::new();
        modifiers.set(sprm::P_IN_TABLE, 1).set(sprm::P_DEPTH, depth as i32);
        self.named_style = 0;
        if depth == 1 {
            self.control(control::CELL_END, CharStyleId::DEFAULT, &[]);
            modifiers.set(sprm::P_ROW_END, 1);
        } else {
            self.control(control::PARAGRAPH_END, CharStyleId::DEFAULT, &[]);
            modifiers.set(sprm::P_INNER_CELL_END, 1).set(sprm::P_INNER_ROW_END, 1);
        }
        self.format_paragraph(modifiers.bytes(properties));
    }

    fn format_paragraph(&mut self, modifiers: &[u8]) {
        let mut stored = Vec::with_capacity(2 + modifiers.len());
        stored.u16(self.styles.slots[self.named_style]);
        if 2 + modifiers.len() <= LONGEST_LIST {
            stored.bytes(modifiers);
        } else {
            stored.u16(sprm::P_HUGE).size32(self.data.len());
            self.data.u16(modifiers.len() as u16).bytes(modifiers);
        }
        self.paragraph_pages.push(self.main.len(), &stored);
    }
}

impl Styles<'_> {
    pub(super) fn paragraph_differences(&self, style: &ParagraphStyle, base: &ParagraphStyle, out: &mut Vec<u8>) {
        let item = style.list.filter(|item| item.list.index() < MOST_LISTS);
        if let Some(item) = item {
            out.set(sprm::P_LIST_LEVEL, item.level).set(sprm::P_LIST, item.list.index() as i32 + 1);
        }
        for ((code, value), (_, inherited)) in values(style).into_iter().zip(values(base)) {
            // A list's level has indents of its own.
            let is_indent = matches!(
                code,
                sprm::P_START_INDENT_80 | sprm::P_START_INDENT | sprm::P_FIRST_INDENT_80 | sprm::P_FIRST_INDENT
            );
            let is_turned =
                matches!(code, sprm::P_ALIGNMENT_80 | sprm::P_ALIGNMENT) && style.direction != base.direction;
            if value != inherited || (is_indent && item.is_some()) || is_turned {
                out.set(code, value);
            }
        }
        if style.background != base.background {
            out.set(sprm::P_SHADING_80, look::short_shading_record(style.background));
            out.set_record(sprm::P_SHADING, &look::shading_record(style.background));
        }
        for (side, (border, inherited)) in
            (0..).zip(look::in_order(style.borders).into_iter().zip(look::in_order(base.borders)))
        {
            if border != inherited {
                out.set_record(sprm::P_TOP_80 + side, &look::short_border_record(border));
                out.set_record(sprm::P_TOP + side, &look::border_record(border));
            }
        }
        if style.tab_stops != base.tab_stops {
            let [own, inherited] = [style, base].map(|style| tabs(&self.document.styles[style.tab_stops]));
            out.set_record(sprm::P_TABS, &tab_changes(&own, &inherited));
        }
    }
}

fn values(style: &ParagraphStyle) -> [(u16, i32); 17] {
    let is_right_to_left = style.direction == Direction::RightToLeft;
    let from_left = if is_right_to_left { look::mirrored(style.alignment) } else { style.alignment };
    let (line, is_multiple) = match style.line_spacing {
        LineSpacing::Percent(percent) => ((i32::from(percent) * 12 / 5).min(FARTHEST), 1),
        LineSpacing::AtLeast(height) => (twips(height).max(0), 0),
        LineSpacing::Exact(height) => (-twips(height).max(0), 0),
        _ => (240, 1),
    };
    [
        (sprm::P_RIGHT_TO_LEFT, is_right_to_left.into()),
        (sprm::P_ALIGNMENT_80, look::alignment_code(from_left).into()),
        (sprm::P_ALIGNMENT, look::alignment_code(style.alignment).into()),
        (sprm::P_KEEP_TOGETHER, style.keep_together.into()),
        (sprm::P_KEEP_WITH_NEXT, style.keep_with_next.into()),
        (sprm::P_PAGE_BREAK, style.page_break_before.into()),
        (sprm::P_START_INDENT_80, twips(style.start_indent)),
        (sprm::P_END_INDENT_80, twips(style.end_indent)),
        (sprm::P_FIRST_INDENT_80, twips(style.first_line_indent)),
        (sprm::P_START_INDENT, twips(style.start_indent)),
        (sprm::P_END_INDENT, twips(style.end_indent)),
        (sprm::P_FIRST_INDENT, twips(style.first_line_indent)),
        (sprm::P_BEFORE, twips(style.space_before).max(0)),
        (sprm::P_AFTER, twips(style.space_after).max(0)),
        (sprm::P_LINE_SPACING, is_multiple << 16 | line & 0xffff),
        (sprm::P_CONTEXTUAL_SPACING, style.contextual_spacing.into()),
        (sprm::P_OUTLINE_LEVEL, style.heading.checked_sub(1).unwrap_or(9).into()),
    ]
}

/// Rising positions, each with its kind.
fn tabs(stops: &[TabStop]) -> Vec<(i32, u8)> {
    let code = |stop: &TabStop| {
        let alignment = [TabAlignment::Start, TabAlignment::Center, TabAlignment::End, TabAlignment::Decimal];
        let leader = [TabLeader::None, TabLeader::Dots, TabLeader::Dashes, TabLeader::Line];
        let alignment = alignment.iter().position(|&known| known == stop.alignment).unwrap_or(0);
        (alignment | leader.iter().position(|&known| known == stop.leader).unwrap_or(0) << 3) as u8
    };
    let mut tabs: Vec<_> = stops.iter().take(MOST_TABS).map(|stop| (twips(stop.position), code(stop))).collect();
    tabs.sort_unstable();
    tabs.dedup_by_key(|tab| tab.0);
    tabs
}

fn tab_changes(own: &[(i32, u8)], inherited: &[(i32, u8)]) -> Vec<u8> {
    let removed: Vec<_> = inherited.iter().filter(|tab| own.iter().all(|own| own.0 != tab.0)).copied().collect();
    let mut record = Vec::new();
    for tabs in [&removed[..], own] {
        tabs.iter().fold(record.u8(tabs.len() as u8), |record, tab| record.i16(tab.0));
    }
    record.extend(own.iter().map(|tab| tab.1));
    record
}
