//! Resolves paragraph styles, and reads paragraphs and headings.

use docarc_codec::LossKind;
use docarc_kit::style_sheet::apply_paragraph_name;
use docarc_model::{
    Alignment, Block, CharStyle, CharStyleId, Color, Direction, Inline, Length, LineSpacing, ParagraphStyle,
    ParagraphStyleId, Sides, TabStopsId,
};
use docarc_package::{Element, Xml};

use super::Parser;
use super::inline::Line;
use super::lists::Item;
use super::pages::{Break, Breaks};
use super::scripts::OtherScripts;
use super::sheet::Family;
use super::values::{apply_sides, border, length, number_of, percent, relative_length};

/// A paragraph style with its ancestors applied.
#[derive(Clone, Copy, Default)]
pub(super) struct Look {
    /// With tab stops as the file measures them.
    pub(super) paragraph: ParagraphStyle,
    /// The finished style of a paragraph that is no heading and in no list.
    plain: Option<ParagraphStyleId>,
    pub(super) chars: CharStyleId,
    scripts: OtherScripts,
    breaks: Breaks,
    /// `Some(None)` where a style switches numbering off.
    pub(super) list_style: Option<Option<usize>>,
    /// Whether the start and first-line indents are set no earlier than the list style, and so beat its own.
    pub(super) beats_own_list: [bool; 2],
    /// Whether they are set by direct formatting, which beats any list's.
    pub(super) beats_any_list: [bool; 2],
}

impl<'a> Parser<'a> {
    pub(super) fn paragraph(
        &mut self,
        xml: &mut Xml<'a>,
        element: &Element<'a>,
        blocks: &mut Vec<Block>,
        item: Option<&mut Item>,
    ) {
        let look = self.look(self.sheet.style_of(Family::Paragraph, element));
        let before = self.begin_block(look.breaks, blocks);
        let style = self.paragraph_style(&look, element, item, before == Break::Page);
        let chars = if self.place.hidden { self.hide(look.chars) } else { look.chars };

        let mut line = Line::new(std::mem::take(&mut self.spare));
        (line.paragraph.style, line.paragraph.mark_style) = (style, chars);
        line.scripts = look.scripts;
        if before == Break::Column {
            line.paragraph.push_inline(Inline::ColumnBreak, chars);
        }
        self.inlines(xml, element, chars, &mut line);
        if line.is_hidden {
            line.paragraph.restyle(|style| self.hide(style));
            line.paragraph.mark_style = self.hide(chars);
        }
        if self.deleting.is_none() || !line.paragraph.is_empty() {
            blocks.push(line.paragraph.take().into());
        }
        blocks.append(&mut line.floating);
        self.spare = line.paragraph;
        self.end_block(look.breaks);
    }

    pub(super) fn hide(&mut self, style: CharStyleId) -> CharStyleId {
        self.document.styles.change_char(style, |style| style.hidden = true)
    }

    fn paragraph_style(
        &mut self,
        look: &Look,
        element: &Element<'a>,
        item: Option<&mut Item>,
        starts_page: bool,
    ) -> ParagraphStyleId {
        let is_heading = element.name == "h";
        if let Some(plain) = look.plain.filter(|_| !is_heading && item.is_none() && !starts_page) {
            return plain;
        }
        let mut style = look.paragraph;
        style.page_break_before = starts_page;
        if is_heading {
            let level = number_of::<u32>(element, "outline-level").or_else(|| number_of(element, "level"));
            style.heading = level.unwrap_or(style.heading.into()).clamp(1, 9) as u8;
        }
        match item {
            Some(item) => self.join_list(item, look, &mut style),
            None if is_heading => self.join_outline(element, look, &mut style),
            None => {}
        }
        self.finish_style(style)
    }

    fn finish_style(&mut self, mut style: ParagraphStyle) -> ParagraphStyleId {
        let styles = &mut self.document.styles;
        if !self.settings.tabs_from_margin && style.tab_stops != TabStopsId::DEFAULT {
            let mut stops = styles[style.tab_stops].to_vec();
            stops.iter_mut().for_each(|stop| stop.position = stop.position + style.start_indent);
            style.tab_stops = styles.intern_tab_stops(&stops);
        }
        styles.intern_paragraph(style)
    }

