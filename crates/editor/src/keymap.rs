//! Which keys run which commands.

use crate::commands::{self, Invocation};
use crate::input::Key;
use crate::menu::MENUS;

pub(crate) enum Lookup<'a> {
    Found(&'a Invocation),
    /// The keys start a longer sequence.
    Prefix,
    Unbound,
}

/// Sequences of keys, each with what it runs. A command's first binding is the one that menus show.
pub(crate) struct Keymap(Vec<(Vec<Key>, Invocation)>);

impl Keymap {
    pub(crate) fn standard() -> Self {
        let mut keymap = Self(Vec::new());
        for command in commands::all() {
            for key in command.keys.iter().filter_map(|name| Key::parse(name)) {
                keymap.bind(&[key], Invocation::new(command.name));
                if command.parameters.contains(&"select") {
                    keymap.bind(&[Key { shift: true, ..key }], Invocation::new(command.name).with("select", "yes"));
                }
            }
        }
        for menu in MENUS {
            let key = Key::parse(&format!("Alt-{}", menu.letter));
            keymap.bind(key.as_slice(), Invocation::new("menu").with("title", menu.title));
        }
        keymap
    }

    pub(crate) fn bind(&mut self, keys: &[Key], invocation: Invocation) {
        let keys: Vec<_> = keys.iter().map(|key| key.folded()).collect();
        self.0.retain(|(bound, _)| !bound.starts_with(&keys) && !keys.starts_with(bound));
        self.0.push((keys, invocation));
    }

    pub(crate) fn look_up(&self, keys: &[Key]) -> Lookup<'_> {
        match self.0.iter().find(|(bound, _)| bound.starts_with(keys)) {
            Some((bound, invocation)) if bound.len() == keys.len() => Lookup::Found(invocation),
            Some(_) => Lookup::Prefix,
            None => Lookup::Unbound,
        }
    }

    /// The names of the sequences that run exactly this.
    pub(crate) fn keys_for<'a>(&'a self, invocation: &'a Invocation) -> impl Iterator<Item = String> + 'a {
        let bindings = self.0.iter().filter(move |(_, bound)| bound == invocation);
        bindings.map(|(keys, _)| keys.iter().map(Key::to_string).collect::<Vec<_>>().join(" "))
    }

    pub(crate) fn key_for(&self, command: &str) -> String {
        self.keys_for(&Invocation::new(command)).next().unwrap_or_default()
    }
}
