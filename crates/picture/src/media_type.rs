//! Media types from content and names.
#![expect(missing_docs, reason = "the constants' names say it")]

pub const PNG: &str = "image/png";
pub const JPEG: &str = "image/jpeg";
pub const GIF: &str = "image/gif";
pub const TIFF: &str = "image/tiff";
pub const BMP: &str = "image/bmp";
pub const WEBP: &str = "image/webp";
pub const SVG: &str = "image/svg+xml";
pub const WMF: &str = "image/wmf";
pub const EMF: &str = "image/emf";
pub const PICT: &str = "image/x-pict";
const PDF: &str = "application/pdf";
const POSTSCRIPT: &str = "application/postscript";
const UNKNOWN: &str = "application/octet-stream";

/// The first row of a type gives its usual extension.
const EXTENSIONS: &[(&str, &str)] = &[
    (PNG, "png"),
    (JPEG, "jpg"),
    (JPEG, "jpeg"),
    (GIF, "gif"),
    (TIFF, "tiff"),
    (TIFF, "tif"),
    (BMP, "bmp"),
    (WEBP, "webp"),
    (SVG, "svg"),
    (WMF, "wmf"),
    (EMF, "emf"),
    (PICT, "pct"),
    (PICT, "pict"),
    ("image/heic", "heic"),
    ("image/avif", "avif"),
    ("image/x-icon", "ico"),
    (PDF, "pdf"),
    (POSTSCRIPT, "eps"),
    ("application/zip", "zip"),
    ("application/rtf", "rtf"),
    ("text/plain", "txt"),
    ("audio/mpeg", "mp3"),
    ("audio/mp4", "m4a"),
    ("audio/wav", "wav"),
    ("video/mp4", "mp4"),
    ("video/quicktime", "mov"),
];

/// The media type by signature, else by the name's extension, else `application/octet-stream`.
pub fn media_type(data: &[u8], name: &str) -> &'static str {
    let by_name = || {
        let (_, own) = name.rsplit_once('.')?;
        EXTENSIONS.iter().find(|(_, extension)| extension.eq_ignore_ascii_case(own)).map(|(known, _)| *known)
    };
    by_signature(data).or_else(by_name).unwrap_or(UNKNOWN)
}

/// The usual extension of a media type, without the dot.
pub fn extension(media_type: &str) -> &'static str {
    EXTENSIONS.iter().find(|(known, _)| *known == media_type).map_or("bin", |(_, extension)| extension)
}

fn by_signature(data: &[u8]) -> Option<&'static str> {
    let has = |at: usize, signature: &[u8]| data.get(at..).is_some_and(|rest| rest.starts_with(signature));
    Some(match data {
        [0x89, b'P', b'N', b'G', ..] => PNG,
        [0xff, 0xd8, 0xff, ..] => JPEG,
        [b'G', b'I', b'F', b'8', ..] => GIF,
        [b'I', b'I', 42, 0, ..] | [b'M', b'M', 0, 42, ..] => TIFF,
        [b'B', b'M', ..] if has(15, &[0, 0, 0]) => BMP,
        [b'R', b'I', b'F', b'F', ..] if has(8, b"WEBP") => WEBP,
        [0xd7, 0xcd, 0xc6, 0x9a, ..] | [1 | 2, 0, 9, 0, 0, 1 | 3, ..] => WMF,
        [1, 0, 0, 0, ..] if has(40, b" EMF") => EMF,
        [b'%', b'P', b'D', b'F', ..] => PDF,
        [b'%', b'!', b'P', b'S', ..] | [0xc5, 0xd0, 0xd3, 0xc6, ..] => POSTSCRIPT,
        _ if has(522, &[0, 0x11, 2, 0xff]) || (has(522, &[0x11, 1]) && has(0, &[0; 16])) => PICT,
        _ if is_svg(data) => SVG,
        _ => return None,
    })
}

fn is_svg(data: &[u8]) -> bool {
    let head = data[..data.len().min(1024)].trim_ascii_start();
    let head = head.strip_prefix(b"\xef\xbb\xbf").unwrap_or(head);
    head.starts_with(b"<") && head.windows(4).any(|window| window == b"<svg")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn content_beats_the_name() {
        assert_eq!(media_type(b"MM\0*....", "wrong.png"), TIFF);
        assert_eq!(media_type(b"....", "Clip.MOV"), "video/quicktime");
        assert_eq!(media_type(b"BMW notes and more text", ""), UNKNOWN);
    }
}
