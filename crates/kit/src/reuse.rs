//! Bounds what a file holds once and uses often, since most writers spell it out at each use.

use docarc_codec::{Error, Limits, Result};
use docarc_model::{Block, Blocks, CharStyle, Document, Inline, Paragraph, ParagraphStyle, Table};
use rustc_hash::FxHashSet;

/// Up to this many bytes, a use costs no more than its markup does.
const ORDINARY_BYTES: usize = 256;
const BYTES_PER_OBJECT: usize = 64;
/// Word allows no more in a paragraph.
const ORDINARY_TAB_STOPS: usize = 64;
/// For each row and cell of a table, spans may cover this many places for nothing.
const ORDINARY_COVERED_PLACES: u64 = 8;
const MOST_REPEATED_PICTURE_BYTES: usize = 128 << 20;

/// The part of a style's or list level's markup that counts when a reader parses it again.
/// What office suites write is short enough to cost nothing.
pub fn excess_of_definition(bytes: usize) -> u64 {
    bytes.saturating_sub(32 << 10) as u64
}

/// Fails if long links, names, labels, guides or notes are used so often that they pass [`Limits::expansion`].
pub fn check_text(document: &Document, limits: &Limits) -> Result<()> {
    let mut weights = Weights::of(document);
    if weights.are_all_zero() {
        return Ok(());
    }
    let in_notes: Vec<_> = document.notes.iter().map(|note| weights.of_story(&note.blocks)).collect();
    weights.notes.iter_mut().zip(in_notes).for_each(|(weight, inside)| *weight = weight.saturating_add(inside));
    let total = sum(document.stories().map(|story| weights.of_story(story)));
    limits.check_expansion(total.saturating_sub(sum(weights.tables().flatten().copied())))
}

/// Fails if cells reach into so many rows, or make so many columns, that they pass [`Limits::expansion`].
pub fn check_spans(document: &Document, limits: &Limits) -> Result<()> {
    let mut added = 0_u64;
    for table in document.stories().flat_map(Blocks::new).filter_map(Block::as_table) {
        let cells = || table.rows.iter().flat_map(|row| &row.cells);
        let free = (table.rows.len() + cells().count()) as u64 * ORDINARY_COVERED_PLACES;
        added = added.saturating_add(places_under_tall_cells(table).saturating_sub(free));
        // Counting the columns visits those places, so they are checked first.
        limits.check_expansion(added)?;
        if cells().any(|cell| u64::from(cell.column_span) > ORDINARY_COVERED_PLACES) {
            added += (table.column_count().saturating_sub(table.columns.len()) as u64).saturating_sub(free);
        }
    }
    limits.check_expansion(added)
}

fn places_under_tall_cells(table: &Table) -> u64 {
    sum(table.rows.iter().rev().zip(0..).flat_map(|(row, rows_below)| {
        row.cells.iter().map(move |cell| u64::from(cell.row_span.saturating_sub(1)).min(rows_below))
    }))
}

/// Fails if pictures are shown too often for a format that stores each showing apart.
pub fn check_pictures(document: &Document) -> Result<()> {
    if document.attachments.is_empty() {
        return Ok(());
    }
    let (mut shown, mut repeated) = (FxHashSet::default(), 0_usize);
    for span in document.stories().flat_map(|story| Blocks::new(story).paragraphs()).flat_map(Paragraph::spans) {
        if let Some(Inline::Attachment(id)) = span.inline
            && !shown.insert(document[id].data.as_ptr())
        {
            repeated = repeated.saturating_add(document[id].data.len());
        }
    }
    if repeated <= MOST_REPEATED_PICTURE_BYTES {
        return Ok(());
    }
    Err(Error::over_limit("the size in bytes of the pictures that are shown again", MOST_REPEATED_PICTURE_BYTES)
        .with_hint("this format stores a picture each time that it is shown; docx, odt and rtfd store it once"))
}

/// What one use of each entry of a document's tables counts for.
struct Weights {
    chars: Vec<u64>,
    paragraphs: Vec<u64>,
    attachments: Vec<u64>,
    notes: Vec<u64>,
}

impl Weights {
    fn of(document: &Document) -> Self {
        let chars: Vec<_> = document.styles.chars().map(|style| excess(char_bytes(document, style))).collect();
        let paragraphs = document.styles.paragraphs().map(|style| paragraph_weight(document, style, &chars)).collect();
        let attachments = document.attachments.iter().map(|one| {
            excess(one.name.len() + one.media_type.len() + one.alt_text.len() + one.url.as_ref().map_or(0, String::len))
        });
        let notes = document.notes.iter().map(|note| {
            let text = crate::flow::weight(&note.blocks).saturating_sub((ORDINARY_BYTES / BYTES_PER_OBJECT) as u64);
            text + excess(note.mark.len() + note.author.len())
        });
        Self { chars, paragraphs, attachments: attachments.collect(), notes: notes.collect() }
    }

    fn tables(&self) -> impl Iterator<Item = &Vec<u64>> {
        [&self.chars, &self.paragraphs, &self.attachments, &self.notes].into_iter()
    }

    fn are_all_zero(&self) -> bool {
        self.tables().flatten().all(|&weight| weight == 0)
    }

