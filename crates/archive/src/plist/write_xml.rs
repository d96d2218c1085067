//! Writes XML property lists, laid out as Apple's tools lay them out.

use std::fmt::{Display, Write};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use super::{Id, Plist, Value};
use crate::{Error, ErrorKind, Limits, Result};

const PROLOGUE: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
    <!DOCTYPE plist PUBLIC \"-//Apple//DTD PLIST 1.0//EN\" \"http://www.apple.com/DTDs/PropertyList-1.0.dtd\">\n\
    <plist version=\"1.0\">\n";
/// Without a bound, the indentation of a deep list would grow with the square of its size.
const MAX_INDENT: usize = 32;
const DATA_BYTES_PER_LINE: usize = 51;
/// Other parsers refuse a fraction of a second, so the exact value follows the date in a comment.
pub(super) const EXACT_DATE: &str = "<!-- seconds since 2001: ";

fn is_xml_character(character: char) -> bool {
    !matches!(character, '\0'..='\x08' | '\x0B' | '\x0C' | '\x0E'..='\x1F' | '\u{FFFE}' | '\u{FFFF}')
}

/// Whether strict XML parsers accept the text. Apple's accepts any.
pub(crate) fn is_xml_text(text: &str) -> bool {
    text.chars().all(is_xml_character)
}

enum Step {
    Key(Id),
    Value(Id),
    Close(&'static str),
}

pub(super) fn write(list: &Plist, limits: &Limits) -> Result<Vec<u8>> {
    Ok((append(PROLOGUE.into(), list, list.root, limits)? + "</plist>\n").into_bytes())
}

/// Adds the lines of one value to a text.
pub(super) fn append(out: String, list: &Plist, id: Id, limits: &Limits) -> Result<String> {
    let budget = limits.budget(list.weight());
    let mut writer = Writer { list, out, depth: 0, steps: vec![Step::Value(id)] };
    while let Some(step) = writer.steps.pop() {
        match step {
            Step::Key(id) | Step::Value(id) if list.ill_formed.contains_key(&id) => {
                return Err(unsupported("half a surrogate pair"));
            }
            Step::Key(id) => writer.text("key", list.string(id).ok_or_else(|| unsupported("a key that is no string"))?),
            Step::Value(id) => writer.value(id)?,
            Step::Close(tag) => writer.close(tag),
        }
        if writer.out.len() > budget {
            return Err(limits.over_expansion());
        }
    }
    Ok(writer.out)
}

fn unsupported(what: &str) -> Error {
    Error::new(ErrorKind::Unsupported, format!("an XML property list cannot hold {what}; use the binary form"))
}

struct Writer<'a> {
    list: &'a Plist,
    out: String,
    depth: usize,
    steps: Vec<Step>,
}

impl Writer<'_> {
    fn value(&mut self, id: Id) -> Result<()> {
        match self.list.value(id) {
            Value::Null => return Err(unsupported("null")),
            Value::Set(_) => return Err(unsupported("a set")),
            Value::Bool(value) => self.line(if value { "<true/>" } else { "<false/>" }),
            Value::Integer(value) => self.element("integer", value),
            Value::Real(value) if value.is_nan() => self.element("real", "nan"),
            Value::Real(f64::INFINITY) => self.element("real", "+infinity"),
            Value::Real(f64::NEG_INFINITY) => self.element("real", "-infinity"),
            Value::Real(value) => self.element("real", format_args!("{value:?}")),
            Value::Date(date) => {
                self.element("date", date.to_iso8601().ok_or_else(|| unsupported("so distant a date"))?);
                if date.0.fract() != 0.0 {
                    self.out.pop();
                    let _ = writeln!(self.out, "{EXACT_DATE}{:?} -->", date.0);
                }
            }
            Value::String(text) => self.text("string", text),
            Value::Data(bytes) => self.data(bytes),
            Value::Uid(uid) => {
                self.open("<dict>", "</dict>");
                self.text("key", "CF$UID");
                self.element("integer", uid);
            }
            Value::Array([]) => self.line("<array/>"),
            Value::Array(items) => {
                self.open("<array>", "</array>");
                self.steps.extend(items.iter().rev().map(|&item| Step::Value(item)));
            }
            Value::Dictionary { keys: [], .. } => self.line("<dict/>"),
            Value::Dictionary { keys, values } => {
                self.open("<dict>", "</dict>");
                let entries = keys.iter().zip(values).rev();
                self.steps.extend(entries.flat_map(|(&key, &value)| [Step::Value(value), Step::Key(key)]));
            }
        }
        Ok(())
    }

    fn open(&mut self, start_tag: &str, end_tag: &'static str) {
        self.line(start_tag);
        self.depth += 1;
        self.steps.push(Step::Close(end_tag));
    }

    fn close(&mut self, end_tag: &str) {
        self.depth -= 1;
        self.line(end_tag);
    }

    fn indent(&mut self) {
        self.out.extend(std::iter::repeat_n('\t', self.depth.min(MAX_INDENT)));
    }

    fn line(&mut self, markup: &str) {
        self.indent();
        self.out.extend([markup, "\n"]);
    }

    fn element(&mut self, name: &str, content: impl Display) {
        self.indent();
        let _ = writeln!(self.out, "<{name}>{content}</{name}>");
    }

    fn text(&mut self, name: &str, text: &str) {
        self.indent();
        self.out.extend(["<", name, ">"]);
        for character in text.chars() {
            match character {
                '<' => self.out.push_str("&lt;"),
                '>' => self.out.push_str("&gt;"),
                '&' => self.out.push_str("&amp;"),
                // Strict parsers would turn a bare carriage return into a line feed.
                _ if character == '\r' || !is_xml_character(character) => {
                    let _ = write!(self.out, "&#{};", u32::from(character));
                }
                _ => self.out.push(character),
            }
        }
        self.out.extend(["</", name, ">\n"]);
    }

    fn data(&mut self, bytes: &[u8]) {
        self.line("<data>");
        for line in bytes.chunks(DATA_BYTES_PER_LINE) {
            self.indent();
            STANDARD.encode_string(line, &mut self.out);
            self.out.push('\n');
        }
        self.line("</data>");
    }
}
