//! Reads JSON at any depth. Unlike a general parser, it tells `1` from `1.0`, and keeps 128-bit integers, repeated keys
//! and half surrogate pairs.

use base64::Engine;
use base64::engine::general_purpose::STANDARD_PAD_INDIFFERENT;

use super::input::Input;
use super::write_json::TAGS;
use super::{Id, Plist, Value};
use crate::{Date, Error, Limits, Result};

pub(super) fn read(input: &Input, limits: &Limits) -> Result<(Plist, Vec<Error>)> {
    let mut reader = Reader { rest: &input.text, list: Plist::new(), open: Vec::new(), children: Vec::new() };
    let read = reader.read_all(limits);
    let damage = input.damage_after(read, input.text.len() - reader.rest.len(), !reader.children.is_empty())?;
    while !reader.open.is_empty() {
        reader.close()?;
    }
    reader.list.root = reader.children[0];
    Ok((reader.list, damage))
}

struct Reader<'a> {
    rest: &'a str,
    list: Plist,
    /// Each open container's closing bracket, and where its children begin.
    open: Vec<(char, usize)>,
    /// The children so far of all open containers. An object's keys and values alternate.
    children: Vec<Id>,
}

impl Reader<'_> {
    fn take(&mut self, mark: char) -> bool {
        self.rest = self.rest.trim_ascii_start();
        self.rest.strip_prefix(mark).map(|rest| self.rest = rest).is_some()
    }

    fn expect(&mut self, mark: char) -> Result<()> {
        if self.take(mark) { Ok(()) } else { Err(self.missing(&format!("`{mark}`"))) }
    }

    fn missing(&self, what: &str) -> Error {
        Error::malformed(if self.rest.is_empty() { "the file is cut off".into() } else { format!("{what} is missing") })
    }

    fn read_all(&mut self, limits: &Limits) -> Result<()> {
        self.value()?;
        while let Some(&(closer, first_child)) = self.open.last() {
            limits.check_objects(self.list.count() + self.open.len())?;
            if self.take(closer) {
                self.close()?;
                continue;
            }
            if self.children.len() > first_child {
                self.expect(',')?;
            }
            if closer == '}' {
                self.expect('"')?;
                self.string()?;
                self.expect(':')?;
            }
            self.value()?;
        }
        self.rest = self.rest.trim_ascii_start();
        if self.rest.is_empty() { Ok(()) } else { Err(Error::malformed("text follows the end of the JSON")) }
    }

    fn value(&mut self) -> Result<()> {
        if let Some((_, closer)) = [('[', ']'), ('{', '}')].into_iter().find(|&(opener, _)| self.take(opener)) {
            self.open.push((closer, self.children.len()));
            return Ok(());
        }
        if self.take('"') {
            return self.string();
        }
        let length = self.rest.find(|next: char| !next.is_ascii_alphanumeric() && !"+-.".contains(next));
        let (word, rest) = self.rest.split_at(length.unwrap_or(self.rest.len()));
        let value = match word {
            "null" => Some(Value::Null),
            "true" | "false" => Some(Value::Bool(word == "true")),
            _ if !word.ends_with(|last: char| last.is_ascii_digit()) => None,
            _ => word.parse().map(Value::Integer).or_else(|_| word.parse().map(Value::Real)).ok(),
        };
        self.children.push(self.list.add(value.ok_or_else(|| Error::malformed("a value is missing or not valid"))?)?);
        self.rest = rest;
        Ok(())
    }

    /// Reads on from an opening quote.
    fn string(&mut self) -> Result<()> {
        let mut units = Vec::new();
        loop {
            let end = self.rest.find(['"', '\\']).ok_or_else(|| Error::malformed("a string has no end"))?;
            let (plain, rest) = self.rest.split_at(end);
            if let Some(rest) = rest.strip_prefix('"') {
                let id = if units.is_empty() {
                    self.list.add(Value::String(plain))?
                } else {
                    units.extend(plain.encode_utf16());
                    self.list.add_utf16(&units)?
                };
                self.children.push(id);
                self.rest = rest;
                return Ok(());
            }
            self.rest = rest;
            let (unit, length) = escape(rest).ok_or_else(|| Error::malformed("an escape is not valid"))?;
            units.extend(plain.encode_utf16().chain([unit]));
            self.rest = &rest[length..];
        }
    }

    fn close(&mut self) -> Result<()> {
        let Some((closer, first_child)) = self.open.pop() else { return Ok(()) };
        let children = self.children.split_off(first_child);
        let id = match children[..] {
            _ if closer == ']' => self.list.add(Value::Array(&children))?,
            [key, value] if let Some(tagged) = self.tagged(key, value) => tagged?,
            _ => self.list.add_entries(&children)?,
        };
        self.children.push(id);
        Ok(())
    }

    /// What an object with one key stands for, unless it is an ordinary dictionary.
    fn tagged(&mut self, key: Id, value: Id) -> Option<Result<Id>> {
        let tag = TAGS.into_iter().find(|&tag| self.list.string(key) == Some(tag))?;
        let (bytes, members);
        let value = match (tag, self.list.value(value)) {
            ("$uid", Value::Integer(uid)) => Value::Uid(uid.try_into().ok()?),
            ("$real", Value::String(text)) => Value::Real(text.parse().ok()?),
            ("$date", Value::String(text)) => Value::Date(text.parse().map(Date).ok().or(Date::from_iso8601(text))?),
            ("$data", Value::String(text)) => {
                bytes = STANDARD_PAD_INDIFFERENT.decode(text).ok()?;
                Value::Data(&bytes)
            }
            ("$set", Value::Array(items)) => {
                members = items.to_vec();
                Value::Set(&members)
            }
            ("$entries", Value::Array(pairs)) => {
                let entry = |&pair| {
                    if let Value::Array(&[key, value]) = self.list.value(pair) { Some([key, value]) } else { None }
                };
                let entries: Vec<[Id; 2]> = pairs.iter().map(entry).collect::<Option<_>>()?;
                return Some(self.list.add_entries(entries.as_flattened()));
            }
            _ => return None,
        };
        Some(self.list.add(value))
    }
}

/// The UTF-16 unit of the escape that the text starts with, and the escape's length.
fn escape(text: &str) -> Option<(u16, usize)> {
    let unit = match text.as_bytes().get(1)? {
        b'u' => return Some((u16::from_str_radix(text.get(2..6)?, 16).ok()?, 6)),
        b'b' => 8,
        b't' => b'\t',
        b'n' => b'\n',
        b'f' => 12,
        b'r' => b'\r',
        &mark @ (b'"' | b'\\' | b'/') => mark,
        _ => return None,
    };
    Some((unit.into(), 2))
}
