//! [`Encode`] and [`Decode`] for the standard types.

use std::collections::{BTreeMap, HashMap};
use std::hash::{BuildHasher, Hash};

use crate::encoder::Stored;
use crate::plist::Value;
use crate::{Content, Date, Encoded, Encoder, Item, Object, Result};

/// A value that can be written to an archive.
pub trait Encode {
    /// Gives the value to the encoder, usually through [`Encoder::object`] or another type's `encode`.
    fn encode(&self, encoder: &mut Encoder) -> Result<Encoded>;
}

/// A value that can be read from an archive. It may borrow strings and data from the [`Decoder`](crate::Decoder).
pub trait Decode<'a>: Sized {
    /// Makes the value, usually from [`Item::object`] or [`Item::content`].
    fn decode(item: Item<'a>) -> Result<Self>;
}

/// Bytes that are archived as data. A bare `Vec<u8>` would be an array of numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Data<B = Vec<u8>>(pub B);

impl Encode for Encoded {
    fn encode(&self, _: &mut Encoder) -> Result<Encoded> {
        Ok(*self)
    }
}

impl<'a> Decode<'a> for Item<'a> {
    fn decode(item: Item<'a>) -> Result<Self> {
        Ok(item)
    }
}

impl<'a> Decode<'a> for Object<'a> {
    fn decode(item: Item<'a>) -> Result<Self> {
        item.object()
    }
}

impl Encode for bool {
    fn encode(&self, encoder: &mut Encoder) -> Result<Encoded> {
        encoder.in_place(Value::Bool(*self))
    }
}

impl Decode<'_> for bool {
    fn decode(item: Item) -> Result<Self> {
        match item.content()? {
            Content::Bool(value) => Ok(value),
            Content::Integer(value @ (0 | 1)) => Ok(value == 1),
            _ => Err(item.mismatch("true or false")),
        }
    }
}

macro_rules! integers {
    ($($integer:ty)*) => {$(
        impl Encode for $integer {
            fn encode(&self, encoder: &mut Encoder) -> Result<Encoded> {
                encoder.in_place(Value::Integer(*self as i128))
            }
        }

        impl Decode<'_> for $integer {
            fn decode(item: Item) -> Result<Self> {
                let fitting = match item.content()? {
                    Content::Integer(value) => Self::try_from(value).ok(),
                    _ => None,
                };
                fitting.ok_or_else(|| item.mismatch(&format!("an integer from {} to {}", Self::MIN, Self::MAX)))
            }
        }
    )*};
}

integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 usize);

macro_rules! reals {
    ($($real:ty)*) => {$(
        impl Encode for $real {
            fn encode(&self, encoder: &mut Encoder) -> Result<Encoded> {
                encoder.in_place(Value::Real(f64::from(*self)))
            }
        }

        impl Decode<'_> for $real {
            fn decode(item: Item) -> Result<Self> {
                match item.content()? {
                    Content::Real(value) => Ok(value as Self),
                    Content::Integer(value) => Ok(value as Self),
                    _ => Err(item.mismatch("a number")),
                }
            }
        }
    )*};
}

reals!(f32 f64);

impl Encode for str {
    fn encode(&self, encoder: &mut Encoder) -> Result<Encoded> {
        encoder.string(self)
    }
}

impl Encode for String {
    fn encode(&self, encoder: &mut Encoder) -> Result<Encoded> {
        encoder.string(self)
    }
}

impl<'a> Decode<'a> for &'a str {
    fn decode(item: Item<'a>) -> Result<Self> {
        let Content::String(text) = item.content()? else { return Err(item.mismatch("a string")) };
        Ok(text)
    }
}

impl Decode<'_> for String {
    fn decode(item: Item) -> Result<Self> {
        item.decode().map(str::to_owned)
    }
}

impl<B: AsRef<[u8]>> Encode for Data<B> {
    fn encode(&self, encoder: &mut Encoder) -> Result<Encoded> {
        Ok(Encoded(Stored::Object(encoder.add_object(Value::Data(self.0.as_ref()))?)))
    }
}

