//! `docarc convert`

use std::fs;

use docarc::model::Blocks;

use crate::support::{DOCARC, Scratch, sample};

#[test]
fn content_tells_the_format_and_the_output_name_the_target() {
    let scratch = Scratch::new();
    scratch.write("wrong.txt", r"{\rtf1 A {\b short} note.\par}");
    scratch.docarc(&["convert", "wrong.txt", "-o", "note.md"]).text();
    assert_eq!(scratch.read("note.md"), "A **short** note.\n");
    assert!(scratch.docarc(&["convert", "wrong.txt", "-f", "txt", "-t", "txt"]).text().starts_with(r"{\rtf1"));
    assert_eq!(scratch.run(DOCARC, &["convert", "-", "-t", "txt"], br"{\rtf1 piped}").text(), "piped\n");
}

#[test]
fn several_inputs_are_joined() {
    let scratch = Scratch::new();
    scratch.write("a.md", "one[^x]\n\n[^x]: first\n");
    scratch.write("b.rtf", r"{\rtf1 two\chftn{\footnote second}}");
    let joined = scratch.docarc(&["convert", "a.md", "b.rtf", "-t", "txt", "-o", "-"]).text();
    assert_eq!(joined, "one[1]\ntwo[2]\n\n[1] first\n[2] second\n");
}

#[test]
fn a_batch_goes_on_past_a_bad_file_and_names_every_output_apart() {
    let scratch = Scratch::new();
    scratch.write("x/a.txt", "from x");
    scratch.write("y/A.txt", "from y");
    scratch.write("junk.bin", (0..=255).cycle().take(4000).collect::<Vec<u8>>());
    let arguments =
        ["convert", "x/a.txt", "junk.bin", "y/A.txt", "-t", "md", "--out-dir", "out", "-j", "2", "--report", "log"];
    scratch.docarc(&arguments).assert_ends(1, "binary data");
    assert_eq!(scratch.names_in("out"), ["A.txt.md", "a.md"]);
    let records: Vec<serde_json::Value> = scratch.read("log").lines().map(|line| line.parse().unwrap()).collect();
    assert_eq!((records.len(), records.iter().filter(|record| record["error"].is_null()).count()), (3, 2));
}

#[test]
fn inputs_and_chosen_names_are_overwritten_only_by_force() {
    let scratch = Scratch::new();
    scratch.write("a.txt", "text\r\n");
    scratch.write("out/a.md", "precious");
    scratch.docarc(&["convert", "a.txt", "-o", "./a.txt"]).assert_ends(1, "would overwrite an input");
    scratch.docarc(&["convert", "a.txt", "-t", "md", "--out-dir", "out"]).assert_ends(1, "--force");
    assert_eq!([scratch.read("a.txt"), scratch.read("out/a.md")], ["text\r\n", "precious"]);
    scratch.docarc(&["convert", "a.txt", "-o", "out/a.md"]).text();
    scratch.docarc(&["convert", "a.txt", "-o", "a.txt", "--force"]).text();
    assert_eq!([scratch.read("a.txt"), scratch.read("out/a.md")], ["text\n", "text\n"]);
}

#[test]
fn losses_are_told_and_strict_writes_nothing() {
    let (scratch, report) = (Scratch::new(), sample("report.rtf"));
    scratch.docarc(&["convert", &report, "-o", "strict.txt", "--strict"]).assert_ends(3, "pictures (1)");
    let piped = scratch.docarc(&["convert", &report, "-t", "txt", "--strict"]);
    assert_eq!((piped.status, piped.stdout.len(), scratch.names_in("").len()), (3, 0, 0));
    scratch.docarc(&["convert", &report, "-o", "a.txt"]).assert_ends(0, "lost: pictures (1)");
    assert_eq!(scratch.docarc(&["convert", &report, "-o", "a.txt", "--quiet"]).stderr, "");
    scratch.docarc(&["convert", &report, "-o", "a.docarc", "--strict"]).text();
}

#[test]
fn wrong_usage_has_its_own_status() {
    let (scratch, report) = (Scratch::new(), sample("report.rtf"));
    scratch.docarc(&["convert", &report]).assert_ends(2, "-t html");
    scratch.docarc(&["convert", &report, "-t", "xyz"]).assert_ends(2, "rtfd");
    scratch.docarc(&["convert", &report, "-t", "txt", "--encoding", "xyz"]).assert_ends(2, "xyz");
    scratch.docarc(&["convert", "no\u{1b}such", "-t", "txt"]).assert_ends(1, r"no\u{1b}such");
}

