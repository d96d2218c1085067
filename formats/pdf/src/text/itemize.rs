//! Cuts shown text into pieces, wherever a line may break or the look, face, script or direction changes.

use std::ops::Range;

use docarc_model::TabLeader;
use unicode_bidi::{BidiClass, Level, ParagraphBidiInfo, bidi_class};
use unicode_script::{Script, UnicodeScript};

use super::shape::Manner;
use super::{COLUMN_BREAK, Kind, LINE_SEPARATOR, LookId, Piece, Role, Run, Shown, Type};
use crate::flow::Break;
use crate::fonts::{Face, Wish, is_east_asian};

/// Longer words are cut, so that shaping and splitting one takes bounded time.
const LONGEST_WORD: usize = 120;

/// Which of a style's three fonts applies.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Slot {
    Western,
    EastAsian,
    Complex,
}

/// Neighbouring characters with equal traits can be one piece.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Traits {
    face: &'static Face,
    script: Script,
    slot: Slot,
    level: u8,
    is_space: bool,
}

impl Type<'_> {
    pub(crate) fn itemize(&mut self, shown: &Shown, right_to_left: bool) -> Vec<Piece> {
        let text = shown.text.as_str();
        let levels = levels(text, right_to_left);
        let mut breaks = unicode_linebreak::linebreaks(text).map(|(at, _)| at).peekable();
        let mut pieces = Vec::with_capacity(text.len() / 3 + 1);
        let (mut start, mut last) = (0, None::<Traits>);
        for run in &shown.runs {
            let mut open: Option<(usize, Traits, bool)> = None;
            for (offset, character) in text[start..run.end].char_indices() {
                let at = start + offset;
                let may_break = breaks.next_if_eq(&at).is_some();
                let level = levels.get(at).map_or(0, Level::number);
                let special = special(character, run);
                let traits = self.traits(if special.is_some() { ' ' } else { character }, run.look, level, last);
                let goes_on = |&(from, own, _): &(usize, Traits, bool)| {
                    // East Asian characters are pieces by themselves, which lets punctuation hang.
                    let longest = if own.script == Script::Han { 0 } else { LONGEST_WORD };
                    let has_room = at - from < longest || (at - from < 2 * LONGEST_WORD && clings(character));
                    special.is_none() && !may_break && own == traits && has_room
                };
                if !open.as_ref().is_some_and(goes_on) {
                    pieces.extend(open.take().map(|(from, own, free)| self.word(text, from..at, run.look, own, free)));
                    match special {
                        Some(kind) => pieces.push(self.object(kind, at, run, level, may_break)),
                        None => open = Some((at, traits, may_break)),
                    }
                }
                last = Some(traits);
            }
            pieces.extend(open.map(|(from, own, free)| self.word(text, from..run.end, run.look, own, free)));
            start = run.end;
        }
        self.bind_marks_and_labels(&mut pieces);
        pieces
    }

    fn traits(&mut self, character: char, look: LookId, level: u8, last: Option<Traits>) -> Traits {
        let look = &self.looks[look];
        let is_space = character == ' ';
        let after_complex = last.is_some_and(|last| last.slot == Slot::Complex);
        if character.is_ascii() && (!after_complex || character.is_ascii_alphabetic()) && look.face.has(character) {
            return Traits { face: look.face, script: Script::Latin, slot: Slot::Western, level, is_space };
        }
        if let Some(last) = last.filter(|last| clings(character) && (last.face.has(character) || is_unseen(character)))
        {
            return Traits { level, is_space, ..last };
        }
        let (script, slot) = classify(character, last, look.wish.han.is_some());
        let own = match slot {
            Slot::Western => None,
            Slot::EastAsian => look.style.east_asian_font,
            Slot::Complex => look.style.complex_font,
        };
        // The shaper makes all spaces of the ordinary one.
        let is_blank =
            matches!(character, '\u{a0}' | '\u{2000}'..='\u{200a}' | '\u{202f}' | '\u{205f}') || is_unseen(character);
        let wanted = if is_blank { ' ' } else { look_alike(character).unwrap_or(character) };
        let face = self.fonts.for_character(Wish { font: own.or(look.wish.font), ..look.wish }, wanted);
        Traits { face, script, slot, level, is_space }
    }

    fn word(&mut self, text: &str, range: Range<usize>, look: LookId, traits: Traits, may_start_line: bool) -> Piece {
        let (own, style) = (&text[range.clone()], &self.looks[look]);
        let is_east_asian = traits.slot == Slot::EastAsian;
        let mut manner = Manner {
            face: traits.face,
            script: traits.script,
            language: style.style.language,
            ligatures: style.ligatures(),
            right_to_left: traits.level % 2 == 1,
            upright: is_east_asian && style.is_vertical() && !own.starts_with(|first| matches!(first, '｡'..='ﾟ')),
            neighbours: [None; 2],
        };
        if joins(traits.script) && !traits.is_space {
            let around = [text[..range.start].chars().next_back(), text[range.end..].chars().next()];
            manner.neighbours = around.map(|letter| letter.filter(|letter| letter.script() == traits.script));
        }
        // A stray symbol from another font does not push the lines apart.
        let extent = style.extent(if traits.slot == Slot::Western { style.face } else { traits.face });
        let stand_in = |character| look_alike(character).filter(|_| !traits.face.has(character));
        let word = if own.chars().any(|character| stand_in(character).is_some()) {
            self.words.shape(&own.chars().map(|own| stand_in(own).unwrap_or(own)).collect::<String>(), manner)
        } else {
            self.words.shape(own, manner)
        };
        Piece {
            kind: if traits.is_space { Kind::Space(word) } else { Kind::Word(word) },
            look,
            start: range.start,
            width: self.word_width(word, look),
            extent,
            padding: [0.0; 2],
            level: traits.level,
            may_start_line,
            is_east_asian,
            guide: None,
        }
    }

    fn object(&self, kind: Kind, start: usize, run: &Run, level: u8, may_start_line: bool) -> Piece {
        let look = &self.looks[run.look];
        let (width, extent) =
            run.picture.map_or((0.0, look.extent(look.face)), |(_, [width, height])| (width, [height, 0.0]));
        let (look, padding) = (run.look, [0.0; 2]);
        Piece { kind, look, start, width, extent, padding, level, may_start_line, is_east_asian: false, guide: None }
    }

    /// A note's mark stays with the word before it, and a label with the word after it.
    fn bind_marks_and_labels(&self, pieces: &mut [Piece]) {
        let mut after_label = false;
        for piece in pieces {
            let role = self.looks[piece.look].role;
            piece.may_start_line &= !after_label && !matches!(role, Role::NoteMark(_));
            after_label = matches!(role, Role::Label | Role::NoteMark(None));
        }
    }
}

