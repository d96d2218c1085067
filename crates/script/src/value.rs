//! What passes between a script and its host.

use std::collections::BTreeMap;
use std::fmt::Write;

use rhai::Dynamic;

/// Options are a map of lists at most.
const DEPTH: usize = 3;

/// A script's value.
#[derive(Clone, Debug, PartialEq)]
#[expect(missing_docs, reason = "the names say it")]
pub enum Value {
    Nothing,
    Flag(bool),
    Integer(i64),
    Number(f64),
    Text(String),
    List(Vec<Value>),
    Map(BTreeMap<String, Value>),
}

impl Value {
    pub(crate) fn of(value: &Dynamic) -> Result<Self, String> {
        Self::within(value, DEPTH)
    }

    fn within(value: &Dynamic, depth: usize) -> Result<Self, String> {
        let inner =
            |value: Dynamic| Self::within(&value, depth.checked_sub(1).ok_or("an argument is nested too deeply")?);
        if let Ok(list) = value.as_array_ref() {
            return list.iter().map(|item| inner(item.clone().flatten())).collect::<Result<_, _>>().map(Self::List);
        }
        if let Ok(map) = value.as_map_ref() {
            let entries = map.iter().map(|(key, item)| Ok((key.to_string(), inner(item.clone().flatten())?)));
            return entries.collect::<Result<_, String>>().map(Self::Map);
        }
        (value.as_unit().map(|()| Self::Nothing))
            .or_else(|_| value.as_bool().map(Self::Flag))
            .or_else(|_| value.as_int().map(Self::Integer))
            .or_else(|_| value.as_float().map(Self::Number))
            .or_else(|_| value.as_char().map(|character| Self::Text(character.into())))
            .or_else(|_| value.clone().into_string().map(Self::Text))
            .map_err(|_| "an argument must be text, a number, true or false".into())
    }

    pub(crate) fn into_dynamic(self) -> Dynamic {
        match self {
            Self::Nothing => Dynamic::UNIT,
            Self::Flag(flag) => flag.into(),
            Self::Integer(number) => number.into(),
            Self::Number(number) => number.into(),
            Self::Text(text) => text.into(),
            Self::List(list) => Dynamic::from_array(list.into_iter().map(Self::into_dynamic).collect()),
            Self::Map(map) => {
                Dynamic::from_map(map.into_iter().map(|(key, value)| (key.into(), value.into_dynamic())).collect())
            }
        }
    }
}

impl From<bool> for Value {
    fn from(flag: bool) -> Self {
        Self::Flag(flag)
    }
}

impl From<usize> for Value {
    fn from(number: usize) -> Self {
        Self::Integer(number.try_into().unwrap_or(i64::MAX))
    }
}

impl From<String> for Value {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

/// Text as a script's string literal.
pub fn quote(text: &str) -> String {
    let mut literal = String::from('"');
    for character in text.chars() {
        match character {
            '"' | '\\' => literal.extend(['\\', character]),
            '\n' => literal.push_str("\\n"),
            '\t' => literal.push_str("\\t"),
            _ if character.is_control() || matches!(character, '\u{2028}' | '\u{2029}') => {
                let _ = write!(literal, "\\u{:04x}", u32::from(character));
            }
            _ => literal.push(character),
        }
    }
    literal + "\""
}
