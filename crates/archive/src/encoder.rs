use std::collections::HashMap;

use rustc_hash::FxHashSet;

use crate::archive::{Archive, CLASS_KEY, NIL};
use crate::graph::Placement;
use crate::kept::Copies;
use crate::plist::{Id, Plist, Value, is_xml_text};
use crate::{Encode, Error, ErrorKind, Form, Graph, Kept, Limits, Result};

/// Equal strings up to this length share one object.
const MAX_SHARED_STRING_LEN: usize = 64;

/// A value that an [`Encoder`] has taken in. Encoding it again, with the same encoder, refers to the same object.
#[derive(Clone, Copy, Debug)]
pub struct Encoded(pub(crate) Stored);

#[derive(Clone, Copy, Debug)]
pub(crate) enum Stored {
    /// The object opted out: its key, or its place in a collection, is left out.
    Omitted,
    Nil,
    /// A number or a Boolean, which stands beside its key.
    InPlace(Id),
    Object(usize),
}

impl Encoded {
    /// The nil reference.
    pub const NIL: Self = Self(Stored::Nil);
}

/// The keys of the object that is being written.
#[derive(Debug, Default)]
struct Scope {
    keys: Vec<Id>,
    values: Vec<Id>,
    used: FxHashSet<Id>,
}

/// Writes a keyed archive. The same calls always give the same bytes.
///
/// [`finish`](Self::finish) takes the encoder, so nothing can be added to a finished archive:
///
/// ```compile_fail,E0382
/// # use docarc_archive::{Encoder, Form};
/// let mut encoder = Encoder::new();
/// let bytes = encoder.finish(Form::Binary);
/// encoder.put("late", &true);
/// ```
#[derive(Debug)]
pub struct Encoder<'g> {
    pub(crate) list: Plist,
    /// `$objects`. An entry is `None` from the first reference to it until it has been written.
    pub(crate) objects: Vec<Option<Id>>,
    pub(crate) copies: Copies,
    pub(crate) placement: Placement<'g>,
    pub(crate) limits: Limits,
    scope: Scope,
    spare_scopes: Vec<Scope>,
    depth: usize,
    names: HashMap<Box<str>, Id>,
    strings: HashMap<Box<str>, usize>,
    classes: HashMap<Vec<Id>, Id>,
}

impl Default for Encoder<'_> {
    fn default() -> Self {
        Self::new()
    }
}

impl<'g> Encoder<'g> {
    /// An empty archive.
    pub fn new() -> Self {
        Self {
            list: Plist::new(),
            objects: vec![None],
            copies: Copies::default(),
            placement: Placement::default(),
            limits: Limits::default(),
            scope: Scope::default(),
            spare_scopes: Vec::new(),
            depth: 0,
            names: HashMap::new(),
            strings: HashMap::new(),
            classes: HashMap::new(),
        }
    }

    /// An empty archive that takes [`Ref`](crate::Ref)s to the objects of a graph.
    pub fn with_graph(graph: &'g Graph) -> Self {
        Self { placement: Placement::new(graph), ..Self::new() }
    }

    /// Replaces the default limits.
    #[must_use]
    pub fn with_limits(self, limits: &Limits) -> Self {
        Self { limits: *limits, ..self }
    }

    /// Writes a value under a key of the current object, or of the archive's top level.
    ///
    /// A key that the object has already is a [`DuplicateKey`](ErrorKind::DuplicateKey) error, and keeps its value.
    pub fn put(&mut self, key: &str, value: &(impl Encode + ?Sized)) -> Result<()> {
        self.put_with(key, |encoder| value.encode(encoder))
    }

    /// Like [`put`](Self::put), but leaves out a value that equals its default.
    pub fn put_unless<T: Encode + PartialEq + ?Sized>(&mut self, key: &str, value: &T, default: &T) -> Result<()> {
        if value == default { Ok(()) } else { self.put(key, value) }
    }

    /// Stores bytes in the object itself, as `encodeBytes:length:forKey:` does. [`Data`](crate::Data) is an object.
    pub fn put_bytes(&mut self, key: &str, bytes: &[u8]) -> Result<()> {
        self.put_in_place(key, Value::Data(bytes))
    }

    /// Like [`put`](Self::put), with a function that encodes the value.
    pub fn put_with(&mut self, key: &str, encode: impl FnOnce(&mut Self) -> Result<Encoded>) -> Result<()> {
        let name = self.unused_key(key)?;
        match encode(self) {
            Ok(value) => self.put_encoded(name, value),
            Err(error) => Err(error.under(key)),
        }
    }

    /// Encodes an object whose keys `write` puts. `classes` is its class and then its superclasses; `NSObject` is
    /// implied.
    pub fn object(&mut self, classes: &[&str], write: impl FnOnce(&mut Self) -> Result<()>) -> Result<Encoded> {
        self.object_with(classes, &Kept::default(), write)
    }

