//! Files with keys, words and classes that this release does not know.

use docarc_archive::{Data, Decoder, Encode, Encoder, Form, Item, Kept, Object};
use docarc_codec::LossKind;
use docarc_model::{Block, CharStyleId, Document, Paragraph, Underline};

use crate::{FROZEN, Raw, classes_and_keys, file_with, load, save, try_load};

fn paragraph(document: &mut Document, index: usize) -> &mut Paragraph {
    let Block::Paragraph(paragraph) = &mut document.body[index] else { panic!("block {index} is no paragraph") };
    paragraph
}

fn objects<'a>(decoder: &'a Decoder, key: &str) -> Vec<Object<'a>> {
    decoder.get::<Object>("root").unwrap().get(key).unwrap()
}

/// A whole archive, in a form that compares equal however its objects are numbered.
fn meaning(bytes: &[u8]) -> Kept {
    Decoder::new(bytes).unwrap().top().keep("")
}

/// Copies an archive, and gives each object of ours a subclass and a further key.
struct Extended<'a>(Item<'a>);

impl Encode for Extended<'_> {
    fn encode(&self, encoder: &mut Encoder) -> docarc_archive::Result<docarc_archive::Encoded> {
        use docarc_archive::Content;
        match self.0.content()? {
            Content::Array(items) => encoder.array(items, |encoder, item| Extended(item?).encode(encoder)),
            Content::Object(object) => {
                let class = object.classes().next().unwrap();
                encoder.object(&[&format!("Later{class}"), class], |encoder| {
                    object
                        .entries()
                        .try_for_each(|entry| entry.and_then(|(key, item)| encoder.put(key, &Extended(item))))?;
                    encoder.put("later", &Raw(&["Extra"], &[("owner", &self.0.uid())]))
                })
            }
            Content::Bool(value) => value.encode(encoder),
            Content::Integer(value) => value.encode(encoder),
            Content::String(text) => text.encode(encoder),
            Content::Data(bytes) => Data(bytes).encode(encoder),
            Content::Date(date) => date.encode(encoder),
            other => panic!("the format has no {other:?}"),
        }
    }
}

#[test]
fn every_object_keeps_its_subclass_and_further_keys() {
    let mut encoder = Encoder::new();
    encoder.put("root", &Extended(Decoder::new(FROZEN).unwrap().get("root").unwrap())).unwrap();
    encoder.put("preview", &Data([1, 2, 3])).unwrap();
    let extended = encoder.finish(Form::Binary).unwrap();
    assert!(classes_and_keys(&extended).contains(&("LaterDABorder".into(), "later".into())));

    let (document, report) = try_load(&extended).unwrap();
    assert_eq!((report.losses().len(), report.warnings().len()), (0, 1));
    let saved = save(&document);
    assert_eq!(meaning(&saved), meaning(&extended));
    assert_eq!(load(&saved), document);
}

#[test]
fn unknown_keys_follow_their_paragraph_and_style_through_edits() {
    let mut document = load(&file_with(&[
        ("characterStyles", &[Raw(&["DACharacterStyle"], &[("glow", &5)])]),
        ("properties", &Raw(&["DAProperties"], &[("rating", &4)])),
        ("body", &[Raw(&["DAParagraph"], &[("text", &"ab"), ("runs", &Data([1, 0, 1, 2])), ("dropCap", &3)])]),
    ]));
    let glowing = paragraph(&mut document, 0).spans().last().unwrap().style;
    assert_ne!(glowing, CharStyleId::DEFAULT);
    let bold = document.styles.change_char(glowing, |style| style.bold = true);
    paragraph(&mut document, 0).push_text("c", bold);
    document.body.insert(0, Paragraph::plain("new").into());

    let decoder = Decoder::new(&save(&document)).unwrap();
    let (body, styles) = (objects(&decoder, "body"), objects(&decoder, "characterStyles"));
    assert!(!body[0].contains("dropCap"));
    assert_eq!((body[1].get("text"), body[1].get("dropCap")), (Ok("abc"), Ok(3)));
    assert_eq!((styles[1].get("bold"), styles[1].get("glow")), (Ok(true), Ok(5)));
    assert_eq!(decoder.get::<Object>("root").unwrap().get::<Object>("properties").unwrap().get("rating"), Ok(4));
}

#[test]
fn an_unknown_word_is_kept_until_the_value_is_changed() {
    let mut document =
        load(&file_with(&[("characterStyles", &[Raw(&["DACharacterStyle"], &[("underline", &"zigzag")])])]));
    document.styles.change_char(CharStyleId::from_index(1), |style| style.underline = Underline::Double);
    let decoder = Decoder::new(&save(&document)).unwrap();
    let styles = objects(&decoder, "characterStyles");
    assert_eq!((styles[0].get("underline"), styles[1].get("underline")), (Ok("zigzag"), Ok("double")));
}

#[test]
fn a_block_of_an_unknown_class_keeps_its_place() {
    let text = Raw(&["DAParagraph"], &[("text", &"before")]);
    let bytes = file_with(&[("body", &[text, Raw(&["DAChart"], &[("text", &[1, 2])])])]);
    let mut document = load(&bytes);
    assert_eq!(meaning(&save(&document)), meaning(&bytes));

    paragraph(&mut document, 1).push_text("typed", CharStyleId::DEFAULT);
    let split = paragraph(&mut document, 1).slice(5..5);
    document.body.push(split.into());
    let decoder = Decoder::new(&save(&document)).unwrap();
    let body = objects(&decoder, "body");
    let classes = Vec::from_iter(body.iter().filter_map(|block| block.classes().next()));
    assert_eq!(classes, ["DAParagraph", "DAChart", "DAParagraph", "DAParagraph"]);
    assert_eq!((body[1].get("text"), body[2].get("text")), (Ok(vec![1, 2]), Ok("typed")));
}

#[test]
fn a_reference_from_unknown_data_leads_to_the_edited_paragraph() {
    let mut encoder = Encoder::new();
    let heading = Raw(&["DAParagraph"], &[("text", &"old")]).encode(&mut encoder).unwrap();
    let root = Raw(&["DADocument"], &[("version", &1), ("outline", &[heading]), ("body", &[heading])]);
    encoder.put("root", &root).unwrap();
    let mut document = load(&encoder.finish(Form::Binary).unwrap());
    paragraph(&mut document, 0).push_text(" and new", CharStyleId::DEFAULT);
    assert_eq!(objects(&Decoder::new(&save(&document)).unwrap(), "outline")[0].get("text"), Ok("old and new"));
}

#[test]
fn an_unknown_field_becomes_text_with_a_loss() {
    let body = [Raw(&["DAParagraph"], &[("text", &"42"), ("runs", &Data([2, 1, 2, 99]))])];
    let (mut document, report) = try_load(&file_with(&[("body", &body)])).unwrap();
    assert_eq!((paragraph(&mut document, 0).text(), report.count(LossKind::Structure)), ("42", 1));
}
