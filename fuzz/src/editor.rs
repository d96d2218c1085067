//! Gives the editor its settings and stored state, and commands their arguments.

use std::fs;

use docarc::ReadOptions;
use docarc_editor::{Editor, Invocation};
use docarc_guard::StateFolder;

use crate::parts;

const TEXT: &str = "12 red apples,\t(赤いりんご)\n\n  ｶﾅ é 3.5\nred\n";
/// A call of each command that may run. None of them reaches a file, unless it is given a dictionary.
const CALLS: &str = include_str!("../seeds/commands/all");

/// The settings, the view of a file, the preferences, the recent files and the workspace, each a part.
pub fn stored(data: &[u8]) {
    let scratch = tempfile::tempdir().unwrap();
    let (state, file) = (StateFolder::at(scratch.path()), scratch.path().join("a.txt"));
    fs::write(&file, TEXT).unwrap();
    let (settings, view) = (scratch.path().join("settings.toml"), state.view_of(&docarc_guard::resolve(&file)));
    let places = [settings, view, state.preferences(), state.recent_files(), state.workspace()];
    for (path, content) in places.iter().zip(parts(data)) {
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }
    let mut editor = Editor::new(state);
    editor.configure(scratch.path().to_owned());
    editor.start(&[file], &ReadOptions::default(), Default::default()).unwrap();
    editor.draw(40, 12);
    editor.run(&Invocation::new("insert-text").with("text", "a")).ok();
    editor.draw(40, 12);
}

/// Lines of a command's name and its `parameter=value` pairs, with tabs between.
pub fn commands(data: &[u8]) {
    let scratch = tempfile::tempdir().unwrap();
    let mut editor = Editor::new(StateFolder::at(scratch.path()));
    editor.run(&Invocation::new("paste").with("text", TEXT)).unwrap();
    for line in String::from_utf8_lossy(data).lines().take(12) {
        let mut fields = line.split('\t');
        let name = fields.next().unwrap_or_default();
        if CALLS.lines().any(|call| call.split('\t').next() == Some(name)) {
            let pairs = fields.filter_map(|field| field.split_once('='));
            let pairs = pairs.filter(|(parameter, _)| !["dictionary", "times"].contains(parameter));
            let _ = editor.run(&pairs.fold(Invocation::new(name), |call, (name, value)| call.with(name, value)));
            editor.draw(40, 12);
        }
    }
}
