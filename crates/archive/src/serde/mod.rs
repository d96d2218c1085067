mod de;
mod ser;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::{Decode, Decoder, Encode, Encoded, Encoder, Form, Item, Result};

/// Archives a value through serde.
///
/// Structs and maps become `NSDictionary` and sequences `NSArray`, so any unarchiver reads them without new classes.
/// A map's entries are sorted by key. An enum variant is its name, or a dictionary from its name to its content.
/// A struct also decodes from an object of any class, by its keys, and a date decodes as seconds since 2001.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Serde<T>(pub T);

impl<T: Serialize> Encode for Serde<T> {
    fn encode(&self, encoder: &mut Encoder) -> Result<Encoded> {
        ser::Tree::of(&self.0, &encoder.limits)?.encode(encoder)
    }
}

impl<'a, T: Deserialize<'a>> Decode<'a> for Serde<T> {
    fn decode(item: Item<'a>) -> Result<Self> {
        T::deserialize(de::Deserializer(item)).map(Self)
    }
}

/// Archives a serde value under the key `root`.
pub fn to_bytes<T: Serialize + ?Sized>(value: &T, form: Form) -> Result<Vec<u8>> {
    let mut encoder = Encoder::new();
    encoder.put("root", &Serde(value))?;
    encoder.finish(form)
}

/// Decodes the key `root` of a binary or XML archive as a serde value.
pub fn from_bytes<T: DeserializeOwned>(bytes: &[u8]) -> Result<T> {
    Decoder::new(bytes)?.get("root").map(|Serde(value)| value)
}
