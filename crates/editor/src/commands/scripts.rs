//! Running scripts, and recording them as macros.

use std::path::{Path, PathBuf};

use super::{Command, Invocation, Outcome, files, require};
use crate::buffer::Buffer;
use crate::config::text_file::TextFile;
use crate::dialog::{Dialog, Item};
use crate::editor::Editor;
use crate::file::{Loaded, PLAIN, name_of};
use crate::history::Kind;
use crate::script::Notice;
use crate::text::{Selection, plain_text};

const MACRO: &str = "macro.rhai";
const MOST_LISTED: usize = 2000;

pub(super) const COMMANDS: &[Command] = &[
    Command::window("run-script", "Run Script…", run_script).keys(&["Alt-X"]).takes(&["path", "source"]),
    Command::window("run-document", "Run Document as Script…", run_document).keys(&["Shift-F5"]).takes(&["number"]),
    Command::application("record-macro", "Record Macro", record)
        .keys(&["F4"])
        .checked(|editor| editor.control.recorder.is_on()),
    Command::window("play-macro", "Play Macro", play)
        .keys(&["F5"])
        .when(|editor| if editor.control.recorder.is_on() { Ok(()) } else { has_macro(editor) }),
    Command::application("edit-macro", "Edit Macro", edit).when(has_macro),
    Command::window("save-macro", "Save Macro…", save).takes(&["name", "overwrite"]).when(has_macro),
];

fn has_macro(editor: &Editor) -> Outcome {
    require(!editor.control.recorder.script.is_empty(), "No macro has been recorded.")
}

/// Runs a script for the screen, which shows what it printed.
fn execute(editor: &mut Editor, name: &str, source: &str) -> Outcome {
    require(editor.may_nest_script(), "scripts are nested too deeply; does one run itself?")?;
    let outcome = editor.run_script(&editor.script(name, source));
    if editor.control.scripts == 0 {
        match std::mem::take(&mut editor.control.printed).as_slice() {
            [] => {}
            [line] if outcome.is_ok() => editor.say(line),
            lines => {
                let items = lines.iter().map(|line| Item::new(line, "", Invocation::default()));
                editor.ask_in_panel(Dialog::new(format!("Printed by {name}")).list(items).dismiss("Close"))?;
            }
        }
    }
    // Of scripts that run each other, the innermost is the place to look.
    outcome.map_err(|fault| match fault.cause.starts_with(&format!("{name}:")) {
        true => fault.cause.into(),
        false => fault.to_string().into(),
    })
}

/// The scripts in a folder and its folders, by their names within it.
fn scripts_in(root: &Path) -> Vec<PathBuf> {
    let (mut folders, mut scripts) = (vec![root.to_owned()], Vec::new());
    while let Some(folder) = folders.pop().filter(|_| scripts.len() < MOST_LISTED) {
        for entry in std::fs::read_dir(folder).into_iter().flatten().flatten() {
            let path = entry.path();
            if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                folders.push(path);
            } else if path.extension().is_some_and(|extension| extension == "rhai") {
                scripts.extend(path.strip_prefix(root).ok().map(Path::to_owned));
            }
        }
    }
    scripts.sort();
    scripts
}

fn run_script(editor: &mut Editor, call: &Invocation) -> Outcome {
    if let Some(source) = call.get("source").filter(|source| !source.trim().is_empty()) {
        return execute(editor, "script", source);
    }
    let Some(path) = call.path() else {
        let folder = editor.control.config.scripts().unwrap_or_default();
        let items = scripts_in(&folder).into_iter().map(|name| {
            let call = Invocation::default().with("path", name.display());
            Item::new(name.with_extension("").display().to_string(), "", call)
        });
        let dialog = Dialog::new("Run Script").line(format!("In {}", folder.display())).text("path", "File", "");
        return editor
            .ask(dialog.text("source", "Or code", "").list(items).confirm("Run", Invocation::new(&call.name)));
    };
    let path = editor.control.config.find_script(&path);
    require(path.is_file(), &format!("There is no script {}.", path.display()))?;
    let file = TextFile::open(&path).map_err(|error| format!("{}: {error}", path.display()))?;
    let name = name_of(&path);
    if let Some(warning) = file.doubt.map(|doubt| format!("{name}: warning: {doubt}")) {
        match editor.control.reporter {
            Some(report) => report(Notice::Warning(&warning)),
            None => editor.control.printed.push(warning),
        }
    }
    execute(editor, &name, &file.text)
}

