//! Moving the cursor. With `select`, the selection's other end stays.

use super::selection::extend_rectangle;
use super::{Command, Invocation, Outcome, Run};
use crate::dialog::Dialog;
use crate::editor::Editor;
use crate::text::{Position, Selection};

const fn motion(name: &'static str, title: &'static str, keys: &'static [&'static str], run: Run) -> Command {
    Command::view(name, title, run).keys(keys).takes(&["select"])
}

pub(super) const COMMANDS: &[Command] = &[
    motion("left", "Move Left", &["Left"], |editor, call| sideways(editor, call, false)),
    motion("right", "Move Right", &["Right"], |editor, call| sideways(editor, call, true)),
    motion("up", "Move Up", &["Up"], |editor, call| vertically(editor, call, false, 1)),
    motion("down", "Move Down", &["Down"], |editor, call| vertically(editor, call, true, 1)),
    motion("word-left", "Move a Word Left", &["Ctrl-Left", "Alt-Left"], |editor, call| {
        go(editor, call, |editor, from| editor.text().next_word(&from.head, false))
    }),
    motion("word-right", "Move a Word Right", &["Ctrl-Right", "Alt-Right"], |editor, call| {
        go(editor, call, |editor, from| editor.text().next_word(&from.head, true))
    }),
    motion("line-start", "Move to Start of Line", &["Home"], |editor, call| {
        go(editor, call, |editor, from| editor.layout().line_edge(&from.head, false))
    }),
    motion("line-end", "Move to End of Line", &["End"], |editor, call| {
        go(editor, call, |editor, from| editor.layout().line_edge(&from.head, true))
    }),
    motion("page-up", "Move a Screen Up", &["PageUp"], |editor, call| page(editor, call, false)),
    motion("page-down", "Move a Screen Down", &["PageDown"], |editor, call| page(editor, call, true)),
    motion("start", "Move to Start of Document", &["Ctrl-Home"], |editor, call| {
        editor.leave_trace();
        go(editor, call, |editor, _| editor.text().start())
    }),
    motion("end", "Move to End of Document", &["Ctrl-End"], |editor, call| {
        editor.leave_trace();
        go(editor, call, |editor, _| editor.text().end())
    }),
    Command::view("select-all", "Select All", select_all).keys(&["Ctrl-A"]),
    Command::view("deselect", "Deselect", deselect).keys(&["Esc"]),
    Command::view("go-to-line", "Go to Line…", go_to_line).keys(&["Ctrl-L"]).takes(&["line"]),
];

pub(super) fn go(editor: &mut Editor, call: &Invocation, target: impl Fn(&Editor, &Selection) -> Position) -> Outcome {
    let moved = editor.view().selections.iter().map(|selection| {
        let head = target(editor, selection);
        if call.flag("select") { Selection { anchor: selection.anchor.clone(), head } } else { Selection::at(head) }
    });
    let moved = moved.collect();
    editor.view_mut().select(moved);
    Ok(())
}

fn sideways(editor: &mut Editor, call: &Invocation, forward: bool) -> Outcome {
    if call.flag("select") && editor.is_making_rectangle() {
        return extend_rectangle(editor, 0, if forward { 1 } else { -1 });
    }
    go(editor, call, |editor, from| match (from.is_empty() || call.flag("select"), forward) {
        (true, _) => editor.text().next_character(&from.head, forward),
        (false, true) => from.end().clone(),
        (false, false) => from.start().clone(),
    })
}

fn vertically(editor: &mut Editor, call: &Invocation, down: bool, lines: usize) -> Outcome {
    if call.flag("select") && editor.is_making_rectangle() {
        return extend_rectangle(editor, if down { 1 } else { -1 } * lines.cast_signed(), 0);
    }
    let goal = editor.view().goal.unwrap_or_else(|| editor.layout().locate(editor.view().cursor()).1);
    go(editor, call, |editor, from| {
        let layout = editor.layout();
        let x = if from == editor.view().primary() { goal } else { layout.locate(&from.head).1 };
        layout.vertical(&from.head, x, down, lines)
    })?;
    editor.view_mut().goal = Some(goal);
    Ok(())
}

fn page(editor: &mut Editor, call: &Invocation, down: bool) -> Outcome {
    let (layout, lines) = (editor.layout(), editor.panes[editor.focus].area.height.saturating_sub(1).max(1));
    let top = layout.travel(layout.clamp(editor.view().top), down, lines);
    if !down || layout.next(top, true).is_some() {
        editor.view_mut().top = top;
    }
    vertically(editor, call, down, lines)
}

/// With nothing selected, it closes the list of results.
fn deselect(editor: &mut Editor, _: &Invocation) -> Outcome {
    let cursor = Selection::at(editor.view().cursor().clone());
    editor.results.take_if(|_| editor.panes[editor.focus].view.selections == [cursor.clone()]);
    editor.select(cursor);
    Ok(())
}

fn select_all(editor: &mut Editor, _: &Invocation) -> Outcome {
    editor.select(editor.text().all());
    editor.view_mut().is_adrift = true;
    Ok(())
}

fn go_to_line(editor: &mut Editor, call: &Invocation) -> Outcome {
    let Some(line) = call.number("line", 1, editor.text().len())? else {
        return editor.ask(Dialog::new("Go to Line").text("line", "Line", "").confirm("Go", call.clone()));
    };
    editor.leave_trace();
    editor.visit(&editor.buffer().place(Selection::at(Position::new(&[line - 1], 0))))
}
