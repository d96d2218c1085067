//! Control words that format characters.

use docarc_kit::{languages, word_codes};
use docarc_model::{Caps, CharStyle, CharStyleId, Color, Length, Ligatures, Script, Strike, Styles, Underline};

use super::fonts::{Charset, Selected};
use super::header::Header;

/// Word gives a run one font for each class of characters.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Class {
    Low,
    High,
    DoubleByte,
    Complex,
}

#[derive(Clone, Copy)]
pub(super) struct Characters {
    pub(super) style: CharStyle,
    /// The style's id, from its first use until it changes.
    pub(super) id: Option<CharStyleId>,
    pub(super) deleted: bool,
    pub(super) revised: bool,
    /// What bytes mean now.
    pub(super) charset: Charset,
    charsets: [Option<Charset>; 4],
    /// The class that the last word named, which a font that follows at once is for.
    named_class: Option<Class>,
    right_to_left: bool,
    shading: Shading,
}

/// A pattern over a fill. The words can come in any order.
#[derive(Clone, Copy, Default)]
pub(super) struct Shading {
    pub(super) pattern: Option<Color>,
    pub(super) fill: Option<Color>,
    /// In hundredths of a percent.
    pub(super) share: i16,
}

impl Shading {
    pub(super) fn set_share(&mut self, share: Option<i32>) {
        self.share = share.unwrap_or(0).clamp(0, 10_000) as i16;
    }

    pub(super) fn color(self) -> Option<Color> {
        word_codes::shading(self.pattern, self.fill, f64::from(self.share) / 10_000.0)
    }
}

impl Default for Characters {
    fn default() -> Self {
        let mut style = CharStyle::default();
        style.size = Some(Length::from_points(12.0));
        Self {
            style,
            id: None,
            deleted: false,
            revised: false,
            charset: Charset::Default,
            charsets: [None; 4],
            named_class: None,
            right_to_left: false,
            shading: Shading::default(),
        }
    }
}

