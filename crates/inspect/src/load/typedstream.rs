//! typedstream, the format of `NSArchiver`: groups of values, each after a string that gives their types.

use docarc_codec::Error;
use rustc_hash::FxHashMap;

use super::classes::LONGEST_ANCESTRY;
use super::{Loader, old_text, widen};
use crate::graph::{Id, Name, Value};

const HEADER_LEN: usize = 13;
const TWO_BYTES: u8 = 0x81;
const FOUR_BYTES: u8 = 0x82;
const REAL: u8 = 0x83;
const NEW: u8 = 0x84;
const NIL: u8 = 0x85;
const END: u8 = 0x86;
const EIGHT_BYTES: u8 = 0x87;
const FIRST_REFERENCE: i128 = -110;
/// The longest type string that real programs write has a few dozen characters.
const LONGEST_TYPES: usize = 1024;

pub(super) fn detect(bytes: &[u8]) -> bool {
    matches!(bytes.first_chunk::<HEADER_LEN>(), Some([3 | 4, 11, name @ ..]) if name == b"streamtyped" || name == b"typedstream")
}

enum Stop {
    Damage(&'static str),
    Failure(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Failure(error)
    }
}

type Result<T> = std::result::Result<T, Stop>;

const CUT_OFF: Stop = Stop::Damage("the stream is cut off");
const BAD_TYPE: Stop = Stop::Damage("a type string is not valid");

/// What the second table numbers.
#[derive(Clone, Copy)]
enum Shared<'a> {
    Value(Id),
    Class { name: &'a [u8], superclass: Option<usize> },
}

enum Frame<'a> {
    /// An object, or the top level, and what is left of its current group's types.
    Object { id: Option<Id>, types: &'a [u8] },
    /// A C array.
    Repeat { element: &'a [u8], left: usize },
    /// A C structure, and the types of the fields that are left.
    Fields(&'a [u8]),
}

struct Reader<'a, 'options> {
    loader: &'a mut Loader<'options>,
    bytes: &'a [u8],
    offset: usize,
    big_endian: bool,
    strings: Vec<&'a [u8]>,
    shared: Vec<Shared<'a>>,
    /// The values and names made of shared strings, by the address of their bytes.
    texts: FxHashMap<*const u8, Id>,
    names: FxHashMap<*const u8, Name>,
    /// Each with the place where its values begin in `values`.
    open: Vec<(Frame<'a>, usize)>,
    values: Vec<Id>,
    /// Types that hold no bytes can be repeated without end, so the work is bounded by the input's size.
    fuel: usize,
}

pub(super) fn load(loader: &mut Loader, bytes: &[u8]) -> docarc_codec::Result<Id> {
    let mut reader = Reader {
        loader,
        bytes,
        offset: HEADER_LEN,
        big_endian: bytes.get(2) == Some(&b't'),
        strings: Vec::new(),
        shared: Vec::new(),
        texts: FxHashMap::default(),
        names: FxHashMap::default(),
        open: vec![(Frame::Object { id: None, types: &[] }, 0)],
        values: Vec::new(),
        fuel: bytes.len().saturating_mul(64),
    };
    match reader.read_all() {
        Ok(()) => {}
        Err(Stop::Failure(error)) => return Err(error),
        Err(Stop::Damage(cause)) if reader.values.is_empty() && reader.open.len() == 1 => {
            return Err(Error::malformed(cause).at(format!("byte {}", reader.offset)));
        }
        Err(Stop::Damage(cause)) => reader.loader.report(Some(reader.offset), cause),
    }
    while reader.open.len() > 1 {
        reader.close()?;
    }
    match reader.values[..] {
        [only] => Ok(only),
        _ => reader.loader.add_array(&reader.values),
    }
}

/// Splits off the first type.
fn first_type(types: &[u8]) -> Result<(&[u8], &[u8])> {
    let mut depth = 0_usize;
    let last = types.iter().position(|code| {
        match code {
            b'[' | b'{' => depth += 1,
            b']' | b'}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth == 0
    });
    Ok(types.split_at(last.ok_or(BAD_TYPE)? + 1))
}

impl<'a> Reader<'a, '_> {
    fn read_all(&mut self) -> Result<()> {
        let _system_version = self.integer(true)?;
        while let Some((frame, _)) = self.open.last_mut() {
            let next = match frame {
                Frame::Object { id: None, types: [] } if self.offset == self.bytes.len() => break,
                Frame::Object { id: Some(_), types: [] } if self.bytes.get(self.offset) == Some(&END) => {
                    self.offset += 1;
                    None
                }
                Frame::Object { types: [], .. } => {
                    self.begin_group()?;
                    continue;
                }
                Frame::Fields([]) | Frame::Repeat { left: 0, .. } => None,
                Frame::Object { types, .. } | Frame::Fields(types) => {
                    let first;
                    (first, *types) = first_type(types)?;
                    Some(first)
                }
                Frame::Repeat { element, left } => {
                    *left -= 1;
                    Some(*element)
                }
            };
            match next {
                Some(code) => self.value(code)?,
                None => self.close()?,
            }
        }
        if self.values.is_empty() { Err(CUT_OFF) } else { Ok(()) }
    }

    fn begin_group(&mut self) -> Result<()> {
        let group = self.shared_string()?.filter(|types| types.len() <= LONGEST_TYPES).ok_or(BAD_TYPE)?;
        if let Some((Frame::Object { types, .. }, _)) = self.open.last_mut() {
            *types = group;
        }
        Ok(())
    }

    fn close(&mut self) -> docarc_codec::Result<()> {
        let Some((frame, first)) = self.open.pop() else { return Ok(()) };
        let values = &self.values[first..];
        let id = match frame {
            Frame::Object { id: Some(id), .. } => self.loader.fill_typed(id, values).map(|()| id)?,
            _ => self.loader.add_array(values)?,
        };
        self.values.truncate(first);
        self.values.push(id);
        Ok(())
    }

    /// Reads a plain value, or opens one that has parts.
    fn value(&mut self, code: &'a [u8]) -> Result<()> {
        let cost = if code.len() > 1 { code.len() + 32 } else { 1 };
        self.fuel = self.fuel.checked_sub(cost).ok_or(Stop::Damage("types repeat without values"))?;
        let value = match *code {
            [b'@'] => return self.object(),
            [b'[', ref inner @ .., b']'] => return self.array(inner),
            [b'{', ref inner @ .., b'}'] => {
                let name = inner.iter().take_while(|code| !b"{[".contains(code)).position(|&code| code == b'=');
                self.open.push((Frame::Fields(&inner[name.map_or(0, |equals| equals + 1)..]), self.values.len()));
                return Ok(());
            }
            [b'!'] => return Ok(()),
            [b'*'] => self.c_string()?,
            [b':' | b'%'] => self.shared_string().and_then(|name| self.text(name))?,
            [b'#'] => self.class().and_then(|class| self.text(class.and_then(|class| self.ancestry(class).next())))?,
            [b'+'] => self.counted().and_then(|bytes| Ok(self.loader.add_text(bytes)?))?,
            [code] => self.number(code).and_then(|number| Ok(self.loader.add(number)?))?,
            _ => return Err(BAD_TYPE),
        };
        self.values.push(value);
        Ok(())
    }

    fn number(&mut self, code: u8) -> Result<Value<'static>> {
        Ok(match code {
            b'c' => Value::Integer(self.byte()?.cast_signed().into()),
            b'C' => Value::Integer(self.byte()?.into()),
            b'B' => Value::Bool(self.byte()? != 0),
            b's' | b'i' | b'l' | b'q' => Value::Integer(self.integer(true)?),
            b'S' | b'I' | b'L' | b'Q' => Value::Integer(self.integer(false)?),
            b'f' if self.take_tag(REAL) => Value::Real(widen(f32::from_bits(self.unsigned(4)? as u32))),
            b'd' if self.take_tag(REAL) => Value::Real(f64::from_bits(self.unsigned(8)?)),
            b'f' | b'd' => Value::Real(self.integer(true)? as f64),
            _ => return Err(BAD_TYPE),
        })
    }

    fn array(&mut self, inner: &'a [u8]) -> Result<()> {
        let (digits, element) = inner.split_at(inner.iter().take_while(|code| code.is_ascii_digit()).count());
        let left: usize = old_text(digits).parse().map_err(|_| BAD_TYPE)?;
        if let b"c" | b"C" = element {
            // What is left of data that is cut off is still worth having.
            let bytes = self.take(left.min(self.bytes.len() - self.offset))?;
            self.values.push(self.loader.add(Value::Data(bytes))?);
            return if bytes.len() == left { Ok(()) } else { Err(CUT_OFF) };
        }
        self.open.push((Frame::Repeat { element, left }, self.values.len()));
        Ok(())
    }

    fn object(&mut self) -> Result<()> {
        if !self.take_tag(NEW) {
            let value = self.known_value()?;
            self.values.push(value);
            return Ok(());
        }
        let id = self.loader.add(Value::Null)?;
        self.shared.push(Shared::Value(id));
        let class = self.class()?.ok_or(Stop::Damage("an object has no class"))?;
        let ancestry: Vec<_> = self.ancestry(class).collect();
        let name =
            *self.names.entry(ancestry[0].as_ptr()).or_insert_with(|| self.loader.graph.intern(&old_text(ancestry[0])));
        let short = ancestry.iter().filter(|name| name.len() < 64).filter_map(|name| str::from_utf8(name).ok());
        let class = self.loader.class(name, short);
        self.loader.graph.set_class(id, class);
        self.open.push((Frame::Object { id: Some(id), types: &[] }, self.values.len()));
        Ok(())
    }

    fn c_string(&mut self) -> Result<Id> {
        if !self.take_tag(NEW) {
            return self.known_value();
        }
        let id = self.shared_string().and_then(|text| self.text(text))?;
        self.shared.push(Shared::Value(id));
        Ok(id)
    }

    /// Nil, or a reference.
    fn known_value(&mut self) -> Result<Id> {
        match self.reference(self.shared.len())?.map(|index| self.shared[index]) {
            None => Ok(Id::NULL),
            Some(Shared::Value(id)) => Ok(id),
            Some(Shared::Class { name, .. }) => self.text(Some(name)),
        }
    }

    /// Reads a class and its superclasses, and gives its place in the table.
    fn class(&mut self) -> Result<Option<usize>> {
        let first = self.shared.len();
        while self.take_tag(NEW) {
            let name = self.shared_string()?.ok_or(Stop::Damage("a class has no name"))?;
            let _version = self.integer(true)?;
            self.shared.push(Shared::Class { name, superclass: Some(self.shared.len() + 1) });
        }
        let known = self.reference(first)?;
        if known.is_some_and(|known| !matches!(self.shared[known], Shared::Class { .. })) {
            return Err(Stop::Damage("a reference to a class leads to something else"));
        }
        let Some(Shared::Class { superclass, .. }) = self.shared[first..].last_mut() else { return Ok(known) };
        *superclass = known;
        Ok(Some(first))
    }

    fn ancestry(&self, class: usize) -> impl Iterator<Item = &'a [u8]> {
        let mut next = Some(class);
        let names = std::iter::from_fn(move || {
            let &Shared::Class { name, superclass } = self.shared.get(next?)? else { return None };
            next = superclass;
            Some(name)
        });
        names.take(LONGEST_ANCESTRY)
    }

    fn text(&mut self, shared: Option<&'a [u8]>) -> Result<Id> {
        let Some(bytes) = shared else { return Ok(Id::NULL) };
        if let Some(&id) = self.texts.get(&bytes.as_ptr()) {
            return Ok(id);
        }
        let id = self.loader.add_text(bytes)?;
        self.texts.insert(bytes.as_ptr(), id);
        Ok(id)
    }

    fn shared_string(&mut self) -> Result<Option<&'a [u8]>> {
        if !self.take_tag(NEW) {
            return Ok(self.reference(self.strings.len())?.map(|index| self.strings[index]));
        }
        let string = self.counted()?;
        self.strings.push(string);
        Ok(Some(string))
    }

    /// An index below `count`, or nil.
    fn reference(&mut self, count: usize) -> Result<Option<usize>> {
        if self.take_tag(NIL) {
            return Ok(None);
        }
        let start = self.offset;
        let index = usize::try_from(self.integer(true)? - FIRST_REFERENCE).ok().filter(|&index| index < count);
        if index.is_none() {
            self.offset = start;
        }
        index.map(Some).ok_or(Stop::Damage("a reference leads nowhere"))
    }

    /// A length and that many bytes, or as many as there are. The next read then meets the end.
    fn counted(&mut self) -> Result<&'a [u8]> {
        let length = usize::try_from(self.integer(false)?).unwrap_or(usize::MAX);
        let left = self.bytes.len() - self.offset;
        if length > left && self.open.len() == 1 { Err(CUT_OFF) } else { self.take(length.min(left)) }
    }

