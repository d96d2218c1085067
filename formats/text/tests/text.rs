//! Plain text through the reader and the writer.

use docarc_codec::{Choice, ErrorKind, LossKind, Output, ReadOptions, Report, Result, Source, WriteOptions};
use docarc_encoding::{Encoding, LineEnd, YenSign};
use docarc_model::*;
use docarc_text::FORMAT;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const PLAIN: CharStyleId = CharStyleId::DEFAULT;

fn try_read(source: &Source, options: &ReadOptions) -> Result<(Document, Report)> {
    let mut report = Report::new();
    let document = FORMAT.reader.unwrap().read(source, options, &mut report)?;
    document.validate().unwrap();
    Ok((document, report))
}

fn read(bytes: &[u8], encoding: Option<Encoding>) -> Document {
    let mut options = ReadOptions::default();
    options.encoding = encoding;
    try_read(&Source::new("a.txt", bytes), &options).unwrap().0
}

fn try_write(document: &Document, choose: impl FnOnce(&mut WriteOptions)) -> Result<(Vec<u8>, Report)> {
    let (mut options, mut bytes, mut report) = (WriteOptions::default(), Vec::new(), Report::new());
    choose(&mut options);
    FORMAT.writer.unwrap().write(document, &options, &mut Output::stream(&mut bytes), &mut report)?;
    Ok((bytes, report))
}

fn text_of(document: &Document) -> String {
    String::from_utf8(try_write(document, |_| {}).unwrap().0).unwrap()
}

fn kept(document: &Document) -> Vec<u8> {
    try_write(document, |options| options.encoding = Choice::Keep).unwrap().0
}

fn lines(texts: &[&str]) -> Vec<Block> {
    texts.iter().map(|text| Paragraph::plain(text).into()).collect()
}

fn document_of(body: Vec<Block>) -> Document {
    let mut document = Document::new();
    document.body = body;
    document
}

#[test]
fn output_is_utf8_with_lf_by_default() {
    assert_eq!(text_of(&read(b"\xFF\xFEa\0\r\0\n\0\xE9\0\r\0b\0", None)), "a\né\nb\n");
    assert_eq!(text_of(&read(b"", None)), "");
}

#[test]
fn explicit_options_override_only_their_part() {
    let document = read(b"\xEF\xBB\xBFa\r\nb\xFF\nc\r\nd", None);
    let with = |line_end, bom| {
        let choose = |options: &mut WriteOptions| {
            (options.encoding, options.line_end, options.bom) = (Choice::Use(Encoding::UTF_8), line_end, bom);
        };
        try_write(&document, choose).unwrap().0
    };
    assert_eq!(with(Choice::Default, Choice::Default), b"\xEF\xBB\xBFa\r\nb\xFF\nc\r\nd");
    assert_eq!(with(Choice::Use(LineEnd::Cr), Choice::Default), b"\xEF\xBB\xBFa\rb\xFF\rc\rd");
    assert_eq!(with(Choice::Default, Choice::Use(false)), b"a\r\nb\xFF\nc\r\nd");
    let only_ends = try_write(&document, |options| options.line_end = Choice::Keep).unwrap().0;
    assert_eq!(only_ends, "a\r\nb\u{FFFD}\nc\r\nd\r\n".as_bytes());
}

#[test]
fn untouched_lines_keep_their_bytes() {
    let mut document = read(b"\xEE\xE0\r\nold\r\n\xFB\xFC\n\x82\r\n\xEE\xE0", Some(Encoding::SHIFT_JIS_WINDOWS));
    document.body.splice(1..2, lines(&["髙い", "new"]));
    assert_eq!(kept(&document), b"\xEE\xE0\r\n\xFB\xFC\x82\xA2\r\nnew\r\n\xFB\xFC\n\x82\r\n\xEE\xE0");
}

#[test]
fn escapes_survive_an_edit() {
    let mut document = read(b"\x1B$@F|\x1B(J\nold\n\x1B$@K\\\x1B(J\n", None);
    document.body[1] = Paragraph::plain("new").into();
    assert_eq!(kept(&document), b"\x1B$@F|\x1B(J\nnew\n\x1B$@K\\\x1B(J\n");
    // After the first line's last escape a backslash would be a yen sign.
    document.body[1] = Paragraph::plain("a\\b").into();
    assert_eq!(text_of(&read(&kept(&document), None)), "日\na\\b\n本\n");

    let mut korean = read(b"\x1B$)Cfirst\n\x0EGQ\x0F\n", None);
    korean.body.remove(0);
    assert_eq!(kept(&korean), b"\x1B$)C\x0EGQ\x0F\n");

    let mut chinese = read(b"~{VP~}~\n~{ND~}\nold\n", None);
    chinese.body[1] = Paragraph::plain("new").into();
    assert_eq!(kept(&chinese), b"~{VP~}~\n~{ND~}\nnew\n");
}

