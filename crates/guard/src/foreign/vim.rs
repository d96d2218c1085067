//! Swap files of Vim and Neovim: a tree of blocks of lines, in the byte order and word size of their machine.

use std::collections::HashSet;
use std::io;
use std::ops::Range;
use std::path::{Path, PathBuf};

use docarc_encoding::{Encoding, LineEnd};

use super::Recovered;
use crate::{path_from_bytes, platform};

const PAGE_SIZE: usize = 12;
const FILE_TIME: usize = 16;
const PROCESS: usize = 24;
const USER: Range<usize> = 28..68;
const HOST: Range<usize> = 68..108;
/// Starts with the file's name, and may end with its encoding.
const NAME: Range<usize> = 108..1006;
const FLAGS: usize = 1006;
const DIRTY: usize = 1007;
const MAGIC: usize = 1008;
const HEADER_SIZE: usize = 1024;

const LINE_END_BITS: u8 = 3;
const IN_SAME_FOLDER: u8 = 4;
const HAS_ENCODING: u8 = 8;
const POINTER_BLOCK: u64 = 0x7074;
const DATA_BLOCK: u64 = 0x6461;
const MISSING: &[u8] = b"???LINES MISSING";

/// Vim counts down from `.swp` to `.saa`.
pub(super) fn is_swap_name(name: &str) -> bool {
    matches!(name.as_bytes(), [.., b'.', b's', b'a'..=b'w', b'a'..=b'z'])
}

fn until_nul(bytes: &[u8]) -> &[u8] {
    bytes.split(|&byte| byte == 0).next().unwrap_or_default()
}

/// These numbers have one byte order on all machines.
fn header_number(header: &[u8], at: usize) -> u32 {
    u32::from_le_bytes([header[at], header[at + 1], header[at + 2], header[at + 3]])
}

/// The edited file's name, if the header is that of a swap file with changes whose Vim has gone.
pub(super) fn abandoned_original(header: &[u8], swap: &Path) -> Option<Option<PathBuf>> {
    if header.len() < HEADER_SIZE || header[0] != b'b' || &header[2..6] != b"VIM " || header[DIRTY] == 0 {
        return None;
    }
    let is_local = platform::host_name().as_bytes().starts_with(until_nul(&header[HOST]));
    if is_local && platform::is_running(header_number(header, PROCESS), "vi") {
        return None;
    }
    let name = until_nul(&header[NAME]);
    let path = path_from_bytes(name);
    let Some(file_name) = path.file_name() else { return Some(None) };
    if header[FLAGS] & IN_SAME_FOLDER != 0 {
        return Some(Some(swap.with_file_name(file_name)));
    }
    let own_home = [b"~", until_nul(&header[USER]), b"/"].concat();
    let in_home = name.strip_prefix(own_home.as_slice()).or_else(|| name.strip_prefix(b"~/"));
    Some(Some(in_home.zip(std::env::home_dir()).map_or(path.clone(), |(rest, home)| home.join(path_from_bytes(rest)))))
}

struct Swap<'a> {
    bytes: &'a [u8],
    page: usize,
    /// The size of a C `long`.
    long: usize,
    big_endian: bool,
}

enum Node {
    Block(u64),
    /// Lines that Vim never stored, because they are in the edited file. They count from 1.
    Unchanged {
        first: u64,
        count: u64,
    },
}

impl<'a> Swap<'a> {
    fn new(bytes: &'a [u8]) -> io::Result<Self> {
        let invalid = |cause| Err(io::Error::new(io::ErrorKind::InvalidData, cause));
        let Some(header) = bytes.get(..HEADER_SIZE) else { return invalid("the swap file is cut off") };
        if header[1] != b'0' {
            return invalid("the swap file is encrypted; `vim -r` asks for its key");
        }
        let (long, big_endian) = match &header[MAGIC..MAGIC + 8] {
            b"3210\0\0\0\0" => (8, false),
            b"\0\0\0\x000123" => (8, true),
            [b'3', b'2', b'1', b'0', ..] => (4, false),
            [b'0', b'1', b'2', b'3', ..] => (4, true),
            _ => return invalid("the swap file's header is damaged"),
        };
        Ok(Self { bytes, page: (header_number(header, PAGE_SIZE) as usize).max(HEADER_SIZE), long, big_endian })
    }

    fn number(&self, block: &[u8], at: usize, size: usize) -> Option<u64> {
        let digits = block.get(at..at.checked_add(size)?)?.iter();
        let add = |number: u64, digit: &u8| number << 8 | u64::from(*digit);
        Some(if self.big_endian { digits.fold(0, add) } else { digits.rev().fold(0, add) })
    }

