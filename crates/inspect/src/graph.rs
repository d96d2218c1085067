//! The one graph that every kind of archive becomes. It is a flat table, so it may have cycles and any depth.

use std::fmt;

use docarc_archive::Date;
use docarc_codec::{Error, Result};
use indexmap::IndexSet;

/// A value's place in its [`Graph`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Id(u32);

impl Id {
    pub(crate) const NULL: Self = Self(0);

    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// An interned key or class name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Name(u32);

impl Name {
    pub(crate) const NONE: Self = Self(u32::MAX);

    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// An item of a list, or a field with its key.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Edge {
    pub(crate) key: Name,
    pub(crate) value: Id,
}

impl Edge {
    pub(crate) fn item(value: Id) -> Self {
        Self { key: Name::NONE, value }
    }
}

/// What a value with children is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    /// Items in order.
    Array,
    /// Items in no order.
    Set,
    /// Values under distinct string keys.
    Dictionary,
    /// A dictionary whose keys repeat or are not strings. Each item has a `key` and a `value`.
    Entries,
    /// An instance of a class, with its fields under distinct keys.
    Object,
}

/// One value.
#[derive(Clone, Copy, Debug, PartialEq)]
#[expect(missing_docs, reason = "the names say it")]
pub enum Value<'a> {
    Null,
    Bool(bool),
    Integer(i128),
    Real(f64),
    Date(Date),
    String(&'a str),
    /// Bytes. If they are an archive, its top is their one child.
    Data(&'a [u8]),
    /// A reference that is not followed: in a raw table, or to an object that is missing.
    Uid(u64),
    Container(Shape),
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Span {
    start: u32,
    len: u32,
}

impl Span {
    fn of<T>(self, items: &[T]) -> &[T] {
        &items[self.start as usize..][..self.len as usize]
    }
}

#[derive(Clone, Copy, Debug)]
enum Content {
    Null,
    Bool(bool),
    Integer(i64),
    WideInteger(usize),
    Real(f64),
    Date(f64),
    Uid(u64),
    String(Span),
    Data(Span),
    Container(Shape),
}

#[derive(Clone, Copy, Debug)]
struct Node {
    content: Content,
    edges: Span,
    class: Name,
    /// The nearest superclass that docarc knows, or else the class.
    base: Name,
}

/// A place where an archive is damaged.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Damage {
    /// In bytes from the start of the file, or of the part.
    pub offset: Option<usize>,
    /// The embedded archive or fork that the offset counts from, if it is not the file itself.
    pub part: Option<String>,
    /// What is wrong there.
    pub cause: String,
}

impl fmt::Display for Damage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.part.iter().try_for_each(|part| write!(f, "in {part}: "))?;
        self.offset.iter().try_for_each(|offset| write!(f, "byte {offset}: "))?;
        f.write_str(&self.cause)
    }
}

/// An archive's values.
#[derive(Clone, Debug)]
pub struct Graph {
    nodes: Vec<Node>,
    edges: Vec<Edge>,
    names: IndexSet<Box<str>>,
    text: String,
    data: Vec<u8>,
    wide: Vec<i128>,
    pub(crate) root: Id,
    pub(crate) format: &'static str,
    pub(crate) damage: Vec<Damage>,
}

fn narrow(size: usize) -> Result<u32> {
    let fitting = u32::try_from(size).ok().filter(|&size| size < u32::MAX);
    fitting.ok_or_else(|| Error::over_limit("the archive's content", "4 GiB"))
}

fn span(end: usize, len: usize) -> Result<Span> {
    narrow(end).map(|end| Span { start: end - len as u32, len: len as u32 })
}

impl Graph {
    /// The top value.
    pub fn root(&self) -> Id {
        self.root
    }

