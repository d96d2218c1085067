//! Converts bitmaps that a format cannot hold.

use std::io::Cursor;

use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::{ColorType, DynamicImage, ImageReader};

use crate::metafile::only_bitmap;
use crate::{PICT, media_type, pict};

const BMP_HEADER: usize = 14;

/// A TIFF, BMP or GIF, or a metafile or PICT that draws only bitmaps, as PNG. `None` for anything else, or if it is damaged.
pub fn to_png(data: &[u8]) -> Option<Vec<u8>> {
    let mut picture = decode(data)?;
    if matches!(picture.color(), ColorType::Rgb32F | ColorType::Rgba32F) {
        picture = DynamicImage::ImageRgba8(picture.to_rgba8());
    }
    let mut png = Vec::new();
    let encoder = PngEncoder::new_with_quality(&mut png, CompressionType::Fast, FilterType::Adaptive);
    picture.write_with_encoder(encoder).ok()?;
    Some(png)
}

fn decode(data: &[u8]) -> Option<DynamicImage> {
    if media_type(data, "") == PICT {
        return pict::render(data).map(DynamicImage::ImageRgb8);
    }
    let wrapped = only_bitmap(data);
    ImageReader::new(Cursor::new(wrapped.as_deref().unwrap_or(data))).with_guessed_format().ok()?.decode().ok()
}

/// Makes a BMP file of a device-independent bitmap, as RTF and Word store them.
pub fn bmp_from_dib(dib: &[u8]) -> Option<Vec<u8>> {
    let header = u32_at(dib, 0)?;
    let (depth, used, entry) =
        if header == 12 { (u32_at(dib, 8)? >> 16, 0, 3) } else { (u32_at(dib, 12)? >> 16, u32_at(dib, 32)?, 4) };
    let colors = if used == 0 && depth <= 8 { 1 << depth } else { used };
    let masks = if header == 40 && u32_at(dib, 16)? == 3 { 12 } else { 0 };
    let pixels = colors.checked_mul(entry)?.checked_add(header)?.checked_add(masks + BMP_HEADER as u32)?;
    let length = u32::try_from(dib.len() + BMP_HEADER).ok()?;
    Some([b"BM", &length.to_le_bytes()[..], &[0; 4], &pixels.to_le_bytes(), dib].concat())
}

pub(crate) fn u32_at(data: &[u8], at: usize) -> Option<u32> {
    data.get(at..)?.first_chunk().copied().map(u32::from_le_bytes)
}

#[cfg(test)]
pub(crate) mod tests {
    use super::*;

    /// Two pixels, red and blue.
    pub(crate) fn dib() -> Vec<u8> {
        let header = [40, 2, 1, 1 | 24 << 16, 0, 8, 0, 0, 0, 0].map(u32::to_le_bytes).concat();
        [header, vec![0, 0, 255, 255, 0, 0, 0, 0]].concat()
    }

    #[test]
    fn a_dib_becomes_a_png_of_the_same_pixels() {
        let png = to_png(&bmp_from_dib(&dib()).unwrap()).unwrap();
        assert_eq!(image::load_from_memory(&png).unwrap().to_rgb8().into_raw(), [255, 0, 0, 0, 0, 255]);
        assert_eq!(to_png(b"II*\0damaged"), None);
    }
}
