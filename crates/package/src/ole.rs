//! OLE compound files: a small file system inside one file.
//!
//! The cfb crate checks a whole file when it opens it, and copies what it reads. Old documents are often cut off or
//! have a faulty directory or allocation table, so this reader checks only what it follows, and borrows where it can.

use std::borrow::Cow;
use std::ops::Range;

use docarc_codec::{Error, Result};

pub use crate::ole_stream::Scattered;

const SIGNATURE: [u8; 8] = [0xd0, 0xcf, 0x11, 0xe0, 0xa1, 0xb1, 0x1a, 0xe1];
const HEADER: usize = 512;
const ENTRY: usize = 128;
const MINI_SECTOR: usize = 64;
/// Shorter streams lie in the mini stream.
const MINI_LIMIT: usize = 4096;

/// Whether the bytes start as a compound file does.
pub fn is_ole(bytes: &[u8]) -> bool {
    bytes.starts_with(&SIGNATURE)
}

/// A stream, or a storage that holds further entries.
#[derive(Clone, Debug)]
pub struct Entry {
    /// Its name, which may start with a control character.
    pub name: String,
    /// Whether it holds entries, and not bytes.
    pub is_storage: bool,
    /// The length that a stream claims.
    pub size: usize,
    start: u32,
    children: Vec<usize>,
}

/// An open compound file.
#[derive(Debug)]
pub struct Ole<'a> {
    sectors: Sectors<'a>,
    mini_sectors: Sectors<'a>,
    entries: Vec<Entry>,
}

/// Equal pieces of storage, and for each the number of the one that follows it.
#[derive(Debug)]
struct Sectors<'a> {
    bytes: Cow<'a, [u8]>,
    size: usize,
    next: Vec<u32>,
}

impl<'a> Ole<'a> {
    /// Reads the allocation tables and the directory.
    pub fn open(bytes: &'a [u8]) -> Result<Self> {
        let header = bytes.get(..HEADER).filter(|header| is_ole(header));
        let header = header.ok_or_else(|| Error::malformed("the compound file's header is cut off").at("byte 0"))?;
        let size = if header[30] == 12 { 4096 } else { 512 };
        let mut sectors = Sectors { bytes: bytes.get(size..).unwrap_or_default().into(), size, next: Vec::new() };
        sectors.next = allocation_table(header, &sectors);
        let entries = directory(&sectors.chain(number(header, 48), usize::MAX), size);
        let root = entries.first().ok_or_else(|| {
            Error::malformed("the compound file's directory is missing, so the file is probably cut off")
                .at(format!("sector {}", number(header, 48)))
        })?;
        let next = numbers(&sectors.chain(number(header, 60), usize::MAX)).collect();
        let mini_sectors = Sectors { bytes: sectors.chain(root.start, usize::MAX), size: MINI_SECTOR, next };
        Ok(Self { sectors, mini_sectors, entries })
    }

    /// The storage that holds everything.
    pub fn root(&self) -> &Entry {
        &self.entries[0]
    }

    /// What a storage holds, in the order of the directory.
    pub fn children<'s>(&'s self, storage: &'s Entry) -> impl Iterator<Item = &'s Entry> {
        storage.children.iter().map(|&index| &self.entries[index])
    }

    /// The entry of a storage with this name, in any case.
    pub fn find<'s>(&'s self, storage: &'s Entry, name: &str) -> Option<&'s Entry> {
        self.children(storage).find(|entry| entry.name.eq_ignore_ascii_case(name))
    }

    /// A stream's content. It is shorter than the entry's size if the file is damaged.
    pub fn read(&self, stream: &Entry) -> Cow<'a, [u8]> {
        self.locate(stream).into_joined()
    }

    /// As [`read`](Self::read), without a copy.
    pub fn locate(&self, stream: &Entry) -> Scattered<'a> {
        let sectors = if stream.size < MINI_LIMIT { &self.mini_sectors } else { &self.sectors };
        sectors.scattered(stream.start, if stream.is_storage { 0 } else { stream.size })
    }
}

impl<'a> Sectors<'a> {
    fn sector(&self, number: u32) -> &[u8] {
        let rest = self.bytes.get((number as usize).saturating_mul(self.size)..).unwrap_or_default();
        &rest[..rest.len().min(self.size)]
    }

    /// The sectors of a chain, up to where it leaves the file or is seen to be a circle.
    fn walk(&self, start: u32) -> impl Iterator<Item = u32> {
        let (mut steps, mut landmark) = (0_usize, start);
        let follow = move |&sector: &u32| {
            // Where the table is cut off, the next sector is the best guess.
            let next = self.next.get(sector as usize).copied().unwrap_or(sector.saturating_add(1));
            steps += 1;
            if steps.is_power_of_two() {
                landmark = sector;
            }
            (next != landmark).then_some(next)
        };
        let count = self.bytes.len().div_ceil(self.size);
        std::iter::successors(Some(start), follow).take_while(move |&sector| (sector as usize) < count).take(count)
    }

    fn chain(&self, start: u32, length: usize) -> Cow<'a, [u8]> {
        self.scattered(start, length).into_joined()
    }

    fn scattered(&self, start: u32, length: usize) -> Scattered<'a> {
        let (mut stretches, mut left) = (Vec::<Range<usize>>::new(), length);
        for sector in self.walk(start).take(length.div_ceil(self.size)) {
            let (from, size) = (sector as usize * self.size, self.sector(sector).len().min(left));
            left -= size;
            match stretches.last_mut() {
                Some(last) if last.end == from => last.end += size,
                _ => stretches.push(from..from + size),
            }
        }
        match &self.bytes {
            Cow::Borrowed(bytes) => Scattered::new(stretches.into_iter().map(|range| &bytes[range])),
            Cow::Owned(bytes) => {
                Cow::from(stretches.into_iter().map(|range| &bytes[range]).collect::<Vec<_>>().concat()).into()
            }
        }
    }
}

