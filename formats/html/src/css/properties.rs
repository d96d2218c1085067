//! Parses each property's values, and takes shorthands apart.

use std::cell::OnceCell;
use std::rc::Rc;

use cssparser::{Parser, Token};
use docarc_kit::fonts;
use docarc_model::{
    BorderKind, Direction, FontClass, Length, Ligatures, NumberFormat, Placement, TabAlignment, TabLeader, TabStop,
    Underline, VerticalAlignment,
};

use super::declarations::{Align, COUNTER_STYLES, Declaration, Declarations, Display, Marker, WhiteSpace};
use super::values::{Measure, Value, parse_values};

/// Each list gets a copy of its label.
const LONGEST_LABEL: usize = 256;

/// The ordinary and the important declarations of a block.
pub(super) fn parse_declarations(input: &mut Parser<'_>) -> [Declarations; 2] {
    let mut lists = [Vec::new(), Vec::new()];
    while let Ok(token) = input.next() {
        let name = match token {
            Token::Semicolon => continue,
            Token::Ident(name) => name.to_ascii_lowercase(),
            _ => String::new(),
        };
        let start = input.state();
        let has_colon = input.expect_colon().is_ok();
        if !has_colon {
            input.reset(&start);
        }
        let Some(values) = parse_values(input).filter(|_| has_colon) else {
            lists[0].extend(is_computed(&name, input.slice_from(start.position())).then_some(Declaration::Unsupported));
            continue;
        };
        match values.as_slice() {
            [values @ .., Value::Sign('!'), last] if last.word() == "important" => expand(&name, values, &mut lists[1]),
            values => expand(&name, values, &mut lists[0]),
        };
    }
    lists.map(Rc::from)
}

/// Whether a property that shows in text has a value that only a browser works out.
fn is_computed(name: &str, value: &str) -> bool {
    let shows = matches!(name, "color" | "background" | "background-color" | "display" | "line-height")
        || ["font", "text-", "margin", "padding"].iter().any(|start| name.starts_with(start));
    shows && (value.contains("var(") || value.contains("calc("))
}

fn expand(name: &str, values: &[Value], out: &mut Vec<Declaration>) -> Option<()> {
    if matches!(values.first()?.word(), "inherit" | "unset" | "revert") {
        out.extend((name == "color").then_some(Declaration::InheritColor));
        return None;
    }
    let mut parts = name.split('-');
    match parts.next()? {
        "margin" | "padding" => spacing(name, values, out)?,
        "border" => border(&name[6..], values, out)?,
        _ if name == "font" => font(values, out)?,
        _ if name.starts_with("text-decoration") => decoration(name, values, out),
        _ if name.starts_with("list-style") => out.extend(values.iter().filter_map(|value| list_style(name, value))),
        _ => out.push(character_property(name, values).or_else(|| block_property(name, values))?),
    }
    Some(())
}

fn character_property(name: &str, values: &[Value]) -> Option<Declaration> {
    use docarc_model::Script;
    let (first, word) = (&values[0], values[0].word());
    Some(match name {
        "font-family" => family(values, false),
        "mso-fareast-font-family" => family(values, true),
        "font-size" => Declaration::FontSize(font_size(first)?),
        "font-weight" => Declaration::Bold(is_bold(first)),
        "font-style" => Declaration::Italic(matches!(word, "italic" | "oblique")),
        "font-variant" | "font-variant-caps" => Declaration::SmallCaps(word.ends_with("small-caps")),
        "font-variant-ligatures" => Declaration::Ligatures(match word {
            "none" | "no-common-ligatures" => Ligatures::None,
            "discretionary-ligatures" => Ligatures::All,
            _ => Ligatures::Standard,
        }),
        "text-transform" => Declaration::Uppercase(word == "uppercase"),
        "color" => Declaration::Color(first.color()?),
        "background-color" | "mso-highlight" => Declaration::Background(first.color()?),
        "background" => Declaration::Background(values.iter().find_map(|value| value.color()?)),
        "text-shadow" => Declaration::Shadow(word != "none"),
        "-webkit-text-fill-color" => Declaration::Outline(word == "transparent"),
        "letter-spacing" => Declaration::LetterSpacing(first.measure().unwrap_or(Measure::Auto)),
        "vertical-align" => match word {
            "super" => Declaration::Script(Script::Super),
            "sub" => Declaration::Script(Script::Sub),
            "top" | "baseline" => Declaration::CellAlignment(VerticalAlignment::Top),
            "middle" => Declaration::CellAlignment(VerticalAlignment::Middle),
            "bottom" => Declaration::CellAlignment(VerticalAlignment::Bottom),
            _ => Declaration::Raise(first.measure()?),
        },
        "visibility" => Declaration::Visible(word == "visible"),
        "white-space" => Declaration::WhiteSpace(match word {
            "pre" | "pre-wrap" | "break-spaces" => WhiteSpace::Keep,
            "pre-line" => WhiteSpace::KeepLines,
            _ => WhiteSpace::Collapse,
        }),
        "mso-hide" if word == "all" => Declaration::Hidden,
        "mso-spacerun" => Declaration::WordSpaces,
        "mso-tab-count" => Declaration::WordTabs(number(first)?.min(64.0) as u8),
        _ => return None,
    })
}

