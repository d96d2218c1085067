//! The theme's fonts and colours.

use docarc_model::Color;
use docarc_package::{Element, Xml};
use rustc_hash::FxHashMap;

#[derive(Default)]
pub(super) struct Theme {
    /// For headings, then for the body: by `latin`, `ea`, `cs`, or a script such as `Jpan`.
    fonts: [FxHashMap<String, String>; 2],
    colors: FxHashMap<String, Color>,
    /// The scripts whose fonts serve where `ea` or `cs` names none.
    east_asian_script: &'static str,
    complex_script: &'static str,
}

impl Theme {
    pub(super) fn read(&mut self, xml: &mut Xml<'_>, root: &Element<'_>) {
        while let Some(element) = xml.descendant(root) {
            match element.name {
                "clrScheme" if self.colors.is_empty() => {
                    while let Some(role) = xml.child(&element) {
                        let hex = xml
                            .child(&role)
                            .and_then(|color| color.raw_attribute("lastClr").or(color.raw_attribute("val")));
                        self.colors.extend(hex.and_then(Color::from_hex).map(|color| (role.name.to_owned(), color)));
                    }
                }
                "majorFont" | "minorFont" => {
                    while let Some(font) = xml.child(&element) {
                        let key = font.raw_attribute("script").unwrap_or(font.name).to_owned();
                        let family = font.attribute("typeface").filter(|family| !family.is_empty());
                        self.fonts[usize::from(element.name == "minorFont")]
                            .extend(family.map(|family| (key, family.into_owned())));
                    }
                }
                // The rest is the look of drawings.
                "fmtScheme" => return,
                _ => {}
            }
        }
    }

    /// Takes the languages of `themeFontLang`.
    pub(super) fn set_languages(&mut self, east_asian: &str, complex: &str) {
        let script = |tag: &str| match (tag.split('-').next().unwrap_or_default(), tag) {
            ("ja", _) => "Jpan",
            ("ko", _) => "Hang",
            (_, "zh-TW" | "zh-HK" | "zh-MO") => "Hant",
            ("zh", _) => "Hans",
            ("ar" | "fa" | "ur", _) => "Arab",
            ("he", _) => "Hebr",
            ("th", _) => "Thai",
            _ => "",
        };
        (self.east_asian_script, self.complex_script) = (script(east_asian), script(complex));
    }

    /// The family that a reference such as `minorHAnsi` stands for.
    pub(super) fn font(&self, reference: &str) -> Option<&str> {
        let fonts = &self.fonts[usize::from(reference.starts_with("minor"))];
        let keys = match reference.get(5..)? {
            "EastAsia" => ["ea", self.east_asian_script],
            "Bidi" => ["cs", self.complex_script],
            _ => ["latin", ""],
        };
        keys.iter().find_map(|key| fonts.get(*key)).map(String::as_str)
    }

    /// Word writes a theme colour's value beside its name, with any tint applied, so the name is only a fallback.
    pub(super) fn color(&self, element: &Element<'_>, hex: &str, themed: &str) -> Option<Color> {
        let named = || {
            let role = match element.raw_attribute(themed).filter(|_| !themed.is_empty())? {
                "text1" | "dark1" => "dk1",
                "text2" | "dark2" => "dk2",
                "background1" | "light1" => "lt1",
                "background2" | "light2" => "lt2",
                "hyperlink" => "hlink",
                "followedHyperlink" => "folHlink",
                other => other,
            };
            self.colors.get(role).copied()
        };
        element.raw_attribute(hex).and_then(Color::from_hex).or_else(named)
    }
}
