//! The pictures in a resource fork.

use docarc_codec::{LossKind, Report};
use docarc_model::Attachment;

/// A PICT file starts with so many unused bytes, which a resource lacks.
const FILE_HEADER: usize = 512;
const OBJECT_HEADER: usize = 24;

/// A picture as PNG if it is a bitmap, and otherwise as a PICT file.
pub(crate) fn attachment(resource: &[u8], number: usize, report: &mut Report) -> Attachment {
    let file = [&[0; FILE_HEADER], resource].concat();
    let size = docarc_picture::natural_size(&file);
    let mut picture = match docarc_picture::to_png(&file) {
        Some(png) => Attachment::new(format!("picture{number}.png"), docarc_picture::PNG, png),
        None => {
            report.lose(LossKind::Object, "the look of QuickDraw drawings, which stay attached as PICT files");
            Attachment::new(format!("picture{number}.pct"), docarc_picture::PICT, file)
        }
    };
    picture.size = size;
    picture
}

/// The pictures in a `SOUP` resource, where Tex-Edit keeps its objects, with their offsets in the text.
pub(crate) fn in_soup<'a>(mut soup: &'a [u8], report: &mut Report) -> Vec<(usize, &'a [u8])> {
    let mut pictures = Vec::new();
    while let Some(header) = soup.split_off(..OBJECT_HEADER) {
        let number = |at: usize| header[at..at + 4].iter().fold(0, |number, &byte| number << 8 | usize::from(byte));
        match soup.split_off(..number(12)) {
            Some(data) if &header[4..8] == b"PICT" => pictures.push((number(0), data)),
            Some(_) => report.lose(LossKind::Object, "sounds and other objects"),
            None => break,
        }
    }
    report.lose_many(LossKind::Damage, "objects that are cut off", (!soup.is_empty()).into());
    pictures
}
