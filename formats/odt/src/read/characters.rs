//! Resolves text properties.

use docarc_codec::LossKind;
use docarc_kit::fonts::font;
use docarc_kit::style_sheet::apply_char_name;
use docarc_model::{Caps, CharStyle, CharStyleId, Color, FontClass, FontId, Length, Script, Strike, Underline};
use docarc_package::Element;
use rustc_hash::FxHashMap;

use super::Parser;
use super::scripts::OtherScripts;
use super::sheet::Family;
use super::values::{border, first_family, length, percent, relative_length};
use crate::vocabulary::UNDERLINES;

pub(super) const USUAL_SIZE: Length = Length::from_points(12.0);

/// What each text style makes of each surrounding formatting.
pub(super) type Cache = FxHashMap<(CharStyleId, OtherScripts, usize), (CharStyleId, OtherScripts)>;

impl Parser<'_> {
    /// The formatting inside an element that names a text style. `scripts` is changed to match.
    pub(super) fn span_style(
        &mut self,
        element: &Element<'_>,
        outer: CharStyleId,
        scripts: &mut OtherScripts,
    ) -> CharStyleId {
        let Some(index) = self.sheet.style_of(Family::Text, element) else { return outer };
        let key = (outer, *scripts, index);
        if let Some(&(id, known)) = self.chars.get(&key) {
            *scripts = known;
            return id;
        }
        let mut style = self.document.styles[outer];
        self.apply_text_style(index, &mut style);
        let lineage = self.sheet.lineage(Family::Text, Some(index));
        lineage.into_iter().filter_map(|index| self.sheet.styles[index].text).for_each(|text| scripts.apply(&text));
        let id = self.document.styles.intern_char(style);
        self.chars.insert(key, (id, *scripts));
        id
    }

    pub(super) fn apply_text_style(&mut self, index: usize, style: &mut CharStyle) {
        for index in self.sheet.lineage(Family::Text, Some(index)) {
            if let Some(name) = self.sheet.styles[index].display_name() {
                apply_char_name(style, &name, &mut self.document.styles);
            }
            if let Some(properties) = self.sheet.styles[index].text {
                self.apply_text_properties(&properties, style);
            }
        }
    }

    pub(super) fn apply_text_properties(&mut self, properties: &Element<'_>, style: &mut CharStyle) {
        let mut related = Related::default();
        for (_, name, value) in properties.attributes() {
            let word = &*value;
            match name {
                "font-name" => style.font = self.declared_font(word),
                "font-name-asian" => style.east_asian_font = self.declared_font(word),
                "font-name-complex" => style.complex_font = self.declared_font(word),
                "font-family" if properties.raw_attribute("font-name").is_none() => {
                    style.font = self.font(word, FontClass::Unknown);
                }
                "font-family-asian" if properties.raw_attribute("font-name-asian").is_none() => {
                    style.east_asian_font = self.font(word, FontClass::Unknown);
                }
                "font-family-complex" if properties.raw_attribute("font-name-complex").is_none() => {
                    style.complex_font = self.font(word, FontClass::Unknown);
                }
                "font-size" => set_size(style, relative_length(word, style.size.unwrap_or(USUAL_SIZE))),
                "font-size-rel" => set_size(style, style.size.unwrap_or(USUAL_SIZE) + length(word).unwrap_or_default()),
                "font-weight" => style.bold = is_bold(word),
                "font-style" => style.italic = word != "normal",
                "color" => style.color = Color::from_hex(word),
                "background-color" if properties.name == "properties" => {}
                "background-color" | "text-background-color" => style.background = Color::from_hex(word),
                "text-underline-style" => style.underline = UNDERLINES.value(word).unwrap_or(Underline::Single),
                "text-underline" => style.underline = old_underline(word),
                "text-underline-color" => style.underline_color = Color::from_hex(word),
                "text-line-through-style" | "text-crossing-out" => {
                    style.strike = if word == "none" { Strike::None } else { Strike::Single };
                }
                "text-outline" => style.outline = word == "true",
                "text-shadow" => style.shadow = word != "none",
                "font-variant" => set_caps(style, Caps::Small, word == "small-caps"),
                "text-transform" => set_caps(style, Caps::All, word == "uppercase"),
                "letter-spacing" => style.kerning = length(word).unwrap_or_default(),
                "border" if properties.name != "properties" && border(word).is_some() => {
                    self.report.lose(LossKind::Formatting, "styles' borders around characters");
                }
                "display" => style.hidden = word == "none",
                "use-window-font-color" => related.automatic_color = word == "true",
                "text-underline-type" if word == "double" => related.underline = Some(Underline::Double),
                "text-underline-width" if matches!(word, "bold" | "thick") => {
                    related.underline.get_or_insert(Underline::Thick);
                }
                "text-underline-mode" if word == "skip-white-space" => {
                    related.underline.get_or_insert(Underline::Words);
                }
                "text-line-through-type" => related.double_strike = word == "double",
                "text-position" => related.has_position = true,
                "language" | "rfc-language-tag" => related.has_language = true,
                _ => {}
            }
        }
        related.apply(properties, style);
        if related.has_language {
            style.language = language(properties).map(|tag| self.document.styles.intern_name(&tag));
        }
    }

    fn declared_font(&mut self, name: &str) -> Option<FontId> {
        let (families, class) = self.sheet.font(name).unwrap_or((name.into(), FontClass::Unknown));
        self.font(&families, class)
    }

    fn font(&mut self, families: &str, class: FontClass) -> Option<FontId> {
        let family = first_family(families);
        (!family.is_empty()).then(|| self.document.styles.intern_font(font(family, class)))
    }
}

