//! Dialogs. In a small window the list shrinks first, then the text, and the focus stays in view.

use std::ops::Range;

use super::{ALARM, BAR, BAR_FAINT, Canvas, FIELD, HIGHLIGHT, scroll_to};
use crate::dialog::{Control, Dialog, Field, Item};
use crate::pointer::Target;
use crate::screen::{Look, Rect, symbols, width_of};

const LIST_LINES: usize = 14;
const LIST_LINES_ABOVE_PREVIEW: usize = 5;
const ADDED: Look = Look::on(0x7fd88f, 0x1b1f26);
const REMOVED: Look = Look::on(0xff8f87, 0x1b1f26);

fn wrap(text: &str, width: usize) -> Vec<String> {
    let (mut lines, mut used) = (Vec::<String>::new(), width);
    for word in text.split_inclusive(' ') {
        if used + width_of(word.trim_end()) > width && width_of(word) <= width {
            used = width;
        }
        for (symbol, columns) in symbols(word) {
            if used + columns > width {
                lines.push(String::new());
                used = 0;
            }
            lines.last_mut().into_iter().for_each(|line| line.push_str(symbol.as_str(&mut [0; 4])));
            used += columns;
        }
    }
    lines
}

fn prose(dialog: &Dialog, width: usize) -> Vec<(String, Look)> {
    let texts = [(&dialog.error, ALARM)].into_iter().chain(dialog.lines.iter().map(|line| (line, BAR)));
    texts.flat_map(|(text, look)| wrap(text, width).into_iter().map(move |line| (line, look))).collect()
}

/// The lines of the list and of the preview.
fn list_height(dialog: &Dialog) -> (usize, usize) {
    let preview = dialog.items.iter().map(|item| item.preview.len()).max().unwrap_or(0);
    (dialog.shown_items().len().min(if preview > 0 { LIST_LINES_ABOVE_PREVIEW } else { LIST_LINES }), preview)
}

/// The fields of each row. Boxes stand side by side where they fit.
fn field_rows(dialog: &Dialog, width: usize) -> Vec<Range<usize>> {
    let (mut rows, mut used) = (Vec::<Range<usize>>::new(), 0);
    for (index, field) in dialog.fields.iter().enumerate() {
        let own = if matches!(field.control, Control::Check) { box_width(field) } else { width + 1 };
        match rows.last_mut() {
            Some(row) if used + own <= width => (row.end, used) = (index + 1, used + own),
            _ => {
                rows.push(index..index + 1);
                used = own + label_width(dialog, width);
            }
        }
    }
    rows
}

fn box_width(field: &Field) -> usize {
    width_of(field.label) + 6
}

fn label_width(dialog: &Dialog, width: usize) -> usize {
    let labels = dialog.fields.iter().filter(|field| !matches!(field.control, Control::Check));
    labels.map(|field| width_of(field.label) + 1).max().unwrap_or(0).min(width / 2)
}

pub(super) fn height(dialog: &Dialog, width: usize) -> usize {
    let (list, preview) = list_height(dialog);
    let inner = width.saturating_sub(4);
    prose(dialog, inner).len() + field_rows(dialog, inner).len() + list + preview + 3
}

impl Canvas {
    pub(super) fn dialog(&mut self, dialog: &Dialog, area: Rect, is_focused: bool) {
        let first_target = self.targets.len();
        self.targets.push((area, Target::Dialog));
        let cursor = self.screen.cursor.take();
        let inner = self.frame(area, &dialog.title);
        let inner = inner.skip(1).take(inner.width.saturating_sub(2));
        let (lines, (list, preview)) = (prose(dialog, inner.width), list_height(dialog));
        let rows = field_rows(dialog, inner.width);
        let mut left = inner.height.saturating_sub(1);
        let [fields, least, text, more, preview] =
            [rows.len(), list.min(1), lines.len(), list.saturating_sub(1), preview].map(|wanted| {
                let given = wanted.min(left);
                left -= given;
                given
            });
        let mut y = inner.y;
        let [text, fields, list, preview, buttons] =
            [text, fields, least + more, preview, inner.height.min(1)].map(|height| {
                y += height;
                Rect { y: y - height, height, ..inner }
            });
        for (index, (line, look)) in lines.iter().enumerate() {
            self.screen.write(text.row(index), line, *look);
        }
        let indent = label_width(dialog, inner.width);
        let first = scroll_to(rows.partition_point(|row| row.end <= dialog.focus), rows.len(), fields.height);
        for (line, indexes) in rows.into_iter().skip(first).take(fields.height).enumerate() {
            let mut row = fields.row(line);
            for (index, field) in indexes.clone().zip(&dialog.fields[indexes.clone()]) {
                self.targets.push((if index == indexes.start { row } else { row.skip(indent) }, Target::Field(index)));
                self.field(field, row, indent, index == dialog.focus);
                row = row.skip(box_width(field));
            }
        }
        let items = dialog.shown_items();
        self.list(&items, dialog.chosen, list);
        items.get(dialog.chosen).into_iter().for_each(|item| self.preview(&item.preview, dialog.preview_top, preview));
        self.buttons(dialog, buttons);
        if !is_focused {
            self.targets.truncate(first_target);
            self.screen.cursor = cursor;
        }
    }

