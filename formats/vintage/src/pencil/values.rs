//! Print values, and the command strings that set them.

use docarc_model::Length;

pub(super) const SHORTEST_LINE: usize = 25;
pub(super) const CARRIAGE: usize = 125;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Values {
    /// `M`
    pub(super) margin: usize,
    /// `L`, which includes the indent.
    pub(super) line_length: usize,
    /// `I`
    pub(super) indent: usize,
    /// `G`
    pub(super) page_length: usize,
    /// `S`
    pub(super) line_spacing: usize,
    /// `A`
    pub(super) page_spacing: usize,
    /// `H`, in 120ths of an inch.
    pub(super) pitch: usize,
    /// `J`
    pub(super) justifies: bool,
    /// `P`. Zero prints every record.
    pub(super) records: usize,
}

/// What a command string asks for besides values.
#[derive(Default)]
pub(super) struct Commands {
    pub(super) centres: bool,
    /// `^`
    pub(super) lines_back: usize,
    pub(super) page_number: Option<usize>,
    /// Whether it has an error. What stands before the error counts.
    pub(super) is_rejected: bool,
}

impl Values {
    pub(super) const DEFAULT: Self = Self {
        margin: 0,
        line_length: 80,
        indent: 0,
        page_length: 54,
        line_spacing: 1,
        page_spacing: 12,
        pitch: 10,
        justifies: false,
        records: 0,
    };

    /// How many characters fit after the indent.
    pub(super) fn room(&self) -> usize {
        self.line_length - self.indent
    }

    pub(super) fn width(&self, characters: usize) -> Length {
        Length::from_points((characters * self.pitch) as f64 * 0.6)
    }

    /// Follows a command string up to its comment. Case and spaces do not count, even within numbers.
    pub(super) fn apply(&mut self, string: &[u8]) -> Commands {
        let mut commands = Commands::default();
        let mut rest = string.iter().take_while(|&&byte| byte != b'.').filter(|&&byte| byte != b' ').peekable();
        while let Some(letter) = rest.next() {
            let digits = std::iter::from_fn(|| rest.next_if(|byte| byte.is_ascii_digit()));
            let number = digits.map(|digit| usize::from(digit - b'0')).reduce(|sum, digit| (sum * 10 + digit).min(999));
            match self.with(letter.to_ascii_uppercase(), number, &mut commands) {
                Some(changed) => *self = changed,
                None => return Commands { is_rejected: true, ..commands },
            }
        }
        commands
    }

    fn with(mut self, letter: u8, number: Option<usize>, commands: &mut Commands) -> Option<Self> {
        let value = |default, least, most| Some(number.unwrap_or(default)).filter(|own| (least..=most).contains(own));
        let default = Self::DEFAULT;
        match letter {
            b'D' if number.is_none() => self = default,
            b'C' if number.is_none() => commands.centres = true,
            b'^' => commands.lines_back += number.unwrap_or(1),
            b'N' => commands.page_number = Some(value(1, 1, 255)?),
            b'M' => self.margin = value(default.margin, 0, 100)?,
            b'L' => self.line_length = value(default.line_length, SHORTEST_LINE, CARRIAGE)?,
            b'I' => self.indent = value(default.indent, 0, 100)?,
            b'G' => self.page_length = value(default.page_length, 1, 72)?,
            b'S' => self.line_spacing = value(default.line_spacing, 1, 5)?,
            b'A' => self.page_spacing = value(default.page_spacing, 2, 20)?,
            b'H' => self.pitch = value(default.pitch, 8, 50)?,
            b'J' => self.justifies = value(0, 0, 1)? == 1,
            b'P' => self.records = value(default.records, 0, 255)?,
            // Waiting for a new sheet leaves no trace on it.
            b'F' => drop(value(0, 0, 1)?),
            _ => return None,
        }
        (self.margin + self.line_length <= CARRIAGE && self.indent + SHORTEST_LINE <= self.line_length).then_some(self)
    }
}
