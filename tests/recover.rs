//! `docarc recover`

use std::fs;

use crate::support::Scratch;

/// The source, name and id of everything that is listed.
pub(crate) fn listed(scratch: &Scratch, options: &[&str]) -> Vec<[String; 3]> {
    let list = scratch.docarc(&[&["recover", "--json"], options].concat()).json();
    let row = |entry: &serde_json::Value| ["source", "name", "id"].map(|key| entry[key].as_str().unwrap().to_owned());
    let mut rows: Vec<_> = list.as_array().unwrap().iter().map(row).collect();
    rows.sort();
    rows
}

#[cfg(unix)]
#[test]
fn our_own_backup_is_listed_shown_restored_and_discarded() {
    let scratch = Scratch::new();
    scratch.write("a.txt", "old\n");
    let mut terminal = crate::terminal::Terminal::edit(&scratch, &["a.txt"]);
    terminal.send("new ").wait_for("new old");
    assert!(listed(&scratch, &[]).is_empty());
    terminal.kill();

    let entry = &scratch.docarc(&["recover", "--json"]).json()[0];
    let id = entry["id"].as_str().unwrap();
    assert!(entry["path"].as_str().unwrap().ends_with("/a.txt") && entry["time"].as_str().unwrap().ends_with('Z'));
    assert!(scratch.docarc(&["recover"]).text().contains(&format!("{id}  docarc")));
    assert_eq!(scratch.docarc(&["recover", "show", id]).text(), "new old\n");
    assert!(scratch.docarc(&["recover", "diff", id]).text().ends_with("-old\n+new old\n"));
    scratch.docarc(&["recover", "restore", id]).assert_ends(1, "--force");
    scratch.docarc(&["recover", "restore", id, "-o", "b.docx"]).text();
    assert_eq!(scratch.docarc(&["convert", "b.docx", "-t", "txt"]).text(), "new old\n");
    assert_eq!(scratch.read("a.txt"), "old\n");
    scratch.docarc(&["recover", "restore", id, "--force"]).text();
    assert_eq!(scratch.read("a.txt"), "new old\n");
    scratch.docarc(&["recover", "discard", id]).text();
    scratch.docarc(&["recover", "show", id]).assert_ends(1, "there is no backup");
    scratch.docarc(&["recover", "discard", "../.."]).assert_ends(1, "there is no backup");
}

const FOREIGN: &[(&str, &str, &str, &str)] = &[
    ("emacs", "notes.md", "#notes.md#", "*  emacs\n"),
    ("jedit-x", "memo.rtf", "Library/Application Support/Jedit X/backups/memo.rtf", r"{\rtf1 jedit-x\par}"),
    ("nano", "list.txt", "list.txt.save.1", "nano\n"),
    ("textedit", "Unsaved.rtfd", "Library/Autosave Information/Unsaved.rtfd/TXT.rtf", r"{\rtf1 textedit\par}"),
    ("vscode", "a b.txt", ".config/Code/Backups/17/file/-5e1f", "file:///nowhere/a%20b.txt {\"mtime\":1}\nvscode\n"),
];

#[test]
fn other_editors_work_is_found_at_home_and_on_a_disk() {
    for (folder, options) in [("", &[][..]), ("disk/Users/owner/", &["--in", "disk"])] {
        let scratch = Scratch::new();
        FOREIGN.iter().for_each(|(.., path, content)| scratch.write(&format!("{folder}{path}"), content));
        for (path, content) in [("game.save", "\0\x01"), ("same", "text"), ("#same#", "text"), ("film.swf", "FWS")] {
            scratch.write(&format!("{folder}{path}"), content);
        }
        let rows = listed(&scratch, options);
        assert_eq!(rows.len(), FOREIGN.len(), "{rows:?}");
        for ([source, name, id], (program, document, path, content)) in rows.iter().zip(FOREIGN) {
            assert_eq!([source, name], [program, document]);
            assert!(
                scratch.docarc(&[&["recover", "show", id], options].concat()).text().ends_with(&format!("{program}\n"))
            );
            scratch.docarc(&[&["recover", "discard", id], options].concat()).text();
            assert_eq!(scratch.read(&format!("{folder}{path}")), *content);
        }
        assert!(listed(&scratch, options).is_empty());
    }
}

#[test]
fn a_text_editors_source_is_restored_as_typed_or_converted() {
    let scratch = Scratch::new();
    scratch.write("#notes.md#", "*  __odd__ spelling\r\n");
    let id = &listed(&scratch, &[])[0][2];
    scratch.docarc(&["recover", "restore", id, "-o", "notes.html"]).text();
    assert!(scratch.read("notes.html").contains("<li"));
    scratch.docarc(&["recover", "restore", id]).text();
    assert_eq!(scratch.read("notes.md"), "*  __odd__ spelling\r\n");
}

#[test]
fn a_vim_swap_file_is_read_and_survives_any_damage() {
    let (scratch, swap) = (Scratch::new(), fs::read(crate::support::sample("frozen-state/vim-9.swp")).unwrap());
    scratch.write(".notes.txt.swp", &swap);
    let [source, name, id] = &listed(&scratch, &[])[0];
    assert_eq!([source, name], ["vim", "notes.txt"]);
    assert_eq!(scratch.docarc(&["recover", "show", id]).text(), "first\nsecond 日本語\n");

    let mut places = docarc_guard::foreign::Places::default();
    places.add(&scratch.path(""));
    let found = places.search().remove(0);
    let headers = [12..16, 1006..1016, 4096..4136, 8192..8228].into_iter().flatten();
    for (at, value) in headers.flat_map(|at| [0, 1, 0x7f, 0xff].map(|value| (at, value))) {
        let mut damaged = swap.clone();
        damaged[at] = value;
        scratch.write(".notes.txt.swp", damaged);
        assert!(found.text().map_or(0, |text| text.unwrap().bytes.len()) < swap.len());
    }
}
