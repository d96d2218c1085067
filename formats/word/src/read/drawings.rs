//! DrawingML. Pictures and text are kept; shapes, charts and positions are not.

use docarc_codec::LossKind;
use docarc_kit::features::shows_something;
use docarc_model::{Attachment, Block, CharStyleId, Crop, Inline, Length, Paragraph, Placement, Size};
use docarc_package::{Element, Xml};

use super::Reader;
use super::runs::plain_text;
use super::values::emus;

/// What the frame around a drawing says.
#[derive(Default)]
struct Frame {
    size: Option<Size>,
    alt_text: String,
    link: Option<String>,
    wraps: bool,
    side: Option<Placement>,
    offset: Option<Length>,
}

fn extent(element: &Element<'_>) -> Option<Size> {
    let [width, height] =
        ["cx", "cy"].map(|name| element.raw_attribute(name).and_then(emus).filter(|&length| length > Length::ZERO));
    Some(Size { width: width?, height: height? })
}

fn crop(element: &Element<'_>) -> Crop {
    let share = |text: &str| {
        text.strip_suffix('%').map_or(text.parse().ok(), |percent| percent.parse().ok().map(|p: f64| p * 1000.0))
    };
    let [top, right, bottom, left] =
        ["t", "r", "b", "l"].map(|side| element.raw_attribute(side).and_then(share).unwrap_or(0.0) as i32);
    Crop { top, right, bottom, left }
}

