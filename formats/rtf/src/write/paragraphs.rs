//! Paragraphs and their formatting.

use docarc_model::{
    Alignment, Direction, Length, LineSpacing, Paragraph, ParagraphStyle, Styles, TabAlignment, TabLeader,
};

use super::header::font_number;
use super::markup::Markup;
use super::palette::Palette;
use super::{Writer, characters};

impl Writer<'_> {
    /// `mark` ends the paragraph: `\par`, `\cell` or nothing.
    pub(super) fn paragraph(&mut self, paragraph: &Paragraph, depth: usize, mark: &str) {
        let styles = &self.document.styles;
        let (style, named) = (&styles[paragraph.style], self.sheet.style_of(paragraph.style));
        self.out.word(r"\pard\plain\s", self.sheet.index_of(paragraph.style));
        self.out.flag(r"\intbl", depth > 0).optional(r"\itap", Some(depth).filter(|&depth| depth > 0));
        if let Some(item) = style.list {
            self.out.word(r"\ls", item.list.index() + 1).word(r"\ilvl", item.level);
        }
        formatting(style, Some(&named.paragraph), styles, self.palette, &mut self.out);
        characters::cancel(&named.chars, &mut self.out);
        // Repeating some of the named style tells readers not to take the rest. LibreOffice needs these two for links.
        self.out.optional(r"\f", named.chars.font.map(font_number)).word(r"\fs", characters::half_points(&named.chars));
        let label = style.list.and_then(|item| self.numbering.next_label(item));
        if let Some(label) = label.filter(|label| !label.text.is_empty()) {
            self.out
                .raw(r"{\listtext")
                .append(&self.char_words[paragraph.mark_style.index()])
                .text(&label.text)
                .raw(r"\tab}");
        }
        if let Some(note_mark) = self.note_mark.take() {
            self.out.append(&note_mark);
        }
        self.runs(paragraph);
        if !mark.is_empty() {
            self.out.raw("{").append(&self.char_words[paragraph.mark_style.index()]).raw(mark).raw("}\n");
        }
    }
}

/// What differs from `\pard`, and what differs from the named style even if it is the default.
pub(super) fn formatting(
    style: &ParagraphStyle,
    named: Option<&ParagraphStyle>,
    styles: &Styles,
    palette: &Palette,
    out: &mut Markup,
) {
    let named = named.unwrap_or(style);
    let mirrored = style.direction == Direction::RightToLeft;
    out.flag(r"\rtlpar", mirrored).flag(r"\ltrpar", !mirrored && named.direction == Direction::RightToLeft);
    out.raw(match (style.alignment, mirrored) {
        (Alignment::Center, _) => r"\qc",
        (Alignment::Justify, _) => r"\qj",
        (Alignment::End, false) | (Alignment::Start, true) => r"\qr",
        _ => r"\ql",
    });
    let (start, end) = if mirrored { (r"\ri", r"\li") } else { (r"\li", r"\ri") };
    let lengths = [
        (r"\fi", style.first_line_indent, named.first_line_indent),
        (start, style.start_indent, named.start_indent),
        (end, style.end_indent, named.end_indent),
        (r"\sb", style.space_before, named.space_before),
        (r"\sa", style.space_after, named.space_after),
    ];
    for (position, (word, own, inherited)) in lengths.into_iter().enumerate() {
        // A list level has indents of its own, which a zero must override.
        if own != Length::ZERO || inherited != Length::ZERO || (position < 3 && style.list.is_some()) {
            out.twips(word, own);
        }
    }
    match style.line_spacing {
        LineSpacing::Percent(percent) => out.word(r"\sl", (i32::from(percent) * 240 + 50) / 100).raw(r"\slmult1"),
        LineSpacing::AtLeast(height) => out.twips(r"\sl", height).raw(r"\slmult0"),
        LineSpacing::Exact(height) => out.twips(r"\sl", -height).raw(r"\slmult0"),
        _ => out.flag(r"\sl240\slmult1", named.line_spacing != LineSpacing::Single),
    };
    out.flag(r"\contextualspace", style.contextual_spacing).flag(r"\keepn", style.keep_with_next);
    out.flag(r"\keep", style.keep_together).flag(r"\pagebb", style.page_break_before);
    if style.heading > 0 || named.heading > 0 {
        out.word(r"\outlinelevel", style.heading.checked_sub(1).unwrap_or(9));
    }
    palette.borders([r"\brdrt", r"\brdrl", r"\brdrb", r"\brdrr"], style.borders, out);
    out.optional(r"\cbpat", palette.number(style.background));
    for stop in &styles[style.tab_stops] {
        out.flag(r"\tqc", stop.alignment == TabAlignment::Center).flag(r"\tqr", stop.alignment == TabAlignment::End);
        out.flag(r"\tqdec", stop.alignment == TabAlignment::Decimal).flag(r"\tldot", stop.leader == TabLeader::Dots);
        out.flag(r"\tlhyph", stop.leader == TabLeader::Dashes).flag(r"\tlul", stop.leader == TabLeader::Line);
        out.twips(r"\tx", stop.position);
    }
}
