//! Sorts, reverses and thins out paragraphs. Tables and section breaks stay, and divide them into groups.

use std::num::NonZeroUsize;

use docarc_codec::Result;
use docarc_model::{Block, OBJECT, Paragraph};

use crate::spacing::{self, BLANKS};
use crate::{Class, Conversion, Dictionary, Pattern};

/// What paragraphs are sorted by.
#[derive(Clone, Copy, Debug, Default)]
pub struct SortOptions<'a> {
    /// The first field of the key, and the last unless it runs to the end.
    pub fields: Option<(NonZeroUsize, Option<NonZeroUsize>)>,
    /// What divides fields, if not runs of blanks.
    pub separator: Option<char>,
    /// The character of the key at which comparing starts.
    pub column: Option<NonZeroUsize>,
    /// Compares the number that starts the key.
    pub numeric: bool,
    /// Puts the greatest first.
    pub descending: bool,
    /// Capitals equal small letters.
    pub ignore_case: bool,
    /// Full-width forms equal half-width ones.
    pub ignore_width: bool,
    /// Compares Japanese readings.
    pub readings: Option<&'a Dictionary>,
}

impl SortOptions<'_> {
    fn key(&self, text: &str) -> String {
        let mut key = text.replace(OBJECT, "");
        if let Some((first, last)) = self.fields {
            let fields: Vec<_> = match self.separator {
                Some(separator) => key.split(separator).collect(),
                None => key.split(BLANKS).filter(|field| !field.is_empty()).collect(),
            };
            let end = last.map_or(fields.len(), |last| last.get().min(fields.len()));
            key = fields.get(first.get() - 1..end).unwrap_or_default().join("\0");
        }
        if let Some(column) = self.column {
            key = key.chars().skip(column.get() - 1).collect();
        }
        if self.ignore_width || self.numeric || self.readings.is_some() {
            key = Conversion::HalfWidth(&Class::ALL).convert(&key);
            key = Conversion::FullWidth(&[Class::Katakana]).convert(&key);
        }
        if let Some(dictionary) = self.readings {
            key = dictionary.sort_key(&key);
        }
        if self.ignore_case { key.to_lowercase() } else { key }
    }
}

/// As in sort, a key that starts with no number counts as zero.
fn leading_number(key: &str) -> f64 {
    let key = key.trim_start_matches(BLANKS);
    let digits_from = |at: usize| key.len() - key[at..].trim_start_matches(|digit: char| digit.is_ascii_digit()).len();
    let whole = digits_from(usize::from(key.starts_with('-')));
    let end = if key[whole..].starts_with('.') { digits_from(whole + 1) } else { whole };
    key[..end].parse().unwrap_or(0.0) + 0.0
}

fn groups(blocks: &mut [Block]) -> impl Iterator<Item = &mut [Block]> {
    blocks.split_mut(|block| block.as_paragraph().is_none())
}

/// Sorts by code point. Equal paragraphs keep their order.
pub fn sort(blocks: &mut [Block], options: &SortOptions<'_>) {
    for group in groups(blocks) {
        let keyed = |block: &mut Block| {
            let key = options.key(block.as_paragraph().map_or("", Paragraph::text));
            let block = std::mem::replace(block, Paragraph::default().into());
            if options.numeric { (leading_number(&key), String::new(), block) } else { (0.0, key, block) }
        };
        let mut sorted: Vec<_> = group.iter_mut().map(keyed).collect();
        sorted.sort_by(|one, other| {
            let order = one.0.total_cmp(&other.0).then_with(|| one.1.cmp(&other.1));
            if options.descending { order.reverse() } else { order }
        });
        group.iter_mut().zip(sorted).for_each(|(place, (.., block))| *place = block);
    }
}

/// Puts the last paragraph first.
pub fn reverse(blocks: &mut [Block]) {
    groups(blocks).for_each(<[Block]>::reverse);
}

/// Removes paragraphs whose text repeats the one before, unless they hold a picture or note. Their bookmarks move up.
/// With `count`, each that remains starts with its number of occurrences and a tab.
pub fn remove_duplicates(blocks: &mut Vec<Block>, count: bool) {
    let mut kept: Vec<(Block, usize)> = Vec::new();
    for block in blocks.drain(..) {
        match (kept.last_mut(), &block) {
            (Some((Block::Paragraph(first), times)), Block::Paragraph(next))
                if first.text() == next.text() && !next.text().contains(OBJECT) =>
            {
                next.spans().filter(|span| span.text.is_empty()).for_each(|marker| first.push_span(marker));
                *times += 1;
            }
            _ => kept.push((block, 1)),
        }
    }
    for (mut block, times) in kept {
        if let (Block::Paragraph(paragraph), true) = (&mut block, count) {
            spacing::insert_at_start(paragraph, format!("{times}\t"));
        }
        blocks.push(block);
    }
}

/// Each match as a paragraph of its own, with its formatting.
pub fn extract(paragraph: &Paragraph, pattern: &Pattern) -> Result<Vec<Paragraph>> {
    let spans: Vec<_> = crate::edit::placed_spans(paragraph).collect();
    let copy = |range: std::ops::Range<usize>| {
        let mut copy = Paragraph::new(paragraph.style);
        let from_first = &spans[spans.partition_point(|(place, _)| place.end <= range.start)..];
        for (place, span) in from_first.iter().take_while(|(place, _)| place.start < range.end) {
            let text = &paragraph.text()[place.start.max(range.start)..place.end.min(range.end)];
            if text == OBJECT { copy.push_span(*span) } else { copy.push_text(text, span.style) }
        }
        copy
    };
    Ok(pattern.find(paragraph.text())?.into_iter().filter(|range| !range.is_empty()).map(copy).collect())
}
