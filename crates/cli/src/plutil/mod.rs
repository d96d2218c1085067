//! `docarc plutil`. Like the original, it works on the stored list, writes in place, and exits 0 or 1.

mod flags;

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use docarc::{Error, Limits, Result, Source};
use docarc_archive::Form;
use docarc_archive::plist::{Plist, Value};
use docarc_inspect::Options;
use docarc_inspect::edit::{self, Change, Notation};

use crate::archive::files;
use crate::{Status, input, terminal};
use flags::{Command, Flags, Format, USAGE};

#[derive(clap::Args)]
#[command(disable_help_flag = true, override_help = USAGE)]
pub(crate) struct Arguments {
    #[arg(allow_hyphen_values = true, trailing_var_arg = true, value_hint = clap::ValueHint::AnyPath)]
    words: Vec<OsString>,
}

pub(crate) fn run(arguments: &Arguments) -> Status {
    let flags = match Flags::parse(&arguments.words) {
        Ok(Flags { command: Command::Help, .. }) => return terminal::print(USAGE),
        Ok(flags) => flags,
        Err(error) => return terminal::fail(&error),
    };
    let run = |file: &PathBuf| {
        let job = Job { flags: &flags, file, name: input::shown_name(file) };
        job.run().map_or_else(|error| terminal::fail(&error.in_file(&job.name)), |()| Status::Done)
    };
    flags.files.iter().map(run).max().unwrap_or(Status::Done)
}

struct Job<'a> {
    flags: &'a Flags,
    file: &'a Path,
    name: String,
}

impl Job<'_> {
    fn run(&self) -> Result<()> {
        let source = match self.flags.command {
            Command::Create(_) => Source::new("", "{}"),
            _ => files::load(self.file)?,
        };
        let read = || edit::read(&source, &Limits::default()).map(|(list, _)| list);
        // Shared values are spelled out each time, so the output needs a bound.
        let room = source.bytes.len().max(1 << 20).saturating_mul(32);
        match &self.flags.command {
            Command::Lint | Command::Help if self.flags.silent => read().map(drop),
            Command::Lint | Command::Help => read().and_then(|_| print(format!("{}: OK\n", self.name))),
            Command::Print => print(edit::spell(&read()?, Notation::Print, room)? + "\n"),
            Command::Convert(format) | Command::Create(format) => self.write(read()?, *format, room),
            Command::Insert(path, value) if self.flags.append => self.change(&source, path, Change::Append(value)),
            Command::Insert(path, value) => self.change(&source, path, Change::Insert(value)),
            Command::Replace(path, value) => self.change(&source, path, Change::Set(value)),
            Command::Remove(path) => self.change(&source, path, Change::Remove),
            Command::Extract(path, format) => self.write(self.select(read()?, path)?, *format, room),
            Command::Type(path) => self.select(read()?, path).and_then(|list| print(format!("{}\n", type_name(&list)))),
        }
    }

    fn output(&self, usual: impl FnOnce() -> PathBuf) -> PathBuf {
        let renamed = self.flags.extension.as_ref().filter(|_| !input::is_standard(self.file));
        self.flags.output.clone().or(renamed.map(|extension| self.file.with_extension(extension))).unwrap_or_else(usual)
    }

    fn change(&self, source: &Source, path: &docarc_inspect::Path, change: Change) -> Result<()> {
        let bytes = edit::apply(source, path, change, &Options { raw: true, ..Options::default() })?;
        files::warn_of_control_characters(&bytes, &self.name);
        files::save(&self.output(|| self.file.into()), &bytes)
    }

    fn select(&self, mut list: Plist, path: &docarc_inspect::Path) -> Result<Plist> {
        list.set_root(edit::find_stored(&list, path)?);
        match self.flags.expected.as_deref().filter(|&expected| expected != type_name(&list)) {
            Some(expected) => {
                Err(Error::unsupported(format!("the value at {path} is of type {}, not {expected}", type_name(&list))))
            }
            None => Ok(list),
        }
    }

    fn write(&self, mut list: Plist, format: Format, room: usize) -> Result<()> {
        let form = match format {
            Format::Code(notation) => return self.write_code(&edit::spell(&list, notation, room)?, notation, &list),
            Format::Raw => {
                let text = raw(&list, room)? + if self.flags.no_line_end { "" } else { "\n" };
                return files::save(&self.output(|| "-".into()), text.as_bytes());
            }
            Format::Plist(Form::CompactJson) if self.flags.readable => Form::Json,
            Format::Plist(form) => form,
        };
        if matches!(form, Form::Json | Form::Xml) {
            list.sort_keys();
        }
        files::save(&self.output(|| self.file.into()), &files::encode(&list, form, &self.name)?)
    }

    /// Source code cannot be read back, so it goes beside the file and not in its place.
    fn write_code(&self, literal: &str, notation: Notation, list: &Plist) -> Result<()> {
        let extension = if notation == Notation::Swift { "swift" } else { "m" };
        let path = self
            .output(|| if input::is_standard(self.file) { "-".into() } else { self.file.with_extension(extension) });
        let name = identifier(self.file);
        let (swift_type, class) = match type_name(list) {
            "dictionary" => (" : [String : Any]", "NSDictionary * const"),
            "array" => (" : [Any]", "NSArray * const"),
            _ => ("", "id const"),
        };
        if notation == Notation::Swift {
            return files::save(&path, format!("import Foundation\n\nlet {name}{swift_type} = {literal}\n").as_bytes());
        }
        let import = "#import <Foundation/Foundation.h>\n\n";
        if self.flags.header {
            let header = format!("{import}extern {class} {name};\n");
            files::save(
                &if input::is_standard(&path) { path.clone() } else { path.with_extension("h") },
                header.as_bytes(),
            )?;
        }
        files::save(&path, format!("{import}{class} {name} = {literal};\n").as_bytes())
    }
}

fn print(text: String) -> Result<()> {
    terminal::write_result(text.as_bytes())
}

fn identifier(file: &Path) -> String {
    let stem =
        file.file_stem().filter(|_| !input::is_standard(file)).map_or("plist".into(), |stem| stem.to_string_lossy());
    let name = stem.replace(|character: char| !character.is_ascii_alphanumeric(), "_");
    if name.starts_with(|first: char| first.is_ascii_digit()) { format!("_{name}") } else { name }
}

fn type_name(list: &Plist) -> &'static str {
    match list.value(list.root()) {
        Value::Null => "null",
        Value::Bool(_) => "bool",
        Value::Integer(_) => "integer",
        Value::Real(_) => "float",
        Value::String(_) => "string",
        Value::Date(_) => "date",
        Value::Data(_) => "data",
        Value::Uid(_) => "uid",
        Value::Array(_) | Value::Set(_) => "array",
        Value::Dictionary { .. } => "dictionary",
    }
}

fn raw(list: &Plist, room: usize) -> Result<String> {
    Ok(match list.value(list.root()) {
        Value::String(text) => text.into(),
        Value::Date(date) if let Some(text) = date.to_iso8601() => text,
        Value::Data(bytes) => STANDARD.encode(bytes),
        Value::Uid(uid) => uid.to_string(),
        Value::Array(items) | Value::Set(items) => items.len().to_string(),
        Value::Dictionary { keys, .. } => {
            let keys: std::collections::BTreeSet<_> = keys.iter().filter_map(|&key| list.string(key)).collect();
            Vec::from_iter(keys).join("\n")
        }
        _ => edit::spell(list, Notation::Print, room)?,
    })
}
