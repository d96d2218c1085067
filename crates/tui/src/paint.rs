//! Copies the editor's cells into a frame.

use std::num::NonZeroU16;

use docarc_editor::{Color, Look, Screen};
use ratatui::Frame;
use ratatui::buffer::{CellDiffOption, CellWidth};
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
        for ((symbol, look), x) in row.iter().zip(0..u16::MAX) {
            let buffer = &mut [0; 4];
            let text = symbol.as_str(buffer);
            // Terminals give a half-width voicing mark a cell of its own, and ratatui would count it twice.
            let (base, marks) = text.split_at(text.find(['\u{ff9e}', '\u{ff9f}']).unwrap_or(text.len()));
            if let Some(cell) = frame.buffer_mut().cell_mut((x, y)).filter(|_| !base.is_empty()) {
                cell.set_symbol(base).set_style(colors.style(look));
            }
            let first = x.saturating_add(if marks.is_empty() { 0 } else { base.cell_width() });
            for (mark, x) in marks.matches(['\u{ff9e}', '\u{ff9f}']).zip(first..u16::MAX) {
                if let Some(cell) = frame.buffer_mut().cell_mut((x, y)) {
                    cell.set_symbol(mark)
                        .set_style(colors.style(look))
                        .set_diff_option(CellDiffOption::ForcedWidth(NonZeroU16::MIN));
                }
            }
        }
    }
    if let Some((Ok(x), Ok(y))) = screen.cursor.map(|(x, y)| (u16::try_from(x), u16::try_from(y))) {
        frame.set_cursor_position((x, y));
    }
}
