//! Gives each distinct set of declarations one class, or a `style` attribute.

use std::rc::Rc;

use docarc_codec::CssMode;
use rustc_hash::FxHashMap;

use super::escape::put;

pub(super) struct Classes {
    mode: CssMode,
    /// The rules of the style sheet.
    pub(super) sheet: String,
    /// The attributes, by description and declarations.
    known: FxHashMap<String, Rc<str>>,
    /// Each name, with the last number that was tried after it.
    names: FxHashMap<String, usize>,
}

impl Classes {
    pub(super) fn new(mode: CssMode) -> Self {
        // Classes that mean something to readers.
        let names = ["footnotes", "footnote-ref", "footnote-back", "footnote-backref", "footnoteref"];
        let names = names.into_iter().map(|name| (name.to_owned(), 1)).collect();
        Self { mode, sheet: String::new(), known: FxHashMap::default(), names }
    }

    /// An attribute with a space before it, or nothing. `declarations` must be safe in an attribute.
    pub(super) fn attribute(&mut self, description: &str, declarations: &str) -> Rc<str> {
        let declarations = declarations.trim_end_matches(';');
        let key = format!("{description}{{{declarations}");
        if let Some(known) = self.known.get(&key) {
            return known.clone();
        }
        let attribute: Rc<str> = match self.mode {
            _ if declarations.is_empty() => "".into(),
            CssMode::None => "".into(),
            CssMode::Inline => format!(" style=\"{declarations}\"").into(),
            _ => {
                let name = self.claim(description);
                put!(self.sheet, ".{name}{{{declarations}}}\n");
                format!(" class=\"{name}\"").into()
            }
        };
        self.known.insert(key, attribute.clone());
        attribute
    }

    fn claim(&mut self, description: &str) -> String {
        let words = description.split(|letter: char| !letter.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
        let mut stem = words.take(5).collect::<Vec<_>>().join("-").to_ascii_lowercase();
        stem.truncate(40);
        if !stem.starts_with(|letter: char| letter.is_ascii_alphabetic()) {
            stem.insert_str(0, if stem.is_empty() { "text" } else { "text-" });
        }
        let mut name = stem.clone();
        while self.names.contains_key(&name) {
            name = format!("{stem}-{}", self.names.entry(stem.clone()).and_modify(|last| *last += 1).or_insert(1));
        }
        self.names.insert(name.clone(), 1);
        name
    }
}
