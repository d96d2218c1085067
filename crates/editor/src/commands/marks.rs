//! The mark and the kill ring, as in Emacs.

use std::collections::{HashMap, VecDeque};

use super::{Command, Invocation, Outcome, Refusal, require, strides};
use crate::buffer::BufferId;
use crate::control::TIMES;
use crate::editor::{Clipboard, Editor};
use crate::text::{Position, Selection, Shift};

const RING: usize = 120;
/// While the mark is active, these leave the selected text alone.
const INSERTING: &[&str] = &["insert-text", "new-paragraph", "line-break", "open-line", "paste", "yank"];
const JUMPS: &[&str] = &["start", "end", "go-to-line"];
const DEACTIVATING: &[&str] = &["cancel", "deselect", "copy", "copy-plain", "copy-region"];

pub(super) const COMMANDS: &[Command] = &[
    Command::view("set-mark", "Set Mark", set_mark).takes(&[TIMES]),
    Command::view("swap-mark", "Swap Cursor and Mark", swap_mark),
    Command::view("copy-region", "Copy to Kill Ring", copy_region),
    Command::edit("kill-region", "Kill to Mark", |editor, _| kill(editor, region(editor)?)),
    Command::edit("kill-line", "Kill to End of Paragraph", kill_line).takes(&[TIMES]),
    Command::edit("kill-word", "Kill Word", |editor, _| {
        kill_to(editor, strides::word(editor.text(), cursor(editor), true))
    }),
    Command::edit("kill-word-backward", "Kill Word Backward", |editor, _| {
        kill_to(editor, strides::word(editor.text(), cursor(editor), false))
    }),
    Command::edit("kill-sentence", "Kill Sentence", |editor, _| {
        kill_to(editor, strides::sentence(editor.text(), cursor(editor), true))
    }),
    Command::edit("yank", "Yank", yank),
    Command::edit("yank-earlier", "Yank Earlier Kill Instead", yank_earlier),
];

/// What a run of kills took, in the order of the text. Each piece has its own styles.
type Kill = Vec<Clipboard>;

#[derive(Default)]
pub(crate) struct Marks {
    places: HashMap<BufferId, Position>,
    /// The document in which moves select from the mark.
    active: Option<BufferId>,
    /// The latest is the first.
    ring: VecDeque<Kill>,
    yanked: usize,
}

impl Marks {
    pub(crate) fn follow(&mut self, buffer: BufferId, shifts: &[Shift]) {
        if let Some(mark) = self.places.get_mut(&buffer) {
            shifts.iter().for_each(|shift| shift.map(mark));
        }
    }

    fn push(&mut self, kill: Kill) {
        self.ring.push_front(kill);
        self.ring.truncate(RING);
        self.yanked = 0;
    }
}

fn cursor(editor: &Editor) -> &Position {
    editor.view().cursor()
}

fn mark(editor: &Editor) -> Result<Position, Refusal> {
    let mark = editor.control.marks.places.get(&editor.buffer().id).ok_or("No mark is set in this document.")?;
    Ok(editor.text().clamp(mark))
}

fn put_mark(editor: &mut Editor, at: Position, is_active: bool) {
    let id = editor.buffer().id;
    editor.control.marks.places.insert(id, at);
    editor.control.marks.active = is_active.then_some(id);
}

impl Editor {
    fn active_mark(&self) -> Option<Position> {
        self.control.marks.active.filter(|id| *id == self.buffer().id).and_then(|_| mark(self).ok())
    }

    /// Runs a command. While the mark is active, moves and searches select from it, until the text changes.
    pub(crate) fn with_mark(&mut self, command: &Command, call: &Invocation) -> Outcome {
        let (from, id, revision) = (cursor(self).clone(), self.buffer().id, self.buffer().history.revision());
        let Some(mark) = self.active_mark().filter(|mark| *mark == self.view().primary().anchor) else {
            self.control.marks.active = None;
            self.dispatch(command, call)?;
            if JUMPS.contains(&command.name) && self.dialog().is_none() {
                put_mark(self, from, false);
            }
            return Ok(());
        };
        let is_search = ["find-next", "find-previous"].contains(&command.name);
        if is_search || INSERTING.contains(&command.name) {
            self.select(Selection::at(from));
        }
        let outcome = match command.parameters.contains(&"select") {
            true => self.dispatch(command, &call.clone().with("select", "yes")),
            false => self.dispatch(command, call),
        };
        if DEACTIVATING.contains(&command.name)
            || (self.buffer().id, self.buffer().history.revision()) != (id, revision)
        {
            self.control.marks.active = None;
        } else if is_search {
            let found = self.view().primary();
            let head = if command.name == "find-next" { found.end() } else { found.start() }.clone();
            self.select(Selection { anchor: mark, head });
        }
        outcome
    }
}

