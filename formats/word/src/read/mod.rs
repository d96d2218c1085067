//! The reader of both dialects.

mod blocks;
mod drawings;
mod fields;
mod fonts;
mod formats;
mod math;
mod notes;
mod numbering;
mod package;
mod paragraph_properties;
mod properties;
mod run_properties;
mod runs;
mod sections;
mod styles;
mod table_properties;
mod tables;
mod theme;
mod values;
mod vml;

use std::rc::Rc;

use docarc_codec::{Error, Limits, LossKind, Report, Result};
use docarc_model::{Block, BookmarkId, Bytes, Document};
use docarc_package::{Element, Xml, XmlText, Zip, is_zip};
use rustc_hash::FxHashMap;

use package::{Package, Relationships};

/// Any Office Open XML file, so that those which are no documents can be refused by name.
pub(crate) fn is_office_package(bytes: &[u8]) -> bool {
    let mentions = |name: &str| memchr::memmem::find(bytes, name.as_bytes()).is_some();
    is_zip(bytes) && (mentions("[Content_Types].xml") || mentions("word/document.xml"))
}

pub(crate) fn is_word_xml(bytes: &[u8]) -> bool {
    if !bytes.iter().take(64).any(|&byte| byte == b'<') {
        return false;
    }
    let head = XmlText::decode(&bytes[..bytes.len().min(16 << 10)]);
    let mut xml = head.parse(&Limits::default());
    head.as_str().trim_start().starts_with('<')
        && xml.root().is_ok_and(|root| match root.name {
            "wordDocument" => true,
            "package" => xml.namespace(&root).is_some_and(|uri| uri.ends_with("/xmlPackage")),
            _ => false,
        })
}

pub(crate) fn read_zipped(bytes: &[u8], limits: &Limits, report: &mut Report) -> Result<Document> {
    let package = Package::Zipped(Zip::open(bytes, limits)?);
    let document = Reader::new(&package, limits, report).read_package()?;
    if let Package::Zipped(zip) = &package {
        zip.report_damage(report);
    }
    Ok(document)
}

pub(crate) fn read_xml(bytes: &[u8], limits: &Limits, report: &mut Report) -> Result<Document> {
    let text = XmlText::decode(bytes);
    let mut xml = text.parse(limits);
    let root = xml.root()?;
    let document = match root.name {
        "package" => Reader::new(&Package::flat(&mut xml, &root), limits, report).read_package(),
        "wordDocument" => {
            let package = Package::Flat(FxHashMap::default());
            let mut reader = Reader::new(&package, limits, report);
            reader.read_main(&mut xml, &root);
            reader.finish()
        }
        other => Err(Error::unsupported(format!("this XML is no Word document: its root element is <{other}>"))),
    };
    xml.finish("the file", report).and(document)
}

struct Reader<'a> {
    package: &'a Package<'a>,
    limits: &'a Limits,
    report: &'a mut Report,
    document: Document,
    /// Those of the part that is being read.
    relationships: Rc<Relationships>,
    theme: theme::Theme,
    styles: styles::StyleTable,
    numbering: numbering::Numbering,
    formats: formats::Formats,
    notes: notes::Notes,
    sections: sections::Sections,
    story: blocks::Story,
    bookmarks: FxHashMap<String, BookmarkId>,
    /// Pictures by the name of their part, so that each is inflated once.
    pictures: FxHashMap<String, Bytes>,
    /// How deep the elements that are being read nest, across parts.
    depth: usize,
    /// How much has been copied or read again for repeated references.
    expansion: u64,
    /// The first error in a part that another one led to. It ends the read.
    failure: Option<Error>,
}

impl<'a> Reader<'a> {
    fn new(package: &'a Package<'a>, limits: &'a Limits, report: &'a mut Report) -> Self {
        Self {
            package,
            limits,
            report,
            document: Document::new(),
            relationships: Rc::default(),
            theme: theme::Theme::default(),
            styles: styles::StyleTable::default(),
            numbering: numbering::Numbering::default(),
            formats: formats::Formats::default(),
            notes: notes::Notes::default(),
            sections: sections::Sections::default(),
            story: blocks::Story::default(),
            bookmarks: FxHashMap::default(),
            pictures: FxHashMap::default(),
            depth: 0,
            expansion: 0,
            failure: None,
        }
    }