    /// The kind of archive, by its name in the JSON form.
    pub fn format(&self) -> &'static str {
        self.format
    }

    /// The first places where damage was found.
    pub fn damage(&self) -> &[Damage] {
        &self.damage
    }

    /// The value with this id.
    #[inline]
    pub fn value(&self, id: Id) -> Value<'_> {
        match self.nodes[id.index()].content {
            Content::Null => Value::Null,
            Content::Bool(value) => Value::Bool(value),
            Content::Integer(value) => Value::Integer(value.into()),
            Content::WideInteger(index) => Value::Integer(self.wide[index]),
            Content::Real(value) => Value::Real(value),
            Content::Date(seconds) => Value::Date(Date(seconds)),
            Content::Uid(uid) => Value::Uid(uid),
            Content::String(span) => Value::String(&self.text[span.start as usize..][..span.len as usize]),
            Content::Data(span) => Value::Data(span.of(&self.data)),
            Content::Container(shape) => Value::Container(shape),
        }
    }

    /// The class of an object, or of the Foundation object that a value was folded from.
    pub fn class(&self, id: Id) -> Option<&str> {
        self.name(self.nodes[id.index()].class)
    }

    /// The nearest class that docarc knows among an object's ancestors, without `Mutable`. Else its own class.
    pub fn base_class(&self, id: Id) -> Option<&str> {
        self.name(self.nodes[id.index()].base)
    }

    /// The items or fields in order.
    pub fn children(&self, id: Id) -> impl DoubleEndedIterator<Item = Id> + ExactSizeIterator + Clone {
        self.edges(id).iter().map(|edge| edge.value)
    }

    /// The item or field at a position.
    pub fn child(&self, id: Id, position: usize) -> Option<Id> {
        self.edges(id).get(position).map(|edge| edge.value)
    }

    /// The fields with their keys.
    pub fn fields(&self, id: Id) -> impl Iterator<Item = (&str, Id)> {
        self.edges(id).iter().map_while(|edge| Some((self.name(edge.key)?, edge.value)))
    }

    /// A field that is not null. Only the first fields are searched, so that a look costs little whatever the input.
    pub fn get(&self, id: Id, key: &str) -> Option<Id> {
        const SEARCHED: usize = 128;
        let (_, value) = self.fields(id).take(SEARCHED).find(|&(own, _)| own == key)?;
        (self.value(value) != Value::Null).then_some(value)
    }

    /// The text of a string.
    pub fn string(&self, id: Id) -> Option<&str> {
        if let Value::String(text) = self.value(id) { Some(text) } else { None }
    }

    /// The bytes of a data value.
    pub fn data(&self, id: Id) -> Option<&[u8]> {
        if let Value::Data(bytes) = self.value(id) { Some(bytes) } else { None }
    }

    /// Any number, or a truth value as 0 or 1.
    pub fn number(&self, id: Id) -> Option<f64> {
        match self.value(id) {
            Value::Bool(value) => Some(u8::from(value).into()),
            Value::Integer(value) => Some(value as f64),
            Value::Real(value) => Some(value),
            _ => None,
        }
    }

    /// A field that is a string.
    pub fn string_at(&self, id: Id, key: &str) -> Option<&str> {
        self.string(self.get(id, key)?)
    }

    /// A field that is a number.
    pub fn number_at(&self, id: Id, key: &str) -> Option<f64> {
        self.number(self.get(id, key)?)
    }

    /// The size in bytes against which outputs are measured.
    pub fn weight(&self) -> usize {
        self.edges.len() * 32 + self.text.len() + self.data.len()
    }

    #[inline]
    pub(crate) fn edges(&self, id: Id) -> &[Edge] {
        self.nodes[id.index()].edges.of(&self.edges)
    }

    #[inline]
    pub(crate) fn name(&self, name: Name) -> Option<&str> {
        self.names.get_index(name.index()).map(|name| &**name)
    }

    /// The length of a string or of data.
    pub(crate) fn byte_len(&self, id: Id) -> usize {
        match self.nodes[id.index()].content {
            Content::String(span) | Content::Data(span) => span.len as usize,
            _ => 0,
        }
    }

    pub(crate) fn count(&self) -> usize {
        self.nodes.len()
    }

    pub(crate) fn names(&self) -> impl ExactSizeIterator<Item = &str> {
        self.names.iter().map(|name| &**name)
    }

    pub(crate) fn ids_from(&self, first: usize) -> impl Iterator<Item = Id> + use<> {
        (first as u32..self.nodes.len() as u32).map(Id)
    }
}

/// What loaders use.
impl Graph {
    const EMPTY: Node =
        Node { content: Content::Null, edges: Span { start: 0, len: 0 }, class: Name::NONE, base: Name::NONE };

    pub(crate) fn new() -> Self {
        Self {
            nodes: vec![Self::EMPTY],
            edges: Vec::new(),
            names: IndexSet::new(),
            text: String::new(),
            data: Vec::new(),
            wide: Vec::new(),
            root: Id::NULL,
            format: "",
            damage: Vec::new(),
        }
    }

    pub(crate) fn intern(&mut self, name: &str) -> Name {
        let index = self.names.get_index_of(name).unwrap_or_else(|| self.names.insert_full(name.into()).0);
        Name(index as u32)
    }

    /// Adds a null, which can be referred to before it is [`set`](Self::set).
    pub(crate) fn reserve(&mut self) -> Result<Id> {
        let id = Id(narrow(self.nodes.len())?);
        self.nodes.push(Self::EMPTY);
        Ok(id)
    }

    pub(crate) fn add(&mut self, value: Value) -> Result<Id> {
        let id = self.reserve()?;
        self.set(id, value).map(|()| id)
    }

    pub(crate) fn set(&mut self, id: Id, value: Value) -> Result<()> {
        self.nodes[id.index()].content = match value {
            Value::Null => Content::Null,
            Value::Bool(value) => Content::Bool(value),
            Value::Integer(value) => i64::try_from(value).map(Content::Integer).unwrap_or_else(|_| {
                self.wide.push(value);
                Content::WideInteger(self.wide.len() - 1)
            }),
            Value::Real(value) => Content::Real(value),
            Value::Date(date) => Content::Date(date.0),
            Value::Uid(uid) => Content::Uid(uid),
            Value::String(text) => {
                self.text.push_str(text);
                Content::String(span(self.text.len(), text.len())?)
            }
            Value::Data(bytes) => {
                self.data.extend_from_slice(bytes);
                Content::Data(span(self.data.len(), bytes.len())?)
            }
            Value::Container(shape) => Content::Container(shape),
        };
        Ok(())
    }

    pub(crate) fn set_edges(&mut self, id: Id, edges: &[Edge]) -> Result<()> {
        self.edges.extend_from_slice(edges);
        self.nodes[id.index()].edges = span(self.edges.len(), edges.len())?;
        Ok(())
    }

    pub(crate) fn set_class(&mut self, id: Id, (class, base): (Name, Name)) {
        let node = &mut self.nodes[id.index()];
        (node.class, node.base) = (class, base);
    }

    /// Gives a value the content of another. It keeps its class.
    pub(crate) fn copy_content(&mut self, id: Id, from: Id) {
        let Node { class, base, .. } = self.nodes[id.index()];
        self.nodes[id.index()] = Node { class, base, ..self.nodes[from.index()] };
    }
}
