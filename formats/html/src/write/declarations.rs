//! The model's formatting, spelled as CSS.

use docarc_model::{
    Alignment, Border, BorderKind, Caps, CellStyle, CharStyle, Color, Direction, FontClass, FontId, Length, Ligatures,
    LineSpacing, ParagraphStyle, Sides, Strike, Styles, TabAlignment, TabLeader, Underline, VerticalAlignment,
};

use super::escape::{CssString, put};
use crate::css::Inherited;

/// The look that a block gives its text.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Base {
    pub(super) fonts: [Option<FontId>; 3],
    pub(super) size: Option<Length>,
    pub(super) color: Option<Color>,
    pub(super) bold: bool,
    pub(super) code: bool,
}

impl Base {
    pub(super) fn of(style: &CharStyle) -> Self {
        let fonts = [style.font, style.east_asian_font, style.complex_font];
        Self { fonts, size: style.size, color: style.color, bold: false, code: false }
    }
}

/// Declarations that each end in a semicolon, and words that describe them for a class's name.
pub(super) struct Css<'a> {
    pub(super) text: String,
    pub(super) words: String,
    styles: &'a Styles,
    ascii: bool,
}

/// A length without a unit where it is zero.
struct Short(Length);

impl std::fmt::Display for Short {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        if self.0 == Length::ZERO { f.write_str("0") } else { self.0.fmt(f) }
    }
}

impl<'a> Css<'a> {
    pub(super) fn new(styles: &'a Styles, ascii: bool) -> Self {
        Self { text: String::new(), words: String::new(), styles, ascii }
    }

    pub(super) fn add(&mut self, used: bool, declaration: &str, word: &str) {
        if used {
            put!(self.text, "{declaration};");
            put!(self.words, " {word}");
        }
    }

    /// What makes text inside `around` look like `base`.
    pub(super) fn base(&mut self, base: &Base, around: &Base) {
        if base.fonts != around.fonts {
            self.families(base.fonts);
        }
        match base.size {
            size if size == around.size => {}
            Some(size) => self.add(true, &format!("font-size:{size}"), &size.to_string()),
            None => self.add(true, "font-size:initial", "text"),
        }
        match base.color {
            color if color == around.color => {}
            Some(color) => self.add(true, &format!("color:{color}"), &format!("color{color}")),
            None => self.add(true, "color:initial", "text"),
        }
    }

    fn families(&mut self, fonts: [Option<FontId>; 3]) {
        let Some(first) =
            fonts[0].map(|id| &self.styles[id]).or(fonts.iter().flatten().next().map(|&id| &self.styles[id]))
        else {
            return self.add(true, "font-family:initial", "text");
        };
        // A family that is missing must give way to the generic one, not to the font for another script.
        let generic = match first.class {
            FontClass::SansSerif => "sans-serif",
            FontClass::Monospace => "monospace",
            FontClass::Script => "cursive",
            FontClass::Decorative => "fantasy",
            _ => "serif",
        };
        put!(self.text, "font-family:{},{generic}", CssString { text: &first.family, ascii: self.ascii });
        for other in
            fonts[1..].iter().flatten().map(|&id| &self.styles[id]).filter(|other| other.family != first.family)
        {
            put!(self.text, ",{}", CssString { text: &other.family, ascii: self.ascii });
        }
        self.text.push(';');
        put!(self.words, " {}", first.family);
    }

    /// What no element expresses.
    pub(super) fn effects(&mut self, style: &CharStyle) {
        if let Some(fill) = style.background {
            self.add(true, &format!("background:{fill}"), "highlight");
        }
        if has_unusual_line(style) {
            let kind = match style.underline {
                Underline::Double => " double",
                Underline::Dotted => " dotted",
                Underline::Dashed | Underline::DashDot | Underline::DashDotDot => " dashed",
                Underline::Wave => " wavy",
                Underline::Thick => " .125em",
                _ => "",
            };
            let color = style.underline_color.map(|color| format!(" {color}")).unwrap_or_default();
            self.add(true, &format!("text-decoration:underline{kind}{color}"), "underline");
        } else {
            self.add(style.strike == Strike::Double, "text-decoration:line-through double", "struck");
        }
        self.add(style.caps == Caps::All, "text-transform:uppercase", "caps");
        self.add(style.caps == Caps::Small, "font-variant:small-caps", "small caps");
        self.add(style.outline, "-webkit-text-stroke:.03em;-webkit-text-fill-color:transparent", "outline");
        self.add(style.shadow, "text-shadow:.05em .05em .05em #888", "shadow");
        self.add(style.ligatures == Ligatures::None, "font-variant-ligatures:none", "no ligatures");
        self.add(style.ligatures == Ligatures::All, "font-variant-ligatures:discretionary-ligatures", "ligatures");
        self.add(style.kerning != Length::ZERO, &format!("letter-spacing:{}", style.kerning), "spaced");
        self.add(style.baseline != Length::ZERO, &format!("vertical-align:{}", style.baseline), "shifted");
    }

