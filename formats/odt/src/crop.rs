//! OpenDocument crops by lengths, which are measured on the picture at its own resolution.

use docarc_model::{Crop, Length, Sides, Size};
use docarc_picture::{natural_size, pixel_size};

const WHOLE: f64 = 100_000.0;

pub(crate) fn from_lengths(cut: Sides<Length>, data: &[u8]) -> Option<Crop> {
    let Size { width, height } = printed_size(data)?;
    let share = |cut: Length, whole: Length| (cut.points() / whole.points() * WHOLE).round() as i32;
    let (top, bottom) = (share(cut.top, height), share(cut.bottom, height));
    let leaves_something = cut.top + cut.bottom < height && cut.left + cut.right < width;
    leaves_something.then(|| Sides { top, right: share(cut.right, width), bottom, left: share(cut.left, width) })
}

pub(crate) fn to_lengths(crop: Crop, data: &[u8]) -> Option<Sides<Length>> {
    let Size { width, height } = printed_size(data)?;
    let cut = |share: i32, whole: Length| whole.scaled(f64::from(share) / WHOLE);
    let (top, bottom) = (cut(crop.top, height), cut(crop.bottom, height));
    Some(Sides { top, right: cut(crop.right, width), bottom, left: cut(crop.left, width) })
}

fn printed_size(data: &[u8]) -> Option<Size> {
    let stated = || {
        let ((width, height), (across, down)) = (pixel_size(data)?, pixels_per_inch(data)?);
        let length = |pixels: usize, per_inch: f64| Length::from_points(pixels as f64 * 72.0 / per_inch);
        (across > 0.0 && down > 0.0).then(|| Size { width: length(width, across), height: length(height, down) })
    };
    stated().or_else(|| natural_size(data)).filter(|size| size.width > Length::ZERO && size.height > Length::ZERO)
}

/// The resolution in a PNG's `pHYs` chunk or a JPEG's JFIF segment.
fn pixels_per_inch(data: &[u8]) -> Option<(f64, f64)> {
    let short = |at: usize| Some(f64::from(u16::from_be_bytes(*data.get(at..)?.first_chunk()?)));
    let long = |at: usize| Some(u32::from_be_bytes(*data.get(at..)?.first_chunk()?));
    if data.get(6..11)? == b"JFIF\0" {
        let factor = [None, Some(1.0), Some(2.54)].get(usize::from(*data.get(13)?)).copied()??;
        return Some((short(14)? * factor, short(16)? * factor));
    }
    let mut chunk = data.starts_with(b"\x89PNG").then_some(8_usize)?;
    while data.get(chunk..)?.get(4..8)? != b"pHYs" {
        chunk = chunk.checked_add(long(chunk)? as usize)?.checked_add(12)?;
    }
    let per_inch = |at| long(at).map(|per_metre| f64::from(per_metre) * 0.0254);
    per_inch(chunk + 8).zip(per_inch(chunk + 12)).filter(|_| data.get(chunk + 16) == Some(&1))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lengths_are_measured_at_the_stated_resolution() {
        // 600 by 300 pixels at 11,811 to the metre: two inches by one.
        let header = b"\x89PNG\r\n\x1a\n\0\0\0\x0dIHDR\0\0\x02\x58\0\0\x01\x2c\x08\x02\0\0\0....";
        let png = [&header[..], b"\0\0\0\x09pHYs\0\0\x2e\x23\0\0\x2e\x23\x01...."].concat();
        let cut = Sides::all(Length::from_points(18.0));
        let crop = from_lengths(cut, &png).unwrap();
        assert_eq!((crop.left, crop.top), (12_500, 25_000));
        assert_eq!(to_lengths(crop, &png), Some(cut));
    }
}
