//! `docarc text`

use crate::support::{DOCARC, Scratch};

#[track_caller]
pub(crate) fn text(arguments: &[&str], input: &str) -> String {
    let arguments = [&["text"], arguments, &["--input-encoding=utf-8"]].concat();
    Scratch::new().run(DOCARC, &arguments, input.as_bytes()).text()
}

#[test]
fn lines_are_wrapped_prefixed_and_spaced() {
    assert_eq!(text(&["wrap", "-w7"], "one two three\r\n"), "one two\r\nthree\r\n");
    assert_eq!(text(&["wrap", "-w4", "--hang", "--no-start=。え"], "あい。うんえ\n"), "あい。\nう\nんえ\n");
    assert_eq!(text(&["unwrap"], "one\n  two\n\n日本\n語\n"), "one two\n\n日本語\n");
    assert_eq!(text(&["prefix", "> "], "a\n\n"), "> a\n> \n");
    assert_eq!(text(&["unprefix", "> "], "> > a\n>\nb\n"), "> a\n\nb\n");
    assert_eq!(text(&["expand", "--tabs=4"], "日\ta\tb\n"), "日  a   b\n");
    assert_eq!(text(&["unexpand", "--tabs=4"], "日  abc d   e\n"), "日\tabc d\te\n");
    assert_eq!(text(&["trim"], "\u{3000}a b\t\n"), "a b\n");
    assert_eq!(text(&["trim", "--end"], " a \n"), " a\n");
}

#[test]
fn lines_are_ordered() {
    assert_eq!(text(&["sort"], "b\nB\na"), "B\na\nb");
    assert_eq!(text(&["sort", "--ignore-case", "--ignore-width"], "c\nＢ\nb\na\n"), "a\nＢ\nb\nc\n");
    assert_eq!(
        text(&["sort", "-nr", "-k2,2", "--field-separator=,"], "a,9\nb,-1.5\nc,１０\n"),
        "c,１０\na,9\nb,-1.5\n"
    );
    assert_eq!(text(&["sort", "--column=2"], "あb\nんa\n"), "んa\nあb\n");
    assert_eq!(text(&["reverse"], "a\nb\n"), "b\na\n");
    assert_eq!(text(&["uniq", "-c"], "a\na\nb\na\n"), "2\ta\n1\tb\n1\ta\n");
}

#[test]
fn formatting_and_notes_go_with_their_text() {
    let scratch = Scratch::new();
    scratch.write("a.rtf", r"{\rtf1 pe{\b ar}{\footnote ripe}\par {\i apple} pie\par}");
    scratch.docarc(&["text", "sort", "a.rtf", "-o", "a.rtf"]).assert_ends(2, "--force");
    scratch.docarc(&["text", "sort", "a.rtf", "-o", "b.docx"]).text();
    let seen = scratch.docarc(&["text", "upper", "b.docx", "-t", "md"]).text();
    assert!(seen.starts_with("*APPLE* PIE\n\nPE**AR**[^1]") && seen.contains("RIPE"), "{seen}");
    assert_eq!(scratch.docarc(&["text", "extract", "-i", "LE P", "a.rtf", "-t", "md"]).text(), "*le* p\n");
}

#[test]
fn garbled_text_is_repaired() {
    assert_eq!(text(&["repair"], "MÃ¼nchen\nnaïve\n"), "München\nnaïve\n");
    assert_eq!(text(&["repair"], "譌･譛ｬ\n"), "日本\n");
    assert_eq!(text(&["repair"], "‚±‚ê‚Í“ú–{Œê‚Ì•¶‚Å‚·\n"), "これは日本語の文です\n");
    assert_eq!(text(&["repair", "--read-as=cp932", "--written-as=macintosh"], "M殤chen\n"), "München\n");
    for sound in ["Ein schöner Tag in München\n", "これは日本語の文です。\n", "Это простой русский текст\n", "plain\n"]
    {
        Scratch::new().run(DOCARC, &["text", "repair"], sound.as_bytes()).assert_ends(1, "no pair");
    }
}

#[test]
fn characters_are_listed() {
    assert_eq!(text(&["codes", "--in=cp932"], "日é\n"), "1:1\tU+65E5\t日\t93 FA\n1:2\tU+00E9\té\n");
    assert_eq!(text(&["unencodable", "cp932"], "日本\n"), "");
    let ran = Scratch::new().run(DOCARC, &["text", "unencodable", "cp932"], "日本\ncafé\n".as_bytes());
    assert_eq!((ran.status, ran.stdout), (1, "2:4\tU+00E9\té\n".into()));
}

#[test]
fn a_missing_dictionary_is_explained() {
    Scratch::new().docarc(&["text", "reading", "--dictionary=nowhere"]).assert_ends(1, "apt install mecab-ipadic");
}

#[test]
fn spelling_takes_a_dictionary_in_its_own_encoding() {
    let scratch = Scratch::new();
    scratch.write("xx.aff", b"SET ISO8859-1\nTRY aeu\n");
    scratch.write("xx.dic", b"2\nHaus\ngr\xfcn\n");
    scratch.write("own.txt", b"\xFF\xFED\0a\0c\0h\0\r\0");
    let spell = |arguments: &[&str], input: &str| {
        scratch.run(DOCARC, &[&["text", "spell", "--input-encoding=utf-8"], arguments].concat(), input.as_bytes())
    };
    assert_eq!(spell(&["-l", "xx.dic", "--words", "own.txt"], "grün Haus Dach").text(), "");
    let found = spell(&["-l", "xx.dic", "--suggest"], "Haus\ngrün Huas");
    assert_eq!((found.status, found.stdout), (1, b"2:6\tHuas\tHaus\n".to_vec()));
    assert!(spell(&["-l", "tlh"], "").stderr.contains("apt install hunspell-"));
}
