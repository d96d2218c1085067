use serde::ser::{self, Serialize};

use crate::{Data, Encode, Encoded, Encoder, Error, ErrorKind, Limits, Result};

/// A serialized value. It is built whole before it is encoded, so that maps can be sorted.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Tree {
    Nil,
    Bool(bool),
    Integer(i128),
    RealBits(u64),
    String(String),
    Data(Vec<u8>),
    Array(Vec<Tree>),
    Dictionary(Vec<(Tree, Tree)>),
}

impl Tree {
    pub(super) fn of(value: &impl Serialize, limits: &Limits) -> Result<Self> {
        value.serialize(Serializer { limits, depth: 1 })
    }

    fn tagged(self, variant: Option<&str>) -> Self {
        match variant {
            Some(name) => Self::Dictionary(vec![(Self::String(name.into()), self)]),
            None => self,
        }
    }
}

impl Encode for Tree {
    fn encode(&self, encoder: &mut Encoder) -> Result<Encoded> {
        match self {
            Self::Nil => Ok(Encoded::NIL),
            Self::Bool(value) => value.encode(encoder),
            Self::Integer(value) => value.encode(encoder),
            Self::RealBits(bits) => f64::from_bits(*bits).encode(encoder),
            Self::String(text) => text.encode(encoder),
            Self::Data(bytes) => Data(bytes).encode(encoder),
            Self::Array(items) => items.encode(encoder),
            Self::Dictionary(entries) => encoder.dictionary(entries.iter().map(|(key, value)| (key, value))),
        }
    }
}

#[derive(Clone, Copy)]
struct Serializer<'a> {
    limits: &'a Limits,
    depth: usize,
}

impl<'a> Serializer<'a> {
    fn child<T: Serialize + ?Sized>(self, value: &T) -> Result<Tree> {
        self.limits.check_depth(self.depth + 1)?;
        value.serialize(Self { depth: self.depth + 1, ..self })
    }

    fn compound(self, variant: Option<&'static str>) -> Result<Compound<'a>> {
        Ok(Compound { parent: self, variant, keys: Vec::new(), values: Vec::new() })
    }
}

macro_rules! scalars {
    ($($method:ident($value:ident: $type:ty) => $tree:expr;)*) => {$(
        fn $method(self, $value: $type) -> Result<Tree> {
            Ok($tree)
        }
    )*};
}

impl<'a> ser::Serializer for Serializer<'a> {
    type Ok = Tree;
    type Error = Error;
    type SerializeSeq = Compound<'a>;
    type SerializeTuple = Compound<'a>;
    type SerializeTupleStruct = Compound<'a>;
    type SerializeTupleVariant = Compound<'a>;
    type SerializeMap = Compound<'a>;
    type SerializeStruct = Compound<'a>;
    type SerializeStructVariant = Compound<'a>;

