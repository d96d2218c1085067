//! Replacing: one match, all of them, or by a list.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use docarc::ReadOptions;
use docarc_model::{Block, Inline, Note, NoteId, NoteKind, Paragraph};
use docarc_tools::{Replacement, TextList};

use super::find::{self, Search};
use super::{Command, Invocation, Outcome, Refusal, find_files, require, rewrite, writable};
use crate::dialog::Dialog;
use crate::editor::Editor;
use crate::text::{Position, Selection};
use crate::work::explain;

/// Each file that changes is opened, so that it can be checked, undone and saved.
const MOST_FILES: usize = 100;

pub(super) const COMMANDS: &[Command] = &[
    Command::edit("replace", "Replace…", |editor, _| find::show_bar(editor, true)).keys(&["Ctrl-R"]),
    Command::edit("replace-next", "Replace and Find Next", replace_next)
        .takes(&["text", "with", "case", "words", "regex"]),
    Command::edit("replace-all", "Replace All", replace_all).takes(&["text", "with", "case", "words", "regex", "in"]),
    Command::edit("replace-list", "Replace by a List…", replace_list)
        .takes(&["path", "encoding", "case", "words", "regex", "in"]),
    Command::view("replace-in-files", "Replace in Files…", replace_in_files)
        .takes(&["text", "with", "case", "words", "regex", "path", "include", "exclude"]),
];

fn replace_next(editor: &mut Editor, call: &Invocation) -> Outcome {
    editor.search.update(call);
    let (replacer, selection) = (editor.search.replacer(call)?, editor.view().primary().clone());
    let (start, end) = (selection.start().clone(), selection.end().clone());
    let (text, pattern) = (editor.text(), replacer.pattern().clone());
    let part =
        (start.path.clone(), Vec::from_iter(Some(start.offset..text.open_bytes(&start.path).end.max(start.offset))));
    let first = editor.interrupt.scan(text, [part].into_iter(), move |paragraph, ranges| {
        find::matches_in(&pattern, paragraph, ranges).next().transpose()
    });
    if { first }.next().transpose()?.is_none_or(|(path, found)| path != end.path || found != (start.offset..end.offset))
    {
        return find::find(editor, call, true);
    }
    // The replacement ends as far from the end of its line, and that line as far from the next, as the match did.
    let (after, next) = (text.end_of(&end.path).offset - end.offset, text.len() - end.path[0]);
    let part = (start.path, Vec::from_iter(Some(start.offset..end.offset)));
    rewrite::apply(editor, vec![part], move |paragraph, range| replacer.apply_within(paragraph, range))?;
    let mut path = end.path;
    path[0] = editor.text().len() - next;
    let offset = editor.text().end_of(&path).offset.saturating_sub(after);
    editor.select(Selection::at(editor.text().clamp(&Position { path, offset })));
    if !find::select_next(editor, true)? {
        editor.say("That was the last one.");
    }
    Ok(())
}

/// For each note that changes, its new entry and the number of replacements.
type NewNotes = HashMap<NoteId, (NoteId, usize)>;

/// Adds changed copies of footnotes and endnotes to the table, which only grows. Comments are other people's words.
fn replace_in_notes(editor: &mut Editor, replacers: &[Replacement]) -> Result<NewNotes, Refusal> {
    let (text, replacers, mut notes) = (editor.text(), replacers.to_vec(), Vec::new());
    if text.tables().notes.is_empty() {
        return Ok(NewNotes::new());
    }
    text.visit(text.len(), &mut |_, paragraph| {
        let ids =
            paragraph.spans().filter_map(|span| if let Some(Inline::Note(id)) = span.inline { Some(id) } else { None });
        notes.extend(
            ids.filter(|&id| text.tables()[id].kind != NoteKind::Comment).map(|id| (id, text.tables()[id].clone())),
        );
    });
    let replace = move |(id, mut note): (NoteId, Note)| {
        let mut count = 0;
        for block in &mut note.blocks {
            if let Block::Paragraph(paragraph) = block {
                count += replacers.iter().map(|replacer| replacer.apply(paragraph)).sum::<docarc::Result<usize>>()?;
            }
        }
        Ok((id, note, count))
    };
    let notes =
        editor.interrupt.wait_for(move || notes.into_iter().map(replace).collect::<docarc::Result<Vec<_>>>())?;
    let (notes, tables) = (notes.map_err(|error| explain(&error))?, editor.buffer_mut().text.tables_mut());
    Ok(notes
        .into_iter()
        .filter(|(.., count)| *count > 0)
        .map(|(id, note, count)| (id, (tables.add_note(note), count)))
        .collect())
}