fn block_property(name: &str, values: &[Value]) -> Option<Declaration> {
    let (first, word) = (&values[0], values[0].word());
    let new_page = matches!(word, "always" | "page" | "left" | "right");
    Some(match name.strip_prefix("page-").unwrap_or(name) {
        "display" => Declaration::Display(match word {
            "none" => Display::None,
            "list-item" => Display::ListItem,
            "block" | "flex" | "grid" | "flow-root" => Display::Block,
            _ if word.starts_with("table") => Display::Block,
            _ => Display::Inline,
        }),
        "text-align" => Declaration::Align(match word.trim_start_matches("-webkit-") {
            "left" => Align::Left,
            "right" => Align::Right,
            "center" | "middle" => Align::Center,
            "justify" => Align::Justify,
            "start" => Align::Start,
            "end" => Align::End,
            _ => return None,
        }),
        "direction" => {
            Declaration::Direction(if word == "rtl" { Direction::RightToLeft } else { Direction::LeftToRight })
        }
        "writing-mode" => Declaration::Vertical(matches!(word, "vertical-rl" | "tb-rl")),
        "column-count" => Declaration::Columns(number(first)?.clamp(1.0, 45.0) as u16),
        "text-indent" => Declaration::Indent(first.measure()?),
        "line-height" => Declaration::LineHeight(line_height(first)?),
        "mso-line-height-rule" => Declaration::LineHeightExact(word == "exactly"),
        "width" => Declaration::Width(first.measure()?),
        "height" => Declaration::Height(first.measure()?),
        "size" => paper(values)?,
        "position" if matches!(word, "absolute" | "fixed") => Declaration::Unsupported,
        "float" => Declaration::Float(match word {
            "left" => Placement::Left,
            "right" => Placement::Right,
            _ => Placement::Inline,
        }),
        "break-before" => Declaration::BreakBefore(new_page),
        "break-after" => Declaration::BreakAfter { page: new_page, avoid: word == "avoid" },
        "break-inside" => Declaration::KeepTogether(word == "avoid"),
        "tab-stops" => Declaration::TabStops(tab_stops(values)),
        "mso-list" if word == "ignore" => Declaration::WordLabel,
        "mso-list" => {
            let level: u8 = values.get(1)?.word().strip_prefix("level")?.parse().ok()?;
            Declaration::WordList(word.strip_prefix('l')?.parse().ok()?, level.saturating_sub(1))
        }
        _ => return None,
    })
}

fn number(value: &Value) -> Option<f64> {
    if let Value::Number(number) = value { Some(*number) } else { None }
}

fn is_bold(value: &Value) -> bool {
    value.word().starts_with("bold") || number(value).is_some_and(|weight| weight >= 600.0)
}

fn line_height(value: &Value) -> Option<Measure> {
    let normal = (value.word() == "normal").then_some(Measure::Auto);
    number(value).map(Measure::Em).or(normal).or(value.measure())
}

fn font_size(value: &Value) -> Option<Measure> {
    Some(match value.word() {
        "initial" => Measure::Auto,
        "xx-small" => Measure::Points(7.0),
        "x-small" => Measure::Points(7.5),
        "small" => Measure::Points(10.0),
        "medium" => Measure::Points(12.0),
        "large" => Measure::Points(13.5),
        "x-large" => Measure::Points(18.0),
        "xx-large" => Measure::Points(24.0),
        "xxx-large" => Measure::Points(36.0),
        "smaller" => Measure::Em(1.0 / 1.2),
        "larger" => Measure::Em(1.2),
        _ => value.measure()?,
    })
}

