//! Breaks a paragraph into lines, with its indents, label, tabs and alignment.

use std::ops::Range;

use docarc_model::{Alignment, CharStyle, Direction, Length, ParagraphStyle, TabAlignment, TabStop};

use super::atoms::{Atom, Kind, atoms, look_of};
use super::{Frame, Glyph, Layout, Line, Piece, columns};
use crate::screen::{Look, Symbol, width_of};

/// The least space between paragraphs that shows as an empty line.
const VISIBLE_SPACE: Length = Length::from_points(6.0);

/// Places atoms on lines. Columns count from the frame's start.
struct Ruler<'a> {
    stops: &'a [TabStop],
    default_tab: usize,
    /// The first column that is too far.
    end: usize,
}

impl Ruler<'_> {
    fn tab_width(&self, x: usize, following: &[Atom]) -> usize {
        let field = following.iter().take_while(|atom| matches!(atom.kind, Kind::Letter | Kind::Space));
        let width = |atom: &Atom| atom.width;
        let next = match self.stops.iter().find(|stop| columns(stop.position) > x) {
            Some(stop) => columns(stop.position).min(self.end).saturating_sub(match stop.alignment {
                TabAlignment::End => field.map(width).sum(),
                TabAlignment::Center => field.map(width).sum::<usize>() / 2,
                TabAlignment::Decimal => field.take_while(|atom| atom.symbol != Symbol::Char('.')).map(width).sum(),
                _ => 0,
            }),
            None => (x / self.default_tab + 1) * self.default_tab,
        };
        next.min(self.end).saturating_sub(x).max(1)
    }

    /// The glyphs of as many atoms as fit on a line, which is at least one.
    fn fill_line(&self, mut x: usize, atoms: &[Atom]) -> Vec<Glyph> {
        let (mut glyphs, mut last_break) = (Vec::with_capacity(atoms.len().min(self.end.saturating_add(1))), None);
        for (index, atom) in atoms.iter().enumerate() {
            let width = if atom.kind == Kind::Tab { self.tab_width(x, &atoms[index + 1..]) } else { atom.width };
            if index > 0 {
                if atoms[index - 1].may_break_before(atom) {
                    last_break = Some(index);
                }
                let hangs = matches!(atom.kind, Kind::Space | Kind::Break);
                if x + width - usize::from(hangs) > self.end {
                    glyphs.truncate(last_break.unwrap_or(index));
                    break;
                }
            }
            glyphs.push(Glyph { x, width, symbol: atom.symbol.clone(), look: atom.look, offset: atom.offset });
            x += width;
            if atom.kind == Kind::Break {
                break;
            }
        }
        glyphs
    }
}

/// Moves a line's glyphs by its spare columns. Justified text shows as flush at its start.
fn align(glyphs: &mut [Glyph], style: &ParagraphStyle, start: usize, end: usize) {
    let used = glyphs.last().map_or(0, |last| last.x + if last.symbol == Symbol::Char(' ') { 0 } else { last.width });
    let spare = end.saturating_sub(used);
    let shift = match (style.alignment, style.direction == Direction::RightToLeft) {
        (Alignment::Center, _) => spare / 2,
        (Alignment::End, false) | (Alignment::Start | Alignment::Justify, true) => spare,
        _ => 0,
    };
    glyphs.iter_mut().for_each(|glyph| glyph.x += start + shift);
}

impl Layout<'_> {
    /// The columns between automatic tab stops.
    pub(crate) fn default_tab(&self) -> usize {
        if self.text.is_plain() { self.options.tab() } else { self.text.tables().default_tab.map_or(6, columns).max(1) }
    }

    fn has_space_above(&self, path: &[usize], style: &ParagraphStyle) -> bool {
        let [block @ (1..)] = *path else { return false };
        let above = &self.text.tables().styles[self.text.paragraph(&[block - 1]).style];
        let is_tight =
            (style.contextual_spacing && style.name == above.name) || (style.list.is_some() && above.list.is_some());
        !is_tight && style.space_before.max(above.space_after) >= VISIBLE_SPACE
    }

    pub(super) fn paragraph(&self, path: &[usize], range: Range<usize>, frame: &Frame, lines: &mut Vec<Line>) {
        let (tables, paragraph) = (self.text.tables(), self.text.paragraph(path));
        let style = &tables.styles[paragraph.style];
        let fill = style.background.or(frame.fill);
        let blank = look_of(&CharStyle::default(), fill);
        let mut atoms = atoms(self.text, path, range.clone(), fill, self.options);
        if range.end == paragraph.text().len() {
            atoms.push(Atom { symbol: Symbol::Char(' '), width: 1, look: blank, offset: range.end, kind: Kind::Break });
        }
        atoms.iter_mut().for_each(|atom| atom.look.bold |= style.heading > 0);

        // The last column is for the cursor. Indents never take more than half of the rest.
        let room = frame.span.len().saturating_sub(1);
        let indent = columns(style.start_indent).min(room / 2);
        let end = room - columns(style.end_indent).min(room / 4);
        let ruler = Ruler {
            stops: &tables.styles[style.tab_stops],
            default_tab: self.default_tab(),
            end: if frame.wraps { end } else { usize::MAX },
        };

        let (mut rest, mut is_first) = (atoms.as_slice(), range.start == 0);
        if is_first && self.has_space_above(path, style) {
            lines.push(Line::default());
        }
        while !rest.is_empty() {
            let (mut line, mut x) = (Line::default(), indent);
            if blank.background.is_some() {
                line.fill(frame.span.clone(), ' ', blank);
            }
            if style.quote_depth > 0 && indent >= 2 {
                line.decorate(frame.span.start + indent / 2 - 1, "│", Look { dim: true, ..blank });
            }
            if std::mem::take(&mut is_first) {
                x = columns(style.start_indent + style.first_line_indent).min(room / 2);
                if let Some(label) = style.list.and_then(|_| self.text.label(path)) {
                    line.decorate(frame.span.start + x, &label, blank);
                    x = indent.max(x + width_of(&label) + 1).min(room);
                }
            }
            let mut glyphs = ruler.fill_line(x, rest);
            rest = &rest[glyphs.len()..];
            align(&mut glyphs, style, frame.span.start, end);
            line.pieces.push(Piece { path: path.to_vec(), span: frame.span.clone(), glyphs });
            lines.push(line);
        }
        if style.borders.bottom.is_some() && range.end == paragraph.text().len() {
            lines.extend((!range.is_empty()).then(Line::default));
            lines
                .last_mut()
                .into_iter()
                .for_each(|line| line.fill(frame.span.start..frame.span.start + room, '─', Look::FAINT));
        }
    }
}
