//! Saving. Each thing that needs the user's word is a question, whose answer is the same command with one more argument.

use std::path::{Path, PathBuf};

use docarc::{ErrorKind, Existing, Registry, Report, Shape};
use docarc_guard::Disk;

use super::{Command, Invocation, Outcome, Refusal, document, encodings, files, require};
use crate::dialog::Dialog;
use crate::editor::Editor;
use crate::file::{self, File, PLAIN, RICH, name_of};
use crate::stored;

/// What a save passes on to the command that waits for it.
const WAITING: &[&str] = &["then", "discard"];
const BY_NAME: &str = "as the name says";

pub(super) const COMMANDS: &[Command] = &[
    Command::window("save", "Save", save).keys(&["Ctrl-S"]).takes(&["overwrite", "lose", "substitute", "encoding"]),
    Command::window("save-as", "Save As…", save_as).keys(&["Alt-S", "Ctrl-Shift-S"]).takes(&[
        "path",
        "format",
        "overwrite",
        "lose",
        "encoding",
    ]),
    Command::application("backup-copy", "Keep Backup Copies", toggle_backup_copy)
        .checked(|editor| editor.preferences.backup_copy),
];

fn toggle_backup_copy(editor: &mut Editor, _: &Invocation) -> Outcome {
    editor.preferences.backup_copy ^= true;
    Ok(stored::write(&editor.state.preferences(), &editor.preferences)?)
}

fn elsewhere(call: &Invocation) -> Invocation {
    Invocation::new("save-as").carrying(call, WAITING)
}

fn save(editor: &mut Editor, call: &Invocation) -> Outcome {
    let (state, index) = (editor.state.clone(), editor.current());
    let buffer = &mut editor.buffers[index];
    buffer.check_file(&state);
    let can_write = Registry::new().format(&buffer.format)?.writer.is_some() && buffer.holder().is_none();
    let Some(file) = buffer.file.as_ref().filter(|_| can_write) else { return save_as(editor, &elsewhere(call)) };
    if !buffer.is_modified() && file.watch.existed() && call.get("encoding").is_none() {
        editor.say("There are no changes to save.");
        return editor.go_on(call);
    }
    let doubt = match file.disk {
        Disk::Changed => Some(("changed on disk", "Saving will undo what the other program wrote.")),
        Disk::Vanished => Some(("was deleted", "Saving will make the file again.")),
        _ => file
            .is_write_protected()
            .then_some(("is write-protected", "Saving will replace it, and keep the protection.")),
    };
    if let Some((state, consequence)) = doubt.filter(|_| !call.flag("overwrite")) {
        let dialog =
            Dialog::new(format!("{} {state}", buffer.name)).line(consequence).button("Save As…", elsewhere(call));
        return editor.ask(dialog.confirm("Write Anyway", call.clone().with("overwrite", "yes")));
    }
    let (path, format) = (file.path.clone(), buffer.format.clone());
    write(editor, call, &path, &format, None)
}

fn ask_for_name(editor: &mut Editor, call: &Invocation) -> Outcome {
    let (buffer, registry, folder) = (editor.buffer(), Registry::new(), files::folder(editor));
    let is_plain = buffer.text.is_plain();
    let fits = (buffer.format == PLAIN) == is_plain && registry.format(&buffer.format)?.writer.is_some();
    let name = match fits && Path::new(&buffer.name).extension().is_some() {
        true => buffer.name.clone(),
        false => name_of(&Path::new(&buffer.name).with_extension(if is_plain { PLAIN } else { RICH })),
    };
    let formats = registry.formats().iter().filter(|format| format.writer.is_some()).map(|format| format.name);
    let formats: Vec<_> = [BY_NAME].into_iter().chain(formats).collect();
    let dialog = Dialog::new("Save As").line(format!("In {}", folder.display())).text("path", "Name", name);
    let dialog = dialog.choice("format", "Format", BY_NAME, &formats);
    editor.ask(dialog.confirm("Save", elsewhere(call).with("folder", folder.display())))
}

/// Settles the name and the format. Plain text named `.md` or `.html` is that format's source, and is saved as typed.
fn resolve_target(mut path: PathBuf, chosen: Option<&str>, is_plain: bool) -> Result<(PathBuf, &'static str), Refusal> {
    let registry = Registry::new();
    let named = registry.format_for_path(&path).ok();
    let format = match (chosen.filter(|name| *name != BY_NAME), named) {
        (Some(name), _) => registry.format(name)?,
        (None, Some(named)) if !is_plain || named.shape != Shape::Text || named.name == RICH => named,
        (None, _) if is_plain => return Ok((path, PLAIN)),
        (None, _) => registry.format(RICH)?,
    };
    match named {
        Some(named) if named.name == format.name || (is_plain && format.name == PLAIN) => {}
        Some(_) => drop(path.set_extension(format.extensions[0])),
        None if format.name == PLAIN => {}
        None => path.as_mut_os_string().extend([".".as_ref(), std::ffi::OsStr::new(format.extensions[0])]),
    }
    Ok((path, format.name))
}

