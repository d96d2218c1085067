//! What Python's plistlib sees after our edits and conversions.

use docarc_archive::Form;

use crate::inspect::notebook;
use crate::support::Scratch;

/// Prints each place where two lists differ, with the new value.
const SCRIPT: &str = r#"
import plistlib
def compare(old, new):
    if isinstance(old, list) and isinstance(new, list):
        old, new = dict(enumerate(old)), dict(enumerate(new))
    if isinstance(old, dict) and isinstance(new, dict):
        for key in {**old, **new}:
            compare(old.get(key), new.get(key))
    elif old != new or type(old) is not type(new):
        print(repr(old), "->", repr(new))
compare(*(plistlib.load(open(name, "rb")) for name in ("old", "new")))
"#;

fn differences(scratch: &Scratch) -> String {
    let python = std::env::var("DOCARC_TEST_PYTHON").unwrap_or("python3".into());
    scratch.run(&python, &["-c", SCRIPT], b"").text()
}

#[test]
#[ignore = "needs Python"]
fn sees_only_the_intended_change() {
    let scratch = Scratch::new();
    for form in [Form::Binary, Form::Xml] {
        scratch.write("old", notebook(form));
        for (path, value, seen) in [
            ("/root/title", "Atlas", "'Field notes' -> 'Atlas'\n"),
            ("/root/pages", "48", "96 -> 48\n"),
            ("/root/tags/1", "苔", "'moss' -> '苔'\n"),
            ("/root/begun", "2001-01-01T00:01:00Z", "0.25 -> 60.0\n"),
        ] {
            scratch.docarc(&["archive", "set", "old", path, value, "-o", "new"]).text();
            assert_eq!(differences(&scratch), seen);
        }
    }
}

#[test]
#[ignore = "needs Python"]
fn sees_the_same_plain_list_in_both_forms() {
    let scratch = Scratch::new();
    scratch.write(
        "a.json",
        r#"{"n": [1, 1.0, -7, true], "when": {"$date": "2020-02-29T12:00:00Z"}, "b": {"$data": "AP8="}}"#,
    );
    scratch.docarc(&["archive", "convert", "a.json", "-t", "binary", "-o", "old"]).text();
    scratch.docarc(&["archive", "convert", "a.json", "-t", "xml", "-o", "new"]).text();
    assert_eq!(differences(&scratch), "");
    scratch.docarc(&["archive", "set", "new", "/n/1", "2"]).text();
    assert_eq!(differences(&scratch), "1.0 -> 2.0\n");
}
