//! Moves by the text's own units, whatever the window's width, and the small edits that go with them.

use std::ops::Range;

use unicode_segmentation::UnicodeSegmentation;

use super::motion::go;
use super::{Command, Invocation, Outcome, Run, require};
use crate::editor::Editor;
use crate::history::Kind;
use crate::text::{Position, Selection, Text};

macro_rules! stride {
    ($name:literal, $title:literal, $reach:ident, $forward:literal) => {
        moving($name, $title, |editor, call| {
            go(editor, call, |editor, from| $reach(editor.text(), &from.head, $forward))
        })
    };
}

const fn moving(name: &'static str, title: &'static str, run: Run) -> Command {
    Command::view(name, title, run).takes(&["select"])
}

pub(super) const COMMANDS: &[Command] = &[
    stride!("forward-word", "Move Past Next Word", word, true),
    stride!("backward-word", "Move Before Last Word", word, false),
    stride!("forward-sentence", "Move to End of Sentence", sentence, true),
    stride!("backward-sentence", "Move to Start of Sentence", sentence, false),
    stride!("paragraph-start", "Move to Start of Paragraph", edge, false),
    stride!("paragraph-end", "Move to End of Paragraph", edge, true),
    stride!("next-paragraph", "Move to Next Paragraph", neighbour, true),
    stride!("previous-paragraph", "Move to Previous Paragraph", neighbour, false),
    stride!("forward-passage", "Move Past Passage", passage, true),
    stride!("backward-passage", "Move Before Passage", passage, false),
    Command::view("move-to", "Move to Line and Column…", move_to).takes(&["line", "column", "select"]),
    Command::edit("open-line", "Break Paragraph After Cursor", open_line),
    Command::edit("transpose-characters", "Transpose Characters", transpose_characters),
    Command::edit("transpose-words", "Transpose Words", transpose_words),
];

/// The far end of the next word. Punctuation and paragraph ends on the way are passed.
pub(super) fn word(text: &Text, from: &Position, forward: bool) -> Position {
    let mut at = from.clone();
    loop {
        let (before, after) = text.paragraph(&at.path).text().split_at(at.offset);
        let found = match forward {
            true => after.unicode_word_indices().next().map(|(start, word)| before.len() + start + word.len()),
            false => before.unicode_word_indices().next_back().map(|(start, _)| start),
        };
        match (found, text.neighbour(&at.path, forward)) {
            (Some(offset), _) => return Position { offset, ..at },
            (None, Some(path)) => at = edge(text, &Position { path, offset: 0 }, !forward),
            (None, None) => return edge(text, &at, forward),
        }
    }
}

pub(super) fn sentence(text: &Text, from: &Position, forward: bool) -> Position {
    let mut path = from.path.clone();
    loop {
        let sentences = text.paragraph(&path).text().split_sentence_bound_indices();
        let sentences = sentences.filter(|(_, sentence)| !sentence.trim().is_empty());
        let is_elsewhere = path != from.path;
        let found = match forward {
            true => sentences
                .map(|(at, sentence)| at + sentence.trim_end().len())
                .find(|&end| is_elsewhere || end > from.offset),
            false => sentences.map(|(at, _)| at).take_while(|&start| is_elsewhere || start < from.offset).last(),
        };
        match (found, text.neighbour(&path, forward)) {
            (Some(offset), _) => return Position { path, offset },
            (None, Some(next)) => path = next,
            (None, None) => return edge(text, &Position { path, offset: 0 }, forward),
        }
    }
}

fn edge(text: &Text, from: &Position, end: bool) -> Position {
    if end { text.end_of(&from.path) } else { Position::new(&from.path, 0) }
}

fn neighbour(text: &Text, from: &Position, forward: bool) -> Position {
    text.neighbour(&from.path, forward).map_or_else(|| from.clone(), |path| Position { path, offset: 0 })
}

/// The start of the next paragraph of the body or the cell, or else the end of this one.
pub(super) fn past_paragraph(text: &Text, from: &Position) -> Position {
    let is_beside =
        |path: &Vec<usize>| path.split_last().map(|last| last.1) == from.path.split_last().map(|last| last.1);
    let next = text.neighbour(&from.path, true).filter(is_beside);
    next.map_or_else(|| text.end_of(&from.path), |path| Position { path, offset: 0 })
}

