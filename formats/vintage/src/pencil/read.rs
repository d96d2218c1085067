//! Turns records into paragraphs that can flow again.

use docarc_codec::{LossKind, Report};
use docarc_model::{
    Alignment, Block, Cell, Document, Field, Inline, Length, LineSpacing, Note, NoteKind, Paragraph, Row, Section,
    SectionStart, TabAlignment, TabLeader, TabStop, Table,
};

use super::script::{Action, Step};
use super::values::Values;
use super::{LINE_HEIGHT, line, set_paper, type_style};

pub(super) fn read(steps: &[Step<'_>], report: &mut Report) -> Document {
    let texts = || steps.iter().filter(|step| matches!(step.action, Action::Text { .. })).map(|step| step.values);
    let first = texts().next().unwrap_or(Values::DEFAULT);
    let right_edge = |values: Values| values.width(values.margin + values.line_length);
    let mut builder =
        Builder { width: texts().map(right_edge).fold(right_edge(first), Length::max), ..Builder::default() };
    let edge = Length::from_points(first.page_spacing as f64 * LINE_HEIGHT / 2.0);
    set_paper(&mut builder.document, builder.width, &first, edge);
    builder.section = builder.document.section.clone();
    let page = |values: Values| (values.page_length, values.page_spacing);
    report.lose_many(LossKind::Layout, "changes of page length", texts().any(|own| page(own) != page(first)).into());
    steps.iter().for_each(|step| builder.follow(step, report));
    builder.finish()
}

/// A record on the page, which a later `^` may still move into a column.
struct Placed {
    paragraph: Paragraph,
    values: Values,
    lines: usize,
}

#[derive(Default)]
struct Builder {
    document: Document,
    width: Length,
    /// The page setup for what follows, and whether the document has it yet.
    section: Section,
    section_changed: bool,
    starts_page: bool,
    comments: Vec<Inline>,
    /// The records since the last page break or group of columns.
    flow: Vec<Placed>,
    /// The columns before the one in `flow`.
    columns: Vec<Vec<Placed>>,
}

impl Builder {
    fn follow(&mut self, step: &Step<'_>, report: &mut Report) {
        let values = &step.values;
        match step.action {
            Action::Text { markup, is_centred } => self.record(&line::glyphs(markup), is_centred, values),
            Action::Title(title) => self.title(title, values),
            Action::PageNumber(number) => {
                (self.section.first_page_number, self.section_changed) = (Some(number as i32), true)
            }
            Action::LinesBack(lines) => self.start_column(lines, report),
            Action::Comment(text) => {
                let text = Paragraph::plain(String::from_utf8_lossy(text).trim());
                self.comments
                    .push(Inline::Note(self.document.add_note(Note::new(NoteKind::Comment, vec![text.into()]))));
            }
            Action::NewPage => {
                if self.starts_page {
                    self.record(&[], false, values);
                }
                self.flush();
                self.starts_page = true;
            }
            Action::Rejected(markup) => {
                report.lose(LossKind::Formatting, "print commands with errors");
                markup.into_iter().for_each(|markup| self.record(&line::glyphs(markup), false, values));
            }
            Action::Stop => {}
        }
    }

    fn title(&mut self, title: &[u8], values: &Values) {
        let plain = type_style(&mut self.document, values);
        let styles = &mut self.document.styles;
        let mut header = line::paragraph(&line::glyphs(title), plain, styles);
        header.push_text("\t", plain);
        header.push_field(Field::PageNumber, "1", plain);
        let stops = styles.intern_tab_stops(&[TabStop::new(self.width, TabAlignment::End, TabLeader::None)]);
        header.style = styles.change_paragraph(header.style, |style| style.tab_stops = stops);
        (self.section.header.default, self.section_changed) = (vec![header.into()], true);
    }

    fn record(&mut self, glyphs: &[line::Glyph], is_centred: bool, values: &Values) {
        // The columns end where the text goes back to the left.
        if !self.columns.is_empty() && self.flow.first().is_some_and(|top| values.margin < top.values.margin) {
            self.flush();
        }
        if std::mem::take(&mut self.section_changed) {
            self.start_section();
        }
        let plain = type_style(&mut self.document, values);
        let mut paragraph = line::paragraph(glyphs, plain, &mut self.document.styles);
        self.comments.drain(..).for_each(|comment| paragraph.push_inline(comment, plain));
        paragraph.style = self.document.styles.change_paragraph(paragraph.style, |style| {
            style.start_indent = values.width(values.margin + if is_centred { 0 } else { values.indent });
            style.end_indent = self.width - values.width(values.margin + values.line_length);
            style.line_spacing = LineSpacing::multiple(values.line_spacing as f64);
            style.page_break_before = std::mem::take(&mut self.starts_page);
            style.alignment = match (is_centred, values.justifies) {
                (true, _) => Alignment::Center,
                (_, true) => Alignment::Justify,
                _ => Alignment::Start,
            };
        });
        let lines = if is_centred { 1 } else { line::wrap(glyphs, values.room()).len() };
        self.flow.push(Placed { paragraph, values: *values, lines: lines * values.line_spacing });
    }

    fn start_section(&mut self) {
        self.flush();
        let mut section = self.section.clone();
        self.section.first_page_number = None;
        if self.document.body.is_empty() {
            self.document.section = section;
        } else {
            section.start =
                if std::mem::take(&mut self.starts_page) { SectionStart::NewPage } else { SectionStart::Continuous };
            self.document.body.push(section.into());
        }
    }

    fn start_column(&mut self, lines: usize, report: &mut Report) {
        let (mut top, mut height) = (self.flow.len(), 0);
        while top > 0 && (height < lines || !self.columns.is_empty()) {
            top -= 1;
            height += self.flow[top].lines;
        }
        report.lose_many(LossKind::Layout, "the heights at which columns start", (height != lines).into());
        let column = self.flow.split_off(top);
        self.document.body.extend(self.flow.drain(..).map(|placed| Block::from(placed.paragraph)));
        self.columns.extend(Some(column).filter(|column| !column.is_empty()));
    }

    /// Columns side by side are the cells of a table.
    fn flush(&mut self) {
        let flow = std::mem::take(&mut self.flow);
        if self.columns.is_empty() {
            return self.document.body.extend(flow.into_iter().map(|placed| Block::from(placed.paragraph)));
        }
        let mut columns = std::mem::take(&mut self.columns);
        columns.extend(Some(flow).filter(|flow| !flow.is_empty()));
        let left_of = |column: &[Placed]| column[0].values.width(column[0].values.margin);
        columns.sort_by_key(|column| left_of(column));
        let edges: Vec<_> = columns.iter().map(|column| left_of(column)).chain([self.width]).collect();
        let cells =
            columns.into_iter().zip(edges.windows(2)).map(|(column, edges)| self.cell(column, edges[0], edges[1]));
        let mut table = Table::new(vec![Row::new(cells.collect())]);
        table.columns = edges.windows(2).map(|edges| (edges[1] - edges[0]).max(Values::DEFAULT.width(1))).collect();
        table.indent = edges[0];
        self.document.body.push(table.into());
    }

    fn cell(&mut self, column: Vec<Placed>, left: Length, right: Length) -> Cell {
        let blocks = column.into_iter().map(|Placed { mut paragraph, .. }| {
            paragraph.style = self.document.styles.change_paragraph(paragraph.style, |style| {
                style.start_indent = (style.start_indent - left).max(Length::ZERO);
                style.end_indent = (style.end_indent - (self.width - right)).max(Length::ZERO);
            });
            Block::from(paragraph)
        });
        Cell::new(blocks.collect())
    }

    fn finish(mut self) -> Document {
        if !self.comments.is_empty() || self.section_changed {
            self.record(&[], false, &self.flow.last().map_or(Values::DEFAULT, |last| last.values));
        }
        self.flush();
        self.document
    }
}
