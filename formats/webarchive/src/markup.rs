//! Rewrites a page tag by tag.
//!
//! Scripts and comments are left out, and every `<` in the result starts a tag that the filter passed. So a browser
//! finds no other tag in it, whatever it makes of the elements around.

use std::cell::RefCell;

use docarc_codec::{Error, Result};
use html5ever::TokenizerResult;
use html5ever::tendril::StrTendril;
use html5ever::tokenizer::states::RawKind;
use html5ever::tokenizer::{BufferQueue, TagKind, Token, TokenSink, TokenSinkResult, Tokenizer, TokenizerOpts};

/// html5ever compares each attribute of a tag with all before it.
const MOST_ATTRIBUTES: usize = 4096;
const PIECE: usize = 8192;

pub(crate) struct Tag {
    pub(crate) name: String,
    pub(crate) is_end: bool,
    pub(crate) attributes: Vec<(String, String)>,
    is_empty: bool,
}

impl Tag {
    pub(crate) fn get(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(own, _)| own == name).map(|(_, value)| value.as_str())
    }

    pub(crate) fn write(&self, out: &mut String) {
        let is_plain = |name: &str| name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_:.".contains(&byte));
        if !is_plain(&self.name) {
            return;
        }
        out.extend([if self.is_end { "</" } else { "<" }, &self.name]);
        for (name, value) in self.attributes.iter().filter(|(name, _)| is_plain(name) && !self.is_end) {
            out.extend([" ", name, "=\""]);
            escape(value, out);
            out.push('"');
        }
        out.push_str(if self.is_empty { "/>" } else { ">" });
    }
}

pub(crate) trait Filter {
    /// Writes a tag, or what stands in its place.
    fn tag(&mut self, tag: Tag, out: &mut String);
    /// The content of a `style` element, as it is to be written.
    fn style_sheet(&mut self, css: String) -> String;
}

pub(crate) fn escape(text: &str, out: &mut String) {
    for character in text.chars() {
        match character {
            '&' => out.push_str("&amp;"),
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            '"' => out.push_str("&quot;"),
            _ => out.push(character),
        }
    }
}

pub(crate) fn escape_style_sheet(css: &str) -> String {
    css.replace("<![CDATA[", "").replace("]]>", "").replace("<!--", "").replace("-->", "").replace('<', "\\3c ")
}

/// The page's document type, and the rest of it.
pub(crate) fn rewrite(mut page: &str, filter: &mut dyn Filter) -> Result<(String, String)> {
    let state = State { filter, doctype: String::new(), out: String::new(), content: Content::Text, tokens: 0 };
    let (tokenizer, queue) = (Tokenizer::new(Sink(state.into()), TokenizerOpts::default()), BufferQueue::default());
    let mut unchecked = None;
    while !page.is_empty() {
        let window = &page[..page.floor_char_boundary(PIECE)];
        let (piece, rest) = page.split_at(window.find('>').map_or(window.len(), |at| at + 1));
        let tokens = tokenizer.sink.0.borrow().tokens;
        queue.push_back(StrTendril::from_slice(piece));
        while !matches!(tokenizer.feed(&queue), TokenizerResult::Done) {}
        if tokenizer.sink.0.borrow().tokens > tokens || tokens == 0 && unchecked.is_none() {
            unchecked = Some(if piece.ends_with('>') && !piece.contains('<') { rest } else { page });
        }
        // A token that long may be a tag with very many attributes.
        if let Some(long) = unchecked.take_if(|start: &mut &str| start.len() - rest.len() > 2 * PIECE) {
            let tags = long[..long.floor_char_boundary(PIECE + 1)].match_indices('<').map(|(at, _)| &long[at..]);
            if tags.take(2).any(|tag| docarc_html::has_more_attributes(tag.as_bytes(), MOST_ATTRIBUTES)) {
                return Err(Error::over_limit("the number of a tag's attributes", MOST_ATTRIBUTES));
            }
        }
        page = rest;
    }
    tokenizer.end();
    let state = tokenizer.sink.0.into_inner();
    Ok((state.doctype, state.out))
}

enum Content {
    Text,
    Skipped,
    Style(String),
}

struct State<'a> {
    filter: &'a mut dyn Filter,
    doctype: String,
    out: String,
    content: Content,
    tokens: u64,
}

impl State<'_> {
    fn tag(&mut self, mut tag: Tag) -> TokenSinkResult<()> {
        if let Content::Style(css) = std::mem::replace(&mut self.content, Content::Text) {
            self.out.push_str(&escape_style_sheet(&self.filter.style_sheet(css)));
        }
        let raw = TokenSinkResult::RawData;
        let (content, next) = match tag.name.as_str() {
            _ if tag.is_end || tag.is_empty => (Content::Text, TokenSinkResult::Continue),
            "script" => (Content::Skipped, raw(RawKind::ScriptData)),
            "iframe" | "noembed" | "noframes" => (Content::Skipped, raw(RawKind::Rawtext)),
            "style" => (Content::Style(String::new()), raw(RawKind::Rawtext)),
            "title" | "textarea" => (Content::Text, raw(RawKind::Rcdata)),
            "xmp" => (Content::Text, raw(RawKind::Rawtext)),
            "plaintext" => (Content::Text, TokenSinkResult::Plaintext),
            _ => (Content::Text, TokenSinkResult::Continue),
        };
        if matches!(tag.name.as_str(), "xmp" | "plaintext") {
            "pre".clone_into(&mut tag.name);
        }
        self.content = content;
        // Only XHTML has these empty. In HTML they would swallow the page.
        let end = (tag.is_empty && matches!(tag.name.as_str(), "script" | "iframe" | "style" | "title" | "textarea"))
            .then(|| Tag { name: tag.name.clone(), is_end: true, attributes: Vec::new(), is_empty: false });
        [Some(tag), end].into_iter().flatten().for_each(|tag| self.filter.tag(tag, &mut self.out));
        next
    }
}

struct Sink<'a>(RefCell<State<'a>>);

impl TokenSink for Sink<'_> {
    type Handle = ();

    fn process_token(&self, token: Token, _: u64) -> TokenSinkResult<()> {
        let state = &mut *self.0.borrow_mut();
        state.tokens += u64::from(!matches!(token, Token::ParseError(_)));
        match (token, &mut state.content) {
            (Token::TagToken(tag), _) => {
                let attributes = tag.attrs.iter().map(|own| (own.name.local.to_string(), own.value.to_string()));
                let (name, is_end) = (tag.name.to_string(), tag.kind == TagKind::EndTag);
                return state.tag(Tag { name, is_end, attributes: attributes.collect(), is_empty: tag.self_closing });
            }
            (Token::CharacterTokens(text), Content::Text) => escape(&text, &mut state.out),
            (Token::CharacterTokens(text), Content::Style(css)) => css.push_str(&text),
            // Its identifiers choose between a browser's old and new rules of layout.
            (Token::DoctypeToken(doctype), _) if state.doctype.is_empty() => {
                state.doctype.push_str(if doctype.public_id.is_some() {
                    "<!DOCTYPE html PUBLIC"
                } else {
                    "<!DOCTYPE html"
                });
                for id in
                    doctype.public_id.iter().flat_map(|public| [Some(public), doctype.system_id.as_ref()]).flatten()
                {
                    state.doctype.push_str(" \"");
                    escape(id, &mut state.doctype);
                    state.doctype.push('"');
                }
                state.doctype.push_str(">\n");
            }
            _ => {}
        }
        TokenSinkResult::Continue
    }
}
