//! Document properties and settings.

use docarc_model::{Document, Timestamp};
use docarc_package::XmlWriter;

use super::properties::either;
use crate::vocabulary::user_defined;

/// Without a zone, as office suites write it.
pub(super) fn local_time(moment: Timestamp) -> String {
    moment.to_string().trim_end_matches('Z').to_owned()
}

pub(super) fn write_properties(document: &Document, xml: &mut XmlWriter) {
    let mut properties = document.properties.clone();
    let [created, modified] =
        [properties.created, properties.modified].map(|at| at.map(local_time).unwrap_or_default());
    let elements = [
        ("meta:generator", "docarc"),
        ("dc:title", &properties.title),
        ("dc:subject", &properties.subject),
        ("dc:description", &properties.comment),
        ("meta:initial-creator", &properties.author),
        ("dc:creator", &properties.editor),
        ("meta:creation-date", &created),
        ("dc:date", &modified),
    ];
    let keywords = properties.keywords.iter().map(|keyword| ("meta:keyword", keyword.as_str()));
    xml.open("office:meta");
    for (element, text) in elements.into_iter().chain(keywords).filter(|(_, text)| !text.is_empty()) {
        xml.open(element).text(text).close();
    }
    let known = user_defined(&mut properties).map(|(name, value)| (name, value.as_str()));
    let custom = document.properties.custom.iter().map(|(name, value)| (name.as_str(), value.as_str()));
    for (name, value) in known.into_iter().filter(|(_, value)| !value.is_empty()).chain(custom) {
        xml.open("meta:user-defined").attribute("meta:name", name).text(value).close();
    }
    xml.close();
}

pub(super) fn write_settings(document: &Document, xml: &mut XmlWriter) {
    let item = |xml: &mut XmlWriter, name, kind, value: &str| {
        xml.open_with("config:config-item", &[("config:name", name), ("config:type", kind)]).text(value).close();
    };
    xml.open("office:settings");
    if let Some(zoom) = document.window.zoom {
        xml.open("config:config-item-set").attribute("config:name", "ooo:view-settings");
        xml.open("config:config-item-map-indexed")
            .attribute("config:name", "Views")
            .open("config:config-item-map-entry");
        item(xml, "ZoomType", "short", "0");
        item(xml, "ZoomFactor", "short", &zoom.to_string());
        xml.close().close().close();
    }
    xml.open("config:config-item-set").attribute("config:name", "ooo:configuration-settings");
    item(xml, "LoadReadonly", "boolean", either(document.properties.read_only, "true", "false"));
    // LibreOffice lays out a file that has settings but lacks these as its earliest versions did.
    let layout = [
        ("TabsRelativeToIndent", "true"),
        ("UseFormerLineSpacing", "false"),
        ("UseFormerObjectPositioning", "false"),
        ("UseFormerTextWrapping", "false"),
        ("UseOldNumbering", "false"),
        ("AddExternalLeading", "true"),
        ("AddParaSpacingToTableCells", "true"),
        ("IgnoreFirstLineIndentInNumbering", "false"),
        ("DoNotResetParaAttrsForNumFont", "false"),
    ];
    layout.into_iter().for_each(|(name, value)| item(xml, name, "boolean", value));
    item(xml, "PrinterIndependentLayout", "string", "high-resolution");
    xml.close().close();
}
