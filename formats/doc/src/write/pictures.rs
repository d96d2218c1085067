//! Pictures in the line, as OfficeArt shapes in the data stream.

use std::hash::BuildHasher;
use std::io::Read;

use docarc_codec::LossKind;
use docarc_kit::word_codes::FARTHEST;
use docarc_model::{Attachment, AttachmentId, CharStyleId, Size};
use docarc_picture::{self as picture, EMF, JPEG, PNG, WMF};
use flate2::Compression;
use flate2::bufread::ZlibEncoder;
use rustc_hash::FxBuildHasher;

use super::Writer;
use super::modifiers::Modifiers;
use super::runs::SPECIAL;
use crate::bytes::{Put, clip};
use crate::part::control;
use crate::sprm;

const HEADER: usize = 68;

impl Writer<'_> {
    pub(super) fn picture(&mut self, id: AttachmentId, style: CharStyleId) {
        let attachment = &self.document[id];
        let location = *self.pictures.entry(id).or_insert_with(|| {
            let (kind, data) = picture::in_accepted_type(attachment, &[PNG, JPEG, EMF, WMF])?;
            let (location, size) = (self.data.len(), picture::shown_size(attachment));
            let content = [shape(attachment, id), stored_picture(kind, &data, size)?].concat();
            self.data.bytes(&header(size, content.len())).bytes(&content);
            Some(location)
        });
        match location {
            Some(location) => {
                self.control(control::PICTURE, style, Vec::new().set(sprm::C_LOCATION, location as i32).bytes(SPECIAL))
            }
            None => {
                self.report.lose(LossKind::Attachment, "attachments, and pictures that Word 97 cannot hold");
                self.text(&attachment.alt_text, style, &[]);
            }
        }
    }
}

fn header(size: Size, content_size: usize) -> Vec<u8> {
    const SHAPE: u16 = 100;
    let [width, height] = [size.width, size.height].map(|length| length.twips().clamp(15, FARTHEST));
    let mut header = Vec::new();
    header
        .size32(HEADER + content_size)
        .u16(HEADER as u16)
        .u16(SHAPE)
        .zeros(20)
        .i16(width)
        .i16(height)
        .u16(1000)
        .u16(1000);
    header.resize(HEADER, 0);
    header
}

fn record(kind: u16, version: u16, instance: u16, content: &[u8]) -> Vec<u8> {
    let mut record = Vec::with_capacity(8 + content.len());
    record.u16(instance << 4 | version).u16(kind).size32(content.len()).bytes(content);
    record
}

fn shape(attachment: &Attachment, id: AttachmentId) -> Vec<u8> {
    const PICTURE_FRAME: u16 = 75;
    const HAS_ANCHOR_AND_TYPE: u32 = 0xa00;
    let (crop, mut properties, mut description) = (attachment.crop, Vec::new(), Vec::new());
    for (property, share) in (0x100..).zip([crop.top, crop.bottom, crop.left, crop.right]) {
        properties.u16(property).u32(((f64::from(share) * 65536.0 / 100_000.0).round() as i32).cast_unsigned());
    }
    description.utf16(clip(&attachment.alt_text, 0x7fff)).u16(0);
    // The first picture that follows, no outline, and the description.
    properties.u16(0x4104).u32(1).u16(0x1ff).u32(0x8_0000).u16(0xc381).size32(description.len()).bytes(&description);
    let parts = [
        record(0xf00a, 2, PICTURE_FRAME, Vec::new().size32(1025 + id.index()).u32(HAS_ANCHOR_AND_TYPE)),
        record(0xf00b, 3, 7, &properties),
        record(0xf010, 0, 0, &[0, 0, 0, 0x80]),
    ];
    record(0xf004, 15, 0, &parts.concat())
}

fn stored_picture(kind: &str, data: &[u8], size: Size) -> Option<Vec<u8>> {
    const DEFLATED_WITHOUT_FILTER: u16 = 0xfe00;
    let (code, instance, data) = match kind {
        EMF => (2, 0x3d4, data),
        WMF => (3, 0x216, picture::without_placeable_header(data)),
        JPEG => (5, 0x46a, data),
        _ => (6, 0x6e0, data),
    };
    // Word only compares these, to hold equal pictures once.
    let identity = [FxBuildHasher.hash_one(data), data.len() as u64].map(u64::to_le_bytes).concat();
    let mut blip = identity.clone();
    if matches!(kind, EMF | WMF) {
        let [width, height] = [size.width, size.height].map(|length| length.twips().clamp(1, FARTHEST).cast_unsigned());
        blip.size32(data.len()).zeros(8).u32(width / 15).u32(height / 15).u32(width * 635).u32(height * 635);
        let mut deflated = Vec::new();
        ZlibEncoder::new(data, Compression::fast()).read_to_end(&mut deflated).ok()?;
        blip.size32(deflated.len()).u16(DEFLATED_WITHOUT_FILTER).bytes(&deflated);
    } else {
        blip.u8(0xff).bytes(data);
    }
    let blip = record(0xf018 + u16::from(code), 0, instance, &blip);
    let mut entry = vec![code, code];
    entry.bytes(&identity).u16(0xff).size32(blip.len()).u32(1).zeros(8).bytes(&blip);
    Some(record(0xf007, 2, code.into(), &entry))
}
