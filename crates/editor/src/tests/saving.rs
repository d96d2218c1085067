use std::fs;
use std::rc::Rc;

use super::{User, project_file};

#[test]
fn text_keeps_its_encoding_and_line_ends() {
    for (before, keys, after) in [
        (&b"a\r\nb\r\n"[..], "x<Enter>", &b"x\r\na\r\nb\r\n"[..]),
        (b"a", "<End>b", b"ab"),
        (b"a", "<End><Enter>", b"a\n"),
        (b"a\n", "<End><Delete>", b"a"),
        (b"", "a<Enter>", b"a\n"),
        (b"a\n", "<Ctrl-A><Delete>", b""),
        (b"\xff\xfea\0", "é", b"\xff\xfe\xe9\0a\0"),
    ] {
        let mut user = User::editing("a.txt", before);
        user.keys(keys).keys("<Ctrl-S>").sees("Saved a.txt");
        assert_eq!(fs::read(user.path("a.txt")).unwrap(), after, "{keys}");
    }
}

#[test]
fn undo_goes_past_a_save() {
    let mut user = User::editing("a.txt", "a");
    user.keys("b<Ctrl-S>c<Ctrl-Z>");
    assert!(!user.buffer().is_modified());
    user.keys("<Ctrl-Z>").sees("a.txt •").keys("<Ctrl-S>");
    assert_eq!(user.file("a.txt"), "a");
}

#[test]
fn an_unedited_document_is_not_rewritten() {
    let source = r"{\rtf1 spelled {\*\odd way}}";
    let mut user = User::editing("a.rtf", source);
    user.keys("x<Ctrl-Z><Ctrl-S>").sees("no changes").keys("<Alt-S><Enter>").sees("no changes");
    assert_eq!(user.file("a.rtf"), source);
}

#[test]
fn every_loss_is_shown_first() {
    let mut user = User::editing("a.rtf", r"{\rtf1\b cut off");
    user.keys("x<Ctrl-S>")
        .sees("not read from the file")
        .keys("o<Ctrl-A>a.txt<Enter>")
        .sees("all formatting, which TXT cannot hold");
    assert!(!user.path("a.txt").exists() && !user.file("a.rtf").contains('x'));
    user.keys("s").sees("Saved a.txt").keys("y<Ctrl-S>").sees("Saved a.txt");
    assert_eq!(user.file("a.txt"), "xycut off\n");
}

#[test]
fn a_carrier_is_not_replaced_by_its_content_unasked() {
    let entry = [1_u32, 38, 4].map(u32::to_be_bytes).concat();
    let apple_single = [&[0, 5, 0x16, 0, 0, 2, 0, 0][..], &[0; 16], &[0, 1], &entry, b"text"].concat();
    let mut user = User::editing("a.as", &apple_single);
    user.keys("x<Ctrl-S>").sees("AppleSingle wrapping");
    assert_eq!(fs::read(user.path("a.as")).unwrap(), apple_single);
}

#[test]
fn characters_outside_the_encoding_bring_an_offer() {
    let original = fs::read(project_file("corpus/memo-sjis.txt")).unwrap();
    let mut user = User::editing("a.txt", &original);
    user.keys("한<Ctrl-S>").sees("Some characters cannot be saved").sees("한");
    assert_eq!(fs::read(user.path("a.txt")).unwrap(), original);
    user.keys("outf-16le<Enter>").sees("Saved").sees("UTF-16LE");
    assert!(fs::read(user.path("a.txt")).unwrap().starts_with(b"\xff\xfe\x5c\xd5"));
}

#[test]
fn revert_reads_in_another_encoding() {
    let mut user = User::editing("a.txt", "é");
    user.keys("x").call("revert", &[]).sees("unsaved changes will be lost").keys("windows-1252<Enter>");
    assert_eq!(user.outline().replace('|', ""), "Ã©");
}

