//! A run's attributes.

use docarc_archive::{Data, Encode, Encoded, Encoder, Error, ErrorKind, Result};
use docarc_codec::LossKind;
use docarc_kit::fonts::parse_postscript_name;
use docarc_model::{AttachmentId, CharStyle, CharStyleId, Color, Ligatures, Script, Strike, Underline};

use super::Writing;

/// What Cocoa assumes where a run has no font.
const DEFAULT_FAMILY: &str = "Helvetica";
const DEFAULT_SIZE: f64 = 12.0;
const SRGB: u8 = 7;

impl Writing<'_> {
    pub(super) fn char_attributes(&mut self, id: CharStyleId) -> Result<Vec<(&'static str, Encoded)>> {
        if let Some(entries) = self.known.characters.get(&id) {
            return Ok(entries.clone());
        }
        let (styles, encoder) = (&self.document.styles, &mut self.encoder);
        let style = &styles[id];
        let mut entries = Vec::new();
        if style.font.is_some() || style.size.is_some() || style.bold || style.italic || style.code {
            let family =
                style.font.map_or(if style.code { "Courier" } else { DEFAULT_FAMILY }, |font| &styles[font].family);
            entries.push(("NSFont", font(encoder, family, style)?));
        }
        for (key, value) in [
            ("NSColor", style.color),
            ("NSBackgroundColor", style.background),
            ("NSUnderlineColor", style.underline_color),
        ] {
            entries.extend(value.map(|value| color(encoder, value)).transpose()?.map(|value| (key, value)));
        }
        for (key, value) in whole_numbers(style) {
            entries.push((key, value.encode(encoder)?));
        }
        for (key, length) in [("NSBaselineOffset", style.baseline), ("NSKern", style.kerning)] {
            if length.points() != 0.0 {
                entries.push((key, length.points().encode(encoder)?));
            }
        }
        if style.shadow {
            let offset =
                |encoder: &mut Encoder| encoder.put("NSShadowHoriz", &1.0).and(encoder.put("NSShadowVert", &-1.0));
            entries.push(("NSShadow", encoder.object(&["NSShadow"], offset)?));
        }
        if let Some(language) = style.language {
            entries.push(("NSLanguage", styles[language].encode(encoder)?));
        }
        if let Some(link) = style.link {
            let parts = |encoder: &mut Encoder| {
                encoder.put("NS.base", &None::<&str>).and(encoder.put("NS.relative", &styles[link]))
            };
            entries.push(("NSLink", encoder.object(&["NSURL"], parts)?));
        }
        if style.underline == Underline::Wave {
            self.report.lose(LossKind::Formatting, "wavy underlines, which became straight");
        }
        self.known.characters.insert(id, entries.clone());
        Ok(entries)
    }

    pub(super) fn attachment(&mut self, id: AttachmentId) -> Result<Encoded> {
        let attachment = &self.document[id];
        if attachment.size.is_some() || !attachment.alt_text.is_empty() {
            self.report.lose(LossKind::Formatting, "shown sizes and alternative text of attachments");
        }
        let address = attachment.data.as_ptr().addr();
        if let Some(&encoded) = self.known.files.get(&address) {
            return Ok(encoded);
        }
        let extension = docarc_picture::extension(&attachment.media_type);
        let name = docarc_kit::file_names::FileNames::default().claim(&attachment.name, extension);
        let flat = Data(wrapped_file(&name, &attachment.data)?);
        let wrapper = self.encoder.object(&["NSFileWrapper"], |encoder| encoder.put("NSFileWrapperData", &flat))?;
        let encoded = self.encoder.object(&["NSTextAttachment"], |encoder| encoder.put("NSFileWrapper", &wrapper))?;
        self.known.files.insert(address, encoded);
        Ok(encoded)
    }
}

fn whole_numbers(style: &CharStyle) -> impl Iterator<Item = (&'static str, i32)> {
    let underline = match style.underline {
        Underline::None => None,
        Underline::Thick => Some(2),
        Underline::Double => Some(9),
        Underline::Dotted => Some(0x101),
        Underline::Dashed => Some(0x201),
        Underline::DashDot => Some(0x301),
        Underline::DashDotDot => Some(0x401),
        Underline::Words => Some(0x8001),
        _ => Some(1),
    };
    let attributes = [
        ("NSUnderline", underline),
        (
            "NSStrikethrough",
            (style.strike != Strike::None).then_some(if style.strike == Strike::Double { 9 } else { 1 }),
        ),
        ("NSSuperScript", (style.script != Script::Normal).then_some(if style.script == Script::Sub { -1 } else { 1 })),
        (
            "NSLigature",
            (style.ligatures != Ligatures::Standard).then_some(if style.ligatures == Ligatures::All { 2 } else { 0 }),
        ),
        ("NSStrokeWidth", style.outline.then_some(3)),
    ];
    attributes.into_iter().filter_map(|(key, value)| Some((key, value?)))
}