fn source_of(buffer: &mut Buffer) -> String {
    plain_text(&buffer.text.whole().body).replace(docarc_model::LINE_BREAK, "\n")
}

/// Runs an open document, as it now stands, on the one in front.
fn run_document(editor: &mut Editor, call: &Invocation) -> Outcome {
    let Some(number) = call.number("number", 1, editor.buffers.len())? else {
        let mut buffers: Vec<_> = editor.buffers.iter().zip(1..).collect();
        buffers.sort_by_key(|(buffer, _)| (!buffer.name.ends_with(".rhai"), buffer.id == editor.buffer().id));
        let items = (buffers.into_iter())
            .map(|(buffer, number)| Item::new(&buffer.name, "", Invocation::default().with("number", number)));
        let dialog = Dialog::new(format!("Run on {}", editor.buffer().name)).text("name", "Script", "").list(items);
        return editor.ask(dialog.confirm("Run", call.clone()));
    };
    let buffer = &mut editor.buffers[number - 1];
    let (name, source) = (buffer.name.clone(), source_of(buffer));
    execute(editor, &name, &source)
}

fn record(editor: &mut Editor, _: &Invocation) -> Outcome {
    require(editor.control.scripts == 0, "A script cannot record a macro.")?;
    if !editor.control.recorder.is_on() {
        editor.control.recorder.start();
        return Ok(());
    }
    let message = match editor.control.recorder.finish() {
        0 => "Nothing was recorded.".into(),
        _ => format!("Recorded. {} plays the macro.", editor.keymap.key_for("play-macro")),
    };
    editor.say(message);
    Ok(())
}

fn macro_document(editor: &Editor) -> Option<usize> {
    editor.buffers.iter().position(|buffer| Some(buffer.id) == editor.control.recorder.shown_in)
}

/// The last macro, with the changes that were made to it.
pub(super) fn macro_source(editor: &mut Editor) -> String {
    if let Some(index) = macro_document(editor) {
        editor.control.recorder.script = source_of(&mut editor.buffers[index]);
    }
    editor.control.recorder.script.clone()
}

fn play(editor: &mut Editor, call: &Invocation) -> Outcome {
    if editor.control.recorder.is_on() {
        return record(editor, call);
    }
    require(
        macro_document(editor) != Some(editor.current()),
        "This is the macro itself. Show the document to play it on.",
    )?;
    let source = macro_source(editor);
    execute(editor, MACRO, &source)
}

fn edit(editor: &mut Editor, _: &Invocation) -> Outcome {
    if let Some(index) = macro_document(editor) {
        editor.show(index);
        return Ok(());
    }
    let (id, source) = (editor.next_id(), macro_source(editor));
    editor.add(Buffer::new(id, MACRO.into(), Loaded::empty(PLAIN), None, &editor.state));
    editor.edit(Kind::Other, |edit| drop(edit.insert_text(&edit.start(), &source, Default::default())))?;
    editor.select(Selection::at(editor.text().start()));
    editor.control.recorder.shown_in = Some(id);
    editor.say("While this is open, Play Macro runs it as it stands.");
    Ok(())
}

fn save(editor: &mut Editor, call: &Invocation) -> Outcome {
    let folder = editor.control.config.scripts()?;
    let Some(name) = call.get("name").map(str::trim).filter(|name| !name.is_empty()) else {
        let dialog = Dialog::new("Save Macro").line(format!("In {}", folder.display())).text("name", "Name", "");
        return editor.ask(dialog.confirm("Save", call.clone()));
    };
    let path = folder.join(format!("{}.rhai", name.trim_end_matches(".rhai")));
    if path.exists() && !call.flag("overwrite") {
        return editor.ask(files::overwrite_question(&path, call));
    }
    TextFile::new(&macro_source(editor)).save(&path)?;
    editor.say(format!("Saved {}. Run Script lists it.", name_of(&path)));
    Ok(())
}
