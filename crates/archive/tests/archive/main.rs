//! Tests of the public interface.

mod graph;
mod hostile;
mod keyed;
mod property_list;
mod serde_types;

use docarc_archive::plist::{Id, Plist, Value};
use docarc_archive::{Content, Decode, Form, Item, Limits, Result};

const FORMS: [Form; 2] = [Form::Binary, Form::Xml];

fn seeded(cases: u32) -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(2001);
    proptest::test_runner::Config { cases, rng_seed, failure_persistence: None, ..Default::default() }
}

fn uid(index: usize) -> String {
    format!("<dict><key>CF$UID</key><integer>{index}</integer></dict>")
}

fn class(ancestry: &[&str]) -> String {
    let names: String = ancestry.iter().map(|name| format!("<string>{name}</string>")).collect();
    format!(
        "<dict><key>$classname</key><string>{}</string><key>$classes</key><array>{names}</array></dict>",
        ancestry[0]
    )
}

fn object(class: usize, entries: &[(&str, &str)]) -> String {
    let entries: String = entries.iter().map(|(key, value)| format!("<key>{key}</key>{value}")).collect();
    format!("<dict><key>$class</key>{}{entries}</dict>", uid(class))
}

/// An XML archive whose root is object 1, the first of those given.
fn archive(objects: &[String]) -> Vec<u8> {
    let (root, objects) = (uid(1), objects.concat());
    let top = format!("<key>$top</key><dict><key>root</key>{root}</dict>");
    format!("<plist><dict>{top}<key>$objects</key><array><string>$null</string>{objects}</array></dict></plist>").into()
}

fn binary(list: &Plist) -> Vec<u8> {
    list.write(Form::Binary, &Limits::default()).unwrap()
}

fn dictionary(list: &mut Plist, entries: &[(&str, Id)]) -> Id {
    let keys: Vec<Id> = entries.iter().map(|(key, _)| list.add(Value::String(key)).unwrap()).collect();
    let values: Vec<Id> = entries.iter().map(|&(_, value)| value).collect();
    list.add(Value::Dictionary { keys: &keys, values: &values }).unwrap()
}

/// The number of values below an item, counting a shared one each time.
#[derive(Debug)]
struct Size(usize);

impl Decode<'_> for Size {
    fn decode(item: Item) -> Result<Self> {
        let children: Vec<Result<Item>> = match item.content()? {
            Content::Array(items) => items.collect(),
            Content::Dictionary { keys, values } => keys.chain(values).collect(),
            Content::Object(object) => object.entries().map(|entry| Ok(entry?.1)).collect(),
            _ => Vec::new(),
        };
        let mut size = 1;
        for child in children {
            size += Self::decode(child?)?.0;
        }
        Ok(Self(size))
    }
}
