//! Blocks that HTML and Markdown have, and that the model spells as paragraphs.

use docarc_model::{Length, ParagraphStyle, Sides};

/// Whether an empty paragraph of this style is a horizontal rule.
pub fn is_rule(style: &ParagraphStyle) -> bool {
    style.borders.bottom.is_some() && Sides { bottom: None, ..style.borders } == Sides::default()
}

/// Whether two neighbouring paragraphs are lines of one code block.
pub fn continues_code(before: &ParagraphStyle, next: &ParagraphStyle) -> bool {
    let key = |style: &ParagraphStyle| (style.preformatted, style.code_language, style.quote_depth);
    let same_item = next.list.map(|item| (item.level, item.continuation)) == before.list.map(|item| (item.level, true));
    // Space that only the last line has ends the block.
    let apart = before.space_after > Length::ZERO && next.space_after != before.space_after;
    key(before) == key(next) && same_item && !apart
}
