//! Keys and settings: the help screen, defining keys, and the commands that change what the next key does.

use super::{Command, Invocation, Outcome, require, scripts};
use crate::config::text_file::TextFile;
use crate::config::{Entry, PRESETS, Preset};
use crate::control::{Count, NextKey};
use crate::dialog::{Dialog, Item};
use crate::editor::Editor;
use crate::input::Key;
use crate::keymap::Binding;

const FIRST_SETTINGS: &str = include_str!("../../keymaps/first-settings.toml");
const SCRIPT: &str = "(the script below)";
const MACRO: &str = "(the last macro)";
const NOTHING: &str = "(nothing)";

pub(super) const COMMANDS: &[Command] = &[
    Command::window("repeat", "Repeat Next Command", repeat).keys(&["Alt-U"]).takes(&["digit"]),
    Command::application("cancel", "Cancel", cancel),
    Command::application("meta", "Add Alt to Next Key", |editor, _| await_key(editor, NextKey::WithAlt)),
    Command::window("type-key", "Type Next Key as Text", |editor, _| await_key(editor, NextKey::Typed)),
    Command::window("describe-key", "Describe Key", |editor, _| await_key(editor, NextKey::Described)),
    Command::view("find-backward", "Find Backward…", find_backward),
    Command::application("only-pane", "Close Other Panes", only_pane),
    Command::application("define-key", "Define Key…", define)
        .takes(&["keys", "command", "script", "help", "type", "keep"]),
    Command::application("keymap", "Keymap…", keymap).takes(&["name", "keep"]),
    Command::application("settings", "Edit Settings", settings),
];

fn await_key(editor: &mut Editor, next: NextKey) -> Outcome {
    editor.control.next_key = Some(next);
    Ok(())
}

/// As in Emacs: 4 without digits, and four times that when pressed again. After digits, it lets a digit be repeated.
fn repeat(editor: &mut Editor, call: &Invocation) -> Outcome {
    let count = editor.control.count.unwrap_or(Count { times: 1, ..Count::default() });
    editor.control.count = Some(match call.number("digit", 0, 9)? {
        Some(digit) => count.with_digit(digit),
        None if count.has_digits => Count { is_closed: true, ..count },
        None => count.quadrupled(),
    });
    Ok(())
}

fn cancel(editor: &mut Editor, _: &Invocation) -> Outcome {
    editor.stop_waiting();
    editor.run(&Invocation::new("deselect"))
}

/// The find bar, in which Enter looks backward.
fn find_backward(editor: &mut Editor, _: &Invocation) -> Outcome {
    editor.run(&Invocation::new("find"))?;
    editor.dialog_slot().iter_mut().filter(|bar| bar.buttons.len() > 1).for_each(|bar| bar.buttons.swap(0, 1));
    Ok(())
}

fn only_pane(editor: &mut Editor, _: &Invocation) -> Outcome {
    editor.note_views();
    editor.panes = vec![editor.panes.swap_remove(editor.focus)];
    editor.focus = 0;
    Ok(())
}

/// The help screen: what each key does now, the user's own first.
pub(super) fn list(editor: &mut Editor, call: &Invocation) -> Outcome {
    require(call.get("search").is_none(), "No key or command has such a name.")?;
    let mut rows: Vec<(&Invocation, String, Vec<String>)> = Vec::new();
    for binding in editor.keymap.bindings() {
        let (Some(call), title, keys) = (&binding.invocation, binding.title(), Key::names(&binding.keys)) else {
            continue;
        };
        match rows.iter_mut().find(|row| row.0.name == call.name && row.1 == title) {
            Some(row) => row.2.push(keys),
            None => rows.push((call, title, vec![keys])),
        }
    }
    rows.sort_by_key(|(call, ..)| {
        let is_own_script = call.name == "run-script" && !call.arguments.is_empty();
        super::all().position(|command| command.name == call.name).filter(|_| !is_own_script)
    });
    let items = rows.into_iter().filter_map(|(call, title, keys)| {
        let state = editor.state_of(super::find(&call.name)?);
        let item =
            Item::new(format!("{:27} {title}", keys.join(", ")), if state.checked { "✓" } else { "" }, call.clone());
        Some(Item { enabled: state.enabled.is_ok(), ..item })
    });
    let dialog = Dialog::new(format!("Keys: {}", editor.control.config.preset(editor.buffer()).name))
        .line("Hold Shift while moving to select. Enter runs the chosen line.");
    editor.ask_in_panel(dialog.text("search", "Search", "").list(items).confirm("Run", call.clone()))
}