#[test]
fn removing_a_line_joins_no_line_ends() {
    let mut document = read(b"a\rb\n\nc\n", None);
    document.body.remove(1);
    assert_eq!(text_of(&read(&kept(&document), None)), "a\n\nc\n");
}

#[test]
fn the_yen_option_works_both_ways() {
    let mut options = ReadOptions::default();
    (options.encoding, options.japanese.yen_sign) = (Some(Encoding::SHIFT_JIS), YenSign::Yen);
    let (document, _) = try_read(&Source::new("a", "\\100\n"), &options).unwrap();
    assert_eq!(text_of(&document), "¥100\n");
    let back = try_write(&document, |write| (write.encoding, write.japanese) = (Choice::Keep, options.japanese));
    assert_eq!(back.unwrap().0, b"\\100\n");
}

#[test]
fn unencodable_characters_are_listed_or_replaced() {
    let mut body = lines(&["a€"]);
    body.extend(lines(&["a line that fills the first piece"; 4000]));
    body.extend(lines(&["Ω"]));
    let document = document_of(body);
    let latin = Choice::Use(Encoding::ISO_8859_1);
    let error = try_write(&document, |options| options.encoding = latin).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Unencodable);
    let listed = "ISO-8859-1 cannot hold '€' (U+20AC) at line 1, column 2; 'Ω' (U+03A9) at line 4002, column 1";
    assert_eq!(error.to_string(), listed);
    let (bytes, report) =
        try_write(&document, |options| (options.encoding, options.substitute) = (latin, true)).unwrap();
    assert!(bytes.starts_with(b"a?\n") && bytes.ends_with(b"\n?\n"));
    assert_eq!(report.count(LossKind::Characters), 2);
}

#[test]
fn a_long_korean_text_has_one_header() {
    let document = document_of(lines(&["한글"; 20_000]));
    let (bytes, _) = try_write(&document, |options| options.encoding = Choice::Use(Encoding::ISO_2022_KR)).unwrap();
    assert_eq!(bytes, [b"\x1B$)C".as_slice(), &b"\x0EGQ1[\x0F\n".repeat(20_000)].concat());
}

#[test]
fn a_long_file_is_read_in_pieces_without_a_seam() {
    let line = format!("{}\r\n", "日本語 abc ".repeat(20));
    let mut bytes = Encoding::SHIFT_JIS_WINDOWS.encode(&line).unwrap().repeat(5000);
    bytes.extend(b"\xEE\xE0\n\x82");
    let document = read(&bytes, None);
    assert!(text_of(&document) == line.replace('\r', "").repeat(5000) + "髙\n\u{FFFD}\n");
    assert!(kept(&document) == bytes);
}

#[test]
fn junk_is_refused_and_doubt_is_reported() {
    let attempt = |bytes: &[u8]| try_read(&Source::new("a.txt", bytes), &ReadOptions::default());
    for junk in [&b"\x89PNG\r\n\x1A\n\0\0\0\rIHDR\0\0\0\x01"[..], b"%PDF-1.4\n", &[0; 100]] {
        assert_eq!(attempt(junk).unwrap_err().kind(), ErrorKind::Unsupported);
    }
    assert!(attempt(b"Orice persoan\xE3 \xBAi \xFEara").unwrap().1.warnings()[0].contains("but it may be"));
    assert_eq!(attempt(b"\xEF\xBB\xBFa\xFF").unwrap().1.count(LossKind::Characters), 1);
}

#[test]
fn cells_stay_in_their_columns() {
    let cell = |texts: &[&str]| Cell::new(lines(texts));
    let (mut wide, mut tall) = (cell(&["wide"]), cell(&["tall"]));
    (wide.column_span, tall.row_span) = (2, 2);
    let inner = Table::new(vec![Row::new(vec![cell(&["i"]), cell(&["j"])]), Row::new(vec![cell(&["k"])])]);
    let rows = [
        vec![wide, cell(&["c"])],
        vec![tall, cell(&["one", "two"]), cell(&["z"])],
        vec![cell(&[]), Cell::new(vec![inner.into()])],
    ];
    let mut body = lines(&["before", "after"]);
    body.insert(1, Table::new(rows.map(Row::new).into()).into());
    assert_eq!(text_of(&document_of(body)), "before\nwide\t\tc\ntall\tone\n\ttwo\tz\n\t\ti\tj\n\t\tk\nafter\n");
}

#[test]
fn items_have_labels() {
    let mut document = Document::new();
    let list =
        document.add_list(List::new(vec![ListLevel::numbered(NumberFormat::Decimal, 0), ListLevel::bullet("•")]));
    for (level, text) in [(0, "a"), (1, "b"), (0, "c\nd")] {
        let mut item = Paragraph::plain(text);
        item.style =
            document.styles.change_paragraph(item.style, |style| style.list = Some(ListItem::new(list, level)));
        document.body.push(item.into());
    }
    assert_eq!(text_of(&document), "1.\ta\n•\tb\n2.\tc\nd\n");
}

