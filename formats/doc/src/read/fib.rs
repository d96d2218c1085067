//! The file information block, which says what the file is and where its tables lie.

use std::ops::Range;

use docarc_codec::{Error, Result};
use docarc_encoding::Encoding;
use docarc_kit::languages;
use docarc_package::ole::Scattered;

use crate::bytes::{Get, Plc, take, take_string};
use crate::part::{Part, Story};
use crate::sprm::Version;

const READ_ONLY: u16 = 0x400;
const ENCRYPTED: u16 = 0x100;
const SECOND_TABLE_STREAM: u16 = 0x200;
const WIDE_CHARACTERS: u16 = 0x1000;
const FAR_EAST: u16 = 0x4000;

/// The streams of a document. Word 6 keeps all three in one.
#[derive(Clone, Copy)]
pub(super) struct File<'a> {
    pub(super) version: Version,
    pub(super) main: &'a Scattered<'a>,
    pub(super) table: &'a [u8],
    pub(super) data: &'a [u8],
    /// The encoding of Word 6's text where no font says otherwise.
    pub(super) encoding: Encoding,
}

impl<'a> File<'a> {
    pub(super) fn new(main: &'a Scattered<'a>) -> Result<Self> {
        let version = match (main.u16_at(0), main.u16_at(2)) {
            _ if main.size() < 0x200 => return Err(Error::malformed("the header is cut off").at("WordDocument")),
            (0xa697..=0xa699, _) => Version::Word6FarEast,
            (0xa5ec, _) | (0xa5dc, 106..) => Version::Word97,
            (_, 101..=105) => Version::Word6,
            (_, 0xc0..=0x112) => Version::Word97,
            _ => return Err(Error::malformed("the header is of no known version of Word").at("WordDocument")),
        };
        if main.u16_at(10) & ENCRYPTED != 0 {
            return Err(Error::encrypted());
        }
        let mut file = Self { version, main, table: &[], data: &[], encoding: Encoding::WINDOWS_1252 };
        if file.is_old() {
            (file.table, file.data) = (main.joined(), main.joined());
            file.encoding = file.encoding_for(main.u16_at(6)).unwrap_or(file.encoding);
        }
        Ok(file)
    }

    pub(super) fn is_old(&self) -> bool {
        self.version != Version::Word97
    }

    pub(super) fn is_macintosh(&self) -> bool {
        self.is_old() && self.main.u16_at(20) == 256
    }

    /// The encoding in which Word 6 writes a language on the system that saved the file.
    pub(super) fn encoding_for(&self, language: u16) -> Option<Encoding> {
        let windows = languages::code_page(language);
        Encoding::for_code_page(match windows {
            _ if !self.is_macintosh() => windows?,
            Some(932) => 10001,
            Some(page @ (936 | 949 | 950)) => page,
            _ => 10000,
        })
    }

    fn has_flag(&self, flag: u16) -> bool {
        self.main.u16_at(10) & flag != 0
    }

    /// The stream that the header names, and the other one.
    pub(super) fn table_streams(&self) -> [&'static str; 2] {
        if self.has_flag(SECOND_TABLE_STREAM) { ["1Table", "0Table"] } else { ["0Table", "1Table"] }
    }

    pub(super) fn is_read_only(&self) -> bool {
        self.has_flag(READ_ONLY)
    }

    /// In Word 6, whether each character takes two bytes.
    pub(super) fn has_wide_characters(&self) -> bool {
        self.has_flag(WIDE_CHARACTERS) || (self.version == Version::Word6FarEast && self.has_flag(FAR_EAST))
    }

    /// Where the text lies if there is no piece table.
    pub(super) fn text_bytes(&self) -> Range<usize> {
        self.main.size32(24)..self.main.size32(28)
    }

    /// The table stream from the start of a part on, and the part's size.
    pub(super) fn locate(&self, part: Part) -> (&'a [u8], usize) {
        let index = part as usize;
        let at = match self.version {
            Version::Word97 if index < self.main.size16(0x98) => 0x9a + 8 * index,
            Version::Word97 => return (&[], 0),
            _ if index < Part::OldBodyDrawings as usize => 0x58 + 8 * index,
            _ if matches!(index, 38 | 39 | 42..=48 | 56 | 58) => 0x62 + 8 * index,
            _ => return (&[], 0),
        };
        (self.table.after(self.main.size32(at)), self.main.size32(at + 4))
    }

    pub(super) fn part(&self, part: Part) -> &'a [u8] {
        let (rest, size) = self.locate(part);
        rest.part(0, size)
    }

    pub(super) fn plc(&self, part: Part, record_size: usize) -> Plc<'a> {
        // Where a table's records begin follows from its size, so one that is cut off is of no use.
        let (rest, size) = self.locate(part);
        Plc::new(rest.get(..size).unwrap_or_default(), record_size)
    }

    pub(super) fn story(&self, story: Story) -> Range<usize> {
        let first = if self.is_old() { 0x34 } else { 0x4c };
        let length = |index: usize| self.main.size32(first + 4 * index);
        let start = (0..story as usize).map(length).sum();
        start..start + length(story as usize)
    }

    /// A range that counts from the start of a story, as one of the whole text.
    pub(super) fn within(&self, story: Story, range: Range<usize>) -> Range<usize> {
        let story = self.story(story);
        (story.start + range.start).min(story.end)..(story.start + range.end).min(story.end)
    }

    /// Takes a string that follows its length.
    pub(super) fn take_string(&self, rest: &mut &[u8]) -> String {
        if !self.is_old() {
            return take_string(rest);
        }
        let length = take(rest, 1).size8(0);
        self.encoding.decode_lossy(take(rest, length)).into_owned()
    }

    /// A table of strings, each with its extra data.
    pub(super) fn strings(&self, part: Part) -> Vec<(String, &'a [u8])> {
        let mut rest = self.part(part);
        let head = take(&mut rest, if self.is_old() { 2 } else { 6 });
        let next = || (!rest.is_empty()).then(|| (self.take_string(&mut rest), take(&mut rest, head.size16(4))));
        std::iter::from_fn(next).take(usize::from(u16::MAX)).collect()
    }
}
