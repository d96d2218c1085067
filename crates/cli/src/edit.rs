//! `docarc edit`

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use docarc::encoding::Encoding;
use docarc::{Error, ReadOptions};
use docarc_editor::Editor;
use docarc_guard::StateFolder;
use docarc_guard::foreign::Places;

use crate::{Status, terminal};

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// Documents to open or to begin. Without any, an untitled one
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Read the files as this format; `txt` edits the source of HTML or Markdown
    #[arg(short, long, value_name = "FORMAT")]
    from: Option<String>,
    /// Read text in this encoding
    #[arg(long, value_name = "ENCODING")]
    input_encoding: Option<Encoding>,
}

pub(crate) fn run(arguments: &Arguments) -> Status {
    if !io::stdin().is_terminal() || !io::stdout().is_terminal() {
        return terminal::wrong_usage(
            &Error::unsupported("the editor needs a terminal").with_hint("`docarc convert` works in pipes"),
        );
    }
    edit(arguments).map_or_else(|error| terminal::fail(&error), |()| Status::Done)
}

fn edit(arguments: &Arguments) -> docarc::Result<()> {
    let (mut options, mut places) = (ReadOptions::default(), Places::usual());
    (options.format, options.encoding) = (arguments.from.clone(), arguments.input_encoding);
    arguments.files.iter().filter_map(|file| file.parent()).for_each(|folder| places.add(folder));
    let mut editor = Editor::new(StateFolder::of_user()?);
    editor.start(&arguments.files, &options, places)?;
    docarc_editor::config_folder().into_iter().for_each(|folder| editor.configure(folder));
    docarc_tui::run(&mut editor).map_err(|error| Error::from(error).with_hint("`docarc recover` lists unsaved work"))
}
