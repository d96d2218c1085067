//! A pull parser for recursive descent. Nothing is copied unless it holds an entity.
//!
//! Names are matched without their prefixes, which writers choose freely. At damage the document simply ends,
//! and [`Xml::finish`] reports it. Entities that a document declares are never expanded.

use std::borrow::Cow;

use docarc_codec::{Error, Limits, LossKind, Report, Result};
use docarc_encoding::Encoding;

use crate::xml_tokens::{Token, first_token, unescape, with_line_feeds};

/// The characters of an XML file, by its byte-order mark or declaration.
pub struct XmlText<'a> {
    text: Cow<'a, str>,
    undecodable: usize,
}

impl<'a> XmlText<'a> {
    /// Decodes a file. UTF-8 is not copied.
    pub fn decode(bytes: &'a [u8]) -> Self {
        let unmarked = || match bytes {
            [b'<', 0, ..] => Some(Encoding::UTF_16LE),
            [0, b'<', ..] => Some(Encoding::UTF_16BE),
            _ => declared_encoding(bytes),
        };
        let encoding = Encoding::for_mark(bytes).or_else(unmarked).unwrap_or(Encoding::UTF_8);
        let unmarked = bytes.strip_prefix(encoding.mark()).unwrap_or(bytes);
        let (text, undecodable) = encoding.decode_with(unmarked, &Default::default());
        Self { text, undecodable }
    }

    /// As [`decode`](Self::decode), for bytes that are handed over.
    pub fn from_vec(bytes: Vec<u8>) -> XmlText<'static> {
        let is_utf8 = !bytes.iter().take(2).any(|&byte| byte == 0) && declared_encoding(&bytes).is_none();
        let other =
            match if is_utf8 { String::from_utf8(bytes).map_err(|error| error.into_bytes()) } else { Err(bytes) } {
                Ok(text) => return XmlText { text: text.into(), undecodable: 0 },
                Err(bytes) => bytes,
            };
        let XmlText { text, undecodable } = XmlText::decode(&other);
        XmlText { text: text.into_owned().into(), undecodable }
    }

    /// The characters.
    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// A parser at the start.
    pub fn parse(&self, limits: &Limits) -> Xml<'_> {
        Xml { undecodable: self.undecodable, ..Xml::new(&self.text, limits) }
    }
}

fn declared_encoding(bytes: &[u8]) -> Option<Encoding> {
    let head = bytes.strip_prefix(b"<?xml")?;
    let declaration = str::from_utf8(&head[..memchr::memchr(b'>', &head[..head.len().min(200)])?]).ok()?;
    let label = Attributes(declaration).find(|(name, _)| *name == "encoding")?.1;
    // A declaration that can be read as ASCII is not in UTF-16, whatever it says.
    Encoding::for_web_label(label).filter(|encoding| !encoding.is_unicode())
}

/// A start tag.
#[derive(Clone, Copy, Debug)]
pub struct Element<'a> {
    /// The name without its prefix.
    pub name: &'a str,
    /// The prefix, or empty.
    pub prefix: &'a str,
    attributes: &'a str,
    /// The depth of its content, or `None` if it is an empty-element tag.
    inside: Option<usize>,
}

impl<'a> Element<'a> {
    /// The parent of everything in a text, such as content that [`Xml::skip`] gave.
    pub const TOP: Self = Self { name: "", prefix: "", attributes: "", inside: Some(0) };

