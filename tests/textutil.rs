//! `docarc textutil`

use std::fs;

use crate::support::{DOCARC, Ran, Scratch, sample};

/// The words are separated by spaces, and `_` stands for a space within one.
fn textutil(scratch: &Scratch, words: &str) -> Ran {
    let words: Vec<_> = words.split(' ').map(|word| word.replace('_', " ")).collect();
    scratch.docarc(&["textutil"].into_iter().chain(words.iter().map(String::as_str)).collect::<Vec<_>>())
}

fn with_page() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("site/rain.png", fs::read(sample("sketch.rtfd/rainfall.png")).unwrap());
    scratch.write("site/a.html", r#"<html><p style="font-size:10pt"><a href="../b">link</a><img src="rain.png">"#);
    scratch
}

#[test]
fn outputs_have_textutils_names() {
    let scratch = Scratch::new();
    scratch.write("x/a.b.txt", "one\n");
    scratch.write("-c", "two\n");
    scratch.write("x/a.b.rtf", "is overwritten");
    textutil(&scratch, "x/a.b.txt -convert rtf -- -c").text();
    textutil(&scratch, "-convert wordml -output first x/a.b.rtf ./-c.rtf").text();
    textutil(&scratch, "-convert html -extension htm ./-c").text();
    textutil(&scratch, "-cat txt first ./-c.xml").text();
    assert_eq!(scratch.names_in(""), ["-c", "-c.htm", "-c.rtf", "-c.xml", "first", "out.txt", "x"]);
    assert_eq!(scratch.read("out.txt"), "one\ntwo\n");
    assert_eq!(scratch.run(DOCARC, &["textutil", "-convert", "txt", "-stdin", "-stdout"], br"{\rtf1 a}").text(), "a\n");
    assert!(textutil(&scratch, "-format txt -cat txt -stdout x/a.b.rtf").text().starts_with(r"{\rtf1"));
}

#[test]
fn every_format_is_written() {
    let scratch = Scratch::new();
    scratch.write("a", "words\n");
    for format in "txt html rtf rtfd doc docx wordml odt webarchive".split(' ') {
        textutil(&scratch, &format!("-convert {format} -output b.{format} a")).text();
        assert_eq!(scratch.docarc(&["info", "--json", &format!("b.{format}")]).json()[0]["format"], format);
    }
}

#[test]
fn any_failure_is_status_1() {
    let scratch = Scratch::new();
    scratch.write("a.txt", "庭");
    assert!(scratch.docarc(&["textutil"]).text().contains("-convert FORMAT"));
    for wrong in ["-bogus", "-convert", "-convert xyz a.txt", "-info", "-timeout soon", "-cat rtf a.txt none"] {
        assert_eq!(textutil(&scratch, wrong).status, 1, "{wrong}");
    }
    textutil(&scratch, "-convert txt -encoding 1 a.txt").assert_ends(1, "庭");
    textutil(&scratch, "-convert rtf -inputencoding us-ascii a.txt").assert_ends(1, "not US-ASCII");
    textutil(&scratch, "-convert rtf -timeout 5 none a.txt").assert_ends(1, "none");
    assert_eq!((scratch.names_in(""), scratch.read("a.txt")), (vec!["a.rtf".into(), "a.txt".into()], "庭".into()));
}

#[test]
fn info_has_textutils_layout() {
    let scratch = Scratch::new();
    scratch.write("a.txt", "𝄞 clef");
    let plain = "File:  a.txt\n  Type:  plain text\n  Size:  9 bytes\n  Length:  7 characters\n  Contents:  𝄞 clef\n";
    assert_eq!(textutil(&scratch, "-info a.txt").text(), plain);

    let texts = "-title T -author A -editor E -company C -subject S -comment N -keywords (k_1,_k2)";
    let dates = "-creationtime 2001-02-03T04:05:00Z -modificationtime 2002-02-03T04:05:00Z";
    textutil(&scratch, &format!("-convert docx {texts} {dates} a.txt")).text();
    let properties = "  Title:  T\n  Author:  A\n  Last Editor:  E\n  Company:  C\n  Subject:  S\n  Keywords:  k 1, k2
  Comment:  N\n  Created:  2001-02-03 04:05:00 +0000\n  Last Modified:  2002-02-03 04:05:00 +0000\n";
    let described = textutil(&scratch, "-info a.docx").text();
    assert!(described.ends_with(&format!("8 characters\n{properties}  Contents:  𝄞 clef...\n")), "{described}");
    textutil(&scratch, "-convert rtf -strip -author B a.docx").text();
    assert!(textutil(&scratch, "-info a.rtf").text().contains("characters\n  Author:  B\n  Contents:"));
}

