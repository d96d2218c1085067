//! The JSON form. docs/inspect.md defines it, and it never changes its meaning.

use std::fmt::Write;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use docarc_codec::Result;

use super::line::data_text;
use crate::graph::{Edge, Graph, Id, Shape, Value};
use crate::view::{Event, Mention, View};
use crate::words;

const INDENT: &str =
    "\n                                                                                                    ";

impl View<'_> {
    /// The values as JSON.
    pub fn json(&self) -> Result<String> {
        let graph = self.graph;
        let mut json =
            Json { view: self, graph, out: String::with_capacity(graph.weight() * 2), base: 1, needs_comma: false };
        json.out.push_str("{\n  \"format\": ");
        push_string(&mut json.out, graph.format());
        json.out.push_str(",\n  \"value\": ");
        self.walk(self.top(), |event| json.visit(event))?;
        json.out.push_str(",\n  \"deep\": [");
        json.base = 2;
        for (number, &section) in self.sections.iter().enumerate() {
            json.out.push_str(if number == 0 { "\n    " } else { ",\n    " });
            self.walk(section, |event| json.visit(event))?;
        }
        let damage = graph.damage().iter();
        let damage = damage
            .map(|damage| serde_json::json!({"offset": damage.offset, "part": damage.part, "cause": damage.cause}));
        let _ = write!(json.out, "],\n  \"damage\": {}\n}}\n", damage.collect::<serde_json::Value>());
        Ok(json.out)
    }
}

fn push_string(out: &mut String, text: &str) {
    out.push('"');
    // 0xC2 starts the upper control characters, which could steer a terminal.
    if text.bytes().fold(true, |plain, byte| plain & (byte >= b' ') & !matches!(byte, b'"' | b'\\' | 0x7F | 0xC2)) {
        out.push_str(text);
    } else {
        text.chars().for_each(|character| match character {
            '"' | '\\' => out.extend(['\\', character]),
            '\n' => out.push_str("\\n"),
            '\r' => out.push_str("\\r"),
            '\t' => out.push_str("\\t"),
            _ if character.is_control() => _ = write!(out, "\\u{:04x}", u32::from(character)),
            _ => out.push(character),
        });
    }
    out.push('"');
}

struct Json<'a> {
    view: &'a View<'a>,
    graph: &'a Graph,
    out: String,
    /// The indentation of the section's first value.
    base: usize,
    needs_comma: bool,
}

