//! `corpus/frozen/v1.docarc` uses every key of version 1. It is never written again, and must always mean this.

use docarc_encoding::{Encoding, LineEnd};
use docarc_model::*;

use crate::{FROZEN, classes_and_keys, load};

/// A value with some fields set.
macro_rules! with {
    ($start:expr; $($($field:ident).+: $value:expr),* $(,)?) => {{
        let mut made = $start;
        $(made.$($field).+ = $value;)*
        made
    }};
}

const fn points(points: i32) -> Length {
    Length::from_centipoints(points * 100)
}

fn sides(top: i32) -> Sides<Length> {
    Sides { top: points(top), right: points(top + 1), bottom: points(top + 2), left: points(top + 3) }
}

fn size(width: i32, height: i32) -> Option<Size> {
    Some(Size { width: points(width), height: points(height) })
}

fn color(rgb: u32) -> Option<Color> {
    Some(Color::from_rgb(rgb))
}

fn borders() -> Sides<Option<Border>> {
    use BorderKind::*;
    let border = |kind, width| Some(Border::new(kind, points(width), color(0x33_6699)));
    Sides { top: border(Solid, 1), right: border(Double, 2), bottom: border(Dotted, 3), left: border(Dashed, 4) }
}

fn story(text: &str) -> Vec<Block> {
    vec![Paragraph::plain(text).into()]
}

fn char_style(document: &mut Document) -> CharStyleId {
    let ruby = document.add_ruby("ちょうせき".into());
    let styles = &mut document.styles;
    let style = with! { CharStyle::default();
        name: Some(styles.intern_name("Emphasis")), language: Some(styles.intern_name("en-GB")),
        link: Some(styles.intern_name("#spring")),
        font: Some(styles.intern_font(Font::new("Georgia", FontClass::Serif))),
        east_asian_font: Some(styles.intern_font(Font::new("Osaka", FontClass::SansSerif))),
        complex_font: Some(styles.intern_font(Font::new("Nadeem", FontClass::Script))),
        size: Some(points(14)), bold: true, italic: true, underline: Underline::DashDot, underline_color: color(0xff_0000),
        strike: Strike::Double, outline: true, shadow: true, caps: Caps::Small, color: color(0x00_0080),
        background: color(0xff_ff00), script: Script::Super, baseline: Length::from_points(-1.5), kerning: points(1),
        ligatures: Ligatures::All, hidden: true, code: true, ruby: Some(ruby),
    };
    styles.intern_char(style)
}

fn paragraph_style(document: &mut Document, label_style: CharStyleId) -> ParagraphStyleId {
    let level = with! { ListLevel::new(NumberFormat::UpperRoman, "%1.%2)"); start: 3, legal: true, label_style: Some(label_style) };
    document.add_list(List::new(vec![ListLevel::bullet("•")]));
    let list = document.add_list(List::new(vec![ListLevel::numbered(NumberFormat::Decimal, 0), level]));
    let styles = &mut document.styles;
    let style = with! { ParagraphStyle::default();
        name: Some(styles.intern_name("Heading 2")), code_language: Some(styles.intern_name("rust")),
        heading: 2, quote_depth: 1, preformatted: true, alignment: Alignment::Justify, direction: Direction::RightToLeft,
        start_indent: points(36), end_indent: points(9), first_line_indent: points(-18), space_before: points(6),
        space_after: points(12), contextual_spacing: true, line_spacing: LineSpacing::Percent(150),
        tab_stops: styles.intern_tab_stops(&[TabStop::new(points(144), TabAlignment::Decimal, TabLeader::Dots)]),
        list: Some(with! { ListItem::new(list, 1); continuation: true, restart: Some(7) }),
        keep_with_next: true, keep_together: true, page_break_before: true, background: color(0xee_eeee),
        borders: borders(), line_end: Some(LineEnd::Cr),
    };
    styles.intern_paragraph(style)
}

