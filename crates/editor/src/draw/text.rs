//! A pane's lines, with what is shown over them: selections, colours, spelling, matches and invisible characters.

use std::ops::Range;

use docarc_model::{Color, Inline};
use docarc_tools::{Pattern, Speller};

use crate::colouring::Colourer;
use crate::layout::{Glyph, Layout, Piece};
use crate::screen::{Look, Rect, Screen, Symbol};
use crate::text::{Position, Selection, Text};
use crate::view::View;

const MATCH: Look = Look::on(0x000000, 0xffe066);
const MISSPELLED: Color = Color::from_rgb(0xe5484d);
const PARTNER: Look = Look { bold: true, ..Look::on(0xffffff, 0x1f8f98) };
/// The bytes beside a line that are looked at too, for words and matches that run over its ends.
const OVERLAP: usize = 200;

#[derive(Clone, Copy)]
enum Tint {
    Ink(Color),
    Misspelled,
    Marked(Look),
    Protected,
    Selected,
}

impl Tint {
    fn over(self, look: Look) -> Look {
        match self {
            Self::Ink(color) => Look { color: Some(color), ..look },
            Self::Misspelled => Look { color: Some(MISSPELLED), underline: true, ..look },
            Self::Marked(Look { color, background, bold, .. }) => {
                Look { color, background, bold: bold || look.bold, ..look }
            }
            Self::Protected => Look { dim: true, ..look },
            Self::Selected => Look { reverse: true, color: None, background: None, ..look },
        }
    }
}

pub(super) struct Painter<'a> {
    pub(super) text: &'a Text,
    pub(super) view: &'a View,
    pub(super) selections: Vec<&'a Selection>,
    pub(super) colourer: &'a Colourer,
    pub(super) speller: Option<&'a Speller>,
    pub(super) pattern: Option<Pattern>,
    /// The bracket that pairs with the one at the cursor.
    pub(super) partner: Option<Position>,
}

fn invisible(character: Option<char>) -> Option<char> {
    let signs = [(' ', '·'), ('\t', '→'), ('\u{a0}', '°'), ('\u{3000}', '□'), ('\n', '↵')];
    character.map_or(Some('¶'), |character| signs.iter().find(|(blank, _)| *blank == character).map(|(_, sign)| *sign))
}

fn draw_glyph(screen: &mut Screen, row: Rect, left: usize, glyph: &Glyph, look: Look) {
    let Some(x) = glyph.x.checked_sub(left) else { return };
    match glyph.symbol {
        Symbol::Char(' ') => screen.fill(row.skip(x).take(glyph.width), ' ', look),
        _ => screen.put(row.skip(x), glyph.symbol.clone(), glyph.width, look),
    }
}

