//! Parts of the model that are archived as objects.

use docarc_archive::{Encoded, Encoder, Item, Kept, Object, Result};
use docarc_model::UnknownTag;

use crate::field::Field;
use crate::reading::Reading;
use crate::writing::Writing;

/// A struct with a class and keys. Its place decides what an object is read as, so any subclass will do.
pub(crate) trait Record: PartialEq + Sized {
    const CLASS: &str;
    /// The field that ties it to its unknown data, for those that edits can move.
    const TAG: Option<Tag<Self>> = None;

    /// What an object without keys stands for.
    fn blank() -> Self;
    fn write_keys(&self, encoder: &mut Encoder, writing: &mut Writing) -> Result<()>;
    fn read_keys(&mut self, object: &Object, reading: &mut Reading) -> Result<()>;
}

pub(crate) struct Tag<T> {
    pub(crate) get: fn(&T) -> UnknownTag,
    pub(crate) set: fn(&mut T, UnknownTag),
}

/// Spells out a [`Record`]: its class, its blank value, its tag if it has one, and the key of each field.
macro_rules! record {
    ($type:ty, $class:literal, $blank:expr $(, tag: $tag:ident)?; $($key:literal => $($field:ident).+,)*) => {
        impl $crate::record::Record for $type {
            const CLASS: &str = $class;
            $(const TAG: Option<$crate::record::Tag<Self>> =
                Some($crate::record::Tag { get: |record| record.$tag, set: |record, tag| record.$tag = tag });)?

            fn blank() -> Self {
                $blank
            }

            fn write_keys(&self, encoder: &mut Encoder, writing: &mut Writing) -> Result<()> {
                let blank = Self::blank();
                $(writing.key(encoder, $key, &self.$($field).+, &blank.$($field).+)?;)*
                Ok(())
            }

            fn read_keys(&mut self, object: &Object, reading: &mut Reading) -> Result<()> {
                $($crate::record::read_key(&mut self.$($field).+, object, $class, $key, reading)?;)*
                Ok(())
            }
        }
    };
}

pub(crate) use record;

pub(crate) fn read_key<T: Field>(
    field: &mut T,
    object: &Object,
    class: &str,
    key: &'static str,
    reading: &mut Reading,
) -> Result<()> {
    if let Some(value) = reading.key(object, class, key, T::read)? {
        *field = value;
    }
    Ok(())
}

/// Writes an object with whatever was kept for the present place.
pub(crate) fn write_object(
    class: &str,
    encoder: &mut Encoder,
    writing: &mut Writing,
    write_keys: impl FnOnce(&mut Encoder, &mut Writing) -> Result<()>,
) -> Result<Encoded> {
    let nothing = Kept::default();
    encoder.object_with(&[class], writing.kept().unwrap_or(&nothing), |encoder| write_keys(encoder, writing))
}

impl<T: Record> Field for T {
    const IS_OBJECT: bool = true;

    fn write(&self, encoder: &mut Encoder, writing: &mut Writing) -> Result<Encoded> {
        let mut write = |writing: &mut Writing| {
            write_object(T::CLASS, encoder, writing, |encoder, writing| self.write_keys(encoder, writing))
        };
        match T::TAG {
            Some(tag) => writing.tagged((tag.get)(self), write),
            None => write(writing),
        }
    }

    fn read(item: Item, reading: &mut Reading) -> Result<Self> {
        let read = |reading: &mut Reading| {
            let object = item.object()?;
            let mut record = T::blank();
            record.read_keys(&object, reading)?;
            reading.keep(object.keep(T::CLASS));
            Ok(record)
        };
        let Some(field) = T::TAG else { return read(reading) };
        let (mut record, tag) = reading.tagged(read)?;
        (field.set)(&mut record, tag);
        Ok(record)
    }

    fn stand_in() -> Option<Self> {
        Some(T::blank())
    }
}
