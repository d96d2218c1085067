//! What to look for.

use std::ops::Range;

use docarc_codec::{Error, ErrorKind, Result};
use fancy_regex::{Regex, RegexBuilder, RegexInput};

use crate::dialect;

/// The steps that one search of one paragraph may take back.
const BACKTRACK_LIMIT: usize = 5_000_000;

/// How a pattern is understood.
#[derive(Clone, Copy, Debug, Default)]
pub struct PatternOptions {
    /// It is plain text, and no expression.
    pub literal: bool,
    /// Capitals and small letters match each other.
    pub ignore_case: bool,
    /// No letter, digit or underscore may touch a match.
    pub whole_words: bool,
    /// A match must be a whole line.
    pub whole_lines: bool,
}

/// Plain text or a Ruby-style expression, ready to search with.
#[derive(Clone, Debug)]
pub struct Pattern {
    pub(crate) regex: Regex,
    /// Plain text without the slow tests for whole words, which rules most paragraphs out.
    bare: Option<Regex>,
}

impl Pattern {
    /// Fails if the expression is malformed.
    pub fn new(text: &str, options: PatternOptions) -> Result<Self> {
        let expression =
            if options.literal { fancy_regex::escape(text).into_owned() } else { dialect::translate(text) };
        let build = |expression: &str| {
            let mut builder = RegexBuilder::new(expression);
            builder.oniguruma_mode(true).multi_line(true).case_insensitive(options.ignore_case);
            builder.backtrack_limit(BACKTRACK_LIMIT).build().map_err(|fault| {
                Error::malformed(format!("the expression `{text}` is malformed: {fault}"))
                    .with_hint("to search for the text as it stands, pass -F")
            })
        };
        // Built bare first, as the brackets below could balance a stray one.
        let mut regex = build(&expression)?;
        let bare = (options.literal && options.whole_words).then(|| regex.clone());
        if options.whole_lines {
            regex = build(&format!("^(?:{expression})$"))?;
        } else if options.whole_words {
            regex = build(&format!(r"(?<!\w)(?:{expression})(?!\w)"))?;
        }
        Ok(Self { regex, bare })
    }

    /// The byte range of each match. Fails if the search runs away.
    pub fn find(&self, text: &str) -> Result<Vec<Range<usize>>> {
        self.matches(text, 0..text.len()).collect()
    }

    /// The matches within a byte range, one by one. Anchors and look-around see the whole text.
    pub fn matches<'a>(
        &'a self,
        text: &'a str,
        range: Range<usize>,
    ) -> impl Iterator<Item = Result<Range<usize>>> + 'a {
        let all = self.input(text, range).into_iter().flat_map(|input| self.regex.find_iter_input(input));
        all.map(|found| found.map(|found| found.range()).map_err(runaway))
    }

    /// What to search, unless nothing in it can match.
    pub(crate) fn input<'a>(&self, text: &'a str, mut range: Range<usize>) -> Option<RegexInput<'a, str>> {
        let within = text.get(range.clone())?;
        if let Some(bare) = &self.bare {
            range.start += bare.find(within).ok()??.start();
        }
        Some(RegexInput::new(text).from_pos(range.start).range(range))
    }
}

pub(crate) fn runaway(_: fancy_regex::Error) -> Error {
    Error::new(ErrorKind::OverLimit, "the expression backtracks too much")
        .with_hint("avoid a repeat inside a repeat, as in (a+)+, or make it atomic with (?>...)")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn found<'a>(expression: &str, text: &'a str) -> Vec<&'a str> {
        let pattern = Pattern::new(expression, PatternOptions::default()).unwrap();
        pattern.find(text).unwrap().into_iter().map(|range| &text[range]).collect()
    }

    #[test]
    fn expressions_mean_what_they_do_in_ruby() {
        assert_eq!(found("^b$", "a\nb\nc"), ["b"]);
        assert_eq!(found("a.b|(?m:c.d)", "a\nb c\nd"), ["c\nd"]);
        assert_eq!(found("(?m)a.^b", "a\nb"), ["a\nb"]);
        assert_eq!(found("[[:upper:]][[:^upper:]]", "Éé"), ["Éé"]);
        assert_eq!(found(r"[\d,]+\s", "１ 1,2\u{3000}3,4 "), ["3,4 "]);
        assert_eq!(found(r"(?<=\$)(?<digit>\h)\k<digit>", "aa $ff"), ["ff"]);
        assert_eq!(found(r"[(?m]+\<", "s(m<"), ["(m<"]);
        assert_eq!(found("[a-w&&[^c-g]z]+", "bchz"), ["b", "h"]);
    }

    #[test]
    fn a_range_keeps_its_surroundings() {
        let within = |expression, options, range| {
            Pattern::new(expression, options).unwrap().matches("ab ab ab", range).flatten().collect::<Vec<_>>()
        };
        let words = PatternOptions { literal: true, whole_words: true, ..PatternOptions::default() };
        assert_eq!(within("ab", words, 1..8), [3..5, 6..8]);
        assert!(within("b", words, 1..2).is_empty());
        assert_eq!(within("^b|a$|(?<=a)b(?= )", PatternOptions::default(), 1..5), [1..2, 4..5]);
    }

    #[test]
    fn every_posix_class_takes_its_own_characters() {
        let classes = "alnum é-,alpha あ1,blank \u{3000}a,cntrl \u{1}a,digit １a,graph あ\u{3000},lower éÉ,\
                       print あ\u{1},punct 。a,space \u{3000}a,upper Éé,word é-,xdigit fg,ascii aé";
        for (name, pair) in classes.split(',').filter_map(|class| class.split_once(' ')) {
            assert_eq!(found(&format!("[[:{name}:]]"), pair), [&pair[..pair.ceil_char_boundary(1)]], "{name}");
        }
    }
}
