//! The keymaps that come with the editor do what their originals do.

use super::{User, project_file};
use crate::config::PRESETS;
use crate::keymap::Lookup;
use crate::{Input, Key};

fn user(keymap: &str, name: &str, text: &str) -> User {
    User::editing(name, text).with_settings(format!("keymap = {keymap:?}"))
}

impl User {
    /// Presses keys that are named with spaces between.
    fn press_all(&mut self, names: &str) -> &mut Self {
        names.split(' ').for_each(|name| self.handle(Input::Key(Key::parse(name).unwrap())));
        self
    }
}

#[test]
fn they_have_no_faults_and_the_keys_of_the_manual() {
    PRESETS.iter().for_each(|preset| assert_eq!(preset.faults(), [], "{}", preset.name));
    let manual = std::fs::read_to_string(project_file("docs/settings.md")).unwrap();
    for (keymap, heading, column) in [("emacs", "## Emacs", 2), ("pencil", "## Electric", 1)] {
        let (user, section) = (user(keymap, "a.txt", ""), manual.split(heading).nth(1).unwrap());
        let cells = section.split("\n## ").next().unwrap().lines().filter_map(|line| line.split('|').nth(column));
        for names in cells.flat_map(|cell| cell.split('`').skip(1).step_by(2)) {
            let keys = Key::parse_sequence(names.trim_start_matches("C-u ")).unwrap();
            assert!(matches!(user.keymap.look_up(&keys), Lookup::Found(_)), "{names}");
        }
    }
}

const TEXT: &str = "one, two three.  Four five.\nsix\n\n  seven\n";

/// The keys, and the text that they leave.
const EMACS: &[(&str, &str)] = &[
    ("M-f M-f M-b", "one, |two three.  Four five.\nsix\n\n  seven\n"),
    ("M-e M-e M-a", "one, two three.  |Four five.\nsix\n\n  seven\n"),
    ("M-} C-n M-m", "one, two three.  Four five.\nsix\n\n  |seven\n"),
    ("C-k C-k C-k M-> C-y", "\n\n  seven\none, two three.  Four five.\nsix|"),
    ("C-u 2 C-k", "|\n  seven\n"),
    ("M-f C-u 0 C-k", "|, two three.  Four five.\nsix\n\n  seven\n"),
    ("M-d M-d C-e C-y", " three.  Four five.one, two|\nsix\n\n  seven\n"),
    ("C-e M-Backspace M-Backspace C-a C-y", "Four five.|one, two three.  \nsix\n\n  seven\n"),
    ("M-d C-n M-d C-y M-y", ", two three.  Four five.\none|\n\n  seven\n"),
    ("C-SPC M-f M-w C-y C-x C-x", "one|one, two three.  Four five.\nsix\n\n  seven\n"),
    ("C-SPC C-n x C-w", "|six\n\n  seven\n"),
    ("C-n C-SPC C-g C-p a b C-u C-SPC", "abone, two three.  Four five.\n|six\n\n  seven\n"),
    ("C-f C-t C-e C-t", "noe, two three.  Four fiv.e|\nsix\n\n  seven\n"),
    ("M-f M-t", "two, one| three.  Four five.\nsix\n\n  seven\n"),
    ("M-u M-c M-u M-b M-l", "ONE, Two three|.  Four five.\nsix\n\n  seven\n"),
    ("M-k C-o", "|\n  Four five.\nsix\n\n  seven\n"),
    ("C-u C-u C-d M-3 -", "---| Four five.\nsix\n\n  seven\n"),
    ("Esc f C-q Tab", "one\t|, two three.  Four five.\nsix\n\n  seven\n"),
    ("C-x ( M-d C-f C-x ) C-u 2 C-x e", ", .|  Four five.\nsix\n\n  seven\n"),
];

#[test]
fn emacs() {
    for (keys, outcome) in EMACS {
        assert_eq!(user("emacs", "a.txt", TEXT).press_all(keys).outline(), *outcome, "{keys}");
    }
    let mut searcher = user("emacs", "a.txt", TEXT);
    assert_eq!(searcher.press_all("C-SPC C-s i v C-a f C-s C-g C-w").outline(), "|e.\nsix\n\n  seven\n");
    searcher.press_all("C-x C-g C-h k C-x C-s").sees("Ctrl-X Ctrl-S runs save").press_all("C-h b").sees("Keys: emacs");
    assert!(searcher.interrupt_keys().contains(&Key::parse("Ctrl-g").unwrap()));
}

