//! PDF, as qpdf and Poppler read it.

use std::collections::HashSet;
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{fs, thread};

use docarc::model::{Blocks, Caps, Document, Paragraph};
use docarc::{Registry, WriteOptions};

use crate::support::{Scratch, sample, samples};

/// Converts to `out.pdf`, and gives its text.
#[track_caller]
fn printed(scratch: &Scratch, input: &str, flags: &[&str]) -> String {
    scratch.docarc(&[&["convert", input, "-o", "out.pdf"], flags].concat()).text();
    scratch.run("qpdf", &["--check", "out.pdf"], b"").text();
    let text = scratch.run("pdftotext", &["-layout", "out.pdf", "-"], b"").text();
    let lines = text.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "));
    lines.collect::<Vec<_>>().join("\n").replace(|mark| matches!(mark, '\u{202a}'..='\u{202c}'), "")
}

/// The words of the body's visible text, as they are typed.
fn words(document: &Document) -> HashSet<String> {
    let typed = |paragraph: &Paragraph| -> String {
        let parts = paragraph.spans().map(|span| {
            let style = &document.styles[span.style];
            if span.inline.is_some() || style.hidden || style.caps != Caps::None { " " } else { span.text }
        });
        parts.collect()
    };
    let text: Vec<_> = Blocks::new(&document.body).paragraphs().map(typed).collect();
    let words = text.iter().flat_map(|text| text.split(|letter: char| !letter.is_alphanumeric()));
    // Lines break anywhere in East Asian text, so its characters count as words.
    let parts = words.flat_map(|word| word.split_inclusive(|letter| letter >= '\u{2e80}'));
    parts.map(str::to_owned).collect()
}

/// What is wrong with a document's PDF, if anything.
fn fault(scratch: &Scratch, document: &Document) -> Option<String> {
    let pdf = match Registry::new().write(document, "pdf", &WriteOptions::default()) {
        Ok((pdf, _)) => pdf,
        Err(error) => return Some(error.to_string()),
    };
    scratch.write("out.pdf", pdf);
    let checked = scratch.run("qpdf", &["--check", "out.pdf"], b"");
    if checked.status != 0 {
        return Some(checked.stderr);
    }
    // Without spaces, a word that is too long for its line is whole again.
    let text = scratch.run("pdftotext", &["-raw", "out.pdf", "-"], b"").text();
    let mut text: String = text.split_whitespace().collect();
    text += &scratch.run("pdftotext", &["out.pdf", "-"], b"").text();
    let (found, words): (HashSet<_>, _) =
        (text.split(|letter: char| !letter.is_alphanumeric()).collect(), words(document));
    let missing: Vec<_> = words.iter().filter(|word| !found.contains(word.as_str()) && !text.contains(*word)).collect();
    // A word that is too long for its cell can also be cut by the end of a page.
    (missing.len() > words.len() / 300).then(|| {
        format!("{} of {} words are missing: {:?}", missing.len(), words.len(), &missing[..missing.len().min(5)])
    })
}

