//! How large pictures are.

use docarc_model::{Attachment, Crop, Length, Size};

use crate::bitmap::u32_at;
use crate::metafile::PLACEABLE_KEY;
use crate::{EMF, PICT, media_type};

/// A bitmap's width and height in pixels.
pub fn pixel_size(data: &[u8]) -> Option<(usize, usize)> {
    imagesize::blob_size(data).ok().map(|size| (size.width, size.height))
}

/// The size that a metafile states, or a bitmap's at 96 pixels to the inch.
pub fn natural_size(data: &[u8]) -> Option<Size> {
    let little = |at| data.get(at..)?.first_chunk().map(|word| f64::from(i16::from_le_bytes(*word)));
    let big = |at| data.get(at..)?.first_chunk().map(|word| f64::from(i16::from_be_bytes(*word)));
    let long = |at| u32_at(data, at).map(|value| f64::from(value.cast_signed()));
    let (width, height, per_inch) = match media_type(data, "") {
        _ if data.starts_with(&PLACEABLE_KEY) => (little(10)? - little(6)?, little(12)? - little(8)?, little(14)?),
        EMF => (long(32)? - long(24)?, long(36)? - long(28)?, 2540.0),
        PICT => (big(520)? - big(516)?, big(518)? - big(514)?, 72.0),
        _ => pixel_size(data).map(|(width, height)| (width as f64, height as f64, 96.0))?,
    };
    let length = |units: f64| Length::from_points(units.abs() * 72.0 / per_inch);
    (per_inch > 0.0).then(|| Size { width: length(width), height: length(height) })
}

/// The size that a picture would have without its cropping.
pub fn uncropped_size(shown: Size, crop: Crop) -> Size {
    let left_over = |one: i32, other: i32| (1.0 - (f64::from(one) + f64::from(other)) / 1e5).max(0.001);
    Size {
        width: shown.width.scaled(1.0 / left_over(crop.left, crop.right)),
        height: shown.height.scaled(1.0 / left_over(crop.top, crop.bottom)),
    }
}

/// The size at which to show an attachment, for formats that need one: its own, its natural one, or an inch square.
pub fn shown_size(attachment: &Attachment) -> Size {
    let inch = Length::from_points(72.0);
    let usable = |size: &Size| size.width > Length::ZERO && size.height > Length::ZERO;
    let natural = || natural_size(&attachment.data).filter(usable);
    attachment.size.filter(usable).or_else(natural).unwrap_or(Size { width: inch, height: inch })
}
