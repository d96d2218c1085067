//! The text tools, several selections, and working on a part of a document.

use super::User;
use crate::{Input, Mouse};

#[test]
fn each_tool_is_one_step() {
    type Arguments = &'static [(&'static str, &'static str)];
    let cases: &[(&str, Arguments, &str, &str)] = &[
        ("hard-wrap", &[("width", "7")], "one two three\n", "one two\nthree\n"),
        ("hard-wrap", &[("width", "6"), ("hang", "yes")], "あいう。えお", "あいう。\nえお"),
        ("hard-wrap", &[("width", "6"), ("rules", "strict")], "あいきゃく", "あい\nきゃく"),
        ("unwrap", &[], "one\n  two\n\n日本\n語\n", "one two\n\n日本語\n"),
        ("prefix", &[("text", "> ")], "a\n\nb\n", "> a\n> \n> b\n"),
        ("unprefix", &[("text", "> ")], "> a\n>\n", "a\n\n"),
        ("sort", &[], "b\nc\na\n", "a\nb\nc\n"),
        (
            "sort",
            &[("key", "2"), ("separator", ","), ("numeric", "yes"), ("descending", "yes")],
            "a,9\nb,10",
            "b,10\na,9",
        ),
        ("reverse", &[], "a\nb\n", "b\na\n"),
        ("uniq", &[], "a\na\nb", "a\nb"),
        ("count-duplicates", &[], "a\na\nb", "2\ta\n1\tb"),
        ("expand", &[("tabs", "4")], "日\ta", "日  a"),
        ("unexpand", &[], "        a", "\ta"),
        ("trim", &[], " a \n\tb", "a\nb"),
        ("shift-right", &[("columns", "2")], "a\nb", "  a\nb"),
        ("shift-left", &[("columns", "2")], "\ta", "      a"),
        ("shift-left", &[], "\t\ta", "\ta"),
        ("upper", &[], "straße", "STRASSE"),
        ("capitalize", &[], "a TALE", "A Tale"),
        ("half-width", &[("digits", "yes")], "Ａ１", "Ａ1"),
        ("full-width", &[("digits", "no")], "A1", "Ａ1"),
        ("katakana", &[], "かな", "カナ"),
        ("repair", &[], "MÃ¼nchen", "München"),
    ];
    for (name, arguments, before, after) in cases {
        let mut user = User::plain(before);
        assert_eq!(user.call(name, arguments).content(), *after, "{name}");
        assert_eq!(user.keys("<Ctrl-Z>").content(), *before, "{name}");
    }
}

#[test]
fn tools_keep_to_the_selection_and_keep_looks() {
    let mut user = User::new();
    user.keys("z<Enter>c <Ctrl-B>bé<Ctrl-B><Enter>a<Enter>0<Up><End><Shift-Up><Shift-Home>");
    assert_eq!(user.call("sort", &[]).outline(), "z\n|a\nc *bé*\n0");
    assert_eq!(user.call("upper", &[]).selected(), ["A\nC BÉ"]);
    user.keys("<Esc>")
        .call("find-and-select", &[("text", "[zÉ]"), ("regex", "yes")])
        .call("full-width", &[])
        .call("lower", &[]);
    assert_eq!(user.outline(), "ｚ|\nA\nC *Bé*|\n0");
    let mut user = User::plain("b one two\na");
    assert_eq!(user.keys("<End><Left>").call("hard-wrap", &[("width", "5")]).outline(), "b one\ntw|o\na");
}

#[test]
fn characters_are_told_and_listed() {
    let mut user = User::plain("é日\n€");
    user.call("codes", &[]).sees("é  U+00E9  UTF-8 C3 A9");
    user.call("unencodable", &[("encoding", "latin9")]).sees("1 of 1").sees("U+65E5");
    assert_eq!(user.keys("<Enter>").selected(), ["日"]);
    assert!(user.refusal("reading", &[("dictionary", "nowhere")]).contains("apt install mecab-ipadic"));
}

#[test]
#[ignore = "needs mecab-ipadic"]
fn kanji_get_their_readings() {
    let mut user = User::new();
    user.keys("山へ行く").call("ruby-from-dictionary", &[]).sees("山《やま》へ行《い》く");
    assert_eq!(user.keys("<Ctrl-Z>").call("reading", &[]).content(), "やまへいく");
}

#[test]
fn find_and_select_has_four_ways() {
    for (what, left) in
        [("matches", "a b\nc\n\n"), ("the rest", "11\n\n2\n"), ("lines", "c\n"), ("other lines", "a1 b1\n2\n")]
    {
        let mut user = User::plain("a1 b1\nc\n2\n");
        user.call("find-and-select", &[("text", r"\d"), ("regex", "yes"), ("what", what)]);
        assert_eq!(user.keys("<Ctrl-X>").content(), left, "{what}");
        assert!(what != "lines" || user.take_copied().unwrap() == "a1 b1\n2\n");
    }
    let mut user = User::plain(&"a".repeat(10_001));
    assert!(user.refusal("find-and-select", &[("text", "a")]).contains("10,000"));
}

