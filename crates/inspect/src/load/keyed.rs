//! Property lists, and the keyed archives that they hold.

use docarc_archive::plist::{self, Plist};
use docarc_codec::Result;
use rustc_hash::FxHashMap;

use super::Loader;
use crate::graph::{Edge, Id, Name, Shape, Value};

/// The key beside those of `$top` that lists objects to which nothing leads.
pub(crate) const UNREFERENCED: &str = "$unreferenced";
const NIL: &str = "$null";

/// The two parts of a keyed archive.
#[derive(Clone, Copy)]
pub(crate) struct Keyed {
    pub(crate) top: plist::Id,
    pub(crate) objects: plist::Id,
}

impl Keyed {
    pub(crate) fn of(list: &Plist) -> Option<Self> {
        let (top, objects) = (list.get(list.root(), "$top")?, list.get(list.root(), "$objects")?);
        let kinds = (list.value(top), list.value(objects));
        matches!(kinds, (plist::Value::Dictionary { .. }, plist::Value::Array(_))).then_some(Self { top, objects })
    }
}

/// The index that a value refers to, if it is a reference.
#[inline]
pub(crate) fn uid_of(list: &Plist, id: plist::Id) -> Option<u64> {
    match list.value(id) {
        plist::Value::Uid(uid) => Some(uid),
        // Some tools convert XML archives to binary without turning these back into UIDs.
        plist::Value::Dictionary { keys: &[key], values: &[value] } if list.string(key) == Some("CF$UID") => {
            if let plist::Value::Integer(uid) = list.value(value) {
                uid.try_into().ok()
            } else {
                None
            }
        }
        _ => None,
    }
}

/// Gives the top value, and for each of the list's values its id in the graph.
pub(super) fn load(loader: &mut Loader, list: &Plist) -> Result<(Id, Vec<Id>)> {
    let keyed = Keyed::of(list).filter(|_| !loader.options.raw);
    // An archive that is cut off may have lost its `$top`. Its objects are then all unreferenced.
    let is_array = |&id: &plist::Id| matches!(list.value(id), plist::Value::Array(_));
    let is_salvaged = !loader.options.raw && !loader.graph.damage.is_empty();
    let objects = keyed
        .map(|keyed| keyed.objects)
        .or_else(|| list.get(list.root(), "$objects").filter(|id| is_salvaged && is_array(id)));
    let mut reader = Reader {
        loader,
        list,
        objects: objects.map(|objects| list.children(objects)),
        ids: vec![Id::NULL; list.count()],
        names: vec![Name::NONE; list.count()],
        classes: FxHashMap::default(),
        pending: Vec::new(),
        edges: Vec::new(),
    };
    let root = match (keyed, objects) {
        (Some(keyed), _) => reader.node(keyed.top)?,
        (None, Some(_)) => reader.loader.add_dictionary(&[])?,
        (None, None) => reader.node(list.root())?,
    };
    reader.fill_pending()?;
    reader.add_unreferenced(root)?;
    Ok((root, reader.ids))
}

struct Reader<'a, 'options> {
    loader: &'a mut Loader<'options>,
    list: &'a Plist,
    /// Unless references are left as they are.
    objects: Option<&'a [plist::Id]>,
    ids: Vec<Id>,
    names: Vec<Name>,
    classes: FxHashMap<plist::Id, Option<(Name, Name)>>,
    /// Containers that have an id but no content yet.
    pending: Vec<plist::Id>,
    edges: Vec<Edge>,
}

impl Reader<'_, '_> {
    /// The value, or the object that it refers to.
    fn follow(&mut self, id: plist::Id) -> Result<Id> {
        let Some((objects, uid)) = self.objects.and_then(|objects| Some((objects, uid_of(self.list, id)?))) else {
            return self.node(id);
        };
        match usize::try_from(uid).ok().and_then(|uid| objects.get(uid)) {
            Some(&object) if uid == 0 && self.list.string(object) == Some(NIL) => Ok(Id::NULL),
            Some(&object) => self.node(object),
            None => {
                self.loader.report(None, &format!("a reference leads to object {uid}, which is not there"));
                self.loader.add(Value::Uid(uid))
            }
        }
    }

