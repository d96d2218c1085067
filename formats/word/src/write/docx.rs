//! The package: its parts, their content types and the relationships between them.

use docarc_codec::{Output, Result};
use docarc_kit::file_names::FileNames;
use docarc_model::Bytes;
use docarc_package::{XmlWriter, ZipBuilder};
use rustc_hash::FxHashMap;

use super::Writer;

const OFFICE_RELATIONSHIPS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
const NAMESPACES: [(&str, &str); 5] = [
    ("xmlns:w", "http://schemas.openxmlformats.org/wordprocessingml/2006/main"),
    ("xmlns:r", OFFICE_RELATIONSHIPS),
    ("xmlns:wp", "http://schemas.openxmlformats.org/drawingml/2006/wordprocessingDrawing"),
    ("xmlns:a", "http://schemas.openxmlformats.org/drawingml/2006/main"),
    ("xmlns:pic", "http://schemas.openxmlformats.org/drawingml/2006/picture"),
];

/// The relationships of one part, in the order of their ids.
#[derive(Default)]
struct Relationships(FxHashMap<(String, String, bool), usize>);

impl Relationships {
    fn add(&mut self, kind: String, target: &str, external: bool) -> String {
        let next = self.0.len() + 1;
        format!("rId{}", self.0.entry((kind, target.to_owned(), external)).or_insert(next))
    }

    fn into_xml(self) -> XmlWriter {
        let mut all: Vec<_> = self.0.into_iter().collect();
        all.sort_unstable_by_key(|(_, number)| *number);
        let mut xml = XmlWriter::document();
        xml.open_with("Relationships", &[("xmlns", "http://schemas.openxmlformats.org/package/2006/relationships")]);
        for ((kind, target, external), number) in all {
            xml.open_with("Relationship", &[("Id", &format!("rId{number}")), ("Type", &kind), ("Target", &target)]);
            xml.optional("TargetMode", external.then_some("External")).close();
        }
        xml
    }
}

#[derive(Default)]
pub(super) struct Parts {
    /// Those of the part that is being written.
    relationships: Relationships,
    /// Each finished part's name and content.
    finished: Vec<(String, String)>,
    content_types: Vec<(String, String)>,
    media: Vec<(String, Bytes)>,
    media_names: FileNames,
    pub(super) known_media: FxHashMap<usize, String>,
}

impl Parts {
    /// Relates the current part to another, or to an address outside, and gives the id.
    pub(super) fn relate(&mut self, kind: &str, target: &str, external: bool) -> String {
        self.relationships.add(format!("{OFFICE_RELATIONSHIPS}/{kind}"), target, external)
    }

    /// Stores a picture, and gives its name relative to the document.
    pub(super) fn add_media(&mut self, media_type: &str, content: Bytes) -> String {
        let wanted = format!("image{}", self.media.len() + 1);
        let name = format!("media/{}", self.media_names.claim(&wanted, docarc_picture::extension(media_type)));
        self.content_types
            .push((format!("/word/{name}"), media_type.replace("/emf", "/x-emf").replace("/wmf", "/x-wmf")));
        self.media.push((format!("word/{name}"), content));
        name
    }

    pub(super) fn count(&self) -> usize {
        self.content_types.len()
    }
}

