//! New values, as they are given on a command line.

use base64::Engine;
use base64::engine::general_purpose::STANDARD_PAD_INDIFFERENT;
use docarc_archive::plist::{Plist, Value};
use docarc_archive::{Date, Form, Limits};
use docarc_codec::{Error, Result};

use crate::from_archive;

/// How to read a new value's text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names say it")]
pub enum Type {
    String,
    Integer,
    Real,
    Bool,
    /// ISO 8601.
    Date,
    /// Base64.
    Data,
    /// Any value, in the JSON of `archive convert`.
    Json,
    /// Any value, as XML.
    Xml,
}

/// A new value.
#[derive(Clone, Debug)]
pub struct Literal {
    text: String,
    kind: Option<Type>,
}

impl Literal {
    /// Without a type, it takes that of the value that it replaces, and else is a string.
    pub fn new(text: impl Into<String>, kind: Option<Type>) -> Self {
        Self { text: text.into(), kind }
    }

    /// Data with this content.
    pub fn data(bytes: &[u8]) -> Self {
        Self::new(STANDARD_PAD_INDIFFERENT.encode(bytes), Some(Type::Data))
    }

    /// A list whose root is the value.
    pub(super) fn parse(&self, replaced: Option<crate::Value>) -> Result<Plist> {
        let kind = self.kind.unwrap_or(match replaced {
            Some(crate::Value::Integer(_)) => Type::Integer,
            Some(crate::Value::Real(_)) => Type::Real,
            Some(crate::Value::Bool(_)) => Type::Bool,
            Some(crate::Value::Date(_)) => Type::Date,
            Some(crate::Value::Data(_)) => Type::Data,
            Some(crate::Value::Container(_)) => Type::Json,
            _ => Type::String,
        });
        self.parse_as(kind).map_err(|error| match self.kind {
            Some(_) => error,
            None => error.with_hint("the value takes the type of the one that it replaces; --type gives it another"),
        })
    }

    fn parse_as(&self, kind: Type) -> Result<Plist> {
        let (text, bytes) = (self.text.as_str(), STANDARD_PAD_INDIFFERENT.decode(self.text.trim()));
        let in_range = |value: &i128| (i64::MIN.into()..=u64::MAX.into()).contains(value);
        let (value, what) = match kind {
            Type::Json => return whole(text, Form::Json),
            Type::Xml => return whole(text, Form::Xml),
            Type::String => (Some(Value::String(text)), "a string"),
            Type::Integer => (text.parse().ok().filter(in_range).map(Value::Integer), "an integer of 64 bits"),
            Type::Real => (text.parse().ok().map(Value::Real), "a number"),
            Type::Bool => (truth(text).map(Value::Bool), "true or false"),
            Type::Date => (Date::from_iso8601(text).map(Value::Date), "a date such as 2001-01-01T00:00:00Z"),
            Type::Data => (bytes.as_deref().ok().map(Value::Data), "base64"),
        };
        let mut list = Plist::new();
        let root = list.add(value.ok_or_else(|| Error::malformed(format!("{text:?} is not {what}")))?);
        list.set_root(root.map_err(from_archive)?);
        Ok(list)
    }
}

fn truth(text: &str) -> Option<bool> {
    match &*text.to_ascii_lowercase() {
        "true" | "yes" | "1" => Some(true),
        "false" | "no" | "0" => Some(false),
        _ => None,
    }
}

fn whole(text: &str, form: Form) -> Result<Plist> {
    let read = Plist::salvage_as(text.as_bytes(), form, &Limits::default());
    let list = read.and_then(|(list, damage)| damage.into_iter().next().map_or(Ok(list), Err));
    list.map_err(|error| {
        from_archive(error).at(if form == Form::Xml { "the new value's XML" } else { "the new value's JSON" })
    })
}
