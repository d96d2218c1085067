//! A typedstream's values have no keys. This gives those of known classes the keys that a keyed archive would have.

use docarc_codec::Result;

use super::Loader;
use crate::graph::{Edge, Id, Shape, Value};

type Fields = Vec<(&'static str, Id)>;

impl Loader<'_> {
    /// Fills an object. The values that have no known meaning are numbered, as `$0`, `$1` and so on.
    pub(super) fn fill_typed(&mut self, id: Id, values: &[Id]) -> Result<()> {
        let mut rest = values;
        let known = if self.options.raw { Vec::new() } else { self.known_fields(id, &mut rest)? };
        let mut edges = self.named(&known);
        for (index, &value) in rest.iter().enumerate() {
            edges.push(Edge { key: self.graph.intern(&format!("${index}")), value });
        }
        self.fill(id, Shape::Object, &edges)
    }

    fn count(&self, id: Id) -> Option<usize> {
        if let Value::Integer(count) = self.graph.value(id) { count.try_into().ok() } else { None }
    }

    /// Takes the values that it knows from the front.
    fn known_fields(&mut self, id: Id, values: &mut &[Id]) -> Result<Fields> {
        let Some((&first, others)) = values.split_first() else { return Ok(Vec::new()) };
        let count = self.count(first);
        let (skipped, keys): (usize, &[&str]) = match (self.graph.base_class(id).unwrap_or_default(), count) {
            ("NSString", None) => (0, &["NS.string"]),
            ("NSData", Some(_)) => (1, &["NS.data"]),
            ("NSDate", None) => (0, &["NS.time"]),
            ("NSNumber", None) => (1, &["NS.number"]),
            ("NSValue", None) => (0, &["NS.type", "NS.value"]),
            ("NSURL", Some(0)) => (1, &["NS.relative"]),
            ("NSURL", Some(_)) => (1, &["NS.base", "NS.relative"]),
            ("NSFileWrapper", None) => (0, &["NSFileWrapperData"]),
            ("NSTextAttachment", Some(_)) => (0, &["NSFlags", "NSFileWrapper"]),
            ("NSTextTab", Some(_)) => (0, &["NSType", "NSLocation"]),
            ("NSParagraphStyle", Some(_)) => (0, &["NSAlignment", "NSLineBreakMode", "NSTabStops"]),
            ("NSColor", Some(1 | 2)) => (0, &["NSColorSpace", "NSRed", "NSGreen", "NSBlue", "NSAlpha"]),
            ("NSColor", Some(3 | 4)) => (0, &["NSColorSpace", "NSWhite", "NSAlpha"]),
            ("NSColor", Some(5)) => (0, &["NSColorSpace", "NSCyan", "NSMagenta", "NSYellow", "NSBlack", "NSAlpha"]),
            ("NSColor", Some(6)) => (0, &["NSColorSpace", "NSCatalogName", "NSColorName", "NSColor"]),
            ("NSFont", Some(_)) => return self.font(values),
            ("NSAttributedString", None) => {
                *values = others;
                return Ok(vec![("NSString", first), ("runs", self.runs(values)?)]);
            }
            ("NSArray" | "NSSet" | "NSOrderedSet", Some(count)) => {
                let items;
                (items, *values) = others.split_at(count.min(others.len()));
                return Ok(vec![("NS.objects", self.add_array(items)?)]);
            }
            ("NSDictionary", Some(count)) => {
                let entries;
                (entries, *values) = others.split_at(2 * count.min(others.len() / 2));
                let (keys, items): (Vec<Id>, Vec<Id>) =
                    entries.as_chunks().0.iter().map(|&[key, item]| (key, item)).unzip();
                return Ok(vec![("NS.keys", self.add_array(&keys)?), ("NS.objects", self.add_array(&items)?)]);
            }
            _ => (0, &[]),
        };
        let fields: Fields = keys.iter().copied().zip(values[skipped..].iter().copied()).collect();
        *values = &values[skipped + fields.len()..];
        Ok(fields)
    }

    /// The name is in a small property list of its own: a kind, a length, and the characters.
    fn font(&mut self, values: &mut &[Id]) -> Result<Fields> {
        let &[_, description, size, ref rest @ ..] = *values else { return Ok(Vec::new()) };
        let Some(name) = self.graph.data(description).and_then(font_name) else { return Ok(Vec::new()) };
        *values = rest;
        Ok(vec![("NSName", self.add(Value::String(&name))?), ("NSSize", size)])
    }

    /// Each run is a dictionary's number and a length. The dictionary follows if its number is new.
    fn runs(&mut self, values: &mut &[Id]) -> Result<Id> {
        let (mut dictionaries, mut runs) = (Vec::new(), Vec::new());
        while let &[number, length, ref rest @ ..] = *values
            && let (Some(number @ 1..), Some(_)) = (self.count(number), self.count(length))
        {
            *values = match rest.split_first() {
                _ if number <= dictionaries.len() => rest,
                Some((&new, rest)) if number == dictionaries.len() + 1 => {
                    dictionaries.push(new);
                    rest
                }
                _ => break,
            };
            runs.push(self.add_dictionary(&[("length", length), ("attributes", dictionaries[number - 1])])?);
        }
        self.add_array(&runs)
    }
}

fn font_name(description: &[u8]) -> Option<String> {
    let (head, rest) = description.split_first_chunk::<8>()?;
    let length = u32::from_le_bytes(*head.last_chunk()?) as usize;
    let (units, unit): (_, fn([u8; 2]) -> u16) = match rest.get(..length).filter(|name| name.len() <= 512)? {
        [0xFF, 0xFE, units @ ..] => (units, u16::from_le_bytes),
        [0xFE, 0xFF, units @ ..] => (units, u16::from_be_bytes),
        plain => return Some(super::old_text(plain).trim_end_matches('\0').to_owned()),
    };
    Some(String::from_utf16_lossy(&units.as_chunks().0.iter().map(|&pair| unit(pair)).collect::<Vec<_>>()))
}
