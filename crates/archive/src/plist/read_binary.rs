//! Reads `bplist00`. Object `n` of the file becomes node `n + 1`; node 0 stands in for what is damaged.

use super::{Id, Node, Plist, Span, narrow};
use crate::{Error, Limits, Result};

const HEADER_LEN: usize = 8;
const TRAILER_LEN: usize = 32;
const MAX_DAMAGE_REPORTS: usize = 100;
const CUT_SHORT: &str = "an object runs past the end of the data";

pub(super) fn read(bytes: &[u8], limits: &Limits) -> Result<(Plist, Vec<Error>)> {
    match Trailer::read(bytes) {
        Ok(trailer) => {
            limits.check_objects(trailer.count)?;
            let offset_of = |index: usize| size(&trailer.table[index * trailer.offset_size..][..trailer.offset_size]);
            let body = &bytes[..bytes.len() - TRAILER_LEN];
            Reader::new(body, trailer.ref_size, trailer.count).read(trailer.root, offset_of)
        }
        Err(error) => {
            let Some((ref_size, offsets)) = find_objects(bytes, limits) else { return Err(error) };
            let mut reader = Reader::new(bytes, ref_size, offsets.len());
            reader.damage.push(error);
            reader.read(0, |index| offsets[index])
        }
    }
}

#[inline(always)]
fn unsigned(bytes: &[u8]) -> u64 {
    match *bytes {
        [a] => a.into(),
        [a, b] => u16::from_be_bytes([a, b]).into(),
        [a, b, c, d] => u32::from_be_bytes([a, b, c, d]).into(),
        _ => bytes.iter().fold(0, |value, &byte| value << 8 | u64::from(byte)),
    }
}

#[inline]
fn size(bytes: &[u8]) -> usize {
    usize::try_from(unsigned(bytes)).unwrap_or(usize::MAX)
}

struct Trailer<'a> {
    table: &'a [u8],
    offset_size: usize,
    ref_size: usize,
    count: usize,
    root: usize,
}

impl<'a> Trailer<'a> {
    fn read(bytes: &'a [u8]) -> Result<Self> {
        let start = bytes.len().saturating_sub(TRAILER_LEN);
        let damaged = || Error::malformed("the trailer is damaged, or the file is cut off").at(bytes.len());
        if start <= HEADER_LEN {
            return Err(damaged());
        }
        let (body, trailer) = bytes.split_at(start);
        let (offset_size, ref_size) = (usize::from(trailer[6]), usize::from(trailer[7]));
        let (count, root, table_start) = (size(&trailer[8..16]), size(&trailer[16..24]), size(&trailer[24..]));
        if !(1..=8).contains(&offset_size) || !(1..=8).contains(&ref_size) || root >= count {
            return Err(damaged());
        }
        let table = body.get(table_start..).and_then(|rest| rest.get(..count.checked_mul(offset_size)?));
        Ok(Self { table: table.ok_or_else(damaged)?, offset_size, ref_size, count, root })
    }
}

/// Rebuilds a lost offset table. Writers put the root first and number objects in the order in which they stand, so
/// the root's first reference is 1, which gives away the size of references.
fn find_objects(bytes: &[u8], limits: &Limits) -> Option<(usize, Vec<usize>)> {
    let (marker, first_refs, _) = split_object(bytes, HEADER_LEN, 1).ok()?;
    if marker < 0xA0 {
        return None;
    }
    let ref_size = first_refs.iter().take(4).position(|&byte| byte != 0)? + 1;
    let mut offsets = Vec::new();
    let mut offset = HEADER_LEN;
    while let Ok((_, _, end)) = split_object(bytes, offset, ref_size) {
        limits.check_objects(offsets.len() + 1).ok()?;
        offsets.push(offset);
        offset = end;
    }
    (!offsets.is_empty()).then_some((ref_size, offsets))
}

/// An object's marker, its payload, and the offset of its end.
#[inline(always)]
fn split_object(bytes: &[u8], offset: usize, ref_size: usize) -> Result<(u8, &[u8], usize), &'static str> {
    let marker = *bytes.get(offset).filter(|_| offset >= HEADER_LEN).ok_or("an object's offset is out of range")?;
    let low = usize::from(marker & 0xF);
    let counted = |unit: usize| -> Result<_, &'static str> {
        if low < 0xF {
            return Ok((offset + 1, low * unit));
        }
        let width = match bytes.get(offset + 1) {
            Some(&marker @ 0x10..=0x13) => 1 << (marker & 0xF),
            _ => return Err("an object's length is not an integer"),
        };
        let count = size(bytes.get(offset + 2..offset + 2 + width).ok_or(CUT_SHORT)?);
        Ok((offset + 2 + width, count.saturating_mul(unit)))
    };
    let (start, len) = match marker {
        0x00 | 0x08 | 0x09 | 0x0F => (offset + 1, 0),
        0x10..=0x14 | 0x22 | 0x23 | 0x33 => (offset + 1, 1 << low),
        0x40..=0x5F | 0x70..=0x7F => counted(1)?,
        0x60..=0x6F => counted(2)?,
        0x80..=0x87 => (offset + 1, low + 1),
        0xA0..=0xCF => counted(ref_size)?,
        0xD0..=0xDF => counted(2 * ref_size)?,
        _ => return Err("an object is of no known type"),
    };
    let payload = bytes[start..].get(..len).ok_or(CUT_SHORT)?;
    Ok((marker, payload, start + len))
}

struct Reader<'a> {
    bytes: &'a [u8],
    ref_size: usize,
    count: usize,
    list: Plist,
    damage: Vec<Error>,
}