    scalars! {
        serialize_bool(value: bool) => Tree::Bool(value);
        serialize_i8(value: i8) => Tree::Integer(value.into());
        serialize_i16(value: i16) => Tree::Integer(value.into());
        serialize_i32(value: i32) => Tree::Integer(value.into());
        serialize_i64(value: i64) => Tree::Integer(value.into());
        serialize_i128(value: i128) => Tree::Integer(value);
        serialize_u8(value: u8) => Tree::Integer(value.into());
        serialize_u16(value: u16) => Tree::Integer(value.into());
        serialize_u32(value: u32) => Tree::Integer(value.into());
        serialize_u64(value: u64) => Tree::Integer(value.into());
        serialize_f32(value: f32) => Tree::RealBits(f64::from(value).to_bits());
        serialize_f64(value: f64) => Tree::RealBits(value.to_bits());
        serialize_char(value: char) => Tree::String(value.into());
        serialize_str(value: &str) => Tree::String(value.into());
        serialize_bytes(value: &[u8]) => Tree::Data(value.into());
        serialize_unit_struct(_name: &'static str) => Tree::Nil;
    }

    fn serialize_u128(self, value: u128) -> Result<Tree> {
        let too_large = |_| Error::new(ErrorKind::Unsupported, format!("{value} is too large for a property list"));
        value.try_into().map(Tree::Integer).map_err(too_large)
    }

    fn serialize_none(self) -> Result<Tree> {
        Ok(Tree::Nil)
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<Tree> {
        value.serialize(self)
    }

    fn serialize_unit(self) -> Result<Tree> {
        Ok(Tree::Nil)
    }

    fn serialize_unit_variant(self, _: &str, _: u32, variant: &str) -> Result<Tree> {
        Ok(Tree::String(variant.into()))
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, _: &str, value: &T) -> Result<Tree> {
        value.serialize(self)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(self, _: &str, _: u32, name: &str, value: &T) -> Result<Tree> {
        Ok(self.child(value)?.tagged(Some(name)))
    }

    fn serialize_seq(self, _: Option<usize>) -> Result<Compound<'a>> {
        self.compound(None)
    }

    fn serialize_tuple(self, _: usize) -> Result<Compound<'a>> {
        self.compound(None)
    }

    fn serialize_tuple_struct(self, _: &str, _: usize) -> Result<Compound<'a>> {
        self.compound(None)
    }

    fn serialize_tuple_variant(self, _: &str, _: u32, variant: &'static str, _: usize) -> Result<Compound<'a>> {
        self.compound(Some(variant))
    }

    fn serialize_map(self, _: Option<usize>) -> Result<Compound<'a>> {
        self.compound(None)
    }

    fn serialize_struct(self, _: &str, _: usize) -> Result<Compound<'a>> {
        self.compound(None)
    }

    fn serialize_struct_variant(self, _: &str, _: u32, variant: &'static str, _: usize) -> Result<Compound<'a>> {
        self.compound(Some(variant))
    }
}

struct Compound<'a> {
    parent: Serializer<'a>,
    variant: Option<&'static str>,
    keys: Vec<Tree>,
    values: Vec<Tree>,
}

macro_rules! sequences {
    ($($trait:ident::$method:ident),*) => {$(
        impl ser::$trait for Compound<'_> {
            type Ok = Tree;
            type Error = Error;

            fn $method<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
                self.parent.child(value).map(|value| self.values.push(value))
            }

            fn end(self) -> Result<Tree> {
                Ok(Tree::Array(self.values).tagged(self.variant))
            }
        }
    )*};
}

sequences!(
    SerializeSeq::serialize_element,
    SerializeTuple::serialize_element,
    SerializeTupleStruct::serialize_field,
    SerializeTupleVariant::serialize_field
);

macro_rules! structs {
    ($($trait:ident),*) => {$(
        impl ser::$trait for Compound<'_> {
            type Ok = Tree;
            type Error = Error;

            fn serialize_field<T: Serialize + ?Sized>(&mut self, key: &'static str, value: &T) -> Result<()> {
                self.keys.push(Tree::String(key.into()));
                self.parent.child(value).map(|value| self.values.push(value)).map_err(|error| error.under(key))
            }

            fn end(self) -> Result<Tree> {
                Ok(Tree::Dictionary(self.keys.into_iter().zip(self.values).collect()).tagged(self.variant))
            }
        }
    )*};
}

structs!(SerializeStruct, SerializeStructVariant);

impl ser::SerializeMap for Compound<'_> {
    type Ok = Tree;
    type Error = Error;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<()> {
        self.parent.child(key).map(|key| self.keys.push(key))
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        self.parent.child(value).map(|value| self.values.push(value))
    }

    fn end(self) -> Result<Tree> {
        let mut entries: Vec<_> = self.keys.into_iter().zip(self.values).collect();
        entries.sort_unstable_by(|a, b| a.0.cmp(&b.0));
        if entries.windows(2).any(|pair| pair[0].0 == pair[1].0) {
            return Err(Error::new(ErrorKind::DuplicateKey, "a map has the same key twice"));
        }
        Ok(Tree::Dictionary(entries))
    }
}
