//! Sets a document's stories as flows.

mod bands;
mod fields;
mod galley;
mod inline;
mod paragraph;
mod ruling;
mod sheet;
mod table;
mod widths;

pub(crate) use bands::{Band, Variant};
use docarc_codec::{PdfOptions, Report, Result};
use docarc_model::{
    Block, CharStyleId, Document, NoteId, NoteKind, NumberFormat, Numbering, Paragraph, ParagraphStyle, Section,
};
use fields::Fields;
use galley::{Galley, Place, Story};
pub(crate) use inline::words_for;
pub(crate) use ruling::Rules;
pub(crate) use sheet::Sheet;

use crate::flow::{Flow, Mark};
use crate::fonts::Fonts;
use crate::geometry::points;
use crate::text::{Looks, Role, Setting, Type, is_dark};

const USUAL_SIZE: f32 = 12.0;
const PLAIN_TEXT_SIZE: f32 = 10.0;

/// The whole document, ready to be cut into pages.
pub(crate) struct Book<'a> {
    pub(crate) parts: Vec<Part<'a>>,
    /// By the ids of the notes.
    pub(crate) footnotes: Vec<Flow<'a>>,
    /// Levels and titles.
    pub(crate) headings: Vec<(u8, String)>,
}

/// A section.
pub(crate) struct Part<'a> {
    pub(crate) section: &'a Section,
    pub(crate) sheet: Sheet,
    pub(crate) flow: Flow<'a>,
    pub(crate) ends_page: bool,
    /// The most that its header and footer add to the work of a page.
    pub(crate) effort_of_bands: u64,
}

pub(crate) struct Typesetter<'a> {
    pub(crate) document: &'a Document,
    pub(crate) options: &'a PdfOptions,
    pub(crate) text: Type<'a>,
    pub(crate) fields: Fields<'a>,
    pub(crate) rules: Option<Rules>,
    pub(crate) report: Report,
    is_plain_text: bool,
    counters: Counters<'a>,
}

/// What is counted and collected on the way through the body.
#[derive(Default)]
struct Counters<'a> {
    lists: Option<Numbering<'a>>,
    note_marks: Vec<Option<String>>,
    footnotes: Vec<Flow<'a>>,
    endnotes: Vec<NoteId>,
    /// How many footnotes and endnotes have a number.
    numbered: [i32; 2],
    headings: Vec<(u8, String)>,
    /// The column in which footnotes stand.
    note_place: Place,
}

impl<'a> Typesetter<'a> {
    pub(crate) fn new(document: &'a Document, options: &'a PdfOptions, output_name: Option<&str>) -> Result<Self> {
        let is_plain_text = is_plain_text(document);
        let size = if is_plain_text { PLAIN_TEXT_SIZE } else { USUAL_SIZE };
        let looks = Looks::new(&document.styles, size, options.black_text);
        let mut setter = Self {
            document,
            options,
            text: Type::new(document, Fonts::new(document, options)?, looks),
            fields: Fields::new(&document.properties, options, output_name),
            rules: None,
            report: Report::new(),
            is_plain_text,
            counters: Counters::default(),
        };
        if let Some(least) = options.shrink_to.filter(|_| is_plain_text) {
            let room = Sheet::new(&document.section, options, true).column_width();
            let widest = setter.width_range(&document.body, setter.setting()).most;
            let scale = (room / (widest + 0.5)).max(f32::from(least) / 100.0).min(1.0);
            setter.text.looks = Looks::new(&document.styles, size * scale, options.black_text);
        }
        setter.rules = options.ruling.map(|ruling| setter.measure_rules(ruling));
        Ok(setter)
    }

