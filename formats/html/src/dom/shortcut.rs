//! Tokenizes plain text and well-formed tags by slicing, where html5ever goes character by character.
//! Anything else is left to html5ever.

use docarc_kit::scan;
use html5ever::data::NAMED_ENTITIES;
use html5ever::tendril::StrTendril;
use html5ever::tokenizer::{Tag, TagKind, Token};
use html5ever::{Attribute, LocalName, QualName, local_name, ns};

const LONGEST_TEXT: usize = 4096;
const MOST_ATTRIBUTES: usize = 32;

/// The attributes of the last start tag.
pub(super) type Attributes<'a> = Vec<(LocalName, &'a str)>;

pub(super) enum Simple<'a> {
    Text(&'a str),
    Character(char),
    Start { name: LocalName, self_closing: bool },
    End(LocalName),
}

impl<'a> Simple<'a> {
    /// Takes the token that `text` starts with, if it is a simple one.
    #[inline]
    pub(super) fn take(text: &mut &'a str, attributes: &mut Attributes<'a>) -> Option<Self> {
        let (token, rest) = match text.as_bytes().first()? {
            b'<' => tag(&text[1..], attributes)?,
            b'&' => reference(&text[1..])?,
            b'\r' => (Self::Character('\n'), text[1..].strip_prefix('\n').unwrap_or(&text[1..])),
            0 => return None,
            _ => {
                let window = &text.as_bytes()[..text.floor_char_boundary(LONGEST_TEXT)];
                let ends = |byte| (byte == b'<') | (byte == b'&') | (byte == b'\r') | (byte == 0);
                let (plain, rest) = text.split_at(scan::position(window, ends).unwrap_or(window.len()));
                (Self::Text(plain), rest)
            }
        };
        *text = rest;
        Some(token)
    }

    pub(super) fn into_token(self, attributes: &mut Attributes<'_>) -> Token {
        let (kind, name, self_closing) = match self {
            Self::Text(text) => return Token::CharacterTokens(text.into()),
            Self::Character(character) => return Token::CharacterTokens(StrTendril::from_char(character)),
            Self::Start { name, self_closing } => (TagKind::StartTag, name, self_closing),
            Self::End(name) => (TagKind::EndTag, name, false),
        };
        let attribute =
            |(name, value): (_, &str)| Attribute { name: QualName::new(None, ns!(), name), value: value.into() };
        let attrs = attributes.drain(..).map(attribute).collect();
        Token::TagToken(Tag { kind, name, self_closing, attrs, had_duplicate_attributes: false })
    }
}

fn reference(text: &str) -> Option<(Simple<'_>, &str)> {
    let end = text.bytes().take(12).position(|byte| byte == b';')?;
    let (name, rest) = text.split_at(end + 1);
    let &(code, 0) = NAMED_ENTITIES.get(name)? else { return None };
    Some((Simple::Character(char::from_u32(code)?), rest))
}

fn name(text: &str) -> Option<(LocalName, &str)> {
    let in_name = |byte: &u8| byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b':');
    let (name, rest) = text.split_at(text.bytes().take_while(in_name).count());
    // The commonest are spared the hashing.
    let name = match name {
        "p" => local_name!("p"),
        "span" => local_name!("span"),
        "font" => local_name!("font"),
        "style" => local_name!("style"),
        "class" => local_name!("class"),
        "face" => local_name!("face"),
        _ if !name.starts_with(|first: char| first.is_ascii_alphabetic()) => return None,
        _ if name.bytes().any(|byte| byte.is_ascii_uppercase()) => name.to_ascii_lowercase().into(),
        _ => name.into(),
    };
    Some((name, rest))
}

fn tag<'a>(text: &'a str, attributes: &mut Attributes<'a>) -> Option<(Simple<'a>, &'a str)> {
    let closed = text.strip_prefix('/');
    let (name, mut rest) = name(closed.unwrap_or(text)).filter(|(name, _)| !holds_raw_text(name))?;
    attributes.clear();
    if closed.is_some() {
        return Some((Simple::End(name), rest.trim_ascii_start().strip_prefix('>')?));
    }
    loop {
        let next = rest.trim_ascii_start();
        if let Some(after) = next.strip_prefix('>').or_else(|| next.strip_prefix("/>")) {
            return Some((Simple::Start { name, self_closing: next.starts_with('/') }, after));
        }
        let (attribute, after) = attribute(next).filter(|_| next.len() < rest.len())?;
        if attributes.len() == MOST_ATTRIBUTES || attributes.iter().any(|known| known.0 == attribute.0) {
            return None;
        }
        attributes.push(attribute);
        rest = after;
    }
}

fn attribute(text: &str) -> Option<((LocalName, &str), &str)> {
    let (name, rest) = name(text)?;
    let rest = rest.strip_prefix('=')?;
    let is_odd = |byte| (byte == b'&') | (byte == b'\r') | (byte == 0);
    if let quote @ (b'"' | b'\'') = *rest.as_bytes().first()? {
        let end = 1 + scan::position(&rest.as_bytes()[1..], |byte| (byte == quote) | is_odd(byte))?;
        return (rest.as_bytes()[end] == quote).then(|| ((name, &rest[1..end]), &rest[end + 1..]));
    }
    let end = rest.bytes().position(|byte| byte == b'>' || byte.is_ascii_whitespace() || is_odd(byte))?;
    (end > 0 && !matches!(rest.as_bytes()[end], b'&' | 0)).then(|| ((name, &rest[..end]), &rest[end..]))
}

fn holds_raw_text(name: &LocalName) -> bool {
    matches!(
        *name,
        local_name!("script")
            | local_name!("style")
            | local_name!("title")
            | local_name!("textarea")
            | local_name!("xmp")
            | local_name!("iframe")
            | local_name!("noembed")
            | local_name!("noframes")
            | local_name!("plaintext")
    )
}
