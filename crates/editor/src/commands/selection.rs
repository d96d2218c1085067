//! Several selections at once: by search, by line, and in a rectangle.

use std::ops::Range;

use docarc_model::Paragraph;
use docarc_tools::{Pattern, PatternOptions, column_offset, display_width};

use super::{Command, Invocation, Outcome, Refusal, find, require};
use crate::editor::Editor;
use crate::history::Kind;
use crate::text::{Position, Selection};
use crate::view::Corner;

/// Each keystroke works on them all.
const MOST_SELECTIONS: usize = 10_000;
const METHODS: [&str; 4] = ["matches", "the rest", "lines", "other lines"];

pub(super) const COMMANDS: &[Command] = &[
    Command::view("find-and-select", "Find & Select…", find_and_select)
        .takes(&["text", "case", "words", "regex", "what", "in"]),
    Command::view("select-next", "Select Word or Its Next Occurrence", select_next).keys(&["Ctrl-D"]),
    Command::view("select-lines", "A Selection for Each Line", select_lines).keys(&["Alt-Shift-L"]),
    Command::view("cursor-above", "Add Cursor Above", |editor, _| add_cursor(editor, false))
        .keys(&["Alt-Up", "Ctrl-Alt-Up"]),
    Command::view("cursor-below", "Add Cursor Below", |editor, _| add_cursor(editor, true))
        .keys(&["Alt-Down", "Ctrl-Alt-Down"]),
    Command::view("rectangle-up", "Extend Rectangle Up", |editor, _| extend_rectangle(editor, -1, 0))
        .keys(&["Alt-Shift-Up"]),
    Command::view("rectangle-down", "Extend Rectangle Down", |editor, _| extend_rectangle(editor, 1, 0))
        .keys(&["Alt-Shift-Down"]),
    Command::view("rectangles", "Select in Rectangles", rectangles)
        .keys(&["Alt-Z"])
        .takes(&["on"])
        .checked(|editor| editor.selects_rectangles),
    Command::view("select-rectangle", "Make the Selection a Rectangle", make_rectangle).takes(&[
        "first-line",
        "last-line",
        "first-column",
        "last-column",
    ]),
    Command::edit("paste-rectangle", "Paste as Rectangle", paste_rectangle).takes(&["text"]),
];

fn select_all(editor: &mut Editor, selections: Vec<Selection>) -> Outcome {
    require(selections.len() <= MOST_SELECTIONS, "That would be more than 10,000 selections.")?;
    require(!selections.is_empty(), "There is nothing to select.")?;
    editor.view_mut().select(selections);
    Ok(())
}

fn rest_of(within: &Range<usize>, matches: Vec<Range<usize>>) -> Vec<Range<usize>> {
    let starts = [within.start].into_iter().chain(matches.iter().map(|found| found.end));
    let ends = matches.iter().map(|found| found.start).chain([within.end]);
    starts.zip(ends).map(|(start, end)| start..end).filter(|range| !range.is_empty()).collect()
}

fn find_and_select(editor: &mut Editor, call: &Invocation) -> Outcome {
    if call.get("text").is_none() {
        let dialog = editor.search.add_options(find::search_dialog(editor, "Find & Select"));
        let dialog = dialog
            .choice("what", "Select", METHODS[0], &METHODS)
            .button("Document", call.clone().with("in", "document"));
        return editor.ask(dialog.confirm("Selection", call.clone()));
    }
    editor.search.update(call);
    let (pattern, method, text) = (editor.search.pattern()?, call.choice("what", &METHODS)?, editor.text());
    let regions =
        if call.choice("in", &["selection", "document"])? == "document" { vec![text.all()] } else { editor.regions() };
    let (lines, by_line) = (text.lines_of(&regions), method.ends_with("lines"));
    let parts = text.parts_of(&regions).filter(|(path, _)| lines.binary_search(path).is_ok());
    let found = editor.interrupt.scan(text, parts, move |paragraph, ranges| {
        let mut chosen = Vec::new();
        for within in ranges {
            let matches =
                pattern.matches(paragraph.text(), within.clone()).take(if by_line { 1 } else { MOST_SELECTIONS + 2 });
            let matches = matches.collect::<docarc::Result<Vec<_>>>()?;
            chosen.extend(if method == "the rest" { rest_of(within, matches) } else { matches });
        }
        Ok((chosen.is_empty() == (method == "other lines")).then_some(chosen))
    });
    let mut selections = Vec::new();
    for found in found.take(MOST_SELECTIONS + 1) {
        let (path, ranges) = found?;
        match by_line {
            // With its line end, so that Cut takes the whole line away.
            true => selections.push(Selection { anchor: Position::new(&path, 0), head: text.after_line(&path) }),
            false => selections.extend(ranges.into_iter().map(|range| Selection::within(&path, range))),
        }
    }
    if selections.is_empty() && matches!(method, "matches" | "lines") {
        return Err(editor.search.not_found());
    }
    selections.reverse();
    editor.leave_trace();
    select_all(editor, selections)
}

fn select_next(editor: &mut Editor, _: &Invocation) -> Outcome {
    let (primary, mut selections) = (editor.view().primary().clone(), editor.view().selections.clone());
    if primary.is_empty() {
        return select_all(editor, vec![editor.text().word_around(&primary.head)]);
    }
    let wanted = find::selected_text(editor).ok_or("Select text within one paragraph first.")?;
    let pattern = Pattern::new(wanted, PatternOptions { literal: true, ..PatternOptions::default() })?;
    let next = find::next_match(editor, &pattern, &primary, true)?.map(|(next, _)| next);
    let is_new = |next: &Selection| selections.iter().all(|known| known.start() != next.start());
    selections.push(next.filter(is_new).ok_or("Every occurrence is selected.")?);
    select_all(editor, selections)
}

