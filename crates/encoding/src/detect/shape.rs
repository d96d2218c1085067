//! What shows without a contest: wide Unicode, seven-bit escapes, UTF-8, and bytes that are no text.

use memchr::memmem;

use super::language::Language;
use crate::Encoding;

const HEAD: usize = 4096;
const ESCAPE_WINDOW: usize = 64 * 1024;

pub(super) fn head(bytes: &[u8]) -> &[u8] {
    &bytes[..bytes.len().min(HEAD)]
}

/// A control that text does not have. Bell, backspace, shifts, escape and the DOS end mark do occur.
pub(super) fn is_odd_control(byte: u8) -> bool {
    matches!(byte, 0..=6 | 0x10..=0x19 | 0x1C..=0x1F)
}

/// Without the padding that fixed-size records leave at the end.
pub(super) fn unpadded(bytes: &[u8]) -> &[u8] {
    bytes.iter().rposition(|byte| !matches!(byte, 0 | 0x1A)).map_or(bytes, |last| &bytes[..=last])
}

/// Whether the start of the bytes, or else both their middle and their end, are thick with controls.
pub(super) fn is_binary(bytes: &[u8]) -> bool {
    let bytes = unpadded(bytes);
    let thick = |start: usize| {
        let part = head(&bytes[start..]);
        // A block of zeros, as a crash leaves in a log, counts as a few.
        let runs = part.chunk_by(|one, other| one == other).filter(|run| is_odd_control(run[0]));
        let controls: usize = runs.map(|run| run.len().min(8)).sum();
        controls >= 3 && (controls * 32 > part.len() || part.iter().all(|&byte| byte == 0))
    };
    thick(0) || (thick(bytes.len() / 2) && thick(bytes.len().saturating_sub(HEAD)))
}

/// Whether the start of the bytes reads as junk in this encoding.
pub(super) fn is_junk_in(encoding: Encoding, bytes: &[u8]) -> bool {
    let text = encoding.decode_lossy(head(bytes));
    let text = text.trim_end_matches('\0');
    let odd = |character: &char| match *character {
        '\u{E000}'..='\u{F8FF}' | char::REPLACEMENT_CHARACTER => encoding != Encoding::UTF_8,
        _ => u8::try_from(*character).is_ok_and(is_odd_control),
    };
    let count = text.chars().filter(odd).count();
    count >= 4 && count * 12 > text.chars().count()
}

/// The best reading as UTF-16 or UTF-32, with the share of its characters that look like text.
pub(super) fn wide_unicode(bytes: &[u8], allowed: impl Fn(Encoding) -> bool) -> Option<(Encoding, f32)> {
    [Encoding::UTF_16BE, Encoding::UTF_16LE, Encoding::UTF_32BE, Encoding::UTF_32LE]
        .into_iter()
        .filter(|&encoding| allowed(encoding) && bytes.len() >= 2 * encoding.mark().len())
        .map(|encoding| {
            let text = encoding.decode_lossy(&bytes[..bytes.len().min(1024)]);
            (encoding, textual_share(text.trim_end_matches('\0')))
        })
        .max_by(|one, other| one.1.total_cmp(&other.1))
}

fn textual_share(text: &str) -> f32 {
    let wide: Vec<_> = Language::all().filter(Language::is_wide).collect();
    let (mut credit, mut count, mut last) = (0.0, 0.0_f32, None);
    for character in text.chars() {
        let point = u32::from(character);
        let same_script = point >= 0x100 && last.replace(point).is_none_or(|last| last.abs_diff(point) < 0x180);
        count += 1.0;
        credit += match character {
            '\t'..='\r' | ' '..='~' => 1.0,
            '\0'..='\u{9F}' | char::REPLACEMENT_CHARACTER => -2.0,
            '\u{A0}'..='\u{17F}' | '\u{2010}'..='\u{201E}' | '\u{1F300}'..='\u{1FAFF}' => 0.9,
            // ASCII in the wrong byte order, unless it is the ideographic space or the numeral one.
            _ if point & 0xFF == 0 && point != 0x3000 && point != 0x4E00 => 0.0,
            '\u{180}'..='\u{1FFF}' | '\u{10000}'..='\u{1F2FF}' if same_script => 0.9,
            '\u{2100}'..='\u{2BFF}' if same_script => 0.5,
            '\u{3000}'.. if wide.iter().any(|language| language.knows(character)) => 0.95,
            '\u{180}'..='\u{1FFF}' | '\u{4E00}'..='\u{9FFF}' | '\u{20000}'..='\u{2FFFF}' => 0.2,
            _ => 0.0,
        };
    }
    credit / count.max(1.0)
}

/// The ISO 2022 encoding or HZ that the bytes' escapes show.
pub(super) fn seven_bit(bytes: &[u8]) -> Option<Encoding> {
    const SIGNS: [(Encoding, &[&[u8]]); 5] = [
        (Encoding::ISO_2022_KR, &[b"\x1B$)C"]),
        (Encoding::ISO_2022_CN, &[b"\x1B$)A", b"\x1B$)G", b"\x1B$*H"]),
        (Encoding::ISO_2022_JP_2004, &[b"\x1B$(Q", b"\x1B$(O", b"\x1B$(P"]),
        (Encoding::ISO_2022_JP_2, &[b"\x1B$(D", b"\x1B$A", b"\x1B$(A", b"\x1B$(C", b"\x1B.A", b"\x1B.F"]),
        (Encoding::ISO_2022_JP, &[b"\x1B$B", b"\x1B$@", b"\x1B$(B", b"\x1B(J", b"\x1B(I"]),
    ];
    let from = |at: usize| &bytes[at..bytes.len().min(at + ESCAPE_WINDOW)];
    let escaped = memchr::memchr(0x1B, bytes).map(from).and_then(|window| {
        let shown = SIGNS.iter().find(|(_, signs)| signs.iter().any(|sign| memmem::find(window, sign).is_some()))?;
        let high = window.iter().filter(|byte| !byte.is_ascii()).count();
        (high == 0 || (high * 8 < window.len() && str::from_utf8(window).is_err())).then_some(shown.0)
    });
    escaped.or_else(|| (is_hz(head(from(memmem::find(bytes, b"~{")?))) && bytes.is_ascii()).then_some(Encoding::HZ))
}

/// Lisp and TeX have `~{` too, so what follows it must read as everyday Chinese.
fn is_hz(window: &[u8]) -> bool {
    let text = Encoding::HZ.decode_lossy(window);
    let Some(chinese) = Language::all().find(|language| language.name == "zh_CN") else { return false };
    let (known, all) = (text.chars().filter(|character| !character.is_ascii()))
        .fold((0, 0), |(known, all), character| (known + usize::from(chinese.knows(character)), all + 1));
    known >= 2 && known * 4 >= all * 3 && memmem::find(window, b"~}").is_some()
}

/// Whether the bytes are UTF-8 with too little damage for any other encoding to be worth trying.
pub(super) fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (mut sound, mut broken) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        sound += chunk.valid().bytes().filter(|&byte| byte >= 0xC0).count();
        broken += usize::from(!chunk.invalid().is_empty());
    }
    sound >= 8 && sound >= 4 * broken
}
