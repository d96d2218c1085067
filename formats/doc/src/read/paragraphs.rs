//! Paragraph formatting.

use std::rc::Rc;

use docarc_kit::word_codes::AUTOMATIC_SPACING;
use docarc_model::{
    Direction, Length, LineSpacing, ParagraphStyle, ParagraphStyleId, TabAlignment, TabLeader, TabStop,
};

use super::Parser;
use super::lists::Lists;
use super::pieces::Piece;
use super::rows::RowDefinition;
use crate::bytes::{Get, take};
use crate::look;
use crate::sprm::{self, Sprm};

const MOST_TABS: usize = 64;

/// Where a paragraph stands, as opposed to how it looks.
#[derive(Clone, Copy, Default)]
pub(super) struct Place<'a> {
    pub(super) depth: usize,
    pub(super) ends_inner_cell: bool,
    pub(super) ends_row: bool,
    /// The list override, from 1.
    pub(super) list: u16,
    pub(super) level: u8,
    /// Word 6's numbering, and its kind or level.
    pub(super) old_numbering: &'a [u8],
    pub(super) old_level: u8,
    pub(super) framed: bool,
    pub(super) drop_cap: bool,
}

/// Paragraph properties while modifiers are applied to them.
#[derive(Clone, Default)]
pub(super) struct Paragraphs<'a> {
    pub(super) style: ParagraphStyle,
    tabs: Vec<TabStop>,
    place: Place<'a>,
    /// Whether the alignment counts from the left, whatever the direction.
    aligned_from_left: bool,
    automatic_space: [bool; 2],
}

/// All that is known of equally formatted paragraphs.
pub(super) struct Format<'a> {
    pub(super) named_style: u16,
    pub(super) style: ParagraphStyleId,
    pub(super) place: Place<'a>,
    pub(super) row: Option<RowDefinition>,
}

impl<'a> Paragraphs<'a> {
    /// A list level's indents come between those that are inherited and those that stand beside the list's name.
    pub(super) fn apply_all(&mut self, sprms: impl Iterator<Item = Sprm<'a>> + Clone, lists: &Lists<'a>) {
        let mut listing =
            sprms.clone().filter(|sprm| matches!(sprm.code, sprm::P_LIST | sprm::P_LIST_LEVEL)).peekable();
        if listing.peek().is_some() {
            listing.for_each(|sprm| self.apply(sprm));
            lists.paragraph_modifiers(self.place.list, self.place.level).for_each(|sprm| self.apply(sprm));
        }
        sprms.for_each(|sprm| self.apply(sprm));
    }

    fn apply(&mut self, sprm: Sprm<'a>) {
        let (style, operand) = (&mut self.style, sprm.operand);
        let mut set_border = |first: u16| {
            let mut borders = look::in_order(style.borders);
            borders[usize::from(sprm.code - first)] = look::border(operand);
            style.borders = look::from_order(borders);
        };
        match sprm.code {
            sprm::P_TOP_80..=sprm::P_RIGHT_80 => set_border(sprm::P_TOP_80),
            sprm::P_TOP..=sprm::P_RIGHT => set_border(sprm::P_TOP),
            sprm::P_ALIGNMENT_80 | sprm::P_ALIGNMENT => {
                style.alignment = look::alignment(sprm.byte());
                self.aligned_from_left = sprm.code == sprm::P_ALIGNMENT_80;
            }
            sprm::P_RIGHT_TO_LEFT if sprm.flag() => style.direction = Direction::RightToLeft,
            sprm::P_RIGHT_TO_LEFT => style.direction = Direction::LeftToRight,
            sprm::P_KEEP_TOGETHER => style.keep_together = sprm.flag(),
            sprm::P_KEEP_WITH_NEXT => style.keep_with_next = sprm.flag(),
            sprm::P_PAGE_BREAK => style.page_break_before = sprm.flag(),
            sprm::P_START_INDENT_80 | sprm::P_START_INDENT => style.start_indent = sprm.twips(),
            sprm::P_NEST_80 | sprm::P_NEST => style.start_indent = style.start_indent + sprm.twips(),
            sprm::P_END_INDENT_80 | sprm::P_END_INDENT => style.end_indent = sprm.twips(),
            sprm::P_FIRST_INDENT_80 | sprm::P_FIRST_INDENT => style.first_line_indent = sprm.twips(),
            sprm::P_BEFORE => style.space_before = sprm.twips(),
            sprm::P_AFTER => style.space_after = sprm.twips(),
            sprm::P_AUTOMATIC_BEFORE => self.automatic_space[0] = sprm.flag(),
            sprm::P_AUTOMATIC_AFTER => self.automatic_space[1] = sprm.flag(),
            sprm::P_CONTEXTUAL_SPACING => style.contextual_spacing = sprm.flag(),
            sprm::P_LINE_SPACING => style.line_spacing = line_spacing(operand),
            sprm::P_SHADING_80 | sprm::P_SHADING => style.background = look::shading(operand),
            sprm::P_OUTLINE_LEVEL => style.heading = if sprm.byte() < 9 { sprm.byte() + 1 } else { 0 },
            sprm::P_TABS | sprm::P_NEARBY_TABS => self.change_tabs(sprm),
            _ => self.place.apply(sprm),
        }
    }