    fn of_story(&self, story: &[Block]) -> u64 {
        sum(Blocks::new(story).paragraphs().flat_map(|paragraph| {
            let own = self.paragraphs[paragraph.style.index()] + self.chars[paragraph.mark_style.index()];
            let runs = paragraph.spans().map(|span| {
                self.chars[span.style.index()].saturating_add(match span.inline {
                    Some(Inline::Attachment(id)) => self.attachments[id.index()],
                    Some(Inline::Note(id)) => self.notes[id.index()],
                    _ => 0,
                })
            });
            runs.chain([own])
        }))
    }
}

fn sum(weights: impl Iterator<Item = u64>) -> u64 {
    weights.fold(0, u64::saturating_add)
}

fn excess(bytes: usize) -> u64 {
    (bytes.saturating_sub(ORDINARY_BYTES) / BYTES_PER_OBJECT) as u64
}

fn char_bytes(document: &Document, style: &CharStyle) -> usize {
    let styles = &document.styles;
    let names = [style.name, style.language, style.link].into_iter().flatten().map(|id| styles[id].len());
    let fonts = [style.font, style.east_asian_font, style.complex_font].into_iter().flatten();
    names.chain(fonts.map(|id| styles[id].family.len())).chain(style.ruby.map(|id| document[id].len())).sum()
}

fn paragraph_weight(document: &Document, style: &ParagraphStyle, chars: &[u64]) -> u64 {
    let styles = &document.styles;
    let names = [style.name, style.code_language].into_iter().flatten().map(|id| styles[id].len());
    let level = style.list.map(|item| document[item.list].level(item.level));
    let label_style = level.and_then(|level| level.label_style).map_or(0, |id| chars[id.index()]);
    let tab_stops = styles[style.tab_stops].len().saturating_sub(ORDINARY_TAB_STOPS) as u64;
    excess(names.chain(level.map(|level| level.template.len())).sum()) + label_style + tab_stops
}

#[cfg(test)]
mod tests {
    use docarc_model::{Attachment, Cell, CharStyleId, Note, NoteKind, Row};

    use super::*;

    fn using(mut document: Document, times: usize, add: impl Fn(&mut Paragraph)) -> Document {
        let mut paragraph = Paragraph::default();
        add(&mut paragraph);
        document.body = vec![paragraph.into(); times];
        document
    }

    fn passes(document: &Document) -> bool {
        let mut limits = Limits::default();
        limits.expansion = 1000;
        check_text(document, &limits).is_ok()
    }

    #[test]
    fn a_long_link_may_be_used_once_and_a_short_one_often() {
        let linked = |length, times| {
            let mut document = Document::new();
            let link = document.styles.intern_name(&"x".repeat(length));
            let style = document.styles.change_char(CharStyleId::DEFAULT, |style| style.link = Some(link));
            passes(&using(document, times, |paragraph| paragraph.push_text("a", style)))
        };
        assert_eq!([linked(100_000, 1), linked(300, 5000), linked(100_000, 2)], [true, true, false]);
    }

    #[test]
    fn a_note_counts_each_time_that_it_is_referred_to_again() {
        let noted = |times| {
            let mut document = Document::new();
            let blocks = vec![Paragraph::plain(&"x".repeat(100_000)).into()];
            let note = Inline::Note(document.add_note(Note::new(NoteKind::Footnote, blocks)));
            passes(&using(document, times, |paragraph| paragraph.push_inline(note, CharStyleId::DEFAULT)))
        };
        assert_eq!([noted(1), noted(2)], [true, false]);
    }

    #[test]
    fn a_tall_cell_counts_in_each_row_that_it_reaches() {
        let passes = |cells, rows| {
            let (mut tall, mut document, mut limits) = (Cell::default(), Document::new(), Limits::default());
            (tall.row_span, limits.expansion) = (u32::MAX, 1000);
            let mut table = Table::new(vec![Row::default(); rows]);
            table.rows[0].cells = vec![tall; cells];
            let outer = Table::new(vec![Row::new(vec![Cell::new(vec![table.into()])])]);
            document.body = vec![outer.into()];
            check_spans(&document, &limits).is_ok()
        };
        assert_eq!([passes(8, 10_000), passes(10_000, 2), passes(100, 100)], [true, true, false]);
    }

    #[test]
    fn a_wide_cell_counts_for_the_columns_that_it_makes() {
        let passes = |cells, rows| {
            let (mut wide, mut document, mut limits) = (Cell::default(), Document::new(), Limits::default());
            (wide.column_span, limits.expansion) = (500, 1000);
            document.body = vec![Table::new(vec![Row::new(vec![wide; cells]); rows]).into()];
            check_spans(&document, &limits).is_ok()
        };
        assert_eq!([passes(1, 100), passes(100, 1)], [true, false]);
    }

    #[test]
    fn a_picture_counts_each_time_that_it_is_shown_again() {
        let shown = |times| {
            let mut document = Document::new();
            let picture = Inline::Attachment(document.add_attachment(Attachment::new("", "", vec![0; 1 << 20])));
            check_pictures(&using(document, times, |paragraph| paragraph.push_inline(picture, CharStyleId::DEFAULT)))
        };
        assert_eq!([shown(129).is_ok(), shown(130).is_ok()], [true, false]);
    }
}
