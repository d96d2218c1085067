//! Attributed strings, read from bytes that are built here and written back.

use docarc_archive::{Data, Encoder, Form};
use docarc_cocoa::{KEYED, TYPEDSTREAM};
use docarc_codec::{Format, LossKind, Output, ReadOptions, Report, Source, WriteOptions};
use docarc_model::{Alignment, Color, Document, Numbering, Underline};

fn read(format: Format, bytes: &[u8]) -> (Document, Report) {
    let mut report = Report::new();
    let document = format.reader.unwrap().read(&Source::new("", bytes), &ReadOptions::default(), &mut report).unwrap();
    assert_eq!(document.validate(), Ok(()));
    (document, report)
}

fn through_archive(rtf: &str) -> Document {
    let (original, mut bytes) = (read(docarc_rtf::RTF, rtf.as_bytes()).0, Vec::new());
    let writer = KEYED.writer.unwrap();
    writer.write(&original, &WriteOptions::default(), &mut Output::stream(&mut bytes), &mut Report::new()).unwrap();
    read(KEYED, &bytes).0
}

#[test]
fn runs_count_utf16_units_and_every_line_end_ends_a_paragraph() {
    let mut encoder = Encoder::new();
    let font =
        encoder.object(&["NSFont"], |font| font.put("NSName", "Courier-Bold").and(font.put("NSSize", &9))).unwrap();
    let dictionaries =
        [encoder.dictionary([("Mood", "calm")]).unwrap(), encoder.dictionary([("NSFont", font)]).unwrap()];
    let fields = |string: &mut Encoder| {
        string.put("NSString", "🌿a\r\nb\u{2028}c\u{2029}d")?;
        string.put("NSAttributes", &dictionaries)?;
        string.put("NSAttributeInfo", &Data([2, 0, 2, 1, 0x84, 4, 0]))
    };
    encoder.put_with("root", |top| top.object(&["Custom", "NSAttributedString"], fields)).unwrap();
    let (document, report) = read(KEYED, &encoder.finish(Form::Binary).unwrap());
    assert_eq!(document.paragraphs().map(|paragraph| paragraph.text()).collect::<Vec<_>>(), ["🌿a", "b\nc", "d"]);
    let span = document.paragraphs().next().unwrap().spans().nth(1).unwrap();
    let style = document.styles[span.style];
    assert_eq!((span.text, style.bold, &*document.styles[style.font.unwrap()].family), ("a", true, "Courier"));
    assert_eq!(report.losses()[0].what, "the attribute \"Mood\"");
}

#[test]
fn a_message_keeps_its_formatting_and_reports_its_attachment() {
    let head = b"\x04\x0Bstreamtyped\x81\xE8\x03\x84\x01@\x84\x84\x84\x12NSAttributedString\0\x85";
    let text = b"\x92\x84\x84\x84\x08NSString\x01\x85\x84\x01+\x05hi\xEF\xBF\xBC\x86";
    let run = b"\x84\x02iI\x01\x03\x92\x84\x84\x84\x0CNSDictionary\0\x85\x84\x01i\x01";
    let key = b"\x92\x84\x95\x95\x1A__kIMTextBoldAttributeName\x86";
    let value = b"\x92\x84\x84\x84\x08NSNumber\0\x85\x84\x01*\x84\x98\x98\x01\x86\x86\x86";
    let (document, report) = read(TYPEDSTREAM, &[&head[..], text, run, key, value].concat());
    let span = document.paragraphs().next().unwrap().spans().next().unwrap();
    assert_eq!((span.text, document.styles[span.style].bold), ("hi", true));
    assert_eq!((report.count(LossKind::Attachment), report.count(LossKind::Damage)), (1, 0));
}

#[test]
fn looks_and_links_survive_writing() {
    let document = through_archive(
        r#"{\rtf1{\fonttbl{\f0 Times New Roman;}}{\colortbl;\red1\green128\blue255;}\qr\li720\fi-360\tqc\tx1440
{\field{\*\fldinst HYPERLINK "https://example.org/"}{\fldrslt\f0\fs30\b\i\uldb\cf1 word}}\par}"#,
    );
    let (paragraph, styles) = (document.paragraphs().next().unwrap(), &document.styles);
    let (ruler, look) = (styles[paragraph.style], styles[paragraph.spans().last().unwrap().style]);
    assert_eq!(
        (ruler.alignment, ruler.start_indent.twips(), ruler.first_line_indent.twips()),
        (Alignment::End, 720, -360)
    );
    assert_eq!(styles[ruler.tab_stops][0].alignment, docarc_model::TabAlignment::Center);
    assert_eq!((&*styles[look.font.unwrap()].family, look.size.unwrap().points()), ("Times New Roman", 15.0));
    assert_eq!((look.bold, look.italic, look.underline), (true, true, Underline::Double));
    assert_eq!((look.color, &styles[look.link.unwrap()]), (Some(Color::from_rgb(0x0180FF)), "https://example.org/"));
}

#[test]
fn lists_and_tables_survive_writing() {
    let document = through_archive(
        r"{\rtf1{\*\listtable{\list{\listlevel\levelnfc2\levelstartat3{\leveltext\'02\'00);}{\levelnumbers\'01;}}\listid1}}
{\*\listoverridetable{\listoverride\listid1\ls1}}\pard\ls1 one\par two\par
\pard\trowd\cellx1000\cellx2000\intbl a\cell b\cell\row\trowd\cellx2000\intbl wide\cell\row}",
    );
    let mut numbering = Numbering::new(&document.lists);
    let item = |paragraph: &docarc_model::Paragraph| {
        Some(numbering.next_label(document.styles[paragraph.style].list?)?.text + paragraph.text())
    };
    assert_eq!(document.paragraphs().filter_map(item).collect::<Vec<_>>(), ["iii)one", "iv)two"]);
    let rows = &document.body[2].as_table().unwrap().rows;
    assert_eq!((rows.len(), rows[0].cells.len(), rows[1].cells[0].column_span), (2, 2, 2));
}

#[test]
fn an_xml_archive_in_utf16_is_recognized() {
    let mut encoder = Encoder::new();
    encoder.put_with("root", |top| top.object(&["NSAttributedString"], |text| text.put("NSString", "hi"))).unwrap();
    let bytes: Vec<u8> = encoder.finish(Form::Xml).unwrap().iter().flat_map(|&byte| [byte, 0]).collect();
    assert_eq!(KEYED.reader.unwrap().recognize(&Source::new("", &*bytes)), docarc_codec::Confidence::Likely);
    assert_eq!(read(KEYED, &bytes).0.paragraphs().next().unwrap().text(), "hi");
}
