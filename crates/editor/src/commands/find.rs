//! Finding text or an expression, across styles and within paragraphs.

use std::ops::Range;

use docarc_model::Paragraph;
use docarc_tools::{Pattern, PatternOptions, Replacement};

use super::{Command, Invocation, Outcome, Refusal, require};
use crate::dialog::Dialog;
use crate::editor::Editor;
use crate::text::{Path, Selection};
use crate::work::explain;

pub(super) const FINDING: &[&str] = &["text", "case", "words", "regex"];
/// A longer selection is not taken for something to look for.
const LONGEST_SUGGESTION: usize = 200;

pub(super) const COMMANDS: &[Command] = &[
    Command::view("find", "Find…", |editor, _| show_bar(editor, false)).keys(&["Ctrl-F"]),
    Command::view("find-next", "Find Next", |editor, call| find(editor, call, true))
        .keys(&["F3", "Ctrl-G"])
        .takes(FINDING),
    Command::view("find-previous", "Find Previous", |editor, call| find(editor, call, false))
        .keys(&["Shift-F3"])
        .takes(FINDING),
];

/// What was last looked for.
#[derive(Clone, Debug, Default)]
pub(crate) struct Search {
    pub(super) text: String,
    /// `None` until one is given. An empty one deletes the matches.
    pub(super) replacement: Option<String>,
    match_case: bool,
    whole_words: bool,
    is_expression: bool,
    /// While this match is selected, the others in view are marked.
    found: Option<Selection>,
}

impl Search {
    pub(super) fn from(call: &Invocation) -> Self {
        let mut search = Self::default();
        search.update(call);
        search
    }

    pub(super) fn update(&mut self, call: &Invocation) {
        if let Some(text) = call.get("text") {
            text.clone_into(&mut self.text);
            [self.match_case, self.whole_words, self.is_expression] =
                ["case", "words", "regex"].map(|flag| call.flag(flag));
        }
        self.replacement = call.get("with").map(str::to_owned).or(self.replacement.take());
    }

    pub(super) fn options(&self) -> PatternOptions {
        let (literal, ignore_case) = (!self.is_expression, !self.match_case);
        PatternOptions { literal, ignore_case, whole_words: self.whole_words, ..PatternOptions::default() }
    }

    pub(super) fn pattern(&self) -> Result<Pattern, Refusal> {
        require(!self.text.is_empty(), "Type what to find.")?;
        Pattern::new(&self.text, self.options()).map_err(|error| explain(&error))
    }

    /// A call that names what to find must name its replacement too, or an omission would delete the matches.
    pub(super) fn replacer(&self, call: &Invocation) -> Result<Replacement, Refusal> {
        require(!self.text.is_empty(), "Type what to find.")?;
        let with = if call.get("text").is_some() { call.get("with") } else { self.replacement.as_deref() };
        let with = with.ok_or("The replacement, \"with\", is missing. An empty one deletes the matches.")?;
        Replacement::new(&self.text, with, self.options()).map_err(|error| explain(&error))
    }

    pub(super) fn not_found(&self) -> Refusal {
        format!("\"{}\" was not found.", self.text).into()
    }

    pub(super) fn add_options(&self, dialog: Dialog) -> Dialog {
        let dialog =
            dialog.check("case", "Match case", self.match_case).check("words", "Whole words", self.whole_words);
        dialog.check("regex", "Ruby expression", self.is_expression)
    }
}

impl Editor {
    /// What to mark in view. An expression could take too long for that.
    pub(crate) fn highlighted_pattern(&self) -> Option<Pattern> {
        let typed = self.dialog().filter(|dialog| dialog.is_bar).and_then(|bar| bar.invocation(0));
        let last = || (self.search.found.as_ref() == Some(self.view().primary())).then(|| self.search.clone());
        let search = typed.as_ref().map(Search::from).or_else(last)?;
        (!search.is_expression && search.text.len() <= LONGEST_SUGGESTION).then(|| search.pattern().ok())?
    }
}

pub(super) fn selected_text(editor: &Editor) -> Option<&str> {
    let (start, end) = (editor.view().primary().start(), editor.view().primary().end());
    (start.path == end.path && start != end)
        .then(|| &editor.text().paragraph(&start.path).text()[start.offset..end.offset])
}

