//! Microsoft's Open XML SDK checks our DOCX against the schema and the rules that Word enforces.

use crate::support::{Scratch, sample};

#[test]
#[ignore = "needs ooxml-validator from npm"]
fn finds_no_fault_in_our_docx() {
    let scratch = Scratch::new();
    // The frozen sample uses every part of the model.
    for name in ["report.rtf", "notes.md", "frozen/v1.docarc"] {
        scratch.docarc(&["convert", &sample(name), "-o", "out.docx"]).text();
        let verdict = scratch.run("ooxml-validator", &["out.docx"], b"");
        assert_eq!(verdict.status, 0, "{name}: {}{}", String::from_utf8_lossy(&verdict.stdout), verdict.stderr);
    }
}
