//! `docarc recover`

use std::fmt::Write;
use std::path::{Path, PathBuf};

use docarc::{Error, Existing, Registry, Result};
use docarc_editor::recovery::{self, Unsaved};
use docarc_guard::StateFolder;
use docarc_guard::foreign::Places;
use serde_json::json;

use crate::{Status, terminal};

#[derive(clap::Args)]
pub(crate) struct Arguments {
    #[command(subcommand)]
    action: Option<Action>,
    /// List as JSON
    #[arg(long)]
    json: bool,
    /// Search this folder too, and all below it
    #[arg(long = "in", value_name = "DIR", global = true)]
    folders: Vec<PathBuf>,
}

#[derive(clap::Subcommand)]
enum Action {
    /// Print the unsaved text
    Show { id: String },
    /// Print how the unsaved text differs from its file
    Diff { id: String },
    /// Write the unsaved document to its file, or to another
    Restore {
        id: String,
        /// Write here, in the format that the extension names
        #[arg(short, long, value_name = "PATH")]
        output: Option<PathBuf>,
        /// Overwrite a file that exists
        #[arg(long)]
        force: bool,
    },
    /// Delete a backup, or stop listing another editor's file
    Discard { id: String },
}

pub(crate) fn run(arguments: &Arguments) -> Status {
    recover(arguments).unwrap_or_else(|error| terminal::fail(&error))
}

fn recover(arguments: &Arguments) -> Result<Status> {
    let (own, mut places) = (StateFolder::of_user()?, Places::usual());
    for folder in &arguments.folders {
        folder.read_dir().map_err(|error| Error::from(error).in_file(folder.display()))?;
        places.add_tree(folder);
    }
    let find = |id| recovery::find(&own, &places, id);
    Ok(match &arguments.action {
        None if arguments.json => terminal::print_json(&recovery::list(&own, &places).iter().map(describe).collect()),
        None => list(&recovery::list(&own, &places)),
        Some(Action::Show { id }) => print(&find(id)?, |_, content| content.text())?,
        Some(Action::Diff { id }) => print(&find(id)?, Unsaved::diff)?,
        Some(Action::Restore { id, output, force }) => restore(&find(id)?, output.as_deref(), *force)?,
        Some(Action::Discard { id }) => {
            let unsaved = find(id)?;
            let file = unsaved.foreign_file().map(Path::to_owned);
            unsaved.discard(&own)?;
            file.iter().for_each(|file| {
                terminal::say(&format!("{} is no longer listed, and stays as it is", file.display()), None)
            });
            Status::Done
        }
    })
}

fn describe(unsaved: &Unsaved) -> serde_json::Value {
    json!({
        "id": unsaved.id,
        "path": unsaved.path.as_deref().map(Path::to_string_lossy),
        "name": unsaved.name,
        "source": unsaved.source(),
        "time": unsaved.timestamp(),
    })
}

fn list(all: &[Unsaved]) -> Status {
    if all.is_empty() {
        terminal::say("there is no unsaved work to recover", None);
        return Status::Done;
    }
    let mut table = format!("{:<12}{:<10}{:<22}DOCUMENT\n", "ID", "SOURCE", "TIME");
    for unsaved in all {
        let name = unsaved.path.as_deref().map_or(unsaved.name.as_str().into(), Path::to_string_lossy);
        let _ = writeln!(
            table,
            "{:<12}{:<10}{:<22}{}",
            unsaved.id,
            unsaved.source(),
            unsaved.timestamp(),
            terminal::escape(&name)
        );
    }
    terminal::print(&table)
}

fn print(unsaved: &Unsaved, text: impl FnOnce(&Unsaved, &mut recovery::Content) -> Result<String>) -> Result<Status> {
    let mut content = unsaved.read()?;
    terminal::say_report(&unsaved.name, &content.report);
    Ok(terminal::print(&text(unsaved, &mut content)?))
}

fn restore(unsaved: &Unsaved, output: Option<&Path>, force: bool) -> Result<Status> {
    if output == Some(Path::new("-")) {
        return print(unsaved, |_, content| content.text());
    }
    let Some(target) = output.or(unsaved.path.as_deref()) else {
        return Ok(terminal::wrong_usage(
            &Error::unsupported(format!("{} has no file", unsaved.name)).with_hint("name one with -o"),
        ));
    };
    let mut content = unsaved.read()?;
    let format = unsaved.format_for(&content, target);
    let existing = if force { Existing::ReplaceAll } else { Existing::Keep };
    let report = unsaved.restore(&mut content, target, &format, existing)?;
    terminal::say_report(&target.display().to_string(), &report);
    terminal::say(&format!("restored {} as {}", target.display(), Registry::new().format(&format)?.name), None);
    Ok(Status::Done)
}
