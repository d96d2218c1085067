//! Opening, reverting, closing and quitting.

use std::path::{Path, PathBuf};

use docarc::ReadOptions;

use super::{Command, Invocation, Outcome, document, require};
use crate::dialog::{Dialog, Item};
use crate::editor::Editor;
use crate::file::{PLAIN, RICH, name_of};

pub(super) const COMMANDS: &[Command] = &[
    Command::application("new", "New", |editor, _| new(editor, RICH)).keys(&["Ctrl-N"]),
    Command::application("new-plain", "New Plain Text", |editor, _| new(editor, PLAIN)),
    Command::application("open", "Open…", open).keys(&["Ctrl-O"]).takes(&["path", "format", "encoding"]),
    Command::window("revert", "Revert…", revert).takes(&["confirm", "encoding"]).when(has_file),
    Command::window("close", "Close", close).keys(&["Ctrl-W"]).takes(&["discard"]),
    Command::application("suspend", "Save Workspace and Quit", |editor, _| Ok(editor.suspend()?)).keys(&["Alt-Q"]),
    Command::application("quit", "Quit", quit).keys(&["Ctrl-Q"]),
];

pub(super) fn has_file(editor: &Editor) -> Outcome {
    require(editor.buffer().path().is_some_and(Path::exists), "There is no file to go back to.")
}

fn new(editor: &mut Editor, format: &str) -> Outcome {
    editor.add_untitled(format);
    Ok(())
}

/// The focused document's folder, or the current one.
pub(super) fn folder(editor: &Editor) -> PathBuf {
    editor.buffer().path().and_then(Path::parent).map_or_else(|| docarc_guard::resolve(Path::new(".")), Path::to_owned)
}

fn is_plain_folder(path: &Path) -> bool {
    path.is_dir() && !path.join("TXT.rtf").is_file()
}

/// A dialog in which a file is picked from a folder, or typed.
pub(super) fn browser(
    editor: &Editor,
    place: Option<PathBuf>,
    title: &str,
    verb: &'static str,
    command: &str,
) -> Dialog {
    let place = place.map_or_else(|| folder(editor), |place| docarc_guard::resolve(&place));
    let paths = std::fs::read_dir(&place).into_iter().flatten().flatten().map(|entry| entry.path());
    let mut entries: Vec<_> =
        paths.map(|path| (is_plain_folder(&path), name_of(&path))).filter(|(_, name)| !name.starts_with('.')).collect();
    entries.sort_by_cached_key(|(is_folder, name)| (*is_folder, name.to_lowercase()));
    entries.insert(0, (true, "..".into()));
    let items = entries.into_iter().map(|(is_folder, name)| {
        Item::new(format!("{name}{}", if is_folder { "/" } else { "" }), "", Invocation::default().with("path", name))
    });
    let dialog = Dialog::new(title).line(format!("In {}", place.display())).text("path", "Name", "").list(items);
    dialog.confirm(verb, Invocation::new(command).with("folder", place.display()))
}

pub(super) fn overwrite_question(path: &Path, call: &Invocation) -> Dialog {
    let dialog = Dialog::new(format!("Replace {}?", name_of(path)))
        .line("A file of this name exists. Its content will be lost.");
    dialog.dismiss("Cancel").button("Replace", call.clone().with("overwrite", "yes"))
}

fn open(editor: &mut Editor, call: &Invocation) -> Outcome {
    let path = match call.path() {
        Some(path) if !is_plain_folder(&path) => path,
        folder => return editor.ask_in_panel(browser(editor, folder, "Open", "Open", "open")),
    };
    require(path.exists(), &format!("There is no file {}.", path.display()))?;
    let mut options = ReadOptions::default();
    (options.format, options.encoding) = (call.get("format").map(str::to_owned), call.encoding("encoding")?);
    Ok(editor.open(&path, &options)?)
}

fn revert(editor: &mut Editor, call: &Invocation) -> Outcome {
    let buffer = editor.buffer();
    let present = buffer.text.tables().origin.as_ref().map(|origin| origin.encoding);
    if !call.flag("confirm") {
        let mut dialog = Dialog::new(format!("Read {} again?", buffer.name));
        if buffer.is_modified() {
            dialog = dialog.line("Your unsaved changes will be lost.");
        }
        dialog = present.into_iter().fold(dialog, document::choose_encoding);
        return editor.ask(dialog.confirm("Revert", call.clone().with("confirm", "yes")));
    }
    let mut options = buffer.read_options.clone();
    options.encoding = call.encoding("encoding")?.filter(|&given| Some(given) != present).or(options.encoding);
    Ok(editor.reload(editor.current(), options)?)
}

fn ask_to_save(editor: &mut Editor, call: &Invocation, discard: Invocation) -> Outcome {
    let dialog =
        Dialog::new(format!("Save the changes to {}?", editor.buffer().name)).line("They will be lost if you don't.");
    let save = Invocation::new("save").with("then", &call.name).carrying(call, &["discard"]);
    editor.ask(dialog.button("Save", save).confirm("Don't Save", discard))
}

fn close(editor: &mut Editor, call: &Invocation) -> Outcome {
    if editor.buffer().is_modified() && !call.flag("discard") {
        return ask_to_save(editor, call, call.clone().with("discard", "yes"));
    }
    editor.remove(editor.current());
    Ok(())
}

/// Asks about each modified document. `discard` gathers the answers, so that Cancel at the last one loses nothing.
fn quit(editor: &mut Editor, call: &Invocation) -> Outcome {
    let given_up = call.get("discard").unwrap_or("");
    let is_given_up = |id: u64| given_up.split(' ').any(|word| word.parse() == Ok(id));
    let Some(index) = editor.buffers.iter().position(|buffer| buffer.is_modified() && !is_given_up(buffer.id)) else {
        editor.end(|_| false);
        return Ok(());
    };
    editor.show(index);
    ask_to_save(editor, call, call.clone().with("discard", format!("{given_up} {}", editor.buffer().id)))
}
