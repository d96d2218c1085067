//! Word completion, and the candidates panel's own commands.

use std::collections::HashSet;

use super::{Command, Invocation, Outcome, require};
use crate::buffer::Buffer;
use crate::candidates::{Arrangement, Candidate, Typing};
use crate::editor::Editor;
use crate::history::Kind;
use crate::text::{Position, Selection};

/// The bytes on either side of each document's cursor that words are taken from.
const REACH: usize = 256 << 10;
const MOST_WORDS: usize = 200;

pub(super) const COMMANDS: &[Command] = &[
    Command::edit("complete", "Complete Word…", complete).keys(&["Alt-/"]).takes(&["word"]),
    Command::view("choose-candidate", "Choose a Candidate", choose)
        .takes(&["number"])
        .when(|editor| require(editor.candidates.is_some(), "No candidates are on offer.")),
    Command::view("candidates-layout", "Candidates Layout…", layout).takes(&["layout", "keys"]),
];

fn stem(editor: &Editor) -> &str {
    let cursor = editor.view().cursor();
    docarc_tools::last_word(&editor.text().paragraph(&cursor.path).text()[..cursor.offset])
}

/// The words around a position that go on from a stem, each with its line, the nearest first.
fn continuations<'a>(buffer: &'a Buffer, at: &Position, stem: &str) -> Vec<(&'a str, usize)> {
    let (text, mut found) = (&buffer.text, Vec::new());
    for forward in [false, true] {
        let mut distance = 0;
        let paths = std::iter::successors(Some(at.path.clone()), |path| text.neighbour(path, forward));
        for path in paths.skip(usize::from(forward)) {
            let line = text.paragraph(&path).text();
            let middle = if path == at.path { at.offset } else { 0 };
            let near =
                &line[line.floor_char_boundary(middle.saturating_sub(REACH))..line.floor_char_boundary(middle + REACH)];
            let goes_on = |word: &&str| {
                let start = word.get(..stem.len()).filter(|_| word.len() > stem.len());
                start.is_some_and(|start| {
                    start.chars().flat_map(char::to_lowercase).eq(stem.chars().flat_map(char::to_lowercase))
                })
            };
            found.extend(docarc_tools::words(near).filter(goes_on).map(|word| (word, path[0])));
            distance += line.len() + 16;
            if distance > REACH {
                break;
            }
        }
    }
    found.sort_by_key(|(word, line)| (!word.starts_with(stem), line.abs_diff(at.path[0])));
    found
}

fn complete(editor: &mut Editor, call: &Invocation) -> Outcome {
    if let Some(word) = call.given("word") {
        return editor.edit(Kind::Other, |edit| {
            edit.for_each(|edit, Selection { head, .. }| {
                let stem = docarc_tools::last_word(&edit.paragraph(&head.path).text()[..head.offset]);
                let (start, rest) =
                    word.strip_prefix(stem).map_or((head.offset - stem.len(), word), |rest| (head.offset, rest));
                let style = edit.style_at(&Selection::at(head.clone())).0;
                let at = edit.delete(&Selection::within(&head.path, start..head.offset));
                Some(edit.insert_text(&at, rest, style))
            });
        });
    }
    let (stem, own) = (stem(editor), editor.buffer());
    require(!stem.is_empty(), "Type the start of a word first.")?;
    let others = editor
        .buffers
        .iter()
        .filter(|other| other.id != own.id)
        .map(|other| (other, other.text.clamp(other.view.cursor())));
    let sources = [(own, editor.view().cursor().clone())].into_iter().chain(others);
    let words =
        sources.flat_map(|(buffer, at)| continuations(buffer, &at, stem).into_iter().map(move |word| (buffer, word)));
    let mut seen = HashSet::new();
    let candidates =
        words.filter(|(_, (word, _))| seen.insert(*word)).take(MOST_WORDS).map(|(buffer, (word, line))| {
            Candidate::new(word, format!("{}, line {}", buffer.name, line + 1), call.clone().with("word", word))
        });
    let candidates: Vec<_> = candidates.collect();
    require(!candidates.is_empty(), &format!("No word in the open documents goes on from \"{stem}\"."))?;
    editor.offer("Words", Typing::Refreshes(call.clone()), candidates)
}

fn choose(editor: &mut Editor, call: &Invocation) -> Outcome {
    let chosen = editor.candidates.as_ref().map_or(0, |panel| panel.chosen);
    let index = call.number("number", 1, usize::MAX)?.map_or(chosen, |number| number - 1);
    let invocation = editor.take_candidate(index).ok_or("There is no such candidate.")?;
    editor.run(&invocation)
}

fn layout(editor: &mut Editor, call: &Invocation) -> Outcome {
    let names = Arrangement::NAMES.map(|(name, _)| name);
    if call.get("layout").or(call.get("keys")).is_none() {
        let style = &editor.panel_style;
        let dialog = crate::dialog::Dialog::new("Candidates").choice(
            "layout",
            "Layout",
            names[style.arrangement as usize],
            &names,
        );
        return editor
            .ask(dialog.text("keys", "Selection keys", String::from_iter(&style.keys)).confirm("OK", call.clone()));
    }
    if let Some(keys) = call.get("keys") {
        let distinct: HashSet<_> = keys.chars().filter(char::is_ascii_graphic).collect();
        require(!keys.is_empty() && distinct.len() == keys.len(), "The keys are different letters, digits or signs.")?;
        editor.panel_style.keys = keys.chars().collect();
    }
    if call.get("layout").is_some() {
        let name = call.choice("layout", &names)?;
        let named = Arrangement::NAMES.into_iter().filter(|(known, _)| *known == name);
        named.for_each(|(_, arrangement)| editor.panel_style.arrangement = arrangement);
    }
    Ok(())
}
