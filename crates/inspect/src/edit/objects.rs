//! A keyed archive's table of objects, as an edit changes it. No object is renumbered.

use std::collections::HashMap;

use docarc_archive::plist::{Id, Plist, Value};
use docarc_archive::{Error, ErrorKind, Form, Result};

use crate::load::{Keyed, uid_of};

/// Bounds the recursion through a new value.
const DEEPEST_VALUE: usize = 128;

/// A list and its table. A plain property list has an empty table.
pub(super) struct Objects {
    pub(super) list: Plist,
    pub(super) table: Vec<Id>,
    form: Form,
    /// The numbers of objects that the edit cuts loose, to be used again. The last is used first.
    free: Vec<usize>,
    classes: HashMap<&'static str, Id>,
}

impl Objects {
    pub(super) fn new(list: Plist, keyed: Option<Keyed>, form: Form) -> Self {
        let table = keyed.map_or(Vec::new(), |keyed| list.children(keyed.objects).to_vec());
        Self { list, table, form, free: Vec::new(), classes: HashMap::new() }
    }

    /// Which objects these values lead to.
    pub(super) fn reached(&self, mut pending: Vec<Id>) -> Vec<bool> {
        let (mut reached, mut seen) = (vec![false; self.table.len()], vec![false; self.list.count()]);
        while let Some(id) = pending.pop() {
            if let Some(uid) = self.number(id) {
                pending.extend((!std::mem::replace(&mut reached[uid], true)).then_some(self.table[uid]));
            } else if !std::mem::replace(&mut seen[id.index()], true) {
                pending.extend(self.list.children(id));
            }
        }
        reached
    }

    /// The number of the object that a value refers to.
    pub(super) fn number(&self, id: Id) -> Option<usize> {
        usize::try_from(uid_of(&self.list, id)?).ok().filter(|&uid| uid < self.table.len())
    }

    /// Blanks these objects, so that what was removed cannot be read from the file. Classes stay.
    pub(super) fn release(&mut self, numbers: Vec<usize>, first: Option<usize>) -> Result<()> {
        self.free = numbers;
        self.free.retain(|&uid| uid > 0 && self.list.get(self.table[uid], "$classname").is_none());
        self.free.sort_by_key(|&uid| (Some(uid) == first, std::cmp::Reverse(uid)));
        for &uid in &self.free {
            self.table[uid] = self.list.add(Value::String("$null"))?;
        }
        Ok(())
    }

    fn allot(&mut self) -> usize {
        self.free.pop().unwrap_or_else(|| {
            self.table.push(self.list.root());
            self.table.len() - 1
        })
    }

    /// Adds a value as an object, with Foundation's classes for what needs one, and gives the reference to it.
    pub(super) fn archive(&mut self, from: &Plist, id: Id, depth: usize) -> Result<Id> {
        if depth > DEEPEST_VALUE {
            return Err(Error::new(ErrorKind::Limit, format!("the new value nests more than {DEEPEST_VALUE} deep")));
        }
        let uid = match from.value(id) {
            Value::Null => 0,
            Value::Uid(uid) if uid < self.table.len() as u64 => uid,
            Value::Uid(uid) => return Err(Error::new(ErrorKind::Invalid, format!("there is no object {uid}"))),
            _ => {
                let uid = self.allot();
                self.table[uid] = self.object(from, id, depth)?;
                uid as u64
            }
        };
        self.list.add(Value::Uid(uid))
    }

    fn object(&mut self, from: &Plist, id: Id, depth: usize) -> Result<Id> {
        let mut references = |items: &[Id]| {
            let items: Vec<Id> =
                items.iter().map(|&item| self.archive(from, item, depth + 1)).collect::<Result<_>>()?;
            self.list.add(Value::Array(&items))
        };
        let (class, fields) = match from.value(id) {
            Value::Array(items) => ("NSArray", vec![("NS.objects", references(items)?)]),
            Value::Set(items) => ("NSSet", vec![("NS.objects", references(items)?)]),
            Value::Dictionary { keys, values } => {
                ("NSDictionary", vec![("NS.keys", references(keys)?), ("NS.objects", references(values)?)])
            }
            Value::Date(date) => ("NSDate", vec![("NS.time", self.list.add(Value::Real(date.0))?)]),
            // The bare string would be read as nil, and XML has no way to write most control characters.
            Value::String(text) if text == "$null" || (self.form == Form::Xml && from.has_control_characters()) => {
                ("NSString", vec![("NS.bytes", self.list.add(Value::Data(text.as_bytes()))?)])
            }
            plain => return self.list.add(plain),
        };
        let class = self.class(class)?;
        self.dictionary(&[&fields[..], &[("$class", class)]].concat())
    }

    fn class(&mut self, name: &'static str) -> Result<Id> {
        if let Some(&reference) = self.classes.get(name) {
            return Ok(reference);
        }
        let is_it =
            |&object: &Id| self.list.get(object, "$classname").and_then(|id| self.list.string(id)) == Some(name);
        let uid = match self.table.iter().position(is_it) {
            Some(uid) => uid,
            None => {
                let names = [self.list.add(Value::String(name))?, self.list.add(Value::String("NSObject"))?];
                let (uid, ancestry) = (self.allot(), self.list.add(Value::Array(&names))?);
                self.table[uid] = self.dictionary(&[("$classname", names[0]), ("$classes", ancestry)])?;
                uid
            }
        };
        let reference = self.list.add(Value::Uid(uid as u64))?;
        self.classes.insert(name, reference);
        Ok(reference)
    }

    fn dictionary(&mut self, fields: &[(&str, Id)]) -> Result<Id> {
        let keys: Vec<Id> = fields.iter().map(|(key, _)| self.list.add(Value::String(key))).collect::<Result<_>>()?;
        self.list
            .add(Value::Dictionary { keys: &keys, values: &fields.iter().map(|&(_, value)| value).collect::<Vec<_>>() })
    }

    /// A copy of a container with one child replaced, added or removed.
    pub(super) fn splice(
        &mut self,
        container: Id,
        position: usize,
        removed: usize,
        added: Option<(Option<Id>, Id)>,
    ) -> Result<Id> {
        let spliced = |items: &[Id], item: Option<Id>| {
            [&items[..position], item.as_slice(), &items[position + removed..]].concat()
        };
        let value = added.map(|(_, value)| value);
        match self.list.value(container) {
            Value::Dictionary { keys, values } => {
                let key = added.and_then(|(key, _)| key.or(keys.get(position).copied()));
                let (keys, values) = (spliced(keys, key), spliced(values, value));
                self.list.add(Value::Dictionary { keys: &keys, values: &values })
            }
            Value::Set(items) => self.list.add(Value::Set(&spliced(items, value))),
            _ => self.list.add(Value::Array(&spliced(self.list.children(container), value))),
        }
    }

    /// Where a dictionary has a key.
    pub(super) fn position(&self, dictionary: Id, key: &str) -> Option<usize> {
        let Value::Dictionary { keys, .. } = self.list.value(dictionary) else { return None };
        keys.iter().rposition(|&id| self.list.string(id) == Some(key))
    }

    /// A copy of a dictionary with another value under a key, or none.
    pub(super) fn put(&mut self, dictionary: Id, key: &str, value: Option<Id>) -> Result<Id> {
        match self.position(dictionary, key) {
            Some(position) => self.splice(dictionary, position, 1, value.map(|value| (None, value))),
            None => {
                let (key, end) = (self.list.add(Value::String(key))?, self.list.children(dictionary).len() / 2);
                self.splice(dictionary, end, 0, value.map(|value| (Some(key), value)))
            }
        }
    }
}