fn font(values: &[Value], out: &mut Vec<Declaration>) -> Option<()> {
    let at = values.iter().position(|value| number(value).is_none() && font_size(value).is_some())?;
    let has = |words: &[&str]| values[..at].iter().any(|value| words.contains(&value.word()));
    let (height, families) = match &values[at + 1..] {
        [Value::Sign('/'), height, families @ ..] => (line_height(height)?, families),
        families => (Measure::Auto, families),
    };
    out.extend([
        Declaration::FontSize(font_size(&values[at])?),
        Declaration::Bold(values[..at].iter().any(is_bold)),
        Declaration::Italic(has(&["italic", "oblique"])),
        Declaration::SmallCaps(has(&["small-caps"])),
        Declaration::LineHeight(height),
        family(families, false),
    ]);
    Some(())
}

/// The first named family, with the class of the generic one.
fn family(values: &[Value], east_asian: bool) -> Declaration {
    let (mut named, mut generic) = (None, None);
    for choice in values.split(|value| *value == Value::Sign(',')) {
        let stand_in = match choice.first().filter(|_| choice.len() == 1).map_or("", Value::word) {
            "serif" | "ui-serif" => ("Times New Roman", FontClass::Serif),
            "sans-serif" | "system-ui" | "-apple-system" | "blinkmacsystemfont" => ("Arial", FontClass::SansSerif),
            "monospace" | "ui-monospace" => ("Courier New", FontClass::Monospace),
            "cursive" => ("Comic Sans MS", FontClass::Script),
            "fantasy" => ("Impact", FontClass::Decorative),
            "initial" => continue,
            _ => {
                let words = choice.iter().filter_map(|value| match value {
                    Value::Word(_, text) | Value::Text(text) => Some(text.as_str()),
                    _ => None,
                });
                named = named.or(Some(words.collect::<Vec<_>>().join(" ")).filter(|name| !name.trim().is_empty()));
                continue;
            }
        };
        generic = generic.or(Some(stand_in));
    }
    let name = named.as_deref().or(generic.map(|(name, _)| name));
    let font = name.map(|name| fonts::font(name, generic.map_or(FontClass::Unknown, |(_, class)| class)));
    Declaration::Font(font, east_asian, OnceCell::new())
}

fn decoration(name: &str, values: &[Value], out: &mut Vec<Declaration>) {
    let has = |word: &str| values.iter().any(|value| value.word() == word);
    if matches!(name, "text-decoration" | "text-decoration-line") {
        out.push(Declaration::Lines { under: has("underline"), through: has("line-through") });
    }
    out.extend(values.iter().filter_map(|value| match value.word() {
        "double" => Some(Declaration::LineKind(Underline::Double)),
        "dotted" => Some(Declaration::LineKind(Underline::Dotted)),
        "dashed" => Some(Declaration::LineKind(Underline::Dashed)),
        "wavy" => Some(Declaration::LineKind(Underline::Wave)),
        _ if value.measure() == Some(Measure::Em(0.125)) => Some(Declaration::LineKind(Underline::Thick)),
        _ => value.color().map(Declaration::LineColor),
    }));
}

fn list_style(name: &str, value: &Value) -> Option<Declaration> {
    Some(Declaration::Marker(match (value, value.word()) {
        _ if name == "list-style-image" => return None,
        (_, word @ ("inside" | "outside")) => return Some(Declaration::MarkerInside(word == "inside")),
        (Value::Text(label), _) => Marker::Text(label[..label.floor_char_boundary(LONGEST_LABEL)].trim().into()),
        (_, "disc") => Marker::Text("•".into()),
        (_, "circle") => Marker::Text("◦".into()),
        (_, "square") => Marker::Text("▪".into()),
        (_, "none") => Marker::Counter(NumberFormat::None),
        (_, word) => Marker::Counter(COUNTER_STYLES.iter().find(|(name, _)| *name == word)?.1),
    }))
}

/// One to four values, spread over the sides.
fn each_side(values: &[Value]) -> impl Iterator<Item = (usize, &Value)> {
    let order = [[0, 0, 0, 0], [0, 1, 0, 1], [0, 1, 2, 1], [0, 1, 2, 3]][values.len().clamp(1, 4) - 1];
    order.into_iter().map(|at| &values[at]).enumerate()
}

fn side_named(name: &str) -> Option<usize> {
    ["top", "right", "bottom", "left"].iter().position(|side| *side == name)
}