impl Painter<'_> {
    /// The tints near some bytes of a paragraph, from the lowest.
    fn tints(&self, path: &[usize], bytes: Range<usize>) -> Vec<(Range<usize>, Tint)> {
        let (text, cursor, mut tints) = (self.text.paragraph(path).text(), self.view.cursor(), Vec::new());
        let colours = self.colourer.colours(path[0], text).into_iter().flat_map(|colours| colours.iter());
        tints.extend(colours.map(|(range, color)| (range.clone(), Tint::Ink(*color))));
        let near =
            text.floor_char_boundary(bytes.start.saturating_sub(OVERLAP))..text.ceil_char_boundary(bytes.end + OVERLAP);
        if let Some(speller) = self.speller {
            let start = text[near.start..bytes.start].trim_end_matches(|letter: char| !letter.is_whitespace()).len()
                + near.start;
            let from = text.ceil_char_boundary(bytes.end);
            let end = text[from..near.end].find(char::is_whitespace).map_or(near.end, |at| from + at);
            let words = speller.misspelled(&text[start..end]).map(|word| start + word.start..start + word.end);
            // A word that is still being typed is not wrong yet.
            let words = words.filter(|word| cursor.path != path || cursor.offset != word.end);
            tints.extend(words.map(|word| (word, Tint::Misspelled)));
        }
        let matches = self.pattern.iter().flat_map(|pattern| pattern.matches(text, near.clone())).map_while(Result::ok);
        tints.extend(matches.map(|range| (range, Tint::Marked(MATCH))));
        let partner = self.partner.iter().filter(|partner| partner.path == path);
        tints.extend(partner.map(|partner| (partner.offset..partner.offset + 1, Tint::Marked(PARTNER))));
        if self.text.confinement.columns.is_some() {
            let open = self.text.open_bytes(path);
            tints.extend([0..open.start, open.end..text.len()].map(|range| (range, Tint::Protected)));
        }
        let [from, to] = [bytes.start, bytes.end].map(|offset| Position::new(path, offset));
        let first = self.selections.partition_point(|selection| *selection.end() < from);
        for selection in self.selections[first..].iter().take_while(|selection| *selection.start() < to) {
            // The terminal has only one cursor, so the others are drawn.
            let is_drawn_cursor = selection.is_empty() && selection.head != *cursor;
            let range = selection.bytes_in(path);
            tints.push((range.start..range.end.saturating_add(is_drawn_cursor.into()), Tint::Selected));
        }
        tints.retain(|(range, _)| range.start < bytes.end && bytes.start < range.end);
        tints
    }

    fn draw_piece(&self, screen: &mut Screen, row: Rect, piece: &Piece) {
        let glyphs = &piece.glyphs[piece.glyphs.partition_point(|glyph| glyph.x < self.view.left)..];
        let glyphs = &glyphs[..glyphs.len().min(row.width)];
        let Some((first, last)) = glyphs.first().zip(glyphs.last()) else { return };
        let (tints, text) =
            (self.tints(&piece.path, first.offset..last.offset + 1), self.text.paragraph(&piece.path).text());
        let mut previous = None;
        for glyph in glyphs {
            let over = tints.iter().filter(|(range, _)| range.contains(&glyph.offset));
            let look = over.fold(glyph.look, |look, (_, tint)| tint.over(look));
            draw_glyph(screen, row, self.view.left, glyph, look);
            if self.view.options.invisibles
                && previous.replace(glyph.offset) != Some(glyph.offset)
                && let Some(sign) = invisible(text[glyph.offset..].chars().next())
            {
                screen.put(row.skip(glyph.x - self.view.left), Symbol::Char(sign), 1, Look { dim: true, ..look });
            }
        }
    }

    fn has_bookmark(&self, piece: &Piece) -> bool {
        let Some((first, last)) = piece.glyphs.first().zip(piece.glyphs.last()) else { return false };
        let mut offset = 0;
        self.text.paragraph(&piece.path).spans().any(|span| {
            offset += span.text.len();
            matches!(span.inline, Some(Inline::BookmarkStart(_))) && (first.offset..=last.offset).contains(&offset)
        })
    }

    /// Gives the cursor's column and row, if it is in view.
    pub(super) fn draw(
        &self,
        screen: &mut Screen,
        layout: &Layout<'_>,
        area: Rect,
        gutter: Rect,
    ) -> Option<(usize, usize)> {
        let (view, has_bookmarks) = (self.view, !self.text.tables().bookmarks.is_empty());
        let (cursor_spot, cursor_x) = layout.locate(view.cursor());
        let (mut cursor, mut numbered) = (None, (view.top.part + view.top.line > 0).then_some(view.top.block));
        for (index, spot) in layout.onward(view.top, true).take(area.height).enumerate() {
            let (lines, row) = (layout.lines(spot), area.row(index));
            let line = &lines[spot.line];
            line.decoration.iter().for_each(|glyph| draw_glyph(screen, row, view.left, glyph, glyph.look));
            line.pieces.iter().for_each(|piece| self.draw_piece(screen, row, piece));
            if gutter.width > 1 && !line.pieces.is_empty() && numbered.replace(spot.block) != Some(spot.block) {
                screen.write_right(gutter.row(index), &format!("{} ", spot.block + 1), Look::FAINT);
            }
            if has_bookmarks && line.pieces.iter().any(|piece| self.has_bookmark(piece)) {
                screen.write(gutter.row(index), "▸", Look { color: PARTNER.background, ..Look::PLAIN });
            }
            if spot == cursor_spot {
                cursor = cursor_x.checked_sub(view.left).filter(|&x| x < area.width).map(|x| (area.x + x, row.y));
            }
        }
        cursor
    }
}
