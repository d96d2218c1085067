//! A run's attributes.

use docarc_codec::{LossKind, Result};
use docarc_inspect::Id;
use docarc_kit::fonts;
use docarc_model::{CharStyle, CharStyleId, Color, FontClass, Length, Ligatures, Script, Strike, Underline};

use super::Reading;

/// Attributes that are read with the paragraph or the attachment, or that do not show.
const NOT_LOST: [&str; 6] =
    ["NSParagraphStyle", "NSAttachment", "NSOriginalFont", "NSWritingDirection", "NSCursor", "NSCharacterShape"];

impl Reading<'_> {
    pub(super) fn char_style(&mut self, attributes: Id) -> Result<CharStyleId> {
        if let Some(&style) = self.known.characters.get(&attributes) {
            return Ok(style);
        }
        let mut style = CharStyle::default();
        for (key, value) in self.graph.fields(attributes) {
            self.spend(8)?;
            self.attribute(key, value, &mut style)?;
        }
        let style = self.document.styles.intern_char(style);
        self.known.characters.insert(attributes, style);
        Ok(style)
    }

    fn attribute(&mut self, key: &str, value: Id, style: &mut CharStyle) -> Result<()> {
        let number = self.graph.number(value).unwrap_or_default();
        match key {
            "NSFont" | "MSAttributedStringFontAttribute" => self.font(value, style),
            "NSColor" => style.color = self.color(value),
            "NSBackgroundColor" => style.background = self.color(value),
            "NSUnderlineColor" => style.underline_color = self.color(value),
            "NSUnderline" | "__kIMTextUnderlineAttributeName" => style.underline = underline(number as u32),
            "NSStrikethrough" | "__kIMTextStrikethroughAttributeName" => {
                style.strike = match number as u32 & 0xFF {
                    0 => Strike::None,
                    9 => Strike::Double,
                    _ => Strike::Single,
                }
            }
            "__kIMTextBoldAttributeName" => style.bold |= number != 0.0,
            "NSObliqueness" | "__kIMTextItalicAttributeName" => style.italic |= number > 0.0,
            "NSSuperScript" if number != 0.0 => style.script = if number > 0.0 { Script::Super } else { Script::Sub },
            "NSSuperScript" => {}
            "NSBaselineOffset" => style.baseline = Length::from_points(number),
            "NSKern" => style.kerning = Length::from_points(number),
            "NSLigature" if number == 0.0 => style.ligatures = Ligatures::None,
            "NSLigature" => style.ligatures = if number > 1.0 { Ligatures::All } else { Ligatures::Standard },
            "NSStrokeWidth" => style.outline = number > 0.0,
            "NSShadow" => style.shadow = true,
            "NSLanguage" => style.language = self.name(value)?,
            "NSLink" | "__kIMLinkAttributeName" => style.link = self.name(value)?,
            "__kIMTextEffectAttributeName" => self.report.lose(LossKind::Formatting, "animated text effects"),
            "IMAudioTranscription" => self.report.lose(LossKind::Text, "transcripts of audio messages"),
            // Messages keeps its bookkeeping in attributes.
            _ if NOT_LOST.contains(&key) || key.starts_with("__kIM") => {}
            _ => self
                .report
                .lose(LossKind::Formatting, format!("the attribute {:?}", &key[..key.floor_char_boundary(60)])),
        }
        Ok(())
    }

    fn name(&mut self, value: Id) -> Result<Option<docarc_model::NameId>> {
        let Some(text) = self.graph.string(value).map(str::to_owned).or_else(|| self.graph.url(value)) else {
            return Ok(None);
        };
        self.spend(text.len())?;
        Ok(Some(self.document.styles.intern_name(&text)))
    }

    fn font(&mut self, value: Id, style: &mut CharStyle) {
        let Some((name, size)) = self.graph.font(value) else { return };
        let face = fonts::parse_postscript_name(name);
        style.size = size.filter(|&size| size > 0.0).map(Length::from_points);
        style.bold |= face.bold;
        style.italic |= face.italic;
        // The system's own fonts have private names, which mean nothing elsewhere.
        if name.starts_with('.') {
            style.bold |= name.contains("Bold") || name.contains("Emphasized");
        } else {
            style.font = Some(self.document.styles.intern_font(fonts::font(&face.family, FontClass::Unknown)));
        }
    }

    /// A translucent colour is taken as it looks on white.
    pub(super) fn color(&self, value: Id) -> Option<Color> {
        let [red, green, blue, alpha] = self.graph.color(value).filter(|&[.., alpha]| alpha > 0.0)?;
        let [red, green, blue] = [red, green, blue].map(|part| ((part * alpha + 1.0 - alpha) * 255.0).round() as u8);
        Some(Color { red, green, blue })
    }
}

/// The low byte is the line, the next bits its pattern, and the sixteenth bit keeps it under words.
fn underline(bits: u32) -> Underline {
    match (bits & 0xFF, bits >> 8 & 0x7) {
        (0, _) => Underline::None,
        (9, _) => Underline::Double,
        (_, 1) => Underline::Dotted,
        (_, 2) => Underline::Dashed,
        (_, 3) => Underline::DashDot,
        (_, 4) => Underline::DashDotDot,
        (2, _) => Underline::Thick,
        _ if bits & 0x8000 != 0 => Underline::Words,
        _ => Underline::Single,
    }
}
