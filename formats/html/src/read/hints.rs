//! Presentational attributes, spelled as the CSS that they stand for.

use docarc_model::Color;

use crate::dom::NodeRef;

pub(super) fn write_hints(element: NodeRef<'_>, css: &mut String) {
    let tag = element.name();
    for (name, value) in element.attributes() {
        let mut declare = |parts: &[&str]| {
            parts.iter().for_each(|part| css.push_str(part));
            css.push(';');
        };
        let value = value.trim();
        let hash = || if value.len() == 6 && Color::from_hex(value).is_some() { "#" } else { "" };
        match (tag, &**name) {
            (_, "dir") if !value.eq_ignore_ascii_case("auto") => declare(&["direction:", value]),
            ("font", "color") | ("body", "text") => declare(&["color:", hash(), value]),
            ("font", "face") => declare_families(value, css),
            ("font", "size") => declare(&["font-size:", font_size(value).unwrap_or("")]),
            ("body" | "table" | "tr" | "td" | "th", "bgcolor") => declare(&["background-color:", hash(), value]),
            ("img", "align") => declare(&["float:", value]),
            ("table", "align") if value.eq_ignore_ascii_case("center") => declare(&["margin-inline:auto"]),
            ("table", "align") if value.eq_ignore_ascii_case("right") => declare(&["margin-left:auto"]),
            ("table" | "caption", "align") => {}
            (_, "align") => declare(&["text-align:", value]),
            (_, "valign") => declare(&["vertical-align:", value]),
            ("img" | "table" | "td" | "th" | "tr" | "col", "width" | "height") => declare(&[name, ":", value]),
            ("ol" | "ul" | "li", "type") => declare(&["list-style-type:", list_type(value)]),
            _ => {}
        }
    }
}

/// Names in `face` need no quotes, even with digits in them.
fn declare_families(value: &str, css: &mut String) {
    css.push_str("font-family:");
    for family in value.split(',').map(|family| family.trim_matches([' ', '"', '\''])) {
        let quote = if family.bytes().all(|byte| byte.is_ascii_alphabetic() || byte == b'-') { "" } else { "\"" };
        css.extend([quote, family, quote, ","]);
    }
    css.push(';');
}

fn font_size(value: &str) -> Option<&'static str> {
    const SIZES: [&str; 7] = ["x-small", "small", "medium", "large", "x-large", "xx-large", "xxx-large"];
    let number = i32::from(value.trim_end_matches(char::is_alphabetic).parse::<i16>().ok()?);
    let size = if value.starts_with(['+', '-']) { 3 + number } else { number };
    Some(SIZES[size.clamp(1, 7) as usize - 1])
}

fn list_type(value: &str) -> &str {
    match value {
        "1" => "decimal",
        "a" => "lower-alpha",
        "A" => "upper-alpha",
        "i" => "lower-roman",
        "I" => "upper-roman",
        other => other,
    }
}
