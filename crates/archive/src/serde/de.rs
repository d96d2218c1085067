use serde::de::value::{BorrowedStrDeserializer, MapAccessDeserializer, SeqDeserializer};
use serde::de::{self, DeserializeSeed, Visitor};

use crate::plist::Id;
use crate::{Content, Error, ErrorKind, Item, Items, Object, Result};

pub(super) struct Deserializer<'a>(pub(super) Item<'a>);

/// The walk through a collection is boxed and the scalars are handled apart, which keeps each level's frames small.
enum Shape<'a> {
    Scalar,
    Sequence(Box<Sequence<'a>>),
    Map(Box<Map<'a>>),
}

impl<'a> Deserializer<'a> {
    fn shape(&self) -> Result<Shape<'a>> {
        Ok(match self.0.content()? {
            Content::Array(items) => Shape::Sequence(Box::new(Sequence { items, index: 0 })),
            Content::Dictionary { keys, values } => Shape::Map(Box::new(Map::Dictionary { keys, values, key: None })),
            Content::Object(object) => Shape::Map(Box::new(Map::of(&object))),
            _ => Shape::Scalar,
        })
    }

    #[inline(never)]
    fn scalar<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value> {
        match self.0.content()? {
            Content::Bool(value) => visitor.visit_bool(value),
            Content::Integer(value) => match (u64::try_from(value), i64::try_from(value)) {
                (Ok(value), _) => visitor.visit_u64(value),
                (_, Ok(value)) => visitor.visit_i64(value),
                _ => visitor.visit_i128(value),
            },
            Content::Real(value) => visitor.visit_f64(value),
            Content::Date(date) => visitor.visit_f64(date.0),
            Content::String(text) => visitor.visit_borrowed_str(text),
            Content::Data(bytes) => visitor.visit_borrowed_bytes(bytes),
            _ => visitor.visit_unit(),
        }
    }

    fn bytes(&self) -> Option<&'a [u8]> {
        if let Ok(Content::Data(bytes)) = self.0.content() { Some(bytes) } else { None }
    }
}

impl<'a> de::Deserializer<'a> for Deserializer<'a> {
    type Error = Error;

    fn deserialize_any<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value> {
        match self.shape()? {
            Shape::Scalar => self.scalar(visitor),
            Shape::Map(mut map) => visitor.visit_map(&mut *map),
            Shape::Sequence(mut sequence) => {
                let value = visitor.visit_seq(&mut *sequence);
                if value.is_ok() && sequence.items.len() > 0 {
                    return Err(Error::new(ErrorKind::WrongType, "the array has more items than expected"));
                }
                value
            }
        }
    }

    fn deserialize_seq<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value> {
        match self.bytes() {
            Some(bytes) => visitor.visit_seq(SeqDeserializer::new(bytes.iter().copied())),
            None => self.deserialize_any(visitor),
        }
    }

    fn deserialize_option<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value> {
        if self.0.is_nil() { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_newtype_struct<V: Visitor<'a>>(self, _: &str, visitor: V) -> Result<V::Value> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_enum<V: Visitor<'a>>(self, _: &str, _: &[&str], visitor: V) -> Result<V::Value> {
        match self.shape()? {
            Shape::Map(mut map) => visitor.visit_enum(MapAccessDeserializer::new(&mut *map)),
            _ => visitor.visit_enum(BorrowedStrDeserializer::new(self.0.decode()?)),
        }
    }

    /// Not looking at the value lets a struct pass over keys that lead into a cycle.
    fn deserialize_ignored_any<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_unit()
    }

    serde::forward_to_deserialize_any! {
        <W: Visitor<'a>>
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf unit unit_struct tuple
        tuple_struct map struct identifier
    }
}

struct Sequence<'a> {
    items: Items<'a>,
    index: usize,
}

impl<'a> de::SeqAccess<'a> for Sequence<'a> {
    type Error = Error;

    fn next_element_seed<T: DeserializeSeed<'a>>(&mut self, seed: T) -> Result<Option<T::Value>> {
        let Some(item) = self.items.next() else { return Ok(None) };
        self.index += 1;
        match seed.deserialize(Deserializer(item?)) {
            Ok(value) => Ok(Some(value)),
            Err(error) => Err(error.under(self.index - 1)),
        }
    }
}

enum Map<'a> {
    Dictionary { keys: Items<'a>, values: Items<'a>, key: Option<Item<'a>> },
    Object { item: Item<'a>, fields: Vec<(&'a str, Id)>, index: usize },
}

impl<'a> Map<'a> {
    fn of(object: &Object<'a>) -> Self {
        Self::Object { item: object.item, fields: object.fields().map(|(_, key, id)| (key, id)).collect(), index: 0 }
    }

    fn next_item(&mut self) -> Result<Item<'a>> {
        let next = match self {
            Self::Dictionary { values, .. } => values.next(),
            Self::Object { item, fields, index } => {
                *index += 1;
                fields.get(*index - 1).map(|&(_, id)| item.child(id))
            }
        };
        next.unwrap_or_else(|| Err(Error::new(ErrorKind::Invalid, "a value was asked for after the last key")))
    }

    fn locate(&self, error: Error) -> Error {
        let key = match self {
            Self::Dictionary { key, .. } => key.and_then(|key| key.decode().ok()),
            Self::Object { fields, index, .. } => fields.get(index - 1).map(|&(key, _)| key),
        };
        error.under(key.unwrap_or("?"))
    }
}

impl<'a> de::MapAccess<'a> for Map<'a> {
    type Error = Error;

    fn next_key_seed<K: DeserializeSeed<'a>>(&mut self, seed: K) -> Result<Option<K::Value>> {
        match self {
            Self::Dictionary { keys, key, .. } => {
                *key = keys.next().transpose()?;
                key.map(|key| seed.deserialize(Deserializer(key))).transpose()
            }
            Self::Object { item, fields, index } => {
                let Some(&(key, _)) = fields.get(*index) else { return Ok(None) };
                item.decoder.spend(key.len())?;
                seed.deserialize(BorrowedStrDeserializer::new(key)).map(Some)
            }
        }
    }

    fn next_value_seed<V: DeserializeSeed<'a>>(&mut self, seed: V) -> Result<V::Value> {
        seed.deserialize(Deserializer(self.next_item()?)).map_err(|error| self.locate(error))
    }
}
