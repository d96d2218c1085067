//! Reads the parts of a package, or the one flat file, by recursive descent.

mod blocks;
mod characters;
mod formulas;
mod frames;
mod inline;
mod kinds;
mod lists;
mod meta;
mod notes;
mod pages;
mod paragraphs;
mod scripts;
mod sheet;
mod tables;
#[cfg(test)]
mod tests;
mod values;

use docarc_codec::{Error, Limits, LossKind, Report, Result, Source};
use docarc_model::{Block, Bytes, Document, Paragraph};
use docarc_package::{Element, Xml, XmlText, Zip, is_zip};
use rustc_hash::{FxHashMap, FxHashSet};

use self::kinds::{check_kind, check_package};
pub(crate) use self::kinds::{recognize_flat, recognize_package};
use self::sheet::{Scope, Sheet};

pub(crate) fn read(source: &Source, limits: &Limits, report: &mut Report) -> Result<Document> {
    if !is_zip(&source.bytes) {
        let text = XmlText::decode(&source.bytes);
        let mut parser = Parser::new(source, None, limits, report);
        parser.part(&text, "the file", Scope::Content)?;
        return parser.finish();
    }
    let zip = Zip::open(&source.bytes, limits)?;
    check_package(&zip)?;
    let content = zip.read("content.xml")?.ok_or_else(|| Error::malformed("the package has no content.xml"))?;
    let names = ["meta.xml", "settings.xml", "styles.xml"];
    let others = names.iter().map(|name| zip.read(name)).collect::<Result<Vec<_>>>()?;
    let others: Vec<_> = others.iter().map(|bytes| XmlText::decode(bytes.as_deref().unwrap_or_default())).collect();
    let content = XmlText::decode(&content);

    let mut parser = Parser::new(source, Some(&zip), limits, report);
    for (text, name) in others.iter().zip(names).filter(|(text, _)| !text.as_str().is_empty()) {
        parser.part(text, name, Scope::Pages)?;
    }
    parser.part(&content, "content.xml", Scope::Content)?;
    let document = parser.finish()?;
    let is_macro = |name: &&str| {
        (name.starts_with("Basic/") || name.starts_with("Scripts/"))
            && !["/", "-lc.xml", "-lb.xml", "parcel-descriptor.xml"].iter().any(|end| name.ends_with(end))
    };
    report.lose_many(LossKind::Object, "macros", zip.names().filter(is_macro).count() as u64);
    zip.report_damage(report);
    Ok(document)
}

/// Where the blocks that are being read will stand.
#[derive(Clone, Copy, Default)]
struct Place {
    /// In a cell, frame, note or header, where no section can begin.
    nested: bool,
    /// In a note or header, where no note can stand.
    aside: bool,
    hidden: bool,
    tables: usize,
}

struct Parser<'a> {
    source: &'a Source,
    zip: Option<&'a Zip<'a>>,
    limits: Limits,
    report: &'a mut Report,
    document: Document,
    sheet: Sheet<'a>,
    chars: characters::Cache,
    looks: FxHashMap<Option<usize>, paragraphs::Look>,
    cells: FxHashMap<usize, docarc_model::CellStyleId>,
    lists: lists::Lists<'a>,
    pages: pages::Pages<'a>,
    marks: notes::Marks<'a>,
    settings: meta::Settings,
    /// The package's pictures that have been read, so that each is inflated once.
    files: FxHashMap<String, Bytes>,
    /// The tracked changes that are deletions, and the one whose text is being passed over.
    deletions: FxHashSet<&'a str>,
    deleting: Option<&'a str>,
    place: Place,
    depth: usize,
    expansion: u64,
    /// The buffers of the last paragraph.
    spare: Paragraph,
    /// The first failure met while descending, which is given when the part ends.
    failure: Option<Error>,
    has_body: bool,
}

