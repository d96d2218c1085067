//! Splits XML into tags and text.
//!
//! The text is already known to be UTF-8 and nothing is checked for well-formedness, which makes this about twice as
//! fast as a general tokenizer. Word and OpenDocument files spend most of their reading time here.

use std::borrow::Cow;

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Token<'a> {
    Start {
        prefix: &'a str,
        name: &'a str,
        attributes: &'a str,
        is_empty: bool,
    },
    End,
    /// With its entities unresolved.
    Text(&'a str),
    CData(&'a str),
    /// The declarations in a document type's brackets.
    Declarations(&'a str),
    /// A comment, a processing instruction or a bare document type.
    Other,
}

/// The first token and its length. `None` at the end, and at markup that is never closed.
#[inline]
pub(crate) fn first_token(text: &str) -> Option<(Token<'_>, usize)> {
    match text.as_bytes() {
        [] => None,
        [b'<', b'/', rest @ ..] => Some((Token::End, rest.iter().position(|&byte| byte == b'>')? + 3)),
        [b'<', b'!' | b'?', ..] => special(text),
        [b'<', ..] => start_tag(text),
        bytes => {
            let length = memchr::memchr(b'<', bytes).unwrap_or(bytes.len());
            Some((Token::Text(&text[..length]), length))
        }
    }
}

#[inline]
fn start_tag(text: &str) -> Option<(Token<'_>, usize)> {
    let (bytes, mut name_start, mut at) = (text.as_bytes(), 1, 1);
    loop {
        match *bytes.get(at)? {
            b':' if name_start == 1 => name_start = at + 1,
            b'>' | b'/' | ..=b' ' => break,
            _ => {}
        }
        at += 1;
    }
    let name_end = at;
    loop {
        match *bytes.get(at)? {
            b'>' => break,
            quote @ (b'"' | b'\'') => at += 1 + bytes[at + 1..].iter().position(|&byte| byte == quote)?,
            _ => {}
        }
        at += 1;
    }
    let (prefix, name) = (&text[1..(name_start - 1).max(1)], &text[name_start..name_end]);
    Some((Token::Start { prefix, name, attributes: &text[name_end..at], is_empty: bytes[at - 1] == b'/' }, at + 1))
}

#[cold]
fn special(text: &str) -> Option<(Token<'_>, usize)> {
    let end_of = |closing: &str| text.find(closing).map(|at| at + closing.len());
    if let Some(data) = text.strip_prefix("<![CDATA[") {
        let content = &data[..data.find("]]>")?];
        return Some((Token::CData(content), content.len() + "<![CDATA[]]>".len()));
    }
    let length = if text.starts_with("<!--") {
        end_of("-->")?
    } else if text.starts_with("<?") {
        end_of("?>")?
    } else {
        let first = end_of(">")?;
        // A document type's own declarations stand in brackets.
        if let Some(open) = text[..first].find('[') {
            let close = open + text[open..].find(']')?;
            return Some((Token::Declarations(&text[open + 1..close]), close + text[close..].find('>')? + 1));
        }
        first
    };
    Some((Token::Other, length))
}

/// Text with LF for each line end, and with references resolved. One that XML itself does not define stays as it is.
#[inline]
pub(crate) fn unescape(raw: &str) -> Cow<'_, str> {
    if memchr::memchr2(b'&', b'\r', raw.as_bytes()).is_none() {
        raw.into()
    } else {
        resolve(&with_line_feeds(raw)).into()
    }
}

pub(crate) fn with_line_feeds(raw: &str) -> Cow<'_, str> {
    if raw.contains('\r') { raw.replace("\r\n", "\n").replace('\r', "\n").into() } else { raw.into() }
}

fn resolve(raw: &str) -> String {
    let mut pieces = raw.split('&');
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        match piece.split_once(';').and_then(|(name, rest)| Some((referenced(name)?, rest))) {
            Some((character, rest)) => {
                text.push(character);
                text.push_str(rest);
            }
            None => text.extend(["&", piece]),
        }
    }
    text
}

fn referenced(name: &str) -> Option<char> {
    match name {
        "lt" => Some('<'),
        "gt" => Some('>'),
        "amp" => Some('&'),
        "quot" => Some('"'),
        "apos" => Some('\''),
        _ => {
            let number = name.strip_prefix('#')?;
            char::from_u32(
                number.strip_prefix('x').map_or_else(|| number.parse(), |hex| u32::from_str_radix(hex, 16)).ok()?,
            )
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn brackets_in_quotes_comments_and_declarations_are_no_tags() {
        let mut rest = "<!DOCTYPE a [<!ENTITY e 'v'>] ><?pi >?><x:a v='/>'><!-- <b> --><![CDATA[<&>]]>é<b/></x:a >";
        let mut tokens = Vec::new();
        while let Some((token, length)) = first_token(rest) {
            tokens.push(token);
            rest = &rest[length..];
        }
        let start = |prefix, name, attributes, is_empty| Token::Start { prefix, name, attributes, is_empty };
        let expected = [
            start("x", "a", " v='/>'", false),
            Token::Other,
            Token::CData("<&>"),
            Token::Text("é"),
            start("", "b", "/", true),
        ];
        assert_eq!(
            (&tokens[..2], &tokens[2..7], &tokens[7..]),
            (&[Token::Declarations("<!ENTITY e 'v'>"), Token::Other][..], &expected[..], &[Token::End][..])
        );
    }

    #[test]
    fn only_written_line_ends_are_normalised() {
        assert_eq!(unescape("a\r\nb\r&#13;&amp;lt; & &own;"), "a\nb\n\r&lt; & &own;");
    }
}
