//! Pictures in the line, and the data of all pictures.

use std::io::Read;

use docarc_codec::{LossKind, Result};
use docarc_model::{Attachment, Bytes, CharStyleId, Inline, Length, Sides, Size};
use docarc_picture as picture;
use rustc_hash::FxHashMap;

use super::Parser;
use super::art::{self, Record, Shape};
use super::characters::Run;
use super::story::OpenStory;
use crate::bytes::Get;

const EMF: u16 = 0xf01a;
const WMF: u16 = 0xf01b;
const PICT: u16 = 0xf01c;
const DIB: u16 = 0xf01f;
/// A PICT file starts with so many unused bytes, which Word leaves out.
const PICT_HEADER: usize = 512;

#[derive(Default)]
pub(super) struct Pictures {
    /// By the address of their data, so that a picture that is shown often is held once.
    known: FxHashMap<usize, Option<Attachment>>,
    inflated: u64,
}

impl<'a> Parser<'a> {
    pub(super) fn read_inline_picture(&mut self, story: &mut OpenStory, run: &Run) -> Result<()> {
        let location = run.role.location.filter(|_| !run.role.is_object);
        let record = location.map_or(&[][..], |at| self.file.data.after(at as usize));
        let (head, content) = record.part(0, record.size32(0)).split_at_checked(record.size16(4)).unwrap_or_default();
        let (size, crop) = size_and_crop(head);
        let found = match head.u16_at(6) {
            100 => self.inline_shape(content)?,
            102 => self.inline_shape(content.after(1 + content.size8(0)))?,
            // Only the name of a file.
            94 | 98 | 99 => None,
            _ => self.remember(content, |parser| Ok(parser.old_picture(content, size)))?,
        };
        let found = found.map(|mut picture| {
            picture.size = Some(size).filter(|size| size.width > Length::ZERO && size.height > Length::ZERO);
            if picture.crop == Sides::default() {
                picture.crop = crop;
            }
            picture
        });
        let is_placeholder = found.is_none() && story.is_in_shape_field();
        if !is_placeholder {
            let object = story.object().or(run.role.location.filter(|_| run.role.is_object));
            self.emit_picture(story, found, object, run.style);
        }
        Ok(())
    }

    /// An equation's text describes its preview, or stands in for a missing one.
    pub(super) fn emit_picture(
        &mut self,
        story: &mut OpenStory,
        picture: Option<Attachment>,
        object: Option<u32>,
        style: CharStyleId,
    ) {
        match (picture, object.and_then(|number| self.equation(number))) {
            (Some(mut picture), equation) => {
                picture.alt_text = equation.unwrap_or(picture.alt_text);
                let id = self.document.add_attachment(picture);
                self.emit_inline(story, Inline::Attachment(id), style);
            }
            (None, Some(equation)) => self.emit(story, &equation, style),
            (None, None) => {
                self.report.lose(LossKind::Attachment, "drawings and pictures that are linked or unreadable")
            }
        }
    }

    fn inline_shape(&mut self, content: &'a [u8]) -> Result<Option<Attachment>> {
        let mut records = Record::all(content);
        let Some(container) = records.next().filter(|record| record.kind == art::SHAPE) else { return Ok(None) };
        self.work.spend(container.content.len());
        self.work.check()?;
        let shape = Shape::parse(container.content);
        self.shape_picture(&shape, records.next())
    }

    pub(super) fn shape_picture(&mut self, shape: &Shape, stored: Option<Record<'a>>) -> Result<Option<Attachment>> {
        let blip = stored.and_then(|record| match record.kind {
            art::STORED_PICTURE => {
                Record::take(&mut record.content.after(36 + record.content.size8(33))).or_else(|| {
                    let (main, at) = (self.file.main, record.content.size32(28));
                    Record::take(&mut main.part(at, 8 + main.size32(at + 4)))
                })
            }
            _ => Some(record),
        });
        let Some(blip) = blip else { return Ok(None) };
        Ok(self.remember(blip.content, |parser| parser.blip(blip))?.map(|mut picture| {
            (picture.crop, picture.alt_text) = (shape.crop, shape.description.clone());
            picture
        }))
    }

