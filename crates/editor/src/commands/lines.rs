//! The text tools that work on whole lines. Without a selection, they take the whole document.

use std::num::NonZeroUsize;

use docarc_model::Block;
use docarc_tools::{self as tools, BreakRules, SortOptions};

use super::{Command, Invocation, Outcome, Refusal, convert, require, rewrite};
use crate::dialog::Dialog;
use crate::editor::Editor;

const PRESETS: [&str; 3] = ["standard", "simple", "strict"];
const MOST_COLUMNS: usize = 10_000;

pub(super) const COMMANDS: &[Command] = &[
    Command::edit("hard-wrap", "Hard Wrap…", wrap).takes(&["width", "rules", "no-start", "no-end", "no-split", "hang"]),
    Command::edit("unwrap", "Unwrap", unwrap),
    Command::edit("prefix", "Add Prefix…", |editor, call| prefix(editor, call, true)).takes(&["text"]),
    Command::edit("unprefix", "Remove Prefix…", |editor, call| prefix(editor, call, false)).takes(&["text"]),
    Command::edit("shift-right", "Shift Right", |editor, call| shift(editor, call, true))
        .keys(&["Alt->"])
        .takes(&["columns"]),
    Command::edit("shift-left", "Shift Left", |editor, call| shift(editor, call, false))
        .keys(&["Alt-<"])
        .takes(&["columns"]),
    Command::edit("sort", "Sort Lines", sort).takes(&[
        "key",
        "separator",
        "column",
        "numeric",
        "descending",
        "ignore-case",
        "ignore-width",
        "reading",
        "dictionary",
    ]),
    Command::edit("sort-by", "Sort Lines By…", sort_by),
    Command::edit("reverse", "Reverse Lines", |editor, _| rewrite::order(editor, true, |lines| tools::reverse(lines))),
    Command::edit("uniq", "Remove Duplicate Lines", |editor, _| thin_out(editor, false)),
    Command::edit("count-duplicates", "Count Duplicate Lines", |editor, _| thin_out(editor, true)),
    Command::edit("expand", "Tabs to Spaces", |editor, call| tabs(editor, call, tools::expand_tabs)).takes(&["tabs"]),
    Command::edit("unexpand", "Spaces to Tabs", |editor, call| tabs(editor, call, tools::unexpand_tabs))
        .takes(&["tabs"]),
    Command::edit("trim", "Trim Both Ends", |editor, _| {
        rewrite::lines(editor, |line| {
            tools::trim_start(line);
            tools::trim_end(line);
        })
    }),
    Command::edit("trim-start", "Trim Line Starts", |editor, _| rewrite::lines(editor, tools::trim_start)),
    Command::edit("trim-end", "Trim Line Ends", |editor, _| rewrite::lines(editor, tools::trim_end)),
];

fn wrap(editor: &mut Editor, call: &Invocation) -> Outcome {
    let Some(width) = call.number("width", 1, MOST_COLUMNS)? else {
        let dialog = Dialog::new("Hard Wrap").line("Characters that you type replace that set of the rules.");
        let dialog = dialog.text("width", "Columns", "80").choice("rules", "Japanese rules", PRESETS[0], &PRESETS);
        let dialog = dialog.text("no-start", "Not first on a line", "").text("no-end", "Not last on a line", "");
        let dialog = dialog.text("no-split", "Not parted", "").check("hang", "Stops and commas hang", false);
        return editor.ask(dialog.confirm("Wrap", call.clone()));
    };
    let mut rules = match call.choice("rules", &PRESETS)? {
        "simple" => BreakRules::simple(),
        "strict" => BreakRules::strict(),
        _ => BreakRules::standard(),
    };
    for (parameter, set) in
        [("no-start", &mut rules.no_start), ("no-end", &mut rules.no_end), ("no-split", &mut rules.no_split)]
    {
        call.given(parameter).into_iter().for_each(|given| given.clone_into(set));
    }
    let hanging = call.given("hang").filter(|given| *given != "no");
    rules.hanging = if call.flag("hang") { BreakRules::USUALLY_HANGING } else { hanging.unwrap_or("") }.to_owned();
    rewrite::lines(editor, move |line| tools::wrap(line, width, &rules))
}

