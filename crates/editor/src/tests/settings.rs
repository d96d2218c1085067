//! The settings file, and keys that are defined while running.

use std::fs;

use docarc::encoding::Encoding;

use super::{User, project_file};
use crate::view::{Options, Wrap};

impl User {
    pub(super) fn with_settings(mut self, settings: impl AsRef<[u8]>) -> Self {
        fs::write(self.path("settings.toml"), settings).unwrap();
        let folder = self.path("");
        self.configure(folder);
        self
    }
}

#[test]
fn the_frozen_settings_keep_their_meaning() {
    let mut user = User::editing("a.txt", "");
    user.configure(project_file("corpus/frozen-settings"));
    assert_eq!((user.message.as_str(), user.control.config.script_memory()), ("", 256));
    user.keys("ab<Ctrl-D><Ctrl-K>").sees("Ctrl-K …").keys("r<Shift-Left><Ctrl-K>q<F12>");
    assert_eq!(user.outline().replace('|', ""), "aéé<é>\n3 in a.txt, row 2");
    user.keys("<Ctrl-T>").sees("Ctrl-T does nothing").sees("2 3 in").keys("<F1>").sees("Angle brackets").keys("<Esc>");

    fs::write(user.path("b.LOG"), "one").unwrap();
    user.launch(&["b.LOG"]);
    assert!(user.view().options.wrap == Wrap::None && !user.view().options.line_numbers);
    assert_eq!(user.keys("<F12><Ctrl-W><Ctrl-Y><Ctrl-Y>").outline(), "oneone|");
    user.keys("<F7><Ctrl-W>").sees("Save the changes");
}

#[test]
fn settings_are_read_and_kept_however_they_were_saved() {
    let french = "# Réglages préférés de l'éditeur\n[keys]\nF12 = { command = \"insert-text\", text = \"déjà été\" } # à garder\n";
    let japanese = "# エディタの設定です\n[keys]\nF12 = { command = \"insert-text\", text = \"表示する\" }\n";
    for (text, typed, label, mark, end) in [
        (french, "déjà été", "utf-8", "\u{feff}", "\r\n"),
        (french, "déjà été", "utf-16le", "\u{feff}", "\r\n"),
        (french, "déjà été", "utf-16be", "", "\n"),
        (french, "déjà été", "windows-1252", "", "\r\n"),
        (french, "déjà été", "macintosh", "", "\r"),
        (japanese, "表示する", "cp932", "", "\r\n"),
    ] {
        let encoding = Encoding::for_label(label).unwrap();
        let stored = |text: &str| encoding.encode(&format!("{mark}{}", text.replace('\n', end))).unwrap().into_owned();
        let mut user = User::new().with_settings(stored(text));
        assert_eq!(user.keys("<F12>").outline(), format!("{typed}|"), "{label}");
        user.call("define-key", &[("keys", "c-k x"), ("command", "undo"), ("keep", "yes")]);
        assert_eq!(
            fs::read(user.path("settings.toml")).unwrap(),
            stored(&format!("{text}\"Ctrl-K X\" = \"undo\"\n")),
            "{label}"
        );
    }
}

