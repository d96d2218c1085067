//! Finding, replacing, lists of results, and interrupts.

use std::fs;

use super::User;
use crate::{Input, Invocation, Mouse};

const EXPRESSION: (&str, &str) = ("regex", "yes");

#[test]
fn expressions_find_and_replace() {
    let mut user = User::plain("ab 12\n\ncd 345");
    assert_eq!(user.call("find-next", &[("text", r"(?<=d )\d+"), EXPRESSION]).selected(), ["345"]);
    assert_eq!(user.call("find-previous", &[("text", r"\d+"), EXPRESSION]).selected(), ["12"]);
    assert_eq!(user.call("replace-next", &[("with", r"<\0>\n")]).content(), "ab <12>\n\n\ncd 345");
    assert_eq!(user.selected(), ["345"]);
    user.call("replace-all", &[("text", r"^(?<word>\w+) (.*)"), ("with", r"\2=\k<word>"), EXPRESSION]);
    assert_eq!(user.content(), "<12>=ab\n\n\n345=cd");
    assert_eq!(user.keys("<Ctrl-Z><Ctrl-Z>").content(), "ab 12\n\ncd 345");
    assert!(user.refusal("find-next", &[("text", "(a"), EXPRESSION]).contains("malformed"));
}

#[test]
fn empty_matches_do_not_hold_the_search_up() {
    let mut user = User::plain("a\n\nb");
    assert_eq!(user.call("find-next", &[("text", "^"), EXPRESSION]).outline(), "a\n|\nb");
    assert_eq!(user.keys("<F3>").outline(), "a\n\n|b");
    assert_eq!(user.keys("<F3>").sees("Continued from the start").outline(), "|a\n\nb");
    assert_eq!(user.keys("<Shift-F3>").outline(), "a\n\n|b");
}

#[test]
fn replacing_keeps_looks_and_its_bounds() {
    let mut user = User::new();
    user.keys("red <Ctrl-B>apple<Ctrl-B>, Red apples");
    user.call("replace-all", &[("text", "red apple"), ("with", "green pear"), ("words", "yes")]);
    assert_eq!(user.outline(), "green *pear*, Red apples|");
    user.keys("<Ctrl-Shift-Left>").call("replace-all", &[("text", "e"), ("with", "EE"), ("in", "selection")]);
    assert_eq!((user.content().as_str(), user.selected()), ("green pear, Red applEEs", vec!["applEEs".to_owned()]));

    fs::write(user.path("list.tsv"), "green\tblue\nblue\tdark blue\n").unwrap();
    let list = user.path("list.tsv").display().to_string();
    assert_eq!(user.call("replace-list", &[("path", &list)]).content(), "dark blue pear, Red applEEs");
    assert_eq!(user.keys("<Ctrl-Z>").content(), "green pear, Red applEEs");
}

#[test]
fn results_jump_and_follow_edits() {
    let mut user = User::plain("one cat\ndog\ntwo cat cat");
    user.keys("<Ctrl-F>cat<Alt-L>").sees("1 of 3: cat").sees("3  two cat cat");
    assert_eq!(user.keys("<Down><Down><Up><Enter>X").content(), "one cat\ndog\ntwo X cat");
    assert_eq!(user.keys("<Enter><F9>").outline(), "one cat\ndog\ntwo X\n cat|");
    assert_eq!(user.selected(), ["cat"]);
    user.draw(80, 24);
    user.handle(Input::Mouse(Mouse::Press, 9, 20));
    assert_eq!(user.outline(), "one cat|\ndog\ntwo X\n cat");
    assert!(user.keys("<Esc><Esc>").results.is_none());
}

#[test]
fn notes_are_searched_and_changed_too() {
    let mut user = User::new();
    user.keys("text").call("note", &[("text", "a cat")]).call("find-all", &[("text", "cat")]).sees("note: cat");
    assert_eq!(user.keys("<Enter>").selected(), ["\u{fffc}"]);
    user.call("replace-all", &[("text", "t"), ("with", "p")]).sees("Replaced 3.").keys("<End>").sees("Note: a cap");
    user.keys("<Ctrl-Z>").sees("Note: a cat").sees("text[note]");
}

