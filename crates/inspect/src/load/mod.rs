//! From bytes to a graph. Each loader gives Foundation's objects the keys of a keyed archive, so one pass folds them.

mod classes;
mod fold;
mod forks;
mod keyed;
mod nib;
mod packages;
mod resources;
mod typed_fields;
mod typedstream;

use docarc_archive::Form;
use docarc_archive::plist::Plist;
use docarc_codec::{Error, ErrorKind, Limits, Result, Source};
use docarc_forks::{Carrier, ResourceFork};
use docarc_package::{is_zip, ole};
use docarc_rtf::wrapper;
use rustc_hash::FxHashMap;

pub(crate) use keyed::{Keyed, UNREFERENCED, uid_of};

use crate::graph::{Damage, Edge, Graph, Id, Name, Shape, Value};
use crate::{archive_limits, from_archive, words};

const MOST_DAMAGE_REPORTS: usize = 100;
/// How deep archives inside data values are opened.
pub(crate) const DEEPEST_NESTING: usize = 8;

/// How to read an archive.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// Gives the table as it is stored: no reference is followed, nothing is folded, and no data is opened.
    pub raw: bool,
    /// Bounds on what the input may cost.
    pub limits: Limits,
}

/// What some bytes are, by their signature.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names say it")]
pub enum Kind {
    Plist(Form),
    Typedstream,
    Nib,
    Wrapper,
    Carrier,
    ResourceFork,
    Zip,
    Ole,
}

impl Kind {
    /// Tells the kinds that have a signature, at a cost that does not grow with the input.
    pub fn detect(bytes: &[u8]) -> Option<Self> {
        type Test = fn(&[u8]) -> bool;
        let signatures: [(Test, Self); 7] = [
            (typedstream::detect, Self::Typedstream),
            (nib::detect, Self::Nib),
            (wrapper::is_wrapper, Self::Wrapper),
            (is_zip, Self::Zip),
            (ole::is_ole, Self::Ole),
            (|bytes| Carrier::detect(bytes).is_some(), Self::Carrier),
            (ResourceFork::detect, Self::ResourceFork),
        ];
        let other = || signatures.iter().find(|(matches, _)| matches(bytes)).map(|&(_, kind)| kind);
        Form::detect(bytes).map(Self::Plist).or_else(other)
    }

    /// As [`detect`](Self::detect), with the text forms of property lists too.
    pub fn of(source: &Source) -> Option<Self> {
        let named = || source.has_extension(&["strings"]).then_some(Form::Strings);
        Self::detect(&source.bytes).or_else(|| Form::detect_any(&source.bytes).or_else(named).map(Self::Plist))
    }
}

impl Graph {
    /// Reads any archive or package. Damage gives what can be read: see [`damage`](Self::damage).
    pub fn read(source: &Source, options: &Options) -> Result<Self> {
        options.limits.check_input(source.bytes.len() as u64)?;
        let mut loader = Loader::new(options);
        let (root, format) = match (&source.members, Kind::of(source)) {
            (Some(members), _) => {
                (loader.parts(members.iter().map(|(name, bytes)| (name.as_str(), &**bytes)))?, "folder")
            }
            (None, Some(kind)) => loader.load(kind, &source.bytes)?,
            (None, None) => loader.with_sidecar(source)?.ok_or_else(|| {
                Error::unsupported("this is no archive, property list or package, and has no resource fork beside it")
                    .with_hint("`docarc info` describes documents")
            })?,
        };
        if !options.raw {
            loader.open_nested()?;
            loader.fold()?;
        }
        (loader.graph.root, loader.graph.format) = (root, format);
        Ok(loader.graph)
    }

    /// The graph of a list that is to be edited, with its data unopened, and for each of the list's values its id.
    pub(crate) fn of_plist(list: &Plist, options: &Options) -> Result<(Self, Vec<Id>)> {
        let mut loader = Loader::new(options);
        let (root, ids) = keyed::load(&mut loader, list)?;
        if !options.raw {
            loader.fold()?;
        }
        loader.graph.root = root;
        Ok((loader.graph, ids))
    }
}