    fn remember(
        &mut self,
        source: &[u8],
        load: impl FnOnce(&mut Self) -> Result<Option<Attachment>>,
    ) -> Result<Option<Attachment>> {
        let key = source.as_ptr().addr();
        if let Some(known) = self.pictures.known.get(&key) {
            return Ok(known.clone());
        }
        self.work.spend(source.len());
        self.work.check()?;
        let loaded = load(self)?;
        self.pictures.known.insert(key, loaded.clone());
        Ok(loaded)
    }

    fn named(&self, data: impl Into<Bytes>) -> Option<Attachment> {
        picture::numbered_picture(self.pictures.known.len() + 1, data)
    }

    fn named_pict(&self, data: &[u8]) -> Attachment {
        let name = format!("picture{}.{}", self.pictures.known.len() + 1, picture::extension(picture::PICT));
        Attachment::new(name, picture::PICT, [&[0; PICT_HEADER], data].concat())
    }

    fn blip(&mut self, blip: Record<'a>) -> Result<Option<Attachment>> {
        let identifiers = 1 + usize::from(blip.instance & 1);
        let content = blip.content.after(16 * identifiers);
        Ok(match blip.kind {
            EMF => self.metafile(content).map(|data| self.named(data))?,
            WMF => {
                let [width, height] = [20, 24].map(|at| Length::from_centipoints(content.i32_at(at) / 127));
                self.metafile(content).map(|data| self.named(picture::placeable_wmf(&data, Size { width, height })))?
            }
            PICT => Some(self.metafile(content).map(|data| self.named_pict(&data))?),
            DIB => picture::bmp_from_dib(content.after(1)).and_then(|bmp| self.named(bmp)),
            0xf018..=0xf117 => self.named(content.after(1)),
            _ => None,
        })
    }

    fn metafile(&mut self, content: &[u8]) -> Result<Vec<u8>> {
        let stored = content.after(34);
        if content.u8_at(32) != 0 {
            return Ok(stored.to_vec());
        }
        let (mut data, room) = (Vec::new(), self.limits.inflated_bytes.saturating_sub(self.pictures.inflated));
        if flate2::bufread::ZlibDecoder::new(stored).take(room.saturating_add(1)).read_to_end(&mut data).is_err() {
            self.report.lose(LossKind::Damage, "the end of a picture");
        }
        self.pictures.inflated += data.len() as u64;
        self.limits.check_inflated(self.pictures.inflated).map(|()| data)
    }

    /// Word 6 stores a metafile. On the Macintosh that only holds an apology, and a PICT follows it.
    fn old_picture(&self, content: &[u8], size: Size) -> Option<Attachment> {
        let after_metafile = content.after(2 * content.size32(6));
        if let Some(at) =
            memchr::memmem::find(after_metafile.part(0, 128), b"\x00\x11\x02\xff").and_then(|at| at.checked_sub(10))
        {
            return Some(self.named_pict(after_metafile.after(at)));
        }
        let is_metafile = matches!(content, [1 | 2, 0, 9, 0, ..]);
        if is_metafile { self.named(picture::placeable_wmf(content, size)) } else { self.named(content) }
    }
}

fn size_and_crop(head: &[u8]) -> (Size, Sides<i32>) {
    let axis = |at: usize| {
        let (whole, near, far) = (head.i16_at(28 + at), head.i16_at(36 + at), head.i16_at(40 + at));
        let share = |cut: i32| (f64::from(cut) * 100_000.0 / f64::from(whole.max(1))) as i32;
        (
            Length::from_twips(whole - near - far).scaled(f64::from(head.u16_at(32 + at)) / 1000.0),
            share(near),
            share(far),
        )
    };
    let ((width, left, right), (height, top, bottom)) = (axis(0), axis(2));
    (Size { width, height }, Sides { top, right, bottom, left })
}
