//! QuickDraw pictures that draw only bitmaps.

mod pixels;

use image::{Rgb, RgbImage};
use pixels::Bitmap;

/// A file starts with 512 unused bytes and a size that is no longer right.
const FRAME_OFFSET: usize = 514;
const WHITE: Rgb<u8> = Rgb([255; 3]);
const MOST_PIXELS: usize = 1 << 26;

/// Reads big-endian values from the front.
struct Input<'a>(&'a [u8]);

impl<'a> Input<'a> {
    fn take(&mut self, length: usize) -> Option<&'a [u8]> {
        self.0.split_off(..length)
    }

    fn byte(&mut self) -> Option<usize> {
        Some(self.take(1)?[0].into())
    }

    fn word(&mut self) -> Option<usize> {
        Some(self.byte()? << 8 | self.byte()?)
    }

    fn rect(&mut self) -> Option<Rect> {
        let mut edge = || self.word().map(|word| i64::from(word as i16));
        let (top, left, bottom, right) = (edge()?, edge()?, edge()?, edge()?);
        Some(Rect { top, left, width: right - left, height: bottom - top })
    }
}

#[derive(Clone, Copy)]
struct Rect {
    top: i64,
    left: i64,
    width: i64,
    height: i64,
}

impl Rect {
    fn area(self) -> Option<usize> {
        usize::try_from(self.width * self.height).ok().filter(|_| self.width > 0 && self.height > 0)
    }
}

/// The picture in a PICT file. `None` if it is damaged, or draws lines, shapes or text.
pub(crate) fn render(file: &[u8]) -> Option<RgbImage> {
    let mut input = Input(file.get(FRAME_OFFSET..)?);
    let mut frame = input.rect()?;
    let is_old = input.0.starts_with(&[0x11, 1]);
    // Run-length coding at best packs 512 pixels in a byte. The rest allows for white around them.
    let mut room = file.len().saturating_mul(2048).min(MOST_PIXELS);
    let mut canvas = None;
    loop {
        let opcode = if is_old { input.byte()? } else { input.word()? };
        match opcode {
            0xff => return canvas,
            0x0c00 => frame = native_frame(input.take(24)?).unwrap_or(frame),
            0x11 => drop(input.take(if is_old { 1 } else { 2 })?),
            0x90 | 0x91 | 0x98..=0x9b => {
                let bitmap = Bitmap::read(&mut input, opcode, &mut room)?;
                if canvas.is_none() {
                    canvas = Some(blank_canvas(frame, &bitmap, &mut room)?);
                }
                paint(canvas.as_mut()?, frame, &bitmap, &mut room)?;
            }
            // Erasing before anything is drawn leaves the paper white.
            0x32 if canvas.is_none() => drop(input.rect()?),
            _ => skip_setting(&mut input, opcode)?,
        }
        if !is_old {
            input.take((file.len() - input.0.len()) % 2)?;
        }
    }
}

/// An extended header gives the frame at the resolution in which the picture is drawn.
fn native_frame(header: &[u8]) -> Option<Rect> {
    Input(&header[12..]).rect().filter(|frame| header.starts_with(&[0xff, 0xfe]) && frame.area().is_some())
}

/// `None` for an opcode that draws, or that moves the origin.
fn skip_setting(input: &mut Input<'_>, opcode: usize) -> Option<()> {
    let length = match opcode {
        0x00 | 0x1c | 0x1e => 0,
        0x04 => 1,
        0x03 | 0x05 | 0x08 | 0x0d | 0x15 | 0x16 | 0xa0 => 2,
        0x06 | 0x07 | 0x0b | 0x0e | 0x0f => 4,
        0x1a | 0x1b | 0x1d | 0x1f => 6,
        0x02 | 0x09 | 0x0a | 0x10 => 8,
        0x01 => input.word()?.checked_sub(2)?,
        0x2c..=0x2e => input.word()?,
        0xa1 => input.take(2).and_then(|_| input.word())?,
        _ => return None,
    };
    input.take(length).map(drop)
}

/// It has the first bitmap's resolution.
fn blank_canvas(frame: Rect, Bitmap { from, to, .. }: &Bitmap, room: &mut usize) -> Option<RgbImage> {
    let (width, height) = (frame.width * from.width / to.width, frame.height * from.height / to.height);
    let (width, height) = (u16::try_from(width).ok()?, u16::try_from(height).ok()?);
    *room = room.checked_sub(Rect { width: width.into(), height: height.into(), ..frame }.area()?)?;
    Some(RgbImage::from_pixel(width.into(), height.into(), WHITE))
}

