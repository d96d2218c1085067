//! What a page's bytes tell before it is parsed: whether it is HTML, and its encoding.

use docarc_codec::{Confidence, ReadOptions, Source};
use docarc_encoding::{Detector, Encoding};
use memchr::{memchr, memmem};

const HEAD_BYTES: usize = 8192;

pub(crate) fn recognize(source: &Source) -> Confidence {
    const DOCUMENT_TAGS: &str = "html head body title meta frameset";
    const FRAGMENT_TAGS: &str = "p div span table h1 h2 h3 h4 ul ol dl a b i br img font style script link center \
        pre blockquote section article main header nav strong em base form";
    let head = &source.bytes[..source.bytes.len().min(HEAD_BYTES)];
    let encoding = Encoding::for_mark(head).unwrap_or(Encoding::UTF_8);
    let head = encoding.decode_lossy(head);
    let named = source.has_extension(crate::FORMAT.extensions);
    // Markdown may open with HTML, and a text file may be about it.
    let named_otherwise = source.has_extension(&["md", "markdown", "mdown", "mkd", "txt", "text"]);
    let tag = first_tag(head.trim_start_matches('\u{feff}')).to_ascii_lowercase();
    let among = |tags: &str| tags.split(' ').any(|known| known == tag);
    if source.members.is_some() {
        Confidence::No
    } else if among(DOCUMENT_TAGS) && !source.has_extension(&["md", "markdown"]) {
        Confidence::Certain
    } else if among(FRAGMENT_TAGS) && !named_otherwise {
        Confidence::Likely
    } else if named && (!head.contains('\0') || head.starts_with("<\0") || head.starts_with("\0<")) {
        Confidence::Possible
    } else {
        Confidence::No
    }
}

/// The name of the document type or first element, if no text comes before it.
fn first_tag(mut text: &str) -> &str {
    loop {
        let Some(rest) = text.trim_start().strip_prefix('<') else { return "" };
        let end = match rest.as_bytes() {
            [b'!', b'-', b'-', ..] => "-->",
            [b'?', ..] => ">",
            _ => {
                let doctype = starts_with(rest.as_bytes(), b"!doctype");
                let name = if doctype { rest[8..].trim_start() } else { rest };
                return name.split([' ', '\t', '\r', '\n', '>', '/']).next().unwrap_or("");
            }
        };
        text = rest.split_once(end).map_or("", |(_, after)| after);
    }
}

fn starts_with(bytes: &[u8], prefix: &[u8]) -> bool {
    bytes.get(..prefix.len()).is_some_and(|start| start.eq_ignore_ascii_case(prefix))
}

fn find(bytes: &[u8], word: &[u8]) -> Option<usize> {
    bytes.windows(word.len()).position(|window| window.eq_ignore_ascii_case(word))
}

/// The WHATWG prescan. It goes on past the first kilobyte, because browsers start again when they meet a late `meta`.
pub fn declared_encoding(bytes: &[u8]) -> Option<Encoding> {
    match bytes {
        [b'<', 0, 1..=127, 0, ..] => Encoding::for_label("utf-16le"),
        [0, b'<', 0, 1..=127, ..] => Encoding::for_label("utf-16be"),
        _ => scan_for_meta(&bytes[..bytes.len().min(1 << 20)]).or_else(|| {
            let declaration = bytes.strip_prefix(b"<?xml")?;
            labelled(value_after(&declaration[..memchr(b'>', declaration)?], b"encoding")?)
        }),
    }
}

/// The declared encoding, unless an editor has saved the page into or out of UTF-8 and left the declaration alone.
pub(crate) fn believed_encoding(source: &Source, declared: Encoding, options: &ReadOptions) -> Encoding {
    /// Fewer characters of most encodings can be UTF-8 by chance.
    const TELLING: usize = 8;
    let bytes = &source.bytes[..];
    if options.encoding.is_some() || Encoding::for_mark(bytes).is_some() {
        return declared;
    }
    if !declared.is_unicode() {
        let least = if declared == Encoding::WINDOWS_1252 { 1 } else { TELLING };
        let is_telling = |text: &str| text.chars().filter(|letter| !letter.is_ascii()).nth(least - 1).is_some();
        return if str::from_utf8(bytes).is_ok_and(is_telling) { Encoding::UTF_8 } else { declared };
    }
    // A page that is cut off inside a character is still UTF-8.
    if declared != Encoding::UTF_8 || str::from_utf8(bytes).err().is_none_or(|error| error.error_len().is_none()) {
        return declared;
    }
    let found = Detector::new().with_candidates(&options.candidates).detect(bytes);
    let is_sound = !found.binary && found.encoding.decode_with(bytes, &options.japanese).1 == 0;
    if is_sound { found.encoding } else { declared }
}

