//! Puts the written pieces together, as a package or as one file.

use docarc_codec::{Output, Report, Result};
use docarc_model::{Document, FontClass};
use docarc_package::{XmlWriter, ZipBuilder};
use docarc_picture::{GIF, JPEG, PNG, WEBP};
use rustc_hash::FxHashSet;

use super::named::Named;
use super::pictures::Pictures;
use super::{Part, meta};
use crate::vocabulary::{FONT_CLASSES, MEDIA_TYPE};

const VERSION: &str = "1.3";
const NAMESPACES: &[(&str, &str)] = &[
    ("xmlns:office", "urn:oasis:names:tc:opendocument:xmlns:office:1.0"),
    ("xmlns:style", "urn:oasis:names:tc:opendocument:xmlns:style:1.0"),
    ("xmlns:text", "urn:oasis:names:tc:opendocument:xmlns:text:1.0"),
    ("xmlns:table", "urn:oasis:names:tc:opendocument:xmlns:table:1.0"),
    ("xmlns:draw", "urn:oasis:names:tc:opendocument:xmlns:drawing:1.0"),
    ("xmlns:fo", "urn:oasis:names:tc:opendocument:xmlns:xsl-fo-compatible:1.0"),
    ("xmlns:svg", "urn:oasis:names:tc:opendocument:xmlns:svg-compatible:1.0"),
    ("xmlns:meta", "urn:oasis:names:tc:opendocument:xmlns:meta:1.0"),
    ("xmlns:config", "urn:oasis:names:tc:opendocument:xmlns:config:1.0"),
    ("xmlns:xlink", "http://www.w3.org/1999/xlink"),
    ("xmlns:dc", "http://purl.org/dc/elements/1.1/"),
    ("xmlns:ooo", "http://openoffice.org/2004/office"),
];

pub(super) struct Parts<'a> {
    pub(super) document: &'a Document,
    pub(super) named: &'a Named,
    pub(super) content: Part,
    pub(super) masters: Part,
    pub(super) pictures: Pictures,
}

impl Parts<'_> {
    pub(super) fn write_flat(&self, output: &mut Output<'_>, report: &mut Report) -> Result<()> {
        let mut xml = begin("office:document");
        xml.attribute("office:mimetype", MEDIA_TYPE);
        meta::write_properties(self.document, &mut xml);
        meta::write_settings(self.document, &mut xml);
        self.write_fonts(&mut xml);
        self.named.write(self.document, &mut xml);
        xml.open("office:automatic-styles").raw(&self.content.styles).raw(&self.masters.styles).close();
        xml.raw(&self.masters.markup).drain(|head| output.write(head))?;
        output.write(self.content.markup.as_bytes())?;
        output.write((xml.finish(report) + "\n").as_bytes())
    }

    pub(super) fn write_package(&self, output: &mut Output<'_>, report: &mut Report) -> Result<()> {
        let mut zip = ZipBuilder::new();
        zip.store("mimetype", MEDIA_TYPE.as_bytes())?;
        let parts = [
            ("content.xml", "office:document-content", &self.content),
            ("styles.xml", "office:document-styles", &self.masters),
        ];
        for (path, root, part) in parts {
            let mut xml = begin(root);
            self.write_fonts(&mut xml);
            if path == "styles.xml" {
                self.named.write(self.document, &mut xml);
            }
            xml.open("office:automatic-styles").raw(&part.styles).close().drain(|head| zip.deflate(path, head))?;
            zip.append(part.markup.as_bytes())?;
            zip.append(xml.finish(report).as_bytes())?;
        }
        let (mut properties, mut settings) = (begin("office:document-meta"), begin("office:document-settings"));
        meta::write_properties(self.document, &mut properties);
        meta::write_settings(self.document, &mut settings);
        for (path, xml) in
            [("meta.xml", properties), ("settings.xml", settings), ("META-INF/manifest.xml", self.manifest())]
        {
            zip.deflate(path, xml.finish(report).as_bytes())?;
        }
        for file in &self.pictures.files {
            match file.media_type.as_str() {
                PNG | JPEG | GIF | WEBP => zip.store(&file.path, &file.data)?,
                _ => zip.deflate(&file.path, &file.data)?,
            }
        }
        output.write(&zip.finish()?)
    }

    fn manifest(&self) -> XmlWriter {
        let mut xml = XmlWriter::document();
        xml.open("manifest:manifest").attribute("xmlns:manifest", "urn:oasis:names:tc:opendocument:xmlns:manifest:1.0");
        xml.attribute("manifest:version", VERSION);
        let parts = ["content.xml", "styles.xml", "meta.xml", "settings.xml"].map(|path| (path, "text/xml"));
        let pictures = self.pictures.files.iter().map(|file| (file.path.as_str(), file.media_type.as_str()));
        for (path, media_type) in [("/", MEDIA_TYPE)].into_iter().chain(parts).chain(pictures) {
            xml.open_with("manifest:file-entry", &[("manifest:full-path", path), ("manifest:media-type", media_type)]);
            xml.optional("manifest:version", (path == "/").then_some(VERSION)).close();
        }
        xml
    }

    fn write_fonts(&self, xml: &mut XmlWriter) {
        let mut declared = FxHashSet::default();
        xml.open("office:font-face-decls");
        for font in self.document.styles.fonts().filter(|font| declared.insert(&font.family)) {
            let quote = if font.family.contains('\'') { '"' } else { '\'' };
            let family = format!("{quote}{}{quote}", font.family);
            xml.open_with("style:font-face", &[("style:name", &font.family), ("svg:font-family", &family)]);
            xml.optional("style:font-family-generic", FONT_CLASSES.word(font.class));
            xml.optional("style:font-pitch", (font.class == FontClass::Monospace).then_some("fixed")).close();
        }
        xml.close();
    }
}

fn begin(root: &'static str) -> XmlWriter {
    let mut xml = XmlWriter::document();
    xml.open_with(root, NAMESPACES).attribute("office:version", VERSION);
    xml
}
