//! A record's characters with their emphasis, and how they fill lines.

use docarc_model::{CharStyleId, Paragraph, Styles, Underline};

pub(super) const UNDERLINE: u8 = b'_';
pub(super) const BOLD: u8 = b'|';
pub(super) const TAB_WIDTH: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Glyph {
    pub(super) byte: u8,
    is_bold: bool,
    is_underlined: bool,
}

impl Glyph {
    pub(super) const SPACE: Self = Self { byte: b' ', is_bold: false, is_underlined: false };

    fn is_space(&self) -> bool {
        self.byte == b' '
    }
}

/// Emphasis ends with its record.
pub(super) fn glyphs(record: &[u8]) -> Vec<Glyph> {
    let (mut glyphs, mut look) = (Vec::with_capacity(record.len()), Glyph::SPACE);
    for &byte in record {
        match byte {
            UNDERLINE => look.is_underlined ^= true,
            BOLD => look.is_bold ^= true,
            b'\t' => glyphs.resize((glyphs.len() + 1).next_multiple_of(TAB_WIDTH), look),
            _ => glyphs.push(Glyph { byte, ..look }),
        }
    }
    glyphs
}

/// Breaks at spaces, and cuts a word that is longer than a line. An empty record is one line.
pub(super) fn wrap(mut rest: &[Glyph], width: usize) -> Vec<&[Glyph]> {
    let mut lines = Vec::new();
    while rest.len() > width {
        let word_end = (1..=width).rev().find(|&at| rest[at].is_space() && !rest[at - 1].is_space());
        let (line, after) = rest.split_at(word_end.unwrap_or(width));
        lines.push(line);
        rest = &after[after.iter().take_while(|glyph| glyph.is_space()).count()..];
    }
    if !rest.is_empty() || lines.is_empty() {
        lines.push(rest);
    }
    lines
}

/// Widens the gaps between words as evenly as whole spaces allow.
pub(super) fn justify(line: &[Glyph], width: usize) -> Vec<Glyph> {
    let starts_gap = |at: usize| at > 0 && line[at].is_space() && !line[at - 1].is_space();
    let (mut gaps, mut missing) = ((0..line.len()).filter(|&at| starts_gap(at)).count(), width - line.len());
    let mut widened = Vec::with_capacity(width);
    for (at, &glyph) in line.iter().enumerate() {
        let more = if starts_gap(at) { missing.div_ceil(gaps) } else { 0 };
        (gaps, missing) = (gaps - usize::from(starts_gap(at)), missing - more);
        widened.extend(std::iter::repeat_n(glyph, 1 + more));
    }
    widened
}

pub(super) fn paragraph(glyphs: &[Glyph], plain: CharStyleId, styles: &mut Styles) -> Paragraph {
    let mut paragraph = Paragraph::default();
    paragraph.mark_style = plain;
    for run in glyphs.chunk_by(|one, next| (one.is_bold, one.is_underlined) == (next.is_bold, next.is_underlined)) {
        let underline = if run[0].is_underlined { Underline::Single } else { Underline::None };
        let style = styles.change_char(plain, |style| (style.bold, style.underline) = (run[0].is_bold, underline));
        paragraph.push_text(&String::from_iter(run.iter().map(|glyph| char::from(glyph.byte))), style);
    }
    paragraph
}