    /// The value of the attribute with this name, whatever its prefix.
    #[inline]
    pub fn attribute(&self, name: &str) -> Option<Cow<'a, str>> {
        self.raw_attribute(name).map(unescape)
    }

    /// As [`attribute`](Self::attribute), with entities left as they are. For keywords and numbers.
    #[inline]
    pub fn raw_attribute(&self, name: &str) -> Option<&'a str> {
        let is_named =
            |full: &str| full.strip_suffix(name).is_some_and(|p| p.is_empty() || (p.ends_with(':') && p != "xmlns:"));
        Attributes(self.attributes).find(|(full, _)| is_named(full)).map(|(_, value)| value)
    }

    /// How many bytes its attributes take.
    pub fn attributes_size(&self) -> usize {
        self.attributes.len()
    }

    /// Each attribute's prefix, name and value.
    pub fn attributes(&self) -> impl Iterator<Item = (&'a str, &'a str, Cow<'a, str>)> + use<'a> {
        Attributes(self.attributes).map(|(full, value)| {
            let (prefix, name) = split_name(full);
            (prefix, name, unescape(value))
        })
    }
}

/// Names and raw values. The tokenizer has already matched the quotes.
struct Attributes<'a>(&'a str);

impl<'a> Iterator for Attributes<'a> {
    type Item = (&'a str, &'a str);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let bytes = self.0.as_bytes();
        let equals = bytes.iter().position(|&byte| byte == b'=')?;
        let open = equals + bytes[equals..].iter().position(|byte| matches!(byte, b'"' | b'\''))?;
        let close = open + 1 + bytes[open + 1..].iter().position(|&byte| byte == bytes[open])?;
        let attribute = (self.0[..equals].trim_ascii(), &self.0[open + 1..close]);
        self.0 = &self.0[close + 1..];
        Some(attribute)
    }
}

#[inline]
fn split_name(full: &str) -> (&str, &str) {
    full.bytes().position(|byte| byte == b':').map_or(("", full), |colon| (&full[..colon], &full[colon + 1..]))
}

/// A piece of an element's content.
#[derive(Debug)]
pub enum Node<'a> {
    /// A child. Whatever is not read of it is skipped.
    Element(Element<'a>),
    /// Characters, with LF for each line end. One stretch of text can come in several pieces.
    Text(Cow<'a, str>),
}

/// A position in an XML document.
pub struct Xml<'a> {
    text: &'a str,
    offset: usize,
    /// Where the last end tag began.
    content_end: usize,
    /// The attributes of each open element, where namespaces are declared.
    open: Vec<&'a str>,
    elements: u64,
    limits: Limits,
    undecodable: usize,
    entities: u64,
    stopped: Option<Stop>,
}

enum Stop {
    Damage(usize),
    Limit(Error),
}

impl<'a> Xml<'a> {
    /// A parser at the start of a text.
    pub fn new(text: &'a str, limits: &Limits) -> Self {
        let text = text.trim_start_matches('\u{feff}');
        let (offset, content_end) = (0, 0);
        Self {
            text,
            offset,
            content_end,
            open: Vec::new(),
            elements: 0,
            limits: *limits,
            undecodable: 0,
            entities: 0,
            stopped: None,
        }
    }