fn select_lines(editor: &mut Editor, _: &Invocation) -> Outcome {
    let (text, selections) = (editor.text(), &editor.view().selections);
    let lines = text.lines_of(selections);
    let parts = selections
        .iter()
        .flat_map(|selection| text.open_parts(selection))
        .filter(|(path, _)| lines.binary_search(path).is_ok());
    let parts = parts.map(|(path, range)| Selection::within(&path, range)).take(MOST_SELECTIONS + 1).collect();
    select_all(editor, parts)
}

fn add_cursor(editor: &mut Editor, down: bool) -> Outcome {
    let (layout, view) = (editor.layout(), editor.view());
    let (spot, x) = layout.locate(view.cursor());
    let goal = view.goal.unwrap_or(x);
    let next = layout.vertical(view.cursor(), goal, down, 1);
    require(layout.locate(&next).0 != spot, "There is no line there.")?;
    let selections = [view.selections.as_slice(), &[Selection::at(next)]].concat();
    select_all(editor, selections)?;
    editor.view_mut().goal = Some(goal);
    Ok(())
}

impl Editor {
    /// Selects between two corners, beside the selections that are kept.
    pub(crate) fn select_rectangle(&mut self, fixed: Corner, moving: Corner, mut kept: Vec<Selection>) -> Outcome {
        kept.extend(self.layout().rectangle(fixed, moving).take(MOST_SELECTIONS + 1));
        select_all(self, kept)?;
        self.view_mut().rectangle = Some((fixed, moving));
        Ok(())
    }

    /// Whether Shift with an arrow moves a rectangle's corner.
    pub(super) fn is_making_rectangle(&self) -> bool {
        self.selects_rectangles || self.view().rectangle.is_some()
    }
}

/// Moves the free corner, which may go beyond the end of a line.
pub(super) fn extend_rectangle(editor: &mut Editor, lines: isize, columns: isize) -> Outcome {
    let (layout, view) = (editor.layout(), editor.view());
    let (fixed, (spot, x)) =
        view.rectangle.unwrap_or_else(|| (layout.locate(&view.primary().anchor), layout.locate(view.cursor())));
    let moving = (layout.travel(layout.clamp(spot), lines > 0, lines.unsigned_abs()), x.saturating_add_signed(columns));
    editor.select_rectangle(fixed, moving, Vec::new())
}

fn rectangles(editor: &mut Editor, call: &Invocation) -> Outcome {
    call.toggle(&mut editor.selects_rectangles);
    let has_one = matches!(editor.view().selections.as_slice(), [only] if !only.is_empty());
    if editor.selects_rectangles && has_one { extend_rectangle(editor, 0, 0) } else { Ok(()) }
}

/// Lines and columns that are named count in the text, however it is wrapped.
fn make_rectangle(editor: &mut Editor, call: &Invocation) -> Outcome {
    let (text, tab) = (editor.text(), editor.view().options.tab());
    let Some(first) = call.number("first-line", 1, text.len())? else { return extend_rectangle(editor, 0, 0) };
    let last = call.number("last-line", first, text.len())?.unwrap_or(first);
    let left = call.number("first-column", 1, usize::MAX)?.unwrap_or(1) - 1;
    let right = call.number("last-column", left, usize::MAX)?.unwrap_or(left);
    let blocks = (first - 1..last).filter(|&block| text.confinement.shows(block..block + 1));
    let selections = blocks.filter_map(|block| {
        let line = text.block(&[block])?.as_paragraph()?.text();
        Some(Selection::within(&[block], column_offset(line, left, tab)..column_offset(line, right, tab)))
    });
    let selections = selections.take(MOST_SELECTIONS + 1).collect();
    select_all(editor, selections)
}

/// Puts each copied line at the cursor's column, in the paragraphs from the cursor's on. Spaces fill what is short.
fn paste_rectangle(editor: &mut Editor, call: &Invocation) -> Outcome {
    let copied = call.get("text").or(editor.clipboard.as_ref().map(|clipboard| clipboard.text.as_str()));
    let copied = copied.ok_or_else(|| Refusal::from("Nothing was copied here."))?.to_owned();
    let (start, tab) = (editor.view().primary().start().clone(), editor.view().options.tab());
    let column = display_width(&editor.text().paragraph(&start.path).text()[..start.offset], tab);
    let width = copied.lines().map(|line| display_width(line, tab)).max().unwrap_or(0);
    editor.edit(Kind::Other, |edit| {
        let mut next = Some(start.path);
        for line in copied.lines() {
            let path = next.unwrap_or_else(|| edit.split(&edit.end(), Default::default()).path);
            let old = edit.paragraph(&path).text();
            let at = Position::new(&path, column_offset(old, column, tab));
            let before = column - display_width(&old[..at.offset], tab);
            let after = if at.offset < old.len() { width - display_width(line, tab) } else { 0 };
            let mut content = Paragraph::default();
            let style = super::typing::typing_style(edit, &Selection::at(at.clone()));
            content.push_text(&[&" ".repeat(before), line, &" ".repeat(after)].concat(), style);
            edit.selections = vec![Selection::at(edit.replace(&path, at.offset..at.offset, &content))];
            next = edit.neighbour(&path, true);
        }
    })
}
