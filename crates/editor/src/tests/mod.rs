//! Drives the editor as a user would, without a terminal.

mod aids;
mod any_commands;
mod editing;
mod frozen;
mod guard;
mod keymaps;
mod manual;
mod saving;
mod scripting;
mod searching;
mod settings;
mod showing;
mod tools;

use std::fs;
use std::ops::{Deref, DerefMut};
use std::path::PathBuf;
use std::rc::Rc;

use docarc::ReadOptions;
use docarc_guard::StateFolder;
use docarc_guard::foreign::Places;
use docarc_model::Block;
use tempfile::TempDir;

use crate::{Code, Editor, Input, Invocation, Key};

fn project_file(path: &str) -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../..").join(path)
}

fn invocation(name: &str, arguments: &[(&str, &str)]) -> Invocation {
    arguments.iter().fold(Invocation::new(name), |call, (parameter, value)| call.with(parameter, value))
}

/// An editor with a folder of its own.
struct User {
    editor: Editor,
    folder: Rc<TempDir>,
}

impl Deref for User {
    type Target = Editor;

    fn deref(&self) -> &Editor {
        &self.editor
    }
}

impl DerefMut for User {
    fn deref_mut(&mut self) -> &mut Editor {
        &mut self.editor
    }
}

impl User {
    fn new() -> Self {
        Self::in_folder(Rc::new(tempfile::tempdir().unwrap()))
    }

    fn in_folder(folder: Rc<TempDir>) -> Self {
        Self { editor: Editor::new(StateFolder::at(folder.path().join("state"))), folder }
    }

    fn editing(name: &str, content: impl AsRef<[u8]>) -> Self {
        let mut user = Self::new();
        fs::write(user.path(name), content).unwrap();
        user.launch(&[name]);
        user
    }

    fn plain(text: &str) -> Self {
        Self::editing("a.txt", text)
    }

    fn launch(&mut self, names: &[&str]) {
        let paths: Vec<_> = names.iter().map(|name| self.path(name)).collect();
        self.start(&paths, &ReadOptions::default(), Places::default()).unwrap();
    }

    /// Ends without a word, as in a crash, and starts again.
    fn restart(self, names: &[&str]) -> Self {
        let mut next = Self::in_folder(Rc::clone(&self.folder));
        drop(self);
        next.launch(names);
        next
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    fn file(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// Types text, in which `<Ctrl-B>` is a key.
    fn keys(&mut self, script: &str) -> &mut Self {
        for (index, part) in script.split(['<', '>']).enumerate() {
            let typed = part.chars().map(|character| Key {
                code: Code::Char(character),
                ctrl: false,
                alt: false,
                shift: false,
            });
            for key in if index % 2 == 0 { typed.collect() } else { vec![Key::parse(part).unwrap()] } {
                self.handle(Input::Key(key));
            }
        }
        self
    }

    #[track_caller]
    fn call(&mut self, name: &str, arguments: &[(&str, &str)]) -> &mut Self {
        self.run(&invocation(name, arguments)).unwrap();
        self
    }

    #[track_caller]
    fn refusal(&mut self, name: &str, arguments: &[(&str, &str)]) -> String {
        self.run(&invocation(name, arguments)).unwrap_err().to_string()
    }

    /// All the text, hidden lines included.
    fn content(&self) -> String {
        let mut lines = Vec::new();
        self.text().visit(usize::MAX, &mut |_, paragraph| lines.push(paragraph.text().to_owned()));
        lines.join("\n")
    }

    fn last_line(&self) -> &str {
        self.text().paragraph(&self.text().end().path).text()
    }

    fn selected(&self) -> Vec<String> {
        let lines =
            |selection| self.text().parts(selection).map(|(path, range)| &self.text().paragraph(&path).text()[range]);
        self.view().in_order().into_iter().map(|selection| lines(selection).collect::<Vec<_>>().join("\n")).collect()
    }

    #[track_caller]
    fn sees(&mut self, text: &str) -> &mut Self {
        let screen = self.draw(80, 24).text();
        assert!(screen.contains(text), "no {text:?} in\n{screen}");
        self
    }

    /// The text, with `*` around bold, `|` for cursors, and a table as `[a,b;c,d]`.
    fn outline(&self) -> String {
        (0..self.text().len()).map(|index| self.outline_of(&[index])).collect::<Vec<_>>().join("\n")
    }

    fn outline_of(&self, path: &[usize]) -> String {
        let text = self.text();
        if let Some(Block::Table(table)) = text.block(path) {
            let rows = table.rows.iter().enumerate().map(|(row, content)| {
                let cells = content.cells.iter().enumerate().map(|(cell, content)| {
                    (0..content.blocks.len())
                        .map(|block| self.outline_of(&[path, &[row, cell, block]].concat()))
                        .collect::<Vec<_>>()
                        .join("/")
                });
                cells.collect::<Vec<_>>().join(",")
            });
            return format!("[{}]", rows.collect::<Vec<_>>().join(";"));
        }
        let cursor = |offset| {
            if self.view().selections.iter().any(|at| at.head.path == path && at.head.offset == offset) {
                "|"
            } else {
                ""
            }
        };
        let mut outline = String::new();
        for (range, span) in text.runs(path) {
            let mark = if text.tables().styles[span.style].bold { "*" } else { "" };
            let letters = span.text.char_indices().map(|(at, letter)| format!("{}{letter}", cursor(range.start + at)));
            outline += &format!("{mark}{}{mark}", letters.collect::<String>());
        }
        outline + cursor(text.paragraph(path).text().len())
    }
}
