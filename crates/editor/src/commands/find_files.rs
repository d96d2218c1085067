//! Searching the files in a folder.

use std::ops::ControlFlow;
use std::path::PathBuf;

use docarc::{ErrorKind, ReadOptions};
use docarc_tools::{File, FileFilter, Pattern};

use super::find_all::{matches, matches_in_buffer, show_matches};
use super::{Invocation, Outcome, Refusal, counted, files, find, require};
use crate::dialog::Dialog;
use crate::editor::Editor;
use crate::file::Loaded;
use crate::interrupt::Interrupt;
use crate::results::{Hit, MOST_HITS};
use crate::text::Selection;
use crate::trail::Place;
use crate::work::explain;

/// Adds the options of a search, and the fields that say which files it takes.
pub(super) fn add_fields(editor: &Editor, dialog: Dialog) -> Dialog {
    let dialog = editor.search.add_options(dialog).text("path", "Folder", files::folder(editor).display().to_string());
    dialog.text("include", "Only names like", "").text("exclude", "Not names like", "")
}

/// A folder that is typed counts from the document's.
pub(super) fn in_folder(editor: &Editor, call: &Invocation) -> Invocation {
    call.clone().with("folder", files::folder(editor).display())
}

pub(super) struct Found {
    pub(super) hits: Vec<Hit>,
    /// What could not be searched, or nothing.
    pub(super) remark: String,
}

fn matches_in_file(
    file: &File,
    name: &str,
    pattern: &Pattern,
    limits: (&Interrupt, usize),
) -> Result<Vec<Hit>, Refusal> {
    let text = match Loaded::read(&file.path, &ReadOptions::default()) {
        Err(error) if !file.named && error.kind() == ErrorKind::Unsupported => return Ok(Vec::new()),
        loaded => loaded.map_err(|error| explain(&error))?.text,
    };
    let home = Place { buffer: None, file: Some(file.path.clone()), selection: Selection::default() };
    let hits = matches((&text, &home, &format!("{name}:")), &[text.all()], limits, pattern);
    hits.map_err(|refusal| format!("{name}: {refusal}").into())
}

/// Searches a folder for at most so many hits in each file. Open files are searched as they are now.
pub(super) fn search_files(
    editor: &Editor,
    call: &Invocation,
    pattern: &Pattern,
    most: usize,
) -> Result<Found, Refusal> {
    let folder = docarc_guard::resolve(&call.path().unwrap_or_else(|| files::folder(editor)));
    require(folder.exists(), &format!("There is no folder {}.", folder.display()))?;
    let globs = |name| {
        call.get(name).unwrap_or("").split([' ', ',']).filter(|glob| !glob.is_empty()).map(str::to_owned).collect()
    };
    let mut filter = FileFilter::default();
    (filter.include, filter.exclude, filter.exclude_folders) = (globs("include"), globs("exclude"), globs("exclude"));
    let open: Vec<_> =
        editor.buffers.iter().map(|buffer| buffer.file.as_ref().map(|file| file.real_path.clone())).collect();
    // The editor's own flag is lowered when this returns, so threads that are left behind need another.
    let abandoned = Interrupt::default();
    let (stop, own_pattern) = (abandoned.clone(), pattern.clone());
    let outcome = editor.interrupt.wait_for(move || {
        let ((files, errors), mut searched, mut count) = (filter.list(std::slice::from_ref(&folder)), Vec::new(), 0);
        let search = |file: &File| {
            let short = file.path.strip_prefix(&folder).ok().filter(|_| !file.named).map(PathBuf::from);
            let name = short.map_or_else(|| crate::file::name_of(&file.path), |short| short.display().to_string());
            let index = open.iter().position(|path| path.as_ref() == Some(&file.path));
            let hits = if index.is_some() {
                Ok(Vec::new())
            } else {
                matches_in_file(file, &name, &own_pattern, (&stop, most))
            };
            (name, index, hits)
        };
        docarc_tools::in_parallel(
            &files,
            std::thread::available_parallelism().map_or(1, usize::from),
            search,
            |file| {
                count += file.2.as_ref().map_or(0, Vec::len);
                searched.push(file);
                if count < MOST_HITS && !stop.is_raised() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            },
        );
        (searched, errors)
    });
    abandoned.raise();
    let (searched, errors) = outcome?;
    let (mut hits, mut failures) = (Vec::new(), errors.into_iter().map(Refusal::from).collect::<Vec<_>>());
    for (name, index, found) in searched {
        match (index, found) {
            (Some(index), _) => {
                hits.append(&mut matches_in_buffer(editor, &editor.buffers[index], &name, pattern, most)?)
            }
            (None, Ok(mut found)) => hits.append(&mut found),
            (None, Err(failure)) => failures.push(failure),
        }
    }
    hits.truncate(MOST_HITS);
    let remark =
        failures.first().map(|first| format!(" Not searched: {}, such as {first}", counted(failures.len(), "file")));
    Ok(Found { hits, remark: remark.unwrap_or_default() })
}

pub(super) fn find_in_files(editor: &mut Editor, call: &Invocation) -> Outcome {
    if call.get("text").is_none() {
        let dialog = add_fields(editor, find::search_dialog(editor, "Find in Files"));
        return editor.ask(dialog.confirm("Find", in_folder(editor, call)));
    }
    editor.search.update(call);
    let Found { hits, remark } = search_files(editor, call, &editor.search.pattern()?, MOST_HITS)?;
    show_matches(editor, hits).map_err(|refusal| format!("{refusal}{remark}"))?;
    editor.say(remark.trim_start());
    Ok(())
}
