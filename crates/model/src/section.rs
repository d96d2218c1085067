//! Page setup, headers and footers.

use crate::{Block, Length, NumberFormat, Sides, Size, UnknownTag};

/// A stretch of the document with one page setup. It inherits nothing from the section before.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Section {
    /// Where it begins.
    pub start: SectionStart,
    /// The paper as it is held: landscape is wider than tall.
    pub paper: Option<Size>,
    /// The distances from the paper's edges to the body text.
    pub margins: Option<Sides<Length>>,
    /// The distance from the paper's top to the header.
    pub header_distance: Option<Length>,
    /// The distance from the paper's bottom to the footer.
    pub footer_distance: Option<Length>,
    /// How many columns the text runs in; at least 1.
    pub columns: u16,
    /// The space between columns.
    pub column_gap: Option<Length>,
    /// Lines run from top to bottom, and follow each other from right to left.
    pub vertical: bool,
    /// The first page's number, where it does not follow from the page before.
    pub first_page_number: Option<i32>,
    /// How page numbers are spelled.
    pub page_number_format: NumberFormat,
    /// What stands above the body.
    pub header: HeaderSet,
    /// What stands below the body.
    pub footer: HeaderSet,
    /// Its data from a later release.
    pub unknown: UnknownTag,
}

impl Default for Section {
    fn default() -> Self {
        Self {
            start: SectionStart::NewPage,
            paper: None,
            margins: None,
            header_distance: None,
            footer_distance: None,
            columns: 1,
            column_gap: None,
            vertical: false,
            first_page_number: None,
            page_number_format: NumberFormat::Decimal,
            header: HeaderSet::default(),
            footer: HeaderSet::default(),
            unknown: UnknownTag::default(),
        }
    }
}

impl Section {
    /// The paper, or US Letter, which is what RTF and Word assume.
    pub fn paper_or_default(&self) -> Size {
        self.paper.unwrap_or(Size { width: Length::from_points(612.0), height: Length::from_points(792.0) })
    }

    /// The margins, or an inch all round.
    pub fn margins_or_default(&self) -> Sides<Length> {
        self.margins.unwrap_or(Sides::all(Length::from_points(72.0)))
    }

    /// The width between the margins; at least an inch.
    pub fn text_width(&self) -> Length {
        let margins = self.margins_or_default();
        (self.paper_or_default().width - margins.left - margins.right).max(Length::from_points(72.0))
    }

    /// The content of each header and footer.
    pub fn stories(&self) -> impl Iterator<Item = &[Block]> {
        let sets = [&self.header, &self.footer].into_iter();
        sets.flat_map(|set| [Some(set.default.as_slice()), set.first.as_deref(), set.even.as_deref()]).flatten()
    }

    pub(crate) fn stories_mut(&mut self) -> impl Iterator<Item = &mut Vec<Block>> {
        let sets = [&mut self.header, &mut self.footer].into_iter();
        sets.flat_map(|set| [Some(&mut set.default), set.first.as_mut(), set.even.as_mut()]).flatten()
    }
}

/// Where a section begins.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the names say it")]
pub enum SectionStart {
    #[default]
    NewPage,
    Continuous,
    EvenPage,
    OddPage,
}

/// A section's headers, or its footers.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct HeaderSet {
    /// For every page that has none of the others. Empty for no header.
    pub default: Vec<Block>,
    /// For the first page, if that differs. It may be empty.
    pub first: Option<Vec<Block>>,
    /// For even pages, if they differ. It may be empty.
    pub even: Option<Vec<Block>>,
}
