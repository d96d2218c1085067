//! Encodings that a file or its attribute names.

use crate::Encoding;

const HEAD: usize = 2048;

/// The encoding in a `com.apple.TextEncoding` value, such as `utf-8;134217984`. Either half may be missing.
pub(super) fn in_attribute(value: &str) -> Option<Encoding> {
    let (name, number) = value.trim_end_matches('\0').split_once(';').unwrap_or((value, ""));
    // The number comes first because it tells apart kinds that share a name.
    number.trim().parse().ok().and_then(Encoding::for_apple_number).or_else(|| Encoding::for_label(name))
}

/// The encoding in an XML declaration, a `@charset` rule, an editor's `coding:` line or a `meta` element.
pub(super) fn in_content(bytes: &[u8]) -> Option<Encoding> {
    let head = Encoding::ASCII.decode_lossy(&bytes[..bytes.len().min(HEAD)]).to_ascii_lowercase();
    let head = head.trim_start();
    let label = (head.strip_prefix("<?xml").and_then(|rest| value_of("encoding", rest.split('>').next()?)))
        .or_else(|| head.strip_prefix("@charset").map(first_label))
        .or_else(|| head.split(['\n', '\r']).filter(|line| !line.is_empty()).take(2).find_map(in_comment))
        .or_else(|| in_meta(head))?;
    // Emacs adds the line end to the name.
    let label = ["-unix", "-dos", "-mac"].into_iter().find_map(|end| label.strip_suffix(end)).unwrap_or(label);
    Encoding::for_label(label)
}

fn in_comment(line: &str) -> Option<&str> {
    let comment = ["#", "//", "/*", ";", "%", "--", "<!--"].into_iter().any(|mark| line.trim_start().starts_with(mark));
    (comment || line.contains("-*-") || line.contains("vim:"))
        .then(|| value_of("coding", line).or(value_of("fenc", line)))?
}

fn in_meta(head: &str) -> Option<&str> {
    let tags = head.starts_with('<').then(|| head.split("<meta").skip(1))?;
    tags.filter_map(|tag| tag.split('>').next()).find_map(|tag| value_of("charset", tag))
}

fn value_of<'a>(key: &str, text: &'a str) -> Option<&'a str> {
    text.split(key).skip(1).find_map(|rest| rest.trim_start().strip_prefix([':', '='])).map(first_label)
}

fn first_label(text: &str) -> &str {
    let text = text.trim_start_matches([' ', '\t', '"', '\'']);
    text.split(|character: char| !character.is_ascii_alphanumeric() && !"-_.".contains(character)).next().unwrap_or("")
}
