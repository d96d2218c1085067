//! Refuses deep nesting before it is costly. The parser has no limit, and visits every open list and quote on each line.

use docarc_codec::{Limits, Result};
use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

/// Visits that take the parser about a tenth of a second.
const VISITS_BETWEEN_CHECKS: usize = 50_000_000;
/// Each check parses all that came before, so after this many the estimate is trusted.
const MOST_CHECKS: usize = 8;

/// Passes a text that is quick to parse, however deep. What only looks deep, such as a line of code, passes too.
pub(crate) fn check(text: &str, options: Options, limits: &Limits) -> Result<()> {
    check_every(VISITS_BETWEEN_CHECKS, text, options, limits)
}

fn check_every(most_visits: usize, text: &str, options: Options, limits: &Limits) -> Result<()> {
    let (mut start, mut deepest, mut visits, mut checks) = (0, 0, 0, 0);
    for end in memchr::memchr_iter(b'\n', text.as_bytes()) {
        deepest = deepest.max(most_levels(&text.as_bytes()[start..end]));
        start = end + 1;
        visits += if deepest > limits.depth { deepest } else { 0 };
        if visits > most_visits {
            limits.check_depth(if checks < MOST_CHECKS { depth(&text[..end], options) } else { deepest })?;
            (deepest, visits, checks) = (0, 0, checks + 1);
        }
    }
    Ok(())
}

/// A line that opens a container names all those around it, by their marks or their indents.
fn most_levels(mut line: &[u8]) -> usize {
    let mut levels = 1;
    loop {
        let (length, added) = match line {
            [b'\t', ..] => (1, 4),
            [b' ' | b'>', ..] => (1, 1),
            [b'-' | b'+' | b'*' | b'.' | b')' | b':' | b'0'..=b'9', ..] => (1, 0),
            [b'[', b'^', ..] if let Some(length) = label_length(line) => (length, 1),
            _ => return levels,
        };
        (line, levels) = (&line[length..], levels + added);
    }
}

fn label_length(line: &[u8]) -> Option<usize> {
    let mut is_escaped = false;
    let end = line.iter().position(|&byte| {
        let was_escaped = is_escaped;
        is_escaped = byte == b'\\' && !was_escaped;
        byte == b']' && !was_escaped
    });
    end.map(|end| end + 1)
}

fn depth(text: &str, options: Options) -> usize {
    let depths = Parser::new_ext(text, options).scan(0, |depth, event| {
        match event {
            Event::Start(Tag::BlockQuote(_) | Tag::Item | Tag::FootnoteDefinition(_)) => *depth += 1,
            Event::End(TagEnd::BlockQuote(_) | TagEnd::Item | TagEnd::FootnoteDefinition) => *depth -= 1,
            _ => {}
        }
        Some(*depth)
    });
    depths.max().unwrap_or(0)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn passes(start: &str) -> bool {
        let mut limits = Limits::default();
        limits.depth = 10;
        check_every(100, &[start, &"lazy\n".repeat(20)].concat(), Options::ENABLE_FOOTNOTES, &limits).is_ok()
    }

    #[test]
    fn every_kind_of_container_counts() {
        for mark in [">", "> ", "- ", "*\t", "1. ", "12) "] {
            assert_eq!([10, 11].map(|levels| passes(&mark.repeat(levels))), [true, false], "{mark}");
        }
        assert!(!passes(&r"[^a\]]:>".repeat(6)));
    }

    #[test]
    fn depth_that_grows_line_by_line_counts() {
        let steps = |levels: usize| (0..levels).map(|level| "\t".repeat(level) + "-\ta\n").collect::<String>();
        assert_eq!([passes(&steps(10)), passes(&steps(11))], [true, false]);
    }

    #[test]
    fn code_and_rules_are_not_nesting() {
        assert!(passes(&format!("```\n{}\n```\n", ">".repeat(50))));
        assert!(passes(&format!("{}\n", "- ".repeat(50))));
    }
}