impl Characters {
    /// Whether the word was one of these.
    #[inline]
    pub(super) fn apply(&mut self, word: &[u8], value: Option<i32>, header: &mut Header, styles: &mut Styles) -> bool {
        let named_class = self.named_class.take();
        let (style, on) = (&mut self.style, value != Some(0));
        let underline = |kind| if on { kind } else { Underline::None };
        match word {
            b"plain" => *self = header.plain,
            b"b" => style.bold = on,
            b"i" => style.italic = on,
            b"fs" => style.size = Some(Length::from_half_points(value.filter(|&size| size > 0).unwrap_or(24))),
            b"fsmilli" => style.size = value.filter(|&size| size >= 10).map(|size| Length::from_centipoints(size / 10)),
            b"f" | b"af" => {
                let unnamed = if self.right_to_left || word == b"af" { Class::Complex } else { Class::Low };
                let Some(font) = header.fonts.select(value.unwrap_or(0), styles) else { return true };
                self.set_font(font, named_class.unwrap_or(unnamed));
                if word == b"f" || named_class.is_some() || self.right_to_left {
                    self.charset = font.charset;
                }
            }
            b"loch" => return self.name_class(Class::Low),
            b"hich" => return self.name_class(Class::High),
            b"dbch" => return self.name_class(Class::DoubleByte),
            b"ltrch" | b"rtlch" => {
                self.right_to_left = word == b"rtlch";
                self.switch_to(if self.right_to_left { Class::Complex } else { Class::Low });
                return true;
            }
            b"cf" => style.color = header.color(value),
            b"gray" => style.color = value.map(|share| Color::WHITE.over(Color::BLACK, f64::from(share) / 1000.0)),
            b"highlight" => style.background = header.fill(value).or(self.shading.color()),
            // Apple ends a background with the white that heads its colour table.
            b"cb" => style.background = header.fill(value).filter(|_| !(header.cocoa && value == Some(1))),
            b"chcbpat" => self.shade(|shading| shading.fill = header.fill(value)),
            b"chcfpat" => self.shade(|shading| shading.pattern = header.fill(value)),
            b"chshdng" => self.shade(|shading| shading.set_share(value)),
            b"ul" => style.underline = underline(Underline::Single),
            b"ulnone" => style.underline = Underline::None,
            b"ulw" => style.underline = underline(Underline::Words),
            b"uldb" => style.underline = underline(Underline::Double),
            b"ulth" => style.underline = underline(Underline::Thick),
            b"uld" | b"ulthd" => style.underline = underline(Underline::Dotted),
            b"uldash" | b"ulldash" | b"ulthdash" | b"ulthldash" => style.underline = underline(Underline::Dashed),
            b"uldashd" | b"ulthdashd" => style.underline = underline(Underline::DashDot),
            b"uldashdd" | b"ulthdashdd" => style.underline = underline(Underline::DashDotDot),
            b"ulwave" | b"ulhwave" | b"ululdbwave" => style.underline = underline(Underline::Wave),
            b"ulc" => style.underline_color = header.fill(value),
            b"strike" => style.strike = if on { Strike::Single } else { Strike::None },
            b"striked" => style.strike = if on { Strike::Double } else { Strike::None },
            b"outl" => style.outline = on,
            b"shad" | b"embo" | b"impr" => style.shadow = on,
            b"caps" | b"scaps" => {
                let kind = if word == b"caps" { Caps::All } else { Caps::Small };
                style.caps = if on { kind } else { Some(style.caps).filter(|&caps| caps != kind).unwrap_or_default() };
            }
            b"super" => style.script = if on { Script::Super } else { Script::Normal },
            b"sub" => style.script = if on { Script::Sub } else { Script::Normal },
            b"nosupersub" => style.script = Script::Normal,
            b"up" => style.baseline = Length::from_half_points(value.unwrap_or(6)),
            b"dn" => style.baseline = -Length::from_half_points(value.unwrap_or(6)),
            b"expnd" => style.kerning = Length::from_twips(value.unwrap_or(0).saturating_mul(5)),
            b"expndtw" => style.kerning = Length::from_twips(value.unwrap_or(0)),
            b"CocoaLigature" => {
                style.ligatures = match value {
                    Some(0) => Ligatures::None,
                    Some(2) => Ligatures::All,
                    _ => Ligatures::Standard,
                };
            }
            b"lang" => style.language = languages::tag(value.unwrap_or(0) as u16).map(|tag| styles.intern_name(tag)),
            b"v" => style.hidden = on,
            b"deleted" => self.deleted = on,
            b"revised" => self.revised = on,
            _ => return false,
        }
        self.id = None;
        true
    }

    fn name_class(&mut self, class: Class) -> bool {
        self.named_class = Some(class);
        self.switch_to(if self.right_to_left { Class::Complex } else { class });
        true
    }

    fn switch_to(&mut self, class: Class) {
        self.charset = self.charsets[class as usize].or(self.charsets[Class::Low as usize]).unwrap_or_default();
    }

    fn set_font(&mut self, font: Selected, class: Class) {
        self.charsets[class as usize] = Some(font.charset);
        match class {
            Class::Low => (self.style.font, self.charsets[Class::High as usize]) = (font.id, None),
            Class::High => {}
            Class::DoubleByte => self.style.east_asian_font = font.id,
            Class::Complex => self.style.complex_font = font.id,
        }
    }

    fn shade(&mut self, change: impl FnOnce(&mut Shading)) {
        let before = self.shading.color();
        change(&mut self.shading);
        // A highlight covers the shading.
        if self.style.background == before {
            self.style.background = self.shading.color();
        }
    }

    pub(super) fn set_name(&mut self, named: &Self) {
        (self.style.name, self.style.code, self.id) = (named.style.name, named.style.code, None);
    }

    /// Adds what a character style switches on.
    pub(super) fn add_emphasis(&mut self, named: &Self) {
        let (style, named) = (&mut self.style, &named.style);
        (style.bold, style.italic) = (style.bold | named.bold, style.italic | named.italic);
        style.color = named.color.or(style.color);
        if named.underline != Underline::None {
            style.underline = named.underline;
        }
        if named.script != Script::Normal {
            style.script = named.script;
        }
    }
}