#[test]
fn notes_stand_at_the_end_and_the_rest_is_a_loss() {
    let mut document = Document::new();
    let later = document.add_note(Note::new(NoteKind::Endnote, lines(&["end", "more"])));
    let first = document.add_note(Note::new(NoteKind::Footnote, lines(&[" foot"])));
    let comment = document.add_note(Note::new(NoteKind::Comment, lines(&["remark"])));
    let picture = document.add_attachment(Attachment::new("a.png", "image/png", "data"));
    let hidden = document.styles.change_char(PLAIN, |style| style.hidden = true);
    let mut paragraph = Paragraph::plain("text");
    for note in [first, comment, later, first] {
        paragraph.push_inline(Inline::Note(note), PLAIN);
    }
    paragraph.push_inline(Inline::Attachment(picture), PLAIN);
    paragraph.push_text("secret", hidden);
    document.body.push(paragraph.into());
    document.section.header.default = lines(&["head"]);
    assert_eq!(text_of(&document), "text[1][2][1]\n\n[1] foot\n[2] end\nmore\n");
    let losses: Vec<_> = try_write(&document, |_| {}).unwrap().1.losses().iter().map(ToString::to_string).collect();
    assert_eq!(losses, ["comments (1)", "pictures (1)", "hidden text (1)", "headers and footers (1)"]);
}

fn file() -> impl Strategy<Value = Vec<u8>> {
    let pieces: &[&[u8]] = &[b"\r", b"\n", b"\0", b"a", b"~", b"~{", b"\x1B$B", b"\x1B(J", b"\x0E", b"\xFF\xFE", b"\\"];
    let piece = prop_oneof![any::<u8>().prop_map(|byte| vec![byte]), prop::sample::select(pieces).prop_map(Vec::from)];
    prop::collection::vec(piece, 0..24).prop_map(|pieces| pieces.concat())
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 3000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn any_bytes_come_back(bytes in file(), encoding in prop::sample::select(Encoding::all())) {
        prop_assert_eq!(kept(&read(&bytes, Some(encoding))), bytes);
    }

    #[test]
    fn transcoding_gives_what_the_document_does(
        bytes in file(),
        from in prop::sample::select(Encoding::all()),
        to in prop::sample::select(&[Choice::Default, Choice::Keep, Choice::Use(Encoding::UTF_16LE)][..]),
        line_end in prop::sample::select(&[Choice::Default, Choice::Keep, Choice::Use(LineEnd::CrLf)][..]),
    ) {
        let document = read(&bytes, Some(from));
        let origin = document.origin.as_ref().unwrap();
        let mut options = WriteOptions::default();
        (options.encoding, options.line_end) = (to, line_end);
        let (mut input, mut streamed) = (&bytes[if origin.bom { origin.encoding.mark().len() } else { 0 }..], Vec::new());
        let both = (&ReadOptions::default(), &options);
        docarc_text::transcode(&mut input, origin, both, &mut Output::stream(&mut streamed), &mut Report::new()).unwrap();
        // Where lines share a shift state or the last unit is cut, the document's way encodes them anew to change their ends.
        let is_fragile = ["ISO-2022", "HZ"].iter().any(|name| from.name().starts_with(name)) || (from.is_unicode() && bytes.len() % 4 != 0);
        if is_fragile && to == Choice::Keep && line_end == Choice::Use(LineEnd::CrLf) {
            let lines = |bytes: &[u8]| -> Vec<_> { read(bytes, Some(from)).paragraphs().map(|line| line.text().to_owned()).collect() };
            prop_assert_eq!(lines(&streamed), lines(&bytes));
        } else {
            prop_assert_eq!(streamed, try_write(&document, |chosen| *chosen = options).unwrap().0);
        }
    }

    #[test]
    fn an_added_line_changes_no_other(bytes in file(), encoding in prop::sample::select(Encoding::all())) {
        prop_assume!(encoding.can_encode('1'));
        let mut document = read(&bytes, Some(encoding));
        document.body.insert(0, Paragraph::plain("1").into());
        let written = match try_write(&document, |options| options.encoding = Choice::Keep) {
            Ok((written, _)) => written,
            Err(error) => {
                // Damaged lines that depend on a shift state cannot always be kept, and must then be refused.
                prop_assert!(["ISO-2022", "HZ"].iter().any(|name| encoding.name().starts_with(name)), "{}", error);
                return Ok(());
            }
        };
        prop_assert_eq!(text_of(&read(&written, Some(document.origin.as_ref().unwrap().encoding))), text_of(&document));
    }
}
