//! The part of CSS that the model can hold: parsing, matching and the cascade.

mod computed;
mod declarations;
mod properties;
mod selectors;
mod sheet;
mod values;

pub(crate) use computed::{BoxStyle, Inherited, compute};
pub(crate) use declarations::{Align, COUNTER_STYLES, Display, Marker, WhiteSpace};
pub(crate) use selectors::Ancestors;
pub(crate) use sheet::{Cascade, Origin, media_applies};
pub(crate) use values::Measure;