fn assert_all_print(paths: &[impl AsRef<Path> + Sync]) {
    let (next, opened) = (AtomicUsize::new(0), AtomicUsize::new(0));
    let work = || {
        let (scratch, mut faults) = (Scratch::new(), Vec::new());
        while let Some(path) = paths.get(next.fetch_add(1, Ordering::Relaxed)) {
            let Ok(file) = docarc::open(path) else { continue };
            opened.fetch_add(1, Ordering::Relaxed);
            faults.extend(fault(&scratch, &file.document).map(|fault| format!("{}: {fault}", path.as_ref().display())));
        }
        faults
    };
    let faults =
        thread::scope(|scope| [scope.spawn(work), scope.spawn(work)].map(|half| half.join().unwrap())).concat();
    assert!(opened.into_inner() > 0 && faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
#[ignore = "needs qpdf, poppler-utils and fonts"]
fn every_sample_is_valid_and_keeps_its_words() {
    assert_all_print(&samples());
}

#[test]
#[ignore = "needs a corpus of public documents, qpdf, poppler-utils and fonts"]
fn every_document_of_the_public_corpus_is_valid_and_keeps_its_words() {
    assert_all_print(&super::public_corpus::paths());
}

#[test]
#[ignore = "needs qpdf, poppler-utils and fonts"]
fn ligatures_arabic_and_ruby_can_be_searched() {
    let scratch = Scratch::new();
    let page = "<meta charset=utf-8><p style='font-family:DejaVu Serif'>office waffle</p><p dir=rtl>السلام عموماً في المكتبة</p>\
        <p>古い<ruby>図書館<rt>としょかん</rt></ruby>の本</p>";
    scratch.write("a.html", page);
    let text = printed(&scratch, "a.html", &["--strict"]);
    for words in ["office waffle", "السلام عموماً في المكتبة", "古い図書館の本", "としょかん"]
    {
        assert!(text.contains(words), "{words} is not in {text}");
    }
    let fonts = scratch.run("pdffonts", &["out.pdf"], b"").text();
    assert!(fonts.lines().skip(2).all(|font| font.contains("yes yes yes")), "{fonts}");
    assert!(fs::metadata(scratch.path("out.pdf")).unwrap().len() < 60_000);
}

#[test]
#[ignore = "needs qpdf, poppler-utils and fonts"]
fn plain_text_gets_paper_headers_and_line_numbers() {
    let scratch = Scratch::new();
    scratch.write("list.txt", "item\n".repeat(70));
    let flags = ["--paper", "a5", "--header", "{file}|{date}", "--footer", "{page} of {pages}", "--line-numbers"];
    let text =
        printed(&scratch, "list.txt", &[&flags[..], &["--print-date", "2030-01-31", "--ruled", "lines"]].concat());
    for line in ["list.txt 2030-01-31", "1 of 3", "3 of 3", "70 item"] {
        assert!(text.lines().any(|own| own == line), "{line} is not in {text}");
    }
    assert!(scratch.run("pdfinfo", &["out.pdf"], b"").text().contains("419.53 x 595.28"));
}

#[test]
#[ignore = "needs qpdf, poppler-utils and fonts"]
fn page_fields_in_the_body_know_their_pages() {
    let scratch = Scratch::new();
    scratch.write(
        "a.rtf",
        r"{\rtf1 of {\field{\*\fldinst NUMPAGES}{\fldrslt 9}}\page on {\field{\*\fldinst PAGE}{\fldrslt 9}}}",
    );
    assert_eq!(printed(&scratch, "a.rtf", &[]).split_whitespace().collect::<Vec<_>>(), ["of", "2", "on", "2"]);
}

#[test]
#[ignore = "needs qpdf, poppler-utils and fonts"]
fn links_the_outline_and_properties_arrive() {
    let scratch = Scratch::new();
    let page = "<title>Guide</title><h1>One</h1><a href='https://example.org/a b'>out</a> <a href='#there'>in</a>\
        <h2 style='page-break-before:always'>Two</h2><p id=there>There</p>";
    scratch.write("a.html", page);
    printed(&scratch, "a.html", &["--strict"]);
    let json = scratch.run("qpdf", &["--json", "out.pdf"], b"").json();
    let (one, two) = (&json["outlines"][0], &json["outlines"][0]["kids"][0]);
    assert_eq!((&one["title"], &two["title"], &two["destpageposfrom1"]), (&"One".into(), &"Two".into(), &2.into()));
    let objects = json["qpdf"].to_string();
    assert_eq!(objects.matches("\"/Link\"").count(), 2);
    assert!(objects.contains("https://example.org/a%20b") && objects.contains("\"/Title\":\"u:Guide\""));
    assert!(scratch.run("pdfinfo", &["-dests", "out.pdf"], b"").text().contains("\"there\""));
}

#[test]
#[ignore = "needs qpdf, poppler-utils and fonts"]
fn pictures_are_embedded_and_each_run_gives_the_same_bytes() {
    let scratch = Scratch::new();
    let bytes = [(); 2].map(|()| {
        printed(&scratch, &sample("sketch.rtfd"), &[]);
        fs::read(scratch.path("out.pdf")).unwrap()
    });
    assert!(bytes[0] == bytes[1]);
    assert!(scratch.run("pdfimages", &["-list", "out.pdf"], b"").text().contains(" image "));
}
