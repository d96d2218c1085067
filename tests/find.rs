//! `docarc find`

use serde_json::json;

use crate::support::{DOCARC, Scratch};

fn folder() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("in/a.rtf", r"{\rtf1{\header Apple news\par}A red {\b apple}{\footnote Apples keep.}\par Pears\par}");
    scratch.docarc(&["convert", "in/a.rtf", "-o", "in/b.docx"]).text();
    scratch.write("in/deep/c.txt", "one\nred apple\nthree\nfour\nfive\npineapple\n");
    scratch.write("in/.hidden/d.txt", "red apple\n");
    scratch.write("in/junk.bin", [0, 1, 2, 3, 0, 0, 0, 255, 254, 7].repeat(50));
    scratch
}

#[test]
fn folders_are_searched_in_order_and_across_runs() {
    let scratch = folder();
    let expected = "in/a.rtf:1:A red apple\nin/b.docx:1:A red apple\nin/deep/c.txt:2:red apple\n";
    assert_eq!(scratch.docarc(&["find", "-n", "-j4", "red apple", "in"]).text(), expected);
    assert_eq!(scratch.docarc(&["find", "-l", "red", "in", "--include=*.docx"]).text(), "in/b.docx\n");
    assert_eq!(
        scratch.docarc(&["find", "-c", "red", "in", "--exclude-dir=deep", "--exclude=b*"]).text(),
        "in/a.rtf:1\n"
    );
    assert_eq!(scratch.docarc(&["find", "-L", "Pears", "in"]).text(), "in/deep/c.txt\n");
}

#[test]
fn flags_work_as_in_grep() {
    let scratch = folder();
    let find = |flags: &[&str]| scratch.docarc(&[&["find"], flags, &["in/deep/c.txt"]].concat()).text();
    assert_eq!(find(&["-wi", "APPLE"]), "red apple\n");
    assert_eq!(find(&["-nC1", "apple"]), "1-one\n2:red apple\n3-three\n--\n5-five\n6:pineapple\n");
    assert_eq!(find(&["-vm2", "apple"]), "one\nthree\n");
    assert_eq!(find(&["-oH", r"(?<=pine)\w+"]), "in/deep/c.txt:apple\n");
    assert_eq!(find(&["-x", "f...|red"]), "four\nfive\n");
    assert_eq!(scratch.run(DOCARC, &["find", "-F", "a.("], b"a.(\nab(\n").text(), "a.(\n");
}

#[test]
fn json_names_the_story() {
    let found = folder().docarc(&["find", "--json", "news", "in/a.rtf"]).json();
    let matches = json!([{"start": 6, "end": 10, "text": "news"}]);
    assert_eq!(
        found,
        json!({"path": "in/a.rtf", "story": "header", "line": 4, "text": "Apple news", "matches": matches})
    );
}

#[test]
fn it_exits_as_grep_does() {
    let scratch = folder();
    scratch.docarc(&["find", "plum", "in"]).assert_ends(1, "");
    scratch.docarc(&["find", "red", "in", "missing"]).assert_ends(2, "missing");
    scratch.docarc(&["find", "red", "in/junk.bin"]).assert_ends(2, "binary");
    scratch.docarc(&["find", "-w", "a)(", "in"]).assert_ends(2, "malformed");
    assert_eq!(scratch.docarc(&["find", "-q", "red", "missing", "in"]).text(), "");
}

#[test]
fn a_runaway_expression_is_stopped() {
    let scratch = Scratch::new();
    scratch.write("a.txt", "a".repeat(60));
    scratch.docarc(&["find", r"(a|aa)+\1(?=b)", "a.txt"]).assert_ends(2, "a.txt: line 1: the expression backtracks");
}
