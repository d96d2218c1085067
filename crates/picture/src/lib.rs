//! Recognises, measures and re-encodes pictures. Internal to docarc.

mod bitmap;
mod media_type;
mod metafile;
mod pict;
mod size;

pub use bitmap::{bmp_from_dib, to_png};
use docarc_model::{Attachment, Bytes};
pub use media_type::{BMP, EMF, GIF, JPEG, PICT, PNG, SVG, TIFF, WEBP, WMF, extension, media_type};
pub use metafile::{placeable_wmf, without_placeable_header};
pub use size::{natural_size, pixel_size, shown_size, uncropped_size};

/// The kinds of picture that browsers show.
pub const WEB_TYPES: &[&str] = &[PNG, JPEG, GIF, SVG, WEBP];

/// An attachment whose media type is told from its content, or else from its name.
pub fn attachment(name: impl Into<String>, data: impl Into<Bytes>) -> Attachment {
    let (name, data) = (name.into(), data.into());
    let media_type = media_type(&data, &name);
    Attachment::new(name, media_type, data)
}

/// A picture that its document gives no name, named like `picture3.png`. `None` if the data is no known picture.
pub fn numbered_picture(number: usize, data: impl Into<Bytes>) -> Option<Attachment> {
    let mut picture = attachment("", data);
    picture.name = format!("picture{number}.{}", extension(&picture.media_type));
    picture.is_picture().then_some(picture)
}

/// A picture's media type and bytes for a format that takes only the `accepted` types, among them PNG.
/// `None` if it is of another type that cannot become PNG.
pub fn in_accepted_type(attachment: &Attachment, accepted: &[&'static str]) -> Option<(&'static str, Bytes)> {
    let actual = media_type(&attachment.data, "");
    if accepted.contains(&actual) {
        return Some((actual, attachment.data.clone()));
    }
    to_png(&attachment.data).map(|png| (PNG, png.into()))
}
