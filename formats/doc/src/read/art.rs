//! OfficeArt: the records in which Word 97 keeps shapes and their pictures.

use docarc_model::{Color, Crop, Placement};
use rustc_hash::FxHashMap;

use crate::bytes::{Get, take, utf16_to_nul};
use crate::look;

const PICTURE_STORE: u16 = 0xf001;
const GROUP: u16 = 0xf003;
pub(super) const SHAPE: u16 = 0xf004;
pub(super) const STORED_PICTURE: u16 = 0xf007;
const DEEPEST_GROUP: usize = 32;

#[derive(Clone, Copy)]
pub(super) struct Record<'a> {
    pub(super) kind: u16,
    pub(super) instance: u16,
    pub(super) content: &'a [u8],
}

impl<'a> Record<'a> {
    pub(super) fn take(rest: &mut &'a [u8]) -> Option<Self> {
        let head = rest.split_off(..8)?;
        Some(Self { kind: head.u16_at(2), instance: head.u16_at(0) >> 4, content: take(rest, head.size32(4)) })
    }

    pub(super) fn all(mut rest: &'a [u8]) -> impl Iterator<Item = Self> {
        std::iter::from_fn(move || Self::take(&mut rest))
    }
}

#[derive(Default)]
pub(super) struct Shape {
    id: u32,
    flags: u32,
    /// Its picture's position in the store, from 1.
    pub(super) picture: usize,
    pub(super) crop: Crop,
    /// Its text's position among the text boxes, from 1.
    pub(super) text_box: usize,
    pub(super) word_art: String,
    pub(super) description: String,
    /// Where it is aligned, if it is not at an offset.
    pub(super) side: Option<Placement>,
    fill: Option<Color>,
    /// Its width and height: in a group in the group's units, and later as shares of the outermost group's.
    pub(super) extent: [f64; 2],
    /// For a group, its width and height in its own units.
    units: [f64; 2],
}

impl Shape {
    pub(super) fn parse(container: &[u8]) -> Self {
        let mut shape = Self { extent: [1.0; 2], ..Self::default() };
        for Record { kind, instance, content } in Record::all(container) {
            let extent = || [0, 4].map(|at| f64::from(content.i32_at(at + 8)) - f64::from(content.i32_at(at)));
            match kind {
                0xf009 => shape.units = extent(),
                0xf00a => (shape.id, shape.flags) = (content.u32_at(0), content.u32_at(4)),
                0xf00b | 0xf121 | 0xf122 => shape.set_properties(content, instance.into()),
                0xf00f => shape.extent = extent(),
                _ => {}
            }
        }
        shape
    }

    fn set_properties(&mut self, mut rest: &[u8], count: usize) {
        for entry in take(&mut rest, 6 * count).chunks(6) {
            let is_long = entry.u16_at(0) & 0x8000 != 0;
            let long = take(&mut rest, if is_long { entry.size32(2) } else { 0 });
            let share = (f64::from(entry.i32_at(2)) * 100_000.0 / 65536.0).round() as i32;
            match entry.u16_at(0) & 0x3fff {
                0x80 => self.text_box = entry.size16(4),
                0xc0 => self.word_art = utf16_to_nul(long),
                0x100 => self.crop.top = share,
                0x101 => self.crop.bottom = share,
                0x102 => self.crop.left = share,
                0x103 => self.crop.right = share,
                0x104 => self.picture = entry.size32(2),
                0x181 => self.fill = look::color(entry.after(2)).filter(|_| entry.u8_at(5) == 0),
                0x381 => self.description = utf16_to_nul(long),
                0x38f => {
                    self.side = [Placement::Left, Placement::Inline, Placement::Right]
                        .get(entry.size32(2).wrapping_sub(1))
                        .copied()
                }
                _ => {}
            }
        }
    }

    fn is_background(&self) -> bool {
        self.flags & 0x400 != 0
    }
}

#[derive(Default)]
pub(super) struct Art<'a> {
    pub(super) pictures: Vec<Record<'a>>,
    /// The shapes that each anchor stands for: one, or the members of a group.
    pub(super) shapes: FxHashMap<u32, Vec<Shape>>,
    pub(super) background: Option<Color>,
}

impl<'a> Art<'a> {
    pub(super) fn read(mut rest: &'a [u8]) -> Self {
        let mut art = Self::default();
        let shared = Record::take(&mut rest).map_or(&[][..], |record| record.content);
        let stores = Record::all(shared).filter(|record| record.kind == PICTURE_STORE);
        art.pictures = stores.flat_map(|store| Record::all(store.content)).collect();
        // A byte before each drawing says whether it is the body's or the headers'.
        while let Some(drawing) = rest.split_off_first().and_then(|_| Record::take(&mut rest)) {
            for record in Record::all(drawing.content) {
                match record.kind {
                    GROUP => Record::all(record.content).for_each(|member| art.add(member)),
                    _ => art.add(record),
                }
            }
        }
        art
    }

    fn add(&mut self, record: Record<'_>) {
        let mut shapes = Vec::new();
        if let Some(id) = gather(record, [1.0; 2], 0, &mut shapes) {
            let page = shapes.first().filter(|shape| shape.is_background());
            self.background = page.and_then(|page| page.fill).filter(|&fill| fill != Color::WHITE).or(self.background);
            self.shapes.insert(id, shapes);
        }
    }
}

/// Collects a shape or a group's members, and gives its identifier.
fn gather(record: Record<'_>, scale: [f64; 2], depth: usize, shapes: &mut Vec<Shape>) -> Option<u32> {
    let scaled = |shape: &Shape| [0, 1].map(|axis| if depth == 0 { 1.0 } else { shape.extent[axis] * scale[axis] });
    match record.kind {
        SHAPE => {
            let shape = Shape::parse(record.content);
            Some(shapes.push_mut(Shape { extent: scaled(&shape), ..shape }).id)
        }
        GROUP if depth < DEEPEST_GROUP => {
            let mut members = Record::all(record.content);
            let group = Shape::parse(members.next()?.content);
            let scale = [0, 1].map(|axis| scaled(&group)[axis] / group.units[axis].max(1.0));
            members.for_each(|member| _ = gather(member, scale, depth + 1, shapes));
            Some(group.id)
        }
        _ => None,
    }
}
