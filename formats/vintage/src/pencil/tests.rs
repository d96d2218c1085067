//! A test for each rule of the print system.

use docarc_codec::ErrorKind;
use docarc_model::{Alignment, LineSpacing, Paragraph, Underline};

use super::*;

const LONG: &str = "The kettle is on the stove and the cups are on the shelf.\n";

fn open(text: &str, print: Option<&str>) -> (Document, Report) {
    let (mut options, mut report) = (ReadOptions::default(), Report::new());
    options.print = print.map(str::to_owned);
    let document = Pencil.read(&Source::new("", text), &options, &mut report).unwrap();
    document.validate().unwrap();
    (document, report)
}

fn lines(document: &Document) -> Vec<String> {
    document.paragraphs().map(Paragraph::text).map(str::to_owned).collect()
}

fn printed(text: &str) -> Vec<String> {
    lines(&open(text, Some("")).0)
}

fn values(string: &str) -> Option<Values> {
    let mut values = Values::DEFAULT;
    (!values.apply(string.as_bytes()).is_rejected).then_some(values)
}

/// The runs, with `b` for bold and `u` for underlined.
fn emphasis(document: &Document) -> Vec<String> {
    let spans = document.paragraphs().flat_map(Paragraph::spans).map(|span| (document.styles[span.style], span.text));
    let mark = |letter, is_set: bool| if is_set { letter } else { "" };
    spans
        .map(|(look, text)| [mark("b", look.bold), mark("u", look.underline != Underline::None), ":", text].concat())
        .collect()
}

fn written(document: &Document) -> (String, Report) {
    let mut report = Report::new();
    (String::from_utf8(write::write(document, &WriteOptions::default(), &mut report).unwrap()).unwrap(), report)
}

#[test]
fn values_chain_in_any_case_and_with_spaces_anywhere() {
    let wanted = Values { line_length: 66, margin: 14, page_length: 30, justifies: true, ..Values::DEFAULT };
    for string in ["L66 M14 G30 J1", "l66m14g30j1", "L 6 6M 1 4G3 0 j1"] {
        assert_eq!(values(string), Some(wanted));
    }
}

#[test]
fn d_and_a_letter_alone_give_the_defaults() {
    let Values { margin, line_length, indent, page_length, line_spacing, page_spacing, pitch, records, justifies } =
        Values::DEFAULT;
    assert_eq!(
        [margin, line_length, indent, page_length, line_spacing, page_spacing, pitch, records],
        [0, 80, 0, 54, 1, 12, 10, 0]
    );
    assert!(!justifies);
    let all = "M5 L40 I3 G9 S2 A3 H12 J1 P4 F1";
    assert_eq!(
        [values(&format!("{all} D")), values(&format!("{all} M L I G S A H J P F N"))],
        [Some(Values::DEFAULT); 2]
    );
}

#[test]
fn each_value_has_its_range() {
    let ranges = [("N", 1, 255), ("L25M", 0, 100), ("L", 25, 125), ("L125I", 0, 100), ("G", 1, 72), ("S", 1, 5)];
    for (command, least, most) in
        ranges.into_iter().chain([("A", 2, 20), ("H", 8, 50), ("J", 0, 1), ("F", 0, 1), ("P", 0, 255)])
    {
        let accepted = [least - 1, least, most, most + 1].map(|value| values(&format!("{command}{value}")).is_some());
        assert_eq!(accepted, [false, true, true, false], "{command}");
    }
}

#[test]
fn margin_and_length_fit_the_carriage_and_an_indent_leaves_25() {
    let accepted = ["M45", "M46", "M45 L81", "I55", "I56", "I55 L79"].map(|string| values(string).is_some());
    assert_eq!(accepted, [true, false, false, true, false, false]);
}

#[test]
fn values_before_an_error_count_and_those_after_it_do_not() {
    let mut values = Values::DEFAULT;
    assert!(values.apply(b"M4 Q L30").is_rejected);
    assert_eq!((values.margin, values.line_length), (4, 80));
}

#[test]
fn an_error_stops_the_printer_but_not_the_reader() {
    let (pages, report) = open("one\n.45 calibre\ntwo\n", Some(""));
    assert_eq!((lines(&pages), &*report.losses()[0].what), (vec!["one".into()], "records after the error at record 2"));
    let (document, report) = open("one\n.45 calibre\ntwo\n", None);
    assert_eq!((lines(&document).join("/"), report.losses().len()), ("one/.45 calibre/two".into(), 1));
}

