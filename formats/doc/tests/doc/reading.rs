//! What the reader finds.

use docarc_codec::LossKind;
use docarc_model::{Alignment, Block, Blocks, Color, Document, Field, Inline, Length};

use crate::built::{Built, TEXT, longs, narrow, wide};
use crate::{REPORT, labels, read, style_of, texts, try_read};

pub(crate) fn assert_is_the_report(document: &Document) {
    let first = document.paragraphs().next().unwrap();
    assert_eq!((first.text(), document.styles[first.style].heading), ("Garden report", 1));
    assert!(texts(document).contains(&"яблоко 🍎"));
    assert!(style_of(document, "wet").bold && style_of(document, "very").italic);
    assert_eq!(style_of(document, "late").color, Color::from_hex("c00000"));
    assert_eq!(style_of(document, "nothing was lost").background, Color::from_hex("ffff00"));
    assert_eq!(document.styles[style_of(document, "wet").font.unwrap()].family, "Georgia");
    assert_eq!(&document.styles[style_of(document, "planting plan").link.unwrap()], "https://example.org/plan");
    assert_eq!(labels(document), ["1.", "a)", "2.", "•", "•"]);

    let table = document.body.iter().find_map(Block::as_table).unwrap();
    assert_eq!((table.rows[1].cells[0].row_span, table.rows[3].cells[0].column_span), (2, 2));
    let head = document.styles[table.rows[0].cells[0].style];
    assert_eq!(
        (head.background, head.borders.top.unwrap().width),
        (Color::from_hex("ddebf7"), Length::from_points(0.5))
    );

    assert_eq!(document.notes[0].blocks[0].as_paragraph().unwrap().text(), "Except on Mondays.");
    assert_eq!(document.bookmarks[0].name, "harvest");
    let picture = &document.attachments[0];
    assert_eq!((picture.media_type.as_str(), picture.size.unwrap().width.points().round()), ("image/png", 144.0));
    assert_eq!(document.section.paper.unwrap().width.twips(), 11906);
    let footer: Vec<_> = Blocks::new(&document.section.footer.default).paragraphs().collect();
    assert_eq!((footer.len(), footer[0].spans().last().unwrap().inline), (1, Some(Inline::Field(Field::PageNumber))));
    let properties = &document.properties;
    assert_eq!((properties.title.as_str(), properties.keywords.len()), ("Garden report", 2));
    assert_eq!(properties.created.unwrap().parts()[..3], [2026, 10, 1]);
}

#[test]
fn the_report_from_libreoffice_has_all_its_parts() {
    assert_is_the_report(&read(REPORT));
}

#[test]
fn a_fast_save_reorders_and_formats_pieces() {
    let text = [b"end\rcaf\xe9 ".to_vec(), vec![0], wide("日本 ")].concat();
    let (bold, first_list) = (85 << 1 | 1 << 8, 1);
    let centred_italic = [1, 6, 0, 0x36, 8, 1, 3, 0x24, 1];
    let pieces = [(0, narrow(4), bold), (5, TEXT + 10, 0), (8, narrow(0), first_list)];
    let document = read(&Built::word97(&text).pieces(&centred_italic, &pieces, 12).file());
    assert_eq!(texts(&document), ["café 日本 end"]);
    assert!(style_of(&document, "café ").bold && style_of(&document, "end").italic);
    assert_eq!(document.styles[document.paragraphs().next().unwrap().style].alignment, Alignment::Center);
}

#[test]
fn word_6_takes_the_code_page_from_the_font_or_the_system() {
    let fonts = b"\0\0\x07\0\0\0\0\0A\0\x07\0\0\0\xcc\0B\0\x07\0\0\0\x80\0C\0";
    let built = Built::word6(b"\xe9\xe9\x93\xfa\r").part(15, fonts);
    let built = built.characters(&[(1, &[]), (1, &[93, 1, 0]), (2, &[93, 2, 0, 85, 1])]);
    assert_eq!(texts(&read(&built.file())), ["éй日"]);
    assert!(style_of(&read(&built.file()), "日").bold);
    assert_eq!(texts(&read(&built.set(20, &[0, 1]).file())), ["Èй日"]);
}