impl<'a, B: From<&'a [u8]>> Decode<'a> for Data<B> {
    fn decode(item: Item<'a>) -> Result<Self> {
        let Content::Data(bytes) = item.content()? else { return Err(item.mismatch("data")) };
        Ok(Self(bytes.into()))
    }
}

impl Encode for Date {
    fn encode(&self, encoder: &mut Encoder) -> Result<Encoded> {
        encoder.object(&["NSDate"], |encoder| encoder.put("NS.time", &self.0))
    }
}

impl Decode<'_> for Date {
    fn decode(item: Item) -> Result<Self> {
        let Content::Date(date) = item.content()? else { return Err(item.mismatch("a date")) };
        Ok(date)
    }
}

impl<T: Encode + ?Sized> Encode for &T {
    fn encode(&self, encoder: &mut Encoder) -> Result<Encoded> {
        T::encode(self, encoder)
    }
}

impl<T: Encode + ?Sized> Encode for Box<T> {
    fn encode(&self, encoder: &mut Encoder) -> Result<Encoded> {
        T::encode(self, encoder)
    }
}

impl<'a, T: Decode<'a>> Decode<'a> for Box<T> {
    fn decode(item: Item<'a>) -> Result<Self> {
        T::decode(item).map(Box::new)
    }
}

impl<T: Encode> Encode for Option<T> {
    fn encode(&self, encoder: &mut Encoder) -> Result<Encoded> {
        self.as_ref().map_or(Ok(Encoded::NIL), |value| value.encode(encoder))
    }
}

impl<'a, T: Decode<'a>> Decode<'a> for Option<T> {
    fn decode(item: Item<'a>) -> Result<Self> {
        if item.is_nil() { Ok(None) } else { T::decode(item).map(Some) }
    }
}

impl<T: Encode> Encode for [T] {
    fn encode(&self, encoder: &mut Encoder) -> Result<Encoded> {
        encoder.array(self, |encoder, item| item.encode(encoder))
    }
}

impl<T: Encode, const N: usize> Encode for [T; N] {
    fn encode(&self, encoder: &mut Encoder) -> Result<Encoded> {
        self.as_slice().encode(encoder)
    }
}

impl<T: Encode> Encode for Vec<T> {
    fn encode(&self, encoder: &mut Encoder) -> Result<Encoded> {
        self.as_slice().encode(encoder)
    }
}

impl<'a, T: Decode<'a>> Decode<'a> for Vec<T> {
    fn decode(item: Item<'a>) -> Result<Self> {
        item.map(T::decode)
    }
}

impl<K: Encode, V: Encode> Encode for BTreeMap<K, V> {
    fn encode(&self, encoder: &mut Encoder) -> Result<Encoded> {
        encoder.dictionary(self)
    }
}

impl<'a, K: Decode<'a> + Ord, V: Decode<'a>> Decode<'a> for BTreeMap<K, V> {
    fn decode(item: Item<'a>) -> Result<Self> {
        decode_entries(item)
    }
}

/// Entries are sorted by key, so that the same map gives the same bytes.
impl<K: Encode + Ord, V: Encode, S> Encode for HashMap<K, V, S> {
    fn encode(&self, encoder: &mut Encoder) -> Result<Encoded> {
        BTreeMap::from_iter(self).encode(encoder)
    }
}

impl<'a, K: Decode<'a> + Eq + Hash, V: Decode<'a>, S: BuildHasher + Default> Decode<'a> for HashMap<K, V, S> {
    fn decode(item: Item<'a>) -> Result<Self> {
        decode_entries(item)
    }
}

fn decode_entries<'a, K: Decode<'a>, V: Decode<'a>, M: Default + Extend<(K, V)>>(item: Item<'a>) -> Result<M> {
    let Content::Dictionary { keys, values } = item.content()? else { return Err(item.mismatch("a dictionary")) };
    let mut map = M::default();
    for (key, value) in keys.zip(values) {
        let key = key?;
        let value = value.and_then(V::decode).map_err(|error| error.under(key.decode().unwrap_or("?")))?;
        map.extend([(K::decode(key)?, value)]);
    }
    Ok(map)
}
