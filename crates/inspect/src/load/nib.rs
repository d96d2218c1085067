//! NIBArchive: four tables, of objects, keys, values and classes.

use docarc_codec::{Error, Result};

use super::{Loader, old_text};
use crate::graph::{Edge, Id, Name, Shape, Value};

const MAGIC: &[u8] = b"NIBArchive";
const TABLES_OFFSET: usize = 18;
/// The key under which a collection lists each of its items.
const ITEM_KEY: &str = "UINibEncoderEmptyKey";

pub(super) fn detect(bytes: &[u8]) -> bool {
    bytes.starts_with(MAGIC) && bytes.get(MAGIC.len() + 1) == Some(&0)
}

struct Cursor<'a> {
    bytes: &'a [u8],
    offset: usize,
}

impl<'a> Cursor<'a> {
    fn take(&mut self, length: usize) -> Option<&'a [u8]> {
        let taken = self.bytes.get(self.offset..)?.get(..length)?;
        self.offset += length;
        Some(taken)
    }

    fn array<const N: usize>(&mut self) -> Option<[u8; N]> {
        self.take(N)?.try_into().ok()
    }

    fn size(&mut self) -> Option<usize> {
        self.array().map(|bytes| u32::from_le_bytes(bytes) as usize)
    }

    /// The last byte has its high bit set.
    fn varint(&mut self) -> Option<usize> {
        let mut value = 0_u64;
        for shift in (0..35).step_by(7) {
            let [byte] = self.array()?;
            value |= u64::from(byte & 0x7F) << shift;
            if byte & 0x80 != 0 {
                return value.try_into().ok();
            }
        }
        None
    }

    fn counted(&mut self) -> Option<&'a [u8]> {
        self.varint().and_then(|length| self.take(length))
    }

    fn object(&mut self) -> Option<[usize; 3]> {
        Some([self.varint()?, self.varint()?, self.varint()?])
    }

    fn value(&mut self) -> Option<(usize, Value<'a>)> {
        let key = self.varint()?;
        let value = match self.array()? {
            [0] => Value::Integer(i8::from_le_bytes(self.array()?).into()),
            [1] => Value::Integer(i16::from_le_bytes(self.array()?).into()),
            [2] => Value::Integer(i32::from_le_bytes(self.array()?).into()),
            [3] => Value::Integer(i64::from_le_bytes(self.array()?).into()),
            [kind @ (4 | 5)] => Value::Bool(kind == 5),
            [6] => Value::Real(super::widen(f32::from_le_bytes(self.array()?))),
            [7] => Value::Real(f64::from_le_bytes(self.array()?)),
            [8] => Value::Data(self.counted()?),
            [9] => Value::Null,
            [10] => Value::Uid(self.size()? as u64),
            _ => return None,
        };
        Some((key, value))
    }

    /// A class's name, and the index of the class that stands in for it.
    fn class(&mut self) -> Option<(&'a [u8], Option<usize>)> {
        let (length, fallbacks) = (self.varint()?, self.varint()?);
        let fallback = Cursor { bytes: self.take(fallbacks.checked_mul(4)?)?, offset: 0 }.size();
        let name = self.take(length)?;
        Some((name.strip_suffix(&[0]).unwrap_or(name), fallback))
    }
}

/// Reads as much of one table as is whole.
fn table<'a, T>(
    loader: &mut Loader,
    header: &mut Cursor<'a>,
    what: &str,
    row: fn(&mut Cursor<'a>) -> Option<T>,
) -> Result<Vec<T>> {
    let place = header.size().zip(header.size());
    let (count, offset) =
        place.ok_or_else(|| Error::malformed("the header is cut off").at(format!("byte {}", header.offset)))?;
    let (mut cursor, mut rows) = (Cursor { bytes: header.bytes, offset }, Vec::new());
    while rows.len() < count {
        loader.options.limits.check_objects(rows.len() as u64)?;
        let start = cursor.offset.min(cursor.bytes.len());
        let Some(row) = row(&mut cursor) else {
            loader.report(Some(start), &format!("the table of {what} is damaged or cut off"));
            break;
        };
        rows.push(row);
    }
    Ok(rows)
}

pub(super) fn load(loader: &mut Loader, bytes: &[u8]) -> Result<Id> {
    let header = &mut Cursor { bytes, offset: TABLES_OFFSET };
    let objects = table(loader, header, "objects", Cursor::object)?;
    let keys = table(loader, header, "keys", Cursor::counted)?;
    let values = table(loader, header, "values", Cursor::value)?;
    let classes = table(loader, header, "classes", Cursor::class)?;

    let keys = keys.into_iter().map(|key| loader.graph.intern(&old_text(key))).collect();
    let class = |&(name, fallback): &(&[u8], Option<usize>)| {
        let fallback =
            fallback.and_then(|index| classes.get(index)).map(|(name, _)| old_text(&name[..name.len().min(64)]));
        let name = loader.graph.intern(&old_text(name));
        loader.class(name, fallback.as_deref().into_iter())
    };
    let classes = classes.iter().map(class).collect();
    let ids = objects.iter().map(|_| loader.add(Value::Null)).collect::<Result<_>>()?;
    let mut reader = Reader { loader, keys, classes, ids };

    // Each value belongs to one object. Objects that overlap could make a small file fill the memory.
    let mut room = 2 * bytes.len();
    for (index, &[class, first, count]) in objects.iter().enumerate() {
        let own = values.get(first..).unwrap_or_default();
        let own = &own[..count.min(own.len()).min(room)];
        let cost = own.iter().map(|(_, value)| if let Value::Data(bytes) = value { bytes.len() + 1 } else { 1 });
        let Some(left) = room.checked_sub(cost.sum()) else {
            reader.loader.report(None, "objects overlap");
            break;
        };
        room = left;
        if own.len() < count && reader.loader.graph.damage.is_empty() {
            reader.loader.report(None, &format!("object {index} has values that are not there"));
        }
        reader.object(reader.ids[index], class, own)?;
    }
    reader.top()
}

