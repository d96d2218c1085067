//! Finds rare bytes in text, where there are too many kinds of them for memchr.

/// The place of the first byte or UTF-16 unit that passes a test. Write the test with `|` and `&`, not with branches or a table,
/// so that it is vectorised.
#[inline(always)]
pub fn position<Byte: Copy>(bytes: &[Byte], test: impl Fn(Byte) -> bool) -> Option<usize> {
    let holds_one = |block: &[Byte; 16]| block.iter().fold(false, |any, &byte| any | test(byte));
    let blocks = bytes.as_chunks().0;
    let start = match blocks.iter().position(holds_one) {
        Some(block) => block * 16,
        None if bytes.last_chunk().is_some_and(|last| !holds_one(last)) => return None,
        None => blocks.len() * 16,
    };
    bytes[start..].iter().position(|&byte| test(byte)).map(|at| start + at)
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_first_is_found_at_any_place_and_length() {
        for (length, at) in (0..50).flat_map(|length| (0..=length).map(move |at| (length, at))) {
            let bytes: Vec<_> = (0..length).map(|place| u8::from(place >= at)).collect();
            assert_eq!(super::position(&bytes, |byte| byte == 1), (at < length).then_some(at));
        }
    }
}
