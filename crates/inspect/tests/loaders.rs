//! Each loader on bytes that are built here, whole and damaged.

use docarc_codec::{Limits, Source};
use docarc_inspect::{Graph, Options, Path, View, diff};
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;
use serde_json::{Value, json};

fn read(bytes: &[u8]) -> docarc_codec::Result<Graph> {
    Graph::read(&Source::new("", bytes), &Options::default())
}

fn shown(bytes: &[u8]) -> Value {
    let graph = read(bytes).unwrap();
    serde_json::from_str(&View::new(&graph, &Path::default(), None).unwrap().json().unwrap()).unwrap()
}

/// An object of an unknown class with a short, a float, a structure, a string, and a reference to itself.
fn typedstream(name: &[u8], short: &[u8], float: &[u8]) -> Vec<u8> {
    let object = b"\x84\x01@\x84\x84\x84\x03Pin\0\x85\x84\x0Bsf{P=ii}@@!";
    let string = b"\x84\x84\x84\x08NSString\x01\x85\x84\x01+\x02hi\x86";
    [b"\x04\x0B", name, b"\x01", object, b"\x81", short, b"\x83", float, b"\x01\xFF", string, b"\x92\x86"].concat()
}

fn little_endian_stream() -> Vec<u8> {
    typedstream(b"streamtyped", &256_i16.to_le_bytes(), &0.1_f32.to_le_bytes())
}

fn nib() -> Vec<u8> {
    let tables: [(u32, &[u8]); 4] = [
        (3, b"\x80\x80\x82\x81\x82\x83\x82\x85\x81"),
        (5, b"\x84list\x84size\x8ENSInlinedValue\x94UINibEncoderEmptyKey\x88NS.bytes"),
        (6, b"\x80\x0A\x01\0\0\0\x81\x01\xFE\xFF\x82\x05\x83\x0A\x02\0\0\0\x83\x0A\0\0\0\0\x84\x08\x82ok"),
        (3, b"\x84\x80Top\0\x88\x80NSArray\0\x89\x80NSString\0"),
    ];
    let (mut header, mut body) = (b"NIBArchive\x01\0\0\0\x0A\0\0\0".to_vec(), Vec::new());
    for (count, table) in tables {
        header.extend([count, 50 + body.len() as u32].map(u32::to_le_bytes).concat());
        body.extend(table);
    }
    [header, body].concat()
}

fn fork(kind: &[u8], data: &[u8]) -> Vec<u8> {
    let length = data.len() as u32;
    let numbers = |values: &[u32]| values.iter().flat_map(|value| value.to_be_bytes()).collect::<Vec<_>>();
    let header = numbers(&[256, 260 + length, 4 + length, 50]);
    let reference = b"\0\0\0\x0A\0\x01\xFF\xFF\0\0\0\0\0\0\0\0";
    [&header[..], &[0; 240], &numbers(&[length]), data, &[0; 24], b"\0\x1C\0\x32\0\0", kind, reference].concat()
}

const MENU: &[u8] = b"\0\x02\0\0\0\0\0\0\0\0\xFF\xFF\xFF\xFD\x04File\x04Quit\0Q\0\x01\0";
const OPENSTEP: &[u8] = br#"// note
{ a = (1, "t\tw\U00e9\341", <0f 10>,); 'b c' = {}; d; n = <*I5>; }"#;
const KEYED: &[u8] = br#"{"$top": {"root": {"$uid": 1}}, "$objects": ["$null",
    {"$class": {"$uid": 2}, "NS.keys": [{"$uid": 3}], "NS.objects": [{"$uid": 4}]}, {"$classname": "NSDictionary"}, 7,
    {"$class": {"$uid": 5}, "NSRGB": {"$data": "MSAwIDAgMC41AA=="}}, {"$classname": "NSColor"}, "loose"]}"#;

#[test]
fn typedstreams_are_read_in_both_byte_orders() {
    let big_endian = typedstream(b"typedstream", &256_i16.to_be_bytes(), &0.1_f32.to_be_bytes());
    let itself = json!({"$ref": ["value"], "$class": "Pin"});
    let expected = json!({"$class": "Pin", "$0": 256, "$1": 0.1, "$2": [1, -1], "$3": "hi", "$4": itself});
    for bytes in [little_endian_stream(), big_endian] {
        assert_eq!((&shown(&bytes)["value"], &shown(&bytes)["damage"]), (&expected, &json!([])));
    }
}

#[test]
fn a_cut_typedstream_keeps_its_start() {
    let bytes = little_endian_stream();
    let cut = shown(&bytes[..bytes.len() - 4]);
    assert_eq!((&cut["value"]["$3"], &cut["damage"][0]["offset"]), (&json!("h"), &json!(bytes.len() - 4)));
}

#[test]
fn types_without_bytes_do_not_run_on() {
    let graph = read(b"\x04\x0Bstreamtyped\x01\x84\x1A[9999999999[9999999999{}]]").unwrap();
    assert_eq!(graph.damage()[0].cause, "types repeat without values");
}

