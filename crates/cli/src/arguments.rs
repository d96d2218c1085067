//! The commands.

use std::ffi::OsString;
use std::path::Path;

use clap::error::ErrorKind;
use clap::{Parser, Subcommand};

use crate::{convert, formats, info};

/// Converts styled documents with their looks intact, and says what could not be kept.
#[derive(Parser)]
#[command(name = "docarc", version, max_term_width = 100, after_help = AFTER_HELP)]
pub(crate) struct Arguments {
    #[command(subcommand)]
    pub(crate) command: Command,
}

// Only the command that runs has its options built, which saves about a tenth of a short run.
#[derive(Subcommand)]
#[command(defer = true)]
pub(crate) enum Command {
    /// Convert documents to another format or encoding
    Convert(Box<convert::Arguments>),
    /// Show a document's format, encoding, properties, attachments and counts
    Info(info::Arguments),
    /// Search documents and folders, as grep does
    Find(crate::tools::find::Arguments),
    /// Replace text in documents and folders, keeping its formatting
    Replace(crate::tools::replace::Arguments),
    /// Wrap, sort, convert or repair the text of a document, keeping its formatting
    Text(crate::tools::text::Arguments),
    /// Show what is inside an Apple archive, property list, resource fork or package
    Inspect(crate::inspect::Arguments),
    /// Read, change, compare and convert property lists and keyed archives
    Archive(crate::archive::Arguments),
    /// Do what macOS textutil does, with its flags
    Textutil(crate::textutil::Arguments),
    /// Do what macOS plutil does, with its flags
    Plutil(crate::plutil::Arguments),
    /// List the formats, or the encodings
    Formats(formats::Arguments),
    /// Edit documents in the terminal
    #[cfg(feature = "editor")]
    Edit(crate::edit::Arguments),
    /// Run a script over documents, with all of the editor's commands
    #[cfg(feature = "editor")]
    Run(crate::run::Arguments),
    /// List, show and restore unsaved work, from other editors too
    #[cfg(feature = "editor")]
    Recover(crate::recover::Arguments),
    /// Print a shell's completion script
    Completions(crate::reference::Completions),
    /// Print the manual page, for man
    Manual(crate::reference::Manual),
}

impl Arguments {
    /// Reads the command line, or ends the process with help or an error.
    pub(crate) fn of_process() -> Self {
        let mut words: Vec<_> = std::env::args_os().collect();
        let called = words.first().and_then(|program| Path::new(program).file_stem());
        if let Some(name) = ["textutil", "plutil"].into_iter().find(|name| called == Some(name.as_ref())) {
            words.splice(..1, ["docarc", name, "--"].map(OsString::from));
        }
        Self::try_parse_from(&words).unwrap_or_else(|error| match (error.kind(), &*words) {
            (ErrorKind::DisplayHelp | ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand, _) => {
                crate::reference::all_commands().try_get_matches_from(&words).err().unwrap_or(error).exit()
            }
            // `rg --pre` takes a program without arguments.
            (ErrorKind::InvalidSubcommand | ErrorKind::UnknownArgument, [_, file]) if Path::new(file).exists() => {
                let command = ["docarc", "convert", "--quiet", "-t", "txt", "--"].map(OsString::from);
                Self::parse_from(command.iter().chain([file]))
            }
            _ => error.exit(),
        })
    }
}

impl Command {
    pub(crate) fn handles_signals(&self) -> bool {
        match self {
            #[cfg(feature = "editor")]
            Self::Edit(_) => true,
            _ => false,
        }
    }
}

const AFTER_HELP: &str = "Examples:
  docarc convert letter.doc -o letter.docx
  docarc convert archive -t md --out-dir notes
  docarc info letter.doc
  docarc find -i budget letters/

`docarc FILE` prints a document's text.

Exit status: 0 done, 1 an input failed, 2 wrong usage, 3 --strict met a loss.";
