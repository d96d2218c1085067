//! Pictures and attached files. JPEG goes into the PDF as it is.

use std::sync::Arc;

use docarc_codec::{LossKind, Report};
use docarc_kit::file_names::FileNames;
use docarc_model::{Attachment, Blocks, Bytes, Color, Crop, Document, Inline, Paragraph};
use docarc_picture::{GIF, JPEG, PNG, WEBP, extension, in_accepted_type, pixel_size};
use krilla::Data;
use krilla::embed::{AssociationKind, EmbeddedFile, MimeType};
use krilla::geom::{Size, Transform};
use krilla::image::Image;
use krilla::paint::FillRule;
use krilla::surface::Surface;
use krilla::tagging::{ContentTag, SpanTag};
use rustc_hash::{FxHashMap, FxHashSet};

use super::shapes::{path_of, pen};
use crate::geometry::Rect;
use crate::layout::words_for;

/// A small file can claim more pixels than there is memory for.
const MOST_PIXELS: usize = 120_000_000;

#[derive(Default)]
pub(super) struct Pictures {
    by_content: FxHashMap<Bytes, Option<Image>>,
    /// Spares hashing the bytes at each use, and reporting a header's picture on each page.
    by_attachment: FxHashMap<*const Attachment, Option<Image>>,
}

impl Pictures {
    pub(super) fn draw(
        &mut self,
        surface: &mut Surface<'_>,
        picture: &Attachment,
        place: Rect,
        vertical: bool,
        report: &mut Report,
    ) {
        let image = self.by_attachment.entry(picture).or_insert_with(|| {
            let image = self.by_content.entry(picture.data.clone()).or_insert_with(|| decode(picture)).clone();
            let what =
                if picture.data.is_empty() { ABSENT } else { "vector or damaged pictures, which are empty frames" };
            report.lose_many(LossKind::Attachment, what, image.is_none().into());
            image
        });
        let Some(frame) = path_of([place].into_iter()) else { return };
        let Some(image) = image.clone() else {
            surface.set_fill(None);
            surface.set_stroke(Some(pen(Color::from_rgb(0xb0_b0b0), 0.5)));
            return surface.draw_path(&frame);
        };
        let upright = if vertical { Rect { width: place.height, height: place.width, ..place } } else { place };
        let whole = uncropped(upright.width, upright.height, picture.crop);
        let Some(size) = Size::from_wh(whole.width, whole.height) else { return };
        let alt_text = Some(picture.alt_text.as_str()).filter(|text| !text.is_empty());
        if alt_text.is_some() {
            surface.start_tagged(ContentTag::Span(SpanTag::empty().with_alt_text(alt_text)));
        }
        surface.push_clip_path(&frame, &FillRule::NonZero);
        surface.push_transform(&if vertical {
            Transform::from_row(0.0, -1.0, 1.0, 0.0, place.x + whole.y, place.bottom() - whole.x)
        } else {
            Transform::from_translate(place.x + whole.x, place.y + whole.y)
        });
        surface.draw_image(image, size);
        surface.pop();
        surface.pop();
        if alt_text.is_some() {
            surface.end_tagged();
        }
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

fn decode(picture: &Attachment) -> Option<Image> {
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
