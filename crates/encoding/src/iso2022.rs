//! The seven-bit encodings of ISO 2022, in which escapes and shifts switch between character sets.

use crate::Encoding;
use crate::encode::Encoder;
use crate::reverse::Reverse;

const ESCAPE: u8 = 0x1B;
const SHIFT_OUT: u8 = 0x0E;
const SHIFT_IN: u8 = 0x0F;

/// A character set. Each is a part of an eight-bit encoding, with the high bits cleared.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Set {
    source: Encoding,
    /// What stands before a code of this set in `source`.
    prefix: &'static [u8],
    width: usize,
}

const ASCII: Set = Set { source: Encoding::ASCII, prefix: b"", width: 1 };
/// ASCII with `¥` and `‾`. The source only tells the two apart.
const ROMAN: Set = Set { source: Encoding::SHIFT_JIS, prefix: b"", width: 1 };
const KANA: Set = Set { source: Encoding::EUC_JP, prefix: b"\x8E", width: 1 };
const LATIN: Set = Set { source: Encoding::ISO_8859_1, prefix: b"", width: 1 };
const GREEK: Set = Set { source: Encoding::ISO_8859_7, prefix: b"", width: 1 };
const JIS_0208: Set = Set { source: Encoding::EUC_JP, prefix: b"", width: 2 };
const JIS_0212: Set = Set { source: Encoding::EUC_JP, prefix: b"\x8F", width: 2 };
const JIS_0213_1: Set = Set { source: Encoding::EUC_JIS_2004, prefix: b"", width: 2 };
const JIS_0213_2: Set = Set { source: Encoding::EUC_JIS_2004, prefix: b"\x8F", width: 2 };
const GB_2312: Set = Set { source: Encoding::GB2312, prefix: b"", width: 2 };
const KS_1001: Set = Set { source: Encoding::EUC_KR, prefix: b"", width: 2 };
const CNS_1: Set = Set { source: Encoding::EUC_TW, prefix: b"", width: 2 };
const CNS_2: Set = Set { source: Encoding::EUC_TW, prefix: b"\x8E\xA2", width: 2 };

/// What follows ESC, the register that it fills (0 usual, 1 shifted, 2 for one character), and the set.
/// The first for each register and set is the one that is written.
const DESIGNATIONS: [(&[u8], usize, Set); 21] = [
    (b"(B", 0, ASCII),
    (b"$B", 0, JIS_0208),
    (b"(J", 0, ROMAN),
    (b"(H", 0, ROMAN),
    (b"(I", 0, KANA),
    (b"$@", 0, JIS_0208),
    (b"$(B", 0, JIS_0208),
    (b"&@\x1B$B", 0, JIS_0208),
    (b"$(D", 0, JIS_0212),
    (b"$(Q", 0, JIS_0213_1),
    (b"$(O", 0, JIS_0213_1),
    (b"$(P", 0, JIS_0213_2),
    (b"$A", 0, GB_2312),
    (b"$(A", 0, GB_2312),
    (b"$(C", 0, KS_1001),
    (b"$)C", 1, KS_1001),
    (b"$)A", 1, GB_2312),
    (b"$)G", 1, CNS_1),
    (b"$*H", 2, CNS_2),
    (b".A", 2, LATIN),
    (b".F", 2, GREEK),
];

/// What one encoding of the family writes. All of them read every set.
pub(crate) struct Profile {
    /// Registers and sets, in order of preference.
    written: &'static [(usize, Set)],
    /// The set that a shift selects when the text has named none.
    shifted: Set,
}

pub(crate) static JP: Profile = Profile { written: &[(0, JIS_0208), (0, ROMAN)], shifted: KANA };
pub(crate) static JP_2: Profile = Profile {
    written: &[(0, JIS_0208), (0, ROMAN), (0, JIS_0212), (0, GB_2312), (0, KS_1001), (2, LATIN), (2, GREEK)],
    shifted: KANA,
};
pub(crate) static JP_2004: Profile = Profile { written: &[(0, JIS_0213_1), (0, JIS_0213_2)], shifted: KANA };
pub(crate) static KR: Profile = Profile { written: &[(1, KS_1001)], shifted: KS_1001 };
pub(crate) static CN: Profile = Profile { written: &[(1, GB_2312), (1, CNS_1), (2, CNS_2)], shifted: GB_2312 };

impl Set {
    /// Reads codes of this set. A last code that is cut short is malformed.
    fn decode(self, codes: &[u8], scratch: &mut Vec<u8>, text: &mut String) -> usize {
        match self {
            ASCII => text.extend(codes.iter().map(|&byte| char::from(byte))),
            ROMAN => text.extend(codes.iter().map(|&byte| match byte {
                b'\\' => '¥',
                b'~' => '‾',
                _ => char::from(byte),
            })),
            _ => {
                scratch.clear();
                for code in codes.chunks(self.width) {
                    scratch.extend(self.prefix.iter().chain(code).map(|byte| byte | 0x80));
                }
                return self.source.decode_into(scratch, text);
            }
        }
        0
    }

