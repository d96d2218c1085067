//! The `docarc` command: arguments in, messages out.

mod archive;
mod arguments;
mod changes;
mod convert;
#[cfg(feature = "editor")]
mod edit;
mod examples;
mod files;
mod formats;
mod info;
mod input;
mod inspect;
mod output;
#[cfg(feature = "pdf")]
mod pdf;
mod plutil;
#[cfg(feature = "editor")]
mod recover;
mod reference;
#[cfg(feature = "editor")]
mod run;
mod terminal;
mod textutil;
mod tools;
mod vintage;

use std::process::ExitCode;

use arguments::{Arguments, Command};

/// How a run ended. Of several outcomes, the greatest is the run's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Done,
    StrictLoss,
    Failed,
    WrongUsage,
}

fn main() -> ExitCode {
    let command = Arguments::of_process().command;
    if !command.handles_signals() {
        docarc_store::interrupt::protect_saves();
    }
    let status = match command {
        Command::Convert(arguments) => convert::run(&arguments),
        Command::Info(arguments) => info::run(&arguments),
        Command::Find(arguments) => tools::find::run(&arguments),
        Command::Replace(arguments) => tools::replace::run(&arguments),
        Command::Text(arguments) => tools::text::run(&arguments),
        Command::Inspect(arguments) => inspect::run(&arguments),
        Command::Archive(arguments) => archive::run(&arguments),
        Command::Textutil(arguments) => textutil::run(&arguments),
        Command::Plutil(arguments) => plutil::run(&arguments),
        Command::Formats(arguments) => formats::run(&arguments),
        #[cfg(feature = "editor")]
        Command::Edit(arguments) => edit::run(&arguments),
        #[cfg(feature = "editor")]
        Command::Recover(arguments) => recover::run(&arguments),
        Command::Completions(arguments) => reference::completions(&arguments),
        Command::Manual(_) => reference::manual(),
        #[cfg(feature = "editor")]
        Command::Run(arguments) => run::run(&arguments),
    };
    ExitCode::from(match status {
        Status::Done => 0,
        Status::Failed => 1,
        Status::WrongUsage => 2,
        Status::StrictLoss => 3,
    })
}
