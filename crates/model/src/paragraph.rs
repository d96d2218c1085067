//! A paragraph: one string with a run table.

use std::ops::Range;

use smallvec::SmallVec;

use crate::{AttachmentId, BookmarkId, CharStyleId, NoteId, ParagraphStyleId, UnknownTag};

/// In a paragraph's text, a new line that starts no new paragraph.
pub const LINE_BREAK: char = '\n';
/// In a paragraph's text, a new page.
pub const PAGE_BREAK: char = '\u{c}';
/// The text of an attachment or note, so that it takes a place as a character does.
pub const OBJECT: &str = "\u{fffc}";

/// Something in a paragraph that is not typed text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Inline {
    /// A picture or attached file. Its text is [`OBJECT`].
    Attachment(AttachmentId),
    /// The mark of a footnote or endnote, or the place of a comment. Its text is [`OBJECT`].
    /// Writers raise and number the mark themselves.
    Note(NoteId),
    /// A value that is filled in on printing. Its text is the last known value, and may be empty.
    Field(Field),
    /// Where the text that a comment is about begins; it ends at the comment's `Note`. It has no text.
    CommentStart(NoteId),
    /// Where a bookmark begins. It has no text.
    BookmarkStart(BookmarkId),
    /// Where a bookmark ends, if it covers text. It has no text.
    BookmarkEnd(BookmarkId),
    /// Moves on to the next column of the page. It has no text.
    ColumnBreak,
}

impl Inline {
    /// The text that this always has, or `None` for a field.
    pub(crate) fn fixed_text(self) -> Option<&'static str> {
        match self {
            Self::Attachment(_) | Self::Note(_) => Some(OBJECT),
            Self::Field(_) => None,
            Self::CommentStart(_) | Self::BookmarkStart(_) | Self::BookmarkEnd(_) | Self::ColumnBreak => Some(""),
        }
    }
}

/// What a field shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the names say it")]
pub enum Field {
    PageNumber,
    PageCount,
    Date,
    Time,
    FileName,
    Title,
    Author,
    Subject,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Run {
    length: u32,
    pub(crate) style: CharStyleId,
    pub(crate) inline: Option<Inline>,
}

/// One run of a paragraph.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Span<'a> {
    /// The run's text.
    pub text: &'a str,
    /// Its formatting.
    pub style: CharStyleId,
    /// What it stands for, unless it is ordinary text.
    pub inline: Option<Inline>,
}

/// Styled text up to a paragraph mark. Neighbouring runs of text always differ in style.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Paragraph {
    text: String,
    /// Most paragraphs, and every line of plain text, have one run, which then needs no allocation.
    pub(crate) runs: SmallVec<[Run; 1]>,
    /// The paragraph's formatting.
    pub style: ParagraphStyleId,
    /// The formatting of the paragraph mark, which gives an empty paragraph its height and a list label its look.
    pub mark_style: CharStyleId,
    /// Its data from a later release.
    pub unknown: UnknownTag,
}

impl Paragraph {
    /// An empty paragraph.
    pub fn new(style: ParagraphStyleId) -> Self {
        Self { style, ..Self::default() }
    }

    /// A paragraph of unformatted text.
    pub fn plain(text: &str) -> Self {
        let mut paragraph = Self { text: String::with_capacity(text.len()), ..Self::default() };
        paragraph.push_text(text, CharStyleId::DEFAULT);
        paragraph
    }

    /// All the text, hidden text and [`OBJECT`] marks included, without a line end.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Whether it holds nothing at all, not even a bookmark.
    pub fn is_empty(&self) -> bool {
        self.runs.is_empty()
    }

