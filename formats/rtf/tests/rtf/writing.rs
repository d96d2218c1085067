use docarc_model::{Document, Paragraph};
use docarc_rtf::RTF;

use crate::{labels, paragraph_styles, read, read_bytes, style_of, texts, write};

#[test]
fn the_sample_keeps_everything() {
    let (original, _) = read_bytes(include_bytes!("../../../../corpus/report.rtf"));
    let (bytes, report) = write(RTF, &original);
    let (again, _) = read_bytes(&bytes);
    assert!(bytes.is_ascii() && report.losses().is_empty());
    assert_eq!((texts(&again), labels(&again)), (texts(&original), labels(&original)));
    assert_eq!(paragraph_styles(&again), paragraph_styles(&original));
    assert_eq!((&again.attachments, &again.properties), (&original.attachments, &original.properties));
    assert_eq!((&again.bookmarks, &again.window), (&original.bookmarks, &original.window));
    assert_eq!((again.section.paper, again.section.stories().count()), (original.section.paper, 2));
}

#[test]
fn text_that_looks_like_markup_stays_text() {
    let text = "{\\b 1} \\'e9\t 2\n-3;é日🍎";
    let mut document = Document::new();
    document.body.push(Paragraph::plain(text).into());
    document.properties.title = text.to_owned();
    let (again, _) = read_bytes(write(RTF, &document).0);
    assert_eq!((texts(&again), again.properties.title.as_str()), (vec![text], text));
}

#[test]
fn a_heading_can_hold_text_that_is_not_bold() {
    let original = read(r"{\stylesheet{\s1\b heading 1;}}\s1\b mostly bold {\b0 thin}\par");
    let (again, _) = read_bytes(write(RTF, &original).0);
    assert_eq!([style_of(&again, "mostly").bold, style_of(&again, "thin").bold], [true, false]);
}

#[test]
fn another_parser_sees_the_formatting() {
    let (bytes, _) = write(RTF, &read(r" plain {\b\fs32 heavy} {\i\ul slanted}\par"));
    let parsed = rtf_parser::RtfDocument::try_from(str::from_utf8(&bytes).unwrap()).unwrap();
    let painter = |text: &str| &parsed.body.iter().find(|block| block.text.contains(text)).unwrap().painter;
    assert!(painter("heavy").bold && painter("heavy").font_size == 32);
    assert!(painter("slanted").italic && painter("slanted").underline && !painter("plain").bold);
}
