//! `docarc run`, and scripts in a terminal.

use std::path::Path;

use crate::support::{DOCARC, Scratch, sample};
use crate::terminal::Terminal;

/// `$ cat` of a file that does not exist yet makes it. Any other command must give the output that is shown.
#[test]
fn the_manual_is_right() {
    let manual = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/scripts.md")).unwrap();
    let (scratch, folder) = (Scratch::new(), Path::new(DOCARC).parent().unwrap().display());
    for example in manual.split("```console").skip(1).map(|rest| rest.split("```").next().unwrap()) {
        for step in example.trim_end().split("\n$ ").skip(1) {
            let (command, shown) = step.split_once('\n').unwrap_or((step, ""));
            match command.strip_prefix("cat ").filter(|name| !scratch.path(name).exists()) {
                Some(name) => scratch.write(name, format!("{shown}\n")),
                None => {
                    let ran = scratch.run("sh", &["-c", &format!("PATH='{folder}':$PATH; {command} 2>&1")], b"");
                    assert_eq!(String::from_utf8_lossy(&ran.stdout).trim_end(), shown, "{command}");
                }
            }
        }
    }
}

#[test]
fn files_change_only_when_asked_and_only_if_the_script_ends_well() {
    let scratch = Scratch::new();
    scratch.write("a.txt", b"\xff\xfea\0\r\0\n\0");
    scratch.write("b.txt", "stop\n");
    scratch.write("c.txt", "c\n");
    scratch.write(
        "s.rhai",
        "#!/usr/bin/env -S docarc run\r\ndoc.insert_text('é');\r\nif doc.line == \"éstop\" { throw \"no\" }",
    );
    scratch.docarc(&["run", "s.rhai", "c.txt"]).assert_ends(0, "c.txt: changed, but not saved");
    let ran = scratch.docarc(&["run", "--write", "s.rhai", "a.txt", "b.txt", "absent.txt", "c.txt"]);
    ran.assert_ends(1, "b.txt: s.rhai:3: no\ndocarc: absent.txt: ");
    assert_eq!(std::fs::read(scratch.path("a.txt")).unwrap(), b"\xff\xfe\xe9\0a\0\r\0\n\0");
    assert_eq!([scratch.read("b.txt"), scratch.read("c.txt")], ["stop\n", "éc\n"]);
    assert_eq!(scratch.names_in(""), [".state", "a.txt", "b.txt", "c.txt", "s.rhai"]);
    assert_eq!(scratch.names_in(".state"), ["locks"]);
}

#[test]
fn a_loss_needs_consent_and_is_reported() {
    let scratch = Scratch::new();
    scratch.write("a.txt", "word\n");
    let styling = ["run", "-e", "doc.plain_text(); doc.select_all(); doc.bold()", "a.txt", "--write"];
    scratch.docarc(&styling).assert_ends(1, "all formatting, which TXT cannot hold. To go on, pass --force");
    scratch.docarc(&[&styling[..], &["--force"]].concat()).assert_ends(0, "a.txt: lost: all formatting");
}

#[test]
fn scripts_come_from_files_the_folder_and_standard_input() {
    let scratch = Scratch::new();
    scratch.write(".config/scripts/format.rhai", "print(doc.format); exit(); print(0)");
    scratch.write(".config/settings.toml", "broken");
    assert_eq!(scratch.docarc(&["run", "format", &sample("report.odt")]).text(), "odt\n");
    assert_eq!(scratch.run(DOCARC, &["run", "-"], b"doc.run_script(\"format\"); doc.quit(); print(0)").text(), "rtf\n");
    scratch.docarc(&["run", "absent.rhai"]).assert_ends(2, "absent.rhai");
    let ran = scratch.docarc(&["run", "-e", "\n(", &sample("report.odt"), &sample("report.rtf")]);
    assert_eq!((ran.status, ran.stderr.matches("script:2: ").count()), (2, 1));
}

#[test]
fn runaway_recursion_and_memory_are_errors() {
    let scratch = Scratch::new();
    let nested = format!("fn f(n) {{ {}f(n){} }} f(0)", "[1 + ".repeat(20), "]".repeat(20));
    for script in ["fn f(n) { f(n) + 1 } f(0)", "fn f(x) { [x].map(f) } f(0)", &nested] {
        scratch.docarc(&["run", "-e", script]).assert_ends(1, "script:1: calls are nested too deeply");
    }
    for script in [
        "let s = \"x\"; loop { s += s }",
        "let a = [1]; loop { a = [a, a] }",
        "let a = []; a.pad(1 << 40, 0)",
        "let s = \"\"; s.pad(99999, 'x'); loop { doc.insert_text(s); doc.new_paragraph() }",
    ] {
        scratch.docarc(&["run", "--memory", "20", "-e", script]).assert_ends(1, "took more than 20 MiB of memory");
    }
}

#[test]
fn ctrl_c_stops_the_whole_run_and_saves_nothing() {
    let scratch = Scratch::new();
    ["a.txt", "b.txt"].iter().for_each(|name| scratch.write(name, "kept"));
    let script = "doc.insert_text(1); print(\"in \" + doc.name);\nloop {}";
    let mut terminal = Terminal::start(scratch.command(DOCARC, &["run", "--write", "-e", script, "a.txt", "b.txt"]));
    terminal.wait_for("in a.txt").send("\x03").wait_for("a.txt: script:2: interrupted");
    assert!(!terminal.kill().contains("b.txt") && scratch.read("a.txt") == "kept");
}

#[test]
fn a_runaway_key_is_interrupted_and_no_typing_is_lost() {
    let scratch = Scratch::new();
    scratch.write("a.txt", "");
    scratch.write(
        ".config/settings.toml",
        "[keys]\nCtrl-E = { script = 'doc.insert_text(\"+\"); loop {}' }\nCtrl-C = 'select-all'",
    );
    let mut terminal = Terminal::edit(&scratch, &["a.txt"]);
    terminal.send("a\x05").wait_for("Working").send("\x1b").wait_for("script:1: interrupted");
    terminal.send("b\x05c").wait_for("Working").send("d\x03e").wait_for("a+b+cde");
    scratch.docarc(&["run", "-e", "doc.insert_text(1)", "a.txt"]).assert_ends(1, "is editing this file");
    terminal.send("\x13\x11");
    terminal.finish();
    assert_eq!(scratch.read("a.txt"), "a+b+cde");
}

#[test]
#[cfg(feature = "pdf")]
#[ignore = "needs pdftotext"]
fn print_makes_a_pdf_and_leaves_the_document_as_it_is() {
    let scratch = Scratch::new();
    scratch.write("a.txt", "alpha\nbeta\n");
    let script = r#"doc.print("out", #{line_numbers: true, ruling: "lines", footer: "page {page}"}); print(doc.name)"#;
    assert_eq!(scratch.docarc(&["run", "-e", script, "a.txt"]).text(), "a.txt\n");
    let text = scratch.run("pdftotext", &["-layout", "out.pdf", "-"], b"").text();
    assert_eq!(text.split_whitespace().collect::<Vec<_>>(), ["1", "alpha", "2", "beta", "page", "1"]);
    scratch.docarc(&["run", "-e", script, "a.txt"]).assert_ends(1, "pass #{overwrite: true}");
}