/// A level for each byte, or none if all are 0.
fn levels(text: &str, right_to_left: bool) -> Vec<Level> {
    let turns = |character| {
        use BidiClass::{AL, AN, R, RLE, RLI, RLO};
        character >= '\u{590}' && matches!(bidi_class(character), R | AL | AN | RLE | RLI | RLO)
    };
    if !right_to_left && (text.is_ascii() || !text.chars().any(turns)) {
        return Vec::new();
    }
    ParagraphBidiInfo::new(text, Some(if right_to_left { Level::rtl() } else { Level::ltr() })).levels
}

fn special(character: char, run: &Run) -> Option<Kind> {
    match character {
        '\t' => Some(Kind::Tab(TabLeader::None)),
        '\u{ad}' => Some(Kind::SoftHyphen),
        LINE_SEPARATOR => Some(Kind::Break(None)),
        COLUMN_BREAK => Some(Kind::Break(Some(Break::Column))),
        docarc_model::PAGE_BREAK => Some(Kind::Break(Some(Break::Page))),
        _ => run.picture.map(|(id, _)| Kind::Picture(id)),
    }
}

fn classify(character: char, last: Option<Traits>, in_east_asian_language: bool) -> (Script, Slot) {
    let script = character.script();
    if is_east_asian(character) {
        return (if script == Script::Hangul { script } else { Script::Han }, Slot::EastAsian);
    }
    // Quotation marks, dashes and symbols are full-width among East Asian text.
    let is_ambiguous = matches!(character, '\u{2010}' | '\u{2014}'..='\u{27bf}' | '×' | '÷' | '±' | '§' | '°');
    let among_east_asian = last.map_or(in_east_asian_language, |last| last.slot == Slot::EastAsian);
    match (script, last) {
        (Script::Common, _) if is_ambiguous && among_east_asian => (Script::Han, Slot::EastAsian),
        (Script::Common | Script::Inherited, Some(last)) if last.slot == Slot::Complex => (last.script, last.slot),
        (Script::Common, _) if matches!(character, '\u{600}'..='\u{6ff}') => (Script::Arabic, Slot::Complex),
        (Script::Common | Script::Inherited | Script::Unknown, _) => (Script::Latin, Slot::Western),
        (Script::Latin | Script::Greek | Script::Cyrillic | Script::Armenian | Script::Georgian, _) => {
            (script, Slot::Western)
        }
        _ => (script, Slot::Complex),
    }
}

/// A common twin of a character that few fonts have: the non-breaking hyphen, and Word's bullets from Wingdings.
fn look_alike(character: char) -> Option<char> {
    Some(match character {
        '\u{2011}' => '-',
        '\u{2b9a}' => '➢',
        '\u{1f868}' | '\u{1f878}' => '←',
        '\u{1f869}' | '\u{1f879}' => '↑',
        '\u{1f86a}' | '\u{1f87a}' => '→',
        '\u{1f86b}' | '\u{1f87b}' => '↓',
        '\u{1f5f6}' => '✗',
        '\u{1f5f7}' => '☒',
        '\u{1f5f9}' => '☑',
        '\u{1f78f}' | '\u{1f790}' => '□',
        _ => return None,
    })
}

/// Whether it belongs to the character before: a combining mark, a joiner, a variation selector or a skin tone.
fn clings(character: char) -> bool {
    character >= '\u{300}'
        && (matches!(character, '\u{200c}' | '\u{200d}' | '\u{1f3fb}'..='\u{1f3ff}' | '\u{e0020}'..='\u{e007f}')
            || bidi_class(character) == BidiClass::NSM)
}

/// Whether it steers shaping or direction, and needs no glyph.
fn is_unseen(character: char) -> bool {
    matches!(character as u32, 0x34f | 0x61c | 0x200b..=0x200f | 0x202a..=0x202e | 0x2060..=0x206f | 0xfe00..=0xfe0f
        | 0xfeff | 0xe0000..=0xe0fff)
}

pub(super) fn joins(script: Script) -> bool {
    matches!(script, Script::Arabic | Script::Syriac | Script::Nko | Script::Mongolian)
}