#[test]
fn typed_values_hold_until_the_text_changes_them() {
    assert_eq!(lines(&open("one\n.M1\ntwo\n", Some("m3")).0), ["   one", " two"]);
    let mut options = ReadOptions::default();
    options.print = Some("L5".into());
    assert!(Pencil.read(&Source::new("", "one"), &options, &mut Report::new()).is_err());
}

#[test]
fn a_period_alone_stops_the_printer() {
    assert_eq!(printed("one\n.\ntwo\n"), ["one"]);
}

#[test]
fn a_second_period_starts_a_comment() {
    assert_eq!(printed(".M2. not L30\n...nor this\none\n"), ["  one"]);
    assert_eq!(open(".M2. a remark\none\n", None).0.notes[0].blocks[0].as_paragraph().unwrap().text(), "a remark");
}

#[test]
fn lines_break_between_words_within_margin_length_and_indent() {
    assert_eq!(
        printed(&format!(".M2 L28 I3\n{LONG}")),
        ["     The kettle is on the", "     stove and the cups are on", "     the shelf."]
    );
    assert_eq!(printed(&format!(".L25\n{}\na   b\n", "x".repeat(27))), [&"x".repeat(25), "xx", "a   b"]);
}

#[test]
fn j1_widens_every_line_but_a_records_last() {
    assert_eq!(
        printed(&format!(".L25 J1\n{LONG}")),
        ["The   kettle  is  on  the", "stove and the cups are on", "the shelf."]
    );
}

#[test]
fn page_length_counts_empty_lines_and_page_spacing_follows() {
    assert_eq!(printed(".G3 A2\na\n\nb\nc\n"), ["a", "", "b", "", "", "c"]);
    assert_eq!(printed(&"a\n".repeat(55)).len(), 67);
}

#[test]
fn line_spacing_two_is_double() {
    assert_eq!(printed(".S2\na\nb\n.S3\nc\nd\n"), ["a", "", "b", "", "c", "", "", "d"]);
}

#[test]
fn a_form_feed_ends_the_record_and_the_page() {
    assert_eq!(printed(".G2 A2\na\x0cb\nc\n\x0c\x0cd"), ["a", "", "", "", "b", "c", "", "", "", "", "", "", "d"]);
    let (pages, _) = open("a\x0cb", Some(""));
    assert_eq!(pages.paragraphs().position(|line| pages.styles[line.style].page_break_before), Some(66));
}

#[test]
fn character_spacing_is_in_120ths_of_an_inch() {
    let (pages, _) = open(".H15\na\n", Some(""));
    assert_eq!(pages.styles[pages.paragraphs().next().unwrap().mark_style].kerning.points(), 3.0);
}

#[test]
fn form_paging_changes_nothing_on_paper() {
    assert_eq!(printed(".F1 G1\na\nb\n"), printed(".G1\na\nb\n"));
}

#[test]
fn print_length_counts_records() {
    assert_eq!(lines(&open("a\n.M1\nb\nc\n", Some("P2")).0), ["a", " b"]);
}

#[test]
fn c_centres_one_short_line_that_ends_in_a_line_feed() {
    assert_eq!(printed(".M1 L26 C\n_Menu_\nSoup\n"), ["            Menu", " Soup"]);
    for refused in [format!(".L25 C\n{}\n", "x".repeat(25)), ".C\nMenu\x0c".into()] {
        assert_eq!(open(&refused, Some("")).1.count(LossKind::Text), 1);
    }
}

#[test]
fn underline_and_bold_toggle_combine_and_end_with_the_record() {
    let text = "a _b |c_ d| e!\n_f |g\nh\n";
    for print in [None, Some("")] {
        assert_eq!(emphasis(&open(text, print).0), [":a ", "u:b ", "bu:c", "b: d", ": e!", "u:f ", "bu:g", ":h"]);
    }
}

#[test]
fn negative_line_feeds_set_columns_side_by_side() {
    let text = ".L25\ntop\na\nb\n.^2 M30\nc\nd\n.M0\nend\n";
    assert_eq!(printed(text), ["top", &format!("{:30}c", "a"), &format!("{:30}d", "b"), "end"]);
    let (document, _) = open(text, None);
    assert_eq!(document.body[1].as_table().unwrap().columns, [180.0, 150.0].map(Length::from_points));
    assert_eq!(printed(&written(&document).0), printed(text));
}