impl<'a> Reader<'a> {
    fn new(bytes: &'a [u8], ref_size: usize, count: usize) -> Self {
        let mut list = Plist::new();
        list.nodes.reserve(count);
        Self { bytes, ref_size, count, list, damage: Vec::new() }
    }

    fn read(mut self, root: usize, offset_of: impl Fn(usize) -> usize) -> Result<(Plist, Vec<Error>)> {
        narrow(self.count + 1)?;
        // Objects that overlap could make a small file fill the memory.
        let mut room = self.bytes.len().saturating_mul(2);
        for index in 0..self.count {
            let offset = offset_of(index);
            let node = match split_object(self.bytes, offset, self.ref_size) {
                Ok((marker, payload, _)) if payload.len() <= room => {
                    room -= payload.len();
                    self.node(marker, payload, offset)?
                }
                Ok(_) => self.report("objects overlap", offset),
                Err(cause) => self.report(cause, offset.min(self.bytes.len())),
            };
            self.list.nodes.push(node);
        }
        self.list.root = Id(narrow(root + 1)?);
        self.break_cycles(offset_of);
        Ok((self.list, self.damage))
    }

    #[cold]
    fn report(&mut self, cause: &str, offset: usize) -> Node {
        if self.damage.len() < MAX_DAMAGE_REPORTS {
            self.damage.push(Error::malformed(cause).at(offset));
        }
        Node::Null
    }

    #[inline(always)]
    fn node(&mut self, marker: u8, payload: &[u8], offset: usize) -> Result<Node> {
        Ok(match marker {
            0x08 | 0x09 => Node::Bool(marker == 0x09),
            // Only the 8-byte and 16-byte integers have a sign.
            0x10..=0x13 => Node::Integer(unsigned(payload).cast_signed()),
            0x14 => self.list.integer_node(payload.iter().fold(0, |value, &byte| value << 8 | i128::from(byte))),
            0x22 => Node::Real(f32::from_bits(unsigned(payload) as u32).into()),
            0x23 => Node::Real(f64::from_bits(unsigned(payload))),
            0x33 => Node::Date(f64::from_bits(unsigned(payload))),
            0x40..=0x4F => self.list.data_node(payload)?,
            0x50..=0x5F | 0x70..=0x7F => match std::str::from_utf8(payload) {
                Ok(text) => self.list.string_node(text)?,
                Err(_) => self.list.string_node(&payload.iter().map(|&byte| char::from(byte)).collect::<String>())?,
            },
            0x60..=0x6F => self.utf16(payload)?,
            0x80..=0x87 => Node::Uid(unsigned(payload)),
            0xA0..=0xAF => Node::Array(self.links(payload, offset)?),
            0xB0..=0xCF => Node::Set(self.links(payload, offset)?),
            0xD0..=0xDF => Node::Dictionary(self.links(payload, offset)?),
            _ => Node::Null,
        })
    }

    fn utf16(&mut self, payload: &[u8]) -> Result<Node> {
        let start = self.list.text.len();
        let mut well_formed = true;
        let units = payload.as_chunks().0.iter().map(|&pair| u16::from_be_bytes(pair));
        self.list.text.extend(char::decode_utf16(units).map(|decoded| {
            well_formed &= decoded.is_ok();
            decoded.unwrap_or(char::REPLACEMENT_CHARACTER)
        }));
        if !well_formed {
            self.list.ill_formed.insert(Id(narrow(self.list.nodes.len())?), payload.into());
        }
        Span::new(start, self.list.text.len()).map(Node::String)
    }

    fn links(&mut self, payload: &[u8], offset: usize) -> Result<Span> {
        let start = self.list.links.len();
        let count = self.count;
        let mut dangling = false;
        let link = |reference: &[u8]| {
            let index = size(reference);
            dangling |= index >= count;
            if index < count { Id(index as u32 + 1) } else { Plist::NULL }
        };
        // A constant size spares a division for each container and a branch for each reference.
        match self.ref_size {
            2 => self.list.links.extend(payload.chunks_exact(2).map(link)),
            4 => self.list.links.extend(payload.chunks_exact(4).map(link)),
            other => self.list.links.extend(payload.chunks_exact(other).map(link)),
        }
        if dangling {
            self.report("a container refers to an object that is not there", offset);
        }
        Span::new(start, self.list.links.len())
    }

    /// Puts null in place of each reference to an enclosing container.
    fn break_cycles(&mut self, offset_of: impl Fn(usize) -> usize) {
        #[derive(Clone, Copy, PartialEq)]
        enum Visit {
            New,
            Open,
            Done,
        }
        let first_visit = |node: &Node| match node {
            Node::Array(_) | Node::Set(_) | Node::Dictionary(_) => Visit::New,
            _ => Visit::Done,
        };
        let mut visits: Vec<Visit> = self.list.nodes.iter().map(first_visit).collect();
        let root = self.list.root;
        visits[root.index()] = Visit::Open;
        let mut stack = vec![(root, self.list.link_range(root))];
        while let Some((parent, links)) = stack.last_mut() {
            let parent = *parent;
            let Some(link) = links.find(|&link| visits[self.list.links[link].index()] != Visit::Done) else {
                visits[parent.index()] = Visit::Done;
                stack.pop();
                continue;
            };
            let child = self.list.links[link];
            if visits[child.index()] == Visit::Open {
                self.list.links[link] = Plist::NULL;
                self.report("a container holds itself", offset_of(parent.index() - 1));
            } else {
                visits[child.index()] = Visit::Open;
                stack.push((child, self.list.link_range(child)));
            }
        }
    }
}