#[test]
fn folders_and_open_documents_are_searched_as_they_are() {
    let mut user = User::new();
    fs::create_dir_all(user.path("in/deep")).unwrap();
    fs::write(user.path("in/a.txt"), "no\n").unwrap();
    fs::write(user.path("in/b.rtf"), r"{\rtf1 first\par red {\b apple}\par}").unwrap();
    fs::write(user.path("in/deep/c.txt"), "red apple\n").unwrap();
    fs::write(user.path("in/d.bin"), [0, 1, 2, 0, 0, 0xff, 0, 3]).unwrap();
    user.launch(&["in/a.txt"]);
    user.keys("red apple ")
        .call("find-in-files", &[("text", "red apple")])
        .sees("1 of 3")
        .sees("a.txt:1")
        .sees("c.txt:1");
    assert_eq!((user.keys("<Down>").buffers.len(), user.keys("<Enter>").buffer().name.as_str()), (1, "b.rtf"));
    assert_eq!(user.selected(), ["red apple"]);
    assert_eq!(user.keys("<Alt-B>").buffer().name, "a.txt");
    user.call("find-all", &[("text", "apple"), ("in", "open")]).sees("1 of 2");
    user.call("find-in-files", &[("text", "apple"), ("include", "*.txt"), ("exclude", "deep")]).sees("1 of 1");

    user.call("replace-in-files", &[("text", "red apple"), ("with", "green pear")]).sees("Replaced 3 in 3 documents");
    assert!(user.keys("<F8>").outline().contains("green *pear*"));
    assert_eq!(user.file("in/deep/c.txt"), "red apple\n");
}

#[test]
fn matches_are_extracted_with_their_looks() {
    let mut user = User::new();
    user.keys("a1 <Ctrl-B>b2").call("extract", &[("text", r"\w\d"), EXPRESSION]);
    assert_eq!(user.outline(), "|a1\n*b2*");
    assert!(user.buffer().is_modified());
}

#[test]
fn a_runaway_expression_is_interrupted_and_loses_nothing() {
    // The first line matches at once. The others would take minutes in all.
    let original = format!("aab\n{}", format!("{}c\n", "a".repeat(19)).repeat(50_000));
    let mut user = User::plain(&original);
    user.keys("<Down>");
    for name in ["replace-all", "find-next", "find-all", "find-and-select", "show-matching", "extract", "find-in-files"]
    {
        let interrupt = user.interrupt();
        let raiser = std::thread::spawn(move || {
            std::thread::sleep(std::time::Duration::from_millis(30));
            interrupt.raise();
        });
        let call = Invocation::new(name).with("text", r"^(a+)+\1b").with("regex", "yes").with("with", "x");
        assert_eq!(user.run(&call).unwrap_err().to_string(), "Interrupted.", "{name}");
        raiser.join().unwrap();
        assert!(user.interrupt().lower() && !user.buffer().is_modified() && user.buffers.len() == 1);
    }
    user.interrupt().raise();
    for name in ["sort", "upper", "unwrap"] {
        assert_eq!(user.refusal(name, &[]), "Interrupted.");
    }
    assert_eq!(user.content(), original);
}

#[test]
fn a_missing_replacement_deletes_nothing() {
    let mut user = User::plain("a b a");
    user.call("find-next", &[("text", "a")]);
    for (name, arguments) in [("replace-all", &[][..]), ("replace-next", &[]), ("replace-all", &[("text", "b")])] {
        assert!(user.refusal(name, arguments).contains("is missing"), "{name}");
    }
    assert_eq!(user.call("replace-all", &[("text", "a"), ("with", "")]).content(), " b ");
}
