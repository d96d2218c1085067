//! Links, attachments and notes.

use std::ops::Range;
use std::path::Path;

use docarc::{Existing, Limits};
use docarc_model::{Attachment, CharStyle, Inline, Note, NoteKind, Paragraph, Span};
use docarc_store::Staged;

use super::typing::replace_selections;
use super::{Command, Invocation, Outcome, character, files, require};
use crate::dialog::Dialog;
use crate::editor::Editor;
use crate::file::name_of;
use crate::history::Kind;
use crate::text::{Selection, plain_text};

pub(super) const COMMANDS: &[Command] = &[
    Command::format("link", "Link…", link).keys(&["Ctrl-K"]).takes(&["address"]),
    Command::format("attach", "Picture or File…", attach).takes(&["path"]),
    Command::view("save-attachment", "Save Attachment…", save_attachment)
        .takes(&["path", "overwrite"])
        .when(|editor| require(attachment(editor).is_some(), "Put the cursor beside an attachment first.")),
    Command::format("note", "Footnote…", note).takes(&["text"]),
];

/// The runs on both sides of the cursor, the one after it first.
fn beside(editor: &Editor) -> impl Iterator<Item = (Range<usize>, Span<'_>)> {
    let at = editor.view().primary().start();
    let runs = editor.text().runs(&at.path).take_while(|(range, _)| range.start <= at.offset);
    runs.filter(|(range, _)| range.end >= at.offset).collect::<Vec<_>>().into_iter().rev()
}

fn attachment(editor: &Editor) -> Option<&Attachment> {
    beside(editor).find_map(|(_, span)| {
        if let Some(Inline::Attachment(id)) = span.inline { Some(&editor.text().tables()[id]) } else { None }
    })
}

fn note_text(editor: &Editor) -> Option<(Range<usize>, &Note)> {
    let tables = editor.text().tables();
    beside(editor).find_map(
        |(range, span)| if let Some(Inline::Note(id)) = span.inline { Some((range, &tables[id])) } else { None },
    )
}

/// A trait of the text beside the cursor, and all the text around that shares it.
pub(super) fn stretch_beside<T: PartialEq>(
    editor: &Editor,
    of: fn(&CharStyle) -> Option<T>,
) -> Option<(Range<usize>, T)> {
    let styles = &editor.text().tables().styles;
    let (mut range, value) = beside(editor).find_map(|(range, span)| Some((range, of(&styles[span.style])?)))?;
    let runs = editor.text().runs(&editor.view().primary().start().path);
    let same: Vec<_> =
        runs.filter(|(_, span)| of(&styles[span.style]).as_ref() == Some(&value)).map(|(range, _)| range).collect();
    for other in same.iter().chain(same.iter().rev()) {
        if other.start <= range.end && range.start <= other.end {
            range = range.start.min(other.start)..range.end.max(other.end);
        }
    }
    Some((range, value))
}

fn link_beside(editor: &Editor) -> Option<(Range<usize>, &str)> {
    stretch_beside(editor, |style| style.link).map(|(range, link)| (range, &editor.text().tables().styles[link]))
}

impl Editor {
    /// What the note or link at the cursor holds, or else why spelling is not checked.
    pub(crate) fn describe_cursor(&self) -> Option<String> {
        let note =
            note_text(self).map(|(_, note)| format!("Note: {}", plain_text(&note.blocks).trim().replace('\n', " ")));
        let no_spelling =
            || self.view().options.check_spelling.then(|| self.speller().err())?.map(|why| why.to_string());
        note.or_else(|| link_beside(self).map(|(_, address)| format!("Link: {address}"))).or_else(no_spelling)
    }
}

/// Links the selection, or changes the link at the cursor, or else inserts the address itself.
fn link(editor: &mut Editor, call: &Invocation) -> Outcome {
    let present = link_beside(editor).map(|(range, address)| (range, address.to_owned()));
    let Some(address) = call.get("address").map(str::trim) else {
        let dialog = Dialog::new("Link").line("An empty address removes the link.");
        return editor
            .ask(dialog.text("address", "Address", present.unwrap_or_default().1).confirm("OK", call.clone()));
    };
    let styles = &mut editor.buffer_mut().text.tables_mut().styles;
    let (link, selection) =
        ((!address.is_empty()).then(|| styles.intern_name(address)), editor.view().primary().clone());
    match (selection.is_empty(), present) {
        (true, None) => {
            return replace_selections(editor, Kind::Other, |edit, at, style| {
                let style = edit.tables_mut().styles.change_char(style, |style| style.link = link);
                edit.insert_text(at, address, style)
            });
        }
        (true, Some((range, _))) => editor.select(Selection::within(&selection.head.path, range)),
        (false, _) => {}
    }
    character::restyle(editor, |style| style.link = link)
}

fn insert_inline(editor: &mut Editor, inline: Inline) -> Outcome {
    replace_selections(editor, Kind::Other, |edit, at, style| {
        let mut content = Paragraph::default();
        content.push_inline(inline, style);
        edit.replace(&at.path, at.offset..at.offset, &content)
    })
}

fn attach(editor: &mut Editor, call: &Invocation) -> Outcome {
    let path = match call.path() {
        Some(path) if !path.is_dir() => path,
        folder => return editor.ask(files::browser(editor, folder, "Insert Picture or File", "Insert", "attach")),
    };
    require(path.is_file(), &format!("There is no file {}.", path.display()))?;
    let attachment = docarc_picture::attachment(name_of(&path), docarc::load(&path, &Limits::default())?.bytes);
    let id = editor.buffer_mut().text.tables_mut().add_attachment(attachment);
    insert_inline(editor, Inline::Attachment(id))
}

fn save_attachment(editor: &mut Editor, call: &Invocation) -> Outcome {
    let Attachment { name, data, .. } = attachment(editor).cloned().unwrap_or_default();
    require(!data.is_empty(), "The document holds only this attachment's address.")?;
    let Some(path) = call.path() else {
        let folder = files::folder(editor);
        let dialog = Dialog::new("Save Attachment").line(format!("In {}", folder.display()));
        let name = name_of(Path::new(&name.replace('\\', "/")));
        return editor
            .ask(dialog.text("path", "Name", name).confirm("Save", call.clone().with("folder", folder.display())));
    };
    if path.exists() && !call.flag("overwrite") {
        return editor.ask(files::overwrite_question(&path, call));
    }
    Staged::write(&path, |output| output.write(&data))?.commit(Existing::ReplaceTarget)?;
    editor.say(format!("Saved {}", path.display()));
    Ok(())
}

/// Adds a footnote, or rewrites the note at the cursor.
fn note(editor: &mut Editor, call: &Invocation) -> Outcome {
    let present = note_text(editor).map(|(range, note)| (range, note.clone()));
    let old_text = present.as_ref().map(|(_, note)| plain_text(&note.blocks).replace('\n', " ")).unwrap_or_default();
    let Some(text) = call.get("text") else {
        return editor.ask(Dialog::new("Footnote").text("text", "Text", old_text).confirm("OK", call.clone()));
    };
    if text == old_text {
        return Ok(());
    }
    let cursor = editor.view().primary().end().clone();
    let path = if present.is_some() { editor.view().primary().start().path.clone() } else { cursor.path };
    let (range, mut note) =
        present.unwrap_or((cursor.offset..cursor.offset, Note::new(NoteKind::Footnote, Vec::new())));
    note.blocks = vec![Paragraph::plain(text).into()];
    editor.select(Selection::within(&path, range));
    let id = editor.buffer_mut().text.tables_mut().add_note(note);
    insert_inline(editor, Inline::Note(id))
}
