//! What the writer keeps, and the rules that Word holds its files to.

use docarc_codec::LossKind;
use docarc_model::{
    Attachment, Block, Bookmark, Cell, CharStyleId, Document, Inline, Note, NoteKind, Paragraph, Row, Section, Table,
};
use docarc_package::ole::Ole;

use crate::reading::assert_is_the_report;
use crate::{REPORT, read, style_of, texts, write};

const PLAIN: CharStyleId = CharStyleId::DEFAULT;

fn blocks(text: &str) -> Vec<Block> {
    vec![Paragraph::plain(text).into()]
}

fn of(body: Vec<Block>) -> Document {
    let mut document = Document::new();
    document.body = body;
    document
}

#[test]
fn the_report_is_kept_without_a_loss() {
    let (bytes, report) = write(&read(REPORT));
    assert_is_the_report(&read(&bytes));
    assert_eq!(report.losses(), []);
}

#[test]
fn the_stories_end_as_word_requires() {
    let bytes = write(&read(REPORT)).0;
    let ole = Ole::open(&bytes).unwrap();
    let [main, table] = ["WordDocument", "1Table"].map(|name| ole.read(ole.find(ole.root(), name).unwrap()));
    let long = |bytes: &[u8], at: usize| u32::from_le_bytes(*bytes[at..].first_chunk().unwrap()) as usize;
    let part = |index: usize| &table[long(&main, 0x9a + 8 * index)..][..long(&main, 0x9e + 8 * index)];
    let [body, footnotes, headers] = [0x4c, 0x50, 0x54].map(|at| long(&main, at));
    for (starts, length) in [(part(3), footnotes), (part(11), headers)] {
        assert_eq!(long(starts, starts.len() - 8), length - 1);
    }
    let total = body + footnotes + headers + 1;
    assert_eq!(long(part(33), 9), total);
    for end in [body, body + footnotes, total - 1, total] {
        assert_eq!(main[long(&main, 24) + 2 * end - 2], b'\r');
    }
    assert_eq!([part(11).len(), part(31).len(), part(32).len()], [4 * (6 + 6 + 2), 500, 6 + 2 * 18]);
}

#[test]
fn wide_and_nested_tables_keep_their_text() {
    let cells = |count: usize| (0..count).map(|number| Cell::new(blocks(&number.to_string()))).collect();
    let inner = Table::new(vec![Row::new(cells(2))]);
    let outer = Table::new(vec![Row::new(cells(65)), Row::new(vec![Cell::new(vec![inner.into()])])]);
    let (bytes, report) = write(&of(vec![outer.into()]));
    let again = read(&bytes);
    let rows = &again.body[0].as_table().unwrap().rows;
    assert_eq!((rows[0].cells.len(), report.count(LossKind::Structure)), (63, 1));
    assert_eq!(rows[1].cells[0].blocks[0].as_table().unwrap().rows[0].cells.len(), 2);
    assert!(texts(&again).contains(&"64"));
}

#[test]
fn formatting_holds_across_many_pages() {
    let mut document = Document::new();
    for number in 1..=600 {
        let color = Some(docarc_model::Color::from_rgb(number));
        let mut paragraph =
            Paragraph::new(document.styles.change_paragraph(Default::default(), |style| style.background = color));
        paragraph.push_text("x", document.styles.change_char(PLAIN, |style| style.color = color));
        document.body.push(paragraph.into());
    }
    let again = read(&write(&document).0);
    let colors = again.paragraphs().map(|paragraph| {
        [again.styles[paragraph.style].background, again.styles[paragraph.spans().next().unwrap().style].color]
            .map(|color| color.unwrap().rgb())
    });
    assert!(colors.eq((1..=600).map(|number| [number; 2])));
}

#[test]
fn notes_of_every_kind_and_links_to_long_names_come_back() {
    let (mut document, mut paragraph, name) = (Document::new(), Paragraph::default(), "n".repeat(60));
    let mut notes =
        [NoteKind::Footnote, NoteKind::Endnote, NoteKind::Comment].map(|kind| Note::new(kind, blocks("note")));
    (notes[0].mark, notes[2].author) = ("*".into(), "The editor".into());
    let ids = notes.clone().map(|note| document.add_note(note));
    paragraph.push_inline(Inline::BookmarkStart(document.add_bookmark(Bookmark::new(&name))), PLAIN);
    paragraph.push_inline(Inline::CommentStart(ids[2]), PLAIN);
    let link = Some(document.styles.intern_name(&format!("#{name}")));
    paragraph.push_text("link", document.styles.change_char(PLAIN, |style| style.link = link));
    ids.into_iter().for_each(|id| paragraph.push_inline(Inline::Note(id), PLAIN));
    document.body.push(paragraph.into());

    let again = read(&write(&document).0);
    let found: Vec<_> = again.notes.iter().map(|note| (note.kind, &*note.mark, &*note.author)).collect();
    assert_eq!(found, [2, 0, 1].map(|at| (notes[at].kind, &*notes[at].mark, &*notes[at].author)));
    assert!(again.notes.iter().all(|note| note.blocks[0].as_paragraph().unwrap().text() == "note"));
    assert_eq!(again.styles[style_of(&again, "link").link.unwrap()], format!("#{}", again.bookmarks[0].name));
}

#[test]
fn a_section_without_a_header_does_not_inherit_one() {
    let mut document = of([blocks("one"), vec![Section::default().into()], blocks("two")].concat());
    document.section.header.default = blocks("head");
    let again = read(&write(&document).0);
    assert_eq!(texts(&again), ["one", "two"]);
    assert_eq!(again.sections().map(|section| section.header.default.len()).collect::<Vec<_>>(), [1, 0]);
}

#[test]
fn properties_come_back() {
    let mut document = Document::new();
    let properties = &mut document.properties;
    (properties.title, properties.company, properties.copyright) = ("日本".into(), "Orchard".into(), "None".into());
    (properties.custom, properties.read_only) = (vec![("Größe".into(), "7".into())], true);
    assert_eq!(read(&write(&document).0).properties, document.properties);
}

#[test]
fn text_never_becomes_structure_and_files_are_losses() {
    let (mut document, mut paragraph) = (Document::new(), Paragraph::plain("a\u{13}b\u{7}c\rd"));
    paragraph.push_inline(Inline::Attachment(document.add_attachment(Attachment::new("a", "text/plain", "x"))), PLAIN);
    document.body.push(paragraph.into());
    let (bytes, report) = write(&document);
    assert_eq!(texts(&read(&bytes)), ["abc\nd"]);
    assert_eq!([LossKind::Characters, LossKind::Attachment].map(|kind| report.count(kind)), [2, 1]);
}
