//! Character formatting.

use docarc_kit::languages;
use docarc_kit::word_codes::{half_points, twips};
use docarc_model::{Caps, CharStyle, Script, Strike};

use super::modifiers::Modifiers;
use super::styles::Styles;
use crate::{look, sprm};

/// Each property as a number, in an order in which richer modifiers follow the older ones.
pub(super) type Values = [(u16, i32); 29];

const NO_LANGUAGE: u16 = 0x400;

impl Styles<'_> {
    pub(super) fn character_values(&self, style: &CharStyle) -> Values {
        let font = self.font_index(style.font, style.code);
        let other_font = |own: Option<_>| own.map_or(font, |_| self.font_index(own, false));
        let language = style.language.and_then(|tag| languages::identifier(&self.document.styles[tag]));
        let language = language.unwrap_or(NO_LANGUAGE).into();
        let color = |color| i32::from_le_bytes(look::color_record(color));
        [
            (sprm::C_BOLD, style.bold.into()),
            (sprm::C_COMPLEX_BOLD, style.bold.into()),
            (sprm::C_ITALIC, style.italic.into()),
            (sprm::C_COMPLEX_ITALIC, style.italic.into()),
            (sprm::C_STRIKE, (style.strike == Strike::Single).into()),
            (sprm::C_DOUBLE_STRIKE, (style.strike == Strike::Double).into()),
            (sprm::C_OUTLINE, style.outline.into()),
            (sprm::C_SHADOW, style.shadow.into()),
            (sprm::C_SMALL_CAPS, (style.caps == Caps::Small).into()),
            (sprm::C_CAPS, (style.caps == Caps::All).into()),
            (sprm::C_HIDDEN, style.hidden.into()),
            (sprm::C_FONT, font),
            (sprm::C_EAST_ASIAN_FONT, other_font(style.east_asian_font)),
            (sprm::C_OTHER_FONT, font),
            (sprm::C_COMPLEX_FONT, other_font(style.complex_font)),
            (sprm::C_SIZE, half_points(style)),
            (sprm::C_COMPLEX_SIZE, half_points(style)),
            (sprm::C_UNDERLINE, look::underline_code(style.underline).into()),
            (sprm::C_UNDERLINE_COLOR, color(style.underline_color)),
            (sprm::C_COLOR_80, look::palette_index(style.color).into()),
            (sprm::C_COLOR, color(style.color)),
            (sprm::C_SHADING_80, look::short_shading_record(style.background).into()),
            (sprm::C_SHADING, color(style.background)),
            (sprm::C_SPACING, twips(style.kerning)),
            (sprm::C_RAISE, style.baseline.half_points().clamp(-3168, 3168)),
            (sprm::C_SCRIPT, i32::from(style.script == Script::Super) + 2 * i32::from(style.script == Script::Sub)),
            (sprm::C_LANGUAGE_80, language),
            (sprm::C_LANGUAGE, language),
            (sprm::C_COMPLEX_LANGUAGE, language),
        ]
    }

    /// What Word assumes where no style says anything.
    pub(super) fn default_values(&self) -> Values {
        let mut style = CharStyle::default();
        style.size = Some(docarc_model::Length::from_points(10.0));
        self.character_values(&style)
    }

    /// The modifiers of characters in a paragraph with a named style.
    pub(super) fn character_modifiers(&self, style: &CharStyle, named_style: usize) -> Vec<u8> {
        let (mut out, values) = (Vec::new(), self.character_values(style));
        let mut inherited = self.character_values(&self.sheet.styles[named_style].chars);
        if let Some((index, named)) = self.character_style(style) {
            out.set(sprm::C_STYLE, index);
            let normal = self.character_values(&self.sheet.styles[0].chars);
            for ((inherited, named), normal) in inherited.iter_mut().zip(self.character_values(named)).zip(normal) {
                if named != normal {
                    // Readers disagree on how two styles that set the same property combine, so the run decides.
                    *inherited = if *inherited == normal { named } else { (0, 0) };
                }
            }
        }
        if style.link.is_some() {
            // LibreOffice gives links a look of their own unless it is switched off.
            let looks = inherited.iter_mut().filter(|value| matches!(value.0, sprm::C_UNDERLINE | sprm::C_COLOR));
            looks.for_each(|value| *value = (0, 0));
        }
        differences(&values, &inherited, &mut out);
        out
    }
}

pub(super) fn differences(values: &Values, inherited: &Values, out: &mut Vec<u8>) {
    for (&(code, value), _) in values.iter().zip(inherited).filter(|(own, inherited)| own != inherited) {
        match code {
            sprm::C_SHADING => out.set_record(code, &look::shading_record(look::color(&value.to_le_bytes()))),
            _ => out.set(code, value),
        };
    }
}
