//! AppleSingle and AppleDouble: a table of numbered entries.

use crate::fields::{clipped, pascal, size_at, u16_at, u32_at};
use crate::{Carrier, MacFile, mac_roman};

const COUNT_OFFSET: usize = 24;
const TABLE_OFFSET: usize = 26;
const ENTRY_LEN: usize = 12;
const UNIX_SECONDS_AT_2000: i64 = 946_684_800;
/// Extended attributes follow the Finder's 32 bytes and two of padding.
const ATTRIBUTES_OFFSET: usize = 34;

pub(crate) fn detect(bytes: &[u8]) -> Option<Carrier> {
    match bytes {
        [0, 5, 0x16, 0, 0, 1 | 2, 0, 0, ..] => Some(Carrier::AppleSingle),
        [0, 5, 0x16, 7, 0, 1 | 2, 0, 0, ..] => Some(Carrier::AppleDouble),
        _ => None,
    }
}

pub(crate) fn read<'a>(bytes: &'a [u8], file: &mut MacFile<'a>) {
    if read_entries(bytes, file).is_none() {
        file.report(bytes.len(), "the table of entries is cut off");
    }
}

fn read_entries<'a>(bytes: &'a [u8], file: &mut MacFile<'a>) -> Option<()> {
    // Entries that overlap could make a small file stand for a huge one.
    let mut room = bytes.len().saturating_mul(2);
    for index in 0..usize::from(u16_at(bytes, COUNT_OFFSET)?) {
        let at = TABLE_OFFSET + index * ENTRY_LEN;
        let (id, offset, length) = (u32_at(bytes, at)?, size_at(bytes, at + 4)?, size_at(bytes, at + 8)?);
        let entry = clipped(bytes, offset, length);
        let Some(left) = room.checked_sub(entry.len()) else {
            file.report(at, "entries overlap");
            break;
        };
        room = left;
        if entry.len() < length && file.damage.is_empty() {
            file.report(bytes.len(), "an entry is cut off");
        }
        match id {
            1 => file.data = entry.into(),
            2 => file.resource_fork = entry.into(),
            3 => file.name = text(entry),
            4 => file.comment = text(entry),
            8 => (file.created, file.modified) = (date(entry, 0), date(entry, 4)),
            9 => read_finder_info(bytes, offset, entry, file),
            _ => file.other_entries.push((id, entry)),
        }
    }
    Some(())
}

/// Newer programs write UTF-8, and some pad with zeros.
fn text(entry: &[u8]) -> Option<String> {
    let entry = entry.split(|&byte| byte == 0).next().filter(|text| !text.is_empty())?;
    Some(str::from_utf8(entry).map_or_else(|_| mac_roman(entry).into_owned(), str::to_owned))
}

fn date(entry: &[u8], offset: usize) -> Option<i64> {
    let seconds = u32_at(entry, offset)?.cast_signed();
    (seconds != i32::MIN).then(|| UNIX_SECONDS_AT_2000 + i64::from(seconds))
}

fn read_finder_info<'a>(bytes: &'a [u8], offset: usize, entry: &[u8], file: &mut MacFile<'a>) {
    file.set_codes(entry);
    file.flags = u16_at(entry, 8).unwrap_or_default();
    if clipped(entry, ATTRIBUTES_OFFSET, 4) == b"ATTR" && file.attributes.is_empty() {
        let mut at = offset + ATTRIBUTES_OFFSET;
        if read_attributes(bytes, &mut at, file).is_none() {
            file.report(at.min(bytes.len()), "an extended attribute is damaged");
        }
    }
}

fn read_attributes<'a>(bytes: &'a [u8], at: &mut usize, file: &mut MacFile<'a>) -> Option<()> {
    let count = u16_at(bytes, *at + 34)?;
    let mut room = bytes.len();
    *at += 36;
    for _ in 0..count {
        let value = bytes.get(size_at(bytes, *at)?..)?.get(..size_at(bytes, *at + 4)?)?;
        let name = pascal(bytes, *at + 10)?;
        room = room.checked_sub(value.len())?;
        file.attributes.push((text(name).unwrap_or_default(), value));
        *at += (11 + name.len()).next_multiple_of(4);
    }
    Some(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Code;

    fn sidecar() -> Vec<u8> {
        let numbers = |values: &[u32]| values.iter().flat_map(|value| value.to_be_bytes()).collect::<Vec<_>>();
        let head = [&numbers(&[0x51607, 0x20000, 0, 0, 0, 0])[..], &[0, 2], &numbers(&[9, 50, 88, 2, 138, 4])].concat();
        let finder = [&b"TEXTttxt"[..], &[0; 26], b"ATTR", &[0; 30], &[0, 1]].concat();
        [&head[..], &finder, &numbers(&[136, 2]), b"\0\0\x04tag\0\0", b"ok", b"fork"].concat()
    }

    #[test]
    fn finder_information_attributes_and_the_fork_are_read() {
        let bytes = sidecar();
        let file = MacFile::read(&bytes).unwrap();
        assert_eq!((file.carrier, file.file_type), (Carrier::AppleDouble, Some(Code(*b"TEXT"))));
        assert_eq!((file.attribute("tag"), &*file.resource_fork), (Some(&b"ok"[..]), &b"fork"[..]));
        assert_eq!(file.damage, []);
    }

    #[test]
    fn every_cut_is_reported() {
        let bytes = sidecar();
        for end in 8..bytes.len() {
            assert_eq!(MacFile::read(&bytes[..end]).unwrap().damage[0].offset, end);
        }
    }
}
