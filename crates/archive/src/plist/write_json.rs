//! Writes a property list as JSON that reads back to the same list.

use std::collections::HashSet;
use std::fmt::Write;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use super::{Id, Plist, Value};
use crate::{Date, Limits, Result};

/// An object whose one key is among these stands for a value that JSON lacks.
pub(super) const TAGS: [&str; 6] = ["$data", "$date", "$entries", "$real", "$set", "$uid"];
const MAX_INDENT: usize = 32;

enum Step {
    Value(Id),
    /// A new line, after a comma unless it is the container's first.
    Line {
        is_first: bool,
    },
    Text(&'static str),
    Close(&'static str),
}

pub(super) fn write(list: &Plist, indented: bool, limits: &Limits) -> Result<Vec<u8>> {
    let budget = limits.budget(list.weight());
    let mut writer = Writer { list, indented, out: String::new(), depth: 0, steps: vec![Step::Value(list.root)] };
    while let Some(step) = writer.steps.pop() {
        match step {
            Step::Value(id) => writer.value(id),
            Step::Line { is_first } => writer.line(if is_first { "" } else { "," }),
            Step::Text(text) => writer.out.push_str(text),
            Step::Close(text) => {
                writer.depth -= 1;
                writer.line("");
                writer.out.push_str(text);
            }
        }
        if writer.out.len() > budget {
            return Err(limits.over_expansion());
        }
    }
    writer.out.push('\n');
    Ok(writer.out.into_bytes())
}

struct Writer<'a> {
    list: &'a Plist,
    indented: bool,
    out: String,
    depth: usize,
    steps: Vec<Step>,
}

impl Writer<'_> {
    fn line(&mut self, ending: &str) {
        self.out.push_str(ending);
        if self.indented {
            self.out.push('\n');
            self.out.extend(std::iter::repeat_n("  ", self.depth.min(MAX_INDENT)));
        }
    }

    fn value(&mut self, id: Id) {
        let out = &mut self.out;
        match self.list.value(id) {
            Value::Null => out.push_str("null"),
            Value::Bool(value) => _ = write!(out, "{value}"),
            Value::Integer(value) => _ = write!(out, "{value}"),
            Value::Real(value) if value.is_finite() => _ = write!(out, "{value:?}"),
            Value::Real(value) => _ = write!(out, r#"{{"$real":"{}"}}"#, value.to_string().to_lowercase()),
            Value::Uid(uid) => _ = write!(out, r#"{{"$uid":{uid}}}"#),
            Value::Data(bytes) => _ = write!(out, r#"{{"$data":"{}"}}"#, STANDARD.encode(bytes)),
            Value::Date(date) => {
                match date.to_precise_iso8601().filter(|text| Date::from_iso8601(text) == Some(date)) {
                    Some(text) => _ = write!(out, r#"{{"$date":"{text}"}}"#),
                    None => _ = write!(out, r#"{{"$date":"{:?}"}}"#, date.0),
                }
            }
            Value::String(text) => self.string(id, text),
            Value::Array([]) => out.push_str("[]"),
            Value::Array(items) => self.open("[", "]", items.iter().map(|&item| [Step::Value(item)])),
            Value::Set(items) => self.open(r#"{"$set":["#, "]}", items.iter().map(|&item| [Step::Value(item)])),
            Value::Dictionary { keys: [], .. } => out.push_str("{}"),
            Value::Dictionary { keys, values } => self.dictionary(keys, values),
        }
    }

    fn dictionary(&mut self, keys: &[Id], values: &[Id]) {
        use Step::{Text, Value};
        let (mut seen, list) = (HashSet::new(), self.list);
        let is_plain = |key| seen.insert(key) && !(keys.len() == 1 && TAGS.contains(&key));
        let entries = keys.iter().zip(values);
        if keys.iter().all(|&key| list.string(key).is_some())
            && keys.iter().filter_map(|&key| list.string(key)).all(is_plain)
        {
            let colon = if self.indented { ": " } else { ":" };
            self.open("{", "}", entries.map(|(&key, &value)| [Value(key), Text(colon), Value(value)]));
        } else {
            let pairs = entries.map(|(&key, &value)| [Text("["), Value(key), Text(","), Value(value), Text("]")]);
            self.open(r#"{"$entries":["#, "]}", pairs);
        }
    }

    fn open<const N: usize>(
        &mut self,
        opener: &str,
        closer: &'static str,
        lines: impl DoubleEndedIterator<Item = [Step; N]> + ExactSizeIterator,
    ) {
        self.out.push_str(opener);
        self.depth += 1;
        self.steps.push(Step::Close(closer));
        for (index, line) in lines.enumerate().rev() {
            self.steps.extend(line.into_iter().rev().chain([Step::Line { is_first: index == 0 }]));
        }
    }

    fn string(&mut self, id: Id, text: &str) {
        self.out.push('"');
        if let Some(units) = self.list.ill_formed.get(&id) {
            units.chunks(2).for_each(|unit| _ = write!(self.out, "\\u{:02x}{:02x}", unit[0], unit[1]));
        } else {
            text.chars().for_each(|character| match character {
                '"' | '\\' => self.out.extend(['\\', character]),
                '\n' => self.out.push_str("\\n"),
                '\t' => self.out.push_str("\\t"),
                _ if character.is_control() => _ = write!(self.out, "\\u{:04x}", u32::from(character)),
                _ => self.out.push(character),
            });
        }
        self.out.push('"');
    }
}
