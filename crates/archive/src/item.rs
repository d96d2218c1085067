use std::borrow::Cow;
use std::fmt;

use crate::archive::{Archive, CLASS_KEY, NIL};
use crate::limits::VALUE_WEIGHT;
use crate::plist::{Id, Value};
use crate::{Date, Decode, Decoder, Error, ErrorKind, Object, Result};

/// A value in an archive that has not been decoded yet.
#[derive(Clone, Copy)]
pub struct Item<'a> {
    pub(crate) decoder: &'a Decoder,
    pub(crate) id: Id,
    uid: Option<u32>,
    depth: u32,
}

/// What an [`Item`] holds. Foundation's strings, data, dates, arrays, sets and dictionaries show as what they mean.
#[derive(Debug)]
#[non_exhaustive]
pub enum Content<'a> {
    /// A nil reference, or `NSNull`.
    Nil,
    /// True or false.
    Bool(bool),
    /// A whole number.
    Integer(i128),
    /// A floating-point number.
    Real(f64),
    /// An instant.
    Date(Date),
    /// Text.
    String(&'a str),
    /// Bytes.
    Data(&'a [u8]),
    /// An array or a set.
    Array(Items<'a>),
    /// A dictionary, with as many values as keys.
    Dictionary {
        /// The keys, which can be of any type.
        keys: Items<'a>,
        /// The values.
        values: Items<'a>,
    },
    /// An object of any other class.
    Object(Object<'a>),
}

/// The items of a collection.
#[derive(Clone, Debug)]
pub struct Items<'a> {
    parent: Item<'a>,
    ids: Cow<'a, [Id]>,
    next: usize,
}

impl<'a> Iterator for Items<'a> {
    type Item = Result<Item<'a>>;

    fn next(&mut self) -> Option<Self::Item> {
        let id = *self.ids.get(self.next)?;
        self.next += 1;
        Some(self.parent.child(id))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let left = self.ids.len() - self.next;
        (left, Some(left))
    }
}

impl ExactSizeIterator for Items<'_> {}

impl fmt::Debug for Item<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Item").field("id", &self.id).field("uid", &self.uid).finish()
    }
}

impl<'a> Item<'a> {
    pub(crate) fn top(decoder: &'a Decoder) -> Self {
        Self { decoder, id: decoder.archive.top, uid: None, depth: 0 }
    }

