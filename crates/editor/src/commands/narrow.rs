//! Working on a part of a document: some of its lines, or some of its columns.

use super::{Command, Invocation, Outcome, find, require, writable};
use crate::dialog::Dialog;
use crate::editor::Editor;
use crate::text::Columns;

const MOST_COLUMNS: usize = 10_000;

pub(super) const COMMANDS: &[Command] = &[
    Command::view("narrow", "Narrow to Selection", narrow).keys(&["Alt-Shift-N"]),
    Command::view("show-matching", "Show Matching Lines…", show_matching)
        .takes(&["text", "case", "words", "regex", "invert"]),
    Command::view("hide-lines", "Hide Selected Lines", hide_lines),
    Command::view("widen", "Show All Lines", widen).keys(&["Alt-Shift-W"]).when(is_narrowed),
    Command::view("widen-undoing", "Show All Lines, Undoing Edits", widen_undoing)
        .when(|editor| is_narrowed(editor).and(writable(editor))),
    Command::view("confine-columns", "Confine to Columns…", confine_columns)
        .takes(&["first", "last"])
        .checked(|editor| editor.text().confinement.columns.is_some()),
];

fn is_narrowed(editor: &Editor) -> Outcome {
    require(editor.text().confinement.hides_lines(), "No lines are hidden.")
}

/// Shows only these blocks of the body, in every pane.
fn show_only(editor: &mut Editor, blocks: Vec<usize>) -> Outcome {
    require(!blocks.is_empty(), "No line would be left to show.")?;
    let index = editor.current();
    let buffer = &mut editor.buffers[index];
    if !buffer.text.confinement.hides_lines() {
        buffer.history.end_run();
        buffer.narrowed_at = buffer.history.revision();
    }
    buffer.text.confinement.show_only(blocks.into_iter());
    for pane in editor.panes.iter_mut().filter(|pane| pane.buffer == buffer.id) {
        pane.view.fit(&buffer.text);
        let fitted = std::mem::take(&mut pane.view.selections);
        pane.view.select(fitted);
    }
    Ok(())
}

fn selected_blocks(editor: &Editor) -> Vec<usize> {
    editor.text().lines_of(&editor.view().selections).into_iter().map(|path| path[0]).collect()
}

/// The shown blocks that are not among these.
fn others(editor: &Editor, blocks: &[usize]) -> Vec<usize> {
    let all = editor.text().all();
    editor.text().parts(&all).map(|(path, _)| path[0]).filter(|block| blocks.binary_search(block).is_err()).collect()
}

fn narrow(editor: &mut Editor, _: &Invocation) -> Outcome {
    show_only(editor, selected_blocks(editor))?;
    editor.select(crate::text::Selection::at(editor.text().start()));
    Ok(())
}

fn hide_lines(editor: &mut Editor, _: &Invocation) -> Outcome {
    show_only(editor, others(editor, &selected_blocks(editor)))
}

fn show_matching(editor: &mut Editor, call: &Invocation) -> Outcome {
    if call.get("text").is_none() {
        let dialog = editor.search.add_options(find::search_dialog(editor, "Show Matching Lines"));
        return editor.ask(dialog.button("Show", call.clone()).confirm("Hide", call.clone().with("invert", "yes")));
    }
    editor.search.update(call);
    let (pattern, text, all) = (editor.search.pattern()?, editor.text(), [editor.text().all()]);
    let found = editor.interrupt.scan(text, text.parts_of(&all), move |paragraph, ranges| {
        find::matches_in(&pattern, paragraph, ranges).next().transpose()
    });
    let blocks = found.map(|found| found.map(|(path, _)| path[0])).collect::<Result<Vec<_>, _>>()?;
    if blocks.is_empty() {
        return Err(editor.search.not_found());
    }
    show_only(editor, if call.flag("invert") { others(editor, &blocks) } else { blocks })
}

fn widen(editor: &mut Editor, _: &Invocation) -> Outcome {
    editor.buffer_mut().text.confinement.show_all();
    Ok(())
}

/// Redo brings the edits back.
fn widen_undoing(editor: &mut Editor, call: &Invocation) -> Outcome {
    while editor.buffer().history.revision() > editor.buffer().narrowed_at {
        editor.travel(true);
    }
    widen(editor, call)
}

/// Empty numbers free all columns again.
fn confine_columns(editor: &mut Editor, call: &Invocation) -> Outcome {
    if call.get("first").or(call.get("last")).is_none() {
        let present =
            editor.text().confinement.columns.map(|columns| [columns.start + 1, columns.end].map(|at| at.to_string()));
        let [first, last] = present.unwrap_or_default();
        let dialog =
            Dialog::new("Confine to Columns").line("Text outside them stays in place. Leave both empty to end that.");
        return editor.ask(
            dialog.text("first", "First column", first).text("last", "Last column", last).confirm("OK", call.clone()),
        );
    }
    let first = call.number("first", 1, MOST_COLUMNS)?;
    let (last, tab) = (call.number("last", first.unwrap_or(1), MOST_COLUMNS)?, editor.view().options.tab());
    let columns = Columns { start: first.unwrap_or(1) - 1, end: last.unwrap_or(MOST_COLUMNS), tab };
    editor.buffer_mut().text.confinement.columns = first.or(last).map(|_| columns);
    Ok(())
}