    pub(crate) fn book(&mut self) -> Book<'a> {
        let notes = &self.document.notes;
        let footnotes = notes.iter().map(|_| Flow::default()).collect();
        self.counters = Counters { note_marks: vec![None; notes.len()], footnotes, ..Counters::default() };
        self.report = Report::new();
        self.fields.restart();
        let sections: Vec<_> = self.document.sections().collect();
        let contents = self.document.body.split(|block| matches!(block, Block::SectionBreak(_)));
        let parts = sections.iter().zip(contents).enumerate();
        let parts =
            parts.map(|(index, (section, blocks))| self.part(section, blocks, index + 1 == sections.len())).collect();
        let Counters { footnotes, headings, .. } = std::mem::take(&mut self.counters);
        Book { parts, footnotes, headings }
    }

    fn part(&mut self, section: &'a Section, blocks: &'a [Block], is_last: bool) -> Part<'a> {
        let mut sheet = Sheet::new(section, self.options, self.is_plain_text);
        let effort_of_bands = self.make_room_for_bands(section, &mut sheet);
        let setting = Setting { vertical: section.vertical, ..self.setting() };
        let place = Place {
            width: sheet.column_width(),
            height: sheet.least_depth(),
            outside: sheet.outside(),
            setting,
            ..Place::default()
        };
        self.counters.note_place =
            Place { width: sheet.line_length(), height: place.height * 0.6, story: Story::Note, ..place };
        let width = self.rules.map_or(place.width, |rules| rules.whole_cells(place.width));
        let mut galley = Galley::new(Place { width, pitch: self.rules.map(|rules| rules.pitch), ..place });
        self.blocks(blocks, &mut galley);
        if is_last && !self.counters.endnotes.is_empty() {
            galley.add_space(USUAL_SIZE);
            galley.place.story = Story::Note;
            std::mem::take(&mut self.counters.endnotes).into_iter().for_each(|id| self.note(id, &mut galley));
        }
        Part { section, sheet, effort_of_bands, ends_page: galley.pending_break.is_some(), flow: galley.finish() }
    }

    pub(crate) fn page_color(&self) -> Option<docarc_model::Color> {
        self.document.background.filter(|_| !self.options.black_text)
    }

    pub(crate) fn setting(&self) -> Setting {
        Setting { on_dark: self.page_color().is_some_and(is_dark), preformatted: self.is_plain_text, vertical: false }
    }

    fn blocks(&mut self, blocks: &'a [Block], galley: &mut Galley<'a>) {
        let styles = &self.document.styles;
        let style_at = |index: usize| Some(&styles[blocks.get(index)?.as_paragraph()?.style]);
        for (index, block) in blocks.iter().enumerate() {
            match block {
                Block::Paragraph(paragraph) => {
                    let style = &styles[paragraph.style];
                    let neighbours = [index.checked_sub(1).and_then(style_at), style_at(index + 1)];
                    self.paragraph(paragraph, style, &styles[style.tab_stops], neighbours, galley);
                }
                Block::Table(table) => self.table(table, galley),
                _ => {}
            }
        }
    }

    /// Numbers and sets a note when it is first called, and gives its mark.
    fn call_note(&mut self, id: NoteId) -> String {
        if let Some(mark) = &self.counters.note_marks[id.index()] {
            return mark.clone();
        }
        let note = &self.document[id];
        let is_endnote = note.kind == NoteKind::Endnote;
        let mut mark = note.mark.clone();
        if mark.is_empty() {
            let number = &mut self.counters.numbered[usize::from(is_endnote)];
            *number = number.saturating_add(1);
            mark = if is_endnote { NumberFormat::LowerRoman } else { NumberFormat::Decimal }.spell(*number);
        }
        self.counters.note_marks[id.index()] = Some(mark.clone());
        if is_endnote {
            self.counters.endnotes.push(id);
        } else {
            let mut galley = Galley::new(self.counters.note_place);
            self.note(id, &mut galley);
            self.counters.footnotes[id.index()] = galley.finish();
        }
        mark
    }

    fn note(&mut self, id: NoteId, galley: &mut Galley<'a>) {
        let blocks = &self.document[id].blocks;
        galley.note_mark = self.counters.note_marks[id.index()].clone();
        galley.marks.push(Mark::NoteStart(id));
        if blocks.first().and_then(Block::as_paragraph).is_none() {
            self.paragraph(&Paragraph::default(), &ParagraphStyle::default(), &[], [None; 2], galley);
        }
        self.blocks(blocks, galley);
    }

    /// The distance between automatic tab stops. Plain text has eight columns.
    fn tab_interval(&mut self) -> f32 {
        if let Some(own) = self.document.default_tab.map(points).filter(|&interval| interval >= 1.0) {
            return own;
        }
        if !self.is_plain_text {
            return 36.0;
        }
        let look = self.text.look(CharStyleId::DEFAULT, Role::Text, self.setting());
        self.text.phrase("00000000", look).1.max(1.0)
    }
}

fn is_plain_text(document: &Document) -> bool {
    let is_bare = |style: &ParagraphStyle| {
        let mut style = *style;
        style.line_end = None;
        style == ParagraphStyle::default()
    };
    document.origin.is_some()
        && document.styles.chars().len() == 1
        && document.styles.paragraphs().all(is_bare)
        && document.body.iter().all(|block| block.as_paragraph().is_some())
}