fn numbers(bytes: &[u8]) -> impl Iterator<Item = u32> {
    bytes.as_chunks().0.iter().copied().map(u32::from_le_bytes)
}

fn number(bytes: &[u8], at: usize) -> u32 {
    numbers(bytes.get(at..).unwrap_or_default()).next().unwrap_or(u32::MAX)
}

fn allocation_table(header: &[u8], sectors: &Sectors<'_>) -> Vec<u32> {
    let per_sector = sectors.size / 4;
    let needed = sectors.bytes.len().div_ceil(sectors.size).div_ceil(per_sector);
    let mut places: Vec<_> = numbers(&header[76..]).collect();
    let mut more = sectors.sector(number(header, 68));
    while places.len() < needed && more.len() == sectors.size {
        places.extend(numbers(more).take(per_sector - 1));
        more = sectors.sector(number(more, sectors.size - 4));
    }
    let mut next = Vec::with_capacity(needed * per_sector);
    for &place in places.iter().take(needed) {
        let end = next.len() + per_sector;
        next.extend(numbers(sectors.sector(place)));
        next.extend((next.len()..end).map(|sector| (sector as u32).saturating_add(1)));
    }
    next
}

/// The entries, the root first. Each has one parent; those that the tree does not reach go to the root.
fn directory(bytes: &[u8], sector_size: usize) -> Vec<Entry> {
    let records = bytes.as_chunks::<ENTRY>().0;
    let mut entries: Vec<_> = records.iter().map(|record| entry(record, sector_size)).collect();
    let is_used = |index: usize| matches!(records[index][66], 1 | 2);
    let mut parents = vec![None; records.len()];
    let mut waiting: Vec<_> = records.first().map(|root| (number(root, 76) as usize, 0)).into_iter().collect();
    while let Some((index, parent)) = waiting.pop() {
        if index > 0 && parents.get(index) == Some(&None) {
            parents[index] = Some(parent);
            let link = |at| number(&records[index], at) as usize;
            waiting.extend([(link(68), parent), (link(72), parent)]);
            waiting.extend(entries[index].is_storage.then(|| (link(76), index)));
        }
    }
    let (reached, lost): (Vec<_>, Vec<_>) =
        (1..records.len()).filter(|&index| is_used(index)).partition(|&index| parents[index].is_some());
    for index in reached.into_iter().chain(lost) {
        entries[parents[index].unwrap_or(0)].children.push(index);
    }
    entries
}

fn entry(record: &[u8; ENTRY], sector_size: usize) -> Entry {
    let units = record[..64].as_chunks().0.iter().copied().map(u16::from_le_bytes);
    let units = units.take(usize::from(record[64] / 2).max(1)).take_while(|&unit| unit != 0);
    // Writers of the older version leave rubbish in the upper half of the size.
    let high = if sector_size == 512 { 0 } else { number(record, 124) };
    Entry {
        name: char::decode_utf16(units).map(|unit| unit.unwrap_or(char::REPLACEMENT_CHARACTER)).collect(),
        is_storage: record[66] != 2,
        size: usize::try_from(u64::from(high) << 32 | u64::from(number(record, 120))).unwrap_or(usize::MAX),
        start: number(record, 116),
        children: Vec::new(),
    }
}

/// A compound file with these streams in its root. Equal streams give equal bytes.
pub fn build(class: [u8; 16], streams: &[(&str, &[u8])]) -> Result<Vec<u8>> {
    use std::io::{Cursor, Write};

    let room = streams.iter().map(|(_, content)| content.len() + content.len() / 64 + MINI_LIMIT).sum();
    let mut file = cfb::CompoundFile::create_with_version(cfb::Version::V3, Cursor::new(Vec::with_capacity(room)))?;
    for (name, content) in streams {
        let mut stream = file.create_stream(name)?;
        stream.write_all(content)?;
        stream.flush()?;
    }
    let mut bytes = file.into_inner().into_inner();
    let root = HEADER + number(&bytes, 48) as usize * 512;
    bytes[root + 80..root + 96].copy_from_slice(&class);
    // The root's times.
    bytes[root + 100..root + 116].fill(0);
    Ok(bytes)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn long() -> Vec<u8> {
        (0..100_000_u32).map(|at| (at % 251) as u8).collect()
    }

    fn sample() -> Vec<u8> {
        build([7; 16], &[("Short", b"in the mini stream"), ("Long", &long())]).unwrap()
    }

    fn stream(bytes: &[u8], name: &str) -> Vec<u8> {
        let ole = Ole::open(bytes).unwrap();
        ole.read(ole.find(ole.root(), name).unwrap()).into_owned()
    }

    #[test]
    fn short_and_long_streams_are_read() {
        assert_eq!(stream(&sample(), "SHORT"), b"in the mini stream");
        assert_eq!(stream(&sample(), "Long"), long());
    }

    #[test]
    fn a_cut_file_gives_the_start_of_its_stream() {
        let start = stream(&sample()[..30_000], "Long");
        assert!(start.len() > 20_000 && long().starts_with(&start));
    }

    #[test]
    fn circles_in_the_tables_and_the_directory_end() {
        let mut bytes = sample();
        let [table, directory] = [76, 48].map(|at| HEADER + number(&bytes, at) as usize * 512);
        bytes[table + 4 * 20..][..4].copy_from_slice(&18_u32.to_le_bytes());
        bytes[directory + ENTRY + 68..][..8].copy_from_slice(&[1, 0, 0, 0, 1, 0, 0, 0]);
        assert!(stream(&bytes, "Long").len() < 30_000);
    }
}
