//! A property list as `plutil` prints it for people, and as Swift and Objective-C literals.

use std::fmt::Write;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use docarc_archive::plist::{Id, Plist, Value};
use docarc_codec::{Error, Result};

/// Bounds the recursion.
const DEEPEST: usize = 256;

/// A way to spell a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names say it")]
pub enum Notation {
    /// As `plutil -p` prints.
    Print,
    Swift,
    ObjectiveC,
}

/// Spells a list's root, in at most `room` bytes.
pub fn spell(list: &Plist, notation: Notation, room: usize) -> Result<String> {
    let mut speller = Speller { list, notation, room, out: String::new() };
    speller.value(list.root(), 0).map(|()| speller.out)
}

struct Speller<'a> {
    list: &'a Plist,
    notation: Notation,
    room: usize,
    out: String,
}

impl Speller<'_> {
    /// The first of these for printing, the second for Swift, the third for Objective-C.
    fn pick<'t>(&self, texts: [&'t str; 3]) -> &'t str {
        texts[self.notation as usize]
    }

    fn value(&mut self, id: Id, depth: usize) -> Result<()> {
        let hint = "`docarc inspect` shows it, with each shared value once";
        if depth > DEEPEST {
            return Err(Error::over_limit("the depth of nesting", DEEPEST).with_hint(hint));
        }
        if self.out.len() > self.room {
            return Err(Error::over_limit("the size of the output", format!("{} bytes", self.room)).with_hint(hint));
        }
        let (at, is_printed) = (self.pick(["", "", "@"]), self.notation == Notation::Print);
        let text = match self.list.value(id) {
            Value::Array(items) | Value::Set(items) => return self.container(None, items, depth),
            Value::Dictionary { keys, values } => return self.container(Some(keys), values, depth),
            Value::String(text) => format!("{at}\"{}\"", self.escaped(text)),
            Value::Null => self.pick(["null", "NSNull()", "[NSNull null]"]).into(),
            Value::Bool(true) => self.pick(["true", "true", "@YES"]).into(),
            Value::Bool(false) => self.pick(["false", "false", "@NO"]).into(),
            Value::Integer(value) => format!("{at}{value}"),
            Value::Real(value) if is_printed => value.to_string(),
            Value::Real(value) if value.is_finite() => format!("{at}{value:?}"),
            Value::Real(value) if value.is_nan() => self.pick(["", "Double.nan", "@(NAN)"]).into(),
            Value::Real(value) if value < 0.0 => self.pick(["", "-Double.infinity", "@(-INFINITY)"]).into(),
            Value::Real(_) => self.pick(["", "Double.infinity", "@(INFINITY)"]).into(),
            Value::Date(date) if is_printed => {
                date.to_iso8601().map_or(date.0.to_string(), |text| text.replace('T', " ").replace('Z', " +0000"))
            }
            Value::Date(date) => self.call(
                ["Date(timeIntervalSinceReferenceDate: ", ")"],
                ["[NSDate dateWithTimeIntervalSinceReferenceDate:", "]"],
                &format!("{:?}", date.0),
            ),
            Value::Data(bytes) if is_printed => printed_data(bytes),
            Value::Data(bytes) => self.call(
                ["Data(base64Encoded: \"", "\")!"],
                ["[[NSData alloc] initWithBase64EncodedString:@\"", "\" options:0]"],
                &STANDARD.encode(bytes),
            ),
            Value::Uid(uid) if is_printed => format!("<CFKeyedArchiverUID>{{value = {uid}}}"),
            Value::Uid(uid) => self.call(["[\"CF$UID\" : ", "]"], ["@{@\"CF$UID\" : @", "}"], &uid.to_string()),
        };
        self.out.push_str(&text);
        Ok(())
    }

    fn call(&self, swift: [&str; 2], objective_c: [&str; 2], argument: &str) -> String {
        if self.notation == Notation::Swift { swift } else { objective_c }.join(argument)
    }

    fn container(&mut self, keys: Option<&[Id]>, values: &[Id], depth: usize) -> Result<()> {
        let (opener, closer) = match keys {
            Some([]) => (self.pick(["{", "[:", "@{"]), self.pick(["}", "]", "}"])),
            Some(_) => (self.pick(["{", "[", "@{"]), self.pick(["}", "]", "}"])),
            None => (self.pick(["[", "[", "@["]), "]"),
        };
        let indent = self.pick(["  ", "    ", "    "]);
        self.out.push_str(opener);
        for (index, &value) in values.iter().enumerate() {
            self.out.extend(["\n", &indent.repeat(depth + 1)]);
            match keys {
                Some(keys) => {
                    self.value(keys[index], depth + 1).map(|()| self.out.push_str(self.pick([" => ", " : ", " : "])))?
                }
                None if self.notation == Notation::Print => _ = write!(self.out, "{index} => "),
                None => {}
            }
            self.value(value, depth + 1)?;
            self.out.push_str(self.pick(["", ",", ","]));
        }
        if !values.is_empty() {
            self.out.extend(["\n", &indent.repeat(depth)]);
        }
        self.out.push_str(closer);
        Ok(())
    }

    fn escaped(&self, text: &str) -> String {
        let mut out = String::with_capacity(text.len());
        for character in text.chars() {
            match character {
                '"' | '\\' | '\n' | '\r' | '\t' => out.extend(character.escape_default()),
                _ if !character.is_control() => out.push(character),
                _ if self.notation == Notation::ObjectiveC => {
                    character.to_string().bytes().for_each(|byte| _ = write!(out, "\\{byte:03o}"))
                }
                _ => out.extend(character.escape_unicode()),
            }
        }
        out
    }
}

fn printed_data(bytes: &[u8]) -> String {
    let hex = |bytes: &[u8]| bytes.iter().map(|byte| format!("{byte:02x}")).collect::<String>();
    let shown = if bytes.len() <= 24 {
        hex(bytes)
    } else {
        format!("{} ... {}", hex(&bytes[..16]), hex(&bytes[bytes.len() - 8..]))
    };
    format!("{{length = {}, bytes = 0x{shown}}}", bytes.len())
}
