//! What every reader and writer in the table must do.

use std::path::Path;

use docarc::model::{Document, arbitrary};
use docarc::{Format, ReadOptions, Registry, Source, WriteOptions};
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;

use crate::support::{sample, samples};

fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() }
}

fn writable() -> Vec<Format> {
    Registry::new().formats().iter().filter(|format| format.writer.is_some()).copied().collect()
}

fn write(document: &Document, format: &Format) -> Vec<u8> {
    Registry::new().write(document, format.name, &options_for(format)).unwrap().0
}

/// Electric Pencil has only ASCII, and refuses other characters unless it may replace them.
pub(crate) fn options_for(format: &Format) -> WriteOptions {
    let mut options = WriteOptions::default();
    options.substitute = format.name == "pencil";
    // So that the tests need no installed font.
    options.pdf.font_folders = vec![Path::new(env!("CARGO_MANIFEST_DIR")).join("formats/pdf/tests/fonts")];
    options.pdf.ignore_system_fonts = true;
    options
}

fn read(bytes: &[u8], format: &Format) -> docarc::Result<Document> {
    let mut options = ReadOptions::default();
    options.format = Some(format.name.to_owned());
    Ok(Registry::new().read(&Source::new("", bytes), &options)?.document)
}

pub(crate) fn assert_native_round_trip(path: &Path, document: &Document) {
    let native = *Registry::new().format("docarc").unwrap();
    assert!(read(&write(document, &native), &native).unwrap() == *document, "{} changed", path.display());
}

#[test]
fn every_sample_comes_back_from_the_native_format() {
    samples().iter().for_each(|path| assert_native_round_trip(path, &docarc::open(path).unwrap().document));
}

#[test]
fn every_output_is_recognised_and_keeps_the_words() {
    let original = docarc::open(sample("report.rtf")).unwrap().document;
    for format in writable().iter().filter(|format| format.reader.is_some()) {
        let source = Source::new(if format.name == "md" { "a.md" } else { "" }, write(&original, format));
        let opened = Registry::new().read(&source, &ReadOptions::default()).unwrap();
        assert_eq!(opened.format.name, format.name);
        let text =
            String::from_utf8(Registry::new().write(&opened.document, "txt", &WriteOptions::default()).unwrap().0)
                .unwrap();
        for words in ["the café by the gate", "Except on Mondays.", "Pears", "りんご", "яблоко 🍎"] {
            let words = words.replace(|letter: char| options_for(format).substitute && !letter.is_ascii(), "?");
            assert!(text.contains(&words), "{} lost {words:?}", format.name);
        }
    }
}

/// Each sample that is one file, and the report in each format.
static FILES: std::sync::LazyLock<Vec<(Format, Vec<u8>)>> = std::sync::LazyLock::new(|| {
    let report = docarc::open(sample("report.rtf")).unwrap().document;
    let files = samples().into_iter().filter(|path| path.is_file());
    let stored = files.map(|path| (docarc::open(&path).unwrap().format, std::fs::read(path).unwrap()));
    stored.chain(writable().into_iter().map(|format| (format, write(&report, &format)))).collect()
});

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn any_document_is_written_the_same_way_twice_and_can_be_read(document in arbitrary::document()) {
        for format in writable() {
            let bytes = write(&document, &format);
            prop_assert!(bytes == write(&document, &format), "{} differs", format.name);
            // Random text with control characters can pass for binary data.
            if format.reader.is_some() && !matches!(format.name, "txt" | "md") {
                let again = read(&bytes, &format).map_err(|error| TestCaseError::fail(format!("{}: {error}", format.name)))?;
                prop_assert_eq!(again.validate(), Ok(()), "{}", format.name);
            }
        }
    }

    #[test]
    fn cut_and_changed_files_give_an_error_or_a_valid_document(
        changes in prop::collection::vec((any::<Index>(), any::<u8>()), 1..12),
        cut in prop::option::weighted(0.3, any::<Index>()),
    ) {
        for (format, original) in FILES.iter() {
            let mut bytes = original.clone();
            changes.iter().for_each(|(place, byte)| *place.get_mut(&mut bytes) = *byte);
            bytes.truncate(cut.map_or(usize::MAX, |cut| cut.index(original.len())));
            if let Ok(document) = read(&bytes, format) {
                prop_assert_eq!(document.validate(), Ok(()), "{}", format.name);
            }
        }
    }
}