    pub(super) fn margins(&mut self, style: &ParagraphStyle, vertical: bool) {
        let [before, after, start, end] =
            [style.space_before, style.space_after, style.start_indent, style.end_indent].map(Short);
        match style.direction {
            _ if vertical => put!(self.text, "margin-block:{before} {after};margin-inline:{start} {end};"),
            _ if [before.0, after.0, start.0, end.0] == [Length::ZERO; 4] => self.text.push_str("margin:0;"),
            _ if [start.0, end.0] == [Length::ZERO; 2] => put!(self.text, "margin:{before} 0 {after};"),
            Direction::RightToLeft => put!(self.text, "margin:{before} {start} {after} {end};"),
            _ => put!(self.text, "margin:{before} {end} {after} {start};"),
        }
    }

    pub(super) fn paragraph(&mut self, style: &ParagraphStyle) {
        let rtl = style.direction == Direction::RightToLeft;
        self.add(style.alignment == Alignment::Center, "text-align:center", "");
        self.add(style.alignment == Alignment::End, if rtl { "text-align:left" } else { "text-align:right" }, "");
        self.add(style.alignment == Alignment::Justify, "text-align:justify", "");
        if style.first_line_indent != Length::ZERO {
            put!(self.text, "text-indent:{};", style.first_line_indent);
        }
        match style.line_spacing {
            LineSpacing::Percent(percent) => {
                put!(self.text, "line-height:{:.3};", f64::from(percent) / 100.0 * Inherited::LINE_FACTOR);
            }
            LineSpacing::AtLeast(height) => put!(self.text, "line-height:{height};"),
            LineSpacing::Exact(height) => put!(self.text, "line-height:{height};mso-line-height-rule:exactly;"),
            _ => {}
        }
        self.add(style.keep_with_next, "break-after:avoid", "");
        self.add(style.keep_together, "break-inside:avoid", "");
        self.add(style.page_break_before, "break-before:page", "");
        if let Some(fill) = style.background {
            put!(self.text, "background:{fill};");
        }
        self.borders(&style.borders);
    }

    /// Browsers ignore this property of Word's, but it lets the stops be read back.
    pub(super) fn tab_stops(&mut self, style: &ParagraphStyle) {
        let stops = &self.styles[style.tab_stops];
        for (number, stop) in stops.iter().enumerate() {
            let alignment = match stop.alignment {
                TabAlignment::Center => "center ",
                TabAlignment::End => "right ",
                TabAlignment::Decimal => "decimal ",
                _ => "",
            };
            let leader = match stop.leader {
                TabLeader::Dots => "dotted ",
                TabLeader::Dashes => "dashed ",
                TabLeader::Line => "lined ",
                _ => "",
            };
            put!(self.text, "{}{alignment}{leader}{}", if number == 0 { "tab-stops:" } else { " " }, stop.position);
        }
        self.add(!stops.is_empty(), "", "");
    }

    pub(super) fn cell(&mut self, style: &CellStyle) {
        match style.padding {
            Some(Sides { top, right, bottom, left }) => {
                put!(self.text, "padding:{} {} {} {};", Short(top), Short(right), Short(bottom), Short(left));
            }
            None => self.text.push_str("padding:0 5.4pt;"),
        }
        self.text.push_str(match style.vertical_alignment {
            VerticalAlignment::Middle => "vertical-align:middle;",
            VerticalAlignment::Bottom => "vertical-align:bottom;",
            _ => "vertical-align:top;",
        });
        if let Some(fill) = style.background {
            put!(self.text, "background:{fill};");
        }
        self.borders(&style.borders);
    }

    fn borders(&mut self, borders: &Sides<Option<Border>>) {
        let Sides { top, right, bottom, left } = *borders;
        let each = [("-top", top), ("-right", right), ("-bottom", bottom), ("-left", left)];
        let sides = if *borders == Sides::all(top) { &[("", top)] } else { &each[..] };
        for (side, border) in sides.iter().filter_map(|(side, border)| Some((side, (*border)?))) {
            let width = border.width.max(Length::from_points(0.25));
            let (kind, width) = match border.kind {
                BorderKind::Double => ("double", width.scaled(3.0).max(Length::from_points(2.25))),
                BorderKind::Dotted => ("dotted", width),
                BorderKind::Dashed => ("dashed", width),
                _ => ("solid", width),
            };
            put!(self.text, "border{side}:{width} {kind}");
            match border.color {
                Some(color) => put!(self.text, " {color};"),
                None => self.text.push(';'),
            }
        }
    }
}

/// Whether its underline is more than `u` gives.
pub(super) fn has_unusual_line(style: &CharStyle) -> bool {
    match style.underline {
        Underline::None => false,
        Underline::Single | Underline::Words => style.underline_color.is_some(),
        _ => true,
    }
}