#[test]
fn keys_make_several_selections() {
    for (before, keys, after) in [
        ("cat dog cat cat", "<Ctrl-D><Ctrl-D>ox", "ox| dog ox| cat"),
        ("aa", "<Shift-Right><Ctrl-D>xy", "xy|xy|"),
        ("abc\nd\nefg", "<Right><Right><Alt-Down><Alt-Down>-<Esc>+", "ab-c\nd-\nef-+|g"),
        ("abc\nd\nefg", "<Right><Alt-Shift-Down><Alt-Shift-Down><Shift-Right><Delete>", "a|c\nd|\ne|g"),
        ("abc\ndef", "<Right><Alt-Z><Shift-Down><Shift-Right><Ctrl-X><End><Ctrl-V>", "acb|\ndfe|"),
        ("a\nb\n", "<Ctrl-A><Alt-Shift-L><End>;", "a;|\nb;|\n"),
        ("ab\ncd", "<Alt-Down><Right><Enter><Backspace><Backspace>", "|b\n|d"),
    ] {
        assert_eq!(User::plain(before).keys(keys).outline(), after, "{keys}");
    }
    let mut user = User::plain("abc\nd");
    assert_eq!(
        user.keys("<Right><Right>").call("paste-rectangle", &[("text", "1\n22\n3")]).content(),
        "ab1 c\nd 22\n  3"
    );
}

#[test]
fn the_mouse_makes_them_with_alt() {
    let mut user = User::plain("abcd\n日本\nefgh");
    user.draw(80, 24);
    user.hold_alt(true);
    for (action, x, y) in [(Mouse::Press, 3, 1), (Mouse::Drag, 5, 3), (Mouse::Release, 5, 3)] {
        user.handle(Input::Mouse(action, x, y));
    }
    assert_eq!(user.selected(), ["cd", "本", "gh"]);
    user.handle(Input::Mouse(Mouse::Press, 1, 1));
    assert_eq!(user.sees("4 selections").keys("x").content(), "xabx\n日x\nefx");
}

#[test]
fn narrowing_hides_and_spares_the_rest() {
    let mut user = User::plain("z\nc\nb\na");
    user.keys("<Down><Shift-Down><Shift-End><Alt-Shift-N>").sees("2 of 4 lines");
    assert_eq!(user.draw(20, 6).text().lines().skip(1).take(3).collect::<Vec<_>>(), [" 2 c", " 3 b", ""]);
    assert_eq!(user.keys("<Backspace><Up>").call("sort", &[]).content(), "z\nb\nc\na");
    assert_eq!(user.keys("<Ctrl-A>x<Enter>y<Delete><Down>").sees("2 of 4 lines").content(), "z\nx\ny\na");
    assert!(user.refusal("find-next", &[("text", "z")]).contains("not found"));
    assert_eq!(user.keys("<Ctrl-S>").file("a.txt"), "z\nx\ny\na");
    assert_eq!(user.call("widen-undoing", &[]).sees("z\n c").content(), "z\nc\nb\na");
}

#[test]
fn only_matching_lines_are_shown_and_edited() {
    let mut user = User::plain("c1\nx\nb1\ny\na1\nz");
    user.call("show-matching", &[("text", "1")]).sees("1 c1\n 3 b1\n 5 a1\n");
    assert_eq!(user.call("sort", &[]).call("upper", &[]).content(), "A1\nx\nB1\ny\nC1\nz");
    assert_eq!(user.keys("<Right><Shift-Down><Shift-Down><Ctrl-X>").content(), "A\nx\ny\n1\nz");
    assert_eq!(user.take_copied().unwrap(), "1\nB1\nC");
    user.keys("<Ctrl-Z>").sees("1 A1\n 3 B1\n 5 C1\n");
    user.keys("<Esc>")
        .call("hide-lines", &[])
        .sees("2 of 6 lines")
        .keys("<Alt-Shift-W>")
        .call("show-matching", &[("text", "1"), ("invert", "yes")])
        .sees("2 x\n 4 y\n 6 z");
    user.call("go-to-line", &[("line", "3")]).sees("2 x\n 3 B1\n 4 y");
}

#[test]
fn text_outside_the_columns_stays_in_place() {
    let mut user = User::plain("aa aa   aa\naa aa\na");
    user.call("confine-columns", &[("first", "4"), ("last", "8")]);
    assert_eq!(user.call("replace-all", &[("text", "aa"), ("with", "bcd")]).content(), "aa bcd  aa\naa bcd\na");
    assert_eq!(user.call("upper", &[]).keys("<Right><Right><Right><Delete>").content(), "aa CD   aa\naa BCD\na");
    assert_eq!(user.keys("1234").sees("no room before column 9").content(), "aa 123CDaa\naa BCD\na");
    for keys in ["<Home>x", "<End><Backspace>", "<Enter>", "<Ctrl-End>x", "<Home><Backspace>"] {
        assert_eq!(user.keys(keys).sees("confined to columns 4 to 8").content(), "aa 123CDaa\naa BCD\na", "{keys}");
    }
    assert_eq!(user.keys("<Ctrl-A><Delete>").content(), "aa      aa\naa \na");
    assert_eq!(user.call("confine-columns", &[("first", "")]).keys("<Ctrl-A>x").content(), "x");
}
