//! Reads Word 6 to Word 2003.

mod art;
mod characters;
mod drawings;
mod equation;
mod fib;
mod fields;
mod fonts;
mod lists;
mod marks;
mod old_lists;
mod pages;
mod paragraphs;
mod pictures;
mod pieces;
mod rows;
mod runs;
mod sections;
mod story;
mod styles;

use std::rc::Rc;

use docarc_codec::{Error, Limits, LossKind, ReadOptions, Report, Result};
use docarc_kit::lists::restore_continuations;
use docarc_model::{Document, Length};
use docarc_package::ole::Entry;
use rustc_hash::FxHashMap;

use self::fib::File;
use crate::bytes::Get;
use crate::container::Container;
use crate::part::Part;
use crate::summary;

struct Parser<'a> {
    container: &'a Container<'a>,
    file: File<'a>,
    pieces: pieces::Pieces<'a>,
    character_pages: pages::Formatting<'a>,
    paragraph_pages: pages::Formatting<'a>,
    fonts: fonts::Fonts,
    sheet: styles::StyleSheet<'a>,
    lists: lists::Lists<'a>,
    marks: marks::Marks,
    drawings: drawings::Drawings<'a>,
    pictures: pictures::Pictures,
    /// The storages of embedded objects, by their numbers.
    objects: FxHashMap<u32, &'a Entry>,
    /// By their own modifiers, the paragraph's style and the piece's modifier.
    runs: FxHashMap<(&'a [u8], u16, u16), characters::Run>,
    /// By their own modifiers and the piece's modifier.
    formats: FxHashMap<(&'a [u8], u16), Rc<paragraphs::Format<'a>>>,
    buffers: runs::Buffers,
    /// Of the section that is being read.
    text_width: Length,
    work: Work,
    limits: Limits,
    document: Document,
    report: &'a mut Report,
}

/// Counts the bytes that are read. Tables can point to the same ones again and again, so a small file could take for ever.
struct Work {
    done: u64,
    limit: u64,
}

impl Work {
    fn new(file: &File<'_>, limits: &Limits) -> Self {
        let size = (file.main.size() + file.table.len() + file.data.len()) as u64;
        Self { done: 0, limit: size.saturating_add(limits.expansion).saturating_mul(16) }
    }

    #[inline]
    fn spend(&mut self, bytes: usize) {
        self.done = self.done.saturating_add(bytes as u64);
    }

    /// Characters count for more, because they take memory as well as time.
    #[inline]
    fn spend_text(&mut self, characters: usize) {
        self.spend(characters.saturating_mul(8));
    }

    #[inline]
    fn check(&self) -> Result<()> {
        if self.done > self.limit {
            Err(Error::over_limit("the repetition of text and formatting", self.limit))
        } else {
            Ok(())
        }
    }
}

pub(crate) fn read(container: &Container<'_>, options: &ReadOptions, report: &mut Report) -> Result<Document> {
    let mut file = File::new(&container.main)?;
    let name = file.table_streams().into_iter().find(|name| container.has(name));
    let (table, data) = (container.stream(name.unwrap_or_default()), container.stream("Data"));
    if file.is_old() {
        file.encoding = options.encoding.unwrap_or(file.encoding);
    } else {
        (file.table, file.data) = (&table, &data);
    }
    let is_cut = |part: Part| file.part(part).len() < file.locate(part).1;
    let is_damaged =
        [Part::Styles, Part::Fonts, Part::CharacterPages, Part::ParagraphPages, Part::Sections].map(is_cut);
    report.lose_many(LossKind::Damage, "formatting that is missing from the file", is_damaged.contains(&true).into());
    report.lose_many(LossKind::Object, "macros", container.has("Macros").into());

    let mut parser = Parser::new(container, file, options.limits, report);
    parser.read_body()?;
    let mut document = parser.document;
    if document.body.is_empty() && report.count(LossKind::Damage) > 0 {
        return Err(Error::malformed("the file is damaged or cut off, and holds no text").at("WordDocument"));
    }
    document.properties =
        summary::read(&container.stream(summary::SUMMARY_STREAM), &container.stream(summary::DOCUMENT_STREAM));
    restore_continuations(&mut document);
    document.properties.read_only = file.is_read_only();
    let tab = file.part(Part::Settings).i16_at(10);
    document.default_tab = (tab > 0).then(|| Length::from_twips(tab));
    Ok(document)
}

impl<'a> Parser<'a> {
    fn new(container: &'a Container<'a>, file: File<'a>, limits: Limits, report: &'a mut Report) -> Self {
        let drawings = drawings::Drawings::read(&file);
        let mut document = Document::new();
        document.background = drawings.art.background;
        let pool = container.ole.as_ref().and_then(|ole| Some(ole.children(ole.find(ole.root(), "ObjectPool")?)));
        let numbered = |entry: &'a Entry| Some((entry.name.strip_prefix('_')?.parse::<i64>().ok()? as u32, entry));
        Self {
            container,
            file,
            pieces: pieces::Pieces::read(&file, report),
            character_pages: pages::Formatting::of_characters(&file),
            paragraph_pages: pages::Formatting::of_paragraphs(&file),
            fonts: fonts::Fonts::read(&file),
            sheet: styles::StyleSheet::read(&file),
            lists: lists::Lists::read(&file),
            marks: marks::Marks::read(&file),
            drawings,
            pictures: pictures::Pictures::default(),
            objects: pool.into_iter().flatten().filter_map(numbered).collect(),
            runs: FxHashMap::default(),
            formats: FxHashMap::default(),
            buffers: runs::Buffers::default(),
            text_width: Length::ZERO,
            work: Work::new(&file, &limits),
            limits,
            document,
            report,
        }
    }
}
