//! Copies the editor's cells into a frame.

use std::num::NonZeroU16;

use docarc_editor::{Color, Look, Screen, Symbol};
use ratatui::Frame;
use ratatui::buffer::CellDiffOption;
use ratatui::style::{self, Modifier, Style};

/// The colours that a terminal can show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Colors {
    /// Any.
    Exact,
    /// The usual palette of 256.
    Indexed,
}

impl Colors {
    pub(crate) fn of_terminal() -> Self {
        let is_exact = std::env::var("COLORTERM").is_ok_and(|value| value == "truecolor" || value == "24bit");
        if is_exact || cfg!(windows) { Self::Exact } else { Self::Indexed }
    }

    fn nearest(self, Color { red, green, blue }: Color) -> style::Color {
        let step = |channel: u8| if channel < 48 { 0 } else { (channel.max(75) - 35) / 40 };
        let (least, most) = (red.min(green).min(blue), red.max(green).max(blue));
        match self {
            Self::Exact => style::Color::Rgb(red, green, blue),
            Self::Indexed if most - least < 24 && (8..244).contains(&green) => {
                style::Color::Indexed(232 + (green - 8) / 10)
            }
            Self::Indexed => style::Color::Indexed(16 + 36 * step(red) + 6 * step(green) + step(blue)),
        }
    }

    fn style(self, look: &Look) -> Style {
        let modifiers = [
            (look.bold, Modifier::BOLD),
            (look.italic, Modifier::ITALIC),
            (look.underline, Modifier::UNDERLINED),
            (look.strike, Modifier::CROSSED_OUT),
            (look.dim, Modifier::DIM),
            (look.reverse, Modifier::REVERSED),
        ];
        let add_modifier = modifiers.into_iter().filter(|(is_on, _)| *is_on).map(|(_, modifier)| modifier).collect();
        let [fg, bg] = [look.color, look.background].map(|color| color.map(|color| self.nearest(color)));
        Style { fg, bg, add_modifier, ..Style::new() }
    }
}

/// Puts a screen into a frame, as far as it fits.
pub fn paint(screen: &Screen, frame: &mut Frame<'_>, colors: Colors) {
    for (row, y) in screen.rows().zip(0..) {
        for ((symbol, look), x) in row.iter().zip(0..).filter(|((symbol, _), _)| *symbol != Symbol::Covered) {
            if let Some(cell) = frame.buffer_mut().cell_mut((x, y)) {
                cell.set_symbol(symbol.as_str(&mut [0; 4])).set_style(colors.style(look));
                // Ratatui's own measure differs from the editor's for half-width voicing marks.
                if symbol.as_str(&mut [0; 4]).contains(['\u{ff9e}', '\u{ff9f}']) {
                    let covered = row[usize::from(x) + 1..].iter().take_while(|(next, _)| *next == Symbol::Covered);
                    let width = covered.fold(NonZeroU16::MIN, |width, _| width.saturating_add(1));
                    cell.set_diff_option(CellDiffOption::ForcedWidth(width));
                }
            }
        }
    }
    if let Some((Ok(x), Ok(y))) = screen.cursor.map(|(x, y)| (u16::try_from(x), u16::try_from(y))) {
        frame.set_cursor_position((x, y));
    }
}
