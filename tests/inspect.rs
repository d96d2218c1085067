//! `docarc inspect`, and `convert` on archives.

use docarc_archive::plist::{Id, Plist, Value};
use docarc_archive::{Data, Date, Encoder, Form, Limits};
use serde_json::json;

use crate::support::{Scratch, sample};

/// A keyed archive with a custom class, collections, a shared object and a nested archive.
pub(crate) fn notebook(form: Form) -> Vec<u8> {
    let mut inner = Encoder::new();
    inner.put("root", "inside").unwrap();
    let (inner, mut encoder) = (inner.finish(Form::Binary).unwrap(), Encoder::new());
    let cover = encoder.object(&["Cover"], |cover| cover.put("color", "green")).unwrap();
    let fields = |book: &mut Encoder| {
        book.put("title", "Field notes")?;
        book.put("pages", &96)?;
        book.put("tags", &["ferns", "moss"])?;
        book.put("shelf", &std::collections::BTreeMap::from([("room", "study")]))?;
        book.put("begun", &Date(0.25))?;
        book.put("front", &cover)?;
        book.put("back", &cover)?;
        book.put("state", &Data(&inner))
    };
    encoder.put_with("root", |encoder| encoder.object(&["Notebook"], fields)).unwrap();
    encoder.finish(form).unwrap()
}

/// A binary list of arrays, each of which holds the next `width` times.
fn nested(depth: usize, width: usize) -> Vec<u8> {
    let mut list = Plist::new();
    let leaf = list.add(Value::String("leaf")).unwrap();
    let root = (0..depth).fold(leaf, |inner: Id, _| list.add(Value::Array(&vec![inner; width])).unwrap());
    list.set_root(root);
    list.write(Form::Binary, &Limits::default()).unwrap()
}

fn with_notebook() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("book.plist", notebook(Form::Binary));
    scratch
}

#[test]
fn the_tree_resolves_folds_and_points() {
    let tree = with_notebook().docarc(&["inspect", "book.plist", "--path", "/root"]).text();
    let expected = r#"Notebook
├ title: "Field notes"
├ pages: 96
├ tags: NSArray [2]
│ ├ 0: "ferns"
│ └ 1: "moss"
├ shelf: NSDictionary {1}
│ └ room: "study"
├ begun: 2001-01-01T00:00:00.25Z
├ front: Cover
│ └ color: "green"
├ back: Cover → /root/front
└ state: <"#;
    assert!(tree.starts_with(expected) && tree.ends_with("    └ root: \"inside\"\n"), "{tree}");
}

#[test]
fn the_json_form_is_as_documented() {
    let mut shown = with_notebook().docarc(&["inspect", "book.plist", "--json"]).json();
    assert!(shown["value"]["root"]["state"]["$data"].take().as_str().unwrap().starts_with("YnBsaXN0"));
    let root = json!({
        "$class": "Notebook", "title": "Field notes", "pages": 96, "tags": ["ferns", "moss"], "shelf": {"room": "study"},
        "begun": {"$date": "2001-01-01T00:00:00.25Z"},
        "front": {"$class": "Cover", "color": "green"},
        "back": {"$ref": ["value", "root", "front"], "$class": "Cover"},
        "state": {"$data": null, "$archive": {"root": "inside"}},
    });
    assert_eq!(shown, json!({"format": "keyed-binary", "value": {"root": root}, "deep": [], "damage": []}));
}

#[test]
fn options_give_the_raw_table_a_depth_a_search_and_statistics() {
    let scratch = with_notebook();
    let inspect = |options: &[&str]| scratch.docarc(&[&["inspect", "book.plist"], options].concat());
    assert_eq!(inspect(&["--raw", "--json"]).json()["value"]["$objects"][0], "$null");
    assert_eq!(inspect(&["--depth", "1"]).text(), "dictionary {1}\n└ root: Notebook …\n");
    assert_eq!(inspect(&["--search", "INSIDE"]).text(), "/root/state/$archive/root: \"inside\"\n");
    let statistics = inspect(&["--stats", "--json"]).json();
    assert!(statistics.as_array().unwrap().contains(&json!({"class": "Cover", "count": 1, "bytes": 8})));
    inspect(&["--path", "/root/tag"]).assert_ends(1, "its keys are title, pages, tags");
    inspect(&["-o", "book.plist"]).assert_ends(1, "would overwrite an input");
}

