use docarc_codec::LossKind;
use docarc_model::{Blocks, Inline, NoteKind, SectionStart};

use crate::{paragraph, read, run, style_of, texts};

fn field(instruction: &str, result: &str) -> String {
    let mark = |kind: &str| format!(r#"<w:r><w:fldChar w:fldCharType="{kind}"/></w:r>"#);
    format!("{}{instruction}{}{result}{}", mark("begin"), mark("separate"), mark("end"))
}

fn instruction(text: &str) -> String {
    format!("<w:r><w:instrText>{text}</w:instrText></w:r>")
}

#[test]
fn containers_keep_their_text_once() {
    let content = format!(
        r#"<w:sdt><w:sdtPr><w:placeholder>{}</w:placeholder></w:sdtPr><w:sdtContent>{}</w:sdtContent></w:sdt><w:smartTag>{}</w:smartTag>
        <mc:AlternateContent><mc:Choice Requires="future">{}</mc:Choice><mc:Fallback>{}</mc:Fallback></mc:AlternateContent>
        <w:r><w:ruby><w:rt>{}</w:rt><w:rubyBase>{}</w:rubyBase></w:ruby><w:sym w:font="Symbol" w:char="F061"/></w:r>"#,
        run("", "no"),
        run("", "a"),
        run("", "b"),
        run("", "no"),
        run("", "c"),
        run("", "guide"),
        run("", "base"),
    );
    let (document, report) = read(&paragraph("", &content), &[]);
    assert_eq!((texts(&document), report.losses()), (vec!["abcbaseα"], &[][..]));
    assert_eq!(document[style_of(&document, "base").ruby.unwrap()], "guide");
}

#[test]
fn a_field_in_an_instruction_gives_it_text() {
    let address = instruction("HYPERLINK ") + &field(&instruction("REF x"), &run("", "http://a/"));
    let (document, _) = read(&paragraph("", &(field(&address, &run("", "go")) + &run("", " on"))), &[]);
    assert_eq!(texts(&document), ["go on"]);
    assert_eq!(
        (&document.styles[style_of(&document, "go").link.unwrap()], style_of(&document, " on").link),
        ("http://a/", None)
    );
}

#[test]
fn tracked_changes_are_accepted() {
    let first = paragraph(
        "<w:rPr><w:del/></w:rPr>",
        &format!("<w:ins>{}</w:ins><w:moveFrom>{}</w:moveFrom>", run("", "a"), run("", "no")),
    );
    let row =
        format!("<w:tbl><w:tr><w:trPr><w:del/></w:trPr><w:tc>{}</w:tc></w:tr></w:tbl>", paragraph("", &run("", "no")));
    let (document, report) = read(&[first, paragraph("", &run("", "b")), row].concat(), &[]);
    assert_eq!((texts(&document), report.count(LossKind::TrackedChanges)), (vec!["ab"], 4));
}

#[test]
fn an_equation_becomes_a_line() {
    let text = |text: &str| format!("<m:r><m:t>{text}</m:t></m:r>");
    let square = format!("<m:sSup><m:e>{}</m:e><m:sup>{}</m:sup></m:sSup>", text("b"), text("2"));
    let equation = format!(
        "<m:oMath>{}<m:f><m:num>{}{square}</m:num><m:den>{}</m:den></m:f></m:oMath>",
        text("x="),
        text("a+"),
        text("2")
    );
    let (document, report) = read(&paragraph("", &equation), &[]);
    assert_eq!((texts(&document), report.count(LossKind::Object)), (vec!["x=(a+b^2)/2"], 1));
}

#[test]
fn text_boxes_follow_their_paragraph_and_charts_are_losses() {
    let boxed = format!(
        "<w:r><w:drawing><wps:wsp><w:txbxContent>{}</w:txbxContent></wps:wsp></w:drawing></w:r>",
        paragraph("", &run("", "boxed"))
    );
    let (document, report) =
        read(&paragraph("", &format!("{boxed}{}<w:r><w:drawing><c:chart/></w:drawing></w:r>", run("", "anchor"))), &[]);
    assert_eq!(texts(&document), ["anchor", "boxed"]);
    assert_eq!([report.count(LossKind::Layout), report.count(LossKind::Object)], [1, 1]);
}

#[test]
fn a_note_can_have_a_mark_of_its_own_but_no_note() {
    let reference = r#"<w:r><w:footnoteReference w:customMarkFollows="1" w:id="2"/><w:t>*</w:t></w:r>"#;
    let notes = format!(
        r#"<w:footnote w:id="2">{}</w:footnote>"#,
        paragraph("", &(run("", "* aside") + r#"<w:r><w:footnoteReference w:id="2"/></w:r>"#))
    );
    let (document, report) = read(&paragraph("", reference), &[("footnotes", &notes)]);
    let span = document.paragraphs().next().unwrap().spans().next().unwrap();
    let Some(Inline::Note(id)) = span.inline else { panic!("no note") };
    let note = &document[id];
    assert_eq!(
        (note.kind, note.mark.as_str(), note.blocks[0].as_paragraph().unwrap().text()),
        (NoteKind::Footnote, "*", "aside")
    );
    assert_eq!((texts(&document), report.count(LossKind::Structure)), (vec!["\u{fffc}"], 1));
}

#[test]
fn a_section_is_described_at_its_end() {
    let first =
        r#"<w:sectPr><w:headerReference w:type="default" r:id="header"/><w:pgSz w:w="9000" w:h="8000"/></w:sectPr>"#;
    let body = [
        paragraph(first, &run("", "a")),
        paragraph("", &run("", "b")),
        r#"<w:sectPr><w:type w:val="oddPage"/></w:sectPr>"#.into(),
    ];
    let (document, _) = read(&body.concat(), &[("header", &paragraph("", &run("", "top")))]);
    let sections: Vec<_> = document.sections().collect();
    assert_eq!((sections[0].paper.unwrap().width.twips(), sections[1].start), (9000, SectionStart::OddPage));
    assert_eq!(Blocks::new(&sections[1].header.default).paragraphs().next().unwrap().text(), "top");
    assert_eq!(
        document.body.iter().map(|block| block.as_paragraph().is_some()).collect::<Vec<_>>(),
        [true, false, true]
    );
}

#[test]
fn a_field_without_an_end_takes_no_text_unreported() {
    let unended = field(&instruction("PAGE"), &run("", "1")).replace("\"end\"", "\"\"");
    let later = paragraph("", &field(&instruction("REF a"), &run("", "rest")));
    let (document, report) =
        read(&[paragraph("", &unended), paragraph("", &run("", "more")), later.clone()].concat(), &[]);
    assert_eq!((texts(&document), report.losses()), (vec!["1", "more", "rest"], &[][..]));

    let (_, report) = read(&(paragraph("", &unended.replace("separate", "")) + &later), &[]);
    assert_eq!(report.count(LossKind::Damage), 1);
}

#[test]
fn page_borders_and_line_numbers_are_losses() {
    let count = |line: &str, step: u8| {
        let section = format!(r#"<w:pgBorders><w:top w:val="{line}"/></w:pgBorders><w:lnNumType w:countBy="{step}"/>"#);
        read(&format!("<w:p/><w:sectPr>{section}</w:sectPr>"), &[]).1.losses().len()
    };
    assert_eq!([count("single", 5), count("none", 0)], [2, 0]);
}
