//! Frames and shapes. Their pictures and text are kept; the drawing and its position are not.

use base64::Engine;
use docarc_codec::LossKind;
use docarc_kit::features::shows_something;
use docarc_model::{Attachment, Block, Bytes, CharStyleId, Inline, Length, Placement, Sides, Size};
use docarc_package::{Element, Xml, XmlText};
use percent_encoding::percent_decode_str;

use super::inline::Line;
use super::sheet::Family;
use super::values::{length, length_of};
use super::{Parser, formulas};
use crate::crop;
use crate::vocabulary::SVM;

pub(super) fn is_drawing(name: &str) -> bool {
    matches!(name, "frame" | "g" | "custom-shape" | "rect" | "line" | "polyline" | "polygon" | "regular-polygon")
        || matches!(name, "path" | "circle" | "ellipse" | "connector" | "caption" | "measure" | "control" | "scene")
        || is_frame_content(name)
}

/// OpenOffice.org 1 puts these straight into the text, without a frame.
fn is_frame_content(name: &str) -> bool {
    matches!(name, "image" | "text-box" | "object" | "object-ole" | "plugin" | "applet" | "floating-frame")
}

#[derive(Default)]
struct Content {
    picture: Option<Attachment>,
    has_image: bool,
    has_object: bool,
    formula: Option<String>,
    text: Vec<Block>,
    title: String,
    description: String,
}

impl<'a> Parser<'a> {
    pub(super) fn drawing(&mut self, xml: &mut Xml<'a>, element: &Element<'a>, style: CharStyleId, line: &mut Line) {
        let mut content = Content::default();
        let was_nested = std::mem::replace(&mut self.place.nested, true);
        if is_frame_content(element.name) {
            self.frame_part(xml, element, &mut content);
        }
        while let Some(child) = xml.child(element) {
            if element.name == "g" && (child.name == "a" || is_drawing(child.name)) {
                self.inline(xml, &child, style, line);
            } else {
                self.frame_part(xml, &child, &mut content);
            }
        }
        self.place.nested = was_nested;

        if let Some(formula) = content.formula {
            self.report.lose(LossKind::Object, "the layout of formulas, which became text");
            return line.push_exact(&formula, style);
        }
        let is_shape = !matches!(element.name, "frame" | "g") && !is_frame_content(element.name);
        self.report.lose_many(LossKind::Object, "charts and embedded objects", content.has_object.into());
        let shapes = if element.name == "control" { "form controls" } else { "drawings" };
        self.report.lose_many(LossKind::Object, shapes, is_shape.into());
        if shows_something(&content.text) {
            self.report.lose(LossKind::Layout, "text boxes, which became paragraphs");
            line.floating.append(&mut content.text);
        }
        let Some(mut picture) = content.picture else {
            let is_missing = content.has_image && !content.has_object;
            return self.report.lose_many(LossKind::Attachment, "pictures that the file lacks", is_missing.into());
        };
        picture.alt_text = if content.description.is_empty() { content.title } else { content.description };
        self.place_picture(element, &mut picture);
        line.paragraph.push_inline(Inline::Attachment(self.document.add_attachment(picture)), style);
        line.after_space = false;
    }

    fn frame_part(&mut self, xml: &mut Xml<'a>, part: &Element<'a>, content: &mut Content) {
        match part.name {
            "image" => {
                content.has_image = true;
                // Further images are the same picture in other formats.
                if content.picture.as_ref().is_none_or(|picture| picture.media_type == SVM) {
                    content.picture = self.image(xml, part, &mut content.text).or(content.picture.take());
                }
            }
            "object" => (content.has_object, content.formula) = (true, self.formula(xml, part)),
            "object-ole" | "plugin" | "applet" | "floating-frame" => content.has_object = true,
            "title" => content.title = xml.text(part).into_owned(),
            "desc" => content.description = xml.text(part).into_owned(),
            "text-box" => self.blocks(xml, part, &mut content.text, None),
            "p" | "h" | "list" | "table" => self.block(xml, part, &mut content.text, None),
            _ => {}
        }
    }

    fn image(&mut self, xml: &mut Xml<'a>, image: &Element<'a>, text: &mut Vec<Block>) -> Option<Attachment> {
        let mut embedded = None;
        while let Some(child) = xml.child(image) {
            if child.name == "binary-data" {
                let mut digits = xml.text(&child).into_owned().into_bytes();
                digits.retain(|digit| !digit.is_ascii_whitespace());
                embedded = base64::engine::general_purpose::STANDARD.decode(digits).ok().map(Bytes::from);
            } else if matches!(child.name, "p" | "list") {
                self.block(xml, &child, text, None);
            }
        }
        let target = image.attribute("href").unwrap_or_default();
        let Some(data) = embedded.or_else(|| self.file(&target)).filter(|data| !data.is_empty()) else {
            return self.linked_picture(&target);
        };
        let mut picture = docarc_picture::attachment(target.rsplit('/').next().unwrap_or_default(), data);
        let is_svm = picture.data.starts_with(b"VCLMTF");
        if is_svm {
            picture.media_type = SVM.to_owned();
        }
        if !picture.name.contains('.') {
            let extension = if is_svm { "svm" } else { docarc_picture::extension(&picture.media_type) };
            picture.name = format!("picture{}.{extension}", self.document.attachments.len() + 1);
        }
        Some(picture)
    }