struct Loader<'a> {
    graph: Graph,
    options: &'a Options,
    /// What the offsets of damage count from.
    part: Option<String>,
    /// For each name, the last container in which it was a key.
    key_owners: Vec<Id>,
    key_strings: FxHashMap<Name, Id>,
}

impl<'a> Loader<'a> {
    fn new(options: &'a Options) -> Self {
        Self { graph: Graph::new(), options, part: None, key_owners: Vec::new(), key_strings: FxHashMap::default() }
    }

    /// The top value, and the format's name.
    fn load(&mut self, kind: Kind, bytes: &[u8]) -> Result<(Id, &'static str)> {
        Ok(match kind {
            Kind::Plist(form) => return self.plist(bytes, form),
            Kind::Typedstream => (typedstream::load(self, bytes)?, "typedstream"),
            Kind::Nib => (nib::load(self, bytes)?, "nibarchive"),
            Kind::Wrapper => (self.wrapper(bytes)?, "file-wrapper"),
            Kind::Carrier => return self.carrier(bytes, None),
            Kind::ResourceFork => (self.resource_fork(bytes)?, "resource-fork"),
            Kind::Zip => (self.zip(bytes)?, "zip"),
            Kind::Ole => (self.ole(bytes)?, "ole"),
        })
    }

    fn plist(&mut self, bytes: &[u8], form: Form) -> Result<(Id, &'static str)> {
        let read = Plist::salvage_as(bytes, form, &archive_limits(&self.options.limits));
        let (list, damage) = read.map_err(from_archive)?;
        damage.iter().for_each(|error| self.report(error.offset(), error.message()));
        // `encoding_warning` looks only at the file itself.
        if let Some(warning) = self.part.as_ref().and_then(|_| form.encoding_warning(bytes)) {
            self.report(None, &warning);
        }
        let format = match (Keyed::of(&list).is_some(), form) {
            (true, Form::Binary) => "keyed-binary",
            (true, Form::Xml) => "keyed-xml",
            (true, Form::Json | Form::CompactJson) => "keyed-json",
            (_, Form::Binary) => "plist-binary",
            (_, Form::Xml) => "plist-xml",
            (_, Form::OpenStep) => "plist-openstep",
            (_, Form::Strings) => "plist-strings",
            _ => "plist-json",
        };
        Ok((keyed::load(self, &list)?.0, format))
    }

    /// Opens the archives inside data values, level by level. Together they may be a few times the size of the top one.
    fn open_nested(&mut self) -> Result<()> {
        let mut room = (self.graph.weight() + (1 << 20)).saturating_mul(4);
        let mut first = 0;
        for _ in 0..DEEPEST_NESTING {
            let level = self.graph.ids_from(first);
            first = self.graph.count();
            for id in level {
                let Some(bytes) = self.graph.data(id).filter(|bytes| bytes.len() <= room) else { continue };
                let Some(kind) = Kind::detect(bytes).filter(|kind| !matches!(kind, Kind::Zip | Kind::Ole)) else {
                    continue;
                };
                let (bytes, weight) = (bytes.to_vec(), self.graph.weight());
                self.part = Some(format!("an embedded archive of {} bytes", bytes.len()));
                match self.load(kind, &bytes) {
                    Ok((root, _)) => {
                        let edge = Edge { key: self.graph.intern(words::ARCHIVE), value: root };
                        self.graph.set_edges(id, &[edge])?;
                    }
                    Err(error) if error.kind() == ErrorKind::OverLimit => return Err(error),
                    Err(error) => self.report(None, &error.to_string()),
                }
                let growth = (self.graph.weight() - weight) / 16;
                room = room.saturating_sub(bytes.len().max(growth));
            }
        }
        self.part = None;
        Ok(())
    }

