//! Reads a settings file. A fault costs its own line and nothing more.

use std::ops::Range;
use std::path::Path;

use toml_edit::{Document, Item, TableLike, Value};

use super::text_file::TextFile;
use super::{Layer, Preset, changed};
use crate::commands::{self, Invocation};
use crate::dialog::yes_or_no;
use crate::input::Key;
use crate::keymap::Binding;
use crate::script::check_arguments;
use crate::view::Options;

/// With more lines that are not TOML, the file is something else.
const MOST_BROKEN_LINES: usize = 50;

#[derive(Default)]
pub(super) struct Settings {
    /// The one for all documents is the first.
    pub(super) layers: Vec<Layer>,
    pub(super) script_memory: Option<usize>,
    /// Each with its line, or 0.
    pub(super) faults: Vec<(usize, String)>,
}

pub(super) fn load(path: &Path) -> Settings {
    let file = if path.is_file() {
        TextFile::open(path)
    } else {
        path.metadata().and(Err(std::io::Error::other("it is not a file")))
    };
    match file {
        Ok(file) => {
            let mut settings = parse(&file.text);
            settings.faults.extend(file.doubt.map(|doubt| (0, doubt)));
            settings
        }
        Err(error) if error.kind() == std::io::ErrorKind::NotFound => Settings::default(),
        Err(error) => Settings { faults: vec![(0, error.to_string())], ..Settings::default() },
    }
}

pub(super) fn line_of(text: &str, span: Option<Range<usize>>) -> usize {
    span.map_or(0, |span| text.bytes().take(span.start).filter(|&byte| byte == b'\n').count() + 1)
}

pub(super) fn parse(text: &str) -> Settings {
    let (mut settings, mut lines) = (Settings::default(), text.lines().collect::<Vec<_>>());
    while settings.faults.len() < MOST_BROKEN_LINES {
        let text = lines.join("\n");
        match Document::parse(text.as_str()) {
            Ok(document) => {
                Reader { text: &text, settings: &mut settings }.root(document.as_table());
                break;
            }
            Err(error) => {
                let blamed = line_of(&text, error.span()).min(lines.len());
                let Some(index) = lines[..blamed].iter().rposition(|line| !line.trim().is_empty()) else { break };
                settings.faults.push((index + 1, error.message().replace('\n', "; ")));
                // What stands under a broken heading must not count for the table above.
                let is_heading = |line: &&str| line.trim_start().starts_with('[');
                let below = lines[index + 1..].iter().take_while(|line| !is_heading(line)).count();
                let last = index + if is_heading(&lines[index]) { below } else { 0 };
                lines[index..=last].fill("");
            }
        }
    }
    settings.faults.sort();
    settings
}

struct Reader<'a> {
    text: &'a str,
    settings: &'a mut Settings,
}

type Checked<T = ()> = Result<T, String>;

impl Reader<'_> {
    /// Reads each entry, and notes those that `read` refuses.
    fn each(&mut self, table: &dyn TableLike, mut read: impl FnMut(&mut Self, &str, &Item) -> Checked) {
        for (name, item) in table.iter() {
            if let Err(cause) = read(self, name, item) {
                let span = table.key(name).and_then(toml_edit::Key::span).or(item.span());
                if self.settings.faults.len() < 2 * MOST_BROKEN_LINES {
                    self.settings.faults.push((line_of(self.text, span), cause));
                }
            }
        }
    }

    fn root(&mut self, table: &dyn TableLike) {
        let mut general = Layer::default();
        self.each(table, |reader, name, item| match name {
            "types" => {
                reader.each(table_of(name, item)?, Self::types);
                Ok(())
            }
            "script-memory" => {
                let size = item.as_integer().and_then(|size| usize::try_from(size).ok()).filter(|&size| size > 0);
                reader.settings.script_memory = Some(size.ok_or("script-memory must be a number of MiB")?);
                Ok(())
            }
            _ => reader.entry(&mut general, name, item),
        });
        self.settings.layers.insert(0, general);
    }

    fn types(&mut self, types: &str, item: &Item) -> Checked {
        let mut layer = Layer { types: types.to_owned(), ..Layer::default() };
        self.each(table_of(types, item)?, |reader, name, item| reader.entry(&mut layer, name, item));
        self.settings.layers.push(layer);
        Ok(())
    }

    fn entry(&mut self, layer: &mut Layer, name: &str, item: &Item) -> Checked {
        match name {
            "keymap" => layer.preset = Some(Preset::named(item.as_str().ok_or("keymap must be a name in quotes")?)?),
            "view" => self.each(table_of(name, item)?, |_, name, item| {
                layer.view.extend([view_option(name, item)?]);
                Ok(())
            }),
            "keys" => self.each(table_of(name, item)?, |_, keys, item| {
                layer.keys.push(binding(keys, item)?);
                Ok(())
            }),
            _ if view_option(name, item).is_ok() => return Err(format!("{name} belongs under [view]")),
            _ => return Err(format!("there is no setting {name:?}")),
        }
        Ok(())
    }
}