fn ask_for_definition(editor: &mut Editor) -> Outcome {
    let item = |name: &str, note: &str| Item::new(name, note, Invocation::default().with("command", name));
    let mut items = vec![item(SCRIPT, ""), item(MACRO, ""), item(NOTHING, "")];
    items.extend(super::all().map(|command| item(command.name, command.title)));
    let dialog = Dialog::new("Define Key")
        .line("Choose a command, then Tab to name its keys, as in F2 or Ctrl-K D.")
        .text("command", "Command", "")
        .text("keys", "Keys", "")
        .text("script", "Script", "")
        .text("help", "Help text", "")
        .text("type", "Only for type", "")
        .check("keep", "Keep in the settings", false);
    editor.ask_in_panel(dialog.list(items).confirm("Define", Invocation::new("define-key")))
}

fn define(editor: &mut Editor, call: &Invocation) -> Outcome {
    let Some(names) = call.get("keys") else { return ask_for_definition(editor) };
    let keys = Key::parse_sequence(names).map_err(|cause| format!("Keys: {cause}."))?;
    let given = |parameter| call.get(parameter).map(str::trim).filter(|value| !value.is_empty());
    let script = |source: &str| Some(Invocation::new("run-script").with("source", source));
    let invocation = match (given("command").filter(|name| *name != SCRIPT), given("script")) {
        (Some(_), Some(_)) => return Err("Give a command or a script, not both.".into()),
        (None, Some(source)) => script(source),
        (None, None) if given("command").is_some() => return Err("Choose a command, or type a script.".into()),
        (None | Some(NOTHING), None) => None,
        (Some(MACRO), None) => {
            let source = scripts::macro_source(editor);
            require(!source.is_empty(), "No macro has been recorded.")?;
            script(&source)
        }
        (Some(name), None) => {
            let command =
                super::find(&name.replace('_', "-")).ok_or_else(|| format!("There is no command {name:?}."))?;
            Some(Invocation::new(command.name))
        }
    };
    let binding = Binding { help: given("help").unwrap_or_default().into(), ..Binding::new(&keys, invocation) };
    let message = describe(&keys, binding.invocation.is_some().then_some(&binding));
    editor.change_setting(Entry::Key(binding), given("type").unwrap_or_default(), call.flag("keep"))?;
    editor.say(message);
    Ok(())
}

pub(crate) fn describe(keys: &[Key], binding: Option<&Binding>) -> String {
    match binding.and_then(|binding| Some((binding.title(), &binding.invocation.as_ref()?.name))) {
        Some((title, name)) => format!("{} runs {name}: {title}", Key::names(keys)),
        None => format!("{} runs no command.", Key::names(keys)),
    }
}

fn keymap(editor: &mut Editor, call: &Invocation) -> Outcome {
    let Some(name) = call.get("name") else {
        let names: Vec<_> = PRESETS.iter().map(|preset| preset.name).collect();
        let present = editor.control.config.preset(editor.buffer()).name;
        let dialog = Dialog::new("Keymap").choice("name", "Keymap", present, &names);
        return editor.ask_in_panel(dialog.check("keep", "Keep in the settings", false).confirm("OK", call.clone()));
    };
    editor.change_setting(Entry::Keymap(Preset::named(name)?), "", call.flag("keep"))
}

/// Opens the file, and lists its faults in full.
fn settings(editor: &mut Editor, _: &Invocation) -> Outcome {
    let path = editor.control.config.file()?;
    if !path.exists() {
        TextFile::new(FIRST_SETTINGS).save(&path)?;
    }
    editor.run(&Invocation::new("open").with("path", path.display()).with("format", crate::file::PLAIN))?;
    let faults = editor.settings_faults();
    if faults.is_empty() {
        return Ok(());
    }
    let dialog = Dialog::new("Faults in the settings").line("A line with a fault is ignored.");
    editor.ask(faults.into_iter().fold(dialog, Dialog::line).dismiss("OK"))
}