impl Json<'_> {
    fn visit(&mut self, event: Event) -> Result<bool> {
        match event {
            Event::Value { parent, edge, depth, mention, .. } => {
                if depth > 0 {
                    self.out.extend(self.needs_comma.then_some(','));
                    self.new_line(depth);
                    if let Some(key) = self.graph.name(edge.key) {
                        self.push_key(parent, key);
                        self.out.push_str(": ");
                    }
                }
                self.needs_comma = true;
                self.value(edge.value, mention, depth);
            }
            Event::Close { id, depth } => {
                self.new_line(depth);
                self.out.push_str(self.closer(id));
                self.needs_comma = true;
            }
        }
        self.graph.check_output(self.out.len()).map(|()| true)
    }

    fn new_line(&mut self, depth: usize) {
        self.out.push_str(&INDENT[..INDENT.len().min(1 + 2 * (self.base + depth))]);
    }

    fn closer(&self, id: Id) -> &'static str {
        match self.graph.value(id) {
            Value::Container(Shape::Array | Shape::Set) => "]",
            Value::Container(Shape::Entries) => "]}",
            _ => "}",
        }
    }

    fn value(&mut self, id: Id, mention: Mention, depth: usize) {
        let out = &mut self.out;
        match self.graph.value(id) {
            _ if matches!(mention, Mention::Pointer | Mention::Cut) => self.pointer(id, mention),
            Value::Null => out.push_str("null"),
            Value::Bool(value) => out.push_str(if value { "true" } else { "false" }),
            Value::Integer(value) => match i64::try_from(value) {
                Ok(small) => out.push_str(itoa::Buffer::new().format(small)),
                Err(_) => out.push_str(itoa::Buffer::new().format(value)),
            },
            Value::Real(value) if value.is_finite() => _ = write!(out, "{value:?}"),
            Value::Real(value) => _ = write!(out, r#"{{"$real": "{}"}}"#, value.to_string().to_lowercase()),
            Value::Date(date) => {
                let text = date.to_precise_iso8601().unwrap_or_else(|| format!("{:?}", date.0));
                let _ = write!(out, r#"{{"$date": "{text}"}}"#);
            }
            Value::Uid(uid) => _ = write!(out, r#"{{"$uid": {uid}}}"#),
            Value::String(text) => push_string(out, text),
            Value::Data(bytes) => self.data(bytes, mention),
            Value::Container(shape) => self.container(id, shape, mention, depth),
        }
    }

    fn data(&mut self, bytes: &[u8], mention: Mention) {
        self.out.push_str(r#"{"$data": ""#);
        STANDARD.encode_string(bytes, &mut self.out);
        self.out.push('"');
        if let Some(text) = data_text(bytes) {
            self.out.push_str(r#", "$value": "#);
            push_string(&mut self.out, text);
        }
        self.out.extend((mention == Mention::Plain).then_some('}'));
    }

    fn container(&mut self, id: Id, shape: Shape, mention: Mention, depth: usize) {
        match shape {
            Shape::Array | Shape::Set => self.out.push('['),
            Shape::Dictionary => self.out.push('{'),
            Shape::Entries => {
                self.out.push('{');
                if let Some(class) = self.graph.class(id) {
                    self.member("\"$class\": ", class, ", ");
                }
                self.out.push_str(r#""$entries": ["#);
            }
            Shape::Object => {
                self.out.push('{');
                if mention == Mention::Open {
                    self.new_line(depth + 1);
                }
                self.identity(id);
            }
        }
        if mention == Mention::Open {
            self.needs_comma = shape == Shape::Object;
        } else {
            self.out.push_str(self.closer(id));
        }
    }

    fn member(&mut self, before: &str, text: &str, after: &str) {
        self.out.push_str(before);
        push_string(&mut self.out, text);
        self.out.push_str(after);
    }

    fn identity(&mut self, id: Id) {
        self.member("\"$class\": ", self.graph.class(id).unwrap_or_default(), "");
        if let Some(summary) = self.graph.summary(id) {
            self.member(", \"$value\": ", &summary, "");
        }
    }

    /// The place is a path as jq's `getpath` takes it.
    fn pointer(&mut self, id: Id, mention: Mention) {
        self.out.push_str(r#"{"$ref": "#);
        if mention == Mention::Cut {
            self.out.push_str("null");
        } else {
            let (section, steps) = self.view.steps(id);
            self.out.push_str(&section.map_or(r#"["value""#.into(), |section| format!(r#"["deep", {section}"#)));
            steps.into_iter().for_each(|(parent, position)| self.step(parent, position));
            self.out.push(']');
        }
        if self.graph.value(id) == Value::Container(Shape::Object) {
            self.out.push_str(", ");
            self.identity(id);
        }
        self.out.push('}');
    }

    fn step(&mut self, parent: Id, position: usize) {
        let Edge { key, .. } = self.graph.edges(parent)[position];
        self.out.push_str(if self.graph.value(parent) == Value::Container(Shape::Entries) {
            r#", "$entries", "#
        } else {
            ", "
        });
        match self.graph.name(key) {
            Some(key) => self.push_key(parent, key),
            None => self.out.push_str(itoa::Buffer::new().format(position)),
        }
    }

    fn push_key(&mut self, parent: Id, key: &str) {
        if words::needs_escape(key) && self.graph.data(parent).is_none() {
            push_string(&mut self.out, &format!("${key}"));
        } else {
            push_string(&mut self.out, key);
        }
    }
}