#[test]
fn the_paper_does_not_go_back_past_the_first_line() {
    assert_eq!(printed("a\n.^2\nb\n"), ["a"]);
}

#[test]
fn a_title_heads_every_page_with_its_number_at_the_right() {
    let head = |title, number| format!("{title:24}{number}");
    assert_eq!(printed("$Stock\n.L25 G1 A3\na\nb\n"), [&head("Stock", 1), "", "a", "", &head("Stock", 2), "", "b"]);
    assert_eq!(printed("$\n.L25\na\n")[0], head("", 1));
    assert_eq!(emphasis(&open("$|Big| _low_\na\n", Some("")).0)[..3], ["b:Big", ": ", "u:low"]);
}

#[test]
fn a_title_changes_only_after_a_form_feed_and_numbers_go_on() {
    let pages = printed("$One\n.L25 G2 A2\n$a\n\x0c$Two\n.D L25\nb\n");
    assert_eq!([&pages[2], &pages[4]], ["$a", &format!("{:24}2", "Two")]);
}

#[test]
fn a_title_that_leaves_under_ten_columns_is_text() {
    let first = |length| lines(&open(&format!("${}\na\n", "x".repeat(length)), Some("L30")).0).remove(0);
    assert!(first(20).starts_with('x') && first(21).starts_with('$'));
}

#[test]
fn page_numbers_start_at_n_and_go_from_255_to_1() {
    let pages = printed("$\n.N255 G1 A2\na\nb\n");
    assert_eq!([pages[0].trim(), pages[3].trim()], ["255", "1"]);
}

#[test]
fn padding_and_the_last_sectors_leftovers_are_no_text() {
    let (document, report) = open("a\rb\r\nc\n\x1a\x1aold", None);
    assert_eq!((lines(&document).join(""), report.losses()), ("abc".into(), &[][..]));
}

#[test]
fn values_become_formatting_and_are_written_again() {
    let text = format!("$Stock\n.D L60 G40 N7 C\n|Menu|\n.S2 J1 I5\n..note\n{LONG}\x0c$Later\n.I0 S1 J0\n__.5 _off_\n");
    let (document, _) = open(&text, None);
    let styles: Vec<_> = document.paragraphs().map(|paragraph| document.styles[paragraph.style]).collect();
    assert_eq!((styles[0].alignment, styles[1].alignment), (Alignment::Center, Alignment::Justify));
    assert_eq!((styles[1].start_indent.points(), styles[1].line_spacing), (30.0, LineSpacing::Percent(200)));
    assert_eq!(written(&document).0, text);
}

#[test]
fn what_cannot_be_written_is_reported_or_refused() {
    let mut document = Document::new();
    document.body.push(Paragraph::plain("$a_b|c").into());
    let (text, report) = written(&document);
    assert_eq!((&*text, report.count(LossKind::Characters)), (".D\n__$a-b!c\n", 2));
    document.body.push(Paragraph::plain("é").into());
    let error = write::write(&document, &WriteOptions::default(), &mut Report::new()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Unencodable);
}

#[test]
fn convert_changes_line_ends_and_tabs() {
    let (mut options, report) = (WriteOptions::default(), &mut Report::new());
    let file = ascii_to_pencil(b"GO:\tMVI\tA_1\r\n1234567 x\r\n\x1a", report).unwrap();
    assert!(file.starts_with(b"GO:     MVI     A_1\n1234567 x\n\x1a") && file.len() == SECTOR);
    assert_eq!(pencil_to_ascii(&file, &options, report), b"GO:     MVI     A_1\r\n1234567 x\r\n");
    options.compress_spaces = true;
    assert_eq!(pencil_to_ascii(&file, &options, report), b"GO:\tMVI\tA_1\r\n1234567 x\r\n");
}

#[test]
fn convert_refuses_control_characters_and_warns_of_long_words() {
    let report = &mut Report::new();
    assert_eq!(ascii_to_pencil(b"a\n\x07", report).unwrap_err().to_string(), "line 2: Electric Pencil has no byte 07");
    ascii_to_pencil(&[b'x'; 63], report).unwrap();
    assert_eq!(report.warnings().len(), 1);
}
