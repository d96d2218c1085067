//! Lengths, colours and borders.

use std::fmt;
use std::ops::{Add, Neg, Sub};

/// A distance in hundredths of a point, which holds twips, half points and CSS pixels exactly.
/// Arithmetic saturates, because the numbers come from files.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Length(i32);

impl Length {
    /// No distance.
    pub const ZERO: Self = Self(0);

    /// From hundredths of a point.
    pub const fn from_centipoints(centipoints: i32) -> Self {
        Self(centipoints)
    }

    /// From twentieths of a point.
    pub const fn from_twips(twips: i32) -> Self {
        Self(twips.saturating_mul(5))
    }

    /// From half points.
    pub const fn from_half_points(half_points: i32) -> Self {
        Self(half_points.saturating_mul(50))
    }

    /// From points, 72 to the inch.
    pub const fn from_points(points: f64) -> Self {
        Self((points * 100.0).round() as i32)
    }

    /// In hundredths of a point.
    pub const fn centipoints(self) -> i32 {
        self.0
    }

    /// In twentieths of a point, rounded.
    pub const fn twips(self) -> i32 {
        self.rounded(5)
    }

    /// In half points, rounded.
    pub const fn half_points(self) -> i32 {
        self.rounded(50)
    }

    /// In points.
    pub const fn points(self) -> f64 {
        self.0 as f64 / 100.0
    }

    /// This length times a factor.
    pub const fn scaled(self, factor: f64) -> Self {
        Self((self.0 as f64 * factor).round() as i32)
    }

    const fn rounded(self, unit: i32) -> i32 {
        self.0.saturating_add(self.0.signum() * (unit / 2)) / unit
    }
}

impl Add for Length {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }
}

impl Sub for Length {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self(self.0.saturating_sub(other.0))
    }
}

impl Neg for Length {
    type Output = Self;
    fn neg(self) -> Self {
        Self(self.0.saturating_neg())
    }
}

/// As CSS and OpenDocument spell it: `10.5pt`.
impl fmt::Display for Length {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}pt", self.points())
    }
}

/// A width and a height.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Size {
    /// The horizontal extent.
    pub width: Length,
    /// The vertical extent.
    pub height: Length,
}

/// One value for each side of a box.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "the names say it")]
pub struct Sides<T> {
    pub top: T,
    pub right: T,
    pub bottom: T,
    pub left: T,
}

impl<T: Copy> Sides<T> {
    /// The same value all round.
    pub const fn all(value: T) -> Self {
        Self { top: value, right: value, bottom: value, left: value }
    }
}

/// An opaque sRGB colour.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "the names say it")]
pub struct Color {
    pub red: u8,
    pub green: u8,
    pub blue: u8,
}

impl Color {
    /// `#000000`
    pub const BLACK: Self = Self::from_rgb(0);
    /// `#ffffff`
    pub const WHITE: Self = Self::from_rgb(0xff_ffff);

    /// From `0xRRGGBB`.
    pub const fn from_rgb(rgb: u32) -> Self {
        let [_, red, green, blue] = rgb.to_be_bytes();
        Self { red, green, blue }
    }

    /// As `0xRRGGBB`.
    pub const fn rgb(self) -> u32 {
        u32::from_be_bytes([0, self.red, self.green, self.blue])
    }

    /// From six hexadecimal digits, with or without `#`.
    pub fn from_hex(hex: &str) -> Option<Self> {
        let digits = hex.strip_prefix('#').unwrap_or(hex);
        let valid = digits.len() == 6 && digits.bytes().all(|digit| digit.is_ascii_hexdigit());
        u32::from_str_radix(digits, 16).ok().filter(|_| valid).map(Self::from_rgb)
    }

    /// What a pattern of this colour looks like when it covers a share (0 to 1) of `background`.
    pub fn over(self, background: Self, share: f64) -> Self {
        let share = share.clamp(0.0, 1.0);
        let mix = |top: u8, under: u8| (f64::from(top) * share + f64::from(under) * (1.0 - share)) as u8;
        Self {
            red: mix(self.red, background.red),
            green: mix(self.green, background.green),
            blue: mix(self.blue, background.blue),
        }
    }
}

/// As `#rrggbb`.
impl fmt::Display for Color {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{:06x}", self.rgb())
    }
}

/// A line along one side of a paragraph or cell.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Border {
    /// How it is drawn.
    pub kind: BorderKind,
    /// The thickness of the line, or of each line of a double border.
    pub width: Length,
    /// `None` is automatic: black on paper.
    pub color: Option<Color>,
}

impl Border {
    /// A solid half-point line.
    pub const THIN: Self = Self::new(BorderKind::Solid, Length::from_points(0.5), None);

    /// A border from its parts.
    pub const fn new(kind: BorderKind, width: Length, color: Option<Color>) -> Self {
        Self { kind, width, color }
    }
}

/// How a border is drawn.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the names say it")]
pub enum BorderKind {
    #[default]
    Solid,
    Double,
    Dotted,
    Dashed,
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lengths_round_to_the_nearest_unit_and_saturate() {
        assert_eq!(Length::from_points(10.3).half_points(), 21);
        assert_eq!(Length::from_centipoints(-8).twips(), -2);
        assert_eq!(Length::from_twips(i32::MAX) + Length::from_twips(1), Length::from_centipoints(i32::MAX));
        assert_eq!(Length::from_twips(210).to_string(), "10.5pt");
    }

    #[test]
    fn colours_parse_only_six_digits() {
        assert_eq!(Color::from_hex("#A0b1c2").unwrap().to_string(), "#a0b1c2");
        assert_eq!(Color::from_hex("+12345"), None);
        assert_eq!(Color::from_hex("auto"), None);
    }
}
