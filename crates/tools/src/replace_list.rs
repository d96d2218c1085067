//! Multiple-replace lists, as they are typed and as spreadsheets save them.

use std::borrow::Cow;

use docarc_codec::{Error, Result};

use crate::{PatternOptions, Replacement};

impl Replacement {
    /// Reads a list: on each line that is not empty, a pattern, a tab and its replacement.
    pub fn list<'a>(lines: impl Iterator<Item = &'a str>, options: PatternOptions) -> Result<Vec<Self>> {
        // A spreadsheet writes tabs for its empty rows, and at the end of every row for an empty column.
        let is_blank = |line: &str| ['\t', ' '].iter().any(|&blank| line.trim_matches(blank).is_empty());
        let mut lines: Vec<_> = lines.zip(1_usize..).filter(|(line, _)| !is_blank(line)).collect();
        let has_empty_column = |line: &str| line.strip_suffix('\t').is_some_and(|rest| rest.contains('\t'));
        while lines.len() > 1 && lines.iter().all(|(line, _)| has_empty_column(line)) {
            lines.iter_mut().for_each(|(line, _)| *line = &line[..line.len() - 1]);
        }
        let is_quoted = |line: &str| line.split('\t').all(|cell| cell.is_empty() || inside_quotes(cell).is_some());
        let quotes_all = lines.len() > 1 && lines.iter().all(|(line, _)| is_quoted(line));
        let entry = |line| {
            let [pattern, text] = cells(line)?.map(|cell| unquoted(cell, quotes_all));
            Self::new(&pattern, &text, options)
        };
        let numbered = |(line, number)| entry(line).map_err(|error| error.at(format_args!("line {number}")));
        lines.into_iter().map(numbered).collect()
    }
}

fn cells(line: &str) -> Result<[&str; 2]> {
    match line.split_once('\t') {
        None | Some(("", _)) => Err(Error::malformed("expected a pattern, a tab and a replacement")),
        // It may be a column of remarks, which must not end up in the documents.
        Some((_, text)) if text.contains('\t') && text.contains(|other| other != '\t') => {
            Err(Error::malformed("there is a third column")
                .with_hint(r"remove it; for a tab within the replacement of an expression, write \t"))
        }
        Some((pattern, text)) => Ok([pattern, text]),
    }
}

/// A spreadsheet quotes either every cell, or those with quotation marks. Other quotes are text.
fn unquoted(cell: &str, quotes_all: bool) -> Cow<'_, str> {
    let inside = inside_quotes(cell).filter(|inside| quotes_all || inside.contains('"'));
    inside.map_or(cell.into(), |inside| inside.replace("\"\"", "\"").into())
}

/// What stands between quotation marks, if its own are doubled.
fn inside_quotes(cell: &str) -> Option<&str> {
    cell.strip_prefix('"')?.strip_suffix('"').filter(|inside| !inside.replace("\"\"", "").contains('"'))
}

#[cfg(test)]
mod tests {
    use docarc_model::Paragraph;

    use super::*;

    fn applied(list: &str, text: &str) -> Result<String> {
        let mut paragraph = Paragraph::plain(text);
        for entry in Replacement::list(list.lines(), PatternOptions::default())? {
            entry.apply(&mut paragraph)?;
        }
        Ok(paragraph.text().to_owned())
    }

    #[test]
    fn a_third_column_is_refused_but_a_tab_can_be_the_replacement() {
        assert_eq!(applied("a\tb\t\nc\td\tcheck this", "").unwrap_err().to_string(), "line 1: there is a third column");
        assert_eq!(applied(",\t\t\na\tb\\tc", "a,").unwrap(), "b\tc\t");
    }

    #[test]
    fn only_a_spreadsheets_quotes_are_taken_off() {
        assert_eq!(applied("\"5\"\"\"\t5 in\n“\t\"\"\"\"", "“5\"").unwrap(), "\"5 in");
        assert_eq!(applied("\"(\\w+)\"\t“\\1”\n'\t\"", "\"a\" b'").unwrap(), "“a” b\"");
        assert_eq!(applied("\"a\"\t\"b\"\n  \n\"c\"\t", "a c").unwrap(), "b ");
    }
}
