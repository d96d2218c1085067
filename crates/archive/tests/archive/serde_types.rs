use std::collections::HashMap;

use docarc_archive::{Decoder, ErrorKind, Form, from_bytes, to_bytes};
use serde::{Deserialize, Serialize};

use crate::{FORMS, archive, class, object, uid};

#[derive(Debug, PartialEq, Serialize, Deserialize)]
enum Shape {
    Point,
    Circle(f32),
    Line(i8, i8),
    Frame { width: u64, label: Option<char> },
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Layer(String);

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Drawing {
    shapes: Vec<Shape>,
    layers: HashMap<u16, Layer>,
    origin: (i128, bool, ()),
    #[serde(default, skip_serializing_if = "Option::is_none")]
    note: Option<String>,
}

fn drawing() -> Drawing {
    let frame = Shape::Frame { width: u64::MAX, label: Some('é') };
    let shapes = vec![Shape::Point, Shape::Circle(0.1), Shape::Line(-1, 1), frame];
    let layers = (0..20).map(|number| (number, Layer(number.to_string()))).collect();
    Drawing { shapes, layers, origin: (i128::MIN, true, ()), note: None }
}

#[test]
fn serde_types_come_back_and_give_the_same_bytes() {
    for form in FORMS {
        let bytes = to_bytes(&drawing(), form).unwrap();
        assert_eq!(from_bytes(&bytes), Ok(drawing()));
        assert_eq!(to_bytes(&drawing(), form).unwrap(), bytes);
    }
}

#[test]
fn a_struct_is_a_foundation_dictionary() {
    let decoder = Decoder::new(&to_bytes(&drawing(), Form::Binary).unwrap()).unwrap();
    let root: docarc_archive::Object = decoder.get("root").unwrap();
    assert!(root.is_a("NSDictionary"));
    assert_eq!(root.get("NS.keys"), Ok(vec!["shapes", "layers", "origin"]));
}

#[test]
fn a_struct_decodes_from_an_object_and_passes_over_its_cycles() {
    #[derive(Debug, PartialEq, Deserialize)]
    struct Note {
        body: String,
        stamp: Vec<u8>,
    }
    let note = object(2, &[("me", &uid(1)), ("body", &uid(3)), ("stamp", "<data>AQI=</data>")]);
    let bytes = archive(&[note, class(&["Note"]), "<string>hello</string>".into()]);
    assert_eq!(from_bytes(&bytes), Ok(Note { body: "hello".into(), stamp: vec![1, 2] }));
    assert_eq!(from_bytes::<Drawing>(&bytes).unwrap_err().kind(), ErrorKind::MissingKey);
}

#[test]
fn errors_name_the_place() {
    let bytes = to_bytes(&serde_json::json!({"shapes": ["Point", {"Circle": "wide"}]}), Form::Binary).unwrap();
    let error = from_bytes::<Drawing>(&bytes).unwrap_err();
    assert_eq!(error.to_string(), "expected f32, found string \"wide\" at /root/shapes/1/Circle");
    assert_eq!(
        from_bytes::<(u8, u8)>(&to_bytes(&[1, 2, 3], Form::Xml).unwrap()).unwrap_err().kind(),
        ErrorKind::WrongType
    );
}
