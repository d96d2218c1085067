//! Ruby: the reading guides of East Asian text.

use docarc_model::RubyId;

use super::{Command, Invocation, Outcome, convert, insert, require, rewrite};
use crate::dialog::Dialog;
use crate::editor::Editor;
use crate::history::Kind;
use crate::text::Selection;

pub(super) const COMMANDS: &[Command] = &[
    Command::format("ruby", "Ruby…", ruby).takes(&["text"]),
    Command::format("remove-ruby", "Remove Ruby", |editor, _| ruby(editor, &Invocation::default().with("text", ""))),
    Command::format("ruby-from-dictionary", "Add Ruby to All Kanji", from_dictionary).takes(&["dictionary"]),
];

/// The guide beside the cursor, with all the text that it is for.
fn present(editor: &Editor) -> Option<(Selection, RubyId)> {
    let (range, ruby) = insert::stretch_beside(editor, |style| style.ruby)?;
    Some((Selection::within(&editor.view().primary().start().path, range), ruby))
}

/// Gives the selection a guide, or changes the one at the cursor. An empty one is removed.
fn ruby(editor: &mut Editor, call: &Invocation) -> Outcome {
    let (present, has_selection) = (present(editor), super::clipboard::has_selection(editor).is_ok());
    require(has_selection || present.is_some(), "Select the text first, or put the cursor at its ruby.")?;
    let Some(text) = call.get("text").map(str::trim) else {
        let start = editor.view().primary().start();
        let old = present
            .filter(|(base, _)| !has_selection || base.head > *start)
            .map(|(_, id)| editor.text().tables()[id].clone());
        let dialog = Dialog::new("Ruby").line("An empty reading removes the ruby.");
        return editor.ask(dialog.text("text", "Reading", old.unwrap_or_default()).confirm("OK", call.clone()));
    };
    let bases = if has_selection { editor.regions() } else { present.into_iter().map(|(base, _)| base).collect() };
    let is_in_one = |base: &Selection| base.anchor.path == base.head.path;
    require(text.is_empty() || bases.iter().all(is_in_one), "Ruby is for text within one paragraph.")?;
    editor.edit(Kind::Other, |edit| bases.iter().for_each(|base| edit.set_ruby(base, text)))
}

/// Text that has a guide keeps it.
fn from_dictionary(editor: &mut Editor, call: &Invocation) -> Outcome {
    let (dictionary, parts) = (convert::dictionary(editor, call)?, rewrite::selected_parts(editor));
    let (text, mut guides) = (editor.text(), Vec::new());
    let found = editor.interrupt.scan(text, parts.into_iter(), move |paragraph, ranges| {
        let mut guides = dictionary.guides(paragraph.text());
        guides.retain(|(word, _)| ranges.iter().any(|range| range.start <= word.start && word.end <= range.end));
        Ok(Some(guides))
    });
    for found in found {
        let (path, found) = found?;
        let guided = text.runs(&path).filter(|(_, span)| text.tables().styles[span.style].ruby.is_some());
        let guided: Vec<_> = guided.map(|(range, _)| range).collect();
        let bare = found
            .into_iter()
            .filter(|(word, _)| guided.iter().all(|run| run.end <= word.start || word.end <= run.start));
        guides.extend(bare.map(|(word, reading)| (Selection::within(&path, word), reading)));
    }
    require(!guides.is_empty(), "There are no kanji without ruby that the dictionary knows.")?;
    editor.edit(Kind::Other, |edit| guides.iter().for_each(|(base, reading)| edit.set_ruby(base, reading)))
}
