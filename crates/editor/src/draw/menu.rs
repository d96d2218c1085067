//! The menu bar and the open menu.

use super::{BAR, BAR_FAINT, Canvas, HIGHLIGHT, scroll_to};
use crate::editor::Editor;
use crate::menu::{MENUS, OpenMenu};
use crate::pointer::Target;
use crate::screen::{Look, Rect, width_of};

impl Editor {
    pub(super) fn draw_menus(&self, canvas: &mut Canvas, whole: Rect) {
        // Titles move closer together before any is left out.
        let padding = if MENUS.iter().map(|menu| menu.title.len() + 2).sum::<usize>() <= whole.width { 2 } else { 1 };
        let width = |menu: usize| MENUS[menu].title.len() + padding;
        // A narrow bar starts late enough to show the open menu's title.
        let last = self.menu.map_or(0, |open| open.menu);
        let first = (0..last).find(|&first| (first..=last).map(width).sum::<usize>() <= whole.width).unwrap_or(last);
        let mut rest = whole.row(0);
        canvas.screen.fill(rest, ' ', BAR);
        for (index, menu) in MENUS.iter().enumerate().skip(first) {
            let (area, open) = (rest.take(width(index)), self.menu.filter(|open| open.menu == index));
            let look = if open.is_some() { HIGHLIGHT } else { BAR };
            canvas.screen.write(area, &format!(" {} ", menu.title), look);
            rest = rest.skip(width(index));
            if let Some(at) = menu.title.to_uppercase().find(menu.letter) {
                canvas.screen.write(area.skip(at + 1), &menu.title[at..=at], Look { underline: true, ..look });
            }
            canvas.targets.push((area, Target::MenuTitle(index)));
            open.into_iter().for_each(|open| self.draw_menu(canvas, open, area.x, whole));
        }
    }

    fn draw_menu(&self, canvas: &mut Canvas, open: OpenMenu, x: usize, whole: Rect) {
        let entries = self.entries(open.menu);
        let widest = entries.iter().flatten().map(|entry| width_of(&entry.title) + entry.key.len()).max();
        let (width, height) =
            ((widest.unwrap_or(0) + 9).min(whole.width), (entries.len() + 2).min(whole.height.saturating_sub(1)));
        let inner = canvas.frame(Rect { x: x.min(whole.width - width), y: 1, width, height }, "");
        canvas.screen.cursor = None;
        let first = scroll_to(open.line, entries.len(), inner.height);
        for (has_more, y, sign) in [(first > 0, 1, "▴ "), (first + inner.height < entries.len(), height, "▾ ")] {
            canvas.screen.write_right(Rect { y, height: usize::from(has_more && height > 2), ..inner }, sign, BAR);
        }
        let lines = entries.iter().enumerate().skip(first);
        for ((line, entry), row) in lines.zip((0..inner.height).map(|index| inner.row(index))) {
            canvas.targets.push((row, Target::MenuLine(line)));
            let Some(entry) = entry else {
                canvas.screen.fill(row, '─', BAR_FAINT);
                continue;
            };
            let look = match (line == open.line, entry.enabled) {
                (true, true) => HIGHLIGHT,
                (true, false) => Look { reverse: true, ..BAR_FAINT },
                (false, true) => BAR,
                (false, false) => BAR_FAINT,
            };
            canvas.screen.fill(row, ' ', look);
            let rest =
                canvas.screen.write(row, &format!(" {} {}", if entry.checked { '✓' } else { ' ' }, entry.title), look);
            canvas.screen.write_right(
                rest,
                &format!("{} ", entry.key),
                if line == open.line { look } else { BAR_FAINT },
            );
        }
    }
}
