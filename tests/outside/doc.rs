//! What LibreOffice and antiword see in our Word 97 files.

use super::libreoffice::{assert_sees_the_report, soffice};
use crate::support::{Scratch, sample};

#[test]
#[ignore = "needs LibreOffice"]
fn libreoffice_sees_our_doc() {
    assert_sees_the_report("doc");
}

#[test]
#[ignore = "needs LibreOffice"]
fn libreoffice_sees_nested_and_wide_tables_endnotes_and_comments() {
    let scratch = Scratch::new();
    let edges: String = (1..=40).map(|cell| format!(r"\cellx{}", cell * 220)).collect();
    let wide = format!(r"\trowd{edges}\pard\intbl {}last\cell\row", r"x\cell ".repeat(39));
    let nested = r"\pard\intbl\itap2 inner\nestcell{\*\nesttableprops\trowd\cellx900\nestrow}\pard\intbl\cell\trowd\cellx2000\row";
    let notes = r"\chftn{\footnote\ftnalt closing}{\*\atnauthor The editor}\chatn{\*\annotation remark}";
    scratch.write("parts.rtf", format!(r"{{\rtf1 {wide}\pard between\par {nested}\pard text{notes}\par}}"));
    scratch.docarc(&["convert", "parts.rtf", "-o", "parts.doc"]).text();
    soffice(&scratch, "parts.doc", "fodt");
    let seen = scratch.read("seen/parts.fodt");
    assert_eq!(["<table:table ", "<table:table-cell "].map(|tag| seen.matches(tag).count()), [3, 42]);
    for part in [r#"text:note-class="endnote""#, "closing", "<dc:creator>The editor<", "remark", "inner"] {
        assert!(seen.contains(part), "LibreOffice finds no {part}");
    }
}

#[test]
#[ignore = "needs antiword"]
fn antiword_sees_our_doc() {
    let scratch = Scratch::new();
    scratch.docarc(&["convert", &sample("report.rtf"), "-o", "report.doc"]).text();
    let ran = scratch.run("antiword", &["-m", "UTF-8.txt", "-w", "0", "report.doc"], b"");
    ran.assert_ends(0, "");
    // antiword writes each half of a surrogate pair on its own.
    let seen = String::from_utf8_lossy(&ran.stdout);
    for part in ["The year was wet", "café", "りんご", "Except on Mondays.", "|Orchard", "1. Mend", "a) Order", "[pic]"]
    {
        assert!(seen.contains(part), "antiword finds no {part} in {seen}");
    }
    assert!(!seen.contains("HYPERLINK"));
}
