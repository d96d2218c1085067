//! The commands.

use clap::{Parser, Subcommand};

use crate::{convert, formats, info};

/// Converts styled documents with their looks intact, and says what could not be kept.
#[derive(Parser)]
#[command(name = "docarc", version, max_term_width = 100, after_help = EXIT_STATUS)]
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
    /// Do what macOS plutil does, with its flags
    Plutil(crate::plutil::Arguments),
    /// List the formats, or the encodings
    Formats(formats::Arguments),
    /// Edit documents in the terminal
    #[cfg(feature = "editor")]
    Edit(crate::edit::Arguments),
    /// List, show and restore unsaved work, from other editors too
    #[cfg(feature = "editor")]
    Recover(crate::recover::Arguments),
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

const EXIT_STATUS: &str = "Exit status: 0 done, 1 an input failed, 2 wrong usage, 3 --strict met a loss.";
