//! The methods of `doc`: two for each row of the command table, and a few that take a command's name.

use docarc_script::{Value, quote};

use super::{Notice, RUNNERS};
use crate::commands::{self, Command, Invocation};
use crate::control::TIMES;
use crate::dialog::{Dialog, yes_or_no};
use crate::editor::Editor;
use crate::text::Selection;

const TRY: &str = "try_";
const BY_NAME: [&str; 4] = ["run", "try_run", "can", "is_on"];

enum Failure {
    /// The document or the disk stands in the way.
    Refused(String),
    /// The script is wrong, whatever the document.
    Misused(String),
}

pub(super) fn spelling(name: &str) -> String {
    name.replace('-', "_")
}

pub(super) fn methods() -> Vec<String> {
    let names = commands::all().map(|command| spelling(command.name));
    names.flat_map(|name| [format!("{TRY}{name}"), name]).chain(BY_NAME.map(str::to_owned)).collect()
}

/// The error reads on from the command's name.
pub(crate) fn check_arguments(command: &Command, call: &Invocation) -> Result<(), String> {
    match call.arguments.keys().find(|name| *name != TIMES && !command.parameters.contains(&name.as_str())) {
        Some(name) if command.parameters.is_empty() => Err(format!("has no argument {name:?}")),
        Some(name) => Err(format!("has no argument {name:?}; it takes {}", command.parameters.join(", "))),
        None => Ok(()),
    }
}

fn text_of(value: Value) -> Result<Option<String>, String> {
    Ok(Some(match value {
        Value::Nothing => return Ok(None),
        Value::Flag(flag) => yes_or_no(flag).into(),
        Value::Integer(number) => number.to_string(),
        Value::Number(number) => number.to_string(),
        Value::Text(text) => text,
        Value::List(items) => {
            items.into_iter().filter_map(|item| text_of(item).transpose()).collect::<Result<Vec<_>, _>>()?.join(", ")
        }
        Value::Map(_) => return Err("takes a map only as its last argument".into()),
    }))
}

/// Arguments go by the order of the table, and then by name in a map.
fn invocation(command: &Command, mut arguments: Vec<Value>) -> Result<Invocation, String> {
    let named = match arguments.pop_if(|last| matches!(last, Value::Map(_))) {
        Some(Value::Map(named)) => named,
        _ => Default::default(),
    };
    if arguments.len() > command.parameters.len() {
        return Err(match command.parameters {
            [] => format!("takes no arguments but #{{{TIMES}: N}}"),
            parameters => format!("has too many arguments; it takes {}", parameters.join(", ")),
        });
    }
    let placed = command.parameters.iter().map(|name| (*name).to_owned()).zip(arguments);
    let mut call = Invocation::new(command.name);
    for (name, value) in placed.chain(named.into_iter().map(|(name, value)| (name.replace('_', "-"), value))) {
        if command.parameters == ["select"] && name == "select" && matches!(value, Value::Integer(_)) {
            return Err(format!("takes a count as #{{{TIMES}: N}}"));
        }
        call.arguments.extend(text_of(value)?.map(|text| (name, text)));
    }
    check_arguments(command, &call).map(|()| call)
}

pub(super) fn call(editor: &mut Editor, method: &str, mut arguments: Vec<Value>) -> Result<Value, String> {
    let name = match (BY_NAME.contains(&method), arguments.first()) {
        (false, _) => method.strip_prefix(TRY).unwrap_or(method).to_owned(),
        (true, Some(Value::Text(name))) => name.clone(),
        (true, _) => return Err(format!("doc.{method} takes the name of a command")),
    };
    arguments.drain(..usize::from(BY_NAME.contains(&method)));
    let command = commands::find(&name.replace('_', "-")).ok_or_else(|| format!("there is no command {name:?}"))?;
    match method {
        "can" => return Ok(editor.state_of(command).enabled.is_ok().into()),
        "is_on" => return Ok(editor.state_of(command).checked.into()),
        _ => {}
    }
    let (shown, is_try) = (format!("doc.{}", spelling(command.name)), method.starts_with(TRY));
    let call = invocation(command, arguments).map_err(|cause| format!("{shown} {cause}"))?;
    let before = editor.view().selections.clone();
    match carry_out(editor, command, &call) {
        // A move that goes nowhere is no error, but ends a loop.
        Ok(()) if is_try => Ok((!command.parameters.contains(&"select") || editor.view().selections != before).into()),
        Ok(()) => Ok(Value::Nothing),
        Err(Failure::Refused(cause)) if is_try => {
            editor.say(cause);
            Ok(false.into())
        }
        // The fault of an inner script has its own place.
        Err(Failure::Refused(cause)) if RUNNERS.contains(&command.name) => Err(cause),
        Err(Failure::Refused(cause)) => Err(format!("{shown}: {cause}")),
        Err(Failure::Misused(cause)) => Err(format!("{shown} {cause}")),
    }
}

/// Saves as a script would, and gives the cause if that fails.
pub(super) fn save(editor: &mut Editor, lose: bool) -> Result<(), String> {
    let command = commands::find("save").ok_or("there is no such command")?;
    let call = Invocation::new(command.name).with("lose", yes_or_no(lose));
    carry_out(editor, command, &call).map_err(|(Failure::Refused(cause) | Failure::Misused(cause))| cause)
}

