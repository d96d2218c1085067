use std::collections::VecDeque;
use std::fmt;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::archive::{Archive, unescape_key};
use crate::error::missing_key;
use crate::plist::{Id, Value};
use crate::{Decode, Decoder, Encoder, Item, Result};

/// The part of an object that its reader did not know: further keys, and the name of a subclass.
///
/// [`Object::keep`](crate::Object::keep) makes one and [`Encoder::object_with`] writes it back, with everything that
/// its keys refer to, shared objects and cycles included. It is one pointer wide, is cheap to clone, and keeps the
/// archive that it came from in memory.
#[derive(Clone, Default)]
pub struct Kept(Option<Arc<Parts>>);

struct Parts {
    archive: Arc<Archive>,
    /// The object's index, if other objects may refer to it.
    origin: Option<usize>,
    /// The value of `$class`.
    class: Option<Id>,
    entries: Vec<(Id, Id)>,
}

impl Kept {
    pub(crate) fn new(
        archive: &Arc<Archive>,
        origin: Option<usize>,
        class: Option<Id>,
        entries: Vec<(Id, Id)>,
    ) -> Self {
        let is_needed = origin.is_some() || class.is_some() || !entries.is_empty();
        Self(is_needed.then(|| Arc::new(Parts { archive: Arc::clone(archive), origin, class, entries })))
    }

    /// Keeps the keys that `write` puts.
    pub fn from_keys(write: impl FnOnce(&mut Encoder) -> Result<()>) -> Result<Self> {
        let mut encoder = Encoder::new();
        write(&mut encoder)?;
        Ok(Decoder::without_graph(Arc::new(encoder.into_archive()?)).top().keep(""))
    }

    /// Whether the reader knew the class and every key.
    pub fn is_empty(&self) -> bool {
        self.content().is_none()
    }

    /// Whether several references led to the object. Even an empty `Kept` is then worth writing back, because it makes
    /// the references in other kept data lead to the object's new state.
    pub fn is_referred_to(&self) -> bool {
        self.0.as_ref().is_some_and(|parts| parts.origin.is_some())
    }

    /// The object's class and superclasses, if its reader took it for another class.
    pub fn classes(&self) -> impl Iterator<Item = &str> {
        self.0.iter().flat_map(|parts| parts.archive.classes(parts.class))
    }

    /// The kept keys.
    pub fn keys(&self) -> impl Iterator<Item = &str> {
        self.0.iter().flat_map(|parts| parts.named_entries().map(|(key, _)| unescape_key(key)))
    }

    /// Decodes the value of a kept key.
    pub fn get<T: for<'a> Decode<'a>>(&self, key: &str) -> Result<T> {
        let parts = self.content().ok_or_else(|| missing_key(key))?;
        let entry = parts.named_entries().find(|(name, _)| unescape_key(name) == key);
        let (_, value) = entry.ok_or_else(|| missing_key(key))?;
        let decoder = Decoder::without_graph(Arc::clone(&parts.archive));
        Item::top(&decoder).child(value).and_then(T::decode).map_err(|error| error.under(key))
    }

    fn content(&self) -> Option<&Parts> {
        self.0.as_deref().filter(|parts| parts.class.is_some() || !parts.entries.is_empty())
    }
}

impl Parts {
    fn named_entries(&self) -> impl Iterator<Item = (&str, Id)> {
        self.entries.iter().filter_map(|&(key, value)| Some((self.archive.list.string(key)?, value)))
    }

    fn roots(&self) -> impl Iterator<Item = Id> {
        self.class.into_iter().chain(self.entries.iter().flat_map(|&(key, value)| [key, value]))
    }
}

impl fmt::Debug for Kept {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Kept")
            .field("class", &self.classes().next())
            .field("keys", &Vec::from_iter(self.keys()))
            .finish()
    }
}

/// Compares the kept values and all that they refer to, however their archives number the objects.
impl PartialEq for Kept {
    fn eq(&self, other: &Self) -> bool {
        match (self.content(), other.content()) {
            (Some(left), Some(right)) => std::ptr::eq(left, right) || same_content(left, right),
            (left, right) => left.is_none() && right.is_none(),
        }
    }
}

impl Eq for Kept {}

fn same_content(left: &Parts, right: &Parts) -> bool {
    if left.roots().count() != right.roots().count() {
        return false;
    }
    let resolve = |archive: &Archive, id| archive.uid(id).and_then(|uid| archive.object(uid).ok()).unwrap_or(id);
    let mut compared = rustc_hash::FxHashSet::default();
    let mut pairs: Vec<(Id, Id)> = left.roots().zip(right.roots()).collect();
    while let Some((a, b)) = pairs.pop() {
        let (a, b) = (resolve(&left.archive, a), resolve(&right.archive, b));
        if !compared.insert((a, b)) {
            continue;
        }
        // Graphs of the same shape pair each value once. Others could pair every value with every other.
        if compared.len() > left.archive.list.links().len() + right.archive.list.links().len() {
            return false;
        }
        let (children_a, children_b) = (left.archive.list.children(a), right.archive.list.children(b));
        let alike = match (left.archive.list.value(a), right.archive.list.value(b)) {
            (Value::Array(_), Value::Array(_))
            | (Value::Set(_), Value::Set(_))
            | (Value::Dictionary { .. }, Value::Dictionary { .. }) => children_a.len() == children_b.len(),
            (Value::Real(a), Value::Real(b)) => a.to_bits() == b.to_bits(),
            (Value::Date(a), Value::Date(b)) => a.0.to_bits() == b.0.to_bits(),
            (a, b) => a == b,
        };
        if !alike {
            return false;
        }
        pairs.extend(children_a.iter().copied().zip(children_b.iter().copied()));
    }
    true
}

