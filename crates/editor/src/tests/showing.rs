use super::User;
use crate::{Color, Input, Mouse};

fn body(user: &mut User, width: usize, height: usize) -> String {
    let screen = user.draw(width, height + 3).text();
    screen.lines().skip(1).take(height).collect::<Vec<_>>().join("\n")
}

fn click(user: &mut User, actions: &[(Mouse, usize, usize)]) {
    for &(action, x, y) in actions {
        user.draw(80, 24);
        user.handle(Input::Mouse(action, x, y));
    }
}

#[test]
fn lines_wrap_align_and_hang() {
    let mut user = User::new();
    user.keys(
        "<Alt-C>mid<Enter><Alt-R>end<Enter><Alt-L><Alt-7>one two three<Enter><Tab>in<Enter><Enter>two<Enter><Enter>",
    );
    let expected = "       mid\n               end\n   1. one two\n      three\n         a. in\n   2. two\n";
    assert_eq!(body(&mut user, 19, 7), expected);
}

#[test]
fn japanese_wraps_by_width_and_keeps_stops_off_the_line_start() {
    let mut user = User::new();
    assert_eq!(body(user.keys("吾輩は猫だ。名前"), 11, 2), "吾輩は猫\nだ。名前");
    assert_eq!(user.draw(11, 5).cursor, Some((8, 2)));
    assert_eq!(user.keys("<Enter>ｶﾞ👩‍👩‍👧e\u{301}").draw(11, 7).cursor, Some((5, 3)));
}

#[test]
fn merged_cells_share_their_borders() {
    let html = "<table><tr><td rowspan=2>a<td colspan=2>b<tr><td>c<td>d</table>";
    let expected =
        "┌─────┬───────────┐\n│ a   │ b         │\n│     ├─────┬─────┤\n│     │ c   │ d   │\n└─────┴─────┴─────┘";
    assert_eq!(body(&mut User::editing("a.html", html), 19, 5), expected);
}

#[test]
fn control_characters_never_reach_the_screen() {
    let mut user = User::new();
    user.handle(Input::Paste("\u{1b}[2J\u{9b}\u{202e}".into()));
    assert_eq!(body(&mut user, 19, 1), "␛[2J\u{fffd}◌");
}

#[test]
fn styles_show_and_menus_mirror_them() {
    let mut user = User::new();
    user.keys("<Ctrl-B><Alt-I>").call("color", &[("color", "#ff0000")]).keys("x");
    let screen = user.draw(80, 24);
    let look = screen.rows().nth(1).unwrap()[1].1;
    assert!(look.bold && look.italic && !look.underline && look.color == Some(Color::from_rgb(0xff0000)));
    user.keys("<F10><Right><Right>")
        .sees("✓ Bold")
        .sees("  Underline")
        .keys("<Enter><Alt-O>")
        .sees("  Bold")
        .sees("✓ Italic");
}

#[test]
fn the_mouse_places_selects_and_chooses() {
    let mut user = User::new();
    user.keys("one 日本 three");
    click(&mut user, &[(Mouse::Press, 5, 1), (Mouse::Drag, 9, 1), (Mouse::Release, 9, 1)]);
    click(&mut user, &[(Mouse::Press, 14, 0), (Mouse::Release, 14, 0), (Mouse::Press, 16, 2), (Mouse::Release, 16, 2)]);
    click(&mut user, &[(Mouse::Press, 12, 1), (Mouse::Release, 12, 1), (Mouse::Press, 12, 1), (Mouse::Release, 12, 1)]);
    assert_eq!(user.keys("3").outline(), "one *日本* 3|");
}

#[test]
fn a_dialog_blocks_only_its_document() {
    let mut user = User::new();
    user.keys("a<Ctrl-W>").sees("Save the changes to untitled?").keys("<Ctrl-B>").sees("Answer the dialog first");
    user.keys("<Ctrl-N>b").sees("untitled 2 •").keys("<Alt-W>").sees("✓ untitled 2 •").keys("<Esc>");
    assert_eq!(user.outline(), "b|");
    user.keys("<F7>").sees("Save the changes to untitled?").keys("d").sees("untitled 2 •");
    assert_eq!(user.buffers.len(), 1);
}

#[test]
fn text_that_a_dialog_pushed_up_comes_back() {
    let mut user = User::editing("a.txt", "first".to_owned() + &"\n".repeat(19));
    assert!(!user.keys("<Ctrl-End><Ctrl-F>").draw(80, 24).text().contains("first"));
    user.keys("<Esc>").sees("first");
}

#[test]
fn another_pane_follows_edits() {
    let mut user = User::new();
    user.keys("ab<Left>").call("split-below", &[]).keys("<Home>x<Enter>y<F6>");
    assert_eq!(user.outline(), "x\nya|b");
}

#[test]
fn a_very_long_line_is_shown_in_stretches() {
    let mut user = User::editing("a.txt", "word ".repeat(20_000) + "last");
    user.keys("<Ctrl-End>").sees("last").keys("<Ctrl-Home>");
    for _ in 0..12 {
        let before = user.view().cursor().offset;
        assert!(user.keys("<PageDown>").view().cursor().offset > before);
        assert!(user.draw(80, 24).cursor.is_some());
    }
    assert!(user.view().cursor().offset > 17_000);
}