    fn look(&mut self, index: Option<usize>) -> Look {
        if let Some(&known) = self.looks.get(&index) {
            return known;
        }
        let (mut look, mut chars, mut alignment) = (Look::default(), CharStyle::default(), "");
        for index in self.sheet.lineage(Family::Paragraph, index) {
            self.apply_paragraph_style(index, &mut look);
            let style = &self.sheet.styles[index];
            alignment = style.own.and_then(|own| own.raw_attribute("text-align")).unwrap_or(alignment);
            if let Some(properties) = style.text {
                self.apply_text_properties(&properties, &mut chars);
                look.scripts.apply(&properties);
            }
        }
        let is_reversed = look.paragraph.direction == Direction::RightToLeft;
        let is_physical = matches!(alignment, "left" | "right") || self.settings.start_is_left;
        look.paragraph.alignment = match (alignment, is_reversed && is_physical) {
            ("center", _) => Alignment::Center,
            ("justify", _) => Alignment::Justify,
            ("end" | "right", false) | ("start" | "left", true) => Alignment::End,
            _ => Alignment::Start,
        };
        look.chars = self.document.styles.intern_char(chars);
        look.plain = Some(self.finish_style(look.paragraph));
        self.looks.insert(index, look);
        look
    }

    fn apply_paragraph_style(&mut self, index: usize, look: &mut Look) {
        let style = &self.sheet.styles[index];
        if let Some(name) = style.display_name() {
            look.paragraph.heading = 0;
            apply_paragraph_name(&mut look.paragraph, &name, &mut self.document.styles);
        }
        if let Some(name) = style.element.raw_attribute("list-style-name") {
            (look.list_style, look.beats_own_list) = (Some(self.sheet.find(Family::List, name)), [false; 2]);
        }
        if let Some(stops) = &style.tab_stops {
            look.paragraph.tab_stops = self.document.styles.intern_tab_stops(stops);
        }
        self.report.lose_many(LossKind::Formatting, "styles' drop caps", style.has_drop_cap.into());
        self.pages.apply_breaks(style, &mut look.breaks);
        let Some(properties) = style.own else { return };
        apply_paragraph_properties(&properties, &mut look.paragraph);
        for (at, name) in ["margin-left", "text-indent"].into_iter().enumerate() {
            let is_set = properties.raw_attribute(name).is_some();
            look.beats_own_list[at] |= is_set;
            look.beats_any_list[at] |= is_set && style.is_automatic;
        }
    }
}

fn apply_paragraph_properties(properties: &Element<'_>, style: &mut ParagraphStyle) {
    let (top, bottom) = (style.space_before, style.space_after);
    let mut margins = Sides { top, right: style.end_indent, bottom, left: style.start_indent };
    apply_sides(properties, "margin", &mut margins, relative_length);
    Sides { top: style.space_before, right: style.end_indent, bottom: style.space_after, left: style.start_indent } =
        margins;
    apply_sides(properties, "border", &mut style.borders, |value, _| border(value));
    for (_, name, value) in properties.attributes() {
        let word = &*value;
        match name {
            "text-indent" => style.first_line_indent = relative_length(word, style.first_line_indent),
            "contextual-spacing" => style.contextual_spacing = word == "true",
            "line-height" => {
                let exact = || length(word).filter(|&height| height > Length::ZERO).map(LineSpacing::Exact);
                style.line_spacing = percent(word).map(LineSpacing::multiple).or_else(exact).unwrap_or_default();
            }
            "line-height-at-least" => {
                let height = length(word).filter(|&height| height > Length::ZERO);
                style.line_spacing = height.map(LineSpacing::AtLeast).unwrap_or_default();
            }
            "keep-with-next" => style.keep_with_next = matches!(word, "always" | "true"),
            "keep-together" => style.keep_together = word == "always",
            "background-color" => style.background = Color::from_hex(word),
            "writing-mode" => style.direction = direction(word),
            _ => {}
        }
    }
}

pub(super) fn direction(writing_mode: &str) -> Direction {
    if writing_mode.starts_with("rl") { Direction::RightToLeft } else { Direction::LeftToRight }
}
