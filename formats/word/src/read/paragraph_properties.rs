//! `pPr`

use docarc_kit::word_codes::AUTOMATIC_SPACING;
use docarc_model::{Alignment, Direction, Length, LineSpacing, ParagraphStyle, TabStop};
use docarc_package::{Element, Xml};

use super::values::{self, either, is_on, is_true, number, twips, value};
use super::{Reader, fragment};
use crate::names::{self, same, value_of};

#[derive(Clone, Default)]
pub(super) struct ParagraphFormat {
    pub(super) style: ParagraphStyle,
    tab_stops: Vec<TabStop>,
    line: Option<Length>,
    line_rule: Option<fn(Length) -> LineSpacing>,
    /// Before and after: the spacing that browsers give paragraphs.
    automatic_spacing: [bool; 2],
    pub(super) list: i32,
    pub(super) list_level: Option<i32>,
    pub(super) frame: Frame,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Frame {
    #[default]
    None,
    Positioned,
    DropCapital,
}

impl Reader<'_> {
    pub(super) fn apply_paragraph_properties(&mut self, properties: &str, format: &mut ParagraphFormat) {
        let mut xml = fragment(properties);
        while let Some(element) = xml.child(&Element::TOP) {
            let style = &mut format.style;
            match element.name {
                "jc" => style.alignment = alignment(value(&element)),
                "ind" => apply_indents(&element, style),
                "spacing" => format.apply_spacing(&element),
                "contextualSpacing" => style.contextual_spacing = is_on(&element),
                "keepNext" => style.keep_with_next = is_on(&element),
                "keepLines" => style.keep_together = is_on(&element),
                "pageBreakBefore" => style.page_break_before = is_on(&element),
                "bidi" => {
                    style.direction = if is_on(&element) { Direction::RightToLeft } else { Direction::LeftToRight }
                }
                "outlineLvl" => {
                    style.heading = number(&element, "val").filter(|l| (0..9).contains(l)).map_or(0, |l| l as u8 + 1)
                }
                "shd" => style.background = values::shading(&element, &self.theme),
                "pBdr" => {
                    while let Some(line) = xml.child(&element) {
                        values::side(&line, &mut style.borders)
                            .into_iter()
                            .for_each(|side| *side = values::border(&line, &self.theme));
                    }
                }
                "tabs" => format.apply_tabs(&mut xml, &element),
                "numPr" | "listPr" => {
                    while let Some(part) = xml.child(&element) {
                        match part.name {
                            "numId" | "ilfo" => format.list = number(&part, "val").unwrap_or(0),
                            "ilvl" => format.list_level = number(&part, "val"),
                            _ => {}
                        }
                    }
                }
                "framePr" => {
                    let drops = either(&element, &["dropCap", "drop-cap"]).is_some_and(|kind| kind != "none");
                    format.frame = if drops { Frame::DropCapital } else { Frame::Positioned };
                }
                "pPrChange" => self.accept_change(),
                _ => {}
            }
        }
    }

    pub(super) fn resolve_paragraph(&mut self, format: &ParagraphFormat) -> ParagraphStyle {
        let mut style = format.style;
        style.tab_stops = self.document.styles.intern_tab_stops(&format.tab_stops);
        style.line_spacing = match (format.line, format.line_rule) {
            (None, _) => LineSpacing::Single,
            (Some(line), _) if line < Length::ZERO => LineSpacing::Exact(-line),
            (Some(line), Some(rule)) if line > Length::ZERO => rule(line),
            (Some(line), _) => LineSpacing::multiple(line.points() / 12.0),
        };
        for (space, automatic) in
            [&mut style.space_before, &mut style.space_after].into_iter().zip(format.automatic_spacing)
        {
            if automatic {
                *space = if format.list == 0 { AUTOMATIC_SPACING } else { Length::ZERO };
            }
        }
        style
    }
}

/// Left and right follow the paragraph's direction.
pub(super) fn alignment(name: &str) -> Alignment {
    match name {
        "center" => Alignment::Center,
        "right" | "end" => Alignment::End,
        "left" | "start" | "numTab" | "" => Alignment::Start,
        _ => Alignment::Justify,
    }
}

fn apply_indents(element: &Element<'_>, style: &mut ParagraphStyle) {
    style.start_indent = twips(element, &["start", "left"]).unwrap_or(style.start_indent);
    style.end_indent = twips(element, &["end", "right"]).unwrap_or(style.end_indent);
    let hanging = twips(element, &["hanging"]).map(|length| -length);
    style.first_line_indent =
        hanging.or(twips(element, &["firstLine", "first-line"])).unwrap_or(style.first_line_indent);
}

impl ParagraphFormat {
    /// Word allows no more in a paragraph.
    const MOST_TABS: usize = 64;

    fn apply_spacing(&mut self, element: &Element<'_>) {
        self.style.space_before = twips(element, &["before"]).unwrap_or(self.style.space_before);
        self.style.space_after = twips(element, &["after"]).unwrap_or(self.style.space_after);
        let spellings = [["beforeAutospacing", "before-autospacing"], ["afterAutospacing", "after-autospacing"]];
        for (automatic, names) in self.automatic_spacing.iter_mut().zip(spellings) {
            *automatic = either(element, &names).map_or(*automatic, is_true);
        }
        if let Some(line) = twips(element, &["line"]) {
            self.line = Some(line);
            self.line_rule = match either(element, &["lineRule", "line-rule"]) {
                Some("exact") => Some(LineSpacing::Exact),
                Some(rule) if same(rule, "atLeast") => Some(LineSpacing::AtLeast),
                _ => None,
            };
        }
    }

    fn apply_tabs(&mut self, xml: &mut Xml<'_>, tabs: &Element<'_>) {
        while let Some(tab) = xml.child(tabs) {
            let Some(position) = twips(&tab, &["pos"]) else { continue };
            self.tab_stops.retain(|stop| stop.position != position);
            let leader =
                tab.raw_attribute("leader").and_then(|name| value_of(names::TAB_LEADERS, name)).unwrap_or_default();
            if let Some(alignment) =
                value_of(names::TAB_ALIGNMENTS, value(&tab)).filter(|_| self.tab_stops.len() < Self::MOST_TABS)
            {
                let at = self.tab_stops.partition_point(|stop| stop.position < position);
                self.tab_stops.insert(at, TabStop::new(position, alignment, leader));
            }
        }
    }
}
