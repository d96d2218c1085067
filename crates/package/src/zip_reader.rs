//! Reads the members of a zip file.

use std::cell::Cell;
use std::collections::HashMap;
use std::io::{self, Cursor};

use docarc_codec::{Error, Limits, LossKind, Report, Result};
use flate2::Crc;
use zip::{CompressionMethod, ZipArchive};
use zlib_rs::{Inflate, InflateFlush, Status};

const LOCAL_HEADER: &[u8] = b"PK\x03\x04";

/// Whether the bytes start as a zip file does.
pub fn is_zip(bytes: &[u8]) -> bool {
    bytes.starts_with(LOCAL_HEADER)
}

struct Member<'a> {
    name: String,
    data: &'a [u8],
    /// `None` for a method other than storing and deflating.
    deflated: Option<bool>,
    encrypted: bool,
    /// The size and checksum that the directory gives.
    expected: Option<(u64, u32)>,
}

/// A zip file in memory. Names are matched whatever their case, slashes or leading slash.
pub struct Zip<'a> {
    members: Vec<Member<'a>>,
    by_name: HashMap<String, usize>,
    /// The most that may be inflated, and what that bound is called.
    room: (u64, &'static str),
    inflated: Cell<u64>,
    /// The directory was unreadable, so the members were found by their own headers.
    recovered: bool,
    damaged_members: Cell<u64>,
}

fn key(name: &str) -> String {
    name.replace('\\', "/").trim_start_matches('/').to_lowercase()
}

impl<'a> Zip<'a> {
    /// Lists the members. A file that has lost its directory gives those that are left.
    pub fn open(bytes: &'a [u8], limits: &Limits) -> Result<Self> {
        let listed = listed_members(bytes);
        let recovered = listed.is_none();
        let members = listed.unwrap_or_else(|| scanned_members(bytes));
        if members.is_empty() {
            return Err(Error::malformed("it is not a zip file, or nothing is left of it"));
        }
        let by_name = members.iter().enumerate().map(|(position, member)| (key(&member.name), position)).collect();
        Ok(Self {
            members,
            by_name,
            room: room(bytes.len() as u64, limits),
            inflated: Cell::new(0),
            recovered,
            damaged_members: Cell::new(0),
        })
    }

    /// The members' names as they are stored.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.members.iter().map(|member| member.name.as_str())
    }

    /// Whether there is such a member.
    pub fn contains(&self, name: &str) -> bool {
        self.by_name.contains_key(&key(name))
    }

    /// A member's content, or as much as can be inflated. `None` if there is no such member.
    pub fn read(&self, name: &str) -> Result<Option<Vec<u8>>> {
        let Some(member) = self.by_name.get(&key(name)).map(|&position| &self.members[position]) else {
            return Ok(None);
        };
        if member.encrypted {
            return Err(Error::encrypted());
        }
        let (room, declared) = (self.room.0.saturating_sub(self.inflated.get()), member.expected.map(|(size, _)| size));
        let over_limit = || Error::over_limit(self.room.1, self.room.0).at(name);
        if declared.is_some_and(|size| size > room) {
            return Err(over_limit());
        }
        // A member that inflates to more than it declares is cut there, so a bomb cannot hide behind a small size.
        let most = usize::try_from(declared.unwrap_or(room.saturating_add(1))).unwrap_or(usize::MAX);
        let (content, is_sound) = match member.deflated {
            Some(true) => {
                inflate(member.data, most, declared.is_some()).map_err(|error| Error::from(error).at(name))?
            }
            Some(false) => (member.data[..member.data.len().min(most)].to_vec(), true),
            None => return Err(Error::unsupported("it is compressed by a method other than deflate").at(name)),
        };
        if content.len() as u64 > room {
            return Err(over_limit());
        }
        self.inflated.update(|total| total + content.len() as u64);
        let is_whole = member.expected.map_or(is_sound, |(_, sum)| sum == checksum(&content));
        self.damaged_members.update(|count| count + u64::from(!is_whole));
        Ok(Some(content))
    }

    /// Reports the damage that opening and reading have met.
    pub fn report_damage(&self, report: &mut Report) {
        report.lose_many(
            LossKind::Damage,
            "the package's directory: the file is cut off or damaged",
            self.recovered.into(),
        );
        report.lose_many(LossKind::Damage, "parts of the package that are damaged", self.damaged_members.get());
    }
}

