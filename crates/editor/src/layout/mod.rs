//! Turns text into lines of cells.
//!
//! Only what is asked for is laid out, one part at a time: a paragraph, a stretch of a very long one, or a table's row.
//! So the cost of a keystroke does not grow with the document.

mod atoms;
mod paragraph;
mod table;

use std::cell::RefCell;
use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;

use docarc_model::{Block, Length};
use serde::{Deserialize, Serialize};

use crate::screen::{Look, Symbol, symbols};
use crate::text::{Path, Position, Selection, Text};
use crate::view::{Corner, Options, Wrap};

/// A column stands for this much paper, which fits a line of a letter into 80 of them.
pub(crate) const POINTS_PER_COLUMN: f64 = 6.0;
/// The bytes of a paragraph that are laid out together. A longer one starts a new line about this often.
const STRETCH: usize = 16 << 10;

pub(crate) fn columns(length: Length) -> usize {
    (length.points() / POINTS_PER_COLUMN).round() as usize
}

/// A line on the screen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Spot {
    pub(crate) block: usize,
    pub(crate) part: usize,
    pub(crate) line: usize,
}

#[derive(Clone, Debug)]
pub(crate) struct Glyph {
    pub(crate) x: usize,
    pub(crate) width: usize,
    pub(crate) symbol: Symbol,
    pub(crate) look: Look,
    /// Where its text starts in the paragraph.
    pub(crate) offset: usize,
}

/// The part of a line that belongs to one paragraph.
#[derive(Clone, Debug)]
pub(crate) struct Piece {
    pub(crate) path: Path,
    /// The columns in which a click means this paragraph.
    pub(crate) span: Range<usize>,
    /// None in the blank space below a cell's text. A paragraph's end has a glyph of its own.
    pub(crate) glyphs: Vec<Glyph>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Line {
    /// Fills, borders and labels, which are drawn first and cannot be selected.
    pub(crate) decoration: Vec<Glyph>,
    pub(crate) pieces: Vec<Piece>,
}

impl Line {
    fn decorate(&mut self, mut x: usize, text: &str, look: Look) {
        for (symbol, width) in symbols(text) {
            self.decoration.push(Glyph { x, width, symbol, look, offset: 0 });
            x += width;
        }
    }

    fn fill(&mut self, span: Range<usize>, character: char, look: Look) {
        self.decoration.extend(span.map(|x| Glyph { x, width: 1, symbol: Symbol::Char(character), look, offset: 0 }));
    }

    pub(crate) fn piece_near(&self, x: usize) -> Option<&Piece> {
        self.pieces.iter().find(|piece| x < piece.span.end).or(self.pieces.last())
    }
}

impl Piece {
    pub(crate) fn position_near(&self, x: usize) -> Position {
        let glyph = self.glyphs.iter().find(|glyph| x < glyph.x + glyph.width).or(self.glyphs.last());
        Position::new(&self.path, glyph.map_or(usize::MAX, |glyph| glyph.offset))
    }
}

/// The columns that blocks are laid out in, and the colour behind them.
#[derive(Clone, Debug)]
struct Frame {
    span: Range<usize>,
    fill: Option<docarc_model::Color>,
    wraps: bool,
}

type Parts = HashMap<(usize, usize), Rc<[Line]>>;

pub(crate) struct Layout<'a> {
    text: &'a Text,
    /// The columns that can be seen.
    pub(crate) window: usize,
    options: Options,
    frame: Frame,
    parts: RefCell<Parts>,
    grids: RefCell<HashMap<Path, Rc<table::Grid>>>,
}

impl<'a> Layout<'a> {
    pub(crate) fn new(text: &'a Text, options: Options, window: usize) -> Self {
        let page = columns(text.tables().section.text_width()) + 1;
        let width = if options.wrap == Wrap::Page { window.min(page) } else { window };
        let frame = Frame { span: 0..width.max(3), fill: None, wraps: options.wrap != Wrap::None };
        Self { text, window, options, frame, parts: RefCell::default(), grids: RefCell::default() }
    }

    fn part_count(&self, block: usize) -> usize {
        match self.text.block(&[block]) {
            Some(Block::Paragraph(paragraph)) => (paragraph.text().len() / STRETCH).max(1),
            Some(Block::Table(table)) => table.rows.len().max(1),
            _ => 1,
        }
    }

    /// A stretch starts after a space where there is one near.
    fn stretch_start(&self, block: usize, part: usize) -> usize {
        let text = self.text.paragraph(&[block]).text();
        if part == 0 || part >= self.part_count(block) {
            return if part == 0 { 0 } else { text.len() };
        }
        let start = text.floor_char_boundary(part * STRETCH);
        start + text.as_bytes()[start..].iter().take(100).position(|&byte| byte == b' ').map_or(0, |at| at + 1)
    }

    /// The lines of the part that a spot is in. There is at least one.
    pub(crate) fn lines(&self, Spot { block, part, .. }: Spot) -> Rc<[Line]> {
        Rc::clone(self.parts.borrow_mut().entry((block, part)).or_insert_with(|| {
            let mut lines = Vec::new();
            match self.text.block(&[block]) {
                Some(Block::Paragraph(_)) => {
                    let range = self.stretch_start(block, part)..self.stretch_start(block, part + 1);
                    self.paragraph(&[block], range, &self.frame, &mut lines);
                }
                Some(Block::Table(_)) => self.row(&[block], part, &self.frame, &mut lines),
                _ => {
                    let mut line = Line::default();
                    line.fill(self.frame.span.clone(), '═', Look::FAINT);
                    line.decorate(2, " Section break ", Look::FAINT);
                    lines.push(line);
                }
            }
            lines.resize(lines.len().max(1), Line::default());
            lines.into()
        }))
    }