#[test]
fn a_fault_costs_only_its_line() {
    let settings = r#"keymap = "vi"
line-numbers = true
[view]
wrap = "nowhere"
line-numbers = true
[keys]
F11 = undo
"Hyper-X" = "undo"
F3 = "undone"
F4 = { command = "color", colour = "red" }
F12 = "select-all"
[types.md.keys
F12 = "quit"
"#;
    let mut user = User::new().with_settings(settings);
    let faults = user.sees("(1 of 8) settings.toml:1: there is no keymap \"vi\"").settings_faults();
    let lines: Vec<_> = faults.iter().map(|fault| fault.split(':').nth(1).unwrap()).collect();
    assert_eq!(lines, ["1", "2", "4", "7", "8", "9", "10", "12"], "{faults:#?}");
    assert!(user.view().options.line_numbers && user.keys("a<F12>b").outline() == "b|");
    let keep = crate::Invocation::new("keymap").with("name", "emacs").with("keep", "yes");
    assert!(user.run(&keep).unwrap_err().to_string().starts_with("Not kept: settings.toml:"));
    user.call("settings", &[]).sees("settings.toml:9: there is no command \"undone\"");
    assert_eq!(user.file("settings.toml"), settings);
    User::new().with_settings([0, 1, 2, 0xff, 0, 0, 3].repeat(99)).sees("settings.toml");
}

#[test]
fn a_key_is_defined_while_running_and_can_be_kept() {
    let mut user = User::editing("a.txt", "").with_settings("[keys]\n\"ctrl+d\" = \"quit\" # mine\n");
    user.keys("<F4>hi<F4>").call("define-key", &[]).keys("last macro<Tab>Ctrl-D<Enter><Ctrl-D>");
    assert_eq!((user.outline().as_str(), user.file("settings.toml").contains("quit")), ("hihi|", true));
    user.call("define-key", &[("keys", "Ctrl-D"), ("script", "doc.start()"), ("help", "Top"), ("keep", "yes")]);
    user.call("define-key", &[("keys", "Ctrl-A"), ("type", "txt"), ("keep", "yes")]);
    user.call("keymap", &[("name", "standard"), ("keep", "yes")]);
    assert_eq!(
        user.file("settings.toml"),
        "keymap = \"standard\"\n[keys]\n\"ctrl+d\" = { script = \"doc.start()\", help = \"Top\" } # mine\n\n[types.txt.keys]\nCtrl-A = false\n"
    );
    assert_eq!(user.keys("<Ctrl-D><Ctrl-A>").outline(), "|hihi");
    user.call("describe-key", &[]).keys("<Ctrl-D>").sees("Ctrl-D runs run-script: Top");
    user.call("save-macro", &[("name", "greet")]).keys("<Alt-X>gre<Enter>").sees("hihihi");
}

#[test]
fn saved_settings_take_effect() {
    let mut user = User::new();
    let folder = user.path("config");
    user.configure(folder);
    user.call("settings", &[]).call("replace-all", &[("text", "# line-n"), ("with", "line-n")]).keys("<Ctrl-S>").tick();
    assert!(user.sees("read again").view().options.line_numbers);
    user.keys("<Ctrl-Z><Ctrl-S>").tick();
    assert!(!user.view().options.line_numbers);
}

#[test]
fn the_manual_is_right() {
    let manual = fs::read_to_string(project_file("docs/settings.md")).unwrap().replace("\r\n", "\n");
    let examples: Vec<_> = manual.split("```toml").skip(1).map(|rest| rest.split("```").next().unwrap()).collect();
    let mut user = User::editing("a.md", "word").with_settings(examples[0]);
    assert_eq!(user.settings_faults(), [""; 0]);
    assert_eq!(user.keys("<Ctrl-X>h<Ctrl-C>b<Ctrl-X>h<Ctrl-C>q").outline().replace('|', ""), "“**word**”");
    let mut user = User::editing("a.txt", "").with_settings(examples[1]);
    assert_eq!(user.settings_faults(), [""; 0]);
    assert_eq!(user.keys("f(x)<Enter>last<Ctrl-K>d").outline(), "f(x)|");

    let first =
        include_str!("../../keymaps/first-settings.toml").lines().skip(4).map(|line| line.trim_start_matches("# "));
    assert_eq!(User::new().with_settings(first.collect::<Vec<_>>().join("\n")).settings_faults(), [""; 0]);
    for field in serde_json::to_value(Options::default()).unwrap().as_object().unwrap().keys() {
        let dashed =
            |letter: char| if letter.is_uppercase() { format!("-{}", letter.to_lowercase()) } else { letter.into() };
        let name: String = field.chars().map(dashed).collect();
        assert!(manual.contains(&format!("`{name}`")), "docs/settings.md lacks the view option {name}");
    }
}

#[test]
fn a_guessed_encoding_is_told() {
    let mut user = User::new().with_settings(b"[keys]\nF12 = { command = \"insert-text\", text = \"\xb0C\" }\n");
    user.sees("which is a guess");
    fs::write(user.path("a.rhai"), b"doc.insert_text(\"\xb0C\")").unwrap();
    let path = user.path("a.rhai").display().to_string();
    user.call("run-script", &[("path", &path)]).sees("a.rhai: warning: read as");
}

#[test]
fn damaged_settings_are_not_rewritten() {
    let settings = b"\xef\xbb\xbf# A setting of mine, from the caf\xe9 at the corner\n[view]\nruler = true\n";
    let mut user = User::new().with_settings(settings);
    assert!(user.sees("some bytes are not UTF-8").view().options.ruler);
    assert!(user.refusal("keymap", &[("name", "emacs"), ("keep", "yes")]).contains("would be lost"));
    assert_eq!(fs::read(user.path("settings.toml")).unwrap(), settings);
}
