use docarc_codec::{Confidence, ReadOptions, Result};
use docarc_model::{Alignment, Color, Document, Paragraph, Underline};

use super::*;

fn words(values: &[u16]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_be_bytes()).collect()
}

/// A file with these resources, each listed as a type of its own.
fn file(text: &[u8], resources: &[(&[u8; 4], u16, &[u8])]) -> Source {
    let (count, mut data, mut types, mut references) = (resources.len() as u16, Vec::new(), Vec::new(), Vec::new());
    for (index, &(kind, id, content)) in (0..).zip(resources) {
        types.extend([&kind[..], &words(&[0, 2 + 8 * count + 12 * index])].concat());
        references.extend(words(&[id, 0xffff, 0, data.len() as u16, 0, 0]));
        data.extend([&words(&[0, content.len() as u16]), content].concat());
    }
    let header = words(&[0, 16, 0, 16 + data.len() as u16, 0, data.len() as u16, 0, 30 + 20 * count]);
    let mut source = Source::new("", text);
    source.resource_fork = [header, data, vec![0; 24], words(&[28, 0, count - 1]), types, references].concat().into();
    source
}

/// Runs of start, font, face and size, in red.
fn styl(runs: &[[u16; 4]]) -> Vec<u8> {
    let run =
        |&[start, font, face, size]: &[u16; 4]| words(&[0, start, 16, 12, font, face << 8 | 7, size, 0xffff, 0, 0]);
    [words(&[runs.len() as u16]), runs.iter().flat_map(run).collect()].concat()
}

/// A picture 32 points high that ends with these opcodes.
fn pict(end: &[u8]) -> Vec<u8> {
    let bitmap = words(&[2, 0, 0, 1, 2, 0, 0, 1, 2, 0, 0, 32, 64, 0, 0x8000]);
    [&words(&[0, 0, 0, 32, 64, 0x1101])[..], &[0x90], &bitmap, end].concat()
}

fn read(format: Format, source: &Source) -> Result<(Document, Report)> {
    let (reader, mut report) = (format.reader.unwrap(), Report::new());
    assert_eq!(reader.recognize(source), Confidence::Certain);
    let document = reader.read(source, &ReadOptions::default(), &mut report)?;
    document.validate().unwrap();
    Ok((document, report))
}

fn texts(document: &Document) -> Vec<&str> {
    document.paragraphs().map(Paragraph::text).collect()
}

#[test]
fn runs_give_font_face_size_and_colour() {
    let runs = styl(&[[0, 20, 1 | 4, 18], [4, 22, 2 | 8, 0], [99, 3, 0, 9]]);
    let (document, report) = read(SIMPLETEXT, &file(b"Caf\x8E now\rthen", &[(b"styl", 1000, &runs)])).unwrap();
    assert_eq!((texts(&document), report.losses()), (vec!["Café now", "then"], &[][..]));
    let looks: Vec<_> =
        document.paragraphs().flat_map(Paragraph::spans).map(|span| document.styles[span.style]).collect();
    let font =
        |index: usize| (&*document.styles[looks[index].font.unwrap()].family, looks[index].size.unwrap().points());
    assert_eq!([font(0), font(1)], [("Times", 18.0), ("Courier", 12.0)]);
    assert!(looks[0].bold && looks[0].underline == Underline::Single && looks[1].italic && looks[1].outline);
    assert_eq!(looks[2].color, Some(Color::from_rgb(0xff0000)));
}

#[test]
fn the_font_chooses_the_script() {
    let runs = styl(&[[0, 3, 0, 12], [1, 0x4000, 0, 12], [3, 0x4c00, 0, 12], [4, 23, 0, 12]]);
    let (document, _) = read(SIMPLETEXT, &file(b"\x8E\x82\xA0\x80a", &[(b"styl", 128, &runs)])).unwrap();
    assert_eq!(texts(&document), ["éあАα"]);
    // The second byte of ぬ is also the anchor of a picture.
    let (document, _) = read(SIMPLETEXT, &file(b"\x82\xA2\x82\xCA\r\xCA", &[(b"PICT", 1000, &pict(b"\xFF"))])).unwrap();
    assert_eq!(texts(&document), ["いぬ", "\u{fffc}"]);
}

#[test]
fn pictures_replace_the_lines_left_for_them() {
    let resources = [(b"PICT", 1000, &*pict(b"\xFF")), (b"PICT", 1002, &*pict(b"\x21\0\x01\0\x01\xFF"))];
    let (document, report) = read(SIMPLETEXT, &file(b"a\r\xCA\r\r\rb\xCAc\r\xCA\rd", &resources)).unwrap();
    assert_eq!(texts(&document), ["a", "\u{fffc}", "", "b\u{a0}c", "\u{fffc}", "d"]);
    assert_eq!(document.styles[document.paragraphs().nth(1).unwrap().style].alignment, Alignment::Center);
    let kinds: Vec<_> = document.attachments.iter().map(|picture| &*picture.media_type).collect();
    assert_eq!((kinds, report.count(LossKind::Object)), (vec!["image/png", "image/x-pict"], 1));
}

#[test]
fn tex_edit_objects_stand_in_the_line() {
    let picture = pict(b"\xFF");
    let soup = [&words(&[0, 1])[..], b"PICT", &words(&[0, 0, 0, picture.len() as u16, 0, 0, 0, 0]), &picture].concat();
    let source = file(b"a\x01b", &[(b"styl", 128, &styl(&[])), (b"SOUP", 128, &soup)]);
    assert_eq!(texts(&read(SIMPLETEXT, &source).unwrap().0), ["a\u{fffc}b"]);
}

#[test]
fn a_clipping_gives_its_richest_sound_flavour() {
    let runs = styl(&[[0, 3, 1, 12]]);
    let first = |more: (&[u8; 4], u16, &[u8])| {
        let source = file(b"", &[(b"drag", 128, b""), (b"TEXT", 256, b"mac"), (b"styl", 256, &runs), more]);
        let (document, report) = read(CLIPPING, &source).unwrap();
        let span = document.paragraphs().flat_map(Paragraph::spans).next().unwrap();
        (span.text.to_owned(), document.styles[span.style].bold, report.losses().len())
    };
    assert_eq!(first((b"RTF ", 256, b"{\\rtf1 rich}")), ("rich".into(), false, 0));
    assert_eq!(first((b"rtfd", 256, b"broken")), ("mac".into(), true, 1));
    assert_eq!(first((b"utf8", 256, b"mac")), ("mac".into(), true, 0));
    assert_eq!(first((b"utxt", 256, b"\0m\0a\0c\x30\x42")), ("macあ".into(), false, 1));
}

#[test]
fn a_clipping_without_its_fork_says_so() {
    let error = read(CLIPPING, &Source::new("a.textClipping", "")).unwrap_err();
    assert!(error.to_string().contains("resource fork"), "{error}");
}
