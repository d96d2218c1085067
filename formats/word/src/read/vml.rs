//! VML, in which Word 2003 keeps all pictures, and later versions keep embedded objects' previews.

use docarc_codec::LossKind;
use docarc_model::{Attachment, CharStyleId, Crop, Length, Paragraph, Placement, Size};
use docarc_package::{Element, Xml};

use super::Reader;
use super::drawings::linked_picture;
use super::package::decode_base64;
use super::values::{is_true, measure};

/// A property in a shape's `style` attribute.
fn css<'a>(shape: &Element<'a>, name: &str) -> Option<&'a str> {
    let mut declarations =
        shape.raw_attribute("style")?.split(';').filter_map(|declaration| declaration.split_once(':'));
    declarations.find(|(property, _)| property.trim() == name).map(|(_, value)| value.trim())
}

fn crop(image: &Element<'_>) -> Crop {
    let share = |text: &str| {
        text.strip_suffix('f').map_or(text.parse().ok(), |fixed| fixed.parse().ok().map(|f: f64| f / 65536.0))
    };
    let [top, right, bottom, left] = ["croptop", "cropright", "cropbottom", "cropleft"]
        .map(|side| (image.raw_attribute(side).and_then(share).unwrap_or(0.0) * 1e5).round() as i32);
    Crop { top, right, bottom, left }
}

impl Reader<'_> {
    pub(super) fn read_vml(&mut self, xml: &mut Xml<'_>, parent: &Element<'_>, style: CharStyleId) {
        let (mut shape, mut pictures) = (Element::TOP, Vec::new());
        let (mut drawn, mut wraps, mut is_object) = (0_u64, false, parent.name == "object");
        while let Some(element) = xml.descendant(parent) {
            let mut is_kept = false;
            match element.name {
                "shapetype" => _ = xml.skip(&element),
                "rect" if element.raw_attribute("hr").is_some_and(is_true) => self.story.has_rule = true,
                "shape" | "rect" | "roundrect" | "oval" | "line" | "polyline" | "curve" | "arc" => {
                    (shape, drawn) = (element, drawn + 1)
                }
                "binData" => {
                    if let (Some(name), Some(bytes)) = (element.attribute("name"), decode_base64(&xml.text(&element))) {
                        self.add_picture_data(&name, bytes);
                    }
                }
                "imagedata" => {
                    let picture = self.vml_picture(&element);
                    is_kept = picture.is_some();
                    pictures.extend(picture.map(|picture| (picture, shape)));
                }
                "txbxContent" => is_kept = self.read_text_box(xml, &element),
                "textpath" => {
                    let text = element.attribute("string").filter(|text| !text.is_empty());
                    self.story.floating.extend(text.map(|text| Paragraph::plain(&text).into()));
                }
                "wrap" => wraps = matches!(element.raw_attribute("type"), Some("square" | "tight" | "through")),
                "OLEObject" | "control" | "ocx" => is_object = true,
                "drawing" => self.nested(|reader| reader.read_drawing(xml, &element, style)),
                _ => {}
            }
            drawn = drawn.saturating_sub(is_kept.into());
        }
        self.report.lose_many(LossKind::Object, "embedded objects, apart from their pictures", is_object.into());
        self.report.lose_many(LossKind::Object, "drawings", if is_object { 0 } else { drawn });
        for (mut picture, shape) in pictures {
            // A bare number is in the units of a group, and so no size.
            let length = |name| css(&shape, name).and_then(|text| measure(text, 0.0));
            let size = length("width").zip(length("height")).map(|(width, height)| Size { width, height });
            picture.size = size.filter(|size| size.width > Length::ZERO && size.height > Length::ZERO);
            picture.alt_text = shape.attribute("alt").unwrap_or_default().into_owned();
            let side = match css(&shape, "mso-position-horizontal") {
                Some("left") => Some(Placement::Left),
                Some("right") => Some(Placement::Right),
                Some("center") => Some(Placement::Inline),
                _ => None,
            };
            picture.placement = self.placement(wraps, side, length("margin-left"), picture.size);
            self.emit_picture(picture, style);
        }
    }

    fn vml_picture(&mut self, image: &Element<'_>) -> Option<Attachment> {
        let mut picture = match (image.raw_attribute("id").or(image.raw_attribute("relid")), image.attribute("src")) {
            (None, None) => None,
            (None, Some(name)) if name.starts_with("wordml:") => self.stored_picture(&name),
            (None, Some(address)) => Some(linked_picture(&address)),
            (id, _) => self.related_picture(id),
        }?;
        picture.crop = crop(image);
        Some(picture)
    }
}