/// A dialog that starts with what to find: the selection, unless that is just the last match.
pub(super) fn search_dialog(editor: &Editor, title: &str) -> Dialog {
    let search = &editor.search;
    let is_fresh =
        |text: &&str| text.len() < LONGEST_SUGGESTION && search.found.as_ref() != Some(editor.view().primary());
    Dialog::new(title).text("text", "Find", selected_text(editor).filter(is_fresh).unwrap_or(&search.text))
}

pub(super) fn show_bar(editor: &mut Editor, replacing: bool) -> Outcome {
    let mut bar = search_dialog(editor, if replacing { "Replace" } else { "Find" });
    if replacing {
        bar = bar.text("with", "Replace with", editor.search.replacement.as_deref().unwrap_or_default());
    }
    bar = editor.search.add_options(bar);
    bar = bar.button("Next", Invocation::new("find-next")).button("Previous", Invocation::new("find-previous"));
    bar = match replacing {
        true => bar
            .button("Replace", Invocation::new("replace-next"))
            .button("All", Invocation::new("replace-all"))
            .button("In Selection", Invocation::new("replace-all").with("in", "selection")),
        false => bar.button("List All", Invocation::new("find-all")),
    };
    editor.ask(Dialog { is_bar: true, ..bar.dismiss("Close") })
}

/// The matches within some ranges of a paragraph.
pub(super) fn matches_in<'a>(
    pattern: &'a Pattern,
    paragraph: &'a Paragraph,
    ranges: &'a [Range<usize>],
) -> impl Iterator<Item = docarc::Result<Range<usize>>> + 'a {
    ranges.iter().flat_map(|range| pattern.matches(paragraph.text(), range.clone()))
}

/// The nearest match beyond a selection, and whether the search went round the document's end.
pub(super) fn next_match(
    editor: &Editor,
    pattern: &Pattern,
    from: &Selection,
    forward: bool,
) -> Result<Option<(Selection, bool)>, Refusal> {
    let (text, origin) = (editor.text(), if forward { from.end() } else { from.start() });
    // An empty match at the cursor has been found already.
    let (open, start) = (text.open_bytes(&origin.path), origin.offset);
    let rest = if forward { start.clamp(open.start, open.end)..open.end } else { open };
    let is_beyond =
        move |found: &Range<usize>| if forward { found.end > start } else { found.end <= start && found.start < start };
    let nearest = |parts: &mut dyn Iterator<Item = (Path, Range<usize>)>, is_origin: bool| {
        let (pattern, parts) = (pattern.clone(), parts.map(|(path, range)| (path, vec![range])));
        let found = editor.interrupt.scan(text, parts, move |paragraph, ranges| {
            let mut all = matches_in(&pattern, paragraph, ranges)
                .filter(|found| !is_origin || found.as_ref().map_or(true, is_beyond));
            if forward { all.next().transpose() } else { all.try_fold(None, |_, found| found.map(Some)) }
        });
        Ok::<_, Refusal>({ found }.next().transpose()?.map(|(path, range)| Selection::within(&path, range)))
    };
    if let Some(found) = nearest(&mut std::iter::once((origin.path.clone(), rest)), true)? {
        return Ok(Some((found, false)));
    }
    let mut others = text.round_from(&origin.path, forward).skip(1).map(|path| (path.clone(), text.open_bytes(&path)));
    let has_wrapped = |path: &Path| if forward { *path <= origin.path } else { *path >= origin.path };
    Ok(nearest(&mut others, false)?.map(|found| (found.clone(), has_wrapped(&found.head.path))))
}

/// Selects the next match, and says whether there is one.
pub(super) fn select_next(editor: &mut Editor, forward: bool) -> Result<bool, Refusal> {
    let found = next_match(editor, &editor.search.pattern()?, editor.view().primary(), forward)?;
    let Some((selection, wrapped)) = found else { return Ok(false) };
    editor.search.found = Some(selection.clone());
    editor.jump(selection);
    if wrapped {
        editor.say(if forward { "Continued from the start." } else { "Continued from the end." });
    }
    Ok(true)
}

pub(super) fn find(editor: &mut Editor, call: &Invocation, forward: bool) -> Outcome {
    editor.search.update(call);
    if editor.search.text.is_empty() && call.get("text").is_none() {
        return show_bar(editor, false);
    }
    if select_next(editor, forward)? { Ok(()) } else { Err(editor.search.not_found()) }
}
