use docarc_archive::plist::{Plist, Value};
use docarc_archive::{Decoder, Encoder, ErrorKind, Form, Limits, Ref, Registry, from_bytes, to_bytes};
use proptest::prelude::*;
use serde_json::{Value as Json, json};

use crate::property_list::assemble;
use crate::{FORMS, Size, archive, binary, class, dictionary, object, seeded, uid};

/// An archive whose root is `levels` of arrays, each holding the next one `width` times.
fn nested(levels: usize, width: usize) -> Plist {
    let mut list = Plist::new();
    let leaf = list.add(Value::String("leaf")).unwrap();
    let arrays = (0..levels).fold(leaf, |inner, _| list.add(Value::Array(&vec![inner; width])).unwrap());
    let (top, objects) = (dictionary(&mut list, &[("root", arrays)]), list.add(Value::Array(&[])).unwrap());
    let root = dictionary(&mut list, &[("$top", top), ("$objects", objects)]);
    list.set_root(root);
    list
}

fn keep_and_write(decoder: &Decoder) -> docarc_archive::Result<Vec<u8>> {
    let mut encoder = Encoder::new();
    encoder.put_kept(&decoder.top().keep(""))?;
    encoder.finish(Form::Binary)
}

#[test]
fn shared_references_do_not_explode() {
    let bytes = binary(&nested(30, 10));
    let mut limits = Limits::default();
    limits.expansion = 1;
    let list = Plist::read(&bytes, &limits).unwrap();
    assert_eq!(binary(&list), bytes);
    assert_eq!(list.write(Form::Xml, &limits).unwrap_err().kind(), ErrorKind::Limit);
    let decoder = Decoder::from_plist(list, &limits).unwrap();
    assert_eq!(decoder.get::<Size>("root").unwrap_err().kind(), ErrorKind::Limit);
    assert!(keep_and_write(&decoder).unwrap().len() < 1000);
}

#[test]
fn deep_nesting_needs_no_stack() {
    let list = nested(40_000, 1);
    for form in FORMS {
        let bytes = list.write(form, &Limits::default()).unwrap();
        assert_eq!(from_bytes::<Json>(&bytes).unwrap_err().kind(), ErrorKind::Limit);
        let decoder = Decoder::new(&bytes).unwrap();
        assert_eq!(Decoder::new(&keep_and_write(&decoder).unwrap()).unwrap().top().keep(""), decoder.top().keep(""));
    }
}

#[test]
fn trees_stop_at_the_depth_limit() {
    let cycle = archive(&[object(2, &[("me", &uid(1))]), class(&["Loop"])]);
    assert_eq!(from_bytes::<Json>(&cycle).unwrap_err().kind(), ErrorKind::Limit);

    let deep = |levels| (0..levels).fold(Json::Null, |inner, _| Json::Array(vec![inner]));
    assert!(from_bytes::<Json>(&to_bytes(&deep(1000), Form::Binary).unwrap()).is_ok());
    assert_eq!(to_bytes(&deep(1100), Form::Binary).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn the_number_of_objects_is_limited() {
    let mut limits = Limits::default();
    limits.objects = 50;
    for form in FORMS {
        let bytes = nested(60, 1).write(form, &limits).unwrap();
        assert_eq!(Plist::read(&bytes, &limits).unwrap_err().kind(), ErrorKind::Limit);
    }
}

#[test]
fn a_huge_length_allocates_nothing() {
    let bytes = assemble(&[b"\xAF\x13\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF"]);
    let error = Plist::read(&bytes, &Limits::default()).unwrap_err();
    assert_eq!(error.to_string(), "an object runs past the end of the data at byte 8");
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn whatever_is_salvaged_can_be_written_and_read(
        form in prop::sample::select(&FORMS),
        changes in prop::collection::vec(any::<(prop::sample::Index, u8)>(), 1..4),
        cut in prop::option::weighted(0.2, any::<prop::sample::Index>()),
    ) {
        let mut bytes = to_bytes(&json!({"a": [1, -2.5, null, "é"], "b": {"c": true}}), form).unwrap();
        for (place, byte) in changes {
            *place.get_mut(&mut bytes) = byte;
        }
        bytes.truncate(cut.map_or(bytes.len(), |cut| cut.index(bytes.len())));
        let mut limits = Limits::default();
        (limits.depth, limits.expansion) = (8, 1);
        let Ok((list, _)) = Plist::salvage(&bytes, &limits) else { return Ok(()) };
        prop_assert!(Plist::read(&binary(&list), &limits).is_ok());
        let Ok(decoder) = Decoder::from_plist(list, &limits) else { return Ok(()) };
        prop_assert!(Decoder::new(&keep_and_write(&decoder).unwrap()).is_ok());
        let _ = (decoder.get::<Size>("root"), decoder.get::<Ref>("root"), decoder.into_graph(&Registry::new()));
    }
}

#[test]
fn a_key_that_stands_twice_is_not_kept_once_it_is_read() {
    let xml = "<plist><dict><key>$objects</key><array/><key>$top</key><dict><key>a</key><string>stale</string>\
               <key>a</key><string>fresh</string></dict></dict></plist>";
    let decoder = Decoder::new(xml.as_bytes()).unwrap();
    let top = decoder.top();
    assert_eq!(top.get::<String>("a").unwrap(), "fresh");
    assert!(top.keep("").is_empty());
}
