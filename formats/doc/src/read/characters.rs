//! Character formatting.

use docarc_encoding::Encoding;
use docarc_kit::style_sheet::apply_char_name;
use docarc_kit::{fonts, languages};
use docarc_model::{Caps, CharStyle, CharStyleId, Color, Length, Script, Strike};

use super::Parser;
use super::fonts::is_double_byte;
use super::pieces::Piece;
use crate::bytes::Get;
use crate::look;
use crate::sprm::{self, Sprm};

/// The properties that can be set to the opposite of the style's, in the order of their bits.
const TOGGLES: [u16; 12] = [
    sprm::C_BOLD,
    sprm::C_ITALIC,
    sprm::C_STRIKE,
    sprm::C_OUTLINE,
    sprm::C_SHADOW,
    sprm::C_SMALL_CAPS,
    sprm::C_CAPS,
    sprm::C_HIDDEN,
    sprm::C_IMPRINT,
    sprm::C_EMBOSS,
    sprm::C_COMPLEX_BOLD,
    sprm::C_COMPLEX_ITALIC,
];

fn toggle_bit(code: u16) -> u16 {
    TOGGLES.iter().position(|&toggle| toggle == code).map_or(0, |at| 1 << at)
}

/// What is said of characters besides their look.
#[derive(Clone, Copy, Default)]
pub(super) struct Role {
    /// The character stands for something else, such as a picture.
    pub(super) special: bool,
    pub(super) deleted: bool,
    pub(super) inserted: bool,
    /// The location holds a field's data, and no picture.
    pub(super) is_data: bool,
    /// The location is the number of an embedded object.
    pub(super) is_object: bool,
    pub(super) location: Option<u32>,
    /// The font and code of a symbol that stands in place of the character.
    pub(super) symbol: Option<(u16, u16)>,
}

/// Character properties while modifiers are applied to them.
#[derive(Clone, Copy, Default)]
pub(super) struct Characters {
    style: CharStyle,
    toggles: u16,
    /// For Latin, East Asian and complex scripts.
    pub(super) fonts: [Option<u16>; 3],
    highlight: Option<Color>,
    language: u16,
    complex_language: Option<u16>,
    complex_size: Option<Length>,
    right_to_left: bool,
    complex: bool,
    role: Role,
}

impl Characters {
    pub(super) fn new(fonts: [Option<u16>; 3]) -> Self {
        let mut characters = Self { fonts, ..Self::default() };
        characters.style.size = Some(Length::from_points(10.0));
        characters
    }

    pub(super) fn apply_all<'a>(&mut self, sprms: impl Iterator<Item = Sprm<'a>>) {
        let inherited = *self;
        sprms.for_each(|sprm| self.apply(sprm, &inherited));
    }

    fn apply(&mut self, sprm: Sprm<'_>, inherited: &Self) {
        let (style, role, operand) = (&mut self.style, &mut self.role, sprm.operand);
        let is_on = sprm.byte() & 1 != 0;
        let size = || Some(Length::from_half_points(sprm.word().clamp(2, 3276).into()));
        match sprm.code {
            sprm::C_DELETED => role.deleted = is_on,
            sprm::C_INSERTED => role.inserted = is_on,
            sprm::C_SPECIAL => role.special = is_on,
            sprm::C_DATA => role.is_data = is_on,
            sprm::C_OLE => role.is_object = is_on,
            sprm::C_LOCATION => (role.location, role.special) = (Some(operand.u32_at(0)), true),
            sprm::C_SYMBOL => role.symbol = Some((sprm.word(), operand.u16_at(2).max(operand.u8_at(2).into()))),
            sprm::C_PLAIN => *self = Self { role: *role, ..*inherited },
            sprm::C_FONT | sprm::C_ONLY_FONT => self.fonts[0] = Some(sprm.word()),
            sprm::C_EAST_ASIAN_FONT => self.fonts[1] = Some(sprm.word()),
            sprm::C_COMPLEX_FONT => self.fonts[2] = Some(sprm.word()),
            sprm::C_SIZE => style.size = size(),
            sprm::C_COMPLEX_SIZE => self.complex_size = size(),
            sprm::C_UNDERLINE => style.underline = look::underline(sprm.byte()),
            sprm::C_UNDERLINE_COLOR => style.underline_color = look::color(operand),
            sprm::C_DOUBLE_STRIKE => style.strike = if is_on { Strike::Double } else { Strike::None },
            sprm::C_COLOR_80 => style.color = look::palette_color(sprm.byte()),
            sprm::C_COLOR => style.color = look::color(operand),
            sprm::C_HIGHLIGHT => self.highlight = look::palette_color(sprm.byte()),
            sprm::C_SHADING_80 | sprm::C_SHADING => style.background = look::shading(operand),
            sprm::C_SPACING => style.kerning = sprm.twips(),
            sprm::C_RAISE => style.baseline = Length::from_half_points(operand.i16_at(0)),
            sprm::C_SCRIPT => style.script = [Script::Normal, Script::Super, Script::Sub][operand.size8(0) % 3],
            sprm::C_ONLY_LANGUAGE | sprm::C_LANGUAGE_80 | sprm::C_LANGUAGE => self.language = sprm.word(),
            sprm::C_COMPLEX_LANGUAGE => self.complex_language = Some(sprm.word()),
            sprm::C_RIGHT_TO_LEFT => self.right_to_left = is_on,
            sprm::C_COMPLEX => self.complex = is_on,
            code => {
                let bit = toggle_bit(code);
                let is_relative = sprm.byte() & 0x80 != 0;
                let is_set = is_on != (is_relative && inherited.toggles & bit != 0);
                self.toggles = if is_set { self.toggles | bit } else { self.toggles & !bit };
            }
        }
    }

    fn is_complex(&self) -> bool {
        self.right_to_left || self.complex
    }

    /// The look, without the fonts and the language.
    pub(super) fn look(&self) -> CharStyle {
        let has = |code| self.toggles & toggle_bit(code) != 0;
        let mut style = self.style;
        (style.bold, style.italic) = (has(sprm::C_BOLD), has(sprm::C_ITALIC));
        if self.is_complex() {
            (style.bold, style.italic) = (has(sprm::C_COMPLEX_BOLD), has(sprm::C_COMPLEX_ITALIC));
            style.size = self.complex_size.or(style.size);
        }
        (style.outline, style.hidden) = (has(sprm::C_OUTLINE), has(sprm::C_HIDDEN));
        style.shadow = has(sprm::C_SHADOW) || has(sprm::C_IMPRINT) || has(sprm::C_EMBOSS);
        if has(sprm::C_STRIKE) && style.strike == Strike::None {
            style.strike = Strike::Single;
        }
        if has(sprm::C_CAPS) || has(sprm::C_SMALL_CAPS) {
            style.caps = if has(sprm::C_CAPS) { Caps::All } else { Caps::Small };
        }
        style.background = self.highlight.or(style.background);
        style
    }
}

