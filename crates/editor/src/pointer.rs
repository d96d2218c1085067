//! The mouse.

use std::time::{Duration, Instant};

use crate::commands::Invocation;
use crate::editor::Editor;
use crate::input::Mouse;
use crate::menu::OpenMenu;
use crate::screen::Rect;
use crate::text::{Position, Selection};
use crate::view::Corner;

const DOUBLE_CLICK: Duration = Duration::from_millis(400);
const WHEEL_LINES: usize = 3;

/// What a part of the screen is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Target {
    Pane(usize),
    /// A pane's status line or waiting dialog.
    PaneFrame(usize),
    MenuTitle(usize),
    MenuLine(usize),
    Dialog,
    Field(usize),
    Item(usize),
    Button(usize),
    Ruler(usize),
    Results,
    Hit(usize),
    Candidates,
    Candidate(usize),
}

#[derive(Default)]
pub(crate) struct Pointer {
    /// What was last drawn, from the back to the front.
    pub(crate) targets: Vec<(Rect, Target)>,
    /// The last press: its place, its time, and how many came in quick succession.
    last: Option<((usize, usize), Instant, usize)>,
    drag: Option<Drag>,
    is_alt_held: bool,
}

/// What holding the button does.
#[derive(Clone)]
enum Drag {
    Selects,
    /// From a corner, beside the selections that stay.
    SelectsRectangle(Corner, Vec<Selection>),
    /// From this column and row of the ruler.
    MovesMark(usize, usize),
}

impl Pointer {
    fn count_press(&mut self, place: (usize, usize)) -> usize {
        let previous = self.last.filter(|(at, time, _)| *at == place && time.elapsed() < DOUBLE_CLICK);
        self.last.insert((place, Instant::now(), previous.map_or(1, |(.., count)| count % 3 + 1))).2
    }
}

impl Editor {
    /// Says whether Alt is held during the mouse's next actions. With it, a click adds a cursor and a drag a rectangle.
    pub fn hold_alt(&mut self, is_held: bool) {
        self.pointer.is_alt_held = is_held;
    }

    pub(crate) fn mouse(&mut self, action: Mouse, x: usize, y: usize) {
        let target = self.pointer.targets.iter().rfind(|(area, _)| area.contains(x, y)).map(|(_, target)| *target);
        if matches!(action, Mouse::Press | Mouse::ShiftPress) {
            self.candidates.take_if(|_| !matches!(target, Some(Target::Candidates | Target::Candidate(_))));
            self.results.iter_mut().for_each(|results| results.has_keys = false);
        }
        match (action, target, self.menu) {
            (Mouse::WheelUp | Mouse::WheelDown, ..) => self.wheel(target, action == Mouse::WheelDown),
            (Mouse::Release, Some(Target::MenuLine(line)), Some(open)) => self.choose_entry(OpenMenu { line, ..open }),
            (Mouse::Release, ..) => self.release(x, y),
            (Mouse::Drag, ..) if let Some(drag) = self.pointer.drag.clone() => self.drag(drag, x, y),
            (_, Some(Target::MenuLine(line)), Some(open)) => self.menu = Some(OpenMenu { line, ..open }),
            (Mouse::Press, Some(Target::MenuTitle(menu)), Some(open)) if open.menu == menu => self.menu = None,
            (_, Some(Target::MenuTitle(menu)), _) => self.menu = Some(OpenMenu { menu, line: 0 }),
            (Mouse::Drag, ..) => {}
            (_, _, Some(_)) => self.menu = None,
            (_, Some(target), None) => self.press_on(target, x, y, action == Mouse::ShiftPress),
            (_, None, None) => {}
        }
    }

    fn press_on(&mut self, target: Target, x: usize, y: usize, extend: bool) {
        let (count, panes) = (self.pointer.count_press((x, y)), self.panes.len());
        match (target, self.dialog_slot()) {
            (Target::Button(button), _) => self.press(button),
            (Target::Item(_), _) if count == 2 => self.press(0),
            (Target::Item(item), Some(dialog)) => (dialog.chosen, dialog.preview_top) = (item, 0),
            (Target::Field(field), Some(dialog)) => {
                dialog.focus = field;
                dialog.turn(true);
            }
            (Target::Candidate(index), _) => self.pick_candidate(index),
            (Target::Hit(index), _) => self.perform(&Invocation::new("go-to-result").with("number", index + 1)),
            (Target::Pane(pane) | Target::PaneFrame(pane) | Target::Ruler(pane), _) if pane < panes => {
                (self.panel, self.focus) = (None, pane);
                self.buffer_mut().sheet.take_if(|sheet| sheet.is_bar);
                self.pointer.drag = match target {
                    _ if self.dialog().is_some() => None,
                    Target::Pane(_) => Some(self.start_selecting(x, y, count, extend)),
                    Target::Ruler(_) => Some(Drag::MovesMark(x, y)),
                    _ => None,
                };
            }
            _ => {}
        }
    }

