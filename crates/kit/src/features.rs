//! Counts what a document uses, so that a writer can report what its format lacks.

use docarc_codec::{LossKind, Report};
use docarc_model::{
    Alignment, Block, Blocks, Caps, CharStyle, Color, Direction, Document, Inline, Length, Ligatures, LineSpacing,
    NoteKind, PAGE_BREAK, ParagraphStyle, Placement, Properties, Script, Section, Sides, Strike, TabStopsId, Table,
    Underline,
};

macro_rules! features {
    ($($name:ident: $kind:ident $what:literal,)*) => {
        /// Something that a document can use and a format can lack.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Feature {
            $(#[doc = $what] $name,)*
        }

        const DESCRIPTIONS: &[(LossKind, &str)] = &[$((LossKind::$kind, $what),)*];
    };
}

features! {
    Fonts: Formatting "changes of font or size",
    Colors: Formatting "text colours and highlights",
    Underlines: Formatting "underlines",
    UnderlineKinds: Formatting "kinds and colours of underline",
    DoubleStrikes: Formatting "double strikethroughs",
    Effects: Formatting "outlined and shadowed letters",
    Caps: Formatting "display capitals",
    Scripts: Formatting "superscripts and subscripts",
    CharacterSpacing: Formatting "letter spacing and raised text",
    Ligatures: Formatting "ligature settings",
    Ruby: Text "ruby guides",
    HiddenText: Text "hidden text",
    Links: Structure "links",
    Alignment: Formatting "paragraph alignment",
    RightToLeft: Formatting "right-to-left paragraphs",
    Indents: Formatting "indents",
    LineSpacing: Formatting "line spacing",
    TabStops: Formatting "tab stops",
    ParagraphBoxes: Formatting "paragraph borders and fills",
    PageBreaks: Layout "page and column breaks",
    MergedCells: Structure "merged cells",
    NestedTables: Structure "nested tables",
    CellFills: Formatting "cell fills",
    Footnotes: Structure "footnotes",
    Endnotes: Structure "endnotes",
    Comments: Structure "comments",
    Fields: Structure "fields, which became text",
    Bookmarks: Structure "bookmarks",
    BookmarkHierarchy: Structure "the nesting of bookmarks",
    Attachments: Attachment "pictures and attachments",
    FloatingPictures: Layout "text flow around pictures",
    Crops: Formatting "cropping of pictures",
    Headers: Structure "headers and footers",
    Sections: Layout "section breaks",
    Columns: Layout "page columns",
    VerticalText: Layout "vertical writing",
    PageColor: Formatting "the page colour",
    Properties: Metadata "document properties",
    CustomProperties: Metadata "custom properties",
    UnknownData: Metadata "data from a later release of docarc",
}

impl Feature {
    /// Reports so many uses of it as lost.
    pub fn lose(self, count: u64, report: &mut Report) {
        let (kind, what) = DESCRIPTIONS[self as usize];
        report.lose_many(kind, what, count);
    }
}

/// Reports each use that the document makes of the features that a format lacks.
pub fn report_lacking(document: &Document, lacking: &[Feature], report: &mut Report) {
    let survey = Survey::of(document);
    lacking.iter().for_each(|&feature| feature.lose(survey.count(feature), report));
}

/// How often a document uses each feature.
struct Survey([u64; DESCRIPTIONS.len()]);

impl Survey {
    /// Counts in one pass over the runs.
    fn of(document: &Document) -> Self {
        let mut survey = Self([0; DESCRIPTIONS.len()]);
        let styles = &document.styles;
        // For each character style: its runs, and those of them in ordinary paragraphs.
        let mut runs = vec![(0, 0); styles.chars().len()];
        let mut paragraphs = vec![0; styles.paragraphs().len()];
        for block in document.stories().flat_map(Blocks::new) {
            if let Block::Table(table) = block {
                survey.add_table(document, table);
            }
            let Block::Paragraph(paragraph) = block else { continue };
            let style = &styles[paragraph.style];
            paragraphs[paragraph.style.index()] += u64::from(!paragraph.is_empty());
            survey.add(Feature::PageBreaks, memchr::memchr(PAGE_BREAK as u8, paragraph.text().as_bytes()).is_some(), 1);
            for span in paragraph.spans() {
                match span.inline {
                    Some(inline) => survey.add_inline(document, inline),
                    None => {
                        let counts = &mut runs[span.style.index()];
                        *counts = (counts.0 + 1, counts.1 + u64::from(style.heading == 0 && !style.preformatted));
                    }
                }
            }
        }
        let usual = styles.chars().zip(&runs).max_by_key(|(_, counts)| counts.1).map(|(style, _)| style);
        for (style, &(all, ordinary)) in styles.chars().zip(&runs) {
            // What a run leaves unset is not lost.
            let differs = usual.is_some_and(|usual| {
                style.font.or(usual.font) != usual.font
                    || style.size.zip(usual.size).is_some_and(|(own, usual)| own != usual)
            });
            survey.add(Feature::Fonts, differs && !style.code, ordinary);
            survey.add_characters(style, all);
        }
        styles.paragraphs().zip(paragraphs).for_each(|(style, count)| survey.add_paragraphs(style, count));
        document.sections().for_each(|section| survey.add_section(section));
        survey.add_attributes(document);
        survey
    }

    /// How often a feature is used.
    fn count(&self, feature: Feature) -> u64 {
        self.0[feature as usize]
    }

    fn add(&mut self, feature: Feature, used: bool, count: u64) {
        self.0[feature as usize] += u64::from(used) * count;
    }

