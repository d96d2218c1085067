//! Scripts, macros and counts in the editor.

use std::collections::HashSet;

use super::{User, project_file};
use crate::{Invocation, commands, script};

impl User {
    pub(super) fn try_script(&mut self, source: &str) -> Result<(), String> {
        self.run(&Invocation::new("run-script").with("source", source)).map_err(|refusal| refusal.to_string())
    }

    /// What an expression comes to.
    #[track_caller]
    fn value(&mut self, expression: &str) -> String {
        self.try_script(&format!("print({{ {expression} }})")).unwrap();
        self.message.clone()
    }
}

#[test]
fn a_script_is_one_step_and_keeps_its_work_when_it_fails() {
    let mut user = User::editing("a.txt", "");
    user.keys("x");
    let fault = user.try_script("doc.insert_text(\"a b\");\ndoc.new_paragraph();\nthrow \"enough\"").unwrap_err();
    assert_eq!((fault.as_str(), user.keys("y").outline().as_str()), ("script:3: enough", "xa b\ny|"));
    assert_eq!(user.keys("<Ctrl-Z><Ctrl-Z>").outline(), "x|");
    assert_eq!(user.keys("<Ctrl-Y>").outline(), "xa b\n|");
    user.restart(&[]).sees("xa b");
}

#[test]
fn each_document_of_a_script_has_its_own_step_even_past_a_save_or_an_undo() {
    let mut user = User::editing("a.txt", "");
    user.keys("old");
    user.try_script(
        r#"doc.undo(); doc.insert_text("1"); doc.save(); doc.new_paragraph();
           doc.new(); doc.insert_text("2"); doc.new_paragraph(); doc.insert_text("3")"#,
    )
    .unwrap();
    assert_eq!(user.keys("<Ctrl-Z>").outline(), "|");
    assert_eq!(user.keys("<F7><Ctrl-Z>").outline(), "|");
    assert!(user.buffer().is_modified() && user.file("a.txt") == "1");
}

#[test]
fn faults_name_the_line_and_the_cause() {
    for (source, fault) in [
        ("\nlet = 1", "script:2: Expecting name of a variable"),
        ("fn f() {\n  1 / 0\n}\nf()", "script:2: Division by zero"),
        ("doc.boldd()", "script:1: there is no command doc.boldd"),
        ("bold()", "the command is doc.bold(…)"),
        ("doc.text()", "doc.text is a property"),
        ("doc.bold", "bold is a command: write doc.bold()"),
        ("doc.colour", "doc has no property colour"),
        ("doc.text = \"\"", "doc.text can only be read"),
        ("doc.bold(true)", "doc.bold takes no arguments"),
        ("doc.down(3)", "doc.down takes a count as #{times: N}"),
        ("doc.font(#{sise: 3})", "doc.font has no argument \"sise\"; it takes family, size"),
        ("doc.try_save_as()", "doc.save_as lacks an argument: path, format"),
        ("doc.color()", "doc.color lacks an argument: color"),
        ("doc.show_document()", "doc.show_document lacks an argument: number"),
        ("doc.find()", "doc.find opens a dialog; use doc.find_next(text"),
        ("doc.insert_text(1); doc.save()", "Use doc.save_as(path"),
        ("doc.insert_text(1); doc.close()", "To go on, pass #{discard: true}"),
        ("doc.insert_text(1); doc.quit()", "First call doc.save()"),
        ("doc.date_stamp()", "doc.date_stamp lacks an argument: format"),
        ("doc.menu()", "doc.menu waits for a key"),
        ("doc.paste()", "doc.paste: Nothing was copied"),
        ("fn f(n) { f(n + 1) } f(0)", "script:1: calls are nested too deeply"),
        ("let s = \"\"; s.pad(1 << 50, 'x')", "more than 1024 MiB of memory"),
        ("let s = \"\"; s.pad(1 << 20, 'x'); s.replace(\"x\", s)", "more than 1024 MiB of memory"),
        ("let s = \"eval(s)\"; eval(s)", "nested too deeply"),
    ] {
        let mut user = User::new();
        let said = user.try_script(source).unwrap_err();
        assert!(said.contains(fault), "{source}: {said}");
        assert!(user.dialog().is_none() && user.menu.is_none());
    }
}

#[test]
fn no_command_leaves_a_script_waiting() {
    for command in commands::all().filter(|command| !["suspend", "quit"].contains(&command.name)) {
        let mut user = User::editing("a.rtf", r"{\rtf1 one two\par three}");
        let _ = user.try_script(&format!("doc.{}()", command.name.replace('-', "_"))).inspect_err(|fault| {
            assert!(fault.starts_with("script:1: doc.") || command.name == "play-macro", "{}: {fault}", command.name);
        });
        assert!(user.dialog().is_none() && !user.stop_waiting(), "{}", command.name);
    }
}

#[test]
fn every_argument_can_be_named_without_quotes() {
    let names: HashSet<_> = commands::all().flat_map(|command| command.parameters).collect();
    let maps = names.iter().map(|name| format!("#{{{0}: 1}}; #{{a1: 1, {0}: 1}};\n", name.replace('-', "_")));
    let source: String = maps.collect();
    assert_eq!(User::new().try_script(&source), Ok(()), "{source}");
}

#[test]
fn a_script_that_runs_itself_is_stopped() {
    let mut user = User::editing("a.rhai", "doc.run_document(1)");
    let fault = user.run(&Invocation::new("run-document").with("number", 1)).unwrap_err().to_string();
    assert_eq!(fault, "a.rhai:1: scripts are nested too deeply; does one run itself?");
}