#[test]
fn a_nib_folds_its_collections_and_strings() {
    let expected = json!({"$class": "Top", "list": ["ok", {"$ref": ["value"], "$class": "Top"}], "size": -2});
    assert_eq!(shown(&nib())["value"], expected);
    assert_eq!(shown(&nib()[..nib().len() - 1])["damage"][0]["offset"], nib().len() - 11);
}

#[test]
fn resources_are_decoded() {
    let bounds = b"\0\x0A\0\x14\0\x1E\0\x64";
    let cases: [(&str, &[u8], &str, Value); 5] = [
        ("MENU", MENU, "items", json!([{"title": "Quit", "enabled": false, "key": "Q", "face": "bold"}])),
        ("WIND", &[&bounds[..], &[0; 10], b"\x03Log"].concat(), "bounds", json!("{{20, 10}, {80, 20}}")),
        ("DLOG", &[&bounds[..], &[0; 10], b"\0\x80\0"].concat(), "item_list", json!(128)),
        (
            "DITL",
            &[&[0; 6], &bounds[..], b"\x84\x02OK"].concat(),
            "items",
            json!([{"kind": "button", "bounds": "{{20, 10}, {80, 20}}", "enabled": false, "text": "OK"}]),
        ),
        (
            "styl",
            b"\0\x01\0\0\0\x05\0\x10\0\x0C\0\x03\x03\0\0\x09\xFF\xFF\0\0\0\0",
            "runs",
            json!([{"start": 5, "height": 16, "ascent": 12, "font": 3, "face": "bold italic", "size": 9, "color": "#ff0000"}]),
        ),
    ];
    for (kind, data, key, expected) in cases {
        assert_eq!(shown(&fork(kind.as_bytes(), data))["value"][kind]["1"][key], expected);
    }
}

#[test]
fn openstep_text_is_read() {
    assert_eq!(shown(OPENSTEP)["value"], json!({"a": ["1", "t\twéÆ", {"$data": "DxA="}], "b c": {}, "d": "d", "n": 5}));
    for prose in ["(an aside) and more", "{\\rtf1 a}", "x = 1 + 2", "[a link](b)"] {
        assert!(read(prose.as_bytes()).is_err(), "{prose}");
    }
}

#[test]
fn odd_keys_colours_and_loose_objects_are_all_shown() {
    let color = json!({"$class": "NSColor", "$value": "#ff000080", "NSRGB": {"$data": "MSAwIDAgMC41AA==", "$value": "1 0 0 0.5"}});
    let root = json!({"$class": "NSDictionary", "$entries": [{"key": 7, "value": color}]});
    assert_eq!(shown(KEYED)["value"], json!({"root": root, "$unreferenced": ["loose"]}));
}

#[test]
fn sets_and_lists_are_lined_up_before_they_are_compared() {
    let old = read(br#"{"s": {"$set": [[1], [2], "x"]}, "l": [1, 2, 3]}"#).unwrap();
    let new = read(br#"{"l": [1, 9, 2, 3], "s": {"$set": ["x", [2], [4]]}}"#).unwrap();
    let lines: Vec<_> = diff(&old, &new, &Limits::default()).unwrap().iter().map(ToString::to_string).collect();
    assert_eq!(lines, ["+ /l/1: 9", "~ /s/2/0: 1 → 4"]);
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 400, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn changed_bytes_give_an_error_or_valid_json(changes in prop::collection::vec(any::<(Index, u8)>(), 1..4)) {
        for mut bytes in [little_endian_stream(), nib(), fork(b"MENU", MENU), OPENSTEP.into(), KEYED.into()] {
            changes.iter().for_each(|(place, byte)| *place.get_mut(&mut bytes) = *byte);
            if let Ok(graph) = read(&bytes) {
                prop_assert!(shown(&bytes).is_object());
                prop_assert_eq!(diff(&graph, &graph, &Limits::default()).unwrap(), []);
            }
        }
    }
}

#[test]
fn a_list_in_another_encoding_is_edited_in_that_encoding() {
    use docarc_inspect::edit::{self, Change, Literal};
    let xml = |value: &[u8]| {
        let start = b"<plist><array><string>Le caf\xE9 est tr\xE8s bon, d\xE9j\xE0 pr\xEAt</string><string>";
        [&start[..], value, b"</string></array></plist>"].concat()
    };
    let (source, value) = (Source::new("", xml(b"tea")), Literal::new("thé", None));
    let edited = edit::apply(&source, &Path::parse("1"), Change::Set(&value), &Options::default()).unwrap();
    assert_eq!(edited, xml(b"th\xE9"));
    assert_eq!(shown(&edited)["damage"], json!([]));
    assert!(docarc_inspect::encoding_warning(&source).unwrap().ends_with("windows-1252"));
}
