//! A grid of styled cells, which is all that a front end draws.

use docarc_model::Color;
use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

/// How a cell is drawn. Colours that are not set are the terminal's own.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names say it")]
pub struct Look {
    pub color: Option<Color>,
    pub background: Option<Color>,
    pub bold: bool,
    pub italic: bool,
    pub underline: bool,
    pub strike: bool,
    pub dim: bool,
    pub reverse: bool,
}

impl Look {
    pub(crate) const PLAIN: Self = Self {
        color: None,
        background: None,
        bold: false,
        italic: false,
        underline: false,
        strike: false,
        dim: false,
        reverse: false,
    };
    pub(crate) const FAINT: Self = Self { dim: true, ..Self::PLAIN };

    pub(crate) const fn on(color: u32, background: u32) -> Self {
        Self { color: Some(Color::from_rgb(color)), background: Some(Color::from_rgb(background)), ..Self::PLAIN }
    }
}

/// What a cell shows. It is never a control character.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Symbol {
    /// One character.
    Char(char),
    /// A character with its marks, or a sequence of emoji.
    Cluster(Box<str>),
    /// The rest of the wide symbol to the left.
    Covered,
}

impl Symbol {
    /// The symbol for a grapheme cluster, and its width. What would be invisible gets a stand-in.
    pub(crate) fn of(cluster: &str) -> (Self, usize) {
        let mut characters = cluster.chars();
        let first = characters.next().unwrap_or(' ');
        if first.is_control() || matches!(first, '\u{2028}' | '\u{2029}') {
            let picture = char::from_u32(0x2400 + u32::from(first)).filter(|_| first < ' ');
            return (Self::Char(picture.unwrap_or('\u{fffd}')), 1);
        }
        if cluster.len() == 1 {
            return (Self::Char(first), 1);
        }
        match cluster.width() {
            0 => (Self::Char('◌'), 1),
            width if characters.next().is_none() => (Self::Char(first), width),
            width => (Self::Cluster(cluster.into()), width),
        }
    }

    /// The text to print.
    pub fn as_str<'a>(&'a self, buffer: &'a mut [u8; 4]) -> &'a str {
        match self {
            Self::Char(character) => character.encode_utf8(buffer),
            Self::Cluster(cluster) => cluster,
            Self::Covered => "",
        }
    }
}

pub(crate) fn symbols(text: &str) -> impl Iterator<Item = (Symbol, usize)> {
    text.graphemes(true).map(Symbol::of)
}

pub(crate) fn width_of(text: &str) -> usize {
    symbols(text).map(|(_, width)| width).sum()
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Rect {
    pub(crate) x: usize,
    pub(crate) y: usize,
    pub(crate) width: usize,
    pub(crate) height: usize,
}

impl Rect {
    pub(crate) fn contains(self, x: usize, y: usize) -> bool {
        (self.x..self.x + self.width).contains(&x) && (self.y..self.y + self.height).contains(&y)
    }

    /// One of its rows. Past the last, it is empty.
    pub(crate) fn row(self, index: usize) -> Self {
        Self { y: self.y + index, height: usize::from(index < self.height), ..self }
    }

    /// What is left without its first columns.
    pub(crate) fn skip(self, columns: usize) -> Self {
        Self { x: self.x + columns.min(self.width), width: self.width.saturating_sub(columns), ..self }
    }

    pub(crate) fn take(self, columns: usize) -> Self {
        Self { width: self.width.min(columns), ..self }
    }
}

/// One picture of the editor.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Screen {
    width: usize,
    cells: Vec<(Symbol, Look)>,
    /// The column and row of the cursor, where an input method also shows its text.
    pub cursor: Option<(usize, usize)>,
}

impl Screen {
    pub(crate) fn new(width: usize, height: usize) -> Self {
        Self { width, cells: vec![(Symbol::Char(' '), Look::PLAIN); width * height], cursor: None }
    }

    /// The rows from the top.
    pub fn rows(&self) -> impl Iterator<Item = &[(Symbol, Look)]> {
        self.cells.chunks(self.width.max(1))
    }

    /// The text alone, a line for each row.
    pub fn text(&self) -> String {
        let line = |row: &[(Symbol, Look)]| {
            row.iter().fold(String::new(), |line, (symbol, _)| line + symbol.as_str(&mut [0; 4]))
        };
        self.rows().map(|row| line(row).trim_end().to_owned() + "\n").collect()
    }

    /// Draws a symbol at the start of an area, if it fits. A wide one that is partly overdrawn goes.
    pub(crate) fn put(&mut self, area: Rect, symbol: Symbol, width: usize, look: Look) {
        let row = self.cells.chunks_mut(self.width.max(1)).nth(area.y).filter(|_| area.height > 0);
        let Some(row) = row.filter(|row| width <= area.width && area.x + width <= row.len()) else { return };
        let first = (0..=area.x).rfind(|&x| row[x].0 != Symbol::Covered).unwrap_or(0);
        let end = (area.x + width..row.len()).find(|&x| row[x].0 != Symbol::Covered).unwrap_or(row.len());
        row[first..end].iter_mut().for_each(|cell| cell.0 = Symbol::Char(' '));
        row[area.x..area.x + width].fill((Symbol::Covered, look));
        row[area.x].0 = symbol;
    }

    /// Writes as much text as fits, and gives the rest of the area.
    pub(crate) fn write(&mut self, mut area: Rect, text: &str, look: Look) -> Rect {
        for (symbol, width) in symbols(text).take(area.width) {
            self.put(area, symbol, width, look);
            area = area.skip(width);
        }
        area
    }

    /// Writes text at the right end, if it fits.
    pub(crate) fn write_right(&mut self, area: Rect, text: &str, look: Look) {
        if let Some(spare) = area.width.checked_sub(width_of(text)) {
            self.write(area.skip(spare), text, look);
        }
    }

    pub(crate) fn fill(&mut self, area: Rect, character: char, look: Look) {
        for row in (0..area.height).map(|index| area.row(index)) {
            (0..area.width).for_each(|x| self.put(row.skip(x), Symbol::Char(character), 1, look));
        }
    }
}
