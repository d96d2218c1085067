use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;
use std::sync::Arc;

use crate::archive::{Archive, CLASS_KEY, unescape_key};
use crate::error::missing_key;
use crate::graph::Mentioned;
use crate::plist::{Id, Plist};
use crate::{Decode, Graph, Item, Kept, Limits, Registry, Result};

/// Reads a keyed archive. Values are decoded when they are asked for, in any order.
#[derive(Debug)]
pub struct Decoder {
    pub(crate) archive: Arc<Archive>,
    /// The objects that were decoded as a `Ref`. `None` where no graph will follow.
    pub(crate) mentioned: Option<RefCell<Mentioned>>,
    budget: Cell<usize>,
}

impl Decoder {
    /// Opens a binary or XML archive with the default [`Limits`].
    pub fn new(bytes: &[u8]) -> Result<Self> {
        let limits = Limits::default();
        Self::from_plist(Plist::read(bytes, &limits)?, &limits)
    }

    /// Opens a property list that has been read, or salvaged, already.
    pub fn from_plist(list: Plist, limits: &Limits) -> Result<Self> {
        Ok(Self { mentioned: Some(RefCell::default()), ..Self::without_graph(Arc::new(Archive::new(list, limits)?)) })
    }

    pub(crate) fn without_graph(archive: Arc<Archive>) -> Self {
        let budget = Cell::new(archive.limits.budget(archive.list.weight()));
        Self { archive, mentioned: None, budget }
    }

    /// The property list underneath.
    pub fn plist(&self) -> &Plist {
        &self.archive.list
    }

    /// The archive's top-level keys. Each call starts a new allowance of [`Limits::expansion`].
    pub fn top(&self) -> Object<'_> {
        self.budget.set(self.archive.limits.budget(self.archive.list.weight()));
        Object::new(Item::top(self))
    }

    /// Decodes a top-level value. See [`Object::get`].
    pub fn get<'a, T: Decode<'a>>(&'a self, key: &str) -> Result<T> {
        self.top().get(key)
    }

    /// Decodes a top-level value that may be absent. See [`Object::get_or`].
    pub fn get_or<'a, T: Decode<'a>>(&'a self, key: &str, default: T) -> Result<T> {
        self.top().get_or(key, default)
    }

    /// Builds the objects behind every [`Ref`](crate::Ref) decoded so far, and all that they refer to.
    pub fn into_graph(self, registry: &Registry) -> Result<Graph> {
        Graph::decode(&self, registry)
    }

    #[inline]
    pub(crate) fn spend(&self, weight: usize) -> Result<()> {
        let left = self.budget.get().checked_sub(weight).ok_or_else(|| self.archive.limits.over_expansion())?;
        self.budget.set(left);
        Ok(())
    }
}

/// The keys of one archived object. It notes which were read, so that the rest can be [kept](Self::keep).
#[derive(Debug)]
pub struct Object<'a> {
    pub(crate) item: Item<'a>,
    keys: &'a [Id],
    values: &'a [Id],
    /// One bit for each of the first 64 keys, which spares nearly every object an allocation.
    read_bits: Cell<u64>,
    read_later: RefCell<BTreeSet<usize>>,
}

impl<'a> Object<'a> {
    /// The item must be a dictionary of the property list.
    pub(crate) fn new(item: Item<'a>) -> Self {
        let children = item.archive().list.children(item.id);
        let (keys, values) = children.split_at(children.len() / 2);
        Self { item, keys, values, read_bits: Cell::new(0), read_later: RefCell::default() }
    }

    /// The object's class, and then its superclasses.
    pub fn classes(&self) -> impl Iterator<Item = &'a str> + Clone + use<'a> {
        self.item.archive().classes(self.class_value())
    }

    /// Whether the object is of this class, or of one of its subclasses.
    pub fn is_a(&self, class: &str) -> bool {
        self.classes().any(|name| name == class)
    }

    /// The keys, in the order of the file.
    pub fn keys(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        self.fields().map(|(_, key, _)| key)
    }

