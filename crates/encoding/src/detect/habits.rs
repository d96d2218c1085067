//! Which encodings each language is kept in, and how unusual each pairing is, in bits.

use super::token::Cost;
use crate::Encoding as E;

type Habits = &'static [(E, Cost)];

const WESTERN: Habits = &[
    (E::WINDOWS_1252, 0),
    (E::ISO_8859_1, 1),
    (E::ISO_8859_15, 3),
    (E::MAC_ROMAN, 5),
    (E::DOS_850, 6),
    (E::DOS_437, 6),
    (E::DOS_858, 10),
    (E::NEXTSTEP, 14),
];
const CENTRAL: Habits =
    &[(E::WINDOWS_1250, 0), (E::ISO_8859_2, 1), (E::DOS_852, 5), (E::MAC_CENTRAL_EUROPEAN, 6), (E::ISO_8859_16, 8)];
const BALTIC: Habits = &[
    (E::WINDOWS_1257, 0),
    (E::ISO_8859_13, 2),
    (E::ISO_8859_4, 3),
    (E::ISO_8859_10, 6),
    (E::DOS_775, 5),
    (E::MAC_CENTRAL_EUROPEAN, 9),
];
const CYRILLIC: Habits = &[
    (E::WINDOWS_1251, 0),
    (E::KOI8_R, 2),
    (E::KOI8_U, 3),
    (E::DOS_866, 3),
    (E::ISO_8859_5, 4),
    (E::MAC_CYRILLIC, 5),
    (E::DOS_855, 6),
    (E::KOI8_RU, 9),
    (E::DOS_1125, 9),
];
const TURKISH: Habits =
    &[(E::WINDOWS_1254, 0), (E::ISO_8859_9, 1), (E::ISO_8859_3, 5), (E::DOS_857, 5), (E::MAC_TURKISH, 7)];
const GREEK: Habits = &[(E::WINDOWS_1253, 0), (E::ISO_8859_7, 1), (E::DOS_737, 4), (E::DOS_869, 6), (E::MAC_GREEK, 6)];
const HEBREW: Habits = &[(E::WINDOWS_1255, 0), (E::ISO_8859_8, 1), (E::DOS_862, 4), (E::MAC_HEBREW, 9)];
const ARABIC: Habits = &[(E::WINDOWS_1256, 0), (E::ISO_8859_6, 2), (E::DOS_720, 5), (E::MAC_ARABIC, 9)];
const JAPANESE: Habits = &[
    (E::SHIFT_JIS, 0),
    (E::SHIFT_JIS_WINDOWS, 1),
    (E::EUC_JP, 1),
    (E::SHIFT_JIS_MAC, 7),
    (E::SHIFT_JIS_2004, 8),
    (E::EUC_JIS_2004, 8),
];

/// How unusual the language itself is, and its usual and further encodings.
pub(super) fn of(language: &str) -> (Cost, Habits, Habits) {
    match language {
        "en" | "de" | "es" | "it" => (0, WESTERN, &[]),
        "en-any" => (1, &[(E::WINDOWS_1252, 0), (E::ISO_8859_1, 1)], &[]),
        "fr" => (0, WESTERN, &[(E::DOS_863, 12)]),
        "pt" => (0, WESTERN, &[(E::DOS_860, 9)]),
        "da" | "nb" => (2, WESTERN, &[(E::DOS_865, 7)]),
        "nl" | "sv" | "fi" => (2, WESTERN, &[]),
        "af" | "br" | "ca" | "eu" => (5, WESTERN, &[]),
        "cy" | "ga" => (6, WESTERN, &[(E::ISO_8859_14, 4)]),
        "is" | "fo" => (5, WESTERN, &[(E::MAC_ICELANDIC, 6), (E::DOS_861, 7), (E::ISO_8859_10, 7)]),
        "sq" => (6, WESTERN, CENTRAL),
        "et" => (4, BALTIC, WESTERN),
        "cs" | "pl" | "hu" => (2, CENTRAL, &[]),
        "sk" => (3, CENTRAL, &[]),
        "hr" | "sl" => (3, CENTRAL, &[(E::MAC_CROATIAN, 8)]),
        "ro" => (3, CENTRAL, &[(E::ISO_8859_16, 3), (E::MAC_ROMANIAN, 8)]),
        "lt" | "lv" => (4, BALTIC, &[]),
        "se" => (9, &[(E::ISO_8859_10, 0), (E::ISO_8859_4, 1)], &[]),
        "eo" | "mt" => (7, &[(E::ISO_8859_3, 0)], &[]),
        "tr" => (2, TURKISH, &[]),
        "vi" => (6, &[(E::VISCII, 0)], &[]),
        "vi-marks" => (5, &[(E::WINDOWS_1258, 0)], &[]),
        "ru" => (1, CYRILLIC, &[]),
        "uk" | "bg" => (3, CYRILLIC, &[]),
        "be" | "mk" | "sr" => (5, CYRILLIC, &[]),
        "kk" => (9, &[(E::KZ_1048, 0)], &[]),
        "tg" => (11, &[(E::KOI8_T, 0)], &[]),
        "el" => (3, GREEK, &[]),
        "he" => (3, HEBREW, &[]),
        "he-rev" => (6, HEBREW, &[]),
        "ar" => (3, ARABIC, &[]),
        "fa" | "ur" => (5, &[(E::WINDOWS_1256, 0)], &[]),
        "hy" => (10, &[(E::ARMSCII_8, 0)], &[]),
        "ka" => (10, &[(E::GEORGIAN_PS, 0)], &[]),
        "th" => (3, &[(E::WINDOWS_874, 0), (E::ISO_8859_11, 1), (E::MAC_THAI, 9)], &[]),
        "ja" => (0, JAPANESE, &[]),
        "ko" => (1, &[(E::EUC_KR, 0), (E::WINDOWS_949, 1), (E::JOHAB, 7)], &[]),
        "zh_CN" => (0, &[(E::GBK, 0), (E::GB18030, 1), (E::GB2312, 2)], &[]),
        "zh_TW" => (1, &[(E::BIG5, 0), (E::BIG5_HKSCS, 3), (E::GBK, 4), (E::GB18030, 5), (E::EUC_TW, 7)], &[]),
        _ => (0, &[], &[]),
    }
}