impl<'a> Parser<'a> {
    fn new(source: &'a Source, zip: Option<&'a Zip<'a>>, limits: &Limits, report: &'a mut Report) -> Self {
        Self {
            source,
            zip,
            limits: *limits,
            report,
            document: Document::new(),
            sheet: Sheet::default(),
            chars: Default::default(),
            looks: Default::default(),
            cells: Default::default(),
            lists: Default::default(),
            pages: Default::default(),
            marks: Default::default(),
            settings: Default::default(),
            files: Default::default(),
            deletions: Default::default(),
            deleting: None,
            place: Place::default(),
            depth: 0,
            expansion: 0,
            spare: Paragraph::default(),
            failure: None,
            has_body: false,
        }
    }

    fn part(&mut self, text: &'a XmlText<'_>, name: &str, scope: Scope) -> Result<()> {
        let mut xml = text.parse(&self.limits);
        let root = match xml.root() {
            Ok(root) => root,
            Err(error) if scope == Scope::Content => return Err(error.at(name)),
            Err(_) => {
                self.report.lose(LossKind::Damage, format!("{name}: it is not XML"));
                return Ok(());
            }
        };
        self.sheet.scope = scope;
        while let Some(child) = xml.child(&root) {
            match child.name {
                "meta" => meta::read_properties(&mut xml, &child, &mut self.document, &mut self.settings),
                "settings" => meta::read_settings(&mut xml, &child, &mut self.document, &mut self.settings),
                "font-face-decls" | "font-decls" => self.sheet.read_fonts(&mut xml, &child),
                "styles" => self.sheet.read_styles(&mut xml, &child, Scope::Common),
                "automatic-styles" => self.sheet.read_styles(&mut xml, &child, scope),
                "master-styles" => self.pages.read_masters(&mut xml, &child),
                "scripts" => {
                    while let Some(script) = xml.descendant(&child) {
                        self.report.lose_many(LossKind::Object, "macros", (script.name == "source-code").into());
                    }
                }
                "body" => self.body(&mut xml, &child)?,
                _ => {}
            }
        }
        xml.finish(name, self.report)?;
        self.failure.take().map_or(Ok(()), |error| Err(error.at(name)))
    }

    fn body(&mut self, xml: &mut Xml<'a>, body: &Element<'a>) -> Result<()> {
        let mut blocks = std::mem::take(&mut self.document.body);
        self.has_body = true;
        while let Some(child) = xml.child(body) {
            check_kind(child.name)?;
            self.block(xml, &child, &mut blocks, None);
        }
        if blocks.is_empty() {
            self.begin_block(Default::default(), &mut blocks);
        }
        self.document.body = blocks;
        Ok(())
    }

    fn finish(mut self) -> Result<Document> {
        if !self.has_body {
            return Err(Error::malformed("the document has no body"));
        }
        self.close_comments();
        self.report.lose_many(LossKind::Layout, "line numbers", self.sheet.numbers_lines.into());
        self.document.default_tab = self.sheet.default_tab();
        Ok(self.document)
    }

    /// Reads the content of an element as the blocks of a cell, frame, note or header.
    fn story(&mut self, xml: &mut Xml<'a>, element: &Element<'a>, place: Place) -> Vec<Block> {
        let outer = std::mem::replace(&mut self.place, Place { nested: true, ..place });
        let mut blocks = Vec::new();
        self.blocks(xml, element, &mut blocks, None);
        self.place = outer;
        blocks
    }

    /// Counts what a copy or a repeat count adds, and says whether that is allowed.
    fn expand(&mut self, amount: u64) -> bool {
        self.expansion = self.expansion.saturating_add(amount);
        let checked = self.limits.check_expansion(self.expansion);
        self.check(checked).is_some()
    }

    /// Whether the file is refused already, so that the rest need not be read.
    fn has_failed(&mut self) -> bool {
        let reuse = self.sheet.reuse.take();
        self.failure.is_some() || (reuse > 0 && !self.expand(reuse))
    }

    fn check<T>(&mut self, result: Result<T>) -> Option<T> {
        result.map_err(|error| self.failure.get_or_insert(error)).ok()
    }

    /// Whether to recurse no further, which bounds the stack. The caller keeps the element's text.
    fn is_too_deep(&mut self) -> bool {
        const DEEPEST: usize = 100;
        if self.depth >= DEEPEST {
            self.report.lose(LossKind::Structure, "the structure of content that is nested too deeply");
        }
        self.depth >= DEEPEST
    }
}