/// What an encoder has copied out of other archives, which it tells apart by address.
#[derive(Debug, Default)]
pub(crate) struct Copies {
    /// Holding the archives keeps their addresses from being used again.
    archives: FxHashMap<usize, Arc<Archive>>,
    values: FxHashMap<(usize, Id), Id>,
    /// Spares hashing a long key again for each object that has it.
    names: FxHashMap<(usize, Id), Id>,
    /// The new index of each object, and whether something has undertaken to write it.
    objects: FxHashMap<(usize, usize), (usize, bool)>,
    /// Objects are copied last, since their owner may yet write a newer state of them.
    waiting: VecDeque<(Arc<Archive>, usize)>,
}

impl Copies {
    fn address(&mut self, archive: &Arc<Archive>) -> usize {
        let address = Arc::as_ptr(archive).addr();
        self.archives.entry(address).or_insert_with(|| Arc::clone(archive));
        address
    }
}

impl Encoder<'_> {
    /// Adds kept keys to the current object, or to the top level. A key that has been written already is passed over.
    pub fn put_kept(&mut self, kept: &Kept) -> Result<()> {
        let Some(parts) = kept.content() else { return Ok(()) };
        let address = self.copies.address(&parts.archive);
        for &(key, value) in &parts.entries {
            let name = match self.copies.names.get(&(address, key)) {
                Some(&name) => name,
                None => self.name(parts.archive.list.string(key).unwrap_or_default())?,
            };
            self.copies.names.insert((address, key), name);
            if !self.has_key(name) {
                let value = self.copy_value(&parts.archive, value)?;
                self.push_entry(name, value);
            }
        }
        Ok(())
    }

    /// The index for an object. Kept references to the object that it was decoded from will lead to it.
    pub(crate) fn reserve_for(&mut self, kept: &Kept) -> usize {
        let Some((parts, origin)) = kept.0.as_deref().and_then(|parts| Some((parts, parts.origin?))) else {
            return self.reserve();
        };
        let key = (self.copies.address(&parts.archive), origin);
        let uid = match self.copies.objects.get(&key) {
            Some(&(_, true)) => return self.reserve(),
            Some(&(uid, false)) => uid,
            None => self.reserve(),
        };
        self.copies.objects.insert(key, (uid, true));
        uid
    }

    pub(crate) fn copy_class(&mut self, kept: &Kept) -> Result<Id> {
        match kept.content().and_then(|parts| Some((&parts.archive, parts.class?))) {
            Some((archive, class)) => self.copy_value(archive, class),
            None => self.reference(0),
        }
    }

    /// Copies one waiting object. Returns whether there was one.
    pub(crate) fn write_next_copy(&mut self) -> Result<bool> {
        let Some((archive, old_uid)) = self.copies.waiting.pop_front() else { return Ok(false) };
        let key = (self.copies.address(&archive), old_uid);
        if let Some((uid, taken @ false)) = self.copies.objects.get_mut(&key) {
            *taken = true;
            let uid = *uid;
            self.objects[uid] = Some(self.copy_value(&archive, archive.object(old_uid)?)?);
        }
        Ok(true)
    }

    /// The new index of an object of another archive. A reference that led nowhere becomes nil.
    fn copy_reference(&mut self, archive: &Arc<Archive>, old_uid: usize) -> usize {
        let Ok(object) = archive.object(old_uid) else { return 0 };
        if matches!(archive.list.value(object), Value::Null | Value::String(crate::archive::NIL)) {
            return 0;
        }
        if let Some(uid) = self.place_decoded(archive, old_uid) {
            return uid;
        }
        let key = (self.copies.address(archive), old_uid);
        if let Some(&(uid, _)) = self.copies.objects.get(&key) {
            return uid;
        }
        let uid = self.reserve();
        self.copies.objects.insert(key, (uid, false));
        self.copies.waiting.push_back((Arc::clone(archive), old_uid));
        uid
    }

    /// Copies a value and the values nested in it, children first.
    fn copy_value(&mut self, archive: &Arc<Archive>, root: Id) -> Result<Id> {
        let address = self.copies.address(archive);
        let mut steps = vec![(root, false)];
        while let Some((id, has_children_copied)) = steps.pop() {
            if self.copies.values.contains_key(&(address, id)) {
                continue;
            }
            let children = archive.list.children(id);
            let copy = if let Some(old_uid) = archive.uid(id) {
                let uid = self.copy_reference(archive, old_uid);
                self.reference(uid)?
            } else if has_children_copied || children.is_empty() {
                let children: Vec<Id> = children.iter().map(|&child| self.copies.values[&(address, child)]).collect();
                self.list.add_copy(&archive.list, id, &children)?
            } else {
                steps.push((id, true));
                steps.extend(children.iter().rev().map(|&child| (child, false)));
                continue;
            };
            self.copies.values.insert((address, id), copy);
        }
        Ok(self.copies.values[&(address, root)])
    }
}
