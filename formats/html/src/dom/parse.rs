//! Drives html5ever, within the limits.

use std::cell::Cell;

use docarc_codec::{Error, Limits, LossKind, Report, Result};
use html5ever::TokenizerResult;
use html5ever::tendril::StrTendril;
use html5ever::tokenizer::{BufferQueue, TagKind, Token, TokenSink, TokenSinkResult, Tokenizer, TokenizerOpts};
use html5ever::tree_builder::{TreeBuilder, TreeBuilderOpts};

use super::shortcut::{Attributes, Simple};
use super::sink::{Handle, Sink};
use super::{Dom, Node, NodeId, phrases};
use crate::sniff::has_more_attributes;

/// Small pieces bound the parser's copy of the input.
const PIECE: usize = 4096;
/// html5ever compares each attribute of a tag with all before it.
const MOST_ATTRIBUTES: usize = 4096;
/// How many bytes are added between two checks of the limits.
const MOST_PHRASES: usize = 64 << 10;
/// The tree counts in 32 bits.
const MOST_TEXT: usize = 3 << 30;

impl Dom {
    pub(crate) fn parse(text: &str, limits: &Limits, report: &mut Report) -> Result<Self> {
        Self::parse_with(text, true, limits, report)
    }

    fn parse_with(mut text: &str, takes_shortcuts: bool, limits: &Limits, report: &mut Report) -> Result<Self> {
        let sink = Sink::default();
        sink.dom.borrow_mut().add(Node::default());
        let builder = TreeBuilder::new(sink, TreeBuilderOpts { scripting_enabled: false, ..Default::default() });
        let guard = Guard {
            builder,
            deepest_inline: limits.depth / 2,
            tokens: 0.into(),
            skipped: 0.into(),
            at_rest: true.into(),
            has_text: false.into(),
        };
        let tokenizer = Tokenizer::new(guard, TokenizerOpts { discard_bom: false, ..Default::default() });
        let (guard, queue, mut at_rest) = (&tokenizer.sink, BufferQueue::default(), true);
        // The text from the last piece that gave a token, until its length has led to a look at it.
        let mut pending = None;
        let mut attributes = Attributes::new();
        while !text.is_empty() {
            if at_rest
                && takes_shortcuts
                && let Some(token) = Simple::take(&mut text, &mut attributes)
            {
                guard.take_simple(token, &mut text, &mut attributes);
            } else {
                // Markup can end only at the end of such a piece, so the tokenizer then holds nothing back.
                let window = &text[..text.floor_char_boundary(PIECE)];
                let (piece, rest) = text.split_at(window.find('>').map_or(window.len(), |at| at + 1));
                queue.push_back(StrTendril::from_slice(piece));
                guard.at_rest.set(false);
                let tokens = guard.tokens.get();
                while !matches!(tokenizer.feed(&queue), TokenizerResult::Done) {}
                if at_rest || guard.tokens.get() > tokens {
                    pending = Some(text);
                }
                let long = pending.take_if(|pending| pending.len() - rest.len() > 2 * PIECE);
                if long.is_some_and(|long| has_more_attributes(long.as_bytes(), MOST_ATTRIBUTES)) {
                    return Err(Error::over_limit("the number of a tag's attributes", MOST_ATTRIBUTES));
                }
                (text, at_rest) = (rest, guard.at_rest.get());
            }
            guard.check(limits, text.len())?;
        }
        tokenizer.end();
        report.lose_many(LossKind::Formatting, "formatting that is nested too deeply", guard.skipped.get());
        let mut dom = guard.builder.sink.dom.take();
        dom.number_elements();
        Ok(dom)
    }
}

/// Stands between the tokenizer and the tree builder, whose work per tag grows with the depth.
struct Guard {
    builder: TreeBuilder<Handle, Sink>,
    deepest_inline: usize,
    tokens: Cell<u64>,
    skipped: Cell<u64>,
    /// Whether the last token was markup after which ordinary text follows.
    at_rest: Cell<bool>,
    /// Whether the builder has seen text, after which no `frameset` can take the body's place.
    has_text: Cell<bool>,
}

impl TokenSink for Guard {
    type Handle = Handle;

    fn process_token(&self, token: Token, line: u64) -> TokenSinkResult<Handle> {
        if matches!(token, Token::ParseError(_)) {
            return TokenSinkResult::Continue;
        }
        self.tokens.update(|count| count + 1);
        if let Token::TagToken(tag) = &token
            && tag.kind == TagKind::StartTag
        {
            // Old pages open `font` on every line and never close it.
            let too_deep = usize::from(self.builder.sink.depth.get()) > self.deepest_inline;
            if too_deep && matches!(&*tag.name, "font" | "span" | "b" | "i" | "u" | "em" | "strong" | "small" | "big") {
                self.skipped.update(|count| count + 1);
                return TokenSinkResult::Continue;
            }
            // In XHTML these are empty. Read as HTML, they would swallow the page.
            if tag.self_closing && matches!(&*tag.name, "title" | "script" | "style" | "textarea" | "iframe") {
                return TokenSinkResult::Continue;
            }
        }
        let is_markup = matches!(token, Token::TagToken(_) | Token::CommentToken(_) | Token::DoctypeToken(_));
        let result = self.builder.process_token(token, line);
        self.at_rest.set(is_markup && !matches!(result, TokenSinkResult::RawData(_) | TokenSinkResult::Plaintext));
        result
    }

