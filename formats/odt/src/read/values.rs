//! The syntax of attribute values.

use std::str::FromStr;

use docarc_model::{Border, BorderKind, Color, Length, Sides};
use docarc_package::Element;

use crate::vocabulary::BORDER_KINDS;

pub(super) fn length(value: &str) -> Option<Length> {
    let value = value.trim();
    let number = value.trim_end_matches(|character: char| character.is_ascii_alphabetic());
    let points = match &value[number.len()..] {
        "pt" | "" => 1.0,
        "in" | "inch" => 72.0,
        "cm" => 72.0 / 2.54,
        "mm" => 72.0 / 25.4,
        "pc" => 12.0,
        "px" => 0.75,
        _ => return None,
    };
    let exact = Length::from_points(number.parse::<f64>().ok()? * points);
    // Word processors count in twips, and round when they write other units.
    Some(if points == 1.0 { exact } else { Length::from_twips(exact.twips()) })
}

/// As a factor: `50%` is 0.5.
pub(super) fn percent(value: &str) -> Option<f64> {
    Some(value.trim().strip_suffix('%')?.parse::<f64>().ok()? / 100.0)
}

/// A length, or a percentage of the inherited one.
pub(super) fn relative_length(value: &str, inherited: Length) -> Length {
    length(value).or_else(|| percent(value).map(|factor| inherited.scaled(factor))).unwrap_or(inherited)
}

pub(super) fn length_of(element: &Element<'_>, name: &str) -> Option<Length> {
    length(element.raw_attribute(name)?)
}

pub(super) fn number_of<T: FromStr>(element: &Element<'_>, name: &str) -> Option<T> {
    element.raw_attribute(name)?.trim().parse().ok()
}

pub(super) fn is_true(element: &Element<'_>, name: &str) -> bool {
    element.raw_attribute(name) == Some("true")
}

pub(super) fn border(value: &str) -> Option<Border> {
    let mut border = Border::THIN;
    for word in value.split_ascii_whitespace() {
        match word {
            "none" | "hidden" => return None,
            _ if word.starts_with('#') => border.color = Color::from_hex(word).filter(|&color| color != Color::BLACK),
            _ => {
                border.kind = BORDER_KINDS.value(word).unwrap_or(border.kind);
                border.width = length(word).unwrap_or(border.width);
            }
        }
    }
    if border.kind == BorderKind::Double {
        // The width is that of both lines and the gap.
        border.width = border.width.scaled(1.0 / 3.0);
    }
    (border.width > Length::ZERO).then_some(border)
}

/// Applies a property such as `border`, and then `border-top` and its like, whatever their order.
pub(super) fn apply_sides<T: Copy>(
    element: &Element<'_>,
    property: &str,
    sides: &mut Sides<T>,
    parse: impl Fn(&str, T) -> T,
) {
    let mut values = [None, None, None, None, None];
    for (_, name, value) in element.attributes() {
        let side = name.strip_prefix(property);
        if let Some(at) = ["-top", "-right", "-bottom", "-left", ""].iter().position(|&known| Some(known) == side) {
            values[at] = Some(value);
        }
    }
    let targets = [&mut sides.top, &mut sides.right, &mut sides.bottom, &mut sides.left];
    for (side, value) in targets.into_iter().zip(&values) {
        if let Some(value) = value.as_ref().or(values[4].as_ref()) {
            *side = parse(value, *side);
        }
    }
}

/// The first of a list of font families, without its quotes.
pub(super) fn first_family(list: &str) -> &str {
    let list = list.trim();
    let first = match list.chars().next() {
        Some(quote @ ('\'' | '"')) => {
            let is_last = |at: usize| list[at + 1..].trim_start().bytes().next().is_none_or(|next| next == b',');
            list.match_indices(quote).skip(1).find(|&(at, _)| is_last(at)).map(|(at, _)| &list[1..at])
        }
        _ => list.split(',').next(),
    };
    first.and_then(|first| first.split(';').next()).unwrap_or(list).trim()
}
