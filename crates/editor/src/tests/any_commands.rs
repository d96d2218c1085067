//! Whatever is done to whatever document, it can be drawn, recovered and undone.

use std::collections::BTreeSet;
use std::fs;

use docarc_guard::{Backup, StateFolder};
use docarc_model::{Document, Paragraph, arbitrary};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use super::{User, invocation};
use crate::commands::{self, Command};
use crate::{Input, Invocation, Mouse};

/// These end the document or its history, or reach beyond the test's folder.
const LEFT_OUT: &str = "close quit suspend revert reread recover discard-backup read-only print";
const FREQUENT: &str = "insert-text new-paragraph delete-backward delete-forward cut copy paste down down right up \
                        tab undo widen add-bookmark find-all insert-table";
/// For each parameter, or command and parameter, the values to take from. `@` is the test's folder.
const ARGUMENTS: &[(&str, &str)] = &[
    ("text", "e|e|a|.|\\w+|^|本| |\t"),
    ("insert-text text", "e|(a|b)|\t|Ã¼ ｶﾅ|ea\n ea"),
    ("paste text", ""),
    ("with", "日本||\\0\\n\\0"),
    ("regex", "yes|yes|no"),
    ("in", "document|selection|open"),
    ("what", "matches|the rest|lines|other lines"),
    ("path", "@list.tsv"),
    ("find-in-files path", "@more"),
    ("replace-in-files path", "@more"),
    ("save-as path", "@a.docarc"),
    ("save-attachment path", "@attachment"),
    ("run-script source", "doc.insert_text(1); doc.try_left(); doc.new_paragraph()|doc.try_undo(); doc.tab(); throw 1"),
    ("coded-search text", "e|#a/e|e/\\/2"),
    ("keymap name", "standard|pencil"),
    ("dictionary", "@"),
    ("language", "@xx.dic"),
    ("syntax language", "json"),
    ("encoding", "UTF-8"),
    ("unencodable encoding", "ascii"),
    ("read-as", "windows-1252"),
    ("written-as", "UTF-8"),
    ("name", "one|two"),
    ("new-name", "one|two|three"),
    ("parent", "||one"),
    ("word", "eat|ea"),
    ("date-stamp format", "%Y\n%m"),
    ("stops", "36, 72 right dots|"),
    ("position", "36|72"),
    ("alignment", "center|decimal"),
    ("width", "1|4|20"),
    ("rules", "simple|strict"),
    ("key", "|1|2,2"),
    ("rows", "2"),
    ("columns", "2|3"),
    ("line", "1|2|3"),
    ("first-line", "|1"),
    ("last-line", "1|2"),
    ("first-column", "2"),
    ("last-column", "1|4"),
    ("confine-columns first", "|||2"),
    ("confine-columns last", "|||6"),
    ("number", "1|2"),
    ("layout", "row|grid"),
    ("color", "red"),
    ("size", "20"),
    ("left", "20"),
    ("title", "Title"),
    ("address", "https://example.org/|#one"),
    ("confirm", "yes"),
    ("overwrite", "yes"),
    ("lose", "yes"),
    ("select", "yes|no"),
];
const FLAGS: &str =
    "case words invert hang numeric descending reading ignore-case ignore-width letters digits katakana";
const FILES: &[(&str, &str)] = &[
    ("list.tsv", "e\tEE\na\t\n"),
    ("more/b.txt", "e a 本\n"),
    ("xx.aff", "TRY eat\n"),
    ("xx.dic", "1\neat\n"),
    ("matrix.def", "1 1\n0 0 0\n"),
    ("words.csv", "本,0,0,0,,,,,,,,ホン\n"),
];

fn covered() -> impl Iterator<Item = &'static Command> {
    commands::all().filter(|command| !LEFT_OUT.split(' ').any(|name| name == command.name))
}

fn with_arguments(user: &User, command: &Command, mut seed: usize) -> Invocation {
    let named = |name: &str| ARGUMENTS.iter().find(|(known, _)| *known == name).map(|(_, values)| *values);
    command.parameters.iter().fold(Invocation::new(command.name), |call, parameter| {
        let flag = FLAGS.split(' ').any(|flag| flag == *parameter).then_some("no|no|yes");
        let values = named(&format!("{} {parameter}", command.name)).or(named(parameter)).or(flag);
        let Some(values) = values.filter(|values| !values.is_empty()) else { return call };
        let values: Vec<_> = values.split('|').collect();
        let value = values[seed % values.len()];
        seed /= values.len();
        call.with(parameter, value.strip_prefix('@').map_or(value.into(), |name| user.path(name).display().to_string()))
    })
}

fn act(user: &mut User, (choice, seed, x, y): (usize, usize, usize, usize)) {
    let frequent = FREQUENT.split_whitespace().cycle().take(120).filter_map(commands::find);
    let all: Vec<_> = covered().chain(frequent).collect();
    let call = with_arguments(user, all[choice % all.len()], seed);
    user.perform(&call);
    let screen = user.draw(x, y);
    assert!(screen.cursor.is_none_or(|cursor| cursor.0 < x && cursor.1 < y));
    (user.panel, user.buffer_mut().sheet, user.menu) = (None, None, None);
    if seed % 5 == 0 && y > 3 {
        user.hold_alt(seed % 3 == 0);
        let press = if seed % 2 == 0 { Mouse::Press } else { Mouse::ShiftPress };
        for (action, at) in [(press, choice), (Mouse::Drag, seed), (Mouse::Release, seed)] {
            user.handle(Input::Mouse(action, at % (x + 1), 1 + at % (y - 3)));
        }
        (user.panel, user.buffer_mut().sheet, user.menu) = (None, None, None);
    }
    // Most of the time goes to the document under test.
    if user.current() != 0 && seed % 2 == 0 {
        user.show(0);
    }
}

