use std::any::Any;
use std::collections::{HashMap, VecDeque};
use std::fmt;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::archive::Archive;
use crate::encoder::Stored;
use crate::{Decode, Decoder, Encode, Encoded, Encoder, Error, ErrorKind, Item, Kept, Object, Result};

const CUSTOM_DATA_KEY: &str = "DACustomData";

/// A type whose values live in a [`Graph`], and so keep their identity in an archive.
pub trait Class: Any + Sized {
    /// The name of the class, and then those of its superclasses.
    const CLASSES: &[&str];

    /// Puts the object's keys. A subclass lets its superclass put its keys first.
    fn encode(&self, encoder: &mut Encoder) -> Result<()>;

    /// Makes an object from its keys. Those that it does not read are kept and written back.
    fn decode(object: &Object) -> Result<Self>;

    /// Whether the object takes part in archiving. If not, keys and collections that refer to it leave it out.
    fn is_archived(&self) -> bool {
        true
    }
}

/// [`Class`] without the parts that a trait object cannot have.
trait Instance: Any {
    fn classes(&self) -> &'static [&'static str];
    fn put_keys(&self, encoder: &mut Encoder) -> Result<()>;
    fn takes_part(&self) -> bool;
}

impl<T: Class> Instance for T {
    fn classes(&self) -> &'static [&'static str] {
        T::CLASSES
    }

    fn put_keys(&self, encoder: &mut Encoder) -> Result<()> {
        self.encode(encoder)
    }

    fn takes_part(&self) -> bool {
        self.is_archived()
    }
}

type Constructor = fn(&Object) -> Result<Box<dyn Instance>>;

/// The classes that a program knows.
#[derive(Clone, Debug, Default)]
pub struct Registry(HashMap<&'static str, Constructor>);

impl Registry {
    /// A registry without classes.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a class, in place of any other of that name.
    pub fn register<T: Class>(&mut self) -> &mut Self {
        if let Some(name) = T::CLASSES.first() {
            self.0.insert(name, |object| Ok(Box::new(T::decode(object)?)));
        }
        self
    }

    /// Decodes an object as the nearest registered class in its ancestry.
    fn decode(&self, object: &Object) -> Result<Entry> {
        let nearest = object.classes().find_map(|class| Some((class, self.0.get(class)?)));
        let instance = nearest.map(|(_, construct)| construct(object)).transpose()?;
        let custom_data = object.keep_key(CUSTOM_DATA_KEY);
        Ok(Entry { instance, custom_data, kept: object.keep(nearest.map_or("", |(class, _)| class)) })
    }
}

/// Refers to an object of a [`Graph`]. Two that are equal refer to the same object.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Ref(usize);

struct Entry {
    /// `None` if no class in the object's ancestry is registered.
    instance: Option<Box<dyn Instance>>,
    kept: Kept,
    custom_data: Kept,
}

/// Objects that refer to each other by [`Ref`], in any shape: shared, cyclic, or chained a million long.
///
/// The graph owns them side by side, so encoding, decoding and dropping it need no recursion and leak nothing.
#[derive(Default)]
pub struct Graph {
    entries: Vec<Entry>,
    /// The archive that the graph was decoded from, and the objects by their index there.
    source: Option<(Arc<Archive>, FxHashMap<usize, Ref>)>,
}

impl fmt::Debug for Graph {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_list().entries(self.refs().map(|object| self.class(object))).finish()
    }
}

fn foreign_ref() -> Error {
    Error::new(ErrorKind::Invalid, "a Ref is used without the graph that it belongs to")
}

impl Graph {
    /// A graph without objects.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds an object.
    pub fn add(&mut self, object: impl Class) -> Ref {
        let instance: Box<dyn Instance> = Box::new(object);
        self.entries.push(Entry { instance: Some(instance), kept: Kept::default(), custom_data: Kept::default() });
        Ref(self.entries.len() - 1)
    }

    /// Every object.
    pub fn refs(&self) -> impl ExactSizeIterator<Item = Ref> + use<> {
        (0..self.entries.len()).map(Ref)
    }

    /// The object, if it is a `T`.
    pub fn get<T: Class>(&self, object: Ref) -> Option<&T> {
        let instance: &dyn Any = self.entries.get(object.0)?.instance.as_deref()?;
        instance.downcast_ref()
    }

    /// The object, if it is a `T`.
    pub fn get_mut<T: Class>(&mut self, object: Ref) -> Option<&mut T> {
        let instance: &mut dyn Any = self.entries.get_mut(object.0)?.instance.as_deref_mut()?;
        instance.downcast_mut()
    }

    /// The class under which the object is archived, which may be an unregistered one.
    pub fn class(&self, object: Ref) -> Option<&str> {
        let entry = self.entries.get(object.0)?;
        entry.kept.classes().next().or_else(|| entry.instance.as_ref()?.classes().first().copied())
    }

    /// What the object's Rust type did not read, such as the data of an unregistered subclass.
    pub fn kept(&self, object: Ref) -> Option<&Kept> {
        self.entries.get(object.0).map(|entry| &entry.kept)
    }

