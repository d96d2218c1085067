use docarc_codec::{Limits, LossKind, Output, Report, Source};
use docarc_model::{
    CharStyleId, Document, Length, List, ListItem, ListLevel, NumberFormat, Numbering, Paragraph, ParagraphStyleId,
    arbitrary,
};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::Form;

fn write(document: &Document, form: Form) -> (Vec<u8>, Report) {
    let (mut bytes, mut report) = (Vec::new(), Report::new());
    super::write(document, form, &mut Output::stream(&mut bytes), &mut report).unwrap();
    (bytes, report)
}

fn flat(document: &Document) -> String {
    String::from_utf8(write(document, Form::Flat).0).unwrap()
}

fn round_trip(document: &Document) -> Document {
    crate::read::read(&Source::new("", write(document, Form::Package).0), &Limits::default(), &mut Report::new())
        .unwrap()
}

fn of(paragraph: Paragraph) -> Document {
    let mut document = Document::new();
    document.body.push(paragraph.into());
    document
}

#[test]
fn the_media_type_comes_first_and_is_stored() {
    assert!(
        write(&Document::new(), Form::Package).0[30..]
            .starts_with(b"mimetypeapplication/vnd.oasis.opendocument.textPK")
    );
}

#[test]
fn plain_text_needs_no_styles_and_keeps_its_white_space() {
    let xml = flat(&of(Paragraph::plain(" a b   c\td\n<")));
    let expected = r#""Standard"><text:s/>a b <text:s text:c="2"/>c<text:tab/>d<text:line-break/>&lt;</text:p>"#;
    assert!(xml.contains(expected), "{xml}");
    assert!(!xml.contains("font-size") && !xml.contains("font-name"));
}

#[test]
fn a_page_break_splits_its_paragraph() {
    let again = round_trip(&of(Paragraph::plain("a\u{c}b")));
    let pieces: Vec<_> = again.paragraphs().map(|p| (p.text(), again.styles[p.style].page_break_before)).collect();
    assert_eq!(pieces, [("a", false), ("b", true)]);
}

#[test]
fn links_that_run_code_become_text() {
    for target in ["javascript:go()", "vnd.sun.star.script:Library.Go", " MACRO:///Go"] {
        let mut document = Document::new();
        let link = document.styles.intern_name(target);
        let mut paragraph = Paragraph::default();
        paragraph.push_text("go", document.styles.change_char(CharStyleId::DEFAULT, |style| style.link = Some(link)));
        document.body.push(paragraph.into());
        assert!(!flat(&document).contains("xlink:href"));
        assert_eq!(write(&document, Form::Flat).1.count(LossKind::Structure), 1);
    }
}

#[test]
fn link_targets_are_urls() {
    let mut document = Document::new();
    let link = document.styles.intern_name("a%20b.html?off=5%");
    let mut paragraph = Paragraph::default();
    paragraph.push_text("go", document.styles.change_char(CharStyleId::DEFAULT, |style| style.link = Some(link)));
    document.body.push(paragraph.into());
    assert!(flat(&document).contains(r#"xlink:href="a%20b.html?off=5%25""#));
}

#[test]
fn a_list_counts_on_across_other_paragraphs() {
    let mut document = Document::new();
    let levels =
        vec![ListLevel::numbered(NumberFormat::Decimal, 0), ListLevel::new(NumberFormat::LowerLetter, "(%1.%2)")];
    let list = document.add_list(List::new(levels));
    for level in [Some(0), Some(1), None, Some(1), Some(0)] {
        let item = level.map(|level| ListItem::new(list, level));
        let style = document.styles.change_paragraph(ParagraphStyleId::DEFAULT, |style| style.list = item);
        document.body.push(Paragraph::new(style).into());
    }
    let again = round_trip(&document);
    let mut numbering = Numbering::new(&again.lists);
    let labels = again.paragraphs().filter_map(|paragraph| numbering.next_label(again.styles[paragraph.style].list?));
    assert_eq!(labels.map(|label| label.text).collect::<Vec<_>>(), ["1.", "(1.a)", "(1.b)", "2."]);
}

/// Each letter and digit of the body with its look.
fn looks(document: &Document) -> Vec<String> {
    let styles = &document.styles;
    let mut looks = Vec::new();
    for paragraph in document.paragraphs() {
        let block = &styles[paragraph.style];
        let block = (block.heading, block.alignment, block.direction, block.start_indent, block.end_indent);
        for span in paragraph.spans() {
            let style = &styles[span.style];
            let size = style.size.filter(|&size| size > Length::ZERO);
            let family = style.font.map(|font| styles[font].family.replace(char::is_control, ""));
            let face = (family.as_deref().unwrap_or_default().trim(), size, style.bold, style.italic, style.caps);
            let marks = (style.underline, style.strike, style.color, style.background, style.script, style.hidden);
            let letters = span.text.chars().filter(|character| character.is_alphanumeric());
            looks.extend(letters.map(|letter| format!("{letter} {face:?} {marks:?} {block:?}")));
        }
    }
    looks
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 100, max_shrink_iters: 0, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn every_letter_keeps_its_look(document in arbitrary::document()) {
        let (before, after) = (looks(&document), looks(&round_trip(&document)));
        prop_assert_eq!(before.len(), after.len());
        prop_assert_eq!(before.iter().zip(&after).find(|(before, after)| before != after), None);
    }
}

#[test]
fn a_continuous_section_keeps_the_break_before_it_and_loses_its_page_number() {
    let (mut document, mut section) = (of(Paragraph::plain("a\u{c}")), docarc_model::Section::default());
    (section.start, section.first_page_number) = (docarc_model::SectionStart::Continuous, Some(5));
    document.body.extend([section.into(), Paragraph::plain("b").into()]);
    let again = round_trip(&document);
    let starts: Vec<_> = again.paragraphs().map(|paragraph| again.styles[paragraph.style].page_break_before).collect();
    assert_eq!(starts, [false, true]);
    assert_eq!(write(&document, Form::Flat).1.count(LossKind::Layout), 1);
}