    fn block(&self, number: u64) -> Option<&'a [u8]> {
        self.bytes.get(usize::try_from(number).ok()?.checked_mul(self.page)?..)
    }

    fn children(&self, block: &[u8]) -> Option<Vec<Node>> {
        let (count, most) = (self.number(block, 2, 2)? as usize, self.number(block, 4, 2)? as usize);
        // Neovim's line numbers are narrower than Vim's, which shows in how many entries fit.
        let entry = (self.page - 8).checked_div(most)? / self.long * self.long;
        let line = if entry >= 32 { 8 } else { 4 };
        let child = |at: usize| {
            let number = self.number(block, at, self.long)?;
            let (count, first) =
                (self.number(block, at + self.long, line)?, self.number(block, at + self.long + line, line)?);
            let is_negative = number >> (self.long * 8 - 1) == 1;
            Some(if is_negative { Node::Unchanged { first, count } } else { Node::Block(number) })
        };
        (0..count.min(most).min(self.page / 16)).map(|index| child(8 + index * entry)).collect()
    }

    /// Lines are stored from the block's end backwards, so each ends where the one before it starts.
    fn lines(&self, block: &'a [u8]) -> Option<Vec<&'a [u8]>> {
        let mut end = self.number(block, 12, 4)? as usize;
        let line = |index: u64| {
            let start = (self.number(block, 16 + self.long + 4 * index as usize, 4)? & 0x7fff_ffff) as usize;
            let line = block.get(start..end).filter(|line| !line.is_empty())?;
            end = start;
            Some(until_nul(line))
        };
        (0..self.number(block, 16, self.long)?).map(line).collect()
    }

    /// All lines in order, with `None` where some cannot be found.
    fn walk(&self, original: &[&'a [u8]]) -> Vec<Option<&'a [u8]>> {
        let (mut lines, mut waiting, mut seen) = (Vec::new(), vec![Node::Block(1)], HashSet::new());
        // Honest blocks do not overlap, so they hold no more than the two files do.
        let size = |lines: &[&[u8]]| lines.iter().map(|line| line.len() + 1).sum::<usize>();
        let mut budget = self.bytes.len() + size(original);
        while let Some(node) = waiting.pop() {
            let found = match node {
                Node::Unchanged { first, count } => (first as usize)
                    .checked_sub(1)
                    .and_then(|first| original.get(first..first.checked_add(count as usize)?))
                    .map(<[_]>::to_vec),
                Node::Block(number) => self.block(number).filter(|_| seen.insert(number)).and_then(|block| match self
                    .number(block, 0, 2)?
                {
                    POINTER_BLOCK => {
                        waiting.extend(self.children(block)?.into_iter().rev());
                        Some(Vec::new())
                    }
                    DATA_BLOCK => self.lines(block),
                    _ => None,
                }),
            };
            match found.map(|found| (budget.checked_sub(size(&found)), found)) {
                Some((Some(left), found)) => {
                    budget = left;
                    lines.extend(found.into_iter().map(Some));
                }
                Some((None, _)) => return [lines, vec![None]].concat(),
                None => lines.push(None),
            }
        }
        lines
    }

    fn encoding(&self) -> Option<Encoding> {
        let name =
            self.bytes[NAME].rsplit(|&byte| byte == 0).next().filter(|_| self.bytes[FLAGS] & HAS_ENCODING != 0)?;
        let name = std::str::from_utf8(name).ok()?;
        let name = match name {
            "utf-16" | "ucs-2" => "utf-16be",
            "ucs-2le" => "utf-16le",
            other => other,
        };
        Encoding::for_label(name).filter(|&encoding| encoding != Encoding::UTF_8)
    }
}

/// Gives what `vim -r` would write.
pub(super) fn recover(bytes: &[u8], original: Option<&Path>) -> io::Result<Recovered> {
    let swap = Swap::new(bytes)?;
    let end =
        [LineEnd::Lf, LineEnd::Lf, LineEnd::CrLf, LineEnd::Cr][usize::from(bytes[FLAGS] & LINE_END_BITS)].as_str();
    let stored = original.filter(|path| path.is_file()).and_then(|path| std::fs::read(path).ok()).unwrap_or_default();
    let encoding = swap.encoding();
    let mark = Some(encoding.unwrap_or(Encoding::UTF_8).mark()).filter(|mark| stored.starts_with(mark)).unwrap_or(b"");
    let decoded = encoding.map(|encoding| encoding.decode_lossy(&stored[mark.len()..]));
    let old_text = decoded.as_ref().map_or(&stored[mark.len()..], |text| text.as_bytes());
    let old_lines = old_text.split(|byte| end.as_bytes().last() == Some(byte));
    let old_lines: Vec<_> =
        old_lines.map(|line| line.strip_suffix(b"\r").filter(|_| end == "\r\n").unwrap_or(line)).collect();

    let lines = swap.walk(if stored.is_empty() { &[] } else { &old_lines });
    let mut warnings = Vec::new();
    if lines.contains(&None) {
        warnings
            .push("some lines are in neither the swap file nor the edited file; ???LINES MISSING marks them".into());
    }
    if original.and_then(seconds_modified).is_some_and(|time| time != header_number(bytes, FILE_TIME)) {
        warnings.push("the file has changed since Vim read it, so unedited lines may differ".into());
    }
    let mut text = Vec::new();
    for line in lines {
        // In memory, Vim spells a NUL as a line feed.
        text.extend(line.unwrap_or(MISSING).iter().map(|&byte| if byte == b'\n' { 0 } else { byte }));
        text.extend(end.as_bytes());
    }
    let Some((encoding, unicode)) = encoding.zip(std::str::from_utf8(&text).ok()) else {
        return Ok(Recovered { bytes: [mark, &text].concat(), warnings });
    };
    let bytes = encoding.encode(unicode).map(|bytes| [mark, &bytes].concat()).unwrap_or_else(|_| {
        warnings.push(format!("{} cannot hold the text, so it is in UTF-8", encoding.name()));
        text.clone()
    });
    Ok(Recovered { bytes, warnings })
}

fn seconds_modified(path: &Path) -> Option<u32> {
    Some(path.metadata().ok()?.modified().ok()?.duration_since(std::time::UNIX_EPOCH).ok()?.as_secs() as u32)
}
