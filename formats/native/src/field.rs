//! How the values of keys are archived.

use std::fmt::Debug;

use docarc_archive::{Data, Date, Encode, Encoded, Encoder, Error, ErrorKind, Item, Result};
use docarc_encoding::Encoding;
use docarc_model::{
    BookmarkId, Bytes, CellStyleId, CharStyleId, Color, FontId, Length, ListId, NameId, ParagraphStyleId, RubyId,
    Selection, Sides, Size, TabStopsId, Timestamp,
};

use crate::reading::Reading;
use crate::unknown::Step;
use crate::writing::Writing;

/// The value of a key.
pub(crate) trait Field: PartialEq + Sized {
    /// Whether it can have unknown keys even when it equals its default.
    const IS_OBJECT: bool = false;

    fn write(&self, encoder: &mut Encoder, writing: &mut Writing) -> Result<Encoded>;

    /// Fails with [`unknown_value`] for what a later release may have written.
    fn read(item: Item, reading: &mut Reading) -> Result<Self>;

    /// What takes the place of a damaged item of an array, so that later items keep their positions.
    fn stand_in() -> Option<Self> {
        None
    }

    fn write_all(items: &[Self], encoder: &mut Encoder, writing: &mut Writing) -> Result<Encoded> {
        encoder.array(items.iter().enumerate(), |encoder, (index, item)| {
            writing.under(Step::Index(index), |writing| item.write(encoder, writing))
        })
    }
}

pub(crate) fn unknown_value(value: impl Debug) -> Error {
    Error::new(ErrorKind::Unsupported, format!("the native format has no word for {value:?}"))
}

pub(crate) fn malformed(cause: impl Into<String>) -> Error {
    Error::new(ErrorKind::Malformed, cause)
}

macro_rules! plain {
    ($($type:ty),*) => {$(
        impl Field for $type {
            fn write(&self, encoder: &mut Encoder, _: &mut Writing) -> Result<Encoded> {
                self.encode(encoder)
            }

            fn read(item: Item, _: &mut Reading) -> Result<Self> {
                item.decode()
            }

            fn stand_in() -> Option<Self> {
                Some(Self::default())
            }
        }
    )*};
}

plain!(bool, u8, u16, u32, u64, i32, String);

/// Types that are archived as another: `type: |value| what is written, |what is read| value`.
macro_rules! converted {
    ($($type:ty: |$value:ident| $written:expr, |$stored:tt: $as:ty| $read:expr;)*) => {$(
        impl Field for $type {
            fn write(&self, encoder: &mut Encoder, _: &mut Writing) -> Result<Encoded> {
                let $value = self;
                $written.encode(encoder)
            }

            fn read(item: Item, _: &mut Reading) -> Result<Self> {
                let $stored: $as = item.decode()?;
                $read
            }
        }
    )*};
}

converted! {
    Length: |length| length.centipoints(), |centipoints: i32| Ok(Length::from_centipoints(centipoints));
    Color: |color| color.rgb(), |rgb: u32| if rgb >> 24 == 0 { Ok(Color::from_rgb(rgb)) } else { Err(unknown_value(rgb)) };
    Bytes: |bytes| Data(bytes), |data: Data<Bytes>| Ok(data.0);
    Encoding: |encoding| encoding.name(), |name: &str| Encoding::for_label(name).ok_or_else(|| unknown_value(name));
    Timestamp: |time| Date::from_unix(time.unix() as f64),
        |date: Date| Timestamp::from_unix(date.to_unix().floor() as i64).ok_or_else(|| unknown_value(date));
    RubyId: |id| id.index(), |index: usize| Ok(RubyId::from_index(index));
    ListId: |id| id.index(), |index: usize| Ok(ListId::from_index(index));
    BookmarkId: |id| id.index(), |index: usize| Ok(BookmarkId::from_index(index));
}

/// The id that an entry of a style table got.
pub(crate) fn interned<T: Copy>(ids: &[T], index: usize, what: &str) -> Result<T> {
    let dangling = || malformed(format!("{what} {index} is used, but the document has only {}", ids.len()));
    ids.get(index).copied().ok_or_else(dangling)
}

macro_rules! interned_ids {
    ($($type:ty: $table:ident, $what:literal;)*) => {$(
        impl Field for $type {
            fn write(&self, encoder: &mut Encoder, _: &mut Writing) -> Result<Encoded> {
                self.index().encode(encoder)
            }

            fn read(item: Item, reading: &mut Reading) -> Result<Self> {
                interned(&reading.ids.$table, item.decode()?, $what)
            }
        }
    )*};
}

interned_ids! {
    NameId: names, "name";
    FontId: fonts, "font";
    TabStopsId: tab_stops, "set of tab stops";
    CharStyleId: chars, "character style";
    ParagraphStyleId: paragraphs, "paragraph style";
    CellStyleId: cells, "cell style";
}

/// `None` is always a default, so it is left out.
impl<T: Field> Field for Option<T> {
    fn write(&self, encoder: &mut Encoder, writing: &mut Writing) -> Result<Encoded> {
        self.as_ref().map_or(Ok(Encoded::NIL), |value| value.write(encoder, writing))
    }

    fn read(item: Item, reading: &mut Reading) -> Result<Self> {
        if item.is_nil() { Ok(None) } else { T::read(item, reading).map(Some) }
    }
}

impl<T: Field> Field for Vec<T> {
    fn write(&self, encoder: &mut Encoder, writing: &mut Writing) -> Result<Encoded> {
        T::write_all(self, encoder, writing)
    }

    fn read(item: Item, reading: &mut Reading) -> Result<Self> {
        let mut values = Vec::new();
        item.map(|item| {
            match reading.under(Step::Index(values.len()), |reading| T::read(item, reading)) {
                Ok(value) => values.push(value),
                Err(error) => values.extend(reading.forgive(error).map(|()| T::stand_in())?),
            }
            Ok(())
        })?;
        values.shrink_to_fit();
        Ok(values)
    }

    fn stand_in() -> Option<Self> {
        Some(Vec::new())
    }
}

/// Types that are archived as an array of a fixed length.
macro_rules! tuples {
    ($($(<$parameter:ident>)? for $type:ty: $shape:tt = [$($part:ident),*];)*) => {$(
        impl$(<$parameter: Field>)? Field for $type {
            fn write(&self, encoder: &mut Encoder, writing: &mut Writing) -> Result<Encoded> {
                let tuples!(@shape $shape) = self;
                encoder.array([$($part),*], |encoder, part| part.write(encoder, writing))
            }

            fn read(item: Item, reading: &mut Reading) -> Result<Self> {
                let [$($part),*] = item.decode::<Vec<Item>>()?[..] else { return Err(unknown_value(item)) };
                $(let $part = Field::read($part, reading)?;)*
                Ok(tuples!(@shape $shape))
            }
        }
    )*};
    (@shape {$($shape:tt)*}) => { $($shape)* };
}

tuples! {
    <T> for (T, T): { (first, second) } = [first, second];
    <T> for Sides<T>: { Sides { top, right, bottom, left } } = [top, right, bottom, left];
    for Size: { Size { width, height } } = [width, height];
    for Selection: { Selection { anchor, head } } = [anchor, head];
}
