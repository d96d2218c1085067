//! Finds and spells line ends in text that is still encoded.

use std::borrow::Cow;
use std::ops::Range;

use crate::{Encoding, LineEnd};

#[doc(hidden)]
impl Encoding {
    /// What stands once at the start of a text, after any mark. Only ISO-2022-KR has something.
    pub fn header(self) -> &'static [u8] {
        if self == Self::ISO_2022_KR { b"\x1B$)C" } else { b"" }
    }

    /// A line end's bytes.
    pub fn line_end_bytes(self, end: LineEnd) -> Cow<'static, [u8]> {
        let wide = self.is_unicode().then(|| self.encode(end.as_str()).ok()).flatten();
        wide.unwrap_or(end.as_str().as_bytes().into())
    }

    /// The place of each line end in these bytes.
    pub fn line_ends(self, bytes: &[u8]) -> impl DoubleEndedIterator<Item = Range<usize>> {
        let [lf, cr] = [LineEnd::Lf, LineEnd::Cr].map(|end| self.line_end_bytes(end));
        memchr::memchr2_iter(b'\n', b'\r', bytes).filter_map(move |at| {
            let (width, start) = (lf.len(), at - at % lf.len());
            let (before, rest) = bytes.split_at(start);
            let length = match rest.strip_prefix(&*cr) {
                Some(after) => width * (1 + usize::from(after.starts_with(&lf))),
                None if rest.starts_with(&lf) && !before.ends_with(&cr) => width,
                None => return None,
            };
            let is_joined = self == Self::HZ && rest[length - 1] == b'\n' && ends_in_lone_tilde(before);
            (!is_joined).then_some(start..start + length)
        })
    }
}

/// In HZ a tilde before a line feed joins the lines, unless it is the second of a pair.
fn ends_in_lone_tilde(bytes: &[u8]) -> bool {
    bytes.iter().rev().take_while(|&&byte| byte == b'~').count() % 2 == 1
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_whole_units_end_lines() {
        let ends = |encoding: Encoding, bytes: &[u8]| encoding.line_ends(bytes).collect::<Vec<_>>();
        assert_eq!(ends(Encoding::UTF_8, b"a\r\nb\r\r\n\n"), [1..3, 4..5, 5..7, 7..8]);
        assert_eq!(ends(Encoding::UTF_16LE, b"\r\n\n\r\r\0\n\0\n\0"), [4..8, 8..10]);
        assert_eq!(ends(Encoding::HZ, b"a~\nb~~\nc~\r\nd~\r"), [6..7, 13..14]);
    }
}
