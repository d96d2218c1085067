//! The colour table, and the borders that refer to it.

use docarc_model::{Border, BorderKind, Color, Document, Sides};
use rustc_hash::FxHashMap;

use super::markup::Markup;

pub(super) struct Palette {
    colors: Vec<Color>,
    numbers: FxHashMap<Color, usize>,
}

impl Palette {
    pub(super) fn of(document: &Document) -> Self {
        let styles = &document.styles;
        let lines =
            |sides: Sides<Option<Border>>| [sides.top, sides.right, sides.bottom, sides.left].map(|line| line?.color);
        let of_chars = styles.chars().flat_map(|style| [style.color, style.background, style.underline_color]);
        let of_paragraphs =
            styles.paragraphs().flat_map(|style| lines(style.borders).into_iter().chain([style.background]));
        let of_cells = styles.cells().flat_map(|style| lines(style.borders).into_iter().chain([style.background]));
        // Apple takes entry 1 for "no background", so no colour that is in use may stand there.
        let mut palette = Self { colors: vec![Color::WHITE], numbers: FxHashMap::default() };
        for color in of_chars.chain(of_paragraphs).chain(of_cells).flatten() {
            palette.numbers.entry(color).or_insert_with(|| {
                palette.colors.push(color);
                palette.colors.len()
            });
        }
        palette
    }

    pub(super) fn write_table(&self, out: &mut Markup) {
        out.raw(r"{\colortbl;");
        for color in &self.colors {
            out.word(r"\red", color.red).word(r"\green", color.green).word(r"\blue", color.blue).raw(";");
        }
        out.raw("}\n");
    }

    pub(super) fn number(&self, color: Option<Color>) -> Option<usize> {
        self.numbers.get(&color?).copied()
    }

    /// The words for the top, left, bottom and right side, each followed by its line if it has one.
    pub(super) fn borders(&self, words: [&str; 4], sides: Sides<Option<Border>>, out: &mut Markup) {
        /// In twips. A line that is thicker is written as one of double thickness.
        const THICKEST: i32 = 75;
        for (word, border) in words.into_iter().zip([sides.top, sides.left, sides.bottom, sides.right]) {
            let Some(border) = border else { continue };
            let (kind, width) = match (border.kind, border.width.twips()) {
                (BorderKind::Double, width) => (r"\brdrdb", width),
                (BorderKind::Dotted, width) => (r"\brdrdot", width),
                (BorderKind::Dashed, width) => (r"\brdrdash", width),
                (_, width) if width > THICKEST => (r"\brdrth", width / 2),
                (_, width) => (r"\brdrs", width),
            };
            out.raw(word)
                .raw(kind)
                .word(r"\brdrw", width.clamp(1, THICKEST))
                .optional(r"\brdrcf", self.number(border.color));
        }
    }
}
