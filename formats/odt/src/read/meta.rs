//! Document properties and settings.

use docarc_model::{Document, Timestamp};
use docarc_package::{Element, Xml};

use crate::vocabulary::user_defined;

/// What changes the meaning of the styles.
#[derive(Default)]
pub(super) struct Settings {
    /// Tab stops are measured from the margin, as in Word, and not from the paragraph's indent.
    pub(super) tabs_from_margin: bool,
    /// OpenOffice.org and its heirs write `start` for left and `end` for right, whatever the direction.
    pub(super) start_is_left: bool,
}

pub(super) fn read_properties(xml: &mut Xml<'_>, meta: &Element<'_>, document: &mut Document, settings: &mut Settings) {
    let properties = &mut document.properties;
    while let Some(element) = xml.descendant(meta) {
        if element.name == "keywords" {
            continue;
        }
        let text = xml.text(&element).trim().to_owned();
        match element.name {
            _ if text.is_empty() => {}
            "generator" => settings.start_is_left = text.contains("Office") && !text.starts_with("Microsoft"),
            "title" => properties.title = text,
            "subject" => properties.subject = text,
            "description" => properties.comment = text,
            "keyword" => properties.keywords.push(text),
            "initial-creator" => properties.author = text,
            "creator" => properties.editor = text,
            "creation-date" => properties.created = Timestamp::parse(&text),
            "date" => properties.modified = Timestamp::parse(&text),
            "user-defined" => {
                let name = element.attribute("name").unwrap_or_default();
                let known = user_defined(properties).into_iter().find(|(known, _)| *known == name);
                match known {
                    Some((_, property)) => *property = text,
                    None => properties.custom.push((name.into_owned(), text)),
                }
            }
            _ => {}
        }
    }
}

pub(super) fn read_settings(xml: &mut Xml<'_>, parent: &Element<'_>, document: &mut Document, settings: &mut Settings) {
    while let Some(item) = xml.descendant(parent) {
        match item.raw_attribute("name") {
            Some("ZoomFactor") => document.window.zoom = xml.text(&item).parse().ok().filter(|&zoom| zoom > 0),
            Some("LoadReadonly") => document.properties.read_only = xml.text(&item) == "true",
            Some("TabsRelativeToIndent") => settings.tabs_from_margin = xml.text(&item) == "false",
            _ => {}
        }
    }
}