fn table_of<'a>(name: &str, item: &'a Item) -> Checked<&'a dyn TableLike> {
    item.as_table_like().ok_or_else(|| format!("{name} must be a table"))
}

/// `line-numbers` is stored as `lineNumbers`.
fn view_option(name: &str, item: &Item) -> Checked<(String, serde_json::Value)> {
    let capitalized =
        |word: &str| word.chars().take(1).flat_map(char::to_uppercase).chain(word.chars().skip(1)).collect();
    let mut words = name.split('-');
    let field: String = words.next().map(str::to_owned).into_iter().chain(words.map(capitalized)).collect();
    if serde_json::to_value(Options::default()).is_ok_and(|fields| fields.get(&field).is_none()) {
        return Err(match name {
            "keymap" | "script-memory" => format!("{name} belongs above the first [table]"),
            _ => format!("there is no view option {name:?}"),
        });
    }
    let value: serde_json::Value = match item.as_value() {
        Some(Value::Boolean(flag)) => (*flag.value()).into(),
        Some(Value::Integer(number)) => (*number.value()).into(),
        Some(Value::String(text)) => text.value().as_str().into(),
        _ => return Err(format!("{name} must be true, false, a number or a name")),
    };
    let tried = changed(Options::default(), [(field.clone(), value.clone())].into_iter().collect());
    tried.map(|_| (field, value)).map_err(|error| format!("{name}: {error}"))
}

fn argument(name: &str, item: &Item) -> Checked<String> {
    match item.as_value() {
        Some(Value::String(text)) => Ok(text.value().clone()),
        Some(Value::Boolean(flag)) => Ok(yes_or_no(*flag.value()).into()),
        Some(Value::Integer(number)) => Ok(number.value().to_string()),
        Some(Value::Float(number)) => Ok(number.value().to_string()),
        _ => Err(format!("{name} must be text, a number, true or false")),
    }
}

fn binding(keys: &str, item: &Item) -> Checked<Binding> {
    let mut binding = Binding::new(&Key::parse_sequence(keys)?, None);
    let mut call = match (item.as_bool(), item.as_str(), item.as_table_like()) {
        (Some(false), ..) => return Ok(binding),
        (_, Some(name), _) => Invocation::new(name),
        (.., Some(table)) => {
            let arguments = table.iter().map(|(name, item)| Ok((name.to_owned(), argument(name, item)?)));
            Invocation { name: String::new(), arguments: arguments.collect::<Checked<_>>()? }
        }
        _ => return Err(format!("{keys} must be a command's name, a table or false")),
    };
    binding.help = call.arguments.remove("help").unwrap_or_default();
    if let Some(name) = call.arguments.remove("command") {
        call.name = name;
    } else if call.name.is_empty() {
        let mut sources = [("script", "source"), ("file", "path")].into_iter();
        let found = sources.find_map(|(name, parameter)| Some((parameter, call.arguments.remove(name)?)));
        let (parameter, value) = found.ok_or_else(|| format!("{keys} needs a command, a script or a file"))?;
        call = Invocation { name: "run-script".into(), ..call }.with(parameter, value);
    }
    call.name = call.name.replace('_', "-");
    let command = commands::find(&call.name).ok_or_else(|| format!("there is no command {:?}", call.name))?;
    check_arguments(command, &call).map_err(|cause| format!("{} {cause}", command.name))?;
    Ok(Binding { invocation: Some(call), ..binding })
}
