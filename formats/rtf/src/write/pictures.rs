//! Embedded pictures, and references to a package's files.

use docarc_codec::LossKind;
use docarc_model::{Attachment, Crop, Length, Placement, Size};
use docarc_picture::{EMF, JPEG, PICT, PNG, WMF};

use super::Writer;
use super::markup::Markup;

impl Writer<'_> {
    pub(super) fn attachment(&mut self, attachment: &Attachment) {
        if attachment.data.is_empty() && attachment.url.is_some() {
            self.out.text(&attachment.alt_text);
            return self.report.lose(LossKind::Attachment, "pictures that are only linked");
        }
        if self.attached.is_some() { self.attached_file(attachment) } else { self.embedded_picture(attachment) }
    }

    fn attached_file(&mut self, attachment: &Attachment) {
        let Some(attached) = &mut self.attached else { return };
        let name =
            attached.add(&attachment.name, docarc_picture::extension(&attachment.media_type), attachment.data.clone());
        let size = docarc_picture::shown_size(attachment);
        self.out
            .raw(r"{{\NeXTGraphic")
            .text(name)
            .text(" ")
            .twips(r"\width", size.width)
            .twips(r"\height", size.height);
        self.out.raw("\n}").placeholder().raw("}");
        self.report.lose_many(
            LossKind::Formatting,
            "cropping of pictures",
            (attachment.crop != Crop::default()).into(),
        );
        self.report.lose_many(
            LossKind::Layout,
            "text flow around pictures",
            (attachment.placement != Placement::Inline).into(),
        );
        self.report.lose_many(LossKind::Text, "descriptions of pictures", (!attachment.alt_text.is_empty()).into());
    }

    fn embedded_picture(&mut self, attachment: &Attachment) {
        let Some((kind, data)) = docarc_picture::in_accepted_type(attachment, &[PNG, JPEG, EMF, WMF, PICT]) else {
            return self.report.lose(LossKind::Attachment, "attachments that only RTFD can hold");
        };
        let (size, out) = (docarc_picture::shown_size(attachment), &mut self.out);
        let floats = attachment.placement != Placement::Inline;
        if floats {
            out.raw(r"{\shp{\*\shpinst\shpleft0\shptop0")
                .twips(r"\shpright", size.width)
                .twips(r"\shpbottom", size.height);
            out.raw(r"\shpbxcolumn\shpbxignore\shpbypara\shpbyignore\shpwr2\shpwrk0");
            let side = if attachment.placement == Placement::Right { "3" } else { "1" };
            for (name, value) in
                [("shapeType", "75"), ("posh", side), ("posrelh", "2"), ("posrelv", "2"), ("fLine", "0")]
            {
                shape_property(name, value, out);
            }
            out.raw(r"{\sp{\sn pib}{\sv");
        }
        out.raw(r"{\pict");
        if !attachment.alt_text.is_empty() {
            shape_property("wzDescription", &attachment.alt_text, out.raw(r"{\*\picprop"));
            out.raw("}");
        }
        let whole = crop(size, attachment.crop, out);
        let hundredths_of_millimetres = |length: Length| (length.points() * 2540.0 / 72.0) as usize;
        let metafile = (hundredths_of_millimetres(whole.width), hundredths_of_millimetres(whole.height));
        let (width, height) = docarc_picture::pixel_size(&data).unwrap_or(metafile);
        out.word(r"\picw", width)
            .word(r"\pich", height)
            .twips(r"\picwgoal", whole.width)
            .twips(r"\pichgoal", whole.height);
        match kind {
            JPEG => out.raw(r"\jpegblip").hex(&data),
            EMF => out.raw(r"\emfblip").hex(&data),
            WMF => out.raw(r"\wmetafile8").hex(docarc_picture::without_placeable_header(&data)),
            PICT => out.raw(r"\macpict").hex(&data[512..]),
            _ => out.raw(r"\pngblip").hex(&data),
        };
        out.raw("}").flag("}}}}", floats);
    }
}

/// Writes how much is cut off, and gives the size before that.
fn crop(shown: Size, crop: Crop, out: &mut Markup) -> Size {
    let whole = docarc_picture::uncropped_size(shown, crop);
    let sides = [
        (r"\piccropl", whole.width, crop.left),
        (r"\piccropr", whole.width, crop.right),
        (r"\piccropt", whole.height, crop.top),
        (r"\piccropb", whole.height, crop.bottom),
    ];
    for (word, extent, share) in sides.into_iter().filter(|side| side.2 != 0) {
        out.twips(word, extent.scaled(f64::from(share) / 1e5));
    }
    whole
}

pub(super) fn shape_property(name: &str, value: &str, out: &mut Markup) {
    out.raw(r"{\sp").group(r"\sn", name).group(r"\sv", value).raw("}");
}
