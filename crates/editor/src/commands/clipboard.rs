//! Cut, copy and paste. The system's clipboard gets the text, and the editor keeps the styles.

use super::typing::replace_selections;
use super::{Command, Invocation, Outcome, require, writable};
use crate::editor::{Clipboard, Editor};
use crate::history::Kind;

pub(super) const COMMANDS: &[Command] = &[
    Command::view("cut", "Cut", cut).keys(&["Ctrl-X"]).when(|editor| writable(editor).and(has_selection(editor))),
    Command::view("copy", "Copy", |editor, _| copy(editor, true)).keys(&["Ctrl-C"]).when(has_selection),
    Command::view("copy-plain", "Copy as Plain Text", |editor, _| copy(editor, false)).when(has_selection),
    Command::edit("paste", "Paste", |editor, call| paste(editor, call, true)).keys(&["Ctrl-V"]).takes(&["text"]),
    Command::edit("paste-plain", "Paste as Plain Text", |editor, call| paste(editor, call, false))
        .keys(&["Alt-P"])
        .takes(&["text"]),
];

fn has_selection(editor: &Editor) -> Outcome {
    require(
        editor.view().selections.iter().any(|selection| !selection.is_empty()),
        "Nothing is selected. Hold Shift and move to select.",
    )
}

fn copy(editor: &mut Editor, with_styles: bool) -> Outcome {
    let buffer = editor.buffer();
    let fragment = buffer.text.copy(&editor.view().selections);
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

fn paste(editor: &mut Editor, call: &Invocation, with_styles: bool) -> Outcome {
    // Text that comes back from the system as it was copied is the same clipping.
    let given = call.get("text").map(|text| text.replace("\r\n", "\n").replace('\r', "\n"));
    let own = editor.clipboard.as_ref().filter(|own| given.as_ref().is_none_or(|given| *given == own.text));
    let styled = own.and_then(|own| own.styled.clone()).filter(|_| with_styles && !editor.text().is_plain());
    if let Some((fragment, source)) = styled {
        let is_own = source == (editor.buffer().id, editor.buffer().reading);
        return replace_selections(editor, Kind::Other, |edit, at, _| edit.paste(at, &fragment, is_own));
    }
    let text = given.or(own.map(|own| own.text.clone()));
    let text = text.ok_or("Nothing was copied here. Your terminal's Paste brings text from other programs.")?;
    replace_selections(editor, Kind::Other, |edit, at, style| edit.insert_text(at, &text, style))
}
