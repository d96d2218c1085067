//! Other people's documents, from the folder that `DOCARC_PUBLIC_CORPUS` names.

use std::fs;
use std::path::PathBuf;

use docarc::Registry;

use crate::every_format::{assert_native_round_trip, options_for};

pub(super) fn paths() -> Vec<PathBuf> {
    let root = std::env::var("DOCARC_PUBLIC_CORPUS").expect("DOCARC_PUBLIC_CORPUS names the corpus");
    let kinds = fs::read_dir(root).unwrap().map(|entry| entry.unwrap().path());
    let kinds = kinds.filter(|kind| kind.is_dir() && !kind.ends_with("expected"));
    kinds.flat_map(|kind| fs::read_dir(kind).unwrap()).map(|entry| entry.unwrap().path()).collect()
}

#[test]
#[ignore = "needs a corpus of public documents"]
fn every_document_that_opens_is_kept_natively_and_written_in_every_format() {
    let (registry, mut opened) = (Registry::new(), 0);
    for path in paths() {
        let Ok(file) = docarc::open(&path) else { continue };
        opened += 1;
        assert_native_round_trip(&path, &file.document);
        // PDF has a test of its own.
        for format in registry.formats().iter().filter(|format| format.writer.is_some() && format.name != "pdf") {
            let written = registry.write(&file.document, format.name, &options_for(format));
            assert!(written.is_ok(), "{} as {}: {:?}", path.display(), format.name, written.err());
        }
    }
    assert!(opened > 0, "no document opened");
}
