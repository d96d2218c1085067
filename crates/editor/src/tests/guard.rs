use std::fs;
use std::path::PathBuf;
use std::rc::Rc;

use docarc_guard::Backup;
use docarc_guard::foreign::Places;

use super::User;
use crate::recovery;

fn backup_file(user: &User, name: &str) -> PathBuf {
    user.path("state/backups").join(&Backup::ids(&user.state)[0]).join(name)
}

#[test]
fn a_crash_costs_nothing_and_the_next_start_shows_a_diff() {
    let mut user = User::editing("a.txt", "old\n");
    user.keys("new <Ctrl-N><Ctrl-B>bold<Left>").call("line-numbers", &[]).tick();
    let mut user = user.restart(&[]);
    user.sees("Unsaved work was found").sees("+bold").keys("<Down>").sees("-old").sees("+new old").keys("<Alt-A>");
    assert_eq!(user.outline(), "*bol|d*");
    assert!(user.view().options.line_numbers && user.file("a.txt") == "old\n");
    user.keys("<F8><Ctrl-S>");
    assert_eq!(user.file("a.txt"), "new old\n");
}

#[test]
fn a_journal_cut_at_any_byte_gives_a_prefix() {
    let mut user = User::new();
    let states = ["a", "<Enter>", "<Ctrl-B>b", "<Home><Backspace>", "c"]
        .map(|keys| user.keys(keys).buffer_mut().text.whole().body.clone());
    let (path, state, folder) = (backup_file(&user, "1.journal"), user.state.clone(), Rc::clone(&user.folder));
    drop(user);
    let (journal, backup) =
        (fs::read(&path).unwrap(), Backup::claim(&state, &Backup::ids(&state)[0]).unwrap().unwrap());
    let mut reached = vec![0];
    for length in 0..=journal.len() {
        let zeros = if length % 2 == 0 { journal.len() - length } else { 0 };
        fs::write(&path, [&journal[..length], &vec![0; zeros]].concat()).unwrap();
        let mut restored = crate::stored::restore(backup.files(), u64::MAX).unwrap();
        reached.push(states.iter().position(|body| *body == restored.text.whole().body).unwrap());
    }
    reached.dedup();
    assert_eq!(reached, [0, 1, 2, 3, 4]);
    drop(folder);
}

#[test]
fn needless_backups_go_and_living_ones_stay() {
    let mut living = User::editing("a.txt", "a");
    living.keys("x<Backspace><Ctrl-N>y<Ctrl-Z>");
    let state = living.state.clone();
    assert!(recovery::list(&state, &Places::default()).is_empty());
    assert_eq!(Backup::ids(&state).len(), 2);
    assert!(
        recovery::find(&state, &Places::default(), &Backup::ids(&state)[0])
            .unwrap_err()
            .to_string()
            .contains("still runs")
    );
    let next = living.restart(&[]);
    assert!(next.dialog().is_none() && Backup::ids(&state).is_empty());
}

#[test]
fn a_large_file_stops_depending_on_its_original() {
    let mut user = User::editing("a.txt", "a long enough line of text\n".repeat(10_000));
    user.keys("x<Enter>y").buffer_mut().guard.release_file();
    assert!(backup_file(&user, "2.snapshot").exists() && !backup_file(&user, "1.journal").exists());
    fs::remove_file(user.path("a.txt")).unwrap();
    let mut user = user.restart(&[]);
    user.keys("<Enter>").sees(" x\n ya long enough");
    assert_eq!(user.text().len(), 10_002);
}

#[test]
fn a_backup_that_cannot_be_written_is_announced() {
    let mut user = User::new();
    fs::write(user.path("state"), "not a folder").unwrap();
    user.keys("still typing").sees("still typing").sees("No backup, so save soon").keys("<Alt-Q>");
    assert!(!user.has_quit());
}

#[cfg(unix)]
#[test]
fn backups_are_private() {
    use std::os::unix::fs::PermissionsExt;
    let mut user = User::new();
    user.keys("secret");
    let mode = |name| fs::metadata(backup_file(&user, name)).unwrap().permissions().mode() & 0o777;
    assert_eq!(["", "..", "../..", "1.snapshot", "1.journal"].map(mode), [0o700, 0o700, 0o700, 0o600, 0o600]);
}

#[test]
fn a_file_reopens_as_it_was_left() {
    let mut user = User::editing("a.txt", (1..200).map(|line| format!("line {line}\n")).collect::<String>());
    user.keys("<Ctrl-L>100<Enter><Shift-End>").call("line-numbers", &[]).sees("100 line 100").keys("<Shift-Down>");
    let before = user.draw(80, 24);
    user.keys("<Ctrl-Q>");
    assert_eq!(user.restart(&["a.txt"]).draw(80, 24), before);
}

#[test]
fn a_workspace_is_resumed_once() {
    let mut user = User::editing("a.txt", "clean");
    user.keys("<End>").call("split-beside", &[]).keys("<Ctrl-N><Ctrl-B>draft<Left>");
    let before = user.draw(80, 24);
    assert!(user.keys("<Alt-Q>").has_quit());
    let mut user = user.restart(&[]);
    user.sees("Resumed").say("");
    assert_eq!(user.draw(80, 24), before);
    user.keys("<Ctrl-Q>d");
    assert!(user.restart(&[]).buffer().is_spare());
}

#[test]
fn a_document_made_without_a_screen_leaves_no_backup() {
    let mut user = User::plain("a b");
    user.control.reporter = Some(|_| {});
    assert_eq!(user.call("extract", &[("text", "b")]).content(), "b\n");
    assert_eq!(Backup::ids(&user.state), [""; 0]);
}
