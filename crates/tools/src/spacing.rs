//! Prefixes, tabs and the spaces at the ends of lines.

use docarc_model::{LINE_BREAK, Paragraph};
use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

use crate::edit::{self, Edit};

pub(crate) const BLANKS: [char; 3] = [' ', '\t', '\u{3000}'];

/// The pieces between line breaks, with their offsets.
pub(crate) fn rows(text: &str) -> impl Iterator<Item = (usize, &str)> {
    text.split(LINE_BREAK).scan(0, |next, row| Some((std::mem::replace(next, *next + row.len() + 1), row)))
}

/// The column after a grapheme that starts at `column`.
pub(crate) fn advance(column: usize, grapheme: &str, tab: usize) -> usize {
    match grapheme {
        "\t" => (column + 1).next_multiple_of(tab.max(1)),
        // Half-width voicing marks join a grapheme, yet take a cell of their own.
        _ if grapheme.ends_with(['ﾞ', 'ﾟ']) => column + grapheme.chars().count(),
        _ => column + grapheme.width(),
    }
}

/// The columns that a text takes, with a stop every `tab` columns.
pub fn display_width(text: &str, tab: usize) -> usize {
    text.graphemes(true).fold(0, |column, grapheme| advance(column, grapheme, tab))
}

/// The length of the start of a text that fits into so many columns.
pub fn column_offset(text: &str, columns: usize, tab: usize) -> usize {
    let mut column = 0;
    let beyond = text.grapheme_indices(true).find(|(_, grapheme)| {
        column = advance(column, grapheme, tab);
        column > columns
    });
    beyond.map_or(text.len(), |(at, _)| at)
}

/// Makes the edits that `find` adds for each row, at offsets within the row.
pub(crate) fn edit_rows(paragraph: &mut Paragraph, find: impl Fn(&str, &mut Vec<Edit>)) {
    let mut edits = Vec::new();
    for (start, row) in rows(paragraph.text()) {
        let earlier = edits.len();
        find(row, &mut edits);
        edits[earlier..].iter_mut().for_each(|edit| edit.range = start + edit.range.start..start + edit.range.end);
    }
    edit::apply(paragraph, edits);
}

/// Puts text before each line.
pub fn add_prefix(paragraph: &mut Paragraph, prefix: &str) {
    edit_rows(paragraph, |_, edits| edits.push(Edit::new(0..0, prefix)));
}

/// Takes one prefix off each line that has it, even without the prefix's last spaces.
pub fn remove_prefix(paragraph: &mut Paragraph, prefix: &str) {
    edit_rows(paragraph, |row, edits| {
        let found = [prefix, prefix.trim_end_matches(BLANKS)].into_iter().find(|prefix| row.starts_with(prefix));
        edits.extend(found.map(|prefix| Edit::new(0..prefix.len(), "")));
    });
}

/// Takes up to `columns` off each line's indent.
pub fn shift_left(paragraph: &mut Paragraph, columns: usize, tab: usize) {
    edit_rows(paragraph, |row, edits| {
        let indent = &row[..row.len() - row.trim_start_matches(BLANKS).len()];
        let whole = column_offset(indent, columns, tab);
        // Tabs that stay keep their width only if they move by whole stops.
        if whole == indent.len() || (columns.is_multiple_of(tab) && display_width(&indent[..whole], tab) == columns) {
            edits.push(Edit::new(0..whole, ""));
        } else {
            edits.push(Edit::new(0..indent.len(), " ".repeat(display_width(indent, tab) - columns)));
        }
    });
}

/// Removes tabs and spaces of either width from the start of each line.
pub fn trim_start(paragraph: &mut Paragraph) {
    edit_rows(paragraph, |row, edits| edits.push(Edit::new(0..row.len() - row.trim_start_matches(BLANKS).len(), "")));
}

/// Removes them from the end of each line.
pub fn trim_end(paragraph: &mut Paragraph) {
    edit_rows(paragraph, |row, edits| edits.push(Edit::new(row.trim_end_matches(BLANKS).len()..row.len(), "")));
}

/// Puts spaces for tabs, with a stop every `tab` columns.
pub fn expand_tabs(paragraph: &mut Paragraph, tab: usize) {
    edit_rows(paragraph, |row, edits| {
        let mut column = 0;
        for (at, grapheme) in row.grapheme_indices(true) {
            let next = advance(column, grapheme, tab);
            if grapheme == "\t" {
                edits.push(Edit::new(at..at + 1, " ".repeat(next - column)));
            }
            column = next;
        }
    });
}

/// Puts a tab for two or more columns of spaces that end at a stop.
pub fn unexpand_tabs(paragraph: &mut Paragraph, tab: usize) {
    edit_rows(paragraph, |row, edits| {
        let (mut column, mut blank_from) = (0, None);
        for (at, grapheme) in row.grapheme_indices(true) {
            blank_from = grapheme.ends_with(BLANKS).then(|| blank_from.unwrap_or((at, column)));
            column = advance(column, grapheme, tab);
            if let Some((start, first)) = blank_from.take_if(|_| column.is_multiple_of(tab))
                && column - first > 1
                && column - first <= tab
            {
                edits.push(Edit::new(start..at + grapheme.len(), "\t"));
            }
        }
    });
}

pub(crate) fn insert_at_start(paragraph: &mut Paragraph, text: String) {
    edit::apply(paragraph, vec![Edit::new(0..0, text)]);
}