struct Reader<'a, 'options> {
    loader: &'a mut Loader<'options>,
    keys: Vec<Name>,
    classes: Vec<(Name, Name)>,
    ids: Vec<Id>,
}

impl Reader<'_, '_> {
    fn top(self) -> Result<Id> {
        let Some(&first) = self.ids.first() else {
            return Err(Error::malformed("the nib has no objects").at("byte 18"));
        };
        if self.loader.options.raw {
            return self.loader.add_array(&self.ids);
        }
        let (mut seen, mut loose) = (rustc_hash::FxHashSet::default(), Vec::new());
        for &object in &self.ids {
            let mut pending = vec![object];
            loose.extend((object != first && !seen.contains(&object)).then_some(object));
            while let Some(id) = pending.pop() {
                if seen.insert(id) {
                    pending.extend(self.loader.graph.children(id));
                }
            }
        }
        if !loose.is_empty() && self.loader.graph.value(first) == Value::Container(Shape::Object) {
            let edge =
                Edge { key: self.loader.graph.intern(super::UNREFERENCED), value: self.loader.add_array(&loose)? };
            let edges = [self.loader.graph.edges(first), &[edge]].concat();
            self.loader.fill(first, Shape::Object, &edges)?;
        }
        Ok(first)
    }

    fn object(&mut self, id: Id, class: usize, values: &[(usize, Value)]) -> Result<()> {
        let class = self.classes.get(class).copied().unwrap_or_else(|| {
            let name = self.loader.graph.intern(&format!("class {class}"));
            (name, name)
        });
        self.loader.graph.set_class(id, class);
        let (mut fields, mut items) = (Vec::with_capacity(values.len()), Vec::new());
        for &(key, value) in values {
            let key = self.keys.get(key).copied().unwrap_or_else(|| self.loader.graph.intern(&format!("key {key}")));
            let value = self.value(key, value)?;
            match self.loader.graph.name(key) {
                Some(ITEM_KEY) => items.push(value),
                Some("NSInlinedValue") if !self.loader.options.raw => {}
                _ => fields.push(Edge { key, value }),
            }
        }
        let lists = match self.loader.graph.base_class(id) {
            _ if items.is_empty() => vec![],
            Some("NSDictionary") if !self.loader.options.raw && items.len() % 2 == 0 => {
                let (keys, values) = items.as_chunks().0.iter().map(|&[key, value]| (key, value)).unzip();
                vec![("NS.keys", keys), ("NS.objects", values)]
            }
            Some("NSArray" | "NSSet" | "NSOrderedSet") if !self.loader.options.raw => vec![("NS.objects", items)],
            _ => vec![(ITEM_KEY, items)],
        };
        for (key, items) in lists {
            fields.push(Edge { key: self.loader.graph.intern(key), value: self.loader.add_array(&items)? });
        }
        self.loader.fill(id, Shape::Object, &fields)
    }

    fn value(&mut self, key: Name, value: Value) -> Result<Id> {
        match value {
            _ if self.loader.options.raw => self.loader.add(value),
            Value::Uid(index) if let Some(&object) = self.ids.get(index as usize) => Ok(object),
            Value::Uid(index) => {
                self.loader.report(None, &format!("a reference leads to object {index}, which is not there"));
                self.loader.add(value)
            }
            Value::Data(bytes) if let Some(text) = geometry(self.loader.graph.name(key).unwrap_or_default(), bytes) => {
                self.loader.add(Value::String(&text))
            }
            _ => self.loader.add(value),
        }
    }
}

/// UIKit stores points, sizes and rectangles as a type byte and the numbers. This spells them as keyed archives do.
fn geometry(key: &str, bytes: &[u8]) -> Option<String> {
    let numbers: Vec<f64> = match (key.starts_with("UI"), bytes.split_first()?, bytes.len()) {
        (true, (6, rest), 9 | 17) => {
            rest.as_chunks().0.iter().map(|&real| super::widen(f32::from_le_bytes(real))).collect()
        }
        (true, (7, rest), 17 | 33) => rest.as_chunks().0.iter().map(|&real| f64::from_le_bytes(real)).collect(),
        _ => return None,
    };
    match numbers[..] {
        [x, y] => Some(format!("{{{x}, {y}}}")),
        [top, left, bottom, right] if key.contains("Inset") => Some(format!("{{{top}, {left}, {bottom}, {right}}}")),
        [x, y, width, height] => Some(format!("{{{{{x}, {y}}}, {{{width}, {height}}}}}")),
        _ => None,
    }
}