#[test]
fn changes_on_disk_are_noticed() {
    let mut user = User::editing("a.txt", "old");
    fs::write(user.path("a.txt"), "newer").unwrap();
    user.tick();
    user.sees("newer").keys("x");
    fs::write(user.path("a.txt"), "newest").unwrap();
    user.keys("<Ctrl-S>").sees("a.txt changed on disk");
    assert_eq!(user.file("a.txt"), "newest");
    user.keys("w");
    assert_eq!(user.file("a.txt"), "xnewer");
    fs::remove_file(user.path("a.txt")).unwrap();
    user.tick();
    user.sees("a.txt •  deleted on disk").keys("<Ctrl-S>").sees("Saving will make the file again");
}

#[cfg(unix)]
#[test]
fn a_moved_file_is_followed() {
    let mut user = User::editing("a.txt", "a");
    fs::create_dir(user.path("in")).unwrap();
    fs::rename(user.path("a.txt"), user.path("in/b.txt")).unwrap();
    user.keys("x<Ctrl-S>").sees("Saved b.txt");
    assert!(user.file("in/b.txt") == "xa" && !user.path("a.txt").exists());
}

#[cfg(unix)]
#[test]
fn links_and_permissions_stay_and_a_copy_is_left() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let mut user = User::new();
    fs::write(user.path("real.txt"), "old").unwrap();
    fs::set_permissions(user.path("real.txt"), fs::Permissions::from_mode(0o640)).unwrap();
    symlink("real.txt", user.path("link.txt")).unwrap();
    user.call("backup-copy", &[]);
    let mut user = user.restart(&["link.txt"]);
    user.keys("x<Ctrl-S>");
    assert!(user.path("link.txt").is_symlink());
    for (name, content) in [("real.txt", "xold"), ("link~.txt", "old")] {
        let mode = fs::metadata(user.path(name)).unwrap().permissions().mode();
        assert_eq!((user.file(name).as_str(), mode & 0o777), (content, 0o640));
    }
}

#[test]
fn a_second_editor_only_reads_until_the_first_has_gone() {
    let mut first = User::editing("a.txt", "a");
    first.keys("x<Ctrl-S>");
    let mut second = User::in_folder(Rc::clone(&first.folder));
    second.launch(&["a.txt"]);
    second.keys("y").sees(&format!("(process {})", std::process::id()));
    assert_eq!(second.outline(), "|xa");
    drop(first);
    second.tick();
    assert_eq!(second.keys("y").outline(), "y|xa");
}

#[test]
fn quitting_asks_about_each_document_and_can_be_called_off() {
    let mut user = User::editing("a.txt", "a");
    user.keys("x<Ctrl-N>y<Ctrl-Q>").sees("changes to a.txt").keys("d").sees("changes to untitled").keys("<Esc>");
    assert!(!user.has_quit() && user.buffers.iter().all(|buffer| buffer.is_modified()));
    let name = user.path("new").display().to_string();
    user.keys("<Ctrl-Q>d<Enter>").keys(&name).keys("<Enter>");
    assert!(user.has_quit() && user.file("a.txt") == "a" && user.file("new.rtf").starts_with(r"{\rtf"));
    assert!(user.restart(&[]).dialog().is_none());
}

#[test]
fn every_writable_format_saves_an_edit() {
    for format in
        docarc::Registry::new().formats().iter().filter(|format| format.writer.is_some() && format.reader.is_some())
    {
        let name = format!("a.{}", format.extensions[0]);
        let mut user = User::new();
        let path = user.path(&name).display().to_string();
        user.keys("first")
            .call("save-as", &[("path", &path), ("format", format.name), ("lose", "yes")])
            .keys("<Ctrl-Q>");
        let mut user = user.restart(&[&name]);
        user.keys(" second").call("save", &[("lose", "yes")]);
        let document = docarc::open(&path).unwrap().document;
        assert_eq!(document.paragraphs().next().unwrap().text(), "first second", "{name}");
    }
}
