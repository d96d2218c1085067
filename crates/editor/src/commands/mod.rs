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
mod insert;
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

use std::collections::BTreeMap;
use std::fmt;
use std::path::PathBuf;
use std::str::FromStr;

use docarc::encoding::Encoding;
pub(crate) use find::Search;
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

/// A command's name with named arguments. Keys, menus and buttons all come down to one.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Invocation {
    pub(crate) name: String,
    pub(crate) arguments: BTreeMap<String, String>,
}

impl Invocation {
    /// A command without arguments.
    pub fn new(name: &str) -> Self {
        Self { name: name.to_owned(), arguments: BTreeMap::new() }
    }

    /// Adds an argument. A flag is `yes` or `no`.
    #[must_use]
    pub fn with(mut self, parameter: &str, value: impl ToString) -> Self {
        self.arguments.insert(parameter.to_owned(), value.to_string());
        self
    }

    /// Takes over some of another's arguments.
    pub(crate) fn carrying(self, other: &Self, parameters: &[&str]) -> Self {
        parameters.iter().fold(self, |own, parameter| {
            other.get(parameter).into_iter().fold(own, |own, value| own.with(parameter, value))
        })
    }

    pub(crate) fn get(&self, parameter: &str) -> Option<&str> {
        self.arguments.get(parameter).map(String::as_str)
    }

    fn flag(&self, parameter: &str) -> bool {
        self.get(parameter) == Some("yes")
    }

    /// An argument, unless it is empty, as a dialog's unused field is.
    fn given(&self, parameter: &str) -> Option<&str> {
        self.get(parameter).filter(|text| !text.is_empty())
    }

    /// Sets a switch as the argument `on` says, or else turns it.
    fn toggle(&self, switch: &mut bool) {
        *switch = self.get("on").map_or(!*switch, |answer| answer == "yes");
    }

    /// One of some words, or else the first.
    fn choice(&self, parameter: &str, words: &[&'static str]) -> Result<&'static str, Refusal> {
        let word = words.iter().find(|word| self.given(parameter).is_none_or(|given| given == **word));
        word.copied().ok_or_else(|| format!("\"{parameter}\" must be one of: {}.", words.join(", ")).into())
    }

    fn encoding(&self, parameter: &str) -> Result<Option<Encoding>, Refusal> {
        let known = |name| Encoding::for_label(name).ok_or_else(|| format!("There is no encoding {name:?}.").into());
        self.given(parameter).map(known).transpose()
    }

    /// A number within limits, unless the argument is absent or empty.
    fn number<T: FromStr + PartialOrd + fmt::Display>(
        &self,
        parameter: &str,
        least: T,
        most: T,
    ) -> Result<Option<T>, Refusal> {
        let Some(text) = self.get(parameter).map(str::trim).filter(|text| !text.is_empty()) else { return Ok(None) };
        let number = text.parse().ok().filter(|number| (&least..=&most).contains(&number));
        number.map(Some).ok_or_else(|| format!("\"{parameter}\" must be a number from {least} to {most}.").into())
    }

    /// The argument `path`, within `folder` if that is given. `~` is the home folder.
    pub(crate) fn path(&self) -> Option<PathBuf> {
        let text = self.get("path").filter(|text| !text.is_empty())?;
        let in_home = text.strip_prefix("~/").or((text == "~").then_some("")).zip(std::env::home_dir());
        Some(
            in_home.map_or_else(
                || PathBuf::from(self.get("folder").unwrap_or("")).join(text),
                |(rest, home)| home.join(rest),
            ),
        )
    }
}

/// Why a command did nothing, in words for the user.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refusal(String);

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Refusal {}

impl From<String> for Refusal {
    fn from(text: String) -> Self {
        Self(text)
    }
}

impl From<&str> for Refusal {
    fn from(text: &str) -> Self {
        Self(text.to_owned())
    }
}

impl From<docarc::Error> for Refusal {
    fn from(error: docarc::Error) -> Self {
        Self(error.to_string())
    }
}
