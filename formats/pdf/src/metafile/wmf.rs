//! The records of the 16-bit metafile.

use std::collections::BTreeSet;

use docarc_encoding::Encoding;
use docarc_model::Color;

use super::device::{Area, Device, Object, Point};
use super::figures::Closure;
use super::{Drawing, Record};

const HEADER: usize = 18;

struct Player {
    device: Device,
    /// A new object takes the lowest free number.
    freed: BTreeSet<u32>,
}

pub(super) fn play(data: &[u8], size: Point) -> Option<Drawing> {
    let mut player =
        Player { device: Device::new(Area { origin: [0.0; 2], extent: [1.0; 2] }, size), freed: BTreeSet::new() };
    let records = docarc_picture::without_placeable_header(data);
    player.device.state.window = if records.len() < data.len() {
        let (origin, end) = (Record(data).point(6, 2)?, Record(data).point(10, 2)?);
        Area { origin, extent: [end[0] - origin[0], end[1] - origin[1]] }
    } else {
        Area { origin: [0.0; 2], extent: size }
    };
    let mut rest = records.get(HEADER..)?;
    while let Some(function) = Record(rest).word(4).filter(|&function| function != 0) {
        let Some((record, after)) = rest.split_at_checked(Record(rest).count(0)?.max(3).saturating_mul(2)) else {
            player.device.drawing.is_partial = true;
            break;
        };
        let played = player.change(function, Record(&record[6..]));
        player.device.drawing.is_partial |= played.is_none();
        rest = after;
    }
    Some(player.device.drawing)
}

/// Most records store y before x.
fn reversed(record: Record<'_>, at: usize) -> Option<Point> {
    record.point(at, 2).map(|[y, x]| [x, y])
}

impl Player {
    fn change(&mut self, function: u16, record: Record<'_>) -> Option<()> {
        let (device, first) = (&mut self.device, record.word(0).map(u32::from));
        match function {
            0x01e => device.save(),
            0x127 => device.restore(record.number(0, 2)?),
            0x104 => device.state.mix = first?,
            0x106 => device.state.winding = first? == 2,
            0x12e => device.state.text_align = first?,
            0x209 => device.state.text_color = record.color(0)?,
            0x20b => device.state.window.origin = reversed(record, 0)?,
            0x20c => device.state.window.extent = reversed(record, 0)?,
            0x20f => {
                let ([x, y], origin) = (reversed(record, 0)?, device.state.window.origin);
                device.state.window.origin = [origin[0] + x, origin[1] + y];
            }
            0x12d => device.select(device.objects.get(&first?).copied()),
            0x1f0 => self.freed.extend(device.objects.remove(&first?).and(first)),
            0x2fa => self.create(Object::pen(first?, record.number(2, 2)?, record.color(6)?)),
            0x2fc => self.create(Object::brush(first?, record.color(2)?)),
            0x2fb => {
                let name = record.0.get(18..)?.split(|&byte| byte == 0).next()?;
                self.create(Object::font(record, 2, &String::from_utf8_lossy(name))?);
            }
            // Patterns.
            0x142 | 0x1f9 => self.create(Object::brush(2, Color::BLACK)),
            // Palettes and regions.
            0x0f7 | 0x6ff => self.create(Object::Other),
            _ => return draw(device, function, record),
        }
        Some(())
    }

    fn create(&mut self, object: Object) {
        let number = self.freed.pop_first().unwrap_or(self.device.objects.len() as u32);
        self.device.objects.insert(number, object);
    }
}

fn draw(device: &mut Device, function: u16, record: Record<'_>) -> Option<()> {
    let count = record.word(0).map(usize::from);
    let corners = |at| Some([reversed(record, at + 4)?, reversed(record, at)?]);

    match function {
        0x817 => device.arc(corners(8)?, corners(0)?, Closure::Open),
        0x81a => device.arc(corners(8)?, corners(0)?, Closure::Pie),
        0x830 => device.arc(corners(8)?, corners(0)?, Closure::Chord),
        0x418 => device.arc(corners(0)?, [[0.0; 2]; 2], Closure::Chord),
        0x214 => device.move_to(reversed(record, 0)?),
        0x213 => device.line_to(&[reversed(record, 0)?], false),
        0x324 | 0x325 => device.figures([&record.points(2, count?, 2)?[..]], false, function == 0x324),
        0x538 => {
            let counts =
                record.bytes(2, count? * 2)?.chunks_exact(2).filter_map(|word| Record(word).word(0).map(usize::from));
            device.polygons(&record.points(2 + count? * 2, counts.clone().sum(), 2)?, counts, true);
        }
        0x41b => device.rectangle(reversed(record, 4)?, reversed(record, 0)?),
        0x61c => device.rounded_rectangle(reversed(record, 8)?, reversed(record, 4)?, reversed(record, 0)?),
        0x521 => text(device, record.bytes(2, count?)?, reversed(record, 2 + count?.next_multiple_of(2))?, &[]),
        0xa32 => {
            let (length, start) = (usize::from(record.word(4)?), if record.word(6)? & 6 == 0 { 8 } else { 16 });
            let advances = record.bytes(start + length.next_multiple_of(2), length * 2).unwrap_or_default();
            text(device, record.bytes(start, length)?, reversed(record, 0)?, advances);
        }
        0x61d | 0x940 | 0xb41 | 0xf43 => {
            // The high byte counts the words before the bitmap, or all the words where there is none.
            let words = usize::from(function >> 8);
            let end = if record.0.len() == words * 2 {
                words * 2
            } else {
                (words - 1 - usize::from(function == 0xf43) * 3) * 2
            };
            let [place, size] = [end - 4, end - 8].map(|at| reversed(record, at));
            device.blit(record.0.get(end..)?, place?, size?, record.long(0)?);
        }
        // Pixels, regions, flood fills and bitmaps of a device.
        0x41f | 0x228 | 0x429 | 0x12b | 0x419 | 0x548 | 0x922 | 0xb23 | 0xd33 => return None,
        _ => {}
    }
    Some(())
}

fn text(device: &mut Device, bytes: &[u8], at: Point, advances: &[u8]) {
    let encoding = device.state.font.encoding.or(Encoding::for_code_page(1252));
    let text = encoding.map(|encoding| encoding.decode_lossy(bytes).into_owned()).unwrap_or_default();
    device.text(text, at, advances.chunks_exact(2).filter_map(|word| Record(word).number(0, 2)).collect());
}
