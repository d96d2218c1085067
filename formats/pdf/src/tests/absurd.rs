//! Whatever the numbers, the text arrives and the writer ends.

use docarc_codec::{LineNumbers, PageText, Ruling, RulingKind};
use docarc_model::{Inline, Length, LineSpacing, Note, NoteKind, Row, Sides, Size, Table, arbitrary};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{Sample, options};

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

proptest! {
    #![proptest_config(ProptestConfig { cases: 60, rng_seed: RngSeed::Fixed(2), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_document_prints_with_every_option(document in arbitrary::document()) {
        let mut options = options();
        (options.line_numbers, options.invisibles) = (Some(LineNumbers::Lines), true);
        (options.ruling, options.footer) = (Some(Ruling::new(RulingKind::Lines)), PageText::OwnOr("{title}|{page}".into()));
        let written = Sample { document, ..Sample::new() }.write(options);
        prop_assert!(written.is_ok(), "{:?}", written.err());
    }
}
