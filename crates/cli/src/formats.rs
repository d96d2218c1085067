//! `docarc formats`

use docarc::encoding::Encoding;
use docarc::{Format, Registry};
use serde_json::json;

use crate::{Status, terminal};

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// List the character encodings instead
    #[arg(long)]
    encodings: bool,
    /// Write JSON
    #[arg(long)]
    json: bool,
}

pub(crate) fn run(arguments: &Arguments) -> Status {
    let registry = Registry::new();
    let encodings = Encoding::all().iter().map(|encoding| encoding.name());
    match (arguments.encodings, arguments.json) {
        (true, true) => terminal::print_json(&encodings.map(|name| json!({"name": name})).collect()),
        (true, false) => terminal::print(&encodings.flat_map(|name| [name, "\n"]).collect::<String>()),
        (false, true) => terminal::print_json(&registry.formats().iter().map(describe).collect()),
        (false, false) => terminal::print(&table(registry.formats())),
    }
}

fn describe(format: &Format) -> serde_json::Value {
    json!({
        "name": format.name,
        "description": format.description,
        "extensions": format.extensions,
        "read": format.reader.is_some(),
        "write": format.writer.is_some(),
    })
}

fn table(formats: &[Format]) -> String {
    let width = formats.iter().map(|format| format.extensions.join(" ").len()).max().unwrap_or(0) + 2;
    let line = |[name, read, write, extensions, description]: [&str; 5]| {
        format!("{name:<13}{read:<6}{write:<7}{extensions:<width$}{description}\n")
    };
    let answer = |able: bool| if able { "yes" } else { "no" };
    let rows = formats.iter().map(|format| {
        let (read, write) = (answer(format.reader.is_some()), answer(format.writer.is_some()));
        line([format.name, read, write, &format.extensions.join(" "), format.description])
    });
    std::iter::once(line(["FORMAT", "READ", "WRITE", "EXTENSIONS", "DESCRIPTION"])).chain(rows).collect()
}
