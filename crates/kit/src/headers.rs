//! Headers and footers as RTF and Word's formats store them: a section inherits each one that it does not replace.

use std::rc::Rc;

use docarc_model::{Block, Document, Section};

use crate::flow::weight;

/// The pages that a header or footer is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pages {
    /// Every page that has none of the others.
    All,
    /// Even pages.
    Even,
    /// The section's first page.
    First,
}

/// One of a section's six headers and footers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct HeaderKind {
    /// Whether it stands below the body.
    pub is_footer: bool,
    /// Where it is shown.
    pub pages: Pages,
}

impl HeaderKind {
    /// The three headers, then the three footers.
    pub const ALL: [Self; 6] = [
        Self::header(Pages::All),
        Self::header(Pages::Even),
        Self::header(Pages::First),
        Self::footer(Pages::All),
        Self::footer(Pages::Even),
        Self::footer(Pages::First),
    ];

    /// The header of these pages.
    pub const fn header(pages: Pages) -> Self {
        Self { is_footer: false, pages }
    }

    /// The footer of these pages.
    pub const fn footer(pages: Pages) -> Self {
        Self { is_footer: true, pages }
    }

    fn index(self) -> usize {
        3 * usize::from(self.is_footer) + self.pages as usize
    }
}

/// Whether the first page differs. Word processors have one switch for its header and its footer.
pub fn has_title_page(section: &Section) -> bool {
    section.header.first.is_some() || section.footer.first.is_some()
}

/// For readers: the last header or footer of each kind.
#[derive(Debug, Default)]
pub struct HeadersRead([Rc<Vec<Block>>; 6]);

impl HeadersRead {
    /// Replaces one, for this section and those after it.
    pub fn set(&mut self, kind: HeaderKind, blocks: impl Into<Rc<Vec<Block>>>) {
        self.0[kind.index()] = blocks.into();
    }

    /// Gives a section those that it shows, and returns the [`weight`] of the copies.
    pub fn copy_to(&self, section: &mut Section, has_even_pages: bool, has_title_page: bool) -> u64 {
        for (set, is_footer) in [(&mut section.header, false), (&mut section.footer, true)] {
            let copy = |pages| self.0[HeaderKind { is_footer, pages }.index()].to_vec();
            set.default = copy(Pages::All);
            set.even = has_even_pages.then(|| copy(Pages::Even));
            set.first = has_title_page.then(|| copy(Pages::First));
        }
        section.stories().map(weight).sum()
    }
}

/// For writers: what the next section would inherit.
#[derive(Debug)]
pub struct HeadersWritten {
    has_even_pages: bool,
    /// For each kind, whether the last one written has content.
    in_force: [bool; 6],
}

impl HeadersWritten {
    /// Before the first section.
    pub fn new(document: &Document) -> Self {
        let differs = |section: &Section| section.header.even.is_some() || section.footer.even.is_some();
        Self { has_even_pages: document.sections().any(differs), in_force: [false; 6] }
    }

    /// Whether even pages differ, which is one switch for the whole document.
    pub fn has_even_pages(&self) -> bool {
        self.has_even_pages
    }

    /// What to write for this kind, if anything. An empty one is written only to end a full one.
    pub fn advance<'a>(&mut self, section: &'a Section, kind: HeaderKind) -> Option<&'a [Block]> {
        let set = if kind.is_footer { &section.footer } else { &section.header };
        let own = match kind.pages {
            Pages::All => None,
            Pages::Even if self.has_even_pages => set.even.as_deref(),
            Pages::First if has_title_page(section) => set.first.as_deref(),
            Pages::Even | Pages::First => return None,
        };
        let blocks = own.unwrap_or(&set.default);
        let was_in_force = std::mem::replace(&mut self.in_force[kind.index()], !blocks.is_empty());
        (was_in_force || !blocks.is_empty()).then_some(blocks)
    }
}

#[cfg(test)]
mod tests {
    use docarc_model::Paragraph;

    use super::*;

    #[test]
    fn an_empty_header_is_written_only_after_a_full_one() {
        let (empty, mut full) = (Section::default(), Section::default());
        full.header.default.push(Paragraph::plain("a").into());
        let (mut written, kind) = (HeadersWritten::new(&Document::new()), HeaderKind::header(Pages::All));
        let lengths = [&empty, &full, &empty, &empty].map(|section| written.advance(section, kind).map(<[_]>::len));
        assert_eq!(lengths, [None, Some(1), Some(0), None]);
    }
}
