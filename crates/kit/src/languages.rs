//! Windows language identifiers, as RTF and Word store them.

/// Identifier, BCP 47 tag, and the ANSI code page (0 for none). A language's first row is its main region.
#[rustfmt::skip]
const LANGUAGES: &[(u16, &str, u16)] = &[
    (0x0409, "en-US", 1252), (0x0809, "en-GB", 1252), (0x0c09, "en-AU", 1252), (0x1009, "en-CA", 1252),
    (0x1409, "en-NZ", 1252), (0x1809, "en-IE", 1252), (0x1c09, "en-ZA", 1252), (0x4009, "en-IN", 1252),
    (0x0407, "de-DE", 1252), (0x0807, "de-CH", 1252), (0x0c07, "de-AT", 1252), (0x040c, "fr-FR", 1252),
    (0x080c, "fr-BE", 1252), (0x0c0c, "fr-CA", 1252), (0x100c, "fr-CH", 1252), (0x0c0a, "es-ES", 1252),
    (0x040a, "es-ES", 1252), (0x080a, "es-MX", 1252), (0x2c0a, "es-AR", 1252), (0x240a, "es-CO", 1252),
    (0x340a, "es-CL", 1252), (0x0410, "it-IT", 1252), (0x0810, "it-CH", 1252), (0x0416, "pt-BR", 1252),
    (0x0816, "pt-PT", 1252), (0x0413, "nl-NL", 1252), (0x0813, "nl-BE", 1252), (0x0406, "da-DK", 1252),
    (0x040b, "fi-FI", 1252), (0x040f, "is-IS", 1252), (0x0414, "nb-NO", 1252), (0x0814, "nn-NO", 1252),
    (0x041d, "sv-SE", 1252), (0x081d, "sv-FI", 1252), (0x0403, "ca-ES", 1252), (0x042d, "eu-ES", 1252),
    (0x0456, "gl-ES", 1252), (0x0436, "af-ZA", 1252), (0x0421, "id-ID", 1252), (0x043e, "ms-MY", 1252),
    (0x0441, "sw-KE", 1252), (0x0452, "cy-GB", 1252), (0x083c, "ga-IE", 1252), (0x0476, "la", 1252),
    (0x0405, "cs-CZ", 1250), (0x040e, "hu-HU", 1250), (0x0415, "pl-PL", 1250), (0x0418, "ro-RO", 1250),
    (0x041a, "hr-HR", 1250), (0x041b, "sk-SK", 1250), (0x041c, "sq-AL", 1250), (0x0424, "sl-SI", 1250),
    (0x281a, "sr-Cyrl-RS", 1251), (0x241a, "sr-Latn-RS", 1250), (0x081a, "sr-Latn-CS", 1250),
    (0x0c1a, "sr-Cyrl-CS", 1251), (0x0419, "ru-RU", 1251), (0x0402, "bg-BG", 1251), (0x0422, "uk-UA", 1251),
    (0x0423, "be-BY", 1251), (0x042f, "mk-MK", 1251), (0x043f, "kk-KZ", 1251), (0x0450, "mn-MN", 1251),
    (0x0408, "el-GR", 1253), (0x041f, "tr-TR", 1254), (0x042c, "az-Latn-AZ", 1254), (0x040d, "he-IL", 1255),
    (0x0401, "ar-SA", 1256), (0x0801, "ar-IQ", 1256), (0x0c01, "ar-EG", 1256), (0x1801, "ar-MA", 1256),
    (0x3801, "ar-AE", 1256), (0x0429, "fa-IR", 1256), (0x0420, "ur-PK", 1256), (0x0425, "et-EE", 1257),
    (0x0426, "lv-LV", 1257), (0x0427, "lt-LT", 1257), (0x042a, "vi-VN", 1258), (0x041e, "th-TH", 874),
    (0x0411, "ja-JP", 932), (0x0412, "ko-KR", 949), (0x0804, "zh-CN", 936), (0x1004, "zh-SG", 936),
    (0x0404, "zh-TW", 950), (0x0c04, "zh-HK", 950), (0x0439, "hi-IN", 0), (0x0445, "bn-IN", 0),
    (0x0449, "ta-IN", 0), (0x044a, "te-IN", 0), (0x044e, "mr-IN", 0), (0x0437, "ka-GE", 0), (0x042b, "hy-AM", 0),
];

fn row(identifier: u16) -> Option<&'static (u16, &'static str, u16)> {
    let same_language = || LANGUAGES.iter().find(|row| row.0 & 0x3ff == identifier & 0x3ff);
    LANGUAGES.iter().find(|row| row.0 == identifier).or_else(same_language)
}

/// The tag of an identifier. An unknown region gives the bare language.
pub fn tag(identifier: u16) -> Option<&'static str> {
    row(identifier).and_then(|&(known, tag, _)| if known == identifier { Some(tag) } else { tag.split('-').next() })
}

/// The identifier of a tag. An unknown or missing region gives the language's main one.
pub fn identifier(tag: &str) -> Option<u16> {
    let language = |tag: &str| tag.split(['-', '_']).next().unwrap_or_default().to_ascii_lowercase();
    let same_language = || LANGUAGES.iter().find(|row| language(row.1) == language(tag));
    LANGUAGES.iter().find(|row| row.1.eq_ignore_ascii_case(tag)).or_else(same_language).map(|row| row.0)
}

/// The Windows code page in which a language is written.
pub fn code_page(identifier: u16) -> Option<u32> {
    row(identifier).map(|row| row.2.into()).filter(|&page| page != 0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn unknown_regions_fall_back_on_the_language() {
        assert_eq!([tag(0x0807), tag(0x1407), tag(0x0400)], [Some("de-CH"), Some("de"), None]);
        assert_eq!([identifier("ja"), identifier("EN-gb"), identifier("tlh")], [Some(0x411), Some(0x809), None]);
    }
}
