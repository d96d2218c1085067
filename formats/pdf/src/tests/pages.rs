use docarc_model::{Block, Inline, Note, NoteKind, SectionStart};

use super::{Sample, pt};

#[test]
fn no_page_has_a_widow_an_orphan_or_a_lone_heading() {
    assert_eq!(Sample::new().add_lines(9).add_text("a\nb\nc").texts()[1], "a|b|c");
    assert_eq!(Sample::new().add_lines(7).add_text("a\nb\nc\nd").texts()[1], "c|d");
    assert_eq!(Sample::new().add_lines(9).add_styled("h", |style| style.heading = 1).add_text("a").texts()[1], "h|a");
    let mut kept = Sample::new();
    assert_eq!(kept.add_lines(7).add_styled("a\nb\nc\nd", |style| style.keep_together = true).texts()[1], "a|b|c|d");
}

#[test]
fn page_breaks_leave_no_empty_lines() {
    assert_eq!(Sample::new().add_text("a\u{c}b\u{c}").add_text("c").add_text("\u{c}d").texts(), ["a", "b", "c", "d"]);
    assert_eq!(Sample::new().add_text("a\u{c}\u{c}b").texts(), ["a", "", "b"]);
    assert_eq!(Sample::new().add_styled("a", |style| style.page_break_before = true).texts(), ["a"]);
}

fn with_note(before: usize, kind: NoteKind, length: usize) -> Sample {
    let mut sample = Sample::new();
    let note = sample.document.add_note(Note::new(kind, sample.numbered("n", length)));
    let mut call = sample.paragraph("call");
    call.push_inline(Inline::Note(note), sample.plain);
    sample.add_lines(before).add(call).add_lines(8);
    sample
}

#[test]
fn a_footnote_stands_at_the_foot_of_the_page_that_calls_it() {
    let sample = with_note(1, NoteKind::Footnote, 2);
    assert_eq!(sample.texts(), ["1|call1|1|2|3|4|5|1 n1|n2", "6|7|8"]);
    assert_eq!(sample.place("n2").1, 90.0);
    let late = with_note(9, NoteKind::Footnote, 1);
    assert_eq!((late.place("call").2, late.place("n1").2), (2, 2));
}

#[test]
fn a_long_footnote_goes_on_and_an_endnote_comes_last() {
    let long = with_note(1, NoteKind::Footnote, 20);
    assert_eq!(["call", "n7", "n8", "n20"].map(|word| long.place(word).2), [1, 1, 2, 3]);
    assert_eq!(with_note(1, NoteKind::Endnote, 1).texts(), ["1|calli|1|2|3|4|5|6|7|8", "i n1"]);
}

#[test]
fn columns_are_balanced_before_a_section_that_runs_on() {
    let mut sample = Sample::new();
    let mut next = sample.document.section.clone();
    next.start = SectionStart::Continuous;
    (sample.document.section.columns, sample.document.section.column_gap) = (2, Some(pt(10.0)));
    sample.add_lines(6).add(next).add_text("after");
    assert_eq!(["3", "4", "after"].map(|word| sample.place(word)), [(0.0, 20.0, 1), (55.0, 0.0, 1), (0.0, 30.0, 1)]);
}

#[test]
fn a_section_waits_for_an_odd_page_and_its_header_pushes_the_body() {
    let mut sample = Sample::new();
    let mut next = sample.document.section.clone();
    (next.start, next.header.default) = (SectionStart::OddPage, sample.numbered("h", 2));
    sample.add_text("a").add(Block::from(next)).add_lines(9);
    assert_eq!(sample.texts(), ["a", "", "1|2|3|4|5|6|7|8", "9"]);
}
