//! The list of unsaved work.

use std::time::SystemTime;

use super::{Command, Invocation, Outcome};
use crate::dialog::{Dialog, Item};
use crate::editor::Editor;
use crate::recovery::{self, Unsaved};

const PREVIEW_LINES: usize = 500;

pub(super) const COMMANDS: &[Command] = &[
    Command::application("recover", "Recover Unsaved Work…", recover).takes(&["id", "all"]),
    Command::application("discard-backup", "Discard Unsaved Work…", discard).takes(&["id", "confirm"]),
    Command::window("compact-backup", "Compact the Backup", |editor, _| Ok(editor.buffer_mut().guard.compact()?)),
];

fn age(time: SystemTime) -> String {
    match time.elapsed().unwrap_or_default().as_secs() / 60 {
        0 => "just now".into(),
        minutes @ ..120 => format!("{minutes} min ago"),
        minutes @ ..2880 => format!("{} hours ago", minutes / 60),
        minutes => format!("{} days ago", minutes / 1440),
    }
}

fn item(unsaved: &Unsaved) -> Item {
    let diff = unsaved.read().and_then(|mut content| unsaved.diff(&mut content));
    let mut preview = Vec::from_iter(unsaved.path.as_ref().map(|path| path.display().to_string()));
    match diff {
        Ok(diff) if diff.is_empty() => preview.push("The text is the same. Formatting or properties differ.".into()),
        Ok(diff) => {
            let lines = diff.lines().skip(2).filter(|line| !line.starts_with('\\')).take(PREVIEW_LINES);
            preview
                .extend(lines.map(|line| if line.starts_with("@@") { "…".into() } else { line.replace('\t', "  ") }));
        }
        Err(error) => preview.push(error.to_string()),
    }
    let note = format!("{}, {}", unsaved.source(), age(unsaved.time));
    Item { preview, ..Item::new(&unsaved.name, note, Invocation::default().with("id", &unsaved.id)) }
}

/// The list, unless there is nothing to recover.
pub(crate) fn dialog(editor: &Editor) -> Option<Dialog> {
    let all = Some(recovery::list(&editor.state, &editor.places)).filter(|all| !all.is_empty())?;
    let mut dialog = Dialog::new("Unsaved work was found").line("Recovering opens it. No file changes until you save.");
    dialog = dialog.list(all.iter().map(item)).button("Recover", Invocation::new("recover"));
    if all.len() > 1 {
        dialog = dialog.button("All", Invocation::new("recover").with("all", "yes"));
    }
    Some(dialog.button("Discard…", Invocation::new("discard-backup")).dismiss("Later"))
}

fn recover(editor: &mut Editor, call: &Invocation) -> Outcome {
    match call.get("id") {
        _ if call.flag("all") => {
            let all = recovery::list(&editor.state, &editor.places);
            let outcomes: Vec<_> = all.into_iter().rev().map(|unsaved| editor.recover(unsaved)).collect();
            outcomes.into_iter().collect::<docarc::Result<()>>()?;
        }
        Some(id) => editor.recover(recovery::find(&editor.state, &editor.places, id)?)?,
        None => return editor.ask_in_panel(dialog(editor).ok_or("There is no unsaved work to recover.")?),
    }
    editor.panel = dialog(editor);
    Ok(())
}

fn discard(editor: &mut Editor, call: &Invocation) -> Outcome {
    let Some(id) = call.get("id") else { return recover(editor, &Invocation::default()) };
    let unsaved = recovery::find(&editor.state, &editor.places, id)?;
    if !call.flag("confirm") {
        let consequence = match unsaved.foreign_file() {
            Some(file) => format!("It will no longer be offered. {} stays as it is.", file.display()),
            None => "This cannot be undone.".into(),
        };
        let dialog = Dialog::new(format!("Discard the unsaved work on {}?", unsaved.name)).line(consequence);
        return editor.ask_in_panel(
            dialog.button("Keep", Invocation::new("recover")).button("Discard", call.clone().with("confirm", "yes")),
        );
    }
    unsaved.discard(&editor.state)?;
    editor.panel = dialog(editor);
    Ok(())
}
