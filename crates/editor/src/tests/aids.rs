//! Bookmarks, jumps, typing aids, what a pane shows, and the candidates panel.

use std::fs;

use docarc_model::Color;

use super::{User, project_file};
use crate::stored::Recent;
use crate::{Input, Look, Mouse};

fn look(user: &mut User, x: usize, y: usize) -> Look {
    user.draw(80, 24).rows().nth(y).unwrap()[x].1
}

fn drag(user: &mut User, from: (usize, usize), to: (usize, usize)) {
    user.draw(80, 24);
    user.handle(Input::Mouse(Mouse::Press, from.0, from.1));
    user.handle(Input::Mouse(Mouse::Release, to.0, to.1));
}

fn with_dictionary(user: &mut User) {
    fs::write(user.path("xx.aff"), "SET UTF-8\nTRY abct\n").unwrap();
    fs::write(user.path("xx.dic"), "3\nthe\ncat\nsat\n").unwrap();
    let path = user.path("xx.dic").display().to_string();
    user.call("spelling-language", &[("language", &path)]);
}

#[test]
fn bookmarks_nest_follow_edits_and_are_saved() {
    let mut user = User::new();
    user.keys("part<Enter>one two<Ctrl-Shift-Left><Alt-Shift-M><Enter><Ctrl-Home><Alt-Shift-M><Enter>");
    user.call("change-bookmark", &[("name", "two"), ("parent", "part")]).call("link", &[("address", "#part")]);
    assert!(user.refusal("change-bookmark", &[("name", "part"), ("parent", "two")]).contains("under itself"));
    user.call("change-bookmark", &[("name", "part"), ("new-name", "whole")]).sees("Link: #whole");
    user.keys("<Enter><Enter><Alt-'>").sees(" whole").sees("   two").sees("line 4").keys("tw<Enter>");
    assert_eq!(user.sees("▸one two").selected(), ["two"]);
    assert_eq!(user.keys("<F2>").sees("Bookmark: whole").keys("<Alt-B>").selected(), ["two"]);

    let saved = |user: &mut User| {
        let bookmarks = user.buffer_mut().text.export(|document| document.bookmarks.clone());
        bookmarks.into_iter().map(|mark| (mark.name, mark.parent.map(|parent| parent.index()))).collect::<Vec<_>>()
    };
    assert_eq!(saved(&mut user), [("whole".into(), None), ("two".into(), Some(0))]);
    assert_eq!(saved(user.call("remove-bookmark", &[("name", "whole")])), [("two".into(), None)]);
    assert_eq!(saved(user.keys("<Ctrl-Z>")).len(), 2);
}

#[test]
fn the_way_back_follows_edits_and_reopens_files() {
    let mut user = User::plain("one\ntwo\nthree");
    user.keys("<Down><Right><Ctrl-Home>new<Enter><Ctrl-End><Alt-B><Alt-B>");
    assert_eq!(user.outline(), "new\none\nt|wo\nthree");
    assert_eq!(user.keys("<Alt-Shift-B>").outline(), "new\n|one\ntwo\nthree");
    assert_eq!(user.keys("<Down><Ctrl-End><Ctrl-S><Ctrl-W><Alt-B>").outline(), "new\none\n|two\nthree");
}

#[test]
fn brackets_pair_across_lines() {
    let mut user = User::plain("f(a[1],\n「(b)」)");
    assert!(look(user.keys("<Right>"), 8, 2).background.is_some());
    assert_eq!(user.keys("<Alt-]>").outline(), "f(a[1],\n「(b)」|)");
    assert_eq!(user.keys("<Left><Left><Alt-}>").selected(), ["b"]);
    assert_eq!(user.keys("<Alt-}>").selected(), ["(b)"]);
    assert_eq!(user.keys("<Alt-}><Alt-}>").selected(), ["a[1],\n「(b)」"]);
}

#[test]
fn typing_indents_overwrites_and_stamps() {
    let mut user = User::plain("");
    assert_eq!(user.call("auto-indent", &[("on", "yes")]).keys("\t a<Enter><Enter>b").content(), "\t a\n\n\t b");
    let mut user = User::plain("日b\tc");
    assert_eq!(user.keys("<Alt-Shift-I>123").sees("overwrite").content(), "123\tc");
    assert_eq!(user.keys("<Ctrl-Z>").content(), "日b\tc");
    let stamp = User::plain("").call("date-stamp", &[]).keys("1").content();
    assert!(stamp.parse::<jiff::civil::Date>().is_ok(), "{stamp}");
    assert!(user.refusal("date-stamp", &[("format", "%")]).contains("no format"));
}