/// What Emacs calls a paragraph: in plain text, the lines up to an empty one.
fn passage(text: &Text, from: &Position, forward: bool) -> Position {
    let is_blank = |path: &[usize]| text.paragraph(path).text().trim().is_empty();
    if !text.is_plain() && !forward && from.offset > 0 {
        return edge(text, from, false);
    }
    let (mut path, mut has_text) = (from.path.clone(), !is_blank(&from.path));
    while let Some(next) = text.neighbour(&path, forward) {
        if !text.is_plain() || (has_text && is_blank(&next)) {
            return Position { path: next, offset: 0 };
        }
        has_text |= !is_blank(&next);
        path = next;
    }
    edge(text, &Position { path, offset: 0 }, forward)
}

fn move_to(editor: &mut Editor, call: &Invocation) -> Outcome {
    let (line, column) = (call.number("line", 1, editor.text().len())?, call.number("column", 1, usize::MAX)?);
    if line.or(column).is_none() {
        let dialog = crate::dialog::Dialog::new("Move To").text("line", "Line", "").text("column", "Column", "");
        return editor.ask(dialog.confirm("Move", call.clone()));
    }
    go(editor, call, |editor, from| {
        let text = editor.text();
        let path = line.map_or_else(|| from.head.path.clone(), |line| text.clamp(&Position::new(&[line - 1], 0)).path);
        let content = text.paragraph(&path).text();
        let offset = content.char_indices().nth(column.unwrap_or(1) - 1).map_or(content.len(), |(at, _)| at);
        Position { path, offset }
    })
}

fn open_line(editor: &mut Editor, _: &Invocation) -> Outcome {
    super::typing::replace_selections(editor, Kind::Other, |edit, at, style| {
        edit.split(at, style);
        at.clone()
    })
}

/// Swaps two stretches of the cursor's paragraph, with their formatting, and goes past both.
fn transpose(editor: &mut Editor, first: Range<usize>, second: Range<usize>) -> Outcome {
    require(
        !first.is_empty() && first.end <= second.start && !second.is_empty(),
        "There is nothing to transpose here.",
    )?;
    let path = editor.view().cursor().path.clone();
    let [first, second] = [first, second].map(|range| Selection::within(&path, range));
    let [earlier, later] = [&first, &second].map(|part| editor.text().copy(std::slice::from_ref(part)));
    editor.edit(Kind::Other, |edit| {
        for (place, content) in [(&second, &earlier), (&first, &later)] {
            let at = edit.delete(place);
            edit.paste(&at, content, true);
        }
        edit.selections = vec![Selection::at(second.head.clone())];
    })
}

/// The offset that a stride reaches without leaving the paragraph.
fn within(editor: &Editor, offset: usize, reach: fn(&Text, &Position, bool) -> Position, forward: bool) -> usize {
    let from = Position::new(&editor.view().cursor().path, offset);
    Some(reach(editor.text(), &from, forward)).filter(|to| to.path == from.path).map_or(offset, |to| to.offset)
}

/// At a paragraph's end, it swaps the last two.
fn transpose_characters(editor: &mut Editor, _: &Invocation) -> Outcome {
    let end = within(editor, editor.view().cursor().offset, Text::next_character, true);
    let middle = within(editor, end, Text::next_character, false);
    transpose(editor, within(editor, middle, Text::next_character, false)..middle, middle..end)
}

fn transpose_words(editor: &mut Editor, _: &Invocation) -> Outcome {
    let at = editor.view().cursor();
    let words = editor.text().paragraph(&at.path).text().unicode_word_indices();
    let words: Vec<_> = words.map(|(start, word)| start..start + word.len()).collect();
    let second = words.iter().position(|word| word.start >= at.offset).unwrap_or(words.len().saturating_sub(1)).max(1);
    let [first, second] = [second - 1, second].map(|index| words.get(index).cloned().unwrap_or_default());
    transpose(editor, first, second)
}
