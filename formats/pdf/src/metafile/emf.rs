//! The records of the enhanced metafile. Those of EMF+ are passed over, as most files hold both kinds.

use docarc_model::Color;

use super::device::{Area, Device, IDENTITY, Matrix, Object, Point};
use super::figures::Closure;
use super::{Drawing, Mark, Record};

/// Offsets that records store count their kind and their size.
const RECORD_HEAD: usize = 8;
const END: u32 = 14;

pub(super) fn play(data: &[u8], size: Point) -> Option<Drawing> {
    let header = Record(data);
    let (from, to, pixels, millimetres) =
        (header.point(24, 4)?, header.point(32, 4)?, header.point(72, 4)?, header.point(80, 4)?);
    let per_millimetre = [0, 1].map(|axis| pixels[axis] / millimetres[axis]);
    let in_pixels = |point: Point| [0, 1].map(|axis| point[axis] / 100.0 * per_millimetre[axis]);
    let mut device =
        Device::new(Area { origin: in_pixels(from), extent: in_pixels([to[0] - from[0], to[1] - from[1]]) }, size);
    device.state.fixed_scale = Some([1.0; 2]);
    let mut rest = data;
    while let Some(kind) = Record(rest).long(0).filter(|&kind| kind != END) {
        let Some((record, after)) =
            Record(rest).count(4).and_then(|length| rest.split_at_checked(length.max(RECORD_HEAD)))
        else {
            device.drawing.is_partial = true;
            break;
        };
        let played = change(&mut device, kind, Record(&record[RECORD_HEAD..]), per_millimetre);
        device.drawing.is_partial |= played.is_none();
        rest = after;
    }
    Some(device.drawing)
}

fn change(device: &mut Device, kind: u32, record: Record<'_>, per_millimetre: Point) -> Option<()> {
    let (state, first) = (&mut device.state, record.long(0));
    match kind {
        9 => state.window.extent = record.point(0, 4)?,
        10 => state.window.origin = record.point(0, 4)?,
        11 => state.viewport.extent = record.point(0, 4)?,
        12 => state.viewport.origin = record.point(0, 4)?,
        17 => state.fixed_scale = fixed_scale(first?, per_millimetre),
        19 => state.winding = first? == 2,
        20 => state.mix = first?,
        22 => state.text_align = first?,
        24 => state.text_color = record.color(0)?,
        33 => device.save(),
        34 => {
            device.restore(record.number(0, 4)?);
            device.drawing.marks.push(Mark::Clip(None));
        }
        35 => state.world = matrix(record)?,
        36 => {
            state.world = match record.long(24)? {
                1 => IDENTITY,
                2 => then(matrix(record)?, state.world),
                3 => then(state.world, matrix(record)?),
                _ => matrix(record)?,
            };
        }
        37 => device.select(stock(first?).or(device.objects.get(&first?).copied())),
        38 | 39 | 82 | 93..=95 => drop(device.objects.insert(first?, object(kind, record)?)),
        59 => (device.path, device.in_path) = (Default::default(), true),
        60 => device.in_path = false,
        61 => device.path.close(),
        62..=64 => device.paint(kind != 64, kind != 62),
        67 => device.drawing.marks.push(Mark::Clip(std::mem::take(&mut device.path).finish())),
        75 => device.drawing.marks.push(Mark::Clip(None)),
        68 => (device.path, device.in_path) = (Default::default(), false),
        _ => return draw(device, kind, record),
    }
    Some(())
}

fn draw(device: &mut Device, kind: u32, record: Record<'_>) -> Option<()> {
    let corners = |at| Some([record.point(at, 4)?, record.point(at + 8, 4)?]);
    match kind {
        2..=8 => lines(device, kind, record, 4)?,
        85..=91 => lines(device, kind - 83, record, 2)?,
        27 => device.move_to(record.point(0, 4)?),
        54 => device.line_to(&[record.point(0, 4)?], false),
        42 => device.arc(corners(0)?, [[0.0; 2]; 2], Closure::Chord),
        43 => device.rectangle(record.point(0, 4)?, record.point(8, 4)?),
        44 => device.rounded_rectangle(record.point(0, 4)?, record.point(8, 4)?, record.point(16, 4)?),
        45..=47 => {
            device.arc(corners(0)?, corners(16)?, [Closure::Open, Closure::Chord, Closure::Pie][kind as usize - 45])
        }
        76 | 77 | 114 => {
            let operation = if kind == 114 { 0 } else { record.long(32)? };
            device.blit(&bitmap(record, 76)?, record.point(16, 4)?, record.point(24, 4)?, operation);
        }
        81 => device.blit(&bitmap(record, 40)?, record.point(16, 4)?, record.point(64, 4)?, record.long(60)?),
        84 => text(device, record)?,
        // Pixels, regions, gradients, and rarer arcs, bitmaps and text.
        15 | 41 | 53 | 55 | 56 | 71..=74 | 78..=80 | 83 | 92 | 96 | 97 | 108 | 116 | 118 => return None,
        _ => {}
    }
    Some(())
}

