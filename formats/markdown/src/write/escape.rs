//! Keeps text from being taken for markup, with no more backslashes than that takes.

use docarc_kit::scan;

fn is_special(byte: u8) -> bool {
    let is_among = |first: u8, last: u8| byte.wrapping_sub(first) <= last - first;
    let in_ranges = is_among(0, 0x1f) | is_among(b'[', b']') | is_among(b'_', b'`') | is_among(b'~', 0x7f);
    in_ranges | (byte == b'*') | (byte == b'<') | (byte == b'&')
}

/// Appends text that may have any markup on either side. Gives the number of control characters left out.
pub(super) fn push_text(out: &mut String, text: &str, in_link: bool, line_break: &str) -> u64 {
    let (bytes, mut from, mut dropped) = (text.as_bytes(), 0, 0);
    while let Some(found) = scan::position(&bytes[from..], is_special) {
        let at = from + found;
        out.push_str(&text[from..at]);
        from = at + 1;
        let (before, after) = (text[..at].chars().next_back(), text[from..].chars().next());
        let spaced = before == Some(' ') && after == Some(' ');
        let escaped = match bytes[at] {
            b'\n' => {
                out.truncate(out.trim_end_matches([' ', '\t']).len());
                out.push_str(line_break);
                from = text.len() - text[from..].trim_start_matches([' ', '\t']).len();
                continue;
            }
            b'\t' => false,
            b'\r' | 0x0c => {
                out.push(' ');
                continue;
            }
            0..=0x1f | 0x7f => {
                dropped += 1;
                continue;
            }
            b'*' | b'~' => !spaced,
            b'_' => !(spaced || (before.is_some_and(is_word) && after.is_some_and(is_word))),
            b'\\' => !after.is_some_and(char::is_alphanumeric),
            b']' => in_link,
            b'<' => after != Some(' '),
            b'&' => may_be_entity(&bytes[from..]),
            _ => true,
        };
        if escaped {
            out.push('\\');
        }
        out.push(char::from(bytes[at]));
    }
    out.push_str(&text[from..]);
    dropped
}

fn may_be_entity(after: &[u8]) -> bool {
    let end = after.iter().take(40).find(|byte| !byte.is_ascii_alphanumeric() && **byte != b'#');
    end.is_some_and(|&byte| byte == b';' || (byte < b' ' && !byte.is_ascii_whitespace()) || byte == 0x7f)
}

/// Certainly neither white space nor punctuation. Letters in circles and squares are symbols.
pub(super) fn is_word(character: char) -> bool {
    character.is_alphanumeric() && !matches!(character, '\u{24b6}'..='\u{24e9}' | '\u{1f130}'..='\u{1f189}')
}

/// Certainly punctuation, in every version of CommonMark.
pub(super) fn is_punctuation(character: char) -> bool {
    character.is_ascii_punctuation()
        || matches!(character, '«' | '»' | '¡' | '¿' | '‐'..='‧' | '、'..='〃' | '〈'..='】' | '・' | '！' | '（' | '）' | '，' | '．' | '：' | '；' | '？')
}

/// Where a backslash keeps a line from starting a block.
pub(super) fn block_marker(line: &str) -> Option<usize> {
    let bytes = line.as_bytes();
    let ends_at = |at: usize| matches!(bytes.get(at), None | Some(b' ' | b'\t'));
    let count = |test: fn(&u8) -> bool| bytes.iter().take_while(|byte| test(byte)).count();
    match bytes.first()? {
        b'>' => Some(0),
        b'#' => ends_at(count(|byte| *byte == b'#')).then_some(0),
        b'+' | b'-' | b'*' if ends_at(1) => Some(0),
        b'-' | b'=' | b'|' | b':' | b'_' => (count(|byte| b"-=|:_ \t\\".contains(byte)) == bytes.len()).then_some(0),
        b'0'..=b'9' => {
            let digits = count(u8::is_ascii_digit);
            (matches!(bytes.get(digits), Some(b'.' | b')')) && ends_at(digits + 1)).then_some(digits)
        }
        _ => None,
    }
}

pub(super) fn push_destination(out: &mut String, url: &str) {
    let bracketed = url.is_empty() || url.contains(' ');
    out.extend(bracketed.then_some('<'));
    let mut from = 0;
    for (at, found) in url
        .match_indices(|letter: char| letter.is_control() || matches!(letter, '\\' | '(' | ')' | '<' | '>' | '&' | '`'))
    {
        out.push_str(&url[from..at]);
        from = at + found.len();
        match found {
            "&" if !may_be_entity(&url.as_bytes()[from..]) => out.push('&'),
            _ if found.starts_with(char::is_control) => {}
            _ => out.extend(["\\", found]),
        }
    }
    out.push_str(&url[from..]);
    out.extend(bracketed.then_some('>'));
}

pub(super) fn longest_backtick_run(text: &str) -> usize {
    text.split(|letter| letter != '`').map(str::len).max().unwrap_or(0)
}

pub(super) fn push_code(out: &mut String, code: &str) {
    let fence = "`".repeat(longest_backtick_run(code) + 1);
    let padding = if code.starts_with('`') || code.ends_with('`') { " " } else { "" };
    out.extend([
        &fence,
        padding,
        &code.replace(|letter: char| letter.is_control() && letter != '\t', " "),
        padding,
        &fence,
    ]);
}
