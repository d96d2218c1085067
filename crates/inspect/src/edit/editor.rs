//! Changes one container as it is stored, and rebuilds those above it.

use docarc_archive::Form;
use docarc_archive::plist::{self, Plist};
use docarc_codec::{Error, Result};
use rustc_hash::FxHashMap;

use super::Change;
use super::objects::Objects;
use crate::from_archive;
use crate::graph::{Graph, Id, Shape, Value};
use crate::load::{Keyed, UNREFERENCED};

/// A change to one container, in the terms of `Vec::splice`.
struct Operation<'a> {
    position: usize,
    removed: usize,
    /// The key of a new entry.
    key: Option<&'a str>,
    value: Option<Plist>,
}

/// How a container's children are stored.
#[derive(Clone, Copy, PartialEq)]
enum Storage {
    /// As its own items or keys.
    Direct,
    /// In `NS.objects`, and perhaps `NS.keys`.
    Lists,
    /// Under `NS.object.0` and so on.
    Numbered,
}

pub(super) struct Editor<'a> {
    graph: &'a Graph,
    /// The stored value that each of the graph's values came from.
    sources: FxHashMap<Id, plist::Id>,
    keyed: Option<Keyed>,
    objects: Objects,
    /// The containers above `parent`, each with the position of the next.
    trail: Vec<(Id, usize)>,
    parent: Id,
}

fn cannot(cause: &str) -> Error {
    Error::unsupported(cause).with_hint("with --raw, a path goes through the stored table instead")
}

impl<'g> Editor<'g> {
    pub(super) fn new(
        graph: &'g Graph,
        ids: &[Id],
        (list, form): (Plist, Form),
        raw: bool,
        trail: Vec<(Id, usize)>,
        parent: Id,
    ) -> Self {
        let keyed = Keyed::of(&list).filter(|_| !raw);
        let sources = list.ids().filter(|id| ids[id.index()] != Id::NULL).map(|id| (ids[id.index()], id)).collect();
        Self { graph, sources, keyed, objects: Objects::new(list, keyed, form), trail, parent }
    }

    /// The list after a change to the parent's child that `step` names.
    pub(super) fn apply(mut self, step: &str, change: Change, missing: impl Fn() -> Error) -> Result<Plist> {
        let operation = self.operation(step, change, missing)?;
        self.perform(&operation).map(|()| self.objects.list)
    }