#[test]
fn templates_are_filled_in_and_left_alone() {
    let mut user = User::new();
    user.keys("<Ctrl-B>To {{cursor}}.<Ctrl-B><Enter>{{time}}").call("save-as-template", &[("name", "memo")]);
    for _ in 0..2 {
        let outline = user.call("new-from-template", &[("name", "memo")]).outline();
        assert!(outline.starts_with("*To |.*\n") && outline.contains(':') && user.buffer().file.is_none(), "{outline}");
    }
}

#[test]
fn recent_files_outlive_the_editor() {
    let mut user = User::plain("kept");
    user.keys("<Ctrl-Q>");
    let mut user = user.restart(&[]);
    assert_eq!(user.keys("<Alt-Shift-O>").sees("a.txt").keys("<Enter>").content(), "kept");
    fs::copy(project_file("corpus/frozen-recent-files"), user.state.recent_files()).unwrap();
    assert_eq!(Recent::list(&user.state), ["/nowhere/日本.rtf", "/nowhere/older.txt"].map(std::path::PathBuf::from));
}

#[test]
fn what_is_invisible_can_be_shown() {
    let mut user = User::plain("");
    user.keys("a b\tc\u{3000}\u{1}\u{200b}").call("tab-width", &[("columns", "5")]).sees("a b  c\u{3000}␁◌");
    user.call("invisibles", &[]).call("control-characters", &[]).sees("a·b→ c□ ^A<200B>¶");
}

#[test]
fn counts_are_live() {
    let mut user = User::plain("one two\nthree");
    user.call("live-counts", &[]).sees("3 words, 13 chars").keys("a <Enter>").sees("4 words, 16 chars");
    user.keys("<Shift-End>").sees("2/4 words, 7/16 chars").keys("<Ctrl-A><Delete>").sees("0 words, 0 chars");
}

#[test]
fn the_ruler_is_edited_with_the_mouse() {
    let mut user = User::new();
    user.call("ruler", &[]).keys("a\t12");
    drag(&mut user, (21, 1), (21, 1));
    user.sees("─L─").sees(&format!(" a{}12", " ".repeat(19)));
    (0..2).for_each(|_| drag(&mut user, (21, 1), (21, 1)));
    drag(&mut user, (21, 1), (11, 1));
    user.sees(&format!(" a{}12", " ".repeat(7))).call("tab-stops", &[]).sees("60 right").keys("<Esc>");
    drag(&mut user, (11, 1), (11, 5));
    drag(&mut user, (1, 1), (4, 1));
    user.sees("───▲──┴").sees("    a  12");
    user.call("tab-stops", &[("stops", "144 decimal dots, 72")]).call("tab-stops", &[]).sees("72, 144 decimal dots");
}

#[test]
fn ruby_is_added_shown_changed_and_removed() {
    let mut user = User::new();
    user.keys("東<Ctrl-B>京<Ctrl-B>へ<Left><Shift-Home>")
        .call("ruby", &[("text", "とうきょう")])
        .sees("東京《とうきょう》へ");
    user.keys("<Right>都<Left><Left>")
        .call("ruby", &[])
        .sees("Reading とうきょう")
        .keys("トーキョー<Enter>")
        .sees("東京《トーキョー》都へ");
    user.call("show-ruby", &[("on", "no")])
        .sees("東京都へ")
        .call("show-ruby", &[])
        .call("remove-ruby", &[])
        .sees("東京都へ");
}

#[test]
fn syntax_is_coloured_from_the_lines_above() {
    let colours = |user: &mut User| {
        user.draw(80, 24);
        while user.is_busy() {
            std::thread::sleep(std::time::Duration::from_millis(5));
            user.draw(80, 24);
        }
        [1, 2].map(|x| look(user, x, 2).color)
    };
    let mut user = User::editing("a.json", "[\n1,\n]");
    assert_eq!(colours(&mut user), [Some(Color::from_rgb(0xd0782c)), None]);
    assert_eq!(colours(user.keys("/*")), [Some(Color::from_rgb(0x808a94)); 2]);
    assert_eq!(colours(user.call("syntax-colors", &[])), [None; 2]);
}

