//! Writes OpenStep property lists and `.strings` files.

use std::fmt::Write;

use super::read_openstep::is_unquoted;
use super::{Form, Id, Plist, Value};
use crate::{Error, ErrorKind, Limits, Result};

/// Bounds the recursion.
const DEEPEST: usize = 256;

pub(super) fn write(list: &Plist, form: Form, limits: &Limits) -> Result<Vec<u8>> {
    let mut writer = Writer { list, form, limits, out: String::new() };
    match (form, list.value(list.root)) {
        (Form::Strings, Value::Dictionary { keys, values }) => writer.entries(keys, values, 0)?,
        (Form::Strings, _) => return Err(unsupported("a `.strings` file must be a dictionary")),
        _ => writer.out = fragment(list, list.root, form, limits)? + "\n",
    }
    Ok(writer.out.into_bytes())
}

/// The text of one value.
pub(super) fn fragment(list: &Plist, id: Id, form: Form, limits: &Limits) -> Result<String> {
    let mut writer = Writer { list, form, limits, out: String::new() };
    writer.value(id, 0)?;
    Ok(writer.out)
}

fn unsupported(cause: &str) -> Error {
    Error::new(ErrorKind::Unsupported, format!("{cause}; use the XML or binary form"))
}

struct Writer<'a> {
    list: &'a Plist,
    form: Form,
    limits: &'a Limits,
    out: String,
}

impl Writer<'_> {
    fn value(&mut self, id: Id, depth: usize) -> Result<()> {
        Limits { depth: DEEPEST, ..*self.limits }.check_depth(depth)?;
        if self.out.len() > self.limits.budget(self.list.weight()) {
            return Err(self.limits.over_expansion());
        }
        match self.list.value(id) {
            Value::String(text) => self.string(text),
            Value::Data(bytes) => {
                self.out.push('<');
                bytes.iter().for_each(|byte| _ = write!(self.out, "{byte:02x}"));
                self.out.push('>');
            }
            Value::Array(items) => {
                self.out.push_str("(\n");
                for (index, &item) in items.iter().enumerate() {
                    self.indent(depth + 1);
                    self.value(item, depth + 1)?;
                    self.out.push_str(if index + 1 < items.len() { ",\n" } else { "\n" });
                }
                self.indent(depth);
                self.out.push(')');
            }
            Value::Dictionary { keys, values } => {
                self.out.push_str("{\n");
                self.entries(keys, values, depth + 1)?;
                self.indent(depth);
                self.out.push('}');
            }
            _ => return Err(unsupported("OpenStep text holds only strings, data, arrays and dictionaries")),
        }
        Ok(())
    }

    fn entries(&mut self, keys: &[Id], values: &[Id], depth: usize) -> Result<()> {
        for (&key, &value) in keys.iter().zip(values) {
            self.indent(depth);
            self.string(self.list.string(key).ok_or_else(|| unsupported("a key is no string"))?);
            self.out.push_str(" = ");
            self.value(value, depth)?;
            self.out.push_str(";\n");
        }
        Ok(())
    }

    fn indent(&mut self, depth: usize) {
        self.out.extend(std::iter::repeat_n('\t', depth));
    }

    fn string(&mut self, text: &str) {
        let is_strings = self.form == Form::Strings;
        if !is_strings && !text.is_empty() && !text.starts_with('/') && text.chars().all(is_unquoted) {
            return self.out.push_str(text);
        }
        self.out.push('"');
        for character in text.chars() {
            match character {
                '"' | '\\' => self.out.extend(['\\', character]),
                '\n' => self.out.push_str("\\n"),
                '\t' => self.out.push_str("\\t"),
                _ if !character.is_control() && (is_strings || character.is_ascii()) => self.out.push(character),
                _ => character.encode_utf16(&mut [0; 2]).iter().for_each(|unit| _ = write!(self.out, "\\U{unit:04x}")),
            }
        }
        self.out.push('"');
    }
}
