//! Property lists, binary, XML, OpenStep and JSON, held in one flat table.
//!
//! A container holds the [`Id`]s of its children, so a value that the file shares is stored once, and nothing here
//! recurses. A [`Plist`] never has a cycle, but it can be very deep, and can stand for billions of values once its
//! shared parts are copied out: code that walks one needs a stack of its own and a set of visited ids.
//!
//! Values never change. To edit a list, add the new value and new copies of the containers above it. Writers leave
//! out whatever the root no longer leads to.
//!
//! ```
//! use docarc_archive::plist::{Plist, Value};
//! use docarc_archive::{Form, Limits};
//!
//! let limits = Limits::default();
//! let mut list = Plist::read(b"<plist><dict><key>copies</key><integer>1</integer></dict></plist>", &limits)?;
//!
//! let Value::Dictionary { keys, .. } = list.value(list.root()) else { unreachable!() };
//! let keys = keys.to_vec();
//! let three = list.add(Value::Integer(3))?;
//! let root = list.add(Value::Dictionary { keys: &keys, values: &[three] })?;
//! list.set_root(root);
//!
//! let list = Plist::read(&list.write(Form::Binary, &limits)?, &limits)?;
//! assert_eq!(list.get(list.root(), "copies").map(|id| list.value(id)), Some(Value::Integer(3)));
//! # Ok::<(), docarc_archive::Error>(())
//! ```

mod form;
mod input;
mod read_binary;
mod read_json;
mod read_openstep;
mod read_xml;
mod rewrite;
mod write_binary;
mod write_json;
mod write_openstep;
mod write_xml;

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::limits::VALUE_WEIGHT;
use crate::{Date, Error, ErrorKind, Limits, Result};

pub use form::Form;
use input::{Input, Places};
pub(crate) use write_xml::is_xml_text;

/// The place of a value in its [`Plist`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Id(u32);