fn save_as(editor: &mut Editor, call: &Invocation) -> Outcome {
    let Some(path) = call.path() else { return ask_for_name(editor, call) };
    let (path, format) = resolve_target(path, call.get("format"), editor.text().is_plain())?;
    let (buffer, real_path) = (editor.buffer(), docarc_guard::resolve(&path));
    let is_own = buffer.holder().is_none() && buffer.file.as_ref().is_some_and(|file| file.real_path == real_path);
    if is_own && format == buffer.format {
        return save(editor, &Invocation { name: "save".into(), ..call.clone() });
    }
    require(!path.exists() || path.is_file() || path.is_dir(), "A device or a pipe cannot hold a document.")?;
    let file = (!is_own).then(|| File::new(&editor.state, &path));
    if let Some(Err(holder)) = file.as_ref().map(|file| &file.lock) {
        return Err(format!("{} is being edited by {}. Choose another name.", name_of(&path), holder.0).into());
    }
    if path.exists() && !call.flag("overwrite") {
        return editor.ask(files::overwrite_question(&path, call));
    }
    write(editor, call, &path, format, file)
}

/// The losses that the user has not yet agreed to.
fn new_losses(editor: &Editor, written: &Report, format: &str) -> Vec<String> {
    let buffer = editor.buffer();
    let skipped = buffer.skipped.losses().iter().map(|loss| format!("{loss}, not read from the file"));
    let formatting = file::loses_formatting(&buffer.text, format).then(|| "all formatting".to_owned());
    let unwritten = written.losses().iter().map(ToString::to_string).chain(formatting);
    let all = skipped.chain(unwritten.map(|loss| format!("{loss}, which {} cannot hold", format.to_uppercase())));
    all.filter(|loss| !buffer.accepted.contains(loss)).collect()
}

/// Writes the focused document. `file` is its new one, if it gets one.
fn write(editor: &mut Editor, call: &Invocation, path: &Path, format: &str, file: Option<File>) -> Outcome {
    if call.flag("choose-encoding") {
        return encodings::offer(editor, "Save as", &call.clone().with("choose-encoding", "no"));
    }
    document::set_origin(editor, call)?;
    let mut options = file::write_options();
    options.substitute = call.flag("substitute");
    let prepared =
        editor.buffer_mut().text.export(|document| Registry::new().prepare_save(document, path, format, &options));
    let pending = match prepared {
        Err(error) if error.kind() == ErrorKind::Unencodable => {
            let cause = error.to_string().replace(&format!("{}: ", path.display()), "");
            let dialog = Dialog::new("Some characters cannot be saved").line(cause);
            let dialog = dialog.button("Use UTF-8", call.clone().with("encoding", "UTF-8"));
            let dialog = dialog.button("Other Encoding…", call.clone().with("choose-encoding", "yes"));
            return editor.ask(dialog.confirm("Substitute", call.clone().with("substitute", "yes")));
        }
        other => other.map_err(|error| {
            format!("Not saved: {}", error.to_string().replace(&format!("{}: ", path.display()), ""))
        })?,
    };
    let losses = new_losses(editor, pending.report(), format);
    if !losses.is_empty() && !call.flag("lose") {
        let title = format!("Saving {} will lose:", name_of(path));
        let dialog = losses.iter().fold(Dialog::new(title), |dialog, loss| dialog.line(format!("• {loss}")));
        return editor.ask(
            dialog.button("Other Format…", elsewhere(call)).confirm("Save Anyway", call.clone().with("lose", "yes")),
        );
    }
    if editor.preferences.backup_copy && path.exists() {
        docarc_store::leave_backup_copy(path)?;
    }
    let buffer = editor.buffer_mut();
    buffer.guard.release_file();
    pending.commit(Existing::ReplaceTarget)?;
    docarc_store::sync(path)?;
    file.into_iter().for_each(|file| buffer.set_file(file));
    buffer.file.iter_mut().for_each(File::refresh);
    buffer.read_options.format = (format == PLAIN).then(|| PLAIN.to_owned());
    buffer.read_options.encoding = buffer.read_options.encoding.map(|_| document::origin(&buffer.text).encoding);
    (buffer.format, buffer.saved, buffer.skipped) = (format.to_owned(), Some(buffer.history.revision()), Report::new());
    buffer.accepted.extend(losses);
    buffer.history.end_run();
    buffer.back_up(Vec::new());
    editor.say(format!("Saved {}", name_of(path)));
    editor.go_on(call)
}
