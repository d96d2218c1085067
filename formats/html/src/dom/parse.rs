//! Drives html5ever, within the limits.

use std::cell::Cell;

use docarc_codec::{Error, Limits, LossKind, Report, Result};
use html5ever::TokenizerResult;
use html5ever::tendril::StrTendril;
use html5ever::tokenizer::{BufferQueue, TagKind, Token, TokenSink, TokenSinkResult, Tokenizer, TokenizerOpts};
use html5ever::tree_builder::{TreeBuilder, TreeBuilderOpts};

use super::sink::{Handle, Sink};
use super::{Dom, Node, shortcut};
use crate::sniff::has_more_attributes;

/// Small pieces bound the parser's copy of the input.
const PIECE: usize = 4096;
/// html5ever compares each attribute of a tag with all before it.
const MOST_ATTRIBUTES: usize = 4096;
/// The tree counts in 32 bits.
const MOST_TEXT: usize = 3 << 30;

impl Dom {
    pub(crate) fn parse(text: &str, limits: &Limits, report: &mut Report) -> Result<Self> {
        Self::parse_with(text, shortcut::next_token, limits, report)
    }

    fn parse_with(
        mut text: &str,
        shortcut: impl Fn(&mut &str) -> Option<Token>,
        limits: &Limits,
        report: &mut Report,
    ) -> Result<Self> {
        let sink = Sink::default();
        sink.dom.borrow_mut().add(Node::default());
        let builder = TreeBuilder::new(sink, TreeBuilderOpts { scripting_enabled: false, ..Default::default() });
        let guard = Guard {
            builder,
            deepest_inline: limits.depth / 2,
            tokens: 0.into(),
            skipped: 0.into(),
            at_rest: true.into(),
        };
        let tokenizer = Tokenizer::new(guard, TokenizerOpts { discard_bom: false, ..Default::default() });
        let (guard, queue, mut at_rest) = (&tokenizer.sink, BufferQueue::default(), true);
        // The text from the last piece that gave a token, until its length has led to a look at it.
        let mut pending = None;
        while !text.is_empty() {
            if at_rest && let Some(token) = shortcut(&mut text) {
                // Only the tags that the shortcut leaves alone change how text is tokenized.
                let _ = guard.process_token(token, 1);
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

    fn outline(text: &str, shortcut: fn(&mut &str) -> Option<Token>) -> Vec<String> {
        let dom = Dom::parse_with(text, shortcut, &Limits::default(), &mut Report::new()).unwrap();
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
            prop_assert_eq!(outline(&text, shortcut::next_token), outline(&text, |_| None));
        }
    }
}
