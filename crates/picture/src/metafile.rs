//! Windows metafiles: their size header, and those that only wrap a bitmap.

use docarc_model::Size;

use crate::bitmap::{bmp_from_dib, u32_at};
use crate::{EMF, WMF, media_type};

pub(crate) const PLACEABLE_KEY: [u8; 4] = [0xd7, 0xcd, 0xc6, 0x9a];
const PLACEABLE_HEADER: usize = 22;

/// A WMF as files hold it, with the header that gives its size. RTF and Word leave that header out.
pub fn placeable_wmf(wmf: &[u8], size: Size) -> Vec<u8> {
    if wmf.starts_with(&PLACEABLE_KEY) {
        return wmf.to_vec();
    }
    let twips = |length: docarc_model::Length| length.twips().clamp(1, i16::MAX.into()) as u16;
    let words = [0xcdd7, 0x9ac6, 0, 0, 0, twips(size.width), twips(size.height), 1440, 0, 0];
    let checksum = words.iter().fold(0, |sum, word| sum ^ word);
    words.into_iter().chain([checksum]).flat_map(u16::to_le_bytes).chain(wmf.iter().copied()).collect()
}

/// A WMF as RTF and Word hold it.
pub fn without_placeable_header(wmf: &[u8]) -> &[u8] {
    if wmf.starts_with(&PLACEABLE_KEY) { wmf.get(PLACEABLE_HEADER..).unwrap_or_default() } else { wmf }
}

/// As a BMP, the bitmap of a metafile that draws nothing else. WordPad stores every picture so.
pub(crate) fn only_bitmap(data: &[u8]) -> Option<Vec<u8>> {
    let bitmaps = match media_type(data, "") {
        WMF => wmf_bitmaps(without_placeable_header(data))?,
        EMF => emf_bitmaps(data)?,
        _ => return None,
    };
    // Two bitmaps are a mask and its picture, or bands of one; neither is whole alone.
    let [bitmap] = bitmaps[..] else { return None };
    bmp_from_dib(bitmap)
}

/// `None` if a record draws something else.
fn wmf_bitmaps(wmf: &[u8]) -> Option<Vec<&[u8]>> {
    const LINES_SHAPES_AND_TEXT: [u32; 11] =
        [0x213, 0x324, 0x325, 0x418, 0x41b, 0x521, 0x538, 0x61c, 0x817, 0x81a, 0xa32];
    let (mut rest, mut bitmaps) = (wmf.get(18..)?, Vec::new());
    while let Some(function) = u32_at(rest, 2).map(|word| word >> 16).filter(|&function| function != 0) {
        let (record, after) = rest.split_at_checked((u32_at(rest, 0)? as usize).max(3).checked_mul(2)?)?;
        match function {
            0x940 => bitmaps.push(record.get(22..)?),
            0xb41 => bitmaps.push(record.get(26..)?),
            0xf43 => bitmaps.push(record.get(28..)?),
            _ if LINES_SHAPES_AND_TEXT.contains(&function) => return None,
            _ => {}
        }
        rest = after;
    }
    Some(bitmaps)
}

fn emf_bitmaps(mut rest: &[u8]) -> Option<Vec<&[u8]>> {
    let mut bitmaps = Vec::new();
    while let Some(kind) = u32_at(rest, 0).filter(|&kind| kind != 14) {
        let (record, after) = rest.split_at_checked((u32_at(rest, 4)? as usize).max(8))?;
        match kind {
            76 | 77 if u32_at(record, 88)? > 0 => bitmaps.push(record.get(u32_at(record, 84)? as usize..)?),
            81 => bitmaps.push(record.get(u32_at(record, 48)? as usize..)?),
            2..=8 | 42..=47 | 54..=56 | 62..=64 | 83..=92 => return None,
            _ => {}
        }
        rest = after;
    }
    Some(bitmaps)
}

#[cfg(test)]
mod tests {
    use docarc_model::Length;

    use super::*;
    use crate::bitmap::tests::dib;

    fn wmf(more: &[u8]) -> Vec<u8> {
        let words = (28 + dib().len() as u32) / 2;
        [&[1, 0, 9, 0, 0, 3][..], &[0; 12], &words.to_le_bytes(), &[0x43, 0xf], &[0; 22], &dib(), more].concat()
    }

    #[test]
    fn only_a_lone_bitmap_is_taken_out() {
        let size = Size { width: Length::from_points(2.0), height: Length::from_points(1.0) };
        let placeable = placeable_wmf(&wmf(&[3, 0, 0, 0, 0, 0]), size);
        assert_eq!(crate::natural_size(&placeable), Some(size));
        assert_eq!(only_bitmap(&placeable), bmp_from_dib(&dib()));
        assert_eq!(only_bitmap(&wmf(&[5, 0, 0, 0, 0x13, 2, 0, 0, 0, 0])), None);
    }
}
