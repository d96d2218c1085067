//! Reads the members of a zip file.

use std::cell::Cell;
use std::collections::HashMap;
use std::io::{self, Cursor, Read};

use docarc_codec::{Error, Limits, LossKind, Report, Result};
use flate2::bufread::DeflateDecoder;
use zip::{CompressionMethod, ZipArchive};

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
    limits: Limits,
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
        Ok(Self { members, by_name, limits: *limits, inflated: Cell::new(0), recovered, damaged_members: Cell::new(0) })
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
        let Some(mut stream) = self.stream(name)? else { return Ok(None) };
        let mut content = Vec::new();
        stream.read_to_end(&mut content)?;
        stream.check()?;
        Ok(Some(content))
    }

    /// A member as a stream, which ends early at damage or at the limit. Call [`Stream::check`] after reading.
    pub fn stream(&self, name: &str) -> Result<Option<Stream<'_>>> {
        let Some(member) = self.by_name.get(&key(name)).map(|&position| &self.members[position]) else {
            return Ok(None);
        };
        if member.encrypted {
            return Err(Error::encrypted());
        }
        let declared = member.expected.map_or(0, |(size, _)| size);
        self.limits.check_inflated(self.inflated.get().saturating_add(declared)).map_err(|error| error.at(name))?;
        let inner: Box<dyn Read> = match member.deflated {
            Some(true) => Box::new(DeflateDecoder::new(member.data)),
            Some(false) => Box::new(member.data),
            None => return Err(Error::unsupported("it is compressed by a method other than deflate").at(name)),
        };
        // A member that inflates to more than it declares is cut there, so a bomb cannot hide behind a small size.
        let inner = flate2::CrcReader::new(inner.take(member.expected.map_or(u64::MAX, |(size, _)| size)));
        Ok(Some(Stream { zip: self, member, inner, ended: false }))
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

/// One member, inflated as it is read.
pub struct Stream<'a> {
    zip: &'a Zip<'a>,
    member: &'a Member<'a>,
    inner: flate2::CrcReader<io::Take<Box<dyn Read + 'a>>>,
    ended: bool,
}

impl Stream<'_> {
    /// Fails if the stream ended because too much has been inflated.
    pub fn check(&self) -> Result<()> {
        self.zip.limits.check_inflated(self.zip.inflated.get()).map_err(|error| error.at(&self.member.name))
    }
}

impl Read for Stream<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.ended || buffer.is_empty() || self.zip.inflated.get() > self.zip.limits.inflated_bytes {
            return Ok(0);
        }
        let read = self.inner.read(buffer);
        let count = read.as_ref().map_or(0, |&count| count);
        self.zip.inflated.set(self.zip.inflated.get() + count as u64);
        if count == 0 {
            let is_whole = read.is_ok() && self.member.expected.is_none_or(|(_, sum)| sum == self.inner.crc().sum());
            self.zip.damaged_members.set(self.zip.damaged_members.get() + u64::from(!is_whole));
            self.ended = true;
        }
        Ok(count)
    }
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

/// Each member's data is taken to run to the next header, since its size may stand only after it.
fn scanned_members(bytes: &[u8]) -> Vec<Member<'_>> {
    let starts: Vec<usize> = memchr::memmem::find_iter(bytes, LOCAL_HEADER).chain([bytes.len()]).collect();
    let member = |pair: &[usize]| {
        let record = &bytes[pair[0]..pair[1]];
        let word = |at: usize| Some(usize::from(u16::from_le_bytes(*record.get(at..)?.first_chunk()?)));
        let name = record.get(30..30 + word(26)?)?;
        let data = record.get(30 + name.len() + word(28)?..)?;
        let stated = word(18)? | word(20)? << 16;
        Some(Member {
            name: String::from_utf8_lossy(name).into_owned(),
            data: data.get(..stated).filter(|_| stated > 0).unwrap_or(data),
            deflated: [(0, false), (8, true)]
                .into_iter()
                .find(|method| Some(method.0) == word(8))
                .map(|method| method.1),
            encrypted: word(6)? & 1 == 1,
            expected: None,
        })
    };
    starts.windows(2).filter_map(member).collect()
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
    fn inflating_stops_at_the_limit() {
        let (whole, mut limits) = (sample(), Limits::default());
        limits.inflated_bytes = 150_000;
        let zip = Zip::open(&whole, &limits).unwrap();
        zip.read("word/second.xml").unwrap();
        assert_eq!(zip.read("word/second.xml").unwrap_err().kind(), ErrorKind::OverLimit);
    }
}