#[test]
fn text_is_transcoded_with_its_line_ends() {
    let scratch = Scratch::new();
    scratch.write("a.txt", b"caf\x8E\r\n");
    let converted =
        |to| textutil(&scratch, &format!("-convert txt -inputencoding 30 -encoding {to} -stdout a.txt")).stdout;
    assert_eq!(converted("ISO-8859-1"), b"caf\xE9\r\n");
    assert_eq!(converted("10"), b"\xFF\xFEc\0a\0f\0\xE9\0\r\0\n\0");
    textutil(&scratch, "-convert html -inputencoding 30 -encoding utf-16 a.txt").text();
    assert_eq!(textutil(&scratch, "-convert txt -stdout a.html").text(), "café\n");
}

#[test]
fn fonts_and_sizes_are_set() {
    let scratch = with_page();
    scratch.write("a.txt", "text");
    let html = |words: &str| textutil(&scratch, &format!("-convert html -stdout {words}")).text();
    assert!(["Helvetica", "12pt"].iter().all(|look| html("a.txt").contains(look)));
    let styled = html("-font Menlo-Bold -fontsize 9 a.txt");
    assert!(["Menlo", "9pt", "<strong>"].iter().all(|look| styled.contains(look)), "{styled}");
    assert!(html("-textsizemultiplier 1.5 site/a.html").contains("15pt"));
}

#[test]
fn subresources_are_loaded_and_stored_as_asked() {
    let scratch = with_page();
    let pictures_after = |words: &str| {
        textutil(&scratch, &format!("-output out.docarc -convert docarc {words}")).text();
        docarc::open(scratch.path("out.docarc"))
            .unwrap()
            .document
            .attachments
            .iter()
            .filter(|a| !a.data.is_empty())
            .count()
    };
    textutil(&scratch, "-convert webarchive site/a.html").text();
    textutil(&scratch, "-convert webarchive -nostore -output bare.webarchive site/a.html").text();
    assert_eq!(["site/a.html", "site/a.webarchive"].map(pictures_after), [1, 1]);
    assert_eq!(["-noload site/a.html", "-noload site/a.webarchive", "bare.webarchive"].map(pictures_after), [0; 3]);

    textutil(&scratch, "-convert html -output with.html site/a.html").text();
    textutil(&scratch, "-convert html -output without.html -nostore site/a.html").text();
    assert!(scratch.path("with_files/rain.png").exists() && !scratch.path("without_files").exists());
    assert_eq!(pictures_after("without.html"), 0);
    assert_eq!(pictures_after(&format!("-baseurl file://{} without.html", scratch.path("site/").display())), 1);
    let page = textutil(&scratch, "-convert html -stdout -baseurl https://example.org/x/y/ without.html").text();
    assert!(page.contains(r#"href="https://example.org/x/b""#) && page.contains("example.org/x/y/rain.png"), "{page}");
}

#[test]
fn html_is_indented_and_leaves_out_elements() {
    let (scratch, report) = (Scratch::new(), sample("report.rtf"));
    scratch.write("a.rtf", fs::read(report).unwrap());
    let html = |words: &str| textutil(&scratch, &format!("-convert html -stdout a.rtf{words}")).text();
    assert!(html("").contains("\n  <title>") && html(" -prefixspaces 5").contains("\n     <title>"));
    let bare = html(" -excludedelements (DOCTYPE,_head,_span,_table)");
    assert!(bare.starts_with("<html") && ["<title", "<style", "<span", "<td"].iter().all(|tag| !bare.contains(tag)));
    let text = |page: String| scratch.run(DOCARC, &["convert", "-", "-t", "txt"], page.as_bytes()).text();
    assert_eq!(text(html(" -prefixspaces 8")), text(scratch.docarc(&["convert", "a.rtf", "-t", "html"]).text()));
}

#[cfg(unix)]
#[test]
fn a_link_acts_as_the_command_that_it_is_named_after() {
    let scratch = Scratch::new();
    scratch.write("-a.plist", "{ a = b; }");
    let run = |name: &str, words: &[&str]| {
        std::os::unix::fs::symlink(DOCARC, scratch.path(name)).unwrap();
        scratch.run(scratch.path(name).to_str().unwrap(), words, b"").text()
    };
    assert!(run("textutil", &["-info", "--", "-a.plist"]).starts_with("File:  -a.plist\n"));
    assert_eq!(run("plutil", &["--", "-a.plist"]), "-a.plist: OK\n");
}
