//! Tells WordStar from text. Before version 5 it has no signature, and other encodings use its bytes too.

use docarc_codec::{Confidence, Source};

use super::commands::is_known;
use super::lines::{HEADER, SOFT_RETURN};
use crate::END_OF_FILE;

const SAMPLE: usize = 16 * 1024;

pub(super) fn recognize(source: &Source) -> Confidence {
    let head = &source.bytes[..source.bytes.len().min(SAMPLE)];
    let is_padded = source.bytes.iter().rev().take(crate::SECTOR).any(|&byte| byte == END_OF_FILE);
    let may_be_old = is_padded || memchr::memmem::find(head, &[SOFT_RETURN, b'\n']).is_some();
    if head.starts_with(&HEADER) || (may_be_old && is_old_document(head, is_padded)) {
        Confidence::Certain
    } else if source.has_extension(crate::WORDSTAR.extensions) && is_padded {
        Confidence::Possible
    } else {
        Confidence::No
    }
}

fn is_old_document(head: &[u8], is_padded: bool) -> bool {
    let text = &head[..memchr::memchr(END_OF_FILE, head).unwrap_or(head.len())];
    let count = |test: &dyn Fn(u8, u8, u8) -> bool| text.windows(3).filter(|at| test(at[0], at[1], at[2])).count();
    let is_utf_8 = !text.is_ascii() && str::from_utf8(text).err().is_none_or(|error| error.error_len().is_none());
    if is_utf_8 || text.contains(&0) || count(&|_, one, next| next == b'\n' && one & 0x7F != b'\r') > 0 {
        return false;
    }
    // Version 3 sets the high bit of a word's last character, and later ones of no letter at all.
    let is_letter = |byte: u8| (byte & 0x7F).is_ascii_alphanumeric();
    let is_end = |before: u8, next: u8| before.is_ascii() && !is_letter(next);
    let marked_ends = count(&|before, one, next| !one.is_ascii() && is_letter(one) && is_end(before, next));
    let marked_elsewhere = count(&|before, one, next| !one.is_ascii() && is_letter(one) && !is_end(before, next));
    if marked_elsewhere * 5 > marked_ends {
        return false;
    }
    let soft_returns =
        count(&|before, one, next| (one, next) == (SOFT_RETURN, b'\n') && b" -\x1F".contains(&(before & 0x7F)));
    let commands = text.split(|&byte| byte == b'\n').filter_map(|line| line.strip_prefix(b"."));
    // A line of prose may start with an ellipsis.
    let mut commands = commands.filter(|command| !command.starts_with(b".")).peekable();
    let has_commands = commands.peek().is_some() && commands.all(is_known);
    let is_paired = |code: &u8| Some(memchr::memchr_iter(*code, text).count()).is_some_and(|n| n > 0 && n % 2 == 0);
    let has_markup = has_commands || b"\x02\x13".iter().any(is_paired);
    let has_hard_return = text.contains(&b'\r');
    (soft_returns > 1 && has_hard_return) || (is_padded && (soft_returns > 0 || has_markup && has_hard_return))
}