    fn end(&self) {
        self.builder.end();
    }

    fn adjusted_current_node_present_but_not_in_html_namespace(&self) -> bool {
        self.builder.adjusted_current_node_present_but_not_in_html_namespace()
    }
}

impl Guard {
    /// Passes a token on. If the builder puts it among phrases, those that follow are added without the builder.
    fn take_simple<'a>(&self, token: Simple<'a>, text: &mut &'a str, attributes: &mut Attributes<'a>) {
        let sink = &self.builder.sink;
        let is_text = matches!(token, Simple::Text(text) if !text.trim_ascii_start().is_empty());
        let opened = if let Simple::Start { name, .. } = &token { Some(name.clone()) } else { None };
        sink.phrase_parent.set(None);
        // Only the tags that the shortcut leaves alone change how text is tokenized.
        let _ = self.process_token(token.into_token(attributes), 1);
        let is_shallow = usize::from(sink.depth.get()) + phrases::DEEPEST < self.deepest_inline;
        let Some(parent) = sink.phrase_parent.get().filter(|_| is_shallow) else { return };
        self.has_text.update(|has_text| has_text || is_text);
        if let Some(name) = opened.filter(|name| phrases::is_formatting(name) && self.has_text.get()) {
            let element = sink.dom.borrow_mut().node(parent).last;
            self.take_phrases(element, text, attributes);
            let mut rest = *text;
            let Some(end) =
                Simple::take(&mut rest, attributes).filter(|end| matches!(end, Simple::End(own) if *own == name))
            else {
                return;
            };
            let _ = self.process_token(end.into_token(attributes), 1);
            *text = rest;
        } else if !is_text {
            return;
        }
        self.take_phrases(parent, text, attributes);
    }

    fn take_phrases<'a>(&self, parent: NodeId, text: &mut &'a str, attributes: &mut Attributes<'a>) {
        let mut dom = self.builder.sink.dom.borrow_mut();
        let (before, window) = (dom.nodes.len(), &text[..text.floor_char_boundary(MOST_PHRASES)]);
        // A CR at the window's end may be the first half of a line end.
        let mut rest = window.trim_end_matches('\r');
        let length = rest.len();
        dom.take_phrases(parent, &mut rest, attributes);
        *text = &text[length - rest.len()..];
        self.tokens.update(|count| count + (dom.nodes.len() - before) as u64);
    }

    fn check(&self, limits: &Limits, unread: usize) -> Result<()> {
        let dom = self.builder.sink.dom.borrow();
        if dom.text.len().saturating_add(unread) > MOST_TEXT {
            return Err(Error::over_limit("the size of a page's text in bytes", MOST_TEXT));
        }
        limits.check_depth(self.builder.sink.deepest.get().into())?;
        limits.check_objects(dom.nodes.len() as u64)?;
        // Unclosed formatting is opened again in each paragraph.
        let added = (dom.nodes.len() as u64).saturating_sub(self.tokens.get());
        if added > 0 { limits.check_expansion(added) } else { Ok(()) }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    use super::*;

    const SCRAPS: &str = "<p>|</p>|<B |<a href|</b|<td|<table>|<pre>|<svg>|<title>|</title>|<script>|</script>|<meta charset=x>|\
        <plaintext>|<!--|-->|<![CDATA[|<!|<|>|>|/|=|x|Y=1| z='2'|\"|'| |\n|\r|\r\n|\0|&amp;|&amp|&no;|&#65;|&#128;|&|é";

    const PHRASES: &str = "x|x|x| |&lt;|<b>|</b>|<b>y</b>|<i a=1>|</i>|<span>|</span>|<font/>|</font>|<u><s>z</s></u>|<br>|</br>|\
        <img src='a'>|<p>|</p>|<div>|</div>|<li>|<a>|</a>|<table>|<td>|</table>|<select>|<svg>|</body>|<frameset>|<template>|<!---->";

    fn outline(text: &str, takes_shortcuts: bool) -> Vec<String> {
        let dom = Dom::parse_with(text, takes_shortcuts, &Limits::default(), &mut Report::new()).unwrap();
        let describe = |node: crate::dom::NodeRef<'_>| {
            format!("{:?}", (node.node().depth, node.name(), node.text(), node.attributes().collect::<Vec<_>>()))
        };
        dom.root().descendants().map(describe).collect()
    }

    proptest! {
        #![proptest_config(Config { cases: 3000, rng_seed: RngSeed::Fixed(2001), failure_persistence: None, ..Config::default() })]

        #[test]
        fn the_shortcut_changes_no_tree(scraps in prop::collection::vec(prop::sample::select(Vec::from_iter(SCRAPS.split('|'))), 0..24)) {
            let text = scraps.concat();
            prop_assert_eq!(outline(&text, true), outline(&text, false));
        }

        #[test]
        fn phrases_change_no_tree(scraps in prop::collection::vec(prop::sample::select(Vec::from_iter(PHRASES.split('|'))), 0..24)) {
            let text = ["<p>", &scraps.concat()].concat();
            prop_assert_eq!(outline(&text, true), outline(&text, false));
        }
    }
}
