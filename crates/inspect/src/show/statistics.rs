//! What an archive is made of, by class and size.

use std::cmp::Reverse;
use std::fmt::Write;

use rustc_hash::FxHashMap;

use super::line::push_escaped;
use crate::graph::{Id, Shape, Value};
use crate::view::View;

/// What a number or a reference counts for.
const WORD: usize = 8;

impl View<'_> {
    fn kind(&self, id: Id) -> &str {
        self.graph.class(id).unwrap_or(match self.graph.value(id) {
            Value::Null => "(null)",
            Value::Bool(_) => "(boolean)",
            Value::Integer(_) => "(integer)",
            Value::Real(_) => "(real)",
            Value::Date(_) => "(date)",
            Value::String(_) => "(string)",
            Value::Data(_) => "(data)",
            Value::Uid(_) => "(UID)",
            Value::Container(Shape::Array) => "(array)",
            Value::Container(Shape::Set) => "(set)",
            Value::Container(_) => "(dictionary)",
        })
    }

    /// How many values each class has and how many bytes they hold, largest first: a table, or JSON.
    pub fn statistics(&self, as_json: bool) -> String {
        // By the name's address: names are interned, and may be long.
        let mut kinds = FxHashMap::<*const u8, (&str, usize, usize)>::default();
        for &id in &self.order {
            let (kind, own) = (self.kind(id), self.graph.byte_len(id) + WORD * self.graph.edges(id).len());
            let (_, count, bytes) = kinds.entry(kind.as_ptr()).or_insert((kind, 0, 0));
            *count += 1;
            *bytes += if self.graph.number(id).is_some() { WORD } else { own };
        }
        let mut rows: Vec<_> = kinds.into_values().collect();
        rows.sort_unstable_by_key(|&(kind, count, bytes)| (Reverse((bytes, count)), kind));
        if as_json {
            let rows = rows
                .iter()
                .map(|(kind, count, bytes)| serde_json::json!({"class": kind, "count": count, "bytes": bytes}));
            return format!("{:#}\n", rows.collect::<serde_json::Value>());
        }
        let total = ("in all", self.order.len(), rows.iter().map(|&(_, _, bytes)| bytes).sum());
        let mut out = format!("{:>9} {:>11}  class\n", "count", "bytes");
        for (kind, count, bytes) in rows.into_iter().chain([total]) {
            let _ = write!(out, "{count:>9} {bytes:>11}  ");
            push_escaped(&mut out, kind);
            out.push('\n');
        }
        out
    }
}
