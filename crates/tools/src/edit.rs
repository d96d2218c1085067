//! Changes a paragraph's text under its formatting.

use std::ops::Range;

use docarc_model::{CharStyleId, Inline, OBJECT, Paragraph, Span};

/// New text for a byte range.
#[derive(Debug)]
pub(crate) struct Edit {
    pub(crate) range: Range<usize>,
    pub(crate) text: String,
}

impl Edit {
    pub(crate) fn new(range: Range<usize>, text: impl Into<String>) -> Self {
        Self { range, text: text.into() }
    }
}

/// Where a paragraph's fields show their values, which no edit may change.
pub(crate) struct Fields(Vec<Range<usize>>);

impl Fields {
    pub(crate) fn of(paragraph: &Paragraph) -> Self {
        let fields = placed_spans(paragraph).filter(|(_, span)| matches!(span.inline, Some(Inline::Field(_))));
        Self(fields.map(|(range, _)| range).filter(|range| !range.is_empty()).collect())
    }

    pub(crate) fn are_cut_by(&self, edit: &Edit) -> bool {
        let next = self.0.partition_point(|field| field.end <= edit.range.start);
        self.0.get(next).is_some_and(|field| field.start < edit.range.end)
    }
}

pub(crate) fn placed_spans(paragraph: &Paragraph) -> impl Iterator<Item = (Range<usize>, Span<'_>)> {
    paragraph.spans().scan(0, |end, span| {
        let start = std::mem::replace(end, *end + span.text.len());
        Some((start..*end, span))
    })
}

/// Makes edits, which are in order and do not overlap. Pictures, notes, fields and bookmarks all stay.
///
/// New text looks like the first character that it replaces. An insertion looks like the text before it.
pub(crate) fn apply(paragraph: &mut Paragraph, edits: Vec<Edit>) {
    if edits.is_empty() {
        return;
    }
    let fields = Fields::of(paragraph);
    let old = paragraph.take();
    let mut edits = edits.into_iter().filter(|edit| !fields.are_cut_by(edit)).peekable();
    let first_text = old.spans().find(|span| span.inline.is_none());
    let mut style = first_text.map_or(old.mark_style, |span| span.style);
    let mut done = 0;
    for (place, span) in placed_spans(&old) {
        let is_text = span.inline.is_none();
        if is_text {
            style = span.style;
            done = done.max(place.start);
        }
        let is_due = |edit: &Edit| edit.range.start < place.end || (is_text && edit.range == (place.end..place.end));
        while let Some(edit) = edits.next_if(is_due) {
            if is_text {
                paragraph.push_text(&old.text()[done.min(edit.range.start)..edit.range.start], style);
            }
            push_new(paragraph, &edit.text, style);
            done = edit.range.end;
        }
        if is_text {
            paragraph.push_text(&old.text()[done.min(place.end)..place.end], style);
        } else {
            paragraph.push_span(span);
        }
    }
    edits.for_each(|edit| push_new(paragraph, &edit.text, style));
}

/// The mark of an object is not copied, as the object itself has stayed.
fn push_new(paragraph: &mut Paragraph, text: &str, style: CharStyleId) {
    text.split(OBJECT).for_each(|piece| paragraph.push_text(piece, style));
}

/// Adds the smallest edits that put `new` for a range of `text`, so that each word keeps its look.
///
/// Words that both share at their start and end are left alone. If as many remain in each, they change one by one.
pub(crate) fn push_word_edits(text: &str, range: Range<usize>, new: &str, edits: &mut Vec<Edit>) {
    let (old, new): (Vec<_>, Vec<_>) = (words(&text[range.clone()]).collect(), words(new).collect());
    let head = old.iter().zip(&new).take_while(|(old, new)| old == new).count();
    let mut start = range.start + old[..head].iter().map(|word| word.len()).sum::<usize>();
    let (old, new) = (&old[head..], &new[head..]);
    let tail = old.iter().rev().zip(new.iter().rev()).take_while(|(old, new)| old == new).count();
    let (old, new) = (&old[..old.len() - tail], &new[..new.len() - tail]);
    if old.len() != new.len() {
        let length: usize = old.iter().map(|word| word.len()).sum();
        return edits.push(Edit::new(start..start + length, new.concat()));
    }
    for (old, new) in old.iter().zip(new) {
        if old != new {
            edits.push(Edit::new(start..start + old.len(), *new));
        }
        start += old.len();
    }
}

/// Words and single other characters. Scripts that are written without spaces have a word for each character.
fn words(mut text: &str) -> impl Iterator<Item = &str> {
    const FIRST_EAST_ASIAN: char = '\u{2e80}';
    std::iter::from_fn(move || {
        let first = text.chars().next()?;
        let end = text.find(|letter: char| !letter.is_alphanumeric() || letter >= FIRST_EAST_ASIAN);
        let (word, rest) = text.split_at(end.unwrap_or(text.len()).max(first.len_utf8()));
        text = rest;
        Some(word)
    })
}

/// Paragraphs for tests, in which `*` switches bold, `@` is a picture, `|` a bookmark and `#` a field that shows 7.
#[cfg(test)]
pub(crate) mod notation {
    use docarc_model::{AttachmentId, BookmarkId, CharStyleId, Field, Inline, Paragraph};

    pub(crate) fn parse(text: &str) -> Paragraph {
        let (mut paragraph, mut bold) = (Paragraph::default(), false);
        for character in text.chars() {
            let style = CharStyleId::from_index(bold.into());
            match character {
                '*' => bold = !bold,
                '@' => paragraph.push_inline(Inline::Attachment(AttachmentId::from_index(0)), style),
                '|' => paragraph.push_inline(Inline::BookmarkStart(BookmarkId::from_index(0)), style),
                '#' => paragraph.push_field(Field::PageNumber, "7", style),
                _ => paragraph.push_text(character.encode_utf8(&mut [0; 4]), style),
            }
        }
        paragraph
    }
}
