//! Tokenizes plain text and well-formed tags by slicing, where html5ever goes character by character.
//! Anything else is left to html5ever.

use html5ever::data::NAMED_ENTITIES;
use html5ever::tendril::StrTendril;
use html5ever::tokenizer::{Tag, TagKind, Token};
use html5ever::{Attribute, LocalName, QualName, local_name, ns};
use memchr::{memchr, memchr3};

const LONGEST_TEXT: usize = 4096;
const MOST_ATTRIBUTES: usize = 32;

/// Takes the token that `text` starts with, if it is a simple one.
pub(super) fn next_token(text: &mut &str) -> Option<Token> {
    let (token, rest) = match text.as_bytes().first()? {
        b'<' => tag(&text[1..])?,
        b'&' => reference(&text[1..])?,
        b'\r' => (Token::CharacterTokens("\n".into()), text[1..].strip_prefix('\n').unwrap_or(&text[1..])),
        _ => {
            let window = &text.as_bytes()[..text.floor_char_boundary(LONGEST_TEXT)];
            let (plain, rest) = text.split_at(memchr3(b'<', b'&', b'\r', window).unwrap_or(window.len()));
            memchr(0, plain.as_bytes()).is_none().then(|| (Token::CharacterTokens(plain.into()), rest))?
        }
    };
    *text = rest;
    Some(token)
}

fn reference(text: &str) -> Option<(Token, &str)> {
    let end = text.bytes().take(12).position(|byte| byte == b';')?;
    let (name, rest) = text.split_at(end + 1);
    let &(code, 0) = NAMED_ENTITIES.get(name)? else { return None };
    Some((Token::CharacterTokens(StrTendril::from_char(char::from_u32(code)?)), rest))
}

fn name(text: &str) -> Option<(LocalName, &str)> {
    let in_name = |byte: &u8| byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b':');
    let (name, rest) = text.split_at(text.bytes().take_while(in_name).count());
    let has_capitals = name.bytes().any(|byte| byte.is_ascii_uppercase());
    name.bytes().next().filter(u8::is_ascii_alphabetic)?;
    Some((if has_capitals { name.to_ascii_lowercase().into() } else { name.into() }, rest))
}

fn tag(text: &str) -> Option<(Token, &str)> {
    let (kind, text) = text.strip_prefix('/').map_or((TagKind::StartTag, text), |text| (TagKind::EndTag, text));
    let (name, mut rest) = name(text).filter(|(name, _)| !holds_raw_text(name))?;
    let mut attrs: Vec<Attribute> = Vec::new();
    loop {
        let next = rest.trim_ascii_start();
        if let Some(after) = next.strip_prefix('>').or_else(|| next.strip_prefix("/>")) {
            let tag = Tag { kind, name, self_closing: next.starts_with('/'), attrs, had_duplicate_attributes: false };
            return Some((Token::TagToken(tag), after));
        }
        let (attribute, after) = attribute(next).filter(|_| next.len() < rest.len() && kind == TagKind::StartTag)?;
        if attrs.len() == MOST_ATTRIBUTES || attrs.iter().any(|known| known.name == attribute.name) {
            return None;
        }
        attrs.push(attribute);
        rest = after;
    }
}

fn attribute(text: &str) -> Option<(Attribute, &str)> {
    let (name, rest) = name(text)?;
    let rest = rest.strip_prefix('=')?;
    let (value, rest) = match *rest.as_bytes().first()? {
        quote @ (b'"' | b'\'') => {
            let end = 1 + memchr(quote, &rest.as_bytes()[1..])?;
            (&rest[1..end], &rest[end + 1..])
        }
        _ => rest
            .split_at(rest.bytes().position(|byte| byte == b'>' || byte.is_ascii_whitespace()).filter(|&end| end > 0)?),
    };
    let plain = memchr3(b'&', b'\r', 0, value.as_bytes()).is_none();
    plain.then(|| (Attribute { name: QualName::new(None, ns!(), name), value: value.into() }, rest))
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
