//! Writes a record for each paragraph, after a command line wherever the print values change.

use std::fmt::Write;

use docarc_codec::text::TextSink;
use docarc_codec::{Choice, LossKind, Output, Report, Result, WriteOptions};
use docarc_encoding::{Encoding, LineEnd};
use docarc_kit::features::{Feature, report_lacking, shows_something};
use docarc_model::{
    Alignment, Block, Blocks, Document, Field, Inline, LINE_BREAK, Length, LineSpacing, NoteId, NoteKind, Numbering,
    PAGE_BREAK, Paragraph, ParagraphStyle, Section, SectionStart, Table, Underline,
};

use super::LINE_HEIGHT;
use super::line::{self, BOLD, UNDERLINE};
use super::script::NUMBER_ROOM;
use super::values::{CARRIAGE, SHORTEST_LINE, Values};

#[rustfmt::skip]
const LACKING: &[Feature] = {
    use Feature::*;
    &[
        Fonts, Colors, UnderlineKinds, Effects, Caps, Scripts, CharacterSpacing, Ligatures, Ruby, HiddenText, Links,
        RightToLeft, TabStops, ParagraphBoxes, CellFills, Footnotes, Endnotes, Bookmarks, Attachments, Columns,
        VerticalText, PageColor, Properties, UnknownData,
    ]
};
/// An underline that starts and ends at once keeps a period or a dollar sign from starting the record.
const GUARD: &str = "__";

pub(super) fn write(document: &Document, options: &WriteOptions, report: &mut Report) -> Result<Vec<u8>> {
    report_lacking(document, LACKING, report);
    let mut writer = Writer {
        document,
        report,
        text: String::new(),
        values: None,
        page: Values::DEFAULT,
        commands: String::new(),
        row: 0,
        numbering: Numbering::new(&document.lists),
        notes: Vec::new(),
    };
    writer.section(&document.section);
    document.body.iter().for_each(|block| writer.block(block));
    for (index, id) in std::mem::take(&mut writer.notes).into_iter().enumerate() {
        let labels = std::iter::once(format!("[{}] ", index + 1)).chain(std::iter::repeat(String::new()));
        for (paragraph, label) in Blocks::new(&document[id].blocks).paragraphs().zip(labels) {
            writer.paragraph(paragraph, label, writer.page);
        }
    }
    if writer.values.is_none() {
        writer.set(writer.page);
    }
    let text = writer.text;
    encode(&text, document, options, report)
}

fn encode(text: &str, document: &Document, options: &WriteOptions, report: &mut Report) -> Result<Vec<u8>> {
    let (mut ascii, mut bytes) = (options.clone(), Vec::new());
    (ascii.encoding, ascii.line_end, ascii.bom) =
        (Choice::Use(Encoding::ASCII), Choice::Use(LineEnd::Lf), Choice::Use(false));
    let mut output = Output::stream(&mut bytes);
    let mut sink = TextSink::new(document, &ascii, &mut output)?;
    sink.write(text)?;
    sink.finish(report)
        .map_err(|error| error.with_hint("Electric Pencil has only ASCII; --substitute writes ? for them"))?;
    Ok(bytes)
}

struct Writer<'a> {
    document: &'a Document,
    report: &'a mut Report,
    text: String,
    /// What the commands so far have set.
    values: Option<Values>,
    /// The values of a paragraph that has no formatting.
    page: Values,
    /// What the next command line must say besides values.
    commands: String,
    /// How many lines the page has.
    row: usize,
    numbering: Numbering<'a>,
    notes: Vec<NoteId>,
}

fn characters(length: Length) -> usize {
    (length.points() / Values::DEFAULT.width(1).points()).round() as usize
}

