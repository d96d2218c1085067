//! The choice of an encoding, in the candidates panel.

use std::collections::BTreeSet;
use std::io::Read;

use docarc::encoding::Encoding;

use super::{Command, Invocation, Outcome, document, files, require};
use crate::candidates::{Candidate, Typing};
use crate::editor::Editor;

/// The bytes of a file in which a sample is looked for.
const SAMPLED: u64 = 64 << 10;
const SHOWN_CHARACTERS: usize = 8;

pub(super) const COMMANDS: &[Command] = &[
    Command::window("change-encoding", "Change Encoding…", |editor, call| match call.given("encoding") {
        Some(_) => document::set_origin(editor, call),
        None => offer(editor, "Store as", call),
    })
    .when(document::has_encoding)
    .takes(&["encoding"]),
    Command::window("reread", "Read Again in Encoding…", reread).when(files::has_file).takes(&["encoding"]),
];

/// The present one first.
pub(super) fn all(present: Encoding) -> impl Iterator<Item = Encoding> {
    [present].into_iter().chain(Encoding::all().iter().copied().filter(move |&other| other != present))
}

/// Offers the encodings to write in, first those that hold the whole text. The choice is added to `call`.
pub(super) fn offer(editor: &mut Editor, title: &str, call: &Invocation) -> Outcome {
    let (text, mut used) = (editor.text(), BTreeSet::new());
    text.visit(text.len(), &mut |_, paragraph| {
        if !paragraph.text().is_ascii() {
            used.extend(paragraph.text().chars().filter(|character| !character.is_ascii()));
        }
    });
    let (present, used) = (document::origin(text).encoding, String::from_iter(used));
    let mut encodings: Vec<(_, Vec<_>)> = editor.interrupt.wait_for(move || {
        let lacking = |encoding| docarc_tools::codes(&used, encoding, true).map(|coded| coded.character).collect();
        all(present).map(|encoding| (encoding, lacking(encoding))).collect()
    })?;
    encodings.sort_by_key(|(_, lacking)| !lacking.is_empty());
    let candidates = encodings.into_iter().map(|(encoding, lacking)| {
        let fit = match lacking.len() {
            0 => "Holds every character".to_owned(),
            count => format!("Lacks {count}: {}", String::from_iter(&lacking[..count.min(SHOWN_CHARACTERS)])),
        };
        let annotation = if encoding == present { format!("Present. {fit}") } else { fit };
        Candidate::new(encoding.name(), annotation, call.clone().with("encoding", encoding.name()))
    });
    editor.offer(title, Typing::Filters(String::new()), candidates.collect())
}

/// Each encoding shows how it reads the file's first line beyond ASCII.
fn reread(editor: &mut Editor, call: &Invocation) -> Outcome {
    if call.given("encoding").is_some() {
        require(!editor.buffer().is_modified(), "There are unsaved changes. Save them first, or use File > Revert.")?;
        return editor.run(&Invocation::new("revert").with("confirm", "yes").carrying(call, &["encoding"]));
    }
    let mut bytes = Vec::new();
    let file = std::fs::File::open(editor.buffer().path().ok_or("There is no file.")?);
    file.and_then(|file| file.take(SAMPLED).read_to_end(&mut bytes)).map_err(docarc::Error::from)?;
    let candidates = all(document::origin(editor.text()).encoding).map(|encoding| {
        let text = encoding.decode_lossy(&bytes);
        let line = text.lines().find(|line| !line.is_ascii()).or(text.lines().next()).unwrap_or_default();
        let start = line.find(|character: char| !character.is_ascii()).unwrap_or(0).saturating_sub(10);
        let sample: String = line[start..].chars().take(44).collect();
        // The last character may have been cut off with the rest of the file.
        let is_damaged = text.chars().rev().skip(1).any(|character| character == char::REPLACEMENT_CHARACTER);
        (is_damaged, Candidate::new(encoding.name(), sample, call.clone().with("encoding", encoding.name())))
    });
    let mut candidates: Vec<_> = candidates.collect();
    candidates.sort_by_key(|(is_damaged, _)| *is_damaged);
    editor.offer(
        "Read as",
        Typing::Filters(String::new()),
        candidates.into_iter().map(|(_, candidate)| candidate).collect(),
    )
}