fn unwrap(editor: &mut Editor, _: &Invocation) -> Outcome {
    if !editor.text().is_plain() {
        return rewrite::lines(editor, tools::unwrap);
    }
    rewrite::order(editor, false, |lines| {
        tools::join_lines(lines);
        for line in lines {
            if let Block::Paragraph(line) = line {
                tools::unwrap(line);
            }
        }
    })
}

fn prefix(editor: &mut Editor, call: &Invocation, adds: bool) -> Outcome {
    let Some(text) = call.get("text").map(str::to_owned) else {
        let dialog = Dialog::new(if adds { "Add Prefix" } else { "Remove Prefix" }).text("text", "Prefix", "> ");
        return editor.ask(dialog.confirm("OK", call.clone()));
    };
    let change = if adds { tools::add_prefix } else { tools::remove_prefix };
    rewrite::lines(editor, move |line| change(line, &text))
}

/// Moves the cursor's line or the selected ones, by a tab or by so many spaces.
fn shift(editor: &mut Editor, call: &Invocation, right: bool) -> Outcome {
    let (columns, tab) = (call.number("columns", 1, MOST_COLUMNS)?, editor.view().options.tab());
    let (lines, indent) =
        (editor.text().lines_of(&editor.view().selections), columns.map_or("\t".into(), |count| " ".repeat(count)));
    let is_single = lines.len() == 1;
    rewrite::these_lines(editor, lines, move |line| match right {
        true if line.text().is_empty() && !is_single => {}
        true => tools::add_prefix(line, &indent),
        false => tools::shift_left(line, columns.unwrap_or(tab), tab),
    })
}

fn sort_by(editor: &mut Editor, _: &Invocation) -> Outcome {
    let dialog =
        Dialog::new("Sort Lines").line("Fields are as 2 or 2,3. Blanks divide them, unless you name a separator.");
    let dialog =
        dialog.text("key", "Fields", "").text("separator", "Separator", "").text("column", "From character", "");
    let flags = [
        ("numeric", "Numbers"),
        ("descending", "Descending"),
        ("reading", "Japanese reading"),
        ("ignore-case", "Ignore case"),
        ("ignore-width", "Ignore width"),
    ];
    let dialog = flags.into_iter().fold(dialog, |dialog, (parameter, label)| dialog.check(parameter, label, false));
    editor.ask(dialog.confirm("Sort", Invocation::new("sort")))
}

fn fields(key: &str) -> Result<(NonZeroUsize, Option<NonZeroUsize>), Refusal> {
    let number = |text: &str| text.trim().parse().map_err(|_| Refusal::from("Fields are numbers from 1, as 2 or 2,3."));
    let (first, last) = key.split_once(',').map_or((key, None), |(first, last)| (first, Some(last)));
    Ok((number(first)?, last.map(number).transpose()?))
}

fn sort(editor: &mut Editor, call: &Invocation) -> Outcome {
    let separator = call.given("separator").map(|text| if text == "\\t" { Ok('\t') } else { text.parse() });
    require(!(call.flag("numeric") && call.flag("reading")), "Sort by numbers or by reading, not by both.")?;
    let options = SortOptions {
        fields: call.given("key").map(fields).transpose()?,
        separator: separator.transpose().map_err(|_| "The separator is one character, or \\t for a tab.")?,
        column: call.number("column", 1, MOST_COLUMNS)?.and_then(NonZeroUsize::new),
        numeric: call.flag("numeric"),
        descending: call.flag("descending"),
        ignore_case: call.flag("ignore-case"),
        ignore_width: call.flag("ignore-width"),
        readings: None,
    };
    let dictionary = call.flag("reading").then(|| convert::dictionary(editor, call)).transpose()?;
    rewrite::order(editor, true, move |lines| {
        tools::sort(lines, &SortOptions { readings: dictionary.as_ref(), ..options })
    })
}

fn thin_out(editor: &mut Editor, counts: bool) -> Outcome {
    rewrite::order(editor, true, move |lines| tools::remove_duplicates(lines, counts))
}

fn tabs(editor: &mut Editor, call: &Invocation, change: fn(&mut docarc_model::Paragraph, usize)) -> Outcome {
    let tab = call.number("tabs", 1, 255)?.unwrap_or(editor.view().options.tab());
    rewrite::lines(editor, move |line| change(line, tab))
}
