//! One value in one line, for people.

use std::fmt::Write;

use crate::graph::{Graph, Id, Shape, Value};

/// Longer texts are cut in a line.
const LONGEST_TEXT: usize = 200;
const SHOWN_BYTES: usize = 16;

/// What a piece of a line is, which decides its colour.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    Key,
    Class,
    Text,
    Number,
    Note,
    Pointer,
}

/// Control characters and the marks that reorder text are spelled out, so that a value cannot disguise itself.
pub(crate) fn push_escaped(out: &mut String, text: &str) {
    for character in text.chars() {
        match character {
            '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}' | '\u{2028}' | '\u{2029}' => {
                out.extend(character.escape_default())
            }
            _ if character.is_control() => out.extend(character.escape_default()),
            _ => out.push(character),
        }
    }
}

fn quoted(text: &str, longest: usize) -> String {
    let shown = text.char_indices().nth(longest).map_or(text, |(end, _)| &text[..end]);
    let mut out = String::from('"');
    push_escaped(&mut out, &shown.replace('\\', r"\\").replace('"', "\\\""));
    out.push('"');
    if shown.len() < text.len() {
        let _ = write!(out, "… ({} bytes)", text.len());
    }
    out
}

/// The bytes as text, if they are short and nothing but text. A last zero is a C string's.
pub(super) fn data_text(bytes: &[u8]) -> Option<&str> {
    let bytes = Some(bytes.strip_suffix(&[0]).unwrap_or(bytes)).filter(|bytes| (1..=1024).contains(&bytes.len()))?;
    str::from_utf8(bytes).ok().filter(|text| !text.contains(|c: char| c.is_control() && !c.is_ascii_whitespace()))
}

fn data_line(bytes: &[u8], is_archive: bool) -> String {
    let mut line = format!("{} byte{}", bytes.len(), if bytes.len() == 1 { "" } else { "s" });
    let media_type = docarc_picture::media_type(bytes, "");
    if is_archive {
        line.push_str(", an archive");
    } else if media_type != "application/octet-stream" {
        let _ = write!(line, ", {media_type}");
        docarc_picture::pixel_size(bytes).iter().for_each(|(width, height)| _ = write!(line, " {width}×{height}"));
    } else if let Some(start) = data_text(&bytes[..bytes.len().min(60)]).filter(|_| bytes.len() > 1) {
        let _ = write!(line, ": {}{}", quoted(start, usize::MAX), if bytes.len() > 60 { "…" } else { "" });
    } else if !bytes.is_empty() {
        line.push_str(": ");
        bytes.iter().take(SHOWN_BYTES).for_each(|byte| _ = write!(line, "{byte:02x}"));
        line.extend((bytes.len() > SHOWN_BYTES).then_some('…'));
    }
    format!("<{line}>")
}

/// The pieces of a value's line, with strings cut at `longest` characters.
pub(super) fn pieces(graph: &Graph, id: Id, longest: usize) -> Vec<(Role, String)> {
    let escaped = |text: &str| {
        let mut out = String::new();
        push_escaped(&mut out, text);
        out
    };
    let (role, text) = match graph.value(id) {
        Value::Null => (Role::Note, "null".into()),
        Value::Bool(value) => (Role::Number, value.to_string()),
        Value::Integer(value) => (Role::Number, value.to_string()),
        Value::Real(value) => (Role::Number, format!("{value:?}")),
        Value::Date(date) => (Role::Number, date.to_precise_iso8601().unwrap_or_else(|| format!("date {:?}", date.0))),
        Value::Uid(uid) => (Role::Pointer, format!("UID {uid}")),
        Value::String(text) => (Role::Text, quoted(text, longest)),
        Value::Data(bytes) => (Role::Note, data_line(bytes, graph.opened(id).is_some())),
        Value::Container(shape) => {
            let (kind, count) = match shape {
                Shape::Array | Shape::Set => {
                    (if shape == Shape::Set { "set" } else { "array" }, format!("[{}]", graph.edges(id).len()))
                }
                _ => ("dictionary", format!("{{{}}}", graph.edges(id).len())),
            };
            let class = (Role::Class, escaped(graph.class(id).unwrap_or(kind)));
            let detail = match graph.summary(id) {
                Some(summary) => Some((Role::Number, escaped(&summary))),
                None if shape != Shape::Object => Some((Role::Note, count)),
                None => title(graph, id).map(|title| (Role::Note, quoted(title, 40))),
            };
            return [class].into_iter().chain(detail).collect();
        }
    };
    vec![(role, text)]
}

/// What tells an object from its siblings at a glance.
fn title(graph: &Graph, id: Id) -> Option<&str> {
    let keys = ["NSString", "NSTitle", "NSWindowTitle", "NSContents", "NSLabel", "NSClassName", "NSResourceName"];
    let is_title = |&(key, _): &(&str, Id)| key.starts_with("NS") && keys.contains(&key);
    graph
        .fields(id)
        .take(32)
        .filter(is_title)
        .find_map(|(_, value)| graph.string(value).filter(|text| !text.is_empty()))
}

/// A value's line without colours.
pub(crate) fn describe(graph: &Graph, id: Id) -> String {
    short_pieces(graph, id).into_iter().map(|(_, text)| text).collect::<Vec<_>>().join(" ")
}

pub(super) fn short_pieces(graph: &Graph, id: Id) -> Vec<(Role, String)> {
    pieces(graph, id, LONGEST_TEXT)
}

/// An item's index, or a field's key.
pub(super) fn label(key: Option<&str>, position: usize) -> String {
    let Some(key) = key else { return position.to_string() };
    let mut out = String::new();
    push_escaped(&mut out, key);
    if key.is_empty() || key.trim().len() < key.len() { format!("\"{out}\"") } else { out }
}
