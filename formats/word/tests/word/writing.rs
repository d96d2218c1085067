use docarc_codec::{Format, Output, Report, WriteOptions};
use docarc_model::{Blocks, Document};
use docarc_word::{DOCX, WORDML};

use crate::{labels, paragraph_styles, texts, try_read};

fn write(format: Format, document: &Document) -> Vec<u8> {
    let (mut bytes, mut report) = (Vec::new(), Report::new());
    format
        .writer
        .unwrap()
        .write(document, &WriteOptions::default(), &mut Output::stream(&mut bytes), &mut report)
        .unwrap();
    assert_eq!(report.losses(), []);
    bytes
}

/// Each run of every story with what shows of its look.
fn looks(document: &Document) -> Vec<String> {
    let spans =
        document.stories().flat_map(|story| Blocks::new(story).paragraphs()).flat_map(|paragraph| paragraph.spans());
    let describe = |span: docarc_model::Span<'_>| {
        let (style, styles) = (document.styles[span.style], &document.styles);
        let names = (style.font.map(|font| &styles[font].family), style.link.map(|link| &styles[link]));
        let look = (
            style.size,
            style.bold,
            style.italic,
            style.underline,
            style.strike,
            style.color,
            style.background,
            style.script,
        );
        format!("{:?} {names:?} {look:?}", span.text)
    };
    spans.filter(|span| !span.text.is_empty()).map(describe).collect()
}

#[test]
fn both_dialects_keep_what_libreoffice_wrote() {
    let (original, _) = try_read(DOCX, include_bytes!("../../../../corpus/report.docx")).unwrap();
    assert_eq!(labels(&original).concat(), "1.a)2.••");
    for format in [DOCX, WORDML] {
        let (again, report) = try_read(format, write(format, &original)).unwrap();
        assert_eq!((texts(&again), labels(&again), report.losses()), (texts(&original), labels(&original), &[][..]));
        assert_eq!(looks(&again), looks(&original), "{}", format.name);
        let layout = |document| {
            paragraph_styles(document)
                .iter()
                .map(|s| (s.heading, s.alignment, s.start_indent, s.space_after))
                .collect::<Vec<_>>()
        };
        assert_eq!(layout(&again), layout(&original));
        assert_eq!((&again.properties, &again.bookmarks), (&original.properties, &original.bookmarks));
        assert_eq!((again.section.paper, again.section.margins), (original.section.paper, original.section.margins));
        let picture = |document: &Document| (document.attachments[0].data.clone(), document.attachments[0].size);
        assert_eq!(picture(&again), picture(&original));
    }
}
