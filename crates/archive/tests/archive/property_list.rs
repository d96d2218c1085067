use docarc_archive::plist::{Id, Plist, Value};
use docarc_archive::{Date, ErrorKind, Form, Limits};
use proptest::prelude::*;

use crate::{FORMS, binary, dictionary, seeded};

fn read(bytes: &[u8]) -> Plist {
    Plist::read(bytes, &Limits::default()).unwrap()
}

fn root_items(list: &Plist) -> Vec<Value<'_>> {
    let Value::Array(items) = list.value(list.root()) else { panic!("the root is no array") };
    items.iter().map(|&id| list.value(id)).collect()
}

/// A binary list with one-byte references and three-byte offsets.
pub(crate) fn assemble(objects: &[&[u8]]) -> Vec<u8> {
    let (mut bytes, mut table) = (b"bplist00".to_vec(), Vec::new());
    for object in objects {
        table.extend(&(bytes.len() as u32).to_be_bytes()[1..]);
        bytes.extend(*object);
    }
    let fields = [objects.len() as u64, 0, bytes.len() as u64].map(u64::to_be_bytes);
    [&bytes[..], &table, &[0, 0, 0, 0, 0, 0, 3, 1], fields.as_flattened()].concat()
}

/// The same value as the `plist` crate holds it.
fn to_peer(list: &Plist, id: Id) -> plist::Value {
    match list.value(id) {
        Value::Bool(value) => value.into(),
        Value::Integer(value) => i64::try_from(value).map_or_else(|_| (value as u64).into(), Into::into),
        Value::Real(value) => value.into(),
        Value::Date(date) => plist::Value::Date(date.to_system_time().unwrap().into()),
        Value::String(text) => text.into(),
        Value::Data(bytes) => plist::Value::Data(bytes.into()),
        Value::Array(items) => plist::Value::Array(items.iter().map(|&item| to_peer(list, item)).collect()),
        Value::Dictionary { keys, values } => plist::Value::Dictionary(
            keys.iter().zip(values).map(|(&key, &value)| (list.string(key).unwrap(), to_peer(list, value))).collect(),
        ),
        other => panic!("{other:?} was not generated"),
    }
}

fn peer_values() -> impl Strategy<Value = plist::Value> {
    let text = "[ -~é日🦀\t\n]{0,20}";
    let scalar = prop_oneof![
        any::<bool>().prop_map(Into::into),
        any::<i64>().prop_map(Into::into),
        (any::<u64>(), 0..64_u32).prop_map(|(bits, shift)| (bits >> shift).into()),
        (-1e9..1e9_f64).prop_map(Into::into),
        any::<i32>().prop_map(|seconds| plist::Value::Date(Date(seconds.into()).to_system_time().unwrap().into())),
        text.prop_map(Into::into),
        prop::collection::vec(any::<u8>(), 0..300).prop_map(plist::Value::Data),
    ];
    scalar.prop_recursive(3, 100, 20, move |inner| {
        prop_oneof![
            prop::collection::vec(inner.clone(), 0..20).prop_map(plist::Value::Array),
            prop::collection::vec((text, inner), 0..20)
                .prop_map(|all| plist::Value::Dictionary(all.into_iter().collect())),
        ]
    })
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn agrees_with_the_plist_crate_both_ways(value in peer_values()) {
        let (mut as_binary, mut as_xml) = (Vec::new(), Vec::new());
        value.to_writer_binary(&mut as_binary).unwrap();
        value.to_writer_xml(&mut as_xml).unwrap();
        for list in [read(&as_binary), read(&as_xml)] {
            prop_assert_eq!(&to_peer(&list, list.root()), &value);
            for form in FORMS {
                let bytes = list.write(form, &Limits::default()).unwrap();
                prop_assert_eq!(&plist::Value::from_reader(std::io::Cursor::new(bytes)).unwrap(), &value);
            }
        }
    }
}

#[test]
fn the_binary_form_holds_null_sets_uids_and_broken_text() {
    let objects: [&[u8]; 6] =
        [b"\xA5\x01\x02\x03\x04\x05", b"\0", b"\xC0", b"\x81\x01\0", b"\x61\xD8\x3D", b"\x22\x3F\xC0\0\0"];
    let written = binary(&read(&assemble(&objects)));
    let expected = [Value::Null, Value::Set(&[]), Value::Uid(256), Value::String("\u{FFFD}"), Value::Real(1.5)];
    assert_eq!(root_items(&read(&written)), expected);
    assert!(written.windows(3).any(|bytes| bytes == objects[4]));
    assert_eq!(read(&written).write(Form::Xml, &Limits::default()).unwrap_err().kind(), ErrorKind::Unsupported);
}

