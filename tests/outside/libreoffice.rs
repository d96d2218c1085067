//! What LibreOffice sees in our output.

use crate::support::{Scratch, sample};

/// Lets LibreOffice convert a file in the scratch folder, into its subfolder `seen`.
pub(crate) fn soffice(scratch: &Scratch, name: &str, target: &str) {
    let profile = format!("-env:UserInstallation=file://{}", scratch.path("profile").display());
    scratch.run("soffice", &[&profile, "--headless", "--convert-to", target, "--outdir", "seen", name], b"").text();
}

/// Converts the sample report to a format, and checks that LibreOffice finds all its parts there.
pub(crate) fn assert_sees_the_report(extension: &str) {
    let (scratch, name) = (Scratch::new(), format!("report.{extension}"));
    scratch.docarc(&["convert", &sample("report.rtf"), "-o", &name]).text();
    soffice(&scratch, &name, "fodt");
    let seen = scratch.read("seen/report.fodt");
    let parts = [
        "<dc:title>Garden report</dc:title>",
        r#"text:outline-level="2""#,
        "café",
        "りんご",
        "🍎",
        r#"fo:font-weight="bold""#,
        r##"fo:color="#c00000""##,
        r##"fo:background-color="#ffff00""##,
        r##"fo:background-color="#ddebf7""##,
        r#"fo:text-align="justify""#,
        r#"xlink:href="https://example.org/plan""#,
        r#"text:name="harvest""#,
        r#"text:note-class="footnote""#,
        r#"table:number-rows-spanned="2""#,
        r#"table:number-columns-spanned="2""#,
        "<text:list-item>",
        r#"style:num-format="a""#,
        "<draw:image",
        "Garden report, autumn",
        "<text:page-number",
    ];
    let missing: Vec<_> = parts.iter().filter(|part| !seen.contains(**part)).collect();
    assert!(missing.is_empty(), "LibreOffice finds no {missing:?} in {name}");
}

#[test]
#[ignore = "needs LibreOffice"]
fn sees_our_rtf() {
    assert_sees_the_report("rtf");
}

#[test]
#[ignore = "needs LibreOffice"]
fn sees_our_docx() {
    assert_sees_the_report("docx");
}

/// LibreOffice's import of this format drops most formatting, so only the words are checked.
#[test]
#[ignore = "needs LibreOffice"]
fn sees_the_words_of_our_wordml() {
    let scratch = Scratch::new();
    scratch.docarc(&["convert", &sample("report.rtf"), "-o", "report.xml"]).text();
    soffice(&scratch, "report.xml", "txt:Text (encoded):UTF8");
    let seen = scratch.read("seen/report.txt");
    let words = ["the café by the gate stayed open", "planting plan", "Pears", "Order posts.", "яблоко 🍎"];
    assert!(words.iter().all(|words| seen.contains(words)) && !seen.contains("w:body"), "{seen}");
}

#[test]
#[ignore = "needs LibreOffice"]
fn sees_our_odt() {
    assert_sees_the_report("odt");
}
