//! What the fuzz targets do with their bytes. A panic, an overflow, a hang or a huge allocation is a fault.

pub mod archives;
pub mod documents;
pub mod editor;
pub mod printing;
pub mod recovery;

use docarc::Limits;

/// The parts of a file that has several, so that a change to one needs no new sizes or checksums.
fn parts(mut data: &[u8]) -> impl Iterator<Item = &[u8]> {
    const DIVIDER: &[u8] = b"\n--part--";
    std::iter::from_fn(move || {
        let end = memchr::memmem::find(data, DIVIDER).unwrap_or(data.len());
        let part = (!data.is_empty()).then_some(&data[..end])?;
        data = data.get(end + DIVIDER.len()..).unwrap_or_default();
        Some(part)
    })
}

/// Lower than the defaults, so that the time goes to new inputs and not to large, lawful ones.
fn limits() -> Limits {
    let mut limits = Limits::default();
    (limits.inflated_bytes, limits.expansion) = (16 << 20, 20_000);
    limits
}

/// One of some choices, by the input's checksum.
fn choose<'a, T>(data: &[u8], choices: &'a [T]) -> &'a T {
    &choices[docarc_guard::checksum(data) as usize % choices.len()]
}
