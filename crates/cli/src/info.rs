//! `docarc info`

use std::path::{Path, PathBuf};

use docarc::{ReadOptions, Registry, Result};
use serde_json::{Value, json};

use crate::input::{self, InputOptions};
use crate::{Status, terminal};

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// The documents; - is standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Write a JSON array with an object for each file
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    input: InputOptions,
}

pub(crate) fn run(arguments: &Arguments) -> Status {
    let registry = Registry::new();
    let options = match arguments.input.resolve(&registry) {
        Ok(options) => options,
        Err(error) => return terminal::wrong_usage(&error),
    };
    let (mut status, mut described) = (Status::Done, Vec::new());
    for path in &arguments.files {
        match describe(&registry, path, &options) {
            Ok(facts) if arguments.json => described.push(facts),
            Ok(facts) => status = status.max(terminal::print(&for_people(&facts))),
            Err(error) => {
                status = terminal::fail(&error);
                described.push(json!({"path": path.to_string_lossy(), "error": error.to_string()}));
            }
        }
    }
    if arguments.json { status.max(terminal::print_json(&described.into())) } else { status }
}

fn describe(registry: &Registry, path: &Path, options: &ReadOptions) -> Result<Value> {
    let source = input::load(path, &options.limits)?;
    docarc_info::describe(registry, path, &source, options).map_err(|error| error.in_file(input::shown_name(path)))
}

/// The same facts as the JSON, a line each.
fn for_people(facts: &Value) -> String {
    let mut page = format!("{}\n", terminal::escape(&plain(&facts["path"])));
    let mut line = |label: &str, value: String| {
        let label = label.replace("sjis", "Shift JIS").replace('_', " ");
        page += &format!("  {:<20} {}\n", terminal::escape(&label), terminal::escape(&value));
    };
    let items = |key: &str| facts[key].as_array().into_iter().flatten();
    let entries = |key: &str| facts[key].as_object().into_iter().flatten();

    line("format", format!("{} ({})", plain(&facts["format"]), plain(&facts["description"])));
    if !facts["encoding"].is_null() {
        let mark = if facts["bom"] == true { " with a byte-order mark" } else { "" };
        line("encoding", format!("{}{mark}", plain(&facts["encoding"])));
        line("line ends", plain(&facts["line_ends"]).to_uppercase());
    }
    let ranked: Vec<_> =
        items("encoding_candidates").map(|c| format!("{} {}", plain(&c["encoding"]), c["score"])).collect();
    if ranked.len() > 1 {
        line("candidates", ranked.join(", "));
    }
    entries("properties").for_each(|(name, value)| line(name, plain(value)));
    if !facts["paper"].is_null() {
        line("paper", format!("{} × {} pt", facts["paper"]["width_pt"], facts["paper"]["height_pt"]));
    }
    entries("counts").for_each(|(name, value)| line(name, plain(value)));
    for file in items("attachments") {
        let size = if file["url"].is_null() { format!("{} bytes", file["bytes"]) } else { plain(&file["url"]) };
        line(
            "attachment",
            format!("{} ({}, {size})", plain(&file["name"]), plain(&file["media_type"])).trim().to_owned(),
        );
    }
    items("losses").for_each(|loss| line("not read", format!("{} ({})", plain(&loss["what"]), loss["count"])));
    items("warnings").for_each(|warning| line("warning", plain(warning)));
    page
}

fn plain(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Array(items) => items.iter().map(plain).collect::<Vec<_>>().join(", "),
        Value::Object(map) => {
            map.iter().map(|(key, item)| format!("{key}: {}", plain(item))).collect::<Vec<_>>().join("; ")
        }
        other => other.to_string(),
    }
}
