//! Dot commands: a period in the first column, two letters and an argument.

use docarc_model::{Alignment, Length, LineSpacing, Section, Sides, Size};

/// Ten characters and six lines to the inch, in points.
pub(super) const COLUMN: f64 = 7.2;
const LINE: f64 = 12.0;
/// Those that steer only the editor or the printer, or that the text already shows.
const WITHOUT_EFFECT: &str = "aw bp cp cw fm hm lq op pf ps rr sr uj ul";
const OTHERS: &str = "av bn cb cc co cs df dm ei el f1 f2 f3 f4 f5 fi fo go h1 h2 h3 h4 h5 he if ig ix lh lm ls ma mb mt \
    oc oj pa pc pe pg pl pm pn po pr rm rp rv sv tb tc xe xl xq xr xw xx";

/// The name in lower case, and the argument.
pub(super) fn split(command: &[u8]) -> ([u8; 2], &[u8]) {
    let letter = |at: usize| command.get(at).map_or(b' ', |byte| (byte & 0x7F).to_ascii_lowercase());
    ([letter(0), letter(1)], command.get(2..).unwrap_or_default())
}

fn is_among(name: [u8; 2], names: &str) -> bool {
    names.split(' ').any(|known| known.as_bytes() == name)
}

pub(super) fn is_known(command: &[u8]) -> bool {
    let (name, _) = split(command);
    name[0] == b'.' || is_among(name, WITHOUT_EFFECT) || is_among(name, OTHERS)
}

/// What the commands so far have set. Lengths are in points.
pub(super) struct Settings {
    pub(super) left: f64,
    pub(super) right: Option<f64>,
    /// Where a paragraph's first line starts.
    pub(super) first_line: Option<f64>,
    pub(super) alignment: Alignment,
    pub(super) is_centring: bool,
    spacing: f64,
    line_height: f64,
    page_length: f64,
    top: f64,
    bottom: f64,
    offset: f64,
}

impl Settings {
    pub(super) const TEXT_WIDTH: f64 = 65.0 * COLUMN;
    pub(super) const DEFAULT: Self = Self {
        left: 0.0,
        right: None,
        first_line: None,
        alignment: Alignment::Start,
        is_centring: false,
        spacing: 1.0,
        line_height: LINE,
        page_length: 66.0 * LINE,
        top: 3.0 * LINE,
        bottom: 8.0 * LINE,
        offset: 8.0 * COLUMN,
    };

    /// Says whether the command is one that it follows. Without a number, a value goes back to its default.
    pub(super) fn apply(&mut self, name: [u8; 2], argument: &[u8]) -> bool {
        let word = String::from_iter(argument.iter().map(|byte| char::from(byte & 0x7F).to_ascii_lowercase()));
        let (word, default) = (word.trim(), Self::DEFAULT);
        // Columns count from 1, and inches from 0.
        let position = measure(word, COLUMN, 1.0);
        match &name {
            b"lm" => self.left = position.unwrap_or(0.0),
            b"pm" => self.first_line = position,
            b"rm" => self.right = measure(word, COLUMN, 0.0),
            b"po" => self.offset = measure(word, COLUMN, 0.0).unwrap_or(default.offset),
            b"pl" => {
                self.page_length = measure(word, LINE, 0.0).filter(|&own| own >= 144.0).unwrap_or(default.page_length)
            }
            b"mt" => self.top = measure(word, LINE, 0.0).unwrap_or(default.top),
            b"mb" => self.bottom = measure(word, LINE, 0.0).unwrap_or(default.bottom),
            b"lh" => self.line_height = measure(word, 1.5, 0.0).unwrap_or(LINE),
            b"ls" => self.spacing = measure(word, 1.0, 0.0).unwrap_or(1.0).min(9.0),
            b"oc" => self.is_centring = matches!(word, "on" | "1" | ""),
            b"oj" => {
                self.alignment = match word {
                    "on" | "1" => Alignment::Justify,
                    "c" => Alignment::Center,
                    "r" => Alignment::End,
                    _ => Alignment::Start,
                };
            }
            _ => return is_among(name, WITHOUT_EFFECT),
        }
        true
    }

    pub(super) fn line_spacing(&self) -> LineSpacing {
        LineSpacing::multiple(self.spacing * self.line_height / LINE)
    }

    /// The text may run to half an inch from the paper's edge, because lines can be longer than the ruler.
    pub(super) fn set_up(&self, section: &mut Section) {
        let (points, most) = (Length::from_points, self.page_length / 3.0);
        let width = (self.offset + self.right.unwrap_or(Self::TEXT_WIDTH) + 36.0).max(612.0);
        section.paper = Some(Size { width: points(width), height: points(self.page_length) });
        let [top, bottom] = [self.top, self.bottom].map(|margin| points(margin.min(most)));
        section.margins = Some(Sides { top, bottom, left: points(self.offset), right: points(36.0) });
    }
}

/// A length in points, from a number of `unit`s that starts at `origin`, or from one that names its own unit.
pub(super) fn measure(word: &str, unit: f64, origin: f64) -> Option<f64> {
    let (number, rest) = word.split_at(word.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(word.len()));
    let number: f64 = number.parse().ok()?;
    let points = match rest.as_bytes() {
        [b'"' | b'i', ..] => number * 72.0,
        [b'c', ..] => number * 72.0 / 2.54,
        [b'p', ..] => number,
        _ => (number - origin) * unit,
    };
    Some(points.clamp(0.0, 9999.0))
}
