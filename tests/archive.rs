//! `docarc archive`

use docarc_archive::{Encoder, Form};
use serde_json::json;

use crate::inspect::notebook;
use crate::support::{Ran, Scratch, sample};

fn archive(scratch: &Scratch, arguments: &[&str]) -> Ran {
    scratch.docarc(&[&["archive"], arguments].concat())
}

#[test]
fn each_edit_is_one_difference_and_keeps_the_form() {
    let edits: [(&[&str], &str); 9] = [
        (&["set", "/root/title", "Atlas"], r#"~ /root/title: "Field notes" → "Atlas""#),
        (&["set", "/root/pages", "-4"], "~ /root/pages: 96 → -4"),
        (&["set", "/root/tags/+", "lichen"], r#"+ /root/tags/2: "lichen""#),
        (&["set", "/root/shelf/rows", "[1, 2.5]", "-t", "json"], "+ /root/shelf/rows: NSArray [2]"),
        (&["set", "/root/back/color", "red"], r#"~ /root/front/color: "green" → "red""#),
        (&["set", "/root/state/root", "within"], r#"~ /root/state/$archive/root: "inside" → "within""#),
        (&["remove", "/root/tags/0"], r#"- /root/tags/0: "ferns""#),
        (&["remove", "/root/shelf/room"], r#"- /root/shelf/room: "study""#),
        (&["remove", "/root/front"], "- /root/front: Cover"),
    ];
    let scratch = Scratch::new();
    for form in [Form::Binary, Form::Xml] {
        scratch.write("old", notebook(form));
        for (edit, difference) in edits {
            scratch.write("new", notebook(form));
            archive(&scratch, &[&edit[..1], &["new"], &edit[1..]].concat()).text();
            let compared = archive(&scratch, &["diff", "old", "new"]);
            assert_eq!((compared.status, String::from_utf8(compared.stdout).unwrap()), (1, format!("{difference}\n")));
            assert_eq!(Form::detect(&std::fs::read(scratch.path("new")).unwrap()), Some(form));
        }
    }
}

#[test]
fn what_is_removed_leaves_no_trace() {
    let scratch = Scratch::new();
    scratch.write("book", notebook(Form::Xml));
    archive(&scratch, &["remove", "book", "/root/tags"]).text();
    assert!(!scratch.read("book").contains("ferns") && scratch.read("book").contains("study"));
}

#[test]
fn a_wrong_edit_changes_nothing() {
    let scratch = Scratch::new();
    scratch.write("book", notebook(Form::Xml));
    archive(&scratch, &["set", "book", "/root/pages", "many"]).assert_ends(1, "--type gives it another");
    archive(&scratch, &["set", "book", "/root/tags/7", "x"]).assert_ends(1, "its indexes are 0 to 1");
    archive(&scratch, &["remove", "book", "/"]).assert_ends(1, "the whole archive");
    assert_eq!(scratch.read("book").into_bytes(), notebook(Form::Xml));
    assert_eq!(archive(&scratch, &["get", "book", "root/tags/-1"]).text(), "moss\n");
}

#[test]
fn text_files_keep_their_comments_and_encoding() {
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    let scratch = Scratch::new();
    scratch.write(
        "a.strings",
        utf16("\u{FEFF}/* Menu */\n\"open\" = \"Open\"; // verb\n\"quit\" = \"Quit\";\n\"help\";\n"),
    );
    for edit in [
        &["set", "a.strings", "open", "Öffnen"][..],
        &["remove", "a.strings", "quit"],
        &["set", "a.strings", "help", "Hilfe"],
        &["set", "a.strings", "new", "Neu"],
    ] {
        archive(&scratch, edit).text();
    }
    let expected = "\u{FEFF}/* Menu */\n\"open\" = \"Öffnen\"; // verb\n\"help\" = \"Hilfe\";\n\"new\" = \"Neu\";\n";
    assert_eq!(std::fs::read(scratch.path("a.strings")).unwrap(), utf16(expected));

    let xml = |entries: &str| {
        format!("<plist><dict>\n  <!-- why -->\n  <key>z</key> <real>1.50</real>\n{entries}</dict></plist>")
    };
    scratch.write("a.plist", xml("  <key>a</key>\n  <true/>\n"));
    archive(&scratch, &["set", "a.plist", "a", "no"]).text();
    archive(&scratch, &["set", "a.plist", "b", "x<y"]).text();
    assert_eq!(scratch.read("a.plist"), xml("  <key>a</key>\n  <false/>\n  <key>b</key>\n  <string>x&lt;y</string>\n"));
}

#[test]
fn numbering_key_order_and_form_are_no_differences() {
    let scratch = Scratch::new();
    for (name, keys, form) in [("a", ["x", "y"], Form::Binary), ("b", ["y", "x"], Form::Xml)] {
        let mut encoder = Encoder::new();
        keys.iter().for_each(|key| encoder.put(key, &[key]).unwrap());
        scratch.write(name, encoder.finish(form).unwrap());
    }
    assert_eq!(archive(&scratch, &["diff", "a", "b", "--json"]).json(), json!([]));
    archive(&scratch, &["diff", "a", "missing"]).assert_ends(2, "missing");
}

#[test]
fn conversion_comes_back_to_the_same_bytes() {
    let scratch = Scratch::new();
    scratch.write(
        "odd.json",
        r#"[{"$date": "0.1234567891"}, 1, 1.0, {"$real": "-inf"}, 18446744073709551615, "\r", {"$data": "AP8="}]"#,
    );
    archive(&scratch, &["convert", "odd.json", "-t", "binary", "-o", "odd"]).text();
    scratch.write("book", notebook(Form::Binary));
    for name in ["odd", "book"] {
        archive(&scratch, &["convert", name, "-o", "a.xml"]).text();
        archive(&scratch, &["convert", "a.xml", "-o", "a.json"]).text();
        assert_eq!(
            archive(&scratch, &["convert", "a.json", "-t", "binary"]).stdout,
            std::fs::read(scratch.path(name)).unwrap()
        );
    }
    scratch.write("bell.json", r#"["\u0007"]"#);
    archive(&scratch, &["convert", "bell.json", "-t", "xml"])
        .assert_ends(0, "warning: a string has a control character");
    archive(&scratch, &["convert", "book", "-t", "xml", "-o", "book"]).assert_ends(1, "--force");
}

#[test]
fn attachments_are_extracted_under_safe_names() {
    let scratch = Scratch::new();
    scratch.docarc(&["convert", &sample("report.rtf"), "-o", "report.archive"]).text();
    archive(&scratch, &["extract", "report.archive", "-o", "out"]).text();
    let [name] = &scratch.names_in("out")[..] else { panic!("{:?}", scratch.names_in("out")) };
    let picture = &docarc::open(sample("report.rtf")).unwrap().document.attachments[0];
    assert_eq!(std::fs::read(scratch.path("out").join(name)).unwrap(), *picture.data);
    archive(&scratch, &["extract", "report.archive", "-o", "out"]).assert_ends(1, "--force");

    scratch.write("a.json", r#"{"../../up.txt": {"$data": "AP8="}}"#);
    archive(&scratch, &["extract", "a.json", "-o", "safe"]).text();
    assert_eq!(scratch.names_in("safe"), ["up.txt"]);
}
