//! Keyed archives that pass between GNUstep's Foundation and docarc.

use docarc_archive::{Decoder, Form, Object};
use serde_json::json;

use crate::inspect::notebook;
use crate::support::Scratch;

#[test]
#[ignore = "needs libgnustep-base-dev and gobjc"]
fn each_decodes_what_the_other_encodes() {
    let scratch = Scratch::new();
    scratch.write("peer.m", include_str!("gnustep.m"));
    let build = "gcc -std=gnu11 peer.m -o peer $(gnustep-config --objc-flags) $(gnustep-config --base-libs)";
    scratch.run("sh", &["-c", build], b"").text();
    let peer = |command| scratch.run(scratch.path("peer").to_str().unwrap(), &[command, "book"], b"").text();

    for form in [Form::Binary, Form::Xml] {
        scratch.write("book", notebook(form));
        assert_eq!(peer("decode"), "Field notes|96|ferns,moss|study|0.25|green|1\n");
        for (path, value) in [("/root/tags/+", "苔"), ("/root/pages", "48"), ("/root/shelf/row", "top")] {
            scratch.docarc(&["archive", "set", "book", path, value]).text();
        }
        assert_eq!(peer("decode"), "Field notes|48|ferns,moss,苔|study,top|0.25|green|1\n");
    }

    scratch.write("a.md", "🌿 and **moss**");
    scratch.docarc(&["convert", "a.md", "-t", "keyed", "-o", "book"]).text();
    assert_eq!(peer("text"), "[:🌿 and ][Helvetica-Bold:moss][:\n]");

    peer("encode");
    let expected = json!({
        "$class": "Notebook", "pages": -96, "weight": 1.5, "ruled": true, "tags": ["ferns", 7], "shelf": {"room": "study"},
        "marks": ["only"], "begun": {"$date": "2001-01-01T00:01:00Z"}, "seal": {"$data": "AP8="},
        "back": {"$class": "Cover", "color": "grün"}, "self": {"$ref": ["value", "root"], "$class": "Notebook"},
    });
    assert_eq!(scratch.docarc(&["inspect", "book", "--json"]).json()["value"]["root"], expected);
    let decoder = Decoder::new(&std::fs::read(scratch.path("book")).unwrap()).unwrap();
    assert_eq!(
        decoder.get::<Object>("root").unwrap().get::<Object>("back").unwrap().get::<&str>("color").unwrap(),
        "grün"
    );
}
