//! BinHex 4.0: six bits to a character, over run-length coding, over three checksummed parts.

use crate::fields::{clipped, crc, pascal, size_at, u16_at};
use crate::{MacFile, mac_roman};

const NOTICE: &[u8] = b"(This file must be converted with BinHex";
/// Mail headers and a description may come first.
const LONGEST_PREAMBLE: usize = 16 * 1024;
const ALPHABET: &[u8; 64] = b"!\"#$%&'()*+,-012345689@ABCDEFGHIJKLMNPQRSTUVXYZ[`abcdefhijklmpqr";
const NO_DIGIT: u8 = 0xFF;
const DIGITS: [u8; 256] = {
    let mut digits = [NO_DIGIT; 256];
    let mut value = 0;
    while value < ALPHABET.len() {
        digits[ALPHABET[value] as usize] = value as u8;
        value += 1;
    }
    digits
};
const REPEAT: u8 = 0x90;
/// The header without its name: the name's length, a zero, type, creator, flags and two lengths.
const HEADER_LEN: usize = 20;
const CRC_LEN: usize = 2;

/// The offset of the first digit. Text that only quotes the notice has none.
pub(crate) fn start(bytes: &[u8]) -> Option<usize> {
    let head = clipped(bytes, 0, LONGEST_PREAMBLE);
    memchr::memmem::find_iter(head, NOTICE).find_map(|notice| {
        let after = notice + memchr::memchr2(b'\r', b'\n', clipped(head, notice, 80))?;
        let colon = head.len() - head[after..].trim_ascii_start().len();
        let (&first, digits) = bytes.get(colon..colon + 17)?.split_first()?;
        (first == b':' && digits.iter().all(|&digit| DIGITS[usize::from(digit)] != NO_DIGIT)).then_some(colon + 1)
    })
}

pub(crate) fn has_preamble(bytes: &[u8]) -> bool {
    !bytes.trim_ascii_start().starts_with(NOTICE)
}

struct Decoder<'a> {
    input: &'a [u8],
    offset: usize,
    bits: u32,
    bit_count: u32,
    out: Vec<u8>,
}

impl Decoder<'_> {
    fn byte(&mut self) -> Result<u8, &'static str> {
        while self.bit_count < 8 {
            let &character = self.input.get(self.offset).filter(|&&c| c != b':').ok_or("the file is cut off")?;
            match DIGITS[usize::from(character)] {
                NO_DIGIT if character.is_ascii_whitespace() => {}
                NO_DIGIT => return Err("a character is not one of BinHex's"),
                digit => (self.bits, self.bit_count) = (self.bits << 6 | u32::from(digit), self.bit_count + 6),
            }
            self.offset += 1;
        }
        self.bit_count -= 8;
        Ok((self.bits >> self.bit_count) as u8)
    }

    /// Decodes until there are at least this many bytes.
    fn fill(&mut self, length: usize) -> Result<(), &'static str> {
        while self.out.len() < length {
            match self.byte()? {
                REPEAT => match self.byte()? {
                    0 => self.out.push(REPEAT),
                    count => {
                        let &last = self.out.last().ok_or("a run repeats nothing")?;
                        self.out.extend(std::iter::repeat_n(last, usize::from(count) - 1));
                    }
                },
                byte => self.out.push(byte),
            }
        }
        Ok(())
    }

    /// As much of a part as there is. Nothing is decoded after a failure.
    fn part(&mut self, start: usize, length: usize, mismatch: &'static str, file: &mut MacFile) -> (Vec<u8>, bool) {
        let end = start.saturating_add(length);
        let filled = self.fill(end.saturating_add(CRC_LEN));
        let part = clipped(&self.out, start, length);
        match filled {
            Err(cause) => file.report(self.offset, cause),
            Ok(()) if u16_at(&self.out, end) != Some(crc(part)) => file.report(self.offset, mismatch),
            Ok(()) => {}
        }
        (part.to_vec(), filled.is_ok())
    }
}

pub(crate) fn read(bytes: &[u8], file: &mut MacFile) {
    let offset = start(bytes).unwrap_or(bytes.len());
    let mut decoder = Decoder { input: bytes, offset, bits: 0, bit_count: 0, out: Vec::new() };
    if let Err(cause) = decoder.fill(1) {
        return file.report(decoder.offset, cause);
    }
    let name_len = usize::from(decoder.out[0]);
    let (header, whole) = decoder.part(0, name_len + HEADER_LEN, "the header fails its checksum", file);
    file.name = pascal(&header, 0).map(|name| mac_roman(name).into_owned());
    if !whole {
        return;
    }
    let fields = &header[name_len + 2..];
    file.set_codes(fields);
    file.flags = u16_at(fields, 8).unwrap_or_default();
    let [data_len, fork_len] = [10, 14].map(|at| size_at(fields, at).unwrap_or_default());

    let data_start = header.len() + CRC_LEN;
    let (data, whole) = decoder.part(data_start, data_len, "the data fork fails its checksum", file);
    file.data = data.into();
    if whole {
        let fork_start = data_start + data_len + CRC_LEN;
        file.resource_fork = decoder.part(fork_start, fork_len, "the resource fork fails its checksum", file).0.into();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A file whose data fork is six times `a` and a literal 0x90.
    fn sample() -> Vec<u8> {
        let header = b"\x04Note\0TEXTttxt\0\0\0\0\0\x07\0\0\0\x04";
        let sum = |part: &[u8]| crc(part).to_be_bytes();
        let coded =
            [&header[..], &sum(header), b"a\x90\x06\x90\0", &sum(b"aaaaaa\x90"), b"fork", &sum(b"fork")].concat();
        let digits = coded.chunks(3).flat_map(|group| {
            let bits = (0..3).fold(0, |bits, at| bits << 8 | usize::from(*group.get(at).unwrap_or(&0)));
            [18, 12, 6, 0].map(|shift| ALPHABET[bits >> shift & 63])
        });
        [b"A note\r\n", NOTICE, b" 4.0)\r\n\r\n:", &digits.collect::<Vec<_>>(), b":"].concat()
    }

    #[test]
    fn runs_are_expanded() {
        let bytes = sample();
        let file = MacFile::read(&bytes).unwrap();
        assert_eq!((file.name.as_deref(), &file.damage[..]), (Some("Note"), &[][..]));
        assert_eq!((&*file.data, &*file.resource_fork), (&b"aaaaaa\x90"[..], &b"fork"[..]));
    }

    #[test]
    fn a_changed_digit_fails_a_checksum_and_a_cut_keeps_the_data() {
        let mut bytes = sample();
        let end = bytes.len() - 6;
        let cut = MacFile::read(&bytes[..end]).unwrap();
        assert_eq!((cut.data.len(), cut.damage[0].offset), (7, end));
        bytes[end] = b'!';
        assert_eq!(MacFile::read(&bytes).unwrap().damage[0].cause, "the resource fork fails its checksum");
    }

    #[test]
    fn text_that_quotes_the_notice_is_not_binhex() {
        assert_eq!(start(&[NOTICE, b" 4.0)\nis how such a file starts: see below."].concat()), None);
    }
}
