//! The `Encoding` value, and the ways to name one.

use std::fmt;
use std::str::FromStr;

use crate::catalogue::{ALL, ENTRIES, Entry, Kind};

/// A character encoding. Every one can be read and written.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Encoding(pub(crate) u8);

impl Encoding {
    /// Every encoding, grouped by family.
    pub fn all() -> &'static [Self] {
        ALL
    }

    /// The encoding with this IANA, Python, iconv or everyday name. Case and punctuation do not matter.
    pub fn for_label(label: &str) -> Option<Self> {
        let wanted = plain_label(label);
        let matches = |entry: &Entry| {
            significant(entry.name).eq(wanted.bytes()) || entry.labels.split_whitespace().any(|label| label == wanted)
        };
        Self::find(matches).or_else(|| Self::for_numbered_label(&wanted)).or_else(|| Self::for_web_label(label))
    }

    /// What a browser takes this label to mean: `latin1` is Windows-1252 and `Shift_JIS` is the Windows kind.
    ///
    /// Browsers know the labels of HZ, ISO-2022-KR and ISO-2022-CN but refuse to read them; here they are read.
    pub fn for_web_label(label: &str) -> Option<Self> {
        let name = match encoding_rs::Encoding::for_label(label.as_bytes())?.name() {
            "Shift_JIS" => return Some(Self::SHIFT_JIS_WINDOWS),
            "EUC-KR" => return Some(Self::WINDOWS_949),
            "Big5" if plain_label(label) == "big5hkscs" => return Some(Self::BIG5_HKSCS),
            "KOI8-U" => return Some(Self::KOI8_RU),
            "ISO-8859-8-I" => return Some(Self::ISO_8859_8),
            "x-user-defined" => return Some(Self::WINDOWS_1252),
            "replacement" => match plain_label(label).as_str() {
                "hzgb2312" => return Some(Self::HZ),
                "iso2022kr" | "csiso2022kr" => return Some(Self::ISO_2022_KR),
                "iso2022cn" | "iso2022cnext" => return Some(Self::ISO_2022_CN),
                _ => return None,
            },
            name => name,
        };
        Self::find(|entry| entry.name.eq_ignore_ascii_case(name))
    }

    /// The encoding with this Windows code page number.
    pub fn for_code_page(number: u32) -> Option<Self> {
        Self::find(|entry| entry.code_page == Some(number)).or(match number {
            367 => Some(Self::ASCII),
            708 => Some(Self::ISO_8859_6),
            819 => Some(Self::ISO_8859_1),
            10002 => Some(Self::BIG5),
            10003 | 20949 => Some(Self::EUC_KR),
            10008 | 51936 => Some(Self::GB2312),
            10017 => Some(Self::MAC_CYRILLIC),
            20932 => Some(Self::EUC_JP),
            38598 => Some(Self::ISO_8859_8),
            50221 | 50222 => Some(Self::ISO_2022_JP),
            _ => None,
        })
    }

    /// The encoding with this `CFStringEncoding` number. The small numbers are also the classic Mac script codes.
    pub fn for_apple_number(number: u32) -> Option<Self> {
        Self::find(|entry| entry.apple == Some(number)).or(match number {
            2 | 0x423 => Some(Self::BIG5),
            3 => Some(Self::EUC_KR),
            25 => Some(Self::GB2312),
            0x98 => Some(Self::MAC_CYRILLIC),
            0x100 => Some(Self::UTF_16LE),
            0x421 => Some(Self::GBK),
            0x822 => Some(Self::ISO_2022_JP_2),
            0x0C00_0100 => Some(Self::UTF_32LE),
            _ => None,
        })
    }

    /// The name, which never changes and which [`for_label`](Self::for_label) always knows.
    pub fn name(self) -> &'static str {
        self.entry().name
    }

    /// The label under which browsers read this encoding, if they can.
    pub fn web_name(self) -> Option<&'static str> {
        Some(self.entry().web_name).filter(|name| !name.is_empty())
    }

    /// The Windows code page number, if there is one.
    pub fn code_page(self) -> Option<u32> {
        self.entry().code_page
    }

    /// Whether this is UTF-8, UTF-16 or UTF-32.
    pub fn is_unicode(self) -> bool {
        matches!(self.kind(), Kind::Utf8 | Kind::Utf16(_) | Kind::Utf32(_))
    }

    /// The byte order mark. It is empty for an encoding that has none.
    pub fn mark(self) -> &'static [u8] {
        match self {
            Self::UTF_8 => b"\xEF\xBB\xBF",
            Self::UTF_16LE => b"\xFF\xFE",
            Self::UTF_16BE => b"\xFE\xFF",
            Self::UTF_32LE => b"\xFF\xFE\0\0",
            Self::UTF_32BE => b"\0\0\xFE\xFF",
            Self::GB18030 => b"\x84\x31\x95\x33",
            _ => b"",
        }
    }

    /// The encoding whose byte order mark opens these bytes.
    pub fn for_mark(bytes: &[u8]) -> Option<Self> {
        // UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
        [Self::UTF_8, Self::UTF_32LE, Self::UTF_32BE, Self::UTF_16LE, Self::UTF_16BE, Self::GB18030]
            .into_iter()
            .find(|encoding| bytes.starts_with(encoding.mark()))
    }

    /// Whether ASCII bytes can be taken at face value.
    pub(crate) fn extends_ascii(self) -> bool {
        !matches!(self.kind(), Kind::Utf16(_) | Kind::Utf32(_) | Kind::Iso2022(_) | Kind::Hz)
            && !matches!(self, Self::SYMBOL | Self::WINGDINGS)
    }

    /// Whether it is one of the East Asian encodings without a shift state.
    pub(crate) fn is_double_byte(self) -> bool {
        match self.kind() {
            Kind::Web(web) => !web.is_single_byte(),
            kind => matches!(kind, Kind::Jis(_) | Kind::Trie(_)),
        }
    }

    pub(crate) fn kind(self) -> Kind {
        self.entry().kind
    }

    fn entry(self) -> &'static Entry {
        &ENTRIES[usize::from(self.0)]
    }

    fn find(matches: impl Fn(&Entry) -> bool) -> Option<Self> {
        ALL.iter().copied().find(|encoding| matches(encoding.entry()))
    }

    fn for_numbered_label(label: &str) -> Option<Self> {
        ["cp", "windows", "win", "ibm", "csibm", "ms", "dos", "oem", ""]
            .into_iter()
            .find_map(|prefix| Self::for_code_page(label.strip_prefix(prefix)?.parse().ok()?))
    }
}

fn significant(label: &str) -> impl Iterator<Item = u8> {
    let label = label.trim();
    let label = label.strip_prefix("x-").or_else(|| label.strip_prefix("X-")).unwrap_or(label);
    label.bytes().filter(|byte| byte.is_ascii_alphanumeric() || !byte.is_ascii()).map(|byte| byte.to_ascii_lowercase())
}

fn plain_label(label: &str) -> String {
    significant(label).map(char::from).collect()
}

impl fmt::Display for Encoding {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

impl fmt::Debug for Encoding {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

impl FromStr for Encoding {
    type Err = UnknownEncoding;

    fn from_str(label: &str) -> Result<Self, UnknownEncoding> {
        Self::for_label(label).ok_or_else(|| UnknownEncoding(label.to_owned()))
    }
}

/// A label that names no encoding.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownEncoding(String);

impl fmt::Display for UnknownEncoding {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "unknown encoding {:?}; use a name such as utf-8, windows-1252 or shift_jis", self.0)
    }
}

impl std::error::Error for UnknownEncoding {}
