//! Turns a document into a page.
//!
//! The style sheet comes first in a page, but follows from its body. So the body is walked twice:
//! once without its text, to gather the classes, and once to be streamed out.

mod blocks;
mod classes;
mod declarations;
mod escape;
mod objects;
mod page;
mod runs;
mod tables;
mod tabs;

use std::rc::Rc;

use docarc_codec::text::{TextSink, output_encoding};
use docarc_codec::{Choice, CssMode, HtmlOptions, LossKind, Output, PictureMode, Report, Result, WriteOptions};
use docarc_encoding::Encoding;
use docarc_kit::features::{Feature, report_lacking};
use docarc_kit::style_sheet::StyleSheet;
use docarc_model::{CellStyleId, CharStyleId, Document, Field, NameId, Numbering};
use rustc_hash::FxHashMap;

use self::classes::Classes;
use self::declarations::{Base, Css};
use crate::AttachmentLinks;

const PIECE: usize = 64 << 10;

/// Fields, with their names in `data-field`.
pub(crate) const FIELDS: [(Field, &str); 8] = [
    (Field::PageNumber, "page"),
    (Field::PageCount, "pages"),
    (Field::Date, "date"),
    (Field::Time, "time"),
    (Field::FileName, "file"),
    (Field::Title, "title"),
    (Field::Author, "author"),
    (Field::Subject, "subject"),
];

const LACKING: &[Feature] = &[Feature::HiddenText, Feature::BookmarkHierarchy, Feature::UnknownData];
const LACKING_WITHOUT_CSS: &[Feature] = &[
    Feature::Fonts,
    Feature::Colors,
    Feature::UnderlineKinds,
    Feature::DoubleStrikes,
    Feature::Effects,
    Feature::Caps,
    Feature::CharacterSpacing,
    Feature::Ligatures,
    Feature::Alignment,
    Feature::Indents,
    Feature::LineSpacing,
    Feature::TabStops,
    Feature::ParagraphBoxes,
    Feature::PageBreaks,
    Feature::CellFills,
    Feature::FloatingPictures,
    Feature::Crops,
    Feature::Columns,
    Feature::VerticalText,
    Feature::PageColor,
];

struct PageWriter<'a, 'stream> {
    document: &'a Document,
    options: HtmlOptions,
    encoding: Encoding,
    sink: TextSink<'a, 'stream>,
    out: String,
    /// Whether this is the first walk, whose output is thrown away.
    gathering: bool,
    named_styles: StyleSheet,
    /// The look and language of the body's text.
    base: Base,
    language: Option<NameId>,
    classes: Classes,
    block_attributes: FxHashMap<blocks::BlockKey, Rc<str>>,
    cell_attributes: FxHashMap<(CellStyleId, bool), Rc<str>>,
    run_elements: FxHashMap<(Base, CharStyleId), runs::Elements>,
    numbering: Numbering<'a>,
    notes: objects::Notes,
    attachments: AttachmentLinks,
    losses: Report,
}

pub(crate) fn write(
    document: &Document,
    options: &WriteOptions,
    output: &mut Output<'_>,
    report: &mut Report,
) -> Result<()> {
    let encoding = output_encoding(document, options);
    let mut options = options.clone();
    if encoding.is_unicode() && encoding != Encoding::UTF_8 {
        // Browsers know UTF-16 only by its mark.
        options.bom = Choice::Use(true);
    }
    if encoding.web_name().is_none() {
        report.warn(format!("browsers do not read {encoding}"));
    }
    let named_styles = StyleSheet::derive(document);
    let normal = named_styles.styles[0].chars;
    let mut writer = PageWriter {
        document,
        options: options.html,
        encoding,
        attachments: AttachmentLinks::new(document, output, options.pictures == PictureMode::Files)?,
        sink: TextSink::new(document, &options, output)?,
        out: String::new(),
        gathering: true,
        named_styles,
        base: Base::of(&normal),
        language: normal.language,
        classes: Classes::new(options.html.css),
        block_attributes: FxHashMap::default(),
        cell_attributes: FxHashMap::default(),
        run_elements: FxHashMap::default(),
        numbering: Numbering::new(&document.lists),
        notes: objects::Notes::default(),
        losses: Report::new(),
    };
    writer.write_page()?;
    let PageWriter { sink, attachments, losses, .. } = writer;
    sink.finish(report)?;
    attachments.finish(output, report);
    report.merge(losses);
    let without_css = if options.html.css == CssMode::None { LACKING_WITHOUT_CSS } else { &[] };
    report_lacking(document, &[LACKING, without_css].concat(), report);
    Ok(())
}

impl<'a> PageWriter<'a, '_> {
    fn write_page(&mut self) -> Result<()> {
        if self.options.css == CssMode::Embedded {
            self.body()?;
            self.out.clear();
            (self.numbering, self.notes, self.losses) =
                (Numbering::new(&self.document.lists), <_>::default(), Report::new());
        }
        self.gathering = false;
        self.head();
        self.body()?;
        self.out.push_str("</body>\n</html>\n");
        self.flush()
    }

    fn flush(&mut self) -> Result<()> {
        if !self.gathering {
            self.sink.write(&escape::with_references(&self.out, self.encoding))?;
        }
        self.out.clear();
        Ok(())
    }

    fn flush_if_full(&mut self) -> Result<()> {
        if self.out.len() >= PIECE { self.flush() } else { Ok(()) }
    }

    fn css(&self) -> Css<'a> {
        Css::new(&self.document.styles, !self.encoding.is_unicode())
    }

    fn has_css(&self) -> bool {
        self.options.css != CssMode::None
    }

    /// What closes an element that has no content.
    fn void_end(&self) -> &'static str {
        if self.options.xhtml { " />" } else { ">" }
    }

    fn lose(&mut self, kind: LossKind, what: &'static str) {
        self.losses.lose(kind, what);
    }
}