    pub(crate) fn clamp(&self, mut spot: Spot) -> Spot {
        spot.block = spot.block.min(self.text.len().saturating_sub(1));
        let shown = |forward| self.text.confinement.nearest(spot.block, forward);
        if let Some(block) = shown(true).or_else(|| shown(false)).filter(|&block| block != spot.block) {
            spot = Spot { block, part: 0, line: 0 };
        }
        spot.part = spot.part.min(self.part_count(spot.block) - 1);
        Spot { line: spot.line.min(self.lines(spot).len() - 1), ..spot }
    }

    /// The line below or above.
    pub(crate) fn next(&self, spot: Spot, down: bool) -> Option<Spot> {
        let Spot { block, part, line } = spot;
        let shown = |block| self.text.confinement.nearest(block, down);
        Some(match down {
            true if line + 1 < self.lines(spot).len() => Spot { line: line + 1, ..spot },
            true if part + 1 < self.part_count(block) => Spot { block, part: part + 1, line: 0 },
            true => Spot { block: shown(block + 1).filter(|&next| next < self.text.len())?, part: 0, line: 0 },
            false if line > 0 => Spot { line: line - 1, ..spot },
            false if part > 0 => self.clamp(Spot { block, part: part - 1, line: usize::MAX }),
            false => self.clamp(Spot { block: shown(block.checked_sub(1)?)?, part: usize::MAX, line: usize::MAX }),
        })
    }

    /// The lines from a spot on.
    pub(crate) fn onward(&self, spot: Spot, down: bool) -> impl Iterator<Item = Spot> {
        std::iter::successors(Some(spot), move |&spot| self.next(spot, down))
    }

    /// Goes a number of lines, or as far as there are any.
    pub(crate) fn travel(&self, spot: Spot, down: bool, count: usize) -> Spot {
        self.onward(spot, down).take(count + 1).last().unwrap_or(spot)
    }

    /// The line and the column of a position.
    pub(crate) fn locate(&self, position: &Position) -> (Spot, usize) {
        let block = position.path[0];
        let part = position.path.get(1).copied().unwrap_or_else(|| {
            let guess = (position.offset / STRETCH + 1).min(self.part_count(block) - 1);
            (0..=guess).rfind(|&part| self.stretch_start(block, part) <= position.offset).unwrap_or(0)
        });
        let (mut found, mut best) = ((Spot { block, part, line: 0 }, 0), None);
        for (index, line) in self.lines(found.0).iter().enumerate() {
            for glyph in line.pieces.iter().filter(|piece| piece.path == position.path).flat_map(|piece| &piece.glyphs)
            {
                if glyph.offset <= position.offset && Some(glyph.offset) > best {
                    (found, best) = ((Spot { line: index, ..found.0 }, glyph.x), Some(glyph.offset));
                }
            }
        }
        found
    }

    /// What a click on a line means. Between paragraphs, it means the nearest one.
    pub(crate) fn position_at(&self, spot: Spot, x: usize) -> Position {
        let on_line = |spot: Spot| self.lines(spot)[spot.line].piece_near(x).map(|piece| piece.position_near(x));
        let found = self.onward(spot, true).chain(self.onward(spot, false)).find_map(on_line);
        found.map_or_else(|| self.text.end(), |position| self.text.clamp(&position))
    }

    /// The position a number of lines up or down, nearest to a column.
    pub(crate) fn vertical(&self, from: &Position, x: usize, down: bool, count: usize) -> Position {
        let on_line = |spot: Spot| {
            let lines = self.lines(spot);
            lines[spot.line].piece_near(x).filter(|piece| !piece.glyphs.is_empty()).map(|piece| piece.position_near(x))
        };
        let found = self.onward(self.locate(from).0, down).skip(count).filter_map(on_line).find(|found| found != from);
        found.unwrap_or_else(|| if down { self.text.end() } else { self.text.start() })
    }

    /// A selection on each line between two corners, the moving one's last.
    pub(crate) fn rectangle(&self, (from, anchor): Corner, (to, head): Corner) -> impl Iterator<Item = Selection> {
        let (from, to) = (self.clamp(from), self.clamp(to));
        let spots = self.onward(from, from < to).take_while(move |spot| (from.min(to)..=from.max(to)).contains(spot));
        spots.filter_map(move |spot| {
            let lines = self.lines(spot);
            let piece = lines[spot.line].piece_near(anchor).filter(|piece| !piece.glyphs.is_empty())?;
            Some(Selection { anchor: piece.position_near(anchor), head: piece.position_near(head) })
        })
    }

    /// The columns that a position's paragraph is laid out in.
    pub(crate) fn span_at(&self, position: &Position) -> Range<usize> {
        let spot = self.locate(position).0;
        let lines = self.lines(spot);
        let piece = lines[spot.line].pieces.iter().find(|piece| piece.path == position.path);
        piece.map_or(&self.frame.span, |piece| &piece.span).clone()
    }

    /// The start or end of the line that a position is on.
    pub(crate) fn line_edge(&self, from: &Position, end: bool) -> Position {
        let spot = self.locate(from).0;
        let lines = self.lines(spot);
        let piece = lines[spot.line].pieces.iter().find(|piece| piece.path == from.path && !piece.glyphs.is_empty());
        piece.map_or_else(|| from.clone(), |piece| piece.position_near(if end { usize::MAX } else { 0 }))
    }
}
