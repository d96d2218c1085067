//! Cut, copy and paste. The system's clipboard gets the text, and the editor keeps the styles.

use std::cell::RefCell;

use docarc_model::CharStyleId;

use super::typing::replace_selections;
use super::{Command, Invocation, Outcome, require, writable};
use crate::editor::{Clipboard, Editor};
use crate::history::Kind;
use crate::text::{Edit, Position};

pub(super) const COMMANDS: &[Command] = &[
    Command::view("cut", "Cut", cut).keys(&["Ctrl-X"]).when(|editor| writable(editor).and(has_selection(editor))),
    Command::view("copy", "Copy", |editor, _| copy(editor, true)).keys(&["Ctrl-C"]).when(has_selection),
    Command::view("copy-plain", "Copy as Plain Text", |editor, _| copy(editor, false)).when(has_selection),
    Command::edit("paste", "Paste", |editor, call| paste(editor, call, true)).keys(&["Ctrl-V"]).takes(&["text"]),
    Command::edit("paste-plain", "Paste as Plain Text", |editor, call| paste(editor, call, false))
        .keys(&["Alt-P"])
        .takes(&["text"]),
];

pub(super) fn has_selection(editor: &Editor) -> Outcome {
    require(
        editor.view().selections.iter().any(|selection| !selection.is_empty()),
        "Nothing is selected. Hold Shift and move to select.",
    )
}

fn copy(editor: &mut Editor, with_styles: bool) -> Outcome {
    let buffer = editor.buffer();
    let fragment = buffer.text.copy(&editor.regions());
    let text = fragment.text();
    let styled = (with_styles && !buffer.text.is_plain()).then_some((fragment, (buffer.id, buffer.reading)));
    editor.copied = Some(text.clone());
    editor.clipboard = Some(Clipboard { text, styled });
    Ok(())
}

fn cut(editor: &mut Editor, _: &Invocation) -> Outcome {
    copy(editor, true)?;
    replace_selections(editor, Kind::Other, |_, at, _| at.clone())
}

fn is_one_each(editor: &Editor, lines: usize) -> bool {
    lines > 1 && lines == editor.view().selections.len()
}

/// Gives each selection one line. They are edited from the last.
fn deal_out<L>(
    editor: &mut Editor,
    lines: Vec<L>,
    insert: impl Fn(&mut Edit<'_>, &Position, CharStyleId, L) -> Position,
) -> Outcome {
    let lines = RefCell::new(lines);
    replace_selections(editor, Kind::Other, |edit, at, style| {
        lines.borrow_mut().pop().map_or_else(|| at.clone(), |line| insert(edit, at, style, line))
    })
}

fn paste(editor: &mut Editor, call: &Invocation, with_styles: bool) -> Outcome {
    // Text that comes back from the system as it was copied is the same clipping.
    let given = call.get("text").map(|text| text.replace("\r\n", "\n").replace('\r', "\n"));
    let own = editor.clipboard.as_ref().filter(|own| given.as_ref().is_none_or(|given| *given == own.text));
    let styled = own.and_then(|own| own.styled.clone()).filter(|_| with_styles && !editor.text().is_plain());
    if let Some((fragment, source)) = styled {
        let is_own = source == (editor.buffer().id, editor.buffer().reading);
        if let Some(lines) = fragment.lines().filter(|lines| is_own && is_one_each(editor, lines.len())) {
            return deal_out(editor, lines, |edit, at, _, line| edit.replace(&at.path, at.offset..at.offset, line));
        }
        return replace_selections(editor, Kind::Other, |edit, at, _| edit.paste(at, &fragment, is_own));
    }
    let text = given.or(own.map(|own| own.text.clone()));
    let text = text.ok_or("Nothing was copied here. Your terminal's Paste brings text from other programs.")?;
    if is_one_each(editor, text.split('\n').count()) {
        return deal_out(editor, text.split('\n').collect(), |edit, at, style, line| edit.insert_text(at, line, style));
    }
    replace_selections(editor, Kind::Other, |edit, at, style| edit.insert_text(at, &text, style))
}
