//! The print system: fills pages line by line, as a printer with fixed spacing did.

use docarc_codec::{Limits, LossKind, Report, Result};
use docarc_model::{Document, Length, LineSpacing};

use super::line::{self, Glyph};
use super::script::{Action, Step};
use super::values::Values;
use super::{LINE_HEIGHT, set_paper, type_style};

/// A title and the empty line below it. They are taken from the space between pages, which is never less.
const TITLE_LINES: usize = 2;
const LAST_PAGE_NUMBER: usize = 255;

/// A paragraph for each line of paper.
pub(super) fn print(steps: &[Step<'_>], number: usize, limits: &Limits, report: &mut Report) -> Result<Document> {
    let mut printer = Printer { number, ..Printer::default() };
    let (mut records, mut most_records) = (0, 0);
    for (index, Step { action, values, record }) in steps.iter().enumerate() {
        if std::mem::replace(&mut most_records, values.records) != values.records {
            records = 0;
        }
        let stop = match *action {
            Action::Text { .. } if most_records > 0 && records == most_records => Some("the print length"),
            Action::Stop => Some("the stop"),
            Action::Rejected(_) => Some("the error"),
            Action::LinesBack(lines) if lines > printer.row => Some("the error"),
            _ => None,
        };
        if let Some(cause) = stop {
            let left = steps[index..].iter().filter(|step| matches!(step.action, Action::Text { .. })).count();
            report.lose_many(LossKind::Text, format!("records after {cause} at record {record}"), left as u64);
            break;
        }
        records += usize::from(matches!(action, Action::Text { .. }));
        printer.follow(action, values);
        limits.check_expansion(printer.padding as u64)?;
    }
    Ok(printer.finish())
}

#[derive(Default)]
struct Printer {
    document: Document,
    title: Option<Vec<Glyph>>,
    /// The number of the next page to begin.
    number: usize,
    /// The values when the page on the platen began, and those of the first page.
    page: Option<Values>,
    first_page: Option<Values>,
    heading: Vec<Vec<Glyph>>,
    rows: Vec<Vec<Glyph>>,
    row: usize,
    /// The empty lines between the last page and the next.
    gap: usize,
    padding: usize,
    widest: Length,
}

impl Printer {
    fn follow(&mut self, action: &Action<'_>, values: &Values) {
        match *action {
            Action::Text { markup, is_centred } => self.record(&line::glyphs(markup), is_centred, values),
            Action::Title(title) => self.title = Some(line::glyphs(title)),
            Action::PageNumber(number) => self.number = number,
            Action::LinesBack(lines) => self.row -= lines,
            Action::NewPage => {
                self.begin_page(values);
                self.end_page(values);
            }
            Action::Comment(_) | Action::Stop | Action::Rejected(_) => {}
        }
    }

    fn record(&mut self, glyphs: &[Glyph], is_centred: bool, values: &Values) {
        if is_centred {
            return self.line(glyphs, values.margin + (values.line_length - glyphs.len()) / 2, values);
        }
        let lines = line::wrap(glyphs, values.room());
        for (index, &line) in lines.iter().enumerate() {
            let justified = (values.justifies && index + 1 < lines.len()).then(|| line::justify(line, values.room()));
            self.line(justified.as_deref().unwrap_or(line), values.margin + values.indent, values);
        }
    }

    fn line(&mut self, glyphs: &[Glyph], column: usize, values: &Values) {
        if self.row >= values.page_length {
            self.end_page(values);
        }
        self.begin_page(values);
        self.rows.resize(self.rows.len().max(self.row + 1), Vec::new());
        strike(&mut self.rows[self.row], column, glyphs);
        self.row += values.line_spacing;
    }

    fn begin_page(&mut self, values: &Values) {
        if self.page.is_some() {
            return;
        }
        self.page = Some(*values);
        self.first_page.get_or_insert(*values);
        if let Some(title) = &self.title {
            let number = line::glyphs(self.number.to_string().as_bytes());
            let shown = &title[..title.len().min(values.line_length - number.len() - 1)];
            self.heading = vec![Vec::new(); TITLE_LINES];
            strike(&mut self.heading[0], values.margin, shown);
            strike(&mut self.heading[0], values.margin + values.line_length - number.len(), &number);
        }
        self.number = self.number % LAST_PAGE_NUMBER + 1;
    }

    fn end_page(&mut self, values: &Values) {
        let Some(page) = self.page.take() else { return };
        let Self { document, heading, rows, gap, .. } = self;
        let plain = type_style(document, &page);
        let spacing = LineSpacing::Exact(Length::from_points(LINE_HEIGHT));
        let (used, first) = (heading.len() + rows.len(), (!document.body.is_empty()).then_some(*gap));
        let lines = std::iter::repeat_n(Vec::new(), *gap).chain(heading.drain(..)).chain(rows.drain(..));
        for (index, row) in lines.chain((used == 0).then(Vec::new)).enumerate() {
            self.widest = self.widest.max(page.width(row.len()));
            let mut paragraph = line::paragraph(&row, plain, &mut document.styles);
            paragraph.style = document.styles.change_paragraph(paragraph.style, |style| {
                (style.line_spacing, style.page_break_before) = (spacing, first == Some(index));
            });
            document.body.push(paragraph.into());
        }
        *gap = (values.page_length + values.page_spacing).saturating_sub(used.max(1));
        self.padding += *gap;
        self.row = 0;
    }

    fn finish(mut self) -> Document {
        let first = self.first_page.unwrap_or(Values::DEFAULT);
        self.end_page(&first);
        set_paper(
            &mut self.document,
            self.widest.max(first.width(first.margin + first.line_length)),
            &first,
            Length::ZERO,
        );
        self.document
    }
}

/// Prints over what is on a line. A plain space leaves no mark.
fn strike(row: &mut Vec<Glyph>, column: usize, glyphs: &[Glyph]) {
    for (at, &glyph) in (column..).zip(glyphs).filter(|&(_, &glyph)| glyph != Glyph::SPACE) {
        row.resize(row.len().max(at + 1), Glyph::SPACE);
        row[at] = glyph;
    }
}
