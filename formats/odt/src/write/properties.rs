//! The model's formatting as the attributes of properties elements.

use std::borrow::Cow;

use docarc_model::{
    Alignment, Border, BorderKind, Caps, CharStyle, Color, Direction, FontId, Length, LineSpacing, ParagraphStyle,
    Script, Sides, Strike, Styles, TabAlignment, TabLeader, TabStop, Underline,
};
use docarc_package::XmlWriter;

use crate::vocabulary::{BORDER_KINDS, TAB_ALIGNMENTS, UNDERLINES};

pub(super) const BORDERS: [&str; 4] = ["fo:border-top", "fo:border-right", "fo:border-bottom", "fo:border-left"];
pub(super) const MARGINS: [&str; 4] = ["fo:margin-top", "fo:margin-right", "fo:margin-bottom", "fo:margin-left"];
pub(super) const PADDINGS: [&str; 4] = ["fo:padding-top", "fo:padding-right", "fo:padding-bottom", "fo:padding-left"];

/// Attributes in groups. LibreOffice holds a group as one value, so a style that changes one of them states them all.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Attributes {
    entries: Vec<(&'static str, Cow<'static, str>)>,
    /// For each entry, the name of its group's first.
    groups: Vec<&'static str>,
}

impl Attributes {
    /// Begins a group.
    pub(super) fn set(&mut self, name: &'static str, value: impl Into<Cow<'static, str>>) -> &mut Self {
        self.entries.push((name, value.into()));
        self.groups.push(name);
        self
    }

    /// Adds to the last group.
    pub(super) fn and(&mut self, name: &'static str, value: impl Into<Cow<'static, str>>) -> &mut Self {
        self.entries.push((name, value.into()));
        self.groups.push(self.groups.last().copied().unwrap_or(name));
        self
    }

    pub(super) fn sides<T>(&mut self, names: [&'static str; 4], sides: Sides<T>, spell: impl Fn(T) -> String) {
        let [top, right, bottom, left] = [sides.top, sides.right, sides.bottom, sides.left].map(spell);
        self.set(names[0], top).and(names[1], right).and(names[2], bottom).and(names[3], left);
    }

    /// The groups that differ from those inherited.
    pub(super) fn beyond(self, inherited: &Self) -> Self {
        let all = self.entries.iter().zip(&self.groups);
        let changed: Vec<_> = all.filter(|(entry, _)| !inherited.entries.contains(entry)).map(|(_, &g)| g).collect();
        let (entries, groups) = self.entries.into_iter().zip(self.groups).filter(|(_, g)| changed.contains(g)).unzip();
        Self { entries, groups }
    }

    /// Forgets a group, so that a style that inherits these attributes states it again.
    pub(super) fn forget(&mut self, group: &str) {
        let all = std::mem::take(&mut self.entries).into_iter().zip(std::mem::take(&mut self.groups));
        (self.entries, self.groups) = all.filter(|&(_, own)| own != group).unzip();
    }

    pub(super) fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    pub(super) fn open(&self, element: &'static str, xml: &mut XmlWriter) {
        self.entries.iter().fold(xml.open(element), |xml, (name, value)| xml.attribute(name, value));
    }

    /// A whole element, unless it would be empty.
    pub(super) fn write(&self, element: &'static str, xml: &mut XmlWriter) {
        if !self.is_empty() {
            self.open(element, xml);
            xml.close();
        }
    }
}

pub(super) fn either(condition: bool, yes: &'static str, no: &'static str) -> &'static str {
    if condition { yes } else { no }
}

pub(super) fn fill(color: Option<Color>) -> Cow<'static, str> {
    color.map_or("transparent".into(), |color| color.to_string().into())
}

pub(super) fn not_negative(length: Length) -> String {
    length.max(Length::ZERO).to_string()
}

