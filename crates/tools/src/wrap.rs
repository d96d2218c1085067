//! Hard wrapping by display width, with the Japanese line-break rules, and its undoing.

use docarc_model::{Block, LINE_BREAK, Paragraph};
use unicode_segmentation::UnicodeSegmentation;

use crate::edit::{self, Edit};
use crate::spacing::{BLANKS, advance, edit_rows, rows};

const TAB: usize = 8;
const HANGING: &str = "、。，．､｡";
const CLOSING: &str = "）」』】〕〉》］｝’”｣)]}！？!?,.";
const OPENING: &str = "（「『【〔〈《［｛‘“｢([{";
const JOINING: &str = "・：；:;･ゝゞヽヾ々〻゛゜‐〜～";
const SMALL_KANA: &str = "ぁぃぅぇぉっゃゅょゎゕゖァィゥェォッャュョヮヵヶーｧｨｩｪｫｯｬｭｮｰ";

/// Where a line may not break.
#[derive(Clone, Debug, Default)]
pub struct BreakRules {
    /// Characters that may not start a line.
    pub no_start: String,
    /// Characters that may not end a line.
    pub no_end: String,
    /// Characters that are not parted from a repeat of themselves.
    pub no_split: String,
    /// Characters that may stand past the margin, instead of pushing the one before them to the next line.
    pub hanging: String,
}

impl BreakRules {
    /// Keeps punctuation and brackets with their text.
    pub fn simple() -> Self {
        Self { no_start: [HANGING, CLOSING].concat(), no_end: OPENING.to_owned(), ..Self::default() }
    }

    /// Also keeps repeat marks and colons off the start of a line, and dashes and leaders whole.
    pub fn standard() -> Self {
        Self { no_start: [HANGING, CLOSING, JOINING].concat(), no_split: "―—…‥".to_owned(), ..Self::simple() }
    }

    /// Also keeps small kana, the long-vowel mark and units with their text.
    pub fn strict() -> Self {
        let no_start = [HANGING, CLOSING, JOINING, SMALL_KANA, "％%℃°′″"].concat();
        Self { no_start, no_end: [OPENING, "￥＄￡¥$£＃"].concat(), ..Self::standard() }
    }

    /// The full stops and commas that usually hang.
    pub const USUALLY_HANGING: &str = HANGING;

    fn allow_break(&self, before: &str, after: &str) -> bool {
        let is_in = |set: &str, grapheme: &str| grapheme.starts_with(|character| set.contains(character));
        if before.ends_with(BLANKS) {
            return true;
        }
        let is_forbidden = is_in(&self.no_start, after)
            || is_in(&self.no_end, before)
            || (before == after && is_in(&self.no_split, after));
        !is_forbidden && (before.starts_with(is_unspaced) || after.starts_with(is_unspaced))
    }
}

/// Whether it is of Chinese or Japanese, which put no spaces between words.
fn is_unspaced(character: char) -> bool {
    matches!(character, '\u{2e80}'..='\u{312f}' | '\u{3190}'..='\u{9fff}' | '\u{f900}'..='\u{faff}'
        | '\u{ff00}'..='\u{ff9f}' | '\u{ffe0}'..='\u{ffe6}' | '\u{20000}'..='\u{3ffff}')
}

/// Inserts line breaks so that lines take at most `width` columns. What cannot be broken stays whole.
pub fn wrap(paragraph: &mut Paragraph, width: usize, rules: &BreakRules) {
    edit_rows(paragraph, |row, edits| {
        let mut start = 0;
        while let Some(length) = first_line(&row[start..], width, rules) {
            let end = start + row[start..start + length].trim_end_matches(BLANKS).len();
            start += length;
            edits.push(Edit::new(end..start, LINE_BREAK));
        }
    });
}

/// Where the second line starts, if one is needed.
fn first_line(text: &str, width: usize, rules: &BreakRules) -> Option<usize> {
    let (mut column, mut before, mut last_chance, mut has_text) = (0, "", None, false);
    for (at, grapheme) in text.grapheme_indices(true) {
        let next = advance(column, grapheme, TAB);
        if !grapheme.ends_with(BLANKS) {
            if has_text && rules.allow_break(before, grapheme) {
                last_chance = Some(at);
            }
            let hangs = column <= width && rules.hanging.contains(grapheme);
            if next > width && !hangs && last_chance.is_some() {
                return last_chance;
            }
            has_text = true;
        }
        (column, before) = (next, grapheme);
    }
    None
}

/// Removes the line breaks between lines that are not blank, and the indents after them.
pub fn unwrap(paragraph: &mut Paragraph) {
    let (text, mut edits) = (paragraph.text(), Vec::new());
    for ((start, row), (next_start, next)) in rows(text).zip(rows(text).skip(1)) {
        let (left, right) = (row.trim_end_matches(BLANKS), next.trim_start_matches(BLANKS));
        if !left.is_empty() && !right.is_empty() {
            let joint = if left.ends_with(is_unspaced) || right.starts_with(is_unspaced) { "" } else { " " };
            edits.push(Edit::new(start + left.len()..next_start + next.len() - right.len(), joint));
        }
    }
    edit::apply(paragraph, edits);
}

/// Makes one paragraph with line breaks of neighbours that are not blank, as plain text needs before [`unwrap`].
pub fn join_lines(blocks: &mut Vec<Block>) {
    let is_blank = |paragraph: &Paragraph| paragraph.text().trim_end_matches(BLANKS).is_empty();
    blocks.dedup_by(|next, first| match (first, next) {
        (Block::Paragraph(first), Block::Paragraph(next)) if !is_blank(first) && !is_blank(next) => {
            first.push_text("\n", first.mark_style);
            first.append(next);
            true
        }
        _ => false,
    });
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::edit::notation::parse;

    #[track_caller]
    fn check(before: &str, width: usize, rules: &BreakRules, after: &str) {
        let mut paragraph = parse(before);
        wrap(&mut paragraph, width, rules);
        assert_eq!(paragraph, parse(after));
        unwrap(&mut paragraph);
        assert_eq!(paragraph, parse(before));
    }

    #[test]
    fn words_stay_whole() {
        check(
            "  a *red apple* incomprehensible b",
            7,
            &BreakRules::standard(),
            "  a *red\napple*\nincomprehensible\nb",
        );
    }

    #[test]
    fn japanese_is_pushed_out_or_hangs() {
        let hanging = BreakRules { hanging: HANGING.to_owned(), ..BreakRules::standard() };
        check("あいう。えお", 6, &BreakRules::standard(), "あい\nう。え\nお");
        check("あいう。えお", 6, &hanging, "あいう。\nえお");
        check("あいう。」え", 6, &hanging, "あい\nう。」\nえ");
        check("あい「う」", 6, &BreakRules::simple(), "あい\n「う」");
        check("あいきゃく", 6, &BreakRules::standard(), "あいき\nゃく");
        check("あいきゃく", 6, &BreakRules::strict(), "あい\nきゃく");
        check("ｶﾞｷﾞｸﾞ", 4, &BreakRules::simple(), "ｶﾞｷﾞ\nｸﾞ");
    }
}