fn inlines(document: &mut Document) -> Paragraph {
    use Field::*;
    let picture = document.add_attachment(with! { Attachment::new("chart.gif", "image/gif", "GIF89a");
        url: Some("pictures/chart.gif".into()), size: size(120, 90), crop: Sides { top: 1, right: 2, bottom: 3, left: -4 },
        alt_text: "A tide curve".into(), placement: Placement::Right,
    });
    let note = document.add_note(with! { Note::new(NoteKind::Comment, story("Check the datum."));
        mark: "*".into(), author: "Reviewer".into(), date: Timestamp::parse("1999-12-31T23:59:59Z"),
    });
    let tides = document.add_bookmark(Bookmark::new("tides"));
    let spring = document.add_bookmark(with! { Bookmark::new("spring"); parent: Some(tides) });
    let mut paragraph = Paragraph::plain("High\twater\nat noon");
    let [start, end] = [Inline::BookmarkStart(spring), Inline::BookmarkEnd(spring)];
    for inline in
        [start, Inline::CommentStart(note), Inline::Attachment(picture), Inline::Note(note), end, Inline::ColumnBreak]
    {
        paragraph.push_inline(inline, CharStyleId::DEFAULT);
    }
    for field in [PageNumber, PageCount, Date, Time, FileName, Title, Author, Subject] {
        paragraph.push_field(field, "1", CharStyleId::DEFAULT);
    }
    paragraph
}

fn table(document: &mut Document) -> Table {
    let style = document.styles.intern_cell(with! { CellStyle::default();
        borders: borders(), background: color(0xcc_ffcc), padding: Some(sides(2)),
        vertical_alignment: VerticalAlignment::Middle,
    });
    let cell = with! { Cell::new(story("Merged")); column_span: 2, row_span: 3, style: style };
    with! { Table::new(vec![with! { Row::new(vec![cell, Cell::default()]); height: points(20), header: true }]);
        columns: vec![points(100), Length::ZERO, points(50)], width_percent: Some(80), alignment: Alignment::Center,
        indent: points(5), direction: Direction::RightToLeft,
    }
}

fn section() -> Section {
    with! { Section::default();
        start: SectionStart::OddPage, paper: size(842, 595), margins: Some(sides(50)), header_distance: Some(points(30)),
        footer_distance: Some(points(31)), columns: 2, column_gap: Some(points(18)), vertical: true,
        first_page_number: Some(5), page_number_format: NumberFormat::LowerRoman,
        header.default: story("Header"), header.first: Some(Vec::new()), header.even: Some(story("Even header")),
        footer.default: story("Footer"), footer.first: Some(story("First footer")), footer.even: Some(story("Even footer")),
    }
}

fn attributes() -> Document {
    let properties = with! { Properties::default();
        title: "Tide tables".into(), author: "Harbour office".into(), editor: "Night shift".into(),
        manager: "Harbour master".into(), company: "Port".into(), copyright: "Public domain".into(),
        subject: "Tides".into(), category: "Tables".into(), keywords: vec!["tides".into(), "harbour".into()],
        comment: "Uses every key.".into(), created: Timestamp::parse("2020-02-29T12:00:00Z"),
        modified: Timestamp::parse("2021-03-01T08:30:00Z"), read_only: true, custom: vec![("Berth".into(), "4".into())],
    };
    let window = with! { Window::default();
        size: size(640, 480), position: Some((points(10), points(20))), zoom: Some(125), wrap: Some(WrapMode::Columns(72)),
        selection: Some(Selection { anchor: 4, head: 2 }), scroll: Some(1),
    };
    let origin = with! { TextOrigin::new(Encoding::for_label("UTF-16LE").unwrap());
        bom: true, line_end: LineEnd::CrLf, unterminated: true, original: Some(vec![0xff, 0xfe, b'T', 0].into()),
    };
    with! { Document::new();
        properties: properties, window: window, origin: Some(origin), default_tab: Some(points(28)),
        background: color(0xff_fff0), section.paper: size(595, 842),
    }
}

fn expected() -> Document {
    let mut document = attributes();
    let styled = char_style(&mut document);
    let mut heading =
        with! { Paragraph::plain("Tide tables: "); style: paragraph_style(&mut document, styled), mark_style: styled };
    heading.push_text("潮汐 🌊", styled);
    document.body = vec![heading.into(), inlines(&mut document).into(), table(&mut document).into(), section().into()];
    document
}

#[test]
fn the_frozen_sample_keeps_its_meaning() {
    assert_eq!(load(FROZEN), expected());
}

#[test]
fn the_frozen_sample_uses_every_key_of_the_first_release() {
    assert_eq!(classes_and_keys(FROZEN).len(), 166);
}
