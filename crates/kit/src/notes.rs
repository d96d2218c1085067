//! Tidies a note's text for the model.

use docarc_model::Block;

/// Removes what word processors put before a note's text: its own mark if that was typed, and a space or tab.
pub fn strip_leading_mark(blocks: &mut [Block], mark: &str) {
    if let Some(Block::Paragraph(first)) = blocks.first_mut() {
        let text = first.text();
        let rest = text.trim_start_matches([' ', '\t']);
        let rest = rest.strip_prefix(mark).unwrap_or(rest).trim_start_matches([' ', '\t']);
        first.remove(0..text.len() - rest.len());
    }
}
