//! The settings file, and the keymap and view options that follow from it. `docs/settings.md` describes it.
//!
//! A file that any release took must keep its meaning.

mod keep;
mod read;
pub(crate) mod text_file;

use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use std::time::SystemTime;

pub(crate) use keep::Entry;
use read::Settings;

use crate::buffer::Buffer;
use crate::editor::Editor;
use crate::input::{Code, Key};
use crate::keymap::{Binding, Keymap};
use crate::view::Options;

const FILE_NAME: &str = "settings.toml";
/// In MiB.
pub(crate) const SCRIPT_MEMORY: usize = 1024;

/// A keymap that comes with the editor. It is a settings file over what is left of the standard keys.
pub(crate) struct Preset {
    pub(crate) name: &'static str,
    /// The standard keys that mean something else to its users.
    drops: fn(Key) -> bool,
    /// Whether typing overwrites, so that inserting lasts only until the cursor leaves the line.
    overwrites: bool,
    settings: LazyLock<Settings>,
}

pub(crate) static PRESETS: [Preset; 3] = [
    Preset { name: "standard", drops: |_| false, overwrites: false, settings: LazyLock::new(Settings::default) },
    Preset {
        name: "emacs",
        overwrites: false,
        drops: |key| matches!(key.code, Code::Char(_)),
        settings: LazyLock::new(|| read::parse(include_str!("../../keymaps/emacs.toml"))),
    },
    Preset {
        name: "pencil",
        overwrites: true,
        drops: |key| key.ctrl && matches!(key.code, Code::Char(_)),
        settings: LazyLock::new(|| read::parse(include_str!("../../keymaps/pencil.toml"))),
    },
];

impl Preset {
    pub(crate) fn named(name: &str) -> Result<&'static Self, String> {
        let preset = PRESETS.iter().find(|preset| preset.name.eq_ignore_ascii_case(name));
        preset.ok_or_else(|| format!("there is no keymap {name:?}; choose standard, emacs or pencil"))
    }

    #[cfg(test)]
    pub(crate) fn faults(&self) -> &[(usize, String)] {
        &self.settings.faults
    }
}

/// Settings for all documents, or for some types.
#[derive(Default)]
pub(crate) struct Layer {
    /// Extensions, file names and formats, with spaces between. Nothing means all.
    pub(crate) types: String,
    pub(crate) preset: Option<&'static Preset>,
    /// By the stored names of the fields of [`Options`].
    pub(crate) view: serde_json::Map<String, serde_json::Value>,
    pub(crate) keys: Vec<Binding>,
}

impl Layer {
    fn covers(&self, buffer: &Buffer) -> bool {
        let extension = Path::new(&buffer.name).extension().and_then(|extension| extension.to_str());
        let kinds = [&buffer.name, &buffer.format, extension.unwrap_or_default()];
        let is_kind = |name: &str| kinds.iter().any(|kind| kind.eq_ignore_ascii_case(name));
        self.types.is_empty()
            || self.types.split_whitespace().any(|name| is_kind(name) || is_kind(name.trim_start_matches(['*', '.'])))
    }
}

#[derive(Default)]
pub(crate) struct Config {
    folder: Option<PathBuf>,
    /// The time and size of the file that was read.
    stamp: Option<(SystemTime, u64)>,
    settings: Settings,
    /// What was changed while running, and not kept.
    changes: Vec<Layer>,
    /// The name and format of the document that the keymap was made for.
    keymap_for: Option<(String, String)>,
    /// Whether that keymap is one that overwrites.
    pub(crate) overwrites: bool,
}

impl Config {
    /// Settings that a batch of scripts runs with: none of the user's, but for the folder of scripts.
    pub(crate) fn for_scripts(folder: Option<PathBuf>, memory: usize) -> Self {
        let mut config = Self { folder, ..Self::default() };
        config.settings.script_memory = Some(memory);
        let view = [("wrap".to_owned(), "none".into())].into_iter().collect();
        config.changes.push(Layer { view, ..Layer::default() });
        config
    }

