//! `docarc run`

use std::path::PathBuf;

use docarc::Error;
use docarc::encoding::Encoding;
use docarc_editor::{Batch, Notice, Stop};
use signal_hook::consts::SIGINT;

use crate::{Status, terminal};

const EXAMPLES: &str = r#"Examples:
  docarc run -e 'print(doc.name + ": " + doc.counts.words)' *.docx
  docarc run --write -e 'while doc.try_find_next("NOTE") { doc.bold() }' notes.rtf
  docarc run --write --arg owner=Sales stamp.rhai letters/*.rtf"#;

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Arguments {
    /// A Rhai script: a file, a name in your folder of scripts, or `-` for standard input
    script: PathBuf,
    /// Documents. The script runs once for each, or without any on an untitled one
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Take SCRIPT for the code itself
    #[arg(short, long)]
    eval: bool,
    /// Pass a value, which the script reads as args.NAME
    #[arg(short, long = "arg", value_name = "NAME=VALUE", value_parser = named_value)]
    arguments: Vec<(String, String)>,
    /// Save each file that the script changed, if the script ends well
    #[arg(long)]
    write: bool,
    /// Let --write save a file even if that loses something
    #[arg(long, requires = "write")]
    force: bool,
    /// Run the script once, with all the files open
    #[arg(long)]
    together: bool,
    /// Stop a script that takes more memory than this [default: 1024]
    #[arg(long, value_name = "MIB")]
    memory: Option<std::num::NonZeroUsize>,
    /// Read the files as this format; `txt` works on the source of HTML or Markdown
    #[arg(short, long, value_name = "FORMAT")]
    from: Option<String>,
    /// Read text in this encoding
    #[arg(long, value_name = "ENCODING")]
    input_encoding: Option<Encoding>,
}

fn named_value(text: &str) -> Result<(String, String), &'static str> {
    text.split_once('=').map(|(name, value)| (name.into(), value.into())).ok_or("it has no =")
}

fn prepare(arguments: &Arguments) -> docarc::Result<Batch> {
    let mut batch = match arguments.eval {
        true => Batch::new("script", &arguments.script.to_string_lossy()),
        false => Batch::open(&arguments.script).map_err(|error| match error.hint() {
            None if arguments.script.to_string_lossy().contains('(') => {
                error.with_hint("-e runs code that is typed here")
            }
            _ => error,
        })?,
    };
    batch.arguments.extend(arguments.arguments.iter().cloned());
    batch.memory = arguments.memory.map_or(batch.memory, Into::into);
    (batch.options.format, batch.options.encoding) = (arguments.from.clone(), arguments.input_encoding);
    (batch.write, batch.force) = (arguments.write, arguments.force);
    // The first Ctrl-C lets a save finish. A second one does not wait.
    signal_hook::flag::register_conditional_default(SIGINT, batch.interrupt.flag()).map_err(Error::from)?;
    signal_hook::flag::register(SIGINT, batch.interrupt.flag()).map_err(Error::from)?;
    Ok(batch)
}

fn report(notice: Notice<'_>) {
    match notice {
        Notice::Printed(line) if terminal::print(&format!("{line}\n")) != Status::Done => std::process::exit(1),
        Notice::Warning(message) => terminal::say(message, None),
        _ => {}
    }
}

pub(crate) fn run(arguments: &Arguments) -> Status {
    let batch = match prepare(arguments) {
        Ok(batch) => batch,
        Err(error) => return terminal::wrong_usage(&error),
    };
    let is_once = arguments.together || arguments.files.is_empty();
    let groups = if is_once { vec![arguments.files.as_slice()] } else { arguments.files.chunks(1).collect() };
    let mut status = Status::Done;
    for files in groups {
        let outcome = batch.run(files, report);
        if let Err(stop) = &outcome {
            terminal::say(&stop.to_string(), None);
            status = if matches!(stop, Stop::Unreadable(_)) { Status::WrongUsage } else { Status::Failed };
        }
        if batch.interrupt.is_raised() {
            // Ending by the signal tells a shell to leave its loop too.
            let _ = signal_hook::low_level::emulate_default_handler(SIGINT);
            return Status::Failed;
        }
        if status == Status::WrongUsage {
            break;
        }
    }
    status
}