    pub(crate) fn archive(self) -> &'a Archive {
        &self.decoder.archive
    }

    /// Steps to a stored value, following it if it is a reference. All decoding passes here, so the limits do too.
    pub(crate) fn child(self, id: Id) -> Result<Self> {
        match self.archive().uid(id) {
            Some(uid) => self.follow(uid),
            None => self.step(id, None),
        }
    }

    pub(crate) fn follow(self, uid: usize) -> Result<Self> {
        self.step(self.archive().object(uid)?, uid.try_into().ok())
    }

    fn step(self, id: Id, uid: Option<u32>) -> Result<Self> {
        let depth = self.depth.saturating_add(1);
        self.archive().limits.check_depth(depth as usize)?;
        self.decoder.spend(VALUE_WEIGHT)?;
        Ok(Self { id, uid, depth, ..self })
    }

    /// The item's index in `$objects`: two items with the same index are the same object. `None` for a value that is
    /// stored in place.
    pub fn uid(self) -> Option<usize> {
        self.uid.map(|uid| uid as usize)
    }

    /// The item's place in [`Decoder::plist`].
    pub fn id(self) -> Id {
        self.id
    }

    /// Decodes the item.
    pub fn decode<T: Decode<'a>>(self) -> Result<T> {
        T::decode(self)
    }

    /// Whether the item is a nil reference or `NSNull`.
    pub fn is_nil(self) -> bool {
        match self.archive().list.value(self.id) {
            Value::Null => true,
            Value::String(text) => text == NIL && self.uid.is_some(),
            Value::Dictionary { keys: [_], .. } => Object::new(self).is_a("NSNull"),
            _ => false,
        }
    }

    /// The item's keys, whatever its class.
    pub fn object(self) -> Result<Object<'a>> {
        let Value::Dictionary { keys, .. } = self.archive().list.value(self.id) else {
            return Err(self.mismatch("an object"));
        };
        self.decoder.spend(keys.len().saturating_mul(VALUE_WEIGHT))?;
        Ok(Object::new(self))
    }

    /// Looks at what the item holds.
    pub fn content(self) -> Result<Content<'a>> {
        let list = &self.archive().list;
        match list.value(self.id) {
            Value::String(NIL) if self.uid.is_some() => Ok(Content::Nil),
            Value::Array(ids) | Value::Set(ids) => Ok(Content::Array(self.items(ids))),
            Value::Dictionary { keys, values } => {
                let object = self.object()?;
                if list.get(self.id, CLASS_KEY).is_none() {
                    return Ok(Content::Dictionary { keys: self.items(keys), values: self.items(values) });
                }
                Ok(self.fold(&object)?.unwrap_or(Content::Object(object)))
            }
            scalar => self.scalar(scalar),
        }
    }

    /// Decodes each item of an array or a set with a function.
    pub fn map<T>(self, mut decode: impl FnMut(Item<'a>) -> Result<T>) -> Result<Vec<T>> {
        let Content::Array(items) = self.content()? else { return Err(self.mismatch("an array")) };
        let mut values = Vec::new();
        for (index, item) in items.enumerate() {
            match item.and_then(&mut decode) {
                Ok(value) => values.push(value),
                Err(error) => return Err(error.under(index)),
            }
        }
        Ok(values)
    }

    /// The error for an item that is not what was `wanted`, such as "a colour".
    #[cold]
    pub fn mismatch(self, wanted: &str) -> Error {
        let found = match self.archive().list.value(self.id) {
            _ if self.is_nil() => "nil".into(),
            Value::Bool(value) => value.to_string(),
            Value::Integer(value) => value.to_string(),
            Value::Real(value) => format!("{value:?}"),
            Value::Date(_) => "a date".into(),
            Value::String(_) => "a string".into(),
            Value::Data(_) => "data".into(),
            Value::Null | Value::Uid(_) => "a reference".into(),
            Value::Array(_) | Value::Set(_) => "an array".into(),
            Value::Dictionary { .. } => match Object::new(self).classes().next() {
                Some(class) => format!("an object of class {class:?}"),
                None => "a dictionary".into(),
            },
        };
        Error::new(ErrorKind::WrongType, format!("expected {wanted}, found {found}"))
    }

    fn items(self, ids: impl Into<Cow<'a, [Id]>>) -> Items<'a> {
        Items { parent: self, ids: ids.into(), next: 0 }
    }

    fn scalar(self, value: Value<'a>) -> Result<Content<'a>> {
        match value {
            Value::Null => Ok(Content::Nil),
            Value::Bool(value) => Ok(Content::Bool(value)),
            Value::Integer(value) => Ok(Content::Integer(value)),
            Value::Real(value) => Ok(Content::Real(value)),
            Value::Date(date) => Ok(Content::Date(date)),
            Value::String(text) => self.decoder.spend(text.len()).map(|()| Content::String(text)),
            Value::Data(bytes) => self.decoder.spend(bytes.len()).map(|()| Content::Data(bytes)),
            _ => Err(Error::malformed("a reference leads to another reference")),
        }
    }

    /// The meaning of a Foundation object. `None` if it is of another class, or lacks the usual keys.
    fn fold(self, object: &Object<'a>) -> Result<Option<Content<'a>>> {
        const FOLDED: [&str; 8] =
            ["NSArray", "NSDictionary", "NSString", "NSData", "NSDate", "NSSet", "NSOrderedSet", "NSNull"];
        let Some(class) = object.classes().find(|class| FOLDED.contains(class)) else { return Ok(None) };
        let list = &self.archive().list;
        let field = |key| Some(list.value(self.child(object.stored(key)?).ok()?.id));
        let scalar = |value| self.scalar(value).map(Some);
        Ok(match class {
            "NSNull" => Some(Content::Nil),
            "NSString" => match field("NS.string").or_else(|| field("NS.bytes")) {
                Some(text @ Value::String(_)) => scalar(text)?,
                Some(Value::Data(bytes)) => {
                    self.decoder.spend(bytes.len())?;
                    std::str::from_utf8(bytes).ok().map(Content::String)
                }
                _ => None,
            },
            "NSData" => match field("NS.data").or_else(|| field("NS.bytes")) {
                Some(data @ Value::Data(_)) => scalar(data)?,
                _ => None,
            },
            "NSDate" => match field("NS.time") {
                Some(Value::Real(seconds)) => Some(Content::Date(Date(seconds))),
                Some(Value::Integer(seconds)) => Some(Content::Date(Date(seconds as f64))),
                _ => None,
            },
            "NSDictionary" => (self.members(object, "NS.keys", "NS.key."))
                .zip(self.members(object, "NS.objects", "NS.object."))
                .filter(|(keys, values)| keys.len() == values.len())
                .map(|(keys, values)| Content::Dictionary { keys, values }),
            _ => self.members(object, "NS.objects", "NS.object.").map(Content::Array),
        })
    }

    /// A collection's members: an array under one key, or else keys numbered from 0.
    fn members(self, object: &Object<'a>, key: &str, numbered: &str) -> Option<Items<'a>> {
        if let Some(id) = object.stored(key) {
            let Value::Array(ids) = self.archive().list.value(self.child(id).ok()?.id) else { return None };
            return Some(self.items(ids));
        }
        let number = |key: &str| key.strip_prefix(numbered).filter(|digits| digits.len() <= 10)?.parse::<usize>().ok();
        let mut members: Vec<_> = object.fields().filter_map(|(_, key, id)| Some((number(key)?, id))).collect();
        members.sort_unstable();
        let has_other_layout = members.is_empty() && object.keys().next().is_some();
        (!has_other_layout).then(|| self.items(members.into_iter().map(|(_, id)| id).collect::<Vec<_>>()))
    }
}
