//! Searches whose result is a list: in a document, or in all that are open.

use std::ops::Range;

use docarc_model::{Block, Blocks, Inline, Paragraph};
use docarc_tools::Pattern;

use super::find::{self, FINDING};
use super::{Command, Invocation, Outcome, Refusal, find_files, require};
use crate::buffer::Buffer;
use crate::editor::Editor;
use crate::interrupt::Interrupt;
use crate::results::{Hit, MOST_HITS, Results, excerpt};
use crate::text::{Selection, Text};
use crate::trail::Place;

pub(super) const COMMANDS: &[Command] = &[
    Command::view("find-all", "Find All…", find_all)
        .keys(&["Alt-Shift-F"])
        .takes(&["text", "case", "words", "regex", "in"]),
    Command::view("find-in-files", "Find in Files…", find_files::find_in_files)
        .keys(&["Alt-Shift-D", "Ctrl-Shift-F"])
        .takes(&["text", "case", "words", "regex", "path", "include", "exclude"]),
    Command::view("extract", "Extract Matches…", extract).takes(FINDING),
    Command::view("next-result", "Next Result", |editor, _| step(editor, true)).keys(&["F9"]).when(has_results),
    Command::view("previous-result", "Previous Result", |editor, _| step(editor, false))
        .keys(&["Shift-F9"])
        .when(has_results),
    Command::view("go-to-result", "Go to a Result", go_to_result).takes(&["number"]).when(has_results),
    Command::view("results-as-text", "Results as Text", results_as_text).when(has_results),
    Command::view("close-results", "Close Results", |editor, _| {
        editor.results = None;
        Ok(())
    })
    .when(has_results),
];

fn has_results(editor: &Editor) -> Outcome {
    require(editor.results.is_some(), "There is no list of results. Find > Find All makes one.")
}

/// Something in a paragraph, and what to say about it.
pub(super) struct Finding {
    pub(super) range: Range<usize>,
    pub(super) note: String,
}

/// The first hits in a text. `home` is its place, and `name` starts their labels.
fn hits_in(
    (text, home, name): (&Text, &Place, &str),
    regions: &[Selection],
    (interrupt, most): (&Interrupt, usize),
    look: impl Fn(&Paragraph, &[Range<usize>]) -> docarc::Result<Vec<Finding>> + Send + Sync + 'static,
) -> Result<Vec<Hit>, Refusal> {
    let look = move |paragraph: &Paragraph, ranges: &[Range<usize>]| {
        Ok(Some(look(paragraph, ranges)?).filter(|all| !all.is_empty()))
    };
    let mut hits = Vec::new();
    for found in interrupt.scan(text, text.parts_of(regions), look) {
        let (path, findings) = found?;
        hits.extend(findings.into_iter().take(most - hits.len()).map(|Finding { range, note }| Hit {
            excerpt: excerpt(text.paragraph(&path).text(), range.clone()),
            label: format!("{name}{}{}{note}", path[0] + 1, if note.is_empty() { "" } else { "  " }),
            place: Place { selection: Selection::within(&path, range), ..home.clone() },
        }));
        if hits.len() == most {
            break;
        }
    }
    Ok(hits)
}

fn show(editor: &mut Editor, mut title: String, hits: Vec<Hit>) -> bool {
    if hits.len() >= MOST_HITS {
        title += " (only the first are listed)";
    }
    editor.results = (!hits.is_empty()).then_some(Results {
        title,
        hits,
        chosen: 0,
        is_visited: false,
        is_browsed: false,
        has_keys: true,
    });
    editor.results.is_some()
}

/// Lists what `look` finds in the focused document, and says whether there was anything.
pub(super) fn list(
    editor: &mut Editor,
    title: String,
    regions: &[Selection],
    look: impl Fn(&Paragraph, &[Range<usize>]) -> docarc::Result<Vec<Finding>> + Send + Sync + 'static,
) -> Result<bool, Refusal> {
    let home = editor.buffer().place(Selection::default());
    let hits = hits_in((editor.text(), &home, ""), regions, (&editor.interrupt, MOST_HITS), look)?;
    Ok(show(editor, title, hits))
}

/// The matches of a pattern. One in a note leads to the note's mark.
pub(super) fn matches(
    source: (&Text, &Place, &str),
    regions: &[Selection],
    limits: (&Interrupt, usize),
    pattern: &Pattern,
) -> Result<Vec<Hit>, Refusal> {
    let texts = |blocks| Blocks::new(blocks).paragraphs().map(Paragraph::text).collect::<Vec<_>>().join("\n");
    let notes: Vec<_> = source.0.tables().notes.iter().map(|note| texts(&note.blocks)).collect();
    let (pattern, most) = (pattern.clone(), limits.1);
    hits_in(source, regions, limits, move |paragraph, ranges| {
        let found = find::matches_in(&pattern, paragraph, ranges).take(most);
        let mut findings = found
            .map(|range| Ok(Finding { range: range?, note: String::new() }))
            .collect::<docarc::Result<Vec<_>>>()?;
        let mut end = 0;
        for span in paragraph.spans() {
            let range = end..end + span.text.len();
            end = range.end;
            if let Some(Inline::Note(id)) = span.inline
                && ranges.iter().any(|within| within.contains(&range.start))
                && let Some(found) = pattern.matches(&notes[id.index()], 0..notes[id.index()].len()).next()
            {
                let found = &notes[id.index()][found?];
                findings.push(Finding { range, note: format!("note: {}", &found[..found.floor_char_boundary(30)]) });
            }
        }
        findings.sort_by_key(|finding| finding.range.start);
        Ok(findings)
    })
}

