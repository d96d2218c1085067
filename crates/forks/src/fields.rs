//! Big-endian fields at offsets that may be out of range, and the carriers' checksum.

pub(crate) fn array<const N: usize>(bytes: &[u8], offset: usize) -> Option<[u8; N]> {
    bytes.get(offset..)?.first_chunk().copied()
}

pub(crate) fn u16_at(bytes: &[u8], offset: usize) -> Option<u16> {
    array(bytes, offset).map(u16::from_be_bytes)
}

pub(crate) fn u32_at(bytes: &[u8], offset: usize) -> Option<u32> {
    array(bytes, offset).map(u32::from_be_bytes)
}

/// A 32-bit length or offset.
pub(crate) fn size_at(bytes: &[u8], offset: usize) -> Option<usize> {
    u32_at(bytes, offset).map(|size| size as usize)
}

/// As much of a range as there is.
pub(crate) fn clipped(bytes: &[u8], offset: usize, length: usize) -> &[u8] {
    let rest = bytes.get(offset..).unwrap_or_default();
    &rest[..length.min(rest.len())]
}

/// A length byte, and that many bytes.
pub(crate) fn pascal(bytes: &[u8], offset: usize) -> Option<&[u8]> {
    let (&length, rest) = bytes.get(offset..)?.split_first()?;
    rest.get(..length.into())
}

/// CRC-16 with the polynomial 0x1021, starting from zero.
pub(crate) fn crc(bytes: &[u8]) -> u16 {
    bytes.iter().fold(0, |crc: u16, &byte| {
        let top = crc >> 8 ^ u16::from(byte);
        let top = top ^ top >> 4;
        crc << 8 ^ top << 12 ^ top << 5 ^ top
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_checksum_has_the_standard_check_value() {
        assert_eq!(super::crc(b"123456789"), 0x31C3);
    }
}