    fn add_characters(&mut self, style: &CharStyle, runs: u64) {
        // A link's colour and underline only show that it is one.
        let linked = style.link.is_some();
        let colored = style.color.is_some_and(|color| color != Color::BLACK) && !linked;
        let unusual_line = !matches!(style.underline, Underline::None | Underline::Single);
        let colored_line = style.underline != Underline::None && style.underline_color.is_some() && !linked;
        self.add(Feature::Colors, colored || style.background.is_some_and(|fill| fill != Color::WHITE), runs);
        self.add(Feature::Underlines, style.underline != Underline::None && !linked, runs);
        self.add(Feature::UnderlineKinds, unusual_line || colored_line, runs);
        self.add(Feature::DoubleStrikes, style.strike == Strike::Double, runs);
        self.add(Feature::Effects, style.outline || style.shadow, runs);
        self.add(Feature::Caps, style.caps != Caps::None, runs);
        self.add(Feature::Scripts, style.script != Script::Normal, runs);
        self.add(Feature::CharacterSpacing, style.kerning != Length::ZERO || style.baseline != Length::ZERO, runs);
        self.add(Feature::Ligatures, style.ligatures != Ligatures::Standard, runs);
        self.add(Feature::Ruby, style.ruby.is_some(), runs);
        self.add(Feature::HiddenText, style.hidden, runs);
        self.add(Feature::Links, linked, runs);
    }

    fn add_paragraphs(&mut self, style: &ParagraphStyle, count: u64) {
        let indented = [style.start_indent, style.end_indent, style.first_line_indent] != [Length::ZERO; 3];
        let boxed = style.background.is_some() || style.borders != Sides::default();
        let ordinary = style.list.is_none() && style.quote_depth == 0 && !style.preformatted;
        self.add(Feature::Alignment, style.alignment != Alignment::Start, count);
        self.add(Feature::RightToLeft, style.direction == Direction::RightToLeft, count);
        self.add(Feature::Indents, indented && ordinary, count);
        self.add(Feature::LineSpacing, style.line_spacing != LineSpacing::Single, count);
        self.add(Feature::TabStops, style.tab_stops != TabStopsId::DEFAULT, count);
        self.add(Feature::ParagraphBoxes, boxed && ordinary, count);
        self.add(Feature::PageBreaks, style.page_break_before, count);
    }

    fn add_inline(&mut self, document: &Document, inline: Inline) {
        let feature = match inline {
            Inline::Attachment(id) => {
                self.add(Feature::FloatingPictures, document[id].placement != Placement::Inline, 1);
                self.add(Feature::Crops, document[id].crop != Sides::default(), 1);
                Feature::Attachments
            }
            Inline::Note(id) => match document[id].kind {
                NoteKind::Comment => Feature::Comments,
                NoteKind::Endnote => Feature::Endnotes,
                _ => Feature::Footnotes,
            },
            Inline::Field(_) => Feature::Fields,
            Inline::BookmarkStart(_) => Feature::Bookmarks,
            Inline::ColumnBreak => Feature::PageBreaks,
            _ => return,
        };
        self.add(feature, true, 1);
    }

    fn add_table(&mut self, document: &Document, table: &Table) {
        for cell in table.rows.iter().flat_map(|row| &row.cells) {
            self.add(Feature::MergedCells, cell.column_span > 1 || cell.row_span > 1, 1);
            self.add(Feature::NestedTables, true, cell.blocks.iter().filter_map(Block::as_table).count() as u64);
            self.add(Feature::CellFills, document.styles[cell.style].background.is_some_and(|c| c != Color::WHITE), 1);
        }
    }

    fn add_section(&mut self, section: &Section) {
        self.add(Feature::Headers, true, section.stories().filter(|story| shows_something(story)).count() as u64);
        self.add(Feature::Columns, section.columns > 1, 1);
        self.add(Feature::VerticalText, section.vertical, 1);
    }

    fn add_attributes(&mut self, document: &Document) {
        let nested = document.bookmarks.iter().filter(|bookmark| bookmark.parent.is_some()).count();
        self.add(Feature::BookmarkHierarchy, true, nested as u64);
        self.add(Feature::Sections, true, document.sections().count() as u64 - 1);
        self.add(Feature::PageColor, document.background.is_some_and(|color| color != Color::WHITE), 1);
        self.add(Feature::Properties, document.properties != Properties::default(), 1);
        self.add(Feature::CustomProperties, true, document.properties.custom.len() as u64);
        self.add(Feature::UnknownData, !document.unknown.is_empty(), 1);
    }
}

/// Whether blocks hold more than empty paragraphs.
pub fn shows_something(blocks: &[Block]) -> bool {
    let mut spans = Blocks::new(blocks).paragraphs().flat_map(|paragraph| paragraph.spans());
    spans.any(|span| !span.text.trim().is_empty() || matches!(span.inline, Some(Inline::Field(_))))
}

#[cfg(test)]
mod tests {
    use docarc_model::{CharStyleId, Paragraph};

    use super::*;

    #[test]
    fn only_used_and_lacking_features_are_reported() {
        let mut document = Document::new();
        let red = document.styles.change_char(CharStyleId::DEFAULT, |style| style.color = Color::from_hex("ff0000"));
        document.styles.change_char(red, |unused| unused.hidden = true);
        let mut paragraph = Paragraph::plain("a\u{c}");
        paragraph.push_text("b", red);
        document.body.push(paragraph.into());
        let mut report = Report::new();
        report_lacking(&document, &[Feature::Colors, Feature::HiddenText], &mut report);
        let losses: Vec<_> = report.losses().iter().map(ToString::to_string).collect();
        assert_eq!(losses, ["text colours and highlights (1)"]);
    }
}