    fn start_selecting(&mut self, x: usize, y: usize, count: usize, extend: bool) -> Drag {
        let kept = self.view().selections.clone();
        self.click(x, y, count, extend);
        if self.pointer.is_alt_held {
            let all = [kept.as_slice(), &self.view().selections].concat();
            self.view_mut().select(all);
        }
        match self.pointer.is_alt_held || self.selects_rectangles {
            true => {
                // A lone cursor is where the user happened to be, and gives way to a rectangle.
                let is_kept = self.pointer.is_alt_held && (kept.len() > 1 || !kept[0].is_empty());
                Drag::SelectsRectangle(self.corner_under(x, y), if is_kept { kept } else { Vec::new() })
            }
            false => Drag::Selects,
        }
    }

    fn drag(&mut self, drag: Drag, x: usize, y: usize) {
        match drag {
            Drag::Selects => self.click(x, y, 1, true),
            Drag::SelectsRectangle(corner, kept) => {
                if let Err(refusal) = self.select_rectangle(corner, self.corner_under(x, y), kept) {
                    self.say(refusal.to_string());
                }
            }
            Drag::MovesMark(..) => self.say("Let go on the ruler to move the mark, or below it to remove a tab stop."),
        }
    }

    fn release(&mut self, x: usize, y: usize) {
        if let Some(Drag::MovesMark(from, row)) = self.pointer.drag.take() {
            self.message.clear();
            self.ruler_gesture(from, (y == row).then_some(x)).into_iter().for_each(|gesture| self.perform(&gesture));
        }
    }

    fn corner_under(&self, x: usize, y: usize) -> Corner {
        let (area, view, layout) = (self.panes[self.focus].area, self.view(), self.layout());
        (layout.travel(layout.clamp(view.top), y >= area.y, y.abs_diff(area.y)), x.saturating_sub(area.x) + view.left)
    }

    /// Above and below the pane lie the lines that a drag scrolls to.
    fn position_under(&self, x: usize, y: usize) -> Position {
        let (area, view, layout) = (self.panes[self.focus].area, self.view(), self.layout());
        let (top, down) = (layout.clamp(view.top), y >= area.y);
        match layout.onward(top, down).nth(y.abs_diff(area.y)) {
            Some(spot) => layout.position_at(spot, x.saturating_sub(area.x) + view.left),
            None if down => self.text().end(),
            None => self.text().start(),
        }
    }

    fn click(&mut self, x: usize, y: usize, count: usize, extend: bool) {
        let (head, text) = (self.position_under(x, y), self.text());
        let selection = match count {
            _ if extend => Selection { anchor: self.view().primary().anchor.clone(), head },
            2 => text.word_at(&head),
            3 => Selection::within(&head.path, 0..text.end_of(&head.path).offset),
            _ => Selection::at(head),
        };
        self.select(selection);
    }

    fn wheel(&mut self, target: Option<Target>, down: bool) {
        let (panes, step) = (self.panes.len(), if down { 1 } else { -1 });
        match (target, self.dialog_slot()) {
            (Some(Target::Results | Target::Hit(_)), _) => {
                self.results.iter_mut().for_each(|list| list.move_choice(step))
            }
            (Some(Target::Candidates | Target::Candidate(_)), _) => {
                self.candidates.iter_mut().for_each(|panel| panel.move_choice(step))
            }
            (Some(Target::Dialog | Target::Item(_)), Some(dialog)) => dialog.move_choice(step),
            (Some(Target::Pane(pane)), _) if pane < panes => {
                let focus = std::mem::replace(&mut self.focus, pane);
                let layout = self.layout();
                let top = layout.travel(layout.clamp(self.view().top), down, WHEEL_LINES);
                (self.view_mut().top, self.view_mut().is_adrift) = (top, true);
                self.focus = focus;
            }
            _ => {}
        }
    }
}
