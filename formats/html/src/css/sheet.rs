//! Style sheets, filed so that an element meets only the rules that may match it.

use cssparser::{ParseError, Parser, Token};
use rustc_hash::FxHashMap;

use super::declarations::Declarations;
use super::properties::parse_declarations;
use super::selectors::{Ancestors, Selector, element_keys};
use crate::dom::NodeRef;

/// Sorting and applying a rule costs this many steps. It counts only past the rules that an ordinary element has.
const STEPS_TO_APPLY: u64 = 32;
const ORDINARY_MATCHES: usize = 64;

/// Where declarations come from, weakest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Origin {
    Defaults,
    Attributes,
    Author,
    Inline,
    Important,
    ImportantInline,
}

struct Rule {
    selector: Selector,
    rank: Rank,
    declarations: Declarations,
}

/// The origin, the specificity and the order in the source.
type Rank = (Origin, u32, usize);

#[derive(Default)]
pub(crate) struct Cascade {
    /// By key; `None` for rules that any element may match. The defaults come first.
    rules: FxHashMap<Option<u64>, Vec<Rule>>,
    count: usize,
    /// The declarations of `@page` rules.
    pub(crate) page: Vec<Declarations>,
    /// Pages repeat their `style` attributes, so each is parsed once.
    parsed: FxHashMap<Box<str>, [Declarations; 2]>,
    keys: Vec<u64>,
    matched: Vec<(Rank, Declarations)>,
    steps: u64,
    elements: u64,
}

impl Cascade {
    /// Adds a sheet. `import` is given the cascade and the URL of each `@import`.
    pub(crate) fn add_sheet(&mut self, text: &str, origin: Origin, import: &mut dyn FnMut(&mut Self, &str)) {
        self.add_rules(&mut Parser::new(text), origin, import);
    }

    fn add_rules(&mut self, input: &mut Parser<'_>, origin: Origin, import: &mut dyn FnMut(&mut Self, &str)) {
        loop {
            input.skip_whitespace();
            let start = input.state();
            let at_rule = match input.next() {
                Err(_) => return,
                Ok(Token::CDO | Token::CDC) => continue,
                Ok(Token::AtKeyword(name)) => Some(name.to_ascii_lowercase()),
                Ok(_) => None,
            };
            if at_rule.is_none() {
                input.reset(&start);
            }
            let (prelude, has_block) = read_prelude(input, at_rule.is_some());
            if at_rule.as_deref() == Some("import") {
                let mut prelude = Parser::new(prelude);
                if let Ok(url) = prelude.expect_url_or_string() {
                    let start = prelude.position();
                    while prelude.next().is_ok() {}
                    if media_applies(prelude.slice_from(start)) {
                        import(self, &url);
                    }
                }
            }
            if !has_block {
                continue;
            }
            // An error only says that the block was skipped or not read to its end.
            let _ = input.parse_nested_block(|block| {
                match at_rule.as_deref() {
                    None => self.add_rule(prelude, parse_declarations(block), origin),
                    Some("media") if media_applies(prelude) => self.add_rules(block, origin, import),
                    Some("layer") => self.add_rules(block, origin, import),
                    Some("page") if !prelude.contains(':') => self.page.extend(parse_declarations(block)),
                    Some(_) => {}
                }
                Ok::<_, ParseError<()>>(())
            });
        }
    }

    fn add_rule(&mut self, selectors: &str, blocks: [Declarations; 2], origin: Origin) {
        for (origin, declarations) in [origin, Origin::Important].into_iter().zip(blocks) {
            if declarations.is_empty() {
                continue;
            }
            for selector in Selector::parse_list(selectors) {
                self.count += 1;
                let rank = (origin, selector.specificity(), self.count);
                let rules = self.rules.entry(selector.key()).or_default();
                rules.push(Rule { selector, rank, declarations: declarations.clone() });
            }
        }
    }

    /// Whether matching has cost so much that the page's rules are passed over.
    pub(crate) fn is_exhausted(&self) -> bool {
        self.steps > 50_000_000 + 500 * self.elements
    }

    /// What applies to an element, weakest first. `hints` is its presentational attributes, as CSS.
    /// The element is added to `ancestors`.
    pub(crate) fn select<'a>(
        &'a mut self,
        element: NodeRef<'_>,
        hints: &str,
        ancestors: &mut Ancestors,
    ) -> impl Iterator<Item = &'a Declarations> + Clone + use<'a> {
        let exhausted = self.is_exhausted();
        self.elements += u64::from(!exhausted);
        self.keys.clear();
        self.matched.clear();
        element_keys(element, &mut self.keys);
        self.keys.sort_unstable();
        self.keys.dedup();
        for rules in self.keys.iter().copied().map(Some).chain([None]).filter_map(|key| self.rules.get(&key)) {
            for rule in rules.iter().take_while(|rule| !exhausted || rule.rank.0 == Origin::Defaults) {
                if rule.selector.matches(element, ancestors, &mut self.steps) {
                    self.steps += rule.declarations.len() as u64;
                    self.matched.push((rule.rank, rule.declarations.clone()));
                }
            }
        }
        self.steps += self.matched.len().saturating_sub(ORDINARY_MATCHES) as u64 * STEPS_TO_APPLY;
        self.keys.iter().for_each(|&key| ancestors.add(key));
        self.add_text(hints, [Origin::Attributes; 2]);
        self.add_text(element.attribute("style").unwrap_or(""), [Origin::Inline, Origin::ImportantInline]);
        self.matched.sort_unstable_by_key(|(rank, _)| *rank);
        self.matched.iter().map(|(_, declarations)| declarations)
    }

    fn add_text(&mut self, text: &str, origins: [Origin; 2]) {
        if text.is_empty() {
            return;
        }
        let blocks = self.parsed.get(text).cloned().unwrap_or_else(|| {
            let blocks = parse_declarations(&mut Parser::new(text));
            self.parsed.insert(text.into(), blocks.clone());
            blocks
        });
        let ranked = origins.into_iter().zip(blocks).filter(|(_, block)| !block.is_empty());
        self.matched.extend(ranked.map(|(origin, block)| ((origin, 0, 0), block)));
    }
}

/// The text up to a rule's block or an at-rule's semicolon, and whether a block follows.
fn read_prelude<'i>(input: &mut Parser<'i>, at_rule: bool) -> (&'i str, bool) {
    let start = input.position();
    loop {
        let has_block = match input.next() {
            Ok(Token::CurlyBracketBlock) => true,
            Ok(Token::Semicolon) if at_rule => false,
            Ok(_) => continue,
            Err(_) => false,
        };
        let text = input.slice_from(start);
        return (text.strip_suffix(['{', ';']).unwrap_or(text), has_block);
    }
}

/// Whether a media query holds on a wide screen.
pub(crate) fn media_applies(queries: &str) -> bool {
    let holds = |term: &str| matches!(term, "" | "all" | "screen" | "only screen") || term.starts_with("(min-width");
    queries.to_ascii_lowercase().split(',').any(|query| query.split(" and ").map(str::trim).all(holds))
}
