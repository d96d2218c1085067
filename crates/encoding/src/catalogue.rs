//! The list of encodings: their names, numbers and workings.

use encoding_rs as web;

use crate::page::Page;
use crate::trie::{self, Trie};
use crate::unicode::ByteOrder::{self, Big, Little};
use crate::{Encoding, iso2022, pages};

/// How an encoding's bytes become text.
#[derive(Clone, Copy)]
pub(crate) enum Kind {
    Utf8,
    Utf16(ByteOrder),
    Utf32(ByteOrder),
    /// As browsers read it.
    Web(&'static web::Encoding),
    /// As browsers read it, but with the JIS names for the signs that Windows names otherwise.
    Jis(&'static web::Encoding),
    Page(&'static Page),
    Trie(&'static Trie),
    Iso2022(&'static iso2022::Profile),
    Hz,
}

pub(crate) struct Entry {
    pub(crate) name: &'static str,
    /// Empty when browsers cannot read the encoding.
    pub(crate) web_name: &'static str,
    pub(crate) code_page: Option<u32>,
    /// Core Foundation's number.
    pub(crate) apple: Option<u32>,
    pub(crate) kind: Kind,
    /// Further spellings, in lower case without punctuation.
    pub(crate) labels: &'static str,
}

macro_rules! catalogue {
    (@number _) => { None };
    (@number $number:literal) => { Some($number) };
    ($($id:ident: $name:literal, $web:literal, $page:tt, $apple:tt, $kind:ident $(($with:expr))?, $labels:literal;)*) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Index { $($id),* }

        impl Encoding {
            $(
                #[doc = concat!("The encoding named `", $name, "`.")]
                pub const $id: Self = Self(Index::$id as u8);
            )*
        }

        pub(crate) const ALL: &[Encoding] = &[$(Encoding::$id),*];

        pub(crate) static ENTRIES: [Entry; ALL.len()] = [$(Entry {
            name: $name,
            web_name: $web,
            code_page: catalogue!(@number $page),
            apple: catalogue!(@number $apple),
            kind: Kind::$kind $(($with))?,
            labels: $labels,
        }),*];
    };
}

catalogue! {
    UTF_8: "UTF-8", "UTF-8", 65001, 0x0800_0100, Utf8, "u8 utf utf8sig utf8bom unicode11utf8";
    UTF_16LE: "UTF-16LE", "UTF-16LE", 1200, 0x1400_0100, Utf16(Little), "utf16 u16 ucs2 ucs2le unicode unicodelittle";
    UTF_16BE: "UTF-16BE", "UTF-16BE", 1201, 0x1000_0100, Utf16(Big), "ucs2be unicodebig unicodefffe";
    UTF_32LE: "UTF-32LE", "", 12000, 0x1C00_0100, Utf32(Little), "utf32 u32 ucs4 ucs4le";
    UTF_32BE: "UTF-32BE", "", 12001, 0x1800_0100, Utf32(Big), "ucs4be";
    ASCII: "US-ASCII", "US-ASCII", 20127, 0x600, Page(&pages::ASCII),
        "ascii us 646 iso646us ansix341968 cp367 ibm367 csascii";
    WINDOWS_1252: "windows-1252", "windows-1252", 1252, 0x500, Web(web::WINDOWS_1252), "ansi winlatin1";
    WINDOWS_1250: "windows-1250", "windows-1250", 1250, 0x501, Web(web::WINDOWS_1250), "winlatin2";
    WINDOWS_1251: "windows-1251", "windows-1251", 1251, 0x502, Web(web::WINDOWS_1251), "wincyrillic";
    WINDOWS_1253: "windows-1253", "windows-1253", 1253, 0x503, Web(web::WINDOWS_1253), "wingreek";
    WINDOWS_1254: "windows-1254", "windows-1254", 1254, 0x504, Web(web::WINDOWS_1254), "winturkish";
    WINDOWS_1255: "windows-1255", "windows-1255", 1255, 0x505, Web(web::WINDOWS_1255), "winhebrew";
    WINDOWS_1256: "windows-1256", "windows-1256", 1256, 0x506, Web(web::WINDOWS_1256), "winarabic";
    WINDOWS_1257: "windows-1257", "windows-1257", 1257, 0x507, Web(web::WINDOWS_1257), "winbaltic";
    WINDOWS_1258: "windows-1258", "windows-1258", 1258, 0x508, Web(web::WINDOWS_1258), "winvietnamese";
    WINDOWS_874: "windows-874", "windows-874", 874, 0x41D, Web(web::WINDOWS_874), "winthai";
    ISO_8859_1: "ISO-8859-1", "ISO-8859-1", 28591, 0x201, Page(&pages::LATIN_1),
        "latin1 latin l1 iso885911987 isoir100 cp819 ibm819 csisolatin1";
    ISO_8859_2: "ISO-8859-2", "ISO-8859-2", 28592, 0x202, Web(web::ISO_8859_2), "latin2";
    ISO_8859_3: "ISO-8859-3", "ISO-8859-3", 28593, 0x203, Web(web::ISO_8859_3), "latin3";
    ISO_8859_4: "ISO-8859-4", "ISO-8859-4", 28594, 0x204, Web(web::ISO_8859_4), "latin4";
    ISO_8859_5: "ISO-8859-5", "ISO-8859-5", 28595, 0x205, Web(web::ISO_8859_5), "";
    ISO_8859_6: "ISO-8859-6", "ISO-8859-6", 28596, 0x206, Web(web::ISO_8859_6), "asmo708 cp708";
    ISO_8859_7: "ISO-8859-7", "ISO-8859-7", 28597, 0x207, Web(web::ISO_8859_7), "";
    ISO_8859_8: "ISO-8859-8", "ISO-8859-8-I", 28598, 0x208, Web(web::ISO_8859_8), "iso88598i";
    ISO_8859_9: "ISO-8859-9", "ISO-8859-9", 28599, 0x209, Page(&pages::ISO8859_9),
        "latin5 l5 iso885991989 isoir148 csisolatin5";
    ISO_8859_10: "ISO-8859-10", "ISO-8859-10", 28600, 0x20A, Web(web::ISO_8859_10), "latin6";
    ISO_8859_11: "ISO-8859-11", "ISO-8859-11", 28601, 0x20B, Page(&pages::ISO8859_11), "tis620 thai";
    ISO_8859_13: "ISO-8859-13", "ISO-8859-13", 28603, 0x20D, Web(web::ISO_8859_13), "latin7 l7";
    ISO_8859_14: "ISO-8859-14", "ISO-8859-14", 28604, 0x20E, Web(web::ISO_8859_14), "latin8 l8";
    ISO_8859_15: "ISO-8859-15", "ISO-8859-15", 28605, 0x20F, Web(web::ISO_8859_15), "latin9 latin0";
    ISO_8859_16: "ISO-8859-16", "ISO-8859-16", 28606, 0x210, Web(web::ISO_8859_16), "latin10 l10";
    KOI8_R: "KOI8-R", "KOI8-R", 20866, 0xA02, Web(web::KOI8_R), "";
    KOI8_U: "KOI8-U", "KOI8-U", 21866, 0xA08, Page(&pages::KOI8_U), "";
    KOI8_RU: "KOI8-RU", "KOI8-RU", _, _, Web(web::KOI8_U), "";
    KOI8_T: "KOI8-T", "", _, _, Page(&pages::KOI8_T), "";
    KZ_1048: "KZ-1048", "", _, _, Page(&pages::KZ1048), "rk1048 strk10482002";
    DOS_437: "IBM437", "", 437, 0x400, Page(&pages::CP437), "dos oem cspc8codepage437";
    DOS_720: "DOS-720", "", 720, _, Page(&pages::CP720), "";
    DOS_737: "IBM737", "", 737, 0x405, Page(&pages::CP737), "";
    DOS_775: "IBM775", "", 775, 0x406, Page(&pages::CP775), "";
    DOS_850: "IBM850", "", 850, 0x410, Page(&pages::CP850), "doslatin1";
    DOS_852: "IBM852", "", 852, 0x412, Page(&pages::CP852), "doslatin2";
    DOS_855: "IBM855", "", 855, 0x413, Page(&pages::CP855), "";
    DOS_857: "IBM857", "", 857, 0x414, Page(&pages::CP857), "";
    DOS_858: "IBM00858", "", 858, _, Page(&pages::CP858), "";
    DOS_860: "IBM860", "", 860, 0x415, Page(&pages::CP860), "";
    DOS_861: "IBM861", "", 861, 0x416, Page(&pages::CP861), "";
    DOS_862: "IBM862", "", 862, 0x417, Page(&pages::CP862), "";
    DOS_863: "IBM863", "", 863, 0x418, Page(&pages::CP863), "";
    DOS_864: "IBM864", "", 864, 0x419, Page(&pages::CP864), "";
    DOS_865: "IBM865", "", 865, 0x41A, Page(&pages::CP865), "";
    DOS_866: "IBM866", "IBM866", 866, 0x41B, Web(web::IBM866), "";
    DOS_869: "IBM869", "", 869, 0x41C, Page(&pages::CP869), "";
    DOS_1125: "IBM1125", "", 1125, _, Page(&pages::CP1125), "ruscii cp866u";
    MAC_ROMAN: "macintosh", "macintosh", 10000, 0, Web(web::MACINTOSH), "macroman macosroman mac";
    MAC_CENTRAL_EUROPEAN: "x-mac-ce", "", 10029, 29, Page(&pages::MAC_LATIN2),
        "maclatin2 maccentraleurope maccentraleuropean maccentraleurroman";
    MAC_CYRILLIC: "x-mac-cyrillic", "x-mac-cyrillic", 10007, 7, Web(web::X_MAC_CYRILLIC), "macukrainian macuk";
    MAC_GREEK: "x-mac-greek", "", 10006, 6, Page(&pages::MAC_GREEK), "";
    MAC_TURKISH: "x-mac-turkish", "", 10081, 35, Page(&pages::MAC_TURKISH), "";
    MAC_ICELANDIC: "x-mac-icelandic", "", 10079, 37, Page(&pages::MAC_ICELAND), "maciceland macis";
    MAC_CROATIAN: "x-mac-croatian", "", 10082, 36, Page(&pages::MAC_CROATIAN), "";
    MAC_ROMANIAN: "x-mac-romanian", "", 10010, 38, Page(&pages::MAC_ROMANIAN), "macromania";
    MAC_ARABIC: "x-mac-arabic", "", 10004, 4, Page(&pages::MAC_ARABIC), "";
    MAC_FARSI: "x-mac-farsi", "", _, 0x8C, Page(&pages::MAC_FARSI), "";
    MAC_HEBREW: "x-mac-hebrew", "", 10005, 5, Page(&pages::MAC_HEBREW), "";
    MAC_THAI: "x-mac-thai", "", 10021, 21, Page(&pages::MAC_THAI), "";
    NEXTSTEP: "x-nextstep", "", _, 0xB01, Page(&pages::NEXTSTEP), "next";
    VISCII: "VISCII", "", _, 0xA07, Page(&pages::VISCII), "";
    ARMSCII_8: "ARMSCII-8", "", _, _, Page(&pages::ARMSCII_8), "";
    GEORGIAN_PS: "Georgian-PS", "", _, _, Page(&pages::GEORGIAN_PS), "";
    SYMBOL: "Adobe-Symbol-Encoding", "", 42, 33, Page(&pages::SYMBOL), "symbol adobesymbol macsymbol";
    WINGDINGS: "x-wingdings", "", _, _, Page(&pages::WINGDINGS), "";
    SHIFT_JIS: "Shift_JIS", "Shift_JIS", _, 0xA01, Jis(web::SHIFT_JIS), "sjis csshiftjis";
    SHIFT_JIS_WINDOWS: "windows-31j", "Shift_JIS", 932, 0x420, Web(web::SHIFT_JIS),
        "mskanji sjiswin shiftjiswindows cswindows31j";
    SHIFT_JIS_MAC: "x-mac-japanese", "", 10001, 1, Trie(&trie::MAC_JAPANESE), "sjismac shiftjismac";
    SHIFT_JIS_2004: "Shift_JIS-2004", "", _, 0x628, Trie(&trie::SHIFT_JIS_2004), "sjis2004 shiftjisx0213 sjisx0213";
    EUC_JP: "EUC-JP", "EUC-JP", 51932, 0x920, Jis(web::EUC_JP), "ujis eucjpms";
    EUC_JIS_2004: "EUC-JIS-2004", "", _, _, Trie(&trie::EUC_JIS_2004), "eucjisx0213 eucjp2004";
    ISO_2022_JP: "ISO-2022-JP", "ISO-2022-JP", 50220, 0x820, Iso2022(&iso2022::JP), "jis";
    ISO_2022_JP_2: "ISO-2022-JP-2", "", _, 0x821, Iso2022(&iso2022::JP_2), "iso2022jp1 iso2022jpext";
    ISO_2022_JP_2004: "ISO-2022-JP-2004", "", _, 0x823, Iso2022(&iso2022::JP_2004), "iso2022jp3";
    GB2312: "GB2312", "GB2312", 20936, 0x930, Web(web::GBK), "euccn gb231280 macchinesesimp";
    GBK: "GBK", "GBK", 936, 0x631, Web(web::GBK), "";
    GB18030: "GB18030", "GB18030", 54936, 0x632, Web(web::GB18030), "";
    HZ: "HZ-GB-2312", "", 52936, 0xA05, Hz, "hz hzgb";
    ISO_2022_CN: "ISO-2022-CN", "", 50227, 0x830, Iso2022(&iso2022::CN), "";
    BIG5: "Big5", "Big5", 950, 0xA03, Web(web::BIG5), "big5tw big5eten macchinesetrad";
    BIG5_HKSCS: "Big5-HKSCS", "Big5-HKSCS", 951, 0xA06, Web(web::BIG5), "hkscs";
    EUC_TW: "EUC-TW", "", 51950, 0x931, Trie(&trie::EUC_TW), "cns11643";
    EUC_KR: "EUC-KR", "EUC-KR", 51949, 0x940, Web(web::EUC_KR), "ksx1001 mackorean";
    WINDOWS_949: "windows-949", "EUC-KR", 949, 0x422, Web(web::EUC_KR), "uhc";
    JOHAB: "Johab", "", 1361, 0x510, Trie(&trie::JOHAB), "";
    ISO_2022_KR: "ISO-2022-KR", "", 50225, 0x840, Iso2022(&iso2022::KR), "csiso2022kr";
}
