//! The forms of a property list, and how to tell them apart.

use super::input::Input;
use super::{read_openstep, read_xml};

/// Enough for the licence that some text files start with.
const SNIFFED_LEN: usize = 64 * 1024;

/// The ways to store a property list.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form {
    /// `bplist00`.
    #[default]
    Binary,
    /// XML. It has no null and no sets, and other programs read its dates in whole seconds.
    Xml,
    /// The old text form. It has only strings, data, arrays and dictionaries.
    OpenStep,
    /// An OpenStep dictionary without its braces, as in `.strings` files.
    Strings,
    /// Indented JSON. What JSON lacks is an object with one key, such as `$data`.
    Json,
    /// The same JSON on one line.
    CompactJson,
}

impl Form {
    /// Tells the binary and XML forms from the first bytes of a file. `None` means that it is neither.
    pub fn detect(bytes: &[u8]) -> Option<Self> {
        if bytes.starts_with(b"bplist0") {
            Some(Self::Binary)
        } else {
            read_xml::looks_like_plist(bytes).then_some(Self::Xml)
        }
    }

    /// Like [`detect`](Self::detect), and also guesses the forms that have no signature.
    pub fn detect_any(bytes: &[u8]) -> Option<Self> {
        Self::detect(bytes).or_else(|| {
            let start = &bytes[..bytes.len().min(SNIFFED_LEN)];
            let text = Input::decode_roughly(start).text;
            let json = if text.trim_ascii().contains('\n') { Self::Json } else { Self::CompactJson };
            read_openstep::detect(&text).or(looks_like_json(text.trim_ascii()).then_some(json))
        })
    }

    /// What to tell the user if an XML or JSON list should be UTF-8, but is read in a detected encoding.
    pub fn encoding_warning(self, bytes: &[u8]) -> Option<String> {
        let is_unicode = matches!(self, Self::Xml | Self::Json | Self::CompactJson);
        let guess = is_unicode.then(|| Input::guessed_encoding(bytes))??;
        Some(format!("the text is not UTF-8, and was read as {guess}"))
    }
}

fn looks_like_json(text: &str) -> bool {
    let starts_value = |text: &str| {
        text.starts_with(|first: char| "\"[{-".contains(first) || first.is_ascii_digit())
            || ["true", "false", "null"].iter().any(|word| text.starts_with(word))
    };
    match text.split_at_checked(1).map(|(first, rest)| (first, rest.trim_ascii_start())) {
        Some(("{", rest)) => rest.starts_with(['"', '}']),
        Some(("[", rest)) => rest.starts_with(']') || starts_value(rest),
        Some(("\"", rest)) => rest.ends_with('"') && !rest.contains('\n'),
        _ => matches!(text, "true" | "false" | "null") || (starts_value(text) && text.parse::<f64>().is_ok()),
    }
}
