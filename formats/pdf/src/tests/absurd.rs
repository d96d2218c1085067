//! Whatever the numbers, the text arrives and the writer ends.

use docarc_codec::{ErrorKind, LineNumbers, PageText, Ruling, RulingKind};
use docarc_model::{
    Inline, Length, LineSpacing, Note, NoteKind, Paragraph, Row, Sides, Size, Table, Underline, arbitrary,
};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{Sample, options, pt};

#[test]
fn extreme_lengths_lose_no_text() {
    for length in [i32::MIN, -1, 0, 1, i32::MAX].map(Length::from_centipoints) {
        let mut sample = Sample::new();
        sample.plain =
            sample.chars(|style| (style.size, style.kerning, style.baseline) = (Some(length), length, length));
        let header = sample.numbered("h", 30);
        let section = &mut sample.document.section;
        (section.paper, section.margins) = (Some(Size { width: length, height: length }), Some(Sides::all(length)));
        (section.columns, section.column_gap, section.header.default) = (u16::MAX, Some(length), header);
        let note = sample.document.add_note(Note::new(NoteKind::Footnote, sample.numbered("zz", 9)));
        let mut call = sample.paragraph("zz");
        call.push_inline(Inline::Note(note), sample.plain);
        let mut deepest = vec![call.into()];
        for _ in 0..Table::MAX_DEPTH {
            let mut row = Row::new(vec![sample.cell(deepest)]);
            (row.height, row.header) = (length, true);
            deepest = vec![Table::new(vec![row]).into()];
        }
        sample.document.body = deepest;
        sample.add_styled("zz\tzz zz", |style| {
            (style.start_indent, style.end_indent, style.first_line_indent) = (length, length, length);
            (style.space_before, style.line_spacing) = (length, LineSpacing::Exact(length));
        });
        assert_eq!(sample.texts().concat().matches('z').count(), 26, "{length}");
        assert!(sample.write(options()).unwrap().0.starts_with(b"%PDF-"));
    }
}

fn refusal(sample: &Sample) -> String {
    let error = sample.write(options()).map(drop).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::OverLimit);
    error.to_string()
}

/// A paragraph that takes little room and much drawing.
fn wavy_line(sample: &mut Sample) -> Paragraph {
    sample.document.section.paper = Some(Size { width: pt(14_000.0), height: pt(14_000.0) });
    let wavy = sample.chars(|style| (style.underline, style.kerning) = (Underline::Wave, pt(100.0)));
    let mut paragraph = sample.paragraph("");
    paragraph.push_text(&"x".repeat(120), wavy);
    paragraph
}

#[test]
fn what_each_page_repeats_is_bounded() {
    for is_in_table in [false, true] {
        let mut sample = Sample::new();
        let repeated = vec![wavy_line(&mut sample).into(); 100];
        let mut page = sample.paragraph("x");
        page.style = sample.document.styles.change_paragraph(page.style, |style| style.page_break_before = true);
        let mut rows = vec![Row::new(vec![sample.cell(vec![page.into()])]); 30];
        if is_in_table {
            rows.insert_mut(0, Row::new(vec![sample.cell(repeated)])).header = true;
        } else {
            sample.document.section.header.default = repeated;
        }
        let mut table = Table::new(rows);
        table.columns = vec![pt(14_000.0)];
        assert!(refusal(sample.add(table)).contains("out of all proportion"));
    }
}

#[test]
fn what_one_page_holds_is_bounded() {
    let mut sample = Sample::new();
    sample.document.body = vec![wavy_line(&mut sample).into(); 400];
    assert!(refusal(&sample).contains("more than can be drawn"));
}

#[test]
fn a_long_link_counts_on_each_of_its_lines() {
    let mut sample = Sample::new();
    let link = sample.document.styles.intern_name(&format!("https://example.org/{}", "x".repeat(100_000)));
    let (linked, mut paragraph) = (sample.chars(|style| style.link = Some(link)), sample.paragraph(""));
    paragraph.push_text(&"word ".repeat(2000), linked);
    assert!(refusal(sample.add(paragraph)).contains("out of all proportion"));
}

fn records() -> impl Strategy<Value = Vec<(u32, Vec<u32>)>> {
    let number = prop_oneof![0..6_u32, 0..200_u32, any::<u32>()];
    prop::collection::vec((0..120_u32, prop::collection::vec(number, 0..26)), 0..200)
}

/// A document with these records as an EMF and as a WMF.
fn with_metafiles(records: Vec<(u32, Vec<u32>)>) -> Sample {
    const FUNCTIONS: [u16; 20] = [
        0x127, 0x20c, 0x12d, 0x1f0, 0x2fa, 0x2fb, 0x817, 0x418, 0x213, 0x324, 0x538, 0x41b, 0x61c, 0x521, 0xa32, 0x61d,
        0x940, 0xb41, 0xf43, 0x01e,
    ];
    let mut emf = vec![1, 88, 0, 0, 0, 0, 0, 0, 99, 99, u32::from_le_bytes(*b" EMF"), 0, 0, 0, 0, 0, 0, 0, 9, 9, 9, 9];
    let mut wmf = vec![1, 9, 0x300, 0, 0, 0, 0, 0, 0];
    for (kind, numbers) in records {
        emf.extend([kind + u32::from(kind == 14), 8 + 4 * numbers.len() as u32].iter().chain(&numbers));
        wmf.extend([3 + numbers.len() as u16, 0, FUNCTIONS[kind as usize % FUNCTIONS.len()]]);
        wmf.extend(numbers.iter().map(|&number| number as u16));
    }
    let mut sample = Sample::new();
    for data in [
        emf.into_iter().flat_map(u32::to_le_bytes).collect::<Vec<_>>(),
        wmf.into_iter().flat_map(u16::to_le_bytes).collect(),
    ] {
        let mut paragraph = sample.paragraph("");
        paragraph.push_inline(
            Inline::Attachment(sample.document.add_attachment(docarc_picture::attachment("", data))),
            sample.plain,
        );
        sample.add(paragraph);
    }
    sample
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 60, rng_seed: RngSeed::Fixed(2), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_records_of_a_metafile_are_played(records in records()) {
        prop_assert!(with_metafiles(records).write(options()).is_ok());
    }

    #[test]
    fn any_document_prints_with_every_option(document in arbitrary::document()) {
        let mut options = options();
        (options.line_numbers, options.invisibles) = (Some(LineNumbers::Lines), true);
        (options.ruling, options.footer) = (Some(Ruling::new(RulingKind::Lines)), PageText::OwnOr("{title}|{page}".into()));
        let written = Sample { document, ..Sample::new() }.write(options);
        prop_assert!(written.is_ok(), "{:?}", written.err());
    }
}
