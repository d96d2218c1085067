//! The table of commands agrees with itself, with the menus and with the manual.

use std::collections::HashSet;
use std::fmt::Write;

use super::project_file;
use crate::commands::{self, TOPICS};
use crate::menu::MENUS;
use crate::{Invocation, Key, dialog, keymap};

#[test]
fn names_and_keys_are_distinct_and_known() {
    let (mut names, keymap) = (HashSet::new(), keymap::Keymap::standard());
    for command in commands::all() {
        assert!(names.insert(command.name), "{} is there twice", command.name);
        let keys: Vec<_> = command.keys.iter().map(|name| Key::parse(name).unwrap().to_string()).collect();
        assert_eq!(keymap.keys_for(&Invocation::new(command.name)).collect::<Vec<_>>(), keys);
    }
    let used = MENUS.iter().flat_map(|menu| menu.commands.split(' ')).chain(dialog::FIELD_COMMANDS.iter().copied());
    assert_eq!(used.filter(|name| *name != "-" && !names.contains(name)).collect::<Vec<_>>(), [""; 0]);
}

/// `DOCARC_UPDATE=1 cargo test -p docarc-editor manual` rewrites the reference.
#[test]
fn the_manual_lists_every_command() {
    let mut reference = String::new();
    for (topic, commands) in TOPICS {
        write!(reference, "\n### {topic}\n\n| Command | Keys | Name | Arguments |\n|---|---|---|---|\n").unwrap();
        for command in *commands {
            let (keys, arguments) = (command.keys.join(", "), command.parameters.join(", "));
            writeln!(reference, "| {} | {keys} | `{}` | {arguments} |", command.title, command.name).unwrap();
        }
    }
    let path = project_file("docs/editor.md");
    let manual = std::fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
    let (prose, listed) = manual.split_at(manual.find("\n### Files").unwrap());
    if std::env::var_os("DOCARC_UPDATE").is_some() {
        return std::fs::write(path, format!("{prose}{reference}")).unwrap();
    }
    assert_eq!(listed, reference);
}
