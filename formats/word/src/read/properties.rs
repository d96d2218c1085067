//! The document's properties.

use docarc_model::Timestamp;
use docarc_package::{Element, Xml};

use super::Reader;

impl Reader<'_> {
    /// DOCX's core and extended properties, or Word 2003's.
    pub(super) fn read_properties(&mut self, xml: &mut Xml<'_>, root: &Element<'_>) {
        let properties = &mut self.document.properties;
        while let Some(element) = xml.child(root) {
            let text = xml.text(&element).trim().to_owned();
            match element.name.to_ascii_lowercase().as_str() {
                "title" => properties.title = text,
                "subject" => properties.subject = text,
                "creator" | "author" => properties.author = text,
                "lastmodifiedby" | "lastauthor" => properties.editor = text,
                "description" => properties.comment = text,
                "category" => properties.category = text,
                "manager" => properties.manager = text,
                "company" => properties.company = text,
                "keywords" => properties.set_keywords(&text),
                "created" => properties.created = Timestamp::parse(&text),
                "modified" | "lastsaved" => properties.modified = Timestamp::parse(&text),
                _ => {}
            }
        }
    }

    pub(super) fn read_custom_properties(&mut self, xml: &mut Xml<'_>, root: &Element<'_>) {
        let properties = &mut self.document.properties;
        while let Some(element) = xml.child(root) {
            let name = element.attribute("name").map_or_else(|| unescape_name(element.name), Into::into);
            let value = xml.text(&element).trim().to_owned();
            // Word has no property of its own for this.
            if name == "Copyright" { properties.copyright = value } else { properties.custom.push((name, value)) }
        }
    }
}

/// Word 2003 makes a property's name an element's, with `_x0020_` for a space and so on.
fn unescape_name(name: &str) -> String {
    let mut pieces = name.split("_x");
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let escape = piece
            .split_once('_')
            .and_then(|(hex, rest)| Some((char::from_u32(u32::from_str_radix(hex, 16).ok()?)?, rest)));
        match escape {
            Some((character, rest)) => plain.extend([character].into_iter().chain(rest.chars())),
            None => plain.extend(["_x", piece]),
        }
    }
    plain
}