    /// Like [`object`](Self::object), and writes back the class and the keys that were kept when it was decoded.
    pub fn object_with(
        &mut self,
        classes: &[&str],
        kept: &Kept,
        write: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<Encoded> {
        let uid = self.reserve_for(kept);
        self.define(uid, classes, kept, write)
    }

    /// Encodes an `NSArray`, with a function that encodes each item.
    pub fn array<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut encode: impl FnMut(&mut Self, T) -> Result<Encoded>,
    ) -> Result<Encoded> {
        self.array_with(|encoder| {
            let mut encoded = Vec::new();
            for (index, item) in items.into_iter().enumerate() {
                encoded.push(encode(encoder, item).map_err(|error| error.under(index))?);
            }
            Ok(encoded)
        })
    }

    /// Encodes an `NSArray`, with a function that encodes all its items.
    pub fn array_with(&mut self, encode: impl FnOnce(&mut Self) -> Result<Vec<Encoded>>) -> Result<Encoded> {
        self.object(&["NSArray"], |encoder| {
            let mut members = Vec::new();
            for item in encode(encoder)? {
                members.extend(encoder.member(item)?);
            }
            encoder.put_in_place("NS.objects", Value::Array(&members))
        })
    }

    /// Encodes an `NSDictionary`, with its entries in the order given.
    pub fn dictionary<K: Encode, V: Encode>(&mut self, entries: impl IntoIterator<Item = (K, V)>) -> Result<Encoded> {
        self.object(&["NSDictionary"], |encoder| {
            let mut members = (Vec::new(), Vec::new());
            for (key, value) in entries {
                let (key, value) = (key.encode(encoder)?, value.encode(encoder)?);
                members.extend(encoder.member(key)?.zip(encoder.member(value)?));
            }
            encoder.put_in_place("NS.keys", Value::Array(&members.0))?;
            encoder.put_in_place("NS.objects", Value::Array(&members.1))
        })
    }

    /// Closes the archive and gives its bytes.
    pub fn finish(mut self, form: Form) -> Result<Vec<u8>> {
        self.complete(form)?;
        self.list.write(form, &self.limits)
    }

    pub(crate) fn into_archive(mut self) -> Result<Archive> {
        self.complete(Form::Binary)?;
        Archive::new(self.list, &self.limits)
    }

    fn complete(&mut self, form: Form) -> Result<()> {
        while self.write_next_instance()? || self.write_next_copy()? {}
        if form == Form::Xml {
            self.wrap_control_characters()?;
        }
        // Besides entry 0, only an object whose encoding failed is still unwritten.
        let nil = self.name(NIL)?;
        let objects: Vec<Id> = self.objects.iter().map(|object| object.unwrap_or(nil)).collect();
        // `$top` comes before `$objects` so that a cut-off file still has it.
        let keys = [self.name("$version")?, self.name("$archiver")?, self.name("$top")?, self.name("$objects")?];
        let values = [
            self.list.add(Value::Integer(100_000))?,
            self.list.add(Value::String("NSKeyedArchiver"))?,
            self.list.add(Value::Dictionary { keys: &self.scope.keys, values: &self.scope.values })?,
            self.list.add(Value::Array(&objects))?,
        ];
        let root = self.list.add(Value::Dictionary { keys: &keys, values: &values })?;
        self.list.set_root(root);
        self.limits.check_objects(self.list.count())
    }

    /// XML 1.0 has no way to write most control characters, but an `NSString` can hold its text as data.
    fn wrap_control_characters(&mut self) -> Result<()> {
        for uid in 0..self.objects.len() {
            let text = self.objects[uid].and_then(|id| self.list.string(id));
            if let Some(text) = text.filter(|text| !is_xml_text(text)).map(str::to_owned) {
                let write = |encoder: &mut Self| encoder.put_in_place("NS.bytes", Value::Data(text.as_bytes()));
                self.define(uid, &["NSString"], &Kept::default(), write)?;
            }
        }
        Ok(())
    }

    pub(crate) fn reserve(&mut self) -> usize {
        self.objects.push(None);
        self.objects.len() - 1
    }

