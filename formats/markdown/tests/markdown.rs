//! Tests of the Markdown format through its public interface.

use docarc_codec::{LossKind, Output, ReadOptions, Report, Source, WriteOptions};
use docarc_markdown::FORMAT;
use docarc_model::{CharStyleId, Document, Paragraph, Strike};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

fn read_as(format: docarc_codec::Format, text: &str) -> Document {
    let document =
        format.reader.unwrap().read(&Source::new("", text), &ReadOptions::default(), &mut Report::new()).unwrap();
    document.validate().unwrap();
    document
}

fn write(document: &Document) -> (String, Report) {
    let (mut bytes, mut report) = (Vec::new(), Report::new());
    FORMAT
        .writer
        .unwrap()
        .write(document, &WriteOptions::default(), &mut Output::stream(&mut bytes), &mut report)
        .unwrap();
    (String::from_utf8(bytes).unwrap(), report)
}

fn from_html(html: &str) -> String {
    write(&read_as(docarc_html::FORMAT, html)).0
}

#[test]
fn wide_merged_cells_keep_the_output_in_proportion() {
    let text = from_html(&format!("<table>{}", "<tr><td colspan=1000>a<td>b".repeat(100)));
    assert!(text.len() < 25_000 && text.matches("| b |").count() == 100, "{text}");
}

#[test]
fn clean_markdown_comes_back_as_it_was() {
    let sample = include_str!("../../../corpus/notes.md");
    let (text, report) = write(&read_as(FORMAT, sample));
    assert_eq!(text, sample.replace("ten.\nThe", "ten. The"));
    assert_eq!(report.losses(), []);
    for text in [
        "9. a\n\n   b\n10. c\n    - d\n\n      ```\n      e\n      ```\n\n3) f\n",
        "> a\n>\n> > - b\n\n- c\n\n  > d\n\n---\n\ne\\\nf\n",
        "a[^1] <https://example.org> ![b](https://example.org/c.png) x<sup>2</sup>\n\n[^1]: one\n\n    two\n",
        "---\ntitle: \"A: b\"\nkeywords: c, d\ndate: 2020-02-29T00:00:00Z\nlayout: post\n---\n\ntext\n",
    ] {
        assert_eq!(write(&read_as(FORMAT, text)).0, text);
    }
}

#[test]
fn only_what_could_be_markup_is_escaped() {
    assert_eq!(from_html("a_b 2 * 3 &lt; 4 R&amp;D C:\\dir #1 (x) - y!"), "a_b 2 * 3 < 4 R&D C:\\dir #1 (x) - y!\n");
    assert_eq!(from_html("<p>1. *a* [b] &lt;c&gt; &amp;amp;<p># d"), "1\\. \\*a\\* \\[b] \\<c> \\&amp;\n\n\\# d\n");
}

#[test]
fn emphasis_is_merged_and_flanks_its_text() {
    assert_eq!(from_html("<b>a <font color=red>b </font></b>c"), "**a b** c\n");
    assert_eq!(from_html("<b>「a」</b>は<b>日本</b>語"), "<strong>「a」</strong>は**日本**語\n");
    assert_eq!(from_html("<li><b>a<br><br>b</b>"), "- **a**\n\n  **b**\n");
    assert_eq!(from_html("<h2>a <i>b</i></h2>"), "## a *b*\n");
}

#[test]
fn complex_tables_degrade_with_a_loss() {
    let (text, report) =
        write(&read_as(docarc_html::FORMAT, "<table><tr><th colspan=2>a|b<tr><td><p>c<p>d<td>e</table>"));
    assert_eq!(text, "| a\\|b | |\n| --- | --- |\n| c<br>d | e |\n");
    assert_eq!(report.count(LossKind::Structure), 1);
}

#[test]
fn front_matter_has_comments_escapes_and_values_of_several_lines() {
    let text = "---\ntitle: \"Caf\\u00e9 # 1\" # draft\nauthor:\n  name: \"Jo\"\ntags: [\"a, b\",\n  c]\n\
        subject: Issue #5 # old\ndescription: |\n  one\n\n  two\n\n---\ntext\n";
    let properties = read_as(FORMAT, text).properties;
    assert_eq!(
        [properties.title, properties.author, properties.subject, properties.comment],
        ["Café # 1", "", "Issue #5", "one\n\ntwo"]
    );
    assert_eq!(properties.keywords, ["a", "b", "c"]);
}