    fn in_folder(&self, name: &str) -> Result<PathBuf, &'static str> {
        Ok(self.folder.as_ref().ok_or("There is no folder for settings. Set DOCARC_CONFIG_DIR.")?.join(name))
    }

    pub(crate) fn file(&self) -> Result<PathBuf, &'static str> {
        self.in_folder(FILE_NAME)
    }

    pub(crate) fn scripts(&self) -> Result<PathBuf, &'static str> {
        self.in_folder("scripts")
    }

    /// The script of this name in the folder of scripts, with or without `.rhai`, or else the name as a path.
    pub(crate) fn find_script(&self, name: &Path) -> PathBuf {
        let in_folder = self.scripts().ok().map(|folder| folder.join(name));
        let mut places = in_folder.into_iter().flat_map(|path| [path.with_added_extension("rhai"), path]);
        places.find(|path| path.is_file()).unwrap_or_else(|| name.to_owned())
    }

    pub(crate) fn script_memory(&self) -> usize {
        self.settings.script_memory.unwrap_or(SCRIPT_MEMORY)
    }

    fn present_stamp(&self) -> Option<(SystemTime, u64)> {
        let metadata = self.file().ok()?.metadata().ok()?;
        Some((metadata.modified().ok()?, metadata.len()))
    }

    /// Later ones win.
    fn own_layers<'a>(&'a self, buffer: &'a Buffer) -> impl Iterator<Item = &'a Layer> {
        self.settings.layers.iter().chain(&self.changes).filter(|layer| layer.covers(buffer))
    }

    pub(crate) fn preset(&self, buffer: &Buffer) -> &'static Preset {
        self.own_layers(buffer).filter_map(|layer| layer.preset).last().unwrap_or(&PRESETS[0])
    }

    fn layers<'a>(&'a self, buffer: &'a Buffer) -> impl Iterator<Item = &'a Layer> {
        self.preset(buffer).settings.layers.iter().chain(self.own_layers(buffer))
    }

    fn view(&self, buffer: &Buffer) -> serde_json::Map<String, serde_json::Value> {
        self.layers(buffer).flat_map(|layer| layer.view.clone()).collect()
    }

    /// Gives a document that is being opened the view options of its type.
    pub(crate) fn set_options(&self, buffer: &mut Buffer) {
        buffer.view.options = changed(buffer.view.options, self.view(buffer)).unwrap_or(buffer.view.options);
    }
}

fn changed(options: Options, changes: serde_json::Map<String, serde_json::Value>) -> serde_json::Result<Options> {
    let mut fields = serde_json::to_value(options)?;
    changes.into_iter().for_each(|(name, value)| fields[name] = value);
    serde_json::from_value(fields)
}

impl Editor {
    /// Reads `settings.toml` in a folder, and again whenever it changes. Faults in it are shown, and stop nothing.
    pub fn configure(&mut self, folder: PathBuf) {
        self.control.config.folder = Some(folder);
        self.read_settings();
    }

    pub(crate) fn watch_settings(&mut self) {
        if self.control.config.present_stamp() != self.control.config.stamp {
            self.say("The settings were read again.");
            self.read_settings();
        }
    }

    fn read_settings(&mut self) {
        self.change_config(|config| {
            config.stamp = config.present_stamp();
            config.settings = config.file().map(|file| read::load(&file)).unwrap_or_default();
        });
        let faults = self.settings_faults();
        if let Some(first) = faults.first() {
            let count = if faults.len() > 1 { format!("(1 of {}) ", faults.len()) } else { String::new() };
            self.say(format!("{count}{first}"));
        }
    }

    /// Each with the file's name and its line.
    pub(crate) fn settings_faults(&self) -> Vec<String> {
        let describe = |(line, cause): &(usize, String)| match line {
            0 => format!("{FILE_NAME}: {cause}"),
            _ => format!("{FILE_NAME}:{line}: {cause}"),
        };
        self.control.config.settings.faults.iter().map(describe).collect()
    }

    /// Only the view options that the change touches are set, so that those chosen by hand stay.
    fn change_config(&mut self, change: impl FnOnce(&mut Config)) {
        let config = &mut self.control.config;
        let before: Vec<_> = self.buffers.iter().map(|buffer| config.view(buffer)).collect();
        change(config);
        config.keymap_for = None;
        let usual = serde_json::to_value(Options::default()).unwrap_or_default();
        for (buffer, before) in self.buffers.iter_mut().zip(before) {
            let after = config.view(buffer);
            let gone = before.keys().filter(|name| !after.contains_key(*name));
            let mut news: serde_json::Map<_, _> = gone.map(|name| (name.clone(), usual[name].clone())).collect();
            news.extend(after.into_iter().filter(|(name, value)| before.get(name) != Some(value)));
            let panes = self.panes.iter_mut().filter(|pane| pane.buffer == buffer.id).map(|pane| &mut pane.view);
            for view in panes.chain([&mut buffer.view]) {
                view.options = changed(view.options, news.clone()).unwrap_or(view.options);
            }
        }
        self.refresh_keymap();
    }

    /// Changes a setting until the editor ends.
    fn add_layer(&mut self, layer: Layer) {
        self.change_config(|config| config.changes.push(layer));
    }

    /// Makes the keymap that of the focused document's type.
    pub(crate) fn refresh_keymap(&mut self) {
        let (config, buffer) = (&self.control.config, self.buffer());
        if config.keymap_for.as_ref().is_some_and(|(name, format)| *name == buffer.name && *format == buffer.format) {
            return;
        }
        let mut keymap = Keymap::standard();
        let preset = config.preset(buffer);
        keymap.unbind_all(preset.drops);
        config.layers(buffer).flat_map(|layer| &layer.keys).for_each(|binding| keymap.bind(binding.clone()));
        self.control.config.keymap_for = Some((buffer.name.clone(), buffer.format.clone()));
        self.keymap = keymap;
        if std::mem::replace(&mut self.control.config.overwrites, preset.overwrites) != preset.overwrites {
            self.overwrites = preset.overwrites;
        }
    }
}