/// Emacs itself leaves the same text, with the cursor in the same place.
#[test]
#[ignore = "needs emacs"]
fn emacs_agrees() {
    let session = |(keys, _): &(&str, &str)| {
        let keys = keys.replace("Backspace", "DEL").replace("Esc", "ESC").replace("Tab", "TAB");
        // Either would end a keyboard macro.
        let keys =
            keys.replace("C-SPC C-g", "C-SPC C-SPC").replace("C-x ( M-d C-f C-x ) C-u 2 C-x e", &"M-d C-f ".repeat(3));
        format!(
            "(with-temp-buffer (switch-to-buffer (current-buffer)) (insert {TEXT:?}) (goto-char 1) (transient-mark-mode 1)
               (setq kill-ring nil last-command nil) (execute-kbd-macro (kbd {keys:?})) (insert \"|\") (princ (buffer-string)) (princ \"~\"))"
        )
    };
    let program = format!("(progn {})", EMACS.iter().map(session).collect::<String>());
    let output = std::process::Command::new("emacs").args(["-Q", "--batch", "--eval", &program]).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let expected: Vec<_> = EMACS.iter().map(|(_, outcome)| *outcome).collect();
    assert_eq!(String::from_utf8_lossy(&output.stdout).split_terminator('~').collect::<Vec<_>>(), expected);
}

#[test]
fn kills_keep_their_styles() {
    let mut user = user("emacs", "a.rtf", r"{\rtf1 {\b one} two\par end}");
    assert_eq!(user.press_all("M-d M-d M-> C-y").outline(), "\nend*one* two|");
    assert_eq!(user.take_copied().as_deref(), Some("one two"));
    assert_eq!(user.press_all("C-/").outline(), "\nend|");
}

#[test]
fn electric_pencil() {
    for (keys, outcome) in [
        ("C-z C-s C-s C-a C-w", "W|S1234H one\nWS6784H two\nlast"),
        ("a C-f b C-s c C-z Enter d", "abSc1234H one\nd|S6784H two\nlast"),
        ("C-r 5 C-d", "|4H one\nWS6784H two\nlast"),
        ("C-z C-s C-y", "WS1234H one\n|last"),
        ("C-z C-s C-t", "WS1234H one\nW|\nlast"),
        ("C-z C-s C-g", "WS1234H one\n|\nWS6784H two\nlast"),
        ("C-n Enter Tab", "WS1234H one\nWS6784H two\nlast    |"),
        ("C-n C-j C-q", "|WS1234H one\nWS6784H two\nlast\n"),
        ("\\ C-z Enter \\ C-n C-h C-h", "\\WS1234H one\n\\WS6784H two\nlastWS1234H one\nWS1234H one\n|"),
        ("\\ C-z Enter \\ C-u", "|WS6784H two\nlast"),
        ("C-v W S # # # 4 H Enter C-c", "WS1234H one\n|WS6784H two\nlast"),
        ("C-v W S / x / 1 Enter", "x|1234H one\nWS6784H two\nlast"),
        ("C-v 4 H / 4 H H Enter", "WS1234HH one\nWS6784HH| two\nlast"),
    ] {
        assert_eq!(
            user("pencil", "a.txt", "WS1234H one\nWS6784H two\nlast").press_all(keys).outline(),
            outcome,
            "{keys}"
        );
    }
    user("pencil", "a.txt", "ab")
        .press_all("\\ C-u")
        .sees("Marker error")
        .press_all("C-n \\ C-a C-h")
        .sees("into itself");
}

#[test]
fn electric_pencil_scrolls_by_itself() {
    let mut user = user("pencil", "a.txt", &"line\n".repeat(60));
    user.sees("line").press_all("C-e 9").advance();
    assert_eq!((user.view().top.block, user.pace().unwrap().as_millis()), (1, 450));
    assert_eq!((user.press_all("Space Space Space").view().top.block, user.pace()), (3, None));
    assert_eq!(user.press_all("0 Space C-x").sees("Ln 25").view().top.block, 24);
    user.press_all("Enter");
    (0..25).for_each(|_| user.advance());
    assert_eq!((user.view().top.block, user.pace()), (0, None));
}
