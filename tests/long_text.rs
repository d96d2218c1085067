//! Plain text that is converted piece by piece.

use docarc::LongText;

use crate::support::{DOCARC, Scratch};

/// So much ASCII that the encoding shows only far into the file.
fn lines(end: &str) -> String {
    format!("{}{end}", "a line of a long log. ".repeat(100)).repeat(LongText::SHORTEST as usize / 2200 + 1)
}

const SHIFT_JIS: &[u8] = b"\x93\xfa\x96\x7b\x8c\xea\x82\xcc\x95\xb6\x8f\x91\x82\xc5\x82\xb7\x81\x42";

#[test]
fn the_encoding_is_found_wherever_it_shows() {
    let (scratch, bytes) = (Scratch::new(), [lines("\r\n").as_bytes(), SHIFT_JIS].concat());
    let expected = lines("\n") + "日本語の文書です。\n";
    scratch.write("log.txt", &bytes);
    assert!(scratch.docarc(&["convert", "log.txt", "-t", "txt"]).text() == expected);
    assert!(scratch.run(DOCARC, &["convert", "-", "-t", "txt"], &bytes).text() == expected);
    scratch.docarc(&["convert", "log.txt", "--encoding", "keep", "-o", "copy.txt"]).text();
    assert!(std::fs::read(scratch.path("copy.txt")).unwrap() == bytes);
}

#[test]
fn a_refusal_near_the_end_leaves_no_output() {
    let (scratch, text) = (Scratch::new(), lines("\n"));
    scratch.write("log.txt", format!("{text}café\n"));
    for output in ["-", "out.txt"] {
        let ran = scratch.docarc(&["convert", "log.txt", "-t", "txt", "--encoding", "ascii", "-o", output]);
        ran.assert_ends(1, &format!("line {}, column 4", text.lines().count() + 1));
        assert!(ran.stdout.is_empty() && scratch.names_in("") == ["log.txt"]);
    }
}

#[test]
fn a_long_document_of_another_format_is_read_as_that() {
    let (scratch, rtf) = (Scratch::new(), format!(r"{{\rtf1{{\*\unknown {}}}short\par}}", lines("\n")));
    assert_eq!(scratch.run(DOCARC, &["convert", "-", "-t", "txt"], rtf.as_bytes()).text(), "short\n");
}
