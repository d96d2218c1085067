//! Writes one setting into the file. Its comments, order, encoding and line ends stay.

use toml_edit::{DocumentMut, InlineTable, Item, Table, TableLike, Value};

use super::read::line_of;
use super::text_file::TextFile;
use super::{FILE_NAME, Layer, Preset};
use crate::commands::Refusal;
use crate::editor::Editor;
use crate::input::Key;
use crate::keymap::Binding;

/// A setting that can be changed while running.
pub(crate) enum Entry {
    Keymap(&'static Preset),
    Key(Binding),
}

fn value_of(binding: &Binding) -> Value {
    let Some(call) = &binding.invocation else { return false.into() };
    if call.arguments.is_empty() && binding.help.is_empty() {
        return call.name.as_str().into();
    }
    let mut table = InlineTable::new();
    let is_script = call.name == "run-script" && !call.arguments.is_empty();
    table.extend((!is_script).then_some(("command", call.name.as_str())));
    table.extend(call.arguments.iter().map(|(name, value)| match name.as_str() {
        "source" if is_script => ("script", value.as_str()),
        "path" if is_script => ("file", value.as_str()),
        name => (name, value.as_str()),
    }));
    table.extend((!binding.help.is_empty()).then_some(("help", binding.help.as_str())));
    table.into()
}

fn inner_table<'a>(outer: &'a mut dyn TableLike, name: &str) -> Result<&'a mut dyn TableLike, Refusal> {
    if !outer.contains_key(name) {
        let mut table = Table::new();
        table.set_implicit(true);
        outer.insert(name, Item::Table(table));
    }
    let inner = outer.get_mut(name).and_then(Item::as_table_like_mut);
    inner.ok_or_else(|| format!("Not kept: {name} is not a table in {FILE_NAME}.").into())
}

/// A value that is replaced leaves its comment to the new one.
fn set(table: &mut dyn TableLike, name: &str, mut value: Value) {
    match table.get_mut(name).and_then(Item::as_value_mut) {
        Some(old) => {
            value.decor_mut().clone_from(old.decor());
            *old = value;
        }
        None => drop(table.insert(name, Item::Value(value))),
    }
}

impl Entry {
    fn write(&self, document: &mut DocumentMut, types: &str) -> Result<(), Refusal> {
        let mut table: &mut dyn TableLike = document.as_table_mut();
        if !types.is_empty() {
            table = inner_table(inner_table(table, "types")?, types)?;
        }
        match self {
            Self::Keymap(preset) => set(table, "keymap", preset.name.into()),
            Self::Key(binding) => {
                let table = inner_table(table, "keys")?;
                let is_same = |name: &&str| Key::parse_sequence(name).is_ok_and(|keys| keys == binding.keys);
                let spelt = table.iter().map(|(name, _)| name).filter(is_same).last().map(str::to_owned);
                set(table, &spelt.unwrap_or_else(|| Key::names(&binding.keys)), value_of(binding));
            }
        }
        Ok(())
    }
}

impl Editor {
    /// Changes a setting for some types or for all: in the file if it is to be kept, or else until the editor ends.
    pub(crate) fn change_setting(&mut self, entry: Entry, types: &str, keep: bool) -> Result<(), Refusal> {
        if !keep {
            let layer = Layer { types: types.to_owned(), ..Layer::default() };
            self.add_layer(match entry {
                Entry::Keymap(preset) => Layer { preset: Some(preset), ..layer },
                Entry::Key(binding) => Layer { keys: vec![binding], ..layer },
            });
            return Ok(());
        }
        let path = self.control.config.file()?;
        let file = if path.exists() { TextFile::open(&path) } else { Ok(TextFile::new("")) };
        let mut file = file.map_err(|error| format!("Not kept: {FILE_NAME}: {error}"))?;
        let mut document: DocumentMut = file.text.parse().map_err(|error: toml_edit::TomlError| {
            format!("Not kept: {FILE_NAME}:{}: {}", line_of(&file.text, error.span()), error.message())
        })?;
        entry.write(&mut document, types)?;
        file.text = document.to_string();
        file.save(&path)?;
        self.change_config(|config| {
            config.changes.iter_mut().for_each(|layer| match &entry {
                Entry::Keymap(_) => layer.preset = None,
                Entry::Key(binding) => layer.keys.retain(|earlier| earlier.keys != binding.keys),
            });
        });
        self.read_settings();
        Ok(())
    }
}