#[test]
fn text_changes_its_encoding_or_keeps_its_bytes() {
    let (scratch, memo) = (Scratch::new(), sample("memo-sjis.txt"));
    assert!(scratch.docarc(&["convert", &memo, "-t", "txt"]).text().starts_with("庭の報告\n\n今年"));
    assert_eq!(scratch.docarc(&["convert", &memo, "-t", "txt", "--encoding", "keep"]).stdout, fs::read(&memo).unwrap());
    scratch.docarc(&["convert", &memo, "-o", "a.txt", "--encoding", "latin1"]).assert_ends(1, "庭");
    assert!(scratch.names_in("").is_empty());
    let substituted =
        scratch.docarc(&["convert", &memo, "-t", "txt", "--encoding", "latin1", "--substitute", "--eol", "cr"]);
    assert!(substituted.text().starts_with("????\r\r"));
}

#[test]
fn rtfd_is_a_folder_unless_it_is_flat_or_piped() {
    let (scratch, sketch) = (Scratch::new(), sample("sketch.rtfd"));
    scratch.docarc(&["convert", &sketch, "-o", "folder.rtfd"]).text();
    assert_eq!(scratch.names_in("folder.rtfd"), ["TXT.rtf", "rainfall.png"]);
    scratch.docarc(&["convert", "folder.rtfd", "-o", "flat.rtfd", "--flat"]).text();
    let piped = scratch.docarc(&["convert", "folder.rtfd/", "-t", "rtfd"]).stdout;
    assert!(piped.starts_with(b"rtfd") && piped == fs::read(scratch.path("flat.rtfd")).unwrap());
    scratch.docarc(&["convert", "folder.rtfd", "-o", "folder.rtfd/TXT.rtf"]).assert_ends(1, "would overwrite an input");
}

#[test]
fn pictures_notes_headers_and_paper_survive_a_chain_of_formats() {
    let (scratch, report) = (Scratch::new(), sample("report.rtf"));
    for step in [&report, "a.rtfd", "b.docx", "c.odt", "d.rtfd"].windows(2) {
        scratch.docarc(&["convert", step[0], "-o", step[1], "--strict"]).text();
    }
    let parts = |path: std::path::PathBuf| {
        let document = docarc::open(path).unwrap().document;
        let paragraphs = document.stories().skip(1).flat_map(|story| Blocks::new(story).paragraphs());
        let asides: Vec<_> = paragraphs.map(|paragraph| paragraph.text().to_owned()).collect();
        (document.attachments[0].data.clone(), document.attachments[0].size, asides, document.section.paper)
    };
    let last = parts(scratch.path("d.rtfd"));
    assert_eq!(last.2, ["Except on Mondays.", "Garden report, autumn", "Page 1"]);
    assert_eq!(last, parts(report.into()));
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let scratch = Scratch::new();
    scratch.write("long.txt", "a line of text\n".repeat(20_000));
    let mut child = scratch.command(DOCARC, &["convert", "long.txt", "-t", "txt"]).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), vec![]));
}

#[test]
fn properties_are_set_and_stripped() {
    let (scratch, report) = (Scratch::new(), sample("report.rtf"));
    let properties = |arguments: &[&str]| {
        scratch.docarc(&[&["convert", &report, "-o", "a.docx"], arguments].concat()).text();
        scratch.docarc(&["info", "a.docx", "--json"]).json()[0]["properties"].clone()
    };
    assert!(properties(&[])["title"].is_string() && properties(&["--title", ""])["title"].is_null());
    let set = ["--strip-properties", "--keywords", "a, b", "--property", "created=2024-05-01", "--property", "Box=a=7"];
    let wanted =
        serde_json::json!({"keywords": ["a", "b"], "created": "2024-05-01T00:00:00Z", "custom": {"Box": "a=7"}});
    assert_eq!(properties(&set), wanted);
    scratch.docarc(&["convert", &report, "-t", "md", "--property", "created=soon"]).assert_ends(2, "2024-05-01");
}

#[test]
fn only_plain_text_gets_the_font() {
    let scratch = Scratch::new();
    scratch.write("a.txt", "plain\n");
    scratch.write("b.rtf", r"{\rtf1{\fonttbl{\f0 Georgia;}}\f0\fs20 rich}");
    scratch.docarc(&["convert", "a.txt", "b.rtf", "-o", "c.odt", "--font", "Menlo", "--font-size", "10.5"]).text();
    let document = docarc::open(scratch.path("c.odt")).unwrap().document;
    let styles = document.paragraphs().flat_map(|paragraph| paragraph.spans()).map(|span| document.styles[span.style]);
    let looks: Vec<_> = styles.map(|s| (&*document.styles[s.font.unwrap()].family, s.size.unwrap().points())).collect();
    assert_eq!(looks, [("Menlo", 10.5), ("Georgia", 10.0)]);
    scratch.docarc(&["convert", "a.txt", "-t", "rtf", "--font-size", "NaN"]).assert_ends(2, "points");
}

#[test]
fn a_file_alone_is_printed() {
    let scratch = Scratch::new();
    scratch.write("-a.rtf", r"{\rtf1 words}");
    assert_eq!(scratch.docarc(&["-a.rtf"]).text(), "words\n");
    scratch.docarc(&["conver"]).assert_ends(2, "convert");
}