fn room(file_size: u64, limits: &Limits) -> (u64, &'static str) {
    // A long table of equal rows shrinks some 300 times.
    let usual = file_size.saturating_mul(limits.inflation);
    let by_ratio = usual.max(usual.saturating_mul(4).clamp(16 << 20, 256 << 20));
    if by_ratio < limits.inflated_bytes {
        (by_ratio, "for a zip file of this size, the inflated size in bytes")
    } else {
        (limits.inflated_bytes, "the inflated size in bytes")
    }
}

/// Up to `most` bytes, and whether the stream came to its end.
fn inflate(data: &[u8], most: usize, is_size_known: bool) -> io::Result<(Vec<u8>, bool)> {
    const GREATEST_RATIO: usize = 1032;
    const WINDOW_BITS: u8 = 15;
    /// Room is cleared only this far ahead, so that a false size costs no memory.
    const STRIDE: usize = 256 << 10;
    let (mut content, mut inflater) = (Vec::new(), Inflate::new(false, WINDOW_BITS));
    let first_room = data.len().saturating_mul(if is_size_known { GREATEST_RATIO } else { 8 }).max(1024);
    while content.len() < most {
        let start = content.len();
        if start == content.capacity() {
            content.try_reserve_exact(if start == 0 { first_room } else { start }.min(most - start))?;
        }
        let end = content.capacity().min(start + STRIDE);
        content.resize(end, 0);
        let rest = &data[inflater.total_in() as usize..];
        let status = inflater.decompress(rest, &mut content[start..], InflateFlush::NoFlush);
        content.truncate(inflater.total_out() as usize);
        match status {
            Ok(Status::StreamEnd) => return Ok((content, true)),
            Ok(_) if content.len() == end => {}
            _ => break,
        }
    }
    Ok((content, false))
}

fn checksum(content: &[u8]) -> u32 {
    let mut sum = Crc::new();
    sum.update(content);
    sum.sum()
}

fn listed_members(bytes: &[u8]) -> Option<Vec<Member<'_>>> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).ok()?;
    let count = archive.len();
    let member = |position| {
        let file = archive.by_index_raw(position).ok()?;
        let data = bytes.get(usize::try_from(file.data_start()?).ok()?..)?;
        Some(Member {
            name: String::from_utf8_lossy(file.name_raw()).into_owned(),
            data: &data[..data.len().min(usize::try_from(file.compressed_size()).ok()?)],
            deflated: match file.compression() {
                CompressionMethod::Stored => Some(false),
                CompressionMethod::Deflated => Some(true),
                _ => None,
            },
            encrypted: file.encrypted(),
            expected: Some((file.size(), file.crc32())),
        })
    };
    (0..count).map(member).collect()
}

/// The members that their own headers tell of.
fn scanned_members(mut rest: &[u8]) -> Vec<Member<'_>> {
    let mut members = Vec::new();
    while let Some(start) = memchr::memmem::find(rest, LOCAL_HEADER) {
        let record = &rest[start..];
        rest = &record[LOCAL_HEADER.len()..];
        if let Some((member, after)) = scanned_member(record) {
            members.push(member);
            rest = after;
        }
    }
    members
}

