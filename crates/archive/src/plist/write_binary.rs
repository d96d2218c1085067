//! Writes `bplist00`. Objects stand in depth-first order, so the start of a cut-off file is still of use.

use std::collections::HashMap;

use super::{Id, Plist, Value};

const UNNUMBERED: u32 = u32::MAX;
/// Longer strings and data are rarely equal, and are not worth hashing.
const MAX_MERGED_LEN: usize = 64;

pub(super) fn write(list: &Plist) -> Vec<u8> {
    let (order, numbers) = number_objects(list);
    let ref_size = width(order.len() as u64);
    let mut out =
        Vec::with_capacity(list.text.len() + list.data.len() + list.links.len() * ref_size + order.len() * 12);
    out.extend_from_slice(b"bplist00");
    let mut offsets = Vec::with_capacity(order.len());
    for &id in &order {
        offsets.push(out.len() as u64);
        write_head(&mut out, list, id);
        for child in list.children(id) {
            write_unsigned(&mut out, numbers[child.index()].into(), ref_size);
        }
    }
    let table_start = out.len() as u64;
    let offset_size = width(table_start);
    for offset in offsets {
        write_unsigned(&mut out, offset, offset_size);
    }
    out.extend_from_slice(&[0, 0, 0, 0, 0, 0, offset_size as u8, ref_size as u8]);
    for field in [order.len() as u64, 0, table_start] {
        write_unsigned(&mut out, field, 8);
    }
    out
}

/// A scalar that is written once however often it occurs.
#[derive(PartialEq, Eq, Hash)]
enum Merged<'a> {
    Bool(bool),
    Integer(i64),
    Real(u64),
    String(&'a str),
    Data(&'a [u8]),
}

fn merged(list: &Plist, id: Id) -> Option<Merged<'_>> {
    match list.value(id) {
        Value::Bool(value) => Some(Merged::Bool(value)),
        Value::Integer(value) => value.try_into().ok().map(Merged::Integer),
        Value::Real(value) => Some(Merged::Real(value.to_bits())),
        Value::String(text) if text.len() <= MAX_MERGED_LEN && !list.ill_formed.contains_key(&id) => {
            Some(Merged::String(text))
        }
        Value::Data(bytes) if bytes.len() <= MAX_MERGED_LEN => Some(Merged::Data(bytes)),
        _ => None,
    }
}

/// The values to write, in order, and the object number of each id.
fn number_objects(list: &Plist) -> (Vec<Id>, Vec<u32>) {
    let mut numbers = vec![UNNUMBERED; list.count()];
    let mut order = Vec::with_capacity(list.count());
    let mut scalars = HashMap::new();
    // UIDs are many and small, so a table does better than hashing.
    let mut uids = vec![UNNUMBERED; list.count()];
    let mut stack = vec![std::slice::from_ref(&list.root).iter()];
    while let Some(siblings) = stack.last_mut() {
        let Some(&id) = siblings.find(|id| numbers[id.index()] == UNNUMBERED) else {
            stack.pop();
            continue;
        };
        let next = order.len() as u32;
        let first_seen = match list.value(id) {
            Value::Uid(uid) => usize::try_from(uid).ok().and_then(|uid| uids.get_mut(uid)),
            _ => merged(list, id).map(|scalar| scalars.entry(scalar).or_insert(next)),
        };
        let number = first_seen.map_or(next, |number| {
            *number = next.min(*number);
            *number
        });
        numbers[id.index()] = number;
        if number == next {
            order.push(id);
            stack.extend(Some(list.children(id)).filter(|children| !children.is_empty()).map(<[Id]>::iter));
        }
    }
    (order, numbers)
}

/// Writes a scalar, or what stands before a container's references.
fn write_head(out: &mut Vec<u8>, list: &Plist, id: Id) {
    match list.value(id) {
        Value::Null => out.push(0),
        Value::Bool(value) => out.push(0x08 | u8::from(value)),
        Value::Integer(value) => write_integer(out, value),
        Value::Real(value) => write_marked(out, 0x23, value.to_bits(), 8),
        Value::Date(date) => write_marked(out, 0x33, date.0.to_bits(), 8),
        Value::Uid(value) => write_marked(out, 0x80 | (width(value) as u8 - 1), value, width(value)),
        Value::Data(bytes) => write_counted(out, 0x40, bytes.len(), bytes),
        Value::String(text) if text.is_ascii() => write_counted(out, 0x50, text.len(), text.as_bytes()),
        Value::String(text) => match list.ill_formed.get(&id) {
            Some(units) => write_counted(out, 0x60, units.len() / 2, units),
            None => {
                write_counted(out, 0x60, text.encode_utf16().count(), &[]);
                text.encode_utf16().for_each(|unit| out.extend_from_slice(&unit.to_be_bytes()));
            }
        },
        Value::Array(items) => write_counted(out, 0xA0, items.len(), &[]),
        Value::Set(items) => write_counted(out, 0xC0, items.len(), &[]),
        Value::Dictionary { keys, .. } => write_counted(out, 0xD0, keys.len(), &[]),
    }
}

fn write_counted(out: &mut Vec<u8>, marker: u8, count: usize, payload: &[u8]) {
    out.push(marker | count.min(0xF) as u8);
    if count >= 0xF {
        write_integer(out, count as i128);
    }
    out.extend_from_slice(payload);
}

fn write_integer(out: &mut Vec<u8>, value: i128) {
    if let Ok(value) = i64::try_from(value).map(i64::cast_unsigned) {
        write_marked(out, 0x10 | width(value).ilog2() as u8, value, width(value));
    } else {
        out.push(0x14);
        out.extend_from_slice(&value.to_be_bytes());
    }
}

fn write_marked(out: &mut Vec<u8>, marker: u8, value: u64, width: usize) {
    out.push(marker);
    write_unsigned(out, value, width);
}

#[inline]
fn write_unsigned(out: &mut Vec<u8>, value: u64, width: usize) {
    match width {
        1 => out.push(value as u8),
        2 => out.extend_from_slice(&(value as u16).to_be_bytes()),
        4 => out.extend_from_slice(&(value as u32).to_be_bytes()),
        _ => out.extend_from_slice(&value.to_be_bytes()),
    }
}

fn width(value: u64) -> usize {
    match value {
        ..=0xFF => 1,
        0x100..=0xFFFF => 2,
        0x1_0000..=0xFFFF_FFFF => 4,
        _ => 8,
    }
}
