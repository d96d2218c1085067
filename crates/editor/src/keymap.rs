//! Which keys run which commands.

use crate::commands::{self, Invocation};
use crate::input::Key;
use crate::menu::MENUS;

pub(crate) enum Lookup<'a> {
    Found(&'a Binding),
    /// The keys start a longer sequence.
    Prefix,
    Unbound,
}

/// A sequence of keys, and what it runs.
#[derive(Clone, Debug)]
pub(crate) struct Binding {
    pub(crate) keys: Vec<Key>,
    /// Without one, the keys are to do nothing.
    pub(crate) invocation: Option<Invocation>,
    /// The user's words for it on the help screen, or nothing.
    pub(crate) help: String,
}

impl Binding {
    pub(crate) fn new(keys: &[Key], invocation: Option<Invocation>) -> Self {
        Self { keys: keys.iter().map(|key| key.folded()).collect(), invocation, help: String::new() }
    }

    /// What it does, in words.
    pub(crate) fn title(&self) -> String {
        let Some(call) = self.invocation.as_ref().filter(|_| self.help.is_empty()) else { return self.help.clone() };
        if let Some(script) = call.get("source").or(call.get("path")).filter(|_| call.name == "run-script") {
            return script.split_whitespace().collect::<Vec<_>>().join(" ");
        }
        let title = commands::find(&call.name).map_or("", |command| command.title);
        let arguments: Vec<_> = call.arguments.iter().map(|(name, value)| format!("{name}: {value}")).collect();
        match arguments.is_empty() {
            true => title.to_owned(),
            false => format!("{} ({})", title.trim_end_matches('…'), arguments.join(", ")),
        }
    }
}

/// A command's first binding is the one that menus show.
pub(crate) struct Keymap(Vec<Binding>);

impl Keymap {
    pub(crate) fn standard() -> Self {
        let mut keymap = Self(Vec::new());
        for command in commands::all() {
            for key in command.keys.iter().filter_map(|name| Key::parse(name)) {
                keymap.bind(Binding::new(&[key], Some(Invocation::new(command.name))));
            }
        }
        for menu in MENUS {
            let key = Key::parse(&format!("Alt-{}", menu.letter));
            keymap.bind(Binding::new(key.as_slice(), Some(Invocation::new("menu").with("title", menu.title))));
        }
        keymap
    }

    /// It takes the place of the bindings that begin with it, and of any that it begins with.
    pub(crate) fn bind(&mut self, binding: Binding) {
        self.0.retain(|bound| !bound.keys.starts_with(&binding.keys) && !binding.keys.starts_with(&bound.keys));
        self.0.extend(binding.invocation.is_some().then_some(binding));
    }

    pub(crate) fn unbind_all(&mut self, is_dropped: fn(Key) -> bool) {
        self.0.retain(|bound| !bound.keys.first().copied().is_some_and(is_dropped));
    }

    pub(crate) fn bindings(&self) -> &[Binding] {
        &self.0
    }

    pub(crate) fn look_up(&self, keys: &[Key]) -> Lookup<'_> {
        match self.0.iter().find(|bound| bound.keys.starts_with(keys)) {
            Some(bound) if bound.keys.len() == keys.len() => Lookup::Found(bound),
            Some(_) => Lookup::Prefix,
            None => Lookup::Unbound,
        }
    }

    /// The names of the sequences that run exactly this.
    pub(crate) fn keys_for<'a>(&'a self, invocation: &'a Invocation) -> impl Iterator<Item = String> + 'a {
        let bindings = self.0.iter().filter(move |bound| bound.invocation.as_ref() == Some(invocation));
        bindings.map(|bound| Key::names(&bound.keys))
    }

    pub(crate) fn key_for(&self, command: &str) -> String {
        self.keys_for(&Invocation::new(command)).next().unwrap_or_default()
    }
}
