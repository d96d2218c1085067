//! The simple types of attribute values.

use docarc_kit::word_codes;
use docarc_model::{Border, Color, Length, Sides};
use docarc_package::Element;

use super::theme::Theme;
use crate::names::{self, value_of};

pub(super) fn value<'a>(element: &Element<'a>) -> &'a str {
    element.raw_attribute("val").unwrap_or_default()
}

pub(super) fn is_true(text: &str) -> bool {
    !matches!(text, "0" | "false" | "off" | "f")
}

/// An element that switches something on, unless it says otherwise.
pub(super) fn is_on(element: &Element<'_>) -> bool {
    is_true(value(element))
}

pub(super) fn number(element: &Element<'_>, name: &str) -> Option<i32> {
    let text = element.raw_attribute(name)?.trim();
    text.parse().ok().or_else(|| text.parse().ok().map(|fraction: f64| fraction as i32))
}

/// The first of several spellings that the element has.
pub(super) fn either<'a>(element: &Element<'a>, names: &[&str]) -> Option<&'a str> {
    names.iter().find_map(|name| element.raw_attribute(name))
}

/// A length with a unit, as strict files and VML write them, or else a number of `points` each.
pub(super) fn measure(text: &str, points: f64) -> Option<Length> {
    let text = text.trim();
    let (amount, unit) = text.split_at(text.find(|letter: char| letter.is_ascii_alphabetic()).unwrap_or(text.len()));
    let unit = match unit {
        "" => points,
        "pt" => 1.0,
        "px" => 0.75,
        "in" => 72.0,
        "cm" => 72.0 / 2.54,
        "mm" => 72.0 / 25.4,
        "pc" | "pi" => 12.0,
        _ => return None,
    };
    amount.parse().ok().map(|amount: f64| Length::from_points(amount * unit))
}

pub(super) fn twips(element: &Element<'_>, names: &[&str]) -> Option<Length> {
    measure(either(element, names)?, 0.05)
}

/// A length in English Metric Units.
pub(super) fn emus(text: &str) -> Option<Length> {
    measure(text, 1.0 / 12_700.0)
}

pub(super) fn border(element: &Element<'_>, theme: &Theme) -> Option<Border> {
    let kind = Some(value(element)).filter(|kind| !matches!(*kind, "nil" | "none" | ""))?;
    let eighths = number(element, "sz").unwrap_or(4).clamp(2, 96);
    let width = Length::from_points(f64::from(eighths) / 8.0);
    Some(Border::new(
        value_of(names::BORDERS, kind).unwrap_or_default(),
        width,
        theme.color(element, "color", "themeColor"),
    ))
}

/// The side that an element such as `top` or `start` names.
pub(super) fn side<'a, T>(element: &Element<'_>, sides: &'a mut Sides<T>) -> Option<&'a mut T> {
    match element.name {
        "top" => Some(&mut sides.top),
        "bottom" => Some(&mut sides.bottom),
        "left" | "start" => Some(&mut sides.left),
        "right" | "end" => Some(&mut sides.right),
        _ => None,
    }
}

pub(super) fn shading(element: &Element<'_>, theme: &Theme) -> Option<Color> {
    let share = match value(element) {
        "nil" => return None,
        "solid" => 1.0,
        "clear" | "" => 0.0,
        // Stripes and hatching cover about a third.
        pattern => {
            pattern.strip_prefix("pct").and_then(|share| share.trim_start_matches('-').parse().ok()).unwrap_or(33.3)
                / 100.0
        }
    };
    word_codes::shading(theme.color(element, "color", "themeColor"), theme.color(element, "fill", "themeFill"), share)
}
