//! The size and emphasis that a style gives Asian and complex scripts. The model holds only the Western ones.

use docarc_kit::fonts::is_right_to_left;
use docarc_model::{CharStyle, Length};
use docarc_package::Element;

use super::characters::{USUAL_SIZE, is_bold};
use super::values::relative_length;

/// `None` where no style says anything.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Stated {
    size: Option<Length>,
    bold: Option<bool>,
    italic: Option<bool>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct OtherScripts {
    asian: Stated,
    complex: Stated,
}

impl OtherScripts {
    pub(super) fn apply(&mut self, properties: &Element<'_>) {
        for (_, name, value) in properties.attributes() {
            let (property, stated) = match name.rsplit_once('-') {
                Some((property, "asian")) => (property, &mut self.asian),
                Some((property, "complex")) => (property, &mut self.complex),
                _ => continue,
            };
            match property {
                "font-size" => stated.size = Some(relative_length(&value, stated.size.unwrap_or(USUAL_SIZE))),
                "font-weight" => stated.bold = Some(is_bold(&value)),
                "font-style" => stated.italic = Some(value != "normal"),
                _ => {}
            }
        }
    }

    /// Whether some of a text should look otherwise than the Western formatting says.
    #[inline]
    pub(super) fn differ_in(&self, text: &str, western: &CharStyle) -> bool {
        !text.is_ascii()
            && ((self.asian.differs(western) && text.contains(is_asian))
                || (self.complex.differs(western) && text.contains(is_complex)))
    }
}

impl Stated {
    fn differs(&self, western: &CharStyle) -> bool {
        self.size.is_some_and(|size| size != western.size.unwrap_or(USUAL_SIZE))
            || self.bold.is_some_and(|bold| bold != western.bold)
            || self.italic.is_some_and(|italic| italic != western.italic)
    }
}

/// Chinese, Japanese and Korean.
fn is_asian(character: char) -> bool {
    matches!(character, '\u{1100}'..='\u{11ff}' | '\u{2e80}'..='\u{9fff}' | '\u{ac00}'..='\u{d7ff}')
        || matches!(character, '\u{f900}'..='\u{faff}' | '\u{ff00}'..='\u{ffef}' | '\u{20000}'..='\u{3ffff}')
}

/// Hebrew, Arabic, and the scripts of India and South-East Asia.
fn is_complex(character: char) -> bool {
    is_right_to_left(character) || matches!(character, '\u{900}'..='\u{109f}' | '\u{1780}'..='\u{17ff}')
}
