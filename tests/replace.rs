//! `docarc replace`

use std::fs;

use crate::support::Scratch;

const HALF_BOLD: &str = r"{\rtf1 A red {\b apple} pie.\par}";

#[test]
fn it_only_previews_until_told_to_write() {
    let scratch = Scratch::new();
    scratch.write("in/a.rtf", HALF_BOLD);
    scratch.write("in/b.rtf", r"{\rtf1   Plums\par}");
    let diff = scratch.docarc(&["replace", "red apple", "green pear", "in"]).text();
    assert_eq!(diff, "--- in/a.rtf\n+++ in/a.rtf\n@@ line 1 @@\n-A red apple pie.\n+A green pear pie.\n");
    assert_eq!(scratch.read("in/a.rtf"), HALF_BOLD);

    for expected in ["made 1 replacement in 1 file", "made 0 replacements"] {
        scratch.docarc(&["replace", "--write", "--backup", "red apple", "green pear", "in"]).assert_ends(0, expected);
    }
    assert_eq!(scratch.docarc(&["convert", "in/a.rtf", "-t", "md"]).text(), "A green **pear** pie.\n");
    assert_eq!(scratch.names_in("in"), ["a.rtf", "a~.rtf", "b.rtf"]);
    assert_eq!(scratch.read("in/a~.rtf"), HALF_BOLD);
    assert_eq!(scratch.read("in/b.rtf"), r"{\rtf1   Plums\par}");
}

#[test]
fn text_files_keep_their_other_bytes() {
    let scratch = Scratch::new();
    // Windows has two codes for the sign ≒, and would write 81 E0.
    scratch.write("a.txt", b"\x87\x90\r\nold \x93\xfa\nend");
    let replace =
        |text| scratch.docarc(&["replace", "--write", "--input-encoding=cp932", "old", text, "a.txt", "./a.txt"]);
    replace("é").assert_ends(1, "cannot hold");
    replace("old 本").text();
    assert_eq!(fs::read(scratch.path("a.txt")).unwrap(), b"\x87\x90\r\nold \x96\x7b \x93\xfa\nend");
}

#[test]
fn a_list_in_a_code_page_is_never_guessed_silently() {
    let scratch = Scratch::new();
    scratch.write("a.txt", "café 苹果\n");
    scratch.write("western.tsv", b"caf\xE9\ttea\r\n");
    scratch.docarc(&["replace", "--write", "--list", "western.tsv", "a.txt"]).assert_ends(0, "read as ");
    scratch.write("chinese.tsv", b"\xC6\xBB\xB9\xFB\t\xC0\xE6\n");
    scratch.docarc(&["replace", "--write", "--list", "chinese.tsv", "a.txt"]).assert_ends(2, "may be GBK or");
    scratch.docarc(&["replace", "--write", "--list", "chinese.tsv", "--list-encoding", "gbk", "a.txt"]).text();
    assert_eq!(scratch.read("a.txt"), "tea 梨\n");
}

#[test]
fn a_list_is_applied_in_order() {
    let scratch = Scratch::new();
    let list = "\u{feff}(赤)い\t\\1色の\r\n\r\n赤色\t青色\r\n。\t\r\n";
    scratch.write("list.tsv", list.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    scratch.write("a.txt", "赤い林檎。\n");
    scratch.docarc(&["replace", "--write", "--list", "list.tsv", "."]).assert_ends(0, "3 replacements in 1 file");
    assert_eq!(scratch.read("a.txt"), "青色の林檎\n");
    scratch.write("sheet.tsv", "one\t1\t\n\t\t\ntwo\t\t\n");
    scratch.write("b.txt", "one two.\n");
    scratch.docarc(&["replace", "--write", "--list", "sheet.tsv", "b.txt"]).text();
    assert_eq!(scratch.read("b.txt"), "1 .\n");
    scratch.write("list.tsv", "a\tb\nc d\n");
    scratch.docarc(&["replace", "--list", "list.tsv", "a.txt"]).assert_ends(2, "list.tsv: line 2");
    scratch.docarc(&["replace", "a", r"\1", "a.txt"]).assert_ends(2, "group 1");
}

#[test]
fn a_loss_is_refused_unless_forced() {
    let scratch = Scratch::new();
    let (cut_off, page) = (r"{\rtf1 A red {\b apple", "<!DOCTYPE html><p class=x>red</p>");
    scratch.write("a.rtf", cut_off);
    scratch.write("b.html", page);
    scratch.docarc(&["replace", "red", "big", "."]).assert_ends(0, "would lose");
    scratch.docarc(&["replace", "--write", "--backup", "red", "big", "."]).assert_ends(3, "not written");
    assert_eq!(scratch.names_in("."), ["a.rtf", "b.html"]);
    assert_eq!([scratch.read("a.rtf"), scratch.read("b.html")], [cut_off, page]);
    scratch.docarc(&["replace", "--write", "--force", "red", "big", "a.rtf"]).assert_ends(0, "lost");
    assert_eq!(scratch.docarc(&["find", "big", "a.rtf"]).text(), "A big apple\n");
    scratch.docarc(&["replace", "--write", "-f", "txt", "red", "big", "b.html"]).text();
    assert_eq!(scratch.read("b.html"), page.replace("red", "big"));
}

#[test]
fn only_a_folder_named_rtfd_is_one_document() {
    let scratch = Scratch::new();
    scratch.write("in/TXT.rtf", HALF_BOLD);
    scratch.write("in/other.txt", "plums\n");
    scratch.write("in/note.rtfd/TXT.rtf", HALF_BOLD);
    scratch.docarc(&["replace", "--write", "--force", "red", "big", "in"]).assert_ends(0, "in 2 files");
    assert_eq!(scratch.docarc(&["find", "-l", "big|plums", "in"]).text(), "in/TXT.rtf\nin/note.rtfd\nin/other.txt\n");
    assert_eq!(scratch.names_in("in/note.rtfd"), ["TXT.rtf"]);
}
