//! What font names tell.

use docarc_encoding::Encoding;
use docarc_model::{Font, FontClass};

/// For formats that must name a font where the document names none: LibreOffice's default.
pub const UNSET_FONT: &str = "Liberation Serif";
/// Word's default, which has the same metrics, and which it uses where [`UNSET_FONT`] is not installed.
pub const UNSET_FONT_ALTERNATIVE: &str = "Times New Roman";

/// A font whose class is guessed from its name where the file gives none.
pub fn font(family: &str, class: FontClass) -> Font {
    Font::new(family.trim(), if class == FontClass::Unknown { guess_class(family) } else { class })
}

fn guess_class(family: &str) -> FontClass {
    const CLUES: [(FontClass, &str); 3] = [
        (FontClass::Monospace, "mono courier consol menlo monaco ohlfs typewriter"),
        (FontClass::SansSerif, "sans helvetica arial verdana tahoma calibri geneva grande gothic kaku segoe system"),
        (FontClass::Serif, "serif times georgia garamond palatino cambria baskerville mincho hiramin song"),
    ];
    let name = family.to_lowercase().replace("monotype", "");
    let found = CLUES.iter().find(|(_, clues)| clues.split(' ').any(|clue| name.contains(clue)));
    found.map_or(FontClass::Unknown, |(class, _)| *class)
}

/// A face as Apple's systems name it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Face {
    /// The family. A face such as Light, which bold and italic cannot express, keeps its whole name.
    pub family: String,
    /// Whether the name says bold.
    pub bold: bool,
    /// Whether the name says italic.
    pub italic: bool,
}

/// Splits a PostScript name such as `TimesNewRomanPS-BoldMT`.
pub fn parse_postscript_name(name: &str) -> Face {
    const SPACED: [&str; 22] = [
        "American Typewriter",
        "Andale Mono",
        "Apple Chancery",
        "Apple Color Emoji",
        "Apple Symbols",
        "Arial Narrow",
        "Arial Unicode MS",
        "Avenir Next",
        "Book Antiqua",
        "Century Gothic",
        "Comic Sans MS",
        "Courier New",
        "Gill Sans",
        "Helvetica Neue",
        "Hoefler Text",
        "Lucida Console",
        "Lucida Grande",
        "Lucida Sans",
        "Marker Felt",
        "Times New Roman",
        "Trebuchet MS",
        "Zapf Dingbats",
    ];
    let (family, face) = name.split_once('-').unwrap_or((name, ""));
    let (bold, italic) = (face.to_lowercase().contains("bold"), face.contains("Italic") || face.contains("Oblique"));
    let plain_words = ["Bold", "Italic", "Oblique", "Regular", "Roman", "MT"];
    if !plain_words.iter().fold(face.to_owned(), |rest, word| rest.replace(word, "")).is_empty() {
        return Face { family: name.to_owned(), bold, italic };
    }
    let family = family.trim_end_matches("MT").trim_end_matches("PS").trim_end();
    let spaced = SPACED.into_iter().find(|spaced| spaced.chars().filter(|&letter| letter != ' ').eq(family.chars()));
    Face { family: spaced.unwrap_or(family).to_owned(), bold, italic }
}

/// The table of a font whose codes stand for pictures and not for letters.
pub fn symbol_encoding(family: &str) -> Option<Encoding> {
    let named = |names: &[&str]| names.iter().any(|name| name.eq_ignore_ascii_case(family));
    if named(&["Symbol", "SymbolMT", "Symbol MT"]) {
        Some(Encoding::SYMBOL)
    } else {
        named(&["Wingdings", "Wingdings-Regular"]).then_some(Encoding::WINGDINGS)
    }
}

/// Appends what a code shows in a font. Word keeps symbol fonts' codes as bytes, or in U+F020 to U+F0FF.
pub fn push_symbol(code: u32, family: &str, text: &mut String) {
    match (symbol_encoding(family), code) {
        (Some(encoding), 0x21..=0xff | 0xf020..=0xf0ff) => drop(encoding.decode_into(&[code as u8], text)),
        _ => text.extend(char::from_u32(code)),
    }
}

/// Whether a character belongs to a script that is written from right to left.
pub fn is_right_to_left(character: char) -> bool {
    matches!(character, '\u{590}'..='\u{8ff}' | '\u{fb1d}'..='\u{fdff}' | '\u{fe70}'..='\u{fefc}')
}

/// A list's bullet in Unicode. One that exists only in its own font becomes `•`.
pub fn bullet_in_unicode(bullet: &str, family: &str) -> String {
    let mut text = String::new();
    bullet.chars().for_each(|character| push_symbol(character.into(), family, &mut text));
    text.replace('\u{f0a7}', "▪").replace(|character| matches!(character, '\u{e000}'..='\u{f8ff}'), "•")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn postscript_names_split() {
        let split = |name| {
            let face = parse_postscript_name(name);
            (face.family, face.bold, face.italic)
        };
        assert_eq!(split("TimesNewRomanPS-BoldItalicMT"), ("Times New Roman".into(), true, true));
        assert_eq!(split("ArialMT"), ("Arial".into(), false, false));
        assert_eq!(split("Helvetica-LightOblique"), ("Helvetica-LightOblique".into(), false, true));
    }

    #[test]
    fn symbol_bullets_become_unicode() {
        assert_eq!(bullet_in_unicode("\u{f0b7}", "Symbol"), "•");
        assert_eq!(bullet_in_unicode("o", "Courier New"), "o");
        assert_eq!(bullet_in_unicode("\u{f034}", "Webdings"), "•");
    }
}
