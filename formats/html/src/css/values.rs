//! The values that declarations are made of.

use cssparser::color::{parse_hash_color, parse_named_color};
use cssparser::{ParseError, Parser, Token};
use docarc_model::{Color, Length};

/// A length that may depend on its context.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Measure {
    Points(f64),
    Em(f64),
    /// A multiple of the root's font size.
    Rem(f64),
    /// A percentage, as a share of 1.
    Share(f64),
    Auto,
}

impl Measure {
    pub(crate) fn resolve(self, em: Length, rem: Length, whole: Length) -> Length {
        match self {
            Self::Points(points) => Length::from_points(points),
            Self::Em(factor) => em.scaled(factor),
            Self::Rem(factor) => rem.scaled(factor),
            Self::Share(factor) => whole.scaled(factor),
            Self::Auto => Length::ZERO,
        }
    }

    fn with_unit(value: f64, unit: &str) -> Option<Self> {
        let points_each = match unit.to_ascii_lowercase().as_str() {
            "em" => return Some(Self::Em(value)),
            "ex" | "ch" => return Some(Self::Em(value / 2.0)),
            "rem" => return Some(Self::Rem(value)),
            "pt" => 1.0,
            "px" => 0.75,
            "pc" => 12.0,
            "in" => 72.0,
            "cm" => 72.0 / 2.54,
            "mm" => 72.0 / 25.4,
            _ => return None,
        };
        Some(Self::Points(value * points_each))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Value {
    /// An identifier in lower case, and as it was written.
    Word(String, String),
    Text(String),
    Number(f64),
    Measure(Measure),
    /// `None` is transparent.
    Color(Option<Color>),
    Url,
    Sign(char),
}

impl Value {
    /// Empty unless it is an identifier.
    pub(super) fn word(&self) -> &str {
        if let Self::Word(lower, _) = self { lower } else { "" }
    }

    pub(super) fn measure(&self) -> Option<Measure> {
        match self {
            Self::Measure(measure) => Some(*measure),
            // Browsers take bare numbers for pixels in pages without a document type.
            Self::Number(pixels) => Some(Measure::Points(pixels * 0.75)),
            _ => (self.word() == "auto").then_some(Measure::Auto),
        }
    }

    pub(super) fn color(&self) -> Option<Option<Color>> {
        match (self, self.word()) {
            (Self::Color(color), _) => Some(*color),
            (_, "transparent" | "windowtext" | "window" | "canvastext" | "initial" | "auto" | "none") => Some(None),
            (_, name) => parse_named_color(name).ok().map(|(red, green, blue)| Some(Color { red, green, blue })),
        }
    }
}

/// The values up to the next semicolon. `None` if one of them is beyond us, such as `calc()`.
pub(super) fn parse_values(input: &mut Parser<'_>) -> Option<Vec<Value>> {
    let (mut values, mut understood) = (Vec::new(), true);
    while let Ok(token) = input.next().cloned() {
        let value = match token {
            Token::Semicolon => break,
            Token::Ident(word) => Some(Value::Word(word.to_ascii_lowercase(), word.to_string())),
            Token::QuotedString(text) => Some(Value::Text(text.to_string())),
            Token::Number { value, .. } => Some(Value::Number(value.into())),
            Token::Percentage { unit_value, .. } => Some(Value::Measure(Measure::Share(unit_value.into()))),
            Token::Dimension { value, unit, .. } => Measure::with_unit(value.into(), &unit).map(Value::Measure),
            Token::Hash(hex) | Token::IDHash(hex) => parse_hash_color(hex.as_bytes())
                .ok()
                .map(|(red, green, blue, alpha)| blend(Color { red, green, blue }, alpha.into())),
            Token::UnquotedUrl(_) => Some(Value::Url),
            Token::Comma => Some(Value::Sign(',')),
            Token::Delim(sign) => Some(Value::Sign(sign)),
            Token::Function(name) => {
                let arguments = input.parse_nested_block(|input| Ok::<_, ParseError<()>>(parse_values(input)));
                arguments.ok().flatten().and_then(|arguments| function(&name.to_ascii_lowercase(), arguments))
            }
            _ => None,
        };
        understood &= value.is_some();
        values.extend(value);
    }
    understood.then_some(values)
}

fn function(name: &str, mut arguments: Vec<Value>) -> Option<Value> {
    arguments.retain(|value| !matches!(value, Value::Sign(_)));
    let share = |at: usize, whole: f64| match arguments.get(at)? {
        Value::Number(number) => Some(number / whole),
        Value::Measure(Measure::Share(share)) => Some(*share),
        _ => None,
    };
    let channels = match name {
        "url" => return Some(Value::Url),
        "rgb" | "rgba" => [share(0, 255.0)?, share(1, 255.0)?, share(2, 255.0)?],
        "hsl" | "hsla" => {
            let (hue, saturation, lightness) = (share(0, 30.0)?, share(1, 100.0)?, share(2, 100.0)?);
            [0.0, 8.0, 4.0].map(|offset: f64| {
                let angle = (offset + hue).rem_euclid(12.0);
                lightness
                    - saturation * lightness.min(1.0 - lightness) * (angle - 3.0).min(9.0 - angle).clamp(-1.0, 1.0)
            })
        }
        _ => return None,
    };
    let [red, green, blue] = channels.map(|channel| (channel * 255.0).round() as u8);
    Some(blend(Color { red, green, blue }, share(3, 1.0).unwrap_or(1.0)))
}

fn blend(color: Color, alpha: f64) -> Value {
    Value::Color((alpha > 0.0).then(|| color.over(Color::WHITE, alpha)))
}
