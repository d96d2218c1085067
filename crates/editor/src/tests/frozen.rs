//! A state folder that the first release wrote. Every release must resume it; the files never change.

use std::fs;
use std::path::Path;

use docarc_guard::Backup;
use docarc_guard::foreign::Places;

use super::{User, project_file};
use crate::stored::{self, Preferences};
use crate::view::{View, Wrap};

fn copy(from: &Path, to: &Path) {
    if from.is_dir() {
        fs::create_dir_all(to).unwrap();
        fs::read_dir(from).unwrap().flatten().for_each(|entry| copy(&entry.path(), &to.join(entry.file_name())));
    } else {
        fs::copy(from, to).unwrap();
    }
}

#[test]
fn version_1_is_resumed() {
    let user = User::new();
    copy(&project_file("corpus/frozen-state/v1"), &user.path("state"));
    let view: View = stored::read(&user.path("state/views/sample")).unwrap();
    assert_eq!((view.cursor().offset, view.options.wrap, view.options.line_numbers), (3, Wrap::None, true));
    assert!(stored::read::<Preferences>(&user.state.preferences()).unwrap().backup_copy);
    assert_eq!(Backup::ids(&user.state).len(), 2);

    let mut user = user.restart(&[]);
    assert!(user.dialog().is_none() && user.side_by_side && user.panes.len() == 2);
    assert_eq!((user.buffer().name.as_str(), user.outline().as_str()), ("untitled 2", "plain\ntex|t"));
    assert!(user.text().is_plain());
    assert_eq!(user.keys("<F6>").outline(), "*Agenda*\nfirst\u{fffc}\n[a,b\u{fffc}|]\n");
    let tables = user.text().tables();
    assert_eq!((tables.properties.title.as_str(), &*tables.attachments[0].data), ("Minutes", &b"attached"[..]));
    user.sees("1. first[note]");
    assert!(crate::recovery::list(&user.state, &Places::default()).is_empty());
}

#[test]
fn version_1_may_refer_to_a_file() {
    let user = User::new();
    copy(&project_file("corpus/frozen-state/v1-reference"), &user.path("state"));
    let unsaved = crate::recovery::list(&user.state, &Places::default()).remove(0);
    assert_eq!((unsaved.name.as_str(), unsaved.path.as_deref()), ("a.txt", Some(Path::new("/nowhere/a.txt"))));
    assert_eq!(unsaved.read().unwrap().text().unwrap(), "edited referred\n");
}
