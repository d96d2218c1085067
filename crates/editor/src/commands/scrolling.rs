//! Scrolling without moving by hand: by a line, around the cursor, or on and on as in Electric Pencil.

use std::time::Duration;

use super::motion::go;
use super::{Command, Invocation, Outcome, require};
use crate::editor::Editor;
use crate::input::{Code, Key};
use crate::text::Selection;

pub(super) const COMMANDS: &[Command] = &[
    Command::view("scroll-forward", "Scroll a Line Forward", |editor, _| scroll(editor, true, 1)),
    Command::view("scroll-backward", "Scroll a Line Backward", |editor, _| scroll(editor, false, 1)),
    Command::window("roll-forward", "Keep Scrolling Forward", |editor, _| roll(editor, true)),
    Command::window("roll-backward", "Keep Scrolling Backward", |editor, _| roll(editor, false)),
    Command::view("recenter", "Scroll Cursor to Middle, Top or Bottom", recenter),
    Command::view("screen-top", "Move to Top of Screen", screen_top).takes(&["select"]),
];

/// Scrolling that goes on by itself.
#[derive(Default)]
pub(crate) struct Roll {
    /// While it is under way.
    forward: Option<bool>,
    /// From 1, the fastest, to 9.
    slowness: Option<u32>,
    is_halted: bool,
    by_page: bool,
}

impl Roll {
    /// Says whether it was under way.
    pub(crate) fn stop(&mut self) -> bool {
        self.forward.take().is_some()
    }

    pub(crate) fn describe(&self) -> Option<String> {
        self.forward.map(|_| "1-9 speed   Space halts and steps   0 by pages   Enter goes on   Esc ends".into())
    }
}

fn height(editor: &Editor) -> usize {
    editor.panes[editor.focus].area.height.max(1)
}

/// The cursor stays in view.
fn scroll(editor: &mut Editor, forward: bool, lines: usize) -> Outcome {
    let (layout, height) = (editor.layout(), height(editor));
    let old = layout.clamp(editor.view().top);
    let hidden = layout.onward(old, true).skip(height).take(lines).count();
    let top = layout.travel(old, forward, if forward { hidden } else { lines });
    require(top != old, if forward { "This is the end." } else { "This is the start." })?;
    let (spot, x) = layout.locate(editor.view().cursor());
    let shown = || layout.onward(top, true).take(height).map(|spot| layout.position_at(spot, x));
    let bottom = layout.travel(top, true, height - 1);
    let is_shown = |at: &_| (top..=bottom).contains(&layout.locate(at).0);
    let moved = match spot {
        _ if spot < top => shown().find(is_shown),
        _ if spot > bottom => shown().filter(is_shown).last(),
        _ => None,
    };
    moved.into_iter().for_each(|at| editor.select(Selection::at(at)));
    editor.view_mut().top = top;
    Ok(())
}

fn roll(editor: &mut Editor, forward: bool) -> Outcome {
    let roll = &mut editor.control.roll;
    roll.is_halted = roll.by_page || (roll.is_halted && roll.forward.is_some());
    roll.forward = Some(forward);
    Ok(())
}

/// Each further press takes the next of the three places.
fn recenter(editor: &mut Editor, _: &Invocation) -> Outcome {
    let (layout, height) = (editor.layout(), height(editor));
    let spot = layout.locate(editor.view().cursor()).0;
    let tops = [height / 2, 0, height - 1].map(|above| layout.travel(spot, false, above));
    let present = tops.iter().position(|top| *top == editor.view().top).filter(|_| editor.control.last == "recenter");
    editor.view_mut().top = tops[present.map_or(0, |index| (index + 1) % tops.len())];
    Ok(())
}

fn screen_top(editor: &mut Editor, call: &Invocation) -> Outcome {
    go(editor, call, |editor, _| {
        let layout = editor.layout();
        layout.position_at(layout.clamp(editor.view().top), 0)
    })
}

impl Editor {
    /// While the text scrolls by itself, how often to call [`Self::advance`].
    pub fn pace(&self) -> Option<Duration> {
        let roll = &self.control.roll;
        roll.forward.filter(|_| !roll.is_halted).map(|_| Duration::from_millis(50) * roll.slowness.unwrap_or(3))
    }

    /// Scrolls on by a step.
    pub fn advance(&mut self) {
        let (roll, page) = (&self.control.roll, height(self));
        let lines = if roll.by_page { page } else { 1 };
        if roll.forward.is_some_and(|forward| scroll(self, forward, lines).is_err()) {
            self.control.roll.stop();
        }
    }

    /// Says whether the key steered the scrolling.
    pub(crate) fn roll_key(&mut self, key: Key) -> bool {
        let roll = &mut self.control.roll;
        match (roll.forward, key.code, key.character()) {
            (None, ..) => return false,
            (_, Code::Escape, _) => roll.forward = None,
            (_, Code::Enter, _) => (roll.is_halted, roll.by_page) = (false, false),
            (.., Some('0')) => (roll.is_halted, roll.by_page) = (true, true),
            (.., Some(digit @ '1'..='9')) => roll.slowness = digit.to_digit(10),
            (.., Some(' ')) if roll.is_halted => self.advance(),
            (.., Some(' ')) => roll.is_halted = true,
            _ => return false,
        }
        true
    }
}