/// The member whose header the bytes start with, and what follows it.
fn scanned_member(bytes: &[u8]) -> Option<(Member<'_>, &[u8])> {
    let word = |at: usize| Some(usize::from(u16::from_le_bytes(*bytes.get(at..)?.first_chunk()?)));
    let next_header = memchr::memmem::find(&bytes[1..], LOCAL_HEADER).map_or(bytes.len(), |at| 1 + at);
    let record = &bytes[..next_header];
    let name = record.get(30..30 + word(26)?)?;
    let start = 30 + name.len() + word(28)?;
    let (unbroken, rest) = (record.get(start..)?.len(), &bytes[start..]);
    // The size may stand only after the data, or be damaged. It reaches past other headers only if it ends at a
    // record or the data is a zip file, whose members are not this one's.
    let stated = word(18)? | word(20)? << 16;
    let holds_headers =
        rest.starts_with(LOCAL_HEADER) || rest.get(stated..).is_some_and(|next| next.starts_with(b"PK"));
    let length = if stated > 0 && (stated <= unbroken || holds_headers) { stated.min(rest.len()) } else { unbroken };
    let (data, after) = rest.split_at(length);
    let deflated = match word(8)? {
        0 => Some(false),
        8 => Some(true),
        _ => None,
    };
    let (name, encrypted) = (String::from_utf8_lossy(name).into_owned(), word(6)? & 1 == 1);
    Some((Member { name, data, deflated, encrypted, expected: None }, after))
}

#[cfg(test)]
mod tests {
    use docarc_codec::ErrorKind;

    use super::*;
    use crate::ZipBuilder;

    fn sample() -> Vec<u8> {
        let mut builder = ZipBuilder::new();
        builder.store("first", b"stored").unwrap();
        builder.deflate("Word/Second.xml", &[b'x'; 100_000]).unwrap();
        builder.finish().unwrap()
    }

    #[test]
    fn a_file_without_its_directory_is_recovered() {
        let whole = sample();
        let cut = &whole[..memchr::memmem::find(&whole, b"PK\x01\x02").unwrap()];
        let (zip, mut report) = (Zip::open(cut, &Limits::default()).unwrap(), Report::new());
        assert_eq!(zip.read("first").unwrap().unwrap(), b"stored");
        assert_eq!(zip.read("/word\\second.xml").unwrap().unwrap().len(), 100_000);
        zip.report_damage(&mut report);
        assert_eq!(report.count(LossKind::Damage), 1);
    }

    #[test]
    fn a_long_member_inflates_whether_or_not_its_size_is_known() {
        let content: Vec<_> = (0..700_000_u32).map(|number| (number % 251) as u8).collect();
        let mut builder = ZipBuilder::new();
        builder.deflate("long", &content).unwrap();
        let file = builder.finish().unwrap();
        let data = listed_members(&file).unwrap()[0].data;
        assert!(inflate(data, content.len(), true).unwrap().0 == content);
        assert!(inflate(data, usize::MAX, false).unwrap() == (content, true));
    }

    #[test]
    fn a_bomb_is_refused_with_or_without_its_sizes() {
        let mut builder = ZipBuilder::new();
        builder.deflate("bomb", &vec![0; 17 << 20]).unwrap();
        let whole = builder.finish().unwrap();
        let mut limits = Limits::default();
        limits.inflation = 10;
        for bytes in [&whole[..], &whole[..whole.len() - 30]] {
            assert_eq!(Zip::open(bytes, &limits).unwrap().read("bomb").unwrap_err().kind(), ErrorKind::OverLimit);
        }
    }

    #[test]
    fn inflating_stops_at_the_limit() {
        let (whole, mut limits) = (sample(), Limits::default());
        limits.inflated_bytes = 150_000;
        let zip = Zip::open(&whole, &limits).unwrap();
        zip.read("word/second.xml").unwrap();
        assert_eq!(zip.read("word/second.xml").unwrap_err().kind(), ErrorKind::OverLimit);
    }

    #[test]
    fn recovery_takes_no_members_from_an_embedded_zip_file() {
        let mut builder = ZipBuilder::new();
        builder.store("first", b"outer").unwrap();
        builder.store("embedded", &sample()).unwrap();
        let whole = builder.finish().unwrap();
        let cut = &whole[..memchr::memmem::find(&whole, b"PK\x01\x02").unwrap()];
        let zip = Zip::open(cut, &Limits::default()).unwrap();
        assert_eq!(zip.names().collect::<Vec<_>>(), ["first", "embedded"]);
        assert_eq!(zip.read("first").unwrap().unwrap(), b"outer");
    }
}