#[test]
fn far_east_word_6_has_two_bytes_for_each_character() {
    let built = Built::word6(b"a\0\x92\x10\xa4\xa4\r\0").set(0, &[0x99, 0xa6, 104]).set(10, &[0, 0x10]);
    let built = built.set(0x34, &[4]).part(15, b"\0\0\x07\0\0\0\0\0A\0\x07\0\0\0\x88\0B\0");
    assert_eq!(texts(&read(&built.file())), ["a’中"]);
}

#[test]
fn word_6_numbering_starts_again_after_other_text() {
    let mut numbering = [0; 52];
    (numbering[0], numbering[1], numbering[2], numbering[10], numbering[20], numbering[21]) = (4, 1, 2, 1, b'(', b')');
    let item = [&[0, 0, 13, 10, 12, 52][..], &numbering].concat();
    let built = Built::word6(b"a\rb\rc\rd\r").paragraphs(&[(4, &item), (2, &[0, 0]), (2, &item)]);
    assert_eq!(labels(&read(&built.file())), ["(a)", "(b)", "(a)"]);
}

#[test]
fn overrides_share_their_list_s_count_and_can_restart_it() {
    let level = [&[1][..], &[0; 27], &[2, 0, 0, 0, b'.', 0]].concat();
    let definitions = [&[1, 0, 7][..], &[0; 25], &[1, 0], &level].concat();
    let overrides = longs(&[2, 7, 0, 0, 0, 7, 0, 0, 1, 0, 0, 5, 0x10]);
    let item = |list| [0, 0, 0x0b, 0x46, list, 0];
    let built = Built::word97(b"a\rb\rc\rd\r").part(73, &definitions).part(74, &overrides);
    let built = built.paragraphs(&[(2, &item(1)), (4, &item(2)), (2, &item(1))]);
    assert_eq!(labels(&read(&built.file())), ["1.", "5.", "6.", "7."]);
}

#[test]
fn styles_inherit_even_in_a_circle() {
    let style = |identity: u8, base: u8, characters: [u8; 3]| {
        [
            &[26, 0, identity, 0, base << 4 | 1, 0][..],
            &[0; 6],
            &[1, 0, b'x', 0, 0, 0, 0, 0, 3, 0],
            &characters,
            &[0, 0, 0],
        ]
        .concat()
    };
    let sheet = [vec![4, 0, 2, 0, 10, 0], style(0, 1, [0x35, 8, 0x81]), style(2, 0, [0x36, 8, 1])].concat();
    let built = Built::word97(b"ab\r").part(1, &sheet).paragraphs(&[(3, &[1, 0])]);
    let document = read(&built.characters(&[(1, &[]), (1, &[0x35, 8, 0x81])]).file());
    let look = |text| (style_of(&document, text).bold, style_of(&document, text).italic);
    assert_eq!([look("a"), look("b")], [(true, true), (false, true)]);
    assert_eq!(document.styles[document.paragraphs().next().unwrap().style].heading, 2);
}

#[test]
fn a_deleted_paragraph_mark_joins_paragraphs() {
    let built = Built::word97(b"one old\rnew\r").characters(&[(4, &[]), (4, &[0, 8, 1]), (3, &[1, 8, 1])]);
    let (document, report) = try_read(&built.file()).unwrap();
    assert_eq!((texts(&document), report.count(LossKind::TrackedChanges) > 0), (vec!["one new"], true));
}

#[test]
fn fields_show_only_what_word_shows() {
    let text = b"\x13IF \x13PAGE\x141\x15 = 1\x14yes\x15 \x13SYMBOL 97 \\f Symbol\x15 \x13EQ \\o\\ad(\\s\\up 9(up),base)\x15\r";
    let document = read(&Built::word97(text).file());
    assert_eq!((texts(&document), &document.rubies[..]), (vec!["yes α base"], &["up".to_owned()][..]));
    let (unended, report) = try_read(&Built::word97(b"a\r\x13kept\r").file()).unwrap();
    assert_eq!((texts(&unended), report.count(LossKind::Damage)), (vec!["a", "kept"], 1));
}

#[test]
fn a_form_shows_its_choice() {
    let mut built = Built::word97(b"\x13 FORMDROPDOWN \x01\x15\r");
    let choices = [&[0xff, 0xff, 2, 0, 0, 0, 1, 0][..], &wide("a"), &[1, 0], &wide("b")].concat();
    let form = [&[0xff; 4][..], &[2 | 1 << 2], &[0; 5 + 4 + 2 + 20], &choices].concat();
    built.data = [longs(&[6 + form.len()]), vec![6, 0], form].concat();
    let built = built.characters(&[(15, &[]), (1, &[3, 0x6a, 0, 0, 0, 0, 6, 8, 1])]);
    assert_eq!(texts(&read(&built.file())), ["b"]);
}