    /// Every key with its value. They do not count as read.
    pub fn entries(&self) -> impl Iterator<Item = Result<(&'a str, Item<'a>)>> + use<'a> {
        let item = self.item;
        self.fields().map(move |(_, key, value)| Ok((key, item.child(value).map_err(|error| error.under(key))?)))
    }

    /// Whether the key is there.
    pub fn contains(&self, key: &str) -> bool {
        self.position(key).is_some()
    }

    /// Decodes the value of a key, or fails with [`MissingKey`](crate::ErrorKind::MissingKey).
    pub fn get<T: Decode<'a>>(&self, key: &str) -> Result<T> {
        self.get_with(key, T::decode)?.ok_or_else(|| missing_key(key))
    }

    /// Decodes the value of a key, or gives the default if the key is absent. A bad value is still an error.
    pub fn get_or<T: Decode<'a>>(&self, key: &str, default: T) -> Result<T> {
        Ok(self.get_with(key, T::decode)?.unwrap_or(default))
    }

    /// Like [`get_or`](Self::get_or), with the type's own default.
    pub fn get_or_default<T: Decode<'a> + Default>(&self, key: &str) -> Result<T> {
        Ok(self.get_with(key, T::decode)?.unwrap_or_default())
    }

    /// Decodes the value of a key with a function. `None` means that the key is absent.
    pub fn get_with<T>(&self, key: &str, decode: impl FnOnce(Item<'a>) -> Result<T>) -> Result<Option<T>> {
        let Some(index) = self.position(key) else { return Ok(None) };
        self.set_read(index, true);
        match self.item.child(self.values[index]).and_then(decode) {
            Ok(value) => Ok(Some(value)),
            Err(error) => Err(error.under(key)),
        }
    }

    /// Counts a key as unread again, so that a value which turned out not to be understood is kept.
    pub fn leave(&self, key: &str) {
        if let Some(index) = self.position(key) {
            self.set_read(index, false);
        }
    }

    /// Takes the keys that were not read, and the object's class unless it is `known_class`.
    ///
    /// [`Encoder::object_with`](crate::Encoder::object_with) writes them back.
    pub fn keep(&self, known_class: &str) -> Kept {
        let archive = &self.item.decoder.archive;
        let class = self.class_value().filter(|_| self.classes().next().is_some_and(|name| name != known_class));
        let mut unread: Vec<_> = self.fields().filter(|&(index, ..)| !self.is_read(index)).collect();
        if !unread.is_empty() {
            // A key that stands twice is read at its last place. The value before it must not come back instead.
            let read: BTreeSet<_> = self.fields().filter(|field| self.is_read(field.0)).map(|field| field.1).collect();
            unread.retain(|(_, name, _)| !read.contains(name));
        }
        let entries = unread.into_iter().map(|(index, _, value)| (self.keys[index], value)).collect();
        Kept::new(archive, self.item.uid().filter(|&uid| archive.is_shared(uid)), class, entries)
    }

    /// Takes one key, which then counts as read.
    pub(crate) fn keep_key(&self, key: &str) -> Kept {
        let entry = self.position(key).inspect(|&index| self.set_read(index, true));
        let entries = Vec::from_iter(entry.map(|index| (self.keys[index], self.values[index])));
        Kept::new(&self.item.decoder.archive, None, None, entries)
    }

    /// The stored value of a key, without following a reference.
    pub(crate) fn stored(&self, key: &str) -> Option<Id> {
        self.position(key).map(|index| self.values[index])
    }

    pub(crate) fn fields(&self) -> impl Iterator<Item = (usize, &'a str, Id)> + use<'a> {
        let list = &self.item.archive().list;
        self.keys.iter().zip(self.values).enumerate().filter_map(|(index, (&key, &value))| {
            Some((index, unescape_key(list.string(key).filter(|&key| key != CLASS_KEY)?), value))
        })
    }

    fn class_value(&self) -> Option<Id> {
        self.item.archive().list.get(self.item.id, CLASS_KEY)
    }

    fn position(&self, key: &str) -> Option<usize> {
        if key.starts_with('$') {
            return self.fields().filter(|&(_, name, _)| name == key).last().map(|(index, ..)| index);
        }
        let list = &self.item.archive().list;
        self.keys.iter().rposition(|&id| list.string(id) == Some(key))
    }

    fn set_read(&self, index: usize, read: bool) {
        if index < 64 {
            self.read_bits.update(|bits| bits & !(1 << index) | u64::from(read) << index);
        } else if read {
            self.read_later.borrow_mut().insert(index);
        } else {
            self.read_later.borrow_mut().remove(&index);
        }
    }

    fn is_read(&self, index: usize) -> bool {
        if index < 64 { self.read_bits.get() >> index & 1 == 1 } else { self.read_later.borrow().contains(&index) }
    }
}
