//! Pictures in frames.

use base64::Engine;
use docarc_codec::LossKind;
use docarc_kit::file_names::FileNames;
use docarc_kit::links::is_script;
use docarc_model::{Attachment, AttachmentId, Bytes, Crop, Placement};
use docarc_picture::{extension, shown_size};
use rustc_hash::FxHashMap;

use super::Writer;
use super::automatic::{Family, Name, Style};
use crate::vocabulary::SVM;
use crate::{Form, crop};

pub(super) struct File {
    pub(super) path: String,
    pub(super) media_type: String,
    pub(super) data: Bytes,
}

/// The package's pictures. Equal ones are stored once.
#[derive(Default)]
pub(super) struct Pictures {
    pub(super) files: Vec<File>,
    by_content: FxHashMap<Bytes, usize>,
    /// Spares hashing shared bytes at each use.
    by_address: FxHashMap<*const u8, usize>,
    names: FileNames,
}

impl Pictures {
    fn path(&mut self, picture: &Attachment) -> &str {
        if let Some(&index) = self.by_address.get(&picture.data.as_ptr()) {
            return &self.files[index].path;
        }
        let index = *self.by_content.entry(picture.data.clone()).or_insert_with(|| {
            // The path is also a URL, in which other characters would have to be escaped.
            let plain = picture.name.replace(|c: char| !c.is_alphanumeric() && !matches!(c, '.' | '-'), "_");
            let name = match picture.media_type.as_str() {
                SVM => self.names.claim_as(&plain, "svm"),
                other => self.names.claim(&plain, extension(other)),
            };
            let (media_type, data) = (picture.media_type.clone(), picture.data.clone());
            self.files.push(File { path: format!("Pictures/{name}"), media_type, data });
            self.files.len() - 1
        });
        self.by_address.insert(picture.data.as_ptr(), index);
        &self.files[index].path
    }
}

impl Writer<'_> {
    pub(super) fn attachment(&mut self, id: AttachmentId) {
        let picture = &self.document[id];
        let url = picture.url.as_deref().filter(|url| picture.data.is_empty() && !is_script(url));
        let is_shown = picture.is_picture() || picture.media_type == "application/pdf";
        if url.is_none() && (picture.data.is_empty() || !is_shown) {
            return self.report.lose(LossKind::Attachment, "attached files that are no pictures");
        }
        let (size, style, name) = (shown_size(picture), self.frame_style(picture), self.unique_name("Picture"));
        let anchor = if picture.placement == Placement::Inline { "as-char" } else { "char" };
        self.xml.open_with(
            "draw:frame",
            &[("draw:style-name", &style), ("draw:name", &name), ("text:anchor-type", anchor)],
        );
        self.xml.attribute("svg:width", &size.width.to_string()).attribute("svg:height", &size.height.to_string());
        let target = match (url, self.form) {
            (Some(url), _) => Some(self.reference(url).into_owned()),
            (None, Form::Package) => Some(self.pictures.path(picture).to_owned()),
            (None, Form::Flat) => None,
        };
        self.xml.open("draw:image").optional("draw:mime-type", is_shown.then_some(&picture.media_type));
        if let Some(target) = target {
            self.xml.attribute("xlink:href", &target).attribute("xlink:type", "simple");
            self.xml.attribute("xlink:show", "embed").attribute("xlink:actuate", "onLoad");
        } else {
            self.xml
                .open("office:binary-data")
                .raw(&base64::engine::general_purpose::STANDARD.encode(&picture.data))
                .close();
        }
        self.xml.close();
        if !picture.alt_text.is_empty() {
            self.xml.open("svg:desc").text(&picture.alt_text).close();
        }
        self.xml.close();
    }

    fn frame_style(&mut self, picture: &Attachment) -> Name {
        let mut style = Style { parent: Some("Graphics".to_owned()), ..Style::default() };
        let own = style.own.set("style:vertical-pos", "top");
        let sides = match picture.placement {
            Placement::Left => Some(("left", "right", "fo:margin-right")),
            Placement::Right => Some(("right", "left", "fo:margin-left")),
            _ => None,
        };
        own.set("style:vertical-rel", if sides.is_some() { "paragraph" } else { "baseline" });
        if let Some((side, text_side, gap)) = sides {
            own.set("style:horizontal-pos", side).set("style:horizontal-rel", "paragraph");
            own.set("style:wrap", text_side).set(gap, "9pt");
        }
        if picture.crop != Crop::default() {
            match crop::to_lengths(picture.crop, &picture.data) {
                Some(cut) => {
                    own.set("fo:clip", format!("rect({}, {}, {}, {})", cut.top, cut.right, cut.bottom, cut.left));
                }
                None => self.report.lose(LossKind::Formatting, "cropping of pictures"),
            }
        }
        self.automatic.add(Family::GRAPHIC, style)
    }
}
