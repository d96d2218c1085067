use docarc_codec::{Confidence, Source};
use docarc_model::{Block, Cell, Document, Paragraph, Row, Section, Table, arbitrary};
use docarc_native::FORMAT;
use proptest::prelude::*;

use crate::{FROZEN, classes_and_keys, load, save, save_as_xml, seeded};

const MANUAL: &str = include_str!("../../../../docs/native-format.md");

fn is_documented(class: &str, key: &str) -> bool {
    let section = MANUAL.split("\n### ").find_map(|section| section.strip_prefix(class)?.strip_prefix('\n'));
    section.is_some_and(|section| section.contains(&format!("`{key}`")))
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn any_document_comes_back_unchanged(document in arbitrary::document()) {
        prop_assert_eq!(document.validate(), Ok(()));
        let bytes = save(&document);
        let loaded = load(&bytes);
        prop_assert_eq!(&loaded, &document);
        prop_assert_eq!(&save(&loaded), &bytes);
        prop_assert_eq!(&load(&save_as_xml(&document)), &document);
        for (class, key) in classes_and_keys(&bytes) {
            prop_assert!(is_documented(&class, &key), "the manual lacks {class}.{key}");
        }
    }
}

#[test]
fn defaults_are_left_out() {
    let mut document = Document::new();
    document.body.push(Paragraph::plain("Agenda").into());
    let keys = Vec::from_iter(classes_and_keys(&save(&document)).into_iter().map(|(_, key)| key));
    assert_eq!(keys, ["body", "version", "text"]);
}

#[test]
fn the_deepest_valid_nesting_comes_back() {
    let nest = |block: Block, _| Table::new(vec![Row::new(vec![Cell::new(vec![block])])]).into();
    let mut section = Section::default();
    section.header.default.push((0..Table::MAX_DEPTH).fold(Paragraph::plain("core").into(), nest));
    let mut document = Document::new();
    document.body.push(section.into());
    assert_eq!(load(&save(&document)), document);
}

#[test]
fn only_our_archives_are_recognized() {
    let recognize = |bytes: &[u8]| FORMAT.reader.unwrap().recognize(&Source::new("file", bytes));
    let xml = save_as_xml(&Document::new());
    let utf16: Vec<u8> = xml.iter().flat_map(|&byte| [byte, 0]).collect();
    for bytes in [FROZEN, &xml, &utf16] {
        assert_eq!(recognize(bytes), Confidence::Certain);
    }
    assert_eq!(recognize(&docarc_archive::to_bytes("DADocument", Default::default()).unwrap()), Confidence::No);
    assert_eq!(recognize(b"DADocument"), Confidence::No);
}
