//! The signs on which Japanese mapping tables disagree.

use crate::Encoding;

/// How the disputed signs of the Japanese encodings are read and written.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct JapaneseOptions {
    /// The meaning of byte 5C in Shift JIS.
    pub yen_sign: YenSign,
    /// The meaning of byte 7E in Shift JIS.
    pub overline: Overline,
    /// The character that the JIS wave dash is read as.
    pub wave_dash: WaveDash,
}

/// The meaning of byte 5C in Shift JIS.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum YenSign {
    /// `¥` in the Mac kind, and `\` in the others, which then cannot hold `¥`.
    #[default]
    Usual,
    /// It is read as `\`. Both signs are written as 5C.
    Backslash,
    /// It is read as `¥`. Both signs are written as 5C, except that the Mac kind has 80 for `\`.
    Yen,
}

/// The meaning of byte 7E in Shift JIS.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Overline {
    /// `~`. The encoding cannot hold `‾`.
    #[default]
    Usual,
    /// It is read as `~`. Both signs are written as 7E.
    Tilde,
    /// It is read as `‾`. Both signs are written as 7E.
    Overline,
}

/// The character that the JIS wave dash is read as. Both are always written as that code.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum WaveDash {
    /// U+FF5E in the Windows kind of Shift JIS, and U+301C in the other encodings.
    #[default]
    Usual,
    /// U+301C.
    WaveDash,
    /// U+FF5E.
    FullwidthTilde,
}

/// The names that Windows and JIS give to the same six codes.
pub(crate) const TWINS: [(char, char); 6] =
    [('\u{FF5E}', '\u{301C}'), ('∥', '‖'), ('－', '−'), ('￠', '¢'), ('￡', '£'), ('￢', '¬')];

impl JapaneseOptions {
    /// Text that was read with the usual meanings, if these options change it.
    pub(crate) fn reread(&self, encoding: Encoding, text: &str) -> Option<String> {
        self.readings(encoding).fold(None, |changed: Option<String>, (from, to)| {
            let text = changed.as_deref().unwrap_or(text);
            if text.contains(from) { Some(text.replace(from, to)) } else { changed }
        })
    }

    fn readings(&self, encoding: Encoding) -> impl Iterator<Item = (char, &'static str)> {
        let (shift_jis, mac) = (encoding.is_shift_jis(), encoding == Encoding::SHIFT_JIS_MAC);
        let japanese = encoding.is_japanese();
        [
            (mac && self.yen_sign == YenSign::Backslash, '¥', "\\"),
            (shift_jis && !mac && self.yen_sign == YenSign::Yen, '\\', "¥"),
            (shift_jis && self.overline == Overline::Overline, '~', "‾"),
            (japanese && self.wave_dash == WaveDash::WaveDash, '\u{FF5E}', "\u{301C}"),
            (japanese && self.wave_dash == WaveDash::FullwidthTilde, '\u{301C}', "\u{FF5E}"),
        ]
        .into_iter()
        .filter_map(|(applies, from, to)| applies.then_some((from, to)))
    }

    /// The Shift JIS byte that these options choose for a character.
    pub(crate) fn byte_for(&self, character: char) -> Option<u8> {
        match character {
            '¥' if self.yen_sign != YenSign::Usual => Some(0x5C),
            '\\' if self.yen_sign == YenSign::Backslash => Some(0x5C),
            '‾' if self.overline != Overline::Usual => Some(0x7E),
            _ => None,
        }
    }
}

impl Encoding {
    pub(crate) fn is_shift_jis(self) -> bool {
        matches!(self, Self::SHIFT_JIS | Self::SHIFT_JIS_WINDOWS | Self::SHIFT_JIS_MAC | Self::SHIFT_JIS_2004)
    }

    pub(crate) fn is_japanese(self) -> bool {
        self.is_shift_jis()
            || matches!(self, Self::EUC_JP | Self::EUC_JIS_2004)
            || matches!(self, Self::ISO_2022_JP | Self::ISO_2022_JP_2 | Self::ISO_2022_JP_2004)
    }
}

/// Appends text that was read with the Windows names, giving it the JIS names.
pub(crate) fn push_with_jis_signs(text: &mut String, piece: &str) {
    let mut done = 0;
    for at in memchr::memchr2_iter(0xE2, 0xEF, piece.as_bytes()) {
        let found = piece[at..].chars().next();
        if let Some(&(windows, jis)) = TWINS.iter().find(|twins| Some(twins.0) == found) {
            text.push_str(&piece[done..at]);
            text.push(jis);
            done = at + windows.len_utf8();
        }
    }
    text.push_str(&piece[done..]);
}