    fn read_package(mut self) -> Result<Document> {
        let top = self.package.relationships("", self.limits)?;
        let main = top.of_kind("officeDocument").unwrap_or("word/document.xml");
        if !self.package.contains(main) {
            return Err(Error::malformed(format!("the package has no document: {main} is missing")));
        }
        for (folder, kind) in [("xl/", "an Excel spreadsheet"), ("ppt/", "a PowerPoint presentation")] {
            if main.starts_with(folder) {
                return Err(not_a_document(kind));
            }
        }
        for kind in ["core-properties", "extended-properties", "extendedProperties"] {
            self.read_part(top.of_kind(kind), Self::read_properties);
        }
        for kind in ["custom-properties", "customProperties"] {
            self.read_part(top.of_kind(kind), Self::read_custom_properties);
        }
        let parts = self.package.relationships(main, self.limits)?;
        self.read_part(parts.of_kind("theme"), |reader, xml, root| reader.theme.read(xml, root));
        self.read_part(parts.of_kind("settings"), Self::read_settings);
        self.read_part(parts.of_kind("fontTable"), Self::read_fonts);
        self.read_part(parts.of_kind("styles"), |reader, xml, root| reader.styles.read(xml, root));
        self.read_part(parts.of_kind("numbering"), |reader, xml, root| reader.numbering.read(xml, root));
        for kind in ["footnotes", "endnotes", "comments"] {
            self.read_part(parts.of_kind(kind), Self::set_notes_aside);
        }
        self.report.lose_many(LossKind::Object, "macros", parts.of_kind("vbaProject").is_some().into());
        let kind = self.read_part(Some(main), |reader, xml, root| match root.name {
            "workbook" => Some("an Excel spreadsheet"),
            "presentation" => Some("a PowerPoint presentation"),
            "document" | "wordDocument" => {
                reader.read_main(xml, root);
                None
            }
            _ => Some("another kind of Office file"),
        });
        match kind {
            Some(None) => self.finish(),
            Some(Some(kind)) => Err(not_a_document(kind)),
            None => Err(self.failure.unwrap_or_else(|| Error::malformed("it is not XML").at(main))),
        }
    }

    /// Reads a part with its own relationships in force. One that is missing or not XML gives `None`.
    fn read_part<T>(
        &mut self,
        name: Option<&str>,
        read: impl FnOnce(&mut Self, &mut Xml<'_>, &Element<'_>) -> T,
    ) -> Option<T> {
        let name = name.filter(|_| self.failure.is_none())?;
        let loaded =
            self.package.text(name).and_then(|text| Ok((text, self.package.relationships(name, self.limits)?)));
        let (text, relationships) = self.check(loaded)?;
        let text = text?;
        let mut xml = text.parse(self.limits);
        let Ok(root) = xml.root() else {
            let finished = xml.finish(name, &mut Report::new());
            self.check(finished)?;
            self.report.lose(LossKind::Damage, format!("{name}, which is not XML"));
            return None;
        };
        let outer = std::mem::replace(&mut self.relationships, Rc::new(relationships));
        let result = read(self, &mut xml, &root);
        self.relationships = outer;
        let finished = xml.finish(name, self.report);
        self.check(finished).map(|()| result)
    }

    fn check<T>(&mut self, result: Result<T>) -> Option<T> {
        result.map_err(|error| _ = self.failure.get_or_insert(error)).ok()
    }

    /// Whether `amount` more may be made from something that the file holds once.
    fn may_expand(&mut self, amount: u64) -> bool {
        self.expansion += amount;
        self.check(self.limits.check_expansion(self.expansion)).is_some()
    }

    /// Counts one more use of a style, list level or link of this size.
    fn count_reuse(&mut self, bytes: usize) {
        self.may_expand(docarc_kit::reuse::excess_of_definition(bytes) / 128);
    }

    fn accept_change(&mut self) {
        self.report.lose(LossKind::TrackedChanges, "tracked changes, which were accepted");
    }

    /// Runs a step that may recurse, unless the read has failed or is too deep already.
    fn nested(&mut self, read: impl FnOnce(&mut Self)) {
        if self.failure.is_none() && self.check(self.limits.check_depth(self.depth + 1)).is_some() {
            self.depth += 1;
            read(self);
            self.depth -= 1;
        }
    }

    /// Word 2003 keeps here what DOCX keeps in parts of their own.
    fn read_main(&mut self, xml: &mut Xml<'_>, root: &Element<'_>) {
        while let Some(child) = xml.child(root) {
            match child.name {
                "body" => {
                    let mut body: Vec<Block> = Vec::new();
                    self.story.is_body = true;
                    self.read_blocks(xml, &child, &mut body);
                    self.finish_story(&mut body);
                    self.report_unended_fields();
                    self.assemble_sections(body);
                }
                "background" => self.document.background = self.theme.color(&child, "color", "themeColor"),
                "bgPict" => {
                    let background = std::iter::from_fn(|| xml.child(&child)).find(|part| part.name == "background");
                    self.document.background = background.and_then(|part| self.theme.color(&part, "bgcolor", ""));
                }
                "DocumentProperties" => self.read_properties(xml, &child),
                "CustomDocumentProperties" => self.read_custom_properties(xml, &child),
                "fonts" => self.read_fonts(xml, &child),
                "lists" => self.numbering.read(xml, &child),
                "styles" => self.styles.read(xml, &child),
                "docPr" => self.read_settings(xml, &child),
                "docSuppData" if root.raw_attribute("macrosPresent") == Some("yes") => {
                    self.report.lose(LossKind::Object, "macros")
                }
                _ => {}
            }
        }
    }

    fn finish(mut self) -> Result<Document> {
        docarc_kit::lists::restore_continuations(&mut self.document);
        self.failure.map_or(Ok(self.document), Err)
    }
}

fn not_a_document(kind: &str) -> Error {
    Error::unsupported(format!("this is {kind}, not a text document")).with_hint("docarc converts only text documents")
}

/// A parser for properties that were set aside as text. Their part has been checked against the limits.
fn fragment(text: &str) -> Xml<'_> {
    Xml::new(text, &Limits::default())
}
