//! A stream of a compound file, left where it lies.

use std::borrow::Cow;
use std::cell::OnceCell;

/// Bytes that lie in several stretches of a file. They are copied only if a range that crosses a gap is asked for.
#[derive(Debug)]
pub struct Scattered<'a> {
    /// Each with its offset in the stream.
    stretches: Vec<(usize, &'a [u8])>,
    joined: OnceCell<Vec<u8>>,
}

impl<'a> From<Cow<'a, [u8]>> for Scattered<'a> {
    fn from(bytes: Cow<'a, [u8]>) -> Self {
        match bytes {
            Cow::Borrowed(bytes) => Self::new([bytes]),
            Cow::Owned(bytes) => Self { stretches: Vec::new(), joined: bytes.into() },
        }
    }
}

impl<'a> Scattered<'a> {
    pub(crate) fn new(parts: impl IntoIterator<Item = &'a [u8]>) -> Self {
        let mut length = 0;
        let with_offset = |part: &'a [u8]| {
            length += part.len();
            (length - part.len(), part)
        };
        Self { stretches: parts.into_iter().map(with_offset).collect(), joined: OnceCell::new() }
    }

    /// The number of bytes.
    pub fn size(&self) -> usize {
        self.stretches.last().map_or_else(|| self.joined().len(), |(offset, last)| offset + last.len())
    }

    /// All the bytes in one piece.
    pub fn joined(&self) -> &[u8] {
        match self.stretches[..] {
            [(_, only)] => only,
            _ => {
                self.joined.get_or_init(|| self.stretches.iter().map(|stretch| stretch.1).collect::<Vec<_>>().concat())
            }
        }
    }

    /// The bytes from an offset up to the next gap.
    #[inline]
    pub fn unbroken(&self, at: usize) -> &[u8] {
        let (offset, bytes) = match self.stretches.partition_point(|stretch| stretch.0 <= at).checked_sub(1) {
            Some(index) => self.stretches[index],
            None => (0, self.joined()),
        };
        bytes.get(at - offset..).unwrap_or_default()
    }

    /// So many bytes from an offset on, or those that there are.
    #[inline]
    pub fn range(&self, at: usize, length: usize) -> &[u8] {
        let near = self.unbroken(at);
        let is_enough = near.len() >= length || at.saturating_add(near.len()) >= self.size();
        let rest = if is_enough { near } else { &self.joined()[at..] };
        &rest[..length.min(rest.len())]
    }

    pub(crate) fn into_joined(self) -> Cow<'a, [u8]> {
        if let [(_, only)] = self.stretches[..] {
            return only.into();
        }
        self.joined();
        self.joined.into_inner().unwrap_or_default().into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_range_across_a_gap_makes_a_copy() {
        let stream = Scattered::new([&b"abc"[..], b"de", b"fgh"]);
        assert_eq!(
            [stream.unbroken(1), stream.range(3, 2), stream.range(6, 9), stream.range(20, 1)],
            [&b"bc"[..], b"de", b"gh", b""]
        );
        assert!(stream.joined.get().is_none());
        assert_eq!((stream.range(2, 4), stream.size()), (&b"cdef"[..], 8));
    }
}
