//! Finds keys, classes and values by their text.

use docarc_codec::Result;
use rustc_hash::FxHashMap;

use super::line::{data_text, describe, push_escaped};
use crate::graph::{Id, Value};
use crate::view::View;

impl View<'_> {
    /// The paths at which a key, a class or a value holds the text, in any case, each with its value's line.
    fn matches(&self, text: &str) -> Result<Vec<(String, String)>> {
        let (graph, wanted) = (self.graph, text.to_lowercase());
        let holds = |text: &str| text.to_lowercase().contains(&wanted);
        let names: FxHashMap<*const u8, bool> = graph.names().map(|name| (name.as_ptr(), holds(name))).collect();
        let is_named = |name: Option<&str>| name.is_some_and(|name| names[&name.as_ptr()]);
        let (mut matching, mut size) = (vec![false; graph.count()], 0);
        for &id in &self.order {
            size += graph.byte_len(id);
            graph.check_output(size)?;
            matching[id.index()] = is_named(graph.class(id)) || self.text_of(id).is_some_and(|text| holds(&text));
        }
        let mut found =
            Vec::from_iter(matching[self.top().index()].then(|| (self.path(self.top()), describe(graph, self.top()))));
        for parent in self.values(|_| false) {
            for (position, edge) in graph.edges(parent).iter().enumerate() {
                // An object is found where it is shown; a plain value, wherever it is used.
                let is_here = graph.edges(edge.value).is_empty() || self.home(edge.value) == Some((parent, position));
                if is_named(graph.name(edge.key)) || (is_here && matching[edge.value.index()]) {
                    let mut path = Some(self.path(parent)).filter(|path| path != "/").unwrap_or_default();
                    graph.push_step(&mut path, parent, position);
                    let line = describe(graph, edge.value);
                    size += path.len() + line.len();
                    graph.check_output(size)?;
                    found.push((path, line));
                }
            }
        }
        Ok(found)
    }

    fn text_of(&self, id: Id) -> Option<String> {
        match self.graph.value(id) {
            Value::String(text) => Some(text.into()),
            Value::Data(_) if self.graph.opened(id).is_some() => None,
            Value::Data(bytes) => {
                data_text(&bytes[..bytes.len().min(16)]).map(|_| String::from_utf8_lossy(bytes).into())
            }
            Value::Container(_) => self.graph.summary(id),
            _ => Some(describe(self.graph, id)),
        }
    }

    /// Lists the keys, classes and values that hold a text, in any case: a line for each, or JSON.
    pub fn search(&self, text: &str, as_json: bool) -> Result<String> {
        let found = self.matches(text)?;
        if as_json {
            let found = found.into_iter().map(|(path, line)| serde_json::json!({"path": path, "summary": line}));
            return Ok(format!("{:#}\n", found.collect::<serde_json::Value>()));
        }
        let mut out = String::new();
        for (path, line) in found {
            push_escaped(&mut out, &path);
            out.extend([": ", &line, "\n"]);
        }
        Ok(out)
    }
}