fn launch(mut document: Document, is_plain: bool) -> User {
    let mut user = User::new();
    fs::create_dir(user.path("more")).unwrap();
    FILES.iter().for_each(|(name, content)| fs::write(user.path(name), content).unwrap());
    document.properties.read_only = false;
    document.body.splice(0..0, ["(a tea 本) eat", "e"].map(|line| Paragraph::plain(line).into()));
    let name = if is_plain { "a.txt" } else { "a.docarc" };
    match is_plain {
        true => fs::write(user.path(name), "(a tea 本) eat\ne\ne\n\n\t日本 [b\r\n2 a]\n").unwrap(),
        false => drop(docarc::save(&document, user.path(name)).unwrap()),
    }
    user.launch(&[name]);
    let dictionary = user.path("xx.dic").display().to_string();
    user.call("spelling-language", &[("language", &dictionary)]);
    user
}

fn check_replay(user: &mut User, edited: &Document) {
    let (state, status) = (StateFolder::at(user.path("state")), user.buffer().status());
    let crate::buffer::Buffer { guard, text, .. } = user.buffer_mut();
    let id = guard.secure(text, status).unwrap().unwrap();
    user.buffer_mut().guard = crate::guard::Guard::new(StateFolder::at(user.path("later")));
    let backup = Backup::claim(&state, &id).unwrap().unwrap();
    let mut restored = crate::stored::restore(backup.files(), u64::MAX).unwrap();
    assert!(restored.is_whole && restored.text.whole() == edited);
}

fn check(mut user: User, work: impl FnOnce(&mut User)) {
    let original = (user.buffer_mut().text.whole().body.clone(), user.text().settings());
    user.text().tally();
    work(&mut user);
    user.show(0);
    (user.panel, user.buffer_mut().sheet) = (None, None);
    user.call("confine-columns", &[("first", "")]).call("insert-text", &[("text", "z")]);
    let edited = user.buffer_mut().text.whole().clone();
    assert_eq!((edited.validate(), user.buffer_mut().text.export(Document::validate)), (Ok(()), Ok(())));
    assert_eq!(user.text().tally()[0], edited.counts().words);
    check_replay(&mut user, &edited);

    while user.run(&Invocation::new("undo")).is_ok() {}
    assert!((user.buffer_mut().text.whole().body.clone(), user.text().settings()) == original);
    while user.run(&Invocation::new("redo")).is_ok() {}
    assert!(user.buffer_mut().text.whole().body == edited.body);
}

#[test]
fn commands_replay_and_undo() {
    let cases = std::env::var("PROPTEST_CASES").map_or(40, |cases| cases.parse().unwrap());
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(5),
        failure_persistence: None,
        max_shrink_iters: 50,
        ..Config::default()
    };
    let actions = prop::collection::vec((0..100_000usize, 0..100_000usize, 0..90usize, 0..30usize), 80);
    let outcome = TestRunner::new(config).run(&(arbitrary::document(), 0..3, actions), |(document, kind, actions)| {
        check(launch(document, kind == 0), |user| actions.into_iter().for_each(|action| act(user, action)));
        Ok(())
    });
    outcome.map_err(|failure| failure.to_string().chars().take(600).collect::<String>()).unwrap();
}

/// Chance alone would leave commands untried, or refused for want of a selection, a table or a bookmark.
#[test]
fn every_command_takes_part() {
    let mut idle: BTreeSet<_> = covered().map(|command| command.name).collect();
    for (seed, setting) in ["insert-table", "show-matching", "copy"].into_iter().enumerate() {
        check(launch(Document::new(), seed == 1), |user| {
            for command in covered() {
                user.show(0);
                (user.panel, user.buffer_mut().sheet, user.menu) = (None, None, None);
                let line = "(a tea 本) eat";
                let preparations = [
                    ("widen", vec![]),
                    ("confine-columns", vec![("first", "")]),
                    ("select-all", vec![]),
                    ("paste", vec![("text", line)]),
                    ("add-bookmark", vec![("name", "one")]),
                    ("find-all", vec![("text", "e")]),
                    ("find-next", vec![("text", if seed == 1 { line } else { "ea" })]),
                    (setting, vec![("rows", "2"), ("columns", "2"), ("text", "e")]),
                ];
                preparations.iter().for_each(|(name, arguments)| user.perform(&invocation(name, arguments)));
                let call = with_arguments(user, command, seed);
                if user.run(&call).is_ok() {
                    idle.remove(command.name);
                }
            }
        });
    }
    // The rest need something that only a command just before them gives, such as a macro or an attachment.
    assert!(idle.len() * 10 < covered().count(), "always refused: {idle:?}");
}

#[test]
fn menus_and_dialogs_fit_any_window() {
    for keys in [
        "<F10>",
        "<Alt-H>",
        "<F1>",
        "<Ctrl-R>日本",
        "<Alt-S>",
        "a<Ctrl-Q>",
        "<Ctrl-P>page set<Enter>",
        "a<Alt-Shift-F>a<Enter>",
        "<Alt-Y>",
    ] {
        let mut user = User::new();
        user.call("split-beside", &[]).keys(keys);
        for (width, height) in
            [0, 1, 2, 3, 5, 9, 30].into_iter().flat_map(|width| (0..10).map(move |height| (width, height)))
        {
            let screen = user.draw(width, height);
            assert!(screen.cursor.is_none_or(|(x, y)| x < width && y < height), "{keys} at {width}x{height}");
        }
    }
}
