//! HZ (RFC 1843): GB2312 in seven bits, between `~{` and `~}`.

use crate::Encoding;
use crate::encode::Encoder;
use crate::reverse::Reverse;

pub(crate) fn decode(mut bytes: &[u8], text: &mut String) -> usize {
    let (mut chinese, mut malformed) = (false, 0);
    loop {
        bytes = match bytes {
            [] => return malformed,
            [b'~', shift @ (b'{' | b'}'), rest @ ..] => {
                chinese = *shift == b'{';
                rest
            }
            [b'~', b'\n', rest @ ..] | [b'~', b'\r', b'\n', rest @ ..] => rest,
            [b'~', b'~', rest @ ..] => {
                text.push('~');
                rest
            }
            [row @ 0x21..=0x7D, cell @ 0x21..=0x7E, rest @ ..] if chinese => {
                malformed += Encoding::GB2312.decode_into(&[row | 0x80, cell | 0x80], text);
                rest
            }
            [byte, rest @ ..] => {
                // A line always starts in ASCII, which keeps damage to one line.
                chinese &= !matches!(byte, b'\n' | b'\r');
                let sound = byte.is_ascii() && *byte != b'~' && (!chinese || *byte <= b' ');
                text.push(if sound { char::from(*byte) } else { char::REPLACEMENT_CHARACTER });
                malformed += usize::from(!sound);
                rest
            }
        };
    }
}

#[derive(Default)]
pub(crate) struct Writer {
    chinese: bool,
}

impl Encoder for Writer {
    fn write(&mut self, first: char, _text: &str, bytes: &mut Vec<u8>) -> Option<usize> {
        if first.is_ascii() {
            self.finish(bytes);
            bytes.extend(std::iter::repeat_n(first as u8, if first == '~' { 2 } else { 1 }));
        } else {
            let [.., row, cell] = Reverse::of(Encoding::GB2312).code(first)?.0.to_be_bytes();
            if !std::mem::replace(&mut self.chinese, true) {
                bytes.extend(b"~{");
            }
            bytes.extend([row & 0x7F, cell & 0x7F]);
        }
        Some(first.len_utf8())
    }

    fn finish(&mut self, bytes: &mut Vec<u8>) {
        if std::mem::take(&mut self.chinese) {
            bytes.extend(b"~}");
        }
    }
}