/// Points the marks within a range to their new notes, and counts the replacements in those.
fn swap_notes(paragraph: &mut Paragraph, range: &Range<usize>, notes: &NewNotes) -> usize {
    if notes.is_empty() {
        return 0;
    }
    let (mut offset, mut count) = (0, 0);
    for mut span in paragraph.take().spans() {
        if let Some(Inline::Note(old)) = span.inline
            && let Some(&(new, made)) = notes.get(&old).filter(|_| range.contains(&offset))
        {
            (span.inline, count) = (Some(Inline::Note(new)), count + made);
        }
        offset += span.text.len();
        paragraph.push_span(span);
    }
    count
}

/// Makes the replacements in order, as one step. `None` if nothing matched.
fn replace_in(
    editor: &mut Editor,
    regions: &[Selection],
    replacers: Vec<Replacement>,
) -> Result<Option<usize>, Refusal> {
    let notes = Arc::new(replace_in_notes(editor, &replacers)?);
    let (patterns, known): (Vec<_>, _) =
        (replacers.iter().map(|replacer| replacer.pattern().clone()).collect(), Arc::clone(&notes));
    let matching = editor.interrupt.scan(editor.text(), editor.text().parts_of(regions), move |paragraph, ranges| {
        let first = patterns.iter().find_map(|pattern| find::matches_in(pattern, paragraph, ranges).next());
        let has_note =
            || paragraph.spans().any(|span| matches!(span.inline, Some(Inline::Note(id)) if known.contains_key(&id)));
        Ok((first.transpose()?.is_some() || has_note()).then(|| ranges.to_vec()))
    });
    let parts = matching.collect::<Result<Vec<_>, _>>()?;
    if parts.is_empty() {
        return Ok(None);
    }
    let count = rewrite::apply(editor, parts, move |paragraph, range| {
        let after = paragraph.text().len() - range.end;
        let in_notes = swap_notes(paragraph, &range, &notes);
        replacers.iter().try_fold(in_notes, |count, replacer| {
            Ok(count + replacer.apply_within(paragraph, range.start..paragraph.text().len() - after)?)
        })
    })?;
    Ok(Some(count))
}

fn replace_in_documents(editor: &mut Editor, indexes: Vec<usize>, replacers: &[Replacement]) -> Result<bool, Refusal> {
    let (first, mut total, mut changed, mut locked) = (editor.current(), 0, 0, 0);
    let outcome = indexes.into_iter().try_for_each(|index| {
        editor.show(index);
        if writable(editor).is_err() {
            locked += 1;
        } else if let Some(count) = replace_in(editor, &[editor.text().all()], replacers.to_vec())? {
            (total, changed) = (total + count, changed + 1);
        }
        Ok::<_, Refusal>(())
    });
    editor.show(first);
    let skipped = if locked > 0 { format!(" Read-only, and left alone: {locked}.") } else { String::new() };
    let done = format!("Replaced {total} in {}, not yet saved.{skipped}", super::counted(changed, "document"));
    outcome.map_err(|refusal| format!("{refusal} {done}"))?;
    editor.say(done);
    Ok(changed + locked > 0)
}

