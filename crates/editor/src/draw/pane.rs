//! A pane: its text, its document's dialog, and its status line.

use super::status::{draw_ruler, draw_status};
use super::text::Painter;
use super::{BAR, BAR_FAINT, Canvas, dialog};
use crate::editor::Editor;
use crate::layout::Layout;
use crate::pointer::Target;
use crate::screen::{Look, Rect};

/// The characters that are searched at each redraw for a bracket's partner.
const BRACKET_REACH: usize = 10_000;

impl Editor {
    fn pane_area(&self, index: usize, body: Rect) -> Rect {
        let share = |total: usize| (total * index / self.panes.len(), total * (index + 1) / self.panes.len());
        let ((left, right), (top, bottom)) = (share(body.width), share(body.height));
        match self.side_by_side {
            true => Rect { x: body.x + left, width: right - left, ..body },
            false => Rect { y: body.y + top, height: bottom - top, ..body },
        }
    }

    pub(super) fn draw_pane(&mut self, canvas: &mut Canvas, index: usize, body: Rect) {
        let (mut area, is_focused) = (self.pane_area(index, body), index == self.focus);
        canvas.targets.push((area, Target::PaneFrame(index)));
        if self.side_by_side && index > 0 {
            canvas.screen.fill(area.take(1), '│', Look::FAINT);
            area = area.skip(1);
        }
        let buffer = &self.buffers[self.index_of(self.panes[index].buffer)];
        let sheet = buffer.sheet.as_ref().filter(|_| is_focused || buffer.id != self.panes[self.focus].buffer);
        let room = area.height.saturating_sub(1).max(area.height.min(1));
        // A pane at the side is too narrow for the dialog that is in use.
        let span = if is_focused { body } else { area };
        let wanted = sheet.map_or(0, |sheet| dialog::height(sheet, span.width));
        let pane = &mut self.panes[index];
        let has_ruler = pane.view.options.ruler && room >= wanted + 2;
        let text = Rect {
            y: area.y + usize::from(has_ruler),
            height: room.saturating_sub(wanted) - usize::from(has_ruler),
            ..area
        };

        let is_numbered = pane.view.options.line_numbers || buffer.text.confinement.hides_lines();
        let gutter =
            if is_numbered { buffer.text.len().max(1).ilog10() as usize + 3 } else { usize::from(area.width >= 20) };
        pane.area = text.skip(gutter);
        let layout = Layout::new(&buffer.text, pane.view.options, pane.area.width);
        pane.view.reveal(&layout, if wanted < room { text.height } else { room });
        let is_coloured = buffer.text.is_plain() && pane.view.options.syntax_colors;
        let in_view = layout.onward(pane.view.top, true).take(if is_coloured { text.height } else { 0 });
        let mut blocks: Vec<_> = in_view.map(|spot| spot.block).collect();
        blocks.dedup();
        self.colourers[index].prepare(buffer, blocks);

        let (pane, view) = (&self.panes[index], &self.panes[index].view);
        let painter = Painter {
            text: &buffer.text,
            view,
            selections: view.in_order(),
            colourer: &self.colourers[index],
            speller: view.options.check_spelling.then(|| self.speller().ok()).flatten().map(|speller| &**speller),
            pattern: is_focused.then(|| self.highlighted_pattern()).flatten(),
            partner: is_focused.then(|| buffer.text.partner(view.cursor(), |seen| seen < BRACKET_REACH)).flatten(),
        };
        let cursor = painter.draw(&mut canvas.screen, &layout, pane.area, text.take(gutter));
        canvas.targets.push((text, Target::Pane(index)));
        if is_focused {
            canvas.screen.cursor = cursor;
        }
        if has_ruler {
            let row = area.row(0).skip(gutter);
            draw_ruler(&mut canvas.screen, row, &buffer.text, view, &layout);
            canvas.targets.push((row, Target::Ruler(index)));
        }
        let modes = [(self.overwrites, "overwrite"), (self.selects_rectangles, "rectangles")];
        let modes: Vec<_> = modes.iter().filter(|(is_on, _)| *is_on && is_focused).map(|(_, name)| *name).collect();
        draw_status(&mut canvas.screen, area.row(room), buffer, view, &modes, if is_focused { BAR } else { BAR_FAINT });
        if let Some(sheet) = sheet {
            let place = match wanted > room && is_focused {
                true => Rect { height: wanted.min(body.height), ..body },
                false => Rect { y: text.y + text.height, height: wanted.min(room), ..span },
            };
            canvas.dialog(sheet, place, is_focused);
        }
    }
}