fn paint(canvas: &mut RgbImage, frame: Rect, bitmap: &Bitmap, room: &mut usize) -> Option<()> {
    let (Bitmap { from, to, .. }, width, height) = (bitmap, i64::from(canvas.width()), i64::from(canvas.height()));
    let [left, right] = [to.left, to.left + to.width].map(|x| (x - frame.left) * width / frame.width);
    let [top, bottom] = [to.top, to.top + to.height].map(|y| (y - frame.top) * height / frame.height);
    let columns = left.max(0)..right.min(width);
    for y in top.max(0)..bottom.min(height) {
        *room = room.checked_sub(1 + usize::try_from(columns.end - columns.start).unwrap_or(0))?;
        let row = from.top + (y - top) * from.height / (bottom - top);
        for x in columns.clone() {
            let pixel = bitmap.pixel(from.left + (x - left) * from.width / (right - left), row);
            if let Some(pixel) = pixel.filter(|&pixel| bitmap.is_opaque || pixel != WHITE) {
                canvas.put_pixel(x as u32, y as u32, pixel);
            }
        }
    }
    Some(())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn words(values: &[u16]) -> Vec<u8> {
        values.iter().flat_map(|value| value.to_be_bytes()).collect()
    }

    /// A picture of two by one pixels around one bitmap opcode.
    fn color_picture(start: &[u16], packing: u16, depth: u16, table: &[u16], rows: &[u8]) -> Vec<u8> {
        let (rect, head) = ([0, 0, 1, 2], words(&[0, 0, 0, 1, 2, 0x11, 0x2ff]));
        let map = [0, packing, 0, 0, 72, 0, 72, 0, 0, depth, 3, 8, 0, 0, 0, 0, 0, 0];
        let bitmap = words(&[start, &rect, &map, table, &rect, &rect, &[0]].concat());
        [&[0; 512][..], &head, &bitmap, rows, &[0][..rows.len() % 2], &[0, 0xff]].concat()
    }

    #[test]
    fn indexed_and_direct_pixels_have_their_colours() {
        let table = [0, 0, 0, 1, 1, 0xffff, 0, 0, 0, 0, 0, 0xffff];
        let pictures = [
            color_picture(&[0x98, 0x8008], 0, 8, &table, &[4, 0, 1, 0xfa, 0]),
            color_picture(&[0x98, 0x8002], 0, 4, &table, &[0x10, 0]),
            color_picture(&[0x9a, 0, 0xff, 0x8008], 3, 16, &[], &[6, 0, 0x7c, 0, 0xfe, 0, 0x1f]),
            color_picture(&[0x9a, 0, 0xff, 0x8008], 4, 32, &[], &[6, 0, 255, 0xfd, 0, 0, 255]),
            color_picture(&[0x9a, 0, 0xff, 0x8008], 1, 32, &[], &[0, 255, 0, 0, 0, 0, 0, 255]),
        ];
        for picture in pictures {
            let png = crate::to_png(&picture).unwrap();
            assert_eq!(image::load_from_memory(&png).unwrap().to_rgb8().into_raw(), [255, 0, 0, 0, 0, 255]);
            assert!((0..picture.len()).all(|end| render(&picture[..end]).is_none()));
            for (at, byte) in (512..picture.len()).flat_map(|at| [(at, 0), (at, 0x7f), (at, 0xff)]) {
                let changed = [&picture[..at], &[byte], &picture[at + 1..]].concat();
                assert!(render(&changed).is_none_or(|image| image.len() <= 3 * 2048 * changed.len()));
            }
        }
    }

    #[test]
    fn an_old_picture_is_black_on_white_unless_it_draws_more() {
        let bitmap = words(&[2, 0, 0, 1, 2, 0, 0, 1, 2, 0, 0, 1, 2, 0, 0x8000]);
        let start = [&[0; 512][..], &words(&[0, 0, 0, 1, 2, 0x1101]), &[0x90], &bitmap].concat();
        assert_eq!(render(&[&start[..], &[0xff]].concat()).unwrap().into_raw(), [0, 0, 0, 255, 255, 255]);
        assert!(render(&[&start[..], &[0x21, 0, 1, 0, 1, 0xff]].concat()).is_none());
    }
}
