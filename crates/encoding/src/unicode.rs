//! UTF-8, UTF-16 and UTF-32.

#[derive(Clone, Copy)]
pub(crate) enum ByteOrder {
    Little,
    Big,
}

pub(crate) fn decode_utf8(bytes: &[u8], text: &mut String) -> usize {
    if let Ok(valid) = simdutf8::basic::from_utf8(bytes) {
        text.push_str(valid);
        return 0;
    }
    let mut malformed = 0;
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        if !chunk.invalid().is_empty() {
            text.push(char::REPLACEMENT_CHARACTER);
            malformed += 1;
        }
    }
    malformed
}

pub(crate) fn decode_utf32(order: ByteOrder, bytes: &[u8], text: &mut String) -> usize {
    let (units, rest) = bytes.as_chunks();
    let characters = units.iter().map(|&unit| match order {
        ByteOrder::Little => char::from_u32(u32::from_le_bytes(unit)),
        ByteOrder::Big => char::from_u32(u32::from_be_bytes(unit)),
    });
    let mut malformed = 0;
    text.extend(characters.chain(rest.first().map(|_| None)).map(|character| {
        malformed += usize::from(character.is_none());
        character.unwrap_or(char::REPLACEMENT_CHARACTER)
    }));
    malformed
}

pub(crate) fn encode_utf16(order: ByteOrder, text: &str) -> Vec<u8> {
    let mut units = vec![0; text.len()];
    let length = encoding_rs::mem::convert_str_to_utf16(text, &mut units);
    let units = units[..length].iter();
    match order {
        ByteOrder::Little => units.flat_map(|unit| unit.to_le_bytes()).collect(),
        ByteOrder::Big => units.flat_map(|unit| unit.to_be_bytes()).collect(),
    }
}

pub(crate) fn encode_utf32(order: ByteOrder, text: &str) -> Vec<u8> {
    let units = text.chars().map(u32::from);
    match order {
        ByteOrder::Little => units.flat_map(u32::to_le_bytes).collect(),
        ByteOrder::Big => units.flat_map(u32::to_be_bytes).collect(),
    }
}