    /// The runs in order.
    pub fn spans(&self) -> impl ExactSizeIterator<Item = Span<'_>> + Clone {
        let mut rest = self.text.as_str();
        self.runs.iter().map(move |run| {
            let (text, after) = rest.split_at(run.length as usize);
            rest = after;
            Span { text, style: run.style, inline: run.inline }
        })
    }

    /// Appends text.
    #[inline]
    pub fn push_text(&mut self, text: &str, style: CharStyleId) {
        if text.is_empty() {
            return;
        }
        let Ok(length) = u32::try_from(text.len()) else { return self.push_halves(text, style) };
        self.text.push_str(text);
        match self.runs.last_mut() {
            Some(last) if last.style == style && last.inline.is_none() && last.length <= u32::MAX - length => {
                last.length += length;
            }
            _ => self.runs.push(Run { length, style, inline: None }),
        }
    }

    #[cold]
    fn push_halves(&mut self, text: &str, style: CharStyleId) {
        let (first, second) = text.split_at(text.floor_char_boundary(text.len() / 2));
        self.push_text(first, style);
        self.push_text(second, style);
    }

    /// Appends an attachment, note, marker or a field without a value.
    pub fn push_inline(&mut self, inline: Inline, style: CharStyleId) {
        self.push_run(inline.fixed_text().unwrap_or(""), style, inline);
    }

    /// Appends a field with its last known value.
    pub fn push_field(&mut self, field: Field, value: &str, style: CharStyleId) {
        self.push_run(value, style, Inline::Field(field));
    }

    /// Appends a run of another paragraph of the same document.
    pub fn push_span(&mut self, span: Span<'_>) {
        match span.inline {
            None => self.push_text(span.text, span.style),
            Some(inline) => self.push_run(inline.fixed_text().unwrap_or(span.text), span.style, inline),
        }
    }

    fn push_run(&mut self, text: &str, style: CharStyleId, inline: Inline) {
        let text = &text[..text.floor_char_boundary(u32::MAX as usize)];
        self.text.push_str(text);
        self.runs.push(Run { length: text.len() as u32, style, inline: Some(inline) });
    }

    /// Appends all the runs of another paragraph of the same document.
    pub fn append(&mut self, other: &Self) {
        other.spans().for_each(|span| self.push_span(span));
    }

    /// Moves the content into a paragraph of just its size, and keeps this one's buffers for the next.
    pub fn take(&mut self) -> Self {
        let taken = Self { text: self.text.clone(), runs: SmallVec::from_slice(&self.runs), ..*self };
        self.text.clear();
        self.runs.clear();
        taken
    }

    /// A copy of a byte range of the text, with its formatting. A field that is cut becomes text.
    /// A marker belongs to the range that it starts; markers at the very end belong to a range that reaches it.
    ///
    /// # Panics
    /// If the range is not on character boundaries.
    pub fn slice(&self, range: Range<usize>) -> Self {
        let mut part = Self { mark_style: self.mark_style, unknown: self.unknown, ..Self::new(self.style) };
        let mut start = 0;
        for span in self.spans() {
            let end = start + span.text.len();
            let (from, to) = (start.max(range.start), end.min(range.end));
            if (from, to) == (start, end) && (start < range.end || range.end == self.text.len()) {
                part.push_span(span);
            } else if from < to {
                part.push_text(&self.text[from..to], span.style);
            }
            start = end;
        }
        part
    }

    /// Removes a byte range of the text. Bookmarks and other markers in it stay.
    ///
    /// # Panics
    /// If the range is not on character boundaries.
    pub fn remove(&mut self, range: Range<usize>) {
        let old = self.take();
        let mut start = 0;
        for span in old.spans() {
            let end = start + span.text.len();
            if span.text.is_empty() || end <= range.start || start >= range.end {
                self.push_span(span);
            } else {
                self.push_text(&old.text[start..range.start.max(start)], span.style);
                self.push_text(&old.text[range.end.min(end)..end], span.style);
            }
            start = end;
        }
    }

    /// Removes the runs from a byte offset on, and cuts the one that holds it.
    ///
    /// # Panics
    /// If the offset is not on a character boundary.
    pub fn truncate(&mut self, length: usize) {
        let mut end = self.text.len();
        self.text.truncate(length);
        while end > length
            && let Some(last) = self.runs.pop()
        {
            end -= last.length as usize;
            if end < length {
                self.runs.push(Run { length: (length - end) as u32, inline: None, ..last });
            }
        }
    }

    /// Gives each run the style that `restyle` answers for its present one.
    pub fn restyle(&mut self, mut restyle: impl FnMut(CharStyleId) -> CharStyleId) {
        let old = self.take();
        old.spans().for_each(|span| self.push_span(Span { style: restyle(span.style), ..span }));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const PLAIN: CharStyleId = CharStyleId::DEFAULT;
    const BOLD: CharStyleId = CharStyleId::from_index(1);
    const MARK: Inline = Inline::BookmarkStart(BookmarkId::from_index(0));

    fn sample() -> Paragraph {
        let mut paragraph = Paragraph::plain("ab");
        paragraph.push_text("c", PLAIN);
        paragraph.push_inline(MARK, PLAIN);
        paragraph.push_text("déf", BOLD);
        paragraph
    }

    fn texts(paragraph: &Paragraph) -> Vec<&str> {
        paragraph.spans().map(|span| span.text).collect()
    }

    #[test]
    fn runs_of_one_style_merge() {
        assert_eq!(texts(&sample()), ["abc", "", "déf"]);
    }

    #[test]
    fn slices_join_to_the_whole() {
        let whole = sample();
        for at in [0, 1, 3, 4, 6] {
            let mut joined = whole.slice(0..at);
            joined.append(&whole.slice(at..7));
            assert_eq!(joined, whole, "cut at {at}");
        }
    }

    #[test]
    fn removing_text_keeps_bookmarks() {
        let mut paragraph = sample();
        paragraph.remove(1..6);
        assert_eq!(texts(&paragraph), ["a", "", "f"]);
    }
}
