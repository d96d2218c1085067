//! MacBinary: a header, the two forks and a comment, each padded to 128 bytes.

use crate::fields::{clipped, crc, pascal, size_at, u16_at, u32_at};
use crate::{MacFile, mac_roman};

const BLOCK: usize = 128;
const CRC_OFFSET: usize = 124;
const UNIX_SECONDS_AT_1904: i64 = -2_082_844_800;

pub(crate) fn version(bytes: &[u8]) -> Option<u8> {
    let header: &[u8; BLOCK] = bytes.first_chunk()?;
    if header[0] != 0 || header[74] != 0 || !(1..=63).contains(&header[1]) {
        return None;
    }
    if &header[102..106] == b"mBIN" {
        Some(3)
    } else if checksum_holds(header) || (header[122..124] == [0x81, 0x81] && is_plausible(bytes)?) {
        Some(2)
    } else {
        (header[101..126] == [0; 25] && is_plausible(bytes)?).then_some(1)
    }
}

fn checksum_holds(header: &[u8]) -> bool {
    u16_at(header, CRC_OFFSET) == Some(crc(&header[..CRC_OFFSET]))
}

/// Without a signature, the name must be readable, and either the type must be too or the lengths must fit the file.
fn is_plausible(bytes: &[u8]) -> Option<bool> {
    let (data, fork) = (u64::from(u32_at(bytes, 83)?), u64::from(u32_at(bytes, 87)?));
    let expected = BLOCK as u64 + data.next_multiple_of(BLOCK as u64) + fork;
    let fits = expected.abs_diff(bytes.len() as u64) < BLOCK as u64;
    let is_typed = bytes[65..73].iter().all(|byte| (b' '..=b'~').contains(byte)) && data.max(fork) < 1 << 23;
    let is_named = pascal(bytes, 1)?.iter().all(|&byte| byte >= b' ' || byte == b'\r');
    Some(bytes[82] == 0 && data + fork > 0 && is_named && (fits || is_typed))
}

pub(crate) fn read<'a>(bytes: &'a [u8], version: u8, file: &mut MacFile<'a>) {
    if version > 1 && !checksum_holds(bytes) {
        file.report(CRC_OFFSET, "the header fails its checksum");
    }
    file.name = pascal(bytes, 1).map(|name| mac_roman(name).into_owned());
    file.set_codes(&bytes[65..]);
    file.flags = u16::from_be_bytes([bytes[73], bytes[101]]);
    let date = |at| u32_at(bytes, at).filter(|&time| time != 0).map(|time| UNIX_SECONDS_AT_1904 + i64::from(time));
    (file.created, file.modified) = (date(91), date(95));

    let short = |at| u16_at(bytes, at).map(usize::from);
    let (mut offset, mut whole) = (BLOCK, true);
    let [_second_header, data, fork, comment] =
        [short(120), size_at(bytes, 83), size_at(bytes, 87), short(99)].map(|length| {
            let length = length.unwrap_or_default();
            let part = clipped(bytes, offset, length);
            whole &= part.len() == length;
            offset += part.len().next_multiple_of(BLOCK);
            part
        });
    (file.data, file.resource_fork) = (data.into(), fork.into());
    file.comment = (!comment.is_empty()).then(|| mac_roman(comment).into_owned());
    if !whole {
        file.report(bytes.len(), "the file is cut off");
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Carrier;

    fn sample(version: u8) -> Vec<u8> {
        let mut bytes = vec![0; 3 * BLOCK];
        let mut put = |offset: usize, part: &[u8]| bytes[offset..offset + part.len()].copy_from_slice(part);
        put(1, b"\x04Caf\x8E");
        put(65, b"TEXTttxt");
        put(83, &[0, 0, 0, 4, 0, 0, 0, 4]);
        put(BLOCK, b"data");
        put(2 * BLOCK, b"fork");
        if version > 1 {
            put(102, if version == 3 { b"mBIN" } else { &[] });
            put(122, &[0x81, 0x81]);
            let checksum = crc(&bytes[..CRC_OFFSET]).to_be_bytes();
            bytes[CRC_OFFSET..CRC_OFFSET + 2].copy_from_slice(&checksum);
        }
        bytes
    }

    #[test]
    fn all_three_versions_are_read() {
        for version in 1..=3 {
            let bytes = sample(version);
            let file = MacFile::read(&bytes).unwrap();
            assert_eq!((file.carrier, file.name.as_deref()), (Carrier::MacBinary(version), Some("Café")));
            assert_eq!((&*file.data, &*file.resource_fork, file.damage.len()), (&b"data"[..], &b"fork"[..], 0));
        }
    }

    #[test]
    fn a_changed_header_and_a_cut_are_reported() {
        let mut bytes = sample(2);
        bytes[2] = b'c';
        let file = MacFile::read(&bytes[..130]).unwrap();
        assert_eq!(file.damage.iter().map(|damage| damage.offset).collect::<Vec<_>>(), [CRC_OFFSET, 130]);
        assert_eq!(&*file.data, b"da");
    }

    #[test]
    fn big_endian_text_is_not_taken_for_it() {
        assert_eq!(version(&b"\0 \0a".repeat(100)), None);
    }
}
