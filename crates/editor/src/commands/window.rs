//! Panes, the choice of document, view options, and the ways to find a command.

use super::{Command, Invocation, Outcome, require};
use crate::dialog::{Dialog, Item};
use crate::editor::{Editor, Pane};
use crate::menu::{MENUS, OpenMenu};
use crate::view::{Options, Wrap};

const MOST_PANES: usize = 8;

macro_rules! wrap {
    ($name:literal, $title:literal, $value:ident) => {
        Command::view($name, $title, |editor, _| set_options(editor, |options| options.wrap = Wrap::$value))
            .checked(|editor| editor.view().options.wrap == Wrap::$value)
    };
}

pub(super) const COMMANDS: &[Command] = &[
    wrap!("wrap-window", "Wrap to Window", Window),
    wrap!("wrap-page", "Wrap to Page", Page),
    wrap!("wrap-none", "No Wrapping", None),
    Command::application("split-below", "Split Top and Bottom", |editor, _| split(editor, false)),
    Command::application("split-beside", "Split Side by Side", |editor, _| split(editor, true)),
    Command::application("next-pane", "Next Pane", next_pane).keys(&["F6"]).when(is_split),
    Command::application("close-pane", "Close Pane", close_pane).when(is_split),
    Command::application("next-document", "Next Document", |editor, _| cycle(editor, 1)).keys(&["F8", "Ctrl-PageDown"]),
    Command::application("previous-document", "Previous Document", |editor, _| cycle(editor, editor.buffers.len() - 1))
        .keys(&["F7", "Ctrl-PageUp"]),
    Command::application("show-document", "Show Document…", show_document).takes(&["number"]),
    Command::application("menu", "Open the Menu Bar", menu).keys(&["F10", "Alt-M"]).takes(&["title"]),
    Command::application("palette", "Search Commands…", palette).keys(&["Ctrl-P"]),
    Command::application("keys", "Keys…", super::keys::list).keys(&["F1"]),
];

fn set_options(editor: &mut Editor, change: impl FnOnce(&mut Options)) -> Outcome {
    change(&mut editor.view_mut().options);
    Ok(())
}

fn is_split(editor: &Editor) -> Outcome {
    require(editor.panes.len() > 1, "There is only one pane. The Window menu splits it.")
}

fn split(editor: &mut Editor, side_by_side: bool) -> Outcome {
    require(editor.panes.len() < MOST_PANES, "There is no room for another pane.")?;
    let Pane { buffer, view, area } = &editor.panes[editor.focus];
    let pane = Pane { buffer: *buffer, view: view.clone(), area: *area };
    (editor.focus, editor.side_by_side) = (editor.focus + 1, side_by_side);
    editor.panes.insert(editor.focus, pane);
    Ok(())
}

fn next_pane(editor: &mut Editor, _: &Invocation) -> Outcome {
    editor.focus = (editor.focus + 1) % editor.panes.len();
    Ok(())
}

fn close_pane(editor: &mut Editor, _: &Invocation) -> Outcome {
    editor.note_views();
    editor.panes.remove(editor.focus);
    editor.focus = editor.focus.saturating_sub(1);
    Ok(())
}

fn cycle(editor: &mut Editor, step: usize) -> Outcome {
    editor.show((editor.current() + step) % editor.buffers.len());
    Ok(())
}

fn show_document(editor: &mut Editor, call: &Invocation) -> Outcome {
    let Some(number) = call.number("number", 1, editor.buffers.len())? else {
        let items = editor.buffers.iter().zip(1..).map(|(buffer, number)| {
            Item::new(
                &buffer.name,
                if buffer.is_modified() { "modified" } else { "" },
                call.clone().with("number", number),
            )
        });
        return editor
            .ask_in_panel(Dialog::new("Documents").text("name", "Name", "").list(items).confirm("Show", call.clone()));
    };
    editor.show(number - 1);
    Ok(())
}

fn menu(editor: &mut Editor, call: &Invocation) -> Outcome {
    let menu = MENUS.iter().position(|menu| Some(menu.title) == call.get("title")).unwrap_or(0);
    editor.menu = Some(OpenMenu { menu, line: 0 });
    Ok(())
}

/// Lists the commands with their present keys.
fn palette(editor: &mut Editor, call: &Invocation) -> Outcome {
    require(call.get("search").is_none(), "No command has such a name.")?;
    let items = super::all().filter(|command| command.name != "insert-text").map(|command| {
        let entry = editor.entry(command);
        let keys = editor.keymap.keys_for(&entry.invocation).collect::<Vec<_>>().join(", ");
        let note = format!("{}{keys}", if entry.checked { "✓  " } else { "" });
        Item { enabled: entry.enabled, ..Item::new(entry.title, note, entry.invocation) }
    });
    let dialog = Dialog::new("Commands");
    editor.ask_in_panel(dialog.text("search", "Search", "").list(items).confirm("Run", call.clone()))
}
