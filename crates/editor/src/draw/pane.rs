//! A pane: its text, its document's dialog, and its status line.

use docarc_guard::Disk;

use super::{BAR, BAR_FAINT, Canvas, dialog};
use crate::buffer::Buffer;
use crate::editor::Editor;
use crate::layout::{Glyph, Layout};
use crate::pointer::Target;
use crate::screen::{Look, Rect, Screen, Symbol, width_of};
use crate::view::View;

fn draw_glyph(screen: &mut Screen, row: Rect, left: usize, glyph: &Glyph, is_selected: bool) {
    let Some(x) = glyph.x.checked_sub(left) else { return };
    let look =
        if is_selected { Look { reverse: true, color: None, background: None, ..glyph.look } } else { glyph.look };
    match glyph.symbol {
        Symbol::Char(' ') => screen.fill(row.skip(x).take(glyph.width), ' ', look),
        _ => screen.put(row.skip(x), glyph.symbol.clone(), glyph.width, look),
    }
}

fn draw_text(
    screen: &mut Screen,
    layout: &Layout<'_>,
    view: &View,
    area: Rect,
    gutter: Rect,
) -> Option<(usize, usize)> {
    let (cursor_spot, cursor_x) = layout.locate(view.cursor());
    let (mut cursor, mut numbered) = (None, (view.top.part + view.top.line > 0).then_some(view.top.block));
    for (index, spot) in layout.onward(view.top, true).take(area.height).enumerate() {
        let (lines, row) = (layout.lines(spot), area.row(index));
        let line = &lines[spot.line];
        line.decoration.iter().for_each(|glyph| draw_glyph(screen, row, view.left, glyph, false));
        for piece in &line.pieces {
            for glyph in piece.glyphs.iter().skip_while(|glyph| glyph.x < view.left).take(area.width) {
                let is_selected = view.selections.iter().any(|selection| selection.covers(&piece.path, glyph.offset));
                draw_glyph(screen, row, view.left, glyph, is_selected);
            }
        }
        if gutter.width > 1 && !line.pieces.is_empty() && numbered.replace(spot.block) != Some(spot.block) {
            screen.write_right(gutter.row(index), &format!("{} ", spot.block + 1), Look::FAINT);
        }
        if spot == cursor_spot {
            cursor = cursor_x.checked_sub(view.left).filter(|&x| x < area.width).map(|x| (area.x + x, row.y));
        }
    }
    cursor
}

fn condition(buffer: &Buffer) -> String {
    let disk = match buffer.file.as_ref().map(|file| &file.disk) {
        Some(Disk::Changed) => "  changed on disk",
        Some(Disk::Vanished) => "  deleted on disk",
        _ => "",
    };
    match buffer.holder() {
        Some(holder) => format!("  read-only: held by {}", holder.0),
        None => format!("{}{disk}", if buffer.locked { "  read-only" } else { "" }),
    }
}

fn draw_status(screen: &mut Screen, row: Rect, buffer: &Buffer, view: &View, look: Look) {
    screen.fill(row, ' ', look);
    let (mark, tables) = (if buffer.is_modified() { " •" } else { "" }, buffer.text.tables());
    let name = row.skip(1).take(row.width.saturating_sub(1 + width_of(mark)));
    let rest = screen.write(name, &buffer.name, Look { bold: look == BAR, ..look });
    let rest = screen.write(row.skip(rest.x - row.x), &format!("{mark}{}", condition(buffer)), look);

    let mut details = Vec::new();
    if buffer.text.is_plain() {
        details.extend(
            tables
                .origin
                .iter()
                .map(|origin| format!("{} {}", origin.encoding.name(), origin.line_end.name().to_uppercase())),
        );
    } else {
        let style = &tables.styles[view.pending.unwrap_or_else(|| buffer.text.style_at(view.primary()).0)];
        let traits =
            [(style.bold, "bold"), (style.italic, "italic"), (style.underline != Default::default(), "underline")];
        let words = style.font.map(|font| tables.styles[font].family.clone()).into_iter();
        let words = words.chain(style.size.map(|size| format!("{} pt", size.points())));
        details.push(
            words
                .chain(traits.iter().filter(|(is_on, _)| *is_on).map(|(_, name)| (*name).to_owned()))
                .collect::<Vec<_>>()
                .join(" "),
        );
    }
    let cursor = view.cursor();
    let column = buffer.text.paragraph(&cursor.path).text()[..cursor.offset].chars().count();
    details.extend([buffer.format.to_uppercase(), format!("Ln {}, Col {} ", cursor.path[0] + 1, column + 1)]);
    let fitting = (0..details.len()).map(|first| details[first..].join("   ")).find(|text| width_of(text) < rest.width);
    screen.write_right(rest, &fitting.unwrap_or_default(), BAR_FAINT);
}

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
        let text = Rect { height: room.saturating_sub(wanted), ..area };

        let pane = &mut self.panes[index];
        let margin = usize::from(area.width >= 20);
        let gutter =
            if pane.view.options.line_numbers { buffer.text.len().max(1).ilog10() as usize + 3 } else { margin };
        pane.area = text.skip(gutter);
        let layout = Layout::new(&buffer.text, pane.view.options, pane.area.width);
        pane.view.reveal(&layout, room.saturating_sub(if wanted < room { wanted } else { 0 }));
        let cursor = draw_text(&mut canvas.screen, &layout, &pane.view, pane.area, text.take(gutter));
        canvas.targets.push((text, Target::Pane(index)));
        if is_focused {
            canvas.screen.cursor = cursor;
        }
        draw_status(&mut canvas.screen, area.row(room), buffer, &pane.view, if is_focused { BAR } else { BAR_FAINT });
        if let Some(sheet) = sheet {
            let place = match wanted > room && is_focused {
                true => Rect { height: wanted.min(body.height), ..body },
                false => Rect { y: area.y + text.height, height: wanted.min(room), ..span },
            };
            canvas.dialog(sheet, place, is_focused);
        }
    }
}
