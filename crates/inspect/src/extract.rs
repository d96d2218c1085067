//! Finds the attachments and data in a view, and names them.

use docarc_codec::Result;
use docarc_kit::file_names::FileNames;
use docarc_picture as picture;

use crate::graph::Id;
use crate::load::Kind;
use crate::view::View;

/// Data that only spells out a part of a colour, a text's runs or the like.
const INTERNAL_KEYS: [&str; 8] =
    ["NSAttributeInfo", "NSCMYK", "NSComponents", "NSRGB", "NSRangeData", "NSWhite", "NS.mantissa", "NS.uuidbytes"];

/// A data value, as a file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Extracted<'a> {
    /// A safe name without any folder, which no other of the files has.
    pub name: String,
    /// Where it is in the archive.
    pub path: String,
    /// Its content.
    pub bytes: &'a [u8],
}

impl<'a> View<'a> {
    /// Each data value once. A file wrapper gives its files instead of itself.
    pub fn files(&self) -> Result<Vec<Extracted<'a>>> {
        let (graph, mut names, mut files, mut size) = (self.graph, FileNames::default(), Vec::new(), 0);
        for id in self.values(|_| false) {
            let Some(bytes) = graph.data(id).filter(|bytes| !bytes.is_empty()) else { continue };
            let kind = graph.opened(id).and_then(|_| Kind::detect(bytes));
            if kind == Some(Kind::Wrapper) || self.key(id).is_some_and(|key| INTERNAL_KEYS.contains(&key)) {
                continue;
            }
            let extension = match kind {
                Some(Kind::Plist(_)) => "plist",
                Some(Kind::Typedstream) => "typedstream",
                Some(Kind::Nib) => "nib",
                _ if bytes.starts_with(b"{\\rtf") => "rtf",
                _ => picture::extension(picture::media_type(bytes, "")),
            };
            let path = self.path(id);
            size += bytes.len() + path.len();
            graph.check_output(size)?;
            files.push(Extracted { name: names.claim(&self.wanted_name(id), extension), path, bytes });
        }
        Ok(files)
    }

    fn key(&self, id: Id) -> Option<&str> {
        self.home(id).and_then(|(parent, position)| self.graph.name(self.graph.edges(parent)[position].key))
    }

    fn wanted_name(&self, id: Id) -> String {
        let ancestors: Vec<Id> = std::iter::successors(Some(id), |&id| Some(self.home(id)?.0)).take(4).collect();
        let keys: Vec<&str> = ancestors.iter().filter_map(|&id| self.key(id)).collect();
        let sibling = |key| self.graph.string_at(*ancestors.get(1)?, key);
        let name = match keys[..] {
            ["WebResourceData", ..] if let Some(url) = sibling("WebResourceURL") => url
                .split(['?', '#'])
                .next()
                .and_then(|url| url.rsplit('/').next())
                .filter(|name| !name.is_empty())
                .unwrap_or("index.html"),
            ["data", number, kind, ..] if number.parse::<i16>().is_ok() => {
                return format!("{}-{number}", kind.trim().replace('/', "-"));
            }
            ["data", ..] if let Some(name) = sibling("name") => name,
            [key, ..] if !key.starts_with('$') => key,
            _ => "data",
        };
        name.chars().take(200).collect()
    }
}
