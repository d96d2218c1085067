//! Turns Foundation's objects into the plain values that they stand for. One with further fields stays an object.

use docarc_archive::Date;
use docarc_codec::Result;
use rustc_hash::FxHashMap;

use super::{Loader, old_text};
use crate::graph::{Edge, Id, Name, Shape, Value};

impl Loader<'_> {
    pub(super) fn fold(&mut self) -> Result<()> {
        let graph = &self.graph;
        let is_candidate = |&id: &Id| {
            graph.value(id) == Value::Container(Shape::Object)
                && graph.base_class(id).is_some_and(|base| base.starts_with("NS"))
        };
        let candidates: Vec<Id> = graph.ids_from(0).filter(is_candidate).collect();
        let mut folder = Folder { room: graph.weight() * 2, loader: self, names: FxHashMap::default() };
        // Strings come first, because they are the keys of dictionaries.
        candidates.iter().try_for_each(|&id| folder.scalar(id))?;
        candidates.iter().try_for_each(|&id| folder.collection(id))
    }
}

struct Folder<'a, 'options> {
    loader: &'a mut Loader<'options>,
    /// Objects can share their contents, and folding copies them. Past this many bytes, objects stay as they are.
    room: usize,
    names: FxHashMap<Id, Name>,
}

impl Folder<'_, '_> {
    fn afford(&mut self, bytes: usize) -> bool {
        self.room.checked_sub(bytes).map(|left| self.room = left).is_some()
    }

    fn scalar(&mut self, id: Id) -> Result<()> {
        let graph = &self.loader.graph;
        let &[Edge { key, value: field }] = graph.edges(id) else { return Ok(()) };
        let text;
        let value =
            match (graph.base_class(id).unwrap_or_default(), graph.name(key).unwrap_or_default(), graph.value(field)) {
                ("NSString", "NS.string", Value::String(_))
                | ("NSData", "NS.data" | "NS.bytes", Value::Data(_))
                | ("NSNumber", _, Value::Bool(_) | Value::Integer(_) | Value::Real(_)) => {
                    self.loader.graph.copy_content(id, field);
                    return Ok(());
                }
                ("NSString", "NS.bytes", Value::Data(bytes)) if bytes.len() <= self.room => {
                    self.room -= bytes.len();
                    text = old_text(bytes).into_owned();
                    Value::String(&text)
                }
                ("NSDate", "NS.time", _) if let Some(seconds) = graph.number(field) => Value::Date(Date(seconds)),
                _ => return Ok(()),
            };
        self.loader.graph.set(id, value)?;
        self.loader.graph.set_edges(id, &[])
    }

    fn collection(&mut self, id: Id) -> Result<()> {
        let graph = &self.loader.graph;
        let list = |key| graph.get(id, key).filter(|&list| graph.value(list) == Value::Container(Shape::Array));
        let (base, field_count) = (graph.base_class(id).unwrap_or_default(), graph.edges(id).len());
        match (base, field_count, list("NS.keys"), list("NS.objects")) {
            ("NSArray" | "NSSet" | "NSOrderedSet", 1, None, Some(items)) => {
                let shape = if base == "NSSet" { Shape::Set } else { Shape::Array };
                if self.afford(graph.edges(items).len() * 32) {
                    self.loader.graph.copy_content(id, items);
                    self.loader.graph.set(id, Value::Container(shape))?;
                }
            }
            ("NSDictionary", 2, Some(keys), Some(values)) => self.dictionary(id, keys, values)?,
            ("NSArray" | "NSSet" | "NSOrderedSet" | "NSDictionary", _, None, None) => self.numbered(id)?,
            _ => {}
        }
        Ok(())
    }

    fn dictionary(&mut self, id: Id, keys: Id, values: Id) -> Result<()> {
        let count = self.loader.graph.edges(keys).len();
        if count != self.loader.graph.edges(values).len() || !self.afford(count * 32) {
            return Ok(());
        }
        let graph = &self.loader.graph;
        let pairs: Vec<_> = graph.children(keys).zip(graph.children(values)).collect();
        self.fill_dictionary(id, &pairs)
    }

    fn fill_dictionary(&mut self, id: Id, pairs: &[(Id, Id)]) -> Result<()> {
        let fields = pairs.iter().map(|&(key, value)| Some(Edge { key: self.name(key)?, value }));
        match fields.collect::<Option<Vec<_>>>() {
            Some(fields) => self.loader.fill(id, Shape::Dictionary, &fields),
            None => self.loader.fill_entries(id, pairs),
        }
    }

    fn name(&mut self, key: Id) -> Option<Name> {
        if let Some(&name) = self.names.get(&key) {
            return Some(name);
        }
        self.afford(self.loader.graph.byte_len(key)).then_some(())?;
        let text = self.loader.graph.string(key)?.to_owned();
        Some(*self.names.entry(key).or_insert(self.loader.graph.intern(&text)))
    }

    /// Ordered sets, and old archives' other collections, have the keys `NS.object.0`, `NS.key.0` and so on.
    fn numbered(&mut self, id: Id) -> Result<()> {
        let graph = &self.loader.graph;
        let numbered = |prefix: &str| {
            let position = |(key, value): (&str, Id)| Some((key.strip_prefix(prefix)?.parse::<usize>().ok()?, value));
            let mut found: Vec<_> = graph.fields(id).filter_map(position).collect();
            found.sort_unstable();
            found
                .iter()
                .enumerate()
                .map_while(|(index, &(own, value))| (index == own).then_some(value))
                .collect::<Vec<_>>()
        };
        let (keys, values) = (numbered("NS.key."), numbered("NS.object."));
        let shape = match graph.base_class(id) {
            _ if keys.len() + values.len() != graph.edges(id).len() => return Ok(()),
            Some("NSDictionary") if keys.len() == values.len() => {
                return self.fill_dictionary(id, &keys.into_iter().zip(values).collect::<Vec<_>>());
            }
            Some("NSSet") if keys.is_empty() => Shape::Set,
            Some("NSArray" | "NSOrderedSet") if keys.is_empty() => Shape::Array,
            _ => return Ok(()),
        };
        self.loader.graph.set(id, Value::Container(shape))?;
        self.loader.graph.set_edges(id, &values.into_iter().map(Edge::item).collect::<Vec<_>>())
    }
}
