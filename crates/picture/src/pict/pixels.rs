//! QuickDraw's bit maps and pixel maps, with their run-length coding.

use image::Rgb;

use super::{Input, Rect, WHITE};

const HAS_COLOR: usize = 0x8000;
const RECTANGULAR_REGION: usize = 10;

pub(super) struct Bitmap {
    /// The part that is drawn.
    pub(super) from: Rect,
    /// Where it is drawn.
    pub(super) to: Rect,
    /// Whether white covers what lies below.
    pub(super) is_opaque: bool,
    bounds: Rect,
    layout: Layout,
    row_length: usize,
    rows: Vec<u8>,
}

enum Layout {
    /// Bits to a pixel, and their colours.
    Indexed(usize, Vec<Rgb<u8>>),
    FiveBits,
    /// Three or four bytes to a pixel, of which the last three are its colour.
    Chunks(usize),
    /// Three or four rows of one component each, of which the last three are the colour.
    Planes(usize),
}

impl Bitmap {
    /// `room` is how many more pixels may be made.
    pub(super) fn read(input: &mut Input<'_>, opcode: usize, room: &mut usize) -> Option<Self> {
        let is_direct = opcode >= 0x9a;
        input.take(if is_direct { 4 } else { 0 })?;
        let (flags, bounds) = (input.word()?, input.rect()?);
        *room = room.checked_sub(bounds.area()?)?;
        let (stored_length, width) = (flags & 0x3fff, bounds.width as usize);
        let mut is_packed = opcode >= 0x98 && stored_length >= 8;
        let layout = match flags & HAS_COLOR != 0 || is_direct {
            true => read_layout(input, is_direct, &mut is_packed)?,
            false => Layout::Indexed(1, vec![WHITE, Rgb([0; 3])]),
        };
        let (from, to, mode) = (input.rect()?, input.rect()?, input.word()?);
        from.area().and(to.area())?;
        if opcode % 2 == 1 {
            input.word().filter(|&size| size == RECTANGULAR_REGION).and(input.rect())?;
        }
        let row_length = match layout {
            Layout::Chunks(3) => 3 * width,
            Layout::Planes(count) => count * width,
            _ => stored_length,
        };
        let mut rows = Vec::new();
        for row in 1..=bounds.height as usize {
            if is_packed {
                let length = if stored_length > 250 { input.word()? } else { input.byte()? };
                unpack(Input(input.take(length)?), if matches!(layout, Layout::FiveBits) { 2 } else { 1 }, &mut rows)?;
                // Some programs leave out the padding at the end of a row.
                (rows.len() + 8 >= row * row_length).then(|| rows.resize(row * row_length, 0))?;
            } else {
                rows.extend(input.take(row_length)?);
            }
        }
        // The modes "or" and "transparent".
        Some(Self { from, to, is_opaque: !matches!(mode, 1 | 36), bounds, layout, row_length, rows })
    }

    pub(super) fn pixel(&self, x: i64, y: i64) -> Option<Rgb<u8>> {
        let width = self.bounds.width as usize;
        let x = usize::try_from(x - self.bounds.left).ok().filter(|&x| x < width)?;
        let start = usize::try_from(y - self.bounds.top).ok()?.checked_mul(self.row_length)?;
        let row = self.rows.get(start..)?.get(..self.row_length)?;
        match &self.layout {
            Layout::Indexed(depth, colors) => {
                let index = usize::from(*row.get(x * depth / 8)?) >> (8 - depth - x * depth % 8) & ((1 << depth) - 1);
                colors.get(index).copied()
            }
            Layout::FiveBits => {
                let bits = Input(row.get(2 * x..)?).word()?;
                Some(Rgb([10, 5, 0].map(|shift| ((bits >> shift & 31) * 255 / 31) as u8)))
            }
            Layout::Chunks(size) => row.get((x + 1) * size - 3..)?.first_chunk().copied().map(Rgb),
            Layout::Planes(count) => Some(Rgb([3, 2, 1].map(|back| row[(count - back) * width + x]))),
        }
    }
}

fn read_layout(input: &mut Input<'_>, is_direct: bool, is_packed: &mut bool) -> Option<Layout> {
    let fields = input.take(36)?;
    let (packing, depth, components) = (fields[3], fields[19], fields[21]);
    *is_packed &= !(is_direct && matches!(packing, 1 | 2));
    match (is_direct, depth) {
        (false, 1 | 2 | 4 | 8) => Some(Layout::Indexed(depth.into(), read_colors(input)?)),
        (true, 16) => Some(Layout::FiveBits),
        (true, 32) if *is_packed => Some(Layout::Planes(components.clamp(3, 4).into())),
        (true, 32) => Some(Layout::Chunks(if packing == 2 { 3 } else { 4 })),
        _ => None,
    }
}

fn read_colors(input: &mut Input<'_>) -> Option<Vec<Rgb<u8>>> {
    input.take(4)?;
    // A screen's table is in order, and its entries' numbers mean something else.
    let (is_in_order, last) = (input.word()? & 0x8000 != 0, input.word()?);
    let mut colors = vec![Rgb([0; 3]); 256];
    for position in 0..=last {
        let entry = input.take(8)?;
        *colors.get_mut(if is_in_order { position } else { entry[1].into() })? = Rgb([entry[2], entry[4], entry[6]]);
    }
    Some(colors)
}

/// PackBits, over units of one or two bytes.
fn unpack(mut packed: Input<'_>, unit: usize, out: &mut Vec<u8>) -> Option<()> {
    while let Some(count) = packed.byte() {
        match count {
            0..128 => out.extend(packed.take((count + 1) * unit)?),
            128 => {}
            _ => out.extend(packed.take(unit)?.iter().cycle().take((257 - count) * unit)),
        }
    }
    Some(())
}