#[test]
fn keys_keep_their_order() {
    let mut list = Plist::new();
    let value = list.add(Value::Bool(true)).unwrap();
    let root = dictionary(&mut list, &[("z", value), ("a", value), ("m", value)]);
    list.set_root(root);
    for form in FORMS {
        let list = read(&list.write(form, &Limits::default()).unwrap());
        let Value::Dictionary { keys, .. } = list.value(list.root()) else { panic!("the root is no dictionary") };
        assert_eq!(keys.iter().map(|&key| list.string(key).unwrap()).collect::<String>(), "zam");
    }
}

#[test]
fn xml_opens_in_every_encoding() {
    let xml = "<?xml version=\"1.0\"?>\n<!-- note --><plist><array><string>é</string></array></plist>";
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect::<Vec<u8>>();
    let latin1 = xml.replace("?>", " encoding='ISO-8859-1'?>").chars().map(|character| character as u8).collect();
    let marked = format!("\u{FEFF}{xml}");
    let [marked_le, marked_be] = [u16::to_le_bytes, u16::to_be_bytes].map(|unit| utf16(&marked, unit));
    let [bare_le, bare_be] = [u16::to_le_bytes, u16::to_be_bytes].map(|unit| utf16(xml, unit));
    for bytes in [marked_le, marked_be, bare_le, bare_be, latin1, marked.into_bytes()] {
        assert_eq!(root_items(&read(&bytes)), [Value::String("é")]);
    }
}

#[test]
fn xml_takes_what_apples_parser_takes() {
    let list = read(
        b" <plist><array><integer> -0x1F </integer><string>a\r&amp;<![CDATA[<b>]]>&#x1;</string><string/>\
        <real>-infinity</real><date>0001-01-01T00:00:00Z</date><data>\n\tAQ\n</data></array></plist>",
    );
    let expected = [
        Value::Integer(-31),
        Value::String("a\r&<b>\u{1}"),
        Value::String(""),
        Value::Real(f64::NEG_INFINITY),
        Value::Date(Date(-63_113_904_000.0)),
        Value::Data(&[1]),
    ];
    assert_eq!(root_items(&list), expected);
    assert_eq!(Form::detect(b"<html><body>"), None);
}

#[test]
fn damage_is_located_and_the_rest_is_salvaged() {
    let bad_marker = assemble(&[b"\xA2\x01\x02", b"\x51a", b"\xE0"]);
    let cycle = assemble(&[b"\xA2\x01\x00", b"\x51a"]);
    let cut_off = b"bplist00\xA2\x01\x02\x51a\x55bc".to_vec();
    let xml = b"<plist><array><string>a</string><integer>x</integer></array></plist>".to_vec();
    let utf16: Vec<u8> = xml.iter().flat_map(|&byte| [byte, 0]).collect();
    for (bytes, offset) in [(bad_marker, 13), (cycle, 8), (cut_off, 16), (xml, 32), (utf16, 64)] {
        assert_eq!(Plist::read(&bytes, &Limits::default()).unwrap_err().offset(), Some(offset));
        let (list, _) = Plist::salvage(&bytes, &Limits::default()).unwrap();
        assert_eq!(root_items(&list)[0], Value::String("a"));
    }
}

#[test]
fn another_encoding_is_a_warning_and_a_stray_byte_is_damage() {
    let xml = |text: &[u8]| {
        [b"<?xml version='1.0' encoding='UTF-8'?><plist><array><string>", text, b"</string></array></plist>"].concat()
    };
    let old = xml(b"Le caf\xE9 est tr\xE8s bon, d\xE9j\xE0 pr\xEAt");
    assert_eq!(root_items(&read(&old)), [Value::String("Le café est très bon, déjà prêt")]);
    assert_eq!(Form::Xml.encoding_warning(&old).unwrap(), "the text is not UTF-8, and was read as windows-1252");
    let stray = xml(b"caf\xC3\xA9 and \xFF");
    assert_eq!(Plist::read(&stray, &Limits::default()).unwrap_err().offset(), Some(70));
    assert_eq!([stray, xml("café".as_bytes())].map(|bytes| Form::Xml.encoding_warning(&bytes)), [None, None]);
}

#[test]
fn values_after_the_top_one_are_damage() {
    for (xml, offset) in [("<plist><array/><true/></plist>", 15), ("<array/> <array/>", 9)] {
        assert_eq!(Plist::read(xml.as_bytes(), &Limits::default()).unwrap_err().offset(), Some(offset));
    }
}

#[test]
fn cr_lf_in_a_string_is_data_unless_the_markup_has_it_too() {
    for (end, expected) in [("\n", "a\r\nb\r"), ("\r\n", "a\nb\r")] {
        let list = read(format!("<plist>\n<array>{end}<string>a\r\nb&#13;</string></array></plist>").as_bytes());
        assert_eq!(root_items(&list), [Value::String(expected)]);
    }
}
