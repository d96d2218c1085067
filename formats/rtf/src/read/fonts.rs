//! The font table, which also decides what each byte of text means.

use docarc_encoding::Encoding;
use docarc_kit::{fonts, word_codes};
use docarc_model::{FontClass, FontId, Styles};
use rustc_hash::FxHashMap;

use super::Parser;
use super::text::Piece;

/// A font as the text selects it.
#[derive(Clone, Copy, Default)]
pub(super) struct Selected {
    pub(super) id: Option<FontId>,
    pub(super) charset: Charset,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Charset {
    /// The document's code page.
    #[default]
    Default,
    Letters(Encoding),
    /// Even the bytes of ASCII stand for something else.
    Symbols(Encoding),
}

#[derive(Default)]
struct Entry {
    family: String,
    class: FontClass,
    selected: Selected,
}

#[derive(Default)]
pub(super) struct Fonts(FxHashMap<i32, Entry>);

impl Fonts {
    /// Word lists hundreds of fonts, so one enters the document only when it is selected.
    pub(super) fn select(&mut self, number: i32, styles: &mut Styles) -> Option<Selected> {
        let entry = self.0.get_mut(&number)?;
        if entry.selected.id.is_none() && !entry.family.is_empty() {
            entry.selected.id = Some(styles.intern_font(fonts::font(&entry.family, entry.class)));
        }
        Some(entry.selected)
    }
}

#[derive(Default)]
struct Definition {
    number: Option<i32>,
    name: String,
    class: FontClass,
    charset: Option<Encoding>,
    code_page: Option<Encoding>,
}

impl Parser<'_> {
    /// Entries have braces of their own in Word's files, and only semicolons in Apple's.
    pub(super) fn read_font_table(&mut self) {
        let (mut font, mut depth) = (Definition::default(), 0_usize);
        loop {
            // A Latin character set says nothing about a name that is itself in another script.
            let encoding = font.code_page.or(font.charset).filter(|&encoding| encoding != Encoding::WINDOWS_1252);
            match self.next_piece(&mut font.name, encoding) {
                Piece::Open if font.number.is_some() => self.lexer.skip_group(),
                Piece::Open => depth += 1,
                Piece::Semicolon => self.define_font(std::mem::take(&mut font)),
                Piece::Close => {
                    self.define_font(std::mem::take(&mut font));
                    let Some(outer) = depth.checked_sub(1) else { break };
                    depth = outer;
                }
                Piece::Word(b"f", number) => {
                    if font.number.is_some() {
                        self.define_font(std::mem::take(&mut font));
                    }
                    font.number = number;
                }
                Piece::Word(b"fcharset", Some(set)) => font.charset = word_codes::charset_encoding(set),
                Piece::Word(b"cpg", Some(page)) => {
                    font.code_page = Encoding::for_code_page(page.cast_unsigned()).filter(|_| page != 1200);
                }
                Piece::Word(b"froman", _) => font.class = FontClass::Serif,
                Piece::Word(b"fswiss", _) => font.class = FontClass::SansSerif,
                Piece::Word(b"fmodern", _) | Piece::Word(b"fprq", Some(1)) => font.class = FontClass::Monospace,
                Piece::Word(b"fscript", _) => font.class = FontClass::Script,
                Piece::Word(b"fdecor", _) => font.class = FontClass::Decorative,
                Piece::Word(..) => {}
            }
        }
        self.apply_default_font();
    }

    fn define_font(&mut self, font: Definition) {
        let Some(number) = font.number else { return };
        let name = font.name.trim();
        let (plain_name, named_page) =
            split_script_suffix(name).map_or((name, None), |(plain, page)| (plain, Some(page)));
        let family = if self.header.cocoa { fonts::parse_postscript_name(name).family } else { plain_name.to_owned() };
        let letters = font.code_page.or(font.charset).or(named_page).map_or(Charset::Default, Charset::Letters);
        // Apple's text system writes the Symbol font's characters as what they are.
        let is_decoded = self.header.cocoa && font.charset.is_some();
        let charset = fonts::symbol_encoding(&family).filter(|_| !is_decoded).map_or(letters, Charset::Symbols);
        self.header
            .fonts
            .0
            .insert(number, Entry { family, class: font.class, selected: Selected { id: None, charset } });
    }
}

/// Word lists a font again for each script, as in `Arial CE`. `Arial CYR` and `Arial TUR` are names that Windows knows.
fn split_script_suffix(name: &str) -> Option<(&str, Encoding)> {
    let (family, page) = match name.rsplit_once(' ')? {
        (family, "CE") => (family, 1250),
        (family, "Cyr") => (family, 1251),
        (family, "Greek") => (family, 1253),
        (family, "Tur") => (family, 1254),
        (family, "(Hebrew)") => (family, 1255),
        (family, "(Arabic)") => (family, 1256),
        (family, "Baltic") => (family, 1257),
        (family, "(Vietnamese)") => (family, 1258),
        (_, "CYR") => (name, 1251),
        (_, "TUR") => (name, 1254),
        _ => return None,
    };
    Some((family, Encoding::for_code_page(page)?))
}
