use docarc_codec::LossKind;
use docarc_model::{
    Alignment, Attachment, Direction, Inline, LineSpacing, List, ListItem, ListLevel, NumberFormat, Placement, Size,
    TabAlignment, TabLeader, TabStop,
};

use super::{Sample, options, pt};

#[test]
fn lines_break_at_spaces_and_hyphens_and_in_words_that_are_too_long() {
    let texts = |text| Sample::new().add_text(text).texts();
    assert_eq!(texts("one two three four five well-known"), ["one two three four|five well-known"]);
    assert_eq!(texts("a abcdefghijklmnopqrstuvwxyz"), ["a|abcdefghijklmnopqrst|uvwxyz"]);
    assert_eq!(texts("one two three four\u{ad}teen six\u{ad}teen"), ["one two three four-|teen sixteen"]);
    assert_eq!(texts("one\n\ntwo\n"), ["one||two|"]);
}

#[test]
fn japanese_lines_neither_start_with_closers_nor_end_with_openers() {
    let texts = |text| Sample::new().add_text(text).texts();
    assert_eq!(texts("あいうえおかきくけこっち"), ["あいうえおかきくけ|こっち"]);
    assert_eq!(texts("あいうえおかきくけ「こ」"), ["あいうえおかきくけ|「こ」"]);
    assert_eq!(texts("あいうえおかきくけこ。さ"), ["あいうえおかきくけこ。|さ"]);
}

#[test]
fn justified_lines_reach_the_margin_but_the_last() {
    let justified =
        |text, word| Sample::new().add_styled(text, |style| style.alignment = Alignment::Justify).place(word).0;
    assert_eq!(justified("one two three four five six", "four"), 80.0);
    assert_eq!(justified("one two three four five six", "six"), 25.0);
    assert_eq!(justified("あいうえおかきくけこっち", "け"), 90.0);
}

#[test]
fn a_guide_is_centred_and_its_base_makes_room_and_stays_whole() {
    let mut sample = Sample::new();
    let ruby = sample.document.add_ruby("かきくけこさ".into());
    let mut paragraph = sample.paragraph("あいうえおあいう");
    paragraph.push_text("漢字", sample.chars(|style| style.ruby = Some(ruby)));
    paragraph.push_text("を", sample.plain);
    sample.add(paragraph);
    assert_eq!(["か", "漢", "を"].map(|word| sample.place(word)), [0.0, 5.0, 30.0].map(|x| (x, 10.0, 1)));
}

#[test]
fn right_to_left_text_is_ordered_and_starts_at_the_right() {
    assert_eq!(Sample::new().add_text("a אב גד b").texts(), ["a גד אב b"]);
    let mut sample = Sample::new();
    sample.add_styled("אב one two גד", |style| {
        (style.direction, style.start_indent) = (Direction::RightToLeft, pt(10.0))
    });
    assert_eq!(["גד", "one", "two", "אב"].map(|word| sample.place(word).0), [25.0, 40.0, 60.0, 80.0]);
}

#[test]
fn tabs_align_by_their_stops() {
    let mut sample = Sample::new();
    let stops = [(20.0, TabAlignment::Center), (50.0, TabAlignment::Decimal), (100.0, TabAlignment::End)];
    let stops = stops.map(|(at, alignment)| TabStop::new(pt(at), alignment, TabLeader::Dots));
    let stops = sample.document.styles.intern_tab_stops(&stops);
    sample.add_styled("\tab\t12.5\tend", |style| style.tab_stops = stops).add_text("a\tb");
    assert_eq!(["ab", "12.5", "end", "b"].map(|word| sample.place(word).0), [15.0, 40.0, 85.0, 36.0]);
}

#[test]
fn labels_hang_and_count() {
    let mut sample = Sample::new();
    let list = sample.document.add_list(List::new(vec![ListLevel::numbered(NumberFormat::LowerLetter, 0)]));
    for text in ["one", "two three four five"] {
        sample.add_styled(text, |style| {
            (style.list, style.start_indent, style.first_line_indent) =
                (Some(ListItem::new(list, 0)), pt(20.0), pt(-15.0));
        });
    }
    assert_eq!(
        ["b.", "two", "five"].map(|word| sample.place(word)),
        [(5.0, 10.0, 1), (20.0, 10.0, 1), (20.0, 20.0, 1)]
    );
}

#[test]
fn spacing_sets_the_distance_between_lines() {
    for (spacing, y) in
        [(LineSpacing::Percent(150), 15.0), (LineSpacing::Exact(pt(7.0)), 7.0), (LineSpacing::AtLeast(pt(7.0)), 10.0)]
    {
        assert_eq!(Sample::new().add_styled("a\nb", |style| style.line_spacing = spacing).place("b").1, y);
    }
}

#[test]
fn text_flows_around_a_floating_picture() {
    let mut sample = Sample::new();
    let mut picture = Attachment::new("", "image/png", "damaged");
    (picture.size, picture.placement) = (Some(Size { width: pt(31.0), height: pt(15.0) }), Placement::Left);
    let mut paragraph = sample.paragraph("a");
    paragraph.push_inline(Inline::Attachment(sample.document.add_attachment(picture)), sample.plain);
    sample.add(paragraph).add_text("b").add_text("c");
    assert_eq!(["a", "b", "c"].map(|word| sample.place(word).0), [40.0, 40.0, 0.0]);
    assert_eq!(sample.write(options()).unwrap().1.count(LossKind::Attachment), 1);
}

#[test]
fn a_missing_glyph_is_a_loss_and_no_font_an_error() {
    let mut sample = Sample::new();
    let (_, report) = sample.add_text("aжж\u{200b}\u{a0}b").write(options()).unwrap();
    assert_eq!(report.count(LossKind::Characters), 2);
    assert!(report.warnings()[0].contains("U+0436;"), "{report:?}");
    let mut none = options();
    none.font_folders.clear();
    assert!(sample.write(none).unwrap_err().hint().unwrap().contains("fonts-liberation"));
}
