//! The table of commands. Keys, menus, the palette, dialogs and the manual all work from it.

mod bookmarks;
mod character;
mod clipboard;
mod complete;
mod convert;
mod document;
mod encodings;
mod files;
mod find;
mod find_all;
mod find_files;
mod insert;
mod invocation;
mod jump;
mod keys;
mod lines;
mod marks;
mod motion;
mod narrow;
mod paragraph;
mod pencil;
mod print;
mod recover;
mod replace;
mod rewrite;
mod ruby;
mod save;
mod scripts;
mod scrolling;
mod selection;
mod showing;
mod spelling;
mod stamps;
mod strides;
mod tab_stops;
mod table;
mod typing;
mod window;

pub(crate) use find::Search;
pub use invocation::{Invocation, Refusal};
pub(crate) use keys::describe as describe_key;
pub(crate) use marks::Marks;
pub(crate) use recover::dialog as recovery_dialog;
pub(crate) use scrolling::Roll;
pub(crate) use spelling::Spelling;

use crate::editor::Editor;

pub(crate) const TOPICS: &[(&str, &[Command])] = &[
    ("Files", files::COMMANDS),
    ("Saving", save::COMMANDS),
    ("Printing", print::COMMANDS),
    ("Recovery", recover::COMMANDS),
    ("Typing", typing::COMMANDS),
    ("Clipboard", clipboard::COMMANDS),
    ("Finding", find::COMMANDS),
    ("Replacing", replace::COMMANDS),
    ("Lists of results", find_all::COMMANDS),
    ("Several selections", selection::COMMANDS),
    ("Narrowing", narrow::COMMANDS),
    ("Bookmarks", bookmarks::COMMANDS),
    ("Jumping", jump::COMMANDS),
    ("Tools for lines", lines::COMMANDS),
    ("Tools for characters", convert::COMMANDS),
    ("Spelling", spelling::COMMANDS),
    ("Completion and candidates", complete::COMMANDS),
    ("Dates, templates and recent files", stamps::COMMANDS),
    ("Characters", character::COMMANDS),
    ("Paragraphs", paragraph::COMMANDS),
    ("Tab stops", tab_stops::COMMANDS),
    ("Ruby", ruby::COMMANDS),
    ("Links, attachments and notes", insert::COMMANDS),
    ("Tables", table::COMMANDS),
    ("The document", document::COMMANDS),
    ("Encodings", encodings::COMMANDS),
    ("Switches", showing::COMMANDS),
    ("Windows and help", window::COMMANDS),
    ("Moving", motion::COMMANDS),
    ("Words, sentences and paragraphs", strides::COMMANDS),
    ("Scrolling", scrolling::COMMANDS),
    ("The mark and the kill ring", marks::COMMANDS),
    ("Electric Pencil", pencil::COMMANDS),
    ("Scripts and macros", scripts::COMMANDS),
    ("Keys and settings", keys::COMMANDS),
];

pub(crate) fn all() -> impl Iterator<Item = &'static Command> {
    TOPICS.iter().flat_map(|(_, commands)| *commands)
}

pub(crate) fn find(name: &str) -> Option<&'static Command> {
    all().find(|command| command.name == name)
}

/// The link of the chain that carries a command out.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Scope {
    /// The text and the selection in the focused pane.
    View,
    /// The focused document as a whole.
    Window,
    Application,
}

type Outcome = Result<(), Refusal>;
type Run = fn(&mut Editor, &Invocation) -> Outcome;

pub(crate) struct Command {
    pub(crate) name: &'static str,
    pub(crate) title: &'static str,
    pub(crate) scope: Scope,
    /// Its standard bindings.
    pub(crate) keys: &'static [&'static str],
    pub(crate) parameters: &'static [&'static str],
    pub(crate) enabled: fn(&Editor) -> Outcome,
    pub(crate) checked: fn(&Editor) -> bool,
    pub(crate) run: Run,
}

impl Command {
    const fn new(scope: Scope, name: &'static str, title: &'static str, run: Run) -> Self {
        Self { name, title, scope, keys: &[], parameters: &[], enabled: |_| Ok(()), checked: |_| false, run }
    }

    const fn view(name: &'static str, title: &'static str, run: Run) -> Self {
        Self::new(Scope::View, name, title, run)
    }

    /// A command that changes the text.
    const fn edit(name: &'static str, title: &'static str, run: Run) -> Self {
        Self::view(name, title, run).when(writable)
    }

    /// A command that plain text has no use for.
    const fn format(name: &'static str, title: &'static str, run: Run) -> Self {
        Self::view(name, title, run).when(rich)
    }

    const fn window(name: &'static str, title: &'static str, run: Run) -> Self {
        Self::new(Scope::Window, name, title, run)
    }

    const fn application(name: &'static str, title: &'static str, run: Run) -> Self {
        Self::new(Scope::Application, name, title, run)
    }

    const fn keys(self, keys: &'static [&'static str]) -> Self {
        Self { keys, ..self }
    }

    const fn takes(self, parameters: &'static [&'static str]) -> Self {
        Self { parameters, ..self }
    }

    const fn when(self, enabled: fn(&Editor) -> Outcome) -> Self {
        Self { enabled, ..self }
    }

    const fn checked(self, checked: fn(&Editor) -> bool) -> Self {
        Self { checked, ..self }
    }
}

fn require(holds: bool, otherwise: &str) -> Outcome {
    if holds { Ok(()) } else { Err(otherwise.into()) }
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

fn writable(editor: &Editor) -> Outcome {
    match editor.buffer().holder() {
        Some(holder) => Err(format!("Read-only: {} is editing this file.", holder.0).into()),
        None => {
            require(!editor.buffer().locked, "This document is read-only. Format > Prevent Editing turns that off.")
        }
    }
}

fn rich(editor: &Editor) -> Outcome {
    writable(editor)?;
    require(!editor.text().is_plain(), "This is plain text. Turn off Format > Plain Text to format it.")
}