pub(super) fn border(border: Option<Border>) -> String {
    let Some(Border { kind, width, color, .. }) = border else { return "none".to_owned() };
    let width = width.max(Length::from_twips(1)).scaled(if kind == BorderKind::Double { 3.0 } else { 1.0 });
    format!("{width} {} {}", BORDER_KINDS.word(kind).unwrap_or("solid"), color.unwrap_or(Color::BLACK))
}

/// Everything about characters, apart from the fonts, size and language that they leave unset.
pub(super) fn text(style: &CharStyle, styles: &Styles) -> Attributes {
    let mut all = Attributes::default();
    let fonts: [(_, Option<FontId>); 3] = [
        ("style:font-name", style.font),
        ("style:font-name-asian", style.east_asian_font),
        ("style:font-name-complex", style.complex_font),
    ];
    for (name, font) in fonts {
        font.map(|font| all.set(name, styles[font].family.clone()));
    }
    let mut for_all_scripts = |names: [&'static str; 3], value: Cow<'static, str>| {
        all.set(names[0], value.clone()).and(names[1], value.clone()).and(names[2], value);
    };
    if let Some(size) = style.size.filter(|&size| size > Length::ZERO) {
        for_all_scripts(["fo:font-size", "style:font-size-asian", "style:font-size-complex"], size.to_string().into());
    }
    let (weight, slant) = (either(style.bold, "bold", "normal"), either(style.italic, "italic", "normal"));
    for_all_scripts(["fo:font-weight", "style:font-weight-asian", "style:font-weight-complex"], weight.into());
    for_all_scripts(["fo:font-style", "style:font-style-asian", "style:font-style-complex"], slant.into());
    match style.color {
        Some(color) => all.set("fo:color", color.to_string()),
        None => all.set("style:use-window-font-color", "true"),
    };
    all.set("fo:background-color", fill(style.background));
    lines(style, &mut all);
    all.set("style:text-outline", either(style.outline, "true", "false"));
    all.set("fo:text-shadow", either(style.shadow, "1pt 1pt", "none"));
    all.set("fo:font-variant", either(style.caps == Caps::Small, "small-caps", "normal"));
    all.and("fo:text-transform", either(style.caps == Caps::All, "uppercase", "none"));
    all.set("style:text-position", position(style));
    all.set(
        "fo:letter-spacing",
        if style.kerning == Length::ZERO { "normal".into() } else { style.kerning.to_string() },
    );
    all.set("text:display", either(style.hidden, "none", "true"));
    style.language.into_iter().for_each(|tag| language(&styles[tag], &mut all));
    all
}

fn lines(style: &CharStyle, all: &mut Attributes) {
    let underline = style.underline;
    all.set("style:text-underline-style", UNDERLINES.word(underline).unwrap_or("solid"));
    if underline != Underline::None {
        all.and("style:text-underline-type", either(underline == Underline::Double, "double", "single"));
        all.and("style:text-underline-width", either(underline == Underline::Thick, "bold", "auto"));
        all.and("style:text-underline-mode", either(underline == Underline::Words, "skip-white-space", "continuous"));
        all.and("style:text-underline-color", style.underline_color.map_or("font-color".into(), |c| c.to_string()));
    }
    let count = either(style.strike == Strike::Double, "double", "single");
    all.set("style:text-line-through-style", either(style.strike == Strike::None, "none", "solid"));
    all.and("style:text-line-through-type", either(style.strike == Strike::None, "none", count));
}

fn position(style: &CharStyle) -> Cow<'static, str> {
    match style.script {
        Script::Super => "super 58%".into(),
        Script::Sub => "sub 58%".into(),
        Script::Normal if style.baseline == Length::ZERO => "0% 100%".into(),
        Script::Normal => {
            let size = style.size.map_or(12.0, Length::points).max(1.0);
            format!("{}% 100%", (style.baseline.points() / size * 100.0).round() as i32).into()
        }
    }
}