#[test]
fn spelling_is_marked_corrected_and_learned() {
    let mut user = User::plain("the cta sta\nzzz");
    assert!(user.refusal("spelling-language", &[("language", "tlh")]).contains("apt install hunspell-"));
    with_dictionary(&mut user);
    user.call("check-spelling", &[]);
    assert_eq!([1, 5, 9].map(|x| look(&mut user, x, 1).underline), [false, true, true]);
    user.call("list-misspellings", &[]).sees("1 of 3").keys("<Esc>");
    assert_eq!(user.keys("<Alt-;>").sees("1 cat").keys("1").outline(), "the cat| sta\nzzz");
    user.keys("<Alt-;><Esc><Alt-;>").sees("2 (learn)").keys("2<Ctrl-S>");
    let mut user = user.restart(&["a.txt"]);
    with_dictionary(&mut user);
    user.call("list-misspellings", &[]).sees("1 of 1").call("forget-word", &[("word", "zzz")]);
    user.keys("<Esc><Esc>").call("list-misspellings", &[]).sees("1 of 2");
}

#[test]
fn words_are_completed_in_every_layout() {
    let words: String = (10..40).map(|number| format!("word{number} ")).collect();
    let mut user = User::plain(&format!("{words}worm 東京都\n"));
    assert_eq!(
        user.keys("<Ctrl-End>東<Alt-/><Enter> wo<Alt-/><Right>")
            .sees("1 word19")
            .sees("a.txt, line 1")
            .keys("2")
            .last_line(),
        "東京都 word20"
    );
    assert_eq!(user.keys(" wo<Alt-/>rm").sees("worm").last_line(), "東京都 word20 worm");
    user.call("candidates-layout", &[("layout", "grid"), ("keys", "asd")]).keys("<Enter>word1<Alt-/><Down>");
    user.sees("   word10    word11    word12").sees(" a word13  s word14  d word15");
    assert_eq!(user.keys("d").last_line(), "word15");
    user.call("candidates-layout", &[("layout", "row")]).keys(" word2<Alt-/><PageDown>").sees("4/10");
}

#[test]
fn the_panel_stays_on_the_screen() {
    let mut user = User::plain(&format!("{}{}", "\n".repeat(40), "x".repeat(70)));
    user.keys("<Ctrl-End>").call("change-encoding", &[]);
    for (width, height) in
        [0, 1, 4, 12, 40, 80].into_iter().flat_map(|width| [0, 1, 2, 3, 4, 9, 24].map(|height| (width, height)))
    {
        for _ in 0..3 {
            let screen = user.keys("<Shift-Tab><Down>").draw(width, height).text();
            assert!(width < 12 || height < 9 || (screen.contains('┌') && screen.contains('┘')), "{screen}");
        }
    }
}

#[test]
fn encodings_are_offered_with_what_they_would_do() {
    let mut user = User::plain("é日");
    user.call("change-encoding", &[]).sees("Present. Holds every character").keys("windows1252").sees("Lacks 1: 日");
    user.keys("<Esc>").call("change-encoding", &[]).keys("utf16le<Enter>").sees("UTF-16LE LF");
    assert!(user.refusal("reread", &[("encoding", "latin1")]).contains("unsaved"));
    user.keys("<Ctrl-Z>").call("reread", &[]).keys("windows1252").sees("Ã©").keys("<Enter>");
    assert!(user.content().starts_with("Ã©"));
}

#[test]
fn the_word_list_is_read_and_kept_as_it_was_saved() {
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    let mut user = User::plain("zzz");
    fs::write(user.path("words.txt"), utf16("\u{feff}zzz\r\n")).unwrap();
    let folder = user.path("");
    user.configure(folder);
    with_dictionary(&mut user);
    user.call("list-misspellings", &[]).sees("knows every word").call("learn-word", &[("word", "yyy")]);
    assert_eq!(fs::read(user.path("words.txt")).unwrap(), utf16("\u{feff}zzz\r\nyyy\r\n"));
}
