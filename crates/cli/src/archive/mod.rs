//! `docarc archive`

mod arguments;
pub(crate) mod files;

use std::io::IsTerminal;
use std::path::Path;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use clap::ValueEnum;
use docarc::{Error, Limits, Result};
use docarc_inspect::edit::{self, Change, Literal};
use docarc_inspect::{Graph, Options, Value, View};
use serde_json::json;

pub(crate) use arguments::Arguments;
use arguments::{Command, Convert, Extract, FormName, Target};

use crate::output::check_inputs_survive;
use crate::{Status, input, terminal};

pub(crate) fn run(arguments: &Arguments) -> Status {
    let (file, done) = match &arguments.command {
        Command::Get { target, json } => (&target.file, get(target, *json)),
        Command::Set { target, value, kind, output } => {
            (&target.file, change(target, Change::Set(&Literal::new(value, kind.map(Into::into))), output.as_deref()))
        }
        Command::Remove { target, output } => (&target.file, change(target, Change::Remove, output.as_deref())),
        Command::Diff { old, new, json } => {
            return diff(old, new, *json).unwrap_or_else(|error| terminal::wrong_usage(&error));
        }
        Command::Extract(arguments) => (&arguments.file, extract(arguments)),
        Command::Convert(arguments) => match form_of(arguments) {
            Ok(form) => (&arguments.file, convert(arguments, form)),
            Err(error) => return terminal::wrong_usage(&error),
        },
    };
    done.map_or_else(|error| terminal::fail(&error.in_file(input::shown_name(file))), |()| Status::Done)
}

fn read(file: &Path, raw: bool) -> Result<Graph> {
    let name = input::shown_name(file);
    let graph = Graph::read(&files::load(file)?, &Options { raw, ..Options::default() })
        .map_err(|error| error.in_file(&name))?;
    files::say_damage(&name, graph.damage());
    Ok(graph)
}

fn get(target: &Target, as_json: bool) -> Result<()> {
    let graph = read(&target.file, target.raw)?;
    let view = View::new(&graph, &docarc_inspect::Path::parse(&target.path), None)?;
    let text = match graph.value(view.top()) {
        _ if as_json => view.json()?,
        Value::String(text) => format!("{text}\n"),
        Value::Data(bytes) => STANDARD.encode(bytes) + "\n",
        Value::Container(_) => return terminal::write_verbatim(view.tree(terminal::wants_color())?.as_bytes()),
        _ => view.tree(false)?,
    };
    terminal::write_result(text.as_bytes())
}

fn change(target: &Target, change: Change, output: Option<&Path>) -> Result<()> {
    let source = files::load(&target.file)?;
    let options = Options { raw: target.raw, ..Options::default() };
    let bytes = edit::apply(&source, &docarc_inspect::Path::parse(&target.path), change, &options)?;
    files::warn_of_control_characters(&bytes, &input::shown_name(&target.file));
    files::save(output.unwrap_or(&target.file), &bytes)
}

/// Like `diff`, it fails if the two differ.
fn diff(old: &Path, new: &Path, as_json: bool) -> Result<Status> {
    let found = docarc_inspect::diff(&read(old, false)?, &read(new, false)?, &Limits::default())?;
    let text = if as_json {
        let entries = found.iter().map(|found| json!({"path": found.path, "old": found.old, "new": found.new}));
        format!("{:#}\n", entries.collect::<serde_json::Value>())
    } else {
        found.iter().map(|difference| format!("{difference}\n")).collect()
    };
    terminal::write_result(text.as_bytes())?;
    Ok(if found.is_empty() { Status::Done } else { Status::Failed })
}

fn extract(arguments: &Extract) -> Result<()> {
    let graph = read(&arguments.file, false)?;
    let view = View::new(&graph, &docarc_inspect::Path::parse(&arguments.path), None)?;
    let found = view.files()?;
    if input::is_standard(&arguments.out_dir) {
        return send(graph.data(view.top()).or(found.first().filter(|_| found.len() == 1).map(|only| only.bytes)));
    }
    if found.is_empty() {
        terminal::say(&format!("{}: it holds no data or attachments", input::shown_name(&arguments.file)), None);
        return Ok(());
    }
    let paths: Vec<_> = found.iter().map(|file| arguments.out_dir.join(&file.name)).collect();
    if let Some(taken) = paths.iter().find(|path| !arguments.force && path.symlink_metadata().is_ok()) {
        let error =
            Error::unsupported("the file is there already").with_hint("add --force, or name another folder with -o");
        return Err(error.in_file(taken.display()));
    }
    std::fs::create_dir_all(&arguments.out_dir)
        .map_err(|error| Error::from(error).in_file(arguments.out_dir.display()))?;
    let mut listing = String::new();
    for (file, path) in found.iter().zip(&paths) {
        files::save(path, file.bytes)?;
        listing.extend([&terminal::escape(&path.to_string_lossy()), "\t", &terminal::escape(&file.path), "\n"]);
    }
    terminal::write_result(listing.as_bytes())
}

fn send(bytes: Option<&[u8]>) -> Result<()> {
    let bytes = bytes
        .ok_or_else(|| Error::unsupported("standard output takes one data value").with_hint("pick it with --path"))?;
    if std::io::stdout().is_terminal() && str::from_utf8(bytes).is_err() {
        return Err(Error::unsupported("binary data is not written to a terminal").with_hint("name a folder with -o"));
    }
    terminal::write_result(bytes)
}

fn form_of(arguments: &Convert) -> Result<FormName> {
    let extension = arguments.output.as_deref().and_then(|path| path.extension()?.to_str());
    let named = || FormName::from_str(extension?, true).ok();
    let unknown =
        || Error::unsupported("the output's name does not tell its form").with_hint("add -t binary, -t xml or -t json");
    arguments.to.or_else(named).ok_or_else(unknown)
}

fn convert(arguments: &Convert, form: FormName) -> Result<()> {
    let output = arguments.output.as_deref().unwrap_or(Path::new("-"));
    if !arguments.force {
        check_inputs_survive(&[&arguments.file], output)?;
    }
    let (list, _) = edit::read(&files::load(&arguments.file)?, &Limits::default())?;
    files::save(output, &files::encode(&list, form.into(), &input::shown_name(&arguments.file))?)
}