impl Writer<'_> {
    pub(super) fn write_package(mut self, output: &mut Output<'_>) -> Result<()> {
        let mut zip = ZipBuilder::new();
        zip.deflate("word/document.xml", b"")?;
        self.xml.open_with("w:document", &NAMESPACES);
        if let Some(color) = self.document.background {
            self.xml.empty("w:background", &[("w:color", &super::run_properties::hex(Some(color)))]);
        }
        self.body(&mut |piece| zip.append(piece))?;
        zip.append(std::mem::take(&mut self.xml).finish(self.report).as_bytes())?;
        self.declare("word/document.xml", "wordprocessingml.document.main");

        self.note_parts();
        self.part("styles", "styles", "w:styles", Self::styles);
        if !self.document.lists.is_empty() {
            self.part("numbering", "numbering", "w:numbering", Self::numbering);
        }
        self.part("fontTable", "fontTable", "w:fonts", Self::fonts);
        self.part("settings", "settings", "w:settings", Self::settings);
        self.finish_relationships("word/_rels/document.xml.rels");

        self.parts.relate("officeDocument", "word/document.xml", false);
        self.property_parts();
        self.finish_relationships("_rels/.rels");

        zip.deflate("[Content_Types].xml", self.content_types().as_bytes())?;
        self.parts.finished.iter().try_for_each(|(name, content)| zip.deflate(name, content.as_bytes()))?;
        for (name, content) in &self.parts.media {
            if name.ends_with("mf") { zip.deflate(name, content)? } else { zip.store(name, content)? }
        }
        output.write(&zip.finish()?)
    }

    /// Writes a part beside the document, and gives the id of the current part's relationship to it.
    pub(super) fn part(&mut self, stem: &str, kind: &str, root: &'static str, write: impl FnOnce(&mut Self)) -> String {
        let outer_xml = std::mem::replace(&mut self.xml, XmlWriter::document());
        let outer_relationships = std::mem::take(&mut self.parts.relationships);
        self.xml.open_with(root, &NAMESPACES);
        write(self);
        let (name, xml) = (format!("word/{stem}.xml"), std::mem::replace(&mut self.xml, outer_xml));
        self.declare(&name, &format!("wordprocessingml.{kind}"));
        self.finish_part(&name, xml);
        self.finish_relationships(&format!("word/_rels/{stem}.xml.rels"));
        self.parts.relationships = outer_relationships;
        self.parts.relate(kind, &format!("{stem}.xml"), false)
    }

    fn property_parts(&mut self) {
        const CORE: &str = "docProps/core.xml";
        let kind = "http://schemas.openxmlformats.org/package/2006/relationships/metadata/core-properties";
        self.parts.relationships.add(kind.to_owned(), CORE, false);
        self.parts
            .content_types
            .push((format!("/{CORE}"), "application/vnd.openxmlformats-package.core-properties+xml".to_owned()));
        self.finish_part(CORE, self.core_properties());
        let others = [
            ("app", "extended-properties", Some(self.extended_properties())),
            ("custom", "custom-properties", self.custom_properties()),
        ];
        for (stem, kind, xml) in others {
            let (name, Some(xml)) = (format!("docProps/{stem}.xml"), xml) else { continue };
            self.parts.relate(kind, &name, false);
            self.declare(&name, kind);
            self.finish_part(&name, xml);
        }
    }

    fn declare(&mut self, name: &str, kind: &str) {
        self.parts
            .content_types
            .push((format!("/{name}"), format!("application/vnd.openxmlformats-officedocument.{kind}+xml")));
    }

    fn finish_part(&mut self, name: &str, xml: XmlWriter) {
        self.parts.finished.push((name.to_owned(), xml.finish(self.report)));
    }

    fn finish_relationships(&mut self, name: &str) {
        let relationships = std::mem::take(&mut self.parts.relationships);
        if !relationships.0.is_empty() {
            self.finish_part(name, relationships.into_xml());
        }
    }

    fn content_types(&mut self) -> String {
        let mut xml = XmlWriter::document();
        xml.open_with("Types", &[("xmlns", "http://schemas.openxmlformats.org/package/2006/content-types")]);
        xml.empty(
            "Default",
            &[("Extension", "rels"), ("ContentType", "application/vnd.openxmlformats-package.relationships+xml")],
        );
        xml.empty("Default", &[("Extension", "xml"), ("ContentType", "application/xml")]);
        for (name, content_type) in &self.parts.content_types {
            xml.empty("Override", &[("PartName", name), ("ContentType", content_type)]);
        }
        xml.finish(self.report)
    }
}
