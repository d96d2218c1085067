//! `docarc inspect`

use std::path::PathBuf;

use docarc::Result;
use docarc::inspect::{InspectOptions, Inspection};

use crate::archive::files;
use crate::output::check_inputs_survive;
use crate::{Status, input, terminal};

const EXAMPLES: &str = "Examples:
  docarc inspect MainMenu.nib --depth 3
  docarc inspect state.plist --path /root/windows/0
  docarc inspect state.plist --search password
  docarc inspect state.plist --json | jq .value.root
  docarc inspect MainMenu.nib --html -o menu.html";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Arguments {
    /// The archive or package; - is standard input
    file: PathBuf,
    /// Start at this value, such as /root/items/0
    #[arg(long, default_value = "/", hide_default_value = true)]
    path: String,
    /// Write JSON
    #[arg(long)]
    json: bool,
    /// Write one page with a searchable tree and previews
    #[arg(long, conflicts_with_all = ["json", "search", "stats"])]
    html: bool,
    /// Write a file instead of standard output
    #[arg(short, long, value_name = "PATH")]
    output: Option<PathBuf>,
    /// Show the table as it is stored, with its references unresolved
    #[arg(long)]
    raw: bool,
    /// Show only this many levels
    #[arg(short, long, value_name = "N")]
    depth: Option<usize>,
    /// List the paths of the keys, classes and values that hold this text, in any case
    #[arg(short, long, value_name = "TEXT", conflicts_with = "stats")]
    search: Option<String>,
    /// Count the values and their bytes by class
    #[arg(long)]
    stats: bool,
}

pub(crate) fn run(arguments: &Arguments) -> Status {
    let name = input::shown_name(&arguments.file);
    inspect(arguments, &name).map_or_else(|error| terminal::fail(&error.in_file(name)), |()| Status::Done)
}

fn inspect(arguments: &Arguments, name: &str) -> Result<()> {
    let mut options = InspectOptions::default();
    (options.path, options.depth, options.raw) = (arguments.path.clone(), arguments.depth, arguments.raw);
    let output = arguments.output.as_deref().filter(|path| !input::is_standard(path));
    let checked = output.map_or(Ok(()), |output| check_inputs_survive(&[&arguments.file], output));
    checked.map_err(|error| error.with_hint("name another file with -o"))?;
    let inspection = Inspection::read(&input::load(&arguments.file, &options.limits)?, &options)?;
    if let Some(warning) = inspection.warning() {
        terminal::say(&format!("{name}: warning: {warning}"), None);
    }
    let colored = output.is_none() && terminal::wants_color();
    let text = match &arguments.search {
        Some(text) => inspection.search(text, arguments.json),
        None if arguments.stats => inspection.statistics(arguments.json),
        None if arguments.json => inspection.json(),
        None if arguments.html => inspection.html(),
        None => inspection.tree(colored),
    };
    let written = text.and_then(|text| match output {
        Some(path) => files::save(path, text.as_bytes()),
        None if arguments.html || arguments.json => terminal::write_result(text.as_bytes()),
        None => terminal::write_verbatim(text.as_bytes()),
    });
    files::say_damage(name, inspection.damage());
    written
}
