//! Resource forks, carriers and the options for old formats.

use std::fs;

use crate::support::{DOCARC, Scratch, sample};

/// The data and resource forks of the MacBinary sample.
fn forks() -> (Vec<u8>, Vec<u8>) {
    let file = fs::read(sample("read-me.bin")).unwrap();
    let [data, fork] = [83, 87].map(|at| u32::from_be_bytes(file[at..at + 4].try_into().unwrap()) as usize);
    (file[128..][..data].to_vec(), file[256..][..fork].to_vec())
}

/// AppleSingle with a data fork, which is entry 1, or AppleDouble with another.
fn apple_file(entry: u32, content: &[u8]) -> Vec<u8> {
    let numbers = |values: &[u32]| values.iter().flat_map(|value| value.to_be_bytes()).collect::<Vec<_>>();
    let head = numbers(&[if entry == 1 { 0x51600 } else { 0x51607 }, 0x20000, 0, 0, 0, 0]);
    [&head[..], &[0, 1], &numbers(&[entry, 38, content.len() as u32]), content].concat()
}

#[track_caller]
fn assert_styled(scratch: &Scratch, name: &str) {
    let markdown = scratch.docarc(&["convert", name, "-t", "md"]).text();
    assert!(markdown.contains("café opens at *ten") && markdown.contains("data:image/png"), "{name}: {markdown}");
}

#[test]
fn a_fork_is_found_in_every_sidecar() {
    let (data, fork) = forks();
    let double = apple_file(2, &fork);
    for (name, content) in [("in/._a", &double), ("in/%a", &double), ("in/a.rsrc", &fork), ("__MACOSX/in/._a", &double)]
    {
        let scratch = Scratch::new();
        scratch.write("in/a", &data);
        scratch.write(name, content);
        assert_styled(&scratch, "in/a");
        scratch.docarc(&["convert", name, "-t", "txt"]).assert_ends(1, "without its text");
    }
}

#[test]
fn a_zip_file_with_one_file_and_its_twin_opens() {
    let ((data, fork), scratch, mut zip) = (forks(), Scratch::new(), docarc_package::ZipBuilder::new());
    zip.deflate("a", &data).unwrap();
    zip.deflate("__MACOSX/._a", &apple_file(2, &fork)).unwrap();
    scratch.write("a.zip", zip.finish().unwrap());
    assert_styled(&scratch, "a.zip");
}

#[test]
fn a_sidecar_names_the_encoding() {
    let (scratch, value) = (Scratch::new(), b"koi8-r;2562");
    let name = b"\0\0\x17com.apple.TextEncoding\0";
    let offset = (38 + 70 + 8 + name.len()) as u32;
    let table = [&offset.to_be_bytes()[..], &(value.len() as u32).to_be_bytes(), name, value].concat();
    scratch.write("._a.txt", apple_file(9, &[&[0; 34][..], b"ATTR", &[0; 30], &[0, 1], &table].concat()));
    scratch.write("a.txt", b"caf\xE9\n");
    assert_eq!(scratch.docarc(&["convert", "a.txt", "-t", "txt"]).text(), "cafИ\n");
}

#[test]
fn any_format_opens_inside_a_carrier_from_a_pipe() {
    for (name, format) in [("report.docx", "docx"), ("report.rtf", "rtf"), ("read-me.bin", "simpletext")] {
        let carrier = apple_file(1, &fs::read(sample(name)).unwrap());
        assert_eq!(Scratch::new().run(DOCARC, &["info", "-", "--json"], &carrier).json()[0]["format"], format);
    }
}

#[test]
fn a_bad_checksum_is_a_loss() {
    let mut file = fs::read(sample("read-me.bin")).unwrap();
    file[2] = b'r';
    Scratch::new().run(DOCARC, &["convert", "-", "-t", "html", "--strict"], &file).assert_ends(3, "fails its checksum");
}

#[test]
fn an_empty_file_says_that_its_fork_may_be_lost() {
    let scratch = Scratch::new();
    for (name, status) in [("a.textClipping", 1), ("Read Me", 0)] {
        scratch.write(name, "");
        scratch.docarc(&["convert", name, "-t", "txt"]).assert_ends(status, "resource fork");
    }
}

