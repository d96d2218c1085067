//! Jumps: back to where one was, and between brackets.

use std::rc::Rc;

use docarc_tools::Bracket;

use super::{Command, Invocation, Outcome};
use crate::editor::Editor;
use crate::text::{Position, Selection, Text};

pub(super) const COMMANDS: &[Command] = &[
    Command::view("go-back", "Back", |editor, _| editor.retrace(true)).keys(&["Alt-B"]),
    Command::view("go-forward", "Forward", |editor, _| editor.retrace(false)).keys(&["Alt-Shift-B"]),
    Command::view("go-to-last-edit", "Last Edit", last_edit),
    Command::view("match-bracket", "Matching Bracket", match_bracket).keys(&["Alt-]"]),
    Command::view("balance", "Select Between Brackets", balance).keys(&["Alt-}"]),
];

type Spot = (Rc<[usize]>, usize);

impl Text {
    /// The characters after or before a position, for as long as `go_on` agrees to the number seen.
    fn characters_from<'a>(
        &'a self,
        from: &'a Position,
        forward: bool,
        go_on: impl Fn(usize) -> bool + 'a,
    ) -> impl Iterator<Item = (Spot, char)> + 'a {
        let paths = std::iter::successors(Some(from.path.clone()), move |path| self.neighbour(path, forward));
        let characters = paths.flat_map(move |path| {
            let text = self.paragraph(&path).text();
            let edge = if path == from.path {
                from.offset
            } else if forward {
                0
            } else {
                text.len()
            };
            let (start, part) = if forward { (edge, &text[edge..]) } else { (0, &text[..edge]) };
            // The line's end counts too, so that empty lines use up the allowance.
            let (mut characters, path) = (part.char_indices().chain([(part.len(), '\n')]), Rc::<[usize]>::from(path));
            let next = std::iter::from_fn(move || if forward { characters.next() } else { characters.next_back() });
            next.map(move |(at, character)| ((Rc::clone(&path), start + at), character))
        });
        characters.enumerate().take_while(move |(seen, _)| go_on(*seen)).map(|(_, character)| character)
    }

    fn after(&self, at: &Position) -> Position {
        Position::new(&at.path, self.paragraph(&at.path).text().ceil_char_boundary(at.offset + 1))
    }

    fn partner_of(&self, at: &Position, go_on: impl Fn(usize) -> bool) -> Option<Position> {
        let bracket = Bracket::of(self.paragraph(&at.path).text()[at.offset..].chars().next()?)?;
        let from = if bracket.opens() { self.after(at) } else { at.clone() };
        let (path, offset) = bracket.partner(self.characters_from(&from, bracket.opens(), go_on))?;
        Some(Position::new(&path, offset))
    }

    /// The bracket that pairs with the one after a cursor, or else with the one before it.
    pub(crate) fn partner(&self, cursor: &Position, go_on: impl Fn(usize) -> bool) -> Option<Position> {
        let before = self.paragraph(&cursor.path).text()[..cursor.offset].char_indices().next_back();
        self.partner_of(cursor, &go_on).or_else(|| self.partner_of(&Position::new(&cursor.path, before?.0), &go_on))
    }
}

fn last_edit(editor: &mut Editor, _: &Invocation) -> Outcome {
    let position = editor.buffer().last_edit.clone().ok_or("Nothing has been edited here.")?;
    editor.leave_trace();
    editor.visit(&editor.buffer().place(Selection::at(position)))
}

fn match_bracket(editor: &mut Editor, _: &Invocation) -> Outcome {
    let partner = editor.text().partner(editor.view().cursor(), |_| !editor.interrupt.is_raised());
    editor.interrupt.check()?;
    editor.jump(Selection::at(partner.ok_or("The cursor is at no bracket that has a partner.")?));
    Ok(())
}

/// Selects the inside of the nearest pair around the selection. Again, it takes the brackets too.
fn balance(editor: &mut Editor, _: &Invocation) -> Outcome {
    let (text, present, go_on) = (editor.text(), editor.view().primary(), |_| !editor.interrupt.is_raised());
    let opening = Bracket::unpaired(text.characters_from(present.start(), false, go_on), false);
    let opening = opening.map(|(path, offset)| Position::new(&path, offset));
    let closing = opening.as_ref().and_then(|opening| text.partner_of(opening, go_on));
    editor.interrupt.check()?;
    let (opening, closing) = opening.zip(closing).ok_or("There are no brackets around the cursor.")?;
    let inside = Selection { anchor: text.after(&opening), head: closing };
    let is_selected = (&inside.anchor, &inside.head) == (present.start(), present.end());
    editor.select(if is_selected { Selection { anchor: opening, head: text.after(&inside.head) } } else { inside });
    Ok(())
}