fn scan_for_meta(mut rest: &[u8]) -> Option<Encoding> {
    loop {
        rest = &rest[memchr(b'<', rest)? + 1..];
        if rest.starts_with(b"!--") {
            rest = &rest[1 + memmem::find(&rest[1..], b"-->")?..];
        } else if rest.first()?.is_ascii_alphabetic() {
            let name = take_until(&mut rest, |byte| matches!(byte, b'>' | b'/') || byte.is_ascii_whitespace());
            let attributes = std::iter::from_fn(|| next_attribute(&mut rest));
            if !name.eq_ignore_ascii_case(b"meta") {
                attributes.for_each(drop);
            } else if let Some(encoding) = meta_encoding(attributes) {
                return Some(encoding);
            }
            if name.eq_ignore_ascii_case(b"script") {
                rest = &rest[find(rest, b"</script")?..];
            }
        }
    }
}

/// Whether the first markup in these bytes is a tag with more than this many attributes.
pub fn has_more_attributes(bytes: &[u8], most: usize) -> bool {
    let opens =
        |pair: &[u8]| pair[0] == b'<' && (pair[1].is_ascii_alphabetic() || matches!(pair[1], b'/' | b'!' | b'?'));
    let Some(mut rest) = bytes.windows(2).position(opens).map(|at| &bytes[at + 1..]) else { return false };
    // The tag's name counts as the first.
    !matches!(rest[0], b'!' | b'?') && std::iter::from_fn(|| next_attribute(&mut rest)).nth(most + 1).is_some()
}

fn meta_encoding<'a>(attributes: impl Iterator<Item = (&'a [u8], &'a [u8])>) -> Option<Encoding> {
    let (mut charset, mut content, mut pragma) = (None, None, false);
    for (name, value) in attributes {
        match name.to_ascii_lowercase().as_slice() {
            b"charset" => charset = charset.or(Some(value)),
            b"content" => content = content.or(value_after(value, b"charset")),
            b"http-equiv" => pragma = value.eq_ignore_ascii_case(b"content-type"),
            _ => {}
        }
    }
    labelled(charset.or(content.filter(|_| pragma))?)
}

fn labelled(label: &[u8]) -> Option<Encoding> {
    let label = std::str::from_utf8(label).ok()?.trim();
    let encoding = Encoding::for_web_label(label).or_else(|| Encoding::for_label(label))?;
    // A declaration that could be read as ASCII is not in UTF-16.
    Some(if encoding.is_unicode() { Encoding::UTF_8 } else { encoding })
}

fn value_after<'a>(text: &'a [u8], key: &[u8]) -> Option<&'a [u8]> {
    let mut rest = text[find(text, key)? + key.len()..].trim_ascii_start().strip_prefix(b"=")?;
    let is_edge = |byte: u8| matches!(byte, b'"' | b'\'' | b';') || byte.is_ascii_whitespace();
    take_until(&mut rest, |byte| !is_edge(byte));
    Some(take_until(&mut rest, is_edge))
}

fn next_attribute<'a>(rest: &mut &'a [u8]) -> Option<(&'a [u8], &'a [u8])> {
    take_until(rest, |byte| byte != b'/' && !byte.is_ascii_whitespace());
    rest.first().filter(|&&byte| byte != b'>')?;
    let name = take_until(rest, |byte| matches!(byte, b'=' | b'/' | b'>') || byte.is_ascii_whitespace());
    let Some(value) = rest.trim_ascii_start().strip_prefix(b"=") else { return Some((name, b"")) };
    *rest = value.trim_ascii_start();
    let &[quote @ (b'"' | b'\''), ..] = *rest else {
        return Some((name, take_until(rest, |byte| byte == b'>' || byte.is_ascii_whitespace())));
    };
    *rest = &rest[1..];
    let value = take_until(rest, |byte| byte == quote);
    *rest = rest.get(1..)?;
    Some((name, value))
}

fn take_until<'a>(rest: &mut &'a [u8], stop: impl Fn(u8) -> bool) -> &'a [u8] {
    let (taken, after) = rest.split_at(rest.iter().position(|&byte| stop(byte)).unwrap_or(rest.len()));
    *rest = after;
    taken
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_real_declarations_count() {
        let declared = |page: &str| declared_encoding(page.as_bytes());
        let koi8 = Encoding::for_label("koi8-r");
        assert_eq!(declared("<!-- <meta charset=big5> --><a title='<meta charset=big5>'><META charset=koi8-r>"), koi8);
        assert_eq!(declared("<meta content='text/html; charset = koi8-r' http-equiv=Content-Type>"), koi8);
        assert_eq!(declared(&format!("{}<meta charset='koi8-r'>", "<p>late".repeat(500))), koi8);
        assert_eq!(declared("<?xml version='1.0' encoding='KOI8-R'?><html>"), koi8);
        assert_eq!(declared("<meta name=topic content='charset=koi8-r'>"), None);
        assert_eq!(declared("<meta charset=utf-16>"), Some(Encoding::UTF_8));
    }

    #[test]
    fn content_decides_before_the_name() {
        let judge = |name, text| recognize(&Source::new(name, text));
        assert_eq!(judge("a.doc", "<?xml version='1.0'?><!-- c --><!DOCTYPE html>"), Confidence::Certain);
        assert_eq!(judge("", "<p class=a>text"), Confidence::Likely);
        assert_eq!(judge("a.md", "<p align=center>"), Confidence::No);
        assert_eq!(judge("a.htm", "text first"), Confidence::Possible);
        assert_eq!(judge("a", "<?xml version='1.0'?><plist>"), Confidence::No);
    }
}
