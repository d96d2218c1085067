//! The list of results, and the candidates panel.

use super::{BAR, BAR_FAINT, Canvas, HIGHLIGHT, scroll_to};
use crate::candidates::{Arrangement, Candidates, PanelStyle};
use crate::pointer::Target;
use crate::results::Results;
use crate::screen::{Look, Rect, width_of};

const GRID_ROWS: usize = 5;
const WIDEST_CANDIDATE: usize = 32;
const WIDEST_ANNOTATION: usize = 44;

/// A box of this size below the anchor, or else above it, and always on the screen.
fn place(whole: Rect, (x, y): (usize, usize), width: usize, height: usize) -> Rect {
    let (width, height) = (width.min(whole.width), height.min(whole.height));
    let y = if y + 1 + height <= whole.height { y + 1 } else { y.checked_sub(height).unwrap_or(whole.height - height) };
    Rect { x: x.min(whole.width - width), y, width, height }
}

impl Canvas {
    pub(super) fn results(&mut self, results: &Results, area: Rect, hint: &str) {
        self.targets.push((area, Target::Results));
        self.screen.fill(area.row(0), ' ', BAR);
        let title = format!(" {} of {}: {}", results.chosen + 1, results.hits.len(), results.title);
        let rest = self.screen.write(area.row(0), &title, Look { bold: results.has_keys, ..BAR });
        self.screen.write_right(rest, hint, BAR_FAINT);
        let rows = area.height.saturating_sub(1);
        let hits = results.hits.iter().enumerate().skip(scroll_to(results.chosen, results.hits.len(), rows)).take(rows);
        let indent = hits.clone().map(|(_, hit)| width_of(&hit.label) + 3).max().unwrap_or(0).min(area.width / 2);
        for ((index, hit), row) in hits.zip((1..).map(|index| area.row(index))) {
            let look = match index == results.chosen {
                true if results.has_keys => HIGHLIGHT,
                true => BAR,
                false => Look::PLAIN,
            };
            self.screen.fill(row, ' ', look);
            // The end of a long name says more than its start.
            let mut ends = hit.label.char_indices().map(|(at, _)| &hit.label[at..]);
            let label = ends.find(|end| width_of(end) + 3 <= indent).unwrap_or_default();
            self.screen.write(row.skip(1), label, Look { dim: look == Look::PLAIN, ..look });
            let looks = [look, Look { bold: true, underline: true, ..look }, look];
            hit.excerpt
                .iter()
                .zip(looks)
                .fold(row.skip(indent), |rest, (text, look)| self.screen.write(rest, text, look));
            self.targets.push((row, Target::Hit(index)));
        }
    }

    pub(super) fn candidates(
        &mut self,
        panel: &mut Candidates,
        style: &PanelStyle,
        whole: Rect,
        anchor: (usize, usize),
    ) {
        let (shown, chosen) = (panel.shown(), panel.chosen);
        let widest =
            |text: fn(&crate::candidates::Candidate) -> &str| shown.iter().map(|item| width_of(text(item))).max();
        let cell = widest(|item| &item.label).unwrap_or(0).min(WIDEST_CANDIDATE) + 4;
        let annotation = widest(|item| &item.annotation).unwrap_or(0).min(WIDEST_ANNOTATION);
        let chrome = 2 + usize::from(annotation > 0);
        let room = anchor.1.max(whole.height.saturating_sub(anchor.1 + 1)).saturating_sub(chrome).max(1);
        let page = style.keys.len().min(shown.len());
        let across = page.min(whole.width.saturating_sub(2) / cell).max(1);
        let (columns, rows) = match style.arrangement {
            Arrangement::Column => (1, page.min(room)),
            Arrangement::Row => (across, 1),
            Arrangement::Grid => (across, shown.len().div_ceil(across).min(GRID_ROWS).min(room)),
        };
        let keyed = if style.arrangement == Arrangement::Column { rows } else { columns };
        let title = format!("{}{}{}", panel.title, if panel.filter().is_empty() { "" } else { ": " }, panel.filter());
        let width = (columns * cell).max(annotation + 2).max(width_of(&title) + 4).max(10) + 2;
        let area = place(whole, (anchor.0.saturating_sub(4), anchor.1), width, rows + chrome);
        let inner = self.frame(area, &title);
        self.targets.push((area, Target::Candidates));
        let cell = if style.arrangement == Arrangement::Column { inner.width } else { cell };
        let first = chosen - chosen % (rows * columns);
        for (at, item) in shown[first..].iter().take(rows * columns).enumerate() {
            let (index, place) = (first + at, inner.row(at / columns).skip(at % columns * cell).take(cell));
            let (look, faint) = if index == chosen { (HIGHLIGHT, HIGHLIGHT) } else { (BAR, BAR_FAINT) };
            self.screen.fill(place, ' ', look);
            if index / keyed == chosen / keyed && panel.filter().is_empty() {
                self.screen.write(place.skip(1), style.keys[index % keyed].encode_utf8(&mut [0; 4]), faint);
            }
            self.screen.write(place.skip(3), &item.label, look);
            self.targets.push((place, Target::Candidate(index)));
        }
        self.screen.write(inner.row(rows).skip(1), &shown[chosen].annotation, Look { italic: true, ..BAR_FAINT });
        let bottom = area.row(area.height.saturating_sub(1)).take(area.width.saturating_sub(2));
        self.screen.write_right(bottom, &format!(" {}/{} ", chosen + 1, shown.len()), BAR_FAINT);
        self.screen.cursor.take_if(|(x, y)| area.contains(*x, *y));
        panel.keyed = keyed;
    }
}
