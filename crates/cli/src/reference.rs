//! `docarc completions` and `docarc manual`, which follow from the definitions of the arguments.

use std::io::{self, Write};

use clap::builder::PossibleValuesParser;
use clap::{Arg, Command, CommandFactory, ValueHint};
use clap_complete::Shell;
use clap_mangen::Man;
use clap_mangen::roff::{Roff, roman};
use docarc::Registry;
use docarc::encoding::Encoding;

use crate::{Status, terminal};

const COMPLETION_EXAMPLES: &str = "Examples:
  docarc completions bash > ~/.local/share/bash-completion/completions/docarc
  docarc completions zsh > ~/.zfunc/_docarc
  docarc completions fish > ~/.config/fish/completions/docarc.fish";

const MANUAL_EXAMPLES: &str = "Examples:
  docarc manual | man -l -
  docarc manual > ~/.local/share/man/man1/docarc.1";

const ENVIRONMENT: [(&str, &str); 3] = [
    ("NO_COLOR", "If it is set and not empty, results have no colour."),
    ("DOCARC_CONFIG_DIR", "The folder of the editor's settings."),
    ("DOCARC_STATE_DIR", "The folder where the editor keeps unsaved work."),
];

#[derive(clap::Args)]
#[command(after_help = COMPLETION_EXAMPLES)]
pub(crate) struct Completions {
    /// The shell
    shell: Shell,
}

#[derive(clap::Args)]
#[command(after_help = MANUAL_EXAMPLES)]
pub(crate) struct Manual {}

/// Every command with its options, which a run builds only for its own.
pub(crate) fn all_commands() -> Command {
    // `text` parses its operations in a second step.
    let whole_text = |stub: Command| {
        let whole = crate::tools::text::Arguments::operations().name("text").no_binary_name(false);
        whole.about(stub.get_about().cloned().unwrap_or_default()).display_order(stub.get_display_order())
    };
    let mut root =
        crate::Arguments::command().mut_subcommands(|own| if own.get_name() == "text" { whole_text(own) } else { own });
    root.build();
    crate::examples::add(root, "docarc")
}

pub(crate) fn completions(arguments: &Completions) -> Status {
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut with_values(all_commands()), "docarc", &mut script);
    terminal::print(&String::from_utf8_lossy(&script))
}

fn with_values(command: Command) -> Command {
    command.mut_args(offer_values).mut_subcommands(with_values)
}

/// Formats and encodings have too many spellings for the parser to list, but a shell can offer the main ones.
fn offer_values(argument: Arg) -> Arg {
    let kind = argument.get_value_names().and_then(<[_]>::first).map_or("", |name| name.as_str());
    let names: Vec<_> = match kind {
        _ if !argument.get_possible_values().is_empty() => return argument,
        "DIR" => return argument.value_hint(ValueHint::DirPath),
        "FORMAT" => {
            let (registry, is_output) = (Registry::new(), argument.get_long() == Some("to"));
            let fit =
                registry.formats().iter().filter(|f| if is_output { f.writer.is_some() } else { f.reader.is_some() });
            fit.map(|format| format.name).collect()
        }
        "ENCODING" | "ENCODINGS" => Encoding::all().iter().map(|encoding| encoding.name()).collect(),
        _ => return argument,
    };
    argument.value_parser(PossibleValuesParser::new(names))
}

pub(crate) fn manual() -> Status {
    let mut page = Vec::new();
    match write_manual(&all_commands(), &mut page) {
        Ok(()) => terminal::print(&String::from_utf8_lossy(&page)),
        Err(error) => terminal::fail(&error.into()),
    }
}

/// One page for all commands.
fn write_manual(root: &Command, page: &mut Vec<u8>) -> io::Result<()> {
    let man = Man::new(root.clone()).title("DOCARC");
    man.render_title(page)?;
    man.render_name_section(page)?;
    man.render_synopsis_section(page)?;
    Roff::new().control("SH", ["DESCRIPTION"]).to_writer(page)?;
    write_commands(root, page)?;
    man.render_options_section(page)?;
    write_preformatted(root.get_after_help(), page)?;
    shown_subcommands(root).try_for_each(|command| write_section(command, "docarc", page))?;

    let mut roff = Roff::new();
    roff.control("SH", ["ENVIRONMENT"]);
    for (name, meaning) in ENVIRONMENT {
        roff.control("TP", []).control("B", [name]).text([roman(meaning)]);
    }
    roff.to_writer(page)
}

fn write_commands(parent: &Command, page: &mut Vec<u8>) -> io::Result<()> {
    let mut roff = Roff::new();
    for command in shown_subcommands(parent) {
        let about = command.get_about().map(ToString::to_string).unwrap_or_default();
        roff.control("TP", []).control("B", [command.get_name()]).text([roman(about)]);
    }
    roff.to_writer(page)
}

fn shown_subcommands(parent: &Command) -> impl Iterator<Item = &Command> {
    parent.get_subcommands().filter(|command| !command.is_hide_set() && command.get_name() != "help")
}

fn write_section(command: &Command, parent: &str, page: &mut Vec<u8>) -> io::Result<()> {
    let name = format!("{parent} {}", command.get_name());
    let about = command.get_long_about().or(command.get_about()).map(ToString::to_string).unwrap_or_default();
    Roff::new().control("SH", [&*name.to_uppercase()]).text([roman(about)]).to_writer(page)?;
    // These parse the flags of another program themselves, and their help says it all.
    if command.get_arguments().all(Arg::is_trailing_var_arg_set) {
        return write_preformatted(Some(command.clone().render_long_help()), page);
    }
    write_preformatted(Some(command.clone().render_usage()), page)?;
    write_commands(command, page)?;
    let mut options = Vec::new();
    Man::new(command.clone()).render_options_section(&mut options)?;
    page.write_all(String::from_utf8_lossy(&options).replace("\n.SH ", "\n.SS ").as_bytes())?;
    write_preformatted(command.get_after_help(), page)?;
    shown_subcommands(command).try_for_each(|inner| write_section(inner, &name, page))
}

fn write_preformatted(text: Option<impl ToString>, page: &mut Vec<u8>) -> io::Result<()> {
    let Some(text) = text else { return Ok(()) };
    let mut roff = Roff::new();
    roff.control("PP", []).control("nf", []);
    text.to_string().lines().for_each(|line| _ = roff.text([roman(line)]));
    roff.control("fi", []).to_writer(page)
}
