//! The document's properties and settings.

use docarc_codec::LossKind;
use docarc_kit::properties::custom;
use docarc_model::Length;
use docarc_package::XmlWriter;

use super::{Values, Writer};
use crate::Dialect;

fn texts<const N: usize>(xml: &mut XmlWriter, entries: [(&'static str, &str); N]) {
    for (name, text) in entries.into_iter().filter(|(_, text)| !text.is_empty()) {
        xml.open(name).text(text).close();
    }
}

impl Writer<'_> {
    pub(super) fn core_properties(&self) -> XmlWriter {
        let (properties, mut xml) = (&self.document.properties, XmlWriter::document());
        let namespaces = [
            ("xmlns:cp", "http://schemas.openxmlformats.org/package/2006/metadata/core-properties"),
            ("xmlns:dc", "http://purl.org/dc/elements/1.1/"),
            ("xmlns:dcterms", "http://purl.org/dc/terms/"),
            ("xmlns:xsi", "http://www.w3.org/2001/XMLSchema-instance"),
        ];
        let entries = [
            ("dc:title", properties.title.as_str()),
            ("dc:subject", &properties.subject),
            ("dc:creator", &properties.author),
            ("cp:keywords", &properties.keywords.join(", ")),
            ("dc:description", &properties.comment),
            ("cp:lastModifiedBy", &properties.editor),
            ("cp:category", &properties.category),
        ];
        texts(xml.open_with("cp:coreProperties", &namespaces), entries);
        for (name, moment) in [("dcterms:created", properties.created), ("dcterms:modified", properties.modified)] {
            if let Some(moment) = moment {
                xml.open_with(name, &[("xsi:type", "dcterms:W3CDTF")]).text(&moment.to_string()).close();
            }
        }
        xml
    }

    pub(super) fn extended_properties(&self) -> XmlWriter {
        let (properties, mut xml) = (&self.document.properties, XmlWriter::document());
        xml.open_with(
            "Properties",
            &[("xmlns", "http://schemas.openxmlformats.org/officeDocument/2006/extended-properties")],
        );
        texts(
            &mut xml,
            [("Application", "docarc"), ("Manager", &properties.manager), ("Company", &properties.company)],
        );
        xml
    }

    pub(super) fn custom_properties(&mut self) -> Option<XmlWriter> {
        let (entries, mut xml) = (custom(&self.document.properties, |name| name, self.report), XmlWriter::document());
        let namespaces = [
            ("xmlns", "http://schemas.openxmlformats.org/officeDocument/2006/custom-properties"),
            ("xmlns:vt", "http://schemas.openxmlformats.org/officeDocument/2006/docPropsVTypes"),
        ];
        xml.open_with("Properties", &namespaces);
        for (id, (name, value)) in (2_usize..).zip(&entries) {
            xml.open_with("property", &[("fmtid", "{D5CDD505-2E9C-101B-9397-08002B2CF9AE}"), ("name", name)])
                .number("pid", id);
            xml.open("vt:lpwstr").text(value).close().close();
        }
        (!entries.is_empty()).then_some(xml)
    }

    /// Word 2003's properties.
    pub(super) fn inline_properties(&mut self) {
        let properties = &self.document.properties;
        let [created, modified] =
            [properties.created, properties.modified].map(|moment| moment.map(|m| m.to_string()).unwrap_or_default());
        let entries = [
            ("o:Title", properties.title.as_str()),
            ("o:Subject", &properties.subject),
            ("o:Author", &properties.author),
            ("o:Keywords", &properties.keywords.join(", ")),
            ("o:Description", &properties.comment),
            ("o:LastAuthor", &properties.editor),
            ("o:Created", &created),
            ("o:LastSaved", &modified),
            ("o:Category", &properties.category),
            ("o:Manager", &properties.manager),
            ("o:Company", &properties.company),
        ];
        texts(self.xml.open("o:DocumentProperties"), entries);
        self.xml.close().open("o:CustomDocumentProperties");
        for (name, value) in custom(properties, |name| name, self.report) {
            let escape = |(position, letter): (usize, char)| match letter {
                'a'..='z' | 'A'..='Z' => letter.to_string(),
                '0'..='9' if position > 0 => letter.to_string(),
                _ => format!("_x{:04X}_", u32::from(letter)),
            };
            let name: String = name.chars().enumerate().map(escape).collect();
            self.xml.raw(&format!("<o:{name} dt:dt=\"string\">")).text(value).raw(&format!("</o:{name}>"));
        }
        self.xml.close();
    }

    pub(super) fn settings(&mut self) {
        let (document, is_docx) = (self.document, self.dialect == Dialect::Docx);
        let xml = &mut self.xml;
        if document.properties.read_only && is_docx {
            xml.empty("w:writeProtection", &[("w:recommended", "on")]);
        }
        if let Some(zoom) = document.window.zoom {
            xml.open("w:zoom").number("w:percent", zoom.clamp(10, 500)).close();
        }
        xml.switch("w:displayBackgroundShape", document.background.is_some(), false);
        if document.properties.read_only && !is_docx {
            xml.empty("w:documentProtection", &[("w:edit", "read-only"), ("w:enforcement", "on")]);
        }
        xml.open("w:defaultTabStop")
            .twips("w:val", document.default_tab.filter(|&tab| tab > Length::ZERO).unwrap_or(Length::from_points(36.0)))
            .close();
        xml.switch("w:evenAndOddHeaders", self.headers.has_even_pages(), false);
        if is_docx {
            self.note_settings();
            let mode = [
                ("w:name", "compatibilityMode"),
                ("w:uri", "http://schemas.microsoft.com/office/word"),
                ("w:val", "15"),
            ];
            self.xml.open("w:compat").empty("w:compatSetting", &mode).close();
        }
        let has_place = document.window.position.is_some()
            || document.window.selection.is_some()
            || document.window.scroll.is_some();
        self.report.lose_many(LossKind::Metadata, "the window's position and selection", has_place.into());
    }
}
