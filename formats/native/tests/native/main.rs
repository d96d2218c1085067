//! Tests of the native format.

mod bad_input;
mod frozen;
mod later_release;
mod python;
mod round_trip;

use std::collections::BTreeSet;

use docarc_archive::{Content, Decoder, Encode, Encoded, Encoder, Form, Item};
use docarc_codec::{Output, ReadOptions, Report, Source, WriteOptions};
use docarc_model::Document;
use docarc_native::FORMAT;

const FROZEN: &[u8] = include_bytes!("../../../../corpus/frozen/v1.docarc");

fn save(document: &Document) -> Vec<u8> {
    let (mut bytes, mut report) = (Vec::new(), Report::new());
    let mut output = Output::stream(&mut bytes);
    FORMAT.writer.unwrap().write(document, &WriteOptions::default(), &mut output, &mut report).unwrap();
    assert_eq!(report, Report::new());
    bytes
}

fn save_as_xml(document: &Document) -> Vec<u8> {
    let mut encoder = Encoder::new();
    encoder.put_with("root", |encoder| docarc_native::encode(document, encoder)).unwrap();
    encoder.finish(Form::Xml).unwrap()
}

fn try_load(bytes: &[u8]) -> docarc_codec::Result<(Document, Report)> {
    let mut report = Report::new();
    let document = FORMAT.reader.unwrap().read(&Source::new("", bytes), &ReadOptions::default(), &mut report)?;
    Ok((document, report))
}

fn load(bytes: &[u8]) -> Document {
    let (document, report) = try_load(bytes).unwrap();
    assert_eq!(report.losses(), []);
    document
}

fn seeded(cases: u32) -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(2001);
    proptest::test_runner::Config { cases, rng_seed, failure_persistence: None, ..Default::default() }
}

/// Every class in an archive with each key that it uses.
fn classes_and_keys(bytes: &[u8]) -> BTreeSet<(String, String)> {
    let decoder = Decoder::new(bytes).unwrap();
    let mut found = BTreeSet::new();
    let mut waiting: Vec<Item> = vec![decoder.get("root").unwrap()];
    while let Some(item) = waiting.pop() {
        match item.content().unwrap() {
            Content::Array(items) => waiting.extend(items.map(Result::unwrap)),
            Content::Object(object) => {
                found.extend(object.keys().map(|key| (object.classes().next().unwrap().into(), key.into())));
                waiting.extend(object.entries().map(|entry| entry.unwrap().1));
            }
            _ => {}
        }
    }
    found
}

/// An object as another program would write it: its ancestry and its keys.
struct Raw<'a>(&'a [&'a str], &'a [(&'a str, &'a dyn Encode)]);

impl Encode for Raw<'_> {
    fn encode(&self, encoder: &mut Encoder) -> docarc_archive::Result<Encoded> {
        encoder.object(self.0, |encoder| self.1.iter().try_for_each(|(key, value)| encoder.put(key, value)))
    }
}

/// A file whose document has these keys and version 1.
fn file_with(keys: &[(&str, &dyn Encode)]) -> Vec<u8> {
    let mut encoder = Encoder::new();
    encoder.put("root", &Raw(&["DADocument"], &[&[("version", &1 as &dyn Encode)], keys].concat())).unwrap();
    encoder.finish(Form::Binary).unwrap()
}
