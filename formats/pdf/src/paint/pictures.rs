//! Pictures and attached files. JPEG goes into the PDF as it is.

use std::sync::Arc;

use docarc_codec::{LossKind, Report};
use docarc_kit::file_names::FileNames;
use docarc_model::{Attachment, Blocks, Bytes, Color, Crop, Document, Inline, Paragraph};
use docarc_picture::{GIF, JPEG, PNG, WEBP, extension, in_accepted_type, pixel_size};
use krilla::Data;
use krilla::embed::{AssociationKind, EmbeddedFile, MimeType};
use krilla::geom::{Size, Transform};
use krilla::graphic::Graphic;
use krilla::image::Image;
use krilla::paint::FillRule;
use krilla::surface::Surface;
use krilla::tagging::{ContentTag, SpanTag};
use rustc_hash::{FxHashMap, FxHashSet};

use super::shapes::{path_of, pen};
use super::{Painter, drawings};
use crate::geometry::{LARGEST_PAGE, Rect};
use crate::layout::words_for;
use crate::metafile;

/// A small file can claim more pixels than there is memory for.
const MOST_PIXELS: usize = 120_000_000;

#[derive(Clone)]
enum Art {
    Image(Image),
    /// With the size at which it is drawn, and whether that is all of it.
    Drawing(Graphic, [f32; 2], bool),
}

#[derive(Default)]
pub(super) struct Pictures {
    by_content: FxHashMap<Bytes, Option<Art>>,
    /// Spares hashing the bytes at each use, and reporting a header's picture on each page.
    by_attachment: FxHashMap<*const Attachment, Option<Art>>,
}

impl Painter<'_, '_> {
    pub(super) fn picture(&mut self, surface: &mut Surface<'_>, picture: &Attachment, place: Rect, vertical: bool) {
        let [width, height] = if vertical { [place.height, place.width] } else { [place.width, place.height] };
        let whole = uncropped(width, height, picture.crop);
        let Some((frame, size)) = path_of([place].into_iter()).zip(Size::from_wh(whole.width, whole.height)) else {
            return;
        };
        let Some(art) = self.art(surface, picture, [whole.width, whole.height]) else {
            surface.set_fill(None);
            surface.set_stroke(Some(pen(Color::from_rgb(0xb0_b0b0), 0.5)));
            return surface.draw_path(&frame);
        };
        let alt_text = Some(picture.alt_text.as_str()).filter(|text| !text.is_empty());
        if alt_text.is_some() {
            surface.start_tagged(ContentTag::Span(SpanTag::empty().with_alt_text(alt_text)));
        }
        let [x, y] =
            if let Art::Drawing(_, own, _) = art { [whole.width / own[0], whole.height / own[1]] } else { [1.0; 2] };
        surface.push_clip_path(&frame, &FillRule::NonZero);
        surface.push_transform(&if vertical {
            Transform::from_row(0.0, -x, y, 0.0, place.x + whole.y, place.bottom() - whole.x)
        } else {
            Transform::from_row(x, 0.0, 0.0, y, place.x + whole.x, place.y + whole.y)
        });
        match art {
            Art::Image(image) => surface.draw_image(image, size),
            Art::Drawing(graphic, ..) => surface.draw_graphic(graphic),
        }
        surface.pop();
        surface.pop();
        if alt_text.is_some() {
            surface.end_tagged();
        }
    }

