//! Applies an operation to a whole document.

use docarc::encoding::Encoding;
use docarc::model::{Block, Document, Paragraph};
use docarc::{Error, Opened, Result};
use docarc_tools::{self as tools, Conversion, Dictionary, Garbling, Pattern, SortOptions};

use super::arguments::{DictionaryFolder, Operation, Sorting};
use crate::terminal;

pub(super) fn apply(operation: &Operation, opened: &mut Opened) -> Result<()> {
    let document = &mut opened.document;
    match operation {
        Operation::Wrap(given) => {
            let rules = given.rules();
            each(document, |paragraph| tools::wrap(paragraph, given.width.get(), &rules));
        }
        Operation::Unwrap => {
            if opened.format.name == "txt" {
                tools::join_lines(&mut document.body);
            }
            each(document, tools::unwrap);
        }
        Operation::Prefix { text } => each(document, |paragraph| tools::add_prefix(paragraph, text)),
        Operation::Unprefix { text } => each(document, |paragraph| tools::remove_prefix(paragraph, text)),
        Operation::Sort(given) => sort(document, given)?,
        Operation::Reverse => tools::reverse(&mut document.body),
        Operation::Uniq { count } => tools::remove_duplicates(&mut document.body, *count),
        Operation::Expand(given) => each(document, |line| tools::expand_tabs(line, given.tabs.get().into())),
        Operation::Unexpand(given) => each(document, |line| tools::unexpand_tabs(line, given.tabs.get().into())),
        Operation::Trim { start, end } => {
            if !end {
                each(document, tools::trim_start);
            }
            if !start {
                each(document, tools::trim_end);
            }
        }
        Operation::Upper => convert(document, Conversion::Upper),
        Operation::Lower => convert(document, Conversion::Lower),
        Operation::Capitalize => convert(document, Conversion::Capitalize),
        Operation::FullWidth(classes) => convert(document, Conversion::FullWidth(&classes.chosen())),
        Operation::HalfWidth(classes) => convert(document, Conversion::HalfWidth(&classes.chosen())),
        Operation::Hiragana => convert(document, Conversion::Hiragana),
        Operation::Katakana => convert(document, Conversion::Katakana),
        Operation::Reading(folder) => {
            let dictionary = load_dictionary(document, folder)?;
            each(document, |paragraph| dictionary.apply(paragraph));
        }
        Operation::Repair { read_as, written_as } => repair(document, *read_as, *written_as)?,
        Operation::Extract { pattern, matching } => extract(document, &Pattern::new(pattern, matching.options())?)?,
        // These only list what is there.
        Operation::Unencodable { .. } | Operation::Codes { .. } | Operation::Spell(_) => {}
    }
    Ok(())
}

fn each(document: &mut Document, mut change: impl FnMut(&mut Paragraph)) {
    document.visit_blocks_mut(|block, _| {
        if let Block::Paragraph(paragraph) = block {
            change(paragraph);
        }
    });
}

fn texts(document: &Document) -> impl Iterator<Item = &str> {
    tools::lines(document).map(|line| line.paragraph.text())
}

fn convert(document: &mut Document, conversion: Conversion<'_>) {
    each(document, |paragraph| conversion.apply(paragraph));
}

fn load_dictionary(document: &Document, folder: &DictionaryFolder) -> Result<Dictionary> {
    Dictionary::load(&folder.dictionary, texts(document))
}

fn sort(document: &mut Document, given: &Sorting) -> Result<()> {
    let dictionary = given.reading.then(|| load_dictionary(document, &given.folder)).transpose()?;
    let options = SortOptions {
        fields: given.key,
        separator: given.field_separator,
        column: given.column,
        numeric: given.numeric_sort,
        descending: given.reverse,
        ignore_case: given.ignore_case,
        ignore_width: given.ignore_width,
        readings: dictionary.as_ref(),
    };
    tools::sort(&mut document.body, &options);
    Ok(())
}

fn repair(document: &mut Document, read_as: Option<Encoding>, written_as: Option<Encoding>) -> Result<()> {
    let runs = tools::lines(document).flat_map(|line| line.paragraph.spans()).filter(|span| span.inline.is_none());
    let runs: Vec<_> = runs.map(|span| span.text).collect();
    let garbling = match read_as.zip(written_as) {
        Some((read_as, written_as)) => Garbling { read_as, written_as },
        None => Garbling::guess(&runs, read_as, written_as).ok_or_else(|| {
            Error::unsupported("no pair of encodings explains this text")
                .with_hint("if it is garbled, name them with --read-as and --written-as")
        })?,
    };
    let mut left = 0;
    each(document, |paragraph| left += garbling.repair(paragraph));
    let rest =
        if left == 0 { String::new() } else { format!("; left alone: passages that this does not fit ({left})") };
    terminal::say(&format!("repaired {} that was read as {}{rest}", garbling.written_as, garbling.read_as), None);
    Ok(())
}

fn extract(document: &mut Document, pattern: &Pattern) -> Result<()> {
    let mut matches = Vec::new();
    for line in tools::lines(document) {
        let found = tools::extract(line.paragraph, pattern);
        matches.extend(found.map_err(|error| error.at(format_args!("line {}", line.number)))?);
    }
    document.body = matches.into_iter().map(Block::from).collect();
    (document.section.header, document.section.footer) = Default::default();
    Ok(())
}
