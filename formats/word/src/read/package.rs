//! The parts of a package and the relationships between them.

use base64::Engine;
use docarc_codec::{Limits, Result};
use docarc_package::{Element, Xml, XmlText, Zip};
use percent_encoding::percent_decode_str;
use rustc_hash::FxHashMap;

pub(super) enum Package<'a> {
    Zipped(Zip<'a>),
    /// All the parts in one XML file, by their names in lower case.
    Flat(FxHashMap<String, FlatPart<'a>>),
}

pub(super) enum FlatPart<'a> {
    Xml(&'a str),
    Base64(&'a str),
}

pub(super) struct Relationship {
    /// The last word of its type, which is the same in strict files.
    kind: String,
    /// A part's name, or an address outside.
    pub(super) target: String,
    pub(super) external: bool,
}

#[derive(Default)]
pub(super) struct Relationships {
    all: Vec<Relationship>,
    by_id: FxHashMap<String, usize>,
}

impl Relationships {
    pub(super) fn get(&self, id: &str) -> Option<&Relationship> {
        self.by_id.get(id).map(|&position| &self.all[position])
    }

    pub(super) fn of_kind(&self, kind: &str) -> Option<&str> {
        self.all.iter().find(|found| found.kind == kind && !found.external).map(|found| found.target.as_str())
    }
}

impl<'a> Package<'a> {
    pub(super) fn flat(xml: &mut Xml<'a>, root: &Element<'a>) -> Self {
        let mut parts = FxHashMap::default();
        while let Some(part) = xml.child(root) {
            let (Some(name), Some(data)) = (part.attribute("name"), xml.child(&part)) else { continue };
            let kind = if data.name == "xmlData" { FlatPart::Xml } else { FlatPart::Base64 };
            parts.insert(name.trim_start_matches('/').to_lowercase(), kind(xml.skip(&data)));
        }
        Self::Flat(parts)
    }

    pub(super) fn contains(&self, name: &str) -> bool {
        match self {
            Self::Zipped(zip) => zip.contains(name),
            Self::Flat(parts) => parts.contains_key(&name.to_lowercase()),
        }
    }

    pub(super) fn bytes(&self, name: &str) -> Result<Option<Vec<u8>>> {
        match self {
            Self::Zipped(zip) if zip.contains(name) => zip.read(name),
            Self::Zipped(zip) => zip.read(&percent_decode_str(name).decode_utf8_lossy()),
            Self::Flat(parts) => Ok(parts.get(&name.to_lowercase()).and_then(|part| match part {
                FlatPart::Xml(text) => Some(text.as_bytes().to_vec()),
                FlatPart::Base64(text) => decode_base64(text),
            })),
        }
    }

    pub(super) fn text(&self, name: &str) -> Result<Option<XmlText<'static>>> {
        Ok(self.bytes(name)?.map(XmlText::from_vec))
    }

    /// Those of a part, or of the package for an empty name.
    pub(super) fn relationships(&self, part: &str, limits: &Limits) -> Result<Relationships> {
        let (folder, file) = part.split_at(part.rfind('/').map_or(0, |slash| slash + 1));
        let mut found = Relationships::default();
        let Some(text) = self.text(&format!("{folder}_rels/{file}.rels"))? else { return Ok(found) };
        let mut xml = text.parse(limits);
        while let Some(element) = xml.descendant(&Element::TOP) {
            let (Some(id), Some(target)) = (element.attribute("Id"), element.attribute("Target")) else { continue };
            let kind = element.raw_attribute("Type").and_then(|uri| uri.rsplit('/').next()).unwrap_or_default();
            let external = element.raw_attribute("TargetMode") == Some("External") || kind == "hyperlink";
            let target = if external { target.into_owned() } else { resolve(folder, &target) };
            found.by_id.insert(id.into_owned(), found.all.len());
            found.all.push(Relationship { kind: kind.to_owned(), target, external });
        }
        Ok(found)
    }
}

fn resolve(folder: &str, target: &str) -> String {
    let folder = if target.starts_with(['/', '\\']) { "" } else { folder };
    let mut path = Vec::new();
    for segment in folder.split('/').chain(target.split(['/', '\\'])) {
        match segment {
            "" | "." => {}
            ".." => _ = path.pop(),
            _ => path.push(segment),
        }
    }
    path.join("/")
}

pub(super) fn decode_base64(text: &str) -> Option<Vec<u8>> {
    let digits: Vec<u8> = text.bytes().filter(|byte| !byte.is_ascii_whitespace() && *byte != b'=').collect();
    // Word leaves stray bits in the last digit.
    let config = base64::engine::general_purpose::NO_PAD.with_decode_allow_trailing_bits(true);
    base64::engine::GeneralPurpose::new(&base64::alphabet::STANDARD, config).decode(digits).ok()
}
