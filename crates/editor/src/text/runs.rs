//! Cuts paragraphs exactly. Offsets cannot tell the sides of a marker apart, so changes count in units:
//! a byte of ordinary text is one, and so is an attachment, a field or a marker.

use docarc_model::{Paragraph, Span};

pub(super) fn units_of(span: Span<'_>) -> usize {
    if span.inline.is_some() { 1 } else { span.text.len() }
}

pub(super) fn units(paragraph: &Paragraph) -> usize {
    paragraph.spans().map(units_of).sum()
}

/// The units before a byte offset, with or without the markers that stand at it.
pub(super) fn units_before(paragraph: &Paragraph, mut offset: usize, with_markers: bool) -> usize {
    let mut count = 0;
    for span in paragraph.spans() {
        if offset < span.text.len() || (offset == 0 && !with_markers) {
            return count + if span.inline.is_some() { 0 } else { offset };
        }
        offset -= span.text.len();
        count += units_of(span);
    }
    count
}

/// A paragraph's formatting without its content.
pub(super) fn shell(paragraph: &Paragraph) -> Paragraph {
    let mut shell = Paragraph::new(paragraph.style);
    (shell.mark_style, shell.unknown) = (paragraph.mark_style, paragraph.unknown);
    shell
}

/// Both halves keep the formatting. `None` if there is no such place.
pub(super) fn split(paragraph: &Paragraph, mut at: usize) -> Option<(Paragraph, Paragraph)> {
    let (mut head, mut tail) = (shell(paragraph), shell(paragraph));
    for span in paragraph.spans() {
        if at == 0 {
            tail.push_span(span);
        } else if at >= units_of(span) {
            head.push_span(span);
        } else {
            let (first, second) = span.text.split_at_checked(at)?;
            head.push_text(first, span.style);
            tail.push_text(second, span.style);
        }
        at = at.saturating_sub(units_of(span));
    }
    (at == 0).then_some((head, tail))
}

/// The runs alone, without paragraph formatting.
pub(super) fn content(paragraph: &Paragraph) -> Paragraph {
    let mut content = Paragraph::default();
    content.append(paragraph);
    content
}
