//! Finding and replacing literal text, across styles and within paragraphs.

use std::borrow::Cow;
use std::ops::Range;

use docarc_model::Paragraph;

use super::typing::typing_style;
use super::{Command, Invocation, Outcome, require};
use crate::dialog::Dialog;
use crate::editor::Editor;
use crate::history::Kind;
use crate::text::{Edit, Selection, Text};

const FINDING: &[&str] = &["text", "case", "words"];
const REPLACING: &[&str] = &["text", "with", "case", "words"];

pub(super) const COMMANDS: &[Command] = &[
    Command::view("find", "Find…", |editor, _| show_bar(editor, false)).keys(&["Ctrl-F"]),
    Command::view("find-next", "Find Next", |editor, call| find(editor, call, true))
        .keys(&["F3", "Ctrl-G"])
        .takes(FINDING),
    Command::view("find-previous", "Find Previous", |editor, call| find(editor, call, false))
        .keys(&["Shift-F3"])
        .takes(FINDING),
    Command::edit("replace", "Replace…", |editor, _| show_bar(editor, true)).keys(&["Ctrl-R"]),
    Command::edit("replace-next", "Replace and Find Next", replace_next).takes(REPLACING),
    Command::edit("replace-all", "Replace All", replace_all).takes(REPLACING),
];

/// What was last looked for.
#[derive(Clone, Debug, Default)]
pub(crate) struct Search {
    text: String,
    replacement: String,
    match_case: bool,
    whole_words: bool,
}

impl Search {
    fn update(&mut self, call: &Invocation) {
        if let Some(text) = call.get("text") {
            (self.text, self.match_case, self.whole_words) = (text.to_owned(), call.flag("case"), call.flag("words"));
        }
        call.get("with").into_iter().for_each(|with| with.clone_into(&mut self.replacement));
    }

    /// Offsets stay good, since a letter is folded only into one of its own length.
    fn fold<'a>(&self, text: &'a str) -> Cow<'a, str> {
        let lower = |letter: char| letter.to_lowercase().next().filter(|lower| lower.len_utf8() == letter.len_utf8());
        match self.match_case {
            true => text.into(),
            false if text.is_ascii() => text.to_ascii_lowercase().into(),
            false => text.chars().map(|letter| lower(letter).unwrap_or(letter)).collect(),
        }
    }

    fn matches(&self, text: &str) -> Vec<Range<usize>> {
        let (folded, wanted) = (self.fold(text), self.fold(&self.text));
        let is_word = |range: &Range<usize>| {
            !text[..range.start].ends_with(char::is_alphanumeric)
                && !text[range.end..].starts_with(char::is_alphanumeric)
        };
        let ranges = folded.match_indices(&*wanted).map(|(at, found)| at..at + found.len());
        ranges.filter(|range| !self.whole_words || is_word(range)).collect()
    }

    /// The nearest match beyond a selection, and whether the search went round the document's end.
    fn next(&self, text: &Text, from: &Selection, forward: bool) -> Option<(Selection, bool)> {
        let origin = if forward { from.end() } else { from.start() };
        let (mut path, mut wrapped) = (origin.path.clone(), false);
        loop {
            let is_origin = path == origin.path;
            let is_beyond =
                |range: &Range<usize>| if forward { range.start >= origin.offset } else { range.end <= origin.offset };
            let mut ranges = self
                .matches(text.paragraph(&path).text())
                .into_iter()
                .filter(|range| wrapped || !is_origin || is_beyond(range));
            if let Some(range) = if forward { ranges.next() } else { ranges.next_back() } {
                return Some((Selection::within(&path, range), wrapped));
            }
            if is_origin && wrapped {
                return None;
            }
            if !text.step(&mut path, forward) {
                (path, wrapped) = (if forward { text.start() } else { text.end() }.path, true);
            }
        }
    }
}

fn selected_text(editor: &Editor) -> Option<&str> {
    let (start, end) = (editor.view().primary().start(), editor.view().primary().end());
    (start.path == end.path && start != end)
        .then(|| &editor.text().paragraph(&start.path).text()[start.offset..end.offset])
}