#[test]
fn an_interrupt_cannot_be_caught() {
    for source in ["loop { try { doc.left() } catch {} }", "loop { try { loop {} } catch {} }", "sleep(1000)"] {
        let mut user = User::new();
        let interrupt = user.interrupt();
        std::thread::spawn(move || {
            std::thread::sleep(std::time::Duration::from_millis(100));
            interrupt.raise();
        });
        assert!(user.try_script(source).unwrap_err().ends_with("interrupted"));
        assert!(user.interrupt().lower());
    }
}

#[test]
fn scripts_can_ask() {
    let rtf = r"{\rtf1{\info{\title T}}{\fonttbl{\f0 Times;}}{\colortbl;\red255\green0\blue0;}\qc one {\f0\fs28\b\cf1 tw\u233?} x\par last}";
    let mut user = User::editing("a.rtf", rtf);
    for (expression, value) in [
        ("doc.lines", r#"["one twé x", "last"]"#),
        ("[doc.at_start, doc.at_end, doc.try_left(), doc.can(\"undo\")]", "[true, false, false, false]"),
        (
            "doc.find_next(\"twé\"); [doc.selection, doc.column, doc.character, doc.is_on(\"bold\")]",
            r#"["twé", 8, " ", true]"#,
        ),
        ("let s = doc.style; [s.family, s.size, s.color, s.alignment]", r##"["Times", 14.0, "#ff0000", "center"]"##),
        ("[doc.try_find_next(\"one\"), doc.selection, doc.message]", r#"[false, "twé", "There is no further match."]"#),
        ("doc.move_to(2, 3); [doc.word, doc.line_number, doc.line_count]", r#"["last", 2, 2]"#),
        ("[doc.name, doc.format, doc.properties.title, doc.counts.words]", r#"["a.rtf", "rtf", "T", 4]"#),
        ("let least = 5; doc.lines.filter(|line| line.len > least).len()", "1"),
        ("doc.start(); while doc.try_replace_next(\"t\", #{with: \"tt\"}) {} doc.text.len", "16"),
    ] {
        assert_eq!(user.value(expression), value, "{expression}");
    }
}

#[test]
fn a_macro_is_a_script_that_can_be_edited() {
    let mut user = User::editing("a.txt", "a=1\nb=2\nc=3\nd=4");
    user.keys("<F4>").sees("Recording").keys("<Ctrl-F>=<Enter><Esc> \"is\"\\<End><Left><Left><Right><F4>");
    assert!(
        user.control.recorder.script.ends_with(
            "doc.insert_text(\" \\\"is\\\"\\\\\");\ndoc.line_end();\ndoc.left(#{times: 2});\ndoc.right();\n"
        )
    );
    assert_eq!(user.keys("<F5>").outline(), "a \"is\"\\1\nb \"is\"\\|2\nc=3\nd=4");
    user.call("edit-macro", &[]).sees("doc.find_next(\"=\"").keys("<Ctrl-End>doc.insert_text(0);<F7>");
    user.keys("<Alt-U>99<F5>").sees("macro.rhai:1: doc.find_next: ");
    assert!(user.outline().ends_with("c \"is\"\\03\nd \"is\"\\0|4"), "{}", user.outline());
    assert!(user.keys("<Ctrl-Z>").outline().ends_with("c=|3\nd=4"));
}

#[test]
fn any_document_runs_as_a_script() {
    let mut user = User::editing("a.txt", "text");
    user.keys("<Ctrl-N>doc.end();<Enter>doc.insert_text(doc.name); print(1); print(2)<F7><Shift-F5><Enter>");
    assert_eq!(user.sees("Printed by untitled").keys("<Esc>").outline(), "texta.txt|");
}

#[test]
fn a_count_repeats_any_command() {
    let mut user = User::new();
    assert_eq!(user.keys("<Alt-U>12").sees("Repeat 12 times").keys(".<Alt-U><Backspace>").outline(), "........|");
    assert_eq!(user.keys("<Ctrl-Z><Ctrl-Z><Alt-U>3<Alt-U>7<Alt-U>5<Esc>x").outline(), "777x|");
    assert_eq!(user.keys("<Alt-U>2<Ctrl-P>move left<Enter>").outline(), "77|7x");
}

#[test]
fn names_are_distinct_and_in_the_manual() {
    let (methods, properties) = script::vocabulary();
    assert_eq!(methods.iter().collect::<HashSet<_>>().len(), methods.len());
    let manual = std::fs::read_to_string(project_file("docs/scripts.md")).unwrap();
    let table = &manual[manual.find("## Properties").unwrap()..];
    assert_eq!(properties.iter().find(|name| !table.contains(&format!("`{name}`"))), None);
}

/// Scripts pass arguments by their order, so a new one goes at the end.
#[test]
fn released_commands_keep_their_names_and_arguments() {
    for line in std::fs::read_to_string(project_file("corpus/frozen-settings/commands.txt")).unwrap().lines() {
        let words: Vec<_> = line.split(' ').collect();
        assert!(commands::find(words[0]).is_some_and(|command| command.parameters.starts_with(&words[1..])), "{line}");
    }
}

#[test]
fn a_repeated_command_keeps_to_the_memory_of_a_script() {
    let mut user = User::plain("").with_settings("script-memory = 1");
    let line = "x".repeat(1 << 20) + "\n";
    assert!(user.refusal("insert-text", &[("text", &line), ("times", "1000")]).contains("more than 1 MiB"));
    assert_eq!(user.keys("<Ctrl-Z>").content(), "");
}
