//! The body, section by section, with page setup, headers and footers.

use std::ops::Range;

use docarc_codec::{LossKind, Result};
use docarc_kit::features::shows_something;
use docarc_kit::headers::HeadersRead;
use docarc_kit::word_codes;
use docarc_model::{Length, Section, SectionStart, Sides};

use super::Parser;
use super::story::OpenStory;
use crate::bytes::Get;
use crate::part::{HEADER_KINDS, NOTE_SEPARATORS, Part, Story};
use crate::sprm::{self, Sprm};

#[derive(Default)]
struct Setup {
    section: Section,
    has_title_page: bool,
    has_border: bool,
    numbers_lines: bool,
    /// In Word 6, a bit for each kind of header that is stored.
    stored_headers: u8,
}

impl Setup {
    fn new<'a>(sprms: impl Iterator<Item = Sprm<'a>>) -> Self {
        let mut setup = Self::default();
        let section = &mut setup.section;
        let (mut paper, side) = (section.paper_or_default(), Length::from_points(90.0));
        let mut margins = Sides { left: side, right: side, ..section.margins_or_default() };
        let (mut restarts, mut first_number, mut gutter) = (false, 1, Length::ZERO);
        let (mut header, mut footer, mut gap) = (720, 720, 720);
        for sprm in sprms {
            // A negative margin is one that a tall header does not push.
            let distance = sprm.twips().max(-sprm.twips());
            match sprm.code {
                sprm::S_START => section.start = start(sprm.byte()),
                sprm::S_TITLE_PAGE => setup.has_title_page = sprm.flag(),
                sprm::S_OLD_HEADERS => setup.stored_headers = sprm.byte(),
                sprm::S_COLUMNS => section.columns = sprm.word().min(44) + 1,
                sprm::S_COLUMN_GAP => gap = sprm.word(),
                sprm::S_NUMBER_FORMAT => {
                    section.page_number_format = word_codes::number_format(sprm.byte().into()).unwrap_or_default();
                }
                sprm::S_RESTART => restarts = sprm.flag(),
                sprm::S_FIRST_NUMBER => first_number = sprm.word(),
                sprm::S_HEADER_DISTANCE => header = sprm.word(),
                sprm::S_FOOTER_DISTANCE => footer = sprm.word(),
                sprm::S_WIDTH if sprm.word() > 0 => paper.width = distance,
                sprm::S_HEIGHT if sprm.word() > 0 => paper.height = distance,
                sprm::S_LEFT => margins.left = distance,
                sprm::S_RIGHT => margins.right = distance,
                sprm::S_TOP => margins.top = distance,
                sprm::S_BOTTOM => margins.bottom = distance,
                sprm::S_LINE_NUMBER_STEP => setup.numbers_lines = sprm.word() > 0,
                sprm::S_TOP_BORDER_80..=sprm::S_RIGHT_BORDER_80 | sprm::S_TOP_BORDER..=sprm::S_RIGHT_BORDER => {
                    setup.has_border |= crate::look::border(sprm.operand).is_some();
                }
                sprm::S_GUTTER => gutter = distance,
                sprm::S_TEXT_FLOW => section.vertical = matches!(sprm.word(), 1 | 3 | 5),
                _ => {}
            }
        }
        margins.left = margins.left + gutter;
        (section.paper, section.margins) = (Some(paper), Some(margins));
        [section.header_distance, section.footer_distance, section.column_gap] =
            [header, footer, gap].map(|twips| Some(Length::from_twips(twips.into())));
        section.column_gap = section.column_gap.filter(|_| section.columns > 1);
        section.first_page_number = restarts.then_some(first_number.into());
        setup
    }
}

fn start(code: u8) -> SectionStart {
    match code {
        0 | 1 => SectionStart::Continuous,
        3 => SectionStart::EvenPage,
        4 => SectionStart::OddPage,
        _ => SectionStart::NewPage,
    }
}

struct Headers {
    /// The position in the table of the next one.
    next: usize,
    current: HeadersRead,
    copied: u64,
}

impl<'a> Parser<'a> {
    pub(super) fn read_body(&mut self) -> Result<()> {
        let separators = self.file.part(Part::Settings).u8_at(1) & 0x3f;
        let next = if self.file.is_old() { separators.count_ones() as usize } else { NOTE_SEPARATORS };
        let mut headers = Headers { next, current: Default::default(), copied: 0 };
        let mut story = OpenStory::new(Story::Body);
        for (index, (range, modifiers)) in self.section_ranges().into_iter().enumerate() {
            let mark =
                self.pieces.first_in(range.end.saturating_sub(1)..range.end).map_or(&[][..], |mark| mark.modifier);
            self.work.spend(modifiers.len() + self.pieces.modifier_list(mark).len());
            let mut setup = Setup::new(sprm::parse(modifiers, self.file.version).chain(self.pieces.modifiers(mark)));
            self.report.lose_many(LossKind::Formatting, "page borders", setup.has_border.into());
            self.report.lose_many(LossKind::Layout, "line numbers", setup.numbers_lines.into());
            self.text_width = setup.section.text_width();
            self.read_headers(&mut setup, &mut headers)?;
            if index == 0 {
                self.document.section = setup.section;
            } else {
                story.flow.push(setup.section.into(), 0);
            }
            self.read_paragraphs(&mut story, range)?;
        }
        self.document.body = story.finish(self.report);
        Ok(())
    }

    /// They cover the body, and there is at least one.
    fn section_ranges(&self) -> Vec<(Range<usize>, &'a [u8])> {
        let end = self.file.story(Story::Body).end;
        let (mut sections, mut start) = (Vec::new(), 0);
        for (range, record) in self.file.plc(Part::Sections, 12).iter() {
            let (main, at) = (self.file.main, record.size32(2));
            let range = start..range.end.clamp(start, end);
            start = range.end;
            sections.push((range, main.part(at + 2, main.size16(at))));
            if start == end {
                break;
            }
        }
        let (last, modifiers) = sections.pop().unwrap_or_default();
        sections.push((last.start..end, modifiers));
        sections
    }

    fn read_headers(&mut self, setup: &mut Setup, headers: &mut Headers) -> Result<()> {
        let stored = if self.file.is_old() { setup.stored_headers } else { u8::MAX };
        for (_, kind) in HEADER_KINDS.into_iter().enumerate().filter(|(bit, _)| stored >> bit & 1 != 0) {
            let stored = self.file.plc(Part::Headers, 0).get(headers.next);
            headers.next += 1;
            if let Some((range, _)) = stored.filter(|(range, _)| !range.is_empty()) {
                let blocks = self.read_story(Story::Headers, range)?;
                let is_shown = shows_something(&blocks) || blocks.iter().any(|block| block.as_table().is_some());
                headers.current.set(kind, if is_shown { blocks } else { Vec::new() });
            }
        }
        let has_even_pages = self.file.part(Part::Settings).u8_at(0) & 1 != 0;
        headers.copied += headers.current.copy_to(&mut setup.section, has_even_pages, setup.has_title_page);
        self.limits.check_expansion(headers.copied)
    }
}