fn carry_out(editor: &mut Editor, command: &Command, call: &Invocation) -> Result<(), Failure> {
    let (buffer, before) = (editor.buffer(), editor.view().selections.clone());
    let (id, revision, accepted) = (buffer.id, buffer.history.revision(), buffer.accepted.len());
    editor.message.clear();
    let outcome = editor.run(call);
    if let Some(dialog) = editor.dialog_slot().take() {
        return Err(unanswered(command, call, &dialog));
    }
    if let Some(offered) = editor.candidates.take() {
        let first = offered.shown().into_iter().next().map(|candidate| &candidate.invocation);
        let (other, names) = first.map_or_else(Default::default, |call| (call.name.as_str(), call.arguments.keys()));
        let names = names.map(|name| spelling(name)).collect::<Vec<_>>().join(", ");
        return Err(Failure::Misused(match other == command.name {
            true => format!("lacks an argument: {names}"),
            false => format!("offers a choice; use doc.{}({names})", spelling(other)),
        }));
    }
    if editor.stop_waiting() {
        return Err(Failure::Misused("waits for a key, so a script cannot use it".into()));
    }
    outcome.map_err(|refusal| Failure::Refused(refusal.to_string()))?;
    let buffer = editor.buffer();
    if let Some(report) = editor.control.reporter.filter(|_| buffer.id == id && buffer.accepted.len() > accepted) {
        report(Notice::Warning(&format!("{}: lost: {}", buffer.name, buffer.accepted[accepted..].join("; "))));
    }
    let has_edited = buffer.history.revision() != revision;
    stop_at_the_edge(editor, command.name, before, has_edited)
}

/// A search that goes round the document's end would keep a loop going for ever.
fn stop_at_the_edge(editor: &mut Editor, name: &str, before: Vec<Selection>, has_edited: bool) -> Result<(), Failure> {
    let (Some(old), new) = (before.last(), editor.view().primary()) else { return Ok(()) };
    let has_wrapped = match name {
        "replace-next" if has_edited => new.start() < old.start(),
        "find-next" | "replace-next" => new.end() <= old.end() && (!new.is_empty() || new.end() < old.end()),
        "find-previous" => new.start() >= old.start() && (!new.is_empty() || new.start() > old.start()),
        _ => false,
    };
    match (has_wrapped, has_edited) {
        (false, _) => {}
        (true, true) => editor.select(Selection::at(editor.text().end())),
        (true, false) => {
            editor.view_mut().select(before);
            return Err(Failure::Refused("There is no further match.".into()));
        }
    }
    Ok(())
}

/// Says what a script must pass in place of answering a dialog.
fn unanswered(command: &Command, call: &Invocation, dialog: &Dialog) -> Failure {
    let is_lacking = |name: &str, value: &str| command.parameters.contains(&name) && call.get(name) != Some(value);
    let buttons = || dialog.buttons.iter().filter_map(|button| button.invocation.as_ref());
    let answers = buttons().filter(|button| button.name == command.name).flat_map(|button| &button.arguments);
    let answers: Vec<_> = (answers.filter(|(name, value)| is_lacking(name, value)))
        .map(|(name, value)| {
            format!("#{{{}: {}}}", spelling(name), if value == "yes" { "true".into() } else { quote(value) })
        })
        .collect();
    if !answers.is_empty() {
        let lines: Vec<_> =
            dialog.lines.iter().map(|line| line.trim_start_matches("• ").trim_end_matches('.')).collect();
        let stop = if dialog.title.ends_with(['?', ':']) { "" } else { ":" };
        let question = format!("{}{stop} {}", dialog.title, lines.join("; "));
        return Failure::Refused(format!("{}. To go on, pass {}", question.trim_end(), answers.join(" or ")));
    }
    let listed = dialog.items.iter().take(1).flat_map(|item| item.invocation.arguments.keys().map(String::as_str));
    let asked: Vec<_> = dialog.fields.iter().map(|field| field.parameter).chain(listed).collect();
    let other =
        buttons().next().and_then(|button| commands::find(&button.name)).filter(|other| other.name != command.name);
    let wanted = other.unwrap_or(command).parameters.iter().filter(|name| asked.contains(name));
    let wanted = wanted.map(|name| spelling(name)).collect::<Vec<_>>().join(", ");
    match other.map(|other| spelling(other.name)) {
        Some(other) if command.name == "save" => {
            Failure::Refused(format!("This document has no file that can be written. Use doc.{other}({wanted})"))
        }
        Some(other) if other == "save" => {
            Failure::Refused(format!("{} First call doc.save() or doc.close(#{{discard: true}})", dialog.title))
        }
        Some(other) => Failure::Misused(format!("opens a dialog; use doc.{other}({wanted})")),
        None if wanted.is_empty() => Failure::Misused("opens a dialog, so a script cannot use it".into()),
        None => Failure::Misused(format!("lacks an argument: {wanted}")),
    }
}