    fn report(&mut self, offset: Option<usize>, cause: &str) {
        if self.graph.damage.len() < MOST_DAMAGE_REPORTS {
            self.graph.damage.push(Damage { offset, part: self.part.clone(), cause: cause.to_owned() });
        }
    }

    fn add(&mut self, value: Value) -> Result<Id> {
        self.options.limits.check_objects(self.graph.count() as u64)?;
        self.graph.add(value)
    }

    /// Adds text that is UTF-8, or else is older than that.
    fn add_text(&mut self, bytes: &[u8]) -> Result<Id> {
        self.add(Value::String(&old_text(bytes)))
    }

    fn add_array(&mut self, items: &[Id]) -> Result<Id> {
        let id = self.add(Value::Container(Shape::Array))?;
        self.graph.set_edges(id, &items.iter().copied().map(Edge::item).collect::<Vec<_>>())?;
        Ok(id)
    }

    fn named(&mut self, fields: &[(&str, Id)]) -> Vec<Edge> {
        fields.iter().map(|&(key, value)| Edge { key: self.graph.intern(key), value }).collect()
    }

    fn add_dictionary(&mut self, fields: &[(&str, Id)]) -> Result<Id> {
        let (id, edges) = (self.add(Value::Null)?, self.named(fields));
        self.fill(id, Shape::Dictionary, &edges).map(|()| id)
    }

    /// Adds a dictionary of plain values, followed by some that have been added already.
    fn add_record(&mut self, plain: &[(&str, Value)], others: &[(&str, Id)]) -> Result<Id> {
        let added =
            plain.iter().filter(|(_, value)| *value != Value::Null).map(|&(key, value)| Ok((key, self.add(value)?)));
        let fields: Vec<_> = added.chain(others.iter().copied().map(Ok)).collect::<Result<_>>()?;
        self.add_dictionary(&fields)
    }

    /// Makes a dictionary or an object of these fields. Where a key repeats, it becomes a list of entries.
    fn fill(&mut self, id: Id, shape: Shape, fields: &[Edge]) -> Result<()> {
        self.key_owners.resize(self.graph.names().len(), Id::NULL);
        let is_distinct =
            fields.iter().all(|field| std::mem::replace(&mut self.key_owners[field.key.index()], id) != id);
        fields.iter().for_each(|field| self.key_owners[field.key.index()] = Id::NULL);
        if is_distinct {
            self.graph.set(id, Value::Container(shape))?;
            return self.graph.set_edges(id, fields);
        }
        let pair = |field: &Edge| Ok((self.string_of(field.key)?, field.value));
        let pairs: Vec<_> = fields.iter().map(pair).collect::<Result<_>>()?;
        self.fill_entries(id, &pairs)
    }

    /// A key as a value. Each is stored once, however long it is and however often it is asked for.
    fn string_of(&mut self, name: Name) -> Result<Id> {
        if let Some(&id) = self.key_strings.get(&name) {
            return Ok(id);
        }
        let text = self.graph.name(name).unwrap_or_default().to_owned();
        let id = self.add(Value::String(&text))?;
        self.key_strings.insert(name, id);
        Ok(id)
    }

    fn fill_entries(&mut self, id: Id, pairs: &[(Id, Id)]) -> Result<()> {
        let entry = |&(key, value)| self.add_dictionary(&[("key", key), ("value", value)]).map(Edge::item);
        let entries: Vec<Edge> = pairs.iter().map(entry).collect::<Result<_>>()?;
        self.graph.set(id, Value::Container(Shape::Entries))?;
        self.graph.set_edges(id, &entries)
    }
}

fn old_text(bytes: &[u8]) -> std::borrow::Cow<'_, str> {
    str::from_utf8(bytes).map_or_else(|_| docarc_forks::mac_roman(bytes), Into::into)
}

/// The double with the same shortest decimal form, so that a stored 0.1 does not show as 0.10000000149011612.
fn widen(real: f32) -> f64 {
    real.to_string().parse().unwrap_or(real.into())
}
