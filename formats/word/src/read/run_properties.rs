//! `rPr`

use docarc_codec::LossKind;
use docarc_kit::word_codes;
use docarc_model::{Caps, CharStyle, Color, Length, Ligatures, Script, Strike, Underline};
use docarc_package::Element;

use super::values::{self, is_on, value};
use super::{Reader, fragment};
use crate::names::{self, value_of};

#[derive(Clone, Copy)]
pub(super) struct RunFormat {
    pub(super) style: CharStyle,
    highlight: Option<Color>,
    shading: Option<Color>,
    /// Right-to-left and other complex scripts have an emphasis and size of their own.
    complex: bool,
    complex_look: (bool, bool, Option<Length>),
    /// On a paragraph mark: a tracked change has removed it.
    pub(super) deleted: bool,
}

impl RunFormat {
    pub(super) fn unset() -> Self {
        let style = CharStyle::default();
        Self {
            style,
            highlight: None,
            shading: None,
            complex: false,
            complex_look: (false, false, None),
            deleted: false,
        }
    }

    pub(super) fn resolve(&self) -> CharStyle {
        let mut style = self.style;
        style.background = self.highlight.or(self.shading);
        if self.complex {
            (style.bold, style.italic) = (self.complex_look.0, self.complex_look.1);
            style.size = self.complex_look.2.or(style.size);
        }
        style
    }
}

impl Reader<'_> {
    pub(super) fn apply_run_properties(&mut self, properties: &str, format: &mut RunFormat) {
        let mut xml = fragment(properties);
        while let Some(element) = xml.child(&Element::TOP) {
            self.apply_run_property(&element, format);
        }
    }

    fn apply_run_property(&mut self, element: &Element<'_>, format: &mut RunFormat) {
        fn switch<T: PartialEq + Default>(current: &mut T, kind: T, on: bool) {
            if on || *current == kind {
                *current = if on { kind } else { T::default() };
            }
        }
        let style = &mut format.style;
        let size = || values::measure(value(element), 0.5).filter(|size| *size > Length::ZERO);
        match element.name {
            "rFonts" => self.apply_fonts(element, style),
            "b" => style.bold = is_on(element),
            "i" => style.italic = is_on(element),
            "sz" => style.size = size().or(style.size),
            "bCs" | "b-cs" => format.complex_look.0 = is_on(element),
            "iCs" | "i-cs" => format.complex_look.1 = is_on(element),
            "szCs" | "sz-cs" => format.complex_look.2 = size(),
            "rtl" | "cs" => format.complex = is_on(element),
            "color" => style.color = self.theme.color(element, "val", "themeColor"),
            "highlight" => format.highlight = value_of(&word_codes::PALETTE, value(element)),
            "shd" => format.shading = values::shading(element, &self.theme),
            "u" => {
                if let Some(kind) = element.raw_attribute("val") {
                    style.underline = value_of(names::UNDERLINES, kind).unwrap_or(Underline::Single);
                }
                style.underline_color = self.theme.color(element, "color", "themeColor");
            }
            "strike" => switch(&mut style.strike, Strike::Single, is_on(element)),
            "dstrike" => switch(&mut style.strike, Strike::Double, is_on(element)),
            "caps" => switch(&mut style.caps, Caps::All, is_on(element)),
            "smallCaps" => switch(&mut style.caps, Caps::Small, is_on(element)),
            "outline" => style.outline = is_on(element),
            // Word 2010's effect of the same name has other attributes, and no `val`.
            "shadow" if element.prefix != "w14" => style.shadow = is_on(element),
            "emboss" | "imprint" => style.shadow |= is_on(element),
            "vanish" => style.hidden = is_on(element),
            "vertAlign" => {
                style.script = match value(element) {
                    "superscript" => Script::Super,
                    "subscript" => Script::Sub,
                    _ => Script::Normal,
                };
            }
            "position" => style.baseline = values::measure(value(element), 0.5).unwrap_or_default(),
            "spacing" => style.kerning = values::twips(element, &["val"]).unwrap_or_default(),
            "ligatures" => {
                style.ligatures = match value(element) {
                    "none" => Ligatures::None,
                    "all" => Ligatures::All,
                    _ => Ligatures::Standard,
                };
            }
            "lang" => {
                let tag = Some(value(element)).filter(|tag| tag.starts_with(char::is_alphabetic) && *tag != "x-none");
                style.language = tag.map(|tag| self.document.styles.intern_name(tag)).or(style.language);
            }
            "del" | "moveFrom" => format.deleted = true,
            "annotation" => format.deleted |= element.raw_attribute("type") == Some("Word.Deletion"),
            "ins" | "moveTo" | "rPrChange" => self.accept_change(),
            "em" | "bdr" if !matches!(value(element), "none" | "nil") => {
                self.report.lose(LossKind::Formatting, "emphasis marks and borders of characters");
            }
            _ => {}
        }
    }
}
