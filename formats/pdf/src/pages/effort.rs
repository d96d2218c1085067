//! Keeps the work of drawing in proportion to the text. Pages, headers and leaders are not stored, but made.
//!
//! The unit is a short word that is drawn.

use docarc_codec::{Error, ErrorKind, Result};
use docarc_model::{Blocks, Document, Underline};

use super::Placed;
use crate::flow::{Item, Text};
use crate::layout::Typesetter;
use crate::text::LookId;

const PAGE: u64 = 100;
const LINE: u64 = 8;
const SHAPE: u64 = 3;
const GLYPHS_PER_UNIT: u64 = 4;
const BYTES_PER_UNIT: u64 = 16;
const ORDINARY_BYTES: usize = 256;
/// A few seconds, or 100,000 empty pages.
const FOR_ANY_DOCUMENT: u64 = 10_000_000;
/// Ordinary text needs less than half of these.
const FOR_EACH_BYTE: u64 = 2;
const FOR_EACH_PARAGRAPH: u64 = 32;
/// A page is held whole until it ends, at about 100 bytes for each unit.
const MOST_ON_A_PAGE: u64 = 2_000_000;

/// The effort that is left.
pub(super) struct Budget(u64);

impl Budget {
    pub(super) fn of(document: &Document) -> Self {
        let paragraphs = document.stories().flat_map(|story| Blocks::new(story).paragraphs());
        let earned = paragraphs.map(|paragraph| FOR_EACH_PARAGRAPH + FOR_EACH_BYTE * paragraph.text().len() as u64);
        Self(FOR_ANY_DOCUMENT + earned.sum::<u64>())
    }

    pub(super) fn spend_on_page(&mut self, effort: u64) -> Result<()> {
        let refusal = |cause| {
            Error::new(ErrorKind::OverLimit, cause)
                .with_hint("look for extreme sizes, or a long header or header row; other formats have no such limit")
        };
        if effort > MOST_ON_A_PAGE {
            return Err(refusal("a page of the PDF would hold more than can be drawn"));
        }
        let left = self.0.checked_sub(PAGE + effort);
        self.0 = left.ok_or_else(|| refusal("the PDF would be out of all proportion to the document's text"))?;
        Ok(())
    }
}

pub(crate) fn effort_of(placed: &[Placed<'_>], setter: &Typesetter<'_>) -> u64 {
    let (document, set) = (setter.document, &setter.text);
    let of_link = |look: LookId| set.looks[look].style.link.map_or(0, |link| of_copy(&document.styles[link]));
    let of_text = |text: Text| {
        let glyphs = text.word.map_or(0, |word| set.words[word].glyphs.len() as u64);
        let waves = if set.looks[text.look].style.underline == Underline::Wave { (text.width / 2.0) as u16 } else { 0 };
        1 + glyphs / GLYPHS_PER_UNIT + u64::from(waves) + of_link(text.look)
    };
    let of_item = |&item: &Item| match item {
        Item::Text(text) => of_text(text),
        Item::Leader(_, count) => 1 + u64::from(count) / GLYPHS_PER_UNIT,
        Item::Picture(_, id, look) => LINE + of_copy(&document[id].alt_text) + of_link(look),
        Item::Shape(_) | Item::Mark(_) => SHAPE,
    };
    let of_placed = |placed: &Placed<'_>| match placed {
        Placed::Line(_, _, line) => LINE + line.items.iter().map(of_item).sum::<u64>(),
        Placed::Shape(_) => SHAPE,
    };
    placed.iter().map(of_placed).sum()
}

/// A link or a description is stored again wherever it is drawn.
fn of_copy(text: &str) -> u64 {
    text.len().saturating_sub(ORDINARY_BYTES) as u64 / BYTES_PER_UNIT
}