    /// The root element.
    pub fn root(&mut self) -> Result<Element<'a>> {
        self.child(&Element::TOP).ok_or_else(|| match &self.stopped {
            Some(Stop::Limit(error)) => Error::new(error.kind(), error),
            _ => Error::malformed("it is not XML: there is no root element"),
        })
    }

    /// The next child element of `parent`, which must be the element last given or one of its ancestors.
    #[inline]
    pub fn child(&mut self, parent: &Element<'_>) -> Option<Element<'a>> {
        loop {
            if let Node::Element(element) = self.node(parent)? {
                return Some(element);
            }
        }
    }

    /// The next element at any depth inside `ancestor`.
    pub fn descendant(&mut self, ancestor: &Element<'_>) -> Option<Element<'a>> {
        loop {
            if let Node::Element(element) = self.advance(ancestor.inside?, usize::MAX)? {
                return Some(element);
            }
        }
    }

    /// The next child element or text of `parent`.
    #[inline]
    pub fn node(&mut self, parent: &Element<'_>) -> Option<Node<'a>> {
        let depth = parent.inside?;
        self.advance(depth, depth)
    }

    /// All the remaining text inside an element, at any depth.
    #[inline]
    pub fn text(&mut self, element: &Element<'_>) -> Cow<'a, str> {
        let mut text = Cow::Borrowed("");
        while let Some(node) = element.inside.and_then(|depth| self.advance(depth, usize::MAX)) {
            match node {
                Node::Text(piece) if text.is_empty() => text = piece,
                Node::Text(piece) => text.to_mut().push_str(&piece),
                Node::Element(_) => {}
            }
        }
        text
    }

    /// Passes over the rest of an element, and gives its content as it is written, to be parsed later.
    /// Call it before reading any of the content.
    pub fn skip(&mut self, element: &Element<'_>) -> &'a str {
        let (start, Some(depth)) = (self.offset, element.inside) else { return "" };
        while self.advance(depth, 0).is_some() {}
        self.text.get(start..if self.stopped.is_some() { self.offset } else { self.content_end }).unwrap_or_default()
    }

    /// A second parser, whose [`Element::TOP`] is the rest of the innermost open element.
    pub fn look_ahead(&self) -> Self {
        Self::new(&self.text[self.offset..], &self.limits)
    }

    /// The URI of the namespace of the element last given.
    pub fn namespace(&self, element: &Element<'a>) -> Option<&'a str> {
        let wanted = if element.prefix.is_empty() { ("", "xmlns") } else { ("xmlns", element.prefix) };
        let scopes = std::iter::once(element.attributes).chain(self.open.iter().rev().copied());
        scopes.flat_map(Attributes).find(|(name, _)| split_name(name) == wanted).map(|(_, uri)| uri)
    }

    /// Fails if a limit ended the parse, and reports damage that did. `part` names the file in its package.
    pub fn finish(self, part: &str, report: &mut Report) -> Result<()> {
        report.lose_many(
            LossKind::Characters,
            format!("bytes of {part} that its encoding lacks"),
            self.undecodable as u64,
        );
        report.lose_many(LossKind::Text, "the values of entities that the file declares", self.entities);
        match self.stopped {
            Some(Stop::Limit(error)) => return Err(error.at(part)),
            Some(Stop::Damage(at)) => {
                report.lose(LossKind::Damage, format!("{part} from byte {at} on: it is cut off or malformed"))
            }
            None => {}
        }
        Ok(())
    }

    /// The next node whose parent is from `least` to `most` deep, until the element at depth `least` ends.
    #[inline]
    fn advance(&mut self, least: usize, most: usize) -> Option<Node<'a>> {
        while self.open.len() >= least && self.stopped.is_none() {
            let (wanted, start) = (self.open.len() <= most, self.offset);
            let Some((token, length)) = first_token(&self.text[start..]) else {
                let is_cut_off = !self.open.is_empty() || start < self.text.len();
                self.stopped = is_cut_off.then_some(Stop::Damage(start));
                return None;
            };
            self.offset += length;
            match token {
                Token::Start { prefix, name, attributes, is_empty } => {
                    self.elements += 1;
                    let inside = (!is_empty).then(|| {
                        self.open.push(attributes);
                        self.open.len()
                    });
                    self.check_limits()?;
                    if wanted {
                        return Some(Node::Element(Element { name, prefix, attributes, inside }));
                    }
                }
                Token::End => {
                    self.content_end = start;
                    self.open.pop()?;
                }
                Token::Text(text) if wanted => return Some(Node::Text(unescape(text))),
                Token::CData(text) if wanted => return Some(Node::Text(with_line_feeds(text))),
                Token::Declarations(declarations) => self.declare(declarations),
                Token::Text(_) | Token::CData(_) | Token::Other => {}
            }
        }
        None
    }

    /// Entities that are made of other entities serve only to exhaust a reader.
    #[cold]
    fn declare(&mut self, declarations: &str) {
        let entities = declarations.split("<!ENTITY").skip(1);
        self.entities += entities.clone().count() as u64;
        if entities.into_iter().any(|entity| unescape(&entity.replace("&amp;", "")).contains('&')) {
            self.stopped = Some(Stop::Limit(Error::over_limit("the nesting of entities", 1)));
        }
    }

    /// `None` if the last element went past a limit.
    #[inline]
    fn check_limits(&mut self) -> Option<()> {
        if let Err(error) = self.limits.check_depth(self.open.len()).and(self.limits.check_objects(self.elements)) {
            self.stopped = Some(Stop::Limit(error.at(format!("byte {}", self.offset))));
            return None;
        }
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use docarc_codec::ErrorKind;

    use super::*;

    #[test]
    fn unread_content_is_skipped_and_entities_are_resolved() {
        let text = "<?xml version='1.0'?>\n<a xmlns:x='urn:x'>t<b><c/>d</b><x:e x:v = 'a&amp;b'>1&lt;<i>&#x32;</i>&own;</x:e><f><g/></f></a>";
        let mut xml = Xml::new(text, &Limits::default());
        let root = xml.root().unwrap();
        assert_eq!(xml.child(&root).unwrap().name, "b");
        let second = xml.child(&root).unwrap();
        assert_eq!(
            (second.name, xml.namespace(&second), second.attribute("v").as_deref()),
            ("e", Some("urn:x"), Some("a&b"))
        );
        assert_eq!(xml.text(&second), "1<2&own;");
        let third = xml.child(&root).unwrap();
        assert_eq!(xml.skip(&third), "<g/>");
        assert!(xml.child(&root).is_none());
    }

    #[test]
    fn other_encodings_give_the_same_text() {
        let utf16: Vec<u8> = "\u{feff}<a>é</a>".encode_utf16().flat_map(u16::to_be_bytes).collect();
        assert_eq!(XmlText::decode(&utf16).as_str(), "<a>é</a>");
        assert!(
            XmlText::decode(b"<?xml version=\"1.0\" encoding=\"ISO-8859-1\"?><a>\xe9</a>")
                .as_str()
                .ends_with("<a>é</a>")
        );
    }

    #[test]
    fn declared_entities_are_a_loss_and_nested_ones_an_error() {
        let mut xml = Xml::new("<!DOCTYPE a [<!ENTITY e 'R&amp;D'>]><a>&e;</a>", &Limits::default());
        let (_, mut report) = (xml.root().unwrap(), Report::new());
        xml.finish("part", &mut report).unwrap();
        assert_eq!(report.count(LossKind::Text), 1);
        let mut xml = Xml::new("<!DOCTYPE a [<!ENTITY e 'v'><!ENTITY f '&e;&e;'>]><a>&f;</a>", &Limits::default());
        assert_eq!(xml.root().unwrap_err().kind(), ErrorKind::OverLimit);
    }

    #[test]
    fn a_cut_is_a_loss_and_depth_an_error() {
        let finish = |text: &str, report: &mut Report| {
            let mut xml = Xml::new(text, &Limits::default());
            let root = xml.root().unwrap();
            let text = xml.text(&root).into_owned();
            xml.finish("part", report).map(|()| text)
        };
        let mut report = Report::new();
        assert_eq!((finish("<a>kept<b", &mut report).unwrap().as_str(), report.count(LossKind::Damage)), ("kept", 1));
        assert_eq!(finish(&"<a>".repeat(2000), &mut report).unwrap_err().kind(), ErrorKind::OverLimit);
    }

    #[test]
    fn empty_elements_count_as_objects() {
        let mut limits = Limits::default();
        limits.objects = 2;
        let mut xml = Xml::new("<a><b/><b/></a>", &limits);
        assert_eq!(std::iter::from_fn(|| xml.descendant(&Element::TOP)).count(), 2);
        assert_eq!(xml.finish("part", &mut Report::new()).unwrap_err().kind(), ErrorKind::OverLimit);
    }
}