    /// Attaches a value to an object, to be archived with it. Its class need not know.
    pub fn set_custom_data(&mut self, object: Ref, data: &(impl Encode + ?Sized)) -> Result<()> {
        let entry = self.entries.get_mut(object.0).ok_or_else(foreign_ref)?;
        entry.custom_data = Kept::from_keys(|encoder| encoder.put(CUSTOM_DATA_KEY, data))?;
        Ok(())
    }

    /// The value that is attached to an object, if any.
    pub fn custom_data<T: for<'a> Decode<'a>>(&self, object: Ref) -> Result<Option<T>> {
        let data = &self.entries.get(object.0).ok_or_else(foreign_ref)?.custom_data;
        if data.is_empty() { Ok(None) } else { data.get(CUSTOM_DATA_KEY) }
    }

    pub(crate) fn decode(decoder: &Decoder, registry: &Registry) -> Result<Self> {
        let mentioned = decoder.mentioned.as_ref().ok_or_else(foreign_ref)?;
        let top = decoder.top().item;
        let mut entries = Vec::new();
        // Decoding an object mentions further ones.
        let next_uid = |done: usize| mentioned.borrow().uids.get(done).copied();
        while let Some(uid) = next_uid(entries.len()) {
            let entry = top.follow(uid).and_then(|item| registry.decode(&item.object()?));
            entries.push(entry.map_err(|error| error.under(uid).under("$objects"))?);
        }
        Ok(Self { entries, source: Some((Arc::clone(&decoder.archive), mentioned.take().refs)) })
    }
}

/// The objects to which a decoder has handed out a `Ref`.
#[derive(Debug, Default)]
pub(crate) struct Mentioned {
    uids: Vec<usize>,
    refs: FxHashMap<usize, Ref>,
}

impl Decode<'_> for Ref {
    fn decode(item: Item) -> Result<Self> {
        let is_object = matches!(item.archive().list.value(item.id), crate::plist::Value::Dictionary { .. });
        let uid = item.uid().filter(|_| is_object).ok_or_else(|| item.mismatch("a reference to an object"))?;
        let Mentioned { uids, refs } = &mut *item.decoder.mentioned.as_ref().ok_or_else(foreign_ref)?.borrow_mut();
        Ok(*refs.entry(uid).or_insert_with(|| {
            uids.push(uid);
            Ref(uids.len() - 1)
        }))
    }
}

/// Where an encoder has placed the objects of its graph.
#[derive(Debug, Default)]
pub(crate) struct Placement<'g> {
    graph: Option<&'g Graph>,
    uids: FxHashMap<Ref, usize>,
    waiting: VecDeque<(Ref, usize)>,
}

impl<'g> Placement<'g> {
    pub(crate) fn new(graph: &'g Graph) -> Self {
        Self { graph: Some(graph), ..Self::default() }
    }

    fn entry(&self, object: Ref) -> Result<&'g Entry> {
        self.graph.and_then(|graph| graph.entries.get(object.0)).ok_or_else(foreign_ref)
    }
}

impl Encode for Ref {
    fn encode(&self, encoder: &mut Encoder) -> Result<Encoded> {
        Ok(Encoded(encoder.place(*self)?.map_or(Stored::Omitted, Stored::Object)))
    }
}

impl Encoder<'_> {
    /// The index of an object, which is written later. `None` if it opts out.
    fn place(&mut self, object: Ref) -> Result<Option<usize>> {
        if self.placement.entry(object)?.instance.as_ref().is_some_and(|instance| !instance.takes_part()) {
            return Ok(None);
        }
        if let Some(&uid) = self.placement.uids.get(&object) {
            return Ok(Some(uid));
        }
        let uid = self.reserve();
        self.placement.uids.insert(object, uid);
        self.placement.waiting.push_back((object, uid));
        Ok(Some(uid))
    }

    /// The index of the graph's object that was decoded from this one, if there is such an object.
    pub(crate) fn place_decoded(&mut self, archive: &Arc<Archive>, old_uid: usize) -> Option<usize> {
        let (_, refs) = self.placement.graph?.source.as_ref().filter(|(source, _)| Arc::ptr_eq(source, archive))?;
        Some(self.place(*refs.get(&old_uid)?).ok()?.unwrap_or(0))
    }

    /// Writes one waiting object. Returns whether there was one.
    pub(crate) fn write_next_instance(&mut self) -> Result<bool> {
        let Some((object, uid)) = self.placement.waiting.pop_front() else { return Ok(false) };
        let entry = self.placement.entry(object)?;
        let classes = entry.instance.as_ref().map_or(&["NSObject"][..], |instance| instance.classes());
        let written = self.define(uid, classes, &entry.kept, |encoder| {
            entry.instance.as_ref().map_or(Ok(()), |instance| instance.put_keys(encoder))?;
            encoder.put_kept(&entry.custom_data)
        });
        written.map(|_| true).map_err(|error| error.under(classes.first().unwrap_or(&"")))
    }
}
