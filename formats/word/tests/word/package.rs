use docarc_codec::{Confidence, ErrorKind, LossKind, ReadOptions, Report, Source};
use docarc_package::ZipBuilder;
use docarc_word::{DOCX, WORDML};

use crate::{docx, paragraph, run, texts, try_read};

#[test]
fn a_spreadsheet_is_refused_by_name() {
    let mut zip = ZipBuilder::new();
    let relationships =
        r#"<Relationships><Relationship Id="a" Type="x/officeDocument" Target="/xl/workbook.xml"/></Relationships>"#;
    zip.store("_rels/.rels", relationships.as_bytes()).unwrap();
    zip.store("xl/workbook.xml", b"<workbook/>").unwrap();
    let error = try_read(DOCX, zip.finish().unwrap()).unwrap_err();
    assert!(error.kind() == ErrorKind::Unsupported && error.to_string().contains("Excel spreadsheet"), "{error}");
}

#[test]
fn a_cut_package_gives_its_start() {
    let body: String = (0..3000).map(|number| paragraph("", &run("", &format!("line {number}")))).collect();
    let whole = docx(&body, &[]);
    let (document, report) = try_read(DOCX, &whole[..whole.len() / 2]).unwrap();
    assert!(texts(&document).starts_with(&["line 0", "line 1"]) && report.count(LossKind::Damage) > 0);
}

#[test]
fn deep_nesting_is_refused_or_flattened() {
    let nest = |open: &str, close: &str, depth| {
        [open.repeat(depth), paragraph("", &run("", "deep")), close.repeat(depth)].concat()
    };
    assert_eq!(try_read(DOCX, docx(&nest("<w:sdt>", "</w:sdt>", 2000), &[])).unwrap_err().kind(), ErrorKind::OverLimit);
    let (document, report) =
        try_read(DOCX, docx(&nest("<w:tbl><w:tr><w:tc>", "</w:tc></w:tr></w:tbl>", 40), &[])).unwrap();
    assert_eq!((texts(&document), report.count(LossKind::Structure)), (vec!["deep"], 8));
}

#[test]
fn both_kinds_of_single_file_open_in_any_encoding() {
    let text = paragraph("", &run("", "café"));
    let flat = format!(
        r#"<pkg:package xmlns:pkg="http://schemas.microsoft.com/office/2006/xmlPackage"><pkg:part pkg:name="/word/document.xml">
        <pkg:xmlData><w:document><w:body>{text}</w:body></w:document></pkg:xmlData></pkg:part></pkg:package>"#
    );
    let old = format!(
        "\u{feff}<w:wordDocument><w:body><wx:sect><wx:sub-section>{text}</wx:sub-section></wx:sect></w:body></w:wordDocument>"
    );
    for bytes in [flat.into_bytes(), old.encode_utf16().flat_map(u16::to_le_bytes).collect()] {
        assert_eq!(WORDML.reader.unwrap().recognize(&Source::new("", bytes.clone())), Confidence::Certain);
        assert_eq!(texts(&try_read(WORDML, bytes).unwrap().0), ["café"]);
    }
}

#[test]
fn a_huge_style_counts_at_each_use() {
    let style = format!(r#"<w:style w:styleId="Normal"><w:pPr>{}</w:pPr></w:style>"#, "<w:keepNext/>".repeat(4000));
    let mut options = ReadOptions::default();
    options.limits.expansion = 1000;
    let read = |count: usize| {
        let body: String = (0..count).map(|left| paragraph(&format!(r#"<w:ind w:left="{left}"/>"#), "")).collect();
        let source = Source::new("", docx(&body, &[("styles", &style)]).as_slice());
        let result = DOCX.reader.unwrap().read(&source, &options, &mut Report::new());
        result.map(|document| document.body.len()).map_err(|error| error.kind())
    };
    assert_eq!([read(2), read(20)], [Ok(2), Err(ErrorKind::OverLimit)]);
}
