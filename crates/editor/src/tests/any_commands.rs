//! Whatever is done to whatever document, it can be drawn, recovered and undone.

use docarc_guard::{Backup, StateFolder};
use docarc_model::arbitrary;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::User;
use crate::commands::{self, Scope};
use crate::{Input, Invocation, Mouse};

const ARGUMENTS: &[(&str, &str)] = &[
    ("text", "e"),
    ("with", "日本"),
    ("rows", "2"),
    ("columns", "2"),
    ("color", "red"),
    ("size", "20"),
    ("left", "20"),
    ("title", "Title"),
    ("address", "https://example.org/"),
    ("confirm", "yes"),
];
const FREQUENT: &str =
    "insert-text new-paragraph delete-backward delete-forward cut copy paste down down right up tab undo";

fn act(user: &mut User, (choice, x, y): (usize, usize, usize)) {
    let harmless =
        ["properties", "page-setup", "plain-text", "split-below", "next-pane", "compact-backup", "next-document"];
    let commands = commands::all().filter(|command| command.scope == Scope::View || harmless.contains(&command.name));
    let names: Vec<_> = commands.map(|command| command.name).chain(FREQUENT.split(' ').cycle().take(80)).collect();
    let call = Invocation::new(names[choice % names.len()]).with("select", if x % 2 == 0 { "yes" } else { "no" });
    let call = ARGUMENTS
        .iter()
        .filter(|_| call.name != "paste")
        .fold(call.clone(), |call, (parameter, value)| call.with(parameter, value));
    user.perform(&call);
    let screen = user.draw(x, y);
    assert!(screen.cursor.is_none_or(|cursor| cursor.0 < x && cursor.1 < y));
    *user.dialog_slot() = None;
    if choice % 5 == 0 && y > 3 {
        user.handle(Input::Mouse(
            if choice % 2 == 0 { Mouse::Press } else { Mouse::ShiftPress },
            choice % (x + 1),
            1 + choice % (y - 3),
        ));
    }
}

proptest! {
    #![proptest_config(Config { cases: 40, rng_seed: RngSeed::Fixed(5), failure_persistence: None, max_shrink_iters: 50, ..Config::default() })]

    #[test]
    fn commands_replay_and_undo(
        mut document in arbitrary::document(),
        actions in prop::collection::vec((0..10_000usize, 0..90usize, 0..30usize), 60),
    ) {
        document.properties.read_only = false;
        let mut user = User::new();
        docarc::save(&document, user.path("a.docarc")).unwrap();
        user.launch(&["a.docarc"]);
        let original = (user.buffer_mut().text.whole().body.clone(), user.text().settings());
        actions.into_iter().for_each(|action| act(&mut user, action));
        user.keys("z");
        let edited = user.buffer_mut().text.whole().clone();
        prop_assert_eq!(edited.validate(), Ok(()));

        let state = StateFolder::at(user.path("state"));
        user.buffer_mut().guard.release_file();
        user.buffer_mut().guard = crate::guard::Guard::new(StateFolder::at(user.path("later")));
        let backup = Backup::claim(&state, &Backup::ids(&state)[0]).unwrap().unwrap();
        let mut restored = crate::stored::restore(backup.files(), u64::MAX).unwrap();
        prop_assert!(restored.is_whole && *restored.text.whole() == edited);

        while user.run(&Invocation::new("undo")).is_ok() {}
        prop_assert!((user.buffer_mut().text.whole().body.clone(), user.text().settings()) == original);
        while user.run(&Invocation::new("redo")).is_ok() {}
        prop_assert!(user.buffer_mut().text.whole().body == edited.body);
    }
}

#[test]
fn menus_and_dialogs_fit_any_window() {
    for keys in ["<F10>", "<Alt-H>", "<F1>", "<Ctrl-R>日本", "<Alt-S>", "a<Ctrl-Q>", "<Ctrl-P>page set<Enter>"] {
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
