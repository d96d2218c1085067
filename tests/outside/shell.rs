//! The set-ups of docs/install.md, in real shells, man, git and ripgrep.

use std::path::Path;

use crate::support::{DOCARC, Scratch, sample};

/// Runs a script with docarc on the path, and without the user's own settings.
#[track_caller]
fn run(scratch: &Scratch, shell: &str, script: &str) -> String {
    let path = format!("{}:{}", Path::new(DOCARC).parent().unwrap().display(), std::env::var("PATH").unwrap());
    let mut command = scratch.command(shell, &["-c", script]);
    command.env_clear().env("PATH", path).env("HOME", scratch.path("")).env("LANG", "C.UTF-8").env("TERM", "dumb");
    let output = command.output().unwrap_or_else(|error| panic!("{shell}: {error}"));
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8_lossy(&output.stdout).into_owned()
}

/// The line of the manual that starts so.
fn documented(start: &str) -> &'static str {
    include_str!("../../docs/install.md").lines().find(|line| line.starts_with(start)).unwrap()
}

/// What is typed, and what a tab completes its last word to.
const COMPLETIONS: [(&str, &str); 6] = [
    ("docarc textu", "textutil"),
    ("docarc convert --files-f", "--files-from"),
    ("docarc convert -t webar", "webarchive"),
    ("docarc archive set --ty", "--type"),
    ("docarc text half-w", "half-width"),
    ("docarc text wrap --wi", "--width"),
];

#[test]
#[ignore = "needs bash"]
fn bash_completes() {
    for (typed, wanted) in COMPLETIONS {
        let script = format!(
            r#"source <(docarc completions bash); COMP_WORDS=({typed}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1))
            _docarc docarc "${{COMP_WORDS[-1]}}" "${{COMP_WORDS[-2]}}"; echo "${{COMPREPLY[@]}}""#
        );
        assert_eq!(run(&Scratch::new(), "bash", &script).trim(), wanted);
    }
}

#[test]
#[ignore = "needs fish"]
fn fish_completes() {
    let asks: String = COMPLETIONS.iter().map(|(typed, _)| format!("complete -C '{typed}' | head -1; ")).collect();
    let answers = run(&Scratch::new(), "fish", &format!("docarc completions fish | source; {asks}"));
    assert_eq!(answers.lines().flat_map(|line| line.split('\t').next()).collect::<Vec<_>>(), COMPLETIONS.map(|c| c.1));
}

#[test]
#[ignore = "needs zsh"]
fn zsh_completes() {
    let scratch = Scratch::new();
    // Ctrl-T notes the line as it stands, and starts a new one.
    let settings =
        "fpath=(~ $fpath); autoload compinit; compinit -u; note() { print -r -- $BUFFER >> ~/lines; BUFFER= }";
    scratch.write(".zshrc", format!("{settings}\nzle -N note; bindkey '^T' note; PS1=ready"));
    let keys: String = COMPLETIONS.iter().map(|(typed, _)| format!(r"{typed}\t\C-T")).collect();
    let script = format!(
        "docarc completions zsh > _docarc; zmodload zsh/zpty; zpty z TERM=xterm timeout --foreground 60 zsh -i
        zpty -r z seen '*ready*'; zpty -w z $'{keys}print $((6*7))done'; zpty -r z seen '*42done*'; cat lines"
    );
    let lines = run(&scratch, "zsh", &script);
    let last_words = lines.lines().flat_map(|line| line.trim_end_matches([' ', '=']).rsplit(' ').next());
    assert_eq!(last_words.collect::<Vec<_>>(), COMPLETIONS.map(|(_, wanted)| wanted));
}

#[test]
#[ignore = "needs man"]
fn the_manual_has_every_option() {
    let scratch = Scratch::new();
    let page = run(&scratch, "sh", "docarc manual | MANWIDTH=400 man --warnings --no-hyphenation -l - 2>&1");
    assert!(!page.contains("troff:"), "{page}");
    for command in ["convert", "find", "archive set", "text sort", "textutil", "plutil"] {
        let section = page.split(&format!("\nDOCARC {}\n", command.to_uppercase())).nth(1).unwrap();
        let section = section.split("\nDOCARC ").next().unwrap();
        let help = run(&scratch, "sh", &format!("docarc {command} --help"));
        let mut options = help.split_whitespace().filter(|word| word.starts_with('-')).map(|w| w.trim_end_matches(','));
        assert_eq!(options.find(|option| !section.contains(option.split('[').next().unwrap())), None, "{section}");
        assert!(section.contains("Examples:"));
    }
}

#[test]
#[ignore = "needs git"]
fn git_shows_the_changed_words() {
    let (config, attributes) = (documented("git config"), documented("printf '*."));
    let script = format!(
        "set -e; git init -q; {config}; {attributes}
        echo 'red apple' | docarc convert - -o 'a b.docx'; git add .
        echo 'green apple' | docarc convert - -o 'a b.docx'; git diff"
    );
    assert!(run(&Scratch::new(), "sh", &script).ends_with("\n-red apple\n+green apple\n"));
}

#[test]
#[ignore = "needs ripgrep"]
fn ripgrep_searches_documents() {
    let scratch = Scratch::new();
    scratch.write("letters/a.odt", std::fs::read(sample("report.odt")).unwrap());
    assert_eq!(run(&scratch, "sh", documented("rg ")), "letters/a.odt:[1] Except on Mondays.\n");
}

#[test]
#[ignore = "needs script"]
fn a_terminal_gets_progress_and_colour_unless_it_declines() {
    let scratch = Scratch::new();
    scratch.write("in/a.txt", "apple");
    let on_terminal = |command: &str| run(&scratch, "sh", &format!("TERM=xterm script -qec '{command}' /dev/null"));
    assert!(on_terminal("docarc find apple in").contains("\x1b["));
    assert!(!on_terminal("NO_COLOR=1 docarc find apple in; NO_COLOR=1 docarc --help").contains('\x1b'));
    let shown = on_terminal("(sleep 1; echo late) | docarc convert in - -t md --out-dir out");
    assert!(shown.contains("/2 files") && shown.contains("docarc: 2 converted in "), "{shown}");
}
