use docarc_codec::LossKind;
use docarc_encoding::Encoding;
use docarc_model::{
    Alignment, Field, Inline, LineSpacing, NoteKind, Paragraph, ParagraphStyle, Script, Strike, Underline,
};

use super::*;

fn open(bytes: &[u8]) -> (Document, Report) {
    let mut report = Report::new();
    let document = read::read(bytes, &ReadOptions::default(), &mut report).unwrap();
    document.validate().unwrap();
    (document, report)
}

fn paragraphs(document: &Document) -> Vec<(&str, ParagraphStyle)> {
    document.paragraphs().map(|paragraph| (paragraph.text(), document.styles[paragraph.style])).collect()
}

fn sequence(kind: u8, content: &[u8]) -> Vec<u8> {
    let count = (content.len() as u16 + 4).to_le_bytes();
    [&[0x1D][..], &count, &[kind], content, &count, &[0x1D]].concat()
}

#[test]
fn soft_returns_spaces_and_hyphens_leave_no_trace_in_the_text() {
    let (document, report) = open(b"\xA0\xA0Th\xE5\xA0 ket\x1F\x8D\n\xA0\xA0\xA0\xA0tl\xE5 i\x1E\xF3 \x8D\x8A\xA0\xA0\xA0\xA0on.\r\nA\xA0\xA0b\x0Fc\r\n\x1Aold");
    let [(first, style), (second, _)] = paragraphs(&document)[..] else { panic!("not two paragraphs") };
    assert_eq!((first, second, report.losses()), ("The kettle is on.", "A  b\u{a0}c", &[][..]));
    assert_eq!(
        (style.alignment, style.start_indent.points(), style.first_line_indent.points()),
        (Alignment::Justify, 28.8, -14.4)
    );
}

#[test]
fn print_controls_toggle_across_paragraphs() {
    let (document, _) = open(b"\x02a\r\n\x13b\x82\x13\x19c\x19\x14d\x14\x16\x18e\x04f");
    let looks: Vec<_> =
        document.paragraphs().flat_map(Paragraph::spans).map(|span| document.styles[span.style]).collect();
    assert_eq!(Vec::from_iter(looks.iter().map(|look| look.bold)), [true, true, false, false, false, true]);
    assert_eq!((looks[1].underline, looks[2].italic), (Underline::Words, true));
    assert_eq!((looks[3].script, looks[4].script, looks[4].strike), (Script::Super, Script::Sub, Strike::Single));
}

#[test]
fn dot_commands_shape_paragraphs_and_pages() {
    let (document, report) =
        open(b".PO 1\"\r\n.he Page #\r\n.pn4\r\n..why\r\n.lm 6\r\n.ls 2\r\na\r\n.pa\r\n.oc on\r\n.fi more\r\n.5 b\r\n");
    let [(_, first), (text, second)] = paragraphs(&document)[..] else { panic!("not two paragraphs") };
    assert_eq!((first.start_indent.points(), first.line_spacing), (36.0, LineSpacing::Percent(200)));
    assert_eq!((text, second.alignment, second.page_break_before), (".5 b", Alignment::Center, true));
    let section = &document.section;
    assert_eq!((section.margins.unwrap().left.points(), section.first_page_number), (72.0, Some(4)));
    let header = section.header.default[0].as_paragraph().unwrap();
    assert_eq!(header.spans().last().unwrap().inline, Some(Inline::Field(Field::PageNumber)));
    assert_eq!((document.notes[0].kind, report.count(LossKind::Structure)), (NoteKind::Comment, 1));
}

#[test]
fn sequences_give_notes_tabs_and_sizes_and_may_hold_any_byte() {
    let note = sequence(3, &[&b"\x0A\0\x1A\0\0"[..], &sequence(3, &[0; 5]), b"Below."].concat());
    let font = sequence(2, b"\0\0\x68\x01\0\x84");
    let bytes =
        [sequence(0, &[0; 121]), b".op\r\n".into(), sequence(9, b"\0\0\0\0!\0"), font, b"Caf\x1B\x82\x1C".into(), note]
            .concat();
    assert_eq!(WordStar.recognize(&Source::new("", &*bytes)), Confidence::Certain);
    let (document, _) = open(&bytes);
    let (text, style) = paragraphs(&document)[0];
    assert_eq!((text, style.alignment), ("Café\u{fffc}", Alignment::Center));
    assert_eq!(document.notes[0].blocks[0].as_paragraph().unwrap().text(), "Below.");
    assert_eq!(document.styles[document.paragraphs().next().unwrap().mark_style].size.unwrap().points(), 18.0);
}

#[test]
fn text_in_any_encoding_is_not_taken_for_it() {
    let lines = [
        "Così è la città, più ì",
        "façade ç",
        "高い山と黒い雲 改行",
        "Привет, мир Н",
        "就是这样 反",
        "한국어 문장",
        "... and so on",
    ];
    for encoding in Encoding::all() {
        for (line, end, mark) in lines.iter().flat_map(|line| [(line, "\n", ""), (line, "\r\n", "\x1a")]) {
            let text = format!("{line}{end}").repeat(9) + mark;
            let Ok(bytes) = encoding.encode(&text) else { continue };
            assert_eq!(WordStar.recognize(&Source::new("", &*bytes)), Confidence::No, "{encoding}: {text}");
        }
    }
}
