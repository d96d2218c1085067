//! What the CONVERT program did: it changed line ends and tabs, and left the markup alone.

use docarc_codec::{Error, ErrorKind, Report, Result, WriteOptions};

use super::line::TAB_WIDTH;
use super::{FORM_FEED, content, padded};
use crate::END_OF_FILE;

/// The screen's 64 columns less two.
const LONGEST_WORD: usize = 62;

/// An Electric Pencil file's characters as CP/M text, with CR LF line ends unless others are asked for.
pub fn pencil_to_ascii(file: &[u8], options: &WriteOptions, report: &mut Report) -> Vec<u8> {
    let line_end = if let docarc_codec::Choice::Use(end) = options.line_end { end.as_str() } else { "\r\n" };
    let (mut ascii, mut column, mut spaces) = (Vec::new(), 0_usize, 0);
    for byte in content(file, report) {
        spaces = if byte == b' ' { spaces + 1 } else { 0 };
        column = match byte {
            b'\n' | FORM_FEED | b'\t' => 0,
            _ => column + 1,
        };
        match byte {
            b'\n' => ascii.extend(line_end.as_bytes()),
            _ => ascii.push(byte),
        }
        if column.is_multiple_of(TAB_WIDTH) {
            // A single space is no shorter as a tab.
            if options.compress_spaces && spaces > 1 {
                ascii.truncate(ascii.len() - spaces);
                ascii.push(b'\t');
            }
            spaces = 0;
        }
    }
    ascii
}

/// ASCII text as an Electric Pencil file, with its tabs expanded. Other control characters are refused.
pub fn ascii_to_pencil(text: &[u8], report: &mut Report) -> Result<Vec<u8>> {
    let text = text.split(|&byte| byte == END_OF_FILE).next().unwrap_or_default();
    let (mut file, mut line, mut line_start) = (Vec::new(), 1, 0);
    for (at, &byte) in text.iter().enumerate() {
        match byte {
            b'\r' if text.get(at + 1) == Some(&b'\n') => {}
            b'\r' | b'\n' | FORM_FEED => {
                file.push(if byte == FORM_FEED { byte } else { b'\n' });
                (line, line_start) = (line + usize::from(byte != FORM_FEED), file.len());
            }
            b'\t' => file.resize(line_start + (file.len() - line_start + 1).next_multiple_of(TAB_WIDTH), b' '),
            b' '..=b'~' => file.push(byte),
            _ => {
                let error = Error::new(ErrorKind::Unencodable, format!("Electric Pencil has no byte {byte:02X}"));
                return Err(error.at(format!("line {line}")).with_hint("remove it, or convert without --verbatim"));
            }
        }
    }
    if file.split(u8::is_ascii_whitespace).any(|word| word.len() > LONGEST_WORD) {
        report.warn(format!("Electric Pencil may refuse the file, as a word has over {LONGEST_WORD} characters"));
    }
    Ok(padded(file))
}
