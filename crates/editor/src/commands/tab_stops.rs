//! The tab stops of the selected paragraphs. Positions are in points from the margin.

use docarc_model::{Length, TabLeader, TabStop};

use super::paragraph::{self, MOST_POINTS};
use super::{Command, Invocation, Outcome, Refusal};
use crate::dialog::Dialog;
use crate::editor::Editor;
use crate::ruler::ALIGNMENTS;

const LEADERS: [(TabLeader, &str); 4] =
    [(TabLeader::None, "none"), (TabLeader::Dots, "dots"), (TabLeader::Dashes, "dashes"), (TabLeader::Line, "line")];
const SYNTAX: &str = "Such as: 72, 144 center, 300 decimal, 468 right dots";

pub(super) const COMMANDS: &[Command] = &[
    Command::format("tab-stops", "Tab Stops…", set_all).takes(&["stops"]),
    Command::format("set-tab-stop", "Set a Tab Stop", set).takes(&["position", "alignment", "leader", "from"]),
    Command::format("clear-tab-stop", "Clear a Tab Stop", clear).takes(&["position"]),
];

fn change(editor: &mut Editor, change: impl Fn(&mut Vec<TabStop>)) -> Outcome {
    paragraph::each(editor, |edit, path| {
        let styles = &edit.tables().styles;
        let mut stops = styles[styles[edit.paragraph(path).style].tab_stops].to_vec();
        change(&mut stops);
        stops.sort_by_key(|stop| stop.position);
        stops.dedup_by_key(|stop| stop.position);
        let id = edit.tables_mut().styles.intern_tab_stops(&stops);
        edit.restyle_paragraph(path, |style| style.tab_stops = id);
    })
}

/// Applies a word that names an alignment or a leader.
fn qualified(mut stop: TabStop, word: &str) -> Result<TabStop, Refusal> {
    match (ALIGNMENTS.iter().find(|known| known.1 == word), LEADERS.iter().find(|known| known.1 == word)) {
        (Some(known), _) => stop.alignment = known.0,
        (_, Some(known)) => stop.leader = known.0,
        _ => return Err(format!("{word:?} is none of left, center, right, decimal, dots, dashes and line.").into()),
    }
    Ok(stop)
}

fn at(position: Length) -> TabStop {
    TabStop::new(position, Default::default(), Default::default())
}

fn parse(text: &str) -> Result<TabStop, Refusal> {
    let mut words = text.split_whitespace();
    let points = words.next().and_then(|word| word.parse().ok()).filter(|points| (0.0..=MOST_POINTS).contains(points));
    words.try_fold(at(Length::from_points(points.ok_or(SYNTAX)?)), qualified)
}

fn describe(stop: &TabStop) -> String {
    let alignment = ALIGNMENTS[1..].iter().find(|known| known.0 == stop.alignment).map(|known| known.1);
    let leader = LEADERS[1..].iter().find(|known| known.0 == stop.leader).map(|known| known.1);
    alignment.into_iter().chain(leader).fold(stop.position.points().to_string(), |text, word| text + " " + word)
}

fn set_all(editor: &mut Editor, call: &Invocation) -> Outcome {
    let Some(list) = call.get("stops") else {
        let present: Vec<_> =
            editor.text().tables().styles[paragraph::style(editor).tab_stops].iter().map(describe).collect();
        let dialog =
            Dialog::new("Tab Stops").line(format!("In points. {SYNTAX}")).text("stops", "Stops", present.join(", "));
        return editor.ask(dialog.confirm("OK", call.clone()));
    };
    let new = list.split(',').filter(|stop| !stop.trim().is_empty()).map(parse).collect::<Result<Vec<_>, _>>()?;
    change(editor, |stops| stops.clone_from(&new))
}

fn position(call: &Invocation, parameter: &str) -> Result<Option<Length>, Refusal> {
    Ok(call.number(parameter, -MOST_POINTS, MOST_POINTS)?.map(Length::from_points))
}

/// Adds a stop, changes the one at its position, or moves the one at `from`.
fn set(editor: &mut Editor, call: &Invocation) -> Outcome {
    let Some(to) = position(call, "position")? else { return editor.run(&Invocation::new("tab-stops")) };
    let (from, styles) = (position(call, "from")?.unwrap_or(to), &editor.text().tables().styles);
    let old = styles[paragraph::style(editor).tab_stops].iter().find(|stop| stop.position == from);
    let mut new = ["alignment", "leader"]
        .into_iter()
        .filter_map(|name| call.given(name))
        .try_fold(old.copied().unwrap_or(at(to)), qualified)?;
    new.position = to;
    change(editor, |stops| {
        stops.retain(|stop| stop.position != from && stop.position != to);
        stops.push(new);
    })
}

fn clear(editor: &mut Editor, call: &Invocation) -> Outcome {
    let Some(position) = position(call, "position")? else { return editor.run(&Invocation::new("tab-stops")) };
    change(editor, |stops| stops.retain(|stop| stop.position != position))
}