/// With a count, it goes to the mark. A second press leaves the mark set, and not active.
fn set_mark(editor: &mut Editor, call: &Invocation) -> Outcome {
    let at = if call.get(TIMES).is_some() { mark(editor)? } else { cursor(editor).clone() };
    let is_active = call.get(TIMES).is_none() && (editor.control.last != "set-mark" || editor.active_mark().is_none());
    editor.select(Selection::at(at.clone()));
    put_mark(editor, at, is_active);
    editor.say(if is_active { "Mark set." } else { "" });
    Ok(())
}

fn swap_mark(editor: &mut Editor, _: &Invocation) -> Outcome {
    let Selection { anchor, head } = region(editor)?;
    put_mark(editor, head.clone(), true);
    editor.select(Selection { anchor: head, head: anchor });
    Ok(())
}

/// The selection, or else the text between the mark and the cursor.
fn region(editor: &Editor) -> Result<Selection, Refusal> {
    let selection = editor.view().primary().clone();
    if selection.is_empty() { Ok(Selection { anchor: mark(editor)?, ..selection }) } else { Ok(selection) }
}

fn whole_text(kill: &Kill) -> String {
    kill.iter().map(|piece| piece.text.as_str()).collect()
}

/// Puts what was just cut or copied in the ring. A kill that follows another adds to it.
fn gather(editor: &mut Editor, is_backward: bool) {
    let (Some(piece), marks) = (&mut editor.clipboard, &mut editor.control.marks) else { return };
    match marks.ring.front_mut().filter(|_| editor.control.last.starts_with("kill-")) {
        Some(kill) => {
            kill.insert(if is_backward { 0 } else { kill.len() }, piece.clone());
            (piece.text, piece.styled, marks.yanked) = (whole_text(kill), None, 0);
            editor.copied = Some(piece.text.clone());
        }
        None => marks.push(vec![piece.clone()]),
    }
}

fn copy_region(editor: &mut Editor, _: &Invocation) -> Outcome {
    let region = region(editor)?;
    editor.select(region.clone());
    editor.run(&Invocation::new("copy"))?;
    gather(editor, region.head < region.anchor);
    editor.select(Selection::at(region.head));
    Ok(())
}

fn kill(editor: &mut Editor, selection: Selection) -> Outcome {
    require(!selection.is_empty(), "There is nothing to kill.")?;
    let is_backward = selection.head < selection.anchor;
    editor.select(selection);
    editor.run(&Invocation::new("cut"))?;
    gather(editor, is_backward);
    Ok(())
}

fn kill_to(editor: &mut Editor, head: Position) -> Outcome {
    kill(editor, Selection { anchor: cursor(editor).clone(), head })
}

/// With a count, it takes so many paragraphs with their ends, and with 0 the text before the cursor.
fn kill_line(editor: &mut Editor, call: &Invocation) -> Outcome {
    let (text, at) = (editor.text(), cursor(editor));
    let is_blank = text.paragraph(&at.path).text()[at.offset..].trim_matches([' ', '\t']).is_empty();
    let head = match call.number(TIMES, 0, usize::MAX)?.or(is_blank.then_some(1)) {
        None => text.end_of(&at.path),
        Some(0) => Position::new(&at.path, 0),
        Some(count) => (0..count.min(text.len())).fold(at.clone(), |at, _| strides::past_paragraph(text, &at)),
    };
    kill_to(editor, head)
}

fn insert_kill(editor: &mut Editor) -> Outcome {
    let marks = &editor.control.marks;
    let pieces = marks.ring.get(marks.yanked).cloned().ok_or("Nothing has been killed or copied.")?;
    let (start, own) = (editor.view().primary().start().clone(), editor.clipboard.take());
    let outcome = editor.as_one_step(|editor| {
        pieces.into_iter().try_for_each(|piece| {
            editor.clipboard = Some(piece);
            editor.run(&Invocation::new("paste"))
        })
    });
    editor.clipboard = own;
    put_mark(editor, start, false);
    outcome
}

fn yank(editor: &mut Editor, _: &Invocation) -> Outcome {
    let marks = &mut editor.control.marks;
    let is_new = |copy: &&Clipboard| marks.ring.front().is_none_or(|kill| whole_text(kill) != copy.text);
    if let Some(copy) = editor.clipboard.as_ref().filter(is_new) {
        marks.push(vec![copy.clone()]);
    }
    insert_kill(editor)
}

fn yank_earlier(editor: &mut Editor, _: &Invocation) -> Outcome {
    require(editor.control.last.starts_with("yank"), "This works only after a yank.")?;
    editor.select(Selection { anchor: mark(editor)?, head: cursor(editor).clone() });
    let marks = &mut editor.control.marks;
    marks.yanked = (marks.yanked + 1) % marks.ring.len().max(1);
    insert_kill(editor)
}
