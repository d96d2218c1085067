//! The operations that list what is in a document. Each row starts with a line and a column.

use std::collections::HashMap;

use docarc::encoding::Encoding;
use docarc::model::Document;
use docarc::{Limits, Result};
use docarc_tools::{Coded, Speller, TextList};

use super::arguments::Spelling;
use crate::{input, terminal};

pub(super) fn characters(document: &Document, encoding: Encoding, only_missing: bool) -> Vec<String> {
    let mut rows = Vec::new();
    for line in docarc_tools::lines(document) {
        for Coded { column, character, bytes, .. } in docarc_tools::codes(line.paragraph.text(), encoding, only_missing)
        {
            let (code, text, tab) =
                (u32::from(character), character.to_string(), if bytes.is_empty() { "" } else { "\t" });
            rows.push(format!("{}:{column}\tU+{code:04X}\t{}{tab}{bytes}", line.number, terminal::escape(&text)));
        }
    }
    rows
}

pub(super) fn misspellings(document: &Document, given: &Spelling) -> Result<Vec<String>> {
    let mut speller = Speller::load(given.language.as_deref())?;
    if let Some(path) = &given.words {
        let words = TextList::decode(&input::load(path, &Limits::default())?, None);
        let words = words.map_err(|error| error.in_file(path.display()).with_hint("save it as UTF-8"))?;
        words.lines().for_each(|word| speller.learn(word));
    }
    let (mut rows, mut suggested) = (Vec::new(), HashMap::new());
    for line in docarc_tools::lines(document) {
        let (text, mut counted, mut column) = (line.paragraph.text(), 0, 1);
        for range in speller.misspelled(text) {
            column += text[std::mem::replace(&mut counted, range.start)..range.start].chars().count();
            let word = &text[range];
            let mut row = format!("{}:{column}\t{word}", line.number);
            if given.suggest {
                row.extend(["\t", suggested.entry(word).or_insert_with(|| speller.suggest(word).join(", "))]);
            }
            rows.push(row);
        }
    }
    Ok(rows)
}
