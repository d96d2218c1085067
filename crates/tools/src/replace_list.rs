//! Multiple-replace lists, as they are typed and as spreadsheets save them.

use std::borrow::Cow;

use docarc_codec::{Error, Result};

use crate::{PatternOptions, Replacement};

impl Replacement {
    /// Reads a list: on each line that is not empty, a pattern, a tab and its replacement.
    pub fn list<'a>(lines: impl Iterator<Item = &'a str>, options: PatternOptions) -> Result<Vec<Self>> {
        // A spreadsheet writes tabs for its empty rows, and at the end of every row for an empty column.
        let mut lines: Vec<_> = lines.zip(1_usize..).filter(|(line, _)| line.contains(|other| other != '\t')).collect();
        let has_empty_column = |line: &str| line.strip_suffix('\t').is_some_and(|rest| rest.contains('\t'));
        while lines.len() > 1 && lines.iter().all(|(line, _)| has_empty_column(line)) {
            lines.iter_mut().for_each(|(line, _)| *line = &line[..line.len() - 1]);
        }
        let entry = |line| cells(line).and_then(|[pattern, text]| Self::new(&pattern, &text, options));
        let numbered = |(line, number)| entry(line).map_err(|error| error.at(format_args!("line {number}")));
        lines.into_iter().map(numbered).collect()
    }
}

fn cells(line: &str) -> Result<[Cow<'_, str>; 2]> {
    match line.split_once('\t') {
        None | Some(("", _)) => Err(Error::malformed("expected a pattern, a tab and a replacement")),
        // It may be a column of remarks, which must not end up in the documents.
        Some((_, text)) if text.contains('\t') && text.contains(|other| other != '\t') => {
            Err(Error::malformed("there is a third column")
                .with_hint(r"remove it; for a tab within the replacement of an expression, write \t"))
        }
        Some((pattern, text)) => Ok([pattern, text].map(unquoted)),
    }
}

/// A spreadsheet puts a cell with quotation marks in further ones, and doubles its own. Other quotes are text.
fn unquoted(cell: &str) -> Cow<'_, str> {
    let inside = cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    let is_doubled = |inside: &&str| inside.contains('"') && !inside.replace("\"\"", "").contains('"');
    inside.filter(is_doubled).map_or(cell.into(), |inside| inside.replace("\"\"", "\"").into())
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
    }
}
