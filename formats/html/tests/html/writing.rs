use docarc_codec::{Choice, CssMode, Output, PictureMode, Report, Source, WriteOptions};
use docarc_model::{Attachment, CharStyleId, Document, Font, FontClass, Inline, Paragraph};
use proptest::test_runner::{Config, RngSeed, TestRunner};

use crate::{lines, look, read, try_read, write, write_bytes};

const SAMPLE: &str = include_str!("../../../../corpus/page.html");

fn options(change: impl FnOnce(&mut WriteOptions)) -> WriteOptions {
    let mut options = WriteOptions::default();
    change(&mut options);
    options
}

#[test]
fn our_page_reads_back_with_its_formatting() {
    let document = read(SAMPLE);
    for css in [CssMode::Embedded, CssMode::Inline] {
        let page = write_bytes(&document, &options(|options| options.html.css = css));
        let again = read(std::str::from_utf8(&page).unwrap());
        assert_eq!((lines(&again), &again.properties, again.notes.len()), (lines(&document), &document.properties, 1));
        for text in
            ["handbook", "twice", "higher", "ladder", "Wipe", "three waves", "highest", "late", "3.42", "Day", "--read"]
        {
            let describe = |document: &Document| {
                let (mut chars, paragraph) = look(document, text);
                let family = chars.font.take().map(|font| document.styles[font].family.clone());
                let boxes = (paragraph.start_indent, paragraph.space_before, paragraph.borders, paragraph.background);
                (family, chars, boxes, paragraph.heading, paragraph.quote_depth, paragraph.alignment)
            };
            assert_eq!(describe(&again), describe(&document), "{text}");
        }
    }
}

#[test]
fn spaces_tabs_breaks_and_spelled_labels_read_back() {
    let mut document = read("<ol><li style=\"list-style-type:'(a) '\">x<li style=\"list-style-type:'(b) '\">y</ol>");
    document.body.extend([" a  b\tc", "", "d\n", "e\u{c}f"].map(|text| Paragraph::plain(text).into()));
    assert_eq!(lines(&read(&write(&document))), ["(a) x", "(b) y", " a  b\tc", "", "d\n", "e\u{c}f"]);
}

#[test]
fn without_css_only_elements_are_left() {
    let page = write_bytes(&read(SAMPLE), &options(|options| options.html.css = CssMode::None));
    let page = String::from_utf8(page).unwrap();
    assert!(page.contains("<h1>Tide station handbook</h1>") && page.contains("<strong>twice a day</strong>"));
    assert!(!page.contains("style"));
}

#[test]
fn what_an_encoding_lacks_becomes_references() {
    let page = write_bytes(
        &read("<p>é日"),
        &options(|options| options.encoding = Choice::Use("windows-1252".parse().unwrap())),
    );
    assert!(page.windows(9).any(|window| window == b"\xe9&#26085;"));
    assert_eq!(lines(&try_read(&Source::new("", page)).unwrap().0), ["é日"]);
}

#[test]
fn hostile_text_stays_text() {
    const HOSTILE: &str = "'\"}</style></title><script>x</script>\\\n";
    let mut document = Document::new();
    let font = document.styles.intern_font(Font::new(HOSTILE, FontClass::Unknown));
    let [name, script] = [HOSTILE, " java\tscript:go()"].map(|name| Some(document.styles.intern_name(name)));
    let mut paragraph = Paragraph::plain(HOSTILE);
    for link in [name, script] {
        let style = document.styles.change_char(CharStyleId::DEFAULT, |style| {
            (style.font, style.name, style.language, style.link) = (Some(font), name, name, link);
        });
        paragraph.push_text("run", style);
    }
    let file = document.add_attachment(Attachment::new(HOSTILE, "text/html", "<script>"));
    paragraph.push_inline(Inline::Attachment(file), CharStyleId::DEFAULT);
    document.body.push(paragraph.into());
    document.properties.title = HOSTILE.to_owned();
    for css in [CssMode::Embedded, CssMode::Inline] {
        let page = String::from_utf8(write_bytes(&document, &options(|options| options.html.css = css))).unwrap();
        assert!(!page.contains("<script") && !page.contains("script:go") && !page.contains("text/html"), "{page}");
        let again = read(&page);
        assert_eq!(again.styles[look(&again, "run").0.font.unwrap()].family, HOSTILE.trim());
    }
}

#[test]
fn bitmaps_become_png_files() {
    let document = read(
        "<img src='data:image/bmp;base64,Qk06AAAAAAAAADYAAAAoAAAAAQAAAAEAAAABABgAAAAAAAQAAAAAAAAAAAAAAAAAAAAAAAAAAAD/AA=='>",
    );
    let mut page = Vec::new();
    let mut output = Output::named(&mut page, "my page.html");
    let options = options(|options| options.pictures = PictureMode::Files);
    docarc_html::FORMAT.writer.unwrap().write(&document, &options, &mut output, &mut Report::new()).unwrap();
    let files = output.into_files();
    assert_eq!((files[0].0.as_str(), &files[0].1[1..4]), ("my page_files/picture.png", &b"PNG"[..]));
    assert!(String::from_utf8(page).unwrap().contains("src=\"my%20page_files/picture.png\""));
}

#[test]
fn any_document_gives_well_formed_xhtml_that_reads() {
    let config = Config { cases: 24, rng_seed: RngSeed::Fixed(2001), failure_persistence: None, ..Config::default() };
    let checked = TestRunner::new(config).run(&docarc_model::arbitrary::document(), |document| {
        for css in [CssMode::Embedded, CssMode::Inline, CssMode::None] {
            let page = write_bytes(&document, &options(|options| (options.html.css, options.html.xhtml) = (css, true)));
            let mut parser = quick_xml::Reader::from_reader(page.as_slice());
            loop {
                match parser.read_event().unwrap() {
                    quick_xml::events::Event::Start(tag) => {
                        tag.attributes().for_each(|attribute| drop(attribute.unwrap()))
                    }
                    quick_xml::events::Event::Eof => break,
                    _ => {}
                }
            }
            if let Err(error) = try_read(&Source::new("", page)) {
                assert_eq!(error.kind(), docarc_codec::ErrorKind::OverLimit);
            }
        }
        Ok(())
    });
    checked.unwrap();
}