fn font(encoder: &mut Encoder, family: &str, style: &CharStyle) -> Result<Encoded> {
    encoder.object(&["NSFont"], |encoder| {
        encoder.put("NSName", &postscript_name(family, style.bold, style.italic))?;
        encoder.put("NSSize", &style.size.map_or(DEFAULT_SIZE, |size| size.points()))?;
        encoder.put("NSfFlags", &16)
    })
}

/// Cocoa finds a plain face by its family's name too, but any other only by its PostScript name.
fn postscript_name(family: &str, bold: bool, italic: bool) -> String {
    let named = parse_postscript_name(family);
    let (bold, italic) = (bold && !named.bold, italic && !named.italic);
    if !bold && !italic {
        return family.to_owned();
    }
    let (infix, slant, suffix) = match family {
        "Helvetica" | "Courier" => ("-", "Oblique", ""),
        "Arial" => ("-", "Italic", "MT"),
        "Times New Roman" | "Courier New" => ("PS-", "Italic", "MT"),
        _ => (if family.contains('-') { "" } else { "-" }, "Italic", ""),
    };
    [&*family.replace(' ', ""), infix, if bold { "Bold" } else { "" }, if italic { slant } else { "" }, suffix].concat()
}

/// In sRGB, with the same numbers for readers that know no colour spaces.
pub(super) fn color(encoder: &mut Encoder, color: Color) -> Result<Encoded> {
    let [red, green, blue] = [color.red, color.green, color.blue].map(|part| f32::from(part) / 255.0);
    encoder.object(&["NSColor"], |encoder| {
        encoder.put("NSColorSpace", &1)?;
        encoder.put_bytes("NSRGB", format!("{red} {green} {blue}\0").as_bytes())?;
        encoder.put_bytes("NSComponents", format!("{red} {green} {blue} 1").as_bytes())?;
        encoder.put_with("NSCustomColorSpace", |encoder| {
            encoder.object(&["NSColorSpace"], |encoder| encoder.put("NSID", &SRGB))
        })
    })
}

/// A serialized wrapper around one file: its content as `..`, its name twice, and the record that says so as `.`.
fn wrapped_file(name: &str, content: &[u8]) -> Result<Vec<u8>> {
    const DATA: usize = 1;
    const DIRECTORY: usize = 3;
    const SINGLE_FILE_RECORD: [usize; 4] = [0, 0o666, 2, 1];
    if content.len() >= 1 << 30 {
        return Err(Error::new(ErrorKind::Unsupported, "an attachment in an archive cannot have 1 GiB"));
    }
    let numbers = |values: &[usize]| values.iter().flat_map(|&value| (value as u32).to_le_bytes()).collect::<Vec<u8>>();
    let record = [&numbers(&[1, 2])[..], b"..", &numbers(&[16]), &numbers(&SINGLE_FILE_RECORD)].concat();
    let name = name.as_bytes();
    let children = [("..", content), ("__@PreferredName@__", name), ("__@UTF8PreferredName@__", name), (".", &record)];
    let mut out = [&b"rtfd"[..], &numbers(&[0, DIRECTORY, children.len()])].concat();
    children.iter().for_each(|(key, _)| out.extend([&numbers(&[key.len()]), key.as_bytes()].concat()));
    out.extend(numbers(&children.map(|(_, bytes)| 8 + bytes.len())));
    children.iter().for_each(|&(_, bytes)| out.extend([&numbers(&[DATA, bytes.len()]), bytes].concat()));
    Ok(out)
}

#[cfg(test)]
mod tests {
    use super::postscript_name;

    #[test]
    fn faces_get_the_names_that_macos_knows() {
        assert_eq!(postscript_name("Helvetica", true, true), "Helvetica-BoldOblique");
        assert_eq!(postscript_name("Times New Roman", false, true), "TimesNewRomanPS-ItalicMT");
        assert_eq!(postscript_name("Helvetica Neue", true, false), "HelveticaNeue-Bold");
        assert_eq!(postscript_name("Avenir-Demibold", true, false), "Avenir-Demibold");
    }
}
