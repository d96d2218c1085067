//! Keeps text from being taken for markup or CSS.

use std::borrow::Cow;
use std::fmt::Write;

use docarc_encoding::Encoding;
use docarc_kit::scan;

/// Appends formatted text to a `String`, which cannot fail.
macro_rules! put {
    ($out:expr, $($format:tt)*) => {{ let _ = ::std::fmt::Write::write_fmt(&mut $out, format_args!($($format)*)); }};
}
pub(super) use put;

/// Bytes that may start something that is not written as it is.
fn is_special(byte: u8) -> bool {
    (byte < b' ') | (byte == b'&') | (byte == b'<') | (byte == b'>') | (byte == 0x7f) | (byte == 0xef)
}

/// The text up to the first character that needs a look, that character, and the rest.
pub(super) fn split_at_special(text: &str) -> (&str, Option<char>, &str) {
    let (plain, rest) = text.split_at(scan::position(text.as_bytes(), is_special).unwrap_or(text.len()));
    let mut rest = rest.chars();
    (plain, rest.next(), rest.as_str())
}

/// Says whether a page can hold the character.
pub(super) fn push_char(out: &mut String, character: char) -> bool {
    match character {
        '&' => out.push_str("&amp;"),
        '<' => out.push_str("&lt;"),
        '>' => out.push_str("&gt;"),
        '\t' | '\n' => out.push(character),
        '\0'..='\u{1f}' | '\u{7f}' | '\u{fffe}' | '\u{ffff}' => return false,
        _ => out.push(character),
    }
    true
}

/// Text that is safe in an element and between double quotes.
pub(super) struct Escaped<'a>(pub(super) &'a str);

impl std::fmt::Display for Escaped<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let (mut escaped, mut text) = (String::with_capacity(self.0.len()), self.0);
        while !text.is_empty() {
            let (plain, special, rest) = split_at_special(text);
            escaped.push_str(plain);
            special.map(|character| push_char(&mut escaped, character));
            text = rest;
        }
        f.write_str(&if escaped.contains('"') { escaped.replace('"', "&quot;") } else { escaped })
    }
}

/// A CSS string that is safe in a `style` element and in a `style` attribute.
pub(super) struct CssString<'a> {
    pub(super) text: &'a str,
    /// Character references mean nothing in a `style` element.
    pub(super) ascii: bool,
}

impl std::fmt::Display for CssString<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_char('\'')?;
        for character in self.text.chars() {
            let risky = character.is_control() || "'\"\\<>&{};\u{fffe}\u{ffff}".contains(character);
            match risky || (self.ascii && !character.is_ascii()) {
                true => write!(f, "\\{:x} ", u32::from(character))?,
                false => f.write_char(character)?,
            }
        }
        f.write_char('\'')
    }
}

/// Puts character references in place of what an encoding lacks.
pub(super) fn with_references(text: &str, encoding: Encoding) -> Cow<'_, str> {
    if encoding.is_unicode() || text.is_ascii() {
        return text.into();
    }
    // Japanese tables put these where browsers see other characters.
    let disputed = |character| matches!(character, '¥' | '‾' | '〜' | '−' | '‖' | '—' | '¢' | '£' | '¬');
    let mut out = String::with_capacity(text.len());
    for character in text.chars() {
        match character.is_ascii() || (encoding.can_encode(character) && !disputed(character)) {
            true => out.push(character),
            false => put!(out, "&#{};", u32::from(character)),
        }
    }
    out.into()
}