    fn change_tabs(&mut self, sprm: Sprm<'_>) {
        let mut rest = sprm.operand;
        let count = take(&mut rest, 1).size8(0);
        let removed = take(&mut rest, 2 * count);
        let tolerances = take(&mut rest, if sprm.code == sprm::P_NEARBY_TABS { 2 * count } else { 0 });
        for at in (0..removed.len()).step_by(2) {
            self.tabs.retain(|tab| (tab.position.twips() - removed.i16_at(at)).abs() > tolerances.i16_at(at).max(0));
        }
        let count = take(&mut rest, 1).size8(0);
        for (index, kind) in rest.part(2 * count, count).iter().enumerate() {
            let alignment = match kind & 7 {
                1 => TabAlignment::Center,
                2 => TabAlignment::End,
                3 => TabAlignment::Decimal,
                // A bar is a line, and stops nothing.
                4 => continue,
                _ => TabAlignment::Start,
            };
            let leader = match kind >> 3 & 7 {
                1 | 5 => TabLeader::Dots,
                2 => TabLeader::Dashes,
                3 | 4 => TabLeader::Line,
                _ => TabLeader::None,
            };
            let tab = TabStop::new(Length::from_twips(rest.i16_at(2 * index)), alignment, leader);
            match self.tabs.binary_search_by_key(&tab.position, |tab| tab.position) {
                Ok(at) => self.tabs[at] = tab,
                Err(at) => self.tabs.insert(at, tab),
            }
            self.tabs.truncate(MOST_TABS);
        }
    }

    fn finished_style(&self) -> ParagraphStyle {
        let mut style = self.style;
        if self.aligned_from_left && style.direction == Direction::RightToLeft {
            style.alignment = look::mirrored(style.alignment);
        }
        for (space, automatic) in
            [&mut style.space_before, &mut style.space_after].into_iter().zip(self.automatic_space)
        {
            if automatic {
                *space = AUTOMATIC_SPACING;
            }
        }
        style
    }
}

