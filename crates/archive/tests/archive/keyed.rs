use std::collections::{BTreeMap, HashMap};

use docarc_archive::{Data, Date, Decoder, Encoder, ErrorKind, Form, Kept, Object, Result};

use crate::{FORMS, archive, class, object, uid};

fn encode(form: Form, write: impl FnOnce(&mut Encoder) -> Result<()>) -> Vec<u8> {
    let mut encoder = Encoder::new();
    write(&mut encoder).unwrap();
    encoder.finish(form).unwrap()
}

#[test]
fn every_kind_of_value_comes_back() {
    let texts = ["", "$null", "a<b>&\r\n ", "page\u{C}\0break", "日本語 🦀"];
    let map = BTreeMap::from([("one".to_owned(), vec![Some(1), None]), ("none".to_owned(), vec![])]);
    for form in FORMS {
        let bytes = encode(form, |encoder| {
            encoder.put("yes", &true)?;
            encoder.put("least", &i64::MIN)?;
            encoder.put("most", &u64::MAX)?;
            encoder.put("reals", &[0.1, -1e300, f64::INFINITY])?;
            encoder.put("texts", &texts)?;
            encoder.put("data", &Data([0, 255, 7]))?;
            encoder.put("date", &Date(-0.25))?;
            encoder.put("nothing", &None::<u8>)?;
            encoder.put("$class", "mine")?;
            encoder.put("map", &map)
        });
        assert_eq!(Form::detect(&bytes), Some(form));
        let decoder = Decoder::new(&bytes).unwrap();
        assert_eq!(decoder.get("yes"), Ok(true));
        assert_eq!(decoder.get("least"), Ok(i64::MIN));
        assert_eq!(decoder.get("most"), Ok(u64::MAX));
        assert_eq!(decoder.get("reals"), Ok(vec![0.1, -1e300, f64::INFINITY]));
        assert_eq!(decoder.get("texts"), Ok(texts.to_vec()));
        assert_eq!(decoder.get("data"), Ok(Data(vec![0, 255, 7])));
        assert_eq!(decoder.get("date"), Ok(Date(-0.25)));
        assert_eq!(decoder.get("nothing"), Ok(None::<u8>));
        assert_eq!(decoder.get("$class"), Ok("mine"));
        assert_eq!(decoder.get("map"), Ok(map.clone()));
        assert!(plist::Value::from_reader(std::io::Cursor::new(bytes)).is_ok(), "another parser refuses {form:?}");
    }
}

#[test]
fn keys_belong_to_their_object_and_a_second_write_is_reported() {
    let bytes = encode(Form::Binary, |encoder| {
        encoder.put("name", "outer")?;
        let inner = encoder.object(&["Inner"], |encoder| {
            encoder.put("name", "inner")?;
            assert_eq!(encoder.put("name", "again").unwrap_err().kind(), ErrorKind::DuplicateKey);
            Ok(())
        })?;
        assert_eq!(encoder.put("name", "again").unwrap_err().to_string(), "the key \"name\" is written twice");
        encoder.put("inner", &inner)?;
        encoder.put("same", &inner)
    });
    let decoder = Decoder::new(&bytes).unwrap();
    let inner: Object = decoder.get("inner").unwrap();
    assert_eq!((decoder.get("name"), inner.get("name")), (Ok("outer"), Ok("inner")));
    assert_eq!(Vec::from_iter(inner.classes()), ["Inner", "NSObject"]);
    let uid = |key| decoder.get::<docarc_archive::Item>(key).unwrap().uid().unwrap();
    assert_eq!(uid("inner"), uid("same"));
}

#[test]
fn a_default_stands_in_only_for_a_missing_key() {
    let decoder = Decoder::new(&encode(Form::Binary, |encoder| encoder.put("sizes", &[1, 300]))).unwrap();
    assert_eq!(decoder.get::<u8>("other").unwrap_err().kind(), ErrorKind::MissingKey);
    assert_eq!(decoder.get_or("other", 5), Ok(5));
    let error = decoder.get_or("sizes", vec![0_u8]).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::WrongType);
    assert_eq!(error.to_string(), "expected an integer from 0 to 255, found 300 at /sizes/1");
}

#[test]
fn hash_maps_give_the_same_bytes() {
    let bytes = || encode(Form::Binary, |encoder| encoder.put("root", &HashMap::<_, _>::from_iter((0..50).zip(1..))));
    assert_eq!(bytes(), bytes());
}

#[test]
fn foundation_classes_decode_as_what_they_mean() {
    let bytes = archive(&[
        object(2, &[("NS.object.1", &uid(5)), ("NS.object.0", &uid(3))]),
        class(&["NSMutableOrderedSet", "NSOrderedSet", "NSObject"]),
        object(4, &[("NS.string", "<string>first</string>")]),
        class(&["NSMutableString", "NSString", "NSObject"]),
        object(4, &[("NS.bytes", "<data>c2Vjb25k</data>")]),
    ]);
    assert_eq!(Decoder::new(&bytes).unwrap().get("root"), Ok(vec!["first", "second"]));

    let bytes = archive(&[object(2, &[("NS.data", "<data>AQI=</data>")]), class(&["NSMutableData", "NSData"])]);
    assert_eq!(Decoder::new(&bytes).unwrap().get("root"), Ok(Data(vec![1, 2])));
}

#[test]
fn other_property_lists_and_dangling_references_are_refused() {
    let error = Decoder::new(b"<plist><dict/></plist>").unwrap_err();
    assert_eq!(error.to_string(), "this property list is no keyed archive: it has no $top dictionary");
    let error = Decoder::new(&archive(&[])).unwrap().get::<&str>("root").unwrap_err();
    assert_eq!(error.to_string(), "a reference leads to object 1, which is not there at /root");
}

#[test]
fn kept_values_compare_by_content() {
    let kept = |size: u8| Kept::from_keys(|encoder| encoder.put("sizes", &[1, size])).unwrap();
    assert_eq!(kept(2), kept(2));
    assert_ne!(kept(2), kept(3));
    assert_ne!(kept(2), Kept::default());
    assert_eq!(kept(2).get("sizes"), Ok(vec![1, 2]));
}

#[test]
fn keys_past_the_sixty_fourth_are_tracked_too() {
    let bytes = encode(Form::Binary, |encoder| (0..100).try_for_each(|n| encoder.put(&n.to_string(), &n)));
    let decoder = Decoder::new(&bytes).unwrap();
    let top = decoder.top();
    (1..99).for_each(|n| assert_eq!(top.get(&n.to_string()), Ok(n)));
    top.leave("70");
    assert_eq!(Vec::from_iter(top.keep("").keys()), ["0", "70", "99"]);
}