#[test]
fn hostile_text_stays_text() {
    let scratch = Scratch::new();
    scratch.write("a.json", r#"{"</span><script>": "\u001b[2J<img src=x>", "$ref": 1}"#);
    assert!(scratch.docarc(&["inspect", "a.json"]).text().contains(r#""\u{1b}[2J<img src=x>""#));
    let page = scratch.docarc(&["inspect", "a.json", "--html"]).text();
    assert!(page.matches("<script>").count() == 1 && !page.contains("<img"));
    assert_eq!(scratch.docarc(&["inspect", "a.json", "--json"]).json()["value"]["$$ref"], 1);
}

#[test]
fn shared_references_do_not_explode() {
    let scratch = Scratch::new();
    scratch.write("bomb.plist", nested(60, 2));
    for form in [&[][..], &["--json"], &["--html"], &["--stats"], &["--search", "leaf"]] {
        assert!(scratch.docarc(&[&["inspect", "bomb.plist"], form].concat()).text().len() < 50_000);
    }
    assert_eq!(scratch.docarc(&["archive", "diff", "bomb.plist", "bomb.plist"]).text(), "");
    scratch.docarc(&["archive", "convert", "bomb.plist", "-t", "xml"]).assert_ends(1, "shared references expand");
}

#[test]
fn deep_values_continue_in_sections() {
    let scratch = Scratch::new();
    scratch.write("deep.plist", nested(20_000, 1));
    let shown = scratch.docarc(&["inspect", "deep.plist", "--json"]).json();
    let (mut value, mut depth) = (&shown["value"], 0);
    while !value.is_string() {
        (value, depth) = match value["$ref"][1].as_u64() {
            Some(section) => (&shown["deep"][section as usize], depth),
            None => (&value[0], depth + 1),
        };
    }
    assert_eq!((value, depth), (&json!("leaf"), 20_000));
    scratch.docarc(&["plutil", "-p", "deep.plist"]).assert_ends(1, "depth of nesting");
}

#[test]
fn a_cut_archive_shows_what_is_left_and_names_the_offset() {
    let scratch = Scratch::new();
    for form in [Form::Binary, Form::Xml] {
        let bytes = notebook(form);
        scratch.write("cut.plist", &bytes[..bytes.len() * 3 / 4]);
        let ran = scratch.docarc(&["inspect", "cut.plist"]);
        ran.assert_ends(0, "cut.plist: damaged: byte ");
        assert!(ran.text().contains("title: \"Field notes\""));
        scratch.docarc(&["archive", "set", "cut.plist", "/root/pages", "1"]).assert_ends(1, "cut.plist: byte ");
    }
}

#[test]
fn packages_list_their_parts() {
    let scratch = Scratch::new();
    for (name, part) in [("a.docx", "/word/document.xml"), ("a.doc", "/WordDocument"), ("a.rtfd", "/TXT.rtf")] {
        scratch.docarc(&["convert", &sample("report.rtf"), "-o", name]).text();
        assert!(scratch.docarc(&["inspect", name, "--path", part, "--json"]).json()["value"]["$data"].is_string());
    }
}

#[test]
fn a_fork_is_found_beside_a_plain_file() {
    let header = [256_u32, 268, 12, 50].map(u32::to_be_bytes).concat();
    let map = b"\0\x1C\0\x32\0\0STR#\0\0\0\x0A\0\x80\xFF\xFF\0\0\0\0\0\0\0\0";
    let scratch = Scratch::new();
    scratch.write("Read Me", "Plain words.");
    scratch.docarc(&["inspect", "Read Me"]).assert_ends(1, "no archive");
    scratch.write("Read Me.rsrc", [&header[..], &[0; 240], b"\0\0\0\x08\0\x01\x05Caf\x8Es", &[0; 24], map].concat());
    assert_eq!(scratch.docarc(&["archive", "get", "Read Me", "/resources/STR#/128/strings/0"]).text(), "Cafés\n");
}

#[test]
fn convert_joins_texts_or_takes_the_one_at_a_path() {
    let mut encoder = Encoder::new();
    for (key, text) in [("first", "One"), ("second", "Two")] {
        encoder.put_with(key, |top| top.object(&["NSTextStorage"], |string| string.put("NSString", text))).unwrap();
    }
    encoder.put("third", &Data(br"{\rtf1 Three}")).unwrap();
    let scratch = with_notebook();
    scratch.write("texts.nib", encoder.finish(Form::Xml).unwrap());
    assert_eq!(scratch.docarc(&["convert", "texts.nib", "-t", "txt"]).text(), "One\nTwo\nThree\n");
    assert_eq!(scratch.docarc(&["convert", "texts.nib", "-t", "txt", "--path", "/second"]).text(), "Two\n");
    scratch.docarc(&["convert", "book.plist", "-t", "txt"]).assert_ends(1, "`docarc inspect` shows");
}
