//! The document's properties and settings.

use docarc_kit::properties::COPYRIGHT;
use docarc_model::{Length, Timestamp};
use docarc_package::{Element, Xml};

use super::Reader;
use super::values::{is_on, is_true, number, twips};
use crate::names::same;

impl Reader<'_> {
    /// DOCX's core and extended properties, or Word 2003's.
    pub(super) fn read_properties(&mut self, xml: &mut Xml<'_>, root: &Element<'_>) {
        let properties = &mut self.document.properties;
        while let Some(element) = xml.child(root) {
            let text = xml.text(&element).trim().to_owned();
            match element.name.to_ascii_lowercase().as_str() {
                "title" => properties.title = text,
                "subject" => properties.subject = text,
                "creator" | "author" => properties.author = text,
                "lastmodifiedby" | "lastauthor" => properties.editor = text,
                "description" => properties.comment = text,
                "category" => properties.category = text,
                "manager" => properties.manager = text,
                "company" => properties.company = text,
                "keywords" => properties.set_keywords(&text),
                "created" => properties.created = Timestamp::parse(&text),
                "modified" | "lastsaved" => properties.modified = Timestamp::parse(&text),
                _ => {}
            }
        }
    }

    pub(super) fn read_settings(&mut self, xml: &mut Xml<'_>, root: &Element<'_>) {
        while let Some(element) = xml.descendant(root) {
            match element.name {
                "zoom" => {
                    let percent =
                        element.raw_attribute("percent").and_then(|zoom| zoom.trim_end_matches('%').parse().ok());
                    self.document.window.zoom = percent.filter(|&zoom| zoom > 0);
                }
                "defaultTabStop" => {
                    self.document.default_tab = twips(&element, &["val"]).filter(|&tab| tab > Length::ZERO)
                }
                "evenAndOddHeaders" => self.sections.even_pages_differ = is_on(&element),
                "writeProtection" => self.document.properties.read_only = true,
                "documentProtection" if element.raw_attribute("edit").is_some_and(|edit| same(edit, "readOnly")) => {
                    self.document.properties.read_only |= element.raw_attribute("enforcement").is_some_and(is_true);
                }
                "themeFontLang" => {
                    let language = |name| element.raw_attribute(name).unwrap_or_default();
                    self.theme.set_languages(language("eastAsia"), language("bidi"));
                }
                "compatSetting" if element.raw_attribute("name") == Some("compatibilityMode") => {
                    self.sections.is_modern = number(&element, "val") >= Some(15);
                }
                _ => {}
            }
        }
    }

    pub(super) fn read_custom_properties(&mut self, xml: &mut Xml<'_>, root: &Element<'_>) {
        let properties = &mut self.document.properties;
        while let Some(element) = xml.child(root) {
            let name = element.attribute("name").map_or_else(|| unescape_name(element.name), Into::into);
            let value = xml.text(&element).trim().to_owned();
            if name == COPYRIGHT { properties.copyright = value } else { properties.custom.push((name, value)) }
        }
    }
}

/// Word 2003 makes a property's name an element's, with `_x0020_` for a space and so on.
fn unescape_name(name: &str) -> String {
    let mut pieces = name.split("_x");
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let escape = piece
            .split_once('_')
            .and_then(|(hex, rest)| Some((char::from_u32(u32::from_str_radix(hex, 16).ok()?)?, rest)));
        match escape {
            Some((character, rest)) => plain.extend([character].into_iter().chain(rest.chars())),
            None => plain.extend(["_x", piece]),
        }
    }
    plain
}