    fn art(&mut self, surface: &mut Surface<'_>, picture: &Attachment, size: [f32; 2]) -> Option<Art> {
        let Pictures { by_content, by_attachment } = &mut self.pictures;
        let load = || {
            decode(picture).map(Art::Image).or_else(|| {
                let size = size.map(|side| side.clamp(1.0, LARGEST_PAGE));
                let drawing = metafile::play(&picture.data, size)?;
                let (graphic, is_whole) = drawings::graphic(surface, drawing, &mut self.setter.text.fonts);
                Some(Art::Drawing(graphic, size, is_whole))
            })
        };
        let art = by_attachment.entry(picture).or_insert_with(|| {
            let art = by_content.entry(picture.data.clone()).or_insert_with(load).clone();
            let lost = match art {
                None if picture.data.is_empty() => Some(ABSENT),
                None => Some("pictures that are damaged or cannot be drawn, which are empty frames"),
                Some(Art::Drawing(_, _, false)) => Some("parts of vector pictures"),
                Some(_) => None,
            };
            lost.into_iter().for_each(|what| self.report.lose(LossKind::Attachment, what));
            art
        });
        art.clone()
    }
}

const ABSENT: &str = "pictures and files that the document only points to";

/// Where the whole picture lies, from the corner of the part that is shown.
fn uncropped(width: f32, height: f32, crop: Crop) -> Rect {
    let extent = |shown: f32, before: i32, after: i32| {
        let [before, after] = [before, after].map(|cut| (cut as f32 / 1e5).clamp(-10.0, 1.0));
        let whole = shown / (1.0 - before - after).max(0.001);
        (-before * whole, whole)
    };
    let ((x, width), (y, height)) = (extent(width, crop.left, crop.right), extent(height, crop.top, crop.bottom));
    Rect { x, y, width, height }
}

fn shared(bytes: Bytes) -> Data {
    Data::from(Arc::new(bytes) as Arc<dyn AsRef<[u8]> + Send + Sync>)
}

pub(super) fn decode(picture: &Attachment) -> Option<Image> {
    let (kind, bytes) = in_accepted_type(picture, &[PNG, JPEG, GIF, WEBP])?;
    let (width, height) = pixel_size(&bytes).filter(|&(width, height)| width > 0 && height > 0)?;
    let image = match kind {
        JPEG => return Image::from_jpeg(shared(bytes), false).ok(),
        _ if width.saturating_mul(height) > MOST_PIXELS => return None,
        GIF => Image::from_gif(shared(bytes), false),
        WEBP => Image::from_webp(shared(bytes), false),
        _ => Image::from_png(shared(bytes), false),
    };
    image.ok().filter(is_whole)
}

/// krilla tells of damaged pixels only by failing a whole document, so each picture is tried in one of its own.
/// It is decoded only once.
fn is_whole(image: &Image) -> bool {
    let mut trial = krilla::Document::new_with(krilla::SerializeSettings {
        xmp_metadata: false,
        compress_content_streams: false,
        ..Default::default()
    });
    if let Some(size) = Size::from_wh(1.0, 1.0) {
        trial.start_page().surface().draw_image(image.clone(), size);
    }
    trial.finish().is_ok()
}

/// The attachments that the text only names become the PDF's own.
pub(super) fn attach_files(document: &Document, pdf: &mut krilla::Document, report: &mut Report) {
    if document.attachments.iter().all(|attachment| words_for(attachment).is_none()) {
        return;
    }
    let spans = document.stories().flat_map(|story| Blocks::new(story).paragraphs()).flat_map(Paragraph::spans);
    let (mut names, mut seen) = (FileNames::default(), FxHashSet::default());
    for span in spans.filter(|span| !document.styles[span.style].hidden) {
        let Some(Inline::Attachment(id)) = span.inline else { continue };
        let file = &document[id];
        if words_for(file).is_none() || !seen.insert(id) {
            continue;
        }
        let embedded = || EmbeddedFile {
            path: names.claim(&file.name, extension(&file.media_type)),
            mime_type: MimeType::new(&file.media_type),
            description: None,
            association_kind: AssociationKind::Supplement,
            data: shared(file.data.clone()),
            modification_date: None,
            compress: None,
            location: None,
        };
        if (!file.data.is_empty()).then(embedded).and_then(|file| pdf.embed_file(file)).is_none() {
            report.lose(LossKind::Attachment, ABSENT);
        }
    }
}