    /// Writes the object at a reserved index.
    pub(crate) fn define(
        &mut self,
        uid: usize,
        classes: &[&str],
        kept: &Kept,
        write: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<Encoded> {
        let outer = self.open_scope(classes, kept)?;
        let written = write(self);
        self.close_scope(outer, uid, kept, written)
    }

    fn open_scope(&mut self, classes: &[&str], kept: &Kept) -> Result<Scope> {
        self.limits.check_depth(self.depth + 1)?;
        let class = if kept.classes().next().is_some() { self.copy_class(kept)? } else { self.class(classes)? };
        let mut scope = self.spare_scopes.pop().unwrap_or_default();
        scope.keys.push(self.name(CLASS_KEY)?);
        scope.values.push(class);
        self.depth += 1;
        Ok(std::mem::replace(&mut self.scope, scope))
    }

    fn close_scope(&mut self, outer: Scope, uid: usize, kept: &Kept, written: Result<()>) -> Result<Encoded> {
        let written = written.and_then(|()| self.put_kept(kept));
        let mut scope = std::mem::replace(&mut self.scope, outer);
        self.depth -= 1;
        written?;
        self.objects[uid] = Some(self.list.add(Value::Dictionary { keys: &scope.keys, values: &scope.values })?);
        for key in scope.keys.drain(..) {
            scope.used.remove(&key);
        }
        scope.values.clear();
        self.spare_scopes.push(scope);
        Ok(Encoded(Stored::Object(uid)))
    }

    /// A reference to the descriptor of a class.
    fn class(&mut self, classes: &[&str]) -> Result<Id> {
        if classes.is_empty() {
            return Err(Error::new(ErrorKind::Invalid, "an object needs a class"));
        }
        let base = (classes.last() != Some(&"NSObject")).then_some(&"NSObject");
        let names = classes.iter().chain(base).map(|name| self.name(name)).collect::<Result<Vec<_>>>()?;
        if let Some(&reference) = self.classes.get(&names) {
            return Ok(reference);
        }
        let keys = [self.name("$classname")?, self.name("$classes")?];
        let values = [names[0], self.list.add(Value::Array(&names))?];
        let uid = self.add_object(Value::Dictionary { keys: &keys, values: &values })?;
        let reference = self.reference(uid)?;
        self.classes.insert(names, reference);
        Ok(reference)
    }

    /// The one string in the list for a key or a class name.
    pub(crate) fn name(&mut self, name: &str) -> Result<Id> {
        if let Some(&id) = self.names.get(name) {
            return Ok(id);
        }
        let id = self.list.add(Value::String(name))?;
        self.names.insert(name.into(), id);
        Ok(id)
    }

    fn unused_key(&mut self, key: &str) -> Result<Id> {
        let name = if key.starts_with('$') { self.name(&format!("${key}"))? } else { self.name(key)? };
        if self.has_key(name) {
            return Err(Error::new(ErrorKind::DuplicateKey, format!("the key {key:?} is written twice")));
        }
        Ok(name)
    }

    pub(crate) fn has_key(&self, name: Id) -> bool {
        self.scope.used.contains(&name)
    }

    pub(crate) fn push_entry(&mut self, name: Id, value: Id) {
        self.scope.used.insert(name);
        self.scope.keys.push(name);
        self.scope.values.push(value);
    }

    fn put_encoded(&mut self, name: Id, value: Encoded) -> Result<()> {
        let value = match value.0 {
            Stored::Omitted => return Ok(()),
            Stored::Nil => self.reference(0)?,
            Stored::InPlace(id) => id,
            Stored::Object(uid) => self.reference(uid)?,
        };
        self.push_entry(name, value);
        Ok(())
    }

    fn put_in_place(&mut self, key: &str, value: Value) -> Result<()> {
        self.put_with(key, |encoder| encoder.in_place(value))
    }

    /// A reference to a value as a collection's member, which is always an object.
    fn member(&mut self, value: Encoded) -> Result<Option<Id>> {
        let uid = match value.0 {
            Stored::Omitted => return Ok(None),
            Stored::Nil => return self.object(&["NSNull"], |_| Ok(())).and_then(|null| self.member(null)),
            Stored::InPlace(id) => {
                self.objects.push(Some(id));
                self.objects.len() - 1
            }
            Stored::Object(uid) => uid,
        };
        self.reference(uid).map(Some)
    }

    pub(crate) fn reference(&mut self, uid: usize) -> Result<Id> {
        self.list.add(Value::Uid(uid as u64))
    }

    pub(crate) fn in_place(&mut self, value: Value) -> Result<Encoded> {
        Ok(Encoded(Stored::InPlace(self.list.add(value)?)))
    }

    pub(crate) fn add_object(&mut self, value: Value) -> Result<usize> {
        self.objects.push(Some(self.list.add(value)?));
        Ok(self.objects.len() - 1)
    }

    pub(crate) fn string(&mut self, text: &str) -> Result<Encoded> {
        if text == NIL {
            // Bare, it would read back as nil.
            return self.object(&["NSString"], |encoder| encoder.put_in_place("NS.string", Value::String(text)));
        }
        let is_short = text.len() <= MAX_SHARED_STRING_LEN;
        if is_short && let Some(&uid) = self.strings.get(text) {
            return Ok(Encoded(Stored::Object(uid)));
        }
        let uid = self.add_object(Value::String(text))?;
        if is_short {
            self.strings.insert(text.into(), uid);
        }
        Ok(Encoded(Stored::Object(uid)))
    }
}
