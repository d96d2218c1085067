//! Little-endian numbers and strings in bytes.

use std::ops::Range;

use docarc_package::ole::Scattered;

/// Reading that cannot fail. What lies past the end is zero or empty, as in records that an older Word wrote shorter.
pub(crate) trait Get {
    fn after(&self, at: usize) -> &[u8];

    #[inline]
    fn part(&self, at: usize, length: usize) -> &[u8] {
        let rest = self.after(at);
        &rest[..length.min(rest.len())]
    }

    #[inline]
    fn u8_at(&self, at: usize) -> u8 {
        self.part(at, 1).first().copied().unwrap_or(0)
    }

    #[inline]
    fn u16_at(&self, at: usize) -> u16 {
        self.part(at, 2).first_chunk().copied().map_or(0, u16::from_le_bytes)
    }

    #[inline]
    fn u32_at(&self, at: usize) -> u32 {
        self.part(at, 4).first_chunk().copied().map_or(0, u32::from_le_bytes)
    }

    fn i16_at(&self, at: usize) -> i32 {
        self.u16_at(at).cast_signed().into()
    }

    fn i32_at(&self, at: usize) -> i32 {
        self.u32_at(at).cast_signed()
    }

    /// A count, size or offset of one byte.
    fn size8(&self, at: usize) -> usize {
        self.u8_at(at).into()
    }

    /// A count, size or offset of two bytes.
    fn size16(&self, at: usize) -> usize {
        self.u16_at(at).into()
    }

    /// A count, size or offset of four bytes, kept low enough for a few of them to be added up.
    #[inline]
    fn size32(&self, at: usize) -> usize {
        (self.u32_at(at) as usize).min(usize::MAX / 16)
    }
}

impl Get for [u8] {
    #[inline]
    fn after(&self, at: usize) -> &[u8] {
        self.get(at..).unwrap_or_default()
    }
}

impl Get for Scattered<'_> {
    fn after(&self, at: usize) -> &[u8] {
        self.joined().after(at)
    }

    #[inline]
    fn part(&self, at: usize, length: usize) -> &[u8] {
        self.range(at, length)
    }
}

/// Takes up to `length` bytes off the front.
pub(crate) fn take<'a>(rest: &mut &'a [u8], length: usize) -> &'a [u8] {
    let (taken, after) = rest.split_at(length.min(rest.len()));
    *rest = after;
    taken
}

/// Takes a UTF-16 string that follows its length.
pub(crate) fn take_string(rest: &mut &[u8]) -> String {
    let length = take(rest, 2).size16(0);
    utf16(take(rest, 2 * length)).collect()
}

pub(crate) fn utf16(bytes: &[u8]) -> impl Iterator<Item = char> {
    let units = bytes.as_chunks().0.iter().copied().map(u16::from_le_bytes);
    char::decode_utf16(units).map(|unit| unit.unwrap_or(char::REPLACEMENT_CHARACTER))
}

pub(crate) fn utf16_to_nul(bytes: &[u8]) -> String {
    utf16(bytes).take_while(|&character| character != '\0').collect()
}

pub(crate) fn to_nul(bytes: &[u8]) -> &[u8] {
    &bytes[..memchr::memchr(0, bytes).unwrap_or(bytes.len())]
}

/// A PLC: rising positions, followed by one record for each stretch between two of them.
#[derive(Clone, Copy, Default)]
pub(crate) struct Plc<'a> {
    bytes: &'a [u8],
    record_size: usize,
    count: usize,
}

impl<'a> Plc<'a> {
    pub(crate) fn new(bytes: &'a [u8], record_size: usize) -> Self {
        Self { bytes, record_size, count: bytes.len().saturating_sub(4) / (4 + record_size) }
    }

    pub(crate) fn get(self, index: usize) -> Option<(Range<usize>, &'a [u8])> {
        (index < self.count).then(|| {
            let record = self.bytes.part(4 * (self.count + 1) + index * self.record_size, self.record_size);
            (self.bytes.size32(4 * index)..self.bytes.size32(4 * index + 4), record)
        })
    }

    pub(crate) fn iter(self) -> impl Iterator<Item = (Range<usize>, &'a [u8])> {
        (0..self.count).filter_map(move |index| self.get(index))
    }
}

/// Appends numbers and strings.
pub(crate) trait Put {
    fn bytes(&mut self, bytes: &[u8]) -> &mut Self;

    fn u8(&mut self, value: u8) -> &mut Self {
        self.bytes(&[value])
    }

    fn u16(&mut self, value: u16) -> &mut Self {
        self.bytes(&value.to_le_bytes())
    }

    fn u32(&mut self, value: u32) -> &mut Self {
        self.bytes(&value.to_le_bytes())
    }

    /// The nearest value that two bytes hold.
    fn i16(&mut self, value: i32) -> &mut Self {
        self.bytes(&(value.clamp(i16::MIN.into(), i16::MAX.into()) as i16).to_le_bytes())
    }

    /// The writer refuses a file whose sizes would not fit.
    fn size32(&mut self, value: usize) -> &mut Self {
        self.u32(value as u32)
    }

    fn zeros(&mut self, count: usize) -> &mut Self {
        (0..count).fold(self, |out, _| out.u8(0))
    }

    fn utf16(&mut self, text: &str) -> &mut Self {
        text.encode_utf16().fold(self, Self::u16)
    }

    /// A short UTF-16 string after its length.
    fn string(&mut self, text: &str) -> &mut Self {
        self.u16(text.encode_utf16().count() as u16).utf16(text)
    }
}

impl Put for Vec<u8> {
    #[inline]
    fn bytes(&mut self, bytes: &[u8]) -> &mut Self {
        self.extend_from_slice(bytes);
        self
    }
}

pub(crate) fn pad(bytes: &mut Vec<u8>, multiple: usize) {
    bytes.resize(bytes.len().next_multiple_of(multiple), 0);
}

/// The start of a text that fits in so many UTF-16 units.
pub(crate) fn clip(text: &str, mut units: usize) -> &str {
    let is_past = |character: char| units.checked_sub(character.len_utf16()).map(|left| units = left).is_none();
    &text[..text.find(is_past).unwrap_or(text.len())]
}