    fn node(&mut self, id: plist::Id) -> Result<Id> {
        if self.ids[id.index()] == Id::NULL {
            self.ids[id.index()] = self.loader.add(match self.list.value(id) {
                plist::Value::Null => return Ok(Id::NULL),
                plist::Value::Bool(value) => Value::Bool(value),
                plist::Value::Integer(value) => Value::Integer(value),
                plist::Value::Real(value) => Value::Real(value),
                plist::Value::Date(date) => Value::Date(date),
                plist::Value::String(text) => Value::String(text),
                plist::Value::Data(bytes) => Value::Data(bytes),
                plist::Value::Uid(uid) => Value::Uid(uid),
                container => {
                    self.pending.push(id);
                    Value::Container(if matches!(container, plist::Value::Set(_)) { Shape::Set } else { Shape::Array })
                }
            })?;
        }
        Ok(self.ids[id.index()])
    }

    fn fill_pending(&mut self) -> Result<()> {
        while let Some(id) = self.pending.pop() {
            let node = self.ids[id.index()];
            self.edges.clear();
            if let plist::Value::Dictionary { keys, values } = self.list.value(id) {
                self.fill_dictionary(node, keys, values)?;
                continue;
            }
            for &item in self.list.children(id) {
                let item = self.follow(item)?;
                self.edges.push(Edge::item(item));
            }
            self.loader.graph.set_edges(node, &self.edges)?;
        }
        Ok(())
    }

    fn fill_dictionary(&mut self, node: Id, keys: &[plist::Id], values: &[plist::Id]) -> Result<()> {
        if keys.iter().any(|&key| self.list.string(key).is_none()) {
            let pairs = keys.iter().zip(values).map(|(&key, &value)| Ok((self.follow(key)?, self.follow(value)?)));
            let pairs: Vec<_> = pairs.collect::<Result<_>>()?;
            return self.loader.fill_entries(node, &pairs);
        }
        let mut shape = Shape::Dictionary;
        for (&key, &value) in keys.iter().zip(values) {
            if let Some(class) = (self.list.string(key) == Some("$class")).then(|| self.class(value)).flatten() {
                self.loader.graph.set_class(node, class);
                shape = Shape::Object;
            } else {
                let edge = Edge { key: self.name(key), value: self.follow(value)? };
                self.edges.push(edge);
            }
        }
        self.loader.fill(node, shape, &self.edges)
    }

    fn name(&mut self, string: plist::Id) -> Name {
        if self.names[string.index()] == Name::NONE {
            self.names[string.index()] = self.loader.graph.intern(self.list.string(string).unwrap_or_default());
        }
        self.names[string.index()]
    }

    fn class(&mut self, reference: plist::Id) -> Option<(Name, Name)> {
        let list = self.list;
        let &descriptor = self.objects?.get(usize::try_from(uid_of(list, reference)?).ok()?)?;
        if let Some(&class) = self.classes.get(&descriptor) {
            return class;
        }
        let class = list.get(descriptor, "$classname").filter(|&name| list.string(name).is_some()).map(|name| {
            let ancestry = list.get(descriptor, "$classes").map_or(&[][..], |classes| list.children(classes));
            let name = self.name(name);
            self.loader.class(name, ancestry.iter().map(|&class| list.string(class).unwrap_or_default()))
        });
        self.classes.insert(descriptor, class);
        class
    }

    /// What an edit or damage has cut loose is still evidence.
    fn add_unreferenced(&mut self, top: Id) -> Result<()> {
        let (mut found, mut seen) = (Vec::new(), vec![false; self.list.count()]);
        for &object in self.objects.unwrap_or_default() {
            let is_content = || self.list.string(object) != Some(NIL) && self.list.get(object, "$classname").is_none();
            if self.ids[object.index()] == Id::NULL
                && !std::mem::replace(&mut seen[object.index()], true)
                && is_content()
            {
                found.push(self.node(object)?);
                self.fill_pending()?;
            }
        }
        found.retain(|&id| id != Id::NULL);
        if found.is_empty() || self.loader.graph.value(top) != Value::Container(Shape::Dictionary) {
            return Ok(());
        }
        let edge = Edge { key: self.loader.graph.intern(UNREFERENCED), value: self.loader.add_array(&found)? };
        let edges = [self.loader.graph.edges(top), &[edge]].concat();
        self.loader.fill(top, Shape::Dictionary, &edges)
    }
}