/// Properties that depend on others of the same element, which may come later.
#[derive(Default)]
struct Related {
    automatic_color: bool,
    underline: Option<Underline>,
    double_strike: bool,
    has_position: bool,
    has_language: bool,
}

impl Related {
    fn apply(&self, properties: &Element<'_>, style: &mut CharStyle) {
        style.color = style.color.filter(|_| !self.automatic_color);
        if style.underline == Underline::Single {
            style.underline = self.underline.unwrap_or(Underline::Single);
        }
        if self.double_strike && style.strike != Strike::None {
            style.strike = Strike::Double;
        }
        if self.has_position {
            set_position(style, properties.raw_attribute("text-position").unwrap_or_default());
        }
    }
}

pub(super) fn is_bold(weight: &str) -> bool {
    weight == "bold" || weight.parse().is_ok_and(|weight: u16| weight >= 600)
}

fn set_size(style: &mut CharStyle, size: Length) {
    style.size = Some(size).filter(|&size| size > Length::ZERO).or(style.size);
}

fn set_caps(style: &mut CharStyle, caps: Caps, is_on: bool) {
    if is_on {
        style.caps = caps;
    } else if style.caps == caps {
        style.caps = Caps::None;
    }
}

/// A rise and a scale. Text that is moved at its full size is no superscript.
fn set_position(style: &mut CharStyle, value: &str) {
    let mut words = value.split_ascii_whitespace();
    let rise = match words.next().unwrap_or_default() {
        "super" => 0.33,
        "sub" => -0.33,
        rise => percent(rise).unwrap_or(0.0),
    };
    (style.script, style.baseline) = (Script::Normal, Length::ZERO);
    if words.next().and_then(percent).is_some_and(|scale| scale >= 1.0) {
        style.baseline = style.size.unwrap_or(USUAL_SIZE).scaled(rise);
    } else if rise != 0.0 {
        style.script = if rise > 0.0 { Script::Super } else { Script::Sub };
    }
}

fn old_underline(word: &str) -> Underline {
    match word {
        "double" => Underline::Double,
        "bold" => Underline::Thick,
        _ => UNDERLINES.value(word.trim_start_matches("bold-")).unwrap_or(Underline::Single),
    }
}

fn language(properties: &Element<'_>) -> Option<String> {
    let part = |name| properties.raw_attribute(name).filter(|part| !matches!(*part, "" | "none" | "zxx"));
    let joined = || [part("language"), part("script"), part("country")].into_iter().flatten().collect::<Vec<_>>();
    part("rfc-language-tag").map(str::to_owned).or_else(|| part("language").map(|_| joined().join("-")))
}