#[test]
fn prose_between_two_rules_is_no_front_matter() {
    let document = read_as(FORMAT, "---\nNote: one\n\nTwo.\n\n---\nThree.\n");
    assert_eq!(Vec::from_iter(document.paragraphs().map(Paragraph::text)), ["", "Note: one", "Two.", "", "Three."]);
}

#[test]
fn alignment_is_a_loss_outside_tables() {
    let page = "<p align=center>a<p align=right>b<p align=justify>c<table><tr><td align=right>d<td>e</table>";
    assert_eq!(write(&read_as(docarc_html::FORMAT, page)).1.count(LossKind::Formatting), 2);
}

const BOLD: u8 = 1;
const ITALIC: u8 = 2;
const STRUCK: u8 = 4;
const LINKED: u8 = 8;
const CODE: u8 = 16;

/// The words of a paragraph as pulldown-cmark reads it: each character with its marks.
fn parsed(text: &str) -> Vec<(char, u8)> {
    let (mut marks, mut characters) = (0, Vec::new());
    for event in
        Parser::new_ext(text, Options::ENABLE_TABLES | Options::ENABLE_STRIKETHROUGH | Options::ENABLE_FOOTNOTES)
    {
        match event {
            Event::Text(text) => characters.extend(text.chars().map(|character| (character, marks))),
            Event::Code(text) => characters.extend(text.chars().map(|character| (character, marks | CODE))),
            Event::HardBreak | Event::End(TagEnd::Paragraph) => characters.push(('\n', 0)),
            Event::Start(Tag::Paragraph) => {}
            Event::Start(Tag::Strong) | Event::End(TagEnd::Strong) => marks ^= BOLD,
            Event::Start(Tag::Emphasis) | Event::End(TagEnd::Emphasis) => marks ^= ITALIC,
            Event::Start(Tag::Strikethrough) | Event::End(TagEnd::Strikethrough) => marks ^= STRUCK,
            Event::Start(Tag::Link { .. }) | Event::End(TagEnd::Link) => marks ^= LINKED,
            Event::InlineHtml(tag) if tag.ends_with("strong>") => marks ^= BOLD,
            Event::InlineHtml(tag) if tag.ends_with("em>") => marks ^= ITALIC,
            Event::InlineHtml(tag) if tag.ends_with("del>") => marks ^= STRUCK,
            other => panic!("{other:?} in {text:?}"),
        }
    }
    characters
}

fn words(characters: &[(char, u8)]) -> Vec<&[(char, u8)]> {
    characters.split(|(character, _)| character.is_whitespace()).filter(|word| !word.is_empty()).collect()
}

proptest! {
    #![proptest_config(Config { cases: 2000, rng_seed: RngSeed::Fixed(2001), failure_persistence: None, ..Config::default() })]

    #[test]
    fn any_text_and_emphasis_read_back(
        runs in prop::collection::vec(("[ab1 ]{1,3}|[ -~]{1,4}|[-a1 \n\t\u{a0}*_~`\\[\\]()<>&;#!^|:.=+\\\\日「」€\u{301}]{1,5}", prop_oneof![0..4u8, 0..32u8]), 1..8),
    ) {
        let (mut document, mut paragraph) = (Document::new(), Paragraph::default());
        let link = document.styles.intern_name("a(b) c");
        for (text, marks) in &runs {
            let style = document.styles.change_char(CharStyleId::DEFAULT, |style| {
                [style.bold, style.italic, style.code] = [BOLD, ITALIC, CODE].map(|mark| marks & mark != 0);
                style.strike = if marks & STRUCK == 0 { Strike::None } else { Strike::Single };
                style.link = (marks & LINKED != 0).then_some(link);
            });
            paragraph.push_text(text, style);
        }
        document.body.push(paragraph.into());
        let (text, _) = write(&document);
        let wanted: Vec<_> = runs.iter().flat_map(|(text, marks)| text.chars().map(|character| (character, *marks))).collect();
        let got = parsed(&text);
        prop_assert_eq!(words(&got), words(&wanted), "{:?}", text);
    }
}

proptest! {
    #![proptest_config(Config { cases: 24, rng_seed: RngSeed::Fixed(2001), failure_persistence: None, ..Config::default() })]

    #[test]
    fn any_document_is_written_and_read(document in docarc_model::arbitrary::document()) {
        prop_assert!(read_as(FORMAT, &write(&document).0).validate().is_ok());
    }
}

#[test]
fn references_resolve_however_much_they_stand_for() {
    let text = format!("[long] [long] [long] [short]\n\n[long]: {}\n[short]: /end", "x".repeat(120_000));
    assert_eq!(read_as(FORMAT, &text).paragraphs().next().unwrap().text(), "long long long short");
}
