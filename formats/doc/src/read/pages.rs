//! The pages (FKPs) that give each stretch of the file its character or paragraph formatting.

use docarc_package::ole::Scattered;

use super::fib::File;
use crate::bytes::Get;
use crate::part::Part;

const PAGE: usize = 512;

pub(super) struct Formatting<'a> {
    main: &'a Scattered<'a>,
    stretches: Vec<Stretch>,
    /// Text is mostly read in the order of the file, so the search starts where the last one ended.
    last: usize,
}

/// It starts where the one before ends.
#[derive(Clone, Copy)]
struct Stretch {
    end: u32,
    offset: u32,
    size: u16,
}

impl<'a> Formatting<'a> {
    pub(super) fn of_characters(file: &File<'a>) -> Self {
        Self::read(file, Part::CharacterPages, 1, |page, at| (at + 1, page.size8(at)))
    }

    pub(super) fn of_paragraphs(file: &File<'a>) -> Self {
        Self::read(file, Part::ParagraphPages, if file.is_old() { 7 } else { 13 }, |page, at| match page.size8(at) {
            words if file.is_old() => (at + 1, 2 * words),
            0 => (at + 2, 2 * page.size8(at + 1)),
            words => (at + 1, 2 * words - 1),
        })
    }

    fn read(file: &File<'a>, part: Part, entry_size: usize, locate: impl Fn(&[u8], usize) -> (usize, usize)) -> Self {
        let mut stretches: Vec<Stretch> = Vec::new();
        let mut pages: Vec<_> = page_numbers(file, part).into_iter().map(|number| number * PAGE).collect();
        pages.sort_unstable_by_key(|&at| (file.main.u32_at(at), at));
        pages.dedup();
        for start in pages {
            let page = file.main.part(start, PAGE);
            let count = page.size8(PAGE - 1);
            for index in 0..count {
                let (at, size) = match 2 * page.size8(4 * (count + 1) + entry_size * index) {
                    0 => (0, 0),
                    at => locate(page, at),
                };
                let (offset, size) = ((start + at) as u32, size.min(PAGE.saturating_sub(at + 1)) as u16);
                // The first of the two fills a gap before this stretch, if there is one.
                for (end, size) in [(page.u32_at(4 * index), 0), (page.u32_at(4 * index + 4), size)] {
                    if stretches.last().is_none_or(|last| last.end < end) {
                        stretches.push(Stretch { end, offset, size });
                    }
                }
            }
        }
        Self { main: file.main, stretches, last: 0 }
    }

    /// The formatting at an offset of the main stream, and for how many bytes it holds.
    #[inline]
    pub(super) fn at(&mut self, offset: usize) -> (&'a [u8], usize) {
        let is_before = |stretch: &Stretch| stretch.end as usize <= offset;
        self.last = match self.stretches.get(self.last..self.last + 2) {
            Some([last, next]) if is_before(last) && !is_before(next) => self.last + 1,
            _ => self.stretches.partition_point(is_before),
        };
        self.stretches.get(self.last).map_or((&[], usize::MAX), |stretch| {
            (self.main.part(stretch.offset as usize, stretch.size.into()), stretch.end as usize - offset)
        })
    }
}

fn page_numbers(file: &File<'_>, part: Part) -> Vec<usize> {
    if !file.is_old() {
        return file.plc(part, 4).iter().map(|(_, record)| record.size32(0) & 0x3f_ffff).collect();
    }
    // Word 6 may list only the first pages. The others follow the last of them.
    let at = if part == Part::CharacterPages { 0x18a } else { 0x18c };
    let mut numbers: Vec<_> = file.plc(part, 2).iter().map(|(_, record)| record.size16(0)).collect();
    let next = numbers.last().map_or(file.main.size16(at), |last| last + 1);
    numbers.extend((next..).take(file.main.size16(at + 4).saturating_sub(numbers.len())));
    numbers
}