impl Reader<'_> {
    pub(super) fn read_drawing(&mut self, xml: &mut Xml<'_>, drawing: &Element<'_>, style: CharStyleId) {
        let (mut frame, mut pictures) = (Frame::default(), Vec::<Attachment>::new());
        let (mut shapes, mut is_group) = (0_u64, false);
        while let Some(element) = xml.descendant(drawing) {
            match (element.name, pictures.last_mut()) {
                ("extent", _) => frame.size = extent(&element),
                ("docPr", _) => {
                    frame.alt_text =
                        element.attribute("descr").or(element.attribute("title")).unwrap_or_default().into_owned()
                }
                ("hlinkClick", _) => frame.link = self.link_target(&element),
                ("wrapSquare" | "wrapTight" | "wrapThrough", _) => frame.wraps = true,
                ("positionH", _) => {
                    let Some(how) = xml.child(&element) else { continue };
                    match &*xml.text(&how) {
                        "left" | "inside" => frame.side = Some(Placement::Left),
                        "right" | "outside" => frame.side = Some(Placement::Right),
                        "center" => frame.side = Some(Placement::Inline),
                        offset => frame.offset = emus(offset),
                    }
                }
                ("blip", _) => pictures
                    .extend(self.related_picture(element.raw_attribute("embed").or(element.raw_attribute("link")))),
                ("srcRect", Some(picture)) => picture.crop = crop(&element),
                ("ext", Some(picture)) if picture.size.is_none() => picture.size = extent(&element),
                ("wgp" | "wpc" | "lockedCanvas", _) => is_group = true,
                ("wsp" | "sp" | "cxnSp" | "contentPart", _) => shapes += 1,
                ("txbxContent", _) => shapes = shapes.saturating_sub(self.read_text_box(xml, &element).into()),
                ("txBody", _) => {
                    let paragraphs = drawn_paragraphs(xml, &element);
                    self.add_text_box(paragraphs);
                }
                ("chart", _) => self.report.lose(LossKind::Object, "charts"),
                ("relIds", _) => self.read_diagram(&element),
                // Both branches hold the same thing.
                ("Fallback", _) => _ = xml.skip(&element),
                _ => {}
            }
        }
        self.report.lose_many(LossKind::Object, "drawings", shapes);
        let outer_link = self.story.link;
        self.story.link = frame.link.as_ref().map(|target| self.document.styles.intern_name(target)).or(outer_link);
        for mut picture in pictures {
            if !is_group {
                picture.size = frame.size.or(picture.size);
            }
            picture.alt_text.clone_from(&frame.alt_text);
            picture.placement = self.placement(frame.wraps, frame.side, frame.offset, picture.size);
            self.emit_picture(picture, style);
        }
        self.story.link = outer_link;
    }

    /// The nearest that the model has to a position. `offset` is from the left margin.
    pub(super) fn placement(
        &mut self,
        wraps: bool,
        side: Option<Placement>,
        offset: Option<Length>,
        size: Option<Size>,
    ) -> Placement {
        self.report.lose_many(
            LossKind::Layout,
            "the exact positions of pictures",
            (side.is_none() && offset.is_some()).into(),
        );
        let middle = offset.unwrap_or_default() + size.unwrap_or_default().width.scaled(0.5);
        let nearer =
            if middle > self.document.section.text_width().scaled(0.5) { Placement::Right } else { Placement::Left };
        if wraps { side.unwrap_or(nearer) } else { Placement::Inline }
    }

    pub(super) fn emit_picture(&mut self, picture: Attachment, style: CharStyleId) {
        let id = self.document.add_attachment(picture);
        self.note_field_result();
        self.emit_inline(Inline::Attachment(id), style);
    }

    pub(super) fn related_picture(&mut self, id: Option<&str>) -> Option<Attachment> {
        let relationships = self.relationships.clone();
        match id.and_then(|id| relationships.get(id)) {
            Some(found) if found.external => Some(linked_picture(&found.target)),
            found => self.stored_picture(found.map_or("", |found| &found.target)),
        }
    }

    pub(super) fn stored_picture(&mut self, part: &str) -> Option<Attachment> {
        if !self.pictures.contains_key(part) {
            let Some(bytes) = self.check(self.package.bytes(part))? else {
                self.report.lose(LossKind::Attachment, "pictures that are missing from the file");
                return None;
            };
            self.add_picture_data(part, bytes);
        }
        Some(docarc_picture::attachment(part.rsplit('/').next().unwrap_or(part), self.pictures.get(part)?.clone()))
    }

    /// Metafiles may be compressed, as `.wmz` and `.emz`.
    pub(super) fn add_picture_data(&mut self, name: &str, mut bytes: Vec<u8>) {
        use std::io::Read;
        const LARGEST_METAFILE: usize = 64 << 20;
        if bytes.starts_with(&[0x1f, 0x8b]) && self.failure.is_none() {
            let mut inflated = Vec::new();
            let size =
                flate2::read::GzDecoder::new(&bytes[..]).take(LARGEST_METAFILE as u64 + 1).read_to_end(&mut inflated);
            // One that is damaged or too large stays compressed, and so is at least not cut.
            if self.may_expand(inflated.len() as u64 / 1024) && size.is_ok_and(|size| size <= LARGEST_METAFILE) {
                bytes = inflated;
            }
        }
        self.pictures.insert(name.to_owned(), bytes.into());
    }

    /// Whether it had any content.
    pub(super) fn read_text_box(&mut self, xml: &mut Xml<'_>, content: &Element<'_>) -> bool {
        let blocks = self.read_story(xml, content);
        self.add_text_box(blocks)
    }

    fn add_text_box(&mut self, blocks: Vec<Block>) -> bool {
        let has_content = shows_something(&blocks);
        if has_content {
            self.report.lose(LossKind::Layout, "text boxes, which became paragraphs");
            self.story.floating.extend(blocks);
        }
        has_content
    }

    /// SmartArt keeps its text in a part of its own.
    fn read_diagram(&mut self, element: &Element<'_>) {
        let part =
            element.raw_attribute("dm").and_then(|id| self.relationships.get(id)).map(|found| found.target.clone());
        let paragraphs =
            self.read_part(part.as_deref(), |_, xml, root| drawn_paragraphs(xml, root)).unwrap_or_default();
        self.report.lose(LossKind::Object, "diagrams, apart from their text");
        if self.may_expand(docarc_kit::flow::weight(&paragraphs)) {
            self.story.floating.extend(paragraphs);
        }
    }
}

pub(super) fn linked_picture(address: &str) -> Attachment {
    let mut picture = docarc_picture::attachment(address.rsplit(['/', '\\']).next().unwrap_or_default(), Vec::new());
    picture.url = Some(address.to_owned());
    picture
}

/// The paragraphs of DrawingML's own text, without their formatting.
fn drawn_paragraphs(xml: &mut Xml<'_>, parent: &Element<'_>) -> Vec<Block> {
    let mut paragraphs = Vec::new();
    while let Some(element) = xml.descendant(parent) {
        if element.name == "p" {
            let text = plain_text(xml, &element);
            paragraphs.extend((!text.is_empty()).then(|| Paragraph::plain(&text).into()));
        }
    }
    paragraphs
}