impl Id {
    /// A number below [`Plist::count`], for side tables.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// One value of a [`Plist`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Value<'a> {
    /// The binary form's null. [`Plist::salvage`] also puts it in place of what it cannot read.
    Null,
    /// True or false.
    Bool(bool),
    /// A whole number. Apple's programs keep to the range of `i64` and `u64` together.
    Integer(i128),
    /// A floating-point number.
    Real(f64),
    /// An instant.
    Date(Date),
    /// Text. Half a surrogate pair shows as U+FFFD, but is written back to the binary form as it was.
    String(&'a str),
    /// Bytes.
    Data(&'a [u8]),
    /// An index into a keyed archive's `$objects`. In XML it is a dictionary with the one key `CF$UID`.
    Uid(u64),
    /// Values in order.
    Array(&'a [Id]),
    /// The binary form's set.
    Set(&'a [Id]),
    /// Keys and values, in the order of the file.
    Dictionary {
        /// The keys. They are strings, except in unusual binary files.
        keys: &'a [Id],
        /// One value for each key.
        values: &'a [Id],
    },
}

#[derive(Clone, Copy, Debug)]
struct Span {
    start: u32,
    end: u32,
}

impl Span {
    fn new(start: usize, end: usize) -> Result<Self> {
        Ok(Self { start: narrow(start)?, end: narrow(end)? })
    }

    fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

fn narrow(size: usize) -> Result<u32> {
    u32::try_from(size).map_err(|_| Error::new(ErrorKind::Limit, "a property list cannot hold more than 4 GiB"))
}

#[derive(Clone, Copy, Debug)]
enum Node {
    Null,
    Bool(bool),
    Integer(i64),
    /// An index into `Plist::wide`, which keeps every node at 16 bytes.
    WideInteger(usize),
    Real(f64),
    Date(f64),
    Uid(u64),
    String(Span),
    Data(Span),
    Array(Span),
    Set(Span),
    /// All the keys, then all the values.
    Dictionary(Span),
}

/// A property list. Methods that take an [`Id`] of another list may panic.
#[derive(Clone, Debug)]
pub struct Plist {
    nodes: Vec<Node>,
    links: Vec<Id>,
    text: String,
    data: Vec<u8>,
    wide: Vec<i128>,
    /// The big-endian UTF-16 of strings that are not valid Unicode.
    ill_formed: FxHashMap<Id, Box<[u8]>>,
    root: Id,
}

impl Default for Plist {
    fn default() -> Self {
        Self::new()
    }
}

impl Plist {
    const NULL: Id = Id(0);

    /// A list whose root is null.
    pub fn new() -> Self {
        Self {
            nodes: vec![Node::Null],
            links: Vec::new(),
            text: String::new(),
            data: Vec::new(),
            wide: Vec::new(),
            ill_formed: FxHashMap::default(),
            root: Self::NULL,
        }
    }

    /// Reads the binary or the XML form. Any damage is an error that names its offset.
    pub fn read(bytes: &[u8], limits: &Limits) -> Result<Self> {
        let (list, damage) = Self::salvage(bytes, limits)?;
        damage.into_iter().next().map_or(Ok(list), Err)
    }

    /// Reads what it can, even from a file that is cut off, and lists the first places where it found damage.
    pub fn salvage(bytes: &[u8], limits: &Limits) -> Result<(Self, Vec<Error>)> {
        let form =
            Form::detect(bytes).ok_or_else(|| Error::malformed("this is not a binary or XML property list").at(0));
        Self::salvage_as(bytes, form?, limits)
    }

    /// As [`salvage`](Self::salvage), for any form. [`Form::detect_any`] tells which.
    pub fn salvage_as(bytes: &[u8], form: Form, limits: &Limits) -> Result<(Self, Vec<Error>)> {
        let places = &mut Places(None);
        match form {
            Form::Binary => read_binary::read(bytes, limits),
            Form::Xml => read_xml::read(&Input::decode(bytes), limits, places),
            Form::OpenStep | Form::Strings => read_openstep::read(&Input::decode_old(bytes), form, limits, places),
            Form::Json | Form::CompactJson => read_json::read(&Input::decode(bytes), limits),
        }
    }

    /// Writes everything that the root leads to. The same list always gives the same bytes.
    pub fn write(&self, form: Form, limits: &Limits) -> Result<Vec<u8>> {
        match form {
            Form::Binary => Ok(write_binary::write(self)),
            Form::Xml => write_xml::write(self, limits),
            Form::OpenStep | Form::Strings => write_openstep::write(self, form, limits),
            Form::Json | Form::CompactJson => write_json::write(self, form == Form::Json, limits),
        }
    }

    /// Writes a list that was read from `original` and then edited. In XML, OpenStep and `.strings` files, only the
    /// text of what has changed is replaced, so comments, layout and encoding stay.
    pub fn rewrite(&self, original: &[u8], form: Form, limits: &Limits) -> Result<Vec<u8>> {
        rewrite::patch(self, original, form, limits).map_or_else(|| self.write(form, limits), Ok)
    }

    /// Whether a string has a control character. XML gets it as a reference, which only lenient parsers accept.
    pub fn has_control_characters(&self) -> bool {
        !is_xml_text(&self.text)
    }

    /// Puts the keys of every dictionary in order.
    pub fn sort_keys(&mut self) {
        for index in 0..self.nodes.len() {
            let Node::Dictionary(span) = self.nodes[index] else { continue };
            let (keys, values) = self.links[span.range()].split_at(span.range().len() / 2);
            let mut entries: Vec<(Id, Id)> = keys.iter().copied().zip(values.iter().copied()).collect();
            entries.sort_by_key(|&(key, _)| self.string(key));
            let (keys, values): (Vec<Id>, Vec<Id>) = entries.into_iter().unzip();
            self.links[span.range()].copy_from_slice(&[keys, values].concat());
        }
    }

    /// Copies in everything that another list's root leads to, and gives the copy of that root.
    pub fn import(&mut self, from: &Self) -> Result<Id> {
        let mut copies: Vec<Option<Id>> = vec![None; from.count()];
        let mut stack = vec![(from.root, false)];
        while let Some((id, has_children)) = stack.pop() {
            if has_children {
                let children: Vec<Id> = from.children(id).iter().filter_map(|child| copies[child.index()]).collect();
                copies[id.index()] = Some(self.add_copy(from, id, &children)?);
            } else if copies[id.index()].is_none() {
                stack.push((id, true));
                stack.extend(from.children(id).iter().map(|&child| (child, false)));
            }
        }
        Ok(copies[from.root.index()].unwrap_or(Self::NULL))
    }

    /// The top value.
    pub fn root(&self) -> Id {
        self.root
    }

    /// Makes another value the top one.
    pub fn set_root(&mut self, root: Id) {
        self.root = root;
    }

    /// How many values the table holds.
    pub fn count(&self) -> usize {
        self.nodes.len()
    }

    /// Every value in the table, whether or not the root leads to it.
    pub fn ids(&self) -> impl Iterator<Item = Id> + use<> {
        (0..self.nodes.len() as u32).map(Id)
    }

    /// The value with this id.
    #[inline(always)]
    pub fn value(&self, id: Id) -> Value<'_> {
        match self.nodes[id.index()] {
            Node::Null => Value::Null,
            Node::Bool(value) => Value::Bool(value),
            Node::Integer(value) => Value::Integer(value.into()),
            Node::WideInteger(index) => Value::Integer(self.wide[index]),
            Node::Real(value) => Value::Real(value),
            Node::Date(seconds) => Value::Date(Date(seconds)),
            Node::Uid(value) => Value::Uid(value),
            Node::String(span) => Value::String(&self.text[span.range()]),
            Node::Data(span) => Value::Data(&self.data[span.range()]),
            Node::Array(span) => Value::Array(&self.links[span.range()]),
            Node::Set(span) => Value::Set(&self.links[span.range()]),
            Node::Dictionary(span) => {
                let links = &self.links[span.range()];
                let (keys, values) = links.split_at(links.len() / 2);
                Value::Dictionary { keys, values }
            }
        }
    }

    /// The text of a value that is a string.
    #[inline]
    pub fn string(&self, id: Id) -> Option<&str> {
        match self.nodes[id.index()] {
            Node::String(span) => Some(&self.text[span.range()]),
            _ => None,
        }
    }

    /// Looks through a dictionary for a key. If the key stands twice, the later one counts.
    pub fn get(&self, dictionary: Id, key: &str) -> Option<Id> {
        let Value::Dictionary { keys, values } = self.value(dictionary) else { return None };
        keys.iter().rposition(|&id| self.string(id) == Some(key)).map(|index| values[index])
    }

    /// Adds a value. A container's children must be in the list already.
    pub fn add(&mut self, value: Value) -> Result<Id> {
        let node = match value {
            Value::Null => Node::Null,
            Value::Bool(value) => Node::Bool(value),
            Value::Integer(value) => self.integer_node(value),
            Value::Real(value) => Node::Real(value),
            Value::Date(date) => Node::Date(date.0),
            Value::Uid(value) => Node::Uid(value),
            Value::String(text) => self.string_node(text)?,
            Value::Data(bytes) => self.data_node(bytes)?,
            Value::Array(items) => Node::Array(self.add_links(items, &[])?),
            Value::Set(items) => Node::Set(self.add_links(items, &[])?),
            Value::Dictionary { keys, values } if keys.len() == values.len() => {
                Node::Dictionary(self.add_links(keys, values)?)
            }
            Value::Dictionary { .. } => {
                return Err(Error::new(ErrorKind::Invalid, "a dictionary needs one value for each key"));
            }
        };
        let id = Id(narrow(self.nodes.len())?);
        self.nodes.push(node);
        Ok(id)
    }

    /// Copies a value of another list, given the copies of its [`children`](Self::children).
    pub(crate) fn add_copy(&mut self, from: &Self, id: Id, children: &[Id]) -> Result<Id> {
        let (keys, values) = children.split_at(children.len() / 2);
        let copy = self.add(match from.value(id) {
            Value::Array(_) => Value::Array(children),
            Value::Set(_) => Value::Set(children),
            Value::Dictionary { .. } => Value::Dictionary { keys, values },
            scalar => scalar,
        })?;
        if let Some(units) = from.ill_formed.get(&id) {
            self.ill_formed.insert(copy, units.clone());
        }
        Ok(copy)
    }

    /// The items of an array or a set, or the keys and then the values of a dictionary.
    pub fn children(&self, id: Id) -> &[Id] {
        &self.links[self.link_range(id)]
    }

    /// Every mention of a value by a container.
    pub(crate) fn links(&self) -> &[Id] {
        &self.links
    }

    /// The size against which expansion is measured.
    pub(crate) fn weight(&self) -> usize {
        self.links.len().saturating_mul(VALUE_WEIGHT).saturating_add(self.text.len()).saturating_add(self.data.len())
    }

    #[inline]
    fn link_range(&self, id: Id) -> Range<usize> {
        match self.nodes[id.index()] {
            Node::Array(span) | Node::Set(span) | Node::Dictionary(span) => span.range(),
            _ => 0..0,
        }
    }

    /// Adds a dictionary whose keys and values alternate. A last key without a value is left out.
    fn add_entries(&mut self, entries: &[Id]) -> Result<Id> {
        let (keys, values): (Vec<Id>, Vec<Id>) = entries.as_chunks().0.iter().map(|&[k, v]| (k, v)).unzip();
        self.add(Value::Dictionary { keys: &keys, values: &values })
    }

    /// Adds a string that may have half a surrogate pair.
    fn add_utf16(&mut self, units: &[u16]) -> Result<Id> {
        let id = self.add(Value::String(&String::from_utf16_lossy(units)))?;
        if char::decode_utf16(units.iter().copied()).any(|decoded| decoded.is_err()) {
            self.ill_formed.insert(id, units.iter().flat_map(|unit| unit.to_be_bytes()).collect());
        }
        Ok(id)
    }

    fn add_links(&mut self, first: &[Id], second: &[Id]) -> Result<Span> {
        if first.iter().chain(second).any(|id| id.index() >= self.nodes.len()) {
            return Err(Error::new(ErrorKind::Invalid, "a container holds a value of another property list"));
        }
        let start = self.links.len();
        self.links.extend_from_slice(first);
        self.links.extend_from_slice(second);
        Span::new(start, self.links.len())
    }

    fn integer_node(&mut self, value: i128) -> Node {
        i64::try_from(value).map(Node::Integer).unwrap_or_else(|_| {
            self.wide.push(value);
            Node::WideInteger(self.wide.len() - 1)
        })
    }

    fn string_node(&mut self, text: &str) -> Result<Node> {
        self.text.push_str(text);
        Span::new(self.text.len() - text.len(), self.text.len()).map(Node::String)
    }

    fn data_node(&mut self, bytes: &[u8]) -> Result<Node> {
        self.data.extend_from_slice(bytes);
        Span::new(self.data.len() - bytes.len(), self.data.len()).map(Node::Data)
    }
}
