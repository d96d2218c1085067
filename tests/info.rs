//! `docarc info` and `docarc formats`

use serde_json::json;

use crate::support::{Scratch, sample};

#[test]
fn info_gives_properties_attachments_and_counts() {
    let facts = Scratch::new().docarc(&["info", &sample("report.rtf"), &sample("memo-sjis.txt"), "--json"]).json();
    let (report, memo) = (&facts[0], &facts[1]);
    assert_eq!([&report["format"], &report["properties"]["title"]], ["rtf", "Garden report"]);
    assert_eq!(report["properties"]["keywords"], json!(["rain", "orchard"]));
    assert_eq!(report["attachments"][0]["media_type"], "image/png");
    assert_eq!([&memo["format"], &memo["line_ends"]], ["txt", "crlf"]);
    assert_eq!(memo["encoding_candidates"][0]["encoding"], memo["encoding"]);
    let counts =
        json!({"characters": 43, "visible_characters": 39, "words": 4, "lines": 4, "paragraphs": 4, "sjis_bytes": 82});
    assert_eq!(memo["counts"], counts);
}

#[test]
fn info_escapes_control_characters_and_goes_on_after_an_error() {
    let scratch = Scratch::new();
    scratch.write("a.rtf", r"{\rtf1{\info{\title red\'1b[31m}}}");
    let ran = scratch.docarc(&["info", "missing", "a.rtf"]);
    ran.assert_ends(1, "missing");
    assert!(String::from_utf8(ran.stdout).unwrap().contains(r"red\u{1b}[31m"));
}

#[test]
fn formats_are_listed() {
    let formats = Scratch::new().docarc(&["formats", "--json"]).json();
    let rtf =
        json!({"name": "rtf", "description": "Rich Text Format", "extensions": ["rtf"], "read": true, "write": true});
    assert!(formats.as_array().unwrap().contains(&rtf));
    assert!(
        Scratch::new()
            .docarc(&["formats", "--encodings"])
            .text()
            .lines()
            .any(|name| name.eq_ignore_ascii_case("euc-jp"))
    );
}
