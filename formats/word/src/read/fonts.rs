//! The font table, and the fonts that runs name.

use docarc_kit::fonts;
use docarc_model::{CharStyle, FontClass, FontId};
use docarc_package::{Element, Xml};

use super::Reader;
use super::values::value;

impl Reader<'_> {
    pub(super) fn apply_fonts(&mut self, element: &Element<'_>, style: &mut CharStyle) {
        let mut font = |themed: &str, names: &[&str]| {
            let from_theme = element.raw_attribute(themed).and_then(|reference| self.theme.font(reference));
            let family = from_theme
                .map(str::to_owned)
                .or_else(|| names.iter().find_map(|name| element.attribute(name)).map(Into::into))?;
            self.font(&family)
        };
        let latin = font("asciiTheme", &["ascii"]);
        style.font = latin.or(style.font).or_else(|| font("hAnsiTheme", &["hAnsi", "h-ansi"]));
        style.east_asian_font = font("eastAsiaTheme", &["eastAsia", "fareast"]).or(style.east_asian_font);
        style.complex_font = font("cstheme", &["cs"]).or(style.complex_font);
    }

    fn font(&mut self, family: &str) -> Option<FontId> {
        let class = self.formats.font_classes.get(family).copied().unwrap_or_default();
        (!family.trim().is_empty()).then(|| self.document.styles.intern_font(fonts::font(family, class)))
    }

    /// The font table, and Word 2003's default fonts in it.
    pub(super) fn read_fonts(&mut self, xml: &mut Xml<'_>, root: &Element<'_>) {
        while let Some(font) = xml.child(root) {
            if font.name == "defaultFonts" {
                let mut defaults = CharStyle::default();
                self.apply_fonts(&font, &mut defaults);
                self.formats.default_fonts = defaults;
            }
            let Some(name) = font.attribute("name") else { continue };
            let mut class = FontClass::Unknown;
            while let Some(detail) = xml.child(&font) {
                class = match (detail.name, value(&detail).to_lowercase().as_str()) {
                    ("family", "roman") => FontClass::Serif,
                    ("family", "swiss") => FontClass::SansSerif,
                    ("family", "script") => FontClass::Script,
                    ("family", "decorative") => FontClass::Decorative,
                    ("family", "modern") | ("pitch", "fixed") => FontClass::Monospace,
                    _ => class,
                };
            }
            self.formats.font_classes.insert(name.into_owned(), class);
        }
    }
}
