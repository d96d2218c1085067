//! The tree for a terminal.

use std::fmt::Write;

use docarc_codec::Result;

use super::line::{self, Role};
use crate::graph::{Id, Value};
use crate::view::{Event, Mention, View};

impl View<'_> {
    /// The values as an indented tree, with a terminal's colour codes if asked. Control characters are spelled out.
    pub fn tree(&self, colored: bool) -> Result<String> {
        let mut tree = Tree { view: self, colored, out: String::new(), guides: String::new() };
        self.walk(self.top(), |event| tree.visit(event))?;
        for (number, &section) in self.sections.iter().enumerate() {
            tree.push(Role::Pointer, &format!("@{number} "));
            self.walk(section, |event| tree.visit(event))?;
        }
        Ok(tree.out)
    }
}

struct Tree<'a> {
    view: &'a View<'a>,
    colored: bool,
    out: String,
    /// The lines that run down from the open values: two characters for each.
    guides: String,
}

impl Tree<'_> {
    fn push(&mut self, role: Role, text: &str) {
        let code = match role {
            Role::Key => "\x1b[34m",
            Role::Class => "\x1b[1m",
            Role::Text => "\x1b[32m",
            Role::Number => "\x1b[36m",
            Role::Note => "\x1b[2m",
            Role::Pointer => "\x1b[35m",
        };
        if self.colored { self.out.extend([code, text, "\x1b[0m"]) } else { self.out.push_str(text) }
    }

    fn visit(&mut self, event: Event) -> Result<bool> {
        let Event::Value { edge, position, depth, is_last, mention, .. } = event else {
            self.guides.pop();
            self.guides.pop();
            return Ok(true);
        };
        let (graph, id) = (self.view.graph, edge.value);
        if depth > 0 {
            self.push(Role::Note, &[self.guides.as_str(), if is_last { "└ " } else { "├ " }].concat());
            self.push(Role::Key, &line::label(graph.name(edge.key), position));
            self.out.push(':');
        }
        // A colour or a font says all in its line. Its fields show when its path is asked for.
        let is_whole = depth > 0 && graph.summary(id).is_some();
        self.value(id, depth == 0);
        match mention {
            _ if is_whole => {}
            Mention::Pointer => {
                let mut pointer = String::from(" → ");
                line::push_escaped(&mut pointer, &self.view.path(id));
                self.push(Role::Pointer, &pointer);
            }
            Mention::Cut => self.push(Role::Note, " …"),
            Mention::Open if depth > 0 => self.guides.push_str(if is_last { "  " } else { "│ " }),
            Mention::Open | Mention::Plain => {}
        }
        self.out.push('\n');
        graph.check_output(self.out.len() / 2).map(|()| !is_whole)
    }

    fn value(&mut self, id: Id, is_top: bool) {
        let graph = self.view.graph;
        let pieces = if is_top { line::pieces(graph, id, usize::MAX) } else { line::short_pieces(graph, id) };
        for (index, (role, text)) in pieces.into_iter().enumerate() {
            self.out.extend((index > 0 || !is_top).then_some(' '));
            self.push(role, &text);
        }
        if self.colored
            && matches!((graph.value(id), graph.base_class(id)), (Value::Container(_), Some("NSColor")))
            && let Some(color) = graph.color(id)
        {
            let [red, green, blue, _] = color.map(|part| (part * 255.0).round() as u8);
            let _ = write!(self.out, " \x1b[38;2;{red};{green};{blue}m██\x1b[0m");
        }
    }
}
