//! A pane's ruler and status line.

use docarc_guard::Disk;
use docarc_model::Color;

use super::{BAR, BAR_FAINT};
use crate::buffer::Buffer;
use crate::layout::{Layout, POINTS_PER_COLUMN};
use crate::ruler;
use crate::screen::{Look, Rect, Screen, width_of};
use crate::text::Text;
use crate::view::View;

const MARK: Look = Look { color: Some(Color::from_rgb(0x3d8be8)), bold: true, ..Look::PLAIN };
/// The bytes of a selection that are counted at each redraw.
const LARGEST_COUNTED: usize = 100 << 10;

/// Plain text is measured in columns, and styled text in points.
pub(super) fn draw_ruler(screen: &mut Screen, row: Rect, text: &Text, view: &View, layout: &Layout<'_>) {
    let ((origin, marks), tab) = (ruler::marks(text, view, layout), layout.default_tab());
    let mut write = |column: usize, sign: &str, look| {
        (origin + column).checked_sub(view.left).into_iter().for_each(|x| _ = screen.write(row.skip(x), sign, look));
    };
    let last_stop = marks.iter().filter(|(_, mark)| matches!(mark, ruler::Mark::Stop(_))).map(|(at, _)| *at).max();
    let in_view = view.left.saturating_sub(origin)..view.left + row.width;
    for column in in_view.clone() {
        let is_stop = column > last_stop.unwrap_or(0) && column % tab == 0;
        write(column, if is_stop { "┴" } else { "─" }, Look::FAINT);
    }
    for column in in_view {
        if text.is_plain() && column % 10 == 9 {
            write(column, &(column + 1).to_string(), Look::FAINT);
        } else if !text.is_plain() && column > 0 && column % 12 == 0 {
            write(column + 1, &(column as f64 * POINTS_PER_COLUMN).to_string(), Look::FAINT);
        }
    }
    marks.into_iter().for_each(|(column, mark)| write(column, mark.sign().encode_utf8(&mut [0; 4]), MARK));
    if let Some(columns) = text.confinement.columns {
        [(columns.start, "["), (columns.end - 1, "]")].into_iter().for_each(|(column, sign)| write(column, sign, MARK));
    }
}

fn conditions(buffer: &Buffer, view: &View) -> Vec<String> {
    let (confinement, selections) = (&buffer.text.confinement, view.selections.len());
    let disk = match buffer.file.as_ref().map(|file| &file.disk) {
        Some(Disk::Changed) => Some("changed on disk"),
        Some(Disk::Vanished) => Some("deleted on disk"),
        _ => None,
    };
    let mut conditions = match buffer.holder() {
        Some(holder) => vec![format!("read-only: held by {}", holder.0)],
        None => buffer.locked.then_some("read-only").into_iter().chain(disk).map(str::to_owned).collect(),
    };
    conditions.extend(confinement.shown_count().map(|shown| format!("{shown} of {} lines", buffer.text.len())));
    conditions.extend(confinement.columns.map(|columns| format!("columns {}-{}", columns.start + 1, columns.end)));
    conditions.extend((selections > 1).then(|| format!("{selections} selections")));
    conditions
}

fn counts(text: &Text, view: &View) -> String {
    let [words, characters] = text.tally();
    match text.count_selected(&view.selections, LARGEST_COUNTED) {
        Some([some_words, some]) if some > 0 => format!("{some_words}/{words} words, {some}/{characters} chars"),
        _ => format!("{words} words, {characters} chars"),
    }
}

fn look_at_cursor(text: &Text, view: &View) -> String {
    let tables = text.tables();
    if text.is_plain() {
        let origin = tables.origin.iter();
        return origin
            .map(|origin| format!("{} {}", origin.encoding.name(), origin.line_end.name().to_uppercase()))
            .collect();
    }
    let style = view.style(text);
    let traits = [(style.bold, "bold"), (style.italic, "italic"), (style.underline != Default::default(), "underline")];
    let words = style.font.map(|font| tables.styles[font].family.clone()).into_iter();
    let words = words.chain(style.size.map(|size| format!("{} pt", size.points())));
    words
        .chain(traits.iter().filter(|(is_on, _)| *is_on).map(|(_, name)| (*name).to_owned()))
        .collect::<Vec<_>>()
        .join(" ")
}

pub(super) fn draw_status(screen: &mut Screen, row: Rect, buffer: &Buffer, view: &View, modes: &[&str], look: Look) {
    screen.fill(row, ' ', look);
    let mark = if buffer.is_modified() { " •" } else { "" };
    let name = row.skip(1).take(row.width.saturating_sub(1 + width_of(mark)));
    let rest = screen.write(name, &buffer.name, Look { bold: look == BAR, ..look });
    let mut rest = screen.write(row.skip(rest.x - row.x), mark, look);
    for condition in conditions(buffer, view).iter().map(String::as_str).chain(modes.iter().copied()) {
        rest = screen.write(rest.skip(2), condition, look);
    }
    let cursor = view.cursor();
    let column = buffer.text.paragraph(&cursor.path).text()[..cursor.offset].chars().count();
    let mut details = vec![look_at_cursor(&buffer.text, view), buffer.format.to_uppercase()];
    details.extend(view.options.live_counts.then(|| counts(&buffer.text, view)));
    details.push(format!("Ln {}, Col {} ", cursor.path[0] + 1, column + 1));
    let fitting = (0..details.len()).map(|first| details[first..].join("   ")).find(|text| width_of(text) < rest.width);
    screen.write_right(rest, &fitting.unwrap_or_default(), BAR_FAINT);
}