    fn field(&mut self, field: &Field, row: Rect, indent: usize, has_focus: bool) {
        let (area, look) = (row.skip(indent), if has_focus { HIGHLIGHT } else { BAR });
        let Control::Text { cursor, selected } = field.control else {
            let text = match field.control {
                Control::Check => format!("[{}] {}", if field.value == "yes" { 'x' } else { ' ' }, field.label),
                _ => {
                    self.screen.write(row.take(indent), field.label, BAR);
                    format!("< {} >", field.value)
                }
            };
            self.screen.write(area, &text, look);
            return;
        };
        self.screen.write(row.take(indent), field.label, BAR);
        self.screen.fill(area, ' ', FIELD);
        let column = width_of(&field.value[..cursor]);
        let (hidden, mut x) = ((column + 1).saturating_sub(area.width), 0);
        for (symbol, width) in symbols(&field.value) {
            if x >= hidden {
                self.screen.put(
                    area.skip(x - hidden),
                    symbol,
                    width,
                    if selected && has_focus { HIGHLIGHT } else { FIELD },
                );
            }
            x += width;
        }
        if has_focus && area.width > 0 {
            self.screen.cursor = Some((area.x + column - hidden, area.y));
        }
    }

    fn list(&mut self, items: &[&Item], chosen: usize, area: Rect) {
        let first = scroll_to(chosen, items.len(), area.height);
        for (index, item) in items.iter().enumerate().skip(first).take(area.height) {
            let row = area.row(index - first);
            let (look, faint) = if index == chosen { (HIGHLIGHT, HIGHLIGHT) } else { (BAR, BAR_FAINT) };
            self.screen.fill(row, ' ', look);
            let rest = self.screen.write(row.skip(1), &item.label, if item.enabled { look } else { faint });
            self.screen.write_right(rest, &format!(" {} ", item.note), faint);
            self.targets.push((row, Target::Item(index)));
        }
    }

    fn preview(&mut self, lines: &[String], top: usize, area: Rect) {
        self.screen.fill(area, ' ', FIELD);
        let first = top.min(lines.len().saturating_sub(area.height));
        for (index, line) in lines[first..].iter().take(area.height).enumerate() {
            let look = [('+', ADDED), ('-', REMOVED)].into_iter().find(|(sign, _)| line.starts_with(*sign));
            self.screen.write(area.row(index), line, look.map_or(FIELD, |(_, look)| look));
        }
    }

    fn buttons(&mut self, dialog: &Dialog, mut row: Rect) {
        let active = dialog.focus.saturating_sub(dialog.fields.len());
        let width = |index: usize| dialog.buttons.get(index).map_or(0, |button| button.label.chars().count() + 3);
        let first =
            (0..active).find(|&first| (first..=active).map(width).sum::<usize>() <= row.width).unwrap_or(active);
        for (index, button) in dialog.buttons.iter().enumerate().skip(first) {
            let look = match (index == active, dialog.focus >= dialog.fields.len()) {
                (true, true) => HIGHLIGHT,
                (is_default, _) => Look { bold: is_default, ..BAR },
            };
            self.targets.push((row.take(width(index) - 1), Target::Button(index)));
            let rest = self.screen.write(row, &format!("[{}]", button.label), look);
            self.screen.write(row.skip(1), &button.label[..1], Look { underline: true, ..look });
            row = rest.skip(1);
        }
    }
}