    fn operation<'a>(&self, step: &'a str, change: Change, missing: impl Fn() -> Error) -> Result<Operation<'a>> {
        let (graph, parent) = (self.graph, self.parent);
        let Value::Container(shape) = graph.value(parent) else { return Err(missing()) };
        let (has_keys, count) = (matches!(shape, Shape::Dictionary | Shape::Object), graph.edges(parent).len());
        if shape == Shape::Object && step == "$class" {
            return Err(cannot("an object's class is not one of its fields"));
        }
        let (position, removed, literal) = match (change, graph.position(parent, step)) {
            (Change::Remove, Some(position)) => (position, 1, None),
            (Change::Set(literal), Some(position)) => (position, 1, Some(literal)),
            (Change::Insert(_), Some(_)) if has_keys => {
                return Err(Error::unsupported(format!("the key {step:?} has a value already")));
            }
            (Change::Insert(literal), Some(position)) => (position, 0, Some(literal)),
            (Change::Set(literal) | Change::Insert(literal), None)
                if has_keys || step == "+" || step.parse() == Ok(count) =>
            {
                (count, 0, Some(literal))
            }
            _ => return Err(missing()),
        };
        let replaced = (removed > 0).then(|| graph.value(graph.edges(parent)[position].value));
        let value = literal.map(|literal| literal.parse(replaced)).transpose()?;
        Ok(Operation { position, removed, key: (has_keys && removed == 0).then_some(step), value })
    }

    fn storage(&self, id: Id) -> Result<(plist::Id, Storage)> {
        let &source =
            self.sources.get(&id).ok_or_else(|| cannot("this part of the archive is not stored as it is shown"))?;
        let storage = match self.graph.value(id) {
            Value::Container(Shape::Entries) => {
                return Err(cannot("the keys of this dictionary repeat, or are not strings"));
            }
            Value::Container(Shape::Object) => Storage::Direct,
            _ if self.graph.class(id).is_none() => Storage::Direct,
            _ if self.objects.position(source, "NS.objects").is_some() => Storage::Lists,
            _ => Storage::Numbered,
        };
        Ok((source, storage))
    }

    fn perform(&mut self, operation: &Operation) -> Result<()> {
        let stored = self.stored(self.parent, operation.position).filter(|_| operation.removed > 0);
        if self.keyed.is_some() && stored.is_some() {
            self.release(operation, stored)?;
        }
        let value = operation.value.as_ref().map(|value| self.encode(value, stored, operation.position)).transpose()?;
        let top = self.rebuild(operation.position, operation.removed, operation.key, value)?;
        self.finish(top).map_err(from_archive)
    }

    /// What a container stores for a child: the value, or a reference.
    fn stored(&self, parent: Id, position: usize) -> Option<plist::Id> {
        let (list, (source, storage)) = (&self.objects.list, self.storage(parent).ok()?);
        match (storage, self.graph.name(self.graph.edges(parent).get(position)?.key)) {
            (Storage::Direct, Some(key)) => list.get(source, key),
            (Storage::Direct, None) => list.children(source).get(position).copied(),
            (Storage::Lists, _) => list.children(self.list_under(source, "NS.objects")?).get(position).copied(),
            (Storage::Numbered, _) => list.get(source, &format!("NS.object.{position}")),
        }
    }

    fn list_under(&self, object: plist::Id, key: &str) -> Option<plist::Id> {
        let stored = self.objects.list.get(object, key)?;
        Some(self.objects.number(stored).map_or(stored, |uid| self.objects.table[uid]))
    }

    /// Tries the edit with nil for the new value, to learn which objects it cuts loose.
    fn release(&mut self, operation: &Operation, stored: Option<plist::Id>) -> Result<()> {
        let Some(keyed) = self.keyed else { return Ok(()) };
        let (table, before) = (self.objects.table.clone(), self.objects.reached(vec![keyed.top]));
        let nil = self.objects.list.add(plist::Value::Uid(0)).map_err(from_archive)?;
        let top = self.rebuild(operation.position, 1, None, operation.value.as_ref().map(|_| nil))?;
        let mut roots: Vec<_> =
            table.iter().zip(&before).filter(|(_, reached)| !**reached).map(|(&loose, _)| loose).collect();
        roots.push(top);
        for value in operation.value.iter() {
            let uids = value.ids().filter_map(|id| crate::load::uid_of(value, id));
            roots.extend(uids.filter_map(|uid| self.objects.list.add(plist::Value::Uid(uid)).ok()));
        }
        let after = self.objects.reached(roots);
        self.objects.table = table;
        let loose = (0..before.len()).filter(|&uid| before[uid] && !after[uid]).collect();
        let first = stored.and_then(|stored| self.objects.number(stored));
        self.objects.release(loose, first).map_err(from_archive)
    }

    /// What the parent is to store for a new value.
    fn encode(&mut self, value: &Plist, stored: Option<plist::Id>, position: usize) -> Result<plist::Id> {
        let new = value.value(value.root());
        let is_number = matches!(new, plist::Value::Bool(_) | plist::Value::Integer(_) | plist::Value::Real(_));
        let is_plain = is_number || matches!(new, plist::Value::String(_) | plist::Value::Data(_));
        // A decoder asks for a key either as an object or as a number or bytes, so the key keeps its kind.
        let in_place = match stored {
            Some(stored) => is_plain && crate::load::uid_of(&self.objects.list, stored).is_none(),
            None => is_number && self.graph.value(self.parent) == Value::Container(Shape::Object),
        };
        if self.keyed.is_none() || in_place {
            return self.objects.list.import(value).map_err(from_archive);
        }
        let replaced = stored.and_then(|_| self.sources.get(&self.graph.edges(self.parent)[position].value)).copied();
        let reference = self.objects.archive(value, value.root(), 0).map_err(from_archive)?;
        if let (Some(replaced), Some(uid), true) =
            (replaced, self.objects.number(reference), self.is_same_kind(position, new))
        {
            self.keep_class(replaced, uid).map_err(from_archive)?;
        }
        Ok(reference)
    }

    fn is_same_kind(&self, position: usize, new: plist::Value) -> bool {
        let Some(edge) = self.graph.edges(self.parent).get(position) else { return false };
        matches!(
            (self.graph.value(edge.value), new),
            (Value::String(_), plist::Value::String(_))
                | (Value::Data(_), plist::Value::Data(_))
                | (Value::Container(Shape::Array | Shape::Set), plist::Value::Array(_))
                | (Value::Container(Shape::Dictionary), plist::Value::Dictionary { .. })
        )
    }

    /// A mutable string or collection must stay one, or its program would fail on changing it.
    fn keep_class(&mut self, replaced: plist::Id, uid: usize) -> docarc_archive::Result<()> {
        let (new, objects) = (self.objects.table[uid], &mut self.objects);
        let Some(class) = objects.list.get(replaced, "$class") else { return Ok(()) };
        let has = |key| objects.position(replaced, key).is_some();
        objects.table[uid] = match objects.list.value(new) {
            plist::Value::String(_) if has("NS.string") => objects.put(replaced, "NS.string", Some(new))?,
            plist::Value::Data(_) if has("NS.data") => objects.put(replaced, "NS.data", Some(new))?,
            plist::Value::Dictionary { .. } if has("NS.objects") || has("NS.string") => {
                objects.put(new, "$class", Some(class))?
            }
            _ => new,
        };
        Ok(())
    }

    /// Changes the parent, and copies the containers above it up to the nearest object. Gives the new top.
    fn rebuild(
        &mut self,
        position: usize,
        removed: usize,
        key: Option<&str>,
        value: Option<plist::Id>,
    ) -> Result<plist::Id> {
        let mut new = self.change(self.parent, position, removed, key, value)?;
        for (parent, position) in self.trail.clone().into_iter().rev() {
            let number = self.stored(parent, position).and_then(|stored| self.objects.number(stored));
            if let (Some(uid), Some(keyed)) = (number, self.keyed) {
                self.objects.table[uid] = new;
                return Ok(keyed.top);
            }
            new = self.change(parent, position, 1, None, Some(new))?;
        }
        Ok(new)
    }

    /// A copy of one container's stored form, with the change.
    fn change(
        &mut self,
        id: Id,
        position: usize,
        removed: usize,
        key: Option<&str>,
        value: Option<plist::Id>,
    ) -> Result<plist::Id> {
        let (source, storage) = self.storage(id)?;
        let own_key = self.graph.edges(id).get(position).and_then(|edge| self.graph.name(edge.key));
        if own_key == Some(UNREFERENCED) && removed > 0 && self.objects.position(source, UNREFERENCED).is_none() {
            return Err(cannot("nothing refers to these objects, so they have no place to change"));
        }
        let changed = match (storage, key.or(own_key)) {
            (Storage::Direct, Some(key)) => self.objects.put(source, key, value),
            (Storage::Direct, None) => self.objects.splice(source, position, removed, value.map(|value| (None, value))),
            (Storage::Lists, _) => self.change_lists(source, position, removed, key, value),
            (Storage::Numbered, _) => self.change_numbered(id, source, (position, removed), key, value),
        };
        changed.map_err(from_archive)
    }

    fn archive_key(&mut self, key: Option<&str>) -> docarc_archive::Result<Option<plist::Id>> {
        let mut list = Plist::new();
        key.map(|key| list.add(plist::Value::String(key)).and_then(|id| self.objects.archive(&list, id, 0))).transpose()
    }

    fn change_lists(
        &mut self,
        mut object: plist::Id,
        position: usize,
        removed: usize,
        key: Option<&str>,
        value: Option<plist::Id>,
    ) -> docarc_archive::Result<plist::Id> {
        let keys = (removed == 0 || value.is_none()).then_some(("NS.keys", self.archive_key(key)?));
        for (name, item) in keys.into_iter().chain([("NS.objects", value)]) {
            if let Some(items) = self.list_under(object, name) {
                let items = self.objects.splice(items, position, removed, item.map(|item| (None, item)))?;
                object = self.objects.put(object, name, Some(items))?;
            }
        }
        Ok(object)
    }

    /// The items are listed afresh, because those after the change get new numbers.
    fn change_numbered(
        &mut self,
        id: Id,
        object: plist::Id,
        (position, removed): (usize, usize),
        key: Option<&str>,
        value: Option<plist::Id>,
    ) -> docarc_archive::Result<plist::Id> {
        let (key, list) = (self.archive_key(key)?, &mut self.objects.list);
        let plist::Value::Dictionary { keys, values } = list.value(object) else { return Ok(object) };
        let fields: FxHashMap<String, plist::Id> =
            keys.iter().filter_map(|&key| list.string(key)).map(str::to_owned).zip(values.iter().copied()).collect();
        let mut entries = Vec::from_iter(fields.get("$class").map(|&class| ("$class".to_owned(), class)));
        let has_keys = self.graph.value(id) == Value::Container(Shape::Dictionary);
        for (prefix, new) in has_keys.then_some(("NS.key.", key)).into_iter().chain([("NS.object.", value)]) {
            let mut items: Vec<_> = (0..).map_while(|index| fields.get(&format!("{prefix}{index}")).copied()).collect();
            if (new.is_some() || value.is_none()) && position + removed <= items.len() {
                items.splice(position..position + removed, new);
            }
            entries.extend(items.into_iter().enumerate().map(|(index, item)| (format!("{prefix}{index}"), item)));
        }
        let keys: Vec<_> =
            entries.iter().map(|(key, _)| list.add(plist::Value::String(key))).collect::<Result<_, _>>()?;
        list.add(plist::Value::Dictionary {
            keys: &keys,
            values: &entries.iter().map(|&(_, value)| value).collect::<Vec<_>>(),
        })
    }

    fn finish(&mut self, top: plist::Id) -> docarc_archive::Result<()> {
        let objects = &mut self.objects;
        let mut root = top;
        if self.keyed.is_some() {
            let table = objects.list.add(plist::Value::Array(&objects.table))?;
            root = objects.put(objects.list.root(), "$objects", Some(table))?;
            root = objects.put(root, "$top", Some(top))?;
        }
        objects.list.set_root(root);
        Ok(())
    }
}
