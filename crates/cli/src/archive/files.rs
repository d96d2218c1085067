//! The disk, for the commands that work on archives.

use std::io::IsTerminal;
use std::path::Path;

use docarc::inspect::Damage;
use docarc::{Error, Existing, Limits, Result, Source};
use docarc_archive::Form;
use docarc_archive::plist::Plist;
use docarc_inspect::{archive_limits, from_archive};
use docarc_store::Staged;

use crate::{input, terminal};

const MOST_DAMAGE_MESSAGES: usize = 5;

/// Gathers a file or a package within the default limits, and warns if a property list's encoding is a guess.
pub(crate) fn load(path: &Path) -> Result<Source> {
    let source = input::load(path, &Limits::default())?;
    if let Some(warning) = docarc_inspect::encoding_warning(&source) {
        terminal::say(&format!("{}: warning: {warning}", input::shown_name(path)), None);
    }
    Ok(source)
}

/// Replaces a file atomically, or writes to standard output for `-`.
pub(crate) fn save(path: &Path, bytes: &[u8]) -> Result<()> {
    if !input::is_standard(path) {
        return Staged::write(path, |output| output.write(bytes))?.commit(Existing::ReplaceTarget);
    }
    if std::io::stdout().is_terminal() && Form::detect(bytes) == Some(Form::Binary) {
        return Err(
            Error::unsupported("a binary property list is not written to a terminal").with_hint("name a file with -o")
        );
    }
    terminal::write_result(bytes)
}

/// A list's bytes in another form, with a warning if strict parsers will refuse them.
pub(crate) fn encode(list: &Plist, form: Form, name: &str) -> Result<Vec<u8>> {
    let bytes = list.write(form, &archive_limits(&Limits::default())).map_err(from_archive)?;
    warn_of_control_characters(&bytes, name);
    Ok(bytes)
}

pub(crate) fn warn_of_control_characters(bytes: &[u8], name: &str) {
    let read = || Plist::read(bytes, &archive_limits(&Limits::default()));
    let may_have_some = Form::detect(bytes) == Some(Form::Xml) && bytes.windows(2).any(|pair| pair == b"&#");
    if may_have_some && read().is_ok_and(|list| list.has_control_characters()) {
        let message = format!("{name}: warning: a string has a control character, which XML 1.0 does not allow");
        terminal::say(
            &message,
            Some("docarc reads it back, but strict parsers such as plistlib do not; binary and JSON are safe"),
        );
    }
}

pub(crate) fn say_damage(name: &str, damage: &[Damage]) {
    damage
        .iter()
        .take(MOST_DAMAGE_MESSAGES)
        .for_each(|damage| terminal::say(&format!("{name}: damaged: {damage}"), None));
    if damage.len() > MOST_DAMAGE_MESSAGES {
        terminal::say(&format!("{name}: damaged in further places"), Some("`docarc inspect --json` lists them"));
    }
}
