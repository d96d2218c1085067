//! Draws the editor into a [`Screen`], and notes what is where for the mouse.

mod dialog;
mod lists;
mod menu;
mod pane;
mod status;
mod text;

use crate::colouring::Colourer;
use crate::editor::Editor;
use crate::pointer::Target;
use crate::results;
use crate::screen::{Look, Rect, Screen};

const BAR: Look = Look::on(0xe4e7ec, 0x353b47);
const BAR_FAINT: Look = Look::on(0x939baa, 0x353b47);
const FIELD: Look = Look::on(0xffffff, 0x1b1f26);
/// Reversed, so that it shows without colours too.
const HIGHLIGHT: Look = Look { reverse: true, ..Look::on(0x2f6fd6, 0xffffff) };
const ALARM: Look = Look { bold: true, ..Look::on(0xffffff, 0xb3261e) };
const HINTS: [(&str, &str); 6] =
    [("menu", "Menu"), ("save", "Save"), ("quit", "Quit"), ("find", "Find"), ("palette", "Commands"), ("keys", "Keys")];

struct Canvas {
    screen: Screen,
    targets: Vec<(Rect, Target)>,
}

impl Canvas {
    /// Draws an empty box, and gives the area in it.
    fn frame(&mut self, area: Rect, title: &str) -> Rect {
        self.screen.fill(area, ' ', BAR);
        let last = area.height.saturating_sub(1);
        for index in 0..area.height {
            let ends = [(0, ['┌', '─', '┐']), (last, ['└', '─', '┘'])].into_iter().find(|(row, _)| *row == index);
            let (row, [left, middle, right]) = (area.row(index), ends.map_or(['│', ' ', '│'], |(_, parts)| parts));
            self.screen.fill(row, middle, BAR_FAINT);
            self.screen.fill(row.take(1), left, BAR_FAINT);
            self.screen.fill(row.skip(row.width.saturating_sub(1)), right, BAR_FAINT);
        }
        let inner = Rect {
            y: area.y + 1,
            height: area.height.saturating_sub(2),
            ..area.skip(1).take(area.width.saturating_sub(2))
        };
        if !title.is_empty() {
            self.screen.write(Rect { y: area.y, ..inner.skip(1) }, &format!(" {title} "), Look { bold: true, ..BAR });
        }
        inner
    }
}

/// The first of `count` lines to show in `room` so that one of them is seen.
fn scroll_to(line: usize, count: usize, room: usize) -> usize {
    line.saturating_sub(room / 2).min(count.saturating_sub(room))
}

impl Editor {
    /// Draws everything at a size, in columns and rows.
    pub fn draw(&mut self, width: usize, height: usize) -> Screen {
        let mut canvas = Canvas { screen: Screen::new(width, height), targets: Vec::new() };
        let whole = Rect { x: 0, y: 0, width, height };
        let (top, bottom) = (usize::from(height >= 4), usize::from(height >= 3));
        let mut body = Rect { y: top, height: height - top - bottom, ..whole };
        if let Some(results) = &self.results {
            let rows = (results.hits.len().min(results::ROWS) + 1).min(body.height / 2);
            body.height -= rows;
            let hint = format!("  {} Next ", self.keymap.key_for("next-result"));
            canvas.results(results, Rect { y: body.y + body.height, height: rows, ..body }, &hint);
        }
        self.colourers.resize_with(self.panes.len(), Colourer::default);
        // The focused pane comes last, since its dialog may need the others' room.
        for pane in (0..self.panes.len()).filter(|&pane| pane != self.focus).chain([self.focus]).collect::<Vec<_>>() {
            self.draw_pane(&mut canvas, pane, body);
        }
        if let Some(panel) = &self.panel {
            let area = body.skip(width.saturating_sub(76) / 2).take(76);
            let wanted = dialog::height(panel, area.width).min(body.height);
            canvas.dialog(panel, Rect { y: body.y + (body.height - wanted).min(1), height: wanted, ..area }, true);
        }
        if bottom > 0 {
            self.draw_message(&mut canvas.screen, whole.row(height - 1));
        }
        if top > 0 || self.menu.is_some() {
            self.draw_menus(&mut canvas, whole);
        }
        if let Some(panel) = self.candidates.as_mut().filter(|_| self.menu.is_none()) {
            let anchor = canvas.screen.cursor.unwrap_or_default();
            canvas.candidates(panel, &self.panel_style, whole, anchor);
        }
        self.pointer.targets = canvas.targets;
        canvas.screen
    }

    /// Whether the picture will soon change by itself, so that it should be drawn again in a moment.
    pub fn is_busy(&self) -> bool {
        self.colourers.iter().any(Colourer::is_busy)
    }

    fn draw_message(&self, screen: &mut Screen, mut row: Rect) {
        let described = Some(self.message.clone()).filter(|message| !message.is_empty());
        let described = described.or_else(|| self.describe_waiting()).or_else(|| self.describe_cursor());
        if let Some(cause) = self.buffer().guard.failure().filter(|_| self.message.is_empty()) {
            screen.write(row, &format!(" No backup, so save soon: {cause} "), ALARM);
        } else if let Some(message) = described {
            screen.write(row.skip(1), &message, Look { bold: true, ..Look::PLAIN });
        } else if self.candidates.is_some() {
            screen.write(
                row.skip(1),
                "Enter or a key chooses   Shift-Tab changes the layout   Esc closes",
                Look::FAINT,
            );
        } else if self.results_have_keys() {
            screen.write(row.skip(1), "Arrows move   Enter goes there   Esc closes the list", Look::FAINT);
        } else if self.dialog().is_some() || self.menu.is_some() {
            screen.write(row.skip(1), "Enter chooses   Tab and arrows move   Esc closes", Look::FAINT);
        } else {
            for (command, label) in HINTS.into_iter().filter(|(command, _)| !self.keymap.key_for(command).is_empty()) {
                row = screen.write(row.skip(1), &self.keymap.key_for(command), Look::PLAIN);
                row = screen.write(row.skip(1), label, Look::FAINT).skip(1);
            }
        }
    }
}
