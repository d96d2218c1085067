use docarc_archive::{Data, Encode, Encoder, Form};
use docarc_codec::{ErrorKind, LossKind};
use docarc_model::{Attachment, CharStyleId, Document, Inline, Paragraph};
use proptest::prelude::*;

use crate::{FROZEN, Raw, file_with, load, save, seeded, try_load};

fn paragraph_with(keys: &[(&str, &dyn Encode)]) -> Vec<u8> {
    file_with(&[("body", &[Raw(&["DAParagraph"], keys)])])
}

#[test]
fn a_newer_version_is_refused() {
    let mut encoder = Encoder::new();
    encoder.put("root", &Raw(&["DADocument"], &[("version", &2)])).unwrap();
    let error = try_load(&encoder.finish(Form::Binary).unwrap()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Unsupported);
    assert_eq!(error.to_string(), "the document is in version 2 of the format, and this release reads version 1");
}

#[test]
fn ids_and_run_tables_are_checked() {
    let cases: [(&str, &[u8], &str); 7] = [
        ("é", &[1, 0, 1, 0], "a run ends past the text, or inside a character at /body/0/runs"),
        ("ab", &[3, 0], "a run ends past the text, or inside a character at /body/0/runs"),
        ("ab", &[1, 0], "the runs end before the text at /body/0/runs"),
        ("ab", &[2, 0x80], "a number in the run table does not end at /body/0/runs"),
        ("ab", &[2, 2], "character style 1 is used, but the document has only 1 at /body/0/runs"),
        ("ab", &[2, 1, 6, 0], "an attachment, note or marker covers text at /body/0/runs"),
        ("\u{fffc}", &[3, 1, 1, 4], "note 4 is used, but the document has only 0"),
    ];
    for (text, runs, message) in cases {
        let error = try_load(&paragraph_with(&[("text", &text), ("runs", &Data(runs))])).unwrap_err();
        assert_eq!((error.kind(), error.to_string().as_str()), (ErrorKind::Malformed, message));
    }
    let error = try_load(&paragraph_with(&[("style", &"wide")])).unwrap_err();
    assert!(error.to_string().ends_with("found a string at /body/0/style"), "{error}");
}

#[test]
fn equal_entries_of_a_style_table_keep_their_positions() {
    let style = |key| [(key, &true as &dyn Encode)];
    let (bold, italic) = (style("bold"), style("italic"));
    let styles = [&bold, &bold, &italic].map(|keys| Raw(&["DACharacterStyle"], keys));
    let body = [Raw(&["DAParagraph"], &[("markStyle", &3)])];
    let document = load(&file_with(&[("characterStyles", &styles), ("body", &body)]));
    assert!(document.styles[document.paragraphs().next().unwrap().mark_style].italic);
}

/// Tables nested `levels` deep, whose cell lists the next table `width` times.
fn nested_tables(levels: usize, width: usize) -> Vec<u8> {
    let mut encoder = Encoder::new();
    let mut block = Raw(&["DAParagraph"], &[("text", &"x".repeat(1000))]).encode(&mut encoder).unwrap();
    for _ in 0..levels {
        let cell = Raw(&["DACell"], &[("blocks", &vec![block; width])]).encode(&mut encoder).unwrap();
        block = Raw(&["DATable"], &[("rows", &[Raw(&["DARow"], &[("cells", &[cell])])])]).encode(&mut encoder).unwrap();
    }
    encoder.put("root", &Raw(&["DADocument"], &[("version", &1), ("body", &[block])])).unwrap();
    encoder.finish(Form::Binary).unwrap()
}

#[test]
fn deep_and_exploding_tables_are_refused() {
    assert!(try_load(&nested_tables(2000, 1)).unwrap_err().to_string().starts_with("tables are nested too deeply"));
    assert_eq!(try_load(&nested_tables(20, 10)).unwrap_err().kind(), ErrorKind::OverLimit);
}

#[test]
fn a_cut_off_file_gives_its_first_paragraphs() {
    let mut document = Document::new();
    let picture = document.add_attachment(Attachment::new("dot.png", "image/png", vec![7; 1000]));
    let bold = document.styles.change_char(CharStyleId::DEFAULT, |style| style.bold = true);
    for number in 0..200 {
        let mut paragraph = Paragraph::default();
        paragraph.push_text(&format!("Paragraph {number} has enough text to outweigh the object table."), bold);
        paragraph.push_inline(Inline::Attachment(picture), bold);
        document.body.push(paragraph.into());
    }
    let bytes = save(&document);
    let (part, report) = try_load(&bytes[..bytes.len() / 2]).unwrap();
    assert_eq!(report.count(LossKind::Damage), 1);
    assert!((60..120).contains(&part.body.len()), "{} paragraphs", part.body.len());
    let span = part.paragraphs().nth(59).unwrap().spans().next().unwrap();
    assert!(span.text.starts_with("Paragraph 59 ") && part.styles[span.style].bold);
    assert_eq!(try_load(&bytes[..20]).unwrap_err().kind(), ErrorKind::Malformed);
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn whatever_opens_is_valid_and_can_be_saved(
        changes in prop::collection::vec((0..FROZEN.len(), any::<u8>()), 1..4),
        length in prop::option::weighted(0.2, 0..FROZEN.len()),
    ) {
        let mut bytes = FROZEN.to_vec();
        changes.into_iter().for_each(|(place, byte)| bytes[place] = byte);
        bytes.truncate(length.unwrap_or(FROZEN.len()));
        if let Ok((document, _)) = try_load(&bytes) {
            prop_assert_eq!(document.validate(), Ok(()));
            prop_assert!(try_load(&save(&document)).is_ok());
        }
    }
}
