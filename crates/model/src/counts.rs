//! How long a document is.

use crate::{Document, Inline, LINE_BREAK, Paragraph};

/// Counts of the body's text. Notes, headers, hidden text and list labels are left out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counts {
    /// Unicode characters, with tabs and one for each line end.
    pub characters: u64,
    /// Characters other than control characters.
    pub visible_characters: u64,
    /// Strings of letters, digits and underscores, and strings of full-width letters.
    pub words: u64,
    /// Paragraphs, and the line breaks inside them.
    pub lines: u64,
    /// Paragraphs, empty ones included.
    pub paragraphs: u64,
    /// About the size in Shift JIS: one byte for a character below U+0100, and two for any other.
    pub sjis_bytes: u64,
}

#[derive(Clone, Copy, PartialEq)]
enum Class {
    Separator,
    Narrow,
    Wide,
}

impl Class {
    fn of(character: char, before: Self) -> Self {
        match character {
            // Apostrophes, soft hyphens and combining marks stay in their word.
            '\'' | '’' | '\u{ad}' | '\u{300}'..='\u{36f}' | '\u{3099}' | '\u{309a}' => before,
            '_' => Self::Narrow,
            _ if !character.is_alphanumeric() => Self::Separator,
            '\u{2e80}'..='\u{d7ff}' | '\u{f900}'..='\u{faff}' | '\u{ff01}'..='\u{ff60}' | '\u{20000}'.. => Self::Wide,
            _ => Self::Narrow,
        }
    }
}

impl Counts {
    fn add_character(&mut self, character: char) {
        self.characters += 1;
        self.visible_characters += u64::from(!character.is_control());
        self.lines += u64::from(character == LINE_BREAK);
        self.sjis_bytes += if character < '\u{100}' { 1 } else { 2 };
    }
}

impl Document {
    /// Counts the body's characters, words, lines and paragraphs.
    pub fn counts(&self) -> Counts {
        let mut counts = self.counts_of(self.paragraphs());
        if counts.paragraphs > 0 && self.origin.as_ref().is_some_and(|origin| origin.unterminated) {
            counts.characters -= 1;
            counts.sjis_bytes -= 1;
        }
        counts
    }

    /// Counts some paragraphs that have this document's styles, each with its line end.
    pub fn counts_of<'a>(&self, paragraphs: impl IntoIterator<Item = &'a Paragraph>) -> Counts {
        let mut counts = Counts::default();
        for paragraph in paragraphs {
            let mut before = Class::Separator;
            let spans = paragraph.spans().filter(|span| matches!(span.inline, None | Some(Inline::Field(_))));
            for character in spans.filter(|span| !self.styles[span.style].hidden).flat_map(|span| span.text.chars()) {
                let class = Class::of(character, before);
                counts.words += u64::from(class != before && class != Class::Separator);
                counts.add_character(character);
                before = class;
            }
            counts.add_character(LINE_BREAK);
            counts.paragraphs += 1;
        }
        counts
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_string_of_full_width_letters_is_one_word() {
        let mut document = Document::new();
        document.body = vec![Paragraph::plain("it's\ta_b\n日本語abc。").into(), Paragraph::default().into()];
        let expected =
            Counts { characters: 18, visible_characters: 14, words: 4, lines: 3, paragraphs: 2, sjis_bytes: 22 };
        assert_eq!(document.counts(), expected);
    }
}
