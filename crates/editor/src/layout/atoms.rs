//! A paragraph's characters and objects as symbols, before they are placed.

use std::ops::Range;

use docarc_model::{Attachment, Caps, CharStyle, Color, Inline, NoteKind, Script, Strike, Underline};
use unicode_segmentation::UnicodeSegmentation;

use crate::screen::{Look, Symbol, symbols};
use crate::text::Text;
use crate::view::Options;

const ATTACHMENT: Look = Look::on(0x1c2733, 0xbcd4ee);
const CONTROL: Look = Look::on(0xffffff, 0x8e44ad);
const LINK: Color = Color::from_rgb(0x3d8be8);
const NO_LINE_START: &str = "、。，．・：；？！）」』】〕〉》ー々ぁぃぅぇぉっゃゅょァィゥェォッャュョ";
const NO_LINE_END: &str = "（「『【〔〈《";

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Letter,
    /// May hang over the end of its line.
    Space,
    Tab,
    /// Ends its line.
    Break,
}

pub(super) struct Atom {
    pub(super) symbol: Symbol,
    pub(super) width: usize,
    pub(super) look: Look,
    pub(super) offset: usize,
    pub(super) kind: Kind,
}

impl Atom {
    fn is_among(&self, characters: &str) -> bool {
        matches!(self.symbol, Symbol::Char(character) if characters.contains(character))
    }

    /// Whether a line may end between this and the next.
    pub(super) fn may_break_before(&self, next: &Self) -> bool {
        let between_wide =
            || self.width.max(next.width) > 1 && !next.is_among(NO_LINE_START) && !self.is_among(NO_LINE_END);
        self.offset != next.offset && (self.kind != Kind::Letter || self.symbol == Symbol::Char('-') || between_wide())
    }
}

fn brightness(color: Color) -> u32 {
    (299 * u32::from(color.red) + 587 * u32::from(color.green) + 114 * u32::from(color.blue)) / 1000
}

/// Paper is white, and the terminal may be any colour. So ink that could vanish on it becomes the terminal's own.
pub(super) fn look_of(style: &CharStyle, fill: Option<Color>) -> Look {
    let background = style.background.or(fill).filter(|&color| color != Color::WHITE);
    let color = style.color.or(style.link.map(|_| LINK));
    let color = match (color, background) {
        (None, Some(behind)) => Some(if brightness(behind) < 128 { Color::WHITE } else { Color::BLACK }),
        (Some(color), None) => {
            let channels = [color.red, color.green, color.blue];
            let is_grey = channels.iter().all(|channel| channel.abs_diff(color.red) < 24);
            match brightness(color) {
                ..70 | 225.. if is_grey => None,
                ..70 => Some(color.over(Color::WHITE, 0.7)),
                _ => Some(color),
            }
        }
        (color, _) => color,
    };
    Look {
        color,
        background,
        bold: style.bold,
        italic: style.italic,
        underline: style.underline != Underline::None || style.link.is_some(),
        strike: style.strike != Strike::None,
        dim: style.hidden,
        reverse: false,
    }
}

fn describe(attachment: &Attachment) -> String {
    let kind = if attachment.is_picture() { "Picture" } else { "File" };
    let names = [&attachment.name, &attachment.alt_text].into_iter().chain(&attachment.url);
    let name = names.into_iter().find(|name| !name.is_empty()).map_or("unnamed", String::as_str);
    let name: String = name.chars().take(40).collect();
    match attachment.data.len() {
        0 => format!("[{kind}: {name}]"),
        size => format!("[{kind}: {name}, {} KB]", size.div_ceil(1000)),
    }
}

/// Shows capitals, and digits that are raised or lowered.
fn styled(character: char, style: &CharStyle) -> char {
    let digits = match style.script {
        Script::Super => "⁰¹²³⁴⁵⁶⁷⁸⁹",
        Script::Sub => "₀₁₂₃₄₅₆₇₈₉",
        Script::Normal if style.caps == Caps::None => return character,
        Script::Normal => return character.to_uppercase().next().unwrap_or(character),
    };
    character.to_digit(10).and_then(|digit| digits.chars().nth(digit as usize)).unwrap_or(character)
}

/// Spells out a control character as `^A`, and one that only steers the layout as `<200B>`.
fn control_name(cluster: &str) -> Option<String> {
    Some(match cluster.parse::<char>().ok()? {
        control if control.is_ascii_control() => format!("^{}", char::from(control as u8 ^ 0x40)),
        other @ ('\u{80}'..='\u{9f}'
        | '\u{ad}'
        | '\u{200b}'..='\u{200f}'
        | '\u{2028}'..='\u{202e}'
        | '\u{2060}'..='\u{206f}'
        | '\u{feff}') => format!("<{:04X}>", u32::from(other)),
        _ => return None,
    })
}

pub(super) fn atoms(
    text: &Text,
    path: &[usize],
    range: Range<usize>,
    fill: Option<Color>,
    options: Options,
) -> Vec<Atom> {
    let (tables, mut atoms) = (text.tables(), Vec::with_capacity(range.len() + 1));
    let mut runs =
        text.runs(path).map(|(run, span)| (run.end, span, look_of(&tables.styles[span.style], fill))).peekable();
    let mut run = runs.next();
    for (at, cluster) in text.paragraph(path).text()[range.clone()].grapheme_indices(true) {
        let offset = range.start + at;
        while run.is_some_and(|(end, ..)| end <= offset) {
            run = runs.next();
        }
        let Some((end, span, look)) = run else { break };
        let mut spell = |label: &str, look, kind| {
            atoms.extend(symbols(label).map(|(symbol, width)| Atom { symbol, width, look, offset, kind }));
        };
        match (span.inline, cluster) {
            (Some(Inline::Attachment(id)), _) => spell(&describe(&tables[id]), ATTACHMENT, Kind::Letter),
            (Some(Inline::Note(id)), _) if tables[id].kind == NoteKind::Comment => {
                spell("[comment]", ATTACHMENT, Kind::Letter)
            }
            (Some(Inline::Note(_)), _) => spell("[note]", ATTACHMENT, Kind::Letter),
            (_, " ") => spell(" ", look, Kind::Space),
            (_, "\t") => spell(" ", look, Kind::Tab),
            (_, "\n" | "\r\n") => spell(" ", look, Kind::Break),
            (_, "\u{c}") => {
                spell("── Page break ──", Look::FAINT, Kind::Letter);
                spell(" ", Look::FAINT, Kind::Break);
            }
            _ if options.control_characters
                && let Some(name) = control_name(cluster) =>
            {
                spell(&name, CONTROL, Kind::Letter)
            }
            _ => {
                let (mut symbol, width) = Symbol::of(cluster);
                if let Symbol::Char(character) = &mut symbol {
                    *character = styled(*character, &tables.styles[span.style]);
                }
                atoms.push(Atom { symbol, width, look, offset, kind: Kind::Letter });
            }
        }
        if let Some(ruby) =
            tables.styles[span.style].ruby.filter(|_| offset + cluster.len() >= end && options.show_ruby)
            && runs.peek().is_none_or(|(_, next, _)| tables.styles[next.style].ruby != Some(ruby))
        {
            let guide = format!("《{}》", tables[ruby].chars().take(40).collect::<String>());
            let (look, kind) =
                (Look { dim: true, background: look.background, color: look.color, ..Look::PLAIN }, Kind::Letter);
            atoms.extend(symbols(&guide).map(|(symbol, width)| Atom { symbol, width, look, offset, kind }));
        }
    }
    atoms
}