/// All that is known of a stretch of equally formatted characters.
#[derive(Clone, Copy)]
pub(super) struct Run {
    pub(super) style: CharStyleId,
    pub(super) role: Role,
    /// Of single bytes.
    pub(super) encoding: Encoding,
    /// Of Word 6's pairs of bytes.
    pub(super) wide_encoding: Encoding,
    /// Its font, if that shows symbols in place of letters.
    pub(super) symbol_font: Option<u16>,
}

impl<'a> Parser<'a> {
    /// The formatting at the start of a piece in a paragraph of a style, and for how many characters it holds.
    #[inline]
    pub(super) fn run_at(&mut self, piece: &Piece<'a>, style: u16) -> (Run, usize) {
        let (own, size) = self.character_pages.at(piece.offset);
        let key = (own, style, piece.modifier.u16_at(0));
        let run = self.runs.get(&key).copied().unwrap_or_else(|| {
            let run = self.resolve_run(own, style, piece.modifier);
            self.runs.insert(key, run);
            run
        });
        (run, if piece.wide { size.div_ceil(2) } else { size })
    }

    fn resolve_run(&mut self, own: &'a [u8], style: u16, modifier: &'a [u8]) -> Run {
        self.work.spend(own.len() + self.pieces.modifier_list(modifier).len());
        let direct = sprm::parse(own, self.file.version).chain(self.pieces.modifiers(modifier));
        let mut characters = self.paragraph_style(style).characters;
        let named = direct.clone().filter(|sprm| sprm.code == sprm::C_STYLE).last().map(Sprm::word);
        let chain = named.map(|index| self.sheet.chain(index)).unwrap_or_default();
        let mut name = "";
        for style in chain.iter().filter_map(|&index| self.sheet.get(index)).filter(|style| style.is_for_characters) {
            self.work.spend(style.characters.len());
            characters.apply_all(sprm::parse(style.characters, self.file.version));
            name = &style.name;
        }
        characters.apply_all(direct);

        let (mut style, styles, role) = (characters.look(), &mut self.document.styles, characters.role);
        apply_char_name(&mut style, name, styles);
        [style.font, style.east_asian_font, style.complex_font] =
            characters.fonts.map(|index| self.fonts.id(index?, styles));
        for other in [&mut style.east_asian_font, &mut style.complex_font] {
            *other = other.filter(|&other| Some(other) != style.font);
        }
        let language = characters.complex_language.filter(|_| characters.is_complex()).unwrap_or(characters.language);
        style.language = languages::tag(language).map(|tag| styles.intern_name(tag));
        if let Some((font, _)) = role.symbol {
            style.font = self.fonts.id(font, styles).or(style.font);
        }
        let style = styles.intern_char(style);
        let symbol_font = characters.fonts[0].filter(|&font| fonts::symbol_encoding(self.fonts.family(font)).is_some());
        let (encoding, wide_encoding) = self.encodings(&characters);
        Run { style, role, encoding, wide_encoding, symbol_font }
    }

    fn encodings(&self, characters: &Characters) -> (Encoding, Encoding) {
        if !self.file.is_old() {
            return (Encoding::WINDOWS_1252, Encoding::UTF_16LE);
        }
        let [own, east_asian, _] = characters.fonts.map(|font| self.fonts.encoding(font?));
        let by_language = self.file.encoding_for(characters.language).filter(|_| !self.file.is_macintosh());
        let encoding = own.or(by_language).unwrap_or(self.file.encoding);
        let wide = [east_asian, own, Some(self.file.encoding), by_language].into_iter().flatten().find(is_double_byte);
        (encoding, wide.unwrap_or(self.fonts.double_byte))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sprm::Version;

    #[test]
    fn toggles_are_relative_to_the_style() {
        let mut characters = Characters::default();
        characters.apply_all(sprm::parse(&[0x35, 8, 0x81, 0x36, 8, 1], Version::Word97));
        assert_eq!((characters.look().bold, characters.look().italic), (true, true));
        characters.apply_all(sprm::parse(&[0x35, 8, 0x81, 0x35, 8, 0x81, 0x36, 8, 0, 0x36, 8, 0x80], Version::Word97));
        assert_eq!((characters.look().bold, characters.look().italic), (false, true));
    }
}