impl<'a> Place<'a> {
    fn apply(&mut self, sprm: Sprm<'a>) {
        match sprm.code {
            sprm::P_IN_TABLE => self.depth = if sprm.flag() { self.depth.max(1) } else { 0 },
            sprm::P_DEPTH => self.depth = sprm.word().into(),
            sprm::P_DEPTH_CHANGE => self.depth = self.depth.saturating_add_signed(sprm.operand.i16_at(0) as isize),
            sprm::P_INNER_CELL_END => self.ends_inner_cell = sprm.flag(),
            sprm::P_ROW_END | sprm::P_INNER_ROW_END => self.ends_row = sprm.flag(),
            sprm::P_LIST => self.list = sprm.word().cast_signed().unsigned_abs(),
            sprm::P_LIST_LEVEL => self.level = sprm.byte(),
            sprm::P_OLD_NUMBERING => self.old_numbering = sprm.operand,
            sprm::P_OLD_LEVEL => self.old_level = sprm.byte(),
            sprm::P_FRAME_X | sprm::P_FRAME_Y => self.framed |= sprm.word() != 0,
            sprm::P_DROP_CAP => self.drop_cap = sprm.byte() & 7 != 0,
            _ => {}
        }
    }
}

fn line_spacing(operand: &[u8]) -> LineSpacing {
    match operand.i16_at(0) {
        0 => LineSpacing::Single,
        twips @ ..0 => LineSpacing::Exact(Length::from_twips(-twips)),
        lines if operand.u16_at(2) != 0 => LineSpacing::multiple(f64::from(lines) / 240.0),
        twips => LineSpacing::AtLeast(Length::from_twips(twips)),
    }
}

impl<'a> Parser<'a> {
    /// The formatting of the paragraph that a mark ends.
    pub(super) fn format_at(&mut self, mark: &Piece<'a>) -> Rc<Format<'a>> {
        let (own, _) = self.paragraph_pages.at(mark.offset);
        let key = (own, mark.modifier.u16_at(0));
        self.formats.get(&key).cloned().unwrap_or_else(|| {
            let format = Rc::new(self.resolve_format(own, mark.modifier));
            self.formats.insert(key, format.clone());
            format
        })
    }

    fn resolve_format(&mut self, own: &'a [u8], modifier: &'a [u8]) -> Format<'a> {
        let mut sprms = Vec::new();
        self.gather(own.after(2), &mut sprms, 4);
        self.work.spend(self.pieces.modifier_list(modifier).len());
        sprms.extend(self.pieces.modifiers(modifier));
        let named_style =
            sprms.iter().rfind(|sprm| sprm.code == sprm::P_STYLE).map_or(own.u16_at(0), |sprm| sprm.word());
        let mut paragraphs = self.paragraph_style(named_style).paragraphs.clone();
        paragraphs.apply_all(sprms.iter().copied(), &self.lists);

        let (mut style, mut place) = (paragraphs.finished_style(), paragraphs.place);
        style.tab_stops = self.document.styles.intern_tab_stops(&paragraphs.tabs);
        place.depth = place.depth.max(place.ends_row.into());
        self.work.spend(usize::from(place.ends_row) * sprms.len() * 8);
        let row = place.ends_row.then(|| RowDefinition::new(&sprms, self.file.is_old()));
        let style =
            if place.ends_row { ParagraphStyleId::DEFAULT } else { self.document.styles.intern_paragraph(style) };
        Format { named_style, style, place, row }
    }

    /// Collects modifiers, and those in the data stream that they point to.
    fn gather(&mut self, list: &'a [u8], sprms: &mut Vec<Sprm<'a>>, hops: u8) {
        self.work.spend(list.len());
        let (first, mut elsewhere) = (sprms.len(), None);
        for sprm in sprm::parse(list, self.file.version) {
            match sprm.code {
                sprm::P_HUGE | sprm::P_HUGE_80 | sprm::P_TABLE_PROPERTIES => elsewhere = Some(sprm),
                _ => sprms.push(sprm),
            }
        }
        // A row's newer properties rely on table styles. The older ones beside them have those styles resolved.
        let is_whole = sprms[first..].iter().any(|sprm| sprm.code == sprm::T_CELLS);
        if let Some(pointer) = elsewhere.filter(|sprm| hops > 0 && !(is_whole && sprm.code == sprm::P_TABLE_PROPERTIES))
        {
            let record = self.file.data.after(pointer.operand.size32(0));
            self.gather(record.part(2, record.size16(0)), sprms, hops - 1);
        }
    }
}
