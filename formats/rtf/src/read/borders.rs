//! The words that describe a border, after a word that says which one.

use docarc_model::{Border, BorderKind, Length, Sides};

use super::header::Header;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Top,
    Right,
    Bottom,
    Left,
}

impl Side {
    /// From the last letter of a word such as `\clbrdrt`.
    pub(super) fn of(word: &[u8]) -> Self {
        match word.last() {
            Some(b't') => Self::Top,
            Some(b'r') => Self::Right,
            Some(b'b') => Self::Bottom,
            _ => Self::Left,
        }
    }

    pub(super) fn pick<T: Copy>(self, mut sides: Sides<T>) -> T {
        *self.in_sides(&mut sides)
    }

    pub(super) fn in_sides<T>(self, sides: &mut Sides<T>) -> &mut T {
        match self {
            Self::Top => &mut sides.top,
            Self::Right => &mut sides.right,
            Self::Bottom => &mut sides.bottom,
            Self::Left => &mut sides.left,
        }
    }
}

/// Applies a word that starts with `brdr`.
pub(super) fn describe(border: &mut Option<Border>, word: &[u8], value: Option<i32>, header: &mut Header) {
    let doubled = |header: &mut Header| {
        let width = Length::from_twips(value.unwrap_or(0));
        if std::mem::take(&mut header.border_is_thick) { width + width } else { width }
    };
    match (word, border.as_mut()) {
        (b"brdrnone" | b"brdrnil" | b"brdrtbl", _) => *border = None,
        (b"brdrw", Some(line)) if value > Some(0) => line.width = doubled(header),
        (b"brdrcf", Some(line)) => line.color = header.fill(value),
        (b"brdrw", None) if value > Some(0) => {
            *border = Some(Border::new(BorderKind::Solid, doubled(header), None));
        }
        (b"brdrw" | b"brdrcf" | b"brdrart" | b"brdrsh" | b"brdrframe", _) => {}
        _ => {
            header.border_is_thick = word == b"brdrth";
            border.get_or_insert(Border::THIN).kind = match word {
                b"brdrdot" => BorderKind::Dotted,
                b"brdrdb" | b"brdrtriple" | b"brdrwavydb" => BorderKind::Double,
                _ if word.starts_with(b"brdrdash") => BorderKind::Dashed,
                _ if word.starts_with(b"brdrtnth") || word.starts_with(b"brdrthtn") => BorderKind::Double,
                _ => BorderKind::Solid,
            };
        }
    }
}