    fn integer(&mut self, signed: bool) -> Result<i128> {
        let width = match *self.bytes.get(self.offset).ok_or(CUT_OFF)? {
            TWO_BYTES => 2,
            FOUR_BYTES => 4,
            EIGHT_BYTES => 8,
            REAL..=END => return Err(Stop::Damage("a number is missing")),
            _ => 1,
        };
        self.offset += usize::from(width > 1);
        let (value, spare) = (self.unsigned(width)?, 64 - 8 * width);
        Ok(if signed { ((value << spare).cast_signed() >> spare).into() } else { value.into() })
    }

    fn unsigned(&mut self, width: usize) -> Result<u64> {
        let (bytes, push) = (self.take(width)?.iter(), |value: u64, byte: &u8| value << 8 | u64::from(*byte));
        Ok(if self.big_endian { bytes.fold(0, push) } else { bytes.rfold(0, push) })
    }

    fn take_tag(&mut self, tag: u8) -> bool {
        let found = self.bytes.get(self.offset) == Some(&tag);
        self.offset += usize::from(found);
        found
    }

    fn byte(&mut self) -> Result<u8> {
        self.take(1).map(|taken| taken[0])
    }

    fn take(&mut self, length: usize) -> Result<&'a [u8]> {
        let taken = self.bytes[self.offset..].get(..length).ok_or(CUT_OFF)?;
        self.offset += length;
        Ok(taken)
    }
}
