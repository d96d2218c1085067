//! Recognises OpenDocument files, and refuses those that are no text documents.

use docarc_codec::{Confidence, Error, Limits, Result};
use docarc_package::{XmlText, Zip, is_zip};
use memchr::memmem;

const FAMILIES: [&str; 2] = ["application/vnd.oasis.opendocument.", "application/vnd.sun.xml."];

pub(crate) fn recognize_package(bytes: &[u8]) -> Confidence {
    if !is_zip(bytes) {
        return Confidence::No;
    }
    let first = bytes.get(30..).and_then(|member| member.strip_prefix(b"mimetype")).unwrap_or_default();
    if FAMILIES.iter().any(|family| first.starts_with(family.as_bytes())) {
        return Confidence::Certain;
    }
    // Zipping a package again by hand moves or compresses its first member.
    let has_content = memmem::find(bytes, b"content.xml").is_some()
        && Zip::open(bytes, &Limits::default()).is_ok_and(|zip| zip.contains("content.xml"));
    if has_content { Confidence::Likely } else { Confidence::No }
}

pub(crate) fn recognize_flat(bytes: &[u8]) -> Confidence {
    let head = &bytes[..bytes.len().min(16 << 10)];
    if !head.iter().take(64).any(|&byte| byte == b'<') {
        return Confidence::No;
    }
    let text = XmlText::decode(head);
    let mut xml = text.parse(&Limits::default());
    let is_office = |uri: &str| uri.contains(":opendocument:xmlns:office:") || uri.ends_with("/2000/office");
    let is_flat = xml.root().is_ok_and(|root| {
        matches!(root.name, "document" | "document-content") && xml.namespace(&root).is_some_and(is_office)
    });
    if is_flat { Confidence::Certain } else { Confidence::No }
}

pub(super) fn check_package(zip: &Zip<'_>) -> Result<()> {
    let media_type = zip.read("mimetype")?.unwrap_or_default();
    let media_type = String::from_utf8_lossy(&media_type);
    if let Some(kind) = FAMILIES.iter().find_map(|family| media_type.trim().strip_prefix(family)) {
        check_kind(kind.split(['-', '.']).next().unwrap_or(kind))?;
    }
    let manifest = zip.read("META-INF/manifest.xml")?.unwrap_or_default();
    if memmem::find(&manifest, b":encryption-data").is_some() { Err(Error::encrypted()) } else { Ok(()) }
}

/// Refuses by the end of a media type, or by the name of the element in the body.
pub(super) fn check_kind(kind: &str) -> Result<()> {
    let name = match kind {
        "spreadsheet" | "calc" => "spreadsheet",
        "presentation" | "impress" => "presentation",
        "graphics" | "drawing" | "draw" => "drawing",
        "formula" | "math" => "formula",
        "database" | "base" => "database",
        "chart" => "chart",
        _ => return Ok(()),
    };
    Err(Error::unsupported(format!("it is an OpenDocument {name}, not a text document"))
        .with_hint("export it as text, HTML or PDF in the program that made it"))
}
