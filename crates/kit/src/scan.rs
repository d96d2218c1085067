//! Finds rare bytes in text, where there are too many kinds of them for memchr.

const BLOCK: usize = 16;

/// The place of the first byte or UTF-16 unit that passes a test. Write the test with `|` and `&`, not with branches
/// or a table, so that it is vectorised. Where the place is not needed, a plain fold compiles better.
#[inline(always)]
pub fn position<Byte: Copy>(bytes: &[Byte], test: impl Fn(Byte) -> bool) -> Option<usize> {
    let Some(last) = bytes.last_chunk() else { return bytes.iter().position(|&byte| test(byte)) };
    for (number, block) in bytes.as_chunks().0.iter().enumerate() {
        if let Some(at) = position_in(block, &test) {
            return Some(number * BLOCK + at);
        }
    }
    position_in(last, &test).map(|at| bytes.len() - BLOCK + at)
}

#[inline(always)]
fn position_in<Byte: Copy>(block: &[Byte; BLOCK], test: &impl Fn(Byte) -> bool) -> Option<usize> {
    // A fold compiles well for wide units, but to dozens of shuffles for bytes. With a mask it is the other way round.
    if size_of::<Byte>() > 1 && !block.iter().fold(false, |any, &unit| any | test(unit)) {
        return None;
    }
    let mut mask = [0; BLOCK];
    for (mark, &byte) in mask.iter_mut().zip(block) {
        *mark = if test(byte) { u8::MAX } else { 0 };
    }
    let mask = u128::from_le_bytes(mask);
    (mask != 0).then(|| mask.trailing_zeros() as usize / 8)
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_first_is_found_at_any_place_and_length() {
        for (length, at) in (0..50).flat_map(|length| (0..=length).map(move |at| (length, at))) {
            let bytes: Vec<_> = (0..length).map(|place| u8::from(place >= at)).collect();
            assert_eq!(super::position(&bytes, |byte| byte == 1), (at < length).then_some(at));
            let units: Vec<_> = bytes.iter().map(|&byte| u16::from(byte) << 8).collect();
            assert_eq!(super::position(&units, |unit| unit == 0x100), (at < length).then_some(at));
        }
    }
}