fn language(tag: &str, all: &mut Attributes) {
    let mut parts = tag.split('-');
    let is_word = |part: &str| (1..=8).contains(&part.len()) && part.bytes().all(|byte| byte.is_ascii_alphanumeric());
    let first = parts.next().filter(|first| first.bytes().all(|byte| byte.is_ascii_alphabetic()));
    let Some(language) = first.filter(|_| tag.split('-').all(is_word)) else { return };
    let country = parts.find(|part| part.len() == 2);
    all.set("fo:language", language.to_owned()).and("fo:country", country.unwrap_or("none").to_owned());
    if tag.len() > language.len() + country.map_or(0, |_| 3) {
        all.and("style:rfc-language-tag", tag.to_owned());
    }
}

/// The group of the three indents.
pub(super) const INDENTS: &str = "fo:margin-left";

pub(super) fn paragraph(style: &ParagraphStyle) -> Attributes {
    let mut all = Attributes::default();
    // Programs disagree on where right-to-left text starts, but not on left and right.
    let is_reversed = style.direction == Direction::RightToLeft;
    let alignment = match style.alignment {
        Alignment::Center => "center",
        Alignment::Justify => "justify",
        Alignment::End => either(is_reversed, "left", "end"),
        _ => either(is_reversed, "right", "start"),
    };
    all.set("fo:text-align", alignment).set("style:writing-mode", either(is_reversed, "rl-tb", "lr-tb"));
    all.set(INDENTS, style.start_indent.to_string()).and("fo:margin-right", style.end_indent.to_string());
    all.and("fo:text-indent", style.first_line_indent.to_string());
    all.set("fo:margin-top", not_negative(style.space_before)).and("fo:margin-bottom", not_negative(style.space_after));
    all.and("style:contextual-spacing", either(style.contextual_spacing, "true", "false"));
    match style.line_spacing {
        LineSpacing::Percent(percent) => all.set("fo:line-height", format!("{percent}%")),
        LineSpacing::Exact(height) => all.set("fo:line-height", not_negative(height)),
        LineSpacing::AtLeast(height) => all.set("style:line-height-at-least", not_negative(height)),
        _ => all.set("fo:line-height", "100%"),
    };
    all.set("fo:keep-with-next", either(style.keep_with_next, "always", "auto"));
    all.set("fo:keep-together", either(style.keep_together, "always", "auto"));
    all.set("fo:background-color", fill(style.background));
    all.sides(BORDERS, style.borders, border);
    all.and("fo:padding", either(style.borders == Sides::default(), "0pt", "1pt"));
    all
}

/// Measured from the paragraph's indent.
pub(super) fn tab_stops(style: &ParagraphStyle, styles: &Styles) -> Vec<TabStop> {
    let moved = |stop: &TabStop| TabStop::new(stop.position - style.start_indent, stop.alignment, stop.leader);
    styles[style.tab_stops].iter().map(moved).collect()
}

pub(super) fn write_paragraph_properties(attributes: &Attributes, stops: Option<&[TabStop]>, xml: &mut XmlWriter) {
    let Some(stops) = stops else { return attributes.write("style:paragraph-properties", xml) };
    attributes.open("style:paragraph-properties", xml);
    xml.open("style:tab-stops");
    for stop in stops {
        xml.open("style:tab-stop").attribute("style:position", &stop.position.to_string());
        xml.optional("style:type", TAB_ALIGNMENTS.word(stop.alignment));
        xml.optional("style:char", (stop.alignment == TabAlignment::Decimal).then_some("."));
        let leader = match stop.leader {
            TabLeader::Dots => Some(("dotted", ".")),
            TabLeader::Dashes => Some(("dash", "-")),
            TabLeader::Line => Some(("solid", "_")),
            _ => None,
        };
        xml.optional("style:leader-style", leader.map(|leader| leader.0));
        xml.optional("style:leader-text", leader.map(|leader| leader.1)).close();
    }
    xml.close().close();
}