fn spacing(name: &str, values: &[Value], out: &mut Vec<Declaration>) -> Option<()> {
    let (first, last) = (values.first()?, values.last()?);
    let (sides, logical): (Vec<_>, _) = match name.split_once('-').map_or("", |(_, side)| side) {
        "" => (each_side(values).collect(), false),
        "inline" => (vec![(3, first), (1, last)], true),
        "block" => (vec![(0, first), (2, last)], false),
        "inline-start" => (vec![(3, first)], true),
        "inline-end" => (vec![(1, first)], true),
        "block-start" => (vec![(0, first)], false),
        "block-end" => (vec![(2, first)], false),
        side => (vec![(side_named(side)?, first)], false),
    };
    for (side, value) in sides {
        let width = value.measure()?;
        out.push(match name.starts_with("margin") {
            true => Declaration::Margin { side, logical, width },
            false => Declaration::Padding { side, logical, width },
        });
    }
    Some(())
}

fn border(suffix: &str, values: &[Value], out: &mut Vec<Declaration>) -> Option<()> {
    let mut parts = suffix.split('-').skip(1).peekable();
    let only = parts.next_if(|part| side_named(part).is_some()).and_then(side_named);
    let sides = only.map_or(0..4, |side| side..side + 1);
    match parts.next() {
        Some("style" | "width" | "color") => {
            let chosen = each_side(values).filter(|(side, _)| sides.contains(side));
            out.extend(chosen.filter_map(|(side, value)| border_part(side, value)));
        }
        Some(_) => return None,
        None => sides.for_each(|side| {
            out.extend([
                Declaration::BorderKind(side, None),
                Declaration::BorderWidth(side, Measure::Auto),
                Declaration::BorderColor(side, None),
            ]);
            out.extend(values.iter().filter_map(|value| border_part(side, value)));
        }),
    }
    Some(())
}

fn border_part(side: usize, value: &Value) -> Option<Declaration> {
    let kind = match value.word() {
        "none" | "hidden" => None,
        "solid" | "inset" | "outset" | "groove" | "ridge" => Some(BorderKind::Solid),
        "double" => Some(BorderKind::Double),
        "dotted" => Some(BorderKind::Dotted),
        "dashed" => Some(BorderKind::Dashed),
        "thin" => return Some(Declaration::BorderWidth(side, Measure::Points(0.75))),
        "thick" => return Some(Declaration::BorderWidth(side, Measure::Points(3.75))),
        "transparent" => None,
        _ => {
            let width = value.measure().map(|width| Declaration::BorderWidth(side, width));
            return width.or_else(|| Some(Declaration::BorderColor(side, value.color()?)));
        }
    };
    Some(Declaration::BorderKind(side, kind))
}

fn paper(values: &[Value]) -> Option<Declaration> {
    let named = values.iter().find_map(|value| match value.word() {
        "a3" => Some([841.9, 1190.55]),
        "a4" => Some([595.3, 841.9]),
        "a5" => Some([419.55, 595.3]),
        "letter" => Some([612.0, 792.0]),
        "legal" => Some([612.0, 1008.0]),
        _ => None,
    });
    let Some([short, long]) = named.map(|sides| sides.map(Measure::Points)) else {
        return Some(Declaration::Paper(values[0].measure()?, values.get(1).unwrap_or(&values[0]).measure()?));
    };
    let landscape = values.iter().any(|value| value.word() == "landscape");
    Some(if landscape { Declaration::Paper(long, short) } else { Declaration::Paper(short, long) })
}

/// Word's property, such as `36pt right dotted 400pt`.
fn tab_stops(values: &[Value]) -> Vec<TabStop> {
    let (mut stops, mut next) = (Vec::new(), TabStop::default());
    for value in values {
        match (value.word(), value.measure()) {
            ("center", _) => next.alignment = TabAlignment::Center,
            ("right", _) => next.alignment = TabAlignment::End,
            ("decimal", _) => next.alignment = TabAlignment::Decimal,
            ("dotted", _) => next.leader = TabLeader::Dots,
            ("dashed", _) => next.leader = TabLeader::Dashes,
            ("lined", _) => next.leader = TabLeader::Line,
            (_, Some(Measure::Points(points))) => {
                next.position = Length::from_points(points);
                stops.push(std::mem::take(&mut next));
            }
            _ => {}
        }
    }
    stops.truncate(64);
    stops.sort_by_key(|stop| stop.position);
    stops
}
