//! Stories and paragraphs.

use docarc_model::{Block, Inline, Length, PAGE_BREAK, Paragraph, ParagraphStyleId};

use super::Writer;
use super::automatic::{Base, Family, Name, Style};
use super::lists::OpenList;
use super::named::can_inherit;
use super::pages::NewPage;
use super::properties::{self, INDENTS};

/// The value of `fo:break-before`.
pub(super) type Break = Option<&'static str>;
pub(super) const PAGE: Break = Some("page");

/// Everything that decides a paragraph's automatic style.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct ParagraphKey {
    style: ParagraphStyleId,
    base: Base,
    before: Break,
    page: Option<NewPage>,
    /// The rest of a paragraph that a break has split.
    is_rest: bool,
}

impl Writer<'_> {
    /// Writes blocks among which no section begins. `waiting` is the break before them; gives the break after them.
    pub(super) fn blocks(&mut self, blocks: &[Block], mut waiting: Break) -> Break {
        let mut list = OpenList::default();
        for block in blocks {
            match block {
                Block::Paragraph(paragraph) => {
                    self.enter_list(&mut list, &self.document.styles[paragraph.style]);
                    waiting = self.paragraph(paragraph, waiting);
                }
                Block::Table(table) => {
                    self.leave_list(&mut list, 0);
                    self.table(table, waiting.take());
                }
                _ => {}
            }
        }
        self.leave_list(&mut list, 0);
        waiting
    }

    /// The content of a cell, note or header, which always has a paragraph.
    pub(super) fn story(&mut self, blocks: &[Block]) {
        self.blocks(blocks, None);
        if blocks.is_empty() {
            self.paragraph(&Paragraph::default(), None);
        }
    }

    /// A break can stand only between paragraphs, so one inside splits it. Gives the break at its end.
    pub(super) fn paragraph(&mut self, paragraph: &Paragraph, waiting: Break) -> Break {
        let mut before = if self.document.styles[paragraph.style].page_break_before { PAGE } else { waiting };
        let has_column_break = || paragraph.spans().any(|span| span.inline == Some(Inline::ColumnBreak));
        if !paragraph.text().contains(PAGE_BREAK) && !has_column_break() {
            self.piece(paragraph, before, false);
            return None;
        }
        let pieces = split_at_breaks(paragraph);
        let mut is_rest = false;
        for (at, (piece, after)) in pieces.iter().enumerate() {
            let is_last = at + 1 == pieces.len();
            if is_last && piece.is_empty() && is_rest {
                return before;
            }
            // A break at the very start needs no paragraph before it.
            if at > 0 || !piece.is_empty() || before.is_some() || paragraph.text().len() <= 1 && after == &PAGE {
                self.piece(piece, before, is_rest);
                is_rest = true;
            }
            before = *after;
        }
        None
    }

    fn piece(&mut self, paragraph: &Paragraph, before: Break, is_rest: bool) {
        let base = self.base_of(paragraph);
        let key = ParagraphKey { style: paragraph.style, base, before, page: self.next_page.take(), is_rest };
        let name = self.automatic.paragraphs.get(&key).cloned().unwrap_or_else(|| {
            let name = self.paragraph_style(key);
            self.automatic.paragraphs.insert(key, name.clone());
            name
        });
        match self.document.styles[paragraph.style].heading {
            level @ 1.. if !self.place.in_comment => self.xml.open("text:h").number("text:outline-level", level),
            _ => self.xml.open("text:p"),
        }
        .attribute("text:style-name", &name);
        self.runs(paragraph, base);
        self.xml.close();
    }

    /// The mark's formatting matters where it gives a label its look or an empty paragraph its height.
    fn base_of(&self, paragraph: &Paragraph) -> Base {
        let (styles, named) = (&self.document.styles, Base::Named(self.named.sheet.index_of(paragraph.style)));
        if !paragraph.text().is_empty() && styles[paragraph.style].list.is_none() {
            return named;
        }
        let mark = &styles[paragraph.mark_style];
        let is_usable = can_inherit(mark, self.base_chars(named))
            && paragraph
                .spans()
                .map(|span| &styles[span.style])
                .all(|run| can_inherit(run, mark) && run.hidden >= mark.hidden);
        if is_usable { Base::Mark(paragraph.mark_style) } else { named }
    }

    fn paragraph_style(&mut self, key: ParagraphKey) -> Name {
        let (styles, index) = (&self.document.styles, self.named.sheet.index_of(key.style));
        let (mut wanted, named) = (styles[key.style], &self.named.sheet.styles[index]);
        if key.is_rest {
            wanted.first_line_indent = Length::ZERO;
        }
        let mut base = named.paragraph;
        let indents = wanted.list.map(|item| self.level_indents(item).filter(|_| !item.continuation && !key.is_rest));
        // A list's indents beat the named style's, so they are inherited only if both agree on the third.
        let from_list = indents.flatten().filter(|_| base.end_indent == Length::ZERO);
        if let Some(indents) = from_list {
            (base.start_indent, base.first_line_indent) = indents;
        }
        let mut inherited = properties::paragraph(&base);
        if indents.is_some() && from_list.is_none() {
            inherited.forget(INDENTS);
        }
        let mut style = Style { own: properties::paragraph(&wanted).beyond(&inherited), ..Style::default() };
        style.start_page(key.page, key.before);
        let stops = properties::tab_stops(&wanted, styles);
        style.tab_stops = (stops != properties::tab_stops(&named.paragraph, styles)).then_some(stops);
        style.text =
            properties::text(self.base_chars(key.base), styles).beyond(&properties::text(&named.chars, styles));
        let parent = &self.named.paragraph_names[index];
        if style == Style::default() {
            return parent.as_str().into();
        }
        self.automatic.add(Family::PARAGRAPH, Style { parent: Some(parent.clone()), ..style })
    }
}

/// Each piece with the break that follows it.
fn split_at_breaks(paragraph: &Paragraph) -> Vec<(Paragraph, Break)> {
    let (mut pieces, mut piece) = (Vec::new(), Paragraph::new(paragraph.style));
    piece.mark_style = paragraph.mark_style;
    for span in paragraph.spans() {
        match span.inline {
            Some(Inline::ColumnBreak) => pieces.push((piece.take(), Some("column"))),
            Some(_) => piece.push_span(span),
            None => {
                for (at, text) in span.text.split(PAGE_BREAK).enumerate() {
                    pieces.extend((at > 0).then(|| (piece.take(), PAGE)));
                    piece.push_text(text, span.style);
                }
            }
        }
    }
    pieces.push((piece, None));
    pieces
}
