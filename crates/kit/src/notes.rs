//! Tidies a note and its mark for the model.

use docarc_model::{Block, CharStyleId, Script, Styles};

/// The formatting of a note's mark without what Word adds to every mark, which writers add again.
pub fn mark_style(style: CharStyleId, styles: &mut Styles) -> CharStyleId {
    styles.change_char(style, |style| (style.script, style.name, style.hidden) = (Script::Normal, None, false))
}

/// Removes what word processors put before a note's text: its own mark if that was typed, and a space or tab.
pub fn strip_leading_mark(blocks: &mut [Block], mark: &str) {
    if let Some(Block::Paragraph(first)) = blocks.first_mut() {
        let text = first.text();
        let rest = text.trim_start_matches([' ', '\t']);
        let rest = rest.strip_prefix(mark).unwrap_or(rest).trim_start_matches([' ', '\t']);
        first.remove(0..text.len() - rest.len());
    }
}