impl Writer<'_> {
    fn block(&mut self, block: &Block) {
        match block {
            Block::Paragraph(paragraph) => self.paragraph(paragraph, String::new(), self.page),
            Block::Table(table) => self.table(table),
            Block::SectionBreak(section) => self.section(section),
            _ => {}
        }
    }

    fn new_page(&mut self) {
        self.text.push(PAGE_BREAK);
        self.row = 0;
    }

    fn section(&mut self, section: &Section) {
        if !self.text.is_empty() && section.start != SectionStart::Continuous {
            self.new_page();
        }
        if section.paper.is_some() {
            let (margins, lines) =
                (section.margins_or_default(), |length: Length| (length.points() / LINE_HEIGHT).round() as usize);
            self.page.line_length = characters(section.text_width()).clamp(SHORTEST_LINE, CARRIAGE);
            self.page.page_spacing = lines(margins.top + margins.bottom).clamp(2, 20);
            self.page.page_length =
                lines(section.paper_or_default().height).saturating_sub(self.page.page_spacing).clamp(1, 72);
        }
        if let Some(number) = section.first_page_number {
            let _ = write!(self.commands, " N{}", number.clamp(1, 255));
        }
        let has_title = self.title(section);
        let stories = section.stories().filter(|story| shows_something(story)).count();
        self.report.lose_many(LossKind::Structure, "headers and footers", (stories - usize::from(has_title)) as u64);
    }

    /// A header of one short paragraph is a title. The page number is always at its right.
    fn title(&mut self, section: &Section) -> bool {
        let [Block::Paragraph(header)] = &section.header.default[..] else { return false };
        let mut words = Paragraph::default();
        header
            .spans()
            .filter(|span| span.inline != Some(Inline::Field(Field::PageNumber)))
            .for_each(|span| words.push_span(span));
        words.truncate(words.text().trim_end().len());
        let fits = words.text().chars().count() + NUMBER_ROOM <= self.values.unwrap_or(Values::DEFAULT).line_length;
        let starts_page = self.text.is_empty() || self.text.ends_with(PAGE_BREAK);
        let has_title = fits && starts_page && shows_something(&section.header.default);
        if has_title {
            let markup = self.markup(&words, String::new(), &mut Vec::new());
            let _ = writeln!(self.text, "${}", markup.replace([LINE_BREAK, PAGE_BREAK, '\t'], " "));
        }
        has_title
    }

    /// Writes a command line if anything changes. Lengths are set in an order in which no step is refused.
    fn set(&mut self, new: Values) {
        let mut line = if self.values.is_none() { " D".to_owned() } else { String::new() };
        let old = self.values.replace(new).unwrap_or(Values::DEFAULT);
        let fields = |values: Values| {
            let Values { margin, indent, line_length, page_length, page_spacing, line_spacing, justifies, .. } = values;
            [margin, indent, line_length, page_length, page_spacing, line_spacing, justifies.into()]
        };
        let mut changes: Vec<_> = "MILGASJ".chars().zip(fields(old).into_iter().zip(fields(new))).collect();
        changes
            .sort_by_key(|&(letter, (old, new))| if "MI".contains(letter) { if new < old { 0 } else { 2 } } else { 1 });
        for (letter, (_, value)) in changes.into_iter().filter(|(_, (old, new))| old != new) {
            let _ = write!(line, " {letter}{value}");
        }
        line += &std::mem::take(&mut self.commands);
        if !line.is_empty() {
            let _ = writeln!(self.text, ".{}", line.trim_start());
        }
    }

    fn values_of(&mut self, style: &ParagraphStyle, frame: Values) -> Values {
        let line_length = frame.line_length.saturating_sub(characters(style.end_indent)).max(SHORTEST_LINE);
        let start = style.start_indent + style.first_line_indent.min(Length::ZERO);
        let line_spacing = match style.line_spacing {
            LineSpacing::Percent(percent) => ((usize::from(percent) + 50) / 100).clamp(1, 5),
            _ => 1,
        };
        let mut lose = |what, lost: bool| self.report.lose_many(LossKind::Formatting, what, lost.into());
        lose("line spacing", style.line_spacing != LineSpacing::multiple(line_spacing as f64));
        lose("hanging indents", style.first_line_indent < Length::ZERO);
        lose("right alignment", style.alignment == Alignment::End);
        lose("space between paragraphs", style.space_before.max(style.space_after) > Length::ZERO);
        let indent = characters(start).min(line_length - SHORTEST_LINE);
        let values =
            Values { line_length, indent, line_spacing, justifies: style.alignment == Alignment::Justify, ..frame };
        match style.alignment {
            Alignment::Center => {
                Values { margin: frame.margin + indent, line_length: values.room(), indent: 0, ..values }
            }
            _ => values,
        }
    }

    fn paragraph(&mut self, paragraph: &Paragraph, mut start: String, frame: Values) {
        let style = &self.document.styles[paragraph.style];
        if style.page_break_before && !self.text.is_empty() && !self.text.ends_with(PAGE_BREAK) {
            self.new_page();
        }
        start += &" ".repeat(characters(style.first_line_indent).min(SHORTEST_LINE));
        if let Some(label) = style.list.and_then(|item| self.numbering.next_label(item)) {
            self.push_text(if label.text.is_ascii() { &label.text } else { "*" }, &mut start);
            start.push(' ');
        }
        let (values, mut comments) = (self.values_of(style, frame), Vec::new());
        let markup = self.markup(paragraph, start, &mut comments);
        for comment in comments {
            self.set(values);
            let _ = writeln!(self.text, "..{comment}");
        }
        for (index, page) in markup.split(PAGE_BREAK).enumerate() {
            if index > 0 {
                self.new_page();
            }
            let records = page.split(LINE_BREAK).filter(|_| !page.is_empty() || markup.is_empty());
            records.for_each(|record| self.record(record, style.alignment == Alignment::Center, values));
        }
    }

    fn record(&mut self, markup: &str, is_centred: bool, values: Values) {
        let shown: Vec<_> = markup.chars().map(|character| u8::try_from(character).unwrap_or(b'?')).collect();
        let glyphs = line::glyphs(&shown);
        let fits = glyphs.len() < values.line_length;
        self.report.lose_many(LossKind::Formatting, "the centring of long paragraphs", (is_centred && !fits).into());
        self.commands += if is_centred && fits { " C" } else { "" };
        self.set(values);
        self.text.extend([if markup.starts_with(['.', '$']) { GUARD } else { "" }, markup, "\n"]);
        for _ in line::wrap(&glyphs, values.room()) {
            self.row = if self.row >= values.page_length { 0 } else { self.row } + values.line_spacing;
        }
    }

    /// The text with its marks of emphasis, which are closed before each line or page break.
    fn markup(&mut self, paragraph: &Paragraph, mut markup: String, comments: &mut Vec<String>) -> String {
        let (document, mut open) = (self.document, [false; 2]);
        let mut switch = |markup: &mut String, wanted: [bool; 2]| {
            let marks = [BOLD, UNDERLINE].into_iter().zip(std::mem::replace(&mut open, wanted)).zip(wanted);
            markup.extend(marks.filter(|((_, was), is)| was != is).map(|((mark, _), _)| char::from(mark)));
        };
        for span in paragraph.spans().filter(|span| !document.styles[span.style].hidden) {
            let look = &document.styles[span.style];
            match span.inline {
                Some(Inline::Note(id)) if document[id].kind == NoteKind::Comment => {
                    let texts = Blocks::new(&document[id].blocks).paragraphs().map(Paragraph::text);
                    comments.extend(texts.map(|text| text.replace(|c: char| c.is_control() || c == '\u{fffc}', " ")));
                }
                Some(Inline::Note(id)) => {
                    self.notes.push(id);
                    let _ = write!(markup, "[{}]", self.notes.len());
                }
                None | Some(Inline::Field(_)) => {
                    self.report.lose_many(
                        LossKind::Structure,
                        "fields, which became text",
                        span.inline.is_some().into(),
                    );
                    let slants = look.italic || look.strike != Default::default();
                    self.report.lose_many(LossKind::Formatting, "italics and strikethroughs", slants.into());
                    for piece in span.text.split_inclusive([LINE_BREAK, PAGE_BREAK]) {
                        let text = piece.trim_end_matches([LINE_BREAK, PAGE_BREAK]);
                        switch(&mut markup, [look.bold, look.underline != Underline::None]);
                        self.push_text(text, &mut markup);
                        if text.len() < piece.len() {
                            switch(&mut markup, [false; 2]);
                            markup.push_str(&piece[text.len()..]);
                        }
                    }
                }
                Some(_) => {}
            }
        }
        switch(&mut markup, [false; 2]);
        markup
    }

    fn push_text(&mut self, text: &str, markup: &mut String) {
        markup.extend(text.chars().map(|character| {
            let (stand_in, what) = match character {
                '_' => ('-', "underscores, which became hyphens"),
                '|' => ('!', "vertical bars, which became exclamation marks"),
                _ if character.is_control() && character != '\t' => (' ', "control characters"),
                _ => return character,
            };
            self.report.lose(LossKind::Characters, what);
            stand_in
        }));
    }

    fn table(&mut self, table: &Table) {
        let widths = table.column_widths(Values::DEFAULT.width(self.page.line_length));
        let widths: Vec<_> = widths.into_iter().map(characters).collect();
        let left = characters(table.indent);
        let fits =
            widths.iter().all(|&width| width >= SHORTEST_LINE) && left + widths.iter().sum::<usize>() <= CARRIAGE;
        let is_bare = |cell: &docarc_model::Cell| self.document.styles[cell.style].borders == Default::default();
        let is_columns = fits && table.rows.len() == 1 && table.rows[0].cells.iter().all(is_bare);
        let mut is_kept = is_columns;
        for row in &table.rows {
            let cells: Vec<Vec<_>> =
                row.cells.iter().map(|cell| Blocks::new(&cell.blocks).paragraphs().collect()).collect();
            if !(fits && cells.len() == widths.len() && self.columns(&cells, left, &widths)) {
                is_kept = false;
                cells.into_iter().flatten().for_each(|paragraph| self.paragraph(paragraph, String::new(), self.page));
            }
        }
        self.report.lose_many(LossKind::Structure, "tables, which became columns or paragraphs", (!is_kept).into());
    }

    /// Prints cells side by side by winding the paper back, unless they might not fit on a page.
    fn columns(&mut self, cells: &[Vec<&Paragraph>], mut margin: usize, widths: &[usize]) -> bool {
        let heights =
            cells.iter().zip(widths).map(|(cell, &width)| cell.iter().map(|own| self.most_lines(own, width)).sum());
        let most: usize = heights.max().unwrap_or(0).max(1);
        if most > self.page.page_length {
            return false;
        }
        if self.row + most > self.page.page_length {
            self.new_page();
        }
        let (top, mut bottom, mut frame) = (self.row, self.row, self.page);
        for (cell, &width) in cells.iter().zip(widths) {
            if self.row > top {
                let _ = write!(self.commands, " ^{}", self.row - top);
            }
            (self.row, frame.margin, frame.line_length) = (top, margin, width);
            cell.iter().for_each(|paragraph| self.paragraph(paragraph, String::new(), frame));
            (bottom, margin) = (bottom.max(self.row), margin + width);
        }
        (self.row..bottom).for_each(|_| self.record("", false, frame));
        true
    }

    /// A bound on a paragraph's lines. Any two lines in a row hold more than one line's room.
    fn most_lines(&self, paragraph: &Paragraph, width: usize) -> usize {
        let (style, text) = (&self.document.styles[paragraph.style], paragraph.text());
        if style.page_break_before || text.contains(PAGE_BREAK) {
            return self.page.page_length + 1;
        }
        let room =
            width.saturating_sub(characters(style.start_indent) + characters(style.end_indent)).max(SHORTEST_LINE);
        let length = text.len() + line::TAB_WIDTH * text.matches('\t').count() + SHORTEST_LINE;
        let spacing =
            if let LineSpacing::Percent(percent) = style.line_spacing { usize::from(percent).div_ceil(100) } else { 1 };
        (2 * length / room + 1 + text.matches(LINE_BREAK).count()) * spacing.max(1)
    }
}
