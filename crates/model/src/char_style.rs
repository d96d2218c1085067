//! How characters look.

use crate::{Color, FontId, Length, NameId, RubyId, UnknownTag};

/// The resolved formatting of a run. `None` means that the source did not say, so the output's own default applies.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct CharStyle {
    /// The named character style that this came from.
    pub name: Option<NameId>,
    /// The font, unless one of the next two applies.
    pub font: Option<FontId>,
    /// The font for Chinese, Japanese and Korean characters.
    pub east_asian_font: Option<FontId>,
    /// The font for Arabic, Hebrew, Indic and Thai characters.
    pub complex_font: Option<FontId>,
    /// The type size. Superscripts and subscripts give the size before shrinking.
    pub size: Option<Length>,
    /// Bold.
    pub bold: bool,
    /// Italic or oblique.
    pub italic: bool,
    /// The line below the text.
    pub underline: Underline,
    /// The underline's colour, where it is not the text's.
    pub underline_color: Option<Color>,
    /// The line through the text.
    pub strike: Strike,
    /// Hollow letters.
    pub outline: bool,
    /// A drop shadow.
    pub shadow: bool,
    /// Capitals for display; the text keeps its case.
    pub caps: Caps,
    /// The text's colour.
    pub color: Option<Color>,
    /// Highlighting or shading.
    pub background: Option<Color>,
    /// Superscript or subscript.
    pub script: Script,
    /// How far the text is raised (negative: lowered), at its full size.
    pub baseline: Length,
    /// Extra space after each character.
    pub kerning: Length,
    /// Which ligatures are formed.
    pub ligatures: Ligatures,
    /// A BCP 47 tag such as `de-CH`.
    pub language: Option<NameId>,
    /// Neither shown nor printed.
    pub hidden: bool,
    /// Marked as program code, beyond having a fixed-width font.
    pub code: bool,
    /// A URL, or `#name` for a bookmark.
    pub link: Option<NameId>,
    /// The reading guide above. Neighbouring runs with one id form one base text.
    pub ruby: Option<RubyId>,
    /// Its data from a later release.
    pub unknown: UnknownTag,
}

/// A font family, and what to fall back on where it is not installed.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Font {
    /// The family's name, without weight or slant.
    pub family: String,
    /// The kind of design.
    pub class: FontClass,
}

impl Font {
    /// A font from its parts.
    pub fn new(family: impl Into<String>, class: FontClass) -> Self {
        Self { family: family.into(), class }
    }
}

/// A font's kind of design.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the names say it")]
pub enum FontClass {
    #[default]
    Unknown,
    Serif,
    SansSerif,
    Monospace,
    Script,
    Decorative,
}

/// A kind of underline.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the names say it")]
pub enum Underline {
    #[default]
    None,
    Single,
    /// Under words, but not the spaces between them.
    Words,
    Double,
    Thick,
    Dotted,
    Dashed,
    DashDot,
    DashDotDot,
    Wave,
}

/// A kind of strikethrough.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the names say it")]
pub enum Strike {
    #[default]
    None,
    Single,
    Double,
}

/// How lower-case letters are shown.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Caps {
    /// As typed.
    #[default]
    None,
    /// As capitals.
    All,
    /// As small capitals.
    Small,
}

/// Smaller text above or below the line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "the names say it")]
pub enum Script {
    #[default]
    Normal,
    Super,
    Sub,
}

/// Which ligatures a font forms.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Ligatures {
    /// The font's usual ones.
    #[default]
    Standard,
    /// Only those that the script requires.
    None,
    /// Rare ones too.
    All,
}
