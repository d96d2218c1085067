//! Characters with their codes in an encoding.

use std::fmt::Write;

use docarc_encoding::Encoding;
use docarc_model::OBJECT;

/// A character of a text.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Coded {
    /// Its place in bytes.
    pub offset: usize,
    /// Its place in characters, from 1.
    pub column: usize,
    /// The character.
    pub character: char,
    /// Its bytes in hexadecimal, or nothing if the encoding lacks it.
    pub bytes: String,
}

/// Each character of a text, or only those that the encoding cannot hold.
pub fn codes(text: &str, encoding: Encoding, only_missing: bool) -> impl Iterator<Item = Coded> {
    let is_left_out =
        move |character| OBJECT.starts_with(character) || (only_missing && encoding.can_encode(character));
    let characters = text.char_indices().zip(1..).filter(move |((_, character), _)| !is_left_out(*character));
    characters.map(move |((offset, character), column)| {
        let mut bytes = String::new();
        for byte in encoding.encode(character.encode_utf8(&mut [0; 4])).unwrap_or_default().iter() {
            let _ = write!(bytes, "{}{byte:02X}", if bytes.is_empty() { "" } else { " " });
        }
        Coded { offset, column, character, bytes }
    })
}
