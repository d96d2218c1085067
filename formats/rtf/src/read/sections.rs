//! Page setup, headers and the view. The document's words give the defaults that `\sectd` restores.

use docarc_kit::features::shows_something;
use docarc_kit::headers::{HeaderKind, HeadersRead, Pages};
use docarc_model::{Block, Document, Length, NumberFormat, Section, SectionStart, Sides, Size, WrapMode};

use super::Parser;
use super::borders::Side;

/// What a word such as `\footerl` begins.
pub(super) fn header_kind(word: &[u8]) -> Option<HeaderKind> {
    let pages = match word.strip_prefix(b"header").or(word.strip_prefix(b"footer"))? {
        b"" | b"r" => Pages::All,
        b"l" => Pages::Even,
        b"f" => Pages::First,
        _ => return None,
    };
    Some(HeaderKind { is_footer: word.starts_with(b"f"), pages })
}

#[derive(Clone, Copy, Default)]
struct Page {
    width: Option<Length>,
    height: Option<Length>,
    margins: Sides<Option<Length>>,
}

#[derive(Default)]
pub(super) struct Sections {
    defaults: Page,
    page: Page,
    section: Section,
    title_page: bool,
    facing_pages: bool,
    page_number: (bool, Option<i32>),
    headers: HeadersRead,
    begun: bool,
    /// How many blocks later sections have copied from earlier ones.
    pub(super) copied: u64,
}

impl Sections {
    pub(super) fn apply(&mut self, word: &[u8], value: Option<i32>, document: &mut Document) -> bool {
        let (number, section) = (value.unwrap_or(0), &mut self.section);
        let length = Length::from_twips(number);
        let positive = Some(length).filter(|_| number > 0);
        match word {
            b"sectd" => {
                (*section, self.page) = Default::default();
                (self.title_page, self.page_number) = Default::default();
            }
            b"paperw" => self.defaults.width = positive,
            b"paperh" => self.defaults.height = positive,
            b"pgwsxn" => self.page.width = positive,
            b"pghsxn" => self.page.height = positive,
            b"margt" | b"margr" | b"margb" | b"margl" => {
                *Side::of(word).in_sides(&mut self.defaults.margins) = Some(length.max(-length));
            }
            b"margtsxn" | b"margrsxn" | b"margbsxn" | b"marglsxn" => {
                *Side::of(&word[..5]).in_sides(&mut self.page.margins) = Some(length.max(-length));
            }
            b"headery" => section.header_distance = Some(length),
            b"footery" => section.footer_distance = Some(length),
            b"cols" => section.columns = number.clamp(1, 64) as u16,
            b"colsx" => section.column_gap = Some(length),
            b"sbknone" | b"sbkcol" => section.start = SectionStart::Continuous,
            b"sbkpage" => section.start = SectionStart::NewPage,
            b"sbkeven" => section.start = SectionStart::EvenPage,
            b"sbkodd" => section.start = SectionStart::OddPage,
            b"stextflow" => section.vertical = matches!(number, 1 | 3),
            b"vertsect" => section.vertical = true,
            b"titlepg" => self.title_page = value != Some(0),
            b"facingp" => self.facing_pages = value != Some(0),
            b"pgnrestart" => self.page_number.0 = true,
            b"pgnstarts" => self.page_number.1 = value,
            b"pgnucrm" => section.page_number_format = NumberFormat::UpperRoman,
            b"pgnlcrm" => section.page_number_format = NumberFormat::LowerRoman,
            b"pgnucltr" => section.page_number_format = NumberFormat::UpperLetter,
            b"pgnlcltr" => section.page_number_format = NumberFormat::LowerLetter,
            b"vieww" if number > 0 => document.window.size.get_or_insert_default().width = length,
            b"viewh" if number > 0 => document.window.size.get_or_insert_default().height = length,
            b"viewscale" => document.window.zoom = u16::try_from(number).ok().filter(|&zoom| zoom > 0),
            b"viewkind" => document.window.wrap = Some(if number == 1 { WrapMode::Page } else { WrapMode::Window }),
            b"readonlydoc" | b"readonlyrecommended" => document.properties.read_only = value != Some(0),
            _ => return false,
        }
        true
    }

    pub(super) fn set_header(&mut self, kind: HeaderKind, blocks: Vec<Block>) {
        self.headers.set(kind, if shows_something(&blocks) { blocks } else { Vec::new() });
    }

    fn resolve(&mut self) -> Section {
        let mut section = self.section.clone();
        let (width, height) = (self.page.width.or(self.defaults.width), self.page.height.or(self.defaults.height));
        let [letter_width, letter_height] = [12240, 15840].map(Length::from_twips);
        section.paper = width
            .or(height)
            .map(|_| Size { width: width.unwrap_or(letter_width), height: height.unwrap_or(letter_height) });
        let margin = |side: Side, default| {
            side.pick(self.page.margins).or(side.pick(self.defaults.margins)).unwrap_or(Length::from_twips(default))
        };
        if [self.page.margins, self.defaults.margins] != [Sides::default(); 2] {
            let (top, bottom) = (margin(Side::Top, 1440), margin(Side::Bottom, 1440));
            section.margins =
                Some(Sides { top, right: margin(Side::Right, 1800), bottom, left: margin(Side::Left, 1800) });
        }
        section.first_page_number = self.page_number.0.then(|| self.page_number.1.unwrap_or(1));
        self.copied += self.headers.copy_to(&mut section, self.facing_pages, self.title_page);
        section
    }
}

impl Parser<'_> {
    pub(super) fn end_section(&mut self, is_last: bool) {
        let blocks = self.finish_flow();
        if is_last && blocks.is_empty() && self.sections.begun {
            return;
        }
        let section = self.sections.resolve();
        if std::mem::replace(&mut self.sections.begun, true) {
            self.document.body.push(section.into());
        } else {
            self.document.section = section;
        }
        if self.document.body.is_empty() { self.document.body = blocks } else { self.document.body.extend(blocks) }
    }
}
