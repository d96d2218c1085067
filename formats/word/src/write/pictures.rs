//! Pictures: DrawingML in DOCX, and VML with the data beside it in Word 2003.

use base64::Engine;
use docarc_codec::LossKind;
use docarc_model::{Attachment, CharStyleId, Crop, Length, Placement};
use docarc_picture::{EMF, GIF, JPEG, PNG, WMF};

use super::Writer;
use super::runs::escape_address;
use crate::Dialect;

/// Where a picture's content is.
enum Content {
    Linked(String),
    /// The name under which it is stored, and for Word 2003's first use of it, the data.
    Stored(String, Option<String>),
}

impl Writer<'_> {
    pub(super) fn attachment(&mut self, attachment: &Attachment, style: CharStyleId, named: usize) {
        let Some(content) = self.store(attachment) else {
            return self.report.lose(LossKind::Attachment, "attachments that are no pictures that Word shows");
        };
        self.picture_count += 1;
        self.open_run(style, named);
        match self.dialect {
            Dialect::Docx => self.drawing(attachment, content),
            Dialect::WordMl => self.vml(attachment, content),
        }
        self.xml.close();
    }

    fn store(&mut self, attachment: &Attachment) -> Option<Content> {
        if attachment.data.is_empty() {
            let address = attachment.url.as_deref().filter(|address| !docarc_kit::links::is_script(address))?;
            return Some(Content::Linked(escape_address(address)));
        }
        let identity = attachment.data.as_ptr().addr();
        if let Some(name) = self.parts.known_media.get(&identity) {
            return Some(Content::Stored(name.clone(), None));
        }
        let (kind, data) = docarc_picture::in_accepted_type(attachment, &[PNG, JPEG, GIF, EMF, WMF])?;
        let (name, inline) = match self.dialect {
            Dialect::Docx => (self.parts.add_media(kind, data), None),
            Dialect::WordMl => {
                let name = format!("wordml://image{}.{}", self.picture_count + 1, docarc_picture::extension(kind));
                (name, Some(base64::engine::general_purpose::STANDARD.encode(&data)))
            }
        };
        self.parts.known_media.insert(identity, name.clone());
        Some(Content::Stored(name, inline))
    }

    fn drawing(&mut self, attachment: &Attachment, content: Content) {
        let (attribute, id) = match content {
            Content::Linked(address) => ("r:link", self.parts.relate("image", &address, true)),
            Content::Stored(name, _) => ("r:embed", self.parts.relate("image", &name, false)),
        };
        let (size, number, xml) =
            (docarc_picture::shown_size(attachment), self.picture_count.to_string(), &mut self.xml);
        let emus = |length: Length| (i64::from(length.centipoints()) * 127).min(i32::MAX.into()).to_string();
        let (width, height) = (emus(size.width), emus(size.height));
        let extent = [("cx", width.as_str()), ("cy", &height)];
        xml.open("w:drawing");
        if attachment.placement == Placement::Inline {
            xml.open("wp:inline").empty("wp:extent", &extent);
        } else {
            xml.open_with(
                "wp:anchor",
                &[("distL", "114300"), ("distR", "114300"), ("simplePos", "0"), ("relativeHeight", &number)],
            );
            xml.attribute("behindDoc", "0")
                .attribute("locked", "0")
                .attribute("layoutInCell", "1")
                .attribute("allowOverlap", "0");
            xml.empty("wp:simplePos", &[("x", "0"), ("y", "0")])
                .open_with("wp:positionH", &[("relativeFrom", "column")]);
            xml.open("wp:align").text(side(attachment.placement)).close().close();
            xml.open_with("wp:positionV", &[("relativeFrom", "paragraph")])
                .open("wp:posOffset")
                .text("0")
                .close()
                .close();
            xml.empty("wp:extent", &extent).empty("wp:wrapSquare", &[("wrapText", "bothSides")]);
        }
        xml.open_with("wp:docPr", &[("id", &number), ("name", &format!("Picture {number}"))]);
        xml.optional("descr", Some(&attachment.alt_text).filter(|text| !text.is_empty())).close();
        xml.open("a:graphic")
            .open_with("a:graphicData", &[("uri", "http://schemas.openxmlformats.org/drawingml/2006/picture")]);
        xml.open("pic:pic")
            .open("pic:nvPicPr")
            .empty("pic:cNvPr", &[("id", &number), ("name", &attachment.name)])
            .empty("pic:cNvPicPr", &[])
            .close();
        xml.open("pic:blipFill").empty("a:blip", &[(attribute, &id)]);
        if let crop @ Crop { top, right, bottom, left } = attachment.crop
            && crop != Crop::default()
        {
            xml.open("a:srcRect").number("l", left).number("t", top).number("r", right).number("b", bottom).close();
        }
        xml.open("a:stretch").empty("a:fillRect", &[]).close().close();
        xml.open("pic:spPr").open("a:xfrm").empty("a:off", &[("x", "0"), ("y", "0")]).empty("a:ext", &extent).close();
        xml.open_with("a:prstGeom", &[("prst", "rect")]).empty("a:avLst", &[]).close().close();
        // The picture, the graphic's data, the graphic, the frame and the drawing.
        xml.close().close().close().close().close();
    }

    fn vml(&mut self, attachment: &Attachment, content: Content) {
        let (size, xml) = (docarc_picture::shown_size(attachment), self.xml.open("w:pict"));
        if let Content::Stored(name, Some(data)) = &content {
            xml.open_with("w:binData", &[("w:name", name)]).raw(data).close();
        }
        let (Content::Linked(source) | Content::Stored(source, _)) = &content;
        let floats = attachment.placement != Placement::Inline;
        let position = if floats {
            format!(";position:absolute;mso-position-horizontal:{}", side(attachment.placement))
        } else {
            String::new()
        };
        xml.open_with(
            "v:shape",
            &[("id", &format!("picture{}", self.picture_count)), ("alt", &attachment.alt_text), ("stroked", "f")],
        );
        xml.attribute("style", &format!("width:{};height:{}{position}", size.width, size.height));
        xml.open_with("v:imagedata", &[("src", source)]);
        let Crop { top, right, bottom, left } = attachment.crop;
        for (name, share) in [("croptop", top), ("cropright", right), ("cropbottom", bottom), ("cropleft", left)] {
            xml.optional(name, (share != 0).then(|| (f64::from(share) / 1e5).to_string()));
        }
        xml.close();
        if floats {
            xml.empty("w10:wrap", &[("type", "square")]);
        }
        xml.close().close();
    }
}

fn side(placement: Placement) -> &'static str {
    if placement == Placement::Right { "right" } else { "left" }
}