    fn linked_picture(&mut self, target: &str) -> Option<Attachment> {
        let is_outside = target.contains(':') || target.starts_with(['/']) || target.starts_with("../");
        if target.is_empty() || (self.zip.is_some() && !is_outside) {
            return None;
        }
        let mut picture = docarc_picture::attachment(target.rsplit('/').next().unwrap_or_default(), Bytes::default());
        picture.url = Some(target.strip_prefix("../").filter(|_| self.zip.is_some()).unwrap_or(target).to_owned());
        Some(picture)
    }

    /// A member of the package, or a file beside the document.
    fn file(&mut self, target: &str) -> Option<Bytes> {
        let path = target.trim_start_matches('#').trim_start_matches("./");
        if let Some(known) = self.files.get(path) {
            return Some(known.clone());
        }
        let decoded = percent_decode_str(path).decode_utf8_lossy();
        let data = match (self.zip, decoded.strip_prefix("../")) {
            (Some(zip), None) => self.check(zip.read(if zip.contains(path) { path } else { &decoded }))??.into(),
            (_, beside) => self.source.neighbour(beside.unwrap_or(&decoded))?,
        };
        Some(self.files.entry(path.to_owned()).or_insert(data).clone())
    }

    fn formula(&mut self, xml: &mut Xml<'a>, object: &Element<'a>) -> Option<String> {
        let Some(folder) = object.attribute("href").filter(|folder| !folder.is_empty()) else {
            let math = std::iter::from_fn(|| xml.descendant(object)).find(|inner| inner.name == "math")?;
            return Some(formulas::linear_text(xml, &math));
        };
        let bytes = self.file(&format!("{}/content.xml", folder.trim_end_matches('/')))?;
        self.expand(bytes.len() as u64 / 1024).then_some(())?;
        let text = XmlText::decode(&bytes);
        let mut inner = text.parse(&self.limits);
        let math = inner.root().ok().filter(|root| root.name == "math")?;
        Some(formulas::linear_text(&mut inner, &math))
    }

    fn place_picture(&mut self, frame: &Element<'a>, picture: &mut Attachment) {
        let side = |name| length_of(frame, name).filter(|&side| side > Length::ZERO);
        picture.size = side("width").zip(side("height")).map(|(width, height)| Size { width, height });
        let style = self.sheet.style_of(Family::Graphic, frame);
        let property = |name| self.sheet.property(style, name);
        if let Some(cut) = property("clip").and_then(clip).filter(|&cut| cut != Sides::default()) {
            let crop = crop::from_lengths(cut, &picture.data);
            self.report.lose_many(LossKind::Formatting, "cropping of pictures", crop.is_none().into());
            picture.crop = crop.unwrap_or_default();
        }
        if frame.raw_attribute("anchor-type").or_else(|| property("anchor-type")).is_none_or(|to| to == "as-char") {
            return;
        }
        let left = length_of(frame, "x").unwrap_or_default();
        let is_right = left + left + side("width").unwrap_or_default() > self.document.section.text_width();
        let position = property("horizontal-pos").unwrap_or("from-left");
        picture.placement = match (property("wrap").unwrap_or("none"), position) {
            ("none" | "run-through", _) | (_, "center") => Placement::Inline,
            (_, "left" | "inside") => Placement::Left,
            (_, "right" | "outside") => Placement::Right,
            _ if is_right => Placement::Right,
            _ => Placement::Left,
        };
        let is_moved = picture.placement == Placement::Inline || position.starts_with("from-");
        self.report.lose_many(LossKind::Layout, "the exact positions of pictures", is_moved.into());
    }
}

/// `rect(top, right, bottom, left)`, with or without the commas.
fn clip(value: &str) -> Option<Sides<Length>> {
    let words = value.strip_prefix("rect(")?.trim_end_matches(')').split([',', ' ']).filter(|word| !word.is_empty());
    let mut cuts = words.map(|word| length(word).unwrap_or_default());
    Some(Sides { top: cuts.next()?, right: cuts.next()?, bottom: cuts.next()?, left: cuts.next()? })
}