    /// The seven-bit code for the start of `text`, and the length of text that it stands for.
    fn code_at(self, first: char, text: &str) -> Option<(u16, usize)> {
        if self == ROMAN {
            return [('¥', 0x5C), ('‾', 0x7E)]
                .iter()
                .find(|sign| sign.0 == first)
                .map(|sign| (sign.1, first.len_utf8()));
        }
        let (code, length) = Reverse::of(self.source).code_at(first, text)?;
        let bytes = code.0.to_be_bytes();
        let (prefix, own) = bytes[code.0.leading_zeros() as usize / 8..].split_at_checked(self.prefix.len())?;
        let fits = prefix == self.prefix && own.len() == self.width && own[0] >= 0xA0;
        fits.then_some((code.0 as u16 & if self.width == 1 { 0x7F } else { 0x7F7F }, length))
    }
}

/// The sets that have been named, which hold from one line to the next.
pub(crate) struct Decoder {
    profile: &'static Profile,
    registers: [Set; 3],
}

impl Decoder {
    pub(crate) fn new(profile: &'static Profile) -> Self {
        Self { profile, registers: [ASCII, profile.shifted, LATIN] }
    }

    /// Reads whole lines.
    pub(crate) fn decode(&mut self, mut bytes: &[u8], text: &mut String) -> usize {
        let Self { profile, registers } = self;
        let (mut current, mut malformed, mut scratch) = (0, 0, Vec::new());
        while let [first, rest @ ..] = bytes {
            let mut length = 1;
            match *first {
                SHIFT_OUT => current = 1,
                SHIFT_IN => current = 0,
                ESCAPE => {
                    if let Some(&(escape, register, set)) = DESIGNATIONS.iter().find(|row| rest.starts_with(row.0)) {
                        registers[register] = set;
                        length += escape.len();
                    } else if let Some([b'N', code @ ..]) = rest.get(..=registers[2].width)
                        && code.iter().all(|byte| (0x20..0x80).contains(byte))
                    {
                        malformed += registers[2].decode(code, &mut scratch, text);
                        length += 1 + code.len();
                    } else {
                        // Terminal colours and the like are a part of the text.
                        text.push('\x1B');
                    }
                }
                0x21..=0x7E => {
                    length = bytes.iter().take_while(|byte| byte.is_ascii_graphic()).count();
                    malformed += registers[current].decode(&bytes[..length], &mut scratch, text);
                }
                // Windows writes half-width kana in eight bits.
                0xA1..=0xDF if profile.shifted == KANA => malformed += KANA.decode(&[*first], &mut scratch, text),
                _ => {
                    current = if matches!(first, b'\n' | b'\r') { 0 } else { current };
                    malformed += Encoding::ASCII.decode_into(&[*first], text);
                }
            }
            bytes = &bytes[length..];
        }
        malformed
    }
}

pub(crate) struct Writer {
    profile: &'static Profile,
    registers: [Option<Set>; 3],
    shifted: bool,
}

impl Writer {
    pub(crate) fn new(profile: &'static Profile) -> Self {
        Self { profile, registers: [Some(ASCII), None, None], shifted: false }
    }

    fn designate(&mut self, register: usize, set: Set, bytes: &mut Vec<u8>) {
        if self.registers[register].replace(set) != Some(set)
            && let Some((escape, ..)) = DESIGNATIONS.iter().find(|row| (row.1, row.2) == (register, set))
        {
            // Some readers miss a new set that is named while its register is in use.
            if register == 1 {
                self.shift(false, bytes);
            }
            bytes.push(ESCAPE);
            bytes.extend_from_slice(escape);
        }
    }

    fn shift(&mut self, out: bool, bytes: &mut Vec<u8>) {
        if std::mem::replace(&mut self.shifted, out) != out {
            bytes.push(if out { SHIFT_OUT } else { SHIFT_IN });
        }
    }
}

impl Encoder for Writer {
    fn write(&mut self, first: char, text: &str, bytes: &mut Vec<u8>) -> Option<usize> {
        // ISO-2022-KR names its set once, at the very start.
        let korean = self.profile.shifted == KS_1001;
        if korean {
            self.designate(1, KS_1001, bytes);
        }
        if first.is_ascii() {
            // These would let the text change the meaning of what follows it.
            if matches!(first as u8, ESCAPE | SHIFT_OUT | SHIFT_IN) {
                return None;
            }
            self.finish(bytes);
            bytes.push(first as u8);
            if matches!(first, '\n' | '\r') && !korean {
                self.registers[1..].fill(None);
            }
            return Some(1);
        }
        let (register, set, (code, length)) = self
            .profile
            .written
            .iter()
            .find_map(|&(register, set)| Some((register, set, set.code_at(first, text)?)))?;
        self.designate(register, set, bytes);
        match register {
            2 => bytes.extend([ESCAPE, b'N']),
            _ => self.shift(register == 1, bytes),
        }
        bytes.extend_from_slice(&code.to_be_bytes()[2 - set.width..]);
        Some(length)
    }

    fn finish(&mut self, bytes: &mut Vec<u8>) {
        self.shift(false, bytes);
        self.designate(0, ASCII, bytes);
    }
}
