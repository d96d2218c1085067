//! Electric Pencil's lines, blocks and searches. A block lies between two backslashes that stand in the text.

use super::typing::replace_selections;
use super::{Command, Invocation, Outcome, Refusal, require, strides, writable};
use crate::dialog::Dialog;
use crate::editor::Editor;
use crate::history::Kind;
use crate::text::{Position, Selection, Text};

const MARKER: char = '\\';
const ANY: char = '#';

pub(super) const COMMANDS: &[Command] = &[
    Command::edit("erase-line", "Erase Line on Screen", |editor, _| erase(editor, true)),
    Command::edit("erase-line-end", "Erase to End of Line on Screen", |editor, _| erase(editor, false)),
    Command::edit("delete-block", "Delete Block Between Backslashes", delete_block),
    Command::edit("insert-block", "Insert Block Between Backslashes", insert_block),
    Command::view("coded-search", "Coded Search…", search).takes(&["text"]),
    Command::view("continue-search", "Continue Coded Search", |editor, _| {
        let from = editor.text().next_character(editor.view().cursor(), true);
        locate(editor, &editor.control.coded_search.clone(), &from)
    }),
];

fn delete(editor: &mut Editor, selection: Selection) -> Outcome {
    editor.select(selection);
    replace_selections(editor, Kind::Other, |_, at, _| at.clone())
}

fn erase(editor: &mut Editor, whole: bool) -> Outcome {
    let (layout, text, at) = (editor.layout(), editor.text(), editor.view().cursor());
    let (start, end) = (layout.line_edge(at, false), layout.line_edge(at, true));
    let (is_first, is_last) = (start.offset == 0, end == text.end_of(&at.path));
    let head = match (is_last, whole) {
        (false, _) => text.next_character(&end, true),
        (true, true) if is_first => strides::past_paragraph(text, at),
        (true, _) => end,
    };
    let anchor = if whole { start } else { at.clone() };
    delete(editor, Selection { anchor, head })
}

/// The block with its markers.
fn block(text: &Text) -> Result<Selection, Refusal> {
    let (all, mut markers) = (text.all(), Vec::new());
    for (path, _) in text.parts(&all) {
        let found = text.paragraph(&path).text().match_indices(MARKER).take(3usize.saturating_sub(markers.len()));
        markers.extend(found.map(|(offset, _)| Position::new(&path, offset)));
    }
    match <[Position; 2]>::try_from(markers) {
        Ok([anchor, last]) => Ok(Selection { anchor, head: Position { offset: last.offset + 1, ..last } }),
        Err(_) => Err("Marker error: a block lies between exactly two \\.".into()),
    }
}

fn delete_block(editor: &mut Editor, _: &Invocation) -> Outcome {
    delete(editor, block(editor.text())?)
}

fn insert_block(editor: &mut Editor, _: &Invocation) -> Outcome {
    let (mut block, at) = (block(editor.text())?, editor.view().cursor().clone());
    require(at <= block.anchor || at >= block.head, "Marker error: a block cannot go into itself.")?;
    (block.anchor.offset, block.head.offset) = (block.anchor.offset + 1, block.head.offset - 1);
    let fragment = editor.text().copy(&[block]);
    editor.select(Selection::at(at));
    replace_selections(editor, Kind::Other, |edit, at, _| edit.paste(at, &fragment, true))
}

/// The first match from a position on, up to the document's end.
fn find(editor: &Editor, pattern: &str, from: &Position) -> Result<Option<Selection>, Refusal> {
    let length_at = |rest: &str| {
        let mut characters = rest.chars();
        let fits =
            pattern.chars().all(|wanted| characters.next().is_some_and(|found| wanted == ANY || wanted == found));
        fits.then(|| rest.len() - characters.as_str().len())
    };
    let rest = Selection { anchor: from.clone(), head: editor.text().end() };
    for (path, range) in editor.text().parts(&rest) {
        editor.interrupt.check()?;
        let line = editor.text().paragraph(&path).text();
        let mut starts = line[range.clone()].char_indices().map(|(at, _)| range.start + at);
        if let Some(found) = starts.find_map(|start| Some(start..start + length_at(&line[start..])?)) {
            return Ok(Some(Selection::within(&path, found)));
        }
    }
    Ok(None)
}

/// The match comes to the top of the screen.
fn locate(editor: &mut Editor, pattern: &str, from: &Position) -> Outcome {
    require(!pattern.is_empty(), "There is no search to continue.")?;
    let found = find(editor, pattern, from)?.ok_or_else(|| format!("Cannot locate \"{pattern}\"."))?;
    editor.view_mut().top = editor.layout().locate(&found.anchor).0;
    editor.select(Selection::at(found.anchor));
    Ok(())
}

fn search(editor: &mut Editor, call: &Invocation) -> Outcome {
    let Some(text) = call.get("text").filter(|text| !text.is_empty()) else {
        let dialog = Dialog::new("Search").line("# is any character. old/new replaces all, and old/new/12 twelve.");
        return editor.ask(dialog.text("text", "Search string?", "").confirm("Search", call.clone()));
    };
    let mut parts = text.splitn(3, '/');
    let (pattern, from) = (parts.next().unwrap_or_default(), editor.view().cursor().clone());
    require(!pattern.is_empty(), "Type what to find before the /.")?;
    pattern.clone_into(&mut editor.control.coded_search);
    let Some(new) = parts.next() else { return locate(editor, pattern, &from) };
    let most = parts.next().filter(|most| !most.is_empty()).map_or(Ok(usize::MAX), str::parse);
    let most = most.map_err(|_| "After the second / comes the number of replacements.")?;
    writable(editor)?;
    editor.select(Selection::at(from));
    editor.as_one_step(|editor| {
        let mut count = 0;
        while count < most
            && let Some(found) = find(editor, pattern, editor.view().cursor())?
        {
            editor.select(found);
            replace_selections(editor, Kind::Other, |edit, at, style| edit.insert_text(at, new, style))?;
            count += 1;
        }
        editor.say(format!("Located \"{pattern}\" {count} times."));
        Ok(())
    })
}