pub(super) fn matches_in_buffer(
    editor: &Editor,
    buffer: &Buffer,
    name: &str,
    pattern: &Pattern,
    most: usize,
) -> Result<Vec<Hit>, Refusal> {
    let source = (&buffer.text, &buffer.place(Selection::default()), &*format!("{name}:"));
    matches(source, &[buffer.text.all()], (&editor.interrupt, most), pattern)
}

pub(super) fn show_matches(editor: &mut Editor, hits: Vec<Hit>) -> Outcome {
    if show(editor, editor.search.text.clone(), hits) { Ok(()) } else { Err(editor.search.not_found()) }
}

fn find_all(editor: &mut Editor, call: &Invocation) -> Outcome {
    if call.get("text").is_none() {
        let dialog = editor.search.add_options(find::search_dialog(editor, "Find All"));
        let dialog = dialog.button("Document", call.clone()).button("Selection", call.clone().with("in", "selection"));
        return editor.ask(dialog.confirm("Open Documents", call.clone().with("in", "open")));
    }
    editor.search.update(call);
    let (pattern, mut hits) = (editor.search.pattern()?, Vec::new());
    match call.choice("in", &["document", "selection", "open"])? {
        "open" => {
            for buffer in &editor.buffers {
                hits.append(&mut matches_in_buffer(editor, buffer, &buffer.name, &pattern, MOST_HITS - hits.len())?);
            }
        }
        within => {
            let regions = if within == "selection" { editor.regions() } else { vec![editor.text().all()] };
            let source = (editor.text(), &editor.buffer().place(Selection::default()), "");
            hits = matches(source, &regions, (&editor.interrupt, MOST_HITS), &pattern)?;
        }
    }
    show_matches(editor, hits)
}

/// Copies each match into a paragraph of a new document.
fn extract(editor: &mut Editor, call: &Invocation) -> Outcome {
    if call.get("text").is_none() {
        let dialog = editor.search.add_options(find::search_dialog(editor, "Extract Matches"));
        return editor.ask(dialog.confirm("Extract", call.clone()));
    }
    editor.search.update(call);
    let (pattern, text, regions) = (editor.search.pattern()?, editor.text(), editor.regions());
    let copies = editor.interrupt.scan(text, text.parts_of(&regions), move |paragraph, ranges| {
        let copies = ranges.iter().map(|range| docarc_tools::extract(&paragraph.slice(range.clone()), &pattern));
        Ok(Some(copies.collect::<docarc::Result<Vec<_>>>()?.concat()))
    });
    let copies = copies.collect::<Result<Vec<_>, _>>()?;
    let mut document = text.copy_tables();
    document.body = copies.into_iter().flat_map(|(_, copies)| copies).map(Block::from).collect();
    if document.body.is_empty() {
        return Err(editor.search.not_found());
    }
    editor.add_made(document, text.is_plain());
    Ok(())
}

fn results_as_text(editor: &mut Editor, _: &Invocation) -> Outcome {
    let (hits, mut document) = (editor.results.iter().flat_map(|results| &results.hits), docarc_model::Document::new());
    document.body =
        hits.map(|hit| Paragraph::plain(&format!("{}\t{}", hit.label, hit.excerpt.concat())).into()).collect();
    editor.add_made(document, true);
    Ok(())
}

fn visit(editor: &mut Editor, index: usize) -> Outcome {
    let Some(results) = &mut editor.results else { return Ok(()) };
    let (place, is_first) = (results.hits[index].place.clone(), !(results.has_keys && results.is_browsed));
    (results.chosen, results.is_visited, results.is_browsed) = (index, true, results.has_keys);
    // Browsing the list is one jump, however many lines it passes.
    if is_first {
        editor.leave_trace();
    }
    editor.visit(&place)
}

fn step(editor: &mut Editor, forward: bool) -> Outcome {
    let Some(Results { hits, chosen, is_visited, has_keys, .. }) = &mut editor.results else { return Ok(()) };
    *has_keys = false;
    let next = if forward { Some(*chosen + usize::from(*is_visited)) } else { chosen.checked_sub(1) };
    let next = next.filter(|&next| next < hits.len()).ok_or("There are no more results.")?;
    visit(editor, next)
}

/// Without a number, it gives the list the keys.
fn go_to_result(editor: &mut Editor, call: &Invocation) -> Outcome {
    let Some(results) = &mut editor.results else { return Ok(()) };
    let Some(number) = call.number("number", 1, results.hits.len())? else {
        (results.has_keys, results.is_browsed) = (true, false);
        return Ok(());
    };
    visit(editor, number - 1)
}
