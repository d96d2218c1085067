//! The mouse.

use std::time::{Duration, Instant};

use crate::editor::Editor;
use crate::input::Mouse;
use crate::menu::OpenMenu;
use crate::screen::Rect;
use crate::text::{Position, Selection};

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
}

#[derive(Default)]
pub(crate) struct Pointer {
    /// What was last drawn, from the back to the front.
    pub(crate) targets: Vec<(Rect, Target)>,
    /// The last press: its place, its time, and how many came in quick succession.
    last: Option<((usize, usize), Instant, usize)>,
    is_selecting: bool,
}

impl Pointer {
    fn count_press(&mut self, place: (usize, usize)) -> usize {
        let previous = self.last.filter(|(at, time, _)| *at == place && time.elapsed() < DOUBLE_CLICK);
        self.last.insert((place, Instant::now(), previous.map_or(1, |(.., count)| count % 3 + 1))).2
    }
}

impl Editor {
    pub(crate) fn mouse(&mut self, action: Mouse, x: usize, y: usize) {
        let target = self.pointer.targets.iter().rfind(|(area, _)| area.contains(x, y)).map(|(_, target)| *target);
        match (action, target, self.menu) {
            (Mouse::WheelUp | Mouse::WheelDown, ..) => self.wheel(target, action == Mouse::WheelDown),
            (Mouse::Release, Some(Target::MenuLine(line)), Some(open)) => self.choose_entry(OpenMenu { line, ..open }),
            (Mouse::Release, ..) => self.pointer.is_selecting = false,
            (Mouse::Drag, ..) if self.pointer.is_selecting => self.click(x, y, 1, true),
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
            (Target::Pane(pane) | Target::PaneFrame(pane), _) if pane < panes => {
                (self.panel, self.focus) = (None, pane);
                self.buffer_mut().sheet.take_if(|sheet| sheet.is_bar);
                if target == Target::Pane(pane) && self.dialog().is_none() {
                    self.pointer.is_selecting = true;
                    self.click(x, y, count, extend);
                }
            }
            _ => {}
        }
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
        let panes = self.panes.len();
        match (target, self.dialog_slot()) {
            (Some(Target::Dialog | Target::Item(_)), Some(dialog)) => dialog.move_choice(if down { 1 } else { -1 }),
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
