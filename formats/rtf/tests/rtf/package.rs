use docarc_codec::{Confidence, LossKind, Source};
use docarc_model::{Attachment, CharStyleId, Document, Inline, Paragraph};
use docarc_package::ZipBuilder;
use docarc_rtf::{RTFD, wrapper};

use crate::{read_bytes, read_source, texts, write};

const TEXT: &[u8] = b"{\\rtf1\\ansi\\cocoartf1 a{{\\NeXTGraphic Caf\\'e9 plan.pdf \\width200 \\height100\n}\xac}b}";
/// As Apple's file systems store it, with the accent apart.
const NAME: &str = "Cafe\u{301} plan.pdf";

#[test]
fn the_three_forms_read_the_same() {
    let files: [(&str, &[u8]); 2] = [(NAME, b"%PDF-1.4"), ("TXT.rtf", TEXT)];
    let mut zip = ZipBuilder::new();
    files.iter().for_each(|(name, content)| zip.deflate(&format!("a.rtfd/{name}"), content).unwrap());
    zip.store("__MACOSX/a.rtfd/._TXT.rtf", b"").unwrap();
    let folder = Source::folder("", files.iter().map(|&(name, content)| (name.to_owned(), content.into())).collect());
    for source in [folder, Source::new("", wrapper::write(&files).unwrap()), Source::new("", zip.finish().unwrap())] {
        assert_eq!(RTFD.reader.unwrap().recognize(&source), Confidence::Certain);
        let (document, report) = read_source(RTFD, &source);
        assert_eq!((texts(&document), report.losses()), (vec!["a\u{fffc}b"], &[][..]));
        assert_eq!(document.attachments[0].media_type, "application/pdf");
    }
}

#[test]
fn missing_and_unused_files_are_losses() {
    let flat = wrapper::write(&[("TXT.rtf", TEXT), ("other.png", b"")]).unwrap();
    let (document, report) = read_source(RTFD, &Source::new("", flat));
    assert_eq!((texts(&document), report.count(LossKind::Attachment)), (vec!["ab"], 2));
    assert_eq!(texts(&read_bytes(TEXT).0), ["aCafé plan.pdfb"]);
}

#[test]
fn attachments_get_safe_and_distinct_names() {
    let (mut document, mut paragraph) = (Document::new(), Paragraph::default());
    for name in ["../up.bin", "txt.RTF", "up.bin"] {
        let id = document.add_attachment(Attachment::new(name, "", name));
        paragraph.push_inline(Inline::Attachment(id), CharStyleId::DEFAULT);
    }
    document.body.push(paragraph.into());
    let (again, _) = read_source(RTFD, &Source::new("", write(RTFD, &document).0));
    let files: Vec<_> = again.attachments.iter().map(|file| (file.name.as_str(), &*file.data)).collect();
    assert_eq!(files, [("up.bin", &b"../up.bin"[..]), ("txt-2.RTF", b"txt.RTF"), ("up-2.bin", b"up.bin")]);
}
