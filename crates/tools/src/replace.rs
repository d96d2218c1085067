//! Replaces matches.

use std::ops::Range;

use docarc_codec::{Error, Result};
use docarc_model::Paragraph;

use crate::edit::{self, Fields};
use crate::pattern::runaway;
use crate::{Pattern, PatternOptions};

/// A pattern and what to put for it.
#[derive(Clone, Debug)]
pub struct Replacement {
    pattern: Pattern,
    template: Vec<Part>,
}

#[derive(Clone, Debug)]
enum Part {
    Text(char),
    Group(usize),
}

impl Replacement {
    /// Unless the pattern is literal, `text` may hold `\0` to `\9`, `\k<name>`, `\n`, `\t` and `\\`.
    pub fn new(pattern: &str, text: &str, options: PatternOptions) -> Result<Self> {
        let pattern = Pattern::new(pattern, options)?;
        let template = if options.literal { text.chars().map(Part::Text).collect() } else { parse(text, &pattern)? };
        Ok(Self { pattern, template })
    }

    /// What it looks for.
    pub fn pattern(&self) -> &Pattern {
        &self.pattern
    }

    /// Replaces every match, and counts those that changed. After an error the paragraph is as it was.
    pub fn apply(&self, paragraph: &mut Paragraph) -> Result<usize> {
        self.apply_within(paragraph, 0..paragraph.text().len())
    }

    /// As [`Self::apply`], for the matches within a byte range.
    pub fn apply_within(&self, paragraph: &mut Paragraph, range: Range<usize>) -> Result<usize> {
        let Some(input) = self.pattern.input(paragraph.text(), range) else { return Ok(0) };
        let (text, fields) = (paragraph.text(), Fields::of(paragraph));
        let (mut edits, mut count) = (Vec::new(), 0);
        for groups in self.pattern.regex.captures_iter_input(input) {
            let groups = groups.map_err(runaway)?;
            let Some(whole) = groups.get(0) else { continue };
            let (earlier, mut start, mut new) = (edits.len(), whole.start(), String::new());
            for part in &self.template {
                match *part {
                    Part::Text(character) => new.push(character),
                    Part::Group(number) => match groups.get(number) {
                        // A group that keeps its order stays where it is, with all its formatting.
                        Some(group) if group.start() >= start && group.end() <= whole.end() => {
                            edit::push_word_edits(text, start..group.start(), &std::mem::take(&mut new), &mut edits);
                            start = group.end();
                        }
                        group => new.push_str(group.map_or("", |group| group.as_str())),
                    },
                }
            }
            edit::push_word_edits(text, start..whole.end(), &new, &mut edits);
            if edits[earlier..].iter().any(|edit| fields.are_cut_by(edit)) {
                edits.truncate(earlier);
            }
            count += usize::from(edits.len() > earlier);
        }
        edit::apply(paragraph, edits);
        Ok(count)
    }
}

fn parse(text: &str, pattern: &Pattern) -> Result<Vec<Part>> {
    let (mut parts, mut characters) = (Vec::new(), text.chars());
    while let Some(character) = characters.next() {
        let rest = characters.as_str();
        let (part, length) = if character == '\\' { parse_escape(rest, pattern)? } else { (Part::Text(character), 0) };
        parts.push(part);
        characters = rest[length..].chars();
    }
    Ok(parts)
}

/// What the text after a backslash stands for, and how much of it that takes.
fn parse_escape(rest: &str, pattern: &Pattern) -> Result<(Part, usize)> {
    let named = rest.strip_prefix("k<").or(rest.strip_prefix("g<")).and_then(|name| name.split_once('>'));
    Ok(match (named, rest.as_bytes().first()) {
        (Some((name, _)), _) => (group(name, pattern)?, name.len() + 3),
        (_, Some(b'0'..=b'9')) => (group(&rest[..1], pattern)?, 1),
        (_, Some(b'&')) => (Part::Group(0), 1),
        (_, Some(b'n')) => (Part::Text('\n'), 1),
        (_, Some(b't')) => (Part::Text('\t'), 1),
        (_, next) => (Part::Text('\\'), usize::from(next == Some(&b'\\'))),
    })
}

fn group(name: &str, pattern: &Pattern) -> Result<Part> {
    let numbered = name.parse().ok().filter(|&number| number < pattern.regex.captures_len());
    let number = numbered.or_else(|| pattern.regex.capture_names().position(|other| other == Some(name)));
    number.map(Part::Group).ok_or_else(|| {
        Error::malformed(format!("the replacement uses group {name}, which the expression lacks"))
            .with_hint(r"write \\ for a backslash, or pass -F")
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::edit::notation::parse;

    #[track_caller]
    fn check(before: &str, pattern: &str, text: &str, after: &str) {
        let mut paragraph = parse(before);
        Replacement::new(pattern, text, PatternOptions::default()).unwrap().apply(&mut paragraph).unwrap();
        assert_eq!(paragraph, parse(after));
    }

    #[test]
    fn words_keep_their_looks() {
        check("a red *apple* pie", "red apple", "green pear", "a green *pear* pie");
        check("a red *apple* pie", "red apple", "orange", "a orange pie");
        check("a red *apple* pie", "red apple", "very ripe apple", "a very ripe *apple* pie");
        check("赤い*林檎*だ", "赤い林檎", "青い蜜柑", "青い*蜜柑*だ");
    }

    #[test]
    fn groups_keep_their_looks() {
        check("a *b* @c", "^(?<all>.+)$", r"[\k<all>]", "[a *b* @c]");
        check("1-2 3-4", r"(\d)-(\d)(x)?", r"\2\t\1\3\\", "2\t1\\ 4\t3\\");
        check("", "^", "> ", "> ");
    }

    #[test]
    fn objects_bookmarks_and_fields_stay() {
        check("x a|b@c y", "a.*c", "z", "x z|@ y");
        check("@a", ".a", "z", "z@");
        check("a@", "(.+)", r"\1\1", "a@a");
        check("page # or page 7", "page 7", "leaf 8", "page # or leaf 8");
    }

    #[test]
    fn the_text_is_what_a_plain_replacement_gives() {
        for pattern in ["a*", "b|$", r"\b", "(?<=a)b?", "é.", "^."] {
            for text in ["", "é", "x y"] {
                let (mut paragraph, options) = (parse("a*a|b* é|*b a*"), PatternOptions::default());
                let replacement = Replacement::new(pattern, text, options).unwrap();
                let expected = replacement.pattern.regex.replace_all(paragraph.text(), text).into_owned();
                replacement.apply(&mut paragraph).unwrap();
                assert_eq!(paragraph.text(), expected, "{pattern} to {text}");
            }
        }
    }
}
