//! SimpleText's styles against libmwaw, and Apple's property lists against Python.

use std::fs;

use docarc::model::{Document, Paragraph};

use crate::support::{Scratch, sample};

/// Each visible character with its weight, slant and size.
fn looks(document: &Document) -> Vec<(char, bool, bool, Option<i32>)> {
    let spans = document.paragraphs().flat_map(Paragraph::spans).filter(|span| span.inline.is_none());
    let characters = spans.flat_map(|span| span.text.chars().map(move |sign| (sign, document.styles[span.style])));
    let visible = characters.filter(|(sign, _)| !sign.is_whitespace());
    visible.map(|(sign, look)| (sign, look.bold, look.italic, look.size.map(|size| size.half_points()))).collect()
}

#[test]
#[ignore = "needs mwaw2html and a corpus of public documents"]
fn public_corpus_binhex_files_have_the_styles_that_libmwaw_finds() {
    let root = std::env::var("DOCARC_PUBLIC_CORPUS").expect("DOCARC_PUBLIC_CORPUS names the corpus");
    let paths = fs::read_dir(format!("{root}/classicmac")).unwrap().map(|entry| entry.unwrap().path());
    let (scratch, mut compared) = (Scratch::new(), 0);
    for path in paths.filter(|path| path.extension().is_some_and(|extension| extension == "hqx")) {
        let Some(ours) = docarc::open(&path).ok().filter(|opened| opened.format.name == "simpletext") else { continue };
        scratch.write("theirs.html", scratch.run("mwaw2html", &[path.to_str().unwrap()], b"").text());
        let theirs = looks(&docarc::open(scratch.path("theirs.html")).unwrap().document);
        assert!(theirs.iter().any(|look| look.1) && theirs.iter().any(|look| look.2), "{}", path.display());
        assert_eq!(looks(&ours.document), theirs, "{}", path.display());
        compared += 1;
    }
    assert!(compared > 0, "no BinHex file holds styled text");
}

#[test]
#[ignore = "needs python3"]
fn plistlib_finds_the_parts_of_web_archives_and_clippings() {
    const CHECK: &str = "import plistlib
archive, clipping = (plistlib.load(open(name, 'rb')) for name in ('a.webarchive', 'a.textClipping'))
page, picture = archive['WebMainResource']['WebResourceData'].decode(), archive['WebSubresources'][0]
flavours = clipping['UTI-Data']
print(picture['WebResourceURL'].removeprefix('file:///') in page, picture['WebResourceMIMEType'])
print(flavours['public.rtf'][:5], flavours['com.apple.flat-rtfd'][:4], flavours['public.utf8-plain-text'][:7])";
    let scratch = Scratch::new();
    for name in ["a.webarchive", "a.textClipping"] {
        scratch.docarc(&["convert", &sample("read-me.bin"), "-o", name]).text();
    }
    assert_eq!(scratch.run("python3", &["-c", CHECK], b"").text(), "True image/png\n{\\rtf b'rtfd' Read Me\n");
}