#[test]
fn verbatim_keeps_the_markup() {
    let scratch = Scratch::new();
    scratch.docarc(&["convert", &sample("menu.webarchive"), "--verbatim", "-o", "a.html"]).assert_ends(0, "scripts");
    assert!(scratch.read("a.html").contains("h1 { color: #800 }</style><h1>Café</h1><iframe src=\"data:"));
    scratch.docarc(&["convert", &sample("minutes.pcl"), "--verbatim", "-o", "a.txt"]).text();
    assert!(scratch.read("a.txt").contains(".C\r\n|Minutes|\r\n"));
    scratch.docarc(&["convert", "a.txt", "--verbatim", "-o", "a.pcl"]).text();
    assert_eq!(scratch.read("a.pcl"), fs::read_to_string(sample("minutes.pcl")).unwrap());
    scratch.docarc(&["convert", "a.txt", "--verbatim", "-t", "rtf"]).assert_ends(1, "txt cannot become rtf");
}

#[test]
fn print_gives_pages_of_66_lines() {
    let pages = Scratch::new().docarc(&["convert", &sample("minutes.pcl"), "--print=N4", "-t", "txt"]).text();
    let lines: Vec<_> = pages.lines().collect();
    assert_eq!(
        [lines[4], lines[66]],
        ["     The  pears were picked on Monday and the", &format!("{:44}5", "     Garden Club")]
    );
}

#[test]
fn record_options_choose_the_format() {
    let options =
        ["convert", "-", "-t", "txt", "--record-length", "8", "--shift-codes", "0E,0f", "--strip-line-numbers"];
    assert_eq!(Scratch::new().run(DOCARC, &options, b"10\x0E4A\x0F  20 A    ").text(), "漢\n A\n");
    Scratch::new().docarc(&["convert", "a", "-t", "txt", "--shift-codes", "0E,f"]).assert_ends(2, "two codes in hex");
}

#[test]
fn plain_files_of_spe_and_sharp_pen_are_text() {
    let (scratch, memo) = (Scratch::new(), fs::read(sample("memo-sjis.txt")).unwrap());
    for name in ["A.SPE", "TEXT1.PEN", "TEXT1.$$$"] {
        scratch.write(name, [&memo[..], b"\x0C\r\n\x1A"].concat());
        let facts = &scratch.docarc(&["info", name, "--json"]).json()[0];
        assert!(facts["format"] == "txt" && facts["encoding"] == "windows-31j", "{facts}");
    }
}

#[test]
fn salvage_is_only_for_what_cannot_be_read() {
    let (scratch, unknown) =
        (Scratch::new(), [&[1, 0, 0, 2].repeat(50)[..], b"The gate is locked.", &[0; 99]].concat());
    scratch.run(DOCARC, &["convert", "-", "-t", "txt"], &unknown).assert_ends(1, "--salvage");
    assert_eq!(
        scratch.run(DOCARC, &["convert", "-", "-t", "txt", "--salvage"], &unknown).text(),
        "The gate is locked.\n"
    );
    assert_eq!(scratch.docarc(&["info", &sample("report.rtf"), "--salvage", "--json"]).json()[0]["format"], "rtf");
}

#[test]
fn a_document_that_quotes_binhex_is_no_carrier() {
    let (scratch, quoted) = (Scratch::new(), "(This file must be converted with BinHex 4.0)\n:!!!!!!!!!!!!!!!!!!!!:");
    scratch.write("page.html", format!("<!DOCTYPE html><p>Decode this.<pre>{quoted}</pre>"));
    assert_eq!(scratch.docarc(&["convert", "page.html", "-t", "txt"]).text(), format!("Decode this.\n{quoted}\n"));
    scratch.write("mail", format!("Decode this.\n{quoted}"));
    assert!(scratch.docarc(&["convert", "mail", "-t", "txt"]).stderr.contains("BinHex"));
}