#[test]
fn a_table_s_outer_borders_go_only_around_it() {
    let borders = [[24, 1, 0, 0], [0; 4], [24, 1, 0, 0], [0; 4], [4, 1, 0, 0], [0; 4]].concat();
    let cell: &[u8] = &[0, 0, 0x16, 0x24, 1];
    let row = [cell, &[0x17, 0x24, 1, 8, 0xd6, 6, 0, 1, 0, 0, 0, 4, 5, 0xd6, 24], &borders].concat();
    let built = Built::word97(b"a\x07\x07b\x07\x07\r").paragraphs(&[(2, cell), (1, &row), (2, cell), (1, &row)]);
    let document = read(&built.file());
    let widths = document.body[0].as_table().unwrap().rows.iter().map(|row| {
        let borders = document.styles[row.cells[0].style].borders;
        [borders.top, borders.bottom].map(|border| border.unwrap().width.points())
    });
    assert_eq!(widths.collect::<Vec<_>>(), [[3.0, 0.5], [0.5, 3.0]]);
}

#[test]
fn a_text_box_follows_its_anchor() {
    let record = |kind: u8, instance: u8, content: &[u8]| {
        [&[instance << 4, 0, kind, 0xf0], &longs(&[content.len()])[..], content].concat()
    };
    let shape = [record(0xa, 0, &longs(&[1025, 0])), record(0xb, 1, &[0x80, 0, 0, 0, 1, 0])].concat();
    let drawings = [record(0, 0, &[]), vec![0], record(2, 0, &record(3, 0, &record(4, 0, &shape)))].concat();
    let built = Built::word97(b"a\x08\rb\rbox\r\r").set(0x4c, &[5]).set(0x64, &[5]).part(50, &drawings);
    let built = built.part(40, &[longs(&[1, 5, 1025]), vec![0; 22]].concat());
    let built = built.part(56, &[longs(&[0, 5]), vec![0; 22]].concat()).characters(&[(1, &[]), (1, &[0x55, 8, 1])]);
    let (document, report) = try_read(&built.file()).unwrap();
    assert_eq!(texts(&document), ["a", "box", "b"]);
    assert_eq!(report.count(LossKind::Layout), 1);
}

#[test]
fn a_page_break_can_end_a_paragraph() {
    let built = Built::word97(b"a\x0cb\x0cc\r").paragraphs(&[(2, &[0, 0]), (4, &[0, 0, 3, 0x24, 1])]);
    let document = read(&built.file());
    assert_eq!(texts(&document), ["a", "b\u{c}c"]);
    let styles = document.paragraphs().map(|paragraph| document.styles[paragraph.style]);
    let found: Vec<_> = styles.map(|style| (style.alignment, style.page_break_before)).collect();
    assert_eq!(found, [(Alignment::Start, false), (Alignment::Center, true)]);
}

#[test]
fn page_borders_and_line_numbers_are_losses() {
    let losses = |modifiers: &[u8]| {
        let mut built = Built::word97(b"a\r");
        let section = [longs(&[0, 2]), vec![0; 2], longs(&[built.main.len()]), vec![0; 6]].concat();
        built.main.extend([&[modifiers.len() as u8, 0], modifiers].concat());
        let (_, report) = try_read(&built.part(6, &section).file()).unwrap();
        [LossKind::Formatting, LossKind::Layout].map(|kind| report.count(kind))
    };
    let (word97_border, word2000_border) = ([0x2b, 0x70, 8, 1, 0, 0], [0x37, 0xd2, 8, 255, 0, 0, 0, 8, 1, 0, 0]);
    let (no_border, every_fifth_line) = ([0x2b, 0x70, 0, 0, 0, 0], [0x15, 0x50, 5, 0]);
    assert_eq!([losses(&word97_border), losses(&word2000_border)], [[1, 0], [1, 0]]);
    assert_eq!([losses(&no_border), losses(&every_fifth_line)], [[0, 0], [0, 1]]);
}