fn lines(device: &mut Device, kind: u32, record: Record<'_>, width: usize) -> Option<()> {
    let count = record.count(16)?;
    if kind >= 7 {
        let counts = record.bytes(24, count.checked_mul(4)?)?;
        let points = record.points(24 + counts.len(), record.count(20)?, width)?;
        device.polygons(&points, counts.chunks_exact(4).filter_map(|count| Record(count).count(0)), kind == 8);
    } else if kind >= 5 {
        device.line_to(&record.points(20, count, width)?, kind == 5);
    } else {
        device.figures([&record.points(20, count, width)?[..]], kind == 2, kind == 3);
    }
    Some(())
}

fn text(device: &mut Device, record: Record<'_>) -> Option<()> {
    const GLYPH_NUMBERS: u32 = 0x10;
    const TWO_AXES: u32 = 0x2000;
    let (count, options) = (record.count(36)?, record.long(44).filter(|options| options & GLYPH_NUMBERS == 0)?);
    if count == 0 {
        return Some(());
    }
    let part = |at, size: usize| record.bytes(record.count(at)?.checked_sub(RECORD_HEAD)?, count.checked_mul(size)?);
    let mut text = utf16(part(40, 2)?);
    if let Some(symbols) = device.state.font.encoding.filter(|_| device.state.font.is_symbolic) {
        text = symbols.decode_lossy(&text.chars().map(|code| code as u8).collect::<Vec<_>>()).into_owned();
    }
    let step = if options & TWO_AXES == 0 { 4 } else { 8 };
    let advances =
        part(64, step).unwrap_or_default().chunks_exact(step).filter_map(|advance| Record(advance).number(0, 4));
    device.text(text, record.point(28, 4)?, advances.collect());
    Some(())
}

fn utf16(bytes: &[u8]) -> String {
    let units = bytes.chunks_exact(2).filter_map(|unit| Record(unit).word(0)).take_while(|&unit| unit != 0);
    char::decode_utf16(units).map(|letter| letter.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

/// A bitmap's header and pixels, whose offsets and sizes start at `at`. Empty where there is none.
fn bitmap(record: Record<'_>, at: usize) -> Option<Vec<u8>> {
    let part = |at| record.bytes(record.count(at)?.saturating_sub(RECORD_HEAD), record.count(at + 4)?);
    Some([part(at)?, part(at + 8)?].concat())
}

fn object(kind: u32, record: Record<'_>) -> Option<Object> {
    Some(match kind {
        38 => Object::pen(record.long(4)?, record.number(8, 4)?, record.color(16)?),
        39 => Object::brush(record.long(4)?, record.color(8)?),
        82 => Object::font(Record(record.0.get(4..)?), 4, &utf16(record.bytes(32, 64)?))?,
        95 => Object::pen(record.long(20)?, record.number(24, 4)?, record.color(32)?),
        _ => Object::brush(2, Color::BLACK),
    })
}

fn stock(number: u32) -> Option<Object> {
    Some(match number.checked_sub(0x8000_0000)? {
        gray @ 0..=4 => Object::brush(0, Color::from_rgb([0xff, 0xc0, 0x80, 0x40, 0][gray as usize] * 0x01_0101)),
        5 => Object::Brush(None),
        6 => Object::pen(0, 0.0, Color::WHITE),
        7 => Object::pen(0, 0.0, Color::BLACK),
        8 => Object::Pen(None),
        _ => Object::Other,
    })
}

/// In the modes that count in millimetres, inches or twips, y runs upwards.
fn fixed_scale(mode: u32, per_millimetre: Point) -> Option<Point> {
    let Some(index) = mode.checked_sub(2) else { return Some([1.0; 2]) };
    let unit = [0.1, 0.01, 0.254, 0.0254, 25.4 / 1440.0].get(index as usize)?;
    Some([unit * per_millimetre[0], -unit * per_millimetre[1]])
}

fn matrix(record: Record<'_>) -> Option<Matrix> {
    let numbers = record.bytes(0, 24)?.as_chunks().0;
    Some(std::array::from_fn(|index| f32::from_le_bytes(numbers[index])))
}

fn then([a, b, c, d, e, f]: Matrix, next: Matrix) -> Matrix {
    let turn = |x: f32, y: f32| [x * next[0] + y * next[2], x * next[1] + y * next[3]];
    let ([a, b], [c, d], [e, f]) = (turn(a, b), turn(c, d), turn(e, f));
    [a, b, c, d, e + next[4], f + next[5]]
}