fn show_bar(editor: &mut Editor, replacing: bool) -> Outcome {
    let search = &editor.search;
    let text = selected_text(editor).filter(|text| text.len() < 200).unwrap_or(&search.text);
    let mut bar = Dialog::new(if replacing { "Replace" } else { "Find" }).text("text", "Find", text);
    if replacing {
        bar = bar.text("with", "Replace with", &search.replacement);
    }
    bar = bar.check("case", "Match case", search.match_case).check("words", "Whole words", search.whole_words);
    bar = bar.button("Next", Invocation::new("find-next")).button("Previous", Invocation::new("find-previous"));
    if replacing {
        bar = bar.button("Replace", Invocation::new("replace-next")).button("All", Invocation::new("replace-all"));
    }
    editor.ask(Dialog { is_bar: true, ..bar.dismiss("Close") })
}

fn find(editor: &mut Editor, call: &Invocation, forward: bool) -> Outcome {
    editor.search.update(call);
    if editor.search.text.is_empty() {
        return if call.get("text").is_some() { Err("Type what to find.".into()) } else { show_bar(editor, false) };
    }
    let found = editor.search.next(editor.text(), editor.view().primary(), forward);
    let (selection, wrapped) = found.ok_or_else(|| format!("\"{}\" was not found.", editor.search.text))?;
    editor.select(selection);
    if wrapped {
        editor.say(if forward { "Continued from the start." } else { "Continued from the end." });
    }
    Ok(())
}

fn replace_next(editor: &mut Editor, call: &Invocation) -> Outcome {
    editor.search.update(call);
    let search = editor.search.clone();
    if selected_text(editor).is_none_or(|text| search.fold(text) != search.fold(&search.text)) {
        return find(editor, call, true);
    }
    editor.edit(Kind::Other, |edit| {
        edit.for_each(|edit, selection| {
            let (style, at) = (typing_style(edit, selection), edit.delete(selection));
            Some(edit.insert_text(&at, &search.replacement, style))
        });
    });
    if find(editor, call, true).is_err() {
        editor.say("That was the last one.");
    }
    Ok(())
}

/// Replaces ranges of a paragraph in one pass. Each replacement takes the style of its range's start.
fn replace_in(edit: &mut Edit<'_>, path: &[usize], ranges: &[Range<usize>], replacement: &str) {
    let (first, last) = (ranges[0].start, ranges[ranges.len() - 1].end);
    edit.rewrite(path, first..last, |old, _| {
        let (mut new, mut ranges, mut at) = (Paragraph::default(), ranges.iter().peekable(), first);
        for span in old.spans() {
            let (start, end) = (at, at + span.text.len());
            if span.text.is_empty() || ranges.peek().is_none_or(|range| range.start >= end) {
                new.push_span(span);
                at = end;
            }
            while at < end {
                let range = ranges.peek().map_or(end..end, |range| (*range).clone());
                new.push_text(&span.text[at - start..range.start.clamp(at, end) - start], span.style);
                if (at..end).contains(&range.start) {
                    new.push_text(replacement, span.style);
                }
                ranges.next_if(|range| range.end <= end);
                at = range.end.min(end);
            }
        }
        new
    });
}

fn replace_all(editor: &mut Editor, call: &Invocation) -> Outcome {
    editor.search.update(call);
    let (search, mut count) = (editor.search.clone(), 0);
    require(!search.text.is_empty(), "Type what to find.")?;
    editor.edit(Kind::Other, |edit| {
        let mut path = edit.start().path;
        loop {
            let ranges = search.matches(edit.paragraph(&path).text());
            if !ranges.is_empty() {
                count += ranges.len();
                replace_in(edit, &path, &ranges, &search.replacement);
            }
            if !edit.step(&mut path, true) {
                break;
            }
        }
    });
    require(count > 0, &format!("\"{}\" was not found.", search.text))?;
    editor.say(format!("Replaced {count}."));
    Ok(())
}