/// Replaces where the argument `in` says, and tells whether anything matched.
fn replace_where(editor: &mut Editor, call: &Invocation, replacers: Vec<Replacement>) -> Result<bool, Refusal> {
    let regions = match call.choice("in", &["document", "selection", "open"])? {
        "open" => return replace_in_documents(editor, (0..editor.buffers.len()).collect(), &replacers),
        "selection" => {
            super::clipboard::has_selection(editor)?;
            editor.regions()
        }
        _ => vec![editor.text().all()],
    };
    let count = replace_in(editor, &regions, replacers)?;
    count.into_iter().for_each(|count| editor.say(format!("Replaced {count}.")));
    Ok(count.is_some())
}

fn replace_all(editor: &mut Editor, call: &Invocation) -> Outcome {
    editor.search.update(call);
    if replace_where(editor, call, vec![editor.search.replacer(call)?])? {
        Ok(())
    } else {
        Err(editor.search.not_found())
    }
}

fn replace_list(editor: &mut Editor, call: &Invocation) -> Outcome {
    let Some(path) = call.path() else {
        let folder = super::files::folder(editor);
        let dialog =
            Dialog::new("Replace by a List").line("Each line of the list is what to find, a tab, and its replacement.");
        let dialog =
            editor.search.add_options(dialog.line(format!("In {}", folder.display())).text("path", "List", ""));
        let dialog = dialog.choice("in", "In", "document", &["document", "selection", "open"]);
        return editor.ask(dialog.confirm("Replace", call.clone().with("folder", folder.display())));
    };
    require(path.is_file(), &format!("There is no file {}.", path.display()))?;
    let in_list = |error: docarc::Error| explain(&error.in_file(path.display()));
    let source = docarc::load(&path, &docarc::Limits::default())?;
    let list = TextList::decode(&source, call.encoding("encoding")?).map_err(in_list)?;
    if let (Some(guessed), Some(rival)) = (list.guessed, list.rival) {
        return require(false, &format!("The list may be {guessed} or {rival}. Save it as UTF-8."));
    }
    let matching = Search::from(&call.clone().with("text", "")).options();
    let found = replace_where(editor, call, Replacement::list(list.lines(), matching).map_err(in_list)?)?;
    let guess = list.guessed.map(|guessed| format!(" The list was read as {guessed}.")).unwrap_or_default();
    editor.message.push_str(&guess);
    require(found, &format!("Nothing on the list was found.{guess}"))
}

fn replace_in_files(editor: &mut Editor, call: &Invocation) -> Outcome {
    if call.get("text").is_none() || call.get("with").is_none() {
        let dialog = find::search_dialog(editor, "Replace in Files").text(
            "with",
            "Replace with",
            editor.search.replacement.as_deref().unwrap_or_default(),
        );
        let dialog = find_files::add_fields(editor, dialog.line("The files that change are opened, and stay unsaved."));
        let dialog = dialog.button("Replace", find_files::in_folder(editor, call));
        return editor.ask(dialog.confirm("Open Documents", Invocation::new("replace-all").with("in", "open")));
    }
    editor.search.update(call);
    let replacer = editor.search.replacer(call)?;
    let found = find_files::search_files(editor, call, replacer.pattern(), 1)?;
    require(found.hits.len() <= MOST_FILES, "More than 100 files would change. `docarc replace` takes any number.")?;
    let (first, mut ids) = (editor.buffer().id, Vec::new());
    for path in found.hits.into_iter().filter_map(|hit| hit.place.file) {
        editor.interrupt.check()?;
        editor.open(&path, &ReadOptions::default())?;
        ids.push(editor.buffer().id);
    }
    editor.show(editor.index_of(first));
    let indexes = ids.into_iter().map(|id| editor.index_of(id)).collect();
    if !replace_in_documents(editor, indexes, &[replacer])? {
        return Err(editor.search.not_found());
    }
    editor.message += &found.remark;
    Ok(())
}
