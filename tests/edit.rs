//! `docarc edit` in a pseudo-terminal.

use crate::support::{DOCARC, Scratch};
use crate::terminal::Terminal;

#[test]
fn a_letter_is_written_saved_and_the_terminal_put_back() {
    let scratch = Scratch::new();
    let mut terminal = Terminal::edit(&scratch, &[]);
    terminal.send("Dear \x02reader\x02,\r\x1b[200~日本語ｶﾞｷﾞ e\u{301} 👍\rpasted\x1b[201~").wait_for("pasted");
    let screen = terminal.screen();
    assert!(screen.cell(1, 6).unwrap().bold() && !screen.cell(1, 1).unwrap().bold());
    assert!(screen.contents().contains("日本語ｶﾞｷﾞ e\u{301} 👍"));

    // A drag over "Dear", Ctrl-C, and a narrower window.
    terminal
        .send("\x1b[<0;2;2M\x1b[<32;6;2M\x1b[<0;6;2m\x03\x1b[21~")
        .wait_for("Save As")
        .send("\x13")
        .wait_for("untitled.rtf");
    terminal.send("letter\r").wait_for("Saved letter.rtf").resize(10, 12).wait_for("Dear").send("\x11");
    assert!(terminal.finish().contains("\x1b]52;c;RGVhcg==\x07"));
    assert!(!terminal.screen().alternate_screen() && !terminal.screen().bracketed_paste());
    let markdown = scratch.docarc(&["convert", "letter.rtf", "-t", "md"]).text();
    assert!(markdown.starts_with("Dear **reader**,") && markdown.contains("pasted"), "{markdown}");
    assert_eq!(scratch.docarc(&["recover", "--json"]).text(), "[]\n");
}

#[test]
fn a_resized_window_is_laid_out_again() {
    let scratch = Scratch::new();
    scratch.write("a.txt", "one two three four five six seven eight nine ten");
    let terminal = Terminal::edit(&scratch, &["a.txt"]);
    terminal.wait_for("nine ten").resize(30, 8);
    assert!(crate::terminal::wait_until(
        || terminal.screen().rows(0, 30).nth(2).unwrap().trim() == "seven eight nine ten"
    ));
}

#[test]
fn keys_that_come_with_a_resize_or_in_a_flood_all_arrive() {
    let scratch = Scratch::new();
    let terminal = Terminal::edit(&scratch, &[]);
    for round in 0..20 {
        let word = format!("<{round}>");
        terminal.resize(60 + round % 2, 20).send(&format!(" {word}")).wait_for(&word);
    }
    terminal.send(&("word ".repeat(600) + "last")).wait_for("last");
}

#[test]
fn deleted_wide_text_leaves_no_trace() {
    let scratch = Scratch::new();
    let terminal = Terminal::edit(&scratch, &[]);
    terminal.send("aｶﾞｷﾞ日本👍").wait_for("ｶﾞｷﾞ日本👍").send("\x01done").wait_for("done");
    assert!(crate::terminal::wait_until(|| terminal.screen().rows(0, 80).nth(1).unwrap().trim() == "done"));
}

/// A limit on the size of files fails a write as a full disk does.
#[test]
fn a_full_disk_leaves_the_old_file_whole() {
    let (scratch, old) = (Scratch::new(), "a line of the old file\n".repeat(2000));
    scratch.write("a.txt", &old);
    let terminal =
        Terminal::start(scratch.command("sh", &["-c", "trap '' XFSZ; ulimit -f 8; exec \"$0\" edit a.txt", DOCARC]));
    terminal.wait_for("Help").send("x").wait_for("No backup").send("\x13").wait_for("Not saved").wait_for("a.txt •");
    assert_eq!(scratch.read("a.txt"), old);
    assert!(!scratch.names_in("").iter().any(|name| name.ends_with(".part")));
}

#[test]
fn a_killed_holder_frees_its_file() {
    let scratch = Scratch::new();
    scratch.write("a.txt", "text");
    let mut first = Terminal::edit(&scratch, &["a.txt"]);
    let second = Terminal::edit(&scratch, &["a.txt"]);
    second.wait_for("read-only: held by");
    first.kill();
    second.wait_for("You can edit it now").send("more ").wait_for("more text");
}

#[test]
fn without_a_terminal_it_says_so() {
    Scratch::new().docarc(&["edit"]).assert_ends(2, "needs a terminal");
}
