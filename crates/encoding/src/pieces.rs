//! Decodes a stream of any length in bounded memory.

use std::io::{self, Read};

use crate::catalogue::Kind;
use crate::{Encoding, JapaneseOptions, LineEnd, bulk, iso2022};

/// A stream that is being decoded. See [`Encoding::read_pieces`].
pub struct Pieces<R> {
    stream: R,
    encoding: Encoding,
    japanese: JapaneseOptions,
    size: usize,
    bytes: Vec<u8>,
    /// How many of the bytes the last piece took.
    taken: usize,
    text: String,
    shifts: Option<iso2022::Decoder>,
}

/// A part of a stream. It ends with a line, unless that is very long, and never within a character or a CR LF.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Piece<'a> {
    /// The stream's bytes.
    pub bytes: &'a [u8],
    /// Their text.
    pub text: &'a str,
    /// How many sequences became U+FFFD.
    pub malformed: usize,
}

impl Encoding {
    /// Decodes a stream piece by piece. The pieces add up to what [`decode_with`](Self::decode_with) gives.
    pub fn read_pieces<R: Read>(self, stream: R, japanese: &JapaneseOptions) -> Pieces<R> {
        Pieces {
            stream,
            encoding: self,
            japanese: japanese.clone(),
            size: bulk::WORTHWHILE + bulk::WORTHWHILE / 8,
            bytes: Vec::new(),
            taken: 0,
            text: String::new(),
            shifts: if let Kind::Iso2022(profile) = self.kind() { Some(iso2022::Decoder::new(profile)) } else { None },
        }
    }
}

impl<R: Read> Pieces<R> {
    /// The next piece, or `None` at the end.
    pub fn next_piece(&mut self) -> io::Result<Option<Piece<'_>>> {
        self.bytes.drain(..self.taken);
        let mut wanted = self.size.min((2 * self.size).saturating_sub(self.bytes.len()));
        let malformed = loop {
            self.bytes.reserve(wanted);
            if self.stream.by_ref().take(wanted as u64).read_to_end(&mut self.bytes)? < wanted {
                break self.decode(self.bytes.len());
            } else if let Some(end) = self.end_of_last_line() {
                break self.decode(end);
            } else if !matches!(self.encoding.kind(), Kind::Iso2022(_) | Kind::Hz) {
                break self.decode_whole_characters();
            }
            // Only a line in an encoding with shifts has to be held whole.
            wanted = self.bytes.len();
        };
        Ok((self.taken > 0).then(|| Piece { bytes: &self.bytes[..self.taken], text: &self.text, malformed }))
    }

    fn end_of_last_line(&self) -> Option<usize> {
        // A CR at the very end may be half of a CR LF.
        let settled = self.bytes.len() - self.encoding.line_end_bytes(LineEnd::Lf).len();
        self.encoding.line_ends(&self.bytes).map(|end| end.end).rfind(|&end| end <= settled)
    }

    /// A character that is cut in two shows as a malformed end.
    fn decode_whole_characters(&mut self) -> usize {
        const LONGEST_CODE: usize = 4;
        for end in (1..=self.bytes.len()).rev().take(2 * LONGEST_CODE) {
            let malformed = self.decode(end);
            if !self.text.ends_with([char::REPLACEMENT_CHARACTER, '\r']) {
                return malformed;
            }
        }
        self.decode((self.bytes.len() - 1) / LONGEST_CODE * LONGEST_CODE)
    }

    fn decode(&mut self, end: usize) -> usize {
        self.taken = end;
        self.text.clear();
        let malformed = match &mut self.shifts {
            Some(shifts) => shifts.decode(&self.bytes[..end], &mut self.text),
            None => self.encoding.decode_into(&self.bytes[..end], &mut self.text),
        };
        if let Some(changed) = self.japanese.reread(self.encoding, &self.text) {
            self.text = changed;
        }
        malformed
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{EncodeOptions, Substitute};

    #[test]
    fn pieces_add_up_to_the_whole_in_every_encoding() {
        let options = EncodeOptions { substitute: Some(Substitute::QuestionMark), ..EncodeOptions::default() };
        let text = ["日本\r\n中文 é\r한국어\n\u{a0d}\u{d0a}\r\r\n", &"語🍎ыa".repeat(20), "\r\nend"].concat().repeat(3);
        for &encoding in Encoding::all() {
            let bytes = encoding.encode_with(&text, &options).unwrap().bytes;
            for size in 16..24 {
                let mut pieces = Pieces { size, ..encoding.read_pieces(&*bytes, &options.japanese) };
                let (mut joined, mut longest) = (String::new(), 0);
                while let Some(piece) = pieces.next_piece().unwrap() {
                    assert!(!(joined.ends_with('\r') && piece.text.starts_with('\n')), "{encoding}");
                    joined.push_str(piece.text);
                    longest = longest.max(piece.bytes.len());
                }
                assert_eq!(joined, encoding.decode_lossy(&bytes), "{encoding}");
                assert!(longest <= 2 * size || matches!(encoding.kind(), Kind::Iso2022(_) | Kind::Hz), "{encoding}");
            }
        }
    }

    #[test]
    fn a_character_set_holds_from_one_piece_to_the_next() {
        let bytes = [b"\x1B$B", &b"F|K\\\n".repeat(20)[..]].concat();
        let mut pieces = Pieces { size: 16, ..Encoding::ISO_2022_JP.read_pieces(&*bytes, &JapaneseOptions::default()) };
        pieces.next_piece().unwrap();
        assert!(pieces.next_piece().unwrap().unwrap().text.starts_with("日本\n"));
    }
}
